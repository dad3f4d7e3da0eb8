"""The cheapest stock plates for a forecast of the ratios, with every combination tried at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import INCH, KILOGRAM, STEEL_WEIGHT, Flags, Floats, Ints
from bim_bridge.model.girder.bridge import Design, GirderBridge
from bim_bridge_calc.codes.aashto.flexure.section import MOST_SLENDER_FLANGE, MOST_SLENDER_WEB
from bim_bridge_calc.codes.aashto.studs import LEAST_GAUGE
from bim_bridge_calc.systems import up, value_at
from ..patterns import NO_FILLER
from .layout import Layout
from .trial import B_BOTTOM, B_TOP, DEPTH, T_BOTTOM, T_TOP, T_WEB

_PRICES = {"steel": (20 * KILOGRAM, 0.0), "cost": (300 * KILOGRAM, 50 * KILOGRAM)}
"""The prices of a shop splice and a stiffener. Even for least steel, no plate changes to save next to nothing."""
_THICKEST_FLANGE, _THICKEST_WEB, _WIDEST_FLANGE, _DEEPEST_WEB = 80.0, 32.0, 1200.0, 3600.0
_HANDLING = 85.0  # The length of a shipping piece over the width of its top flange, C6.10.3.4.1.
_FLANGE_BALANCE = 8.5
_PENALTY = 30.0  # How many times a segment's cost rises with the logarithm of a ratio above one.
_AXES = (T_WEB, B_TOP, B_BOTTOM, T_TOP, T_BOTTOM)  # The first three are the same throughout a shipping piece.
_MOST_DEPTHS = 9
_LEAST_GROWTH = 1.3
_THINNEST_FILLER = INCH / 16 - 1e-6


class RatioModel(NamedTuple):
    """The model of one segment: each limit's ratio as a product of powers of the six sizes."""

    logs: Floats
    """The logarithm of each ratio, at ``sizes``."""
    powers: Floats
    sizes: Floats


class _Options(NamedTuple):
    """The best plates of one shipping piece, for each thickness of its web."""

    webs: Floats
    costs: Floats
    sizes: Callable[[int], Floats]
    """The sizes of the option with this number."""


@dataclass(frozen=True, eq=False)
class PlateCatalogue:
    """Knows which plates may be used in a bridge, and what they cost."""

    bridge: GirderBridge
    framing: Layout

    @cached_property
    def design(self) -> Design:
        return self.bridge.design or Design()

    @cached_property
    def prices(self) -> tuple[float, float]:
        """The prices, as weights of steel."""
        usual = _PRICES[self.design.objective or "steel"]
        given = (self.design.shop_splice_price, self.design.stiffener_price)
        if self.design.objective != "cost":
            return usual
        return usual[0] if given[0] is None else given[0], usual[1] if given[1] is None else given[1]

    @cached_property
    def stock(self) -> dict[int, Floats]:
        """For each column of the sizes, its values in rising order."""
        bridge, catalogue = self.bridge, self.framing.catalogue
        steel, inch = bridge.steel, catalogue.inch
        t = np.array([t for t in catalogue.thicknesses if not steel or not steel.grade or steel.yield_at(t)])
        flanges = t[(t >= catalogue.thinnest_flange - 1e-6) & (t <= _THICKEST_FLANGE)]
        widest = min(_WIDEST_FLANGE, 0.4 * min(bridge.spacing or (np.inf,)), 2 * min(bridge.overhang or (np.inf,)))
        widths = inch * np.arange(12, max(widest / inch, 16) + 1e-6)
        return {
            B_TOP: widths[widths >= min(self._room_for_studs, widths[-1])],
            T_TOP: self._under_the_slab(flanges),
            DEPTH: inch * np.arange(16, _DEEPEST_WEB / inch),
            T_WEB: t[(t >= catalogue.thinnest_web - 1e-6) & (t <= _THICKEST_WEB)],
            B_BOTTOM: widths,
            T_BOTTOM: flanges,
        }

    @property
    def _room_for_studs(self) -> float:
        d, count = (value_at(self.bridge, f"studs.{key}") or 0 for key in ("diameter", "per_row"))
        return float((count - 1) * up(LEAST_GAUGE * d, 5.0) + d + 2 * INCH + 5)

    def _under_the_slab(self, flanges: Floats) -> Floats:
        """Top flanges that stay in the haunch, and leave the studs deep enough in the slab and covered by it."""
        haunch, height = value_at(self.bridge, "deck.haunch"), value_at(self.bridge, "studs.height")
        fits = flanges <= haunch + 1e-6
        if height:
            into_slab = flanges + height - haunch
            deepest = value_at(self.bridge, "deck.greatest_haunch") or haunch
            fits &= flanges + height - deepest >= 2 * INCH - 1e-6
            fits &= value_at(self.bridge, "deck.thickness") - into_slab >= 2 * INCH
        return np.asarray(flanges[fits])

    def near(self, column: int, size: float, reach: float, least: float) -> Floats:
        """The stock down to ``size`` over ``reach`` and up by as much or more, and at least the next on each side."""
        stock = self.stock[column]
        stock = stock[stock >= min(least - 1e-6, stock[-1])]
        beside = np.abs(np.arange(len(stock)) - np.abs(stock - size).argmin()) <= 1
        growth = reach if column == DEPTH else max(reach, _LEAST_GROWTH)
        return np.asarray(stock[beside | ((stock >= size / reach) & (stock <= size * growth))])

    def depths(self, depth: float, reach: float) -> Floats:
        """A few to try, the deepest that the limit could allow among them."""
        most = (self.design.max_depth or np.inf) - self.stock[T_TOP][0] - self.stock[T_BOTTOM][0]
        found = self.near(DEPTH, min(depth, most), reach, 0.0)
        found = found[found <= most + 1e-6]
        closest = np.abs(found - depth).argsort()[:3]
        return np.asarray(found[np.union1d(np.linspace(0, len(found) - 1, _MOST_DEPTHS - 3).astype(int), closest)])

    def cost(self, sizes: Floats, stiffeners: int) -> float:
        """The cost of one girder, as a weight."""
        weight = STEEL_WEIGHT * (sizes[:, ::2] * sizes[:, 1::2]).sum(axis=1) @ self.framing.lengths
        changes = sum(np.count_nonzero(np.diff(sizes[piece][:, 1::2], axis=0)) for piece in self.framing.pieces)
        return float(weight + changes * self.prices[0] + stiffeners * self.stiffener(sizes[0, DEPTH]))

    def stiffener(self, D: float) -> float:
        return STEEL_WEIGHT * 130 * 12 * D + self.prices[1]

    def is_proportioned(self, D: float, length: float, grid: tuple[Floats, ...]) -> Floats:
        """The limits of 6.10.2, and of depth and handling."""
        t_w, b_top, b_bottom, t_top, t_bottom = grid
        allowed = (D / t_w <= MOST_SLENDER_WEB) & (b_top >= min(length / _HANDLING, self.stock[B_TOP][-1]))
        for b, t in ((b_top, t_top), (b_bottom, t_bottom)):
            allowed = allowed & ((b <= 2 * MOST_SLENDER_FLANGE * t) & (b >= D / 6) & (t >= 1.1 * t_w))
        balanced = np.abs(np.log(t_top * b_top**3 / (t_bottom * b_bottom**3))) <= np.log(_FLANGE_BALANCE)
        return np.asarray(allowed & (balanced & (D + t_top + t_bottom <= (self.design.max_depth or np.inf) + 1e-6)))


@dataclass(frozen=True, eq=False)
class Choice:
    """One choice of plates. Where the forecast has nothing pass, it takes what fails least."""

    stockist: PlateCatalogue
    forecasts: list[RatioModel]
    floors: Floats
    """The least of each size."""
    reach: float
    stiffeners: Callable[[int, float, float], float]
    """How many a segment needs, with a web of this depth and thickness."""

    def best(self, depths: Floats) -> Floats | None:
        """None if nothing within reach is well proportioned."""
        cost, sizes = min(map(self._girder, depths.tolist()), key=lambda each: each[0])
        return sizes if np.isfinite(cost) else None

    def _girder(self, D: float) -> tuple[float, Floats]:
        """By dynamic programming from piece to piece, over the thickness of the web."""
        framing = self.stockist.framing
        pieces = [self._piece(piece, D) for piece in framing.pieces]
        totals, routes = pieces[0].costs, [[number] for number in range(len(pieces[0].webs))]
        for segments, (before, after) in zip(framing.pieces[1:], pairwise(pieces), strict=True):
            barred = _needs_too_thin_fillers(before.webs, after.webs) & (framing.cuts[segments[0]] in framing.splices)
            ways = np.where(barred, np.inf, totals[:, None])
            totals = ways.min(axis=0) + after.costs
            routes = [[*routes[best], number] for number, best in enumerate(ways.argmin(axis=0))]
        chosen = zip(pieces, routes[totals.argmin()], strict=True)
        return float(totals.min()), np.concatenate([piece.sizes(number) for piece, number in chosen])

    def _near(self, segment: int, column: int) -> Floats:
        size, floor = self.forecasts[segment].sizes[column], self.floors[segment, column]
        return self.stockist.near(column, max(size, floor), self.reach, floor)

    def _piece(self, piece: Ints, D: float) -> _Options:
        """By dynamic programming along the piece, over the thicknesses of the two flanges."""
        shared = [max((self._near(segment, column) for segment in piece), key=min) for column in _AXES[:3]]
        axes = [[*shared, *(self._near(segment, column) for column in _AXES[3:])] for segment in piece]
        length = float(self.stockist.framing.lengths[piece].sum())
        totals = [self._costs(piece[0], D, length, axes[0])]
        for segment, (before, after) in zip(piece[1:], pairwise(axes), strict=True):
            top, bottom = (self._changes(before[axis], after[axis]) for axis in (3, 4))
            carried = (totals[-1][..., None] + bottom).min(axis=-2)
            carried = (carried[..., None, :] + top[:, :, None]).min(axis=-3)
            totals.append(carried + self._costs(segment, D, length, after))
        costs = totals[-1].reshape(len(shared[0]), -1).min(axis=1)
        return _Options(shared[0], costs, partial(self._traced_back, D, axes, totals))

    def _traced_back(self, D: float, axes: list[list[Floats]], totals: list[Floats], web: int) -> Floats:
        """The sizes of a piece that give the least of its totals with this web."""
        *widths, i, j = np.unravel_index(totals[-1][web].argmin(), totals[-1][web].shape)
        place, sizes = (web, *widths), np.full((len(axes), 6), D)
        for number in reversed(range(len(axes))):
            sizes[number, _AXES] = [axis[index] for axis, index in zip(axes[number], (*place, i, j), strict=True)]
            if number:
                top, bottom = (self._changes(axes[number - 1][axis], axes[number][axis]) for axis in (3, 4))
                options = totals[number - 1][place] + top[:, i, None] + bottom[:, j]
                i, j = np.unravel_index(options.argmin(), options.shape)
        return sizes

    def _changes(self, before: Floats, after: Floats) -> Floats:
        """The price of going from each thickness to each. A plate is butted to none under half as thick."""
        steps = np.abs(np.log(before[:, None] / after))
        return np.where(steps > np.log(2) + 1e-9, np.inf, (steps > 1e-9) * self.stockist.prices[0])

    def _costs(self, segment: int, D: float, length: float, axes: list[Floats]) -> Floats:
        stockist, (logs, powers, sizes) = self.stockist, self.forecasts[segment]
        grid = np.ix_(*axes)
        t_w, b_top, b_bottom, t_top, t_bottom = grid
        weight = STEEL_WEIGHT * stockist.framing.lengths[segment] * (D * t_w + b_top * t_top + b_bottom * t_bottom)
        worst = np.zeros(weight.shape)
        moves = [np.log(values / sizes[column]) for values, column in zip(grid, _AXES, strict=True)]
        for logarithm, power in zip(logs + powers[:, DEPTH] * np.log(D / sizes[DEPTH]), powers[:, _AXES], strict=True):
            terms = [each * move for each, move in zip(power, moves, strict=True)]
            if logarithm + sum(term.max() for term in terms) > 0:
                np.maximum(worst, (logarithm + terms[0] + terms[1] + terms[2]) + (terms[3] + terms[4]), out=worst)
        counts = np.array([self.stiffeners(segment, D, t) for t in axes[0].tolist()]).reshape(t_w.shape)
        worst = worst + np.where(np.isfinite(counts), 0.0, t_w.max() / t_w - 0.9)
        fitting = np.nan_to_num(counts, posinf=0.0) * stockist.stiffener(D)
        costs = weight * (1 + _PENALTY * worst + 0.3 * (worst > 0)) + fitting
        return np.where(stockist.is_proportioned(D, length, grid), costs, np.inf)


def _needs_too_thin_fillers(before: Floats, after: Floats) -> Flags:
    """For each pair of web thicknesses at a splice. Half of their difference is made up on each face."""
    steps = np.abs(before[:, None] - after)
    return (steps > NO_FILLER) & (steps / 2 < _THINNEST_FILLER)
