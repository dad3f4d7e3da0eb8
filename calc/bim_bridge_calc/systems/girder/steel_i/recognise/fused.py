"""Stiffeners that are one shell with their girder, found by their two faces."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bim_bridge.model.geometry import Ints
from bim_bridge_calc.recognition.bodies import Body, Form
from bim_bridge_calc.recognition.cuts import groups
from bim_bridge_calc.systems.girder.steel_i.recognise.fittings import Fitting, fitting_of
from bim_bridge_calc.systems.girder.steel_i.recognise.girder import MeasuredGirder

_ONE_PLANE = 3.0  # Faces this close along the girder are one face of a stiffener.
_THICKEST = 80.0  # Two faces further apart are not of one stiffener.
_NARROWEST = 30.0  # A narrower face is a weld or the end of a plate.
_FACES_ALONG = 0.45  # As a cosine: the face of a stiffener is skewed by less than 63°,
_UPRIGHT = 0.2  # and leans by less than 12°.


def fused_plates(girder: MeasuredGirder) -> list[Fitting]:
    """The plates on edge against the web, each as a body of its own that keeps the number of the girder's."""
    webs = [girder.scene.bodies[index] for index in dict.fromkeys(piece.body for piece in girder.line.pieces)]
    return [fitting_of(girder, _part(body, faces)) for body in webs for faces in _plates(girder, body)]


def _plates(girder: MeasuredGirder, body: Body) -> Iterator[Ints]:
    """The faces of each: two planes close together that stand across the girder, on one side of its web."""
    corners = girder.relative(body.points(girder.frame))[body.form.faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    areas, (x, y, z) = np.linalg.norm(normals, axis=1), corners.mean(axis=1).T
    _, _, depth, web, _, _, _ = girder.sizes(x)
    across = (
        (abs(normals[:, 0]) > _FACES_ALONG * areas) & (abs(normals[:, 2]) < _UPRIGHT * areas) & (z < 0) & (z > -depth)
    )
    for side in (1, -1):
        faces = np.flatnonzero(across & (side * y > web / 2 + 1))
        ahead, left, up = normals[faces].T
        roots = x[faces] + (left * y[faces] + up * (z[faces] + depth[faces] / 2)) / ahead
        planes = [(each[0], faces[(roots >= each[0]) & (roots <= each[-1])]) for each in groups(roots, _ONE_PLANE)]
        large = [(at, own) for at, own in planes if areas[own].sum() > _NARROWEST * depth[own[0]]]
        last = -np.inf
        for (at, front), (beyond, back) in pairwise(large):
            if at > last and beyond - at <= _THICKEST:
                last = beyond
                yield np.concatenate([front, back])


def _part(body: Body, faces: Ints) -> Body:
    used, renumbered = np.unique(body.form.faces[faces], return_inverse=True)
    return replace(body, form=Form(body.form.vertices[used], renumbered.reshape(-1, 3)), sweep=None)
