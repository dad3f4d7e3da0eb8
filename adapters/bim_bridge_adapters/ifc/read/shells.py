"""Whether a mesh encloses a volume, and the mending that needs no guess: turning faces round, and closing seams."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from bim_bridge.model import Floats, Ints, Solid
from .meshes import volume, welded

_LEAK = 0.01
"""The share of its volume that a mesh's gaps may leave in doubt. Seams and rounded corners stay far under it."""
_SEAM = 0.1  # Free edges nearer than this, in mm, are the two sides of one seam.
_MOST_FREE_EDGES = 5000  # Closing seams takes a time that grows with the square of their number.
_SCATTER = np.array([0x1F3D5B79A2C4E681, 0x2545F4914F6CDD1D, 0x61C8864680B583EB])
"""Large odd numbers, which fold three whole coordinates into one key."""


def _sides(faces: Ints) -> tuple[Ints, Ints]:
    return faces.ravel(), faces[:, [1, 2, 0]].ravel()


def is_sealed(faces: Ints) -> bool:
    """Whether every edge is run through as often one way as the other."""
    starts, ends = (each.astype(np.int64) for each in _sides(faces))
    return bool((np.sort(starts << 32 | ends) == np.sort(ends << 32 | starts)).all())


def encloses(solid: Solid) -> bool:
    """Whether its volume is the same along every direction and from every origin, as only a closed surface's is."""
    a, b, c = (solid.vertices - solid.bounds.mean(axis=0))[solid.faces.T]
    areas = np.cross(b - a, c - a) / 2
    moments = ((a + b + c) / 3).T @ areas
    volumes, sizes = np.diagonal(moments), solid.bounds[1] - solid.bounds[0]
    doubt = max(np.ptp(volumes), np.abs(areas.sum(axis=0) * sizes).max() / 2)
    return bool(doubt < _LEAK * abs(volumes.mean()))


def oriented(vertices: Floats, faces: Ints) -> Ints:
    """The faces, each looking out of the material as far as that can be told."""
    if 2 * len(vertices) - len(faces) == 4 and is_sealed(faces):  # Euler's count for one plain shell
        return faces if volume(vertices, faces) >= 0 else faces[:, ::-1]
    joints = faces
    if not (closed := is_sealed(joints)):
        keys = np.round(vertices * 1e4).astype(np.int64) @ _SCATTER
        _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
        joints = first[numbers][faces]
        closed = is_sealed(joints)
    if not closed and not encloses(Solid(vertices, faces)):
        against = _against_neighbours(joints)
        closed = is_sealed(joints := _turned(joints, against))
        if closed or encloses(Solid(vertices, joints)):
            faces = _turned(faces, against)
    if closed:
        return _turned(faces, _inside_out(vertices, joints))
    return faces if volume(vertices, faces) >= 0 else faces[:, ::-1]


def _turned(faces: Ints, which: np.ndarray) -> Ints:
    return np.where(which[:, None], faces[:, ::-1], faces)


def _against_neighbours(faces: Ints) -> np.ndarray:
    """The faces to turn, so that each runs as its neighbours do. Of each sheet, the fewer are turned."""
    users = defaultdict(list)
    for side, (a, b) in enumerate(zip(*(each.tolist() for each in _sides(faces)), strict=True)):
        users[min(a, b), max(a, b)].append((side // 3, a < b))
    neighbours = defaultdict(list)
    for (one, way), (other, other_way) in (pair for pair in users.values() if len(pair) == 2):
        neighbours[one].append((other, way == other_way))
        neighbours[other].append((one, way == other_way))
    turn, seen = np.zeros(len(faces), dtype=bool), set()
    for start in (face for face in range(len(faces)) if face not in seen):
        sheet = [start]
        seen.add(start)
        for face in sheet:
            for other, opposed in (each for each in neighbours[face] if each[0] not in seen):
                turn[other] = turn[face] != opposed
                seen.add(other)
                sheet.append(other)
        turn[sheet] ^= 2 * turn[sheet].sum() > len(sheet)
    return turn


def _shell_of_each(faces: Ints) -> Ints:
    """For each face, the number of the set of joined faces that it is in."""
    starts, ends = _sides(faces)
    roots = np.arange(faces.max() + 1)
    while (roots[starts] != roots[ends]).any():
        np.minimum.at(roots, roots[starts], roots[ends])
        while (roots[roots] != roots).any():
            roots = roots[roots]
    return np.unique(roots[faces[:, 0]], return_inverse=True)[1]


def _inside_out(vertices: Floats, faces: Ints) -> np.ndarray:
    """The faces to turn: those of an inward shell that is no void in another, and those of the voids in it."""
    shells = _shell_of_each(faces)
    corners = (vertices - vertices[0])[faces]
    volumes = np.bincount(shells, np.linalg.det(corners))
    if (volumes >= 0).all():
        return np.zeros(len(faces), dtype=bool)
    low, high = np.full((len(volumes), 3), np.inf), np.full((len(volumes), 3), -np.inf)
    np.minimum.at(low, shells, corners.min(axis=1))
    np.maximum.at(high, shells, corners.max(axis=1))
    turn = volumes < 0
    for shell in np.argsort(-np.abs(volumes)):
        around = (low <= low[shell]).all(axis=1) & (high >= high[shell]).all(axis=1)
        centre = corners[shells == shell][0].mean(axis=0)
        larger = np.flatnonzero(around & (np.abs(volumes) > abs(volumes[shell])))
        if holders := [each for each in larger if _holds(corners[shells == each], centre)]:
            turn[shell] = turn[holders[0]]
    return np.asarray(turn[shells])


def _holds(triangles: Floats, point: Floats) -> bool:
    """Whether a shell is all round a point, by the solid angle that it fills."""
    rays = triangles - point
    a, b, c = (rays / (np.linalg.norm(rays, axis=2, keepdims=True) + 1e-30)).transpose(1, 0, 2)
    halves = np.arctan2((a * np.cross(b, c)).sum(axis=1), 1 + (a * b + b * c + c * a).sum(axis=1))
    return bool(abs(halves.sum()) > 1.5 * np.pi)


def sealed(solid: Solid) -> Solid | None:
    """The same surface with every edge shared, or None if it has real gaps."""
    if is_sealed(solid.faces):
        return solid
    vertices, faces = welded(solid.vertices, solid.faces)
    if not is_sealed(faces) and len(free := _free_edges(faces)) <= _MOST_FREE_EDGES:
        numbers, rim = np.arange(len(vertices)), np.unique(free)
        for each in rim:
            numbers[each] = numbers[rim[(np.linalg.norm(vertices[rim] - vertices[each], axis=1) < _SEAM).argmax()]]
        faces = numbers[faces]
        faces = faces[(faces != faces[:, [1, 2, 0]]).all(axis=1)]
        faces = np.concatenate([faces, _slivers(vertices, _free_edges(faces))])
    return Solid(vertices, faces) if len(faces) and is_sealed(faces) else None


def _free_edges(faces: Ints) -> Ints:
    """(n, 2): those that no other face runs back along."""
    starts, ends = (each.tolist() for each in _sides(faces))
    free = Counter(zip(starts, ends, strict=True)) - Counter(zip(ends, starts, strict=True))
    return np.array(list(free.elements()), dtype=np.intp).reshape(-1, 2)


def _slivers(vertices: Floats, free: Ints) -> Ints:
    """Triangles of no area, which join each free edge to the corners of other faces that lie on it."""
    rim, triangles = np.unique(free), []
    for start, end in free.tolist():
        edge, spokes = vertices[end] - vertices[start], vertices[rim] - vertices[start]
        shares = spokes @ edge / (edge @ edge)
        near = np.linalg.norm(spokes - shares[:, None] * edge, axis=1) < _SEAM
        on = near & (shares > 0) & (shares < 1) & (rim != end)
        chain = [*rim[on][np.argsort(shares[on])].tolist(), end]
        triangles += [(start, a, b) for a, b in pairwise(chain)]
    return np.array(triangles, dtype=np.intp).reshape(-1, 3)
