"""Which of the things on a deck belong to its cross section, and which it only carries.

Barriers, sidewalks and surfacing run along the bridge. Planters, signs, pipes and walls are left for reconciliation
to weigh where they stand.
"""

from collections.abc import Sequence
from statistics import median

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.recognition import Body, is_furniture, unite
from bim_bridge_calc.recognition.superstructure.deck import Cut, thickness_of
from .girder import MeasuredGirder

_THROUGHOUT = 0.85  # The share of the bridge's length that a barrier covers, in spite of its joints and a gap or two.
_LONG_RUN = 6000.0  # A barrier runs unbroken for at least this length, and a planter does not.
_JOINT = 200.0  # A narrower gap between two lengths of barrier is a joint.
_LOWEST_BARRIER = 600.0  # A lower body is a kerb or a sidewalk.
_HIGHEST_BARRIER = 2500.0  # A barrier of the highest test level is 2290 mm high.
_DEEPEST_RAIL = 500.0  # A deeper body on a barrier is a wall.
_BESIDE = 1500.0  # Things within this distance of the edge of the deck stand at that edge.
_ALIKE = 2.0  # Two pieces of one barrier differ in width or height by less than this factor.


def carried(girders: Sequence[MeasuredGirder], cuts: Sequence[Cut], taken: set[int]) -> set[int]:
    """The bodies above the deck that are no part of its prevailing cross section."""
    placed = _above_deck(girders, cuts, taken)
    strays = {body.index for body in placed if is_furniture(body.element)}
    bodies = [body for body in placed if body.index not in strays]
    boxes = np.array([placed[body] for body in bodies]).reshape(-1, 2, 3)
    covered, in_long_runs = _shares(boxes, girders)
    low, high = boxes[:, 0], boxes[:, 1]
    barrier_like = (high[:, 2] - low[:, 2] >= _LOWEST_BARRIER) & (high[:, 2] <= _HIGHEST_BARRIER)
    barriers = np.flatnonzero(barrier_like & (covered >= _THROUGHOUT))
    for n, body in enumerate(bodies):
        apart = np.maximum(low[barriers, 1] - high[n, 1], low[n, 1] - high[barriers, 1])
        near = barriers[(apart < _BESIDE) & (high[n, 1] - low[n, 1] < 2 * _BESIDE)]
        if covered[n] < _THROUGHOUT:
            prevails = in_long_runs[n] > 0.5 and not (len(near) and high[n, 2] >= _LOWEST_BARRIER)
        else:
            prevails = not any(_is_wall(body, boxes[n], bodies[other], boxes[other]) for other in near.tolist())
        if not prevails:
            strays.add(body.index)
    return strays


def _is_wall(body: Body, box: Floats, barrier: Body, barrier_box: Floats) -> bool:
    """Whether it stands on a barrier without being its rail, or beside one and far above it."""
    (_, _, foot), (_, _, top) = box.tolist()
    rail = top - foot <= _DEEPEST_RAIL or body.element.ifc_class.startswith("IfcRailing")
    on_top = foot > barrier_box[1, 2] - _JOINT and not rail and body.element is not barrier.element
    return bool(top > _HIGHEST_BARRIER or on_top)


def _above_deck(girders: Sequence[MeasuredGirder], cuts: Sequence[Cut], taken: set[int]) -> dict[Body, Floats]:
    """Each with its box: along the first girder, to its left, and above the deck."""
    first, thickness = girders[0], thickness_of(cuts) or 0.0
    origins = np.array([first.frame.local(girder.frame.origin) for girder in girders])
    rises = [
        median(cut.section.tops[n] - float(girder.web_top(girder.line.station_of(cut.points[n]))) for cut in cuts)
        for n, girder in enumerate(girders)
    ]
    falls = np.median([np.subtract(cut.section.tops, cut.section.tops[0]) for cut in cuts], axis=0)
    (left, right), (low, high) = np.max([cut.overhangs for cut in cuts], axis=0), first.boxes.transpose(1, 0, 2)
    over = (low[:, 1] < left + _BESIDE) & (high[:, 1] > origins[-1, 1] - right - _BESIDE)
    over &= first.scene.is_large & (high[:, 2] > min(girder.line.path[:, 3].min() for girder in girders))
    placed = {}
    for body in (first.scene.bodies[index] for index in np.flatnonzero(over).tolist() if index not in taken):
        n = int(abs(origins[:, 1] - first.boxes[body.index, :, 1].mean()).argmin())
        x, y, z = girders[n].own(body).points(first.frame).T
        if first.unrolling and n in (0, len(girders) - 1):  # in a flare, a barrier follows the edge of the deck
            along, overhangs = np.array(sorted((cut.points[n][0], cut.overhangs[-bool(n)]) for cut in cuts)).T
            y = y - (np.interp(x + first.frame.origin[0], along, overhangs) - overhangs.max()) * (-1 if n else 1)
        deck = girders[n].web_top(x - origins[n, 0]) + rises[n] + np.interp(-y, -origins[:, 1], falls) - falls[n]
        points = np.column_stack([x - origins[n, 0], y, z - deck])
        (_, y0, z0), (_, y1, z1) = box = np.array([points.min(axis=0), points.max(axis=0)])
        is_slab = y1 - y0 > _BESIDE and (z0 < -thickness / 2 or _is_cut_as_deck(body, cuts))
        if z0 + z1 > 0 and not is_slab:
            placed[body] = box
    return placed


def _is_cut_as_deck(body: Body, cuts: Sequence[Cut]) -> bool:
    """Whether a body is cut as the lowest layer of a slab, in a cut where that slab has its usual thickness."""
    usual = thickness_of(cuts) or 0.0
    return any(
        cut.section.owners.get(body.index) == "deck" and abs(median(cut.section.thicknesses) - usual) < 1
        for cut in cuts
    )


def _shares(boxes: Floats, girders: Sequence[MeasuredGirder]) -> tuple[Floats, Floats]:
    """For each, the share of the bridge that it and its like cover: in all, and in unbroken runs."""
    length = min(girder.line.length for girder in girders)
    low, high = boxes[:, 0, 1:], boxes[:, 1, 1:]
    centres, sizes = (low + high) / 2, high - low + 20
    shares = np.zeros((len(boxes), 2))
    known: dict[bytes, tuple[float, float]] = {}
    for n in range(len(boxes)):
        if (key := boxes[n, :, 1:].round(-1).tobytes()) not in known:
            in_line = abs(centres - centres[n]) < np.minimum(sizes, sizes[n]) / 2
            alike = (in_line & (sizes < _ALIKE * sizes[n]) & (sizes[n] < _ALIKE * sizes)).all(axis=1)
            runs = [
                end - start for start, end in unite(map(tuple, boxes[alike, :, 0].clip(0, length).tolist()), _JOINT)
            ]
            known[key] = sum(runs), sum(run for run in runs if run >= min(_LONG_RUN, length / 4))
        shares[n] = known[key]
    return shares[:, 0] / length, shares[:, 1] / length
