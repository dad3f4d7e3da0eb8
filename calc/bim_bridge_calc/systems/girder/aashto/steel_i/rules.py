"""Where the editions differ for steel I girders. The table of editions names one of the values here."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from bim_bridge.model import Flags
from bim_bridge_calc.codes.aashto import bolts, bracing, fatigue, recalled, shear, stiffeners, studs
from bim_bridge_calc.codes.aashto.fatigue import Category
from bim_bridge_calc.core import Real
from bim_bridge_calc.mechanics.i_section import Elastic
from ...steel_i.girder import SteelGirder
from . import flexure
from .fatigue import bars, ranges
from .fatigue.resistance import Resistance, detail_resistance, detail_resistance_1994
from .flexure.lrfd_9_10.rules import BUCKLING_9TH, BUCKLING_10TH, BucklingRules
from .splices import actions, method, method_1994, method_current
from .studs.fatigue import StudFatigue, StudFatigue9, StudFatigue1994
from .studs.strength import StudStrength, StudStrength9, StudStrength1994
from .web import bearings, transverse, welds
from .web.resistance import Web, Web1994
from .web.shear import Shear, Shear1994


@dataclass(frozen=True)
class SteelRules:
    flexure: flexure.FlexureMethod
    shear: shear.ShearRules
    web: type[Web]
    shear_checks: type[Shear]
    transverse_stiffeners: type[transverse.Transverse]
    bearing_stiffeners: stiffeners.BearingRules
    check_rolled_beam: Callable[[bearings.Seat], None]
    welds: welds.WeldRules
    fatigue: fatigue.FatigueRules
    fatigue_resistance: Callable[..., Resistance]
    fatigue_sections: Callable[[SteelGirder], tuple[Flags, Elastic, Elastic]]
    """What carries the truck's hogging moment: the first section where the flag is set, and elsewhere the second."""
    bar_fatigue: Callable[[SteelGirder, Real], Real]
    studs: studs.StudLimits
    stud_fatigue: type[StudFatigue]
    stud_strength: type[StudStrength]
    bolts: bolts.BoltRules
    bracing: bracing.BracingRules
    splice: method.Method
    splice_loading: actions.Loading
    buckling: BucklingRules | None = None
    """The first edition has buckling formulas of another form, within its method of flexure."""
    slender_column_caution: str = ""
    oblique_plates: tuple[tuple[float, Category], ...] = ()
    """The fatigue category of a connection plate that is turned more than so many degrees from square."""


LRFD_1994 = SteelRules(
    flexure=flexure.FLEXURE_METHOD_1994,
    shear=shear.SHEAR_RULES_1994,
    web=Web1994,
    shear_checks=Shear1994,
    transverse_stiffeners=transverse.Transverse1994,
    bearing_stiffeners=stiffeners.BEARING_STIFFENERS_1994,
    check_rolled_beam=bearings.check_rolled_beam_1994,
    welds=welds.WELDS_1994,
    fatigue=fatigue.FATIGUE_1994,
    fatigue_resistance=detail_resistance_1994,
    fatigue_sections=ranges.hogging_sections_1994,
    bar_fatigue=bars.bar_resistance_1994,
    studs=studs.STUD_LIMITS_1994,
    stud_fatigue=StudFatigue1994,
    stud_strength=StudStrength1994,
    bolts=bolts.BOLTS_1994,
    bracing=bracing.BRACING_1994,
    splice=method_1994.METHOD,
    splice_loading=actions.SPLICE_LOADING_1994,
    slender_column_caution=recalled("The resistance of a slender column"),
)
LRFD_9 = SteelRules(
    flexure=flexure.FLEXURE_METHOD,
    shear=shear.SHEAR_RULES,
    web=Web,
    shear_checks=Shear,
    transverse_stiffeners=transverse.Transverse,
    bearing_stiffeners=stiffeners.BEARING_STIFFENERS,
    check_rolled_beam=bearings.check_rolled_beam,
    welds=welds.WELDS,
    fatigue=fatigue.FATIGUE,
    fatigue_resistance=detail_resistance,
    fatigue_sections=ranges.hogging_sections,
    bar_fatigue=bars.bar_resistance,
    studs=studs.STUD_LIMITS_9TH,
    stud_fatigue=StudFatigue9,
    stud_strength=StudStrength9,
    bolts=bolts.BOLTS_9TH,
    bracing=bracing.BRACING_9TH,
    splice=method_current.METHOD,
    splice_loading=actions.SPLICE_LOADING,
    buckling=BUCKLING_9TH,
)
LRFD_10 = replace(
    LRFD_9,
    studs=studs.STUD_LIMITS_10TH,
    stud_fatigue=StudFatigue,
    stud_strength=StudStrength,
    bolts=bolts.BOLTS_10TH,
    bracing=bracing.BRACING_10TH,
    buckling=BUCKLING_10TH,
    oblique_plates=((45, "E"), (30, "D"), (20, "C")),
)
