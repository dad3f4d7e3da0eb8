"""Bridges with every detail typed, and drawings of no system, for the tests of solids, drawings and writers."""

import random

import numpy as np

from bim_bridge.model.drawing import CentreLine, Chain, Drawing, Face, Leader, Line, Mark, Symbols, Table, Text, View
from bim_bridge.model.outline import Outline, circle, rectangle
from bim_bridge.model.plot import Field
from bim_bridge.model.units import Dim
from bim_bridge_calc.systems.girder.steel_i.detailing import Details, SpliceDetail, StudLayout
from tests.support.typed_bridges import example2, typed

BOLTS = {"grade": "A325", "threads": "excluded", "surface_class": "B"}
FLANGE = {
    "lines": 4,
    "rows": 4,
    "pitch": "75 mm",
    "gauge": "70 mm",
    "edge": "35 mm",
    "end": "40 mm",
    "first_row": "45 mm",
}
SPLICE = {
    "at": "35.2 m",
    "gap": "10 mm",
    "top_flange": {**FLANGE, "outer_plate": "325 x 12 mm", "inner_plates": "140 x 14 mm"},
    "web": {
        "plates": "780 x 10 mm", "rows": 8, "columns": 2, "pitch": "100 mm", "gauge": "75 mm", "end": "40 mm",
        "first_column": "45 mm",
    },
    "bottom_flange": {
        **FLANGE, "rows": 6, "edge": "45 mm", "outer_plate": "400 x 14 mm", "inner_plates": "165 x 16 mm",
    },
}  # fmt: skip
ZONES = [
    {"to": "6 m", "pitch": "200 mm"},
    {"to": "21 m", "pitch": "300 mm"},
    {"to": "34.75 m", "pitch": "250 mm"},
    {"to": "35.7 m", "pitch": "950 mm"},
    {"to": "48 m", "pitch": "300 mm"},
    {"to": "54 m", "pitch": "200 mm"},
]


def small(**changes):
    """Two spans of 27 m in SI sizes: 208 rows of studs and one splice on each of four girders."""
    details = {
        "studs": {"gauge": "100 mm", "zones": ZONES},
        "splices": [SPLICE],
        "bolts": {"diameter": "22 mm", "hole": "24 mm", **BOLTS},
        "stiffeners": [{"at": ["11.1 m", "22.2 m", "31.8 m", "42.9 m"], "plate": "140 x 12 mm", "sides": 2}],
        "bearing_stiffeners": [{"plate": "150 x 20 mm", "clip": "25 mm"}],
        "barriers": [{"width": "440 mm", "height": "860 mm"}],
    }
    return example2(**details | changes)


def large(**changes):
    """Five skew spans in US sizes, 10 ft deep and hybrid, with eight splices on each of six girders."""
    field = {"top_flange": "20 x 1 in", "web": "120 x 7/8 in", "bottom_flange": "24 x 1 3/8 in"}
    flange = {"size": "30 x 2 1/2 in", "steel": "HPS 70W"}
    pier = {"top_flange": flange, "web": "120 x 1 in", "bottom_flange": flange}
    joints = [at + side for at in (200, 460, 720, 980) for side in (-60, 60)]
    pattern = {"lines": 4, "pitch": "3 in", "gauge": "4 in", "edge": "2 in", "end": "1 1/2 in", "first_row": "2 in"}
    splice = {
        "gap": "1/2 in",
        "top_flange": {**pattern, "rows": 6, "outer_plate": "20 x 5/8 in", "inner_plates": "8 x 3/4 in"},
        "bottom_flange": {**pattern, "rows": 11, "outer_plate": "24 x 3/4 in", "inner_plates": "10 x 7/8 in"},
        "web": {
            "plates": "111 x 1/2 in", "rows": 28, "columns": 3, "pitch": "4 in", "gauge": "3 in", "end": "1 1/2 in",
            "first_column": "2 in",
        },
    }  # fmt: skip
    zones, start = [], 0
    for joint in joints:
        zones += [{"to": f"{start + 30} ft", "pitch": "9 in"}, {"to": f"{joint - 2} ft", "pitch": "12 in"}]
        zones.append({"to": f"{joint + 2} ft", "pitch": "48 in"})
        start = joint + 2
    table = {
        "name": "Viaduct",
        "code": "aashto-lrfd-10",
        "spans": ["200 ft", "260 ft", "260 ft", "260 ft", "200 ft"],
        "girders": 6,
        "spacing": "11 ft",
        "overhang": "3.5 ft",
        "skew": "20 deg",
        "roadway": "59 ft",
        "steel": "A709 50W",
        "segments": [{"to": f"{to} ft", **(pier if n % 2 else field)} for n, to in enumerate([*joints, 1180])],
        "cross_frames": [f"{at} ft" for at in range(0, 1181, 20) if at not in joints],
        "stiffeners": [{"at": [f"{at} ft" for at in range(10, 1180, 20)], "plate": "8 x 5/8 in", "sides": 1}],
        "bearing_stiffeners": [{"plate": "9 x 1 in"}],
        "splices": [{"at": f"{at} ft", **splice} for at in joints],
        "bolts": {"diameter": "7/8 in", "hole": "15/16 in", **BOLTS},
        "studs": {
            "diameter": "7/8 in", "height": "7 in", "per_row": 3, "gauge": "6 in", "tensile_strength": "60 ksi",
            "zones": [*zones, {"to": "1180 ft", "pitch": "18 in"}],
        },
        "deck": {"thickness": "9 1/2 in", "haunch": "4 in", "strength": "4 ksi"},
        "barriers": [{"width": "18 in", "height": "42 in"}],
    }  # fmt: skip
    return typed(table | changes)


def as_checked(bridge, proposed=False):
    """What the checks would hand to the drawings, with a made-up curve of required pitch."""
    found = []
    for name in bridge.girder_names:
        line = bridge.line(name)
        stations = np.linspace(0, line.segments[-1].to, 101)
        required = 420 - 90 * np.cos(2 * np.pi * stations / line.spans[0])
        splices = tuple(
            SpliceDetail(
                splice.model_copy(update={"bolts": line.bolts}),
                f"splice {number}",
                proposed,
                before=next(segment for segment in line.segments if segment.to > splice.at - 1),
                after=next(segment for segment in line.segments if segment.to > splice.at + 1),
                pretension=176e3,
            )
            for number, splice in enumerate(line.splices, 1)
        )
        found.append(Details(name, StudLayout(line.studs, proposed, stations, required), splices))
    return found


def hill():
    """x² + y² on a square of 4 m: its contours are circles."""
    x, y = np.meshgrid(*[np.linspace(-2000, 2000, 41)] * 2)
    return Field.on_grid("Moment", Dim.MOMENT, x, y, x**2 + y**2)


def crowded(seed, words=("A", "Stud", "a much longer label than fits", "two\nlines")):
    """A drawing of no system, with every kind of item, and far more text than room."""
    dice = random.Random(seed)
    width, height = (10 ** dice.uniform(2.3, 4.7) for _ in "xy")

    def point():
        return dice.uniform(0, width), dice.uniform(0, height)

    voided = Outline(rectangle(0, 0, width, height), (circle(width / 2, height / 2, min(width, height) / 2),))
    items = [Face(voided, "concrete", dice.choice(["none", "solid", "tint", "steel", "concrete"]))]
    items += [Line([(*point(), 0.4), point()], "fail"), Symbols("a/b", (Line([(0, 0), (9, 9)]),), (point(), point()))]
    items += [Mark(point(), kind, 1.0) for kind in ("support", "arrow", "dot")]
    for side in ("top", "bottom", "left", "right"):
        for _ in range(dice.randrange(3)):
            stops = tuple(sorted(point()[side in ("left", "right")] for _ in range(dice.randrange(2, 9))))
            items.append(Chain(side, stops, tuple(dice.choice(("", "", *words)) for _ in stops[1:])))
        items += [Leader(point(), dice.choice(words), side) for _ in range(dice.randrange(5))]
    items += [CentreLine(point(), point(), dice.choice(words)) for _ in range(3)]
    items += [Text(spot, word) for spot in (point(), (0, 0)) for word in words]
    views = (View(words[-1], tuple(items)), View("Below", tuple(items[:3]), aligned=True), View("Hill", (hill(),)))
    table = Table(words[0], words, (words,) * dice.choice([0, 3, 70]), ("pass", "fail"))
    return Drawing(words[0], words[1], words[2], views, (table,), words, words[-1])
