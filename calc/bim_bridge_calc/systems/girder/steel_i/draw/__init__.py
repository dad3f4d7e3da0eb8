"""The drawings and plots of a girder bridge."""

from collections.abc import Sequence

from bim_bridge.model import Check, Drawing
from bim_bridge.model.girder import GirderBridge
from ..detailing import Details
from .envelopes import plots
from .frame_sheets import frame_sheets
from .general import typical_outlines, understood
from .splice_sheets import splice_sheets
from .stud_sheets import stud_sheets

__all__ = ["details", "plots", "typical_outlines", "understood"]


def details(bridge: GirderBridge, details: Sequence[Details], checks: Sequence[Check] = ()) -> tuple[Drawing, ...]:
    """A stud layout for each different girder, and a sheet for each different splice and cross-frame.

    A sheet names those of ``checks`` on its detail that fail or were not made.
    """
    return (
        *stud_sheets(bridge, details, checks),
        *splice_sheets(bridge, details, checks),
        *frame_sheets(bridge, checks),
    )
