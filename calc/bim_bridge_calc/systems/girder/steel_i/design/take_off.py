"""What the steelwork weighs, and what the shop has to make."""

from dataclasses import dataclass
from itertools import pairwise

from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.materials import STEEL_WEIGHT
from bim_bridge_calc.systems.girder.steel_i.arrangement import PlacedGirder, place_girders
from bim_bridge_calc.systems.girder.steel_i.splice_parts import connections


@dataclass(frozen=True)
class TakeOff:
    """Of all the girders, between their end bearings. Cross-frames, studs and bolts are not weighed."""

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
