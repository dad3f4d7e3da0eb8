"""Longitudinal stiffeners that are plates of their own."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from bim_bridge.model import Steel
from bim_bridge.model.girder import LongitudinalStiffener
from bim_bridge_calc.recognition import Body, groups, steel_of
from bim_bridge_calc.recognition.cuts import bands
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from .covers import SHORTEST_ATTACHMENT
from .fittings import Fitting
from .girder import MeasuredGirder

ROLE = "longitudinal stiffener"
_TOUCH = 3.0
_WIDEST = 400.0  # A longitudinal stiffener is narrower than this,
_NARROWEST = 40.0  # wider than this,
_THICKEST = 60.0  # and thinner than this.
_STRAY = 5.0  # It keeps its distance from one edge of the web to within this.
_TAPER = 600.0  # Within this length of an end it may narrow, to a radius or a point.
_SAME_PLATE = 0.3  # A plate drawn with chords measures this much thinner from place to place.
_ONE_CUT = 25.0
_LENGTH_IN_WIDTHS = 4  # A shorter plate is a gusset.
_FILLED = 0.97  # A flat plate fills this share of the rectangle round its section.
_CHECKS = ("stiffeners.longitudinal.", "girder.fatigue.longitudinal")


def runs_along_the_web(girder: MeasuredGirder, fitting: Fitting, touch: float) -> bool:
    """Whether it is a long, narrow body against one side of the web, however its level changes."""
    if not fitting.side or fitting.off_web > touch or fitting.length < SHORTEST_ATTACHMENT:
        return False
    x, _, z = girder.relative(fitting.body.points(girder.frame)).T
    above = z + girder.sizes(x)[2]
    height = min(fitting.height, np.ptp(above), float(np.ptp(z - np.polyval(np.polyfit(x, z, 1), x))))
    is_within = fitting.is_within_web or (above.min() > 0 > z.max())
    return bool(is_within and max(fitting.width, height) <= min(_WIDEST, fitting.length / _LENGTH_IN_WIDTHS))


def read_longitudinal(
    girder: MeasuredGirder, fittings: Sequence[Fitting], steel: Steel | None, notes: Notes
) -> tuple[LongitudinalStiffener, ...] | None:
    """One that is not a flat plate parallel to a flange is named as not covered."""
    found, touch = [], _TOUCH + notes.rounding
    free = [each for each in fittings if each.body.index not in notes.taken and each.body.material != "concrete"]
    for chain in _chains([each for each in free if _lies_along(girder, each, touch)], touch):
        length, bodies = chain[-1].x[1] - chain[0].x[0], [each.body for each in chain]
        if length < max(SHORTEST_ATTACHMENT, _LENGTH_IN_WIDTHS * chain[0].width):
            continue
        steels = {steel_of(body.element, notes.warnings) for body in bodies}
        if keys := not notes.rounding and len(steels) == 1 and _keys(girder, chain):
            keys["plate"]["steel"] = None if steel in steels else steels.pop()
            found.append(LongitudinalStiffener.model_validate(keys))
            notes.claim(bodies, ROLE, girder.name, _CHECKS)
        else:
            note_unread(bodies, notes)
    return _joined(sorted(found, key=lambda each: each.start), touch) or None


def _joined(plates: Sequence[LongitudinalStiffener], touch: float) -> tuple[LongitudinalStiffener, ...]:
    """Those that measure the same and meet end to end, as one."""
    joined: list[LongitudinalStiffener] = []
    for each in plates:
        for number, last in enumerate(joined):
            longer = last.model_copy(update={"to": each.to})
            if abs(each.start - last.to) <= touch and longer == each.model_copy(update={"start": last.start}):
                joined[number] = longer
                break
        else:
            joined.append(each)
    return tuple(joined)


def note_unread(bodies: Sequence[Body], notes: Notes) -> None:
    why = (
        "in a model too coarsely rounded to size them" if notes.rounding else "that are not flat plates along a flange"
    )
    notes.not_covered.append(f"the girders have {ROLE}s {why}")
    notes.mention(bodies, ROLE, f"this {ROLE} could not be read")


def _lies_along(girder: MeasuredGirder, fitting: Fitting, touch: float) -> bool:
    """Whether it may be a stiffener, or one of the lengths that make one."""
    if not fitting.side or fitting.off_web > touch or fitting.width > _WIDEST:
        return False
    is_flat = fitting.height < fitting.length / 2 and fitting.width > _NARROWEST and fitting.is_within_web
    return runs_along_the_web(girder, fitting, touch) if fitting.length >= SHORTEST_ATTACHMENT else is_flat


def _chains(pieces: Sequence[Fitting], touch: float) -> list[list[Fitting]]:
    """Lengths of one size that meet end to end."""
    chains: list[list[Fitting]] = []
    for each in sorted(pieces, key=lambda piece: piece.x):
        for chain in chains:
            last = chain[-1]
            meets = abs(each.x[0] - last.x[1]) <= touch and each.z[0] < last.z[1] and last.z[0] < each.z[1]
            steps = abs(each.width - last.width), abs(each.thickness(0.0) - last.thickness(0.0))
            if meets and each.side == last.side and max(steps) < touch:
                chain.append(each)
                break
        else:
            chains.append([each])
    return chains


def _cuts(girder: MeasuredGirder, chain: Sequence[Fitting]) -> Iterator[tuple[float, Fitting]]:
    """Beside each corner of the plates, but for the ends of the whole."""
    start, end = chain[0].x[0], chain[-1].x[1]
    idle = min(_TAPER, (end - start) / 3)
    for each in chain:
        stations = np.clip(girder.relative(each.body.points(girder.frame))[:, 0], start + idle, end - idle)
        for one, other in pairwise(groups(np.unique(stations.round(1)).tolist(), _ONE_CUT)):
            yield from ((x, each) for x in (one[-1] + _ONE_CUT / 3, other[0] - _ONE_CUT / 3))


def _keys(girder: MeasuredGirder, chain: Sequence[Fitting]) -> dict[str, Any] | None:
    rows = []
    for x, each in _cuts(girder, chain):
        edges = each.body.cut(girder.frame, x).reshape(-1, 2)
        if len(edges) == 0:
            return None
        _, y, z = girder.relative(np.column_stack([np.full(len(edges), x), edges])).T
        area = sum(band.width * band.height for band in bands(edges.reshape(-1, 2, 2)))
        if np.ptp(z) > min(_THICKEST, np.ptp(y) / 2) or area < _FILLED * np.ptp(y) * np.ptp(z):
            return None
        section, depth = girder.section(x), -(z.min() + z.max()) / 2
        width = min(np.ptp(y), abs(y).max() - section.web_thickness / 2)
        rows.append((x, width, area / np.ptp(y), depth, section.web_depth - depth))
    stations, widths, thicknesses, depths, heights = np.array(rows).reshape(-1, 5).T
    if not rows or min(np.ptp(depths), np.ptp(heights)) > _STRAY or min(*depths, *heights) < thicknesses.max():
        return None
    place, values = ("depth", depths) if np.ptp(depths) <= _STRAY else ("height", heights)
    slopes = np.repeat(np.diff(depths)[::2] / np.diff(stations)[::2], 2)
    square = thicknesses / np.hypot(1, slopes)
    thickness = np.median(square) if np.median(square) - square.min() < _SAME_PLATE else square.min()
    return {
        "plate": {"width": snap(widths.min()), "thickness": snap(thickness)},
        place: snap(float(np.median(values))),
        "from": girder.station(chain[0].x[0]),
        "to": girder.station(chain[-1].x[1]),
        "side": "left" if chain[0].side > 0 else "right",
    }
