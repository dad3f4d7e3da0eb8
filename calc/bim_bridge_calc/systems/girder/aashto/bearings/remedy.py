"""A remedy for each pad that fails: a larger pad, more layers, or thicker shims."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from bim_bridge.model import INCH, Check, Dim, Outcome, Quantity
from bim_bridge.model.superstructure import Bearing, Superstructure
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.systems import Candidates, Change, becomes, catalogue_for, edited, up
from bim_bridge_calc.systems.remedies import NO_CURE, Place, Remedy, Search, grouped, place_of, with_remedies
from ..girder import LrfdGirder
from . import ANCHORAGE, OF_PADS, RESTRAINT, check
from .demands import Seat, seats
from .vertical import GirderActions

B = TypeVar("B", bound=Superstructure)
OWN = (*OF_PADS, RESTRAINT)
"""The checks whose remedies are sought here."""
_STEPS = 12
_NAMES = {"length": "length", "width": "width", "diameter": "diameter", "shim": "shims", "cover": "covers"}


def _rounds(bridge: B, failing: Sequence[Seat], rows: Sequence[Check]) -> Iterator[list[Candidates[B]]]:
    """The pads that fail are alike, and are changed alike."""
    keys, ids = failing[0].keys, {row.id for row in rows}
    catalogue = catalogue_for(*filter(None, (keys.layer, keys.length, keys.width, keys.diameter)))
    step, fine = catalogue.inch, INCH / 16 if catalogue.units == "us" else 1.0

    def change(cost: float, **values: Any) -> Change[B]:
        words: list[str | Quantity] = []
        for key, new in values.items():
            dim, old = {"layers": Dim.NONE, "anchorage": Dim.FORCE}.get(key, Dim.LENGTH), getattr(keys, key)
            words += [" and " if words else "the pad's ", *becomes(_NAMES.get(key, key), old, new, dim)]
        entries = (
            Bearing.model_construct(girders=(x.name,), supports=x.support and (x.support,), spans=x.spans, **values)
            for x in failing
        )
        return Change(tuple(words), edited(bridge, {"bearings": (*(bridge.bearings or ()), *entries)}), cost)

    def grown(*names: str, by: float) -> Candidates[B]:
        olds = {name: getattr(keys, name) for name in names}
        return [
            change(
                sum(n * by / max(old, by) for old in olds.values()),
                **{x: up(old, by) + n * by for x, old in olds.items()},
            )
            for n in (range(_STEPS + 1) if None not in olds.values() else ())
            if n or any(up(old, by) > old + 1e-6 for old in olds.values())
        ]

    if ids & {ANCHORAGE, "bearing.slip"} and keys.anchorage is not None:
        yield [[change(n, anchorage=up(max(row.demand or 0.0 for row in rows), 1e4) * n) for n in (1, 2, 4)]]
    if ids & {"bearing.shims", "bearing.shim_size"}:
        yield [grown("shim", by=fine)]
    if "bearing.cover" in ids and keys.layer:
        yield [[change(1.0, cover=up(INCH / 4, fine / 2))]]
    layers = [change(n / keys.layers, layers=keys.layers + n) for n in range(1, _STEPS)] if keys.layers else []
    yield [layers, *(grown(*names, by=step) for names in (("width",), ("length",), ("diameter",)))]
    yield [grown("length", "width", by=step)]


def remedy(
    bridge: B, outcome: Outcome, girders: Callable[[B], Sequence[LrfdGirder]], kind: type[GirderActions] = GirderActions
) -> Outcome:
    """A change is sought under the loads as they are. It is proved with the bridge analysed again, on its new pads."""
    failing = [row for row in outcome.checks if row.id in OWN and row.status == "fail"]
    if not failing:
        return outcome
    analysed = girders(bridge)
    found = seats(bridge, list(map(kind, analysed)))

    def rows_of(changed: B, own: Sequence[LrfdGirder]) -> Sequence[Check]:
        check(changed, own, log := CheckLog(""), kind)
        return log.outcome().checks

    def under(rows: Sequence[Check]) -> list[Seat]:
        places = {(row.element, row.location) for row in rows}
        return [seat for seat in found if (seat.name, seat.location) in places]

    def alike(row: Check) -> object:
        return tuple(seat.keys.model_copy(update={"demands": None}) for seat in under([row]))

    is_refined = analysed[0].analysis.is_refined
    cures: dict[Place, Remedy] = dict.fromkeys(map(place_of, failing), NO_CURE)
    for rows in grouped((row for row in failing if row.id != RESTRAINT), alike):
        search: Search[B] = Search(
            outcome.checks,
            lambda changed, _: rows_of(changed, analysed),
            lambda changed: rows_of(changed, girders(changed) if is_refined else analysed),
        )
        cures |= search.cure(rows, lambda rows: _rounds(bridge, under(rows), rows))
    return with_remedies(outcome, cures)
