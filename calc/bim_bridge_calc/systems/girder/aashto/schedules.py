"""The tables that a checker starts from: the dead loads item by item, the effects at tenth points, and the vehicles."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from bim_bridge.model import Dim, GirderLoad, Label, Quantity, Schedule
from bim_bridge.model.schedule import Deferred
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, need
from bim_bridge_calc.superstructure import PERMANENT, SENSES, Component, PermanentCase, Sense
from bim_bridge_calc.superstructure.deck_section import SIDES, on_side
from .girder import LrfdGirder

Row = tuple[Label, ...]
_EFFECTS: dict[str, tuple[str, Sense]] = {
    "DC1": ("dc1", "max"),
    "DC2": ("dc2", "max"),
    "DW": ("dw", "max"),
    "LL+IM max": ("design", "max"),
    "LL+IM min": ("design", "min"),
    "Fatigue max": ("fatigue", "max"),
    "Fatigue min": ("fatigue", "min"),
}
_DIMS: dict[Component, Dim] = {"moment": Dim.MOMENT, "shear": Dim.FORCE}
_ITEMS: dict[PermanentCase, tuple[str, ...]] = {
    "dc1": ("steel", "deck", "haunch", "forms", "details", "dc1"),
    "dc2": ("barriers", "sidewalks", "medians", "dc2"),
    "dw": ("surfacing", "dw"),
}
_SHARING = {"equal": "all the girders", "outer_two": "the outer two girders", "exterior": "the exterior girder alone"}
_ON_THE_DECK = "; on the deck where it stands, so the girder's share is found by the analysis"


def record_schedules(girder: LrfdGirder, log: CheckLog, names: Sequence[str]) -> None:
    """``names`` are the girders that they stand for. No row is worked out until a writer reads it."""

    def add(name: str, title: str, header: tuple[str, ...], rows: Callable[[], Iterator[Row]]) -> None:
        title, found = f"{title} of {', '.join(names)}", Deferred(partial(_as_far_as_known, rows))
        log.schedules.append(Schedule(f"{name}-{names[0]}", title, log.structure, header, found))

    is_loaded, point = girder.analysis.applies_loads(girder.name), ("Point", "Station")
    if is_loaded:
        header: tuple[str, ...] = ("Case", "Item", "Made of", "Least", "Greatest", "Weight")
        add("dead-loads", "Dead loads", header, partial(_take_down, girder))
    for component in _DIMS:
        add(f"{component}s", f"Unfactored {component}s", (*point, *_EFFECTS), partial(_effects, girder, component))
    if is_loaded:
        header = (*point, "DC1", "DC2", "DW", "LL+IM")
        add("deflections", "Unfactored downward deflections", header, partial(_deflections, girder))
    for component in () if girder.analysis.is_refined or not is_loaded else _DIMS:
        header = (*point, "Side", "Vehicle", "Axles at", "Axles, no impact", "Lane load", "One lane", "Lanes on girder")
        add(
            f"vehicles-{component}",
            f"Governing vehicles for the {component}s",
            header,
            partial(_vehicles, girder, component),
        )


def _as_far_as_known(rows: Callable[[], Iterator[Row]]) -> Iterator[Row]:
    with suppress(CannotCheckError):  # the checks say what is missing
        yield from rows()


def tenth_points(girder: LrfdGirder) -> Iterator[tuple[int, Row]]:
    """The index of each among the stations, and its first two cells. A pier has one in each span, and a hinge one."""
    (first, last), x = girder.ends, girder.supports.tolist()
    lengths = [
        (f"span {n}", start, length) for n, (start, length) in enumerate(zip(x, girder.spans.tolist(), strict=False), 1)
    ]
    for name, start, length in (("cantilever", first, -first), *lengths, ("cantilever", x[-1], last - x[-1])):
        points = [(start + tenth * length / 10, f"{name}, {tenth / 10:.1f}") for tenth in range(11) if length]
        points += [(at, f"hinge {n}") for n, at in enumerate(girder.line.hinges, 1) if start < at < start + length]
        for at, label in sorted(points):
            yield girder.sides(at)[at == start], (label, _cell(at, Dim.DISTANCE))


def _cell(value: Real, dim: Dim) -> Label:
    """Rounding must not leave a trace of a zero."""
    return (
        (Quantity(round(float(value), 2 if dim in (*_DIMS.values(), Dim.LENGTH) else 9) + 0.0, dim),)
        if np.isfinite(value)
        else ""
    )


def _at_tenths(girder: LrfdGirder, columns: Sequence[Callable[[], Real]], dim: Dim) -> Iterator[Row]:
    """A column that cannot be worked out is left empty."""
    table = np.full((len(columns), len(girder.stations)), np.nan)
    for values, column in zip(table, columns, strict=True):
        with suppress(CannotCheckError):
            values[:] = column()
    if np.isfinite(table).any():
        yield from ((*point, *(_cell(value, dim) for value in table[:, at])) for at, point in tenth_points(girder))


def _effects(girder: LrfdGirder, component: Component) -> Iterator[Row]:
    columns = [partial(girder.effects.of, case, component, sense) for case, sense in _EFFECTS.values()]
    return _at_tenths(girder, columns, _DIMS[component])


def _deflections(girder: LrfdGirder) -> Iterator[Row]:
    columns = [partial(girder.dead_deflection, case) for case in PERMANENT]
    return _at_tenths(girder, [*columns, partial(girder.effects.of, "design", "deflection")], Dim.LENGTH)


def _vehicles(girder: LrfdGirder, component: Component) -> Iterator[Row]:
    live, dim = girder.live, _DIMS[component]
    girder.effects.of("design", component)  # where a line girder is not allowed there is nothing to show
    for sense in SENSES:
        whole, g = live.design_lane(component, sense, live.owner), live.factor(component, sense)
        for at, point in tenth_points(girder):
            if whole[at]:
                vehicle, axles, lane = live.governing(component, sense, at)
                stations = [Quantity(x, Dim.DISTANCE) for x in girder.beam.placing(component, vehicle, sense, at)]
                where = tuple(part for station in stations for part in (", ", station))[1:]
                effects = (_cell(value, dim) for value in (axles, lane, whole[at]))
                yield *point, sense, live.name_of(vehicle), where, *effects, f"{g[at] if np.ndim(g) else g:.4f}"


def _take_down(girder: LrfdGirder) -> Iterator[Row]:
    """The sum of the reactions closes each case. In a line girder it is the total of the items."""
    dead, lengths = girder.beam.dead, np.diff(girder.line.nodes)
    items = dead.by_item()

    def row(case: str, item: str, made_of: Label, load: Real, points: float = 0.0) -> Row:
        ends = (_cell(each, Dim.LINE_LOAD) if np.any(load) else "" for each in (np.min(load), np.max(load)))
        return case.upper(), item, made_of, *ends, _cell(np.sum(load * lengths) + points, Dim.FORCE)

    for case, names in _ITEMS.items():
        loads: list[Real] = [items[name] for name in names if name in items]
        is_placed = _is_on_the_deck(girder, case)
        for name in (name for name in names if name in items):
            title = {"steel": "Girder", case: "Typed load"}.get(name, name.capitalize())
            if (load := items[name]) is None:
                yield case.upper(), title, "unknown", "", "", ""
            elif load.any():
                made_of = _made_of(girder, name, is_placed)
                yield (
                    (case.upper(), title, (*made_of, _ON_THE_DECK), "", "", "")
                    if is_placed
                    else row(case, title, made_of, load)
                )
        for added in (each for each in girder.line.added_loads if each.case == case):
            line, points = dead.spread([added])
            yield row(case, added.name or "Added load", _place_of(added), line[girder.after], points.sum())
        if not is_placed and all(load is not None for load in loads):
            line, points = dead.added(case)
            yield row(case, "Total", "", np.sum([*loads, line[girder.after]], axis=0), points.sum())
        with suppress(CannotCheckError):
            total = np.sum(girder.effects.of(case, "reaction"))
            yield case.upper(), "Sum of the reactions", "", "", "", _cell(total, Dim.FORCE)


def _is_on_the_deck(girder: LrfdGirder, case: PermanentCase) -> bool:
    """A refined analysis shares out no barrier or surfacing, unless some girder's load is typed."""
    analysis = girder.analysis
    typed = (getattr(analysis.beam(name).dead.given, case) for name in analysis.framing.names)
    return case != "dc1" and analysis.is_refined and all(load is None for load in typed)


def _place_of(load: GirderLoad) -> Label:
    if load.at is not None:
        return "at ", Quantity(load.at, Dim.DISTANCE)
    ends = (("from ", load.start), ("to ", load.to))
    return tuple(part for word, x in ends if x is not None for part in (" ", word, Quantity(x, Dim.DISTANCE)))[1:]


def _range(values: Real, dim: Dim) -> tuple[str | Quantity, ...]:
    least, most = (Quantity(float(each(values)), dim) for each in (np.min, np.max))
    return (least,) if np.isclose(least.value, most.value, atol=0) else ("(", least, " to ", most, ")")


def _made_of(girder: LrfdGirder, item: str, is_placed: bool) -> tuple[str | Quantity, ...]:
    """The factors whose product is an item's line load."""
    section, dead, line, across = girder.section, girder.beam.dead, girder.line, girder.cross_section
    match item:
        case "steel":
            return *_range(section.unit_weight, Dim.UNIT_WEIGHT), " × ", *_range(section.weighed_area, Dim.AREA)
        case "deck":
            slab, t = section.slab, need(line.deck.thickness, "deck.thickness")
            words = (*_range(slab.unit_weight, Dim.UNIT_WEIGHT), " × ", *_range(t, Dim.LENGTH), " × ")
            words += _range(line.tributary, Dim.LENGTH)
            if girder.exterior and slab.overhang_thickness > t:
                words += (", with the overhang ", *_range(slab.overhang_thickness, Dim.LENGTH), " thick")
            is_levered = girder.exterior and girder.analysis.is_refined
            return *words, *["; the overhang's weight acts at its own centre"] * is_levered
        case "haunch":
            sizes = (*_range(section.extent.top_width, Dim.LENGTH), " × ", *_range(dead.haunch_depth, Dim.LENGTH))
            return *_range(section.slab.unit_weight, Dim.UNIT_WEIGHT), " × ", *sizes
        case "forms":
            pressure = need(dead.given.forms, "loads.forms")
            return *_range(pressure, Dim.PRESSURE), " × ", *_range(dead.forms / pressure, Dim.LENGTH)
        case "barriers" | "sidewalks":
            edges: Sequence[Any] | None = line.bridge.barriers if item == "barriers" else across.sidewalks
            weights = [(side, each.weight or 0.0) for side in SIDES for each in on_side(edges, side)]
            words = tuple(part for side, w in weights for part in (", ", *_range(w, Dim.LINE_LOAD), f" {side}"))[1:]
            return (
                words if is_placed else (*words, f"; each shared by {_SHARING[line.bridge.analysis.barrier_sharing]}")
            )
        case "medians":
            shares = {False: " by the lever rule", True: " shared equally"}
            each = (
                (*_range(x.weight or 0.0, Dim.LINE_LOAD), shares[across.shares_equally(x)] * (not is_placed))
                for _, x in across.medians
            )
            return tuple(part for words in each for part in (", ", *words))[1:]
        case "surfacing":
            widths = _range(line.across(lambda at: at.paved_width), Dim.LENGTH)
            words = (*_range(dead.given.wearing_surface, Dim.PRESSURE), " × ", *widths)
            return words if is_placed else (*words, f" / {across.count} girders")
    return (f"loads.{item}",)
