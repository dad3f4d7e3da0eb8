"""Steel plates that a model splits through their thickness, made one again.

Two plies of one plate have the same outline, so they share all the corners of the face between them. A cover plate,
a filler or a splice plate is shorter or narrower than what it lies on, and shares few or none.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Element, Flags, Floats, Ref, Solid
from .bodies import Body, Scene
from .hints import is_bearing, least_yield, words

_THICKEST_PLY = 80.0  # A plate that a generator has split in two is at most twice this thick.
_SAME_POINT = 0.1  # The plies of one plate share their corners but for rounding.
_BROAD_FACE = 0.3
"""The least share of a plate's surface that one of its two faces makes up; an end that butts is far less."""
_WIDEST_PLATE = 1600.0  # A level body that is wider both ways is a slab.
_GENERIC = np.array([0.8017, 0.5345, 0.2673])  # A direction that no row of corners is likely to lie square to.
_COVER = re.compile(r"cover|lamelle|doubler", re.IGNORECASE)


class _Interface(NamedTuple):
    """Where two bodies lie face to face."""

    bodies: tuple[Body, Body]
    faces: tuple[Flags, Flags]
    thicknesses: tuple[float, float]
    is_level: bool


def whole_plates(scene: Scene) -> tuple[Scene, dict[Ref, set[Ref]]]:
    """The scene with the plies of each plate as one body of the weakest, and for that element the others."""
    found = [each for pair in _neighbours(scene) if (each := _interface(*pair))]
    splits_webs = any(not each.is_level for each in found)
    found = [each for each in found if _is_one_plate(each, scene, splits_webs)]
    if not found:
        return scene, {}
    plates: dict[Body, list[Body]] = {}
    inner: dict[Body, Flags] = {}
    for each in found:
        members = list(dict.fromkeys(ply for body in each.bodies for ply in plates.get(body, [body])))
        plates |= dict.fromkeys(members, members)
        inner |= {body: inner.get(body, faces) | faces for body, faces in zip(each.bodies, each.faces, strict=True)}
    solids: dict[Element, list[Solid]] = defaultdict(list)
    partners: dict[Ref, set[Ref]] = defaultdict(set)
    changed = {body.element for body in plates}
    for body in (body for body in scene.bodies if body.element in changed):
        if body not in plates:
            solids[body.element].append(Solid(_corners(body), body.form.faces, body.sweep))
        elif body is min(plates[body], key=lambda ply: (least_yield(ply.element), ply.index)):
            solids[body.element].append(_joined(plates[body], inner))
            partners[body.element.ref] |= {ply.element.ref for ply in plates[body]} - {body.element.ref}
    elements = dict.fromkeys(body.element for body in scene.bodies)
    return Scene(replace(e, solids=tuple(solids[e])) if e in changed else e for e in elements), dict(partners)


def _corners(body: Body) -> Floats:
    return body.form.vertices + body.shift


def _neighbours(scene: Scene) -> Iterator[tuple[Body, Body]]:
    """The pairs whose boxes touch, and differ by no more than a ply."""
    indices = np.flatnonzero(scene.is_large)
    keys = scene.bounds[indices].mean(axis=1) @ _GENERIC
    indices, keys = indices[np.argsort(keys)], np.sort(keys)
    for step in range(1, len(indices)):
        near = np.flatnonzero(keys[step:] - keys[:-step] <= _THICKEST_PLY + _SAME_POINT)
        if not len(near):
            return
        ones, others = scene.bounds[indices[near]], scene.bounds[indices[near + step]]
        alike = abs(ones - others).max(axis=(1, 2)) <= _THICKEST_PLY + _SAME_POINT
        touch = (np.maximum(ones[:, 0], others[:, 0]) < np.minimum(ones[:, 1], others[:, 1]) + _SAME_POINT).all(axis=1)
        for n in near[alike & touch].tolist():
            pair = scene.bodies[indices[n]], scene.bodies[indices[n + step]]
            if all(body.material in (None, "steel") and not is_bearing(body.element) for body in pair):
                yield pair


def _is_among(points: Floats, others: Floats) -> Flags:
    others = others[np.argsort(others @ _GENERIC)]
    first, last = (np.searchsorted(others @ _GENERIC, points @ _GENERIC + way * _SAME_POINT) for way in (-1, 1))
    found = np.zeros(len(points), dtype=bool)
    for step in range(int((last - first).max())):
        found |= np.linalg.norm(others[np.minimum(first + step, len(others) - 1)] - points, axis=1) <= _SAME_POINT
    return found


def _interface(one: Body, other: Body) -> _Interface | None:
    faces, thicknesses, level = [], [], False
    for body, opposite in ((one, other), (other, one)):
        shared = _is_among(_corners(body), _corners(opposite))[body.form.faces]
        areas, between = np.linalg.norm(body.form.normals, axis=1), shared.all(axis=1)
        if not _BROAD_FACE * areas.sum() <= areas[between].sum() <= areas.sum() / 2:
            return None
        corners = body.form.vertices[body.form.faces]
        through = np.linalg.norm(corners - corners[:, (1, 2, 0)], axis=2)[shared != shared[:, (1, 2, 0)]]
        faces.append(np.asarray(between))
        thicknesses.append(float(through.min(initial=np.inf)))
        level = bool(abs(body.form.normals[between, 2]).sum() > areas[between].sum() / 2)
    if max(thicknesses) > _THICKEST_PLY or (level and min(one.form.size[:2]) > _WIDEST_PLATE):
        return None
    return _Interface((one, other), (faces[0], faces[1]), (thicknesses[0], thicknesses[1]), level)


def _is_one_plate(found: _Interface, scene: Scene, splits_webs: bool) -> bool:
    """Where nothing says that both are steel, a haunch has the outline of its flange too; it lies under a slab."""
    if sum(bool(_COVER.search(words(body.element))) for body in found.bodies) == 1:
        return False
    if all(body.material == "steel" or body.element.ifc_class.startswith("IfcPlate") for body in found.bodies):
        return True
    one, other = (body.element for body in found.bodies)
    if (one.ifc_class, one.materials) != (other.ifc_class, other.materials):
        return False
    if not found.is_level:
        return True
    halves = abs(found.thicknesses[0] - found.thicknesses[1]) <= _SAME_POINT
    low, high = scene.bounds[max(found.bodies, key=lambda body: body.centre[2]).index]
    above = scene.near(low, high + np.array([0, 0, _SAME_POINT]))
    slabs = (body for body in above if min(body.form.size[:2]) > _WIDEST_PLATE and body.centre[2] > low[2])
    return halves and (splits_webs or not any(slabs))


def _joined(plies: Sequence[Body], inner: dict[Body, Flags]) -> Solid:
    """One shell, without the faces between the plies, and with the corners that they share made one."""
    vertices = np.concatenate([_corners(ply) for ply in plies])
    firsts = np.cumsum([0, *(len(ply.form.vertices) for ply in plies)])
    faces = np.concatenate([ply.form.faces[~inner[ply]] + first for ply, first in zip(plies, firsts, strict=False)])
    order = np.argsort(vertices @ _GENERIC)
    keys, same = vertices[order] @ _GENERIC, np.arange(len(vertices))
    for step in range(1, int((np.searchsorted(keys, keys + _SAME_POINT) - np.arange(len(keys))).max())):
        twins = np.linalg.norm(vertices[order[step:]] - vertices[order[:-step]], axis=1) <= _SAME_POINT
        same[order[step:][twins]] = order[:-step][twins]
    used, renumbered = np.unique(same[faces], return_inverse=True)
    return Solid(vertices[used], renumbered.reshape(-1, 3))
