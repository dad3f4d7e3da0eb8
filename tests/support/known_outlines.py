"""Outlines whose properties are known in closed form."""

import math

import numpy as np

from bim_bridge.model.outline import Outline, circle, rectangle, ring

QUARTER = math.tan(math.pi / 8)


def i_outline(top=(400, 20), web=(1600, 12), bottom=(600, 30), root=0.0, bulge=-QUARTER):
    """An I standing on y = 0. Its four root corners are arcs, or chamfers with a bulge of zero."""
    x, low, high = web[1] / 2, bottom[1], bottom[1] + web[0]
    stem = [(x + root, low, bulge), (x, low + root, 0), (x, high - root, bulge), (x + root, high, 0)]
    right = [(bottom[0] / 2, 0, 0), (bottom[0] / 2, low, 0), *(stem if root else [(x, low, 0), (x, high, 0)])]
    right += [(top[0] / 2, high, 0), (top[0] / 2, high + top[1], 0)]
    left = [(-right[n][0], right[n][1], right[n - 1][2]) for n in reversed(range(len(right)))]
    return Outline(ring(right + left))


def voided_slab():
    return Outline(rectangle(0, 0, 6000, 1000), tuple(circle(1000 * n, 480, 650) for n in range(1, 6)))


def moved(outline, angle=0.0, shift=(0.0, 0.0)):
    turn = np.array([[math.cos(angle), math.sin(angle), 0], [-math.sin(angle), math.cos(angle), 0], [0, 0, 1]])
    outer, *holes = (boundary @ turn + (*shift, 0) for boundary in (outline.outer, *outline.holes))
    return Outline(outer, tuple(holes))
