"""The deck over a line of piers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise
from typing import Any

import numpy as np

from bim_bridge.model import Floats, Outline
from bim_bridge.model.pier import FrameDeck
from bim_bridge_calc.codes.jra.materials import UNIT_WEIGHT
from bim_bridge_calc.mechanics.outline_properties import properties
from bim_bridge_calc.recognition import Body, Frame, Scene, named_bearings, region, unite
from bim_bridge_calc.recognition.hints import concrete_of, is_bearing, is_built, is_service, words
from .columns import Shaft
from .sections import UnreadableError

_NOT_DECK = ("IfcRailing", "IfcWall", "IfcKerb", "IfcColumn", "IfcFooting", "IfcPile")
_FITTINGS = re.compile(r"barrier|parapet|kerb|curb|railing|abutment|approach|高欄|地覆|橋台", re.IGNORECASE)
_HALF_WIDTH = 20_000.0  # No deck reaches further to the side of its piers.
_BELOW_TOPS = 8000.0  # No haunched deck reaches further below the tops of its piers.
_JOINT = 20.0  # Segments of a deck that are this close are joined.
_END_BEARING = 3000.0  # The bearings of an abutment lie within this distance of the end of the deck.
_CUTS_A_SPAN = 8  # So many cuts give the mean of a haunched span.
_MOST_PARTED_CUTS = 1  # One cut in pieces has met a hole, and is left out of the means.
_CONSTANT = 1.1  # A deck whose inertia varies by less than this factor is prismatic.
_SHORTEST_DECK = 10_000  # A shorter body over a pier is its cap.


@dataclass(frozen=True, eq=False)
class Deck:
    bodies: tuple[Body, ...]
    frame: Frame
    supports: tuple[float, ...]
    """The stations of the abutments and the piers."""

    def cut(self, station: float) -> Any:
        return region(body.cut(self.frame, station) for body in self.bodies)

    def levels(self, station: float, clear: float) -> tuple[float, float]:
        """The levels of axis and soffit at a pier, from cuts ``clear`` to each side, which miss the diaphragm."""
        cuts = [self.cut(station + side * clear) for side in (-1, 1)]
        if any(each.is_empty for each in cuts):
            raise UnreadableError("the deck has no solid section beside a pier")
        return float(np.mean([each.centroid.y for each in cuts])), float(np.mean([each.bounds[1] for each in cuts]))

    def measured(self, warnings: list[str]) -> FrameDeck | None:
        """Means along its length; None unless it is one piece of concrete."""
        from bim_bridge_calc.mechanics.torsion import torsion_constant

        shares = (np.arange(_CUTS_A_SPAN) + 0.503) / _CUTS_A_SPAN
        cuts = [self.cut(start + share * (end - start)) for start, end in pairwise(self.supports) for share in shares]
        whole = [each.geom_type == "Polygon" and not each.is_empty for each in cuts]
        if any(body.material == "steel" for body in self.bodies) or whole.count(False) > _MOST_PARTED_CUTS:
            warnings.append("The deck is not one concrete section, so its weight and stiffness are not read.")
            return None
        cuts, lengths = list(compress(cuts, whole)), np.diff(self.supports).repeat(_CUTS_A_SPAN)[whole]
        sections = [properties(Outline.of(each)) for each in cuts]
        table = np.array([(each.area, each.ixx, each.iyy) for each in sections])
        area, inertia, lateral = (float(f"{mean:.5g}") for mean in np.average(table, axis=0, weights=lengths))
        if table[:, 1].max() > _CONSTANT * table[:, 1].min():
            warnings.append("The deck's section varies along it; the frame takes its mean.")
        torsion = torsion_constant(Outline.of(cuts[np.argmin(np.abs(table[:, 1] - inertia))]), 0.02)
        return FrameDeck(
            self_weight=area * UNIT_WEIGHT,
            modulus=concrete_of(self.bodies[0].element, warnings)[1],
            area=area,
            inertia=inertia,
            lateral_inertia=lateral,
            torsion_constant=torsion and float(f"{torsion:.3g}"),
        )


def _may_be_deck(body: Body) -> bool:
    element = body.element
    fitting = (
        element.ifc_class.startswith(_NOT_DECK) or _FITTINGS.search(words(element)) or body.material == "surfacing"
    )
    return is_built(element) and not (fitting or is_bearing(element) or is_service(element))


def deck_over(shafts: Sequence[Shaft], scene: Scene, frame: Frame, warnings: list[str]) -> Deck | None:
    """``shafts`` are in order, on the frame's axis."""
    boxes, piers = scene.boxes(frame), [float(frame.local(shaft.centre)[0]) for shaft in shafts]
    tops = np.interp(boxes[:, :, 0], piers, [shaft.bounds[1, 2] for shaft in shafts]).min(axis=1)
    near = (np.abs(boxes[:, :, 1]) < _HALF_WIDTH).all(axis=1) & (boxes[:, 0, 2] > tops - _BELOW_TOPS)
    own = {body for shaft in shafts for body in (*shaft.lifts, *shaft.within)}
    above = [scene.bodies[index] for index in np.flatnonzero(near & (boxes[:, 1, 2] > tops - _JOINT))]
    bodies = [body for body in above if body not in own and _may_be_deck(body)]
    stretches = unite(((boxes[body.index, 0, 0], boxes[body.index, 1, 0]) for body in bodies), _JOINT)
    over = [
        (start, end)
        for start, end in stretches
        if end - start > _SHORTEST_DECK and start < piers[-1] and piers[0] < end
    ]
    if not over:
        return None
    start, end = over[0]
    if len(over) > 1 or start > piers[0] - _END_BEARING or end < piers[-1] + _END_BEARING:
        raise UnreadableError("the deck does not run without a joint over every pier and on to an abutment")
    bodies = [body for body in bodies if start <= boxes[body.index, 0, 0] <= end]
    if np.ptp(boxes[[body.index for body in bodies], :, 1]) > end - start:
        raise UnreadableError("the piers stand side by side under the deck")
    bearings = boxes[[body.index for body in named_bearings(scene.bodies)], :, 0].mean(axis=1)
    first, last = (_end_support(at, bearings, warnings) for at in (start, end))
    return Deck(tuple(bodies), frame, (first, *piers, last))


def _end_support(end: float, bearings: Floats, warnings: list[str]) -> float:
    if (near := bearings[np.abs(bearings - end) < _END_BEARING]).size:
        return float(near.mean())
    warnings.append("No bearings are modelled at the abutments, so the end spans run to the ends of the deck.")
    return float(end)
