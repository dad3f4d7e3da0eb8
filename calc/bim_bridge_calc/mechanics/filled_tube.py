"""Plastic stress blocks on circles."""

import math

from .bisection import first_true


def segment_area(radius: float, y: float) -> float:
    """The area of the part of a circle beyond a chord ``y`` from its centre."""
    y = min(max(y, -radius), radius)
    return radius**2 * math.acos(y / radius) - y * math.sqrt(radius**2 - y**2)


def segment_angle(diameter: float, area: float) -> float:
    """Half the angle at the centre of the segment that has this area."""
    if area <= 0:
        return 0.0
    return first_true(lambda phi: diameter**2 * (2 * phi - math.sin(2 * phi)) / 8 >= area, 0.0, math.pi)


def plastic_compression(diameter: float, wall: float, f_y: float, f_fill: float, y: float) -> float:
    """The axial force on a filled tube that is compressed beyond ``y``; its fill takes no tension."""
    fill = segment_area(diameter / 2 - wall, y)
    steel = segment_area(diameter / 2, y) - fill
    return f_y * (2 * steel - math.pi * (diameter - wall) * wall) + f_fill * fill


def plastic_axis(diameter: float, wall: float, f_y: float, f_fill: float, compression: float) -> float:
    """From the centre, toward the compressed side. It is at an edge where the section cannot carry the force."""
    return first_true(
        lambda y: plastic_compression(diameter, wall, f_y, f_fill, y) <= compression, -diameter / 2, diameter / 2
    )
