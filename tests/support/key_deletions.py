"""Looks for a key whose absence passes a project that some value of it would fail.

To try every key: python -m tests.support.key_deletions cft-base corner slab girder pier
"""

import copy
import json
import re
import sys
import tempfile
import tomllib
from pathlib import Path

import bim_bridge
from bim_bridge.model.keys import dotted, unnumbered
from tests.support.pier_frames import SMALL, project_text
from tests.support.project_folders import brief_text

_MOTIONS = ", ".join(f"{{ type = {kind}, synthetic = {seed} }}" for kind in (1, 2) for seed in (1, 2, 3))
_NUMBER = re.compile(r"\d+(\.\d+)?(e-?\d+)?(?= )")
_FACTORS = (0.3, 3.0)


def project(name):
    """A project that passes, as tables, with no model to make up for a key."""
    if name != "pier":
        return tomllib.loads(brief_text(name))
    return tomllib.loads(project_text(SMALL.replace("{ type = 2, synthetic = 1 }", _MOTIONS)))


def checked(tables, folder):
    """None where the project is refused."""
    (folder / "typed.toml").write_text("\n".join(f"{key} = {_inline(tables[key])}" for key in tables), encoding="utf-8")
    try:
        return bim_bridge.check(folder / "typed.toml", remedies=False)
    except bim_bridge.InputError:
        return None


def _inline(value):
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_inline(item)}' for key, item in value.items())} }}"
    return f"[{', '.join(map(_inline, value))}]" if isinstance(value, list) else json.dumps(value)


def keys(value, path=()):
    """The path of every key of the structure, tables among them. In a list, the first table stands for all."""
    if isinstance(value, dict):
        for key, item in value.items():
            if path or (isinstance(item, list) and key != "exclude"):
                yield from [(*path, key)] * bool(path)
                yield from keys(item, (*path, key))
    elif isinstance(value, list) and value:
        yield from keys(value[0], (*path, 0))


def at(tables, path):
    for part in path:
        tables = tables[part]
    return tables


def changed(tables, path, value=None):
    """None deletes the key."""
    tables = copy.deepcopy(tables)
    if value is None:
        del at(tables, path[:-1])[path[-1]]
    else:
        at(tables, path[:-1])[path[-1]] = value
    return tables


def scaled(value, factor):
    """Every number in a value, but for the stations and counts of a table."""
    match value:
        case bool():
            return not value
        case int():
            return max(round(value * factor), 1)
        case float():
            return value * factor
        case str():
            return _NUMBER.sub(lambda number: f"{float(number[0]) * factor:.6g}", value)
        case list():
            return [scaled(item, factor) for item in value]
    return {
        key: item if key in ("at", "from", "to") or isinstance(item, int) else scaled(item, factor)
        for key, item in value.items()
    }


def other_values(value):
    return [other for factor in _FACTORS if (other := scaled(value, factor)) != value]


def name_of(path):
    return unnumbered(dotted(path[2:]))


def is_declared(results, path):
    """Whether the run says what it did without the key: it lists a value, or names what it left unchecked."""
    name = name_of(path)
    listed = (f"{unnumbered(row.key)}." for row in results.inputs if row.origin != "project")
    said = [*(row.limit_state for row in results.unchecked), *(row.text for row in results.premises)]
    return any(key.startswith(f"{name}.") for key in listed) or any(name in text for text in said)


def leaks(tables, path, folder):
    """The values of a key that fail a project which, without the key, passes in silence."""
    without = checked(changed(tables, path), folder)
    if without is None or without.status != "pass" or is_declared(without, path):
        return []
    tried = ((value, checked(changed(tables, path, value), folder)) for value in other_values(at(tables, path)))
    return [value for value, results in tried if results and results.status == "fail"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for system in sys.argv[1:]:
            whole = project(system)
            print(f"{system}: {checked(whole, Path(scratch)).status}, {len(list(keys(whole)))} keys")
            for each in keys(whole):
                if found := leaks(whole, each, Path(scratch)):
                    print(f"  {name_of(each)} fails at {found}, and passes when deleted")
