"""Every check of a bridge of precast, pretensioned girders."""

from bim_bridge.model import Outcome
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.superstructure import representatives, sort_by_girder
from bim_bridge_calc.systems import Context
from ...bearings.draw import pad_sheets
from ...precast import draw
from .. import bearings, deck, supports
from ..record import record_effects, record_rules
from . import continuity, ends, flexure, handling, premises, shear, stresses
from .girder import PrecastGirder, precast_analysis
from .pads import PrecastActions
from .record import record_girder


def _check_girder(girder: PrecastGirder, log: CheckLog) -> None:
    for part in (stresses, flexure, shear, ends, continuity, handling):
        part.check(girder, log)
    supports.check_under_traffic(girder, log)
    girder.check_coverage(log)


def girder_rows(bridge: PrestressedBridge, names: set[str | None]) -> Outcome:
    """The checks alone, of some girders."""
    log = CheckLog(bridge.name or "")
    for group in PrecastGirder.identical_groups(precast_analysis(bridge)):
        if wanted := [girder for girder in group if girder.name in names]:
            _check_girder(wanted[0], log.for_element(wanted[0].name))
            for other in wanted[1:]:
                log.for_element(other.name).repeat(wanted[0].name)
    return log.outcome()


def check(bridge: PrestressedBridge, _: Context) -> Outcome:
    """The bridge may be known only in part, but ``consistency.problems`` must have found nothing."""
    log = CheckLog(bridge.name or "")
    groups = PrecastGirder.identical_groups(precast_analysis(bridge))
    for first, *others in groups:
        own = log.for_element(first.name)
        record_effects(first, own, [girder.name for girder in (first, *others)])
        record_girder(first, own)
        _check_girder(first, own)
        for other in others:
            log.for_element(other.name).repeat(first.name)
    girders = representatives(groups)
    if premises.is_topping(girders[0]):
        premises.check_topping(girders[0], log.for_element("Deck"))
    else:
        deck.check(girders, log, over_piers=False)
    log.leave_out("wind and earthquake", "the girders' stability before the deck has set")
    log.leave_out(*["torsion of the girders"] * girders[0].analysis.is_refined)
    seats = bearings.check(bridge, girders, log, PrecastActions)
    record_rules(girders, log)
    premises.state(girders[0], log)
    outcome = sort_by_girder(log.outcome(), bridge)
    named = [(group[0].section, [girder.name for girder in group]) for group in groups]
    plots = (*outcome.plots, *draw.plots(log.structure, named, outcome))
    drawings = (*draw.girder_sheets(log.structure, named, outcome), *pad_sheets(log.structure, seats, outcome.checks))
    return outcome.model_copy(update={"drawings": drawings, "plots": plots})
