"""The table of systems. It alone knows them all, and hands one what it needs of another."""

from typing import Any

from bim_bridge_calc.systems.cft_base.system import CFT_BASE
from bim_bridge_calc.systems.corner.system import corner_system
from bim_bridge_calc.systems.girder.aashto.steel_i.integral import framed
from bim_bridge_calc.systems.girder.steel_i.recognise import steel_bridges
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from bim_bridge_calc.systems.pier.system import PIER_FRAME
from bim_bridge_calc.systems.slab.system import SLAB
from bim_bridge_calc.systems.system import System
from .girder.prestressed import PRESTRESSED_BRIDGE

CORNER = corner_system(steel_bridges, framed)
SYSTEMS: tuple[System[Any], ...] = (PRESTRESSED_BRIDGE, GIRDER_BRIDGE, CORNER, CFT_BASE, PIER_FRAME, SLAB)
"""In the order in which they are asked what they recognise."""
