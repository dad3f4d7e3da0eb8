"""The top plates of the splices, on which no stud can stand."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Flags, Floats, Location
from bim_bridge.model.girder import Splice
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.systems.girder.steel_i.detailing import SpliceDetail
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.steel_i.patterns import flange_bolts
from ..splices.locate import propose_joints


@dataclass(frozen=True)
class SplicePlate:
    """The outer plate of a top flange splice."""

    at: float
    length: float
    """Zero if it is unknown."""
    given: bool
    location: str

    def covers(self, rows: Floats, diameter: float) -> Flags:
        """Whether the studs of each row would stand on it, even in part."""
        return np.asarray(np.abs(rows - self.at) < (self.length + diameter) / 2 - 0.01) & bool(self.length)


def splice_plates(girder: SteelGirder, details: Sequence[SpliceDetail]) -> list[SplicePlate]:
    """The plates of the girder's splices, or of those that are proposed while they are unknown."""
    splices, plates = girder.keys.splices or (), []
    if girder.keys.splices is None:
        with suppress(CannotCheckError):
            splices = tuple(Splice(at=at) for at in propose_joints(girder))
    for number, splice in enumerate(sorted(splices, key=lambda splice: splice.at), 1):
        detail = next((detail for detail in details if abs(detail.splice.at - splice.at) < 1), None)
        given = flange_bolts(splice.top_flange)
        bolts = given or (flange_bolts(detail.splice.top_flange) if detail else None)
        location = detail.location if detail else Location("splice", number)
        plates.append(SplicePlate(splice.at, bolts.length if bolts else 0.0, given is not None, location))
    return plates
