"""Every check of a bridge of steel I girders."""

from dataclasses import replace
from functools import partial

from bim_bridge.model import Check, Outcome
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.superstructure import representatives, sort_by_girder
from bim_bridge_calc.systems import Context, no_progress
from ...bearings.draw import pad_sheets
from ...steel_i import draw, premises
from ...steel_i.detailing import Details, proposals
from ...steel_i.girder import SteelGirder, identical_groups
from .. import bearings, deck, supports
from ..record import record, record_rules
from . import bracing, composite, fatigue, flexure, hinges, splices, studs, web
from .section_properties import record_sections
from .worst_cases import settled


def check(bridge: GirderBridge, context: Context) -> Outcome:
    """The bridge may be known only in part, but ``consistency.problems`` must have found nothing."""
    log = CheckLog(bridge.name or "")
    groups, details = identical_groups(bridge, context), []
    is_slow = groups[0][0].analysis.is_refined
    progress = partial(context.progress if is_slow else no_progress, "Analysing in three dimensions")
    for number, (first, *others) in enumerate(groups):
        progress(number, len(groups))
        for part in (record_sections, record, hinges.record):
            part(first, log.for_element(first.name), [girder.name for girder in (first, *others)])
        details.append(found := _check_girder(first, log.for_element(first.name)))
        for other in others:
            log.for_element(other.name).repeat(first.name)
            details.append(replace(found, girder=other.name))
    progress(len(groups), len(groups))
    girders = representatives(groups)
    deck.check(girders, log)
    bracing.check(girders, log)
    log.leave_out(*premises.limit_states_left_out(girders[0]))
    seats = bearings.check(bridge, girders, log)
    log.warnings.append(premises.outside_the_checks(bridge))
    record_rules(girders, log)
    premises.state(bridge, log)
    outcome = sort_by_girder(composite.without_unearned_passes(log.outcome()), bridge)
    outcome = outcome.model_copy(update={"checks": settled(outcome.checks, bridge, partial(_rows, context=context))})
    if context.rows_only:
        return outcome
    same = {girder.name: group[0].name for group in groups for girder in group}
    plots = draw.plots(log.structure, outcome.diagrams, outcome.profiles, same)
    drawings = draw.details(bridge, sorted(details, key=lambda each: int(each.girder[1:])), outcome.checks)
    drawings += tuple(pad_sheets(log.structure, seats, outcome.checks))
    proposed = tuple(proposals(bridge, details))
    return outcome.model_copy(update={"drawings": drawings, "plots": (*outcome.plots, *plots), "proposals": proposed})


def _rows(bridge: GirderBridge, context: Context) -> tuple[Check, ...]:
    """The checks alone."""
    log, groups = CheckLog(bridge.name or ""), identical_groups(bridge, context)
    for first, *others in groups:
        _check_girder(first, log.for_element(first.name))
        for other in others:
            log.for_element(other.name).repeat(first.name)
    deck.check(representatives(groups), log)
    bracing.check(representatives(groups), log)
    bearings.check(bridge, representatives(groups), log)
    return log.outcome().checks


def _check_girder(girder: SteelGirder, log: CheckLog) -> Details:
    for part in (composite, flexure, web, fatigue, supports, hinges):
        part.check(girder, log)
    joints = splices.check(girder, log)
    return Details(girder.name, studs.check(girder, log, joints), joints)
