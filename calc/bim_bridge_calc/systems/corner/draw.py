"""The embedded length with every stud, and the pressure on its flanges."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bim_bridge.model import Check, Dim, Floats, Input, Label, Plot, PlotAxis, Quantity, Schedule, Series
from bim_bridge.model.corner import Abutment, Corner, CornerStuds, StudFace
from bim_bridge.model.drawing import CentreLine, Chain, Drawing, Face, Item, Leader, Line, Symbols, View
from bim_bridge.model.outline import Outline, circle, rectangle, ring
from bim_bridge_calc.codes.jsce.studs import COVER, SEAT
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.mechanics.elastic_foundation import WinklerResponse
from bim_bridge_calc.systems import caution_notes, origin_notes, result_tables, stamp
from .analyse import Case, Joint, Section
from .check_studs import Placed
from .layout import FACES, Room, Stud, studs_of
from .needs import needs
from .solids import HEAD_HEIGHT, HEAD_WIDTH, Shape, foot_of, profile

SCOPE = (
    "the corner's checks cover the embedded length alone. The abutment's reinforcement and footing, and the girder "
    "outside the concrete, are no part of them."
)
Elastic = tuple[Case, WinklerResponse]
_STUB = 0.3  # How much of the girder is drawn outside the concrete, in depths.
_OUTWARD: dict[StudFace, complex] = {"top": 1j, "bottom": -1j, "left": -1, "right": 1}


def details(
    corner: Corner,
    placed: Placed | None,
    elastic: Elastic | None = None,
    checks: Sequence[Check] = (),
    schedules: Sequence[Schedule] = (),
    girders: Sequence[str | None] = (),
    suffix: str = "",
) -> list[Drawing]:
    try:
        shape = Shape.of(corner)
    except CannotCheckError:
        return []
    size = corner.studs or CornerStuds()
    studs = placed.studs if placed and size.height else ()
    views = [
        View("Top flange", tuple(_flange(shape, "top", studs, size, None)), "girder"),
        View("Elevation", tuple(_elevation(shape, studs, size, corner)), "girder", aligned=True),
        View("Bottom flange", tuple(_flange(shape, "bottom", studs, size, placed)), "girder", aligned=True),
        *([_pressure(shape, *elastic)] if elastic else []),
        View("Section, looking out of the abutment", tuple(_section(shape.section, studs, size)), "girder"),
    ]
    tables = result_tables(checks, schedules)
    title = "Integral corner" + (f", {', '.join(names)}" if (names := list(filter(None, girders))) else "")
    warning = stamp(checks, proposed=bool(placed and placed.proposed))
    notes = tuple(_notes(studs, size, placed, checks))
    return [Drawing(f"corner{suffix}", title, corner.name or "", tuple(views), tables, notes, warning)]


def understood(corner: Corner, inputs: Sequence[Input]) -> list[Drawing]:
    given = corner.studs or CornerStuds()
    try:
        shape = Shape.of(corner)
    except CannotCheckError:
        return []
    room = Room(shape.section, shape.d, given.diameter or 0.0, COVER, SEAT if given.seat is None else given.seat)
    sheets = details(corner, Placed(room, studs_of(given.groups), proposed=False) if given.groups else None)
    return [replace(sheet, notes=(*sheet.notes, *origin_notes(inputs, needs(corner)))) for sheet in sheets]


def _notes(studs: Sequence[Stud], size: CornerStuds, placed: Placed | None, checks: Sequence[Check]) -> Iterator[Label]:
    if studs:
        top, left, right, bottom = (sum(stud.face == face for stud in studs) for face in FACES)
        sizes = Quantity(size.diameter or 0.0, Dim.LENGTH, bare=True), " × ", Quantity(size.height or 0.0, Dim.LENGTH)
        yield f"{len(studs)} studs ", *sizes, f": {top} on top, {left + right} on the web, {bottom} underneath."
    if placed and placed.proposed:
        yield "PROPOSED: the places of the studs are the program's." if studs else "The studs do not fit."
    if checks:
        yield SCOPE[0].upper() + SCOPE[1:]
    yield from caution_notes(checks)


def _end(shape: Shape) -> float:
    return shape.d + _STUB * shape.section.depth


def _heads(name: str, size: CornerStuds, points: Sequence[tuple[float, float]]) -> Iterator[Item]:
    if points:
        head = Line(circle(0, 0, HEAD_WIDTH * (size.diameter or 0.0)).tolist(), "stud", closed=True)
        yield Symbols(name, (head,), tuple(dict.fromkeys(points)), "stud")


def _sides(face: StudFace, size: CornerStuds, points: Sequence[tuple[float, float]]) -> Iterator[Item]:
    """Studs seen from the side."""
    r, h = (size.diameter or 0.0) / 2, size.height or 0.0
    half = np.array(
        [
            r * 1j,
            h - 2 * HEAD_HEIGHT * r + r * 1j,
            h - 2 * HEAD_HEIGHT * r + HEAD_WIDTH * r * 1j,
            h + HEAD_WIDTH * r * 1j,
        ]
    )
    figure = np.concatenate([half, half[::-1].conj()]) * _OUTWARD[face]
    if points:
        line = Line([(point.real, point.imag) for point in figure.tolist()], "stud")
        yield Symbols(f"STUD_{face.upper()}", (line,), tuple(dict.fromkeys(points)), "stud")


def _flange(
    shape: Shape, face: StudFace, studs: Sequence[Stud], size: CornerStuds, seated: Placed | None
) -> Iterator[Item]:
    plate = shape.section.top if face == "top" else shape.section.bottom
    half, own = plate.width / 2, [stud for stud in studs if stud.face == face]
    yield Face(Outline(rectangle(0, -half, _end(shape), half)))
    yield Line(((shape.d, -1.3 * half), (shape.d, 1.3 * half)), "concrete")
    yield CentreLine((0, 0), (_end(shape), 0))
    yield from _heads("STUD_PLAN", size, [(stud.along, stud.across) for stud in own])
    yield Chain.through("top" if face == "top" else "bottom", {0, shape.d, *(stud.along for stud in own)})
    yield Chain.through("left", {-half, half, *(stud.across for stud in own)})
    if seated and studs and seated.room.seat:
        middle, length = sum(seated.room.free_stretch(stud.along for stud in own)) / 2, seated.room.seat
        yield Line(
            rectangle(middle - length / 2, -1.2 * half, middle + length / 2, 1.2 * half).tolist(), "hidden", True
        )
        yield Leader(
            (middle + length / 2, -1.1 * half),
            ("Keep ", Quantity(length, Dim.LENGTH), " free for\nthe temporary support"),
        )


def _elevation(shape: Shape, studs: Sequence[Stud], size: CornerStuds, corner: Corner) -> Iterator[Item]:
    section, end = shape.section, _end(shape)
    (low, high), inner = section.levels, section.web.width / 2
    foot = low - max(2 * (size.height or 0.0), 0.15 * section.depth)
    yield Line(((shape.d, foot), (shape.d, shape.head), (shape.back, shape.head), (shape.back, foot)), "concrete")
    for bottom, top in ((low, -inner), (-inner, inner), (inner, high)):
        yield Face(Outline(rectangle(0, bottom, end, top)))
    web = [stud for stud in studs if stud.face in FACES[1:3]]
    yield from _heads("STUD_PLAN", size, [(stud.along, stud.across) for stud in web])
    for face in ("top", "bottom"):
        yield from _sides(face, size, [foot_of(stud, section)[::2] for stud in studs if stud.face == face])
    if web:
        yield Chain.through("bottom", {0, shape.d, *(stud.along for stud in web)})
        yield Chain.through("left", {-inner, inner, *(stud.across for stud in web)})
    yield Chain("bottom", (0, shape.d), ("Embedment ",))
    known = (corner.abutment or Abutment()).above
    yield Chain("right", (low, high, shape.head) if known else (low, high))


def _section(section: Section, studs: Sequence[Stud], size: CornerStuds) -> Iterator[Item]:
    yield Face(profile(section), "steel", "solid")
    for face in FACES:
        feet = (foot_of(stud, section) for stud in studs if stud.face == face)
        yield from _sides(face, size, [(-y, z) for _, y, z in feet])
    low, high = section.levels
    places = (section.top.width / 2, high), (section.web.thickness / 2, 0.0), (section.bottom.width / 2, low)
    for plate, place in zip(section[:3], places, strict=True):
        yield Leader(
            place, (Quantity(plate.width, Dim.LENGTH, bare=True), " × ", Quantity(plate.thickness, Dim.LENGTH))
        )


def pressures(section: Section, state: WinklerResponse) -> Floats:
    """The mean across a flange; positive under the bottom one."""
    return np.asarray(state.reaction / np.where(state.reaction > 0, section.bottom.width, section.top.width))


def _pressure(shape: Shape, case: Case, state: WinklerResponse) -> View:
    """Drawn on the side of the flange that it presses."""
    stress = pressures(shape.section, state)
    y = -stress * 0.15 * shape.section.depth / abs(stress).max()
    items: list[Item] = [Line(((0, 0), (_end(shape), 0)), "check")]
    for side in (1, -1):
        outline = ring([(0, 0), *zip(state.x, side * np.maximum(side * y, 0), strict=True), (shape.d, 0)])
        items.append(Line(outline.tolist(), "check"))
    items += [Line(((x, 0), (x, level)), "check") for x, level in zip(state.x[::5], y[::5], strict=True)]
    items += [
        Leader((state.x[at], y[at]), (Quantity(abs(stress[at]), Dim.STRESS),), "right" if at else "left", "check")
        for at in (0, -1)
    ]
    if state.reversal:
        items.append(Chain("bottom", (0, state.reversal, shape.d), role="check"))
    return View(f"Elastic bearing pressure, {case.name}", tuple(items), "girder", aligned=True, to_scale=False)


def plots(joint: Joint, elastic: Elastic | None, suffix: str) -> list[Plot]:
    if elastic is None:
        return []
    case, state = elastic
    blank = Plot("", "", joint.log.structure, PlotAxis("From the buried end", Dim.LENGTH), marks=((joint.d, "Face"),))
    return [
        replace(
            blank,
            name=name + suffix,
            title=f"{title} along the embedded girder, {case.name}",
            y=PlotAxis(title, dim),
            series=(Series("", state.x, values, "area"),),
            element=joint.log.element,
        )
        for name, title, dim, values in (
            ("pressure", "Bearing pressure", Dim.STRESS, pressures(joint.section, state)),
            ("moment", "Moment", Dim.MOMENT, -state.moment),
            ("shear", "Shear", Dim.FORCE, state.shear),
        )
    ]
