"""The kinds of analysis. Each gives the load effects of every girder of a bridge."""

from ..design_code import Editions
from ..framing import Framing
from ..section import GirderSection
from .base import Analysis
from .imported_forces import ImportedForces, has_imported_forces
from .integral_frame import IntegralFrame
from .line_girder import LineGirderAnalysis


def analyse(framing: Framing, girder_type: type[GirderSection], editions: Editions) -> Analysis:
    """The analysis that the bridge calls for. Nothing is worked out until it is asked for."""
    if framing.is_integral:
        return IntegralFrame(framing, girder_type, editions)
    kind = ImportedForces if has_imported_forces(framing.bridge) else LineGirderAnalysis
    return kind(framing, girder_type, editions)
