"""The load rating of a girder bridge: LRFR, in flexure, in shear and at Service II."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from bim_bridge.model.formatting import format_factor
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.results import Outcome, Rating, Schedule
from bim_bridge.model.structure import Missing
from bim_bridge.model.superstructure.rating import LoadRating
from bim_bridge_calc.codes.aashto import rating as manual
from bim_bridge_calc.codes.aashto.cautions import corroborated
from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog, explain
from bim_bridge_calc.core.provenance import cautions_at, take
from bim_bridge_calc.mechanics.beam import Indexes
from bim_bridge_calc.superstructure.framing import girder_names
from bim_bridge_calc.superstructure.identical_girders import identical_groups, sort_by_girder
from bim_bridge_calc.systems.context import Context
from bim_bridge_calc.systems.girder.aashto.rating_loads import Loading, loadings
from bim_bridge_calc.systems.girder.aashto.record import record_defaults
from bim_bridge_calc.systems.girder.aashto.steel_i import composite, flexure, web
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.limits import NEEDS_RATIO
from bim_bridge_calc.systems.girder.aashto.steel_i.rating.action import Action, action_of
from bim_bridge_calc.systems.girder.aashto.steel_i.rating.factors import SHEAR, Factors, Rater
from bim_bridge_calc.systems.girder.aashto.steel_i.web.panels import unknown_stiffeners
from bim_bridge_calc.systems.girder.aashto.supports import unbraced_supports
from bim_bridge_calc.systems.girder.steel_i import needs as analysis
from bim_bridge_calc.systems.girder.steel_i import premises
from bim_bridge_calc.systems.girder.steel_i.girder import Girder

_NOT_RATED = (
    "the deck",
    "fatigue",
    "splices and welds",
    "stiffeners",
    "the web over the bearings",
    "cross-frames",
    "bearings and substructure",
)
_STATE_LOADS = "the state's own legal loads"
_BRACED = "The deck is taken to brace the top flanges by contact, as rating.deck_braces_flange says"
_UNBRACED = "Only cross-frames brace the top flanges; if a sound deck does, set rating.deck_braces_flange = true"
_WHOLE_DECK = "The deck is taken to be sound through its whole thickness, as deck.structural_thickness is not given"
_HELD = "The girders are taken as held against twisting at every support, though cross_frames has no brace at some"
_AS_COMPOSITE = "The girder is taken as fully composite, which is not established, so the true factor may be lower."
_AS_NOT_COMPOSITE = "The girder is taken as not composite, so the true factor may be higher."
_NO_REDISTRIBUTION = "The rating takes the elastic moments: analysis.redistribution is for design alone."
_FIRST_EDITION = "The resistances and HL-93 are those of 1994, while the manual's factors presume a current edition."
_CONDITION = "The girders are taken to be in good condition."
_IN_PART = "Only part of the girder could be rated, so the true factor may be lower."
_NOT_EVERY_GIRDER = "Some girders have no factor for this vehicle, so that of the bridge may be lower."
_ILL_PROPORTIONED = "A section is past the limits of 6.10.2 or 6.10.7.3 for which the resistances were established."
_ON_THE_ROADWAY = "Trucks are rated on the roadway; one that mounts a sidewalk may give a lower factor."
_MEASURED = corroborated("The factor of 1.25 on measured surfacing", "the Manual for Bridge Evaluation")
_NO_FORCES = "the designer's forces do not cover the whole span"
_NO_NUMBER = "its formulas give no finite number here"
_COMPOSITE = "girder.rating.composite"
_BESIDE = 300.0


def rate(bridge: GirderBridge, context: Context) -> Outcome:
    """One rating for each girder, vehicle and level, the least of each vehicle and level first."""
    log = CheckLog(bridge.name or "")
    log.warnings += [_NO_REDISTRIBUTION] * bridge.analysis.redistribution
    log.leave_out(*_NOT_RATED, *[_STATE_LOADS] * ((bridge.rating or LoadRating()).legal_vehicles is None))
    if all(bridge.line(name).section_loss is None for name in girder_names(bridge)):
        log.premise("The girders are taken to have lost no section, as section_loss is not given")
    premises.state(bridge, log)
    elastic = bridge.model_copy(update={"analysis": bridge.analysis.model_copy(update={"redistribution": False})})
    for first, *others in identical_groups(elastic, context):
        with log.for_element(first.name).attempt("girder.rating"):
            names = [girder.name for girder in (first, *others)]
            found = _rate_girder(action_of(first), log.for_element(first.name), names)
            log.ratings += [row.model_copy(update={"element": g.name}) for row in found for g in (first, *others)]
        for other in others:
            log.for_element(other.name).repeat(first.name)
        record_defaults(first, log)
    log.ratings[:] = _with_gaps_named(log.ratings, len(girder_names(bridge)))
    order = list(dict.fromkeys((row.vehicle, row.level) for row in log.ratings))
    log.ratings.sort(key=lambda row: (order.index((row.vehicle, row.level)), row.factor))
    return sort_by_girder(log.outcome(), bridge)


def _with_gaps_named(ratings: Sequence[Rating], girders: int) -> list[Rating]:
    """The least factor of a vehicle is not the bridge's while some girder has none."""
    counts = Counter((row.vehicle, row.level) for row in ratings)
    return [
        row
        if counts[row.vehicle, row.level] == girders
        else row.model_copy(update={"cautions": (*row.cautions, _NOT_EVERY_GIRDER)})
        for row in ratings
    ]


def _rate_girder(action: Action, log: CheckLog, names: Sequence[str]) -> list[Rating]:
    girder = action.girder
    log.premise(action.premise)
    if girder.deck.thickness and girder.deck.structural_thickness is None and (girder.composite or action.at_best):
        log.premise(_WHOLE_DECK)
    if unbraced_supports(girder):
        log.premise(_HELD)
    if not girder.composite:
        log.premise(_BRACED if (girder.bridge.rating or LoadRating()).deck_braces_flange else _UNBRACED)
    cautions = [_FIRST_EDITION] * girder.edition.examples_only
    if not _has_condition(girder.bridge):
        reason = "needs rating.condition; the girders are taken to be in good condition"
        log.not_checked("girder.rating.condition", reason, article="MBE 6A.4.2.3")
        cautions.append(_CONDITION)
    cautions += [_ILL_PROPORTIONED] * _is_ill_proportioned(girder)
    cautions += [_ON_THE_ROADWAY] * any(sidewalk.mountable for sidewalk in girder.bridge.sidewalks or ())
    cautions += [_MEASURED] * bool(girder.bridge.rating and girder.bridge.rating.surfacing_measured)
    _note_corroded_details(girder, log)
    least, table = [], []
    for loading in loadings(girder):
        rows, gaps = _rate_either_way(action, log, loading, [*cautions, *loading.cautions])
        governing = min(rows, key=lambda row: row.factor, default=None)
        if governing and (gaps <= {_NO_FORCES} or governing.factor < 1):
            extra = (_IN_PART,) if gaps else ()
            least.append(governing.model_copy(update={"cautions": (*governing.cautions, *extra)}))
            table.append(rows)
    if table:
        log.schedules.append(_schedule(log.structure, names, table))
    return least


def _rate_either_way(
    action: Action, log: CheckLog, loading: Loading, cautions: list[str]
) -> tuple[list[Rating], set[str]]:
    """Where composite action is open, a factor stands if it is 1 or more without it, or below 1 even with it."""
    if action.at_best is None:
        return _rate_loading(action.girder, log, loading, cautions)
    rows, gaps = _rate_loading(action.girder, log, loading, [*cautions, _AS_NOT_COMPOSITE])
    if gaps - {_NO_FORCES}:
        log.not_checked(_COMPOSITE, action.doubt)
    if (least := min((row.factor for row in rows), default=1.0)) >= 1:
        return rows, gaps
    log.not_checked(_COMPOSITE, action.doubt)
    log.not_checked(_COMPOSITE, f"without it {loading.name} ({loading.level}) rates {format_factor(least)}")
    rows, _ = _rate_loading(action.at_best, CheckLog(log.structure), loading, [*cautions, _AS_COMPOSITE])
    return [row for row in rows if row.factor < 1], set()


def _rate_loading(
    girder: Girder, log: CheckLog, loading: Loading, cautions: list[str]
) -> tuple[list[Rating], set[str]]:
    """The least factor of each limit, and the reasons why any limit or station could not be rated."""
    rater, rows, gaps, lacking = Rater(girder, loading), [], set(), unknown_stiffeners(girder)
    for id, limits in (("girder.rating.flexure", rater.in_flexure), ("girder.rating.shear", rater.in_shear)):
        try:
            found = list(limits())
        except CannotCheckError as error:
            log.not_checked(id, str(error))
            gaps.add(str(error))
            continue
        for factors in found:
            unknown = factors.applies & ~np.isfinite(factors.RF)
            helped = factors.applies & (factors.RF < 1) & (factors.check == SHEAR and bool(lacking))
            for stations, reason in (
                (unknown, _NO_FORCES if girder.line.forces else _NO_NUMBER),
                (helped, f"needs {lacking}"),
                (factors.applies & factors.unsettled, NEEDS_RATIO),
            ):
                for location in dict.fromkeys(girder.locations[stations].tolist()):
                    log.not_checked(id, reason, location=location)
                    gaps.add(reason)
            if (positions := np.flatnonzero(factors.applies & ~(unknown | helped | factors.unsettled))).size:
                rows.append(_rating(girder, loading, factors, positions, cautions))
    return rows, gaps


def _rating(girder: Girder, loading: Loading, factors: Factors, positions: Indexes, cautions: list[str]) -> Rating:
    worst = int(positions[np.argmin(np.round(factors.RF[positions], 9))])
    RF, W = take(factors.RF, worst), loading.weight
    capacity = None if W is None else manual.safe_load(RF=RF, W=W)
    posting = manual.posting_load(RF=RF, W=W) if loading.level == "legal" and RF < 1 else None
    strength = "Strength II" if loading.level == "permit" else "Strength I"
    return Rating(
        structure=girder.bridge.name or "",
        vehicle=loading.name,
        level=loading.level,
        factor=float(RF),
        element=girder.name,
        station=girder.stations[worst],
        check=factors.check,
        limit_state=strength if factors.state == "strength" else "Service II",
        article=factors.article,
        capacity=capacity,
        posting=posting,
        cautions=tuple(dict.fromkeys((*cautions, *cautions_at(factors.RF, girder.stations.shape, positions)))),
        explain=partial(explain, (), 0, RF, capacity, posting),
    )


def _is_ill_proportioned(girder: Girder) -> bool:
    """An existing girder is rated although a new one could not be built so."""
    limits = ((girder.web, 150), (girder.top, 24), (girder.bottom, 24))
    slender = any((plate.width > most * plate.thickness * (1 + 1e-9)).any() for plate, most in limits)
    plastic = girder.plastic_sagging
    return slender or bool(girder.composite and (plastic.D_p > 0.42 * plastic.D_t).any())


def _note_corroded_details(girder: Girder, log: CheckLog) -> None:
    """Loss at a bearing or a splice weakens something that the rating does not cover."""
    splices = sorted(splice.at for splice in girder.line.splices or ())
    for loss in girder.line.section_loss or ():
        for name, stations in (("support", girder.supports if loss.plate == "web" else ()), ("splice", splices)):
            for number, station in enumerate(stations, 1):
                if loss.loss and loss.start - _BESIDE <= station <= loss.to + _BESIDE:
                    reason = f"the {name} has lost section and is not rated; bim-bridge check covers it"
                    log.not_checked("girder.rating.details", reason, location=f"{name} {number}")


def _schedule(structure: str, names: Sequence[str], table: list[list[Rating]]) -> Schedule:
    checks = list(dict.fromkeys(row.check for rows in table for row in rows))

    def least(rows: list[Rating], check: str) -> str:
        factors = [row.factor for row in rows if row.check == check]
        return format_factor(min(factors)) if factors else ""

    cells = tuple((rows[0].vehicle, rows[0].level, *(least(rows, check) for check in checks)) for rows in table)
    title = f"Rating factors of {', '.join(names)}"
    return Schedule(f"rating-{names[0]}", title, structure, ("Vehicle", "Level", *checks), cells)


def _has_condition(bridge: GirderBridge) -> bool:
    keys = bridge.rating or LoadRating()
    return bool(keys.condition or keys.condition_factor)


def needs(bridge: GirderBridge) -> Iterator[Missing]:
    yield from (missing for missing in analysis.needs(bridge) if missing.key != "pours")
    yield from composite.needs(bridge)
    yield from (missing for missing in flexure.needs(bridge) if missing.key == "construction.framing")
    yield from (missing for missing in web.needs(bridge) if missing.key in ("stiffeners", "bearing_stiffeners"))
    if not _has_condition(bridge):
        yield Missing("rating.condition", '"good"')
