"""Gathers the rating factors of a bridge's girders, whichever manual gives them."""

from collections import Counter
from collections.abc import Callable, Sequence

from bim_bridge.model import Outcome, Rating, Schedule, format_factor
from bim_bridge.model.results import LimitFactor
from bim_bridge_calc.core import CheckLog
from .deck_section import girder_names
from .girder import G, sort_by_girder

_NOT_EVERY_GIRDER = "Some girders have no factor for this vehicle, so that of the bridge may be lower."


def rate_groups(
    groups: Sequence[Sequence[G]], log: CheckLog, rate_one: Callable[[G, CheckLog, Sequence[str]], list[Rating]]
) -> Outcome:
    """One rating for each girder, vehicle and level, the least of each vehicle and level first.

    ``rate_one`` rates the first girder of a group, and is told the names of all that it stands for.
    """
    bridge = groups[0][0].bridge
    for first, *others in groups:
        with log.for_element(first.name).attempt(f"{first.prefix}.rating"):
            names = [girder.name for girder in (first, *others)]
            found = rate_one(first, log.for_element(first.name), names)
            log.ratings += [row.model_copy(update={"element": name}) for row in found for name in names]
        if first.analysis.is_refined:
            first.check_coverage(log.for_element(first.name))
        for other in others:
            log.for_element(other.name).repeat(first.name)
        first.record_defaults(log)
    if (analysis := groups[0][0].analysis).is_refined:
        analysis.state_premises(girder_names(bridge), log)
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


def limit_factors(rows: Sequence[Rating]) -> tuple[LimitFactor, ...]:
    """The least of one vehicle's rows in each check and limit state, the least first."""
    least: dict[tuple[str, str], Rating] = {}
    for row in sorted(rows, key=lambda row: row.factor):
        least.setdefault((row.check, row.limit_state), row)
    return tuple(LimitFactor(**{key: getattr(row, key) for key in LimitFactor.model_fields}) for row in least.values())


def factor_schedule(structure: str, names: Sequence[str], table: list[list[Rating]]) -> Schedule:
    checks = list(dict.fromkeys(row.check for rows in table for row in rows))

    def least(rows: list[Rating], check: str) -> str:
        factors = [row.factor for row in rows if row.check == check]
        return format_factor(min(factors)) if factors else ""

    cells = tuple((rows[0].vehicle, rows[0].level, *(least(rows, check) for check in checks)) for rows in table)
    title = f"Rating factors of {', '.join(names)}"
    return Schedule(f"rating-{names[0]}", title, structure, ("Vehicle", "Level", *checks), cells)
