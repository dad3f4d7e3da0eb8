"""The sheets of a pier frame: its elevation, and each pier's section with its results."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from bim_bridge.model import Check, Dim, Drawing, Face, Input, Label, Line, Outcome, Quantity, format_ratio, grouped
from bim_bridge.model.drawing import CentreLine, Chain, Item, Leader, Mark, Measure, Side, Symbols, Table, Text, View
from bim_bridge.model.outline import Outline, circle, rectangle
from bim_bridge.model.pier import Pier, PierFrame, Springs
from bim_bridge_calc.mechanics.rounded import Rounded
from bim_bridge_calc.systems import caution_notes, origin_notes, role_of, stamp
from .. import shape
from ..layout import Direction, piers_of
from ..needs import needs

_HINGE_VALUES = {
    "axial_force": "Axial force",
    "moment_capacity": "Strength",
    "yield_rotation": "Yield rotation",
    "allowable_rotation.type1": "Allowed, Type I",
    "allowable_rotation.type2": "Allowed, Type II",
}
_SIDES: tuple[Side, Side] = ("bottom", "left")
_AXES = "Sections are seen from above, with the bridge running up the sheet."


def understood(frame: PierFrame, inputs: Sequence[Input]) -> tuple[Drawing, ...]:
    piers = piers_of(frame)
    views = [*_elevation(frame, piers, ()), *filter(None, map(_section, _different(piers)))]
    notes = (_AXES, *origin_notes(inputs, needs(frame)))
    sheet = Drawing("frame", "Pier frame as understood", frame.name or "Main", tuple(views), notes=notes)
    return (sheet,) if views else ()


def details(frame: PierFrame, outcome: Outcome) -> tuple[Drawing, ...]:
    piers, name = piers_of(frame), frame.name or "Main"
    sheets = [Drawing("frame", "Pier frame", name, (view,)) for view in _elevation(frame, piers, outcome.checks)]
    for pier in piers:
        if view := _section(pier):
            checks = [check for check in outcome.checks if check.element in (pier.name, None)]
            reasons = dict.fromkeys(f"Not checked: {check.reason}." for check in checks if check.ratio is None)
            tables = tuple(table for table in (_checks(checks), _hinges(pier, outcome)) if table.rows)
            notes, warning = (_AXES, *reasons, *caution_notes(checks)), stamp(checks)
            sheets.append(Drawing(f"section-{pier.name}", f"Pier {pier.name}", name, (view,), tables, notes, warning))
    return tuple(sheets)


def _different(piers: Sequence[Pier]) -> Iterator[Pier]:
    """One pier for each section, with the names of all that have it."""
    for group in grouped(piers, lambda p: (shape.outer_of(p), p.void, p.bars, p.pipes, p.strand, p.hoops)):
        yield group[0].model_copy(update={"name": ", ".join(pier.name or "" for pier in group)})


def _elevation(frame: PierFrame, piers: Sequence[Pier], checks: Sequence[Check]) -> Iterator[View]:
    if not frame.spans:
        return
    supports = tuple(accumulate(frame.spans, initial=0.0))
    items: list[Item] = [Line(((0, 0), (supports[-1], 0)), "concrete"), Chain("top", supports)]
    items += [Mark((x, 0), "support") for x in (0, supports[-1])]
    for pier, x in zip(piers, supports[1:], strict=False):
        height, half = pier.height or 0.0, (pier.depth or 0.0) / 2
        if height and half:
            items.append(Face(Outline(rectangle(x - half, -height, x + half, 0)), "concrete", "tint"))
        own = [check for check in checks if check.element in (pier.name, None)]
        ratios = [check.ratio for check in own if check.ratio is not None]
        base = "on springs" if isinstance(pier.base, Springs) else "fixed" if pier.base else "unknown"
        label: Label = (
            f"{pier.name}: ",
            Quantity(height, Dim.DISTANCE) if height else "height unknown",
            f"\ntop {pier.top or 'unknown'}\nbase {base}",
            f"\nworst ratio {format_ratio(max(ratios))}" if ratios else "",
        )
        items.append(Leader((x, -height), label, "bottom", role_of(own) if own else "text"))
    yield View("Elevation", tuple(items))


def _section(pier: Pier) -> View | None:
    outer, void, concrete = shape.outer_of(pier), shape.void_of(pier), shape.concrete_outline(pier)
    if not (outer and concrete):
        return None
    x, y, centres = outer.width / 2, outer.depth / 2, shape.pipe_centres(pier)
    items: list[Item] = [Face(concrete, "concrete", "tint"), CentreLine((0, -y), (0, y))]
    items += [Face(outline, "steel", "solid") for outline in shape.pipe_outlines(pier)]
    inner_x = {at for at, _ in centres} | ({-void.width / 2, void.width / 2} if void else set())
    inner_y = {row.offset for row in shape.rows_of(pier, Direction.ALONG) or ()}
    inner_y |= {-void.depth / 2, void.depth / 2} if void else set()
    for side, inner, half in zip(_SIDES, (inner_x, inner_y), (x, y), strict=True):
        tiers = [(-half, *sorted(inner), half)] * bool(inner) + [(-half, half)]
        items += [Chain(side, stops) for stops in tiers]
    return View(
        f"Section of {pier.name}", (*items, *_pipes(pier), *_bars(pier, outer), *_ties(pier, outer)), "sections"
    )


def _pipes(pier: Pier) -> Iterator[Item]:
    rows, pipes = shape.rows_of(pier, Direction.ALONG), pier.pipes
    if not (rows and pipes and pipes.diameter and pipes.thickness):
        return
    size = (Measure(pipes.diameter), " × ", Measure(pipes.thickness))
    if centres := shape.pipe_centres(pier):
        x, y = max(centres)
        yield Leader((x + pipes.diameter / 2, y), (f"{len(centres)} pipes ", *size))
    else:
        yield from (Text((0, row.offset), (f"{row.count} pipes ", *size)) for row in rows)


def _bars(pier: Pier, outer: Rounded) -> Iterator[Item]:
    """A ring is drawn bar by bar; layers, whose bars have no known places, as lines."""
    bars, layers = pier.bars, shape.layers_of(pier, Direction.ALONG)
    if not (bars and layers):
        return
    total = Quantity(sum(layer.area for layer in layers), Dim.AREA)
    if bars.layers is None and bars.diameter:
        centres = tuple(shape.ring_of_bars(pier))
        yield Symbols("BAR", (Line(circle(0, 0, bars.diameter).tolist(), "bar", closed=True),), centres, "bar")
        yield Leader(max(centres, key=sum), (f"{len(centres)} bars of ", Measure(bars.diameter), ": ", total))
        return
    outermost = max(layers, key=lambda layer: layer.offset)
    cover, void = outer.depth / 2 - outermost.offset, shape.void_of(pier)
    for layer in layers:
        y = layer.offset
        end = max(float(outer.widths(np.array(y))) / 2 - cover, cover / 4)
        in_face = layer.area > outermost.area / 2 and not (void and abs(y) < void.depth / 2)
        stretches = [(-end, end)] if in_face else [(at - cover / 4, at + cover / 4) for at in (-end, end)]
        yield from (Line(((start, y), (stop, y)), "bar") for start, stop in stretches)
    label = ("Outer layer ", Quantity(outermost.area, Dim.AREA), f"\nall {len(layers)} layers ", total)
    yield Leader((0, outermost.offset), label, "top")


def _ties(pier: Pier, outer: Rounded) -> Iterator[Item]:
    ties, layers = pier.strand or pier.hoops, shape.layers_of(pier, Direction.ALONG)
    if ties and ties.area and ties.pitch and layers:
        path = outer.grown(-0.6 * (outer.depth / 2 - max(layer.offset for layer in layers)))
        yield Line(path.ring.tolist(), "hidden", closed=True)
        label = ("Strand " if pier.strand else "Hoops ", Quantity(ties.area, Dim.AREA), " at ", Measure(ties.pitch))
        yield Leader((path.width / 2, path.radius - path.depth / 2), label)


def _checks(checks: Sequence[Check]) -> Table:
    made = [check for check in checks if check.ratio is not None]
    rows: tuple[tuple[Label, ...], ...] = tuple(
        (
            f"{check.id} {check.location or ''}".strip(),
            check.combination or "",
            (Quantity(check.demand or 0.0, check.dim),),
            (Quantity(check.capacity or 0.0, check.dim),),
            format_ratio(check.ratio or 0.0),
        )
        for check in made
    )
    return Table("Checks", ("Check", "Motion", "Demand", "Capacity", "Ratio"), rows, tuple(role_of([c]) for c in made))


def _hinges(pier: Pier, outcome: Outcome) -> Table:
    own: dict[object, Label] = {
        (v.id, v.location): (Quantity(v.value, v.dim),) for v in outcome.values if v.element == pier.name
    }
    rows: tuple[tuple[Label, ...], ...] = tuple(
        (f"{place}, {way.value}", *(own[way.id(name), place] for name in _HINGE_VALUES))
        for way in Direction
        for place in ("top", "base")
        if (way.id("moment_capacity"), place) in own
    )
    return Table("Hinges", ("Hinge", *_HINGE_VALUES.values()), rows)
