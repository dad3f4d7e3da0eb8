"""Remedies in the deck, and at the bearings."""

from collections.abc import Iterator, Sequence

from bim_bridge.model import FOOT, INCH, KSI, Check, Dim, Outcome, Quantity
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.systems import Catalogue, Change, Words, bar_area, becomes, down, edited, key_ladder, up, value_at
from ..design.deck import bar_layer, bars_that_govern
from ..design.details import held_down, support_of
from .target import GirderCandidates, from_to

_AREA_STEP = {"si": 0.05, "us": 0.02 * INCH**2 / FOOT}
_LIMITS = {
    "deck.pier.bar_strength": ("deck.bar_strength", "bar strength", Dim.STRESS),
    "deck.pier.bar_size": ("deck.bar_diameter", "bars over the pier", Dim.LENGTH),
    "deck.pier.spacing": ("deck.pier_bar_spacing", "bar spacing over the pier", Dim.LENGTH),
    "deck.shrinkage.spacing": ("deck.bar_spacing", "spacing of the bars along the deck", Dim.LENGTH),
}
"""Limits that one key must meet: the key, its name and its dimension."""


def for_uplift(bridge: GirderBridge, catalogue: Catalogue, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    ties, lifted = held_down(bridge, rows, catalogue), set(map(support_of, rows))
    words = [
        word
        for tie in ties
        if tie.supports[0] in lifted
        for word in (" and ", Quantity(tie.resistance, Dim.FORCE), f" at support {tie.supports[0]}")
    ]
    yield [[Change(("hold-downs of ", *words[1:]), edited(bridge, {"hold_downs": ties}), 0.0)]]


def for_deck(
    bridge: GirderBridge, catalogue: Catalogue, outcome: Outcome, rows: Sequence[Check]
) -> Iterator[list[GirderCandidates]]:
    row, deck = rows[0], bridge.deck or Deck()
    if row.id in _LIMITS:
        yield [_to_the_limit(bridge, row)]
    elif row.id == "deck.empirical.materials":
        least = up(row.demand or 0.0, 1.0 if catalogue.units == "si" else KSI / 2)
        names = {"deck.strength": "the deck's concrete", "deck.bar_strength": "bar strength"}
        weak = (key for key in names if value_at(bridge, key) == row.capacity)
        yield [key_ladder(bridge, key, names[key], [least], Dim.STRESS) for key in weak]
    elif row.id == "deck.strength":
        least = up(row.demand or 0.0, 1.0 if catalogue.units == "si" else KSI / 2)
        yield [key_ladder(bridge, "deck.strength", "the deck's concrete", [least], Dim.STRESS)]
    elif row.id == "deck.barrier.height":
        return  # a taller barrier is another design, with its own weight and resistance
    elif row.id == "deck.cover":
        key = f"deck.{(row.reason or 'top').split()[0]}_cover"
        covers = [up(value_at(bridge, key) or 0.0, catalogue.fine / 2) + n * catalogue.fine / 2 for n in range(6)]
        yield [key_ladder(bridge, key, key[5:].replace("_", " "), covers)]
    elif row.id == "deck.barrier":
        old = value_at(bridge, "deck.barrier.wall_moment") or 0.0
        moments = [up(old * (1 + n / 10), 1e6) for n in range(1, 21)]
        yield [key_ladder(bridge, "deck.barrier.wall_moment", "the barrier's wall moment", moments, Dim.MOMENT)]
    else:
        if key := bars_that_govern(row) or "":
            yield [_heavier_bars(bridge, catalogue, key)]
        elif row.id.endswith(("steel", "spacing", "distribution", "top_layer")):
            yield [more_bars_along(bridge, catalogue, rows, _needed_over_piers(outcome, rows))]
            yield [_heavier_bars(bridge, catalogue, key) for key in ("bottom_bars", "top_bars")]
        yield [_thicker(bridge, deck, catalogue)]


def _to_the_limit(bridge: GirderBridge, row: Check) -> GirderCandidates:
    key, name, dim = _LIMITS[row.id]
    demand, capacity = row.demand or 0.0, row.capacity or 0.0
    old, new = (capacity, demand) if dim is Dim.STRESS else (demand, capacity)
    if bridge.stock == "si":
        new = up(new, 10.0) if dim is Dim.STRESS else down(new, 1.0)
    return [Change(becomes(name, old, new, dim), edited(bridge, {key: new}), 0.0)]


def _heavier_bars(bridge: GirderBridge, catalogue: Catalogue, key: str) -> GirderCandidates:
    old = value_at(bridge, f"deck.{key}") or value_at(bridge, "deck.top_bars")
    if old is None or not old.spacing:
        return []
    closer = [
        edited(old, {"spacing": n * catalogue.inch}) for n in range(18, 3, -1) if n * catalogue.inch < old.spacing - 1
    ]
    larger = [bars for bars in catalogue.bars if bar_area(bars) > max(map(bar_area, [old, *closer]))][:4]
    name, candidates = key.replace("_", " "), []
    for bars in (*closer, *larger):
        words: Words = becomes(f"spacing of the {name}", old.spacing, bars.spacing or 0.0)
        if bars in larger:
            words = (f"{name} of {bars.size} at ", Quantity(bars.spacing or 0.0, Dim.LENGTH))
        candidates.append(Change(words, edited(bridge, {f"deck.{key}": bars}), bar_area(bars) - bar_area(old)))
    return candidates


def _needed_over_piers(outcome: Outcome, rows: Sequence[Check]) -> list[tuple[float, float]]:
    places = {row.location for row in rows if row.id.startswith("deck.pier")}
    starts, ends = (
        [each.value for each in outcome.values if each.id == f"deck.pier.{end}" and each.location in places]
        for end in ("from", "to")
    )
    return list(zip(starts, ends, strict=True))


def more_bars_along(
    bridge: GirderBridge, catalogue: Catalogue, rows: Sequence[Check], lengths: Sequence[tuple[float, float]]
) -> GirderCandidates:
    """Added to the highest layer over these lengths; with none, to the face that the check speaks of, throughout."""
    layers, step = value_at(bridge, "deck.bars") or (), _AREA_STEP[catalogue.units]
    if not layers:
        return []
    faces = {"top": min(layer.depth for layer in layers), "bottom": max(layer.depth for layer in layers)}
    chosen = ["top"] if lengths else ["bottom"] if rows[0].id == "deck.distribution" else list(faces)
    grid, whole = 10 * catalogue.station if catalogue.units == "si" else FOOT, sum(bridge.spans or ())
    lengths = [(max(down(a - grid, grid), 0.0), min(up(b + grid, grid), whole)) for a, b in lengths]
    candidates = []
    for area in (step * count for count in range(1, 61)):
        added = [bar_layer(area, faces[face], a, b) for face in chosen for a, b in lengths]
        added = added or [bar_layer(area, faces[face]) for face in chosen]
        words = (Quantity(area, Dim.AREA_PER_WIDTH), f" more of {' and of '.join(chosen)} bars along the deck")
        change = edited(bridge, {"deck.bars": (*layers, *added)})
        candidates.append(Change((*words, *(from_to(lengths) if lengths else ())), change, area))
    return candidates


def _thicker(bridge: GirderBridge, deck: Deck, catalogue: Catalogue) -> GirderCandidates:
    candidates, old = [], deck.thickness or 0.0
    for new in (down(old, catalogue.fine) + n * catalogue.fine for n in range(1, 9) if old):
        changes = {
            "deck.thickness": new,
            "deck.structural_thickness": deck.structural_thickness and deck.structural_thickness + new - old,
            "deck.overhang_thickness": deck.overhang_thickness
            and tuple(t + new - old for t in deck.overhang_thickness),
        }
        candidates.append(Change(becomes("deck", old, new), edited(bridge, changes), new - old))
    return candidates
