"""The frame under a growing horizontal acceleration, until a hinge reaches its allowable rotation."""

from typing import NamedTuple

import numpy as np

from bim_bridge.model import GRAVITY, Floats
from bim_bridge_calc.mechanics.pushover import push
from ..layout import Direction
from .plane import Plane


class Capacity(NamedTuple):
    displacements: Floats
    """The displacements of the top of the pier that moves most."""
    coefficients: Floats
    """The acceleration, as a part of g."""
    yields: dict[str, int]
    """The point at which each hinge yields, in order."""


def capacity_of(plane: Plane) -> Capacity:
    """A sliding pier is no part of the frame along the bridge, and is left unloaded unless all slide."""
    held = [
        pier for pier in plane.piers if plane.way is Direction.ACROSS or pier.column.pier.top != "sliding"
    ] or plane.piers
    load = plane.frame.driven * GRAVITY
    load[
        plane.frame.matrix([sway for pier in plane.piers if pier not in held for sway in pier.sways.values()]).indices
    ] = 0
    springs = [(pier.column.name, hinge, spring) for pier in held for hinge, spring in pier.springs.items()]
    curve = push(plane.frame, load, {spring.deformation: float(hinge.allowable(2)) for _, hinge, spring in springs})
    yields = {}
    for name, hinge, spring in springs:
        turns, skeleton = curve.read(spring.deformation) * (1 + 1e-6), hinge.skeleton
        if (beyond := np.flatnonzero((turns >= skeleton.positive.x_y) | (turns <= -skeleton.negative.x_y))).size:
            yields[f"{name} {hinge.location}"] = int(beyond[0])
    tops = max((curve.read(pier.top) for pier in held), key=lambda top: top[-1])
    return Capacity(tops, curve.factors, dict(sorted(yields.items(), key=lambda item: item[1])))
