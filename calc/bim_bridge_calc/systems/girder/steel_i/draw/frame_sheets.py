"""A sheet for each type of cross-frame: its elevation, its members, and where it stands."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from bim_bridge.model import Check, Drawing, Label, Table, View, circle, grouped, rectangle, severity
from bim_bridge.model.drawing import CentreLine, Chain, Face, Item, Leader, Line, Measure, Symbols
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.outline import Outline, ring
from bim_bridge.model.superstructure import BraceConnection
from bim_bridge_calc.core import CannotCheckError, need
from bim_bridge_calc.superstructure.cross_frames import ROLES
from bim_bridge_calc.systems.sheets import check_table, stamp
from ..arrangement import Shape, place_girders
from ..frame_shapes import FrameShape, Member
from ..frame_solids import placed_frames
from . import words

_NOMINAL = "Gusset outlines and the cut lengths of members are nominal, and gussets are not checked: detail them."


def frame_sheets(bridge: GirderBridge, checks: Sequence[Check]) -> Iterator[Drawing]:
    """Frames that differ only in their level or their width share a sheet, which shows the widest."""
    shapes = [shape for shape, _ in placed_frames(bridge, place_girders(bridge))] if bridge.bracing else []
    count = 0
    for alike in grouped(shapes, lambda shape: shape.frame.keys.model_copy(update={"top": None})):
        with suppress(CannotCheckError):
            yield _sheet(bridge, f"CF{count + 1}", alike, checks)
            count += 1


def _sheet(bridge: GirderBridge, mark: str, alike: Sequence[FrameShape], checks: Sequence[Check]) -> Drawing:
    shape = max(alike, key=lambda each: round(each.width))
    items = [*_girders(shape), *(_diaphragm(shape) if shape.frame.is_diaphragm else _truss(shape))]
    own = sorted(_own_checks(alike, checks), key=severity)
    worst = [rows[0] for rows in grouped(own, lambda row: (row.id, row.location))]
    notes: list[Label] = [("Steel: ", *words.grade(shape.frame.keys.steel or bridge.steel), "."), words.edition(bridge)]
    if not shape.frame.is_diaphragm:
        notes += [_connection(shape.frame.keys.connection), _NOMINAL]
    if np.ptp(widths := [each.width for each in alike]) > 1:
        notes.append(("The widest is drawn. From web to web the narrowest is ", words.length(min(widths)), "."))
    tables = (_places(alike), *[check_table(sorted(worst, key=lambda row: row.id))] * bool(worst))
    title = f"{'Diaphragm' if shape.frame.is_diaphragm else 'Cross-frame'} {mark}"
    view = View(f"{title}: {len(alike)} required, looking along the stations", tuple(items))
    return Drawing(f"frame-{mark}", title, words.structure_name(bridge), (view,), tables, tuple(notes), stamp(own))


def _own_checks(alike: Sequence[FrameShape], checks: Sequence[Check]) -> Iterator[Check]:
    """A bay's rows, as they are at these frames."""
    others = ROLES if alike[0].frame.is_diaphragm else ("diaphragm",)
    for row in (x for x in checks if x.id.startswith("bracing.") and not (x.location or "").endswith(others)):
        for at in (each.frame.stations[0] for each in alike if each.frame.name == row.element):
            if own := row.between(row, at, at) if row.between else row:
                yield own


def _girders(shape: FrameShape) -> Iterator[Item]:
    for x, inward, girder, plate in zip((0.0, shape.width), (1, -1), shape.girders, shape.plates, strict=True):
        yield Face(girder.outline(x), fill="solid")
        yield CentreLine((x, girder.bottom), (x, girder.top), "Girder")
        if plate:
            root = x + inward * girder.web.thickness / 2
            yield Face(
                Outline(rectangle(root, girder.web_bottom, root + inward * plate.width, girder.web_top)), "plate"
            )


def _levels(shape: FrameShape, depth: float) -> Chain:
    girder = shape.girders[0]
    return Chain("left", tuple(sorted({girder.web_bottom, *shape.levels(depth)[:, 0].tolist(), girder.web_top})))


def _truss(shape: FrameShape) -> Iterator[Item]:
    members = shape.members
    yield from (Face(outline, "plate") for outline in shape.gussets())
    for each in members:
        corners = each.leg(each.ends)
        yield Face(Outline(ring(corners.tolist())), "brace", "tint")
        yield Line((corners[:2] - each.angle.thickness * each.heel).tolist(), "hidden" if each.is_behind else "brace")
        yield Line(each.line.tolist(), "centre")
    for own in grouped(members, lambda each: each.role):
        (x, y), last = np.average(own[-1].ends, axis=0, weights=(1, 2)).tolist(), own[-1]
        length = Measure(round(float(np.linalg.norm(np.diff(last.ends, axis=0)))), exact=False)
        label = (f"{len(own)} {last.role}{'s' * (len(own) > 1)}\nL ", *words.sizes(*dict(last.angle).values()), ", ")
        yield Leader((x, y), (*label, length, " long"))
    yield from _bolts(shape, members)
    yield _levels(shape, need(shape.frame.keys.depth, "bracing.depth"))
    yield Chain.through("bottom", {float(x) for each in members for x in each.line[:, 0]})


def _bolts(shape: FrameShape, members: Sequence[Member]) -> Iterator[Item]:
    given = shape.frame.keys.connection
    if given and given.bolts and given.pitch and (hole := given.hole or given.diameter):
        along = (shape.lap - (given.bolts - 1) * given.pitch) / 2 + given.pitch * np.arange(given.bolts)
        points = [
            end + sign * np.outer(along, each.way) + (each.leg(each.ends).mean(axis=0) - each.ends.mean(axis=0))
            for each in members
            for end, sign in zip(each.ends, (1, -1), strict=True)
        ]
        figure = (Line(circle(0, 0, hole).tolist(), closed=True),)
        yield Symbols("frame bolt", figure, tuple((x, y) for x, y in np.vstack(points).tolist()), "bolt")


def _diaphragm(shape: FrameShape) -> Iterator[Item]:
    beam = need(Shape.of(need(shape.frame.keys.diaphragm, "bracing.diaphragm")), "bracing.diaphragm")
    left, right = shape.levels(beam.top - beam.bottom)[0] - beam.top
    start, end = shape.beam_ends
    for low, high in ((beam.bottom, beam.web_bottom), (beam.web_bottom, beam.web_top), (beam.web_top, beam.top)):
        corners = [(start, left + low), (end, right + low), (end, right + high), (start, left + high)]
        yield Face(Outline(ring(corners)), "brace", "tint")
    for name, level in (("top_flange", beam.top), ("web", beam.web_bottom / 2), ("bottom_flange", beam.bottom)):
        plate = getattr(beam, name)
        label = (f"{name.replace('_', ' ')} ", *words.sizes(plate.width, plate.thickness))
        yield Leader((0.8 * shape.width, right + level), label)
    yield _levels(shape, beam.top - beam.bottom)
    yield Chain("bottom", (0.0, shape.width))


def _connection(given: BraceConnection | None) -> Label:
    if given is None:
        return "The end connections are not given."
    if given.weld:
        return (
            "Each end: ",
            words.length(given.weld),
            " fillet welds on both edges, ",
            words.length(given.length),
            " long.",
        )
    size = ("diameter ", words.length(given.diameter)) if given.diameter else ("holes ", words.length(given.hole))
    return (
        f"Each end: {given.bolts} {given.grade or 'high-strength'} bolts, ",
        *size,
        ", pitch ",
        words.length(given.pitch),
        ".",
    )


def _places(alike: Sequence[FrameShape]) -> Table:
    bays = grouped(alike, lambda shape: shape.frame.bay)
    rows = ((own[0].frame.name, words.series(words.station(x.frame.stations[0]) for x in own)) for own in bays)
    return Table("Where they stand", ("Bay", "Stations on the left girder"), tuple(rows))
