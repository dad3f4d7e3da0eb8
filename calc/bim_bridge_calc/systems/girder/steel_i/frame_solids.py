"""The cross-frames of a typed bridge as solids. A frame whose members are not given is a nominal X of tubes."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Outline, Steel, rectangle, ring
from bim_bridge.model.geometry import Floats, Material, Part, PartKind, Prism, Vector
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import FrameKeys
from bim_bridge_calc.core import CannotCheckError, need
from bim_bridge_calc.superstructure import Framing
from bim_bridge_calc.superstructure.cross_frames import CrossFrame, cross_frames_of
from .arrangement import PlacedGirder, Shape
from .frame_shapes import FrameShape, connection_plate

_TUBE = Outline(rectangle(-40, -40, 40, 40), (rectangle(-34, -34, 34, 34),))
_SETBACK = 60.0  # A tube stops this far from the middle of a web.
_TUBE_INSET = 120.0
_Piece = tuple[str, float, tuple[Prism, ...]]
"""A part's name within its frame, its thickness and its prisms."""


class _Plane(NamedTuple):
    origin: Floats
    axes: Floats
    """Rows: from the left web to the right, up, and square to the frame."""
    slant: float
    """The sine of its skew."""

    def prism(self, outline: Outline, *vectors: Sequence[float] | Floats) -> Prism:
        """From its origin, its two axes and its sweep, all in the frame's axes."""
        start, x_axis, y_axis, sweep = np.array(vectors) @ self.axes
        return Prism(outline, _vector(self.origin + start), _vector(x_axis), _vector(y_axis), _vector(sweep))


def _vector(array: Floats) -> Vector:
    return float(array[0]), float(array[1]), float(array[2])


def placed_frames(bridge: GirderBridge, girders: Sequence[PlacedGirder]) -> Iterator[tuple[FrameShape, _Plane]]:
    """Each frame whose girders are known where it meets them."""
    framing = Framing(bridge)
    try:
        frames: Sequence[CrossFrame] = cross_frames_of(framing)
    except CannotCheckError:
        bays = (framing.cross_frames(*framing.names[bay : bay + 2]) for bay in range(len(girders) - 1))
        frames = [CrossFrame(bay, at, FrameKeys()) for bay, stations in enumerate(bays) for at in stations]
    for frame in frames:
        sides = list(enumerate(frame.stations, frame.bay))
        left, right = (girders[n].shape_at(at) for n, at in sides)
        if left and right:
            start, end = (np.array(girders[n].path.point(at)) for n, at in sides)
            across = (end - start) / (width := math.dist(start, end))
            near, far = (connection_plate(girders[n].line, girders[n].supports, at) for n, at in sides)
            axes = np.array([across, (0, 0, 1), np.cross((0, 0, 1), across)])
            slant = abs((complex(*across[:2]) / girders[frame.bay].path.at(frame.stations[0])[1]).real)
            yield FrameShape(frame, width, (left, right), (near, far)), _Plane(start, axes, slant)


def frame_solids(
    bridge: GirderBridge, girders: Sequence[PlacedGirder], material: Callable[..., Material | None]
) -> Iterator[Part]:
    """``material`` takes a thickness, and steels of which the first that is known counts."""
    counts = Counter[int]()
    for shape, plane in placed_frames(bridge, girders):
        frame, pieces = shape.frame, list[_Piece]()
        counts[frame.bay] += 1
        name = f"Cross-frame {frame.name} {counts[frame.bay]}"
        steels: tuple[Steel | None, ...] = (frame.keys.steel, bridge.steel)
        with suppress(CannotCheckError):
            pieces = list((_diaphragm if frame.is_diaphragm else _truss)(shape, plane))
        for part, thickness, prisms in pieces:
            kind: PartKind = "gusset" if part.startswith("gusset") else "brace"
            yield Part(f"{name} {part}", kind, prisms, material(thickness, *steels), name)
        if not pieces:
            yield Part(name, "brace", tuple(_tubes(shape, plane)), material(6, bridge.steel))


def _truss(shape: FrameShape, plane: _Plane) -> Iterator[_Piece]:
    """The gussets lie on the connection plates. Without those, the members are centred on the frame's station."""
    members, gusset = shape.members, shape.gusset_thickness
    near = max((plate.thickness / 2 for plate in shape.plates if plate), default=None)
    if near is None:
        middles = [-x.angle.outstanding / 2 if x.is_behind else gusset + x.angle.outstanding / 2 for x in members]
        near = -(min(middles) + max(middles)) / 2
    else:  # A skewed gusset swings away from one of the plates.
        near -= shape.beam_ends[0] * plane.slant
    diagonals = iter((" 1", " 2"))
    for each in members:
        a, b, t = each.angle.connected, each.angle.outstanding, each.angle.thickness
        section = Outline(ring([(0, 0), (a, 0), (a, t), (t, t), (t, b), (0, b)]))
        start, end = each.leg(each.ends)[:2]
        face, outward = (near, -1) if each.is_behind else (near + gusset, 1)
        prism = plane.prism(section, (*start, face), (*-each.heel, 0), (0, 0, outward), (*(end - start), 0))
        yield each.role + (next(diagonals) if each.role == "diagonal" else ""), t, (prism,)
    for number, outline in enumerate(shape.gussets(), 1):
        yield f"gusset {number}", gusset, (plane.prism(outline, (0, 0, near), (1, 0, 0), (0, 1, 0), (0, 0, gusset)),)


def _diaphragm(shape: FrameShape, plane: _Plane) -> Iterator[_Piece]:
    beam = need(Shape.of(need(shape.frame.keys.diaphragm, "bracing.diaphragm")), "bracing.diaphragm")
    left, right = shape.levels(beam.top - beam.bottom)[0] - beam.top
    run = np.array([shape.width, right - left, 0])
    start, end = ((0, left, 0) + run * x / shape.width for x in shape.beam_ends)
    prism = plane.prism(beam.outline(), start, (0, 0, 1), (0, 1, 0), end - start)
    yield "diaphragm", beam.top_flange.thickness, (prism,)


def _tubes(shape: FrameShape, plane: _Plane) -> Iterator[Prism]:
    left, right = ((each.web_top - _TUBE_INSET, each.web_bottom + _TUBE_INSET) for each in shape.girders)
    for start, end in ((a, b) for a in left for b in right):
        run = np.array([shape.width, end - start, 0])
        way = run / np.linalg.norm(run)
        origin, sweep = (0, start, 0) + _SETBACK * way, run - 2 * _SETBACK * way
        yield plane.prism(_TUBE, origin, (0, 0, 1), (-way[1], way[0], 0), sweep)
