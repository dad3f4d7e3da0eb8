"""Booleans of closed meshes, made by Manifold and verified by volume. One that does not add up is an error."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bim_bridge.model import Solid
from .curves import TOUCHING
from .meshes import joined, volume
from .shells import is_sealed, sealed
from .step import UnreadableError

_FILM = 0.02
"""In mm. A tool that is meant to be flush with a face stops short of it by less, where its numbers were rounded."""
_FILM_AREA = 25.0  # In mm2. A smaller film closes no opening that matters.

Body = Any
"""A manifold3d.Manifold: one piece of material, with its voids."""


class Carving:
    """Work on one solid, in axes at its centre, since map coordinates would cost the cut its precision."""

    def __init__(self, solid: Solid) -> None:
        self._centre = solid.bounds.mean(axis=0)
        self._pieces = self._bodies(solid, "the solid")

    def is_reached_by(self, tool: Solid) -> bool:
        """Whether they share more than a face."""
        shared = (piece ^ body for body in self._bodies(tool) for piece in self._pieces)
        return any(each.volume() > _slack(each) for each in shared)

    def without(self, tools: Sequence[Solid]) -> list[Solid]:
        """What is left: one solid, or none."""
        cutter = _united([body for tool in tools for body in self._bodies(tool)])
        return self._solids([_without_films(piece, cutter) for piece in self._pieces])

    def within(self, tool: Solid) -> list[Solid]:
        cutter = _united(self._bodies(tool))
        return self._solids([_split(piece, cutter)[0] for piece in self._pieces])

    def with_added(self, others: Sequence[Solid]) -> list[Solid]:
        parts = [*self._pieces, *(body for other in others for body in self._bodies(other, "a solid"))]
        whole = _united(parts)
        lost = max((part - whole).volume() for part in parts)
        _require(max(lost, whole.volume() - sum(part.volume() for part in parts)) <= _slack(whole))
        return self._solids([whole])

    def _bodies(self, solid: Solid, what: str = "the cutting solid") -> list[Body]:
        """Each piece is cut by itself, as the pieces of one mesh may overlap."""
        if (closed := sealed(solid)) is None:
            raise UnreadableError(f"{what} is not a closed mesh")
        bodies: list[Body] = _body(Solid(closed.vertices - self._centre, closed.faces)).decompose()
        volumes = [body.volume() for body in bodies]
        if sum(volumes) <= TOUCHING or min(volumes) < -TOUCHING:
            raise UnreadableError(f"{what} encloses no volume")
        return bodies

    def _solids(self, bodies: list[Body]) -> list[Solid]:
        kept = [body for body in bodies if body.volume() > _slack(body)]
        if not kept:
            return []
        whole = joined([_mesh(body) for body in kept])
        gained = volume(whole.vertices, whole.faces) - sum(body.volume() for body in kept)
        _require(is_sealed(whole.faces) and abs(gained) <= sum(map(_slack, kept)))
        return [Solid(whole.vertices + self._centre, whole.faces)]


def _body(solid: Solid) -> Body:
    import manifold3d

    vertices, faces = np.ascontiguousarray(solid.vertices), np.ascontiguousarray(solid.faces, dtype=np.uint64)
    try:
        return manifold3d.Manifold(manifold3d.Mesh64(vertices, faces))
    except manifold3d.ManifoldError as error:
        raise UnreadableError("a mesh is too tangled to be cut") from error


def _mesh(body: Body) -> Solid:
    mesh = body.to_mesh64()
    return Solid(np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, dtype=np.intp))


def _united(bodies: list[Body]) -> Body:
    import manifold3d

    return manifold3d.Manifold.batch_boolean(bodies, manifold3d.OpType.Add)


def _slack(body: Body) -> float:
    """The volume of a skin over it that is too thin to count."""
    return float(TOUCHING * (body.surface_area() + 1))


def _require(adds_up: bool) -> None:
    if not adds_up:
        raise UnreadableError("the volumes before and after the cut do not agree")


def _split(piece: Body, cutter: Body) -> tuple[Body, Body]:
    """What is inside the cutter and what is outside. None may be lost, and each must be wholly on its side."""
    inside, outside = piece.split(cutter)
    lost = piece.volume() - inside.volume() - outside.volume()
    errors = lost, (outside ^ cutter).volume(), (inside - cutter).volume()
    _require(max(map(abs, errors)) <= _slack(inside) + 1e-9 * piece.volume() and inside.volume() > -_slack(inside))
    return inside, outside


def _without_films(piece: Body, cutter: Body) -> Body:
    """A film over an opening has no volume, but would be taken for a plate. A slightly larger cutter takes it away.

    As the cutter grows, the surface left changes steadily, but for a jump where a film goes.
    """
    left = _split(piece, cutter)[1]
    larger = _grown(cutter, _FILM)
    area = (piece - larger).surface_area()
    jump = left.surface_area() - area
    if jump > _FILM_AREA and jump - (area - (piece - _grown(cutter, 2 * _FILM)).surface_area()) > _FILM_AREA:
        return _split(piece, larger)[1]
    return left


def _grown(body: Body, by: float) -> Body:
    """With each corner moved so that the faces which meet there move outward alike."""
    mesh = _mesh(body)
    a, b, c = mesh.vertices[mesh.faces.T]
    normals = np.cross(b - a, c - a)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + TOUCHING  # a face of no area has no say
    squares, sums = np.tile(1e-3 * np.eye(3), (len(mesh.vertices), 1, 1)), np.zeros_like(mesh.vertices)
    np.add.at(squares, mesh.faces, (normals[:, :, None] * normals[:, None])[:, None])
    np.add.at(sums, mesh.faces, normals[:, None])
    return _body(Solid(mesh.vertices + by * np.linalg.solve(squares, sums[:, :, None])[:, :, 0], mesh.faces))
