"""The details of girders whose plates are known: stiffener sizes, welds, hold-downs, bolt patterns and stud zones."""

from collections.abc import Sequence
from typing import Any

from bim_bridge.model import KIP, Check, Plate
from bim_bridge.model.girder import BearingStiffener, GirderBridge, Line
from bim_bridge.model.superstructure.bridge import HoldDown
from bim_bridge_calc.core import CheckLog, need
from bim_bridge_calc.systems import Catalogue, Context, edited, up, value_at
from ...aashto import supports
from ...aashto.steel_i import splices, studs, web
from ..girder import identical_groups

UPLIFT = ("bearing.uplift", "girder.wind.uplift")
_TRIES = 12
_TIE_STEP = {"si": 50e3, "us": 10 * KIP}


def support_of(check: Check) -> int:
    """Counted from 1."""
    return need(check.number_of("support"), "the support of a check")


def with_fittings(bridge: GirderBridge, catalogue: Catalogue, context: Context) -> tuple[GirderBridge, list[Check]]:
    """Stiffeners, welds and hold-downs grow until they pass. Gives the rows that still fail too."""
    for _ in range(_TRIES):
        log = CheckLog("")
        for girder, *_ in identical_groups(bridge, context):
            web.check(girder, log.for_element(girder.name))
            supports.check(girder, log.for_element(girder.name))
        failing = [row for row in log.outcome().checks if row.status == "fail"]
        changes: dict[str, Any] = {}
        for row in failing:
            changes |= _grown(bridge, row, failing, catalogue)
        if not changes:
            break
        bridge = edited(bridge, changes)
    return bridge, failing


def _grown(bridge: GirderBridge, row: Check, failing: Sequence[Check], catalogue: Catalogue) -> dict[str, Any]:
    family = [each for each in failing if each.id.split(".")[:2] == row.id.split(".")[:2]]
    if row.id.startswith("stiffeners.transverse"):
        plates = (edited(each, {"plate": _wider(each.plate, family, catalogue)}) for each in bridge.stiffeners or ())
        return {"stiffeners": tuple(plates)}
    if row.id.startswith("stiffeners.bearing"):
        return {
            "bearing_stiffeners": tuple(_thicker(each, family, catalogue) for each in bridge.bearing_stiffeners or ())
        }
    if row.id.startswith("welds."):
        key = row.id.rpartition(".")[0]
        larger = [leg for leg in catalogue.welds if leg > value_at(bridge, key) + 0.01]
        return {key: larger[0]} if larger else {}
    if row.id in UPLIFT:
        return {"hold_downs": held_down(bridge, [each for each in failing if each.id in UPLIFT], catalogue)}
    return {}


def _wider(plate: Plate | None, failing: Sequence[Check], catalogue: Catalogue) -> Plate | None:
    if plate is None:
        return None
    worst = {row.id.rpartition(".")[2]: row.ratio or 1.0 for row in sorted(failing, key=lambda row: row.ratio or 0.0)}
    growth = max(worst.get("width", 1.0), worst.get("inertia", 1.0) ** 0.28, worst.get("area", 1.0) ** 0.5)
    return catalogue.stiffener(
        plate.width * growth, min(plate.width / plate.thickness / worst.get("slenderness", 0.9), 16)
    )


def _thicker(stiffener: BearingStiffener, failing: Sequence[Check], catalogue: Catalogue) -> BearingStiffener:
    ratios = [row.ratio or 1.0 for row in failing if support_of(row) in (stiffener.supports or ())]
    if not ratios or stiffener.plate is None:
        return stiffener
    return edited(stiffener, {"plate.thickness": catalogue.thickness(stiffener.plate.thickness * max(*ratios, 1.01))})


def held_down(bridge: GirderBridge, failing: Sequence[Check], catalogue: Catalogue) -> tuple[HoldDown, ...]:
    """The bridge's hold-downs, with enough added for these rows of uplift."""
    had = {number: tie.resistance for tie in bridge.hold_downs or () for number in tie.supports}
    ties = dict(had)
    for row in failing:
        wanted = had.get(support_of(row), 0.0) + 1.01 * (row.demand or 0.0) - (row.capacity or 0.0)
        ties[support_of(row)] = max(ties.get(support_of(row), 0.0), up(wanted, _TIE_STEP[catalogue.units]))
    return tuple(HoldDown(supports=(number,), resistance=ties[number]) for number in sorted(ties))


def with_bolts_and_studs(bridge: GirderBridge, context: Context) -> tuple[GirderBridge, list[Check]]:
    """Each girder gets the patterns and zones that the checks propose for it. Gives the rows that do not pass too."""
    log, lines = CheckLog(""), []
    for group in identical_groups(bridge, context):
        girder = group[0]
        joints = splices.check(girder, log.for_element(girder.name))
        layout = studs.check(girder, log.for_element(girder.name), joints)
        patterns = tuple(edited(joint.splice, {"steel": None, "bolts.hole": None}) for joint in joints)
        lines.append(
            Line(girders=tuple(each.name for each in group), splices=patterns, studs=layout.studs if layout else None)
        )
    unmet = [row for row in log.outcome().checks if row.status in ("fail", "not_checked")]
    return edited(bridge, {"splices": None, "lines": (*bridge.lines, *lines)}), unmet
