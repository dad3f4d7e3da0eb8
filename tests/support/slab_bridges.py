"""Slabs for tests: the sample's, with changes."""

import copy
import tomllib

import numpy as np

from bim_bridge.model.fields import TYPED
from bim_bridge.model.slab import Slab
from bim_bridge_calc.systems.slab.analyse.deck import Deck
from bim_bridge_calc.systems.slab.system import SLAB
from bim_bridge_calc.systems.system import Context
from tests.support.corpus import ROOT

BRIEF = tomllib.loads((ROOT / "samples" / "briefs" / "slab.toml").read_text(encoding="utf-8"))["slabs"][0]
SQUARE = {"support_angle": "90 deg", "bearings__webs": list(range(1, 9)), "bearings__stiffness": "rigid"}
TWO_SPANS = {
    "spans": ["18 m", "18 m"],
    "tendons": [{"count": 2, "heights": ["450 mm", "200 mm", "700 mm", "200 mm", "450 mm"]}],
}
SOLID = {"void_diameter": "0 mm", "end_beam": None}
WINGED = {
    "void_diameter": None,
    "webs": None,
    "voids": [{"at": ["2400 mm", "3600 mm", "4800 mm", "6000 mm"], "width": "600 mm", "centre": "430 mm"}],
    "outline": {
        "at": ["0 mm", "1400 mm", "1400 mm", "7000 mm", "7000 mm", "8400 mm"],
        "soffit": ["700 mm", "550 mm", "0 mm", "0 mm", "550 mm", "700 mm"],
        "top": ["900 mm"] * 6,
    },
    "bearings__webs": [1, 3, 5],
    "bars__stirrups": "5730 mm2/m",
}


def slab(**changes):
    """A change to ``table__key`` is to that key of a table; None takes a key out."""
    keys = copy.deepcopy(BRIEF)
    for path, value in changes.items():
        table, _, key = path.rpartition("__")
        (keys.setdefault(table, {}) if table else keys)[key] = value
    return Slab.model_validate(keys, context=TYPED)


def deck(**changes):
    return Deck(slab(**changes), Context())


def checked(**changes):
    given = slab(**changes)
    assert not SLAB.problems(given)
    return SLAB.check.run(given, Context())


def at(deck, values, web, station):
    """Straight between the nodes of a web, which is counted from 1."""
    nodes = (deck.stations.web == web - 1) & deck.stations.is_node
    return float(np.interp(station, deck.stations.at[nodes], values[nodes]))
