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
    if has_imported_forces(framing.bridge):
        return ImportedForces(framing, girder_type, editions)
    lines = LineGirderAnalysis(framing, girder_type, editions)
    if not wants_refinement(lines):
        return lines
    from .refined import RefinedAnalysis  # It loads scipy, which line girders do without.

    return RefinedAnalysis(framing, girder_type, editions)


def wants_refinement(lines: Analysis) -> bool:
    """The project file's choice or, without one, the code's."""
    if method := lines.framing.bridge.analysis.method:
        return method == "refined"
    return lines.section(lines.framing.names[0]).any_edition.calls_for_refinement(lines)
