"""Shapes and alignments for the files that step_files.py writes."""

import math

import numpy as np
from scipy.special import fresnel

from tests.support.step_files import enum, typed

RADIUS, TRANSITION = 300e3, 60e3
A = math.sqrt(RADIUS * TRANSITION)
CUBE = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
SIDES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


def on_clothoid(distance):
    return np.array(fresnel(distance / (A * math.sqrt(math.pi)))[::-1]) * A * math.sqrt(math.pi)


def segment(f, origin, heading, length, parent, start=0):
    place = f.axes2(origin, (math.cos(heading), math.sin(heading)))
    return f.CurveSegment(
        enum("CONTINUOUS"), place, typed("LengthMeasure", start), typed("LengthMeasure", length), parent
    )


def x_axis(f):
    return f.Line(f.point(0, 0), f.Vector(f.Direction((1, 0)), 1))


def road(f):
    """A clothoid and a curve to the left, over a grade and a crest, as Civil 3D and OpenBridge write them."""
    plan = [segment(f, (0, 0), 0, TRANSITION, f.Clothoid(f.axes2(), A))]
    plan.append(segment(f, on_clothoid(TRANSITION), TRANSITION / RADIUS / 2, 50e3, f.Circle(f.axes2(), RADIUS)))
    crest = f.PolynomialCurve(f.axes2(), (0, 1), (1600, 0.03, -0.06 / 90e3 / 2), None)
    grades = [segment(f, (0, 1000), math.atan(0.03), math.hypot(20e3, 600), x_axis(f))]
    grades.append(segment(f, (20e3, 1600), math.atan(0.03), 90e3 * (1 + 0.03**2 / 6), crest))
    return f.GradientCurve(grades, False, f.CompositeCurve(plan, False), None)


def height(station):
    return 1000 + 0.03 * station - 0.06 / 90e3 / 2 * max(station - 20e3, 0) ** 2


def at(f, curve, distance, left=None, up=None, axis=None, reference=None):
    where = f.PointByDistanceExpression(typed("LengthMeasure", distance), left, up, None, curve)
    return f.Axis2PlacementLinear(where, axis and f.Direction(axis), reference and f.Direction(reference))


def sectioned(f, profiles, stations, references=None, curve=None):
    curve = curve or f.line((0, 0, 0), (stations[-1], 0, 0))
    turns = references or [None] * len(stations)
    places = [at(f, curve, s, axis=turn and (0, 0, 1), reference=turn) for s, turn in zip(stations, turns, strict=True)]
    return f.SectionedSolidHorizontal(curve, profiles, places)


def shell(f, corners, sides=SIDES):
    points = [f.point(*each) for each in corners]
    return f.ClosedShell([f.Face([f.FaceOuterBound(f.PolyLoop([points[i] for i in side]), True)]) for side in sides])


def girder(f):
    return f.extrusion(f.profile("IShape", None, 300, 1000, 10, 20, None, None, None), 6000)


def half_space(f, origin, normal, agreement=False):
    return f.HalfSpaceSolid(f.Plane(f.axes(origin, normal)), agreement)


def cut(f, solid, *tools, operator="DIFFERENCE"):
    for tool in tools:
        solid = f.BooleanResult(enum(operator), solid, tool)
    return solid


def property_set(f, name, **values):
    members = [f.PropertySingleValue(key, None, value, None) for key, value in values.items()]
    return f.rooted("PropertySet", members, name=name)
