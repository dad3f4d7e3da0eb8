"""Spans that are made continuous, 5.12.3.3: the deck's bars in service, and the joint over each pier."""

from collections.abc import Iterator

import numpy as np

from bim_bridge.model import Dim
from bim_bridge.model.prestressed import DAY
from bim_bridge_calc.codes.aashto import corroborated, deck, unconfirmed
from bim_bridge_calc.codes.aashto.prestress import details as code
from bim_bridge_calc.codes.aashto.prestress import materials, strength
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit, Real, as_array, maximum, minimum, need
from .flexure import deck_bars
from .girder import PrecastGirder
from .stresses import deck_stress

CRACKING, PIER_STEEL = "prestressed.pier.cracking", "prestressed.pier.steel"
RESTRAINT, CONNECTION = "prestressed.pier.restraint", "prestressed.pier.connection"
_EXPOSURES = {1: 1.0, 2: 0.75}
_IN_THE_TENTH = corroborated("The 10th edition's rules for the deck over a pier")
_NINETY_DAYS = unconfirmed("The rule that girders 90 days old put no restraint moment on the joint")


def bar_stress(girder: PrecastGirder, moment: Real) -> Real:
    """The stress in the top layer of the deck's bars under a negative moment, on the cracked section."""
    at, (areas, heights) = girder.places, deck_bars(girder.beam)
    n, low, high = materials.BAR_MODULUS / girder.section.E, np.zeros(len(at.h)), at.h
    for _ in range(24):
        axis = (low + high) / 2
        is_high = axis * at.below(axis) - at.below(axis, 1) > (n * areas * (heights - axis)).sum(axis=0)
        low, high = np.where(is_high, low, axis), np.where(is_high, axis, high)
    concrete = axis**2 * at.below(axis) - 2 * axis * at.below(axis, 1) + at.below(axis, 2)
    I_cr = np.maximum(concrete + (n * areas * (heights - axis) ** 2).sum(axis=0), 1.0)
    return code.cracked_bar_stress(M_s=moment, n=n, y=heights.max(axis=0) - axis, I_cr=I_cr)


def _service(girder: PrecastGirder) -> tuple[Real, Real]:
    """The least moment of Service I, and the tension that the later loads put on the top of the deck."""
    service = girder.combinations["Service I"]
    return girder.moment(service, "min"), deck_stress(girder, service.live, girder.moments.live_min)


def _cracking(girder: PrecastGirder) -> Iterator[Limit]:
    M_s, f_deck = _service(girder)
    applies = girder.in_continuous_span & (M_s < 0) & (f_deck > 0.8 * girder.slab.f_r)
    if not applies.any():
        return
    keys, d_c = girder.deck, min((layer.depth for layer in girder.line.bar_layers), default=0.0)
    s = need(keys.pier_bar_spacing or keys.bar_spacing, "deck.bar_spacing")
    gamma_e = _EXPOSURES[need(keys.exposure_class, "deck.exposure_class")]
    limit = deck.crack_stress_limit(gamma_e=gamma_e, s=s, d_c=d_c, h=girder.slab.top, f_y=girder.slab.F_yr)
    if girder.rules.pier_bar_stress:
        limit = minimum(limit, girder.rules.pier_bar_stress)
    stress = {"Service I": bar_stress(girder, M_s)}
    yield from girder.limits(CRACKING, stress, limit, Dim.STRESS, "5.6.7", applies=applies)


def _one_percent(girder: PrecastGirder) -> Iterator[Limit]:
    if girder.rules.has_pier_steel:
        cracks = _service(girder)[1] > deck.cracking_stress(f_c=girder.slab.f_c, lambda_c=girder.slab.density_factor)
        least = {"Service I": deck.pier_steel(t_s=girder.slab.thickness, part=1.0)}
        given, fields = girder.slab.bar_area / girder.slab.width, {"applies": cracks, "cautions": [_IN_THE_TENTH]}
        yield from girder.limits(PIER_STEEL, least, given, Dim.AREA_PER_WIDTH, "9.7.1.6", **fields)


def _at_piers(girder: PrecastGirder) -> dict[str, Real]:
    """The fields of a limit that holds on both sides of each continuous pier."""
    nearest = np.abs(girder.stations[:, None] - girder.supports).argmin(axis=1)
    applies = girder.continuous[nearest] & (girder.stations == girder.supports[nearest])
    return {"applies": applies, "location": girder.support_locations[nearest]}


def _restraint(girder: PrecastGirder) -> Iterator[Limit]:
    age = need(girder.bridge.continuity_age, "continuity_age") / DAY
    if age < code.AGE_WITHOUT_RESTRAINT - 1e-6:
        raise CannotCheckError(
            "the restraint moments of girders that are joined at under 90 days are not computed, and the service "
            "stresses leave them out; check them apart, or design the spans as simple too"
        )
    fields = {**_at_piers(girder), "cautions": [_NINETY_DAYS], "reason": "the girders' age at continuity"}
    least = {None: code.AGE_WITHOUT_RESTRAINT * DAY}
    yield from girder.limits(
        RESTRAINT, least, max(age, code.AGE_WITHOUT_RESTRAINT) * DAY, Dim.AGE, "5.12.3.3.4", **fields
    )


def _connection(girder: PrecastGirder) -> Iterator[Limit]:
    """The diaphragm is taken to be of the deck's concrete, so the section has girder and deck untransformed."""
    bars, slab, bare = need(girder.bridge.pier_connection, "pier_connection"), girder.slab, girder.section.as_built
    A_d = as_array(slab.width) * slab.thickness
    y = (bare.A * bare.y_na + A_d * slab.centre) / (bare.A + A_d)
    I = bare.I + bare.A * (y - bare.y_na) ** 2 + A_d * (slab.thickness**2 / 12 + (slab.centre - y) ** 2)
    T = code.bar_force(A_s=bars.area, f_s=girder.section.per(lambda unit: need(unit.keys.bar_strength, "bar_strength")))
    a = T / (0.85 * slab.f_c * slab.width)
    if (a > slab.thickness).any():
        raise CannotCheckError("the connection's stress block is deeper than the deck, which is not covered")
    M_r = strength.flexural_resistance(phi=0.9, T=T, z=slab.top - bars.height - a / 2)
    loaded = (girder.moment(row, "max") for row in girder.governing_combinations)
    M_u = {None: maximum(code.connection_moment(f_r=slab.f_r, S_c=I / y), *loaded)}
    yield from girder.limits(CONNECTION, M_u, M_r, Dim.MOMENT, "5.12.3.3.4", **_at_piers(girder))


def check(girder: PrecastGirder, log: CheckLog) -> None:
    if not girder.bridge.is_continuous:
        return
    for id, limits in (
        (CRACKING, _cracking),
        (PIER_STEEL, _one_percent),
        (RESTRAINT, _restraint),
        (CONNECTION, _connection),
    ):
        with log.attempt(id, article="5.12.3.3"):
            if girder.continuous.any():
                log.record(*limits(girder))
                log.leave_out("fatigue of the deck's bars over the piers")
