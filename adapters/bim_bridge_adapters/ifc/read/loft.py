"""Skins a row of cross-sections."""

from collections.abc import Sequence

import numpy as np

from bim_bridge.model import Floats, Ints, Outline, Solid, Sweep, flatten
from .meshes import joined, outward, welded
from .step import UnreadableError
from .triangles import fill, signed_area

_SMALL = 100.0  # Arcs shorter than this, in mm (studs, bolts, fillets), are cut more coarsely.
_TWIST = 2.0  # How far, in mm, one corner of a wall's panel may lie off the plane of the others.


def loops_of(outline: Outline) -> list[Floats]:
    """The boundary anticlockwise, then the holes clockwise, each still starting at its first point."""
    loops = []
    for index, boundary in enumerate((outline.outer, *outline.holes)):
        if boundary[:, 2].any():
            chords = np.abs(np.roll(boundary, -1, axis=0) - boundary)[boundary[:, 2] != 0, :2]
            loop = flatten(boundary, np.radians(10 if chords.max() < _SMALL else 3))
        else:
            loop = boundary[:, :2]
        loops.append(loop if (signed_area(loop) > 0) == (index == 0) else np.concatenate([loop[:1], loop[:0:-1]]))
    return loops


def _following(loops: Sequence[Floats]) -> Ints:
    """For each point of the loops laid end to end, the next one round its own loop."""
    after: list[int] = []
    for loop in loops:
        after += [*range(len(after) + 1, len(after) + len(loop)), len(after)]
    return np.array(after)


def _walls(loops: Sequence[Floats], sections: int) -> Ints:
    """Opposite faces of a plate are split along the same diagonal, so that it keeps its thickness where it twists."""
    points, after = np.concatenate(loops), _following(loops)
    size = len(points)
    quads = np.column_stack([np.arange(size), after, after + size, np.arange(size) + size])
    rightward = ((points[after] - points) @ (1, 0.618) > 0)[:, None]
    band = np.where(rightward, quads[:, [0, 1, 2, 0, 2, 3]], quads[:, [0, 1, 3, 1, 2, 3]])
    return (band + size * np.arange(sections - 1)[:, None, None]).reshape(-1, 3)


def _set_out(points: Floats, frames: Floats) -> Floats:
    """(sections, points, 3)."""
    return points @ frames[:, 1:] + frames[:, :1]


def _refined(sections: Floats, loops: Sequence[Floats]) -> Floats:
    """With more sections wherever the walls twist so much that flat triangles would leave them."""
    across, along = sections[:, _following(loops)] - sections, np.diff(sections, axis=0)
    normals = np.cross(across[:-1], along)
    twist = np.abs((normals * across[1:]).sum(axis=2)) / (np.linalg.norm(normals, axis=2) + 1e-6)
    counts = np.clip(np.ceil(twist.max(axis=1) / _TWIST), 1, 64).astype(int)
    bands = np.repeat(np.arange(len(counts)), counts)
    shares = np.concatenate([np.arange(count) / count for count in counts])[:, None, None]
    return np.concatenate([sections[bands] + shares * along[bands], sections[-1:]])


def swept(outline: Outline, frames: Floats) -> Solid:
    """One outline at each of (n, 3, 3) frames, whose rows are an origin, an x axis and a y axis."""
    loops = loops_of(outline)
    sections, cap = _set_out(np.concatenate(loops), frames), fill(loops)
    if (frames[:, 1:] != frames[0, 1:]).any():
        sections = _refined(sections, loops)
    faces = np.concatenate([cap[:, ::-1], _walls(loops, len(sections)), cap + sections.shape[1] * (len(sections) - 1)])
    return outward(sections.reshape(-1, 3), faces, _sweep([outline], frames))


def lofted(outlines: Sequence[Outline], at: Sequence[int], stations: Floats, frames: Floats) -> Solid:
    """Outlines at the frames numbered ``at``, the first and last among them, blended by station in between."""
    if all(_same(outline, outlines[0]) for outline in outlines[1:]):
        return swept(outlines[0], frames)
    sections = [loops_of(outline) for outline in outlines]
    pieces = [_cap(sections[0], frames[:1], -1), _cap(sections[-1], frames[-1:], 1)]
    for first, last, start, end in zip(sections, sections[1:], at, at[1:], strict=False):
        run, own = stations[start : end + 1] - stations[start], frames[start : end + 1]
        if len(first) == len(last):
            pieces.append(_blend(first, last, run / run[-1] if run[-1] else np.linspace(0, 1, len(run)), own))
        elif run[-1] == 0:
            pieces += [_cap(first, own[:1], 1), _cap(last, own[-1:], -1)]
        else:
            raise UnreadableError("neighbouring sections have different numbers of voids")
    whole = joined(pieces)
    return outward(*welded(whole.vertices, whole.faces), _sweep(outlines, frames))


def _same(first: Outline, second: Outline) -> bool:
    rings = zip((first.outer, *first.holes), (second.outer, *second.holes), strict=True)
    return len(first.holes) == len(second.holes) and all(
        a.shape == b.shape and np.abs(a - b).max() < 1e-6 for a, b in rings
    )


def _sweep(outlines: Sequence[Outline], frames: Floats) -> Sweep:
    return Sweep(frames[:, 0], tuple(outlines), frames[0, 1], frames[0, 2])


def _cap(loops: list[Floats], frame: Floats, sense: int) -> Solid:
    return Solid(_set_out(np.concatenate(loops), frame)[0], fill(loops)[:, ::sense])


def _blend(first: list[Floats], last: list[Floats], shares: Floats, frames: Floats) -> Solid:
    pairs = [_matched(a, b) for a, b in zip(first, _holes_in_order(first, last), strict=True)]
    start, end = (np.concatenate(side) for side in zip(*pairs, strict=True))
    points = start * (1 - shares[:, None, None]) + end * shares[:, None, None]
    loops = [(a + b) / 2 for a, b in pairs]
    sections = _refined(_set_out(points, frames), loops)
    return Solid(sections.reshape(-1, 3), _walls(loops, len(sections)))


def _holes_in_order(first: list[Floats], last: list[Floats]) -> list[Floats]:
    """The loops of ``last``, each hole in the place of the nearest hole of ``first``, if that pairs them all."""
    if len(first) < 3:
        return last
    a, b = (np.array([hole.mean(axis=0) for hole in loops[1:]]) for loops in (first, last))
    nearest = np.linalg.norm((a - a.mean(axis=0))[:, None] - (b - b.mean(axis=0)), axis=2).argmin(axis=1)
    return [last[0], *(last[1 + index] for index in nearest)] if len(set(nearest)) == len(nearest) else last


def _matched(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Two loops with equal numbers of points, where each is joined to its like. The shorter repeats some."""
    if len(a) < len(b):
        return _matched(b, a)[::-1]
    if len(a) * len(b) > 25_000_000:
        if len(a) == len(b):
            return a, b
        raise UnreadableError("neighbouring sections have too many points to be matched")
    gaps = np.abs(_normalised(a)[:, None] - _normalised(b))
    first_a, first_b = divmod(int(gaps.argmin()), len(b))
    if len(a) == len(b):
        # The file pairs points in order. Only another starting point that fits far better overrules it.
        shift = first_a - first_b
        return a, np.roll(b, shift, axis=0) if np.roll(gaps, shift, axis=1).trace() < gaps.trace() / 4 else b
    gaps = np.roll(gaps, (-first_a, -first_b), axis=(0, 1))
    partners = _cheapest_walk(np.column_stack([gaps, gaps[:, 0]]))
    return np.roll(a, -first_a, axis=0), b[(partners + first_b) % len(b)]


def _normalised(loop: Floats) -> Floats:
    """The points as complex numbers in a unit square."""
    scaled: Floats = ((loop - loop.min(axis=0)) / np.ptp(loop, axis=0)) @ np.array([1, 1j])
    return scaled


def _cheapest_walk(costs: Floats) -> Ints:
    """A column for each row, from the first to the last or the last but one, moving on by one column at most."""
    totals = np.full(costs.shape, np.inf)
    totals[0, 0] = 0
    for row in range(1, len(costs)):
        totals[row] = costs[row] + np.minimum(totals[row - 1], np.append(np.inf, totals[row - 1, :-1]))
    column = costs.shape[1] - 2 + int(totals[-1, -2:].argmin())
    walk = [column]
    for before in totals[-2::-1]:
        column -= bool(column and before[column - 1] <= before[column])
        walk.append(column)
    return np.array(walk[::-1])
