"""The drawings and plots of a girder bridge."""

from collections.abc import Sequence

from bim_bridge.model.drawing import Drawing
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.results import Check
from bim_bridge_calc.systems.girder.steel_i.detailing import Details
from bim_bridge_calc.systems.girder.steel_i.draw.envelopes import plots
from bim_bridge_calc.systems.girder.steel_i.draw.general import typical_outlines, understood
from bim_bridge_calc.systems.girder.steel_i.draw.splice_sheets import splice_sheets
from bim_bridge_calc.systems.girder.steel_i.draw.stud_sheets import stud_sheets

__all__ = ["details", "plots", "typical_outlines", "understood"]


def details(bridge: GirderBridge, details: Sequence[Details], checks: Sequence[Check] = ()) -> tuple[Drawing, ...]:
    """A stud layout for each different girder, and a sheet for each different splice.

    A sheet names those of ``checks`` on its detail that fail or were not made.
    """
    return (*stud_sheets(bridge, details, checks), *splice_sheets(bridge, details, checks))
