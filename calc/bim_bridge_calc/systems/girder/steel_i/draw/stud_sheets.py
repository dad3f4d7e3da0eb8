"""Stud layouts: one for each different girder, split by shipping piece."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from bim_bridge.model import Check, Dim, Drawing, Label, Measure, Quantity, Table, View
from bim_bridge.model.girder import GirderBridge, Studs
from bim_bridge_calc.systems import stamp
from ..arrangement import PlacedGirder, place_girders
from ..detailing import Details, StudLayout
from ..patterns import flange_bolts, stud_rows
from . import stud_views, words
from .elevation import Window, windows
from .stud_views import Rows

_LONGEST_VIEW = 46e3
_VIEWS_A_SHEET = 2
_DIAGRAM_PROPORTION = 1 / 36


@dataclass(frozen=True)
class _Piece:
    number: int
    window: Window
    rows: Rows
    ends: Window
    """Of the steel, which stops short of the centre of a joint."""

    @property
    def studs(self) -> int:
        return sum(count for _, count in self.rows)


def stud_sheets(bridge: GirderBridge, details: Sequence[Details], checks: Sequence[Check]) -> Iterator[Drawing]:
    placed = {girder.name: girder for girder in place_girders(bridge)}
    kinds: dict[object, list[tuple[PlacedGirder, StudLayout]]] = defaultdict(list)
    for each in details:
        girder = placed[each.girder]
        if each.studs and girder.stretches and stud_rows(each.studs.studs):
            checked = {detail.splice.at: detail.splice for detail in each.splices}
            splices = tuple(({splice.at: splice for splice in girder.line.splices or ()} | checked).values())
            girder = replace(girder, line=girder.line.model_copy(update={"splices": splices}))
            joints = tuple(splice.at for splice in splices)
            kind = each.studs.studs, each.studs.proposed, girder.supports, girder.stretches, joints
            kinds[kind].append((girder, each.studs))
    total = sum(count for kind in kinds.values() for _, layout in kind for _, count in stud_rows(layout.studs))
    whole = sum(map(len, kinds.values())) == len(placed)
    for alike in kinds.values():
        names = {girder.name for girder, _ in alike}
        own = [check for check in checks if check.element in names and check.id.startswith("studs.")]
        notes: list[str] = []
        warning = stamp(own, proposed=alike[0][1].proposed, notes=notes)
        for sheet in _sheets(bridge, alike, ("Bridge" if whole else "All girders drawn", "", "", str(total))):
            yield replace(sheet, warning=warning, notes=(*notes, *sheet.notes))


def _pieces(girder: PlacedGirder, studs: Studs) -> list[_Piece]:
    """A row on the centre of a joint counts with the piece before; one past the girder's end lengthens its piece."""
    rows, pieces, found = list(stud_rows(studs)), girder.pieces(girder.overrun), []
    for number, piece in enumerate(pieces, 1):
        own = [row for row in rows if row[0] <= piece.end + 0.01 or number == len(pieces)]
        stations, rows = (piece.start, piece.end, *(at for at, _ in own)), rows[len(own) :]
        window = Window(min(stations), max(stations))
        found.append(_Piece(number, window, own, stud_views.steel_ends(girder, own, window)))
    return found


def _parts(piece: _Piece, studs: Studs) -> Iterator[_Piece]:
    """A piece too long for one view is cut where the pitch changes, and the row there is seen in both."""
    stops = stud_views.zone_chain(piece.rows, piece.window, studs.per_row).stops
    for window in windows(stops, _LONGEST_VIEW):
        yield replace(piece, window=window, rows=[row for row in piece.rows if window.holds(row[0])])


def _sheets(
    bridge: GirderBridge, alike: Sequence[tuple[PlacedGirder, StudLayout]], total: tuple[str, ...]
) -> Iterator[Drawing]:
    (girder, layout), layouts = alike[0], [layout for _, layout in alike]
    studs, names = layout.studs, words.listed([each.name for each, _ in alike])
    pieces = _pieces(girder, studs)
    parts = [part for piece in pieces for part in _parts(piece, studs)]
    batches = [parts[first : first + _VIEWS_A_SHEET] for first in range(0, len(parts), _VIEWS_A_SHEET)]
    narrowest = min((each.shape for each in girder.stretches), key=lambda shape: shape.top_flange.width)
    section = stud_views.stud_section(narrowest, studs, max(count for _, count in stud_rows(studs)), bridge.deck)
    for number, batch in enumerate(batches, 1):
        views: list[View] = []
        height = _DIAGRAM_PROPORTION * max(part.window.end - part.window.start for part in batch)
        for part in batch:
            whole = part.window == pieces[part.number - 1].window
            name = ("Piece" if whole else "Part of piece") + f" {part.number}"
            diagram = list(stud_views.pitch_diagram(layouts, part.rows, part.window, height))
            plan = stud_views.plan(girder, studs, part.rows, part.window, name, aligned=bool(diagram))
            title = f"{name}: plan of top flange, and elevation"
            views += [*diagram, plan, stud_views.elevation(girder, studs, part.rows, part.window, title)]
        shown = [piece for piece in pieces if piece.number in {part.number for part in batch}]
        yield Drawing(
            f"studs-{girder.name}" + f"-{number}" * (len(batches) > 1),
            f"Stud layout, {names}" + f" ({number} of {len(batches)})" * (len(batches) > 1),
            words.structure_name(bridge),
            (*views, section),
            (_counts(shown, pieces, names, len(alike), total), _embedment(bridge, girder, studs)),
            tuple(_notes(bridge, girder, layout)),
        )


def _counts(
    shown: Sequence[_Piece], pieces: Sequence[_Piece], names: str, girders: int, total: tuple[str, ...]
) -> Table:
    def row(name: str, some: Sequence[_Piece]) -> tuple[Label, ...]:
        length = (Measure(sum(piece.ends.end - piece.ends.start for piece in some), exact=False),)
        return name, length, str(sum(len(piece.rows) for piece in some)), str(sum(piece.studs for piece in some))

    rows = [*(row(f"Piece {piece.number}", [piece]) for piece in shown), row("One girder", pieces)]
    rows += [(names, "", "", str(girders * sum(piece.studs for piece in pieces)))] * (girders > 1)
    return Table("Stud count", ("", "Length", "Rows", "Studs"), (*rows, total))


def _embedment(bridge: GirderBridge, girder: PlacedGirder, studs: Studs) -> Table:
    deck, rows = bridge.deck, list[tuple[Label, ...]]()
    for shape in (each.shape for each in girder.stretches):
        flange, tip = shape.top_flange, shape.top + (studs.height or 0.0)
        depths = (-shape.top, tip, deck.thickness - tip) if deck and deck.thickness and deck.haunch is not None else ()
        rows.append((words.sizes(flange.width, flange.thickness), *((words.length(depth),) for depth in depths)))
    return Table("Embedment", ("Top flange", "Haunch\nabove it", "Stud in\nslab", "Cover"), tuple(dict.fromkeys(rows)))


def _clashes(girder: PlacedGirder, studs: Studs) -> Iterator[Label]:
    """Notes on the rows that cannot be welded to plain flange."""
    collar, splices = studs.diameter or 0.0, girder.line.splices or ()
    plates = [(each.at, bolts.length / 2) for each in splices if (bolts := flange_bolts(each.top_flange))]
    welds = [
        (after.start, 0.0)
        for piece in girder.pieces()
        for before, after in pairwise(piece.stretches)
        if before.shape.top_flange != after.shape.top_flange
    ]
    on_plate = "a splice plate: the engineer must approve welding them to it between the bolts, or move them."
    for places, remedy in ((plates, on_plate), (welds, "a butt weld: set them clear of it.")):
        rows = [at for at, _ in stud_rows(studs) if any(abs(at - centre) < half + collar for centre, half in places)]
        if rows:
            yield ("Studs at ", *words.series(map(words.station, rows)), f" fall on {remedy}")


def _notes(bridge: GirderBridge, girder: PlacedGirder, layout: StudLayout) -> Iterator[Label]:
    studs = layout.studs
    if layout.proposed:
        yield "PROPOSED. Neither the model nor the project file gives a layout; this one was designed to suit."
    strength = (", Fu ", Quantity(studs.tensile_strength, Dim.STRESS)) if studs.tensile_strength else ()
    size = (words.length(studs.diameter), " dia. × ", words.length(studs.height), " long after welding")
    yield ("Headed studs, ASTM A108", *strength, ": ", *size, f", {studs.per_row} in a row unless noted.")
    yield "Weld to AASHTO/AWS D1.5, in the shop or the field as the owner requires."
    yield from _clashes(girder, studs)
    yield (
        "Stations grow to the right, from CL bearing 1. Pieces are measured between the ends of the steel, and the "
        "girder runs ",
        words.length(girder.overrun),
        " past its end bearings"
        + (". That is nominal, as the key overrun is not given." if bridge.overrun is None else "."),
    )
    yield from words.developed(bridge)
    yield "Plates are width × thickness."
    yield words.edition(bridge)
