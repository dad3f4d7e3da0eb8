"""The load rating of steel I girders: in flexure, in shear and at Service II, with composite action or without."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from bim_bridge.model import Dim, Outcome, Rating, format_factor
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import LoadRating
from bim_bridge_calc.codes.aashto.studs import LEAST_TENSILE_STRENGTH
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit
from bim_bridge_calc.superstructure import girder_names
from bim_bridge_calc.superstructure.rating import rate_groups
from bim_bridge_calc.systems import Context
from ...steel_i import premises
from ...steel_i.girder import SteelGirder, steel_analysis
from ..rating import RATING_EDITIONS, Rated, Rater, general_cautions, least_factors
from ..rating_loads import Loading
from ..supports import unbraced_supports
from . import composite, flexure, hinges, studs
from .longitudinal import stiffeners_of
from .web import bends, shear
from .web.panels import LONG_PANEL, panels_of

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
_ILL_PROPORTIONED = "A section is past the limits of 6.10.2 or 6.10.7.3 for which the resistances were established."
_COMPOSITE = "girder.rating.composite"
_BESIDE = 300.0
LIMITS: dict[str, Callable[[SteelGirder], Iterable[Limit]]] = {
    "girder.rating.flexure": flexure.limits,
    "girder.rating.shear": shear.rated_limits,
}
LEAST_SHARE = 0.25
"""Studs that give less than this part of the force would break before the girder could gain from them."""


@dataclass(frozen=True)
class CompositeAction:
    girder: SteelGirder
    """The girder as it can be relied on."""
    premise: str
    at_best: SteelGirder | None = None
    """The girder as composite, where it may be so."""
    doubt: str = ""
    """Why that is open."""


def action_of(girder: SteelGirder) -> CompositeAction:
    _ = girder.code  # without an edition nothing is rated, and no premise is stated
    if not girder.composite:
        return CompositeAction(girder, "The girders are rated as not composite")
    if composite.is_unknown(girder.bridge, girder.keys):
        return _open(girder, composite.NEEDS_COMPOSITE, "neither composite nor studs is given")
    given = girder.keys.studs
    if given is None or (given.zones is None and given.per_row != 0):
        return CompositeAction(
            girder, "The girders are rated as fully composite; without studs.zones no studs are counted"
        )
    F_u = girder.line.value_or_default(
        given.tensile_strength, "studs.tensile_strength", LEAST_TENSILE_STRENGTH, Dim.STRESS, "6.4.4"
    )
    try:
        shares = studs.shares(girder, given.model_copy(update={"tensile_strength": F_u}))
    except CannotCheckError as error:
        return _open(girder, f"the studs cannot be counted: {error}", "their studs cannot be counted")
    if min(shares) >= 1:
        return CompositeAction(girder, "Girders whose studs are enough for it are rated as fully composite")
    too_few = composite.too_few(min(shares))
    if max(shares) < LEAST_SHARE:
        return CompositeAction(_alone(girder), f"Girders are rated as not composite where {too_few}")
    return _open(girder, f"{too_few}, and partial action is not covered", too_few)


def _open(girder: SteelGirder, doubt: str, cause: str) -> CompositeAction:
    return CompositeAction(_alone(girder), f"Girders are rated as not composite where {cause}", girder, doubt)


def _alone(girder: SteelGirder) -> SteelGirder:
    """The same girder without composite action. It notes the defaults that it takes with those of the first."""
    alone = girder.in_bridge(girder.bridge.model_copy(update={"composite": False}))
    alone.line.defaults = girder.line.defaults
    return alone


def rate(bridge: GirderBridge, context: Context) -> Outcome:
    log = CheckLog(bridge.name or "")
    log.warnings += [_NO_REDISTRIBUTION] * bridge.analysis.redistribution
    log.leave_out(*_NOT_RATED, *[_STATE_LOADS] * ((bridge.rating or LoadRating()).legal_vehicles is None))
    if all(bridge.line(name).section_loss is None for name in girder_names(bridge)):
        log.premise("The girders are taken to have lost no section, as section_loss is not given")
    premises.state(bridge, log)
    elastic = bridge.model_copy(update={"analysis": bridge.analysis.model_copy(update={"redistribution": False})})
    return rate_groups(
        SteelGirder.identical_groups(steel_analysis(elastic, context, RATING_EDITIONS)), log, _rate_girder
    )


def _rate_girder(given: SteelGirder, log: CheckLog, names: Sequence[str]) -> list[Rating]:
    action = action_of(given)
    girder = action.girder
    log.premise(action.premise)
    if girder.deck.thickness and girder.deck.structural_thickness is None and (girder.composite or action.at_best):
        log.premise(_WHOLE_DECK)
    if unbraced_supports(girder):
        log.premise(_HELD)
    if not girder.composite:
        log.premise(_BRACED if (girder.bridge.rating or LoadRating()).deck_braces_flange else _UNBRACED)
    cautions = general_cautions(girder, log)
    if _is_ill_proportioned(girder):
        cautions.append(_ILL_PROPORTIONED)
    _note_corroded_details(girder, log)
    hinges.note_in_rating(girder, log)
    bends.note_limits(girder, log)
    if bends.bends_of(girder):
        log.leave_out("the web at bends in the bottom flange")
    if girder.keys.longitudinal_stiffeners and panels_of(girder).too_long.any():
        log.premise(LONG_PANEL[0].upper() + LONG_PANEL[1:])
    if any((each.along & ~each.counts).any() for each in stiffeners_of(girder)):
        log.premise("A longitudinal stiffener is not counted in the panels where it does not meet 6.10.11.3")
    return least_factors(girder, log, names, partial(_rate_either_way, action, log, cautions))


def _rate_either_way(action: CompositeAction, log: CheckLog, cautions: list[str], loading: Loading) -> Rated:
    """Where composite action is open, a factor stands if it is 1 or more without it, or below 1 even with it."""
    if action.at_best is None:
        return Rater(action.girder, LIMITS).rate(log, cautions, loading)
    rows, gaps = Rater(action.girder, LIMITS).rate(log, cautions, loading.with_caution(_AS_NOT_COMPOSITE))
    if gaps - {action.girder.effects.gap}:
        log.not_checked(_COMPOSITE, action.doubt)
    if (least := min((row.factor for row in rows), default=1.0)) >= 1:
        return rows, gaps
    log.not_checked(_COMPOSITE, action.doubt)
    log.not_checked(_COMPOSITE, f"without it {loading.name} ({loading.level}) rates {format_factor(least)}")
    rows, _ = Rater(action.at_best, LIMITS).rate(CheckLog(log.structure), cautions, loading.with_caution(_AS_COMPOSITE))
    return [row for row in rows if row.factor < 1], set()


def _is_ill_proportioned(girder: SteelGirder) -> bool:
    """An existing girder is rated although a new one could not be built so."""
    is_stiffened = np.any([np.zeros_like(girder.after), *(each.counts for each in stiffeners_of(girder))], axis=0)
    limits = ((girder.web, np.where(is_stiffened, 300, 150)), (girder.top, 24), (girder.bottom, 24))
    slender = any((plate.width > most * plate.thickness * (1 + 1e-9)).any() for plate, most in limits)
    plastic = girder.plastic_sagging
    return slender or bool(girder.composite and (plastic.D_p > 0.42 * plastic.D_t).any())


def _note_corroded_details(girder: SteelGirder, log: CheckLog) -> None:
    """Loss at a bearing or a splice weakens something that the rating does not cover."""
    splices = sorted(splice.at for splice in girder.keys.splices or ())
    for loss in girder.keys.section_loss or ():
        for name, stations in (("support", girder.supports if loss.plate == "web" else ()), ("splice", splices)):
            for number, station in enumerate(stations, 1):
                if loss.loss and loss.start - _BESIDE <= station <= loss.to + _BESIDE:
                    reason = f"the {name} has lost section and is not rated; bim-bridge check covers it"
                    log.not_checked("girder.rating.details", reason, location=f"{name} {number}")
