"""What a run says of the barriers within the roadway."""

from contextlib import suppress

from bim_bridge.model import Dim, Quantity, format_quantity
from bim_bridge_calc.core import CannotCheckError, CheckLog
from .girder import LrfdGirder


def state_premises(girder: LrfdGirder, log: CheckLog) -> None:
    """For a check and for a rating."""
    if not (medians := girder.bridge.medians):
        return
    log.premise("No traffic crosses a median barrier, now or later; each roadway has its own lanes")
    if not girder.analysis.applies_loads(girder.name):
        return
    if girder.line.loads.dc2 is not None:
        log.premise("The median barrier's weight is taken to be within loads.dc2")
    elif not girder.analysis.is_refined:
        for median in medians:
            if girder.cross_section.shares_equally(median):
                log.premise("All girders share the weight of a median barrier equally (4.6.2.2.1)")
            else:
                log.premise("The girders nearest to a median barrier carry its weight, by the lever rule")


def note_limits(girder: LrfdGirder, log: CheckLog) -> None:
    """For a check, once for the bridge."""
    if not girder.bridge.medians:
        return
    log.leave_out("collision with the median barrier, and the deck under it")
    with suppress(CannotCheckError):
        for width in girder.cross_section.unloaded_strips:
            shown = format_quantity(Quantity(width, Dim.DISTANCE), girder.line.framing.stock)
            reason = (
                f"the strip of {shown} between a median barrier and the kerb is too narrow for a lane, and no "
                "pedestrians are placed on it; if it is a footway, give it and the barrier under sidewalks"
            )
            log.not_checked(f"{girder.prefix}.analysis", reason, article="3.6.1.6")
