"""Service II: permanent deflection and bend-buckling of the web, 6.10.4.2."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bim_bridge_calc.codes.aashto.flexure import lateral, section
from bim_bridge_calc.core.dimensions import Real
from bim_bridge_calc.core.functions import where
from bim_bridge_calc.superstructure.effects import Sense
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FLANGES, FlexuralCase
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.limits import SERVICE, FlexuralLimit, on_flange, only
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10 import flange_lateral_bending
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.prismatic import hybrid_factor
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.resistance import Flanges, bend_buckling
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.strength import deck_stress
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder, unstudded

SERVICE_WEB = "girder.service.web"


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
    stresses = flange_lateral_bending.from_skew(case, case.girder.combinations["Service II"])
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
    limit = on_flange(
        SERVICE_WEB, "6.10.4.2.2-4", case, bending.compression, bend_buckling(case, D_c, _hybrid_factor(case))
    )
    return only((web.width > section.MOST_SLENDER_WEB * web.thickness * (1 + 1e-12)) | (not held), [limit])
