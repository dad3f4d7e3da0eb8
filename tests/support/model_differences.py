"""Made-up differences between a model and its calculation, for the writers to show."""

from dataclasses import replace
from functools import cache

import numpy as np

from bim_bridge.model.results import Finding, Place, Weighing
from bim_bridge.model.units import Dim, Quantity
from tests.support.report_results import box
from tests.support.review_results import sound

SEVERED = '{ key = "model.missing", element = "G2", model = "0.00353 m3", from = "13 m", to = "13.41 m" }'


def parts(role, element=None):
    return [each for each in sound().subjects if each.role == role and element in (None, each.element)]


def difference(key, subjects, start, end, size, point, extent, element=None, **more):
    dim = {"model.missing": Dim.VOLUME, "model.weight": Dim.FORCE, "model.contact": Dim.LENGTH}[key]
    outline = box(np.subtract(point, np.divide(extent, 2)), extent)
    known = {
        "model": size,
        "project": None,
        "unit": dim.internal,
        "dim": dim,
        "label": ("it differs by ", Quantity(size, dim), " near ", Quantity(start, Dim.DISTANCE)),
        "description": f"it differs by {size:g} {dim.internal}",
        "places": (Place(element=element, start=start, end=end, size=size, point=tuple(point), box=outline),),
        "guids": tuple(each.source.guid for each in subjects),
        "refs": tuple(each.ref for each in subjects),
    }
    return Finding(key=key, structure=subjects[0].structure, element=element, **known | more)


def _on_girder(station):
    """The part of G2 at a station, and the point there at the foot of its web."""
    point = parts("girder", "G2")[0].axis.point(station)
    for each in parts("girder", "G2"):
        low, high = (bound(each.source.solids[0].vertices, axis=0) for bound in (np.min, np.max))
        if low[0] <= point[0] <= high[0]:
            return each, (point[0], point[1], low[2] + 11)
    raise AssertionError("the sample has no girder there")


def severed(start=13000.0, length=400.4, size=3.5204e6, **more):
    girder, point = _on_girder(start + length / 2)
    return difference("model.missing", [girder], start, start + length, size, point, (length, 400, 22), "G2", **more)


def void(**more):
    """It lies wholly inside the deck."""
    deck = parts("deck")[0]
    low, high = deck.source.solids[0].bounds
    point = (low[0] + 0.7 * (high[0] - low[0]), (low[1] + high[1]) / 2, high[2] - 100)
    return difference("model.missing", [deck], 40000.0, 42000.0, 2.4e8, point, (2000, 1200, 100), **more)


def differing(*findings, **more):
    """The girder sample's results, with these findings."""
    incomplete = not all(finding.accepted for finding in findings)
    status = {"status": "incomplete", "incomplete": ("open findings",)} if incomplete else {}
    subjects = tuple(replace(each, incomplete=incomplete) for each in sound().subjects)
    return sound().model_copy(update={"findings": findings, "subjects": subjects, **status, **more})


@cache
def damaged():
    name = sound().structures[0].name
    weights = (
        Weighing(structure=name, location="span 1", model=2.5e6, calculation=2.4e6),
        Weighing(structure=name, location="span 2", model=2.6e6, calculation=None),
    )
    small = severed(20000.0, 30.0, 9e3)
    return differing(severed(), void(), severed(30000.0, accepted=True), negligible=(small,), weights=weights)
