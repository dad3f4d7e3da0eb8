"""The fewest arcs, or the fewest straight stretches, that pass through some points."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Axis, Floats
from bim_bridge.model.axis import Curve
from .unrolling import Plane, in_plan

_MOST_KNOTS = 10
_TRIALS = 24
_NEARLY_AS_CLOSE = 1.5  # Where no fit is exact, a simpler one may miss by so many times as much as the best.
_IDLE_KNOTS = 2  # The search ends when so many more knots bring it no closer.


@dataclass(frozen=True, eq=False)
class Spline:
    """The best curve through values at stations, whose slope (degree 1) or curvature (2) is constant between knots."""

    stations: Floats
    values: Floats
    """One column for each curve. They share their knots."""
    degree: int
    knots: tuple[float, ...] = ()
    idle: Collection[int] = ()
    """The stretches in which that slope or curvature is zero."""

    def _terms(self, stations: Floats) -> Floats:
        """In lengths of the whole, so that all are of one size."""
        x, knots = ((np.asarray(each) - self.stations[0]) / self._length for each in (stations, self.knots))
        ramps = np.column_stack([x, *(np.maximum(x - knot, 0) for knot in knots), 0 * x]) ** self.degree / self.degree
        stretches = -np.diff(ramps, axis=1)
        stretches[:, list(self.idle)] = 0
        return np.column_stack([*(x**power for power in range(self.degree)), stretches])

    @property
    def _length(self) -> float:
        return float(self.stations[-1] - self.stations[0])

    @cached_property
    def _factors(self) -> Floats:
        return np.asarray(np.linalg.lstsq(self._terms(self.stations), self.values, rcond=None)[0], dtype=float)

    @property
    def rates(self) -> Floats:
        """The slope or the curvature of each stretch."""
        rates = self._factors[self.degree :] / self._length**self.degree
        rates[list(self.idle)] = 0
        return rates

    def at(self, stations: Floats) -> Floats:
        return self._terms(stations) @ self._factors

    @cached_property
    def misses(self) -> Floats:
        return (self.at(self.stations) - self.values).ravel()

    @property
    def miss(self) -> float:
        return float(abs(self.misses).max())

    def _with(self, knots: Collection[float], idle: Collection[int] = ()) -> "Spline":
        return Spline(self.stations, self.values, self.degree, tuple(sorted(knots)), idle)

    def _settled(self) -> "Spline":
        """With its knots moved to their best places."""
        if not self.knots:
            return self
        from scipy.optimize import least_squares

        def moved(shares: Floats) -> Spline:
            return self._with((self.stations[0] + self._length * shares.clip(0, 1)).tolist(), self.idle)

        shares = (np.array(self.knots) - self.stations[0]) / self._length
        return moved(least_squares(lambda each: moved(each).misses, shares, max_nfev=20, xtol=1e-7).x)

    def simplest(self, close: float) -> "Spline":
        """With the fewest knots that bring it within ``close`` of every value, or as near as any do."""
        fits, trials = [self], np.linspace(self.stations[0], self.stations[-1], _TRIALS)[1:-1].tolist()
        while fits[-1].miss > close and len(fits) <= min(_MOST_KNOTS, len(self.stations) // 3):
            more = (self._with((*fits[-1].knots, knot)) for knot in trials)
            fits.append(min(more, key=lambda fit: float(fit.misses @ fit.misses))._settled())
            if len(fits) > _IDLE_KNOTS + 1 and fits[-1].miss > 0.9 * fits[-_IDLE_KNOTS - 2].miss:
                break
        close = close if fits[-1].miss <= close else _NEARLY_AS_CLOSE * min(fit.miss for fit in fits)
        best = next(fit for fit in fits if fit.miss <= close)
        while best.knots:
            fewer = (self._with(np.delete(best.knots, n).tolist())._settled() for n in range(len(best.knots)))
            if (fit := min(fewer, key=lambda each: each.miss)).miss > close:
                break
            best = fit
        for stretch in np.argsort(abs(best.rates).max(axis=1)).tolist():
            if (fit := best._with(best.knots, (*best.idle, stretch))._settled()).miss > close:
                break
            best = fit
        return best


def fit_arcs(points: Plane, close: float, beyond: float = 0.0) -> Axis:
    """Station zero is at the first of some close points. The outer arcs run on ``beyond`` both ends.

    The integral of a line's heading is a parabola along each arc, and errs by as much as the line does sideways.
    """
    steps = np.diff(points)
    stations, headings = np.r_[0, np.cumsum(abs(steps))], np.unwrap(np.angle(steps))
    developed = np.r_[0, np.cumsum((headings - headings.mean()) * abs(steps))]
    fit = Spline(stations, developed[:, None], 2).simplest(close)
    ends = [-beyond, *fit.knots, stations[-1] + beyond]
    arcs = tuple(Curve(ends[n], ends[n + 1], 1 / rate) for n, rate in enumerate(fit.rates[:, 0].tolist()) if rate)
    shape = in_plan(Axis((0.0, 0.0, 0.0), (1.0, 0.0, 0.0), arcs).point(stations))
    turn = np.vdot(shape - shape.mean(), points - points.mean())
    way = complex(turn / abs(turn))
    origin = complex(points.mean() - shape.mean() * way)
    return Axis((origin.real, origin.imag, 0.0), (way.real, way.imag, 0.0), arcs)
