"""Loose curves joined end to end."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from bim_bridge.model import Floats, Ints
from .reading import Curve, Reading, sources_of


def welded(curves: Sequence[Curve], reading: Reading) -> list[Curve]:
    """The curves with ends that nearly meet made to meet exactly; those of no length, and doubles, are dropped."""
    curves = [curve for curve in curves if curve.size > reading.tolerance]
    if not curves:
        return []
    ends = np.concatenate([curve.ends for curve in curves])
    ends = ends[_leaders(ends, reading.tolerance)]
    kept: dict[tuple[bytes, bytes], Curve] = {}
    for curve, pair in zip(curves, ends.reshape(-1, 2, 2), strict=True):
        moved = _with_ends(curve, pair)
        layer = min(curve.sources).layer.encode()
        mark = min(
            (np.round(each.path[:, :2], 6).tobytes() + np.round(each.path[:-1, 2] + 2, 6).tobytes())
            for each in (moved, moved.reversed())
        )
        twin = kept.get((layer, mark), moved)
        kept[layer, mark] = Curve(twin.path, twin.sources | moved.sources)
    return _gaps_closed(list(kept.values()), reading)


def is_closed(curve: Curve) -> bool:
    return bool((curve.path[0, :2] == curve.path[-1, :2]).all())


def cycles(curves: Sequence[Curve]) -> tuple[list[Curve], list[Curve]]:
    """The closed curves, with the rings that open ones form without a fork; and the rest."""
    closed = [curve for curve in curves if is_closed(curve)]
    rest = [curve for curve in curves if not is_closed(curve)]
    used: set[Curve] = set()
    core = _without_tails(rest)
    meeting = _meetings(core)
    for members, chain in _chains(core):
        if is_closed(chain) and len(meeting[_node(chain, 0)]) == 2:
            closed.append(chain)
            used.update(members)
    return closed, [curve for curve in rest if curve not in used]


def chains(curves: Sequence[Curve]) -> list[Curve]:
    """The curves joined wherever just two ends meet."""
    return [chain for _, chain in _chains(curves)]


def bridged(curves: Sequence[Curve]) -> list[Curve]:
    """Chains across gaps that are too wide to close, yet small beside the curves: what a broken outline looks like."""
    pieces = chains(curves)
    sizes = np.repeat([piece.size for piece in pieces], 2)
    ends = np.concatenate([piece.ends for piece in pieces]) if pieces else np.empty((0, 2))
    links = []
    for first, second in _nearest_pairs(ends, np.arange(len(ends))):
        short, long = sorted(sizes[[first, second]])
        near = first // 2 != second // 2 and np.hypot(*(ends[first] - ends[second])) < max(0.05 * short, 0.005 * long)
        if near and _corner(_ending_at(pieces, first), _ending_at(pieces, second), 0.0) is not None:
            links.append(Curve(np.pad(ends[[first, second]], ((0, 0), (0, 1))), frozenset()))
    return chains(pieces + links)


def _leaders(points: Floats, tolerance: float) -> Ints:
    """For each point, the first that is near it and is not itself moved."""
    _, firsts, inverse = np.unique(np.round(points / tolerance * 8) @ np.array([1, 1j]), True, True)
    spots = shapely.points(points[firsts])
    leaders = np.arange(len(firsts))
    near, other = shapely.STRtree(spots).query(spots, "dwithin", tolerance)
    for first, second in zip(near[near < other], other[near < other], strict=True):
        if leaders[first] == first and leaders[second] == second:
            leaders[second] = first
    return np.asarray(firsts[leaders[inverse]])


def _gaps_closed(curves: list[Curve], reading: Reading) -> list[Curve]:
    ends = np.concatenate([curve.ends for curve in curves])
    _, inverse, counts = np.unique(ends @ np.array([1, 1j]), return_inverse=True, return_counts=True)
    gaps = []
    for first, second in _nearest_pairs(ends, np.flatnonzero(counts[inverse] == 1)):
        gap, one, other = float(np.hypot(*(ends[first] - ends[second]))), curves[first // 2], curves[second // 2]
        if gap <= min(reading.widest_gap, one.size / 4, other.size / 4):
            corner = _corner(_ending_at(curves, first), _ending_at(curves, second), gap)
            if corner is not None:
                ends[[first, second]] = corner
                gaps.append((gap, reading.point(corner)))
    if not gaps:
        return curves
    widest, where = max(gaps)
    reading.warnings.append(f"{len(gaps)} gap(s) between ends were closed; the widest is {widest:.2g} mm, at {where}.")
    return [_with_ends(curve, pair) for curve, pair in zip(curves, ends.reshape(-1, 2, 2), strict=True)]


def _ending_at(curves: Sequence[Curve], end: int) -> Curve:
    """The curve that has this end, of all their ends in order, turned to finish there."""
    return curves[end // 2] if end % 2 else curves[end // 2].reversed()


def _corner(one: Curve, other: Curve, gap: float) -> Floats | None:
    """Where the last ends of two curves should meet, so that neither is bent; None if they run side by side."""
    (p, u), (q, v) = _heading(one), _heading(other)
    turn = u.conjugate() * v
    if turn.real > 0.99 * abs(turn):
        return None
    point = p + u * ((q - p).conjugate() * v).imag / turn.imag if turn.imag else np.inf
    if not abs(point - p) < 3 * gap:
        point = (p + q) / 2
    return np.array([point.real, point.imag])


def _heading(curve: Curve) -> tuple[complex, complex]:
    (x, y, bulge), end = curve.path[-2], complex(*curve.path[-1, :2])
    return end, (end - complex(x, y)) * complex(np.exp(2j * np.arctan(bulge)))


def _nearest_pairs(points: Floats, among: Ints) -> list[tuple[int, int]]:
    """The pairs of points that are each the nearest to the other."""
    spots = shapely.points(points[among])
    found = shapely.STRtree(spots).query_nearest(spots, exclusive=True, all_matches=False)
    nearest = dict(among[found].T.tolist())
    return [(first, second) for first, second in nearest.items() if first < second and nearest.get(second) == first]


def _with_ends(curve: Curve, ends: Floats) -> Curve:
    path = curve.path.copy()
    path[[0, -1], :2] = ends
    return Curve(path, curve.sources)


def _node(curve: Curve, row: int) -> complex:
    return complex(curve.path[row, 0], curve.path[row, 1])


def _meetings(curves: Sequence[Curve]) -> dict[complex, list[Curve]]:
    meeting = defaultdict(list)
    for curve in curves:
        for row in (0, -1):
            meeting[_node(curve, row)].append(curve)
    return meeting


def _without_tails(curves: Sequence[Curve]) -> list[Curve]:
    meeting, dropped = _meetings(curves), set()
    waiting = list(meeting)
    while waiting:
        if len(here := meeting[waiting.pop()]) == 1:
            dropped.add(tail := here[0])
            for node in (_node(tail, 0), _node(tail, -1)):
                meeting[node].remove(tail)
                waiting.append(node)
    return [curve for curve in curves if curve not in dropped]


def _chains(curves: Sequence[Curve]) -> Iterator[tuple[set[Curve], Curve]]:
    meeting, seen = _meetings(curves), set()

    def onward(node: complex, members: set[Curve]) -> Iterator[Curve]:
        while len(meeting[node]) == 2 and (fresh := [each for each in meeting[node] if each not in members]):
            members.add(fresh[0])
            following = fresh[0] if _node(fresh[0], 0) == node else fresh[0].reversed()
            node = _node(following, -1)
            yield following

    for curve in curves:
        if curve not in seen:
            members = {curve}
            ahead, behind = list(onward(_node(curve, -1), members)), list(onward(_node(curve, 0), members))
            pieces = [*(each.reversed() for each in behind[::-1]), curve, *ahead]
            seen.update(members)
            path = np.vstack([*(piece.path[:-1] for piece in pieces), pieces[-1].path[-1]])
            yield members, Curve(path, sources_of(members))
