"""The limits of the first edition: strength, ductility, Service II, the deck's casting and wind."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from bim_bridge.model import Dim
from bim_bridge.model.superstructure import Wind
from bim_bridge_calc.codes.aashto import loads
from bim_bridge_calc.codes.aashto.flexure import elastic
from bim_bridge_calc.codes.aashto.flexure import lrfd_1994 as code
from bim_bridge_calc.core import CannotCheckError, Number, Real, analysed, cautioned, maximum, where
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.mechanics.i_section import Block
from bim_bridge_calc.superstructure import Combination, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.steel_i.section import SteelSection
from ...web_effects import BENDING_WAVE, buckling_thickness
from ..case import FLANGES, FlexuralCase, FlexuralSection, senses
from ..limits import DUCTILITY, FLEXURE, SERVICE, WIND, FlexuralLimit, Task, explained, on_flange, on_moment, only
from ..wind import takes_wind, takes_wind_before_deck, wind_moment_before_deck
from .redistribution import Redistribution
from .resistance import Compactness, Noncompact, compact_resistance, require_homogeneous

_CASTING = ("girder.construction.web", "girder.construction.flange", "girder.construction.buckling")
_CASTING_TENSION = "girder.construction.tension"
_LOW_BRIDGE = "The wind pressure holds up to 10 m above the ground; give wind.height to confirm that."
_ITERATIONS = 10

_NOT_SIDEWAYS = "the 1994 edition has no rules for curved girders or a refined analysis; use a later edition"


def case_of(girder: SteelGirder, combination: Combination, sense: Sense) -> FlexuralCase:
    """Outside the regions of dead load hogging, the bars are left out of the stresses."""
    require_homogeneous(girder)
    return replace(FlexuralCase.of(girder, combination, sense), bars_count=girder.hogging)


def _slenderness(section: Noncompact, web: tuple[str, str], flange: tuple[str, str]) -> Iterator[FlexuralLimit]:
    """Each of ``web`` and ``flange`` is an id and an article."""
    case, bending = section.case, section.case.bending
    t_w = buckling_thickness(case.girder, BENDING_WAVE * case.girder.web.width)
    plates = [(web, elastic.web_slenderness(D_c=case.D_c, t_w=t_w), section.web_limit)]
    if not bending.is_held(bending.compression):
        plates.append((flange, bending.lambda_f, section.flange_limit))
    for (id, article), slenderness, limit in plates:
        stress = code.stress_at_limit(f_c=case.f_c_positive, lambda_=np.maximum(slenderness, 1), lambda_max=limit)
        yield FlexuralLimit(id, article, case, slenderness, limit, bending.compression, Dim.NONE, rated=stress)


def _noncompact(case: FlexuralCase) -> Iterator[FlexuralLimit]:
    bending, section, id = case.bending, Noncompact(case), FLEXURE[case.bending.sense]
    article = "6.10.6.3" if not bending.composite else "6.10.5.3.2" if bending.sense == "max" else "6.10.5.3.3"
    resistances = {
        bending.compression: section.F_n,
        bending.tension: code.flange_resistance(R_b=1.0, F_yf=bending.t.F_y),
    }
    plastic_if_braced = Compactness(bending).compact_if_braced & (bending.plastic.M_p >= case.M)
    for flange, F_n in resistances.items():
        at_best = (
            None
            if bending.is_held(bending.compression)
            else np.where(plastic_if_braced, np.inf, bending.plate(flange).F_y)
        )
        yield replace(on_flange(id, article, case, flange, F_n), at_best=at_best)
    yield from _slenderness(
        section, ("girder.slenderness.web", "6.10.5.3.2b"), ("girder.slenderness.flange", "6.10.5.3.3c")
    )


def _compact(case: FlexuralCase, id: str, M_p: Real) -> FlexuralLimit:
    bending = case.bending
    article = "6.10.6.2" if not bending.composite else "6.10.5.2.2a" if bending.sense == "max" else "6.10.5.2.3a"
    return on_moment(id, article, case, compact_resistance(case, M_p))


def _at_piers(limits: list[FlexuralLimit], sense: Sense, shed: Redistribution) -> Iterator[FlexuralLimit]:
    return explained(limits, shed.reason(), shed.remedy) if sense == "min" else iter(limits)


def strength(girder: SteelGirder, sense: Sense) -> Iterator[FlexuralLimit]:
    shed, compact, limits = (
        Redistribution.of(girder),
        Compactness(FlexuralSection.of(girder, sense)).compact,
        list[FlexuralLimit](),
    )
    for combination in girder.strength:
        if not combination.wind:
            case = case_of(shed.girder, combination, sense)
            limits += only(compact, [_compact(case, FLEXURE[sense], case.bending.plastic.M_p)])
            limits += only(~compact, _noncompact(case))
    return _at_piers(limits, sense, shed)


def ductility_limit(section: SteelSection) -> Real:
    slab = section.slab
    return code.ductility_limit(d=section.depth, t_s=slab.thickness, t_h=slab.haunch - section.top.covered_thickness)


def ductility(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    """A compact section must be ductile or else stay elastic; the row shows whichever it does with more to spare."""
    compact, shed = Compactness(FlexuralSection.of(girder, "max")).compact, Redistribution.of(girder)
    D_p: Number = girder.plastic_sagging.D_p
    limit = ductility_limit(girder.section)
    for deeper in girder.section.at_each_haunch[1:]:
        other_D_p, other_limit = deeper.plastic_sagging.D_p, ductility_limit(deeper)
        worse = other_D_p / other_limit > D_p / limit
        D_p, limit = where(worse, other_D_p, D_p), where(worse, other_limit, limit)
    for combination in girder.strength:
        case = case_of(shed.girder, combination, "max")
        usage = np.max([np.abs(case.stress[flange]) / case.bending.plate(flange).F_y for flange in FLANGES], axis=0)
        by_depth = np.where(np.isnan(usage), D_p <= limit, usage >= np.minimum(D_p / limit, 1))
        yield FlexuralLimit(DUCTILITY, "6.10.5.2.2b", case, D_p, limit, dim=Dim.LENGTH, holds=compact & by_depth)
        for flange in FLANGES:
            F_y, reason = case.bending.plate(flange).F_y, "no flange yields here, so the limit on Dp does not apply"
            elastic_limit = on_flange(DUCTILITY, "6.10.5.2.2b", case, flange, F_y)
            yield replace(elastic_limit, holds=compact & ~by_depth, reason=reason, rated_where=compact & (D_p > limit))


def service_resistance(case: FlexuralCase) -> Real:
    """The resistance of the compression flange, whose load-shedding factor rests on this very stress."""
    rule = code.service_limit if case.bending.composite else code.noncomposite_service_limit
    section, R_b = Noncompact(case), 1.0
    for _ in range(_ITERATIONS):
        R_b = section.load_shedding(np.asarray(rule(R_b=R_b, F_yf=case.bending.c.F_y)))
        if np.all(R_b == 1):
            break
    return rule(R_b=R_b, F_yf=case.bending.c.F_y)


def service(girder: SteelGirder, sense: Sense) -> Iterator[FlexuralLimit]:
    shed = Redistribution.of(girder)
    case = case_of(shed.girder, girder.combinations["Service II"], sense)
    bending, rule = case.bending, code.service_limit if girder.composite else code.noncomposite_service_limit
    limits = [
        on_flange(SERVICE, "6.10.3.2", case, bending.compression, service_resistance(case)),
        on_flange(SERVICE, "6.10.3.2", case, bending.tension, rule(R_b=1.0, F_yf=bending.t.F_y)),
    ]
    return _at_piers(limits, sense, shed)


def casting_cases(girder: SteelGirder) -> Iterator[tuple[FlexuralCase, Real]]:
    """The bare steel after each pour, with where the deck does not yet hold its compression flange."""
    require_homogeneous(girder)
    gamma = girder.casting_eta * girder.combinations["Strength I"]["DC"].max
    for stage in girder.placement.stages:
        M_u = loads.moment_on_steel(gamma_DC=gamma, M_DC1=stage.moment)
        for sense in senses(girder):
            yield (
                FlexuralCase.on_steel(girder, f"Construction, {stage.name}", sense, M_u),
                ~stage.hardened | (sense == "min"),
            )


def casting(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    web, flange, buckling = _CASTING
    for case, free in casting_cases(girder):
        section = Noncompact(case)
        yield from only(free, _slenderness(section, (web, "6.10.10.2.2"), (flange, "6.10.10.2.3")))
        yield from only(free, [replace(on_moment(buckling, "6.10.10.2.4", case, section.M_n), at_best=section.M_y)])
        yield on_flange(_CASTING_TENSION, "6.10.10.2.1", case, case.bending.tension, case.bending.t.F_y)


def _wind_load(girder: SteelGirder, combination: Combination, eta: float) -> Real:
    wind = girder.bridge.wind or Wind()
    if wind.pressure is None and (wind.height or 0) > code.WIND_HEIGHT:
        raise CannotCheckError("needs wind.pressure, as the bridge is more than 10 m above the ground")
    pressure = girder.line.value_or_default(wind.pressure, "wind.pressure", code.WIND_PRESSURE, Dim.PRESSURE, "3.8.1.2")
    load = code.wind_on_flange(eta=eta, gamma=combination.wind, P_D=pressure, d=girder.depth)
    return cautioned(load, _LOW_BRIDGE) if wind.pressure is None and wind.height is None else load


def _plastic_moment_with_wind(bending: FlexuralSection, M_w: Real) -> Real:
    girder, flange = bending.girder, bending.girder.bottom
    sizes = {"b_f": flange.width, "t_f": flange.thickness, "F_yf": flange.F_y}
    net = code.width_left_by_wind(M_w=M_w, **sizes)
    top, web = girder.top, girder.web
    pieces = i_section.plates(top.width, top.thickness, web.width, web.thickness, net, flange.thickness)
    plates = zip(i_section.covered(pieces, top.cover, flange.cover), (top, top, web, flange, flange), strict=True)
    blocks = [Block(piece, plate.F_y, plate.F_y) for piece, plate in plates]
    if bending.composite and bending.sense == "max":
        blocks.append(Block(girder.slab.transformed(1.0), 0.85 * girder.slab.f_c, 0.0))
    elif bending.composite:
        blocks += [Block(layer, girder.slab.F_yr, girder.slab.F_yr) for layer in girder.slab.bars]
    lost_force = maximum((flange.width - net) * flange.thickness * flange.F_y, 1.0)
    arm = (
        bending.plastic.M_p - analysed(i_section.plastic(blocks)[0], "the plastic section without those edges")
    ) / lost_force
    return code.plastic_moment_with_wind(M_p0=bending.plastic.M_p, b_net=net, e=arm, **sizes)


def _flange_in_wind(case: FlexuralCase, M_w: Real) -> Iterator[FlexuralLimit]:
    flange = case.girder.bottom
    f_w = elastic.lateral_stress(M_l=M_w, b_f=flange.width, t_f=flange.thickness)
    F_n = Noncompact(case).F_n if case.bending.compression == "bottom" else flange.F_y
    yield on_flange(
        WIND, "6.10.5.7", case, "bottom", F_n, demand=code.stress_with_wind(f_u=case.stress["bottom"], f_w=f_w)
    )


def wind(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    shed = Redistribution.of(girder)
    for sense in senses(girder):
        compact = Compactness(FlexuralSection.of(girder, sense)).compact
        for combination in (row for row in girder.strength if row.wind):
            case = case_of(shed.girder, combination, sense)
            M_w = elastic.wind_moment(W=_wind_load(girder, combination, combination.eta), L_b=girder.unbraced.L_b)
            reduced = _compact(case, WIND, _plastic_moment_with_wind(case.bending, M_w))
            yield from only(compact, [replace(reduced, article="6.10.5.7")])
            yield from only(~compact, _flange_in_wind(case, M_w))


def casting_in_wind(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    W = _wind_load(girder, girder.combinations["Strength III"], girder.casting_eta)
    M_w = wind_moment_before_deck(girder, W)
    for case, _ in casting_cases(girder):
        yield from _flange_in_wind(replace(case, name=f"{case.name}, with wind"), M_w)


def redistributed(girder: SteelGirder) -> SteelGirder:
    return Redistribution.of(girder).girder


def tasks(girder: SteelGirder) -> Iterator[Task]:
    if girder.bridge.is_curved or girder.analysis.is_refined:
        raise CannotCheckError(_NOT_SIDEWAYS)
    for sense in senses(girder):
        yield Task((FLEXURE[sense],), partial(strength, sense=sense), rated=True)
        yield Task((SERVICE,), partial(service, sense=sense), rated=True)
    if girder.composite:
        yield Task((DUCTILITY,), ductility, rated=True)
    yield Task((*_CASTING, _CASTING_TENSION), casting)
    if takes_wind(girder):
        yield Task((WIND,), wind)
    if takes_wind_before_deck(girder):
        yield Task((WIND,), casting_in_wind)
