"""A bearing as a part of a model, with all that recognition reads back."""

from bim_bridge.model import Material, Outline, Part, Prism, Vector, circle, rectangle
from bim_bridge.model.superstructure import Bearing
from bim_bridge.model.superstructure.bearings import HELD

SIDE_COVER = 3.175
"""The elastomer round the edges of the shims, as it is drawn. No key gives it."""
_TYPES = {"elastomeric": "ELASTOMERIC", "disc": "DISK"} | {
    kind: kind.upper() for kind in ("pot", "spherical", "rocker", "roller")
}
_NOMINAL = (300.0, 300.0, 80.0)


def bearing_parts(bearing: Bearing, name: str, top: Vector, heading: complex = 1 + 0j) -> list[Part]:
    """The bearing whose top has its middle at ``top``, under a girder that runs along the unit ``heading``.

    A pad is one block with its shims inside. A size that is unknown is nominal. There is no part if the bearing's kind
    and fixity are both unknown.
    """
    kind = "elastomeric" if bearing.is_pad else bearing.kind
    if not (kind or bearing.fixity):
        return []
    (length, width), height = bearing.plan or _NOMINAL[:2], bearing.height or _NOMINAL[2]
    along, left = (heading.real, heading.imag, 0.0), (0.0 - heading.imag, heading.real, 0.0)

    def plate(level: float, thickness: float, inset: float) -> Prism:
        x, y = length / 2 - inset, width / 2 - inset
        plan = Outline(circle(0, 0, 2 * x) if bearing.diameter else rectangle(-x, -y, x, y))
        return Prism(plan, (top[0], top[1], top[2] - height + level), along, left, (0.0, 0.0, thickness))

    shims = (plate(level, bearing.shim or 0.0, SIDE_COVER) for level in bearing.shim_levels)
    stresses = {"ShearModulus": bearing.shear_modulus, "ShimYieldStress": bearing.shim_strength}
    properties: dict[str, str | tuple[bool, ...]] = {"BearingDesign.Kind": kind} if kind else {}
    if not (bearing.plan and bearing.height):
        properties["BearingDesign.Shape"] = "placeholder"
    if bearing.hardness:
        properties["BearingDesign.Hardness"] = str(bearing.hardness)
    if bearing.anchorage is not None:
        properties["BearingDesign.AnchorageResistance"] = f"{bearing.anchorage / 1e3:.7g} kN"
    if bearing.fixity:
        properties["Pset_BearingCommon.DisplacementAccommodated"] = (*(not x for x in HELD[bearing.fixity]), False)
    count = bearing.pads or 1
    offsets = ((n - (count - 1) / 2) * (width + 2 * SIDE_COVER) for n in range(count))
    return [
        Part(
            name,
            "bearing",
            (plate(0.0, height, 0.0), *shims),
            Material("Elastomer") if bearing.is_pad else None,
            copies=tuple((left[0] * offset + 0.0, left[1] * offset + 0.0, 0.0) for offset in offsets),
            stresses={f"BearingDesign.{key}": value for key, value in stresses.items() if value},
            properties=properties,
            predefined_type=_TYPES.get(kind or ""),
        )
    ]
