"""Rolled I shapes by name. NOTICE, beside this file, credits the sources of the table."""

import csv
import math
import re
import unicodedata
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ..units import INCH

_NUMBER = r"(\d+(?:\.\d+)?)"
_SPELLINGS = (
    (rf"(W|S|HP)(\d+)X{_NUMBER}", r"\1\2x\3"),
    (rf"WF(\d+)X{_NUMBER}", r"W\1x\2"),
    (rf"(\d+)WF?X?{_NUMBER}", r"W\1x\2"),
    (r"HE(\d+)([ABM])", r"HE\2\1"),
)
_JIS = "H" + "X".join([_NUMBER] * 4)
_JIS_RADII = ((690, 18.0), (294, 13.0), (0, 8.0))  # The least root radius of JIS G 3192 from each depth, as recalled.
_S_SLOPE = 1 / 6  # Of the inner faces of an S shape's flanges.
_LEAST_FILLET = INCH / 8  # It marks a shape as rolled. The published areas of S shapes leave out their true fillets.
_KG_PER_M = 1.488  # For each lb/ft.


class RolledShape(NamedTuple):
    """A shape as three plates and their fillets."""

    name: str
    d: float
    b: float
    t_w: float
    t_f: float
    r: float

    @property
    def area(self) -> float:
        return 2 * self.b * self.t_f + (self.d - 2 * self.t_f) * self.t_w + (4 - math.pi) * self.r**2

    @property
    def series(self) -> str:
        """What its name has in common with those of its heavier and lighter fellows."""
        return self.name.partition("x")[0] if "x" in self.name else self.name.rstrip("0123456789")

    @property
    def keys(self) -> dict[str, str]:
        """As a project file would state its plates."""
        flange, web = f"{self.b:.3f} x {self.t_f:.4f} mm", f"{self.d - 2 * self.t_f:.4f} x {self.t_w:.4f} mm"
        return {"top_flange": flange, "web": web, "bottom_flange": flange, "fillet": f"{self.r:.4f} mm"}


def _with_parallel_flanges(shape: RolledShape) -> RolledShape:
    """Each tapered flange as the plate of the same area and lateral inertia, which is a little narrower."""
    outstand = (shape.b - shape.t_w) / 2
    arm = (shape.b + shape.t_w) / 4
    gyration = arm**2 + outstand**2 / 12 - _S_SLOPE * arm * outstand**2 / (6 * shape.t_f)
    b = math.sqrt(12 * gyration - 0.75 * shape.t_w**2) - shape.t_w / 2
    return shape._replace(b=b, t_f=2 * outstand * shape.t_f / (b - shape.t_w), r=_LEAST_FILLET)


@cache
def table() -> dict[str, RolledShape]:
    shapes = {}
    for row in csv.DictReader((files(__name__) / "shapes.csv").read_text(encoding="utf-8").splitlines()):
        unit = INCH if row["unit"] == "in" else 1.0
        shape = RolledShape(row["name"], *(float(row[key]) * unit for key in RolledShape._fields[1:]))
        if shape.r and row["A"]:  # the published distance k is rounded, so the published area limits the fillets
            spare = max(float(row["A"]) * unit**2 - shape._replace(r=0.0).area, 0.0)
            shape = shape._replace(r=min(shape.r, max(math.sqrt(spare / (4 - math.pi)), _LEAST_FILLET)))
        shapes[shape.name] = shape if shape.r else _with_parallel_flanges(shape)
    return shapes


def rolled_shape(text: str) -> RolledShape:
    """The shape that ``text`` names: "W33x130", "33 WF 130", "IPE 600", "HE 600 B", "H-900x300x16x28"."""
    name = re.sub(r"[\s_\-−]", "", re.sub("[×*]", "X", unicodedata.normalize("NFKC", text).upper()))
    if sizes := re.fullmatch(_JIS, name):
        d, b, t_w, t_f = map(float, sizes.groups())
        if not (0 < t_w <= t_f < min(b, d) / 4):
            raise ValueError(f'"{text}" is no H shape; write H-depth x width x web x flange, as in "H-900x300x16x28"')
        radius = next(radius for least, radius in _JIS_RADII if d >= least)
        return RolledShape(f"H-{d:g}x{b:g}x{t_w:g}x{t_f:g}", d, b, t_w, t_f, radius)
    name = next((found.expand(usual) for each, usual in _SPELLINGS if (found := re.fullmatch(each, name))), name)
    if name not in table():
        near = ", ".join(_near(name)) or "W33x130, S24x80, HP14x73, IPE600, HEB600 or H-900x300x16x28"
        raise ValueError(f'the shape "{text}" is not known; use a name such as {near}, or give its three plates')
    return table()[name]


def _near(name: str) -> list[str]:
    """The names of the same kind with the nearest depth, and then the nearest weight. A metric W is taken in inches."""

    def parts(name: str) -> tuple[str, list[float]]:
        return re.split(r"\d", name)[0], [float(number) for number in re.findall(_NUMBER, name)]

    kind, numbers = parts(name)
    if len(numbers) == 2 and numbers[0] >= 100:
        numbers = [round(numbers[0] / INCH), numbers[1] / _KG_PER_M]
    alike = [each for each in table() if kind and numbers and parts(each)[0] in (kind, *(kind + x for x in "ABM"))]
    return sorted(alike, key=lambda each: [abs(a - b) for a, b in zip(parts(each)[1], numbers, strict=False)])[:3]
