"""Remedies for precast girders: the strands, the strength or the stirrups that would pass."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from bim_bridge.model import INCH, KSI, Check, Dim, Outcome, Quantity
from bim_bridge.model.prestressed import (
    GirderConcrete,
    PrecastLine,
    PrestressedBridge,
    SpanKeys,
    StirrupZone,
    StrandRow,
)
from bim_bridge.model.superstructure import BarLayer
from bim_bridge_calc.core import need
from bim_bridge_calc.systems import Candidates, Change, Words, becomes, down, edited
from bim_bridge_calc.systems.remedies import Place, Remedy, Search, grouped, with_remedies
from .layout import with_spans
from .shape import shape_of

Rows = Callable[[PrestressedBridge, set[str | None]], Outcome]
"""Gives the checks of some girders."""
_GRID = 2 * INCH
_MOST_STRANDS = 16  # The most that a remedy adds or takes away.
_STRONGEST = 10 * KSI
_CLOSEST_STIRRUPS = 2 * INCH
_MORE_STRANDS = ("service.tension", "flexure.sagging", "minimum_reinforcement", "longitudinal")
_STRONGER = ("service", "fatigue", "shear", "hauling", "flexure.hogging")
_STIRRUPS = ("shear", "stirrups", "ties", "interface", "longitudinal", "splitting")


class _Target:
    """The girders in which some rows fail, span by span. A change is made to them all alike."""

    def __init__(self, bridge: PrestressedBridge, rows: Sequence[Check]) -> None:
        self.bridge = bridge
        places = {(row.element or "G1", span) for row in rows for span in self._spans(row)}
        self.units = {place: bridge.precast(*place) for place in sorted(places)}
        self.first = next(iter(self.units.values()))
        heights = [row.height for row in self.first.strands or ()]
        self.is_inch = all(abs(height / INCH * 4 - round(height / INCH * 4)) < 0.01 for height in heights)

    def _spans(self, row: Check) -> list[int]:
        number = row.number_of("span")
        return [number] if number else list(range(1, self.bridge.span_count(row.element or "G1") + 1))

    def change(
        self, words: Words, cost: float, keys: Callable[[SpanKeys], dict[str, Any]]
    ) -> Change[PrestressedBridge]:
        lines = [
            PrecastLine.model_construct(girders=(name,), by_span=(SpanKeys(span=(span,), **keys(unit)),))
            for (name, span), unit in self.units.items()
        ]
        return Change(words, self.bridge.model_copy(update={"lines": (*self.bridge.lines, *lines)}), cost)

    def _strengths(self, old: float, most: float) -> list[float]:
        step = KSI / 2 if self.is_inch else 2.5
        return [
            down(old + 0.01, step) + n * step for n in range(1, int((most - down(old + 0.01, step)) / step + 1e-6) + 1)
        ]

    def stronger(self, key: str, name: str) -> Candidates[PrestressedBridge]:
        """The strength at release may need the final strength to rise with it."""
        concretes = [unit.concrete or GirderConcrete() for unit in self.units.values()]
        old, final = (min(getattr(each, which) or math.inf for each in concretes) for which in (key, "strength"))

        def raised(value: float) -> Callable[[SpanKeys], dict[str, Any]]:
            def keys(unit: SpanKeys) -> dict[str, Any]:
                sizes = {which: max(value, getattr(unit.concrete, which) or 0.0) for which in (key, "strength")}
                return {"concrete": GirderConcrete.model_validate(sizes)}

            return keys

        return [
            self.change(
                (
                    *becomes(name, old, new, Dim.STRESS),
                    *(", and the final strength with it",) * (key != "strength" and new > final),
                ),
                new / old,
                raised(new),
            )
            for new in (self._strengths(old, _STRONGEST) if math.isfinite(old) else ())
        ]

    def _free_places(self, unit: SpanKeys) -> list[float]:
        """The height of each pair of places on a 2 in grid that the bottom flange still has, from the soffit up."""
        shape, rows = shape_of(need(unit.outline, "outline")), unit.strands or ()
        lowest = min((row.height for row in rows), default=_GRID)
        places = []
        for height in (lowest + n * _GRID for n in range(6)):
            room = sum(int((right - left - 2 * _GRID) / _GRID + 1.01) for left, right in shape.stretches(height))
            places += [height] * max(
                (room - sum(row.count for row in rows if abs(row.height - height) < _GRID / 2)) // 2, 0
            )
        return places

    def more_strands(self) -> Candidates[PrestressedBridge]:
        def added(pairs: int) -> Callable[[SpanKeys], dict[str, Any]]:
            return lambda unit: {
                "strands": (
                    *(unit.strands or ()),
                    *(StrandRow(count=2, height=at) for at in self._free_places(unit)[:pairs]),
                )
            }

        room = min(len(self._free_places(unit)) for unit in self.units.values())
        return [
            self.change(
                (
                    f"{2 * n} more straight strands, the highest ",
                    Quantity(self._free_places(self.first)[n - 1], Dim.LENGTH),
                    " above the soffit",
                ),
                1 + n / 20,
                added(n),
            )
            for n in range(1, min(room, _MOST_STRANDS // 2) + 1)
        ]

    def closer_stirrups(self) -> Candidates[PrestressedBridge]:
        """The widest zones close up first, and past a point the bars grow instead."""
        step, zones = INCH if self.is_inch else 25.0, self.first.stirrups or ()
        widest = max((zone.spacing for unit in self.units.values() for zone in unit.stirrups or ()), default=0.0)

        def closed(spacing: float) -> Callable[[SpanKeys], dict[str, Any]]:
            return lambda unit: {
                "stirrups": tuple(_with(zone, spacing=min(zone.spacing, spacing)) for zone in unit.stirrups or ())
            }

        spacings = [n * step for n in range(int((widest - 1) / step), 0, -1) if n * step >= _CLOSEST_STIRRUPS - 1]
        return [
            self.change(("stirrups at no more than ", Quantity(s, Dim.LENGTH), " throughout"), widest / s, closed(s))
            for s in spacings
            if zones
        ]

    def larger_stirrups(self) -> Candidates[PrestressedBridge]:
        def grown(share: float) -> Callable[[SpanKeys], dict[str, Any]]:
            return lambda unit: {
                "stirrups": tuple(
                    _with(zone, area=share * zone.area, ties=zone.ties and share * zone.ties)
                    for zone in unit.stirrups or ()
                )
            }

        shares = (1.1, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0) if self.first.stirrups else ()
        return [
            self.change((f"stirrups with {share:g} times the area",), 1.5 * share, grown(share)) for share in shares
        ]

    def bars(self, key: str, name: str) -> Candidates[PrestressedBridge]:
        old, step = getattr(self.first, key) or 0.0, 0.4 * INCH**2 if self.is_inch else 250.0
        areas = [down(old + 0.01, step) + n * step for n in range(1, 16)]
        return [
            self.change(
                (f"{name} of ", Quantity(area, Dim.AREA), f" ({key})"), 1 + area / 1e4, partial(_one_key, key, area)
            )
            for area in areas
        ]


def _more_deck_bars(bridge: PrestressedBridge, is_inch: bool) -> Candidates[PrestressedBridge]:
    """A further layer beside the top one, from the middle of one span to the middle of the next."""
    if not (bridge.deck and bridge.deck.bars and (spans := with_spans(bridge).spans)):
        return []
    step, depth = 0.1 * INCH / 12 if is_inch else 0.25, min(layer.depth for layer in bridge.deck.bars)
    reach = {"from": spans[0] / 2, "to": sum(spans) - spans[-1] / 2, "depth": depth}
    return [
        Change(
            (Quantity(n * step, Dim.AREA_PER_WIDTH), " more of deck bars over the piers, from midspan to midspan"),
            edited(bridge, {"deck.bars": (*bridge.deck.bars, BarLayer.model_validate(reach | {"area": n * step}))}),
            1 + n / 20,
        )
        for n in range(1, 21)
    ]


def _one_key(key: str, value: float, _: SpanKeys) -> dict[str, Any]:
    return {key: value}


def _with(zone: StirrupZone, **changes: Any) -> StirrupZone:
    return zone.model_copy(update=changes)


def _rounds(bridge: PrestressedBridge, rows: Sequence[Check]) -> Iterator[list[Candidates[PrestressedBridge]]]:
    target, id = _Target(bridge, rows), rows[0].id.removeprefix("prestressed.")
    if id in ("flexure.hogging", "pier.cracking", "pier.steel") or any(
        "deck's" in (row.reason or "") or "negative" in (row.reason or "") for row in rows
    ):
        yield [_more_deck_bars(bridge, target.is_inch)]
    if id in ("longitudinal", "flange_tie") or id.endswith(("release.tension", "lifting.tension", "hauling.tension")):
        key = {"longitudinal": "end_bars", "flange_tie": "flange_tie"}.get(id, "top_bars")
        yield [
            target.bars(key, {"end_bars": "bottom bars at the ends", "flange_tie": "ties", "top_bars": "top bars"}[key])
        ]
    if id.startswith(_MORE_STRANDS):
        yield [target.more_strands()]
    if id.startswith(_STIRRUPS):
        yield [target.closer_stirrups(), target.larger_stirrups()]
    if id.startswith(("release", "lifting")):
        yield [target.stronger("release_strength", "the strength at release")]
    if id.startswith(_STRONGER):
        yield [target.stronger("strength", "the girders' concrete")]


def _search(outcome: Outcome, names: set[str | None], rows_of: Rows) -> Search[PrestressedBridge]:
    def recheck(changed: PrestressedBridge) -> Sequence[Check]:
        return rows_of(changed, names).checks

    before = [row for row in outcome.checks if row.element in names]
    return Search(before, lambda changed, _: recheck(changed), recheck, runs_left=40)


def remedy(bridge: PrestressedBridge, outcome: Outcome, rows_of: Rows) -> Outcome:
    """Each change is proved on the girders that it touches. The deck's checks get no remedy."""
    own = [row for row in outcome.checks if row.id.startswith("prestressed.")]
    found: dict[Place, Remedy] = {}
    for rows in grouped(own, lambda row: row.id):
        found |= _search(outcome, {row.element for row in rows}, rows_of).cure(rows, partial(_rounds, bridge))
    return with_remedies(outcome, found)
