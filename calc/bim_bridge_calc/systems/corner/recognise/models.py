"""The corners of IFC models."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from statistics import median_high
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Claim, Floats, Geometry, Recognition, grouped
from bim_bridge.model.corner import Abutment, AbutmentConcrete, Corner, EmbeddedGirder
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.recognition import CLEARANCES, LOOSE_POCKET, Scene, label, measured, steel_of, weakest_concrete
from bim_bridge_calc.recognition.superstructure.embedded import ABUTMENT, ON_BEARINGS, End, tips_of
from bim_bridge_calc.recognition.superstructure.pieces import find_pieces
from bim_bridge_calc.recognition.superstructure.plates import Reading, Sizes, segment
from bim_bridge_calc.recognition.superstructure.walls import embedded_ends
from bim_bridge_calc.recognition.tolerances import PARALLEL, ROUGHLY_PARALLEL, SAME_SIZE
from bim_bridge_calc.systems import rounding_of, sources_of
from ..analyse import PLATES
from .studs import read_studs

_DOWN = np.array([0.0, 0.0, -1.0])
_OFF_LINE = 300.0  # An end this near the axis of a girder is that girder's.
_SHORT_OF = 500.0  # A girder that ends this near the wall was meant to reach it.
_SHARES, _BELOW, _OFFSETS = (0.213, 0.487, 0.787), (350.0, 700.0), range(-3000, 3001, 1000)
"""Where the wall is measured: along the embedded length, under the girder, and to its sides."""
_WIDEST_HOLE = 1000.0  # A wall is measured across any hole up to this size.
_UNREAD = "the section of the embedded girder is not a plain steel I"
_BARE_TOP = "the model has no concrete over the top flange, which the corner needs to bear on"


BridgeFinder = Callable[[Geometry, Sequence[GirderBridge]], list[Recognition[GirderBridge]]]
_LIKE_DEPTH = 0.25  # Girders of one bridge differ in depth by less than this share.
_SQUARE_FACE = 10  # The face of a wall is skewed if it differs by more than this across the girder.


class _Place(NamedTuple):
    """Where an end lies in a girder bridge."""

    bridge: str | None = None
    support: int | None = None
    girder: str | None = None


def corners_in_models(geometry: Geometry, bridges_in: BridgeFinder, *, expected: bool) -> list[Recognition[Corner]]:
    """Abutments are A1, A2 and so on, along their bridge or else along world X; unlike girders make further corners.

    The girder of a bridge that has a bearing inside the concrete counts only where corners are ``expected``.
    """
    integral = not {ABUTMENT, ON_BEARINGS if expected else ABUTMENT}.isdisjoint(geometry.claimed.values())
    ends = embedded_ends(list(geometry.elements), () if integral else geometry.claimed)
    claimed = [end for end in ends if end.tip.web.element.ref in geometry.claimed]
    bridges = bridges_in(geometry, ()) if claimed else []
    places = {end: _Place() for end in ends if end.reading and end not in claimed}
    places |= {end: place for end in claimed if (expected or not end.has_bearing) and (place := _place(end, bridges))}
    ends = list(places)
    ends.sort(key=lambda end: (places[end].bridge or "", places[end].support or 0, *end.tip.origin[:2].round(-1)))
    found = []
    for number, wall in enumerate(_walls(ends, places), 1):
        in_order = sorted(wall, key=lambda end: (len(places[end].girder or ""), places[end].girder or ""))
        corners = [_corner(end, wall, places[end], geometry) for end in in_order]
        loose = () if places[wall[0]].support else tuple(_not_embedded(wall, ends))
        for count, group in enumerate(grouped(corners, _kind), 1):
            first = next(iter(group[0].structure.girders or ()), count)
            one = _joined(f"A{number}" + f"-{first}" * (count > 1), group)
            found.append(replace(one, gaps=(*one.gaps, *loose)))
    return found


def _kind(found: Recognition[Corner]) -> Hashable:
    """What girders must share to be one corner."""
    return found.structure.girder, found.structure.studs, found.structure.concrete, found.not_covered


def _place(end: End, bridges: Sequence[Recognition[GirderBridge]]) -> _Place | None:
    """None for a member that is not a main girder, and in a bridge that is not covered."""
    ref, tip = end.tip.web.element.ref, end.tip
    for found in (each for each in bridges if any(claim.ref == ref for claim in each.claims)):
        for name, axis in found.axes.items():
            station, offset, _ = axis.locate(tip.origin)
            way = axis.tangent(station)
            in_line = abs(offset) < _OFF_LINE and abs(tip.axes[:, 0] @ way) > ROUGHLY_PARALLEL
            if in_line:
                support = 1 if tip.axes[:, 0] @ way > 0 else len(found.structure.spans or ()) + 1
                return _Place(found.structure.name if len(bridges) > 1 else None, support, name)
    return None


def _walls(ends: Sequence[End], places: dict[End, _Place]) -> list[list[End]]:
    walls: list[list[End]] = []
    for end in ends:
        for wall in walls:
            parallel = wall[0].tip.axes[:, 0] @ end.tip.axes[:, 0] > PARALLEL
            joined = places[end].support or any(set(other.hosts) & set(end.hosts) for other in wall)
            if parallel and joined and places[wall[0]][:2] == places[end][:2]:
                wall.append(end)
                break
        else:
            walls.append([end])
    return walls


def _not_embedded(wall: Sequence[End], ends: Sequence[End]) -> Iterator[str]:
    """Like girders that stand beside the embedded ones, and that the concrete does not hold."""
    first, scene = wall[0].tip, wall[0].scene
    points = np.vstack([first.origin, *(body.form.box(0.0) + body.shift for end in wall for body in end.hosts)])
    bodies = scene.near(points.min(axis=0) - _SHORT_OF, points.max(axis=0) + _SHORT_OF)
    near = Scene(dict.fromkeys(b.element for b in bodies if b.element.ifc_class == first.web.element.ifc_class))
    for tip in (tip for piece in find_pieces(near) if piece.kind == "web" for tip in tips_of(piece, near)):
        x, _, z = (tip.origin - first.origin) @ first.axes
        alike = tip.axes[:, 0] @ first.axes[:, 0] > PARALLEL and abs(tip.depth / first.depth - 1) < _LIKE_DEPTH
        level = abs(z) < first.depth / 2 and x < max(wall[0].faces) + _SHORT_OF
        if alike and level and all(abs((tip.origin - end.tip.origin) @ end.tip.axes[:, 1]) > _OFF_LINE for end in ends):
            yield f"{label(tip.web.element)} stands beside the embedded girders, but the abutment does not hold it"


def _joined(name: str, group: Sequence[Recognition[Corner]]) -> Recognition[Corner]:
    """Like girders are one corner, with the least embedment, width and cover of any."""
    corners = [each.structure for each in group]
    least = {
        key: min(filter(None, (getattr(corner, key) for corner in corners)), default=None)
        for key in ("embedment", "tributary_width")
    }
    walls = [corner.abutment for corner in corners if corner.abutment]
    abutment = min(walls, key=lambda wall: wall.above or 0.0, default=None)
    girders = tuple(name for corner in corners for name in corner.girders or ()) or None
    return replace(
        group[0],
        structure=corners[0].model_copy(update={"name": name, "girders": girders, "abutment": abutment, **least}),
        claims=tuple(dict.fromkeys(claim for each in group for claim in each.claims)),
        surveys=tuple(survey for each in group for survey in each.surveys),
        gaps=tuple(dict.fromkeys(text for each in group for text in each.gaps)),
        warnings=tuple(dict.fromkeys(text for each in group for text in each.warnings)),
    )


def _corner(end: End, wall: Sequence[End], place: _Place, geometry: Geometry) -> Recognition[Corner]:
    web, warnings = end.tip.web.element, list[str]()
    x, y, _ = end.tip.origin.round().tolist()
    tied = {"bridge": place.bridge, "support": place.support, "girders": (place.girder,), "position": (x, y)}
    strength, modulus = weakest_concrete((body.element for body in end.hosts), warnings)
    corner = Corner(
        embedment=measured(end.embedment),
        tributary_width=_share(end, wall),
        concrete=AbutmentConcrete(strength=strength, modulus=modulus),
    ).model_copy(update=tied if place.support else {})
    claims = [Claim(body.element.ref, "abutment", checks=("corner.moment", "corner.bearing")) for body in end.hosts]
    if end.reading is None:
        return Recognition(
            corner, (*claims, Claim(web.ref, "girder", place.girder, ("corner.",))), not_covered=(_UNREAD,)
        )
    studs, bodies = read_studs(end, end.reading, warnings)
    abutment = _abutment(end, end.reading)
    plates = (end.scene.bodies[owner].element.ref for piece in (end.reading, *end.pieces) for owner in piece.owners)
    claims += [
        Claim(ref, "girder", place.girder, ("corner.",)) for one in plates for ref in (one, *end.plies.get(one, ()))
    ]
    claims += [Claim(body.element.ref, "stud", place.girder, ("corner.studs",), minor=True) for body in bodies]
    if abs(end.faces[0] - end.faces[1]) > _SQUARE_FACE:
        warnings.append(f"{label(web)} meets its abutment askew; the embedment is that of the flange's shorter edge.")
    rounding = rounding_of(web, geometry)
    owners = {"concrete": end.hosts, "studs": bodies, "girder": [end.tip.web], "embedment": [end.tip.web]}
    return Recognition(
        corner.model_copy(update={"girder": _girder(end, end.reading, warnings), "studs": studs, "abutment": abutment}),
        tuple(claims),
        uncertain_keys=("girder.top_flange", "girder.web", "girder.bottom_flange", "studs.diameter") * bool(rounding),
        tolerance=rounding,
        gaps=(*[LOOSE_POCKET] * (end.clearance > CLEARANCES[0]), *[_BARE_TOP] * (not abutment.above)),
        sources=sources_of(owners),
        surveys=((place.girder, end),),
        warnings=tuple(warnings),
    )


def _girder(end: End, reading: Reading, warnings: list[str]) -> EmbeddedGirder:
    """Of a girder in several pieces, each size and strength is the least of any."""
    pieces = end.pieces or (reading,)
    sizes = Sizes._make(np.min([piece.sizes for piece in pieces], axis=0).tolist())
    if not all(np.allclose(piece.sizes, sizes, rtol=0, atol=SAME_SIZE) for piece in pieces):
        warnings.append(f"{label(end.tip.web.element)} changes within its abutment; each size is taken at its least.")
    steels = [steel_of(end.scene.bodies[piece.owners[1]].element, warnings, "web") for piece in pieces]
    yields = (steel and steel.yield_at(p.sizes.web_thickness) for steel, p in zip(steels, pieces, strict=True))
    f_y, E = min(each or 0.0 for each in yields) or None, steels[0].modulus if steels[0] else None
    plates = segment(0.0, sizes)
    three = {key: getattr(plates, key) for key in PLATES}
    return EmbeddedGirder(**three, fillet=plates.fillet or 0.0, yield_strength=f_y, modulus=E)


def _under(end: End, share: float, offset: float, below: float = 350.0) -> Floats:
    """A point in the wall, below a share of the embedded length and clear of its studs."""
    return end.tip.world(end.start + share * end.embedment, offset, -end.tip.depth / 2 - below)


def _usual(lengths: Iterable[float | None]) -> float | None:
    """The median of those that could be measured. A hole in the wall spoils only some."""
    known = [length for length in lengths if length]
    return measured(median_high(known)) if known else None


def _share(end: End, wall: Sequence[End]) -> float | None:
    """Half way to each neighbour or out to the edge, but no more than half the wall."""
    halves = [float((other.tip.origin - end.tip.origin) @ end.tip.axes[:, 1]) / 2 for other in wall if other is not end]

    def at(point: Floats) -> float | None:
        if not (run := end.concrete.run(point, end.tip.axes[:, 1])):
            return None
        right, left = max([run[0], *(y for y in halves if y < 0)]), min([run[1], *(y for y in halves if y > 0)])
        return min(left - right, (run[1] - run[0]) / 2)

    return _usual(at(_under(end, share, 0.0, below)) for share, below in product(_SHARES, _BELOW))


def _abutment(end: End, reading: Reading) -> Abutment:
    tip, concrete = end.tip, end.concrete
    level = tip.axes[:, 0] * (1, 1, 0) / math.hypot(*tip.axes[:2, 0])
    middle = tip.world(end.start + end.embedment / 2, 0, reading.web_top - reading.sizes.web_depth / 2)

    def sizes(point: Floats) -> tuple[float | None, float | None]:
        across, down = (concrete.run(point, way, joint=_WIDEST_HOLE) for way in (level, _DOWN))
        toe = concrete.run(point + (across[1] + 50) * level, _DOWN, (1.0, down[1])) if across and down else None
        height = (toe[0] if toe else down[1]) + middle[2] - point[2] if down else None
        return across[1] - across[0] if across else None, height

    thicknesses, heights = zip(*(sizes(_under(end, *place)) for place in product(_SHARES, _OFFSETS)), strict=True)
    return Abutment(thickness=_usual(thicknesses), height=_usual(heights), above=min(_above(end, reading)) or None)


def _above(end: End, reading: Reading) -> Iterator[float]:
    """Over each half of the embedded length, near the edge of the flange, where no stud is."""
    top, edge = reading.web_top + reading.sizes.top_thickness, reading.sizes.top_width / 2 - 3
    for share in (0.213, 0.787):
        point = end.tip.world(end.start + share * end.embedment, edge, top)
        run = end.concrete.run(point, end.tip.axes[:, 2], (1.0, end.clearance))
        yield measured(run[1]) if run else 0.0
