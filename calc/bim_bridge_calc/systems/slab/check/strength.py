"""The webs under ultimate loads: flexure, shear, and torsion as forces in the flanges."""

from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge.model.slab import SlabBars
from bim_bridge_calc.codes.jra import allowable, concrete, loads, materials
from bim_bridge_calc.core import CannotCheckError, Real, as_array, iterated_value, maximum, need, where
from ..analyse.deck import Deck
from ..section import Web
from .stresses import SENSES, moduli
from .web_checks import WebChecks

ULTIMATE = "Ultimate"
_NO_TENDON = "no tendon passes here, and a reinforced web is not covered"
_INNER_FLOW = "the whole flow of the flanges is taken to turn down into this inner web; a cell analysis would settle it"
_AXIS = "Depth of the neutral axis at which the stress block, net of voids, balances the pull of the tendons."
_CENTROID = "Depth of the centroid of that stress block, summed over thin layers of the web."


class Failure(NamedTuple):
    """A web as its concrete crushes. Depths are from the compressed fibre."""

    x: Floats
    """The depth of the neutral axis."""
    d: Floats
    """The depth of the tendons."""
    y_c: Floats
    """The depth of the centroid of the stress block."""


def _strand_at_failure(x: Real, d: Floats, sigma_pe: Real, strengths: tuple[float, float]) -> Real:
    epsilon_cu, E_p = concrete.ultimate_strain(sigma_ck=strengths[0]), materials.STEEL_MODULUS
    epsilon_p = concrete.strand_strain(sigma_pe=sigma_pe, E_p=E_p, epsilon_cu=epsilon_cu, d=d, x=x)
    return concrete.strand_stress(epsilon_p=epsilon_p, sigma_pu=strengths[1], E_p=E_p)


def failure(
    web: Web, sign: int, level: Floats, area: Floats, stress: Floats, strengths: tuple[float, float]
) -> Failure:
    """By strain compatibility, for bonded tendons at a level and an effective stress; concrete strength first."""
    face = web.levels[-1 if sign > 0 else 0]
    depths, layers, d = np.abs(web.levels - face)[::-sign], web.layers[::-sign], np.abs(face - level)
    block = np.r_[0, np.cumsum(layers)]
    first_moment = np.r_[0, np.cumsum(layers * (depths[:-1] + depths[1:]) / 2)]
    low, high = np.zeros(len(d)), np.full(len(d), depths[-1] / concrete.BLOCK_DEPTH)
    for _ in range(24):
        x = (low + high) / 2
        a, pull = concrete.BLOCK_DEPTH * x, area * _strand_at_failure(x, d, stress, strengths)
        is_short = concrete.BLOCK_STRESS * strengths[0] * np.interp(a, depths, block) < pull
        low, high = np.where(is_short, x, low), np.where(is_short, high, x)
    return Failure(x, d, np.interp(a, depths, first_moment) / np.interp(a, depths, block))


def moment(deck: Deck, sign: int) -> Real:
    M_S = sign * deck.final.secondary.moment
    return loads.ultimate_moment(M_D=sign * deck.dead.moment, M_L=deck.live[sign].moment, M_S=M_S)


def flexure(checks: WebChecks) -> None:
    deck, tendons = checks.deck, checks.deck.tendons
    if not need(tendons.given.bonded, "prestress.bonded"):
        raise CannotCheckError("the strength of unbonded tendons is not covered")
    strengths = deck.strength, need(tendons.given.tensile_strength, "prestress.tensile_strength")
    stress = deck.final.stress
    allowable.TENSION.at(deck.strength)  # raises past the strengths that the code allows for prestressing
    for sign, sense in SENSES.items():
        parts = []
        for n, web in enumerate(deck.section.webs):
            ours = deck.stations.web == n
            parts.append(failure(web, sign, tendons.level[ours], tendons.area[ours], stress[ours], strengths))
        x, d, y_c = np.concatenate([as_array(part) for part in parts], axis=1)
        sigma_p = _strand_at_failure(
            iterated_value(x, "x", Dim.LENGTH, by="bisection", title=_AXIS), d, stress, strengths
        )
        y_c = iterated_value(y_c, "y_c", Dim.LENGTH, by="layers", title=_CENTROID)
        M_u, M_d = concrete.flexural_strength(A_p=tendons.area, sigma_p=sigma_p, d=d, y_c=y_c), moment(deck, sign)
        checks.webs(
            f"flexure.{sense}", M_d, M_u, Dim.MOMENT, "III 4.2.4", ULTIMATE, applies=tendons.present & (M_d > 0)
        )
        checks.gaps(f"flexure.{sense}", ~tendons.present & (M_d > 0), _NO_TENDON)


class WebShear(NamedTuple):
    """A web under ultimate shear of one sign, with the depth of the tendons for the greater moment there."""

    S_d: Real
    S_p: Real
    b_w: Floats
    d: Floats
    k: Real


def sheared(deck: Deck, sign: int) -> WebShear:
    stage, webs, level = deck.final, deck.section.webs, deck.tendons.level
    S_h = loads.ultimate_shear(S_D=sign * deck.dead.shear, S_L=deck.live[sign].shear, S_S=sign * stage.secondary.shear)
    sagging, hogging = moment(deck, 1), moment(deck, -1)
    sags = sagging >= hogging
    k = concrete.prestress_factor(
        P=stage.least_axial,
        A=deck.by_station(deck.section.areas),
        Z=np.where(sags, *moduli(deck, -1)),
        M_P=where(sags, stage.moment(-1), stage.moment(1)),
        M_d=where(sags, sagging, hogging),
    )
    d = np.where(sags, deck.by_station([web.depth for web in webs]) - level, level)
    b_w = deck.by_station([web.thickness for web in webs])
    S_p = stage.shear(sign)
    return WebShear(concrete.shear_demand(S_h=S_h, S_p=S_p), S_p, b_w, d, k)


def _enter_shear(
    checks: WebChecks, id: str, demand: Real, capacity: Real, dim: Dim, article: str, **doubt: Any
) -> None:
    present = checks.deck.tendons.present
    checks.webs(id, demand, capacity, dim, article, ULTIMATE, applies=present, **doubt)
    checks.gaps(id, ~present, _NO_TENDON)


def crushing(checks: WebChecks) -> None:
    deck = checks.deck
    for sign in SENSES:
        S_d, S_p, b_w, d, _ = sheared(deck, sign)
        S_uc = concrete.web_crushing(tau_max=materials.WEB_CRUSHING.at(deck.strength), b_w=b_w, d=d, S_p=S_p)
        _enter_shear(checks, "shear.crushing", S_d, S_uc, Dim.FORCE, "III 4.3.4")
        tau = concrete.shear_with_torsion(S_d=S_d, S_p=S_p, q=shear_flow(deck), b_w=b_w, d=d)
        limit = allowable.CRUSHING_WITH_TORSION.at(deck.strength)
        _enter_shear(checks, "shear.with_torsion", tau, limit, Dim.STRESS, "III 4.4.4", **inner_flow(deck, limit))


def _counted_yield(deck: Deck) -> Real:
    return materials.counted_yield(sigma_y=need((deck.slab.bars or SlabBars()).yield_strength, "bars.yield_strength"))


def shear_tension(checks: WebChecks) -> None:
    deck, bars = checks.deck, checks.deck.slab.bars or SlabBars()
    cases = [sheared(deck, sign) for sign in SENSES]
    stirrups = deck.by_station(np.resize(as_array(need(bars.stirrups, "bars.stirrups") or 0.0), len(deck.section.webs)))
    sigma_sy = _counted_yield(deck)
    for S_d, S_p, b_w, d, k in cases:
        S_c = concrete.concrete_shear(k=k, tau_c=allowable.CONCRETE_SHEAR.at(deck.strength), b_w=b_w, d=d)
        S_us = concrete.shear_strength(
            S_c=S_c, S_s=concrete.stirrup_shear(a_w=stirrups, sigma_sy=sigma_sy, d=d), S_p=S_p
        )
        _enter_shear(checks, "shear.tension", S_d, S_us, Dim.FORCE, "III 4.3.4")


def shear_flow(deck: Deck) -> Real:
    """In each flange of a web, under the ultimate torque of either sign."""
    secondary = deck.secondaries[-1].torque
    torques = (
        loads.ultimate_torque(T_D=sign * deck.dead.torque, T_L=deck.live[sign].torque, T_S=sign * secondary)
        for sign in SENSES
    )
    return flow_of(deck, maximum(*torques))


def flow_of(deck: Deck, torque: Real) -> Real:
    webs = deck.section.webs
    z = deck.by_station([min(cut.lever_arm for cut in web.cuts) for web in webs])
    return concrete.flange_shear_flow(M_td=torque, z=z, s=deck.by_station([web.core for web in webs]))


def inner_flow(deck: Deck, limit: Real) -> dict[str, Any]:
    """The whole flow turns down only at an edge. In an inner web, taking it so is a stand-in on the safe side."""
    is_edge = np.isin(deck.stations.web, (0, len(deck.section.webs) - 1))
    return {"stand_in": _INNER_FLOW, "at_best": np.where(is_edge, limit, np.inf)}


def thinner_flange(deck: Deck) -> Floats:
    return deck.by_station([min(min(cut.top, cut.bottom) for cut in web.cuts) for web in deck.section.webs])


def torsion_steel(deck: Deck) -> Real:
    return concrete.flange_steel(q=shear_flow(deck), sigma_sy=_counted_yield(deck))


def flange_crushing(checks: WebChecks) -> None:
    deck = checks.deck
    tau = concrete.flange_shear_stress(q=shear_flow(deck), t=thinner_flange(deck))
    limit = materials.WEB_CRUSHING.at(deck.strength)
    checks.webs("torsion.crushing", tau, limit, Dim.STRESS, "III 4.4.4", ULTIMATE)


def longitudinal_steel(checks: WebChecks) -> None:
    deck = checks.deck
    deck.tendons  # noqa: B018  # in a reinforced slab the same bars would have to resist bending too
    needed = torsion_steel(deck)
    given = need((deck.slab.bars or SlabBars()).longitudinal, "bars.longitudinal")
    checks.webs("torsion.longitudinal", needed, given, Dim.AREA_PER_WIDTH, "Imamura et al. 4.4", ULTIMATE)
