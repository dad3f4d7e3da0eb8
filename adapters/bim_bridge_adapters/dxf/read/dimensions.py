"""What a dimension states, against what is drawn between its points."""

import contextlib
import math
import re
from typing import Any, NamedTuple

import numpy as np
from ezdxf.math import Matrix44, Vec3
from ezdxf.tools.text import plain_mtext

from bim_bridge.model.geometry import Floats
from bim_bridge.model.parsing import parse_quantity
from bim_bridge.model.units import Dim
from bim_bridge_adapters.dxf.read.layers import key

_ROTATED, _ALIGNED, _DIAMETER, _RADIUS = 0, 1, 3, 4
_REMARKS = re.compile(r"\([^\d()]*\)|[()\[\]]|(±|%%p|\+/-).*|\b(typ(ical)?|ref|nom|min|max|nts|approx)\b\.?")
_PREFIX = re.compile(r".*=|^\s*(%%c|[øφϕ⌀~≈]|[a-z]{1,2}(?=\s*\d))")
_ROUNDING = 0.03  # The most by which a typed number may be taken as the drawn one, rounded to its last digit.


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
