"""A remedy for each failing check of a girder bridge. Only the girder and the checks concerned are run again."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bim_bridge.model import Check, Outcome
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.core import CannotCheckError, CheckLog
from bim_bridge_calc.superstructure import girder_names, representatives
from bim_bridge_calc.systems import Context, catalogue_of, edited
from bim_bridge_calc.systems.remedies import Change, Place, Remedy, Search, grouped, with_remedies
from ...aashto import deck, supports
from ...aashto.bearings import remedy as bearings
from ...aashto.steel_i import bracing, fatigue, flexure, splices, studs, web
from ...aashto.steel_i.bracing.layout import LAYOUT
from ...aashto.steel_i.worst_cases import without_asked
from ..design.deck import bars_that_govern, check_deck
from ..design.details import UPLIFT
from ..girder import SteelGirder, identical_groups, steel_analysis, steel_girder
from . import connections, follow_up_changes, plates, webs
from .frames import for_frames
from .slab import for_deck, for_uplift, more_bars_along
from .target import GirderCandidates, RemedyTarget

Checks = Callable[[SteelGirder, CheckLog], object]
_REFINED_RUNS = 60  # Each trial then analyses the whole bridge again.
_DETAILS = ("deck.", "studs.", "stiffeners.", "welds.", *UPLIFT)
"""Checks that can be mended in the wake of a change, as their remedies leave the girder's plates alone."""


def _splices_and_studs(girder: SteelGirder, log: CheckLog) -> None:
    studs.check(girder, log, splices.check(girder, log))


def _for_bar_fatigue(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    lengths = [target.reach(row) for row in rows]
    yield [more_bars_along(target.girder.bridge, target.catalogue, rows, lengths)]
    yield from plates.for_flexure(target, rows)


class _Family(NamedTuple):
    """Checks that fail for the same kind of cause."""

    prefixes: tuple[str, ...]
    checks: Checks
    rounds: Callable[[RemedyTarget, Sequence[Check]], Iterator[list[GirderCandidates]]]
    cause: Callable[[RemedyTarget, Check], Hashable] = lambda target, row: None
    """Rows of the family for which this is the same get one remedy."""


def _section(target: RemedyTarget, row: Check) -> Hashable:
    """Lengths with the same plates, as in the two halves of a bridge, are mended together."""
    sizes = target.girder.segment_sizes.round(1)
    at_a_pier = bool(row.number_of("support"))
    return at_a_pier, "construction" in row.id, frozenset(tuple(sizes[:, n]) for n in plates.segments_of(target, [row]))


def _bearing(target: RemedyTarget, row: Check) -> Hashable:
    return bool(target.girder.continuous[(row.number_of("support") or 1) - 1])


def _splice_part(target: RemedyTarget, row: Check) -> Hashable:
    return row.id.split(".")[1], row.location


def _for_uplift(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    return for_uplift(target.girder.bridge, target.catalogue, rows)


_FAMILIES = (
    _Family(UPLIFT, supports.check, _for_uplift),
    _Family(("girder.deflection",), supports.check, plates.for_flexure, _section),
    _Family(("girder.shear", "girder.fatigue.web_shear"), web.check, webs.for_shear),
    _Family(("girder.fatigue.web_flexure",), web.check, plates.for_flexure, _section),
    _Family(("girder.fatigue.bars",), fatigue.check, _for_bar_fatigue),
    _Family(("girder.fatigue.longitudinal_stiffener",), fatigue.check, webs.for_stiffener_ends),
    _Family(("stiffeners.longitudinal",), web.check, webs.for_longitudinal, lambda target, row: row.id),
    _Family(("girder.flange_bend",), web.check, webs.for_bends),
    _Family(("girder.fatigue",), fatigue.check, plates.for_flexure, _section),
    _Family(("stiffeners.transverse",), web.check, webs.for_stiffeners),
    _Family(("stiffeners.bearing", "girder.web."), web.check, webs.for_bearings, _bearing),
    _Family(("welds.",), web.check, webs.for_welds, lambda target, row: row.id.split(".")[1]),
    _Family(("studs.",), _splices_and_studs, connections.for_studs, lambda target, row: row.id),
    _Family(("splice.",), splices.check, connections.for_splice, _splice_part),
    _Family(("girder.proportions",), flexure.check, plates.for_proportions, lambda target, row: row.id),
    _Family(("",), flexure.check, plates.for_flexure, _section),
)


def _family(row: Check) -> _Family:
    return next(family for family in _FAMILIES if row.id.startswith(family.prefixes))


@dataclass(eq=False)
class _Workshop:
    bridge: GirderBridge
    context: Context
    outcome: Outcome

    @cached_property
    def targets(self) -> dict[str | None, RemedyTarget]:
        catalogue = catalogue_of(self.bridge, self.context.stock)
        return {
            group[0].name: RemedyTarget(group, catalogue, self.outcome)
            for group in identical_groups(self.bridge, self.context)
        }

    def groups(self, rows: Sequence[Check]) -> list[list[Check]]:
        return grouped((row for row in rows if row.element in (*self.targets, "Deck")), self._cause)

    def _cause(self, row: Check) -> Hashable:
        if row.element not in self.targets:
            return bars_that_govern(row) or (
                row.id[:9] if row.id in ("deck.pier.steel", "deck.pier.top_layer") else row.id
            )
        try:
            return row.element, _family(row).prefixes, _family(row).cause(self.targets[row.element], row)
        except CannotCheckError:
            return row.element, row.id

    def rounds(self, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
        """A kind of change that rests on something unknown is not tried."""
        try:
            if rows[0].element in self.targets:
                yield from _family(rows[0]).rounds(self.targets[rows[0].element], rows)
            else:
                yield from for_deck(self.bridge, catalogue_of(self.bridge, self.context.stock), self.outcome, rows)
        except CannotCheckError:
            return

    def follow_up_change(self, changed: GirderBridge, harmed: Sequence[Check]) -> Change[GirderBridge] | None:
        targets = list(self.targets.values())
        return (
            follow_up_changes.same_plates_outside(targets, changed, harmed)
            or follow_up_changes.new_splices(targets, changed, harmed)
            or self._new_detail(changed, [row for row in harmed if row.id.startswith(_DETAILS)])
        )

    def _new_detail(self, changed: GirderBridge, harmed: Sequence[Check]) -> Change[GirderBridge] | None:
        shop = _Workshop(changed, self.context, self.outcome)
        groups = shop.groups(harmed) if harmed else []
        search = Search(harmed, shop.recheck, shop.recheck_all)
        return next(search.cures(groups[0], shop.rounds), None) if groups else None

    def recheck(self, changed: GirderBridge, rows: Sequence[Check]) -> Sequence[Check]:
        if (name := rows[0].element) is None or name not in self.targets:
            return check_deck(changed, self.context).checks
        log = CheckLog("")
        _family(rows[0]).checks(steel_girder(changed, name, self.context), log.for_element(name))
        return log.outcome().checks

    def recheck_all(self, changed: GirderBridge) -> Sequence[Check]:
        """The girders that changed, the deck and the frames. An outer girder must keep up with an inner one."""
        log = CheckLog("")
        analysis = steel_analysis(changed, self.context)
        girders = {name: SteelGirder.of(analysis, name) for name in girder_names(changed)}
        shared = (changed.deck, changed.hold_downs) != (self.bridge.deck, self.bridge.hold_downs)
        if analysis.is_refined:  # One girder's stiffness then changes the forces in all.
            shared |= any(
                girders[each.girder.name].keys.segments != each.keys.segments for each in self.targets.values()
            )
        ours = [(girders[target.girder.name], target.keys) for target in self.targets.values()]
        inner_grew = any(not new.exterior and new.keys.segments != old.segments for new, old in ours)
        for girder, old in ours:
            parts: tuple[Checks, ...] = (flexure.check,) * (inner_grew and girder.exterior)
            if shared or girder.keys != old:
                parts = (flexure.check, web.check, fatigue.check, supports.check, _splices_and_studs)
            for part in parts:
                part(girder, log.for_element(girder.name))
        if shared or any((new.keys.segments, new.keys.studs) != (old.segments, old.studs) for new, old in ours):
            deck.check(list(girders.values()), log)
        if shared or any(new.keys != old for new, old in ours):
            alike = {each.name: girders[x.girder.name] for x in self.targets.values() for each in x.girders}
            bracing.check([alike[name] for name in girders], log)
        rows = (row for row in log.outcome().checks if row.id != LAYOUT)  # A remedy that adds frames lists none.
        return without_asked(rows, self.outcome.checks)


def remedy(bridge: GirderBridge, context: Context, outcome: Outcome) -> Outcome:
    """``context.stock`` gives the stock sizes."""
    if any(any(line.cantilever_lengths) for line in (bridge, *bridge.lines)):
        fails = any(row.status == "fail" for row in outcome.checks)
        said = ("No remedies are sought for girders with cantilevers.",) * fails
        return outcome.model_copy(update={"warnings": (*outcome.warnings, *said)})
    shop = _Workshop(edited(bridge, {"stock": bridge.stock or context.stock}), context, outcome)
    search = Search(outcome.checks, shop.recheck, shop.recheck_all, shop.follow_up_change)
    if steel_analysis(bridge, context).is_refined:
        search.runs_left = _REFINED_RUNS
    groups = shop.groups([row for row in outcome.checks if row.id not in bearings.OWN])
    found = for_frames(bridge, context, outcome)
    for number, rows in enumerate(groups):
        context.progress("Seeking remedies", number, len(groups))
        for (element, id, location), cure in search.cure(rows, shop.rounds).items():
            alike = [girder.name for girder in shop.targets[element].girders] if element in shop.targets else ["Deck"]
            found |= {(name, id, location): cure for name in alike}
    outcome = bearings.remedy(bridge, outcome, lambda changed: representatives(identical_groups(changed, context)))
    return with_remedies(outcome, found)
