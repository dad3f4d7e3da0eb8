"""The web: shear, stiffeners and welds."""

from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from . import bearings, bends, longitudinal, shear, transverse, welds
from .resistance import shear_resistance

__all__ = ["check", "shear_resistance"]


def check(girder: SteelGirder, log: CheckLog) -> None:
    for part in (shear, transverse, longitudinal, bearings, bends, welds):
        part.check(girder, log)
