"""A picture of the model from a camera, with some elements marked and whatever hides them taken away."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from bim_bridge.model import Element, Floats, Ints, Ref, Rod, Solid, bounds_of
from bim_bridge_adapters.palette import COLOURS
from bim_bridge_adapters.places import BOX, CORNERS, edges_of, pictured
from . import raster
from .camera import HEIGHT, WIDTH, Camera, focal_length, triangles_of

_TRIAL = (120, 75)
_ROD_FACES = 72  # About as many as the mesh of a rod has for each point of its centre line.
_MOST_TRIANGLES = 80_000
_AS_A_BOX, _UNSEEN = 30, 1.5  # Sizes in pixels, below which an element is drawn as its bounds, or not at all.
_IN_THE_WAY = 0.08  # The share of what is marked that another element must cover to be taken away.
_LIGHT = np.array([-0.35, 0.75, -0.56])  # In the camera's axes.
_TINT = 0.45  # How much of a box's colour covers what is seen at it.


class Scene:
    """The elements that have a shape."""

    def __init__(self, elements: Sequence[Element]) -> None:
        self.elements = list(compress(elements, pictured(elements))) or [
            element for element in elements if element.solids
        ]
        first = np.cumsum([0, *(len(element.solids) for element in self.elements[:-1])])
        bounds = bounds_of([solid for element in self.elements for solid in element.solids])
        low, high = np.minimum.reduceat(bounds[:, 0], first), np.maximum.reduceat(bounds[:, 1], first)
        self._corners = np.where(CORNERS, high[:, None], low[:, None])
        self._sizes = np.linalg.norm(high - low, axis=1)
        self._faces = np.array([sum(map(_face_count, element.solids)) for element in self.elements])

    def middle(self, refs: set[Ref]) -> Floats:
        own = np.array([element.ref in refs for element in self.elements])
        corners = self._corners[own | ~own.any()].reshape(-1, 3)
        return np.asarray((corners.min(axis=0) + corners.max(axis=0)) / 2)

    def picture(
        self, camera: Camera, shown: set[Ref], coloured: set[Ref], colour: Sequence[float]
    ) -> tuple[bytes, list[Element]]:
        """A PNG, and the elements that were taken away as they hid what is to be ``shown``."""
        marked, painted = (np.array([each.ref in refs for each in self.elements]) for refs in (shown, coloured))
        triangles, owners = self._in_view(camera, marked)
        own = marked[owners]
        hidden = _in_the_way(camera, triangles[own], triangles[~own], owners[~own])
        return self._finished(_without(hidden, camera, triangles, owners, painted, colour), hidden)

    def picture_of_boxes(
        self, camera: Camera, boxes: Sequence[Solid], shown: set[Ref], colour: Sequence[float], tint: Sequence[float]
    ) -> tuple[bytes, list[Element]]:
        """A picture with boxes drawn over all else. What hides the first is taken away, unless it is to be shown."""
        marked = np.array([each.ref in shown for each in self.elements])
        triangles, owners = self._in_view(camera, marked)
        others, faces = ~marked[owners], [box.vertices[box.faces] for box in boxes]
        hidden = _in_the_way(camera, faces[0], triangles[others], owners[others])
        image = _without(hidden, camera, triangles, owners, marked, colour)
        seen = raster.nearest(camera.project(np.concatenate(faces), WIDTH, HEIGHT), WIDTH, HEIGHT)[0]
        inside = seen.reshape(HEIGHT, WIDTH) >= 0
        image[inside] += _TINT * (np.array(tint) - image[inside])
        for box in boxes:
            image[_pixels_of(camera.project(edges_of(box), WIDTH, HEIGHT))] = tint
        return self._finished(image, hidden)

    def _finished(self, image: Floats, hidden: Ints) -> tuple[bytes, list[Element]]:
        return raster.png((255 * image).astype(np.uint8)), [self.elements[index] for index in hidden]

    def _in_view(self, camera: Camera, marked: Ints) -> tuple[Floats, Ints]:
        """Triangles and their elements: the marked first, then the largest in view, until there are enough."""
        x, y, depth = np.moveaxis(camera.project(self._corners, WIDTH, HEIGHT), 2, 0)
        outside = np.array([x < 0, y < 0, x > WIDTH * depth, y > HEIGHT * depth]).all(axis=2).any(axis=0)
        pixels = focal_length(HEIGHT) * self._sizes / np.maximum(depth.min(axis=1), 1.0)
        order = np.lexsort((-pixels, ~marked))
        order = order[(~outside & (marked | (pixels > _UNSEEN)))[order]]
        large = pixels[order] > _AS_A_BOX
        exact = large & (np.cumsum(large * self._faces[order]) - self._faces[order] < _MOST_TRIANGLES)
        boxes = order[~large][: _MOST_TRIANGLES // len(BOX)]
        meshes = [triangles_of(self.elements[index]) for index in order[exact]]
        triangles = np.concatenate([*meshes, self._corners[boxes][:, BOX].reshape(-1, 3, 3)])
        owners = np.r_[np.repeat(order[exact], [len(mesh) for mesh in meshes]), np.repeat(boxes, len(BOX))]
        return triangles, owners


def _face_count(solid: Solid) -> int:
    return _ROD_FACES * len(solid.path) if isinstance(solid, Rod) else len(solid.faces)


def _without(
    hidden: Ints, camera: Camera, triangles: Floats, owners: Ints, painted: Ints, colour: Sequence[float]
) -> Floats:
    kept = ~np.isin(owners, hidden)
    colours = np.where(painted[owners[kept], None], colour, COLOURS["not_checked"])
    return _shaded(camera, triangles[kept], owners[kept], colours)


def _pixels_of(edges: Floats) -> tuple[Ints, Ints]:
    """The rows and columns of lines two pixels wide, from their projected ends."""
    points = np.linspace(edges[:, 0], edges[:, 1], 2 * WIDTH).reshape(-1, 3)
    points = points[points[:, 2] > 1]
    corners = np.floor(points[:, :2] / points[:, 2:])
    corners = corners[((corners >= 0) & (corners < (WIDTH - 1, HEIGHT - 1))).all(axis=1)].astype(np.intp)
    columns, rows = (corners[:, None] + CORNERS[:4, 1:]).reshape(-1, 2).T
    return rows, columns


def _in_the_way(camera: Camera, shown: Floats, triangles: Floats, owners: Ints) -> Ints:
    """The owners of the ``triangles`` that hide much of what is to be ``shown``."""
    width, height = _TRIAL
    _, wanted = raster.nearest(camera.project(shown, width, height), width, height)
    if not wanted.any():  # it is too small to cover a pixel, so clear the line of sight
        wanted[height // 2 * width + width // 2] = 1 / np.linalg.norm(camera.target - camera.eye)
    if camera.exact:
        wanted[_from_the_centre(width, height).ravel() > height / 3] = 0
    covered = [np.empty(0, dtype=np.intp)]
    for pixels, others, nearness in raster.fragments(camera.project(triangles, width, height), width, height):
        before = (wanted[pixels] > 0) & (nearness > 1.0001 * wanted[pixels])
        covered.append(owners[others[before]] * wanted.size + pixels[before])
    counts = np.bincount(np.unique(np.concatenate(covered)) // wanted.size)
    return np.flatnonzero(counts > _IN_THE_WAY * np.count_nonzero(wanted))


def _from_the_centre(width: int, height: int) -> Floats:
    return np.asarray(np.hypot(np.arange(width) - (width - 1) / 2, np.arange(height)[:, None] - (height - 1) / 2))


def _shaded(camera: Camera, triangles: Floats, owners: Ints, colours: Floats) -> Floats:
    """Flat shades on white, with a line wherever the element or the shade changes, and a ring round an exact place."""
    seen = raster.nearest(camera.project(triangles, WIDTH, HEIGHT), WIDTH, HEIGHT)[0].reshape(HEIGHT, WIDTH)
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    away = ((triangles[:, 0] - camera.eye) * normals).sum(axis=1) > 0
    facing = np.where(away, -1, 1) * (normals @ (_LIGHT @ camera.axes)) / (np.linalg.norm(normals, axis=1) + 1e-9)
    shades = 0.8 + 0.33 * facing
    image = np.vstack([np.minimum(colours * shades[:, None], 1), np.ones(3)]).astype(np.float32)[seen]
    marks = np.append(2.0 * owners + shades, -9)[seen]
    steps = (abs(np.diff(marks, axis=way, prepend=marks.take([0], axis=way))) > 0.1 for way in (0, 1))
    image[np.logical_or(*steps)] *= 0.62
    if camera.exact:
        ring = abs(_from_the_centre(WIDTH, HEIGHT) - HEIGHT / 6.5)
        image[ring < 3.2] = 1.0
        image[ring < 1.7] = 0.1
    return np.asarray(image)
