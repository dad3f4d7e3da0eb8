"""Tendons from their solids: the web that each lies in, and its heights."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Claim, Element, Floats
from bim_bridge.model.slab import Tendon
from bim_bridge_calc.recognition import Body, Scene, cut
from .. import profiles
from ..layout import Layout
from .blocks import Block

Chain = list[tuple[Body, Floats]]
"""The pieces of one tendon, each with its points in the block's own coordinates."""

_SAMPLES = 16  # In each span.
_CAP = 8.0  # A cut keeps this far from the end of a piece, whose cap may lean.
_PARABOLA = 5.0  # A tendon this near a parabola is one but for faceting.
_AT_SUPPORT = 150.0  # A point this near a support is at it.
_MOSTLY = 0.7  # A tendon belongs to the slab that holds this share of it.
_ANOTHER_LINE = 100.0  # Tendons that are anywhere further apart in plan are two.
_END_FACE = 30  # The points this near the end of a piece give the middle of that end,
_JOINED = 60  # and pieces whose ends are this close are one tendon.
_LEAST_AREA = 30  # From one wire
_GREATEST_AREA = 10_000  # to the largest tendon; any other stated area is in the wrong unit.


class MeasuredTendon(NamedTuple):
    tendons: tuple[Tendon, ...]
    claims: list[Claim]
    twice: list[Element]
    """The tendons that lie in the place of another, and are not counted."""


def _chains(block: Block, bodies: list[Body]) -> list[Chain]:
    """The bodies of one element, joined end to end into tendons."""
    chains: list[Chain] = []
    for body, points in sorted(((body, block.own(body)) for body in bodies), key=lambda each: each[1][:, 0].min()):
        tail = points[points[:, 0] < points[:, 0].min() + _END_FACE].mean(axis=0)
        heads = [last[last[:, 0] > last[:, 0].max() - _END_FACE].mean(axis=0) for *_, (_, last) in chains]
        gaps = np.linalg.norm(np.reshape(heads, (-1, 3)) - tail, axis=1)
        if len(gaps) and gaps.min() < _JOINED:
            chains[int(gaps.argmin())].append((body, points))
        else:
            chains.append([(body, points)])
    return chains


def _cut_at(chain: Chain, x: float) -> Floats:
    """The least and the greatest y and z of a tendon there."""
    body, points = min(chain, key=lambda each: max(each[1][:, 0].min() - x, x - each[1][:, 0].max()))
    margin = min(_CAP, np.ptp(points[:, 0]) / 2)
    at = float(np.clip(x, points[:, 0].min() + margin, points[:, 0].max() - margin))
    corners = cut(points, body.form.faces, at).reshape(-1, 2)
    corners = corners if len(corners) else points[:, 1:]
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _reach(chain: Chain) -> tuple[float, float]:
    return float(chain[0][1][:, 0].min()), float(chain[-1][1][:, 0].max())


def _lies_in(chain: Chain, other: Chain) -> bool:
    """Whether the middle of one is inside the other for most of its length. Two tendons may touch, or cross."""
    (first, last), inside = _reach(other), 0
    for x in np.linspace(*_reach(chain), _SAMPLES + 2)[1:-1]:
        ours, theirs = _cut_at(chain, x), _cut_at(other, x)
        radius = np.maximum(ours[1] - ours[0], theirs[1] - theirs[0]) / 2
        apart = np.abs(ours.mean(axis=0) - theirs.mean(axis=0))
        if apart[0] > _ANOTHER_LINE:
            return False
        inside += first <= x <= last and bool((apart < radius).all())
    return inside > _MOSTLY * _SAMPLES


def _area(element: Element) -> float | None:
    """Only a stated area counts, as the solid may be the duct's."""
    stated = (value for key, value in element.properties.items() if key.endswith("CrossSectionArea"))
    return next(
        (round(value, 1) for value in stated if isinstance(value, float) and _LEAST_AREA < value < _GREATEST_AREA), None
    )


def _profile(chain: Chain, supports: Floats, start: float, soffit: Callable[[Floats], Floats]) -> Tendon:
    """The profile as parabolas if they fit it from end to end, or else as the heights at close stations."""
    reach = np.concatenate([points[:, 0] for _, points in chain]) - start
    first, last = max(reach.min(), 0.0), min(reach.max(), supports[-1])
    x = np.interp(np.arange(_SAMPLES * (len(supports) - 1) + 1) / _SAMPLES, np.arange(len(supports)), supports)
    is_whole = first < _AT_SUPPORT and last > supports[-1] - _AT_SUPPORT
    x = x if is_whole else np.r_[first, x[(x > first + _AT_SUPPORT) & (x < last - _AT_SUPPORT)], last]
    z = np.round([_cut_at(chain, start + each)[:, 1].mean() for each in x] - soffit(start + x))
    curved = Tendon(heights=tuple(z[:: _SAMPLES // 2].tolist()))
    if is_whole and np.abs(profiles.heights(curved, supports, x) - z).max() <= _PARABOLA:
        return curved
    return Tendon(at=tuple(np.round(x).tolist()), heights=tuple(z.tolist()))


def read_tendons(elements: list[Element], block: Block, layout: Layout, origin: tuple[float, float]) -> MeasuredTendon:
    """``origin`` is the block's x at the middle of the first support, and its level at the lowest soffit."""
    section, by_element = layout.section, defaultdict(list)
    for body in Scene(elements).bodies:
        by_element[body.element].append(body)
    counts, claims, twice = Counter[tuple[Tendon, int]](), [], []
    counted: dict[int, list[Chain]] = defaultdict(list)
    soffit = cache(lambda web: block.soffit_along(section.webs[web].line, section.webs[web].depth))
    drawn = [(element, chain) for element, bodies in by_element.items() for chain in _chains(block, bodies)]
    for element, chain in sorted(drawn, key=lambda each: (-round(np.ptp(_reach(each[1]))), _area(each[0]) or 0.0)):
        points = np.concatenate([each for _, each in chain])
        (x, y, z), (length, breadth, _) = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
        web = section.web_at(y)
        ends = origin[0] + layout.supports_at(section.webs[web].line)
        if not (0 < y < section.width and ends[0] < x < ends[-1] and 0 < z - origin[1] < section.top(y)):
            continue
        if length < max(5 * breadth, 2 * section.depth):
            claims.append(Claim(element.ref, "tendon", checks=(), reason="only tendons along the webs are counted"))
            continue
        claims.append(Claim(element.ref, "tendon", f"W{web + 1}", ("slab.tendon.",)))
        if any(_lies_in(chain, other) for other in counted[web]):
            twice.append(element)
            continue
        counted[web].append(chain)
        tendon = _profile(chain, ends - ends[0], ends[0], soffit(web))
        counts[tendon.model_copy(update={"area": _area(element)}), web] += 1
    webs = defaultdict(list)
    for (tendon, web), count in sorted(counts.items(), key=lambda item: (item[0][1], item[0][0].heights)):
        webs[tendon, count].append(web + 1)
    tendons = (
        tendon.model_copy(update={"webs": tuple(each), "count": count}) for (tendon, count), each in webs.items()
    )
    return MeasuredTendon(tuple(tendons), claims, twice)
