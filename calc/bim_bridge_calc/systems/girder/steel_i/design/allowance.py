"""Keeps ``loads.details`` at or above the weight of the details that a design has."""

from typing import TypeVar

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.girder.bridge import GirderBridge, Line
from bim_bridge.model.materials import STEEL_WEIGHT
from bim_bridge.model.parts import Part
from bim_bridge.model.superstructure.loads import Loads
from bim_bridge.model.units import FOOT, KIP
from bim_bridge_calc.systems.editing import edited, value_at
from bim_bridge_calc.systems.girder.steel_i.arrangement import place_girders
from bim_bridge_calc.systems.girder.steel_i.solids import solids
from bim_bridge_calc.systems.stock import Catalogue, up

T = TypeVar("T", GirderBridge, Line)

_DETAILS = ("stiffener", "splice_plate", "filler", "bolt", "stud", "brace")
_OVER_A_SUPPORT = 300.0
"""What stands this near a support line loads no span."""
_GROWTH = 1.05
"""A raised allowance leaves room for the details to grow with the load that it adds."""
_STEP = {"si": 0.05, "us": 0.005 * KIP / FOOT}


def details_weight(bridge: GirderBridge) -> float:
    """Of the details that its model shows, on a length of one girder: the mean over the span where that is most."""
    girders = sorted(place_girders(bridge), key=lambda girder: girder.y)
    supports = np.array([np.add(girder.x, girder.supports) for girder in girders])
    x, y, weights = np.concatenate([_weighed(part) for part in solids(bridge) if part.kind in _DETAILS]).T
    past = np.array([x - np.interp(y, [girder.y for girder in girders], line) for line in supports.T])
    in_span = (past[:-1] > _OVER_A_SUPPORT) & (past[1:] < -_OVER_A_SUPPORT)
    return float((in_span @ weights / np.diff(supports).sum(axis=0)).max())


def _weighed(part: Part) -> Floats:
    """A row for each copy: where it stands in plan, and its weight."""
    volumes, centres = [], []
    for prism in part.prisms:
        section, axes = prism.outline.polygon, np.array([prism.x_axis, prism.y_axis])
        volumes.append(section.area * abs(np.linalg.det([*axes, prism.sweep])))
        centres.append(np.add(prism.origin, np.divide(prism.sweep, 2)) + section.centroid.coords[0] @ axes)
    places = np.average(centres, axis=0, weights=volumes) + np.array(part.copies)
    return np.column_stack([places[:, :2], np.full(len(places), STEEL_WEIGHT * sum(volumes))])


def wanted_allowance(detailed: GirderBridge, catalogue: Catalogue) -> float | None:
    """None if the girders' allowances cover their details, or a typed ``dc1`` stands in their place."""
    loads = (detailed.line(name).loads or Loads() for name in detailed.girder_names)
    given = [each.details or 0.0 for each in loads if each.dc1 is None]
    if not given or (weight := details_weight(detailed)) <= np.mean(given):
        return None
    return up(_GROWTH * weight, _STEP[catalogue.units])


def with_allowance(bridge: GirderBridge, least: float) -> GirderBridge:
    """No allowance is lowered."""

    def raised(item: T) -> T:
        given = value_at(item, "loads.details")
        return item if given is None else edited(item, {"loads.details": max(given, least)})

    return edited(raised(bridge), {"lines": tuple(map(raised, bridge.lines))})


def raised_allowance(brief: GirderBridge, bridge: GirderBridge) -> float | None:
    """What a design has in place of the brief's allowance; None if it has kept that."""
    pairs = ([value_at(each.line(name), "loads.details") for each in (brief, bridge)] for name in bridge.girder_names)
    return next((new for old, new in pairs if new != old), None)
