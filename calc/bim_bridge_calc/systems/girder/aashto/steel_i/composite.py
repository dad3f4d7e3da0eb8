"""Whether the deck acts with a girder: what says so, and whether the studs are enough for it."""

from contextlib import suppress

from bim_bridge.model import Check, Outcome
from bim_bridge.model.girder import GirderBridge, Line, Studs
from bim_bridge_calc.core import CannotCheckError, CheckLog
from ...steel_i.girder import SteelGirder, unstudded
from .flexure.limits import FLEXURE
from .studs import COUNT

COMPOSITE = "studs.composite"
NEEDS_COMPOSITE = "needs composite or studs"


def is_unknown(bridge: GirderBridge, line: Line) -> bool:
    """Whether neither the key nor any stud says that the deck acts with a girder."""
    return "composite" not in bridge.model_fields_set and line.studs in (None, Studs())


def check(girder: SteelGirder, log: CheckLog) -> None:
    if is_unknown(girder.bridge, girder.keys):
        log.not_checked(COMPOSITE, f"{NEEDS_COMPOSITE}; the girder was checked as if it were composite")
    with suppress(CannotCheckError):
        if girder.composite and (girder.bridge.is_curved or girder.analysis.is_refined) and unstudded(girder).any():
            reason = (
                "the studs are left off part of the girder, but a curve or a refined analysis needs them throughout"
            )
            log.not_checked(COMPOSITE, reason, article="6.10.10.1")


def without_unearned_passes(outcome: Outcome) -> Outcome:
    """A span with too few studs cannot reach the composite resistance, so a pass in sagging does not stand there."""
    shares = {
        (row.element, row.location): 1 / row.ratio
        for row in outcome.checks
        if row.id == COUNT and row.status == "fail" and row.ratio
    }

    def judged(row: Check) -> Check:
        share = shares.get((row.element, row.location))
        if share is None or row.id != FLEXURE["max"] or row.status != "pass":
            return row
        same = {key: getattr(row, key) for key in ("id", "structure", "element", "location", "article")}
        return Check(**same, status="not_checked", reason=f"{too_few(share)}, and partial action is not covered")

    return outcome.model_copy(update={"checks": tuple(map(judged, outcome.checks))}) if shares else outcome


def too_few(share: float) -> str:
    return f"the studs give {int(100 * share)} % of the force that composite action needs"
