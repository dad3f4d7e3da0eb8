"""Rolled I shapes whose flanges taper (American S, IPN), as three plates."""

import math
from typing import Any

from bim_bridge.model.outline import Outline
from bim_bridge.model.sections import ISection, Plate
from bim_bridge_calc.mechanics.outline_properties import properties
from bim_bridge_calc.recognition.cuts import crossings, edges_of
from bim_bridge_calc.recognition.i_section import THICKEST_WEB

_SLOPES = (0.02, 0.2)  # The inner faces of the standard tapered flanges slope within this range.
_LARGEST_FILLETS = 0.05  # The largest fillets, as a share of the area.
_LARGEST_TOES = 0.02  # Rounded toes take less than this share of the area.


def equivalent_plates(outline: Outline) -> ISection | None:
    """The plates of a plumb I with tapered flanges, or None. Its depth and web are kept, and its fillets left out.

    A plate of the flange's width and mean thickness would overstate its stiffness sideways by a sixth, and with it the
    resistance to lateral-torsional buckling. So each plate has the area and the lateral inertia of its flange.
    """
    import shapely

    drawn = shapely.make_valid(outline.polygon)
    _, bottom, _, top = drawn.bounds
    faces = crossings(edges_of(outline)[:, :, ::-1], (bottom + top) / 2)
    if outline.holes or len(faces) != 2 or (web := faces[1] - faces[0]) > THICKEST_WEB:
        return None
    centre = sum(faces) / 2
    halves = [
        shapely.transform(drawn, lambda points, level=level, down=down: (points - (centre, level)) * (1, down))
        for level, down in ((top, -1), (bottom, 1))
    ]
    upper, lower = (_flange(half.intersection(shapely.box(-1e4, -1, 1e4, (top - bottom) / 2)), web) for half in halves)
    if not (upper and lower):
        return None
    clear = top - bottom - upper.thickness - lower.thickness
    return ISection(top_flange=upper, web=Plate(width=clear, thickness=web), bottom_flange=lower)


def _flange(half: Any, web: float) -> Plate | None:
    """From half the section, with its outer face at level zero and its web rising from the origin."""
    import shapely

    left, _, right, height = half.bounds
    outstand = right - web / 2
    if half.geom_type != "Polygon" or abs(left + right) > 1 or outstand < 2 * web:
        return None
    edges = edges_of(Outline.of(half))
    inner, outer = (max(crossings(edges, web / 2 + share * outstand)) for share in (0.4, 0.7))
    slope = (inner - outer) / (0.3 * outstand)
    root, tip = inner + 0.4 * outstand * slope, outer - 0.3 * outstand * slope
    if not (_SLOPES[0] < slope < _SLOPES[1] and tip > 0):
        return None
    side = [(right, 0.0), (right, tip), (web / 2, root), (web / 2, height)]
    ideal = shapely.Polygon(side + [(-y, z) for y, z in reversed(side)])
    toes, fillets = ideal.difference(half).area, half.difference(ideal).area
    if toes > _LARGEST_TOES * half.area or fillets > _LARGEST_FILLETS * half.area:
        return None
    pieces = shapely.get_parts(half.intersection(ideal).intersection(shapely.box(web / 2 + 1e-3, -1, right, root)))
    wing = properties(Outline.of(max(pieces, key=lambda piece: piece.area)))
    gyration = wing.iyy / wing.area + wing.centroid[0] ** 2
    width = math.sqrt(12 * gyration - 0.75 * web**2) - web / 2
    return Plate(width=width, thickness=2 * wing.area / (width - web))
