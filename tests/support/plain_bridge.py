"""A plain bridge whose forces have closed forms."""

from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.typed_bridges import changed, typed

PLATES = {"top_flange": "400 x 25 mm", "web": "1300 x 14 mm", "bottom_flange": "500 x 35 mm"}
PLAIN = {
    "name": "Main",
    "code": "aashto-lrfd-10",
    "spans": ["30 m", "30 m"],
    "girders": 5,
    "spacing": "2.5 m",
    "overhang": "1 m",
    "skew": "0 deg",
    "roadway": "11 m",
    "cross_frames": [f"{x} m" for x in range(0, 61, 6)],
    "sidewalks": [],
    "pours": [],
    "steel": "A709 50W",
    "loads": {"dc1": "16 kN/m", "dc2": "3 kN/m", "dw": "2 kN/m", "includes_steel": True},
    "segments": [{"to": "60 m", **PLATES}],
    "deck": {
        "thickness": "220 mm",
        "haunch": "75 mm",
        "strength": "30 MPa",
        "modular_ratio": 8,
        "bar_strength": "420 MPa",
        "bars": [{"area": "1.6 mm2/mm", "depth": "70 mm"}, {"area": "0.8 mm2/mm", "depth": "160 mm"}],
    },
}
SIMPLE = {"spans": "30 m", "segments": [{"to": "30 m", **PLATES}], "cross_frames": [f"{x} m" for x in range(0, 31, 6)]}
FROM_GEOMETRY = {
    "dc1": None,
    "dc2": None,
    "dw": None,
    "forms": "0.7 kPa",
    "details": "0.3 kN/m",
    "wearing_surface": "1.2 kPa",
}


def plain(**changes):
    return typed(changed(PLAIN, changes))


def girder(name="G2", **changes):
    return steel_girder(plain(**changes), name)


def at(girder, values, metres, side=0):
    return values[girder.sides(metres * 1000)[side]]
