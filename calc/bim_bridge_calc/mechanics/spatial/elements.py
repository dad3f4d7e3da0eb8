"""Beams and flat shells in space, many at a time. Each node has three displacements and then three rotations."""

import numpy as np

from bim_bridge.model import Floats

_CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
_GAUSS = _CORNERS / np.sqrt(3)
_DRILLING = 1e-6
"""The stiffness of a shell about its normal, as a part of E t times its area. It only keeps the matrix regular."""
_BENDING = np.array([[12.0, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def _axes(x: Floats, toward_y: Floats) -> Floats:
    """For each element, its three local directions as rows."""
    x, z = _unit(x), _unit(np.cross(x, toward_y))
    return np.stack([x, np.cross(z, x), z], axis=1)


def _to_world(local: Floats, axes: Floats) -> Floats:
    turn = np.zeros_like(local)
    for at in range(0, local.shape[1], 3):
        turn[:, at : at + 3, at : at + 3] = axes
    return np.asarray(turn.swapaxes(1, 2) @ local @ turn)


def _add(matrix: Floats, dofs: list[int], block: Floats) -> None:
    matrix[:, np.array(dofs)[:, None], dofs] += block


def beams(ends: Floats, toward_y: Floats, EA: Floats, EI_y: Floats, EI_z: Floats, GJ: Floats) -> Floats:
    """The stiffness of straight beams without shear deformation. ``ends`` is (beams, 2, 3)."""
    span = ends[:, 1] - ends[:, 0]
    L, local = np.linalg.norm(span, axis=1), np.zeros((len(ends), 12, 12))
    for dofs, rigidity in (([0, 6], EA), ([3, 9], GJ)):
        _add(local, dofs, (rigidity / L)[:, None, None] * np.array([[1, -1], [-1, 1]]))
    for dofs, rigidity, sign in (([1, 5, 7, 11], EI_z, 1), ([2, 4, 8, 10], EI_y, -1)):
        arms = np.stack([L**0, sign * L] * 2, axis=1)
        _add(local, dofs, (rigidity / L**3)[:, None, None] * _BENDING * arms[:, :, None] * arms[:, None, :])
    return _to_world(local, _axes(span, toward_y))


def _bilinear(point: Floats) -> Floats:
    """The gradients (2, 4) of the corners' shape functions in the parent square."""
    return np.asarray(_CORNERS.T * (1 + _CORNERS[:, ::-1] * point[::-1]).T / 4)


def _serendipity(point: Floats) -> Floats:
    """The same (2, 8) for the corners, and then the middles of the sides that follow them."""
    xi, eta = point
    middles = np.array(
        [
            [-xi * (1 - eta), (1 - eta**2) / 2, -xi * (1 + eta), -(1 - eta**2) / 2],
            [-(1 - xi**2) / 2, -eta * (1 + xi), (1 - xi**2) / 2, -eta * (1 - xi)],
        ]
    )
    return np.hstack([_bilinear(point) - (middles + np.roll(middles, 1, axis=1)) / 2, middles])


def _strains(gradients: Floats) -> Floats:
    """The three plane strains of a field with two components at each node."""
    strains = np.zeros((len(gradients), 3, 2 * gradients.shape[2]))
    strains[:, 0, 0::2] = strains[:, 2, 1::2] = gradients[:, 0]
    strains[:, 1, 1::2] = strains[:, 2, 0::2] = gradients[:, 1]
    return strains


def _membrane(plane: Floats, material: Floats) -> Floats:
    """With the incompatible modes of Taylor, Beresford and Wilson (QM6), so that one row of them bends truly."""
    centre, whole = _bilinear(np.zeros(2)) @ plane, np.zeros((len(plane), 12, 12))
    for point in _GAUSS:
        jacobian = _bilinear(point) @ plane
        area = np.linalg.det(jacobian)[:, None, None]
        modes = np.linalg.inv(centre) @ np.diag(-2 * point) * np.linalg.det(centre)[:, None, None] / area
        strains = _strains(np.concatenate([np.linalg.inv(jacobian) @ _bilinear(point), modes], axis=2))
        whole += strains.swapaxes(1, 2) @ material @ strains * area
    return np.asarray(whole[:, :8, :8] - whole[:, :8, 8:] @ np.linalg.solve(whole[:, 8:, 8:], whole[:, 8:, :8]))


def _plate(plane: Floats, material: Floats) -> Floats:
    """The discrete Kirchhoff quadrilateral of Batoz and Ben Tahar, in w and the rotations about x and y."""
    slopes = np.zeros((len(plane), 8, 2, 12))
    for corner in range(4):
        slopes[:, corner, 0, 3 * corner + 2], slopes[:, corner, 1, 3 * corner + 1] = 1, -1
    for start in range(4):
        end = (start + 1) % 4
        side, both = plane[:, end] - plane[:, start], slopes[:, start] + slopes[:, end]
        per_length = side / (side**2).sum(axis=1, keepdims=True)
        slopes[:, 4 + start] = both / 2 - 0.75 * per_length[:, :, None] * (side[:, None, :] @ both)
        slopes[:, 4 + start, :, 3 * start] += 1.5 * per_length
        slopes[:, 4 + start, :, 3 * end] -= 1.5 * per_length
    whole = np.zeros((len(plane), 12, 12))
    for point in _GAUSS:
        jacobian = _bilinear(point) @ plane
        curvatures = _strains(np.linalg.inv(jacobian) @ _serendipity(point)) @ slopes.reshape(-1, 16, 12)
        whole += curvatures.swapaxes(1, 2) @ material @ curvatures * np.linalg.det(jacobian)[:, None, None]
    return whole


def _drilling(plane: Floats) -> Floats:
    """Ties each corner's rotation about the normal to that of the membrane, for a unit E t."""
    jacobian = _bilinear(np.zeros(2)) @ plane
    gradients, slips = np.linalg.inv(jacobian) @ _bilinear(np.zeros(2)), np.zeros((len(plane), 4, 24))
    slips[:, :, 0::6], slips[:, :, 1::6], slips[:, :, 5::6] = gradients[:, 1:] / 2, -gradients[:, :1] / 2, np.eye(4)
    return np.asarray(_DRILLING * 4 * np.linalg.det(jacobian)[:, None, None] * slips.swapaxes(1, 2) @ slips)


def shells(corners: Floats, Et: Floats, EI: Floats, poisson: float) -> Floats:
    """The stiffness of flat quadrilaterals. ``corners`` is (shells, 4, 3), and ``EI`` is E t³ / 12."""
    axes = _axes(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    plane = (corners - corners[:, :1]) @ axes[:, :2].swapaxes(1, 2)
    material = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]]) / (1 - poisson**2)
    Et, EI = (np.reshape(each, (-1, 1, 1)) for each in (Et, EI))
    local = Et * _drilling(plane)
    _add(local, [6 * corner + dof for corner in range(4) for dof in (0, 1)], Et * _membrane(plane, material))
    _add(local, [6 * corner + dof for corner in range(4) for dof in (2, 3, 4)], EI * _plate(plane, material))
    return _to_world(local, axes)
