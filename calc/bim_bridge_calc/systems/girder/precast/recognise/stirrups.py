"""The stirrups of a precast girder, from the upright legs of a model's bars."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from bim_bridge.model import grouped
from bim_bridge.model.prestressed import StirrupZone
from bim_bridge_calc.recognition import Body, Scene, cut, groups, region
from bim_bridge_calc.recognition.bar_index import BarIndex
from bim_bridge_calc.recognition.superstructure.notes import snap
from .tendons import stated
from .units import MeasuredUnit

_ONE_STIRRUP = 20.0  # Legs that are this near along the girder are one stirrup, or one bundle.
_REACH = (0.12, 0.8)  # A leg runs from below the first of these shares of the depth to above the second.
_INTO_DECK = 50.0
_SAME_SPACING = 1.5
_AS_DRAWN = 0.9  # A bar that is drawn with less than this share of its stated diameter is taken as it is drawn.
_STATED_AREA = (0.05, 1.1)  # As shares of the circle. An area outside them is in another unit, or of several legs.
_HOOK = 130.0  # In a shallow girder a leg may begin this far above the soffit.


def _leg_area(body: Body, drawn: float) -> float:
    diameter, area = stated(body.element, "NominalDiameter"), stated(body.element, "CrossSectionArea")
    if not diameter or drawn < _AS_DRAWN * diameter:
        return math.pi * drawn**2 / 4
    circle = math.pi * diameter**2 / 4
    return area if area and _STATED_AREA[0] < area / circle < _STATED_AREA[1] else circle


def _diameter(leg: Any) -> float:
    """Across the corners of a round bar, and by its area for one that is cut on a slant."""
    import shapely

    return float(min(2 * shapely.minimum_bounding_radius(leg), 1.1 * math.sqrt(4 * leg.area / math.pi)))


def _legs(unit: MeasuredUnit, bars: BarIndex, haunch: float) -> tuple[list[tuple[float, float, bool]], list[Body]]:
    """Each leg's distance and area, and whether it reaches into the deck; then the bars that have legs."""
    corners = unit.frame.world(
        np.array([[x, y, z] for x in unit.box[:, 0] for y in unit.box[:, 1] for z in unit.box[:, 2]])
    )
    shape, legs, bodies, cuts = unit.shape, [], [], {}
    places = np.zeros((0, 2))
    level = sum(shape.web_heights) / 2 + 0.013
    box = np.array([corners.min(axis=0), corners.max(axis=0)])
    for body in Scene(bars.reaching([box], shape.h / 3)).near(*box):
        if body.form.size[2] < shape.h / 3:
            continue
        points = unit.local(body.form.vertices + body.shift)
        if points[:, 2].min() > max(_REACH[0] * shape.h, _HOOK) or points[:, 2].max() < _REACH[1] * shape.h:
            continue
        key = body.form, round(points[0, 2])
        if key not in cuts:
            found = region([cut(np.roll(points - points[0] * (1, 1, 0), 1, axis=1), body.form.faces, level)])
            cuts[key] = [
                (*each.centroid.coords[0], _diameter(each)) for each in getattr(found, "geoms", [found]) if each.area
            ]
        for x, y, drawn in np.reshape(cuts[key], (-1, 3)) + points[0] * (1, 1, 0):
            if 0 < x < unit.length and ((-y > shape.webs[:, 0]) & (-y < shape.webs[:, 1])).any():
                if not (np.hypot(*(places - (x, y)).T) < _AS_DRAWN * drawn).any():  # else it is drawn twice
                    places = np.vstack([places, (x, y)])
                    is_tie = points[:, 2].max() > shape.h + haunch + _INTO_DECK
                    legs.append((float(x), _leg_area(body, float(drawn)), is_tie))
                bodies.append(body)
    return legs, bodies


def _zones(stirrups: Sequence[tuple[float, float, float]], half: float) -> list[StirrupZone]:
    """From the distance, the area and the area of ties of each stirrup, going in from one end to past the middle."""
    zones: list[tuple[float, float, float, float]] = []
    for (behind, *_), (at, area, ties) in pairwise([(0.0, 0.0, 0.0), *stirrups]):
        if behind >= half - _SAME_SPACING:
            break
        is_same = (
            zones and abs(zones[-1][1] - (at - behind)) < _SAME_SPACING and np.allclose(zones[-1][2:], (area, ties))
        )
        zones[-1:] = [(at, *zones[-1][1:])] if is_same else [*zones[-1:], (at, at - behind, area, ties)]
    return [
        StirrupZone(
            to=snap(to), spacing=snap(max(s, 1.0)), area=round(area, 2), ties=None if ties == area else round(ties, 2)
        )
        for to, s, area, ties in zones
    ]


def weaker(first: Sequence[StirrupZone], second: Sequence[StirrupZone]) -> tuple[StirrupZone, ...]:
    """At each distance from the ends, the lesser steel of the two ends at the wider of their spacings."""
    reach = min(first[-1].to, second[-1].to)
    ends = [
        each[-1]
        for each in groups((zone.to for zone in (*first, *second) if zone.to <= reach + _SAME_SPACING), _SAME_SPACING)
    ]
    found: list[StirrupZone] = []
    for to in ends:
        pair = [next(zone for zone in zones if zone.to >= to - 2 * _SAME_SPACING) for zones in (first, second)]
        zone, widest = min(pair, key=lambda zone: zone.area / zone.spacing), max(each.spacing for each in pair)
        if widest > zone.spacing + _SAME_SPACING:
            zone = zone.model_copy(update={"spacing": widest, "area": round(zone.area * widest / zone.spacing, 2)})
        ties = min((each.area if each.ties is None else each.ties) / each.spacing for each in pair) * zone.spacing
        zone = zone.model_copy(update={"to": to, "ties": None if ties > zone.area - 0.5 else round(ties, 2)})
        is_same = found and found[-1].model_copy(update={"to": to}) == zone
        found[-1:] = [zone] if is_same else [*found[-1:], zone]
    return tuple(found)


def read_stirrups(
    unit: MeasuredUnit, bars: BarIndex, haunch: float
) -> tuple[tuple[StirrupZone, ...] | None, list[Body]]:
    """The zones, and the bars that they were read from. With no legs in the webs they are unknown."""
    legs, bodies = _legs(unit, bars, haunch)
    if not legs:
        return None, []
    places = [each[0] for each in groups((x for x, *_ in legs), _ONE_STIRRUP)]
    stirrups = [
        (
            float(np.mean([x for x, *_ in own])),
            sum(area for _, area, _ in own),
            sum(area * ties for _, area, ties in own),
        )
        for own in grouped(sorted(legs), lambda leg: int(np.searchsorted(places, leg[0], side="right")))
    ]
    backward = [(unit.length - at, area, ties) for at, area, ties in reversed(stirrups)]
    return weaker(*(_zones(each, unit.length / 2) for each in (stirrups, backward))), bodies
