"""One pier frame from the measured and the typed, compared pier by pier."""

from bim_bridge.model import Dim, Geometry, InputError, Problem, stated
from bim_bridge.model.pier import FrameDeck, Layer, Pier, PierFrame
from bim_bridge_calc.systems import Merger, fill
from .layout import Direction, piers_of, with_shared
from .records import record_of
from .shape import as_layers, gathered, outer_of, ring_of_bars

_NEAR = 0.02


def assemble(measured: PierFrame, typed: PierFrame, geometry: Geometry, merger: Merger) -> PierFrame:
    _refuse_bad_records(typed, geometry)
    deck = measured.deck and _left_open(measured.deck, typed.deck or FrameDeck())
    frame = merger.merge(measured.model_copy(update={"piers": None, "name": None, "deck": deck}), typed)
    if (deck := frame.deck) and deck.weight and deck.self_weight and deck.weight < (1 - _NEAR) * deck.self_weight:
        merger.contradict("deck.weight", None, deck.self_weight, deck.weight, Dim.LINE_LOAD)
    shown = measured.piers or ()
    listed = _in_order(typed.piers, shown) or tuple(Pier() for _ in shown or piers_of(frame))
    if shown and len(shown) != len(listed):
        merger.contradict("piers", None, len(shown), len(listed), Dim.NONE)
        shown = ()
    piers = []
    for position, own in enumerate(listed):
        pier = with_shared(own, typed.all_piers)
        others = [*shown[position : position + 1], *([_drawn(pier.section, geometry)] if pier.section else [])]
        for other in others:
            name = pier.name or other.name or f"P{position + 1}"
            nameless = other.model_copy(update={"name": None})
            pier = merger.merge(nameless, comparable(pier, other), ("piers", position), name)
            pier = pier.model_copy(update={"name": name})
        piers.append(pier if others else own)
    return frame.model_copy(update={"piers": tuple(piers)})


def _left_open(measured: FrameDeck, typed: FrameDeck) -> FrameDeck:
    """A measured deck is a mean of some cuts, so a typed value that is near it is no contradiction."""
    near = [key for key, value in stated(measured).items() if abs((getattr(typed, key) or 0) / value - 1) < _NEAR]
    return measured.model_copy(update=dict.fromkeys(near))


def _refuse_bad_records(frame: PierFrame, geometry: Geometry) -> None:
    problems: list[Problem] = []
    for entry in frame.motions or ():
        try:
            if entry.file is not None:
                record_of(entry, geometry.motions[entry.file])
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))


def _in_order(typed: tuple[Pier, ...] | None, shown: tuple[Pier, ...]) -> tuple[Pier, ...] | None:
    """Piers that are named as the model's are may be typed in any order, and need not all be typed."""
    by_name = {pier.name: pier for pier in typed or ()}
    if typed and len(by_name) == len(typed) and by_name.keys() <= {pier.name for pier in shown}:
        return tuple(by_name.get(pier.name, Pier()) for pier in shown)
    return typed


def _drawn(path: str, geometry: Geometry) -> Pier:
    from .recognise.drawings import section_in

    return section_in(geometry.linked[path])


def comparable(pier: Pier, other: Pier) -> Pier:
    """With its bars and pipes in the form in which ``other`` was measured: as layers and rows, in falling order."""
    changes: dict[str, object] = {}
    if (bars := pier.bars) and other.bars and other.bars.layers:
        sized = fill(pier, other.model_copy(update={"bars": None, "pipes": None}))
        fits = (outer := outer_of(sized)) and 2 * (bars.cover or 0) < min(outer[:2]) and (bars.spacing or 0) >= 20
        ring = [(x, y, bars.diameter or 0.0) for x, y in ring_of_bars(sized)] if fits else []
        lists = {}
        for way in Direction:
            listed = getattr(bars, way.key("layers"))
            layers = listed and tuple(
                Layer(offset=y, area=area) for y, area in gathered((each.offset, each.area) for each in listed)
            )
            lists[way.key("layers")] = layers or as_layers(ring, way) or None
        changes["bars"] = bars.model_copy(update=lists)
    if pipes := pier.pipes:
        rows = {key: getattr(pipes, key) for key in ("rows", "rows_across")}
        ordered = {key: each and tuple(sorted(each, key=lambda row: -row.offset)) for key, each in rows.items()}
        changes["pipes"] = pipes.model_copy(update=ordered)
    return pier.model_copy(update=changes)
