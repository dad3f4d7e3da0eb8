"""The limits of the 9th and 10th editions, task by task."""

from collections.abc import Iterator
from functools import partial

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto.flexure import section
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.superstructure.effects import Combination, Sense
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralCase, senses
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.limits import (
    DUCTILITY,
    FLEXURE,
    SERVICE,
    WIND,
    FlexuralLimit,
    Task,
    explained,
    only,
)
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10 import (
    casting,
    flange_lateral_bending,
    service,
    strength,
)
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.redistribution import (
    REDISTRIBUTION,
    Redistribution,
)
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.wind import takes_wind, takes_wind_before_deck
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder

_NARROW_UNITS = (2, 3)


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
    flanges = service.flange_limits(service.case_of(girder, shed.at_service, sense))
    if sense == "min":
        flanges = explained(only(~shed.yielded if shed.active else True, flanges), shed.reason(), shed.remedy)
    yield from flanges
    yield from service.web_limits(service.case_of(girder, girder, sense))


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
    if takes_wind(girder):
        yield from (Task((WIND,), partial(in_wind, name=row.name)) for row in girder.strength if row.wind)
    if takes_wind_before_deck(girder):
        yield Task((WIND,), casting.limits_in_wind)


def enter_notes(girder: SteelGirder, log: CheckLog) -> None:
    """The moment that each pier sheds, and what Appendix B6 asks that is not known."""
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
