"""The prestressed sample as typed keys and as models, and the published cases."""

import json
import tomllib

import numpy as np

import bim_bridge
from bim_bridge.model import TYPED
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems import Context
from bim_bridge_calc.systems.girder.prestressed import PRESTRESSED_BRIDGE
from tests.support.corpus import ROOT
from tests.support.typed_bridges import changed

CASES = json.loads((ROOT / "tests/verification/figures/prestressed.json").read_text(encoding="utf-8"))
PROJECT, _SHOWN = (
    (ROOT / "samples/briefs/prestressed.toml").read_text(encoding="utf-8").split("# The model shows the rest.")
)
MODELLED = tomllib.loads(_SHOWN) | {"continuous_for": "composite loads"}
SAMPLE = changed(tomllib.loads(PROJECT)["prestressed_bridges"][0], MODELLED)
SIMPLE = changed(
    SAMPLE, {"spans": ["75 ft"], "harp_point": "30 ft", "continuous_for": None, "pier_bearing_offset": None}
)
SIMPLE["deck"] = SIMPLE["deck"] | {"bars": SAMPLE["deck"]["bars"][:2]}


def typed(table):
    return PrestressedBridge.model_validate(table, context=TYPED)


def checked(table, task=PRESTRESSED_BRIDGE.check):
    bridge = typed(table)
    assert not PRESTRESSED_BRIDGE.problems(bridge)
    return task.run(bridge, Context())


def rated(table):
    return checked(table, PRESTRESSED_BRIDGE.rate)


def ids(outcome, status):
    return {row.id.removeprefix("prestressed.") for row in outcome.checks if row.status == status}


def at(outcome, id, station=0.0, element="G2"):
    (diagram,) = (each for each in outcome.diagrams if (each.id, each.element) == (f"prestressed.{id}", element))
    return float(np.interp(station, diagram.stations, diagram.values))


def value(outcome, id, element="G2"):
    return next(each.value for each in outcome.values if (each.id, each.element) == (f"prestressed.{id}", element))


def ratios(outcome):
    return {(row.id, row.element, row.location): row.ratio for row in outcome.checks}


def as_toml(item):
    if isinstance(item, dict):
        return "{ " + ", ".join(f"{key} = {as_toml(each)}" for key, each in item.items()) + " }"
    return f"[{', '.join(map(as_toml, item))}]" if isinstance(item, list) else json.dumps(item)


def project_file(folder, table, head=""):
    lines = [head, "[[prestressed_bridges]]", *(f"{key} = {as_toml(each)}" for key, each in table.items())]
    (folder / "project.toml").write_text("\n".join(lines), encoding="utf-8")
    return folder / "project.toml"


def from_model(folder, edit=list, modelled=MODELLED, keys=None, **options):
    """The results of the sample's project file, on a model whose parts ``edit`` may change."""
    (folder / "model.ifc").write_bytes(author(edit(PRESTRESSED_BRIDGE.solids(typed(modelled))), **options))
    table = changed(tomllib.loads(PROJECT)["prestressed_bridges"][0], keys or {})
    return bim_bridge.check(project_file(folder, table, 'models = ["model.ifc"]'))
