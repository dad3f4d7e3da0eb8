"""The material that the checks of a steel bridge count on: its plates, stiffeners, splice plates and deck."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.recognition import Body, Range
from bim_bridge_calc.recognition.superstructure.plates import TAPERED
from bim_bridge_calc.reconciliation.declared import Member
from bim_bridge_calc.reconciliation.limits import CONNECTION, FIT
from bim_bridge_calc.reconciliation.members import BOTTOM_FLANGE, TOP_FLANGE, i_section, plate
from bim_bridge_calc.reconciliation.solids import distances
from bim_bridge_calc.reconciliation.spans import Spans
from ..recognise.articulation import HINGE_ZONE
from ..recognise.settling import STEPPED
from .platform import carriers
from .site import SurveyedBridge, SurveyedGirder

_TRANSITION = 50.0  # So near a change of plate, the lesser of the two is counted on.
_UNPLATED_SPLICE = 1000.0  # How far the bolt holes reach from a splice whose plates are not modelled.
_WEDGE = 15.0  # Chords with square ends gape by up to twice this at the outer edge of a flange.
_PINCHED = 2.5  # On a curve, a plate that measures less than so many roundings may be drawn with no thickness.
_ASTRAY = {"no top flange": TOP_FLANGE, "no bottom flange": BOTTOM_FLANGE, STEPPED: BOTTOM_FLANGE}
_CLIP = 150.0
_DECK_EDGE = 75.0  # The checks of the deck count on nothing so near its edges, where chamfers and drips are.
_DECK_END = 300.0
_PLAY = 300.0  # How far above or below its place the deck is looked for.


def members(surveyed: SurveyedBridge) -> Iterator[Member]:
    for number, measured in enumerate(surveyed.girders):
        is_bolted = _bolted(measured, surveyed.of_girder(number, "splice plate"), surveyed.of_girder(number, "bolt"))
        yield from _plates(surveyed, measured, is_bolted)
        for role in ("stiffener", "bearing stiffener", "splice plate"):
            yield from (
                _fitting(surveyed, measured, role, body, is_bolted)
                for body in filter(_is_shaped, surveyed.of_girder(number, role))
                if not surveyed.plan or body.form.thickness > _PINCHED * surveyed.rounding
            )
    if surveyed.measured.deck and surveyed.measured.deck.thickness and surveyed.bodies("deck"):
        yield _deck(surveyed, surveyed.measured.deck, surveyed.measured.deck.thickness)


def _plates(
    surveyed: SurveyedBridge, measured: SurveyedGirder, is_bolted: Callable[[Floats], bool]
) -> Iterator[Member]:
    girder, zero = measured.girder, measured.girder.zero
    near = (girder.scene.bodies[index] for index in girder.beside(1.0, 20.0).tolist())
    elements = {body.element for body in girder.bodies.values()}
    loose = [b for b in near if b.index not in surveyed.roles and (b.element in elements or b.material == "steel")]
    lean = FIT + 2 * surveyed.rounding + measured.steepest * girder.line.depth
    ragged = lean + max(measured.sizes(np.zeros(1))[[0, 4], 0]) * Spans(carriers(surveyed), True).greatest_skew
    extent = (
        max(measured.stops[0], ragged) - zero,
        min(measured.stops[-1], girder.line.length - ragged) - zero,
    )

    def sizes(x: Floats) -> Floats:
        least = np.minimum(measured.sizes(x - _TRANSITION - lean), measured.sizes(x + _TRANSITION + lean))
        least[[0, 4]] -= (FIT + surveyed.rounding) * bool(surveyed.plan)  # chords and their rounding blur an edge
        return np.asarray(least)

    bodies, is_tapered = [*girder.bodies.values(), *loose], TAPERED in surveyed.warnings
    breaks = [run.end - zero + side * (_TRANSITION + lean) for run in girder.runs[:-1] for side in (-1, 1)]
    gaps = _gaps(measured, lean, ragged)

    def is_gap(box: Floats) -> bool:
        return any(start <= box[0, 0] and box[1, 0] <= end for start, end in gaps)

    def twist(x: Floats) -> Floats | float:
        return (girder.lean(x + zero) - girder.line.lean) * girder.line.depth / 2

    name, space, rounding = girder.name, measured.space, surveyed.rounding
    astray = [(_ASTRAY[x.fault], x.start - zero, x.end - zero) for x in girder.defects if x.fault in _ASTRAY]
    more: dict[str, Any] = {"has_tapered_flanges": is_tapered, "twist": twist, "astray": astray}
    for member in i_section(name, space, bodies, extent, sizes, measured.web_top, rounding, **more):
        yield replace(member, breaks=breaks, is_meant=is_gap, is_bolted=is_bolted)


def _gaps(measured: SurveyedGirder, lean: float, ragged: float) -> list[Range]:
    """Between the pieces of a girder, at its splices, hinges and joints."""
    splices, zero = measured.measured.splices or (), measured.girder.zero
    gaps = [(each.at - (each.gap or 0) / 2 - lean, each.at + (each.gap or 0) / 2 + lean) for each in splices]
    if measured.girder.unrolling:
        gaps += [(a - zero - _WEDGE, a - zero + _WEDGE) for a, _ in measured.girder.line.meetings()]
    gaps += [(at - zero - HINGE_ZONE, at - zero + HINGE_ZONE) for at in measured.girder.hinges]
    joints = [each.at for each in measured.supports if each.joint]
    breaks = [(a, b) for a, b in measured.girder.line.breaks() if any(a - 300 < at < b + 300 for at in joints)]
    return gaps + [(a - zero - ragged, b - zero + ragged) for a, b in (*breaks, *zip(joints, joints, strict=True))]


def _bolted(measured: SurveyedGirder, splice_plates: list[Body], bolts: list[Body]) -> Callable[[Floats], bool]:
    """A hole is a bolt's if a bolt is in it or, in a splice whose bolts are not modelled, if it is among the plates."""
    boxes, plates = measured.space.boxes(bolts), measured.space.boxes(splice_plates)[:, :, 0].tolist()
    splices = [each.at for each in measured.measured.splices or ()]
    plates += [
        (at - _UNPLATED_SPLICE, at + _UNPLATED_SPLICE) for at in splices if not any(a < at < b for a, b in plates)
    ]
    unbolted = [(a, b) for a, b in plates if not ((boxes[:, 0, 0] > a) & (boxes[:, 0, 0] < b)).any()]

    def is_bolted(world: Floats) -> bool:
        point = measured.space.local(world)
        has_bolt = distances(boxes, np.array([point, point])).min(initial=np.inf) < FIT
        return bool(has_bolt) or any(start < point[0] < end for start, end in unbolted)

    return is_bolted


def _is_shaped(body: Body) -> bool:
    """A plate that fills the box round it can lack nothing."""
    return abs(body.form.signed_volume) < 0.999 * math.prod(body.form.size)


def _fitting(
    surveyed: SurveyedBridge, measured: SurveyedGirder, role: str, body: Body, is_bolted: Callable[[Floats], bool]
) -> Member:
    """Recognition takes a plate for the rectangle round it."""
    whole = measured.space.boxes([body])[0]
    sizes = np.ptp(whole, axis=0)
    axes = (2, 1, 0) if "stiffener" in role else (0, 2, 1) if sizes[1] < sizes[2] else (0, 1, 2)
    box = whole[:, axes]
    box[:, :2] += (surveyed.rounding + measured.steepest * sizes[list(axes[1::-1])] * 2) * np.array([[1], [-1]])

    station = float(whole[:, 0].mean())
    flange = measured.sizes(np.array([station]))[4, 0] / 2 - CONNECTION

    def is_clip(lacking: Floats) -> bool:
        at_corner = (abs(lacking - box).min(axis=0)[:2] < 2 * FIT).all() and "stiffener" in role
        if role == "bearing stiffener" and lacking[0, 0] < box[0, 0] + 2 * FIT:  # of its foot, only the clip is read
            at_corner &= abs(lacking[:, 1]).min() < abs(box[:, 1]).min() + 2 * FIT or abs(lacking[:, 1]).min() > flange
        return bool(at_corner and (np.ptp(lacking[:, :2], axis=0) <= (_CLIP, np.ptp(box[:, 1]) / 2)).all())

    # A plate that is askew to the grid of its rounded corners measures thicker than it is anywhere.
    thickness = min(body.form.thickness, *sizes) - surveyed.rounding * bool(surveyed.plan)
    member = plate(role, measured.girder.name, measured.space.ordered(*axes), [body], box, thickness)
    member = replace(member, rounding=surveyed.rounding, is_meant=is_clip, station=station)
    return replace(member, is_bolted=is_bolted if role == "splice plate" else lambda _: True)


def _hinge_lines(surveyed: SurveyedBridge) -> Spans | None:
    """The lines of the hinges across a straight deck, which may have a joint along them."""
    rows = [np.add(each.girder.hinges, x) for each, x in zip(surveyed.girders, surveyed.origins[:, 0], strict=True)]
    if surveyed.plan or {len(row) for row in rows} != {len(rows[0]) or None}:
        return None
    return Spans([line._replace(supports=row) for line, row in zip(carriers(surveyed), rows, strict=True)], True)


def _deck(surveyed: SurveyedBridge, measured: Deck, thickness: float) -> Member:
    """The deck's stations are those of the centre line."""
    deck, spans = surveyed.bridge.deck or measured, Spans(carriers(surveyed), True)
    counted = min(filter(None, (thickness, measured.structural_thickness, deck.thickness, deck.structural_thickness)))
    zero = surveyed.zero
    ahead = surveyed.girders[0].girder.cantilevers[0] > 0
    parted = [0, spans.count, *(number - 1 + ahead for number in surveyed.measured.joints or ())]
    hinges = _hinge_lines(surveyed)
    segments = [segment for each in surveyed.girders for segment in each.measured.segments or ()]
    haunches = [measured.haunch, measured.greatest_haunch, *(each.greatest_haunch or each.haunch for each in segments)]
    highest = max(height or 0.0 for height in haunches)

    def sides(stations: Floats) -> tuple[Floats, Floats]:
        right, left = surveyed.sides_at(stations + zero)
        return right + _DECK_EDGE, left - _DECK_EDGE

    def need(stations: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        x, (one, other, share) = stations + zero, spans.shares(y)
        tops, rows = surveyed.web_tops(x), np.arange(len(x))
        level = tops[one, rows] * (1 - share) + tops[other, rows] * share
        ends = (surveyed.past_supports(x, y) if surveyed.plan else x[:, None] - spans.supports_at(y))[:, parted]
        is_counted = (ends[:, 0] > 0) & (ends[:, 1] < 0) & (abs(ends).min(axis=1) > _DECK_END)
        if hinges:
            is_counted &= abs(x[:, None] - hinges.supports_at(y)).min(axis=1) > _DECK_END
        left, right = surveyed.offsets(x)[[0, -1]]
        outside = np.maximum(y - left, right - y)
        at_edge, at_girder = (min(each, counted) for each in np.resize(deck.overhang_thickness or counted, 2))
        overhang = np.where(y > left, *surveyed.overhangs(x))
        tapered = at_girder + (at_edge - at_girder) * outside / np.maximum(overhang, 1)
        play = _PLAY + 0.1 * np.maximum(outside, 0)
        return level - play, level + highest + thickness + play, np.where(outside > 0, tapered, counted) * is_counted

    corners = spans.supports_at(np.array(surveyed.sides))
    return Member(
        "slab",
        "Deck",
        "concrete",
        surveyed.space.shifted(zero, 0.0, 0.0),
        surveyed.bodies("deck", "haunch"),
        (corners[:, 0].min() - zero + _DECK_END, corners[:, -1].max() - zero - _DECK_END),
        sides,
        need,
        surveyed.rounding,
        strips=2 * len(surveyed.girders) + 4,
    )
