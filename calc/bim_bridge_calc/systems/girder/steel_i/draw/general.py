"""The bridge as it was understood, to hold against the plans. It shows what is known and names what is not."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, repeat

from bim_bridge.model import Dim, Input, Label, Outline, Plate, Quantity, ring
from bim_bridge.model.drawing import CentreLine, Chain, Drawing, Face, Item, Leader, Side, Table, View
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.superstructure import Framing
from ...barriers import barrier_sections, median_sections
from .. import arrangement
from ..arrangement import PlacedGirder, Shape, place_girders
from ..soffits import Soffit
from . import words
from .elevation import Window, side_view, spans_shown, stiffened, stops_of, windows
from .framing_plan import curve_tables, plans
from .words import length, plate_size

_LONGEST_ELEVATION = 110e3
_VIEWS_A_SHEET, _MOST_SECTIONS = 2, 4
_PLATES: tuple[tuple[str, str, Side], ...] = (
    ("top_flange", "Top ", "top"),
    ("web", "Web ", "top"),
    ("bottom_flange", "Bottom ", "bottom"),
)
_ORIGINS = {"model": "The model", "project": "The project file", "assumed": "Assumed"}


def understood(bridge: GirderBridge, inputs: Sequence[Input] = ()) -> tuple[Drawing, ...]:
    """Framing plan, typical section, steel weight and girder elevations; with ``inputs``, where each came from."""
    girders, structure = arrangement.place_girders(bridge), words.structure_name(bridge)
    framing = Framing(bridge)
    planned, alike = list(plans(framing, girders)), _alike(girders)
    sections = list(typical_section(bridge))
    for names, girder in list(alike.items())[:_MOST_SECTIONS]:
        if girder.stretches and not (girder.supports and sections):
            sections.append(girder_section(bridge, f"Section of {names}", girder.stretches[0].shape))
    tables, notes = (
        (*curve_tables(framing, girders), *_weights(girders), *_origins(inputs)),
        tuple(_notes(bridge, girders)),
    )
    title = "Framing plan and typical section, as understood" if planned else "Section, as understood"
    sheets = [Drawing("framing", title, structure, (*planned[:_VIEWS_A_SHEET], *sections), tables, notes)]
    for number, first in enumerate(range(_VIEWS_A_SHEET, len(planned), _VIEWS_A_SHEET), 2):
        views = tuple(planned[first : first + _VIEWS_A_SHEET])
        sheets.append(Drawing(f"framing-{number}", "Framing plan, as understood", structure, views))
    elevations = [view for names, girder in alike.items() for view in _elevations(bridge, names, girder)]
    for number, first in enumerate(range(0, len(elevations), _VIEWS_A_SHEET), 1):
        views = tuple(elevations[first : first + _VIEWS_A_SHEET])
        notes = tuple(_elevation_notes(bridge, girders))
        sheets.append(Drawing(f"girders-{number}", "Girder elevations, as understood", structure, views, notes=notes))
    return tuple(sheets)


def _alike(girders: Sequence[PlacedGirder]) -> dict[str, PlacedGirder]:
    """One girder of each kind, by the names of all of that kind."""
    kinds: dict[object, list[PlacedGirder]] = defaultdict(list)
    for girder in girders:
        line = girder.line
        details = line.stiffeners, line.bearing_stiffeners, line.splices, line.cover_plates
        kinds[girder.supports, girder.stretches, girder.hinges, details, line.longitudinal_stiffeners].append(girder)
    return {words.listed([girder.name for girder in kind]): kind[0] for kind in kinds.values()}


def _plate_chains(bridge: GirderBridge, girder: PlacedGirder, window: Window) -> Iterator[Chain]:
    """A tier for each plate, with one dimension for as long as its size stays."""
    for key, name, side in _PLATES:
        stops, prefixes = [window.start], list[Label]()
        for start, end, plate, soffit in _lengths(girder, key):
            if min(end, window.end) - max(start, window.start) < 1:
                continue
            if start > stops[-1] + 1:
                stops, prefixes = [*stops, start], [*prefixes, "Unknown, "]
            whole = window.holds(start) and window.holds(end)
            stops.append(min(end, window.end))
            width, thickness = (Quantity(size, Dim.LENGTH, bare=True) for size in (plate.width, plate.thickness))
            steel = (*words.grade(plate.steel), " ") if plate.steel and plate.steel != bridge.steel else ()
            deepens = (" to ", Quantity(soffit.last, Dim.LENGTH, bare=True)) if soffit else ()
            title = name + "parabolic " * bool(soffit and soffit.bow)
            prefixes.append((title, *steel, width, *deepens, " × ", thickness, " × " if whole else ", part "))
        yield Chain(side, tuple(stops), tuple(prefixes))
    for cover in girder.line.cover_plates or ():
        start, end = max(cover.start, window.start), min(cover.to, window.end)
        if end - start > 1:
            is_whole = window.holds(cover.start) and window.holds(cover.to)
            size = ("Cover plate ", *plate_size(cover, bridge), " × " if is_whole else ", part ")
            before = start - window.start > 1
            yield Chain(cover.flange, (*[window.start] * before, start, end), (*[""] * before, size))
    for each in girder.line.longitudinal_stiffeners or ():
        start, end = max(each.start, window.start), min(each.to, window.end)
        if end - start > 1:
            place = length(each.depth or each.height), " below top" if each.depth else " above bottom", " of web, "
            size = ("Long. stiffener ", *plate_size(each.plate, bridge), ", ", *place)
            before = start - window.start > 1
            yield Chain("top", (*[window.start] * before, start, end), (*[""] * before, size))


def _lengths(girder: PlacedGirder, key: str) -> list[tuple[float, float, Plate, Soffit | None]]:
    lengths: list[tuple[float, float, Plate, Soffit | None]] = []
    for stretch in girder.stretches:
        plate, soffit = getattr(stretch.shape, key), stretch.soffit if key == "web" else None
        runs_on = bool(lengths) and lengths[-1][1:] == (stretch.start, plate, soffit)
        lengths.append((lengths.pop()[0] if runs_on else stretch.start, stretch.end, plate, soffit))
    return lengths


def _elevations(bridge: GirderBridge, names: str, girder: PlacedGirder) -> Iterator[View]:
    if not girder.stretches or not girder.supports:
        return
    for window in windows(stops_of(girder), _LONGEST_ELEVATION):
        items = [*side_view(girder, window), *_plate_chains(bridge, girder, window)]
        supports = [at for at in girder.supports if window.holds(at)]
        splices = [splice.at for splice in girder.line.splices or () if window.holds(splice.at)]
        splices += [at for at in girder.hinges if window.holds(at)]
        for stations in ([at for at in stiffened(girder) if window.holds(at)], splices):
            items += [Chain.through("bottom", (*stations, *supports))] * bool(stations)
        spans = tuple(f"Span {girder.supports.index(at) + 1} = " for at in supports[:-1])
        before, after = ([at] * (window.holds(at) and at not in supports) for at in girder.ends)
        names_of_lengths = (*["Cantilever = "] * len(before), *spans, *["Cantilever = "] * len(after))
        items.append(Chain("bottom", (*before, *supports, *after), names_of_lengths))
        yield View(f"Elevation of {names}{spans_shown(girder, window)}", tuple(items), group="elevation")


def _elevation_notes(bridge: GirderBridge, girders: Sequence[PlacedGirder]) -> Iterator[Label]:
    yield ("Plates are width × thickness × length. Steel, unless marked: ", *words.grade(bridge.steel), ".")
    if shapes := {name for girder in girders for each in girder.line.segments or () if (name := each.shape_name)}:
        yield f"Rolled shapes, shown by their plates: {', '.join(sorted(shapes))}."
    yield from words.developed(bridge)
    yield "Under the bottom flange, the dimensions place any stiffeners, then any splices, then the bearings."
    if any(girder.hinges for girder in girders):
        yield "A circle marks a hinge, placed with the splices. Its pin, hanger or seat is neither shown nor checked."
    kinds = {
        "Stiffeners": [each.plate for girder in girders for each in girder.line.stiffeners or ()],
        "Bearing stiffeners": [each.plate for girder in girders for each in girder.line.bearing_stiffeners or ()],
    }
    for name, plates in kinds.items():
        if known := [
            part for each in dict.fromkeys(plates) if each for part in (", ", *words.plate_size(each, bridge))
        ]:
            yield (f"{name}: ", *known[1:], ".")


def _weights(girders: Sequence[PlacedGirder]) -> Iterator[Table]:
    """Only of girders that are known from end to end."""
    rows: list[tuple[Label, ...]] = []
    total, weighed = 0.0, 0
    for girder in girders:
        whole = girder.ends[1] - girder.ends[0]
        if girder.supports and sum(each.end - each.start for each in girder.stretches) > whole - 1:
            volume = sum(each.volume for each in girder.stretches)
            volume += sum(each.area * (each.to - each.start) for each in girder.line.cover_plates or ())
            total, weighed = total + volume, weighed + 1
            rows.append((girder.name, (words.station(whole),), words.weight(volume)))
    merged = [(list(same), rest) for rest, same in groupby(rows, lambda row: row[1:])]
    rows = [(words.listed([str(row[0]) for row in same]), str(len(same)), *rest) for same, rest in merged]
    if weighed > 1:
        rows.append(("Total" if weighed == len(girders) else "Total of these", str(weighed), "", words.weight(total)))
    if rows:
        yield Table("Steel in flanges and webs", ("Girder", "Number", "Length", "Mass each"), tuple(rows))


def _origins(inputs: Sequence[Input]) -> Iterator[Table]:
    keys: dict[str, dict[str, None]] = defaultdict(dict)
    for each in inputs:
        keys[each.origin][each.key.replace("[", ".").partition(".")[0]] = None
    rows = tuple((name, ", ".join(keys[origin])) for origin, name in _ORIGINS.items() if keys[origin])
    if rows:
        yield Table("Where the values come from", ("Source", "Keys, in whole or part"), rows)


def _notes(bridge: GirderBridge, girders: Sequence[PlacedGirder]) -> Iterator[Label]:
    yield "This is the bridge as it was understood. Hold it against the plans before relying on any result."
    yield "Stations grow to the right. G1 is on the left, looking along them; the section is at the first segment."
    if bridge.is_curved:
        yield "Spans and stations are lengths of arc. The section is radial, and its deck is drawn level."
    elif girders[0].line.cross_frames:
        yield "The upper dimensions of the plan place the cross-frames on G1."
    if any(girder.line.splices for girder in girders):
        yield "A diamond marks a field splice."
    if any(girder.hinges for girder in girders):
        yield "A circle marks a hinge."
    if any(girder.supports for girder in girders):
        between = "the end bearings" + " or the tips of cantilevers" * any(girders[0].cantilevers)
        yield f"Lengths and weights are between {between}; spans are on the centre line of the girders."
    if bridge.roadway:
        yield ("Roadway ", words.station(bridge.roadway), ".")
    if barrier_sections(bridge) or median_sections(bridge):
        yield "Barriers are drawn from their width and height alone."
    unknown = [key for key in ("girders", "spacing", "overhang", "skew", "barriers") if getattr(bridge, key) is None]
    for key in ("spans", "segments", "cross_frames", "stiffeners", "splices"):
        unknown += [key] * any(getattr(girder.line, key) is None for girder in girders)
    unknown += [f"deck.{key}" for key in ("thickness", "haunch") if getattr(bridge.deck, key, None) is None]
    if any(arrangement.Shape.of(each) is None for girder in girders for each in girder.line.segments or ()):
        unknown.append("some plates of segments")
    unknown += ["medians.height"] * any(each.height is None for each in bridge.medians or ())
    if unknown:
        yield f"Unknown, and so not shown: {', '.join(unknown)}."
    yield words.edition(bridge)


def _shapes(bridge: GirderBridge) -> dict[str, tuple[float, Shape]]:
    """Each girder's place across and its first section; just one girder, where their spacing is unknown."""
    placed = zip(place_girders(bridge), Framing(bridge).offsets or repeat(0.0), strict=False)
    known = [(girder.name, (-offset, girder.stretches[0].shape)) for girder, offset in placed if girder.stretches]
    return dict(known if Framing(bridge).offsets else known[:1])


def _deck(bridge: GirderBridge) -> Iterator[Outline]:
    edges, deck = Framing(bridge).deck_edges, bridge.deck
    if edges is None or deck is None or deck.thickness is None:
        return
    left, right = -edges[0], -edges[1]
    soffit = [(left, 0.0)]
    for x, shape in _shapes(bridge).values():
        a, b = max(x - shape.top_flange.width / 2, left), min(x + shape.top_flange.width / 2, right)
        if abs(shape.top) > 0.01:
            soffit += [(a, 0.0), (a, shape.top), (b, shape.top), (b, 0.0)]
    corners = [*soffit, (right, 0.0), (right, deck.thickness), (left, deck.thickness)]
    yield Outline(ring(point for point in corners if corners.count(point) == 1))


def typical_outlines(bridge: GirderBridge) -> Mapping[str, Sequence[Outline]]:
    """By layer: the deck with its haunches, the girders at their first segment, and the barriers."""
    layers = {
        "DECK": list(_deck(bridge)),
        "GIRDERS": [shape.outline(x) for x, shape in _shapes(bridge).values()],
        "BARRIERS": [
            Outline(ring((-y, z) for y, z in corners))
            for corners in (*barrier_sections(bridge).values(), *median_sections(bridge))
        ],
    }
    return {name: outlines for name, outlines in layers.items() if outlines}


def typical_section(bridge: GirderBridge) -> Iterator[View]:
    """Nothing, if there is no more to show than one girder."""
    layers, shapes, edges, deck = typical_outlines(bridge), _shapes(bridge), Framing(bridge).deck_edges, bridge.deck
    if len(shapes) < 2 and "DECK" not in layers:
        return
    items: list[Item] = [Face(outline, "steel", "solid") for outline in layers.get("GIRDERS", ())]
    items += [Face(outline, "concrete", "tint") for name in ("DECK", "BARRIERS") for outline in layers.get(name, ())]
    items += [CentreLine((x, shape.top), (x, shape.bottom), name) for name, (x, shape) in shapes.items()]
    items.append(Chain("bottom", tuple(sorted(-y for y in (*(Framing(bridge).offsets or ()), *(edges or ()))))))
    if edges and deck and deck.thickness:
        left, right = -edges[0], -edges[1]
        faces = sorted(-corners[1][0] for corners in barrier_sections(bridge).values())
        faces = sorted([*faces, *(-y for corners in median_sections(bridge) for y, _ in corners[:2])])
        items += [Chain("top", (left, *faces, right))] * bool(faces)
        items.append(Chain("top", (left, right), ("Deck ",)))
        words = ("Slab ", length(deck.thickness), "\nHaunch ", length(deck.haunch), "\nabove the web")
        items.append(Leader((right, deck.thickness / 2), words))
    yield View("Section at station zero" if bridge.flares else "Typical section", tuple(items))


def girder_section(bridge: GirderBridge, title: str, shape: Shape) -> View:
    top, web, bottom = shape.top_flange, shape.web, shape.bottom_flange
    items = (
        Face(shape.outline(), "steel", "solid"),
        Chain("left", (shape.bottom, shape.top)),
        Leader((top.width / 2, shape.top), plate_size(top, bridge)),
        Leader((web.thickness / 2, shape.web_top - web.width / 2), plate_size(web, bridge)),
        Leader((bottom.width / 2, shape.bottom), plate_size(bottom, bridge)),
    )
    return View(title, items)
