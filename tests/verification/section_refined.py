"""The refined analysis beside full shell models, closed forms and a published curved bridge."""

import functools

import numpy as np

from bim_bridge.model import FOOT, KIP, format_number
from bim_bridge_calc.codes.aashto import curved
from bim_bridge_calc.mechanics.spatial.matrices import moves_of
from bim_bridge_calc.systems.girder.aashto.refined_live_load import deck_traffic
from tests.support.refined_bridges import (
    CASES,
    analysed,
    at_station,
    example3,
    frame_forces,
    in_service,
    shell_case,
    under_a_point_load,
)

SHELLS = ("curved-single-span", "skewed-single-span", "curved-single-span-composite")
FINENESS = (0.5, 1, 2, 4)
_MEMBERS = {
    "x": ("top", "bottom", "diagonal_from_top_left", "diagonal_from_top_right"),
    "k": ("top", "bottom_left", "bottom_right", "diagonal_from_top_left", "diagonal_from_top_right"),
}
_INTRODUCTION = """\
## Refined analysis

{within} of {total} figures are within their tolerance. The shell models are model-computed, with OpenSeesPy and every
plate in shells; their lengths are in mm. Moments, deflections and the bottom flange's lateral stress are at midspan.

- The composite moment of the shell model leaves out the slab's own bending, and so does ours in that table.
- Example 3 is analysed with centrifugal force at 35 mph and 5 % of superelevation. Its inputs are second-hand, and its
  printed dead load moments, in the last table, are not met. No input was changed to meet them.
"""


def _in_shells(name, fineness=1):
    given, analysis = CASES[name]["inputs"], analysed(shell_case(name), fineness)
    if deck := given.get("deck"):
        middle = analysis.framing.lines[deck["loaded_girder"] - 1].length / 2
        found = under_a_point_load(analysis, deck["loaded_girder"] - 1, middle, deck["point_load"])
        found["moment"] = found["moment"] / analysis.structure.model("short_term").deck.gain[:, None]
    else:
        found = analysis.loads.permanent("dc1")
    ours, (b, t) = {"frame.greatest_force": np.abs(found["bars"]).max()}, given["bottom_flange"]
    for line in analysis.framing.lines:
        middle = functools.partial(at_station, analysis, line.name, found, station=line.length / 2)
        ours |= {
            f"{line.name}.reaction.support_{n}": x for n, x in enumerate(analysis.read(line.name, found, "reaction"), 1)
        }
        ours |= {f"{line.name}.{kind}": middle(kind) for kind in ("moment", "deflection")}
        ours[f"{line.name}.lateral_stress"] = abs(middle("lateral_bottom")) / (t * b**2 / 6)
    for frame, forces in frame_forces(analysis, found):
        at = round(float(analysis.framing.plan.on_centre_line(frame.bay, frame.stations[0])))
        ours |= {
            f"frame.{frame.name}.at_{at}.{x}": force for x, force in zip(_MEMBERS[frame.keys.type], forces, strict=True)
        }
    return ours


def _straight_girder():
    analysis = analysed(shell_case(SHELLS[0], radius="0 m"))
    I = float(analysis.section("G2").as_built.I[0])
    beam = analysis.beam("G2").permanent("dc1").deflection.max() / analysis.section("G2").E
    return {"inertia": I, "bending_part": beam, "deflection": analysis.effects("G2").of("dc1", "deflection").max()}


def _warping():
    """Two girders that only very stiff end frames join, of which the first is twisted."""
    plates = {"top_flange": "400 x 25 mm", "web": "1400 x 14 mm", "bottom_flange": "400 x 25 mm"}
    stiff = {"area": "1e6 mm2"}
    layout = {"radius": "0 m", "girders": 2, "spans": ["10 m"], "segments": [{"to": "10 m", **plates}]}
    nothing = {"area": "1e-3 mm2"}
    frames = [{"bay": 1, "at": [at, at]} for at in ("0 m", "10 m")]
    frames.append({"bay": 1, "at": ["5 m", "5 m"], "chords": nothing, "diagonals": nothing})
    bracing = {"chords": stiff, "diagonals": stiff, "depth": "1425 mm", "frames": frames}
    analysis = analysed(shell_case(SHELLS[0], cross_frames=["0 m", "5 m", "10 m"], bracing=bracing, **layout))
    model, h, forces = analysis.structure.model("bare"), 1425, np.zeros(analysis.mesh.own.shape)
    (row,) = analysis.mesh.rows_at(0, 5000)
    forces[row] = 1e7 / h, -1e7 / h
    top, bottom = (moves_of(edge, (0, 1, 0), model.size) for edge in model.skeleton.edges)
    apart = (top - bottom) @ model.solver.solve((top - bottom).T @ forces.ravel())
    return {
        "J": (2 * 400 * 25**3 + 1400 * 14**3) / 3,
        "Cw": 25 * 400**3 * h**2 / 24,
        "twist": apart.reshape(forces.shape)[row, 0] / h,
    }


def _statics():
    ours, analysis = _in_shells(SHELLS[0]), analysed(shell_case(SHELLS[0]))
    outer = analysis.section("G3").line
    M = curved.lateral_moment(M=3.335e9, L_b=outer.unbraced.L_b[0], R=1 / outer.curvature[0], D=1400)
    return {
        "sum_of_reactions": sum(value for name, value in ours.items() if ".reaction" in name),
        "sum_of_midspan_moments": sum(ours[f"G{n}.moment"] for n in (1, 2, 3)),
        "G3_lateral_moment_estimate": M,
        "G3_lateral_stress_estimate": M / (32 * 500**2 / 6),
    }


def _centrifugal():
    traffic = deck_traffic(
        analysed(in_service(radius="700 ft", superelevation=0.05, traffic={"design_speed": "35 mph"}))
    )
    strength, fatigue = (traffic.leans(f, 0.0)[0] for f in (curved.STRENGTH_TRUCK, curved.FATIGUE_TRUCK))
    C = strength.force / (700 * FOOT)
    shift = strength.lever * (C - strength.slope)
    ours = {"C_strength": C, "C_fatigue": fatigue.force / (700 * FOOT), "radial_force": 72 * C}
    return ours | {"outer_wheels_share": 0.5 + shift, "inner_wheels_share": 0.5 - shift}


@functools.cache
def _example3():
    """With the moments of each dead load, in kip and ft."""
    analysis, ours = analysed(example3()), {}
    loads = analysis.loads
    cases = {
        "concrete": loads.permanent("dc1") + loads.own_weight * -1,
        "dc2": loads.permanent("dc2"),
        "dw": loads.permanent("dw"),
    }
    for line in analysis.framing.lines:
        places = {"span1_0.4": 0.4 * line.spans[0], "pier1": line.spans[0], "span2_0.5": line.length / 2}
        stations = analysis.section(line.name).line.stations
        for case, found in cases.items():
            ours[f"{case}.{line.name}.abutment_shear"] = analysis.read(line.name, found, "shear")[0] / KIP
            ours |= {
                f"{case}.{line.name}.{x}": at_station(analysis, line.name, found, "moment", at) / KIP / FOOT
                for x, at in places.items()
            }
        live = analysis.effects(line.name).of("design", "moment", "max") / KIP / FOOT
        ours |= {f"live.{line.name}.moment_max.{x}": np.interp(at, stations, live) for x, at in places.items()}
    return ours | {
        f"{c}.G4_over_G1.moment.{x}": ours[f"{c}.G4.{x}"] / ours[f"{c}.G1.{x}"] for c in cases for x in places
    }


_OURS = {name: functools.partial(_in_shells, name) for name in SHELLS} | {
    "straight-girder-deflection": _straight_girder,
    "warping-torsion": _warping,
    "curved-statics": _statics,
    "centrifugal-force": _centrifugal,
    "curved-three-span-ex3": _example3,
}
NAMES = tuple(_OURS)


@functools.cache
def figures(name):
    """Each figure's name, printed value, unit and tolerance, with our value."""
    ours = _OURS[name]()
    return [(*row, float(ours[row[0]])) for row in CASES[name]["values"]]


def convergence(name, fineness):
    """For each kind of figure, the worst difference from the shell model as a part of the largest of that kind."""
    ours, found = _in_shells(name, fineness), {}
    for kind in ("reaction", "moment", "deflection", "lateral_stress", "frame"):
        rows = [(value, ours[id]) for id, value, *_ in CASES[name]["values"] if kind in id]
        found[kind] = np.abs(np.diff(rows)).max() / np.abs(rows)[:, 0].max()
    return found


def _convergence_table():
    lines = ["", "### Convergence", ""]
    lines += [
        "The worst difference from the shells, in % of the largest figure of its kind. Checks use fineness 1.",
        "",
    ]
    lines += [
        "| Bridge | Fineness | Rows | Reaction | Moment | Deflection | Lateral stress | Frame force |",
        "|---|" + "--:|" * 7,
    ]
    for name in SHELLS:
        for fineness in FINENESS:
            errors = " | ".join(f"{100 * each:.1f}" for each in convergence(name, fineness).values())
            lines.append(f"| {name} | {fineness} | {len(analysed(shell_case(name), fineness).mesh.own)} | {errors} |")
    return lines


def _unmatched_table():
    lines = ["", "| Dead load moment, kip·ft | G1, printed | G1, ours | G4, printed | G4, ours |", "|---|" + "--:|" * 4]
    for name, printed in CASES["curved-three-span-ex3"]["unmatched"].items():
        if name != "unit":
            case, place = name.split(".", 1)
            cells = (
                f"{x} | {_example3()[f'{case}.{girder}.{place}']:.0f}"
                for x, girder in zip(printed, ("G1", "G4"), strict=True)
            )
            lines.append(f"| `{name}` | {' | '.join(cells)} |")
    return lines


def markdown():
    lines, within = _convergence_table(), []
    for name in NAMES:
        lines += [
            "",
            f"### {name}",
            "",
            f"{CASES[name]['source']}.",
            "",
            "| Figure | Unit | Source | Ours | Tolerance |",
            "|---|---|--:|--:|--:|",
        ]
        for id, printed, unit_name, tolerance, ours in figures(name):
            within.append(abs(ours - printed) <= tolerance)
            shown = round(ours, 3 - int(np.floor(np.log10(tolerance))) - 1) + 0.0
            cells = " | ".join(format_number(each, 4) for each in (printed, shown, tolerance))
            lines.append(f"| `{id}` | {unit_name.replace('*', '·')} | {cells}{' **outside**' * (not within[-1])} |")
    return _INTRODUCTION.format(within=sum(within), total=len(within)) + "\n".join([*lines, *_unmatched_table()])
