"""The parts of a steel bridge that its checks take to touch."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge_calc.recognition import Body, is_bearing
from bim_bridge_calc.reconciliation.contact import box_at, clearances, in_a_row, seats, widest_steps
from bim_bridge_calc.reconciliation.declared import Joint
from bim_bridge_calc.reconciliation.limits import CLEAT, CONNECTION, FIT
from bim_bridge_calc.reconciliation.solids import round_all
from .site import SurveyedBridge, SurveyedGirder

_ONE_PIER = 1500.0
_FURTHEST_PLY = 150.0
_ONE_BOLT = 12.0
_ROD = 1.5  # A shank is more than so many times as long as it is thick.
_PROBE_PITCH = 250.0
_UNDRAWN_HAUNCH = 150.0  # The highest haunch that a model may leave out along a whole girder, as many do.


def joints(surveyed: SurveyedBridge) -> Iterator[Joint]:
    rows: dict[int, list[Joint]] = defaultdict(list)
    for number, measured in enumerate(surveyed.girders):
        for support, joint in _bearings(surveyed, measured, surveyed.of_girder(number, "bearing")):
            rows[support].append(joint)
            yield from (joint, _centred(measured, joint))
        yield from _bolts(
            surveyed, measured, surveyed.of_girder(number, "splice plate"), surveyed.of_girder(number, "bolt")
        )
        for role in ("bearing stiffener", "stiffener"):
            yield from _stiffeners(surveyed, measured, role, surveyed.of_girder(number, role))
        yield from _splice_plates(
            surveyed, measured, surveyed.of_girder(number, "splice plate"), surveyed.of_girder(number, "filler")
        )
        yield from _studs(surveyed, measured, surveyed.of_girder(number, "stud"))
        if surveyed.bodies("deck"):
            yield from _deck(surveyed, measured, surveyed.of_girder(number, "splice plate"))
    for row in rows.values():
        yield from seats(surveyed.solids, row, surveyed.bodies(None), "a bearing and its seat")


def _bearings(
    surveyed: SurveyedBridge, measured: SurveyedGirder, bodies: Sequence[Body]
) -> Iterator[tuple[int, Joint]]:
    """Each with the number of its support."""
    boxes, name = measured.space.boxes(bodies), measured.girder.name
    for number, support in enumerate(measured.supports):
        station = support.at - measured.girder.zero
        near = np.flatnonzero(abs(boxes[:, :, 0].mean(axis=1) - station) < _ONE_PIER).tolist()
        if not near or support.basis != "bearings":
            continue
        x = np.linspace(boxes[near, 0, 0].min(), boxes[near, 1, 0].max(), 5)
        (centre, top), sizes = measured.web_top(x), measured.sizes(x)
        depth = sizes[2] + sizes[5] + measured.girder.cover(x + measured.girder.zero, -1)
        soffit, half = (top - depth).min() - abs(measured.grade) * np.ptp(x) / 2, sizes[3].max() / 2
        web = np.array([(x[0], centre.min() - half, soffit), (x[-1], centre.max() + half, top.max())])
        steps = widest_steps(np.r_[[web], boxes[near]])[1:]
        named = [step for step, n in zip(steps, near, strict=True) if is_bearing(bodies[n].element)]
        own, box, allowed = [bodies[n] for n in near], round_all(boxes[near]), CONNECTION + surveyed.rounding
        gap = min(named or steps)
        yield (
            number,
            Joint("a bearing and its girder", name, (station, station), gap, measured.space, box, own, allowed),
        )


def _centred(measured: SurveyedGirder, bearing: Joint) -> Joint:
    """The checks take a reaction to act in the plane of the web."""
    web = (
        measured.web_top(np.array(bearing.stations[:1]))[0][0]
        - measured.girder.line.lean * measured.girder.line.depth / 2
    )
    offset = abs(bearing.box[:, 1].mean() - web)
    return bearing._replace(
        what="the middle of a bearing and its web", gap=offset * (offset > CONNECTION), allowed=CLEAT
    )


def _bolts(
    surveyed: SurveyedBridge, measured: SurveyedGirder, plates: Sequence[Body], bolts: Sequence[Body]
) -> Iterator[Joint]:
    """Every bolt that is in line with a splice plate must go through it."""
    boxes = measured.space.boxes(bolts)
    centres, sizes = boxes.mean(axis=1), np.ptp(boxes, axis=1)
    for plate, box in zip(plates, measured.space.boxes(plates), strict=True):
        axis = 1 if np.ptp(box[:, 1]) < np.ptp(box[:, 2]) else 2
        plan, middle, play = [0, 3 - axis], box[:, axis].mean(), (np.ptp(box[:, axis]) - plate.form.thickness) / 2
        short = np.maximum(np.maximum(boxes[:, 0, axis] - middle, middle - boxes[:, 1, axis]) - play, 0)
        in_plan = ((centres[:, plan] > box[0, plan]) & (centres[:, plan] < box[1, plan])).all(axis=1)
        is_shank = np.ptp(sizes[:, plan], axis=1) < 0.2 * sizes[:, 0]
        rows = np.flatnonzero(in_plan & (short < _FURTHEST_PLY))
        crosswise = boxes[sizes[:, 3 - axis] > _ROD * np.maximum(sizes[:, 0], sizes[:, axis])]
        crosswise = crosswise[(crosswise[:, 1, 0] > box[0, 0]) & (crosswise[:, 0, 0] < box[1, 0])]
        is_on = (centres[rows, None] > crosswise[:, 0]) & (centres[rows, None] < crosswise[:, 1])
        rows = rows[~is_on.all(axis=2).any(axis=1)]  # the nut of a bolt that runs the other way may be a cube
        is_one = abs(centres[rows][:, None, plan] - centres[rows][:, plan]).max(axis=2, initial=0) < _ONE_BOLT
        gaps = np.where(is_one, short[rows], np.inf).min(axis=1, initial=np.inf)[is_shank[rows]]
        rows = rows[is_shank[rows]]
        own, allowed = [bolts[n] for n in rows.tolist()], FIT + 1.5 * surveyed.rounding
        yield from in_a_row(
            "bolts and a splice plate", measured.girder.name, measured.space, boxes[rows], gaps, own, allowed
        )


def _stiffeners(
    surveyed: SurveyedBridge, measured: SurveyedGirder, role: str, bodies: Sequence[Body]
) -> Iterator[Joint]:
    """A bearing stiffener must reach both flanges, and any other at least one."""
    boxes = measured.space.boxes(bodies)
    stations = boxes[:, :, 0].mean(axis=1)
    behind, ahead = ((measured.web_top(x)[1], measured.sizes(x)[2]) for x in boxes[:, :, 0].T)
    above = np.minimum(behind[0], ahead[0]) - boxes[:, 1, 2]
    below = boxes[:, 0, 2] - np.maximum(behind[0] - behind[1], ahead[0] - ahead[1])
    is_bearing_one = role == "bearing stiffener"
    gaps = np.maximum(above, below) if is_bearing_one else np.minimum(above, below)
    what = "a bearing stiffener and a flange" if is_bearing_one else "a stiffener and both flanges"
    allowed = (FIT if is_bearing_one else CONNECTION) + 1.5 * surveyed.rounding
    for n in np.flatnonzero(gaps > FIT).tolist():
        yield Joint(
            what, measured.girder.name, (stations[n],) * 2, gaps[n], measured.space, boxes[n], [bodies[n]], allowed
        )


def _splice_plates(
    surveyed: SurveyedBridge, measured: SurveyedGirder, plates: Sequence[Body], fillers: Sequence[Body]
) -> Iterator[Joint]:
    """Near each end, a plate must lie on the girder or on a filler."""
    boxes = measured.space.boxes(plates)
    sizes, centres = np.ptp(boxes, axis=1), boxes.mean(axis=1)
    under = [*measured.girder.bodies.values(), *fillers]
    for axis, own in ((1, sizes[:, 1] < sizes[:, 2]), (2, sizes[:, 1] >= sizes[:, 2])):
        if not len(rows := np.flatnonzero(own).repeat(2)):
            continue
        points = centres[rows] + np.outer(np.resize([-0.487, 0.487], len(rows)) * sizes[rows, 0], (1, 0, 0))
        if axis == 2 and measured.girder.chords:  # the plates of a bottom flange slope with it
            x, depth = centres[rows, 0], measured.sizes(centres[rows, 0])[2]
            is_low = centres[rows, 2] < measured.web_top(x)[1] - depth / 2
            points[:, 2] -= is_low * (measured.sizes(points[:, 0])[2] - depth)
        order, gaps = [0, 3 - axis, axis], np.full(len(rows), np.inf)
        for way in (1, -1):
            space = measured.space.ordered(*order).then(np.diag([1, 1, way]))
            gaps = np.minimum(gaps, clearances(surveyed.solids, under, space, points[:, order] * (1, 1, way)))
        gaps -= [plates[n].form.thickness / 2 for n in rows.tolist()] + measured.steepest * sizes[rows, 0] * (axis == 2)
        for row in np.flatnonzero(
            (gaps > FIT) & (gaps < _FURTHEST_PLY)
        ):  # with nothing that near, it overhangs a flange
            stations, allowed, n = (points[row, 0],) * 2, FIT + 1.5 * surveyed.rounding, int(rows[row])
            what = "a splice plate and its girder"
            yield Joint(what, measured.girder.name, stations, gaps[row], measured.space, boxes[n], [plates[n]], allowed)


def _studs(surveyed: SurveyedBridge, measured: SurveyedGirder, bodies: Sequence[Body]) -> Iterator[Joint]:
    boxes = measured.space.boxes(bodies)
    sizes = np.ptp(boxes, axis=1)
    shanks = np.flatnonzero(sizes[:, 2] > 1.5 * sizes[:, 1])
    boxes, own = boxes[shanks], [bodies[n] for n in shanks.tolist()]
    x, slack = boxes[:, :, 0].mean(axis=1), FIT + 1.5 * surveyed.rounding
    flanges = [measured.web_top(x + step)[1] + measured.sizes(x + step)[1] for step in (-CONNECTION, CONNECTION)]
    covers = [measured.girder.cover(x + measured.girder.zero + step, 1) for step in (-CONNECTION, CONNECTION)]
    lifts = boxes[:, 0, 2] - np.maximum(*np.add(flanges, covers))
    yield from in_a_row("studs and their flange", measured.girder.name, measured.space, boxes, lifts, own, slack)
    if concrete := surveyed.bodies("deck"):
        heads = np.column_stack([boxes[:, :, :2].mean(axis=1), boxes[:, 1, 2]])
        gaps = clearances(surveyed.solids, [*concrete, *surveyed.bodies("haunch")], measured.space, heads)
        gaps = np.where(np.isfinite(gaps), gaps, sizes[shanks, 2])
        yield from in_a_row("studs and the deck", measured.girder.name, measured.space, boxes, gaps, own, CONNECTION)


def _deck(surveyed: SurveyedBridge, measured: SurveyedGirder, splice_plates: Sequence[Body]) -> Iterator[Joint]:
    """Where there is no deck at all, its material is missing, and that is the finding."""
    first, last = measured.stops[[0, -1]] - measured.girder.zero
    x = np.arange(first + 1.37 * _PROBE_PITCH, last - _PROBE_PITCH, _PROBE_PITCH)
    plated = measured.space.boxes(splice_plates)[:, :, 0]
    x = x[~((x[:, None] > plated[:, 0] - _PROBE_PITCH) & (x[:, None] < plated[:, 1] + _PROBE_PITCH)).any(axis=1)]
    (centre, top), sizes = measured.web_top(x), measured.sizes(x)
    cover = measured.girder.cover(x + measured.girder.zero, 1)
    points = np.column_stack([x, centre + 0.013, top + sizes[1] + cover + FIT / 2])
    gaps = clearances(surveyed.solids, surveyed.bodies("deck", "haunch"), measured.space, points)
    if (is_decked := np.isfinite(gaps)).any():
        points, gaps = points[is_decked], np.where(gaps > 0, gaps + FIT / 2, 0)[is_decked]
        is_undrawn = np.median(gaps) > FIT and not surveyed.bodies("haunch")
        allowed = (_UNDRAWN_HAUNCH if is_undrawn else CONNECTION) + surveyed.rounding
        boxes = box_at(points, (_PROBE_PITCH / 2, sizes[0].max() / 2, CONNECTION)).transpose(1, 0, 2)
        web = [measured.girder.scene.bodies[measured.girder.line.pieces[0].body]] * len(gaps)
        yield from in_a_row("a girder and the deck", measured.girder.name, measured.space, boxes, gaps, web, allowed)
