"""Stresses in the webs and their tendons, at transfer and in service."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge_calc.codes.jra import allowable, concrete, loads
from bim_bridge_calc.codes.jra.materials import Table
from bim_bridge_calc.core import Real, as_array, need
from ..analyse.deck import Deck
from ..analyse.grid import Effects
from ..analyse.prestress import Stage
from .web_checks import WebChecks

SENSES = {1: "sagging", -1: "hogging"}


class WebStresses(NamedTuple):
    """A web under a moment of one sense."""

    sense: str
    M: Real
    compressed: Floats
    stretched: Floats
    """The section moduli of those fibres."""


def moduli(deck: Deck, sign: int) -> tuple[Floats, Floats]:
    """The moduli of the fibre that a moment of this sign compresses, and of the one that it stretches."""
    section = deck.section
    reach = as_array([(web.levels[-1] - section.axis, section.axis - web.levels[0]) for web in section.webs])
    top, bottom = (deck.by_station(section.inertias / each) for each in reach.T)
    return (top, bottom) if sign > 0 else (bottom, top)


def bent(deck: Deck, stage: Stage, dead: Effects, live: dict[int, Effects] | None = None) -> Iterator[WebStresses]:
    for sign, sense in SENSES.items():
        M = loads.service_moment(
            M_D=sign * dead.moment,
            M_L=live[sign].moment if live else 0.0,
            M_S=sign * stage.secondary.moment,
            M_P=stage.moment(sign),
        )
        yield WebStresses(sense, M, *moduli(deck, sign))


def _fibres(checks: WebChecks, when: str, stage: Stage, cases: Iterator[WebStresses], table: dict[bool, Table]) -> None:
    deck, traffic = checks.deck, when == "service"
    is_rectangle = not (deck.section.holes or deck.section.has_cantilevers)
    A, limit = deck.by_station(deck.section.areas), table[is_rectangle].at(deck.strength)
    for sense, M, compressed, stretched in cases:
        name = f"{when.title()}, {sense}"
        stress = concrete.compressive_stress(P=stage.most_axial, A=A, M=M, Z=compressed)
        checks.webs(
            f"{when}.compression", stress, limit, Dim.STRESS, "III 3.2", name, applies=stress >= 0, traffic=traffic
        )
        stress = concrete.tensile_stress(P=stage.least_axial, A=A, M=M, Z=stretched)
        tension = allowable.TENSION.at(deck.strength)
        checks.webs(f"{when}.tension", stress, tension, Dim.STRESS, "III 3.2", name, traffic=traffic)


def at_transfer(checks: WebChecks) -> None:
    deck = checks.deck
    _fibres(
        checks, "transfer", deck.transfer, bent(deck, deck.transfer, deck.structure), allowable.TRANSFER_COMPRESSION
    )
    A, P = deck.by_station(deck.section.areas), deck.transfer.most_axial
    cases = bent(deck, deck.transfer, deck.structure)
    highest = max(np.max(concrete.compressive_stress(P=P, A=A, M=M, Z=Z)) for _, M, Z, _ in cases)
    checks.log.value("slab.strength_at_stressing", concrete.strength_at_stressing(sigma_c=highest), Dim.STRESS)


def in_service(checks: WebChecks) -> None:
    deck = checks.deck
    _fibres(checks, "service", deck.final, bent(deck, deck.final, deck.dead, deck.live), allowable.SERVICE_COMPRESSION)


def under_dead_load(checks: WebChecks) -> None:
    deck = checks.deck
    limit = concrete.precompression(P=deck.final.least_axial, A=deck.by_station(deck.section.areas))
    allowable.TENSION.at(deck.strength)  # the rule is a row of this table, and has its range
    for sense, M, _, stretched in bent(deck, deck.final, deck.dead):
        stress = concrete.bending_stress(M=M, Z=stretched)
        checks.webs("dead.tension", stress, limit, Dim.STRESS, "III 3.2", f"Dead load, {sense}", traffic=False)


def _strand(deck: Deck) -> dict[str, float]:
    given = deck.tendons.given
    return {
        "sigma_pu": need(given.tensile_strength, "prestress.tensile_strength"),
        "sigma_py": need(given.yield_strength, "prestress.yield_strength"),
    }


def tendons_at_jack(checks: WebChecks) -> None:
    limit = allowable.tendon_limit_at_jack(**_strand(checks.deck))
    stress = need(checks.deck.tendons.given.jacking_stress, "prestress.jacking_stress")
    checks.log.check("slab.tendon.jacking", stress, limit, Dim.STRESS, "III 3.4", "Stressing")


def tendons_at_transfer(checks: WebChecks) -> None:
    deck = checks.deck
    limit, present = allowable.tendon_limit_at_transfer(**_strand(deck)), deck.tendons.present
    checks.webs(
        "tendon.transfer", deck.transfer.peak, limit, Dim.STRESS, "III 3.4", "Transfer", applies=present, traffic=False
    )


def tendons_in_service(checks: WebChecks) -> None:
    deck, tendons = checks.deck, checks.deck.tendons
    limit, I = allowable.tendon_limit_in_service(**_strand(deck)), deck.by_station(deck.section.inertias)
    for sign, sense in SENSES.items():
        added = deck.dead.moment - deck.structure.moment + sign * deck.live[sign].moment
        e = deck.section.axis - tendons.level
        stress = concrete.tendon_stress_in_service(sigma_pe=deck.final.peak, n=tendons.n, M=added, e=e, I=I)
        checks.webs(
            "tendon.service", stress, limit, Dim.STRESS, "III 3.4", f"Service, {sense}", applies=tendons.present
        )
