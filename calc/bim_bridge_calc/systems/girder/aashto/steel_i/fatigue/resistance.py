"""The traffic that a girder carries, and what a detail of each category can bear under it."""

from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Dim, Floats, Ints
from bim_bridge.model.superstructure import loads
from bim_bridge_calc.codes.aashto import fatigue, recalled
from bim_bridge_calc.codes.aashto.fatigue import NEAR_PIER, Category, Curve
from bim_bridge_calc.core import Real, as_array, cached_method, cautioned_where, constant, need
from bim_bridge_calc.superstructure import Labels
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder

FINITE_LIFE_1994 = recalled("The count of cycles, or the curve, of finite life")
_PRINTED_THRESHOLDS_1994 = ("B", "C", "C'")
_NO_REDUNDANCY = "The girders of a two-girder bridge are taken as fracture-critical, and so checked for infinite life."
_ROUNDING = 1e-6
_CANTILEVER_CYCLES = 5.0
"""For each truck, Table 6.6.1.2.5-2. The girder just behind the cantilever's support has the same moment."""


@dataclass(frozen=True, eq=False)
class Traffic:
    ADTT_SL: Real
    n: Floats
    """Cycles for each truck."""
    N: Real
    """Cycles in the life of the bridge."""


@dataclass(frozen=True, eq=False)
class Resistance:
    """At each station: ``factor`` times the fatigue truck's range may not exceed ``range``."""

    range: Real
    factor: Real
    combination: Labels
    infinite_life: Real
    """The single-lane traffic above which the threshold governs."""


def traffic(girder: SteelGirder, stations: Floats | None = None, span: Ints | None = None) -> Traffic:
    """At the girder's stations, or at others in the spans given. No bridge has less than one truck a day."""
    x, span = (girder.stations, girder.span) if stations is None or span is None else (stations, span)
    given = girder.bridge.traffic or loads.Traffic()
    ADTT, p = need(given.adtt, "traffic.adtt"), given.single_lane_fraction
    p = girder.line.value_or_default(
        p, "traffic.single_lane_fraction", 1.0, Dim.NONE, "all the trucks of a direction in one lane"
    )
    ADTT_SL = fatigue.single_lane_traffic(p=p, ADTT=ADTT) if p * ADTT >= 1 else 1.0
    length, line = girder.spans[span], girder.line
    reach = NEAR_PIER * length + _ROUNDING
    near = [girder.continuous[end] & (np.abs(x - girder.supports[end]) <= reach) for end in (span, span + 1)]
    n = np.where(length <= girder.rules.fatigue.short_span, 2.0, np.where(near[0] | near[1], 1.5, 1.0))
    if line.is_articulated:
        at = np.arange(len(x)) if stations is None else np.clip(np.searchsorted(line.stations, x) - 1, 0, None)
        is_short = line.part_lengths[at] <= girder.rules.fatigue.short_span
        n = np.where(line.in_continuous_span[at], n, np.where(is_short, 2.0, 1.0))
        is_root = np.isin(line.supports, line.stations[line.on_cantilever])
        behind = [is_near & is_root[end] for is_near, end in zip(near, (span, span + 1), strict=True)]
        n = np.where(line.on_cantilever[at] | behind[0] | behind[1], _CANTILEVER_CYCLES, n)
    n = constant(n)
    return Traffic(ADTT_SL, n, fatigue.cycles(n=n, ADTT_SL=ADTT_SL))


def heaviest_factor(girder: SteelGirder) -> float:
    """The factor on the fatigue truck that stands for the heaviest load in the life of the bridge."""
    name, multiple = girder.rules.shear.fatigue_load
    return multiple * girder.combinations[name].live


def life_factors(girder: SteelGirder) -> dict[str, float]:
    """The load factors of infinite and of finite life, in the current editions."""
    return {"gamma_I": girder.combinations["Fatigue I"].live, "gamma_II": girder.combinations["Fatigue II"].live}


def for_life(girder: SteelGirder, capacity: Real, infinite: Real, infinite_life: Real) -> Resistance:
    """A resistance of the current editions: under Fatigue I where ``infinite``, and elsewhere under Fatigue II."""
    infinite = np.broadcast_to(infinite, np.shape(capacity))
    factor = np.where(infinite, *life_factors(girder).values())
    return Resistance(capacity, factor, np.where(infinite, "Fatigue I", "Fatigue II"), infinite_life)


def for_life_1994(girder: SteelGirder, capacity: Real, infinite_life: Real) -> Resistance:
    shape = np.shape(capacity)
    return Resistance(
        capacity,
        np.broadcast_to(as_array(girder.combinations["Fatigue"].live), shape),
        np.full(shape, "Fatigue"),
        infinite_life,
    )


def detail_resistance(girder: SteelGirder, category: Category, curve: Curve, trucks: Traffic) -> Resistance:
    line = {"A": curve.A, "ΔF_TH": curve.threshold}
    limit = fatigue.infinite_life_traffic(n=trucks.n, **line, **life_factors(girder))
    if girder.bridge.girders == 2:
        limit = cautioned_where(limit >= trucks.ADTT_SL, np.zeros(trucks.n.shape), _NO_REDUNDANCY)
    capacity = fatigue.resistance(N=trucks.N, ADTT_SL=trucks.ADTT_SL, ADTT_inf=limit, **line)
    return for_life(girder, capacity, limit < trucks.ADTT_SL, limit)


def detail_resistance_1994(girder: SteelGirder, category: Category, curve: Curve, trucks: Traffic) -> Resistance:
    line = {"A": curve.A, "ΔF_TH": curve.threshold}
    limit = fatigue.infinite_life_traffic_1994(n=trucks.n, **line)
    capacity = cautioned_where(limit > trucks.ADTT_SL, fatigue.resistance_1994(N=trucks.N, **line), FINITE_LIFE_1994)
    unprinted = category not in _PRINTED_THRESHOLDS_1994
    capacity = cautioned_where(unprinted, capacity, recalled(f"The threshold of category {category}"))
    return for_life_1994(girder, capacity, limit)


@cached_method
def resistance(girder: SteelGirder, category: Category) -> Resistance:
    """The nominal fatigue resistance of a detail category, and the load factor that goes with it, at each station."""
    return girder.rules.fatigue_resistance(girder, category, girder.rules.fatigue.curves[category], traffic(girder))
