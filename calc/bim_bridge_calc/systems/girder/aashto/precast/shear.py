"""Shear by the general method, with the longitudinal steel and the interface with the deck."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Flags, Floats, Ints
from bim_bridge_calc.codes.aashto.prestress import details
from bim_bridge_calc.codes.aashto.prestress import strength as code
from bim_bridge_calc.core import (
    CheckLog,
    Limit,
    Real,
    analysed,
    as_array,
    cached_method,
    constant,
    from_inputs,
    minimum,
    need,
    resting_on,
    take,
    where,
)
from bim_bridge_calc.superstructure import SENSES, Combination
from ...precast.layout import PrecastUnit
from .flexure import Resistance, hogging, sagging
from .girder import LrfdPrecastBeam, PrecastGirder

SHEAR, LONGITUDINAL, INTERFACE = "prestressed.shear", "prestressed.longitudinal", "prestressed.interface"
MINIMUM, SPACING = "prestressed.stirrups.minimum", "prestressed.stirrups.spacing"
TIES, TIE_SPACING = "prestressed.ties.minimum", "prestressed.ties.spacing"
_NEAR_THE_PEAK = 0.5  # Where the moment passes this share of its peak, the peak alone limits the steel that is needed.
_NOT_CONCURRENT = (
    "the deck's bars fall short under the greatest shear with the least moment, which may not act together; "
    "carry more of the bars over the pier on into the span, or check the concurrent forces"
)


class Ends(NamedTuple):
    """The critical sections. Each array has one entry for each station."""

    applies: Flags
    """Whether the station lies between the two critical sections of its girder."""
    critical: Ints
    """The station itself or, nearer the bearing, the critical section."""
    is_face: Flags
    """Whether it is the inner face of a bearing at an end that is not continuous."""


class Stirrups(NamedTuple):
    a_v: Floats
    """The area in a unit length."""
    a_vf: Floats
    """That of the legs which reach into the deck."""
    s: Floats
    f_y: Floats


@cached_method
def ends(beam: LrfdPrecastBeam) -> Ends:
    """The critical section is taken at the last station that is within d_v of the bearing's face."""
    line, d_v = beam.line, np.asarray(sagging(beam).d_v)
    if line.continuous.any():
        d_v = np.where(line.hogging, np.minimum(d_v, hogging(beam).d_v), d_v)
    critical, is_face = np.arange(len(d_v)), np.zeros(len(d_v), dtype=bool)
    for unit in beam.section.units:
        own = np.flatnonzero(line.span == unit.span)
        for sign, face, is_joined in zip((1, -1), unit.faces, unit.is_joined, strict=True):
            inward = own[::sign]
            distance = sign * (line.stations[inward] - face)
            is_near = (distance <= d_v[inward]) & (distance < (unit.faces[1] - unit.faces[0]) / 2)
            near = inward[: np.argmin(is_near)]
            critical[near] = near[-1]
            is_face[inward[np.abs(distance).argmin()]] = not is_joined
    return Ends(critical == np.arange(len(d_v)), critical, is_face)


@cached_method
def stirrups(beam: LrfdPrecastBeam) -> Stirrups:
    """A critical section counts on no more stirrups than there are anywhere between it and its bearing."""
    line, table = beam.line, np.zeros((4, len(beam.line.stations)))
    for unit in beam.section.units:
        here, zones = line.span == unit.span, unit.zones
        x = line.inside[here] - unit.start
        reach = [zone.to for zone in zones[:-1]] + [zone.to + zone.spacing / 2 for zone in zones[-1:]]
        f_y = need(unit.keys.bar_strength, "bar_strength") if zones else code.STRONGEST_TIE
        rows = [
            (
                zone.area / zone.spacing,
                min(zone.area, np.inf if zone.ties is None else zone.ties) / zone.spacing,
                zone.spacing,
                f_y,
            )
            for zone in zones
        ]
        number = np.searchsorted(reach, np.minimum(x, unit.length - x))
        table[:, here] = np.array([*rows, (0.0, 0.0, unit.length, f_y)])[number].T
    first, last = beam.section.per(lambda unit: unit.faces).T
    inner, critical = (line.inside > first) & (line.inside < last), ends(beam).critical
    for row, worst in zip(table[:3], (np.minimum, np.minimum, np.maximum), strict=True):
        worst.at(row, critical[inner], row[inner])
    a_v, a_vf, s = from_inputs(table[:3], "stirrups")
    return Stirrups(a_v, a_vf, s, np.minimum(from_inputs(table[3], "bar_strength"), code.STRONGEST_STIRRUP))


@dataclass(frozen=True, eq=False)
class Web:
    """The web under a shear in one sense, paired with the greater moment of the envelope."""

    girder: PrecastGirder
    sign: int
    V: Real
    """The factored shear, with its own sign."""
    M_max: Real
    M_min: Real
    is_negative: bool = False
    """Whether it is paired with the negative moment instead, where that is the lesser but still stretches the deck."""

    @classmethod
    def under(cls, girder: PrecastGirder, combination: Combination) -> list["Web"]:
        """For each sense of shear, and each sense of moment that the girder can have."""
        M_max, M_min = (girder.moment(combination, each) for each in SENSES)
        return [
            cls(girder, sign, girder.shear(combination, sense), M_max, M_min, is_negative)
            for sign, sense in zip((1, -1), SENSES, strict=True)
            for is_negative in (False, True)[: 1 + girder.continuous.any()]
        ]

    @cached_property
    def V_u(self) -> Real:
        return self.V if self.sign > 0 else -self.V

    @cached_property
    def applies(self) -> Flags:
        return np.asarray(ends(self.girder.beam).applies & (self.V_u > 0) & self._is_paired)

    @property
    def _is_paired(self) -> Real:
        return self.hogs & (-self.M_min <= self.M_max) if self.is_negative else True

    @cached_property
    def hogs(self) -> Flags:
        return np.asarray(self.girder.in_continuous_span & (-self.M_min > (1.0 if self.is_negative else self.M_max)))

    @property
    def stand_in(self) -> str | None:
        return _NOT_CONCURRENT if self.is_negative else None

    @cached_property
    def M_u(self) -> Real:
        return where(self.hogs, self.M_min, self.M_max)

    @cached_property
    def side(self) -> Resistance:
        beam = self.girder.beam
        if not self.hogs.any():
            return sagging(beam)
        pairs = zip(hogging(beam)[:-1], sagging(beam)[:-1], strict=True)
        return Resistance._make([*(where(self.hogs, *pair) for pair in pairs), sagging(beam).f_ps])

    @cached_property
    def _concrete(self) -> dict[str, Real]:
        return {"f_c": self.girder.f_c, "b_v": self.girder.section.extent.web_thickness}

    @cached_property
    def phi(self) -> Floats:
        return constant(np.where(self.girder.places.has_sleeves, code.DEBONDED_SHEAR_FACTOR, code.SHEAR_FACTOR))

    @cached_property
    def V_p(self) -> Real:
        """The upright part of the prestress, positive where it resists this shear."""
        at, f_pe = self.girder.places, self.girder.prestress.f_pe
        return -self.sign * (at.rows.kept * at.transferred * np.sin(np.arctan(at.rows.slope))).sum(axis=0) * f_pe

    @cached_property
    def strain(self) -> Real:
        side = self.side
        steel = {"P_o": side.P_o, "EA_s": side.EA_s, "EA_c": side.EA_c}
        return code.shear_strain(M_u=self.M_u, V_u=self.V_u, V_p=self.V_p, d_v=side.d_v, **steel)

    @cached_property
    def least_stirrups(self) -> Real:
        return code.minimum_stirrups(
            lambda_c=self.girder.lambda_c, f_y=stirrups(self.girder.beam).f_y, **self._concrete
        )

    @cached_property
    def beta(self) -> Real:
        a_g = self.girder.section.per(lambda unit: self.girder.section.concrete(unit).aggregate_size or 0.0)
        is_light = stirrups(self.girder.beam).a_v < self.least_stirrups
        k_x = (
            where(is_light, minimum(code.size_effect(d_v=self.side.d_v, a_g=a_g), 1.0), 1.0) if is_light.any() else 1.0
        )
        return code.beta(epsilon_s=self.strain, k_x=k_x)

    @cached_property
    def theta(self) -> Real:
        return code.crack_angle(epsilon_s=self.strain)

    @cached_property
    def V_c(self) -> Real:
        return code.concrete_shear(beta=self.beta, lambda_c=self.girder.lambda_c, d_v=self.side.d_v, **self._concrete)

    @cached_property
    def V_s(self) -> Real:
        bars = stirrups(self.girder.beam)
        return code.stirrup_shear(a_v=bars.a_v, f_y=bars.f_y, d_v=self.side.d_v, theta=self.theta)

    @cached_property
    def V_r(self) -> Real:
        parts = {"V_c": self.V_c, "V_s": self.V_s, "V_p": self.V_p}
        return code.shear_resistance(phi=self.phi, d_v=self.side.d_v, **parts, **self._concrete)

    @cached_property
    def tension(self) -> Real:
        """The tension on the longitudinal steel. At a bearing it has no moment, and the critical section's shear."""
        at = ends(self.girder.beam)
        names = {"V_u": self.V_u, "V_p": self.V_p, "V_s": self.V_s, "d_v": self.side.d_v, "theta": self.theta}
        shear = {name: take(value, at.critical) for name, value in names.items()}
        M_u = where(at.is_face, 0.0, self.M_u)
        return code.longitudinal_tension(M_u=M_u, phi_f=self.side.phi, phi_v=self.phi[at.critical], **shear)

    @cached_property
    def peaks(self) -> Floats:
        """For each station, the greatest positive moment of its span, and the greatest negative one of its half."""
        line = self.girder.line
        half = 2 * line.span + (line.inside > line.supports[line.span] + line.spans[line.span] / 2)
        found = np.zeros((2, half.max() + 1))
        np.maximum.at(found[0], line.span, np.asarray(self.M_max))
        np.maximum.at(found[1], half, -np.asarray(self.M_min))
        return analysed(as_array([found[0, line.span], found[1, half]]), "the factored envelope")

    def longitudinal(self, peaks: Floats | None = None) -> tuple[Real, Real, Flags]:
        """The tension, the force that the steel can develop, and where the two are compared."""
        girder, at = self.girder, ends(self.girder.beam)
        positive, negative = self.peaks if peaks is None else peaks
        peak = np.where(self.hogs, negative, positive)
        cap = code.greatest_tension(M_max=peak, phi_f=self.side.phi, d_v=self.side.d_v)
        is_near = (np.abs(self.M_u) > _NEAR_THE_PEAK * peak) & ~at.is_face
        near_bearing = np.isin(np.arange(len(peak)), at.critical[at.is_face]) | at.is_face
        bars = girder.section.per(_end_bars) * near_bearing
        capacity = resting_on(self.side.T_side + bars, self.side.M_r)
        applies = (at.applies | at.is_face) & (np.asarray(self.V_u)[at.critical] > 0) & self._is_paired
        return where(is_near, minimum(self.tension, cap), self.tension), capacity, applies


def _end_bars(unit: PrecastUnit) -> float:
    return unit.keys.end_bars * need(unit.keys.bar_strength, "bar_strength") if unit.keys.end_bars else 0.0


@cached_method
def webs(girder: PrecastGirder) -> list[tuple[str, Web]]:
    return [(row.name, web) for row in girder.governing_combinations for web in Web.under(girder, row)]


def _shear(girder: PrecastGirder) -> Iterator[Limit]:
    bars = stirrups(girder.beam)
    for name, web in webs(girder):
        yield from girder.limits(
            SHEAR, {name: web.V}, web.V_r, Dim.FORCE, "5.7.3.3", applies=web.applies, stand_in=web.stand_in
        )
        needed = web.applies & (web.V_u > 0.5 * web.phi * (web.V_c + web.V_p))
        yield from girder.limits(
            MINIMUM, {name: web.least_stirrups}, bars.a_v, Dim.AREA_PER_WIDTH, "5.7.2.5", applies=needed
        )
        sizes = {"b_v": girder.section.extent.web_thickness, "d_v": web.side.d_v, "f_c": girder.f_c}
        widest = code.maximum_spacing(V_u=web.V_u, V_p=web.V_p, phi=web.phi, **sizes)
        yield from girder.limits(
            SPACING, {name: bars.s}, _or_met(widest, bars.s), Dim.LENGTH, "5.7.2.6", applies=needed & (bars.a_v > 0)
        )


def _or_met(limit: Real, spacing: Floats) -> Real:
    """A spacing that is measured as the limit itself meets it."""
    return where(np.abs(spacing - limit) < 0.1, spacing, limit)


def _longitudinal(girder: PrecastGirder) -> Iterator[Limit]:
    is_face = ends(girder.beam).is_face
    for name, web in webs(girder):
        demand, capacity, applies = web.longitudinal()
        reason = np.where(is_face, "at the bearing", np.where(web.hogs, "the deck's bars", "the strands"))
        yield from girder.limits(
            LONGITUDINAL,
            {name: demand},
            capacity,
            Dim.FORCE,
            "5.7.3.5",
            applies=applies,
            reason=reason,
            stand_in=web.stand_in,
        )


def interface_resistance(girder: PrecastGirder, phi: Floats) -> tuple[Real, dict[str, Real]]:
    """The resistance, and the terms that the minimum ties share with it."""
    c, mu, K_1, K_2 = girder.section.per(lambda unit: code.SURFACES[need(unit.keys.interface, "interface")]).T
    if girder.slab.is_lightweight or (girder.lambda_c < 1).any():
        K_2 = np.minimum(K_2, code.LIGHTWEIGHT_K_2)
    bars, f_c = stirrups(girder.beam), np.minimum(girder.f_c, girder.slab.f_c)
    terms = {
        "phi": phi,
        "c": c,
        "mu": mu,
        "b_vi": girder.section.extent.top_width,
        "f_y": np.minimum(bars.f_y, code.STRONGEST_TIE),
    }
    return code.interface_resistance(K_1=K_1, K_2=K_2, a_vf=bars.a_vf, f_c=f_c, **terms), terms


def _interface(girder: PrecastGirder) -> Iterator[Limit]:
    bars = stirrups(girder.beam)
    is_rough = girder.section.per(lambda unit: unit.keys.interface == "roughened") > 0
    for name, web in webs(girder):
        v_ui, (v_ri, terms) = code.interface_shear(V_u=web.V_u, d_v=web.side.d_v), interface_resistance(girder, web.phi)
        yield from girder.limits(INTERFACE, {name: v_ui}, v_ri, Dim.SHEAR_FLOW, "5.7.4.3", applies=web.applies)
        is_waived = (
            is_rough & (v_ui < code.WAIVED_INTERFACE_STRESS * terms["b_vi"]) & (bars.a_vf >= bars.a_v) & (bars.a_v > 0)
        )
        least = {name: code.minimum_ties(v_ui=v_ui, **terms)}
        yield from girder.limits(
            TIES, least, bars.a_vf, Dim.AREA_PER_WIDTH, "5.7.4.2", applies=web.applies & ~is_waived
        )
    applies = ends(girder.beam).applies & (bars.a_vf > 0)
    yield from girder.limits(
        TIE_SPACING,
        {None: bars.s},
        np.minimum(details.WIDEST_TIE_SPACING, girder.places.h),
        Dim.LENGTH,
        "5.7.4.5",
        applies=applies,
    )


def check(girder: PrecastGirder, log: CheckLog) -> None:
    for id, limits in ((SHEAR, _shear), (LONGITUDINAL, _longitudinal), (INTERFACE, _interface)):
        with log.attempt(id, article="5.7"):
            log.record(*limits(girder))
