"""Notices an exporter that writes too few decimals to hold the thickness of a plate."""

from collections.abc import Collection

import numpy as np

from bim_bridge.model.geometry import Floats, Solid
from bim_bridge_adapters.ifc.read.meshes import volume

_FINEST, _COARSEST = 0.2, 35.0  # The steps that are looked for, in mm.
_WHOLE_SIZES = 1.0  # Designers choose whole millimetres, so a step this fine needs more evidence.


def rounding_step(meshes: Collection[Solid], unit: float) -> float:
    """The last decimal place of the file's unit, in mm, if meshes of steel plate were rounded to it; else zero."""
    long = [mesh for mesh in meshes if np.ptp(mesh.vertices, axis=0).max() > 2000]
    plates = [mesh for mesh in long if _is_thin(mesh)]
    for decimals in range(5):
        step = unit / 10.0**decimals
        on_grid = [mesh for mesh in plates if _on_grid(mesh.vertices / step)] if _FINEST <= step <= _COARSEST else []
        if 2 * len(on_grid) < len(plates):
            continue
        if any(_uses_last_place(mesh, step) if step > _WHOLE_SIZES else _is_turned(mesh) for mesh in on_grid):
            return step
    return 0.0


def _is_thin(mesh: Solid) -> bool:
    """Whether its mean thickness is under 100 mm."""
    a, b, c = mesh.vertices[mesh.faces.T]
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    return bool(2 * volume(mesh.vertices, mesh.faces) < 100 * area)


def _on_grid(steps: Floats) -> bool:
    return bool(np.abs(steps - np.round(steps)).max() < 1e-3)


def _uses_last_place(mesh: Solid, step: float) -> bool:
    """Whole numbers and halves alone are a designer's sizes."""
    return bool((np.round(mesh.vertices / step) % 5).any())


def _is_turned(mesh: Solid) -> bool:
    """Whether it is oblique in plan. Its true corners cannot then all lie on the grid."""
    sides = np.abs(mesh.vertices[mesh.faces] - mesh.vertices[mesh.faces[:, [1, 2, 0]]]).reshape(-1, 3)[:, :2]
    long = sides[sides.max(axis=1) > 100]
    return bool(len(long) and (long.min(axis=1) > _FINEST / 2).mean() > 0.95)
