"""How a girder is rated: as composite, as not composite, or between the two where the answer is open."""

from dataclasses import dataclass, replace

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto.rating import TWO_LANES_FROM
from bim_bridge_calc.codes.aashto.studs import LEAST_TENSILE_STRENGTH
from bim_bridge_calc.core.check_log import CannotCheckError
from bim_bridge_calc.systems.girder.aashto.steel_i import composite, studs
from bim_bridge_calc.systems.girder.steel_i.girder import Girder

LEAST_SHARE = 0.25
"""Studs that give less than this part of the force would break before the girder could gain from them."""


@dataclass(frozen=True)
class Action:
    girder: Girder
    """As it can be relied on."""
    premise: str
    at_best: Girder | None = None
    """As composite, where it may be so."""
    doubt: str = ""
    """Why that is open."""


def action_of(girder: Girder) -> Action:
    lanes = replace(girder.edition.distribution, two_lanes_from=TWO_LANES_FROM)
    girder.edition = replace(girder.edition, distribution=lanes)
    if not girder.composite:
        return Action(girder, "The girders are rated as not composite")
    if composite.is_unknown(girder.bridge, girder.line):
        return _open(girder, composite.NEEDS_COMPOSITE, "neither composite nor studs is given")
    given = girder.line.studs
    if given is None or (given.zones is None and given.per_row != 0):
        return Action(girder, "The girders are rated as fully composite; without studs.zones no studs are counted")
    F_u = girder.value_or_default(
        given.tensile_strength, "studs.tensile_strength", LEAST_TENSILE_STRENGTH, Dim.STRESS, "6.4.4"
    )
    try:
        shares = studs.shares(girder, given.model_copy(update={"tensile_strength": F_u}))
    except CannotCheckError as error:
        return _open(girder, f"the studs cannot be counted: {error}", "their studs cannot be counted")
    if min(shares) >= 1:
        return Action(girder, "Girders whose studs are enough for it are rated as fully composite")
    too_few = composite.too_few(min(shares))
    if max(shares) < LEAST_SHARE:
        return Action(_alone(girder), f"Girders are rated as not composite where {too_few}")
    return _open(girder, f"{too_few}, and partial action is not covered", too_few)


def _open(girder: Girder, doubt: str, cause: str) -> Action:
    return Action(_alone(girder), f"Girders are rated as not composite where {cause}", girder, doubt)


def _alone(girder: Girder) -> Girder:
    """The same girder without composite action. It notes the defaults that it takes with those of the first."""
    alone = Girder(girder.bridge.model_copy(update={"composite": False}), girder.name, girder.context)
    alone.edition, alone.defaults = girder.edition, girder.defaults
    return alone
