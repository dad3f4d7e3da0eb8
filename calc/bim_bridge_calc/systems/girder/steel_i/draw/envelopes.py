"""Plots along each different girder: moment, shear, flange lateral bending, and the highest ratios of the checks."""

import functools
import hashlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from bim_bridge.model import Diagram, Dim, Floats, Plot, PlotAxis, Profile, Series
from .words import listed

_STATION = PlotAxis("Station", Dim.DISTANCE)
_MOST_RATIOS, _HIGHEST_RATIO = 6, 3.0
_LOADS = {"dc1": "DC1", "dc2": "DC2", "dw": "DW"}
_JUMP = 0.01
_LANE = "HL-93, one lane"
_RESISTANCES = {"moment": {"girder.flexure.sagging": 1, "girder.flexure.hogging": -1}, "shear": {"girder.shear": 1}}


def plots(
    structure: str, diagrams: Sequence[Diagram], profiles: Sequence[Profile], identical: Mapping[str, str] | None = None
) -> tuple[Plot, ...]:
    """Girders with the same results share their plots. ``identical`` gives, by girder, one known to be the same."""
    elements = (each.element or "" for rows in (diagrams, profiles) for each in rows if each.structure == structure)
    names = sorted(
        {name for name in elements if name[:1] == "G" and name[1:].isdigit()}, key=lambda name: int(name[1:])
    )
    kinds: dict[tuple[str, bytes], tuple[list[str], PlotAxis, list[Series]]] = {}

    @functools.cache
    def topics(name: str) -> list[tuple[str, PlotAxis, list[Series]]]:
        own = {each.id: each for each in diagrams if (each.structure, each.element) == (structure, name)}
        checks = [each for each in profiles if (each.structure, each.element) == (structure, name)]
        grid = np.unique(next((each.stations for each in own.values() if ".moment." in each.id), ()))
        return [
            ("moment", PlotAxis("Moment, sagging positive", Dim.MOMENT), list(_envelope("moment", own, checks, grid))),
            ("shear", PlotAxis("Shear", Dim.FORCE), list(_envelope("shear", own, checks, grid))),
            ("lateral", PlotAxis("Stress at the flange's tip, unfactored", Dim.STRESS), list(_lateral(own))),
            ("ratios", PlotAxis("Demand / capacity"), list(_ratios(checks, grid))),
        ]

    for name in names:
        for topic, axis, series in topics((identical or {}).get(name, name)):
            if series:
                kinds.setdefault((topic, _fingerprint(series)), ([], axis, series))[0].append(name)
    titles = {"moment": "Moments", "shear": "Shears", "lateral": "Flange lateral bending", "ratios": "Highest ratios"}
    found = []
    for (topic, _), (alike, axis, series) in kinds.items():
        name, title = f"{topic}-{alike[0]}", f"{titles[topic]} along {listed(alike)}"
        only = None if alike[1:] else alike[0]
        found.append(Plot(name, title, structure, _STATION, axis, tuple(series), element=only))
    return tuple(found)


def _fingerprint(series: Sequence[Series]) -> bytes:
    numbers = np.concatenate([values for each in series for values in (each.x, each.y)])
    return hashlib.sha256((numbers.round(3).astype(np.float32) + 0).tobytes()).digest()


def _traced(found: Sequence[Profile], values: Sequence[Floats], grid: Floats, *, least: bool) -> tuple[Floats, Floats]:
    """The worst of several combinations, on both sides of each jump, with a break where a check skips a station."""
    stations = np.concatenate([each.stations for each in found])
    second = np.append(False, stations[1:] == stations[:-1])
    second[np.cumsum([each.stations.size for each in found[:-1]], dtype=np.intp)] = False
    xs, index = np.unique(stations + _JUMP * second, return_inverse=True)
    ys = np.full(xs.size, np.nan)
    (np.fmin if least else np.fmax).at(ys, index, np.concatenate(values))
    gaps = np.flatnonzero(np.searchsorted(grid, xs[1:] - 1) > np.searchsorted(grid, xs[:-1] + 1)) + 1
    return np.insert(xs, gaps, np.nan), np.insert(ys, gaps, np.nan)


def _envelope(effect: str, diagrams: dict[str, Diagram], checks: Sequence[Profile], grid: Floats) -> Iterator[Series]:
    factored = [each for end in ("max", "min") if (each := diagrams.get(f"girder.{effect}.strength_{end}"))]
    yield from (Series("Elastic strength envelope", each.stations, each.values, "area") for each in factored)
    others = _LOADS | ({} if factored else {"hl93_max": _LANE, "hl93_min": _LANE})
    for key, label in others.items():
        if each := diagrams.get(f"girder.{effect}.{key}"):
            yield Series(label, each.stations, each.values)
    dim = Dim.MOMENT if effect == "moment" else Dim.FORCE
    for id, sign in _RESISTANCES[effect].items():
        if found := [each for each in checks if each.id == id and each.dim is dim]:
            xs, ys = _traced(found, [each.capacity for each in found], grid, least=True)
            for way in (1, -1) if effect == "shear" else (sign,):
                yield Series("Factored resistance", xs, way * ys, "dashed", "limit")


def _lateral(diagrams: Mapping[str, Diagram]) -> Iterator[Series]:
    """Only a refined analysis gives them."""
    for flange, loads in (("bottom", _LOADS | {"live": "live load"}), ("top", {"dc1": "DC1"})):
        for key, label in loads.items():
            if each := diagrams.get(f"girder.lateral_stress.{flange}.{key}"):
                name = f"{flange.title()} flange, {label}"
                yield Series(name, each.stations, each.values, "dashed" if flange == "top" else "line")


def _ratio(found: Sequence[Profile]) -> Floats:
    """Along each profile, one after the other."""
    demand, capacity = np.concatenate([each.demand for each in found]), np.concatenate([e.capacity for e in found])
    return np.asarray(np.divide(demand, capacity, out=np.where(demand > 0, np.inf, 0.0), where=capacity > 0))


def _ratios(checks: Sequence[Profile], grid: Floats) -> Iterator[Series]:
    """The ratios of load effects only: a proportion or a spacing says little along the girder."""
    by_id: dict[str, list[Profile]] = defaultdict(list)
    for profile in checks:
        if profile.combination:
            by_id[profile.id].append(profile)
    ratios = {id: _ratio(found) for id, found in by_id.items()}
    for id in sorted(ratios, key=lambda id: -round(ratios[id].max(), 6))[:_MOST_RATIOS]:
        xs, ys = _traced(by_id[id], [ratios[id]], grid, least=False)
        cut = f" (cut off at {_HIGHEST_RATIO:.0f})" if np.nanmax(ys) > _HIGHEST_RATIO else ""
        apart = not (np.diff(xs) > 1).any()  # a check of single places, such as stiffeners
        yield Series(id + cut, xs, np.minimum(ys, _HIGHEST_RATIO), "points" if apart else "line")
    if ratios:
        stations = np.concatenate([grid, *(each.stations for each in checks)])
        yield Series("Limit", (stations.min(), stations.max()), (1.0, 1.0), "dashed", "limit")
