"""St Venant's torsion constant of any outline, between bounds.

Quadratic triangles solve the problem twice. Prandtl's stress function gives too little and the warping function too
much; the gap between them is the integral of the squared difference of their stresses (Prager and Synge), so it also
shows which triangles to split. Both functions are quadratic across a thin plate, so a plate needs few triangles.
"""

from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array, csc_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu
from skfem import MeshTri

from bim_bridge.model import Floats, Ints, Outline, flatten

_FINE = np.radians(1.5)
_MOST_TRIANGLES = 100_000
_SIDES = ((0, 1), (1, 2), (0, 2))  # in the order of scikit-fem's facets


def torsion_constant(outline: Outline, tolerance: float = 0.005) -> float | None:
    """J within ``tolerance``; None for an outline that crosses itself, or is too intricate for the bounds to meet."""
    outer, *holes = (flatten(ring, _FINE) - outline.outer[0, :2] for ring in (outline.outer, *outline.holes))
    polygon = shapely.Polygon(outer, holes)
    if not polygon.is_valid:
        return None
    thickness = 2 * polygon.area / polygon.length
    polygon = _coarsened(polygon, thickness * tolerance)
    mesh = _mesh(polygon.segmentize(max(polygon.length / 2000, min(3 * thickness, polygon.length / 24))))
    while mesh.nelements < _MOST_TRIANGLES:
        lower, gaps = _bounds(mesh)
        if gaps.sum() <= 2 * tolerance * lower:
            return float(lower + gaps.sum() / 2)
        worst = np.argsort(-gaps)
        mesh = mesh.refined(worst[: np.searchsorted(np.cumsum(gaps[worst]), 0.9 * gaps.sum()) + 1])
    return None


def _coarsened(polygon: Any, sag: float) -> Any:
    """With fewer corners, each moved out by what its two chords cut off, so that no wall gets thinner or thicker."""
    rings = []
    for fine, coarse in zip(shapely.get_rings(polygon), shapely.get_rings(polygon.simplify(sag)), strict=True):
        points, kept = (shapely.get_coordinates(ring)[:-1] @ np.array([1, 1j]) for ring in (fine, coarse))
        at = np.flatnonzero(np.isin(points, kept))
        points, at = np.roll(points, -at[0]), at - at[0]
        ahead, behind = np.roll(points[at], -1), np.roll(points[at], 1)
        swept = np.add.reduceat((points.conj() * np.roll(points, -1)).imag, at)
        lost = (swept - (points[at].conj() * ahead).imag) / 2
        moved = points[at] - 1j * (lost + np.roll(lost, 1)) / (ahead - behind).conj()
        rings.append(np.column_stack([moved.real, moved.imag]))
    coarser = shapely.Polygon(rings[0], rings[1:])
    return coarser if coarser.is_valid else polygon


def _mesh(polygon: Any) -> Any:
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon)).reshape(-1, 4, 2)[:, :3]
    points, triangles = np.unique(corners[..., 0] + 1j * corners[..., 1], return_inverse=True)
    return MeshTri(np.array([points.real, points.imag]), np.ascontiguousarray(triangles.reshape(-1, 3).T))


def _shape_gradients() -> Floats:
    """(side, shape, corner): each shape function's gradient at each side's middle, in the corners' linear ones."""
    table = np.zeros((3, 6, 3))
    for row, middle in zip(table, np.eye(3)[list(_SIDES),].mean(axis=1), strict=True):
        row[:3] = np.diag(4 * middle - 1)
        for shape, (first, second) in enumerate(_SIDES, start=3):
            row[shape, [first, second]] = 4 * middle[[second, first]]
    return table


_GRADIENTS = _shape_gradients()


def _bounds(mesh: Any) -> tuple[float, Floats]:
    """The lower bound, and each triangle's share of the gap to the upper. Vectors are complex numbers."""
    corners = (mesh.p[0] + 1j * mesh.p[1])[mesh.t.T]
    opposite = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
    twice_area = (opposite[:, 0].conj() * opposite[:, 1]).imag
    weights = abs(twice_area) / 6  # the rule of the three mid-sides is exact for all that follows
    gradients = np.einsum("qsc,tc->tsq", _GRADIENTS, 1j * opposite / twice_area[:, None])
    stiffness = weights[:, None, None] * np.einsum("tsq,trq->tsr", gradients, gradients.conj()).real
    position = corners[:, list(_SIDES)].mean(axis=2)
    nodes = np.vstack([mesh.t, mesh.nvertices + mesh.t2f]).T

    def nearest_gradient(field: Any, unknowns: Ints) -> Any:
        loads = weights[:, None] * np.einsum("tsq,tq->ts", gradients, field.conj()).real
        return np.einsum("tsq,ts->tq", gradients, _solve(stiffness, loads, unknowns))

    by_stress_function = 1j * nearest_gradient(position, _one_unknown_a_boundary(mesh)[nodes])
    by_warping = 1j * position - nearest_gradient(1j * position, nodes)
    lower = weights @ (abs(by_stress_function) ** 2).sum(axis=1)
    return float(lower), weights * (abs(by_warping - by_stress_function) ** 2).sum(axis=1)


def _one_unknown_a_boundary(mesh: Any) -> Ints:
    """Numbers the nodes so that all on one boundary share a number, as the stress function is constant there."""
    sides = mesh.boundary_facets()
    count = mesh.nvertices + mesh.nfacets
    links = (mesh.facets[:, sides].ravel(), np.tile(mesh.nvertices + sides, 2))
    return np.asarray(connected_components(coo_array((np.ones(2 * len(sides)), links), (count, count)), False)[1])


def _solve(stiffness: Floats, loads: Floats, unknowns: Ints) -> Floats:
    """The values at each triangle's nodes, with the first unknown held at zero."""
    rows, columns = np.repeat(unknowns, 6, axis=1).ravel(), np.tile(unknowns, 6).ravel()
    matrix = csc_array((stiffness.ravel(), (rows, columns)))[1:, 1:]
    factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.asarray(np.append(0.0, factors.solve(np.bincount(unknowns.ravel(), loads.ravel())[1:]))[unknowns])
