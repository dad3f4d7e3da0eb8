"""Where each precast girder is held: on its own bearings, in a cross-beam, or else at its ends."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.recognition import Body, Scene, is_service, layers, named_bearings
from bim_bridge_calc.recognition.bearings import UNDER_GIRDER
from bim_bridge_calc.recognition.superstructure.notes import Notes
from bim_bridge_calc.recognition.superstructure.supports import ONE_PIER, line_fit
from .units import MeasuredUnit

_BELOW_SOFFIT = 150.0  # A sole plate or a wedge may lie between a bearing and its girder.
_INTO_SOFFIT = 40.0
_ABUTTING = 60.0
_UNDER_CROSS_BEAM = 1500.0  # The bearings of a cross-beam lie within this height of the girders' soffit.
_TALLEST_PEDESTAL = 300.0


class Seat(NamedTuple):
    """One end of one girder."""

    station: float
    """In the girder's frame."""
    basis: str
    """What the station was read from: "bearings", "substructure" or "girder_ends"."""
    size: tuple[float, float] | None = None
    """The length and the width of the bearing."""
    gap: float = 0.0
    """From the bearing to the soffit, or from its middle half across to the girder's centre line."""
    bodies: tuple[Body, ...] = ()
    """The solids of the bearing."""


def _near(unit: MeasuredUnit, end: int, scene: Scene, reach: float) -> list[Body]:
    point = unit.point(unit.ends[end])
    return [
        body
        for body in scene.near(point - reach, point + reach)
        if body not in unit.bodies and not is_service(body.element)
    ]


def _own_bearing(unit: MeasuredUnit, end: int, scene: Scene, notes: Notes) -> Seat | None:
    pads, reach = {}, min(ONE_PIER, unit.length / 4)
    for body in _near(unit, end, scene, ONE_PIER):
        if UNDER_GIRDER.fits(body, body.form.size[2]):
            points = unit.local(body.form.vertices + body.shift)
            (x, y, _), top = (points.min(axis=0) + points.max(axis=0)) / 2, points[:, 2].max()
            inward = unit.length - x if end else x
            if 0 < inward < reach and abs(y) < unit.shape.bottom_width / 2 and -_BELOW_SOFFIT < top < _INTO_SOFFIT:
                pads[body] = (float(inward), float(top), *np.ptp(points[:, :2], axis=0).tolist(), float(y))
    chosen = named_bearings(pads) or [body for body in pads if body.form.size[2] < _TALLEST_PEDESTAL]
    if not chosen:
        return None
    notes.mention(chosen, "bearing", "bearings are not covered; their reactions are given")
    highest = max(pads[body][1] for body in chosen)
    outer = [body for body in chosen if not any(_encloses(other, body, scene) for other in chosen)]
    inward, _, length, width, across = np.array(
        [pads[body] for body in outer if pads[body][1] > highest - _INTO_SOFFIT]
    ).T
    # Two bearings side by side under a skewed box act at their mean; two in a row, at the outer one, to be safe.
    distance = inward.mean() if np.ptp(inward) < unit.shape.bottom_width and unit.ragged > _ABUTTING else inward.min()
    station = unit.ends[end] + (-1 if end else 1) * float(distance) / unit.stretch
    gap = max(-max(pad[1] for pad in pads.values()), abs(across.mean()) - width.min() / 4, 0.0)
    elements = {body.element for body in chosen}
    deeper = (x for x in _near(unit, end, scene, ONE_PIER) if x.element in elements and _is_under(x, outer, scene))
    bodies = tuple(dict.fromkeys((*chosen, *deeper)))
    return Seat(station, "bearings", (float(length.min()), float(width.min())), float(gap), bodies)


def _is_under(body: Body, others: Sequence[Body], scene: Scene) -> bool:
    low, high = scene.bounds[[each.index for each in others], :, :2].swapaxes(0, 1)
    return bool(((low < body.centre[:2]) & (body.centre[:2] < high)).all(axis=1).any())


def _encloses(outer: Body, inner: Body, scene: Scene) -> bool:
    """As a pad encloses its shims."""
    (low, high), (least, most) = scene.bounds[[outer.index, inner.index]]
    return bool((low - 1e-3 <= least).all() and (most <= high + 1e-3).all() and low[2] < least[2] and most[2] < high[2])


def _is_cast_in(unit: MeasuredUnit, end: int, scene: Scene) -> bool:
    """Whether concrete meets the girder's end, and nothing lies under that end."""
    sign, height = 1 if end else -1, sum(unit.shape.web_heights) / 2
    offset = float(-unit.shape.webs[0].mean())
    beyond = unit.point(unit.ends[end] + sign * (_ABUTTING + unit.ragged), offset, height)
    beneath = unit.point(unit.ends[end] - sign * _TALLEST_PEDESTAL, offset, -_BELOW_SOFFIT)

    def is_filled(point: Floats) -> bool:
        x, y, z = unit.frame.local(point)
        others = (body for body in scene.near(point, point) if body not in unit.bodies and body.material != "steel")
        return any(low <= z <= high for body in others for low, high in layers(body.cut(unit.frame, x), y))

    return is_filled(beyond) and not is_filled(beneath)


def _under_cross_beam(units: Sequence[MeasuredUnit], end: int, scene: Scene) -> list[Seat] | None:
    """The line of the bearings or columns that carry a cross-beam into which the girders are cast."""
    if 2 * sum(_is_cast_in(unit, end, scene) for unit in units) <= len(units):
        return None
    frame = units[0].frame
    tips = frame.local(np.array([unit.point(unit.ends[end]) for unit in units]))
    posts = []
    for body in dict.fromkeys(body for unit in units for body in _near(unit, end, scene, ONE_PIER)):
        box = body.box(frame)
        x, y, _ = box.mean(axis=0)
        along, _, soffit = tips[np.abs(tips[:, 1] - y).argmin()]
        is_small = max(body.form.size[:2]) < UNDER_GIRDER.widest
        if (
            is_small
            and abs(x - along) < ONE_PIER
            and soffit - _UNDER_CROSS_BEAM < box[1, 2] < soffit + _TALLEST_PEDESTAL
        ):
            posts.append((x, y))
    along, across = np.array(posts).reshape(-1, 2).T
    if len(posts) < 2 or np.ptp(across) < ONE_PIER / 2:
        return None
    slope, _ = line_fit(across, along)
    stations = along.mean() + slope * (tips[:, 1] - across.mean())
    return [
        Seat(unit.ends[end] + at - tip, "substructure")
        for unit, at, tip in zip(units, stations, tips[:, 0], strict=True)
    ]


def seats(units: Sequence[MeasuredUnit], end: int, support: int, scene: Scene, notes: Notes) -> list[Seat]:
    """For one end of the girders of one span, from the left. A girder without a bearing among others is named."""
    found = [_own_bearing(unit, end, scene, notes) for unit in units]
    if any(found):
        inward = np.median([seat.station - unit.ends[end] for seat, unit in zip(found, units, strict=True) if seat])
        notes.gaps += [
            f"G{n} has no bearing at support {support} in the model" for n, seat in enumerate(found, 1) if not seat
        ]
        return [
            seat or Seat(unit.ends[end] + float(inward), "bearings") for seat, unit in zip(found, units, strict=True)
        ]
    if carried := _under_cross_beam(units, end, scene):
        notes.gaps.append(f"the girders are cast into a cross-beam at support {support}, and that joint is not checked")
        return carried
    return [Seat(unit.ends[end], "girder_ends") for unit in units]
