"""The web: shear, stiffeners and welds."""

from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto.steel_i.web import bearings, shear, transverse, welds
from bim_bridge_calc.systems.girder.aashto.steel_i.web.resistance import shear_resistance
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder

__all__ = ["check", "shear_resistance"]


def check(girder: SteelGirder, log: CheckLog) -> None:
    for part in (shear, transverse, bearings, welds):
        part.check(girder, log)
