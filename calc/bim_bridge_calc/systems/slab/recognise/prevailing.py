"""The section that a slab has for most of its length, and whether it has any other that is more than local.

A hole, notch or recess is passed over here. Reconciliation finds it, with its place and size.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Floats, Outline
from bim_bridge_calc.recognition import edges_of, layers, unite
from .blocks import Block
from .sections import MeasuredSection, read_section

_FIRST_CUTS = (0.17, 0.31, 0.47, 0.67, 0.83)  # Odd shares of the length, which miss the beams at piers and midspan.
_MORE_CUTS = tuple((np.arange(14) + 0.53) / 14)
"""The places of further cuts, as shares of the length. The second lot is made only if the first disagree."""
_LEAST_GIRTH = 4000.0  # A smaller cut has met only a corner of a skewed end.
_SAME_AREA = 5e-4  # Cuts whose areas differ by less than this share are the same section.
_LOCAL = 0.25  # What takes up no more than this share of the length, or of the width, is local.
_LIKE = 0.02  # Sections whose concrete differs by no more than this share are analysed as one, the lesser.
_SLACK = 20.0  # An outline that strays less than this is the same but for faceting.
_PROBES = 37  # So many probes across the slab; a prime misses regular voids.
_OTHER_WIDTH, _OTHER_SECTION = "it is curved in plan, or its width varies", "its section varies along it"


class Typical(NamedTuple):
    polygon: Any
    shown: MeasuredSection
    cuts: int
    """How many show it."""


def prevailing(block: Block) -> Typical | None:
    """Of the sections that are more than local, a slab comes before what is none, and voids before a solid."""
    first, last = block.whole
    if last <= first:
        return None
    cuts = [block.section_at(first + share * (last - first)) for share in _FIRST_CUTS]
    if [len(kind) for kind in _kinds(cuts)] != [len(cuts)]:
        cuts += [block.section_at(first + share * (last - first)) for share in _MORE_CUTS]
    kinds = _kinds(cuts)
    common = [kind for kind in kinds if len(kind) > _LOCAL * len(cuts)] or kinds[:1]
    options = [Typical(kind[0], read_section(kind[0]), len(kind)) for kind in common]
    if not options:
        return None
    best = max(options, key=lambda each: (not each.shown.not_covered, bool(each.shown.holes), each.cuts))
    return min((each for each in options if _is_like(each, best)), key=lambda each: each.polygon.area)


def _kinds(cuts: Sequence[Any]) -> list[list[Any]]:
    """The cuts that are in one piece, alike ones together: the commonest first, then the one with the most voids."""
    kinds: list[list[Any]] = []
    whole = [cut for cut in cuts if cut.geom_type == "Polygon" and cut.envelope.length > _LEAST_GIRTH]
    for cut in sorted(whole, key=lambda cut: (-len(cut.interiors), round(cut.area, -3))):
        if kinds and abs(cut.area / kinds[-1][0].area - 1) < _SAME_AREA:
            kinds[-1].append(cut)
        else:
            kinds.append([cut])
    return sorted(kinds, key=len, reverse=True)


def _is_like(one: Typical, other: Typical) -> bool:
    """Whether they differ only in their sizes, and by little."""
    shapes = [
        (len(s.holes), len(s.slab.outline.at) if s.slab.outline else 0, s.not_covered) for _, s, _ in (one, other)
    ]
    return shapes[0] == shapes[1] and bool(one.polygon.area > (1 - 2 * _LIKE) * other.polygon.area)


def variation(block: Block, polygon: Any, stations: Sequence[float], rounding: float) -> str | None:
    """Why one section cannot stand for the slab. More width or depth changes the analysis, however short it is."""
    slack, (left, bottom, right, top) = _SLACK + 2 * rounding, polygon.bounds
    if max(left, block.width - right) > 2 * slack:
        return _OTHER_WIDTH
    typical, lesser = (
        _thicknesses(block, [edges_of(Outline.of(polygon))]),
        dict.fromkeys((_OTHER_WIDTH, _OTHER_SECTION), 0.0),
    )
    for x in stations:
        if not (cuts := block.edges_at(x)):
            return "it is in pieces, with a gap between them"
        width, depth = np.ptp(np.concatenate(cuts).reshape(-1, 2), axis=0)
        change = _thicknesses(block, cuts) - typical
        is_other = abs(depth - top + bottom) > slack or np.abs(change).mean() > _LIKE * typical.mean() + rounding
        if right - left - width > 2 * slack:
            lesser[_OTHER_WIDTH] += 1
        elif is_other and (share := float(np.mean(np.abs(change) > slack / 2))) > _LOCAL:
            if np.median(change) > slack / 2:
                return _OTHER_SECTION
            lesser[_OTHER_SECTION] += share
    return max(lesser, key=lesser.__getitem__) if sum(lesser.values()) > _LOCAL * len(stations) else None


def _thicknesses(block: Block, cuts: list[Floats]) -> Floats:
    """The thicknesses of concrete, at places across the width."""
    places = block.width * (np.arange(_PROBES) + 0.47) / _PROBES
    return np.array([sum(b - a for a, b in unite(each for edges in cuts for each in layers(edges, y))) for y in places])
