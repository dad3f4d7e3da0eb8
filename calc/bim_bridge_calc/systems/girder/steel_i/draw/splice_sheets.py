"""A sheet for each different field splice."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from string import ascii_lowercase

from bim_bridge.model import Check, Dim, Drawing, Label, Measure, Quantity, Role, Table
from bim_bridge.model.girder import Bolts, GirderBridge
from bim_bridge_calc.systems import stamp
from ..arrangement import PlacedGirder, Shape, place_girders
from ..detailing import Details, SpliceDetail
from ..patterns import Fastener
from ..soffits import LEAST_BEND
from ..splice_parts import connections
from . import splice_views, words
from .elevation import stiffened
from .splice_views import Joint

Uses = Sequence[tuple[PlacedGirder, SpliceDetail]]


def splice_sheets(bridge: GirderBridge, details: Sequence[Details], checks: Sequence[Check]) -> Iterator[Drawing]:
    placed = {girder.name: girder for girder in place_girders(bridge)}
    kinds: dict[object, list[tuple[PlacedGirder, SpliceDetail]]] = defaultdict(list)
    for each in details:
        for detail in each.splices:
            pattern = detail.splice.model_copy(update={"at": 0.0})
            kinds[pattern, Shape.of(detail.before), Shape.of(detail.after), detail.proposed].append(
                (placed[each.girder], detail)
            )
    drawable = [(joint, uses) for uses in kinds.values() if (joint := _joint(uses[0][1]))]
    for number, (joint, uses) in enumerate(drawable, 1):
        detail = uses[0][1]
        plans = [splice_views.flange_plan(joint, each) for each in joint.connections if each.place != "web"]
        plans += splice_views.web_detail(joint)
        places = {(girder.name, part + each.location) for girder, each in uses for part in ("", "part of ")}
        own = [check for check in checks if (check.element, check.location) in places]
        notes: list[str] = []
        warning = stamp(own, proposed=detail.proposed, notes=notes)
        yield Drawing(
            f"splice-FS{number}",
            f"Field splice FS{number}, {words.listed(list(dict.fromkeys(girder.name for girder, _ in uses)))}",
            words.structure_name(bridge),
            (splice_views.web_elevation(joint), splice_views.splice_section(joint), *plans),
            (_bill(bridge, joint, detail), _girder_plates(bridge, joint), _places(uses), _clearances(joint, uses)),
            (*notes, *_notes(bridge, detail, len(uses)), *_not_drawn(uses)),
            warning,
        )


def _joint(detail: SpliceDetail) -> Joint | None:
    before, after, bolts = Shape.of(detail.before), Shape.of(detail.after), detail.splice.bolts
    if not (before and after and bolts and bolts.diameter and (found := connections(detail.splice, before, after))):
        return None
    plies = dict.fromkeys((each.place, ply.role, ply.sizes) for each in found for ply in each.plies)
    marks = dict(zip(plies, ascii_lowercase, strict=False))
    hole = bolts.hole or bolts.diameter
    return Joint((before, after), found, detail.splice.gap or 0.0, Fastener(bolts.diameter), hole, marks)


def _bolt_volume(bolt: Fastener, grip: float) -> float:
    shank, hexagon = math.pi * bolt.diameter**2 / 4, math.sqrt(3) / 2 * bolt.across_flats**2
    return shank * (grip + bolt.beyond_grip - bolt.nut) + hexagon * (bolt.bolt_head + bolt.nut)


def _bill(bridge: GirderBridge, joint: Joint, detail: SpliceDetail) -> Table:
    rows: list[tuple[Label, ...]] = []
    total = 0.0
    for connection in joint.connections:
        place = connection.place.capitalize()
        counts = Counter((ply.role, ply.sizes) for ply in connection.plies)
        for (role, sizes), ply in {(ply.role, ply.sizes): ply for ply in connection.plies}.items():
            count, steel = counts[role, sizes], words.grade(ply.steel or detail.splice.steel or bridge.steel)
            side = ", after joint" if ply.x[0] > -joint.gap else ", before joint"
            name, grade = (
                (f"{place} filler{side}", steel) if role == "filler" else (f"{place} {role}", (*steel, ", CVN"))
            )
            mark, volume = joint.marks[connection.place, role, sizes], count * math.prod(sizes)
            rows.append((mark, str(count), name, words.ply_size(*sizes), grade, words.weight(volume)))
            total += volume
        count, grip = len(connection.bolts.holes), abs(connection.grip[1] - connection.grip[0])
        size: words.Words = (words.length(joint.bolt.diameter), " dia. × ", words.length(joint.bolt.length(grip)))
        size += (", grip ", words.length(round(grip, 6)))
        volume, kind = count * _bolt_volume(joint.bolt, grip), (detail.splice.bolts or Bolts()).grade
        rows.append(("", str(count), f"{place} bolts", size, kind or "not given", words.weight(volume)))
        total += volume
    bolts = sum(len(each.bolts.holes) for each in joint.connections)
    rows.append(("", "", f"Total, with {bolts} bolts", "", "", words.weight(total)))
    header = ("Mark", "No.", "Item", "Width × thickness × length", "Grade", "Mass")
    return Table("Bill of material for one splice", header, tuple(rows))


def _girder_plates(bridge: GirderBridge, joint: Joint) -> Table:
    names = {"top_flange": "Top flange", "web": "Web", "bottom_flange": "Bottom flange"}
    rows: tuple[tuple[Label, ...], ...] = tuple(
        (name, *(words.plate_size(getattr(shape, key), bridge) for shape in joint.shapes))
        for key, name in names.items()
    )
    return Table("Girder plates, width × thickness", ("", "Before joint (left)", "After joint (right)"), rows)


def _places(uses: Uses) -> Table:
    girders: dict[tuple[str, float], list[str]] = defaultdict(list)
    for girder, detail in uses:
        girders[detail.location, round(detail.splice.at, 1)].append(girder.name)
    rows = tuple(
        (place.capitalize(), (words.station(at),), words.listed(names)) for (place, at), names in girders.items()
    )
    return Table("Where it is used", ("", "Station", "Girders"), rows)


def _clear_distances(joint: Joint, uses: Uses) -> Iterator[tuple[str, float]]:
    flanges = [each for each in joint.connections if each.place != "web"]
    root = max(shape.web.thickness / 2 + shape.fillet for shape in joint.shapes)
    if edges := [abs(y) for each in flanges for ply in each.plies if ply.role == "inner plate" for y in ply.y]:
        weld = max((girder.line.welds.flange or 0.0 for girder, _ in uses if girder.line.welds), default=0.0)
        yield "Inner plate to " + ("web weld" if weld else "web"), min(edges) - root - weld
    for web in (each for each in joint.connections if each.place == "web" and flanges):
        rows = (web.level + web.bolts.across[0], web.level + web.bolts.across[-1])
        inward = min(abs(each.grip[1] - row) for each, row in product(flanges, rows))
        yield "CL web bolt to tip of flange bolt", inward - joint.bolt.beyond_grip
    reach = max(each.bolts.length for each in joint.connections) / 2
    near = [
        abs(at - detail.splice.at)
        for girder, detail in uses
        for at in (*stiffened(girder), *(girder.line.cross_frames or ()))
    ]
    if near:
        yield "Plate end to stiffener or cross-frame", min(near) - reach
    webs = [shape.web_top for girder, detail in uses if (shape := girder.shape_at(detail.splice.at))]
    for top in (each for each in flanges if each.place == "top flange" and webs):
        yield "Top bolt head to soffit of slab", -max(webs) - top.grip[0] - joint.bolt.bolt_head


def _clearances(joint: Joint, uses: Uses) -> Table:
    """A negative one is coloured: steel clashes there, or the bolt heads stand in the slab."""
    found = list(_clear_distances(joint, uses))
    roles: tuple[Role, ...] = tuple("text" if clear >= 0 else "caution" for _, clear in found)
    rows = tuple((name, (Measure(clear, exact=False),)) for name, clear in found)
    return Table("Clearances", ("Between", "Least"), rows, roles)


def _not_drawn(uses: Uses) -> Iterator[Label]:
    places = [(girder, detail.splice.at) for girder, detail in uses]
    if (slope := max(abs(girder.slope_at(at)) for girder, at in places)) > LEAST_BEND:
        yield f"The bottom flange is drawn level. It slopes by up to {100 * slope:.1f} %, and its plates slope with it."
    if any(each.start < at < each.to for girder, at in places for each in girder.line.longitudinal_stiffeners or ()):
        yield "A longitudinal stiffener crosses this splice. Its own splice is neither drawn nor designed."


def _notes(bridge: GirderBridge, detail: SpliceDetail, count: int) -> Iterator[Label]:
    bolts = detail.splice.bolts or Bolts()
    if detail.proposed:
        yield "PROPOSED. Neither the model nor the project file gives all of this splice; it was designed to suit."
    yield (
        f"Splices required: {count}. Stations grow to the right. Gap between girder ends ",
        words.length(detail.splice.gap),
        ".",
    )
    yield (
        "Bolts ",
        words.length(bolts.diameter),
        f" dia., ASTM F3125 Grade {bolts.grade or 'not given'}, Type 3 on uncoated weathering steel and otherwise "
        "Type 1, each with an A563 heavy hex nut and an F436 washer under the part turned. Heads on the outside of "
        "the flanges and of the outer girders.",
    )
    making = "they may be punched full size" if bolts.punched else "drilled, or subpunched and reamed"
    yield ("Round holes ", words.length(bolts.hole), f" dia., {making}.")
    tension = ("; pretension ", Quantity(detail.pretension, Dim.FORCE)) if detail.pretension else ()
    surface = f"Class {bolts.surface_class}" if bolts.surface_class else "of a class not given"
    yield (f"Slip-critical: faying surfaces {surface}", *tension, ".")
    threads = {"excluded": "excluded from", "included": "allowed in", None: "allowed in"}
    yield f"Threads are {threads[bolts.threads]} the flanges' shear planes, and {threads[bolts.web_threads]} the web's."
    yield "CVN: Charpy tested to ASTM A709 for the owner's zone. Nothing here is marked fracture-critical."
    yield words.edition(bridge)
