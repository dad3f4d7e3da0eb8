"""What the crew, the overhang brackets and the finishing machine add to a girder's moments as the deck is cast."""

import numpy as np

from bim_bridge.model.superstructure.construction import Construction
from bim_bridge.model.units import Dim
from bim_bridge_calc.core.cache import cached_method
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.mechanics import influence
from bim_bridge_calc.mechanics.moving_loads import Vehicle, envelopes
from bim_bridge_calc.superstructure.dead_loads import beam_at, carry, relative_stiffness
from bim_bridge_calc.systems.girder.steel_i.girder import Girder, Sense


def _shares(girder: Girder) -> tuple[float, float]:
    """Of the load on one row of brackets, and of that on one screed rail. The interior girders share the rest.

    Where the share is unknown, each girder takes that which is worst for it.
    """
    given, across = girder.bridge.construction or Construction(), girder.cross_section
    share = given.bracket_share or 1.0
    if girder.bridge.girders and not girder.exterior:
        rest = 2 * (1 - (given.bracket_share or 2 / across.count)) / (across.count - 2)
        return rest, rest
    if across.count == 1:
        return float(np.count_nonzero(across.overhangs)), 2.0
    girder.value_or_default(
        given.bracket_share, "construction.bracket_share", 1.0, Dim.NONE, "the worst for an exterior girder"
    )
    share = share if across.count > 2 else 1.0
    return share * bool(across.overhangs[min(girder.position, 1)]), share


@cached_method
def construction_moments(girder: Girder, *, machine: bool = True) -> dict[Sense, Real]:
    """Unfactored, of the loads that are given: line loads on the adverse spans, and the machine at its worst place.

    A designer's casting forces are taken to include the brackets and the machine.
    """
    given = girder.bridge.construction or Construction()
    load, point = given.load or 0.0, 0.0
    if not girder.line.forces and (given.bracket_load or given.finishing_machine):
        of_brackets, of_rail = _shares(girder)
        load += of_brackets * (given.bracket_load or 0.0)
        point = of_rail * (given.finishing_machine or 0.0) * machine
    if not (load or point):
        return {"max": 0.0, "min": 0.0}
    inertia = relative_stiffness(girder, "steel")
    by_span = np.array([carry(girder, load * (girder.span == n), inertia).moment for n in np.unique(girder.span)])
    most, least = np.maximum(by_span, 0).sum(axis=0), np.minimum(by_span, 0).sum(axis=0)
    if point:
        beam, x = beam_at(girder, inertia, "casting"), girder.nodes
        moving, _ = envelopes(lambda rows: influence.moment_lines(beam, x[rows]), len(x), beam, [Vehicle((point,), ())])
        most, least = most + moving.max[girder.node], least + moving.min[girder.node]
    return {"max": most, "min": least}
