"""The views of a stud layout."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from bim_bridge.model import Floats, Label, Outline, circle, ring
from bim_bridge.model.drawing import CentreLine, Chain, Face, Item, Leader, Line, Measure, Point, Symbols, View
from bim_bridge.model.girder import Studs
from bim_bridge.model.superstructure import Deck
from ..arrangement import PlacedGirder, Shape
from ..detailing import StudLayout
from ..patterns import Fastener, centred, stud_runs
from .elevation import Window, box, seen, side_view, spliced
from .words import length, sizes

Rows = Sequence[tuple[float, int]]
"""The station and the number of studs of each row."""
_PITCH_HEADROOM = 1.6


def _from_above(studs: Studs) -> tuple[Line, ...]:
    return (Line(circle(0, 0, Fastener(studs.diameter or 0.0).stud_head[0]).tolist(), closed=True),)


def _from_the_side(studs: Studs) -> tuple[Line, ...]:
    shank, height = (studs.diameter or 0.0) / 2, studs.height or 0.0
    head, depth = Fastener(2 * shank).stud_head
    half = [(shank, 0.0), (shank, height - depth), (head / 2, height - depth), (head / 2, height)]
    return (Line([*half, *((-x, z) for x, z in reversed(half))], closed=True),)


def zone_chain(rows: Rows, window: Window, usual: int | None) -> Chain:
    """From one end of the window to the other, through every change of pitch or of the number in a row."""
    stops, prefixes = [window.start, *(at for at, _ in rows[:1])], list[Label]([""] * len(rows[:1]))
    spaces = ((a, b, min(before, after)) for (a, before), (b, after) in pairwise(rows))
    for (_, count), same in groupby(spaces, lambda space: (round(space[1] - space[0], 2), space[2])):
        run = list(same)
        stops.append(run[-1][1])
        aside = "" if count == usual else f"({count} in a row) "
        pitch = Measure((run[-1][1] - run[0][0]) / len(run))
        prefixes.append((f"{aside}{len(run)} spaces @ ", pitch, " = ") if run[1:] else "")
    return Chain("top", (*stops, window.end), (*prefixes, ""))


def steel_ends(girder: PlacedGirder, rows: Rows, window: Window) -> Window:
    """The window without the gaps at its joints, but for a row of studs that stands in one."""
    piece = max(
        girder.pieces(girder.overrun, gaps=True),
        key=lambda each: min(each.end, window.end) - max(each.start, window.start),
    )
    stations = (max(piece.start, window.start), min(piece.end, window.end), *(at for at, _ in rows))
    return Window(min(stations), max(stations))


def plan(girder: PlacedGirder, studs: Studs, rows: Rows, window: Window, name: str, *, aligned: bool) -> View:
    items: list[Item] = []
    for each in seen(girder, window):
        half = each.shape.top_flange.width / 2
        items.append(box((each.start, each.end), (-half, half), "steel"))
    for splice in (splice for splice in girder.line.splices or () if window.holds(splice.at)):
        for ply in (each.plies[0] for each in spliced(girder, splice) if each.place == "top flange"):
            items.append(box((splice.at + ply.x[0], splice.at + ply.x[1]), ply.y, "plate"))
    ends = steel_ends(girder, rows, window)
    at = tuple((x, y) for x, count in rows for y in centred(count, studs.gauge or 0.0))
    items += [Symbols("stud plan", _from_above(studs), at, "stud"), zone_chain(rows, ends, studs.per_row)]
    items.append(Chain("top", ends, (f"{name} = ",)))
    return View("", tuple(items), group="pieces", aligned=aligned)


def elevation(girder: PlacedGirder, studs: Studs, rows: Rows, window: Window, title: str) -> View:
    at = tuple((x, shape.top) for x, _ in rows if (shape := girder.shape_at(x)))
    items = [*side_view(girder, window), Symbols("stud elevation", _from_the_side(studs), at, "stud")]
    changes = [b.start for a, b in pairwise(girder.stretches) if a.shape.top_flange != b.shape.top_flange]
    ends = steel_ends(girder, rows, window)
    stops = sorted({*ends, *(x for x in (*girder.supports, *changes) if ends.start + 1 < x < ends.end - 1)})
    flanges = [
        shape.top_flange if girder.ends[0] <= x < girder.ends[1] and (shape := girder.shape_at(x, after=True)) else None
        for x in stops[:-1]
    ]
    names = tuple(("Top flange ", *sizes(each.width, each.thickness), ", over ") if each else "" for each in flanges)
    return View(title, (*items, Chain("bottom", tuple(stops), names)), aligned=True)


def _required(layouts: Sequence[StudLayout], window: Window, ceiling: float) -> tuple[Floats, Floats] | None:
    """The least pitch that any of the girders requires, within a window."""
    curves = [
        (each.stations[known], np.minimum(each.required_pitch[known], ceiling))
        for each in layouts
        if each.stations is not None and each.required_pitch is not None
        if (known := ~np.isnan(each.required_pitch)).any()
    ]
    if not curves:
        return None
    xs = np.unique(np.clip(np.concatenate([window, *(stations for stations, _ in curves)]), *window))
    return xs, np.min([np.interp(xs, *curve) for curve in curves], axis=0)


def pitch_diagram(layouts: Sequence[StudLayout], rows: Rows, window: Window, height: float) -> Iterator[View]:
    """The pitch provided against the pitch required, if that is known. Both are cut off at the top.

    Its scale is marked at each half of the widest pitch provided.
    """
    runs = stud_runs(layouts[0].studs)
    widest = max([run.pitch for run in runs if run.spaces > 1] or [run.pitch for run in runs])
    ceiling = widest * _PITCH_HEADROOM
    required = _required(layouts, window, ceiling)
    if required is None or len(rows) < 2:
        return
    provided: list[Point] = []
    for pitch, same in groupby(pairwise(at for at, _ in rows), lambda ends: round(ends[1] - ends[0], 2)):
        spaces, level = list(same), min(pitch / ceiling, 1) * height
        provided += [(spaces[0][0], level), (spaces[-1][1], level)]
    last = (provided[-2][0] + provided[-1][0]) / 2, provided[-1][1]
    curve = list(zip(required[0].tolist(), (required[1] / ceiling * height).tolist(), strict=True))
    levels = {pitch: pitch / ceiling * height for pitch in (widest / 2, widest, 1.5 * widest)}
    items: tuple[Item, ...] = (
        box(window, (0, height), "check"),
        *(Line(((window.start, z), (window.end, z)), "grid") for z in levels.values()),
        *(Leader((window.start, z), (Measure(pitch),), "left", "check") for pitch, z in {0.0: 0.0, **levels}.items()),
        Line(provided, "check"),
        Line(curve, "caution"),
        Leader(curve[len(curve) // 3], "Widest pitch for fatigue", "top", "caution"),
        Leader(last, ("Pitch provided, here ", Measure(rows[-1][0] - rows[-2][0])), "top", "check"),
    )
    yield View("", items, group="pieces")


def stud_section(shape: Shape, studs: Studs, count: int, deck: Deck | None) -> View:
    """The top flange with one row, and the slab if it is known."""
    half, web, stub = shape.top_flange.width / 2, shape.web.thickness / 2, shape.web_top - shape.top_flange.width / 5
    across, tip = centred(count, studs.gauge or 0.0), shape.top + (studs.height or 0.0)
    right = [(web, stub), (web, shape.web_top), (half, shape.web_top), (half, shape.top)]
    steel = Outline(ring([*right, *((-x, z) for x, z in reversed(right))]))
    items: list[Item] = [
        Face(steel, "steel", "steel"),
        Symbols("stud elevation", _from_the_side(studs), tuple((x, shape.top) for x in across), "stud"),
        CentreLine((0, tip), (0, stub)),
        Chain("top", (-half, *across, half), base=tip),
        Chain("bottom", (-half, half), base=shape.web_top),
        Leader((across[0], (shape.top + tip) / 2), (length(studs.diameter), " dia.\nstuds"), "left"),
    ]
    if deck and deck.thickness and deck.haunch is not None:
        edge = half * 1.25
        soffit = [(-edge, 0.0), (-half, 0.0), (-half, shape.top), (half, shape.top), (half, 0.0), (edge, 0.0)]
        items += [Line(soffit, "concrete"), Line(((-edge, deck.thickness), (edge, deck.thickness)), "concrete")]
        items.append(Leader((-edge, deck.thickness), "Top of slab", "left"))
        items.append(Chain("right", tuple(sorted((shape.top, 0.0, tip, deck.thickness)))))
    items.append(Chain("right", (shape.top, tip), base=across[-1]))
    return View("Section at the narrowest flange", tuple(items))
