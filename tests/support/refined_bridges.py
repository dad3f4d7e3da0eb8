"""Curved and skewed bridges for the refined analysis, typed as a project file would type them."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bim_bridge_calc.mechanics.spatial.model import VerticalLoad
from bim_bridge_calc.systems.girder.steel_i.girder import steel_analysis
from tests.support.corpus import ROOT
from tests.support.typed_bridges import changed, typed

CASES = json.loads((ROOT / "tests/verification/figures/refined_steel.json").read_text(encoding="utf-8"))


def _plate(sizes):
    return f"{sizes[0]} x {sizes[1]} mm"


def shell_case(name, **changes):
    """The table of one of the bridges that were solved with every plate in shells."""
    given = CASES[name]["inputs"]
    frames, (length,) = [f"{at} mm" for at in given["cross_frames"]], given["spans"]
    plates = {key: _plate(given[key]) for key in ("top_flange", "web", "bottom_flange")}
    member = {"area": f"{given['frame_area']} mm2"}
    table = {
        "code": "aashto-lrfd-10",
        "spans": [f"{length} mm"],
        "girders": given["girders"],
        "spacing": f"{given['spacing']} mm",
        "skew": f"{given['skew_deg']} deg",
        "radius": f"{given['radius'] or 0} mm",
        "steel": {"yield_strength": "345 MPa", "modulus": "200 GPa"},
        "segments": [{"to": f"{length} mm", **plates}],
        "cross_frames": frames,
        "loads": {"dc1": f"{given.get('dc1', 20)} kN/m", "includes_steel": True},
        "analysis": {"method": "refined"},
        "bracing": {
            "type": given["frame_type"],
            "layout": "square",
            "depth": f"{given['frame_depth']} mm",
            "chords": member,
            "diagonals": member,
        },
    }
    if deck := given.get("deck"):
        table["overhang"] = f"{deck['overhang']} mm"
        table["deck"] = {key: f"{deck[key]} mm" for key in ("thickness", "haunch")} | {
            "modulus": f"{deck['modulus']} MPa"
        }
    return changed(table, changes)


def in_service(**changes):
    """The curved span of the shell cases with a roadway, so that it takes traffic."""
    service = {
        "loads": {
            "dc1": None,
            "includes_steel": None,
            "forms": "0.7 kPa",
            "details": "0.4 kN/m",
            "wearing_surface": "1.2 kPa",
        },
        "barriers": [{"weight": "6 kN/m", "width": "400 mm", "height": "900 mm", "centroid": "160 mm"}],
        "sidewalks": [],
        "traffic": {"design_speed": "50 km/h", "adtt": 1000},
        "superelevation": 0.04,
        "deck": {"strength": "30 MPa"},
    }
    return changed(shell_case("curved-single-span-composite", **service), changes)


def example3(**changes):
    """Design Example 3 of the FHWA's Steel Bridge Design Handbook: three curved spans on four girders."""
    given = CASES["curved-three-span-ex3"]["inputs"]
    ends, lines = np.cumsum([0, *given["spans_ft"]]), []
    for number, (name, half) in enumerate(given["segments"].items()):
        length = ends[-1] * (1 + (number - 1.5) * given["spacing_ft"] / given["radius_ft"])
        tos = [row[0] for row in half[:-1]]
        tos += [*(length - to for to in reversed(tos)), length]
        segments = [
            {
                "to": f"{to} ft",
                "top_flange": f"{b} x {t} in",
                "web": f"84 x {t_w} in",
                "bottom_flange": f"{b_b} x {t_b} in",
            }
            for to, (_, b, t, t_w, b_b, t_b) in zip(tos, [*half, *half[-2::-1]], strict=True)
        ]
        lines.append({"girders": [name], "segments": segments})
    frames = np.unique(
        np.concatenate([np.linspace(*ends[n : n + 2], count + 1) for n, count in enumerate(given["panels_per_span"])])
    )
    table = {
        "code": "aashto-lrfd-9",
        "spans": [f"{span} ft" for span in given["spans_ft"]],
        "girders": 4,
        "spacing": "11 ft",
        "overhang": "3.75 ft",
        "skew": "0 deg",
        "radius": "700 ft",
        "superelevation": 0.05,
        "steel": {"yield_strength": "50 ksi"},
        "cross_frames": [f"{at} ft" for at in frames],
        "deck": {
            "thickness": "9.5 in",
            "structural_thickness": "9 in",
            "haunch": "4 in",
            "modular_ratio": 7.56,
            "strength": "4 ksi",
        },
        "loads": {"forms": "15 psf", "details": "0 klf", "wearing_surface": "30 psf"},
        "barriers": [{"weight": "0.495 klf", "width": "1.5 ft", "centroid": "0.75 ft"}],
        "sidewalks": [],
        "traffic": {"design_speed": "35 mph"},
        "bracing": {"type": "x", "depth": "84 in", "chords": {"area": "5 in2"}, "diagonals": {"area": "5 in2"}},
        "lines": lines,
    }
    return changed(table, changes)


def analysed(table, fineness=1.0):
    analysis = steel_analysis(typed(table))
    return analysis if fineness == 1 else replace(analysis, fineness=fineness)


def at_station(analysis, name, responses, kind, station):
    """The mean of both sides of a station."""
    stations, values = analysis.section(name).line.stations, analysis.read(name, responses, kind)
    return float(np.mean([np.interp(station + side, stations, values) for side in (-1e-3, 1e-3)]))


def under_a_point_load(analysis, girder, station, load):
    """The responses of the finished bridge to a load over a girder, counted from zero."""
    points = np.zeros(analysis.mesh.own.shape)
    points[analysis.mesh.rows_at(girder, station)[0], girder] = load
    return analysis.structure.model("short_term").under(
        VerticalLoad(np.zeros((len(points) - 1, 2, points.shape[1])), points)
    )


def frame_forces(analysis, responses):
    """Each frame, with the forces in its members."""
    frames = analysis.structure.frames
    return zip(
        frames, np.split(responses["bars"], np.cumsum([frame.force_count for frame in frames])[:-1]), strict=True
    )


def continuous(spans=(24, 30, 24), **changes):
    """Four girders on a curve, with cross-frames about 6 m apart and from flange to flange."""
    ends = np.cumsum([0, *spans])
    frames = np.unique(np.concatenate([np.linspace(a, b, round((b - a) / 6) + 1) for a, b in pairwise(ends)]))
    plates = {"top_flange": "450 x 35 mm", "web": "1200 x 14 mm", "bottom_flange": "550 x 35 mm"}
    layout = {
        "spans": [f"{span} m" for span in spans],
        "girders": 4,
        "radius": "180 m",
        "segments": [{"to": f"{ends[-1]} m", **plates}],
        "cross_frames": [f"{at} m" for at in frames],
        "bracing": {"depth": "1235 mm", "layout": None},
        "deck": {"haunch": "75 mm"},
        "bearings": [
            {"fixity": "free"},
            {"girders": ["G2"], "fixity": "guided"},
            {"supports": [2], "girders": ["G2"], "fixity": "fixed"},
        ],
    }
    return changed(in_service(**layout), changes)
