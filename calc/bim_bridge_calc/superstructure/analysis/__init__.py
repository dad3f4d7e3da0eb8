"""The kinds of analysis. Each gives the load effects of every girder of a bridge."""

from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.superstructure.analysis.imported_forces import ImportedForces, has_imported_forces
from bim_bridge_calc.superstructure.analysis.integral_frame import IntegralFrame
from bim_bridge_calc.superstructure.analysis.line_girder import LineGirderAnalysis
from bim_bridge_calc.superstructure.design_code import Editions
from bim_bridge_calc.superstructure.framing import Framing
from bim_bridge_calc.superstructure.section import GirderSection


def analyse(framing: Framing, girder_type: type[GirderSection], editions: Editions) -> Analysis:
    """The analysis that the bridge calls for. Nothing is worked out until it is asked for."""
    if framing.is_integral:
        return IntegralFrame(framing, girder_type, editions)
    kind = ImportedForces if has_imported_forces(framing.bridge) else LineGirderAnalysis
    return kind(framing, girder_type, editions)
