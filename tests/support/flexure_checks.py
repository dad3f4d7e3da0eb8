"""Bridges for the tests of flexure, and the rows that it gives for them."""

from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto.steel_i import flexure
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.typed_bridges import changed, typed


def feet(*stations):
    return [f"{station} ft" for station in stations]


def segment(to, top, web, bottom, flanges=None):
    """Plates in inches; ``flanges`` is their steel where it differs."""
    top, bottom = ({"size": f"{size} in", "steel": flanges} if flanges else f"{size} in" for size in (top, bottom))
    return {"to": f"{to} ft", "top_flange": top, "web": f"{web} in", "bottom_flange": bottom}


_COMMON = {
    "code": "aashto-lrfd-10",
    "girders": 4,
    "overhang": "3.5 ft",
    "skew": "0 deg",
    "steel": "A709 50W",
    "stiffeners": [],
    "sidewalks": [],
    "splices": [],
    "pours": [],
    "bearing_stiffeners": [{"plate": "7 x 0.75 in"}],
    "wind": {
        "speed": "115 mph",
        "exposure": "C",
        "height": "30 ft",
        "construction_speed": "20 mph",
        "lateral_bracing": False,
    },
    "construction": {
        "load": "0 klf",
        "bracket_depth": "42 in",
        "bracket_load": "275 plf",
        "finishing_machine": "3 kip",
    },
}

TWO_SPANS = _COMMON | {
    "spans": feet(90, 90),
    "spacing": "10 ft",
    "roadway": "34 ft",
    "cross_frames": feet(0, 20, 40, 60, 80, 90, 100, 120, 140, 160, 180),
    "loads": {"dc1": "1.308 klf", "dc2": "0.26 klf", "dw": "0.213 klf", "includes_steel": True},
    "segments": [
        segment(63, "14 x 0.75", "42 x 0.5", "16 x 1.25"),
        segment(117, "14 x 1.125", "42 x 0.5", "16 x 1.25"),
        segment(180, "14 x 0.75", "42 x 0.5", "16 x 1.25"),
    ],
    "deck": {
        "thickness": "8.5 in",
        "structural_thickness": "8 in",
        "haunch": "2 in",
        "strength": "4 ksi",
        "modular_ratio": 8,
        "bar_strength": "60 ksi",
        "bars": [{"area": "0.8765 in2/ft", "depth": "3 in"}, {"area": "0.4682 in2/ft", "depth": "6.0625 in"}],
    },
}
"""After Design Example 2 of the Steel Bridge Design Handbook, whose pier needs Appendix B6."""

THREE_SPANS = _COMMON | {
    "spans": feet(140, 175, 140),
    "spacing": "12 ft",
    "roadway": "40 ft",
    "cross_frames": feet(0, 24, 48, 72, 100, 123, 140, 157, 185, 213, 242, 270, 298, 315, 332, 355, 383, 407, 431, 455),
    "loads": {"dc1": "1.39 klf", "dc2": "0.26 klf", "dw": "0.25 klf"},
    "construction": _COMMON["construction"] | {"bracket_depth": "69 in"},
    "pours": [
        {"from": "0 ft", "to": "100 ft", "stage": 1},
        {"from": "355 ft", "to": "455 ft", "stage": 1},
        {"from": "182 ft", "to": "273 ft", "stage": 2},
        {"from": "100 ft", "to": "182 ft", "stage": 3},
        {"from": "273 ft", "to": "355 ft", "stage": 3},
    ],
    "segments": [
        segment(100, "16 x 1", "69 x 0.5", "18 x 1.75"),
        segment(125, "18 x 1", "69 x 0.5625", "20 x 1", "HPS 70W"),
        segment(155, "18 x 2", "69 x 0.5625", "20 x 2", "HPS 70W"),
        segment(182, "18 x 1", "69 x 0.5625", "20 x 1", "HPS 70W"),
        segment(273, "16 x 1", "69 x 0.5", "18 x 1.375"),
        segment(300, "18 x 1", "69 x 0.5625", "20 x 1", "HPS 70W"),
        segment(330, "18 x 2", "69 x 0.5625", "20 x 2", "HPS 70W"),
        segment(355, "18 x 1", "69 x 0.5625", "20 x 1", "HPS 70W"),
        segment(455, "16 x 1", "69 x 0.5", "18 x 1.75"),
    ],
    "deck": {
        "thickness": "9.5 in",
        "structural_thickness": "9 in",
        "haunch": "3.5 in",
        "strength": "4 ksi",
        "modular_ratio": 8,
        "bar_strength": "60 ksi",
        "bars": [{"area": "1.1116 in2/ft", "depth": "4.37 in"}],
    },
}
"""After Design Example 1 of the handbook: hybrid piers and a pour sequence."""

ONE_SPAN = TWO_SPANS | {
    "spans": feet(90),
    "cross_frames": feet(0, 18, 36, 54, 72, 90),
    "segments": [segment(90, "16 x 1", "42 x 0.5", "18 x 1.5")],
    "deck": {key: value for key, value in TWO_SPANS["deck"].items() if not key.startswith("bar")},
}


def bridge(table, **changes):
    return typed(changed(table, changes))


def outcome(bridge, name="G1"):
    log = CheckLog("Main")
    flexure.check(steel_girder(bridge, name), log.for_element(name))
    return log.outcome()


def rows(bridge, name="G1"):
    """By id, less "girder.", and location."""
    return {(row.id.removeprefix("girder."), row.location): row for row in outcome(bridge, name).checks}


def failing(bridge, name="G1"):
    return {id for (id, _), row in rows(bridge, name).items() if row.status == "fail"}


def steps(row):
    """The numbers in a row's working, by symbol."""
    return {step.result.name: step.result.value for step in row.explain()}
