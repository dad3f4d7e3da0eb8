"""A unit width of slab in flexure, with one layer of bars in tension."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import deck as code
from bim_bridge_calc.core import CannotCheckError, Limit, Real, maximum, need
from .slab import DeckSlab, Layer, Moments

CHECKS = ("flexure", "least_steel", "most_steel", "cracks", "spacing")
_Comparisons = Iterator[tuple[Real, Real, Dim, str | None]]
"""Each a demand, a capacity, their dimension and the combination."""


@dataclass(frozen=True, eq=False)
class Section:
    slab: DeckSlab
    bars: Layer
    h: float
    """The structural thickness."""

    @cached_property
    def d_s(self) -> Real:
        self.slab.check_materials()
        d_s = code.bar_depth(h=self.h, cover=self.bars.cover, d_b=self.bars.diameter)
        if d_s <= self.bars.diameter:
            raise CannotCheckError("the cover leaves the bars no depth in the slab; correct the cover or the thickness")
        return d_s

    def block(self, T: Real = 0.0) -> Real:
        return code.stress_block(A_s=self.bars.area, f_y=self.slab.f_y, f_c=self.slab.f_c, T=T)

    @cached_property
    def c(self) -> Real:
        return self.slab.rules.neutral_axis(a=self.block(), f_c=self.slab.f_c)

    @property
    def yield_strain(self) -> float:
        return max(self.slab.f_y / self.slab.first.code.E, 0.002)

    @cached_property
    def M_n(self) -> Real:
        return code.nominal_moment(A_s=self.bars.area, f_y=self.slab.f_y, d_s=self.d_s, a=self.block())

    @cached_property
    def M_r(self) -> Real:
        phi = self.slab.rules.flexure_factor(c=self.c, d_s=self.d_s, epsilon_cl=self.yield_strain)
        return code.factored_resistance(phi=phi, M_n=self.M_n)

    def resistance_in_tension(self, T: Real) -> Real:
        """Nothing, if the tension alone yields the bars."""
        if self.bars.area * self.slab.f_y <= T:
            return 0.0
        return code.nominal_moment_in_tension(A_s=self.bars.area, f_y=self.slab.f_y, d_s=self.d_s, a=self.block(T), T=T)

    def bar_stress(self, M_s: Real) -> Real:
        return code.service_bar_stress(M_s=M_s, A_s=self.bars.area, d_s=self.d_s, n=self.slab.first.slab.n)


def check_section(
    slab: DeckSlab, prefix: str, location: str, section: Callable[[], Section], moments: Callable[[], Moments]
) -> None:
    """Enter the checks of one section, each as far as its own inputs are known."""
    for name, check in zip(CHECKS, (_flexure, _least_steel, _most_steel, _cracks, _spacing), strict=True):
        with slab.log.attempt(f"{prefix}.{name}", location=location):
            for demand, capacity, dim, combination in check(section(), moments):
                article, id = slab.rules.articles[name], f"{prefix}.{name}"
                slab.log.record(Limit(demand, capacity, dim, article, combination, id=id, location=location))


def _flexure(section: Section, moments: Callable[[], Moments]) -> _Comparisons:
    for combination in section.slab.strength:
        yield section.slab.factored(moments(), combination), section.M_r, Dim.MOMENT_PER_WIDTH, combination.name


def _least_steel(section: Section, moments: Callable[[], Moments]) -> _Comparisons:
    slab = section.slab
    if rule := slab.rules.least_steel:
        yield rule(f_c=slab.f_c, f_y=slab.f_y, h=section.h), section.bars.area, Dim.AREA_PER_WIDTH, None
        return
    M_u = maximum(*(slab.factored(moments(), combination) for combination in slab.strength))
    h = section.h + slab.thickness - slab.t_s
    least = code.minimum_resistance(M_u=M_u, f_c=slab.f_c, h=h, lambda_c=slab.first.slab.density_factor)
    yield least, section.M_r, Dim.MOMENT_PER_WIDTH, None


def _most_steel(section: Section, _: Callable[[], Moments]) -> _Comparisons:
    c, rule = section.c, section.slab.rules.max_neutral_axis_depth
    yield c, rule(d_s=section.d_s, epsilon_cl=section.yield_strain), Dim.LENGTH, None


def _cracks(section: Section, moments: Callable[[], Moments]) -> _Comparisons:
    slab, bars = section.slab, section.bars
    exposure = need(slab.keys.exposure_class, "deck.exposure_class")
    limit = slab.rules.crack_stress_limit(
        exposure=exposure, cover=bars.cover, d_b=bars.diameter, s=bars.spacing, h=section.h, f_y=slab.f_y
    )
    M_s = slab.factored(moments(), slab.first.combinations["Service I"])
    yield section.bar_stress(M_s), limit, Dim.STRESS, "Service I"


def _spacing(section: Section, _: Callable[[], Moments]) -> _Comparisons:
    yield section.bars.spacing, section.slab.widest_spacing(1.5 * section.h), Dim.LENGTH, None
