"""The lanes on a precast girder. I girders and tees take the formulas of steel girders, and boxes have their own."""

from functools import cached_property
from typing import Literal, cast

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.codes.aashto import distribution as shared
from bim_bridge_calc.codes.aashto.prestress import distribution as code
from bim_bridge_calc.core import CannotCheckError, Real, analysed, cautioned, maximum, where
from ...precast.section import PrecastSection
from ..distribution import Distribution, Effect
from ..live_load import LiveLoads

CrossSectionType = Literal["beams", "spread boxes", "adjacent boxes"]
_WIDEST_JOINT = 150.0  # Girders that are closer than this are adjacent, and the deck does not span between them.
_SLAB_LIKE = 1.25  # A solid section that is this many times as wide as it is deep is a slab beam.
_AS_ONE = "Adjacent girders are taken to be joined so that they act as one (4.6.2.2.1, type f)."


def _are_adjacent(section: PrecastSection) -> bool:
    across = section.line.cross_section
    return across.count > 1 and all(across.bays.max() < unit.shape.width + _WIDEST_JOINT for unit in section.units)


def cross_section_type(section: PrecastSection) -> CrossSectionType:
    boxes = {
        shape.form in ("box", "U") or (shape.form == "solid" and shape.width > _SLAB_LIKE * shape.h)
        for shape in (unit.shape for unit in section.units)
    }
    if len(boxes) > 1:
        raise CannotCheckError("the distribution factors do not cover a line of both boxes and I girders")
    if not boxes.pop():
        return "beams"
    is_closed = all(unit.shape.form != "U" for unit in section.units)
    return "adjacent boxes" if is_closed and _are_adjacent(section) else "spread boxes"


class PrecastDistribution(Distribution):
    @cached_property
    def _precast(self) -> PrecastSection:
        return cast(PrecastSection, self.section)

    @cached_property
    def _type(self) -> CrossSectionType:
        return cross_section_type(self._precast)

    @cached_property
    def _sizes(self) -> dict[str, Floats]:
        sizes = self._precast.per(lambda unit: (unit.shape.h, unit.shape.width, unit.shape.I, unit.shape.J)).T
        return dict(zip(("d", "b", "I", "J"), sizes, strict=True))

    def _within_range(self, **values: Real) -> None:
        ranges = code.ADJACENT_RANGES if self._type == "adjacent boxes" else code.SPREAD_RANGES
        for name, value in values.items():
            self._require(name, value, ranges)

    @cached_property
    def _web_overhang(self) -> float:
        """The d_e of a box, which is measured from its outer web."""
        return self.d_e - min(float(np.abs(unit.shape.webs.mean(axis=1)).max()) for unit in self._precast.units)

    def _square(self, effect: Effect, *, many: bool) -> Real:
        if self._type == "beams":
            return super()._square(effect, many=many)
        self._within_range(L=self.L, N_b=self.line.cross_section.count)
        if self._type == "adjacent boxes":
            return cautioned(self._adjacent(effect, many=many), _AS_ONE)
        counts = range(2, self.lanes + 1) if many else (1,)
        if code.SPREAD_RANGES["S"][1] * (1 + 1e-6) < self.S or (self.line.exterior and not many):
            factor = maximum(*map(self.lever_rule, counts))
        else:
            factor = self._spread(effect, many=many)
        is_braced = self.line.exterior and self.line.keys.cross_frames != ()
        return maximum(factor, *map(self.rigid_section, counts)) if is_braced else factor

    def _spread(self, effect: Effect, *, many: bool) -> Real:
        self._within_range(S=self.S, d=self._sizes["d"])
        if effect == "moment":
            rule = code.spread_moment_many_lanes if many else code.spread_moment_one_lane
        else:
            rule = code.spread_shear_many_lanes if many else code.spread_shear_one_lane
        factor = rule(S=self.S, L=self.L, d=self._sizes["d"])
        if not self.line.exterior:
            return factor
        self._within_range(d_e=(d_e := max(self._web_overhang, 0.0)))
        exterior = code.spread_exterior_moment if effect == "moment" else code.spread_exterior_shear
        return shared.exterior_many_lanes(e=exterior(d_e=d_e), g_interior=factor)

    def _adjacent(self, effect: Effect, *, many: bool) -> Real:
        b, I, J = (self._sizes[name] for name in "bIJ")
        self._within_range(b=b, **({"I": I, "J": J} if effect == "shear" else {}))
        if effect == "moment":
            moment = code.adjacent_moment_many_lanes if many else code.adjacent_moment_one_lane
            factor = moment(N_b=self.line.cross_section.count, b=b, L=self.L, I_J=I / J)
        else:
            shear = code.adjacent_shear_many_lanes if many else code.adjacent_shear_one_lane
            factor = shear(b=b, L=self.L, I_J=I / J)
        if not self.line.exterior:
            return factor
        self._within_range(d_e=(d_e := self._web_overhang))
        if constants := code.ADJACENT_EXTERIOR.get((effect, many)):
            e = code.adjacent_exterior(d_e=d_e, k_1=constants[0], k_2=constants[1])
        else:
            e = code.adjacent_exterior_shear(d_e=d_e, b=b)
        return shared.exterior_many_lanes(e=e, g_interior=factor)

    def skewed(self, effect: Effect, factor: Real) -> Real:
        line = self.line
        if self._type == "beams" or (effect == "moment" and not line.bridge.analysis.skew_reduction):
            return super().skewed(effect, factor)
        ends = np.stack([line.skews[line.span], line.skews[line.span + 1]])
        least, most = np.abs(ends).min(axis=0), np.abs(ends).max(axis=0)
        if effect == "moment":
            reduced = code.skewed_moment(g=factor, theta=np.minimum(least, shared.MOST_SKEW))
            return where(np.ptp(ends, axis=0) <= np.radians(10) + 1e-9, reduced, factor)
        if most.max() > shared.MOST_SKEW + 1e-9 or most.max() <= 1e-4:
            return super().skewed(effect, factor)
        sizes = {"g": factor, "L": self.L, "d": self._sizes["d"], "theta": most}
        if self._type == "adjacent boxes":
            self._within_range(d=sizes["d"])
            return code.adjacent_skewed_shear(**sizes)
        self._within_range(**{"skewed S": self.S})
        return code.spread_skewed_shear(S=self.S, **sizes)


class PrecastLiveLoads(LiveLoads):
    distribution_type = PrecastDistribution

    @cached_property
    def deflections(self) -> tuple[Floats, Floats]:
        beam, load = self.beam, self.code.design_load
        truck, lane = beam.moving("deflection", beam.model(beam.stiffness("short_term")), [load.truck])
        E = cast(PrecastSection, beam.section).E[0]
        return analysed(truck.max / E, "design truck"), analysed(load.lane * lane.max / E, "lane load")
