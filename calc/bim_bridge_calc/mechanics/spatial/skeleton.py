"""The girders, cross-frames and bearings of a bridge, and the responses that are read from them.

A response is a sparse row: its product with the displacements is its value, and the displacements under it as a load
are its influence surface. Those of the girders are by element, end and girder, and those of the bearings by bearing
and girder. Sagging, tension and an upward reaction are positive; so are a lateral moment that stretches a flange's
right edge, and a force or movement ahead or to the left.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from bim_bridge.model import Flags, Floats, Ints
from .frames import PlaneFrame
from .girders import SpatialGirder
from .matrices import Sparse, assembled, moves_of, rows_of
from .nodes import UP, Points, dofs_of, to_the_left

WAYS = ("along", "across")
RIGID = 1e10
"""The spring that holds a bearing. Under a thousand tonnes it gives a thousandth of a millimetre."""
_FRICTION = 1.0
"""A spring in plan at each bearing. Without it, bare girders on free bearings could slide or sway with the trusses."""


class PlacedFrame(NamedTuple):
    bay: int
    rows: tuple[int, int]
    """Of the mesh, on the left and the right girder."""
    frame: PlaneFrame


class Bracing(NamedTuple):
    stiffness: Sparse
    responses: dict[str, Sparse]
    rows: Ints
    """The row of the mesh that each of the frames' forces lies in."""


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Arrays are by row and girder, unless they say otherwise."""

    plan: Floats
    headings: Floats
    curvatures: Floats
    """By element and girder."""
    joined: Flags
    """For each element, whether it exists. At a joint two rows lie side by side."""
    girders: Sequence[SpatialGirder]
    bearing_rows: Ints
    springs: Floats
    """By bearing and girder, the stiffness along and across the girder."""

    @cached_property
    def top(self) -> Ints:
        return np.arange(self.plan[..., 0].size).reshape(self.plan.shape[:2])

    @property
    def size(self) -> int:
        return 12 * self.top.size

    @cached_property
    def edges(self) -> tuple[Points, Points]:
        """The top and the bottom edge of the girders."""
        both = [girder.points(top, top + self.top.size) for girder, top in zip(self.girders, self.top.T, strict=True)]
        top, bottom = (
            Points(*(np.stack(each, axis=1) for each in zip(*side, strict=True))) for side in zip(*both, strict=True)
        )
        return top, bottom

    @cached_property
    def levels(self) -> Floats:
        """Of the top and the bottom edge (last axis)."""
        return np.array([girder.edges for girder in self.girders]).transpose(2, 0, 1)

    @cached_property
    def _dofs(self) -> Ints:
        nodes = np.stack([self.top, self.top + self.top.size], axis=-1)
        return dofs_of(np.concatenate([nodes[:-1], nodes[1:]], axis=-1))

    @cached_property
    def _parts(self) -> Floats:
        """By part, element and girder."""
        parts = np.array([girder.parts(self.plan[:, number]) for number, girder in enumerate(self.girders)])
        return np.asarray(parts.transpose(1, 2, 0, 3, 4) * self.joined[:, None, None, None])

    @cached_property
    def stiffness(self) -> Sparse:
        """Of the girders and their stiffeners."""
        whole = assembled(self._parts.sum(axis=0), self._dofs, self.size)
        for number, girder in enumerate(self.girders):
            rows, plates = girder.plates(self.plan[:, number], self.headings[:, number])
            if rows.size:
                whole += assembled(
                    plates, dofs_of(self.top[rows, number, None] + np.array([0, self.top.size])), self.size
                )
        return whole

    def _cut(self, stiffness: Floats, *, force: Floats | float = 0.0, moment: Floats | float = 0.0) -> Floats:
        """The forces on the face of each cut that looks ahead, along a direction or about one through the top node."""
        force, moment = (np.broadcast_to(each, self.plan.shape) for each in (force, moment))
        arm = self.levels[..., 1:] * np.cross(moment, UP)
        weights = np.concatenate([force, moment, force + arm, moment], axis=-1)[..., None, :]
        ends = -weights[:-1] @ stiffness[..., :12, :], weights[1:] @ stiffness[..., 12:, :]
        return np.stack(ends, axis=1)[..., 0, :]

    @cached_property
    def responses(self) -> dict[str, Sparse]:
        """The moment is about mid-slab, and the shear is that of the girder without the deck."""
        whole, lengths = self._parts.sum(axis=0), np.linalg.norm(np.diff(self.plan, axis=0), axis=-1)
        cuts = {
            "moment": self._cut(whole, moment=-to_the_left(self.headings)),
            "shear": self._cut(whole, force=-UP),
            "axial": self._cut(whole, force=self.headings),
        }
        # Straight elements gather a flange's radial load at their ends, and lack its bending between them.
        missing = (self.curvatures * lengths**2 / 12)[:, None, :, None]
        for name, flange in zip(("lateral_top", "lateral_bottom"), self._parts, strict=False):
            cuts[name] = self._cut(flange, moment=UP) + missing * self._cut(flange, force=self.headings)
        rows = {name: rows_of(values, self._dofs[:, None], self.size) for name, values in cuts.items()}
        return rows | {"deflection": moves_of(self.edges[1].at(self.cut_rows), -UP, self.size)} | self._at_bearings

    @cached_property
    def cut_rows(self) -> Ints:
        """The row at each end of each element."""
        return np.arange(len(self.joined))[:, None] + np.arange(2)

    @cached_property
    def _at_bearings(self) -> dict[str, Sparse]:
        """The forces act on the girder. Its top moves ahead in a positive rotation, and to the left in a twist."""
        top, bottom = (edge.at(self.bearing_rows) for edge in self.edges)
        ahead, depths = self.headings[self.bearing_rows], -np.diff(self.levels[self.bearing_rows])
        rows = {"reaction": moves_of(bottom, -RIGID * UP, self.size)}
        ways = (("along", "rotation", ahead), ("across", "twist", to_the_left(ahead)))
        for (way, turn, direction), spring in zip(ways, np.moveaxis(self.springs, -1, 0), strict=True):
            rows[f"movement_{way}"] = moves_of(bottom, direction, self.size)
            rows[f"force_{way}"] = moves_of(bottom, -spring[..., None] * direction, self.size)
            rows[turn] = moves_of(top, direction / depths, self.size) - moves_of(bottom, direction / depths, self.size)
        return rows

    @cached_property
    def supports(self) -> Sparse:
        """The stiffness of the bearings."""
        rows = self._at_bearings
        in_plan = (rows[f"movement_{way}"].T @ rows[f"force_{way}"] for way in WAYS)
        friction = _FRICTION * sum(rows[f"movement_{way}"].T @ rows[f"movement_{way}"] for way in WAYS)
        return sparse.csr_array(rows["reaction"].T @ rows["reaction"] / RIGID - sum(in_plan) + friction)

    def bracing(self, frames: Sequence[PlacedFrame]) -> Bracing:
        """Its "bars" are the forces of one frame after another; its "frame_force" is theirs on the top flanges."""
        if not frames:
            none = {"bars": 0, "frame_force": self.cut_rows.size * len(self.girders)}
            responses = {name: sparse.csr_array((count, self.size)) for name, count in none.items()}
            return Bracing(sparse.csr_array((self.size, self.size)), responses, np.zeros(0, dtype=np.intp))
        ends = np.array([each.rows for each in frames]), np.array([(each.bay, each.bay + 1) for each in frames])
        spans = np.diff(self.plan[ends], axis=1)[:, 0]
        widths = np.linalg.norm(spans, axis=1)
        directions = np.stack(np.broadcast_arrays(spans / widths[:, None], UP), axis=1)
        corners = (np.stack([top[ends], bottom[ends]], axis=2) for top, bottom in zip(*self.edges, strict=True))
        points = Points(*(np.repeat(each.reshape(-1, 4, 1), 2, axis=2) for each in corners))
        moves = moves_of(points, directions[:, None], self.size)
        local = [each.frame.matrices(*shape) for each, *shape in zip(frames, widths, self.levels[ends], strict=True)]
        stiffness, forces = (sparse.csr_array(sparse.block_diag(each)) @ moves for each in zip(*local, strict=True))
        whole = sparse.csr_array(moves.T @ stiffness)
        sideways = moves_of(self.edges[0].at(self.cut_rows), -to_the_left(self.headings[self.cut_rows]), self.size)
        translations = sparse.diags_array((np.arange(self.size) % 6 < 3).astype(float))
        responses = {"bars": forces, "frame_force": sparse.csr_array(sideways @ translations @ whole)}
        return Bracing(whole, responses, np.repeat(ends[0][:, 0], [len(each) for _, each in local]))
