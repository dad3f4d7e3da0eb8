"""Operations on solids."""

from collections.abc import Sequence

import numpy as np

from bim_bridge.model import Floats, Ints, Rod, Solid, Sweep
from .frames import IDENTITY, cross, dot
from .profiles import transformed


def volume(vertices: Floats, faces: Ints) -> float:
    """Positive when the faces look outward."""
    a, b, c = (vertices - vertices[0])[faces.T]
    return float(np.einsum("ij,ij", a, b[:, [1, 2, 0]] * c[:, [2, 0, 1]] - b[:, [2, 0, 1]] * c[:, [1, 2, 0]])) / 6


def outward(vertices: Floats, faces: Ints, sweep: Sweep | None = None) -> Solid:
    return Solid(vertices, faces if volume(vertices, faces) >= 0 else faces[:, ::-1], sweep)


def joined(solids: Sequence[Solid]) -> Solid:
    starts = np.cumsum([0, *(len(solid.vertices) for solid in solids)])
    faces = [solid.faces + start for solid, start in zip(solids, starts, strict=False)]
    return Solid(np.concatenate([solid.vertices for solid in solids]), np.concatenate(faces))


def welded(vertices: Floats, faces: Ints) -> tuple[Floats, Ints]:
    """With coincident vertices made one, and without the faces that collapse and the vertices that no face uses."""
    used, faces = np.unique(faces, return_inverse=True)
    vertices = vertices[used]
    _, first, numbers = np.unique(np.round(vertices, 5) + 0.0, axis=0, return_index=True, return_inverse=True)
    faces = numbers.ravel()[faces.reshape(-1, 3)]
    return vertices[first], faces[(faces != faces[:, [1, 2, 0]]).all(axis=1)]


def placed(solids: Sequence[Solid], transform: Floats) -> Sequence[Solid]:
    """Copies that are moved, and perhaps scaled or mirrored. They share faces and profiles where they can."""
    if transform is IDENTITY:
        return solids
    linear, shift = transform[:3, :3].T, transform[:3, 3]
    x, y, z = linear.tolist()
    mirrored = dot(cross(x, y), z) < 0
    rigid = abs(dot(x, x) - 1) + abs(dot(y, y) - 1) + abs(dot(z, z) - 1) + abs(abs(dot(cross(x, y), z)) - 1) < 1e-9
    return [
        Rod(solid.path @ linear + shift, solid.radius, _placed_mesh, solid, transform)
        if rigid and isinstance(solid, Rod)
        else Solid(
            solid.vertices @ linear + shift,
            solid.faces[:, ::-1] if mirrored else solid.faces,
            solid.sweep and _placed_sweep(solid.sweep, linear, shift),
        )
        for solid in solids
    ]


def _placed_mesh(rod: Rod, transform: Floats) -> Solid:
    return placed([rod.mesh], transform)[0]


def _placed_sweep(sweep: Sweep, linear: Floats, shift: Floats) -> Sweep:
    path, x, y = sweep.path @ linear + shift, sweep.x_axis @ linear, sweep.y_axis @ linear
    a, b = x.tolist(), y.tolist()
    if abs(dot(a, a) - 1) + abs(dot(b, b) - 1) + abs(dot(a, b)) < 1e-9:
        return Sweep(path, sweep.profiles, x, y)
    x_axis = x / np.linalg.norm(x)
    y_axis = y - (y @ x_axis) * x_axis
    y_axis /= np.linalg.norm(y_axis)
    stretch = np.eye(4)
    stretch[:2, :2] = np.array([x_axis, y_axis]) @ np.array([x, y]).T
    return Sweep(path, tuple(transformed(profile, stretch) for profile in sweep.profiles), x_axis, y_axis)
