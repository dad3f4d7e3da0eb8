"""Flexural resistance by strain compatibility, and minimum reinforcement."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from bim_bridge.model import KSI, Dim, Floats
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.codes.aashto.deck import modulus_of_rupture
from bim_bridge_calc.codes.aashto.prestress import losses, materials, stresses
from bim_bridge_calc.codes.aashto.prestress import strength as code
from bim_bridge_calc.core import (
    CheckLog,
    DemandByLoad,
    Limit,
    Real,
    as_array,
    cached_method,
    cautioned_where,
    iterated_value,
    resting_on,
)
from .girder import LrfdPrecastBeam, PrecastGirder

SAGGING, HOGGING = "prestressed.flexure.sagging", "prestressed.flexure.hogging"
MINIMUM = "prestressed.minimum_reinforcement"
_GRADE_60, _HIGHER_GRADES = 0.67, 0.76  # γ3 of 5.6.3.3, for A615 bars and for stronger ones.
_HALVINGS = 26
_OTHER_STRAND = unconfirmed("The power formula for a strand other than Grade 270 of low relaxation")


class Resistance(NamedTuple):
    """A section at its nominal resistance in one sense. The tension side is the half of the depth with the steel."""

    M_r: Real
    phi: Real
    d_v: Real
    T_side: Floats
    """The force that the steel on the tension side can develop."""
    EA_s: Floats
    """The axial stiffness of that steel, less what is not developed."""
    P_o: Floats
    """The force that is locked into that steel, Aps fpo."""
    EA_c: Floats
    """The axial stiffness of the concrete on that side."""
    f_ps: Floats
    """The stress of each row where it is fully developed."""


def _bisected(excess: Callable[[Floats], Floats], deepest: Floats) -> Floats:
    """The depth at which the compression's excess over the tension, which grows with it, is zero."""
    low, high = np.zeros(len(deepest)), deepest
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_deep = excess(middle) > 0
        low, high = np.where(is_deep, low, middle), np.where(is_deep, middle, high)
    return (low + high) / 2


def _found(value: Real, symbol: str, dim: Dim, title: str, *sources: Real) -> Real:
    return resting_on(iterated_value(value, symbol, dim, by="compatibility", title=title), *sources)


def _resistance(
    forces: Floats, depths: Floats, c: Floats, centre: Floats, h: Floats, phi_t: float, *sources: Real
) -> tuple[Real, Real, Real]:
    """M_r, φ and d_v, from the force and the depth of each row, and the depth of the compression's centre."""
    T, side = forces.sum(axis=0), np.where(depths > h / 2, np.maximum(forces, 0), 0.0)
    z = np.maximum(((forces * depths).sum(axis=0) - T * centre) / np.maximum(T, 1e-6), 0)
    d_e = (side * depths).sum(axis=0) / np.maximum(side.sum(axis=0), 1e-6)
    d_t = np.where(forces > 0, depths, 0.0).max(axis=0)
    c = _found(c, "c", Dim.LENGTH, "Depth of the neutral axis at which the forces balance.")
    phi = code.flexure_factor(c=c, d_t=np.where(d_t > 0, d_t, h), phi_t=phi_t)
    z = _found(z, "z", Dim.LENGTH, "Lever arm between the steel and the rectangular stress block.")
    T = _found(T, "T", Dim.FORCE, "Force in the steel, each row by its own strain and bonded length.", *sources)
    return code.flexural_resistance(phi=phi, T=T, z=z), phi, code.shear_depth(z=z, d_e=d_e, h=h)


@cached_method
def sagging(beam: LrfdPrecastBeam) -> Resistance:
    """Deck and girder each have their own strength, and β1 is their mean by force. Haunch and bars are left out."""
    prestress, slab, section = beam.prestress, beam.section.slab, beam.section
    at, rows, steel = prestress.places, prestress.places.rows, prestress.places.steel
    f_pe, width, f_c = as_array(prestress.f_pe), as_array(slab.width), at.per(section.f_c)
    (alpha_d, beta_d), (alpha, beta) = materials.block_factors(as_array(slab.f_c)), materials.block_factors(f_c)
    depths, whole = slab.top - rows.height, at.below(at.h)

    def blocks(a: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The force in the deck, that in the girder, the block's lower edge in the girder, and the depth c."""
        level = np.minimum(slab.top - a, at.h)
        in_deck, in_girder = (
            alpha_d * slab.f_c * width * np.minimum(a, slab.thickness),
            alpha * f_c * (whole - at.below(level)),
        )
        return in_deck, in_girder, level, a * (in_deck + in_girder) / (beta_d * in_deck + beta * in_girder)

    def stress(c: Floats, cap: Real) -> Floats:
        strain = f_pe / steel.E_p + materials.CRUSHING_STRAIN * (depths - c) / c
        return as_array(np.clip(materials.strand_stress(strain, steel.E_p, steel.f_py, steel.f_pu), 0, cap))

    def balance(cap: Real) -> Floats:
        def excess(a: Floats) -> Floats:
            in_deck, in_girder, _, c = blocks(a)
            return np.asarray(in_deck + in_girder - (rows.kept * stress(c, cap)).sum(axis=0))

        return _bisected(excess, slab.top)

    f_ps = stress(blocks(balance(np.where(rows.bonded > 0, np.inf, 0.0)))[3], np.inf)
    kappa = materials.development_factor(at.h, rows.is_debonded)
    reach = materials.developed_stress(rows.bonded, steel.d_b, kappa, f_pe, np.maximum(f_ps, f_pe))
    cap = np.where(reach < f_ps, reach, np.inf)
    a = balance(cap)
    in_deck, in_girder, level, c = blocks(a)
    a, forces = np.minimum(a, slab.thickness), rows.kept * stress(c, cap)
    girder_moment = in_girder * slab.top - alpha * f_c * (at.below(at.h, 1) - at.below(level, 1))
    centre = (in_deck * a / 2 + girder_moment) / (in_deck + in_girder)
    is_usual = (steel.is_low_relaxation > 0) & (np.abs(steel.f_pu / (270 * KSI) - 1) < 0.01)
    law = cautioned_where(~is_usual, steel.f_pu, _OTHER_STRAND)
    M_r, phi, d_v = _resistance(forces, depths, c, centre, slab.top, 1.0, prestress.f_pe, slab.width, law)
    below = rows.kept * (rows.height < slab.top / 2)
    developed = below * np.minimum(cap / np.maximum(f_ps, 1), 1)
    return Resistance(
        M_r,
        phi,
        d_v,
        T_side=(below * stress(c, cap)).sum(axis=0),
        EA_s=steel.E_p * developed.sum(axis=0),
        P_o=0.7 * steel.f_pu * np.minimum(developed, below * at.transferred).sum(axis=0),
        EA_c=section.E * at.below(slab.top / 2),
        f_ps=f_ps,
    )


def deck_bars(beam: LrfdPrecastBeam) -> tuple[Floats, Floats]:
    """(layers, stations): the area of the deck's bars that count, and their height above the soffit."""
    line, slab = beam.line, beam.section.slab
    width = as_array(slab.width)
    areas = [layer.area * width * line.within(*beam.section.effective_extent(layer)) for layer in line.bar_layers]
    return as_array(areas or [0 * width]), as_array([slab.top - layer.depth for layer in line.bar_layers] or [slab.top])


@cached_method
def hogging(beam: LrfdPrecastBeam) -> Resistance:
    """As reinforced concrete: the deck's bars against the bottom of the girder, without the strands."""
    at, slab, (areas, depths) = beam.prestress.places, beam.section.slab, deck_bars(beam)
    f_c, f_y = at.per(beam.section.f_c), slab.F_yr if areas.any() else 0.0
    alpha, beta = materials.block_factors(f_c)

    def forces(c: Floats) -> Floats:
        return as_array(areas * np.clip(materials.BAR_MODULUS * materials.CRUSHING_STRAIN * (depths - c) / c, 0, f_y))

    c = _bisected(lambda c: alpha * f_c * at.below(beta * c) - forces(c).sum(axis=0), slab.top)
    centre = at.below(beta * c, 1) / np.maximum(at.below(beta * c), 1e-9)
    M_r, phi, d_v = _resistance(forces(c), depths, c, centre, slab.top, 0.9, slab.width)
    EA_c = beam.section.E * (at.A - at.below(slab.top / 2)) + as_array(slab.E_c * slab.width * slab.thickness)
    total = areas.sum(axis=0)
    return Resistance(M_r, phi, d_v, total * f_y, materials.BAR_MODULUS * total, 0 * total, EA_c, 0 * depths)


def sagging_limits(girder: PrecastGirder) -> Iterator[Limit]:
    M_r, M = sagging(girder.beam).M_r, girder.moments
    for row in girder.governing_combinations:
        M_u, by_load = girder.moment(row, "max"), DemandByLoad(M.dc1 + M.dc2, M.dw, M.live(row.live_load, "max"))
        applies = girder.between_bearings & ((by_load.live if girder.rated_under else M_u) > 1e-6 * np.max(M_u))
        applies &= ~at_bearings(girder)
        yield from girder.limits(SAGGING, {row.name: M_u}, M_r, Dim.MOMENT, "5.6.3.2", applies=applies, by_load=by_load)


def at_bearings(girder: PrecastGirder) -> Real:
    """Where a station lies over a bearing or behind it."""
    first, last = girder.section.per(lambda unit: unit.faces).T
    return (girder.stations < first + 1) | (girder.stations > last - 1)


def hogging_limits(girder: PrecastGirder) -> Iterator[Limit]:
    if not girder.continuous.any():
        return
    M_r, M = hogging(girder.beam).M_r, girder.moments
    for row in girder.governing_combinations:
        M_u, relief = girder.moment(row, "min"), row["DC"].min * np.maximum(M.dc1, 0)
        by_load = DemandByLoad(-M.dc2, -M.dw, -M.live(row.live_load, "min"), -relief)
        applies = girder.in_continuous_span & ((by_load.live > 1.0) if girder.rated_under else (M_u < -1.0))
        yield from girder.limits(HOGGING, {row.name: M_u}, M_r, Dim.MOMENT, "5.6.3.2", applies=applies, by_load=by_load)


def cracking_moment(girder: PrecastGirder) -> Real:
    prestress, at, composite = girder.prestress, girder.places, girder.section.short_term
    P = losses.prestress_force(A_ps=prestress.A_ps, f_p=prestress.f_pe)
    f_cpe = -stresses.on_girder(P=P, e=prestress.e, M=0.0, A=at.A, I=at.I, y=-at.y_b)
    f_r = modulus_of_rupture(f_c=girder.f_c, lambda_c=girder.lambda_c)
    moduli = {"S_c": composite.I / composite.y_na, "S_nc": at.I / at.y_b}
    return code.cracking_moment(gamma_3=1.0, f_r=f_r, f_cpe=f_cpe, M_dnc=girder.moments.dc1, **moduli)


def negative_cracking_moment(girder: PrecastGirder) -> Real:
    composite = girder.section.short_term
    S_c = girder.section.modular_ratio * composite.I / (girder.slab.top - composite.y_na)
    gamma_3 = _GRADE_60 if (girder.deck.bar_strength or 0.0) < 62 * KSI else _HIGHER_GRADES
    return code.cracking_moment(gamma_3=gamma_3, f_r=girder.slab.f_r, f_cpe=0.0, S_c=S_c, S_nc=S_c, M_dnc=0.0)


def _minimum(girder: PrecastGirder) -> Iterator[Limit]:
    senses = [("positive", "max", cracking_moment(girder), sagging(girder.beam).M_r, ~at_bearings(girder))]
    if girder.continuous.any():
        M_cr, M_r = negative_cracking_moment(girder), hogging(girder.beam).M_r
        senses.append(("negative", "min", M_cr, M_r, girder.in_continuous_span))
    for name, sense, M_cr, M_r, there in senses:
        for row in girder.governing_combinations:
            M_u = girder.moment(row, "max" if sense == "max" else "min")
            applies = there & ((M_u > 1.0) if sense == "max" else (M_u < -1.0))
            least = {row.name: code.minimum_resistance(M_cr=M_cr, M_u=M_u)}
            yield from girder.limits(
                MINIMUM, least, M_r, Dim.MOMENT, "5.6.3.3", applies=applies, reason=f"{name} flexure"
            )


def check(girder: PrecastGirder, log: CheckLog) -> None:
    for id, limits in ((SAGGING, sagging_limits), (HOGGING, hogging_limits), (MINIMUM, _minimum)):
        with log.attempt(id, article="5.6.3"):
            log.record(*limits(girder))
