"""Girder bridges for tests, typed as a project file would type them."""

import tomllib

from bim_bridge.model.fields import TYPED
from bim_bridge.model.girder.bridge import GirderBridge
from tests.support.corpus import ROOT


def changed(table, changes):
    """A TOML table with some keys changed. Tables merge; None takes a key out."""
    merged = dict(table)
    for key, value in changes.items():
        nested = isinstance(value, dict) and isinstance(table.get(key), dict)
        merged[key] = changed(table[key], value) if nested else value
    return {key: value for key, value in merged.items() if value is not None}


def brief(sample, **changes):
    """The table of a sample's bridge, typed whole."""
    text = (ROOT / "samples" / "briefs" / f"{sample}.toml").read_text(encoding="utf-8")
    return changed(tomllib.loads(text)["girder_bridges"][0], changes)


def typed(table):
    return GirderBridge.model_validate(table, context=TYPED)


def example2(**changes):
    """Example 2 of the 1994 design examples: two spans of 27 m, four girders."""
    return typed(brief("girder-1994", **changes))
