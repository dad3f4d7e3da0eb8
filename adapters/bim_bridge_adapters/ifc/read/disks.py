"""The centre lines of many swept disks at once. They are those that ``along.swept_disk`` gives one by one."""

import math
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import CentreLines, Flags, Floats, Ints, Solid
from . import limits, tracks
from .along import THINNEST_ROD, course, disk_mesh
from .columns import COMMA, NUMBER, NUMBER_OR_NONE, REFERENCE, Columns, Uses, flagged, reals, record, references, spread
from .curves import edges, parameter_range
from .step import Entity

_DISK = record(f"({REFERENCE})", f"({NUMBER})", r"\$", f"({NUMBER_OR_NONE})", rf"({NUMBER_OR_NONE})(?:{COMMA}\$)?")
_COMPOUND = ("IFCINDEXEDPOLYCURVE", "IFCCOMPOSITECURVE", "IFCTRIMMEDCURVE")
_SHORTEST = 0.01  # In mm. A shorter chord may be a repeated point.
_SHARPEST = -0.9  # The cosine of the sharpest turn between two chords that surely has a mitre.
_AS_LENGTH = 0.009  # An end parameter within this share of the length surely means the length.


@dataclass(frozen=True, eq=False)
class Disks:
    """Swept disks in their own axes."""

    lines: CentreLines
    """Their owners are the positions of their items among those that were given."""
    edges: Floats
    """(n, 3, 3): the start, the end and a point between, which on a straight edge is the start again."""
    first_edges: Ints

    def mesh(self, line: int) -> Solid:
        own = self.edges[self.first_edges[line] : self.first_edges[line + 1]].tolist()
        track = tracks.chained([tracks.straight(a, b) if via == a else tracks.arc(a, via, b) for a, b, via in own])
        return disk_mesh(*course(track, track.knots(0, track.length)), [float(self.lines.radii[line])])


def read_disks(columns: Columns, items: Uses) -> Disks:
    """The items that are solid disks, swept along the whole of a sound curve."""
    unit = columns.file.length
    at, (curves, *values) = columns.match(items.numbers, ("IFCSWEPTDISKSOLID", "IFCSWEPTDISKSOLIDPOLYGONAL"), _DISK)
    uses, (radii, starts, ends) = Uses(references(curves), items.products[at]), map(reals, values)
    owners, chain, is_polyline = _edges(columns, uses)
    counts, is_fit = _chord_counts(chain)
    sizes = np.bincount(owners, counts * is_fit, len(at))
    kept = (sizes > 0) & ~flagged(len(at), owners[~is_fit]) & (np.isnan(starts) | (starts == 0))
    kept &= (radii > THINNEST_ROD / unit) & (radii < limits.FURTHEST / unit / 2) & (sizes.sum() < limits.VERTICES)

    def chosen() -> Disks:
        own = kept[owners]
        first_edges = np.append(0, np.cumsum(np.bincount(owners, minlength=len(at))[kept]))
        points, first_points = _paths(chain[own], counts[own], first_edges)
        return Disks(CentreLines(points, first_points, radii[kept] * unit, at[kept]), chain[own], first_edges)

    disks, lengths = chosen(), np.zeros(len(at))
    lengths[kept] = disks.lines.lengths
    as_length = (ends == 0) | np.isclose(ends, lengths / unit, rtol=_AS_LENGTH, atol=0)
    is_whole = np.isnan(ends) | np.where(is_polyline, ends >= sizes, as_length)
    for index, whole in columns.one_by_one(uses, np.flatnonzero(kept & ~is_whole & ~is_polyline), parameter_range):
        is_whole[index] = ends[index] > 0.99 * whole
    is_sound = is_whole[kept] & _has_mitres(disks.lines)
    kept[kept] = is_sound
    return disks if is_sound.all() else chosen()


def _edges(columns: Columns, curves: Uses) -> tuple[Ints, Floats, Flags]:
    """The position of each edge's curve, in order; the edges; and whether each curve is a polyline."""
    owners, points = columns.polylines(curves.numbers)
    is_polyline, first = flagged(len(curves.numbers), owners), np.flatnonzero(owners[:-1] == owners[1:])
    found = dict(columns.one_by_one(curves, np.flatnonzero(~is_polyline), _compound_edges))
    owners = np.append(owners[first], np.repeat(np.array(list(found), np.intp), [len(each) for each in found.values()]))
    straight = np.stack([points[first], points[first + 1], points[first]], axis=1)
    order = np.argsort(owners, kind="stable")
    return owners[order], np.concatenate([straight, *found.values()])[order], is_polyline


def _compound_edges(curve: Entity) -> Floats:
    if curve.kind not in _COMPOUND:
        raise curve.unsupported()
    chain = np.array([(*start, *end, *(via or start)) for start, end, via in edges(curve)]).reshape(-1, 3, 3)
    if not np.abs(chain).max() < limits.FURTHEST / 2:
        raise curve.unsupported()
    return chain


def _sweeps(chain: Floats) -> Floats:
    a, b = chain[:, 2] - chain[:, 0], chain[:, 1] - chain[:, 2]
    return np.asarray(2 * np.arctan2(np.linalg.norm(np.cross(a, b), axis=1), (a * b).sum(axis=1) + 0.0))


def _chord_counts(chain: Floats) -> tuple[Ints, Flags]:
    """How many chords each edge has, as ``tracks.arc`` cuts it, and whether those are of a usable length."""
    spans, sweeps = np.linalg.norm(chain[:, 1] - chain[:, 0], axis=1), _sweeps(chain)
    bent = np.flatnonzero(sweeps >= tracks.LEAST_SWEEP)
    radii = spans[bent] / (2 * np.maximum(np.sin(sweeps[bent] / 2), 1e-12))
    counts = np.ones(len(chain))
    counts[bent] = np.ceil(sweeps[bent] * np.maximum(np.sqrt(radii / (8 * tracks.SAG)), 1 / tracks.ARC_TURN))
    counts = np.maximum(counts, 1)
    is_fit = (counts < limits.CURVE_POINTS) & (spans > _SHORTEST * counts) & (sweeps < 0.99 * math.tau)
    return np.where(is_fit, counts, 1).astype(np.intp), is_fit


def _paths(chain: Floats, counts: Ints, first_edges: Ints) -> tuple[Floats, Ints]:
    """The start of every chord and the end of each line's last, and where each line begins among them."""
    edge, step = np.repeat(np.arange(len(chain)), counts), spread(np.zeros_like(counts), counts)
    points, inner = chain[edge, 0], np.flatnonzero(step)
    arcs, which = np.unique(edge[inner], return_inverse=True)
    start, end, via = chain[arcs].transpose(1, 0, 2)
    half, chord = _sweeps(chain[arcs])[:, None] / 2, end - start
    inward = np.cross(tracks.unit(np.cross(via - start, end - via)), chord)[which]
    half, chord = half[which], chord[which]
    turn = half * (2 * step[inner] / counts[edge[inner]] - 1)[:, None]
    points[inner] += ((np.sin(turn) + np.sin(half)) * chord - (np.cos(turn) - np.cos(half)) * inward) / (
        2 * np.sin(half)
    )
    firsts = np.append(0, np.cumsum(counts))[first_edges]
    return np.insert(points, firsts[1:], chain[first_edges[1:] - 1, 1], axis=0), firsts + np.arange(len(firsts))


def _has_mitres(lines: CentreLines) -> Flags:
    start, end, line = lines.legs
    sizes = np.linalg.norm(end - start, axis=1)
    along = (end - start) / np.maximum(sizes, _SHORTEST)[:, None]
    sharp = (line[:-1] == line[1:]) & ((along[:-1] * along[1:]).sum(axis=1) < _SHARPEST)
    return ~flagged(len(lines), np.append(line[:-1][sharp], line[sizes < _SHORTEST]))
