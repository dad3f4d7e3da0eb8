"""Puts the fasteners that were proposed on the members of the model, whatever their grade and camber."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bim_bridge.model import Axis, Element, Fasteners, Floats, Part, Prism, Results, Solid, Vector

_WIDEST = 2000.0  # A wider solid is a slab that was exported as one element with the member.
_SEATED = 5.0
_BESIDE = 0.37  # Levels are taken this far off the axis, so as not to fall along the edge of a triangle.


def with_fasteners(results: Results) -> Results:
    """The results with ``fasteners`` in world coordinates, and a warning for any that have no place."""
    placed, unplaced = [], []
    for proposal in results.proposals:
        hosts = [
            (subject.source, subject.axis)
            for subject in results.subjects
            if (subject.structure, subject.element, subject.role) == (proposal.structure, proposal.element, proposal.on)
            and isinstance(subject.source, Element)
            and subject.source.solids
            and subject.axis
        ]
        top = _Top([solid for element, _ in hosts for solid in element.solids], hosts[0][1]) if hosts else None
        if top and abs(top.levels(np.zeros(1))[0] - proposal.top) < _SEATED:
            host = hosts[0][0].ref
            parts = (seated for part in proposal.parts() for seated in top.seat(part))
            placed += [Fasteners(proposal.structure, proposal.element, host, part) for part in parts]
        else:
            unplaced.append(f"{proposal.structure} {proposal.element}")
    warnings = []
    if unplaced:
        names = ", ".join(dict.fromkeys(unplaced))
        warnings.append(f"The fasteners proposed for {names} are not in the IFC: no model shows where its top is.")
    elif not placed:
        warnings.append("No fasteners were proposed, so none were added to the IFC.")
    return results.model_copy(update={"fasteners": tuple(placed), "warnings": (*results.warnings, *warnings)})


def _vector(values: Any) -> Vector:
    x, y, z = np.asarray(values).tolist()
    return x, y, z


def _turned(prism: Prism, axes: Floats) -> Prism:
    origin, x_axis, y_axis, sweep = (_vector(v @ axes) for v in (prism.origin, prism.x_axis, prism.y_axis, prism.sweep))
    return replace(prism, origin=origin, x_axis=x_axis, y_axis=y_axis, sweep=sweep)


class _Top:
    """The top of a member along its axis, in a frame with X along the stations and Z up from the axis."""

    def __init__(self, solids: Sequence[Solid], axis: Axis) -> None:
        self._axis = axis
        meshes = [axis.locate(solid.vertices)[solid.faces] for solid in solids]
        triangles = np.concatenate([np.empty((0, 3, 3)), *(m for m in meshes if np.ptp(m[:, :, 1]) < _WIDEST)])
        left = triangles[:, :, 1] > _BESIDE
        triangles = triangles[left.any(axis=1) & ~left.all(axis=1)]
        ends = np.roll(triangles, 1, axis=1)
        crossing = (triangles[:, :, 1] > _BESIDE) != (ends[:, :, 1] > _BESIDE)
        first, last = triangles[crossing], ends[crossing]
        shares = (_BESIDE - first[:, 1]) / (last - first)[:, 1]
        lines = (first + shares[:, None] * (last - first)).reshape(-1, 2, 3)
        self._lines = lines[abs(lines[:, 1, 0] - lines[:, 0, 0]) > 1e-6]

    def levels(self, stations: Floats) -> Floats:
        """Across a gap, or past an end, the level of the nearest steel."""
        if not len(self._lines):
            return np.full(len(stations), np.nan)
        (x0, _, z0), (x1, _, z1) = self._lines.transpose(1, 2, 0)
        unique, back = np.unique(stations, return_inverse=True)
        nearest = np.clip(unique[:, None], np.minimum(x0, x1), np.maximum(x0, x1))
        distances = abs(nearest - unique[:, None])
        heights = z0 + (z1 - z0) * (nearest - x0) / (x1 - x0)
        under = distances <= distances.min(axis=1, keepdims=True) + (distances.min(axis=1, keepdims=True) > 0) * 150
        return np.asarray(np.where(under, heights, -np.inf).max(axis=1)[back])

    def seat(self, part: Part) -> Iterator[Part]:
        """The part in world coordinates. On a curve, the copies that face each way are a part of their own."""
        x, y, z = np.array(part.copies).T
        places = self._axis.point(x, y) + np.outer(z + self.levels(x), (0, 0, 1))
        turned_at = x * (part.kind != "stud")  # A stud is round, so that one shape serves all along a curve.
        tangents, facing = np.unique(self._axis.tangent(turned_at), axis=0, return_inverse=True)
        for number, ahead in enumerate(tangents):
            axes = np.array([ahead, np.cross((0, 0, 1), ahead), (0, 0, 1)])
            prisms = tuple(_turned(each, axes) for each in part.prisms)
            yield replace(part, prisms=prisms, copies=tuple(map(_vector, places[facing.ravel() == number])))
