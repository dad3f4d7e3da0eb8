"""The plates, fillers and bolts of a field splice, placed about the centre of its joint."""

from dataclasses import dataclass
from typing import Literal

from bim_bridge.model import Steel
from bim_bridge.model.girder import FlangeSplice, Splice
from .arrangement import Shape
from .patterns import NO_FILLER, BoltGroup, flange_bolts, web_bolts

Range = tuple[float, float]
Place = Literal["top flange", "web", "bottom flange"]
PlyRole = Literal["outer plate", "inner plate", "plate", "filler"]


@dataclass(frozen=True)
class Ply:
    """One plate, by its extent along the girder, across it and upward."""

    role: PlyRole
    x: Range
    y: Range
    z: Range
    steel: Steel | None = None

    @property
    def sizes(self) -> tuple[float, float, float]:
        """Thickness, width and length."""
        thickness, width = sorted((self.y[1] - self.y[0], self.z[1] - self.z[0]))
        return round(thickness, 6), round(width, 6), round(self.x[1] - self.x[0], 6)


@dataclass(frozen=True)
class Connection:
    """The splice of one flange, or of the web."""

    place: Place
    bolts: BoltGroup
    plies: tuple[Ply, ...]
    grip: Range
    """The faces under the head and under the nut: levels for a flange, offsets across for the web."""
    level: float = 0.0
    """The level of the middle of a web's pattern."""


def _range(a: float, b: float) -> Range:
    return min(a, b), max(a, b)


def _halves(bolts: BoltGroup, gap: float) -> tuple[Range, Range]:
    return (-bolts.length / 2, -gap / 2), (gap / 2, bolts.length / 2)


def _flange(place: Place, flange: FlangeSplice | None, shapes: tuple[Shape, Shape], gap: float) -> Connection | None:
    bolts = flange_bolts(flange)
    if flange is None or bolts is None:
        return None
    out = 1 if place == "top flange" else -1
    outsides = [shape.top if out > 0 else shape.bottom for shape in shapes]
    insides = [shape.web_top if out > 0 else shape.web_bottom for shape in shapes]
    outside, inside = out * max(out * z for z in outsides), out * min(out * z for z in insides)
    half, whole = bolts.plate.width / 2, (-bolts.length / 2, bolts.length / 2)
    head, nut = outside + out * bolts.plate.thickness, inside
    plies = [Ply("outer plate", whole, (-half, half), _range(outside, head), bolts.plate.steel)]
    for x, face in zip(_halves(bolts, gap), outsides, strict=True):
        step = abs(outside - face)
        thickness = (step if step > NO_FILLER else 0.0) if flange.filler is None else flange.filler
        if step > 0.01 and thickness:
            plies.append(Ply("filler", x, (-half, half), _range(face, face + out * thickness)))
    if inner := flange.inner_plates:
        nut = inside - out * inner.thickness
        for y in ((-half, inner.width - half), (half - inner.width, half)):
            plies.append(Ply("inner plate", whole, y, _range(inside, nut), inner.steel))
            steps = zip(_halves(bolts, gap), insides, strict=True)
            plies += [Ply("filler", x, y, _range(z, inside)) for x, z in steps if abs(z - inside) > NO_FILLER]
    return Connection(place, bolts, tuple(plies), (head, nut))


def _web(splice: Splice, shapes: tuple[Shape, Shape], gap: float, *, centred: bool) -> Connection | None:
    bolts = web_bolts(splice.web)
    if bolts is None:
        return None
    level = (min(shape.web_top for shape in shapes) + max(shape.web_bottom for shape in shapes)) / 2
    z, whole = (level - bolts.plate.width / 2, level + bolts.plate.width / 2), (-bolts.length / 2, bolts.length / 2)
    face = max(shape.web.thickness for shape in shapes) / 2
    back = face + bolts.plate.thickness
    plies = [Ply("plate", whole, _range(side * face, side * back), z, bolts.plate.steel) for side in (1, -1)]
    for x, shape in zip(_halves(bolts, gap), shapes, strict=True):
        step = 2 * face - shape.web.thickness
        if step > (1 if centred else 2) * NO_FILLER:
            plies += [Ply("filler", x, _range(side * shape.web.thickness / 2, side * face), z) for side in (1, -1)]
        elif step > NO_FILLER:  # half of it would be too thin to handle, so the webs are set flush on one side
            plies.append(Ply("filler", x, (face - step, face), z))
    return Connection("web", bolts, tuple(plies), (back, -back), level)


def connections(splice: Splice, before: Shape, after: Shape, *, centred: bool = False) -> tuple[Connection, ...]:
    """The connections of the top flange, web and bottom flange whose patterns are known.

    ``centred`` is for a model, whose webs lie on one line: a web filler is then halved, however thin it is.
    """
    shapes, gap = (before, after), splice.gap or 0.0
    found = (
        _flange("top flange", splice.top_flange, shapes, gap),
        _web(splice, shapes, gap, centred=centred),
        _flange("bottom flange", splice.bottom_flange, shapes, gap),
    )
    return tuple(connection for connection in found if connection)
