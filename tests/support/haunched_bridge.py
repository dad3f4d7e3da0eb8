"""Two spans of 40 m on four plate girders, which deepen from 1.4 m to 2.4 m over the pier."""

import tempfile
from pathlib import Path

import bim_bridge
from bim_bridge_adapters.ifc.author import author
from tests.support.memory_models import parts
from tests.support.rolled_bridge import project
from tests.support.typed_bridges import changed

FIELD = {"top_flange": "450 x 28 mm", "web": "1400 x 14 mm", "bottom_flange": "550 x 36 mm"}
PIER = {"top_flange": "550 x 40 mm", "web": "1400 x 18 mm", "bottom_flange": "600 x 45 mm"}
STIFFENER = {"plate": "200 x 20 mm", "height": "400 mm", "from": "30 m", "to": "50 m"}
SHOWN = ("segments", "longitudinal_stiffeners", "stiffeners", "bearing_stiffeners", "spans", "girders", "spacing")
FRAMES = [f"{5 * n} m" for n in range(17)]


def segments(soffit="parabolic", deep=2400, web=18):
    rising = PIER | {"to": "40 m", "web": f"1400 x {web} mm", "end_web_depth": f"{deep} mm", "soffit": soffit}
    falling = rising | {"to": "52 m", "web": f"{deep} x {web} mm", "end_web_depth": "1400 mm"}
    return [FIELD | {"to": "28 m"}, rising, falling, FIELD | {"to": "80 m"}]


HAUNCHED = {
    "name": "Main",
    "code": "aashto-lrfd-10",
    "spans": ["40 m", "40 m"],
    "girders": 4,
    "spacing": "2.8 m",
    "overhang": "1 m",
    "skew": "0 deg",
    "roadway": "9.5 m",
    "steel": {"yield_strength": "345 MPa", "tensile_strength": "450 MPa"},
    "composite": True,
    "segments": segments(),
    "cross_frames": FRAMES,
    "stiffeners": [
        {
            "at": [f"{x} m" for x in sorted({*range(5, 80, 5), *range(32, 50, 2), 37, 43} - {40})],
            "plate": "170 x 16 mm",
            "sides": 2,
        }
    ],
    "bearing_stiffeners": [{"plate": "250 x 28 mm", "clip": "25 mm"}],
    "welds": {"flange": "8 mm", "strength": "485 MPa", "stiffener": "8 mm", "butt_splices": "ground"},
    "barriers": [{"width": "450 mm", "weight": "6 kN/m"}],
    "loads": {"details": "0.8 kN/m", "forms": "0 kPa", "wearing_surface": "1.2 kPa"},
    "deck": {
        "thickness": "220 mm",
        "haunch": "70 mm",
        "strength": "30 MPa",
        "modular_ratio": 8,
        "bar_strength": "420 MPa",
        "bars": [{"area": "2.4 mm2/mm", "depth": "90 mm"}],
    },
    "construction": {
        "load": "2.8 kN/m",
        "bracket_depth": "1300 mm",
        "bracket_load": "3 kN/m",
        "finishing_machine": "13 kN",
    },
    "traffic": {"adtt": 1000, "single_lane_fraction": 0.85},
    "rating": {"condition": "good"},
}


def haunched(**changes):
    return changed(HAUNCHED, changes)


def checked(table, model=None, shown=SHOWN):
    """With the parts of a ``model``, the keys that it shows are left to it."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if model is None:
            return bim_bridge.check(project(folder, table), remedies=False)
        (folder / "model.ifc").write_bytes(author(model))
        rest = project(folder, {key: value for key, value in table.items() if key not in shown})
        return bim_bridge.check(folder / "model.ifc", rest, remedies=False)


def typed_and_read(table):
    return checked(table), checked(table, parts(table))
