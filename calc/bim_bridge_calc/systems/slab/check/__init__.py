"""Analyses a slab, and makes every check that its inputs allow."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product

import numpy as np

from bim_bridge.model import Dim, Outcome
from bim_bridge.model.slab import Slab
from bim_bridge_calc.codes.jra import loads
from bim_bridge_calc.core import CannotCheckError, CheckLog
from bim_bridge_calc.systems import Context, value_at
from ..analyse.deck import Deck
from ..analyse.record import comparisons, record
from ..draw import plots, sheets
from . import bearings, cracking, strength, stresses, transverse
from .web_checks import WebChecks

CHECKS: dict[Callable[[WebChecks], None], tuple[str, ...]] = {
    stresses.at_transfer: ("transfer.compression", "transfer.tension"),
    stresses.under_dead_load: ("dead.tension",),
    stresses.in_service: ("service.compression", "service.tension"),
    cracking.tension_bars: ("tension_bars",),
    stresses.tendons_at_jack: ("tendon.jacking",),
    stresses.tendons_at_transfer: ("tendon.transfer",),
    stresses.tendons_in_service: ("tendon.service",),
    strength.flexure: ("flexure.sagging", "flexure.hogging"),
    cracking.diagonal_tension: ("shear.diagonal_tension",),
    cracking.with_torsion: ("torsion.diagonal_tension",),
    strength.crushing: ("shear.crushing", "shear.with_torsion"),
    strength.shear_tension: ("shear.tension",),
    strength.flange_crushing: ("torsion.crushing",),
    strength.longitudinal_steel: ("torsion.longitudinal",),
    transverse.check: ("transverse.flexure", "transverse.bar_stress", "torsion.transverse"),
    bearings.reactions: ("bearing.reaction",),
    bearings.uplift: ("bearing.uplift",),
    bearings.punching: ("bearing.punching",),
}
_NO_BEAM = (
    "bearings stand off the webs with no beam, so a strip half a depth wide carries them; it is not covered, and its "
    "forces are the values slab.support_beam"
)


def check(slab: Slab, context: Context) -> Outcome:
    log = CheckLog(slab.name or "Main")
    _scope(slab, log)
    with log.attempt(*(f"slab.{id}" for ids in CHECKS.values() for id in ids)):
        deck = Deck(slab, context)
        compared = comparisons(deck)
        record(deck, compared, log)
        unknown = [key for key in ("code", "bearings.stiffness") if value_at(slab, key) is None]
        # Without those the checks are still run, but on a spare log: only to learn what else they lack.
        rows = WebChecks(deck, compared, CheckLog(log.structure) if unknown else log)
        log.warnings += [f"{log.structure}: {caution}" for caution in rows.cautions]
        for make, ids in _checks_of(deck).items():
            with log.attempt(*(f"slab.{id}" for id in ids)):
                make(rows)
            for id, key in product(ids, unknown):
                log.not_checked(f"slab.{id}", f"needs {key}")
        for id, reason in _not_covered(deck):
            log.not_checked(f"slab.{id}", reason)
        with suppress(CannotCheckError):
            _beam_forces(deck, log)
        outcome = log.outcome()
        log.drawings += sheets.checked(deck, outcome)
        log.plots += plots.plots(deck, outcome)
    return log.outcome()


def _scope(slab: Slab, log: CheckLog) -> None:
    """Besides the rows of ``_not_covered``, which the project file must exclude."""
    inner = len(slab.spans or ()) - 1
    if inner > 0:
        log.premise("The slab is continuous over its inner supports, and is cast and stressed in one stage")
    if slab.tendons:
        log.premise("The tendons are stressed only once the concrete has the strength slab.strength_at_stressing")
        log.premise("The ducts are small enough not to be deducted from the section")
    log.leave_out("fatigue", "deflection and camber", *["temperature difference"] * (inner < 1))
    log.leave_out("collision with the barriers", "movement and rotation of the bearings", "the substructure")


def _checks_of(deck: Deck) -> dict[Callable[[WebChecks], None], tuple[str, ...]]:
    has_corner = "obtuse" in map(deck.layout.corner, deck.layout.bearings)
    return CHECKS | {bearings.punching: CHECKS[bearings.punching] + ("bearing.obtuse_corner",) * has_corner}


def _not_covered(deck: Deck) -> Iterator[tuple[str, str]]:
    yield "detailing", "least steel, cover and spacing are not covered"
    yield "horizontal", "earthquake, wind and braking are not covered"
    yield "transverse_shear", "shear across the slab, and the bending that it causes round voids, are not covered"
    if deck.slab.tendons != ():
        yield "anchorage", "the anchorage zones of the tendons are not covered"
    widths = [deck.layout.beam(support) for support, _ in deck.grid.beams]
    if any(widths):
        yield "support_beam", "the beams on the supports are not covered; their forces are among the values"
    if not all(widths):
        yield "support_strip", _NO_BEAM
    if deck.section.holes:
        yield "top_flange", "a wheel on the flange above a void is not covered"
    if deck.section.has_cantilevers:
        yield "cantilever", "the cantilevers are not covered"
    if deck.layout.last > 1:
        yield "restraint", "temperature difference, settlement and casting in stages are not covered"


def _beam_forces(deck: Deck, log: CheckLog) -> None:
    """The ultimate forces in the beam on each support, for whoever designs it."""
    supports, secondary = np.repeat([support for support, _ in deck.grid.beams], 2), deck.secondaries[-1]
    for sign, name in ((1, "max"), (-1, "min")):
        dead, live = deck.dead, deck.live[sign]
        M = loads.ultimate_moment(M_D=sign * dead.beam_moment, M_L=live.beam_moment, M_S=sign * secondary.beam_moment)
        S = loads.ultimate_shear(S_D=sign * dead.beam_shear, S_L=live.beam_shear, S_S=sign * secondary.beam_shear)
        for support in np.unique(supports):
            for what, values, dim in (("moment", M, Dim.MOMENT), ("shear", S, Dim.FORCE)):
                worst = sign * values[supports == support].max()
                log.value(f"slab.support_beam.{what}_{name}", worst, dim, location=f"support {support + 1}")
