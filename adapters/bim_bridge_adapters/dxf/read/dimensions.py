"""The drawing's unit, which is never guessed, and what its dimensions state against what is drawn."""

import contextlib
import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from ezdxf.math import Matrix44, Vec3
from ezdxf.tools.text import plain_mtext

from bim_bridge.model import FILE_UNITS, Dim, Floats, InputError, Problem, Region
from bim_bridge.model.parsing import parse_quantity
from .layers import key
from .reading import Reading, thickness

_ROTATED, _ALIGNED, _DIAMETER, _RADIUS = 0, 1, 3, 4
_REMARKS = re.compile(r"\([^\d()]*\)|[()\[\]]|(±|%%p|\+/-).*|\b(typ(ical)?|ref|nom|min|max|nts|approx)\b\.?")
_PREFIX = re.compile(r".*=|^\s*(%%c|[øφϕ⌀~≈]|[a-z]{1,2}(?=\s*\d))")
_ROUNDING = 0.03  # The most by which a typed number may be taken as the drawn one, rounded to its last digit.
_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm", 21: "ft", 22: "in"}
_ASK = f"Which unit is it drawn in? Give --file-unit {'|'.join(FILE_UNITS)}, or the drawing's unit in the project file."
_DEEPEST, _WIDEST, _SMALLEST, _THINNEST = 15e3, 80e3, 20.0, 0.9


class Dimension(NamedTuple):
    points: Floats
    """(2, 2): the points that it measures between."""
    scale: float
    """The length that it states over the length drawn."""


def dimension_of(entity: Any, matrix: Matrix44, unit: float) -> Dimension:
    """``matrix`` takes it from its block to the sheet, in mm, and ``unit`` is the file's."""
    dxf, kind = entity.dxf, entity.dimtype
    names = ("defpoint2", "defpoint3") if kind in (_ROTATED, _ALIGNED) else ("defpoint", "defpoint4")
    first, second = (Vec3(dxf.get(name, (0, 0, 0))) for name in names)
    points = np.array([tuple(matrix.transform(point).vec2) for point in (first, second)])
    if kind not in (_ROTATED, _ALIGNED, _DIAMETER, _RADIUS):
        return Dimension(points, 1.0)
    span = second - first
    if kind == _ROTATED:
        span = entity.ocs().to_wcs(Vec3.from_deg_angle(dxf.angle)).project(span)
    drawn = matrix.transform_direction(span).magnitude
    if not 0 < drawn < math.inf:
        return Dimension(points, 1.0)
    if not dxf.text or "<>" in dxf.text:
        factor = float(entity.override().get("dimlfac") or 1)  # a negative one holds in paper space alone
        return Dimension(points, (factor if factor > 0 else 1.0) * span.magnitude * unit / drawn)
    scales = (_scale(length, step, drawn) for length, step in _lengths(dxf.text, unit))
    return Dimension(points, min(scales, key=lambda scale: abs(math.log(scale)), default=1.0))


def _scale(stated: float, step: float, drawn: float) -> float:
    return 1.0 if abs(stated - drawn) <= min(step / 2, _ROUNDING * drawn) else stated / drawn


def _lengths(typed: str, unit: float) -> list[tuple[float, float]]:
    """Each length that the text may mean, with the size of its last digit: the comma of 1,250 can be read two ways."""
    spaced = typed.replace("\\X", "\\P").replace("\\S", " \\S").replace("#", "/")
    text = _PREFIX.sub("", _REMARKS.sub("", key(str(plain_mtext(spaced)).partition("\n")[0]))).strip()
    lengths = []
    for reading in dict.fromkeys((re.sub(r"[, ](?=\d{3}\b)", "", text), text.replace(",", "."))):
        with contextlib.suppress(ValueError):
            bare = re.fullmatch(r"[\d.]+", reading)
            length = float(reading) * unit if bare else parse_quantity(reading, Dim.LENGTH)
            digits = re.fullmatch(r"(\d+)\.?(\d*)\D*", reading)
            if 0 < length < math.inf:
                lengths.append((length, length / int(digits[1] + digits[2]) if digits else 0.0))
    return lengths


def declared_unit(document: Any) -> str | None:
    return _INSUNITS.get(document.header.get("$INSUNITS", 0))


def check_stated(unit: str | None, file: str) -> None:
    if unit is not None and unit not in FILE_UNITS:
        raise InputError(Problem(file, f'"{unit}" is not a unit of drawings', _ASK))


def check_declared(unit: str | None, largest: Region, reading: Reading, *, stated: bool = False) -> None:
    """A unit that the user has ``stated`` is taken even if it is implausible, with a warning."""
    polygon = largest.outline.polygon
    left, bottom, right, top = polygon.bounds
    width, depth = right - left, top - bottom
    size = f"{width / reading.unit:.6g} wide and {depth / reading.unit:.6g} deep"
    if unit is None:
        raise reading.refusal(f"The file states no usable unit ($INSUNITS); its largest section is {size}", _ASK)
    if depth > _DEEPEST or width > _WIDEST or max(width, depth) < _SMALLEST or thickness(polygon) < _THINNEST:
        if not stated:
            cause = f"The file's unit is {unit}, which is implausible: its largest section would be {size}, in {unit}"
            raise reading.refusal(cause, _ASK)
        reading.warnings.append(f"In {unit}, as stated, its largest section is {size}, which is implausible.")


def warn_of_scale(dimensions: Sequence[Dimension], reading: Reading) -> None:
    wrong = [dimension for dimension in dimensions if abs(dimension.scale - 1) > 0.005]
    if wrong:
        middle = sorted(wrong, key=lambda dimension: dimension.scale)[len(wrong) // 2]
        reading.warnings.append(
            f"{len(wrong)} dimension(s) state about {middle.scale:.4g} times the length drawn, as at "
            f"{reading.point(middle.points[0])}. Sizes are taken as drawn, so check that the section is at full size."
        )
