"""What the steelwork weighs, what the shop has to make, and the allowance for details that follows."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TypeVar

import numpy as np

from bim_bridge.model import FOOT, KIP, STEEL_WEIGHT, Floats, Part
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge.model.superstructure import Loads
from bim_bridge_calc.systems import Catalogue, edited, up, value_at
from ..arrangement import PlacedGirder, place_girders
from ..solids import solids
from ..splice_parts import connections

T = TypeVar("T", GirderBridge, Line)
_DETAILS = ("stiffener", "splice_plate", "filler", "bolt", "stud", "brace", "gusset")
_OVER_A_SUPPORT = 300.0  # What stands this near a support line loads no span.
_GROWTH = 1.05  # A raised allowance leaves room for the details to grow with the load that it adds.
_STEP = {"si": 0.05, "us": 0.005 * KIP / FOOT}


@dataclass(frozen=True)
class TakeOff:
    """The steel of all the girders, between their end bearings. Cross-frames, studs and bolts are not weighed."""

    plates: float
    fittings: float
    """Stiffeners, splice plates and fillers."""
    shop_splices: int
    stiffeners: int

    @property
    def weight(self) -> float:
        return self.plates + self.fittings


def take_off(bridge: GirderBridge) -> TakeOff:
    girders = place_girders(bridge)
    plates = sum((each.end - each.start) * each.shape.area for girder in girders for each in girder.stretches)
    stiffeners = [volume for girder in girders for volume in _stiffeners(girder)]
    fittings = sum(stiffeners) + sum(map(_splice_plates, girders))
    shop_splices = sum(
        getattr(before.shape, key) != getattr(after.shape, key)
        for girder in girders
        for piece in girder.pieces()
        for before, after in pairwise(piece.stretches)
        for key in ("top_flange", "web", "bottom_flange")
    )
    return TakeOff(STEEL_WEIGHT * plates, STEEL_WEIGHT * fittings, shop_splices, len(stiffeners))


def _stiffeners(girder: PlacedGirder) -> list[float]:
    """The volume of each plate."""
    placed = [(at, each.plate, int(each.sides or 1)) for each in girder.line.stiffeners or () for at in each.at]
    placed += [
        (at, each.plate, 2 * (each.pairs or 1))
        for each in girder.line.bearing_stiffeners or ()
        for number, at in enumerate(girder.supports, 1)
        if number in (each.supports or (number,))
    ]
    return [
        plate.area * shape.web.width
        for at, plate, count in placed
        if plate and (shape := girder.shape_at(at))
        for _ in range(count)
    ]


def _splice_plates(girder: PlacedGirder) -> float:
    volume = 0.0
    for splice in girder.line.splices or ():
        before, after = girder.shape_at(splice.at), girder.shape_at(splice.at, after=True)
        for connection in connections(splice, before, after) if before and after else ():
            volume += sum(t * b * length for t, b, length in (ply.sizes for ply in connection.plies))
    return volume


def details_weight(bridge: GirderBridge) -> float:
    """The weight per length of one girder's modelled details: the mean over the span where that is most."""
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
