"""What the calculation of a column base counts on: its tube, the fill, and the concrete round the embedded length."""

import math
from dataclasses import replace

import numpy as np

from bim_bridge.model import Geometry, Recognition
from bim_bridge.model.cft_base import CftBase, Fill, Footing, Tube
from bim_bridge_calc.recognition import LOOSE_POCKET
from bim_bridge_calc.reconciliation.declared import Post, Reliance
from bim_bridge_calc.reconciliation.limits import FACE, FIT
from bim_bridge_calc.reconciliation.members import cylinder, tube
from bim_bridge_calc.reconciliation.solids import Solids, Space, distances
from bim_bridge_calc.reconciliation.weighing import CONCRETE, STEEL

_BESIDE, _BELOW = 1.5, 1.0
"""In diameters: how far beside and below the tube the footing takes part, if it reaches so far."""


def reliance(base: CftBase, found: Recognition[CftBase], geometry: Geometry) -> Reliance:
    """The base's stations run up from the foot of the tube."""
    foot, axes, length = found.surveys[0]
    measured, solids, space = found.structure, Solids.built(geometry), Space(foot, axes)
    steel, footing = measured.tube or Tube(), measured.footing or Footing()
    D, t, d = steel.diameter or 0.0, steel.thickness or 0.0, measured.embedment or 0.0
    wall, fill = (solids.of(claim.ref for claim in found.claims if claim.role == role) for role in ("tube", "fill"))
    radius = D / 2 + min(footing.beside or 0.0, _BESIDE * D)
    lean = math.tan(math.acos(min(axes[2, 0], 1.0)))
    reach = np.array([(-_BELOW * D, -radius, -radius), (length, radius, radius)])
    near = [solids.bodies[n] for n in np.flatnonzero(distances(space.boxes(solids.bodies), reach) == 0)]
    claimed = solids.of(claim.ref for claim in found.claims)
    plates = {*claimed, *(body for body in near if body.material == "steel")}
    strengths = (measured.fill or Fill()).strength, footing.strength
    inside, outside = (solids.concrete(near, plates, strength) for strength in strengths)
    inset = FIT + lean * D
    members = [tube("tube", None, space, wall, (inset, length - inset), D, t)]
    if fill:
        members.append(cylinder("fill", None, space, inside, (inset, length - inset), D / 2 - t))
    if LOOSE_POCKET not in found.gaps:
        inset = FIT + lean * radius
        extent = min(inset - min(footing.below or 0.0, _BELOW * D), inset), d - inset
        members.append(cylinder("footing", None, space, outside, extent, radius - lean * (d + D), wall))
        face = cylinder("concrete against the tube", None, space, outside, extent, min(D / 2 + FACE, radius), wall)
        members.append(replace(face, extent=(max(extent[0], -FACE), extent[1]), section=math.pi * D * FACE))
    own = (length - d) * math.pi * (STEEL * (D - t) * t + CONCRETE * (D / 2 - t) ** 2)
    typed = max((case.compression or 0.0 for case in base.forces or ()), default=0.0)
    box = np.array([(d, -D / 2, -D / 2), (length, D / 2, D / 2)])
    return Reliance(solids, members, posts=[Post(None, space, box, own, max(typed - own, 0.0), "forces")], own=claimed)
