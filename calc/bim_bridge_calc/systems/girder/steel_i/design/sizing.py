"""Sizes the plates: try a girder, learn how each ratio moves with each size, choose again within a shrinking reach.

The forecast is fitted to the checks themselves, so it follows every edition and option.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from bim_bridge.model import Dim, Floats, Quantity, format_quantity, format_ratio
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.systems import Context
from ..girder import identical_groups, steel_girder
from .errors import HELD_DOWN, CannotDesignError, TooShallowError
from .layout import Layout
from .plates import Choice, PlateCatalogue, RatioModel
from .trial import B_TOP, DEPTH, SHEAR, STIFFNESS, T_TOP, T_WEB, Key, TrialRatios, built
from .webs import Shears

_REACHES = (1.5, 1.35, 1.25, 1.15, 1.12, 1.1, 1.1)  # By what factor a size may change in each round.
_LEARNING_ROUNDS = (0, 1, 3)
_REPAIRS = 9
_NUDGE = 1.04
_TARGET = 0.993
_WILD = 3.0  # A ratio past this says only that the flanges are much too small.
_USUAL_POWERS = np.array([-0.7, -0.4, -0.5, 0.0, -0.9, -0.6])


def first_sizes(stockist: PlateCatalogue) -> Floats:
    """By rules of thumb."""
    framing, limit = stockist.framing, stockist.design.max_depth or np.inf
    span, spacing = float(np.diff(framing.supports).max()), max(stockist.bridge.spacing or (3000.0,))
    usual = span / (28 if framing.piers else 25) + 150
    D = max(min(usual, 2200.0, limit - 90), 300.0)
    area = 0.42 * span * (spacing / 3000) ** 0.7 * (usual / D) ** 1.3
    b, t = np.sqrt(14 * area), np.sqrt(area / 14)
    wanted = (0.85 * b, 0.85 * t, D, max(D / 120, 12.0), b, t)
    row = [
        stock[np.abs(stock - size).argmin()] if len(stock := stockist.stock[n]) else size
        for n, size in enumerate(wanted)
    ]
    return np.tile(row, (len(framing.lengths), 1))


@dataclass(frozen=True, eq=False)
class Trial:
    sizes: Floats
    bridge: GirderBridge
    stiffeners: list[float]
    readings: TrialRatios


@dataclass(eq=False)
class Sizer:
    bridge: GirderBridge
    framing: Layout
    context: Context
    powers: dict[Key, Floats] = field(default_factory=dict)
    """For each limit, by segment and size; NaN where it was not seen."""
    shears: Shears | None = None

    def __post_init__(self) -> None:
        self.stockist = PlateCatalogue(self.bridge, self.framing)
        self.greatest = self.stockist.design.max_ratio or 1.0
        self.margins = np.full(len(self.framing.lengths), 1.025 / self.greatest)
        """On the shear of each segment. They rise wherever the checks fail a layout of stiffeners."""
        self.floors = np.zeros((len(self.framing.lengths), 6))
        """The least of each size, which the details may raise."""
        if not len(self.stockist.stock[T_TOP]):
            cause = "no top flange lies within the haunch with its studs reaching into the slab and covered by it"
            raise CannotDesignError(cause, "Change deck.haunch or studs.height, or leave them out.")
        if (self.stockist.design.max_depth or np.inf) < 19 * self.framing.catalogue.inch:
            raise CannotDesignError("the depth limit is too small for a welded girder", "Allow 475 mm (19 in) or more.")

    def lightest(self) -> Trial:
        """The cheapest trial that passes, unless one that nearly does is cheaper when mended."""
        sizes, trials = first_sizes(self.stockist), []
        for number, reach in enumerate(_REACHES):
            self.context.progress("Sizing the plates", number, len(_REACHES))
            trials.append(self._try(sizes))
            if number in _LEARNING_ROUNDS:
                self._learn(trials[-1])
            sizes = self._choose(trials[-1], reach, _TARGET, self.floors)
            if number and any((sizes == trial.sizes).all() for trial in trials[1:]):
                break
        passing = [trial for trial in trials if trial.readings.passes]
        try:
            passing.append(self.repaired(min(trials[1:], key=self._promise)))
        except TooShallowError:
            if not passing:
                raise
        return min(passing, key=self._cost)

    def _promise(self, trial: Trial) -> float:
        """About what a trial will cost once it passes."""
        overs = np.maximum(np.max(list(trial.readings.ratios.values()), axis=0), 1.0)
        return float(
            self._cost(trial) * np.average(overs, weights=self.framing.lengths) * (1 + bool(trial.readings.gaps))
        )

    def repaired(self, trial: Trial) -> Trial:
        """The nearest girder that passes and has the floors' sizes, by adding steel alone."""
        slow = False
        for number in range(_REPAIRS):
            floors = np.maximum(self.floors, trial.sizes)
            if trial.readings.passes and (floors <= trial.sizes + 1e-6).all():
                return trial
            if slow and not trial.readings.worst[1][0].startswith(SHEAR):
                self._learn(trial)
            earlier, trial = trial, self._try(self._choose(trial, 1.3, _TARGET - 0.008 * number, floors))
            if (trial.sizes == earlier.sizes).all() and trial.stiffeners == earlier.stiffeners and slow:
                break
            slow = trial.readings.worst[0] - 1 > (earlier.readings.worst[0] - 1) / 2
        if trial.readings.passes:
            return trial
        raise self._refusal(trial)

    def _cost(self, trial: Trial) -> float:
        return self.stockist.cost(trial.sizes, len(trial.stiffeners))

    def replace_bridge(self, bridge: GirderBridge) -> None:
        """For a change of deck or studs, which keeps what was learnt but may rule out some plates."""
        self.bridge, self.stockist = bridge, PlateCatalogue(bridge, self.framing)
        self.floors[:, B_TOP] = np.maximum(self.floors[:, B_TOP], self.stockist.stock[B_TOP][0])

    def _try(self, sizes: Floats) -> Trial:
        return self.attempt(sizes, self.shears.stiffeners(sizes[0, DEPTH], sizes[:, T_WEB]) if self.shears else [])

    def attempt(self, sizes: Floats, stiffeners: list[float]) -> Trial:
        bridge, readings = built(self.bridge, self.framing, sizes, stiffeners), TrialRatios(self.framing, self.greatest)
        girders = [group[0] for group in identical_groups(bridge, self.context)]
        for girder in girders:
            readings.read(girder, with_web=True)
        if readings.gaps and not any(key[0] == STIFFNESS and r.max() > 1 for key, r in readings.ratios.items()):
            raise CannotDesignError(f"the girders cannot be checked: {readings.gaps[0]}")
        for key, ratios in readings.ratios.items() if self.shears else ():
            if key[0].startswith(SHEAR):
                self.margins = self.margins * np.where(ratios > 1, np.clip(ratios, 1.03, 1.15), 1.0)
        try:
            self.shears = Shears.of(self.framing, girders, self.margins)
        except CannotCheckError:
            self.shears = None
        return Trial(sizes, bridge, stiffeners, readings)

    def _learn(self, trial: Trial) -> None:
        """Each size is nudged in all segments at once, as a segment's ratios depend mostly on its own plates."""

        def read(sizes: Floats) -> dict[Key, Floats]:
            girder = steel_girder(built(self.bridge, self.framing, sizes, trial.stiffeners), "G1", self.context)
            return TrialRatios(self.framing, self.greatest).read(girder, with_web=False).ratios

        base, nudged = read(trial.sizes), [read(trial.sizes * np.where(row, _NUDGE, 1.0)) for row in np.eye(6)]
        for key, ratios in base.items():
            with np.errstate(all="ignore"):
                powers = np.log(np.array([each.get(key, ratios) for each in nudged]) / ratios).T / np.log(_NUDGE)
            powers = np.where(
                np.isfinite(powers) & (np.abs(powers) < 8), powers, np.where(ratios > 0, 0.0, np.nan)[:, None]
            )
            self.powers[key] = np.where(np.isnan(powers), self.powers.get(key, np.nan), powers)

    def _limits(self, trial: Trial, segment: int) -> Iterator[tuple[float, Floats]]:
        """Proportions and shear are left out: the choice of plates and of stiffeners meets them by itself."""
        for key, ratios in trial.readings.ratios.items():
            if (ratio := ratios[segment]) > 0.2 and not key[0].startswith(("girder.proportions", *SHEAR)):
                kin = [key, *(other for other in self.powers if other[::2] == key[::2])]
                known = (self.powers[each][segment] for each in kin if each in self.powers)
                powers = next((row for row in known if np.isfinite(row).all()), _USUAL_POWERS)
                stuck = ratio > _WILD or (ratio > 1 and np.abs(powers).sum() < 0.2)
                yield min(ratio, _WILD), _USUAL_POWERS if stuck else powers

    def _choose(self, trial: Trial, reach: float, target: float, floors: Floats) -> Floats:
        forecasts = []
        for segment, sizes in enumerate(trial.sizes):
            limits = list(self._limits(trial, segment))
            logs = np.log(np.array([ratio for ratio, _ in limits]) / target)
            forecasts.append(RatioModel(logs, np.reshape([powers for _, powers in limits], (-1, 6)), sizes))
        count = cache(self.shears.count) if self.shears else lambda segment, D, t_w: 0.0
        depths = self.stockist.depths(trial.sizes[0, DEPTH], 1.001 if floors[0, DEPTH] else reach**0.6)
        for wider in (reach, 2.5):
            if (chosen := Choice(self.stockist, forecasts, floors, wider, count).best(depths)) is not None:
                return chosen
        raise self._refusal(trial)

    def _refusal(self, trial: Trial) -> TooShallowError:
        def shown(length: float, dim: Dim) -> str:
            return format_quantity(Quantity(length, dim), self.context.stock)

        (ratio, key, segment), limit = trial.readings.worst, self.stockist.design.max_depth
        start, end = (shown(x, Dim.DISTANCE) for x in self.framing.cuts[segment : segment + 2].tolist())
        within = f" within a depth of {shown(limit, Dim.LENGTH)}" if limit else ""
        cause = (
            f"no girder of stock plates was found{within}: with {self.bridge.girders} girders, {key[0]} stays at "
            f"{format_ratio(ratio)} between {start} and {end}"
        )
        usual = "Allow more depth, more girders, closer cross-frames or a stronger steel."
        return TooShallowError(cause, HELD_DOWN if trial.readings.is_held_down else usual)
