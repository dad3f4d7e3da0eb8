"""Where the girders of a precast bridge lie in its model: their spans, skews, spacing and axes."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from bim_bridge.model import Axis, Floats
from bim_bridge.model.axis import Curve
from bim_bridge_calc.recognition import Scene
from bim_bridge_calc.recognition.superstructure import deck
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.recognition.superstructure.supports import line_fit
from .bearings import Seat
from .units import MeasuredUnit

_SAME_SPACING = 0.02
_MOST_OFF_LINE = 600.0


@dataclass(frozen=True, eq=False)
class Survey:
    """Where the parts of a precast bridge lie in its model. The lists are by girder line, and then by span."""

    units: list[list[MeasuredUnit]]
    seats: list[list[tuple[Seat, Seat]]]
    scene: Scene
    roles: dict[int, str]
    cuts: list[deck.Cut]

    def points(self, span: int, end: int) -> Floats:
        """The world point at which each girder of a span is held."""
        return np.array(
            [units[span].point(held[span][end].station) for units, held in zip(self.units, self.seats, strict=True)]
        )

    @property
    def basis(self) -> Any:
        bases = {seat.basis for line in self.seats for pair in line for seat in pair}
        return "girder_ends" if "girder_ends" in bases else "substructure" if "substructure" in bases else "bearings"

    def spans(self, is_continuous: bool) -> tuple[Floats, float | None]:
        """Each girder's spans, and from a continuous pier's centre to its bearings."""
        own = np.array(
            [
                [(b.station - a.station) * unit.stretch for unit, (a, b) in zip(*line, strict=True)]
                for line in zip(self.units, self.seats, strict=True)
            ]
        )
        gaps = [np.linalg.norm(self.points(n + 1, 0) - self.points(n, 1), axis=1) for n in range(own.shape[1] - 1)]
        if not (is_continuous and gaps) or self.basis != "bearings":
            return own, None
        offset = snap(float(np.min(gaps)) / 2)
        halves = np.pad(np.transpose(gaps) / 2, ((0, 0), (1, 1)))
        return own + halves[:, :-1] + halves[:, 1:], offset


def skews_of(survey: Survey, notes: Notes) -> tuple[float, ...]:
    """Where two spans meet at an angle, the greater of the skews on the two sides of the pier."""
    count, middle = len(survey.units[0]), survey.units[len(survey.units) // 2]
    found: list[list[float]] = [[] for _ in range(count + 1)]
    for span, end in np.ndindex(count, 2):
        along, across, _ = middle[span].frame.local(survey.points(span, end)).T
        slope, _ = line_fit(across, along)
        found[span + end].append(math.radians(round(math.degrees(math.atan(slope)), 3)) + 0.0)
        if np.ptp(along - slope * across) > _MOST_OFF_LINE:
            notes.not_covered.append(f"the girders are not in line at support {span + end + 1}")
    return tuple(max(each, key=abs) for each in found)


def bays_at(survey: Survey, share: float) -> Floats:
    """(spans, bays), at a share of each span."""
    rows = []
    for units in zip(*survey.units, strict=True):
        points = np.array(
            [unit.point(unit.ends[0] + share * (unit.ends[1] - unit.ends[0]), 0.0, unit.shape.h) for unit in units]
        )
        rows.append(
            [
                -np.mean([np.diff(unit.frame.local(pair)[:, 1]) for unit in two])
                for two, pair in zip(pairwise(units), map(np.array, pairwise(points)), strict=True)
            ]
        )
    return np.array(rows)


def spacing_of(survey: Survey, notes: Notes) -> tuple[float, ...]:
    """Splayed girders take the spacing two thirds of the way to their wider end, and all spans take the widest."""
    bays = np.concatenate([bays_at(survey, 1 / 3), bays_at(survey, 2 / 3)])
    if (np.ptp(bays, axis=0) > _SAME_SPACING * bays.max(axis=0, initial=0.0)).any():
        notes.warnings.append(
            "The spacing of the girders varies; each bay is taken throughout at its widest third point."
        )
    return tuple(map(snap, bays.max(axis=0).tolist()))


def axis_of(survey: Survey, number: int, length: float) -> Axis:
    """The arc or the straight line through the ends of a girder line and the support nearest to its middle."""
    units, held = survey.units[number], survey.seats[number]
    tops = [
        unit.point(pair[end].station, 0.0, unit.shape.h)
        for unit, pair in zip(units, held, strict=True)
        for end in (0, 1)
    ]
    start, middle, end = (complex(*tops[n][:2]) for n in (0, len(tops) // 2, -1))
    half_turn = float(np.angle((end - middle) / (middle - start))) if len(units) > 1 else 0.0
    is_curved = abs(half_turn) > 2e-3
    heading, grade = (
        (end - start) / abs(end - start) * np.exp(-1j * half_turn * is_curved),
        (tops[-1][2] - tops[0][2]) / length,
    )
    direction = np.array([heading.real, heading.imag, grade]) / math.hypot(1, grade)
    curves = (Curve(0.0, length, abs(end - start) / 2 / math.sin(half_turn)),) if is_curved else ()
    x, y, z = tops[0].tolist()
    return Axis((x, y, z), (direction[0], direction[1], direction[2]), curves)
