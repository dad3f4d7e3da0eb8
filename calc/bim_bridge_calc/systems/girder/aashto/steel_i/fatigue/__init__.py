"""Load-induced fatigue of a girder's details and of the deck's bars."""

from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from . import bars
from .details import Details
from .ranges import Fibre
from .resistance import Resistance, resistance

__all__ = ["Fibre", "Resistance", "check", "resistance"]


def check(girder: SteelGirder, log: CheckLog) -> None:
    Details(girder, log).check()
    bars.check(girder, log)
    if girder.keys.cover_plates:
        log.leave_out("the size of the cover plates' welds")
    if any(each.loss for each in girder.keys.section_loss or ()):
        log.leave_out("fatigue at the edges of holes and in pitted steel")
