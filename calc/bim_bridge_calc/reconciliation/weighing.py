"""The weight of bodies, from their meshes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from bim_bridge.model import Element, Floats, Ints
from bim_bridge.model.structure import GivenWeight
from bim_bridge_calc.recognition import Body, Form, MaterialKind
from .gauging import gauge, intervals
from .solids import Solids, Space, round_all
from .spans import Weights

STEEL, CONCRETE, SURFACING = 77e-6, 24.5e-6, 22e-6
"""Unit weights: of steel and of reinforced concrete by the Japanese specifications, and of asphalt at 140 lb/ft³."""
_USUAL: dict[MaterialKind, float] = {"steel": STEEL, "concrete": CONCRETE, "surfacing": SURFACING}
_LONGEST_INTERVAL = 600.0
_WIDEST_STRIP = 700.0
_SMALL = 600.0  # A body no larger than this is weighed once for all its copies, and stands at its middle.
_ABOVE_SOFFIT, _ABOVE_TOP = 100.0, 600.0
"""Earth that begins lower is ground that the bridge is drawn into, and earth that begins higher does not lie on it."""


def material_name(element: Element) -> str:
    """The name under which ``unit_weights`` knows it."""
    return next((each.name for each in element.materials if each.name), element.type_name or element.ifc_class)


def _plain(name: str) -> str:
    return re.sub(r"\s+", " ", name).strip().casefold()


@dataclass(frozen=True, eq=False)
class Scales:
    solids: Solids
    given: Sequence[GivenWeight]

    def stated(self, element: Element) -> float | None:
        """The unit weight that the project file gives an element or its material; else the one in the model."""
        names = (
            element.guid,
            element.name,
            *(each.name for each in element.materials),
            element.type_name,
            element.ifc_class,
        )
        typed = (each.weight for name in names for each in self.given if _plain(each.name) == _plain(name))
        return next(typed, max((each.unit_weight for each in element.materials if each.unit_weight), default=None))

    def enclosed(self, bodies: Sequence[Body], space: Space) -> Weights:
        """The volumes that hollow bodies enclose, in place of weights."""
        triangles, owners = self.solids.triangles(bodies, space)
        box = round_all(space.boxes(bodies))
        whole = _volumes(triangles, owners, box, _WIDEST_STRIP, np.ones(len(bodies), dtype=bool))
        solid = _volumes(triangles, owners, box, _WIDEST_STRIP)
        walls = np.bincount(solid.owner, solid.force, len(bodies))
        shares = 1 - walls / np.maximum(np.bincount(whole.owner, whole.force, len(bodies)), 1e-9)
        return whole._replace(force=whole.force * np.where(shares > 1e-3, shares, 0)[whole.owner])

    def unit_weight(self, body: Body, usual: float | None = None) -> float | None:
        """``usual`` is what the calculation takes for the account that the body is in."""
        if (stated := self.stated(body.element)) is not None:
            return stated
        if usual is None:
            return _USUAL.get(body.material)
        is_other = body.material is not None and (body.material == "steel") != (usual > 2 * CONCRETE)
        return _USUAL[body.material] if is_other else usual

    def weigh(
        self,
        bodies: Sequence[Body],
        unit_weights: Floats,
        space: Space,
        *,
        apart: bool = False,
        may_be_open: bool = False,
    ) -> Weights:
        """What bodies share counts once, unless they are weighed ``apart``. Small copies count once in one place.

        A mesh that lacks a side is weighed apart if it ``may_be_open``, and spread evenly over its length.
        """
        boxes = space.boxes(bodies)
        is_small = np.ptp(boxes, axis=1).max(axis=1, initial=0) <= _SMALL
        if may_be_open:
            is_small |= np.array([_lacks_a_side(body.form) for body in bodies], dtype=bool)
        single = np.flatnonzero(is_small | apart)
        volume = cache(self._volume)
        volumes = np.array([volume(bodies[n].form, tuple(self._hollows(bodies[n]))) for n in single.tolist()])
        places = np.column_stack([boxes[single].reshape(-1, 6), np.cbrt(volumes)]).round()
        once = np.unique(places, axis=0, return_index=True)[1]
        single, own = single[once], boxes[single[once]]
        found = Weights(own[:, 0, 0], own[:, 1, 0], own[:, :, 1].mean(axis=1), volumes[once], single)
        if len(large := np.flatnonzero(~is_small)) and not apart:
            triangles, owners = self.solids.triangles([bodies[n] for n in large.tolist()], space)
            gauged = _volumes(triangles, large[owners], round_all(boxes[large]), _WIDEST_STRIP)
            stretch = space.stretch((gauged.start + gauged.end) / 2, gauged.offset)
            gauged = gauged._replace(force=gauged.force * stretch)
            found = Weights(*(np.concatenate(pair) for pair in zip(found, gauged, strict=True)))
        return found._replace(force=found.force * unit_weights[found.owner])

    def lying_on(
        self, bodies: Sequence[Body], space: Space, plan: Floats, levels: Callable[[Floats], tuple[Floats, Floats]]
    ) -> Weights:
        """The volumes, within a plan, of the layers that begin within a superstructure or just over it."""

        def lies_on(stations: Floats, undersides: Floats) -> np.ndarray:
            soffit, top = levels(stations)
            return np.asarray((undersides > soffit + _ABOVE_SOFFIT) & (undersides < top + _ABOVE_TOP))

        return _volumes(*self.solids.triangles(bodies, space), plan, _WIDEST_STRIP, kept=lies_on)

    def _hollows(self, body: Body) -> list[Form]:
        return [hollow.form for hollow in self.solids.hollows.get(body, ())]

    @staticmethod
    def _volume(form: Form, hollows: tuple[Form, ...]) -> float:
        return _enclosed(form) - sum(map(_enclosed, hollows))


def _enclosed(form: Form) -> float:
    """By the divergence theorem if the faces close it and agree; else by gauging."""
    normals = form.normals
    if abs(normals.sum(axis=0)).max() < 1e-7 * abs(normals).sum() and _is_oriented(form):
        return abs(form.signed_volume)
    owners = np.zeros(len(form.faces), dtype=np.intp)
    ways = [(0, 1, 2), (1, 2, 0), (2, 0, 1)] if _lacks_a_side(form) else [(0, 1, 2)]
    triangles, box = form.vertices[form.faces], form.box(0.0)
    return max(float(_volumes(triangles[:, :, way], owners, box[:, way], np.inf).force.sum()) for way in ways)


def _lacks_a_side(form: Form) -> bool:
    """The faces of a closed mesh cancel out."""
    return bool(abs(form.normals.sum(axis=0)).max() > 0.005 * abs(form.normals).sum())


def _is_oriented(form: Form) -> bool:
    """Whether each edge is run along as often one way as the other."""
    tails, heads, count = form.faces.ravel(), form.faces[:, (1, 2, 0)].ravel(), len(form.vertices)
    return bool((np.sort(tails * count + heads) == np.sort(heads * count + tails)).all())


def _volumes(
    triangles: Floats,
    owners: Ints,
    box: Floats,
    widest: float,
    filled: np.ndarray | None = None,
    kept: Callable[[Floats, Floats], np.ndarray] | None = None,
) -> Weights:
    (start, right, _), (end, left, _) = box.tolist()
    ends = intervals(triangles[:, :, 0].ravel(), start, max(end, start + 1), _LONGEST_INTERVAL, 0.5)
    offsets = np.linspace(right, left, 2 + int((left - right) / widest))
    found = gauge(triangles, owners, (ends[:-1] + ends[1:]) / 2, np.tile(offsets, (len(ends) - 1, 1)), filled)
    section = found.section[found.strip]
    volumes = (found.high - found.low) * found.width[found.strip] * np.diff(ends)[section]
    weights = Weights(ends[section], ends[section + 1], found.middle[found.strip], volumes, found.owner)
    return weights if kept is None else weights.only(kept(weights.start, found.low))
