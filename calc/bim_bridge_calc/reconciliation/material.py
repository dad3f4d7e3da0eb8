"""Whether the material that a check counts on is there, along its whole length."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats, Ints, Label, Quantity
from .declared import Loss, Member
from .differences import MISSING_KEY, Difference
from .gauging import gauge, intervals, within
from .limits import BOLT_HOLE, MISSING, THINNEST_SLOT
from .solids import Solids, distances, round_all

_LONGEST_INTERVAL = 1500.0
_FACETING = 0.06  # How much less than its true area a round section may have as a polygon.
_AREA_NOISE = 0.002


class _Shortfalls(NamedTuple):
    """The strips that lack material, in order of section and then of offset."""

    section: Ints
    boxes: Floats
    area: Floats
    is_deep: Floats


def missing_from_all(members: Sequence[Member], solids: Solids) -> list[tuple[Difference, Loss | None]]:
    """What a closer look finds is left out where the whole member lacks something that matters."""
    found = [each for member in members if not member.section for each in _missing_from(member, solids)]
    for member in (member for member in members if member.section):
        known = [each.stations for each, loss in found if loss and each.element == member.element]
        for difference, loss in _missing_from(member, solids):
            start, end = difference.stations
            if loss and not any(low <= start + 1 and end - 1 <= high for low, high in known):
                found.append((difference, loss))
    return found


def _missing_from(member: Member, solids: Solids) -> Iterator[tuple[Difference, Loss | None]]:
    """Each connected piece that is missing, and the loss of section if it matters."""
    if member.extent[1] - member.extent[0] < 1:
        return
    bodies = solids.among(member.bodies)
    triangles, owners = solids.triangles(bodies, member.space)
    right, left = member.sides(np.linspace(*member.extent, 50))
    marks = np.r_[triangles[within(triangles, np.min(right) - 1, np.max(left) + 1), :, 0].ravel(), member.breaks]
    ends = intervals(marks, *member.extent, _LONGEST_INTERVAL * (5 if member.by_area else 1), THINNEST_SLOT / 2)
    lacking, counted = _shortfalls(
        member, triangles, owners, np.array([body in member.filled for body in bodies]), ends
    )
    pieces = [(piece, round_all(lacking.boxes[piece])) for piece in _connected(lacking)]
    pieces = [(piece, box) for piece, box in pieces if box[1, 0] - box[0, 0] > THINNEST_SLOT + member.rounding]
    pieces = [(piece, box) for piece, box in pieces if not member.is_meant(box)]
    if not pieces:
        return
    bolted = [
        (np.ptp(box[:, :2], axis=0) <= BOLT_HOLE).all() and member.is_bolted(member.space.world(box.mean(axis=0)))
        for _, box in pieces
    ]
    others = np.concatenate([[], *(piece for (piece, _), is_hole in zip(pieces, bolted, strict=True) if not is_hole)])
    rows, allowed = others.astype(np.intp), MISSING[member.kind]
    lost = np.bincount(lacking.section[rows], lacking.area[rows], len(counted))
    matters = lost > np.minimum(allowed.share * (member.section or counted), allowed.area)
    bodies = [body for body in bodies if member.kind == "steel" or body.material != "steel"]
    boxes = member.space.boxes(bodies)
    for (piece, box), is_hole in zip(pieces, bolted, strict=True):
        sections, deep = lacking.section[piece], piece[lacking.is_deep[piece] > 0]
        is_slit = len(deep) > 0 and np.ptp(lacking.boxes[deep, :, 0]) > allowed.length
        is_negligible = bool(is_hole) or not (is_slit or matters[sections].any())
        share = min(float((lost[sections] / np.maximum(counted[sections], 1e-9)).max()), 1.0)
        near = distances(boxes, box)
        difference = Difference(
            MISSING_KEY,
            ("There are bolt holes in connections",) if is_hole else (f"Material is missing from the {member.what}",),
            member.element,
            (box[0, 0], box[1, 0]) if member.station is None else (member.station, member.station),
            float(lacking.area[piece] @ np.diff(ends)[sections]),
            member.space.solid(box),
            [bodies[n] for n in np.flatnonzero(near <= near.min(initial=np.inf) + 1)],
            is_negligible,
            severity=100 * share,
            detail="" if is_hole else _share_of_section(share),
            what=member.what,
        )
        yield difference, None if is_negligible else Loss(member, box[0, 0], box[1, 0], share, len(deep) > 0)


def _share_of_section(share: float) -> Label:
    return "up to ", Quantity(float(f"{100 * share:.2g}"), Dim.NONE), " % of the section"


def _shortfalls(
    member: Member, triangles: Floats, owners: Ints, filled: Floats, ends: Floats
) -> tuple[_Shortfalls, Floats]:
    """With the area that is counted on in each section."""
    stations = (ends[:-1] + ends[1:]) / 2
    right, left = (np.broadcast_to(side, stations.shape) for side in member.sides(stations))
    offsets = np.linspace(right, np.maximum(left, right), member.strips + 1, axis=1)
    found = gauge(triangles, owners, stations, offsets, filled.astype(bool))
    section, sides = found.section, (found.right, found.left)
    floor, ceiling, need = np.broadcast_arrays(*member.need(stations[section], found.middle), section)[:3]
    have = found.thickness(floor, ceiling)
    counted = np.bincount(section, need * found.width, len(stations)).astype(float)
    if member.by_area:
        have = np.bincount(section, have * found.width).astype(float)
        section, sides = np.arange(len(stations)), (right, left)
        floor, ceiling, _ = np.broadcast_arrays(*member.need(stations, (right + left) / 2), section)[:3]
        area = _faceted(counted, have) - have
        is_short, is_deep = area > _AREA_NOISE * counted, np.full(len(area), member.kind == "steel")
    else:
        area, is_deep = (need - have) * found.width, have < need / 2
        is_short = need - have > np.minimum(MISSING[member.kind].thickness + 1.5 * member.rounding, 0.999 * need + 1e-6)
    corners = np.array([(ends[section], sides[0], floor), (ends[section + 1], sides[1], ceiling)])
    boxes = corners[:, :, is_short].transpose(2, 0, 1)
    return _Shortfalls(section[is_short], boxes, area[is_short], is_deep[is_short]), counted


def _faceted(counted: Floats, have: Floats) -> Floats:
    """The areas to expect of a mesh: the share of the true one that its best section has, if facets explain that."""
    shares = have / counted
    best = shares[shares < 1 + _AREA_NOISE].max(initial=0.0)
    return np.asarray(counted * (min(best, 1.0) if best > 1 - _FACETING else 1.0))


def _connected(lacking: _Shortfalls) -> list[Ints]:
    """The rows of each group of strips that touch, side by side or from one section to the next."""
    if not len(lacking.section):
        return []
    right, left = lacking.boxes[:, :, 1].T
    is_new = np.r_[True, (np.diff(lacking.section) > 0) | (right[1:] > left[:-1] + 0.5)]
    firsts = np.flatnonzero(is_new)
    lasts = np.r_[firsts[1:], len(is_new)] - 1
    runs = list(zip(lacking.section[firsts].tolist(), right[firsts].tolist(), left[lasts].tolist(), strict=True))
    parents = list(range(len(runs)))

    def root(run: int) -> int:
        while parents[run] != run:
            parents[run] = parents[parents[run]]
            run = parents[run]
        return run

    behind = 0
    for run, (section, low, high) in enumerate(runs):
        while runs[behind][0] < section - 1:
            behind += 1
        for other in range(behind, run):
            if runs[other][0] < section and runs[other][1] < high and low < runs[other][2]:
                parents[root(run)] = root(other)
    labels = np.array([root(run) for run in range(len(runs))])[np.cumsum(is_new) - 1]
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
