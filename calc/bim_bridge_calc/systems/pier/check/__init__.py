"""Checks a pier frame under Level 2 earthquakes, along the bridge and across it."""

from collections.abc import Sequence

from bim_bridge.model import Dim, History, Outcome
from bim_bridge.model.pier import PierFrame
from bim_bridge_calc.codes.jra.seismic import demands
from bim_bridge_calc.codes.jra.seismic.terms import TYPES
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, need
from bim_bridge_calc.systems import Context
from ..analyse.column import Column, column_of, weight_key
from ..analyse.plane import Plane
from ..analyse.pushover import capacity_of
from ..analyse.time_history import ground_motion_cases, run_time_histories
from ..draw import plots, sheets
from ..layout import Direction, deck_weight, piers_of
from ..site import zone_factor
from . import figures, motions, responses
from .defaults import note_defaults, note_scope
from .unknowns import settled

NAME = "least_strength"


def check(bridge: PierFrame, context: Context) -> Outcome:
    outcome = settled(bridge, _as_given(bridge, context), lambda other: _as_given(other, context))
    return outcome.model_copy(update={"drawings": sheets.details(bridge, outcome)})


def _as_given(bridge: PierFrame, context: Context) -> Outcome:
    log = CheckLog(bridge.name or "Main")
    note_defaults(bridge, log)
    note_scope(bridge, log)
    if len(bridge.piers or ()) == 1:
        for pier in piers_of(bridge)[1:]:
            reason = "piers lists only the first, so this one is taken to be the same, and every ratio rests on that"
            log.for_element(pier.name).not_checked("pier.description", reason)
    histories = [history for way in Direction for history in _check_way(bridge, way, context, log)]
    return log.outcome().model_copy(update={"histories": tuple(histories)})


def _check_way(bridge: PierFrame, way: Direction, context: Context, log: CheckLog) -> Sequence[History]:
    columns, obstacle = _columns(bridge, way, log)
    try:
        if obstacle:
            raise CannotCheckError(obstacle)
        check_least_strength(bridge, list(filter(None, columns)), log)
        plane = Plane(bridge, way, columns)
        figures.enter_modes(plane, log)
        capacity = capacity_of(plane)
        figures.enter_capacity(capacity, way, log)
        log.plots += [plots.mode_shapes(plane, log.structure), plots.pushover(capacity, way, log.structure)]
        motion_cases = ground_motion_cases(bridge, context, plane.periods)
    except CannotCheckError as error:
        for column in filter(None, columns):
            responses.leave_unchecked(way, str(error), log.for_element(column.name))
        return ()
    runs = run_time_histories(plane, motion_cases, context)
    groups = motions.check(plane, runs, log)
    for pier in plane.piers:
        responses.check(pier, groups, plane, log.for_element(pier.column.name))
    figures.enter_runs(plane, runs, log)
    log.plots += plots.of_response(plane, groups, log.structure)
    return [figures.history(plane, run, log.structure) for run in runs if run.response.stopped is None]


def _columns(bridge: PierFrame, way: Direction, log: CheckLog) -> tuple[list[Column | None], str | None]:
    """Each pier that can be analysed; and why the frame cannot be, if one that cannot holds the deck."""
    columns: list[Column | None] = []
    obstacle = None
    for position, pier in enumerate(piers_of(bridge)):
        try:
            column = column_of(bridge, position, way)
        except CannotCheckError as error:
            columns.append(None)
            responses.leave_unchecked(way, str(error), log.for_element(pier.name))
            if way is Direction.ACROSS or pier.top != "sliding" or not bridge.spans:
                obstacle = obstacle or f"{pier.name} is part of the frame: {error}"
        else:
            columns.append(column)
            figures.enter_hinges(column, log.for_element(pier.name))
            log.plots.append(plots.moment_curvature(column, log.structure))
    return columns, obstacle


def check_least_strength(bridge: PierFrame, columns: Sequence[Column], log: CheckLog) -> None:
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
