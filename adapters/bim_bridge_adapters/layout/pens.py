"""The layer, colour and line of each role."""

from typing import NamedTuple

from bim_bridge.model import Role

DASHES = {"CONTINUOUS": (), "DASHED": (1.6, 0.8), "CENTER": (6.0, 1.0, 1.0, 1.0)}
"""Lengths of dash and gap, by the name of the line type."""
HATCHES = {"steel": 0.8, "concrete": 2.4}
"""The spacing of the lines of each hatch, which rise at 45°."""
TINT = 0.15


class Pen(NamedTuple):
    layer: str
    colour: str
    aci: int
    """The AutoCAD colour; 7 is black on paper and white on a dark screen."""
    weight: float
    dash: str = "CONTINUOUS"


PENS: dict[Role, Pen] = {
    "steel": Pen("S-STEEL", "#000000", 7, 0.25),
    "plate": Pen("S-PLATES", "#004c99", 154, 0.25),
    "brace": Pen("S-BRACING", "#004c99", 154, 0.18),
    "concrete": Pen("S-CONCRETE", "#666666", 8, 0.25),
    "bar": Pen("S-REBAR", "#994c00", 34, 0.25),
    "stud": Pen("S-STUDS", "#994c00", 34, 0.18),
    "bolt": Pen("S-BOLTS", "#000000", 7, 0.18),
    "bearing": Pen("S-BEARINGS", "#000000", 7, 0.25),
    "hidden": Pen("S-HIDDEN", "#666666", 8, 0.18, "DASHED"),
    "centre": Pen("S-CENTRELINES", "#666666", 8, 0.13, "CENTER"),
    "grid": Pen("S-GRID", "#999999", 9, 0.13),
    "dimension": Pen("S-DIMENSIONS", "#000000", 7, 0.13),
    "text": Pen("S-TEXT", "#000000", 7, 0.13),
    "load": Pen("S-LOADS", "#720099", 194, 0.25),
    "check": Pen("S-CHECK", "#007299", 144, 0.25),
    "contour": Pen("S-CONTOURS", "#007299", 144, 0.18),
    "pass": Pen("S-CHECK-PASS", "#007f00", 96, 0.25),
    "fail": Pen("S-CHECK-FAIL", "#cc0000", 12, 0.35),
    "caution": Pen("S-CHECK-CAUTION", "#cc6600", 32, 0.25),
}
