"""Load-induced fatigue of a girder's details and of the deck's bars."""

from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue import bars
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.details import Details
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.ranges import Fibre
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.resistance import Resistance, resistance
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder

__all__ = ["Fibre", "Resistance", "check", "resistance"]


def check(girder: SteelGirder, log: CheckLog) -> None:
    Details(girder, log).check()
    bars.check(girder, log)
    if any(each.loss for each in girder.keys.section_loss or ()):
        log.leave_out("fatigue at the edges of holes and in pitted steel")
