"""The upright steel tubes of a model, each as the lengths that it is made of."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Element, Floats, Solid
from bim_bridge_calc.recognition import ROUND, Body, Form, Scene, cut, measured, region
from bim_bridge_calc.recognition.hints import is_built, is_service, material_kind

NARROWEST = 150.0  # A narrower tube is a duct or a post.
_FEWEST_FACES = 48  # A mesh with fewer faces is no round tube.
_CUTS = (0.013, 0.061, 0.17, 0.29, 0.41, 0.53, 0.67, 0.79, 0.93, 0.987)
"""The places of the cuts, as shares of the length. An opening spoils some of them."""
_LEAST_BORE = 0.72
"""The smallest bore, as a share of the diameter. It spares most bodies the work of finding their outlines."""
_IN_LINE = 20.0  # Lengths of tube this nearly in line are one column.
_SAME_STEEL = 1.01  # Sections within this ratio differ only by the noise of a mesh.
_UPRIGHT = 0.96  # As a cosine: a tube within 16° of plumb is a column.
_CYLINDRICAL = 0.01  # The sides of a cylinder face along it by less than this share; those of a cone more.


class Can(NamedTuple):
    """One straight length of tube."""

    body: Body
    foot: Floats
    axes: Floats
    """Columns: along it, upward, and two across."""
    length: float
    diameter: float
    wall: float
    stoutest: tuple[float, float]
    """The diameter and wall where it has the most steel."""

    @property
    def head(self) -> Floats:
        return np.asarray(self.foot + self.length * self.axes[:, 0])


class Stack(NamedTuple):
    """One tube."""

    cans: list[Can]
    """From the foot upward."""
    twice: list[Can]
    """The bodies that lie in the place of another."""

    def level(self, point: Floats) -> float:
        """Along the tube, from its foot."""
        return float((point - self.cans[0].foot) @ self.cans[0].axes[:, 0])

    @property
    def length(self) -> float:
        return max(self.level(can.head) for can in self.cans)


def stacks(elements: Sequence[Element]) -> list[Stack]:
    """A gap of up to a diameter does not end a tube: reconciliation reports the steel that is missing there."""
    found: list[Stack] = []
    for can in sorted(_cans(elements), key=lambda can: (round(can.foot[2]), -can.length)):
        for stack in found:
            last, step = stack.cans[-1], stack.level(can.foot) - stack.length
            if np.linalg.norm((can.foot - last.foot) @ last.axes[:, 1:]) > _IN_LINE or step > last.diameter:
                continue
            if step > -_IN_LINE or abs(can.diameter - last.diameter) < 1:
                stack.cans.append(can)
                stack.twice.extend([can] * (step < -can.length / 2))
                break
        else:
            found.append(Stack([can], []))
    return sorted(found, key=lambda stack: stack.cans[0].foot.round(-1).tolist())


def _may_hold_a_tube(solid: Solid) -> bool:
    return len(solid.faces) >= _FEWEST_FACES and bool((solid.bounds[1] - solid.bounds[0] >= NARROWEST - 1).all())


def _cans(elements: Sequence[Element]) -> Iterator[Can]:
    shaped = (each for each in elements if is_built(each) and any(map(_may_hold_a_tube, each.solids)))
    steel = [each for each in shaped if not is_service(each) and material_kind(each) in ("steel", None)]
    for body in Scene(steel).bodies:
        if len(body.form.faces) >= _FEWEST_FACES and (can := _can(body)):
            yield can


def _axes(form: Form) -> Floats | None:
    """The sides of an upright tube face every way round it, and none along it. The edges of openings are left out."""
    areas, up = np.maximum(np.linalg.norm(form.normals, axis=1), 1e-12), np.array([0.0, 0.0, 1.0])
    for lean in (0.5, 0.1):
        sides = abs(form.normals @ up) < lean * areas
        weights, axes = np.linalg.eigh((form.normals[sides].T / areas[sides]) @ form.normals[sides])
        if weights[1] <= 0.5 * weights[2] or abs(axes[2, 0]) < _UPRIGHT:
            return None
        up = axes[:, 0] = axes[:, 0] * np.sign(axes[2, 0])
    return np.asarray(axes) if weights[0] <= _CYLINDRICAL * weights[2] else None


def _can(body: Body) -> Can | None:
    """Of the sections that it has at more than one cut, the one with the least steel."""
    if (axes := _axes(body.form)) is None:
        return None
    points = body.form.vertices @ axes
    low, high = points[:, 0].min(), points[:, 0].max()
    cuts = (cut(points, body.form.faces, low + share * (high - low)) for share in _CUTS)
    rings = [ring for edges in cuts if (ring := _ring(edges))]
    if len(rings) < 2:
        return None
    sizes = Counter((round(diameter), round(wall, 1)) for _, diameter, wall in rings)
    usual = [ring for ring in rings if sizes[round(ring[1]), round(ring[2], 1)] > 1] or rings
    by_steel = sorted((ring[1:] for ring in usual), key=math.prod)
    (diameter, wall), stoutest = by_steel[0], by_steel[-1]
    if diameter < NARROWEST or not 1 <= wall <= diameter / 10:
        return None
    if math.prod(stoutest) < _SAME_STEEL * diameter * wall or stoutest[1] > stoutest[0] / 10:
        stoutest = diameter, wall
    centre = np.median([ring[0] for ring in rings], axis=0)
    return Can(body, body.shift + axes @ (low, *centre), axes, float(high - low), diameter, wall, stoutest)


def _ring(edges: Floats) -> tuple[Floats, float, float] | None:
    if not len(points := edges.reshape(-1, 2)):
        return None
    radii = np.linalg.norm(points - (points.min(axis=0) + points.max(axis=0)) / 2, axis=1)
    if radii.min() <= _LEAST_BORE * radii.max():
        return None
    section = region([edges])
    if section.geom_type != "Polygon" or len(section.interiors) != 1:
        return None
    return annulus(np.array(section.exterior.coords), np.array(section.interiors[0].coords))


def annulus(outer: Floats, inner: Floats) -> tuple[Floats, float, float] | None:
    """The centre, diameter and wall of two circles, or of polygons whose corners lie on them."""
    import shapely

    rings: Any = [shapely.Polygon(points - outer[0]) for points in (outer, inner)]
    radii = shapely.minimum_bounding_radius(rings)
    if (shapely.area(rings) < ROUND * math.pi * radii**2).any() or rings[0].centroid.distance(rings[1].centroid) > 5:
        return None
    return outer[0] + rings[0].centroid.coords[0], measured(2 * radii[0]), measured(radii[0] - radii[1])
