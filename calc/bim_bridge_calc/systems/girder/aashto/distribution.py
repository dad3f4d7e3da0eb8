"""The lanes of traffic that one girder carries, 4.6.2.2."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from bim_bridge.model import Dim, Floats, Ints, Quantity, format_quantity
from bim_bridge_calc.codes.aashto import distribution as code
from bim_bridge_calc.codes.aashto.distribution import DistributionRules, multiple_presence
from bim_bridge_calc.core import (
    CannotCheckError,
    Real,
    as_float,
    cached_method,
    cautioned,
    constant,
    maximum,
    minimum,
    take,
    where,
)
from bim_bridge_calc.mechanics.moving_loads import on_all_roadways
from bim_bridge_calc.superstructure import GirderSection, Stations

Effect = Literal["moment", "shear"]
_PARAMETERS = {
    "S": ("the girder spacing", Dim.DISTANCE),
    "L": ("the span", Dim.DISTANCE),
    "t_s": ("the slab thickness", Dim.LENGTH),
    "K_g": ("the stiffness Kg", Dim.INERTIA),
    "d_e": ("the roadway overhang de", Dim.DISTANCE),
    "skewed S": ("the spacing of skewed boxes", Dim.DISTANCE),
    "N_b": ("the number of girders", Dim.NONE),
    "d": ("the depth of the girders", Dim.LENGTH),
    "b": ("the width of the girders", Dim.LENGTH),
    "I": ("the girders' inertia", Dim.INERTIA),
    "J": ("the girders' torsion constant", Dim.INERTIA),
}
_UNEQUAL = "The girders are unequally spaced: the distribution formulas take the mean of the bays beside the girder."
_UNLIKE = "The girders differ in stiffness by more than half, and the distribution formulas are for like girders."
_LIKE_STIFFNESS = 1.5
_WIDE = "The roadway overhang de is past the 3 ft (910 mm) of 4.6.2.2.1, though within the range of the formulas."


class OutOfRangeError(CannotCheckError):
    """The distribution factors do not cover the bridge."""

    def __init__(self, cause: str, *, can_be_refined: bool = True) -> None:
        ours = 'set analysis.method = "refined", or ' * can_be_refined
        super().__init__(f"{cause}; {ours}give the factors of a refined analysis under distribution")
        self.cause = cause


@cached_method
def _girders_differ(section: GirderSection) -> bool:
    """Whether one girder of the bridge is, over its length, much stiffer than another."""
    framing, means = section.line.framing, []
    for name in framing.names if framing.bridge.girders and framing.bridge.lines else ():
        with suppress(CannotCheckError):
            other = section.of_girder(name)
            steps, inertia = other.inertia_steps
            ends = np.clip(steps, 0.0, other.line.length)
            means.append(np.diff(ends, prepend=0.0) @ inertia / ends[-1])
    return bool(max(means, default=0.0) > _LIKE_STIFFNESS * min(means, default=0.0))


@dataclass(frozen=True, eq=False)
class Distribution:
    """The code's factors at each station, for traffic between two kerbs."""

    section: GirderSection
    rules: DistributionRules
    kerbs: Floats
    roadway: float
    hogging: bool = False
    """For negative moment, which near a pier takes the mean of the two spans."""

    @property
    def line(self) -> Stations:
        return self.section.line

    @cached_property
    def lanes(self) -> int:
        return sum(count for _, count, _ in self._roadways)

    @cached_property
    def _roadways(self) -> list[tuple[Floats, int, float]]:
        """From the left: the kerbs of each, its number of lanes and their width."""
        roadways = self.line.cross_section.roadways(self.kerbs, self.roadway)
        return [(kerbs, *self.rules.lanes(width)) for kerbs, width in roadways]

    def _out_of_range(self, cause: str) -> OutOfRangeError:
        return OutOfRangeError(cause, can_be_refined=not self.line.is_articulated)

    @cached_property
    def _bays(self) -> Floats:
        across, position = self.line.cross_section, self.line.position
        fewest = 3 if self.rules.falls_back_on_lever_rule else 4
        if across.count < fewest:
            raise self._out_of_range(f"the distribution factors need {fewest} or more girders")
        return across.beside(position)

    @cached_property
    def S(self) -> float:
        return as_float(self._bays.mean())

    @cached_property
    def d_e(self) -> float:
        """From an exterior girder's web out to the kerb."""
        line = self.line
        return as_float(self.kerbs[1] - line.cross_section.girders[-1] if line.position else -self.kerbs[0])

    @cached_property
    def _pier(self) -> Ints:
        """For each station, the nearer end of its span over which the girder is continuous."""
        line = self.line
        ends = np.stack([line.span, line.span + 1])
        distances = np.where(line.continuous[ends], np.abs(line.supports[ends] - line.inside), np.inf)
        return np.asarray(line.span + distances.argmin(axis=0))

    @cached_property
    def L(self) -> Floats:
        """A suspended span has its own length, and a cantilever counts as the span beyond its support."""
        line, spans = self.line, self.line.spans
        own = np.where(line.hogging, spans[line.span], line.part_lengths) if line.is_articulated else spans[line.span]
        if not self.hogging:
            return own
        means = np.concatenate([spans[:1], (spans[:-1] + spans[1:]) / 2, spans[-1:]])
        for end, length in zip((0, -1), line.keys.cantilever_lengths, strict=True):
            if length:
                means[end] = max((spans[end] + length) / 2, min(spans[end], self.rules.ranges["L"][0]))
        return np.where(line.hogging, means[self._pier], own)

    @cached_property
    def K_g(self) -> Real:
        """Kg of the pier's section between the points of contraflexure, and elsewhere of that midway between them."""
        line, section, bare = self.line, self.section, self.section.as_built
        e_g = section.deepened.slab.centre - bare.y_na if line.bridge.composite else 0.0
        ends = np.unique([*line.piece_ends, *line.contraflexure])
        middles = ((ends[:-1] + ends[1:]) / 2)[np.searchsorted(ends, line.inside) - 1]
        places = np.where(line.hogging, line.supports[self._pier], middles)
        nearest = np.searchsorted(line.stations, places + np.where(places <= line.inside, 1e-6, -1e-6))
        index = np.clip(nearest - (places <= line.inside), 0, len(line.stations) - 1)
        return take(code.longitudinal_stiffness(n=section.modular_ratio, I=bare.I, A=bare.A, e_g=e_g), index)

    @cached_property
    def K(self) -> Real:
        self._require("K_g", self.K_g)
        return code.stiffness_ratio(K_g=self.K_g, L=self.L, t_s=self.section.slab.thickness)

    def _require(self, name: str, values: Real, ranges: Mapping[str, tuple[float, float]] | None = None) -> None:
        least, most = (ranges or self.rules.ranges)[name]
        for value in (float(np.min(values)), float(np.max(values))):
            if not least - 1e-6 * abs(least) <= value <= most * (1 + 1e-6):
                words, dim = _PARAMETERS[name]
                ours, low, high = (
                    format_quantity(Quantity(x, dim), self.line.framing.stock) for x in (value, least, most)
                )
                raise self._out_of_range(
                    f"{words}, {ours}, is outside the range of the distribution factors ({low} to {high})"
                )

    def formula(self, effect: Effect, *, many: bool) -> Real:
        """The table's factor for an interior girder, with one lane loaded or with more."""
        for name, values in (("S", self.S), ("L", self.L), ("t_s", self.section.slab.thickness)):
            self._require(name, values)
        formulas = getattr(self.rules, effect)
        rule = formulas.many_lanes if many else formulas.one_lane
        factor = rule(S=self.S, L=self.L, K=self.K) if effect == "moment" else rule(S=self.S)
        bays = self.line.cross_section.bays
        factor = cautioned(factor, _UNLIKE) if _girders_differ(self.section) else factor
        return cautioned(factor, _UNEQUAL) if np.ptp(bays) > 0.02 * bays.mean() else factor

    def exterior_multiple(self, effect: Effect) -> Real:
        d_e = max(self.d_e, self.rules.ranges["d_e"][0])
        self._require("d_e", d_e)
        multiple = getattr(self.rules, effect).exterior(d_e=d_e)
        return cautioned(multiple, _WIDE) if d_e > self.rules.usual_overhang + 1 else multiple

    def exterior_formula(self, effect: Effect) -> Real:
        """The table's factor for an exterior girder, with two or more lanes loaded."""
        return code.exterior_many_lanes(e=self.exterior_multiple(effect), g_interior=self.formula(effect, many=True))

    def presence(self, lanes: int) -> Real:
        m, caution = multiple_presence(lanes), self.rules.presence_caution
        return cautioned(m, caution) if caution and lanes > 2 else m

    def lever_rule(self, lanes: int) -> Real:
        """With so many lanes side by side, at their worst place across the deck, and each truck at its worst within."""
        line, (gauge, clear) = self.line, constant((self.rules.gauge, self.rules.clearance))
        if line.exterior and lanes == 1:
            return code.exterior_lever_rule(m=self.presence(1), S=self.S, d_e=self.d_e, a_1=clear, a_2=clear + gauge)
        if len(self._roadways) == 1:
            kerbs, _, width = self._roadways[0]
            return code.lever_rule(m=self.presence(lanes), wheels=self._wheels(kerbs, width, lanes))
        each = [[self._wheels(kerbs, width, n + 1) for n in range(count)] for kerbs, count, width in self._roadways]
        return code.lever_rule(m=self.presence(lanes), wheels=on_all_roadways(each)[lanes - 1])

    def _wheels(self, kerbs: Floats, width: float, lanes: int) -> Real:
        """The wheels that reach the girder from so many lanes on one roadway."""
        line, across, (gauge, clear) = (
            self.line,
            self.line.cross_section,
            constant((self.rules.gauge, self.rules.clearance)),
        )
        nearest, furthest = (
            clear + np.arange(lanes) * width,
            max(width - clear - gauge, clear) + np.arange(lanes) * width,
        )
        over_girder = across.girders[line.position] - np.array([0, gauge])
        # The share is straight between the placings at which a wheel is over the girder or a lane is at a kerb.
        placings = [-np.inf, np.inf, *np.subtract.outer(over_girder, [*nearest, *furthest]).ravel()]
        starts = np.clip(placings, kerbs[0], max(kerbs[0], kerbs[1] - lanes * width))[:, None]
        left_wheels = np.array(
            [np.clip(x, starts + nearest, starts + furthest) for x in (-np.inf, np.inf, *over_girder)]
        )
        shares = np.maximum(across.lever(line.position, np.add.outer((0, gauge), left_wheels)), 0).sum(axis=0)
        return shares.max(axis=0).sum(axis=1).max()

    def rigid_section(self, lanes: int) -> Real:
        line, across = self.line, self.line.cross_section
        x = across.girders - across.girders.mean()
        reach = abs(x[line.position])
        first = reach + self.d_e - self.rules.clearance - constant(self.rules.gauge) / 2
        side = min(line.position, 1)
        behind = [abs(kerbs[side] - self.kerbs[side]) + np.arange(n) * width for kerbs, n, width in self._roadways]
        trucks = first - constant(np.sort(np.concatenate(behind))[:lanes])
        return code.rigid_section(
            m=self.presence(lanes), N_L=lanes, N_b=across.count, X_ext=reach, sum_e=trucks.sum(), sum_x2=(x**2).sum()
        )

    def _square(self, effect: Effect, *, many: bool) -> Real:
        """Before any correction for skew."""
        line = self.line
        counts = range(2, self.lanes + 1) if many else (1,)
        too_wide = self.rules.falls_back_on_lever_rule and self.rules.ranges["S"][1] * (1 + 1e-6) < self.S
        three = line.cross_section.count == 3
        if too_wide or (line.exterior and not many) or (three and effect == "shear"):
            factor = maximum(*map(self.lever_rule, counts))
        else:
            factor = self.exterior_formula(effect) if line.exterior else self.formula(effect, many=many)
            if three:
                factor = minimum(factor, maximum(*map(self.lever_rule, counts)))
        if line.exterior and line.keys.cross_frames != ():
            return maximum(factor, *map(self.rigid_section, counts))
        return factor

    def skewed(self, effect: Effect, factor: Real) -> Real:
        """Shear is raised along the whole of every girder, by the greater skew of its span."""
        line = self.line
        if effect == "moment" and not line.bridge.analysis.skew_reduction:
            return factor
        ends = np.stack([line.skews[line.span], line.skews[line.span + 1]])
        least, most = np.abs(ends).min(axis=0), np.abs(ends).max(axis=0)
        if effect == "moment":
            applies = (least >= math.radians(30) - 1e-9) & (np.ptp(ends, axis=0) <= math.radians(10) + 1e-9)
            applies &= self.rules.ranges["S"][1] * (1 + 1e-6) >= self.S
            theta = np.minimum(least, code.MOST_SKEW)
            corrected = code.skewed_moment(g=factor, K=self.K, S=self.S, L=self.L, theta=theta)
        elif most.max() > code.MOST_SKEW + 1e-9:
            raise self._out_of_range("the skew is past the 60° that the distribution factors cover")
        elif (applies := most > 1e-4).any():
            self._require("S", self.S)
            corrected = code.skewed_shear(g=factor, K=self.K, theta=most)
        else:
            return factor
        caution = self.rules.skew_caution
        return where(applies, cautioned(corrected, caution) if caution else corrected, factor)

    def governing(self, effect: Effect) -> Real:
        """With multiple presence."""
        factors = [self._square(effect, many=many) for many in (False, True)[: self.lanes]]
        return self.skewed(effect, maximum(*factors))

    def single_truck(self, effect: Effect) -> Real:
        return code.single_truck(g_1=self.skewed(effect, self._square(effect, many=False)))

    @cached_property
    def deflection(self) -> Real:
        """The worst of any number of loaded lanes."""
        girders = self.line.cross_section.count
        counts = range(1, self.lanes + 1)
        return maximum(*(code.equal_deflection(m=self.presence(n), N_L=n, N_b=girders) for n in counts))
