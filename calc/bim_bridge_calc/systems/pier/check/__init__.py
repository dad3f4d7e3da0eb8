"""Checks a pier frame under Level 2 earthquakes, along the bridge and across it."""

from collections.abc import Sequence

from bim_bridge.model.pier import PierFrame
from bim_bridge.model.results import History, Outcome
from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog
from bim_bridge_calc.systems.context import Context
from bim_bridge_calc.systems.pier.analyse.column import Column, column_of
from bim_bridge_calc.systems.pier.analyse.plane import Plane
from bim_bridge_calc.systems.pier.analyse.pushover import capacity_of
from bim_bridge_calc.systems.pier.analyse.time_history import ground_motion_cases, run_time_histories
from bim_bridge_calc.systems.pier.check import figures, least_strength, motions, responses
from bim_bridge_calc.systems.pier.check.defaults import note_defaults, note_scope
from bim_bridge_calc.systems.pier.check.unknowns import settled
from bim_bridge_calc.systems.pier.draw import plots, sheets
from bim_bridge_calc.systems.pier.layout import Direction, piers_of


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
        least_strength.check(bridge, list(filter(None, columns)), log)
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
