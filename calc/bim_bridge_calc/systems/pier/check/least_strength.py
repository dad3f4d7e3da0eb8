"""Whether each pier has the code's least lateral strength."""

from collections.abc import Sequence

from bim_bridge.model.pier import PierFrame
from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.jra.seismic import demands
from bim_bridge_calc.codes.jra.seismic.terms import TYPES
from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog, need
from bim_bridge_calc.core.dimensions import Real
from bim_bridge_calc.systems.pier.analyse.column import Column, weight_key
from bim_bridge_calc.systems.pier.layout import Direction, deck_weight
from bim_bridge_calc.systems.pier.site import zone_factor

NAME = "least_strength"


def check(bridge: PierFrame, columns: Sequence[Column], log: CheckLog) -> None:
    """The method for composite piers has no such rule, so for them it is a value, and named if it is not met."""
    for column in columns:
        own, id = log.for_element(column.name), column.way.id(NAME)
        P_a = _lateral_strength(column)
        own.value(column.way.id("lateral_strength"), P_a, Dim.FORCE)
        try:
            c_z = max(zone_factor(bridge.site, kind) for kind in TYPES)
            W_U = _held(bridge, column, columns)
        except CannotCheckError as error:
            if not column.section.is_composite:
                own.not_checked(id, str(error), article=demands.ARTICLE)
            continue
        P_min = demands.minimum_lateral_strength(c_z=c_z, W_U=W_U, W_P=column.weight * column.clear_height)
        own.value(id, P_min, Dim.FORCE)
        if not column.section.is_composite:
            own.check(id, demand=P_min, capacity=P_a, dim=Dim.FORCE, article=demands.ARTICLE, stations=0.0)
        elif P_min > P_a:
            log.leave_out("the least lateral strength of composite piers, which some of them lack")


def _lateral_strength(column: Column) -> Real:
    base, *top = (hinge.weaker.curve.design.moment for hinge in column.hinges)
    if top:
        return demands.lateral_strength(M_base=base, M_top=top[0], H=column.clear_height)
    return demands.lateral_strength(M_base=base, M_top=0.0, H=column.height)


def _held(bridge: PierFrame, column: Column, columns: Sequence[Column]) -> Real:
    """The weight of deck whose inertia a pier takes."""
    if column.way is Direction.ACROSS or not need(bridge.spans, "spans"):
        return column.load
    if column.pier.top == "sliding" or "pinned" in (bridge.abutments or ()):
        return 0.0
    W_deck = need(deck_weight(bridge), weight_key(bridge)) * sum(bridge.spans or ())
    P_all = sum(_lateral_strength(each) for each in columns if each.pier.top != "sliding")
    return demands.held_weight(W_deck=W_deck, P_a=_lateral_strength(column), P_all=P_all)
