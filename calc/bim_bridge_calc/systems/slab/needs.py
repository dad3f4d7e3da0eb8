"""The keys that a slab lacks."""

from collections.abc import Iterator

from bim_bridge.model import Dim, Missing, as_toml
from bim_bridge.model.slab import Slab
from bim_bridge_calc.systems import absent, value_at

_SHAPE = {"spans": '["18 m"]', "skew": '"0 deg"', "width": '"8.4 m"', "depth": '"900 mm"'}
_ANY_SLAB = {
    "code": '"jra-2012"',
    "concrete.strength": '"36 MPa"',
    "bearings.stiffness": '"1e6 kN/m"',
    "bearings.size": '"400 mm"',
    "bearings.capacity": '"1500 kN"',
    "bearings.hold_down": '"0 kN"',
    "loads.traffic": '"jra-b"',
    "loads.surfacing": '"1.8 kPa"',
    "loads.edges": '"7 kN/m"',
    "loads.sidewalks": "[]",
    "bars.yield_strength": '"345 MPa"',
    "bars.inset": '"50 mm"',
    "bars.transverse_top": '"1590 mm2/m"',
    "bars.transverse_bottom": '"2290 mm2/m"',
}
_PRESTRESSED = {
    "prestress.tensile_strength": '"1860 MPa"',
    "prestress.yield_strength": '"1570 MPa"',
    "prestress.bonded": "true",
    "bars.longitudinal": '"1590 mm2/m"',
    "bars.stirrups": '"2650 mm2/m"',
}
_SHORT_TERM = {"prestress.stressed_from": '"both"', "prestress.anchor_set": '"6 mm"'}
_LONG_TERM = {"prestress.relaxation": "0.05", "prestress.creep": "2.6", "prestress.shrinkage": "0.0002"}
_TENDONS = '[{ area = "1184 mm2", count = 2, heights = ["450 mm", "200 mm", "450 mm"] }]'


def needs(slab: Slab) -> Iterator[Missing]:
    """Neither the shape of a slab nor its tendons are ever assumed."""
    yield from absent(slab, _shape(slab), typical=False)
    yield from absent(slab, _usual(slab))


def _shape(slab: Slab) -> dict[str, str]:
    keys = {key: example for key, example in _SHAPE.items() if key != "skew" or slab.support_angle is None}
    if slab.voids is None:
        keys |= {"void_diameter": '"600 mm"'} | ({} if slab.void_diameter == 0 else {"webs": "8"})
    if all(value_at(slab, f"bearings.{key}") is None for key in ("webs", "offsets", "rows")):
        sides = tuple(float(round(share * (slab.width or 8400))) for share in (0.25, 0.75))
        keys |= (
            {"bearings.webs": f"[1, {slab.webs}]"} if slab.webs else {"bearings.offsets": as_toml(sides, Dim.DISTANCE)}
        )
    if any(tendon.area is None for tendon in slab.tendons or ()):
        keys["prestress.area"] = '"1184 mm2"'
    return keys | {"tendons": _TENDONS}


def _usual(slab: Slab) -> dict[str, str]:
    keys = dict(_ANY_SLAB)
    if slab.voids or slab.void_diameter:
        keys["end_beam"] = '"600 mm"'
    if slab.width:
        walks = (slab.loads.sidewalks if slab.loads else None) or (0.0,)
        kerb = min(600.0, slab.width / 10)
        left = kerb + max(walks) if slab.roadway_from is None else slab.roadway_from
        right = left if slab.roadway_from is None else kerb + walks[-1]
        keys["roadway"] = as_toml(max(slab.width - left - right, 100.0), Dim.DISTANCE)
    if slab.tendons:
        keys |= _PRESTRESSED | {"prestress.jacking_stress": '"1300 MPa"'}
        keys |= {} if value_at(slab, "prestress.transfer_stress") else _SHORT_TERM
        keys |= {} if value_at(slab, "prestress.effective_stress") else _LONG_TERM
    return keys
