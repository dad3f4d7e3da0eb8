"""A unit width of slab in flexure, with one layer of bars in tension."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto import deck as code
from bim_bridge_calc.core.check_log import CannotCheckError, need
from bim_bridge_calc.core.provision import Real, maximum
from bim_bridge_calc.systems.girder.aashto.deck.slab import DeckSlab, Layer, Moments

CHECKS = ("flexure", "least_steel", "most_steel", "cracks", "spacing")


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
            raise CannotCheckError("the cover leaves the bars no depth in the slab; mend the cover or the thickness")
        return d_s

    def block(self, T: Real = 0.0) -> Real:
        return code.stress_block(A_s=self.bars.area, f_y=self.slab.f_y, f_c=self.slab.f_c, T=T)

    @cached_property
    def c(self) -> Real:
        return self.slab.rules.neutral_axis(a=self.block(), f_c=self.slab.f_c)

    @property
    def yield_strain(self) -> float:
        return max(self.slab.f_y / self.slab.first.edition.E, 0.002)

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
            check(section(), moments, _Entry(slab, f"{prefix}.{name}", location, slab.rules.articles[name]))


@dataclass(frozen=True)
class _Entry:
    slab: DeckSlab
    id: str
    location: str
    article: str

    def __call__(self, demand: Real, capacity: Real, dim: Dim, combination: str | None = None) -> None:
        self.slab.log.check(
            self.id,
            demand=demand,
            capacity=capacity,
            dim=dim,
            article=self.article,
            combination=combination,
            location=self.location,
        )


def _flexure(section: Section, moments: Callable[[], Moments], enter: _Entry) -> None:
    for combination in section.slab.strength:
        enter(section.slab.factored(moments(), combination), section.M_r, Dim.MOMENT_PER_WIDTH, combination.name)


def _least_steel(section: Section, moments: Callable[[], Moments], enter: _Entry) -> None:
    slab = section.slab
    if rule := slab.rules.least_steel:
        enter(rule(f_c=slab.f_c, f_y=slab.f_y, h=section.h), section.bars.area, Dim.AREA_PER_WIDTH)
        return
    M_u = maximum(*(slab.factored(moments(), combination) for combination in slab.strength))
    h = section.h + slab.thickness - slab.t_s
    enter(
        code.minimum_resistance(M_u=M_u, f_c=slab.f_c, h=h, lambda_c=slab.first.slab.density_factor),
        section.M_r,
        Dim.MOMENT_PER_WIDTH,
    )


def _most_steel(section: Section, _: Callable[[], Moments], enter: _Entry) -> None:
    enter(
        section.c,
        section.slab.rules.max_neutral_axis_depth(d_s=section.d_s, epsilon_cl=section.yield_strain),
        Dim.LENGTH,
    )


def _cracks(section: Section, moments: Callable[[], Moments], enter: _Entry) -> None:
    slab, bars = section.slab, section.bars
    exposure = need(slab.keys.exposure_class, "deck.exposure_class")
    limit = slab.rules.crack_stress_limit(
        exposure=exposure, cover=bars.cover, d_b=bars.diameter, s=bars.spacing, h=section.h, f_y=slab.f_y
    )
    M_s = slab.factored(moments(), slab.first.combinations["Service I"])
    enter(section.bar_stress(M_s), limit, Dim.STRESS, "Service I")


def _spacing(section: Section, _: Callable[[], Moments], enter: _Entry) -> None:
    enter(section.bars.spacing, section.slab.widest_spacing(1.5 * section.h), Dim.LENGTH)
