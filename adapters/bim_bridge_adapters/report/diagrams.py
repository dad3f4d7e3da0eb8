"""Plots of demand against capacity along each member, from the checks at all their stations."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np

from bim_bridge.model import Dim, Floats, Plot, PlotAxis, Profile, Results, Series, grouped, is_met_limit, members

_CHECKS_A_MEMBER, _MOST_PASSING, _MOST_FAILING = 6, 12, 36
_HEADROOM = 4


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


def _plots(results: Results, alike: list[list[Profile]]) -> Iterator[tuple[float, Plot]]:
    """For one member and those like it: each check that fails, and the most heavily used of those under load."""
    names = members(results, (member[0] for member in alike))
    envelopes = [(envelope(group), group) for group in grouped(alike[0], lambda profile: (profile.id, profile.dim))]
    shown, limits = 0, {check.id for check in results.checks if is_met_limit(check) and check.ratio is not None}
    for rows, group in sorted(envelopes, key=lambda pair: -pair[0][:, 3].max()):
        first, worst = group[0], float(rows[:, 3].max())
        if worst > 1 or (shown < _CHECKS_A_MEMBER and first.id not in limits):
            shown += 1
            axes = PlotAxis("Station", Dim.DISTANCE), PlotAxis("Magnitude", first.dim)
            grid = stations_of(alike[0], first.id)
            series = (*_series(broken(rows, grid)), Series("", ends_of(alike[0]), (0, 0), meaning="limit"))
            yield worst, Plot(first.id, f"{first.id} along {names}", first.structure, *axes, series)


def capacity_plots(results: Results) -> list[Plot]:
    """Members that are the same in every number share their plots. Of many, each check keeps its worst members."""
    each = grouped(results.profiles, lambda profile: (profile.structure, profile.element))
    distinct = grouped(
        each, lambda rows: (rows[0].structure, *((p.id, p.demand.tobytes(), p.capacity.tobytes()) for p in rows))
    )
    plots = [pair for alike in distinct for pair in _plots(results, alike)]
    worst_first = sorted(range(len(plots)), key=lambda n: -plots[n][0])
    in_turn = (n for turn in zip_longest(*grouped(worst_first, lambda n: plots[n][1].name)) for n in turn)
    ranked = [n for n in in_turn if n is not None]
    failing, passing = ([n for n in ranked if (plots[n][0] > 1) == fails] for fails in (True, False))
    return [plots[n][1] for n in sorted(failing[:_MOST_FAILING] + passing[:_MOST_PASSING])]
