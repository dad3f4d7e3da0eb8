"""Bridges with cross-frames, and the frames' own checks."""

from bim_bridge.model.superstructure import MeasuredBracing
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.superstructure import representatives
from bim_bridge_calc.systems import Context
from bim_bridge_calc.systems.girder.aashto.steel_i import bracing
from bim_bridge_calc.systems.girder.steel_i.girder import identical_groups
from tests.support.typed_bridges import changed, typed

L127, L102 = {"angle": "127 x 127 x 12.7 mm"}, {"angle": "102 x 102 x 9.5 mm"}
BOLTED = {
    "bolts": 4,
    "pitch": "75 mm",
    "diameter": "22 mm",
    "grade": "A325",
    "threads": "excluded",
    "surface_class": "B",
}
STATIONS = ["6 m", "12 m", "18 m", "24 m"]
SPAN = {
    "code": "aashto-lrfd-10",
    "spans": ["30 m"],
    "girders": 4,
    "spacing": "2.8 m",
    "overhang": "1 m",
    "skew": "0 deg",
    "steel": {"yield_strength": "345 MPa", "tensile_strength": "485 MPa", "modulus": "200 GPa"},
    "segments": [{"to": "30 m", "top_flange": "400 x 25 mm", "web": "1400 x 14 mm", "bottom_flange": "400 x 25 mm"}],
    "cross_frames": ["0 m", *STATIONS, "30 m"],
    "stiffeners": [{"at": STATIONS, "plate": "150 x 14 mm", "sides": 2}],
    "bearing_stiffeners": [{"plate": "170 x 22 mm"}],
    "deck": {"thickness": "220 mm", "haunch": "60 mm", "strength": "30 MPa"},
    "barriers": [{"weight": "6 kN/m", "width": "400 mm", "height": "900 mm", "centroid": "160 mm"}],
    "sidewalks": [],
    "loads": {"dc1": "20 kN/m", "includes_steel": True, "wearing_surface": "1.2 kPa"},
    "traffic": {"adtt": 2000, "single_lane_fraction": 0.85, "design_speed": "50 km/h"},
    "construction": {
        "load": "0 kN/m",
        "bracket_load": "0 kN/m",
        "bracket_concrete": "0 kN/m",
        "finishing_machine": "0 kN",
    },
    "wind": {"pressure": "2 kPa"},
    "bracing": {"type": "k", "depth": "1150 mm", "chords": L127, "diagonals": L102, "connection": BOLTED},
}
CURVED = {
    "radius": "150 m",
    "girders": 3,
    "superelevation": 0.04,
    "temperature_range": "60 K",
    "bearings": [
        {"fixity": "free"},
        {"girders": ["G2"], "fixity": "guided"},
        {"supports": [1], "girders": ["G2"], "fixity": "fixed"},
    ],
}


def span(**changes):
    return changed(SPAN, changes)


def measured(**changes):
    """The bridge with frames that only a model gives."""
    bridge = typed(span(**changes))
    return bridge.model_copy(update={"bracing": MeasuredBracing(**dict(bridge.bracing))})


def checked(bridge):
    """The outcome of the frames' checks alone, for a table or a bridge."""
    log = CheckLog("")
    bracing.check(
        representatives(identical_groups(typed(bridge) if isinstance(bridge, dict) else bridge, Context())), log
    )
    return log.outcome()


def row(outcome, name, location=None, element="G1-G2"):
    (found,) = (x for x in outcome.checks if (x.id, x.location, x.element) == (f"bracing.{name}", location, element))
    return found


def having(outcome, status):
    return {each.id.removeprefix("bracing.") for each in outcome.checks if each.status == status}
