"""Plots of demand against capacity along each member, from the checks at all their stations."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats, Plot, PlotAxis, Profile, Results, Series, grouped, members, title_of
from bim_bridge.model.verdict import is_met_limit
from . import anchors

_CHECKS_A_MEMBER, _MOST_PASSING, _MOST_FAILING = 6, 12, 36
_HEADROOM = 4


class CapacityDiagram(NamedTuple):
    anchor: str
    plot: Plot
    worst: float
    rank: int
    """How many of its member's diagrams have a higher ratio."""
    checks: list[tuple[str, str | None, str, Dim]]
    """The structure, element, id and dimension of the rows that it shows."""


def envelope(profiles: Sequence[Profile]) -> Floats:
    """Rows of station, demand, capacity and ratio: the worst case just before each station, then just after it."""
    rows = []
    for profile in profiles:
        x, demand, capacity, ratio = profile.stations, profile.demand, profile.capacity, profile.ratios
        repeats, repeated = np.r_[False, x[1:] == x[:-1]], np.r_[x[1:] == x[:-1], False]
        for side, here in enumerate((~repeats | repeated, repeats | ~repeated)):
            rows.append(np.column_stack([x, demand, capacity, ratio, np.full(len(x), side)])[here])
    table = np.concatenate(rows)
    table = table[np.lexsort((-table[:, 3], table[:, 4], table[:, 0]))]
    return table[np.r_[True, (table[1:, [0, 4]] != table[:-1, [0, 4]]).any(axis=1)], :4]


def stations_of(profiles: Sequence[Profile], id: str) -> Floats:
    """The stations that most checks of the same family as ``id`` are made at. Studs, say, have their own."""
    family = (profile for profile in profiles if profile.id.partition(".")[0] == id.partition(".")[0])
    sets = grouped((np.unique(profile.stations) for profile in family), lambda stations: stations.tobytes())
    return max(sets, key=lambda same: len(same) * len(same[0]))[0]


def broken(rows: Floats, grid: Floats) -> Floats:
    """The rows, with a gap where the check leaves out a station of the member; if it has its own, several."""
    skipped = np.searchsorted(grid, rows[1:, 0], "left") - np.searchsorted(grid, rows[:-1, 0], "right")
    gaps = skipped > (0 if np.isin(rows[:, 0], grid).all() else 2)
    return np.insert(rows, np.flatnonzero(gaps) + 1, np.nan, axis=0)


def ends_of(profiles: Sequence[Profile]) -> tuple[float, float]:
    return min(float(each.stations.min()) for each in profiles), max(float(each.stations.max()) for each in profiles)


def _series(rows: Floats) -> Iterator[Series]:
    x, demand, capacity, ratio = rows.T
    ceiling = _HEADROOM * np.nanmax(demand) or np.inf
    cut = f", cut off at {_HEADROOM} × the greatest demand" * bool((capacity > ceiling).any())
    yield Series("Demand, in the worst case", x, demand, "area")
    yield Series(f"Capacity{cut}", x, np.minimum(capacity, ceiling), meaning="limit")
    if (over := ratio > 1).any():
        yield Series("Fails", x[over], demand[over], "points", "fail")


def _diagrams(results: Results, alike: list[list[Profile]], limits: set[str]) -> Iterator[CapacityDiagram]:
    """For one member and those like it: each check that fails or is under load."""
    names = members(results, (member[0] for member in alike))
    groups = grouped(alike[0], lambda profile: (profile.id, profile.dim))
    wanted = (own for own in groups if own[0].id not in limits or any(each.ratios.max() > 1 for each in own))
    envelopes = sorted(((envelope(own), own[0]) for own in wanted), key=lambda pair: -pair[0][:, 3].max())
    base = Series("", ends_of(alike[0]), (0, 0), meaning="limit")
    grid_of = cache(partial(stations_of, alike[0]))
    for rank, (rows, first) in enumerate(envelopes):
        axes = PlotAxis("Station", Dim.DISTANCE), PlotAxis("Magnitude", first.dim)
        series = (*_series(broken(rows, grid_of(first.id.partition(".")[0]))), base)
        title = f"{title_of(first.id)}{f' ({first.id})' * (title_of(first.id) != first.id)} along {names}"
        checks = [(first.structure, member[0].element, first.id, first.dim) for member in alike]
        plot = Plot(first.id, title, first.structure, *axes, series)
        yield CapacityDiagram(anchors.of_diagram(first), plot, float(rows[:, 3].max()), rank, checks)


def capacity_diagrams(results: Results) -> list[CapacityDiagram]:
    """Members that are the same in every number share their diagrams."""
    each = grouped(results.profiles, lambda profile: (profile.structure, profile.element))
    distinct = grouped(
        each, lambda rows: (rows[0].structure, *((p.id, p.demand.tobytes(), p.capacity.tobytes()) for p in rows))
    )
    limits = {check.id for check in results.checks if is_met_limit(check) and check.ratio is not None}
    return [diagram for alike in distinct for diagram in _diagrams(results, alike, limits)]


def printed(diagrams: Sequence[CapacityDiagram]) -> list[CapacityDiagram]:
    """Those that fail, and the most heavily used. Of many, each check keeps its worst members."""
    leading = (each for each in diagrams if each.worst > 1 or each.rank < _CHECKS_A_MEMBER)
    by_check = grouped(sorted(leading, key=lambda each: -each.worst), lambda each: each.plot.name)
    ranked = [each for turn in zip_longest(*by_check) for each in turn if each is not None]
    failing, passing = ([each.anchor for each in ranked if (each.worst > 1) == fails] for fails in (True, False))
    chosen = {*failing[:_MOST_FAILING], *passing[:_MOST_PASSING]}
    return [each for each in diagrams if each.anchor in chosen]
