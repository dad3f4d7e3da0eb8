"""The sheets of a precast bridge, and the plots along its girders."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from bim_bridge.model import (
    CentreLine,
    Chain,
    Check,
    Dim,
    Drawing,
    Face,
    Input,
    Item,
    Label,
    Leader,
    Line,
    Mark,
    Measure,
    Missing,
    Outcome,
    Plot,
    PlotAxis,
    Quantity,
    Series,
    Symbols,
    Table,
    View,
    circle,
    grouped,
)
from bim_bridge.model.prestressed import PrestressedBridge, StrandRow, at_ends
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.superstructure import Framing
from bim_bridge_calc.systems import origin_notes, stamp
from .layout import PrecastUnit, as_analysed, units_of
from .section import PrecastSection
from .solids import outlines, stirrup_places, strand_offsets

Named = Sequence[tuple[PrecastSection, Sequence[str]]]
"""Each line that was worked out, with the names of all that it stands for."""
_SPREAD = "The strands' places across the girder are not given, and are drawn spread over it."
_SLEEVE = 22.0


def _pattern(unit: PrecastUnit, title: str, x: float, *, is_dimensioned: bool = False) -> View:
    """The section at a distance from the first end. A strand that is sleeved there has a ring round it."""
    shape, diameter = unit.shape, (unit.keys.strand and unit.keys.strand.diameter) or 12.7
    items: list[Item] = [Face(shape.outline, "concrete"), CentreLine((0, 0), (0, shape.h))]
    dot = (Line(circle(0, 0, diameter).tolist(), "bar", True),)
    kinds: dict[str, list[tuple[float, float]]] = {"Strand": [], "Debonded strand": [], "Temporary strand": []}
    counts: dict[float, int] = {}
    for row in unit.keys.strands or ():
        height, (start, end) = round(float(np.interp(x, *unit.profile(row))), 2), unit.bonded(row)
        kind = "Temporary strand" if row.temporary else "Strand" if start <= x <= end else "Debonded strand"
        kinds[kind] += [(-offset, height) for offset in strand_offsets(unit, row)]
        counts[height] = counts.get(height, 0) + row.count
    box = [(a * _SLEEVE * 0.7, b * _SLEEVE * 0.7) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    around = {
        "Debonded strand": Line(circle(0, 0, 1.5 * _SLEEVE).tolist(), "bar", True),
        "Temporary strand": Line(box, "bar", True),
    }
    items += [
        Symbols(kind, (*dot, *([around[kind]] if kind in around else [])), tuple(at), "bar")
        for kind, at in kinds.items()
        if at
    ]
    items += [
        Leader((max(at for points in kinds.values() for at, z in points if z == height), height), f"{count} strands")
        for height, count in counts.items()
    ]
    items.append(Chain.through("left", [0, *counts, shape.h]))
    if is_dimensioned:
        items += [Chain("left", (0, shape.h)), Chain("top", (-shape.width / 2, shape.width / 2))]
    if lowest := [at for points in kinds.values() for at, z in points if z == min(counts)]:
        items.append(Chain.through("bottom", lowest))
    items.append(Chain("bottom", (-shape.bottom_width / 2, shape.bottom_width / 2)))
    return View(title, tuple(items), "sections")


def _side(unit: PrecastUnit) -> list[Item]:
    h, L = unit.shape.h, unit.length
    marks = [Mark((station - unit.start, 0.0), "support") for station in unit.bearings]
    return [Line([(0, 0), (L, 0), (L, h), (0, h)], "concrete", True), *marks]


def _strand_elevation(unit: PrecastUnit) -> View:
    items, harps, sleeves = _side(unit), {0.0, unit.length}, {0.0, unit.length}
    for row in unit.keys.strands or ():
        (corners, heights), (start, end) = unit.profile(row), unit.bonded(row)
        x = np.unique(np.clip(corners, start, end))
        items.append(
            Line(np.column_stack([x, np.interp(x, corners, heights)]).tolist(), "hidden" if row.temporary else "bar")
        )
        items += [Mark((at, row.height), "dot", role="bar") for at in (start, end) if 0 < at < unit.length]
        harps.update(corners.tolist())
        sleeves.update((start, end))
    items += [Chain("top", tuple(sorted(harps)), ("harp point ",))] * (len(harps) > 2)
    items += [Chain.through("bottom", sleeves)] * (len(sleeves) > 2)
    items += [
        Chain("bottom", (0, *(at - unit.start for at in unit.bearings), unit.length)),
        Chain("bottom", (0, unit.length)),
    ]
    return View("Strands; a dot ends each sleeve", tuple(items), "elevations")


def _stirrup_elevation(unit: PrecastUnit) -> View:
    """Half of the girder, whose zones are the same from both ends."""
    places, h, half = [at for at, _ in stirrup_places(unit) if at <= unit.length / 2 + 1], unit.shape.h, unit.length / 2
    items: list[Item] = [
        Line([(half, 0), (0, 0), (0, h), (half, h)], "concrete"),
        CentreLine((half, 0), (half, h), "Midspan"),
    ]
    items += [Symbols("Stirrup", (Line([(0, 0.04 * h), (0, h)], "bar"),), tuple((at, 0.0) for at in places), "bar")]
    items += [Mark((unit.overhangs[0], 0.0), "support"), Chain.through("bottom", [0, *places, half])]
    return View("Stirrups, from each end", tuple(items))


def _at_ends(values: tuple[float, ...] | None) -> Label:
    start, end = at_ends(values)
    return "" if not values else (Measure(start),) if start == end else (Measure(start), " / ", Measure(end))


def _row(unit: PrecastUnit, row: StrandRow) -> tuple[Label, ...]:
    harps = (row.harp_point or unit.keys.harp_point) if row.end_height else None
    count = f"{row.count}, temporary" if row.temporary else str(row.count)
    return count, (Measure(row.height),), _at_ends(row.end_height), _at_ends(harps), _at_ends(row.debonded)


def _notes(unit: PrecastUnit) -> Iterator[Label]:
    concrete, strand = unit.keys.concrete, unit.keys.strand
    if concrete and concrete.strength and concrete.release_strength:
        f_c, f_ci = (Quantity(each, Dim.STRESS) for each in (concrete.strength, concrete.release_strength))
        yield "Concrete: ", f_c, ", and ", f_ci, " at release."
    if unit.keys.strands and strand and strand.diameter and strand.initial_stress:
        stress = Quantity(strand.initial_stress, Dim.STRESS)
        yield (
            f"{sum(row.count for row in unit.rows)} strands of ",
            Quantity(strand.diameter, Dim.LENGTH),
            ", at ",
            stress,
            " before transfer.",
        )
    if any(row.debonded for row in unit.keys.strands or ()):
        yield "A ring marks a strand that is debonded there."
    if any(row.temporary for row in unit.keys.strands or ()):
        yield "A square marks a temporary strand, which is cut before the deck is cast."
    if any(not row.offsets for row in unit.keys.strands or ()):
        yield _SPREAD
    if unit.keys.strands is None:
        yield "The strands are not known."


def _sheet(structure: str, unit: PrecastUnit, names: str, checks: Sequence[Check]) -> Drawing:
    views = [_strand_elevation(unit), *([_stirrup_elevation(unit)] if unit.keys.stirrups else [])]
    views += [
        _pattern(unit, "At the first end", 0.0, is_dimensioned=True),
        _pattern(unit, "At midspan", unit.length / 2),
    ]
    if any(len(set(sizes or ())) > 1 for row in unit.keys.strands or () for sizes in (row.end_height, row.debonded)):
        views.append(_pattern(unit, "At the last end", unit.length))
    tables = []
    if unit.keys.strands:
        header = ("Strands", "Height", "At the ends", "Harp points", "Debonded")
        tables.append(Table("Strand rows", header, tuple(_row(unit, row) for row in unit.rows)))
    if unit.keys.stirrups:
        zones = tuple(
            ((Measure(min(z.to, unit.length / 2)),), (Quantity(z.area, Dim.AREA),), (Measure(z.spacing),))
            for z in unit.zones
        )
        tables.append(Table("Stirrup zones", ("To", "Area of the legs", "Spacing"), zones))
    unsettled: list[str] = []
    warning = stamp(checks, notes=unsettled)
    name, title = f"girder-{unit.line.name}-span-{unit.span + 1}", f"Precast girder: {names}"
    return Drawing(name, title, structure, tuple(views), tuple(tables), (*_notes(unit), *unsettled), warning)


def girder_sheets(structure: str, lines: Named, outcome: Outcome) -> tuple[Drawing, ...]:
    """One sheet for all the girders that are cast alike."""
    units = []
    for section, names in lines:
        with suppress(CannotCheckError):
            units += [(unit, names) for unit in section.units if unit.shape and unit.length]
    sheets = []
    for alike in grouped(
        units, lambda each: (each[0].keys.model_copy(update={"span": ()}), round(each[0].length), each[0].overhangs)
    ):
        places = {(name, unit.location) for unit, names in alike for name in names}
        by_span = {
            span: ", ".join(sorted((name for name, own in places if own == span), key=lambda name: int(name[1:])))
            for span in sorted({own for _, own in places})
        }
        label = "; ".join(
            f"{names} in {' and '.join(span for span in by_span if by_span[span] == names)}"
            for names in dict.fromkeys(by_span.values())
        )
        checks = [
            row
            for row in outcome.checks
            if any(row.element == name and row.location in (span, None) for name, span in places)
        ]
        with suppress(CannotCheckError):
            sheets.append(_sheet(structure, alike[0][0], label, checks))
    return tuple(sheets)


_PLOTS = {
    "release": ("Stresses at release", Dim.STRESS, {"stress.release_top": "Top", "stress.release_bottom": "Bottom"}),
    "service": (
        "Stresses in service",
        Dim.STRESS,
        {"stress.service1_top": "Top, Service I", "stress.service3_bottom": "Bottom, Service III"},
    ),
    "moment": (
        "Moments",
        Dim.MOMENT,
        {
            "moment.strength_max": "Greatest factored",
            "moment.strength_min": "Least factored",
            "moment.resistance": "Resistance",
            "moment.resistance_hogging": "Resistance",
        },
    ),
}
_LIMITS = {
    "release": (("release.tension", 1), ("release.compression", -1)),
    "service": (("service.tension", 1), ("service.compression", -1)),
}


def _limit_lines(topic: str, name: str, outcome: Outcome) -> Iterator[Series]:
    """The limit on tension, and that on compression under all loads."""
    for id, sign in _LIMITS.get(topic, ()):
        own = [each for each in outcome.profiles if (each.id, each.element) == (f"prestressed.{id}", name)]
        if own:
            widest = max(own, key=lambda each: float(np.nanmean(each.capacity)))
            order = np.argsort(widest.stations, kind="stable")
            yield Series("Limit", widest.stations[order], sign * widest.capacity[order], "dashed", "limit")


def plots(structure: str, lines: Named, outcome: Outcome) -> Iterator[Plot]:
    for section, names in lines:
        own = {each.id.removeprefix("prestressed."): each for each in outcome.diagrams if each.element == names[0]}
        for topic, (title, dim, labels) in _PLOTS.items():
            series = [
                Series(label, own[id].stations, own[id].values, *(("dashed", "limit") if label == "Resistance" else ()))
                for id, label in labels.items()
                if id in own
            ]
            if series:
                marks = tuple(zip(section.line.supports.tolist(), section.line.support_locations.tolist(), strict=True))
                axes = (
                    PlotAxis("Station", Dim.DISTANCE),
                    PlotAxis("Tension is positive" if dim is Dim.STRESS else "Moment", dim),
                )
                series += _limit_lines(topic, names[0], outcome)
                yield Plot(
                    f"{topic}-{names[0]}",
                    f"{title}: {', '.join(names)}",
                    structure,
                    *axes,
                    tuple(series),
                    marks=marks,
                    element=names[0] if len(names) == 1 else None,
                )


def _typical_section(bridge: PrestressedBridge) -> View:
    framing, faces = Framing(as_analysed(bridge)), outlines(bridge)
    items: list[Item] = [
        Face(each, "concrete", "concrete" if layer == "Girders" else "tint")
        for layer, own in faces.items()
        for each in own
    ]
    places = [-line.axis.origin[1] for line in framing.lines]
    items += [
        CentreLine((x, 0), (x, -units_of(line)[0].shape.h), line.name)
        for x, line in zip(places, framing.lines, strict=True)
    ]
    items.append(Chain.through("top", [*places, *(-edge for edge in framing.deck_edges or ())]))
    return View("Typical section, looking along the stations", tuple(items))


def _plan(bridge: PrestressedBridge) -> View:
    framing, items = Framing(as_analysed(bridge)), list[Item]()
    for line in framing.lines:
        x, y, _ = line.axis.origin
        items.append(CentreLine((x + line.length, y), (x, y), line.name))
        items += [Mark((x + station, y), "dot") for station in line.supports.tolist()]
    x = framing.lines[-1].axis.origin[0]
    return View(
        "Girder lines, as they are analysed",
        (*items, Chain("bottom", tuple((x + framing.lines[-1].supports).tolist()))),
    )


def understood(bridge: PrestressedBridge, inputs: Sequence[Input], missing: Iterable[Missing]) -> list[Drawing]:
    """The bridge as it was understood, to hold against the plans."""
    views = []
    for view in (_plan, _typical_section):
        with suppress(CannotCheckError):
            views.append(view(bridge))
    with suppress(CannotCheckError):
        unit = units_of(Framing(as_analysed(bridge)).lines[0])[0]
        views += [
            View("Section of G1", (Face(unit.shape.outline, "concrete", "concrete"), Chain("left", (0, unit.shape.h))))
        ]
    return [
        Drawing(
            "understood",
            "The bridge as understood",
            bridge.name or "",
            tuple(views),
            notes=origin_notes(inputs, missing),
        )
    ]
