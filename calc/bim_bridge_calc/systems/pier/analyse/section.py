"""A pier's section bent one way: its fibres, its moment against curvature, and the trilinear form of that."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge.model.pier import Bars, Pier, PierConcrete, Pipes, Ties
from bim_bridge_calc.codes.jra.materials import STEEL_MODULUS, counted_yield, modulus
from bim_bridge_calc.codes.jra.seismic import concrete, hinges
from bim_bridge_calc.codes.jra.seismic.terms import TYPES
from bim_bridge_calc.core import CannotCheckError, Real, analysed, as_array, as_float, iterated_value, need, resting_on
from bim_bridge_calc.mechanics.fibres import Fibres, FibreSection, SectionState, elastic_plastic
from bim_bridge_calc.mechanics.rounded import Rounded
from bim_bridge_calc.mechanics.skeleton import Trilinear
from ..layout import Direction, has_pipes
from ..shape import facing, layers_of, rows_of, void_of

LEAST_PIPE_SHARE = 1 / 3
"""The pipes' least share of the steel's yield force. With less, the pier is not one that the method was tested on."""
_STRIPS = 400
_ARCS = 24
_POINTS = 36


class PipeGroup(NamedTuple):
    diameter: float
    thickness: float
    strength: float
    rows: tuple[tuple[float, int], ...]

    @property
    def number(self) -> int:
        return sum(count for _, count in self.rows)

    @property
    def area(self) -> float:
        return self.number * math.pi * (self.diameter - self.thickness) * self.thickness


class TieSet(NamedTuple):
    area: float
    strength: float
    pitch: float
    effective_length: float
    legs: int
    is_strand: bool


@dataclass(frozen=True)
class Section:
    """All that is known, with depths and offsets the way that it bends."""

    outer: Rounded
    void: Rounded | None
    sigma_ck: float
    E_c: Real
    sigma_sy: float
    layers: tuple[tuple[float, float], ...]
    pipes: PipeGroup | None
    ties: TieSet

    def mirrored(self) -> "Section":
        pipes = self.pipes and self.pipes._replace(rows=tuple(sorted((-y, n) for y, n in self.pipes.rows)))
        return replace(self, layers=tuple(sorted((-y, area) for y, area in self.layers)), pipes=pipes)

    @property
    def is_composite(self) -> bool:
        """Whether it is the pier of the method: pipes that matter, inside a spiral of strand."""
        pipes = self.pipes.area * self.pipes.strength if self.pipes else 0.0
        bars = sum(area for _, area in self.layers) * self.sigma_sy
        return self.ties.is_strand and pipes >= LEAST_PIPE_SHARE * (pipes + bars)

    @property
    def tie_strength(self) -> Real:
        return self.ties.strength if self.is_composite else counted_yield(sigma_y=self.ties.strength)

    @property
    def concrete_area(self) -> float:
        """Outside the hinges, where the pipes are empty."""
        pipes = self.pipes.number * math.pi * self.pipes.diameter**2 / 4 if self.pipes else 0.0
        return self.outer.area - (self.void.area if self.void else 0.0) - pipes

    @cached_property
    def rho_s(self) -> Real:
        ties, sigma_sy = self.ties, counted_yield(sigma_y=self.ties.strength)
        A_h = concrete.strand_as_hoop(A_pc=ties.area, sigma_pcy=self.tie_strength, sigma_sy=sigma_sy)
        return concrete.confinement_ratio(A_h=A_h, s=ties.pitch, d=ties.effective_length)

    @cached_property
    def confined(self) -> concrete.Confined:
        sigma_sy = counted_yield(sigma_y=self.ties.strength)
        curve = concrete.Confined.of(self.sigma_ck, self.E_c, self.rho_s, sigma_sy, is_round=self.outer.is_round)
        if curve.E_c * curve.epsilon_cc <= 1.01 * curve.sigma_cc:
            raise CannotCheckError("the concrete's modulus is too low for its strength: the code's curve has no peak")
        return curve

    @cached_property
    def fibres(self) -> FibreSection:
        """The concrete, then the steel. Steel displaces no concrete, and the pipes are filled."""
        thickness = self.outer.depth / _STRIPS
        y = (np.arange(_STRIPS) + 0.5) * thickness - self.outer.depth / 2
        widths = self.outer.widths(y) - (self.void.widths(y) if self.void else 0)
        offsets, areas = as_array(self.layers).T
        groups = [
            Fibres(y, widths * thickness, self.confined.stress),
            Fibres(offsets, areas, elastic_plastic(STEEL_MODULUS, self.sigma_sy)),
        ]
        if pipes := self.pipes:
            centres, counts = as_array(pipes.rows).T
            wall = (pipes.diameter - pipes.thickness) / 2 * np.cos(np.pi * (np.arange(_ARCS) + 0.5) / _ARCS)
            areas = np.repeat(counts * pipes.area / pipes.number / _ARCS, _ARCS)
            groups.append(
                Fibres(np.add.outer(centres, wall).ravel(), areas, elastic_plastic(STEEL_MODULUS, pipes.strength))
            )
        return FibreSection(tuple(groups))

    @cached_property
    def uncracked(self) -> tuple[float, float, float]:
        """Area, centroid and second moment, with the steel as concrete."""
        body, *steel = self.fibres.groups
        y = np.concatenate([group.y for group in self.fibres.groups])
        areas = np.concatenate([body.areas, *(group.areas * STEEL_MODULUS / as_float(self.E_c) for group in steel)])
        centroid = as_float(areas @ y / areas.sum())
        return as_float(areas.sum()), centroid, as_float(areas @ (y - centroid) ** 2)


def section_of(pier: Pier, way: Direction) -> Section:
    outer = facing(Rounded(need(pier.depth, "depth"), need(pier.width, "width"), pier.corner_radius or 0.0), way)
    void, mix, bars = void_of(pier), pier.concrete or PierConcrete(), pier.bars or Bars()
    sigma_ck = need(mix.strength, "concrete.strength")
    return Section(
        outer=outer,
        void=void and facing(void, way),
        sigma_ck=sigma_ck,
        E_c=mix.modulus or modulus(sigma_ck),
        layers=tuple(sorted((each.offset, each.area) for each in need(layers_of(pier, way), way.key("bars.layers")))),
        sigma_sy=need(bars.yield_strength, "bars.yield_strength"),
        pipes=_pipes(pier, way) if has_pipes(pier) else None,
        ties=_ties(pier, way),
    )


def _pipes(pier: Pier, way: Direction) -> PipeGroup:
    pipes = pier.pipes or Pipes()
    return PipeGroup(
        need(pipes.diameter, "pipes.diameter"),
        need(pipes.thickness, "pipes.thickness"),
        need(pipes.yield_strength, "pipes.yield_strength"),
        tuple(sorted((row.offset, row.count) for row in need(rows_of(pier, way), way.key("pipes.rows")))),
    )


def _ties(pier: Pier, way: Direction) -> TieSet:
    ties: Ties = need(pier.strand or pier.hoops, "strand or hoops")
    key = "strand" if pier.strand else "hoops"
    length = way.pick(ties.effective_length, ties.effective_length_across or pier.depth)
    return TieSet(
        need(ties.area, f"{key}.area"),
        need(ties.yield_strength, f"{key}.yield_strength"),
        need(ties.pitch, f"{key}.pitch"),
        need(length, f"{key}.effective_length"),
        way.pick(ties.legs, ties.legs_across) or 2,
        is_strand=pier.strand is not None,
    )


class Point(NamedTuple):
    curvature: Real
    moment: Real


@dataclass(frozen=True, eq=False)
class Curve:
    """Moment against positive curvature, under one axial force."""

    fibres: SectionState
    """Up to the Type II ultimate."""
    cracking: Point
    first_yield: Point
    ultimate: dict[int, Point]
    """By type of motion."""
    greatest: float
    design: Point

    @property
    def trilinear(self) -> Trilinear:
        return Trilinear(*map(float, (*self.cracking, *self.design)))


def _summed(section: Section, value: float, symbol: str, dim: Dim, what: str) -> Real:
    title = f"{what}, from the section as fibres of confined concrete and steel, in balance with its axial force."
    return resting_on(iterated_value(value, symbol, dim, by="fibres", title=title), section.E_c, section.rho_s)


def _point(section: Section, point: Point, subscript: str, when: str) -> Point:
    return Point(
        _summed(section, point.curvature, f"phi_{subscript}", Dim.CURVATURE, f"Curvature when {when}"),
        _summed(section, point.moment, f"M_{subscript}", Dim.MOMENT, f"Moment when {when}"),
    )


def curve_of(section: Section, axial: Real) -> Curve:
    fibres, yielding, crushing = _by_fibres(section, float(axial))
    first_yield = _point(section, yielding, "y0", "the outer bars yield")
    ultimate = {
        kind: _point(section, point, f"u{kind}", f"the concrete reaches its {TYPES[kind]} ultimate strain")
        for kind, point in crushing.items()
    }
    area, centroid, inertia = analysed(section.uncracked, "section properties")
    sigma_bt = hinges.cracking_stress(sigma_ck=section.sigma_ck)
    M_cr = hinges.cracking_moment(I=inertia, y_t=section.outer.depth / 2 + centroid, sigma_bt=sigma_bt, N=axial, A=area)
    phi_cr = hinges.cracking_curvature(M_cr=M_cr, E_c=section.E_c, I=inertia)
    (phi_y0, M_y0), greatest = first_yield, float(fibres.moment.max())
    if section.pipes:
        M_y = hinges.composite_moment(M_RC=_summed(section, greatest, "M_RC", Dim.MOMENT, "Greatest moment"))
        phi_y = hinges.composite_yield_curvature(phi_cr=phi_cr, phi_y0=phi_y0, M_cr=M_cr, M_y0=M_y0, M_y=M_y)
    else:
        M_y = hinges.reinforced_moment(M_u1=ultimate[1].moment, M_u2=ultimate[2].moment)
        phi_y = hinges.reinforced_yield_curvature(phi_y0=phi_y0, M_y0=M_y0, M_y=M_y)
    if not (min(M_y, M_y0) > M_cr and M_y / phi_y < M_cr / phi_cr):
        raise CannotCheckError("the section is no stronger than its cracking moment: it has too little steel")
    return Curve(fibres, Point(phi_cr, M_cr), first_yield, ultimate, greatest, Point(phi_y, M_y))


@lru_cache(maxsize=256)
def _by_fibres(section: Section, axial: float) -> tuple[SectionState, Point, dict[int, Point]]:
    """The curve is followed by the strain at the outer compression bars, where the code measures the ultimate."""
    confined, depth = section.confined, section.outer.depth
    (tension, _), (compression, _) = section.layers[0], section.layers[-1]
    peak, ultimate, epsilon_y = confined.epsilon_cc, confined.epsilon_cu, section.sigma_sy / STEEL_MODULUS
    rising = peak * (np.arange(1, _POINTS) / _POINTS) ** 1.5
    strains: Floats = np.r_[peak, ultimate, ultimate, rising, np.linspace(peak, ultimate, _POINTS // 4)[1:-1]]
    levels = np.full(len(strains), compression)
    levels[2] = depth / 2  # the cover begins to spall, which is often the peak
    bent = section.fibres.bend(axial, levels, strains, 500 * ultimate / depth)
    balanced = (peak + epsilon_y) / (compression - tension)
    first = section.fibres.bend(axial, np.array([tension]), np.array([-epsilon_y]), balanced)
    if not np.isfinite([*bent.moment[:2], *first.moment]).all():
        raise CannotCheckError("under its dead load the concrete crushes before the bars yield: it has no ductility")
    curvatures, moments = np.r_[0, bent.curvature, first.curvature], np.r_[0, bent.moment, first.moment]
    reached = np.r_[0, strains, -epsilon_y] + curvatures * (compression - np.r_[0, levels, tension])
    order = np.argsort(reached)[: np.isfinite(curvatures).sum()]
    ultimates = {kind: Point(float(bent.curvature[kind - 1]), float(bent.moment[kind - 1])) for kind in (1, 2)}
    return (
        SectionState(curvatures[order], moments[order]),
        Point(float(first.curvature[0]), float(first.moment[0])),
        ultimates,
    )
