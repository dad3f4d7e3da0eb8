"""The limits of the 9th and 10th editions, task by task."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import curved
from bim_bridge_calc.codes.aashto.flexure import lateral, section
from bim_bridge_calc.core import CheckLog, Real, where
from bim_bridge_calc.superstructure import Combination, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder, unstudded
from ...lateral_moments import radius
from ..case import FLANGES, FlexuralCase, senses
from ..limits import DUCTILITY, FLEXURE, SERVICE, WIND, FlexuralLimit, Task, explained, on_flange, only
from ..wind import is_braced_in_plan, takes_wind, takes_wind_before_deck
from . import casting, flange_lateral_bending, strength
from .prismatic import hybrid_factor
from .redistribution import REDISTRIBUTION, Redistribution
from .resistance import Flanges, web_buckling_limits
from .strength import deck_stress

_NARROW_UNITS = (2, 3)
FRAME_SPACING = "girder.frame_spacing"
_CURVED_UNIT = (
    "the formula is for straight girders, and the second-order twist of a narrow curved unit is not worked out"
)
SERVICE_WEB = "girder.service.web"


def redistributed(girder: SteelGirder) -> SteelGirder:
    return Redistribution.of(girder).at_strength


def _under(id: str, shed: Redistribution, combination: Combination, sense: Sense) -> Iterator[FlexuralLimit]:
    case = FlexuralCase.of(shed.at_strength, combination, sense)
    found = strength.limits(id, case, flange_lateral_bending.in_service(case, combination), shed.ductile_piers)
    if sense == "max" or not shed.active:
        yield from found
        return
    for limit in found:
        yield from [limit] if limit.article == "6.10.1.6" else only(~shed.beside_piers, [limit])
    yield shed.pier_limit(id, combination)


def flexure(girder: SteelGirder, sense: Sense) -> Iterator[FlexuralLimit]:
    shed = Redistribution.of(girder)
    found = (limit for row in girder.strength if not row.wind for limit in _under(FLEXURE[sense], shed, row, sense))
    return explained(found, shed.reason(), shed.remedy) if sense == "min" else found


def in_wind(girder: SteelGirder, name: str) -> Iterator[FlexuralLimit]:
    shed = Redistribution.of(girder)
    for sense in senses(girder):
        yield from _under(WIND, shed, girder.combinations[name], sense)


def ductility(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    case = FlexuralCase.of(redistributed(girder), girder.strength[0], "max")
    for plastic in (each.plastic_sagging for each in girder.section.at_each_haunch):
        yield FlexuralLimit(
            DUCTILITY, "6.10.7.3", case, plastic.D_p, section.ductility_limit(D_t=plastic.D_t), dim=Dim.LENGTH
        )


def in_service(girder: SteelGirder, sense: Sense) -> Iterator[FlexuralLimit]:
    shed = Redistribution.of(girder)
    flanges = flange_limits(case_of(girder, shed.at_service, sense))
    if sense == "min":
        flanges = explained(only(~shed.yielded if shed.active else True, flanges), shed.reason(), shed.remedy)
    yield from flanges
    yield from web_limits(case_of(girder, girder, sense))


def frame_spacing(girder: SteelGirder) -> Iterator[FlexuralLimit]:
    """On a curve. Each flange's L_r counts where dead load compresses it."""
    for sense in senses(girder):
        case = FlexuralCase.on_steel(girder, "", sense, girder.moments.dc1)
        most = curved.frame_spacing(L_r=Flanges(case).L_r, R=radius(girder))
        is_curved = girder.line.curvature != 0
        yield FlexuralLimit(
            FRAME_SPACING, "6.7.4.2.1", case, girder.unbraced.L_b, most, dim=Dim.DISTANCE, holds=is_curved
        )


def tasks(girder: SteelGirder) -> Iterator[Task]:
    for sense in senses(girder):
        yield Task((FLEXURE[sense],), partial(flexure, sense=sense), rated=True)
        yield Task((SERVICE,), partial(in_service, sense=sense), rated=True)
    if girder.composite:
        yield Task((DUCTILITY,), ductility)
    if Redistribution.of(girder).chosen:
        yield Task((REDISTRIBUTION,), lambda each: Redistribution.of(each).limits())
    yield Task((casting.YIELDING, casting.BUCKLING, casting.WEB, casting.TENSION), casting.limits)
    if girder.bridge.girders in _NARROW_UNITS:
        yield Task((casting.GLOBAL_BUCKLING,), casting.global_buckling)
    if girder.bridge.is_curved:
        yield Task((FRAME_SPACING,), frame_spacing)
    if takes_wind(girder):
        yield from (Task((WIND,), partial(in_wind, name=row.name)) for row in girder.strength if row.wind)
    if takes_wind_before_deck(girder):
        yield Task((WIND,), casting.limits_in_wind)


def enter_notes(girder: SteelGirder, log: CheckLog) -> None:
    """The moment that each pier sheds, and what Appendix B6 asks that is not known."""
    if girder.bridge.is_curved and girder.bridge.girders in _NARROW_UNITS and not is_braced_in_plan(girder):
        log.not_checked(casting.GLOBAL_BUCKLING, _CURVED_UNIT, article="6.10.3.4.2")
    shed = Redistribution.of(girder)
    if not shed.active:
        return
    for pier in shed.piers:
        x, location = float(girder.supports[pier]), f"support {pier + 1}"
        M_rd = shed.at_strength.redistribution[girder.sides(x)[0]]
        log.value(f"{REDISTRIBUTION}.moment", M_rd, Dim.MOMENT, station=x, location=location)
    unknown = {
        "bearing_stiffeners": girder.keys.bearing_stiffeners is None,
        "splices": girder.keys.splices is None,
        "construction.framing": flange_lateral_bending.is_framing_unknown(girder),
    }
    for key in (key for key, lacking in unknown.items() if lacking):
        log.not_checked(f"{REDISTRIBUTION}.details", f"needs {key}", article="B6.2")


def _uncracked(case: FlexuralCase) -> Real:
    """Where the deck counts in hogging: it has studs throughout, the bars of 6.10.1.7, and tension below 2 fr."""
    girder, slab = case.girder, case.girder.slab
    if not case.bending.is_held(case.bending.tension) or unstudded(girder).any():
        return False
    tension = -deck_stress(case) / slab.f_r
    too_few_bars = (tension > 0.9) & ~slab.has_least_bars
    return (tension < 2) & ~too_few_bars.any()


def case_of(elastic: SteelGirder, girder: SteelGirder, sense: Sense) -> FlexuralCase:
    """The elastic moments decide whether the deck is cracked."""
    combination = girder.combinations["Service II"]
    return replace(
        FlexuralCase.of(girder, combination, sense), uncracked=_uncracked(FlexuralCase.of(elastic, combination, sense))
    )


def _hybrid_factor(case: FlexuralCase) -> Real:
    girder = case.girder
    return where(case.uncracked, hybrid_factor(girder, girder.short_term), hybrid_factor(girder, case.bending.section))


def flange_limits(case: FlexuralCase) -> Iterator[FlexuralLimit]:
    bending, R_h = case.bending, _hybrid_factor(case)
    rule = section.service_limit if bending.composite else section.noncomposite_service_limit
    stresses = flange_lateral_bending.from_framing(case, case.girder.combinations["Service II"])
    for flange in FLANGES:
        limit = on_flange(SERVICE, "6.10.4.2.2", case, flange, rule(R_h=R_h, F_yf=bending.plate(flange).F_y))
        if (f_l := stresses.get(flange)) is not None and not bending.is_braced(flange):
            f_l = Flanges(case).amplified(f_l) if flange == bending.compression else f_l
            demand = lateral.half_rule(f_f=case.stress[flange], f_l=f_l)
            limit = replace(limit, demand=demand, lateral=lateral.lateral_term(f_l=f_l, k=2))
        yield limit


def web_limits(case: FlexuralCase) -> Iterator[FlexuralLimit]:
    bending, web = case.bending, case.girder.web
    held = bending.is_held(bending.compression)
    D_c = where(np.asarray(case.uncracked) | held, case.summed_D_c, bending.D_c)
    limits = web_buckling_limits(SERVICE_WEB, "6.10.4.2.2-4", case, D_c, _hybrid_factor(case))
    return only((web.width > section.MOST_SLENDER_WEB * web.thickness * (1 + 1e-12)) | (not held), limits)
