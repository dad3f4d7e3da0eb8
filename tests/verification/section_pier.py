"""The composite pier: Iemura and Kato's Table 3, and an assumed bridge that was computed separately."""

import functools
import json
from pathlib import Path

import numpy as np

from bim_bridge.model.formatting import format_number
from bim_bridge_adapters.motions.read import read_motion
from bim_bridge_calc.codes.jra.seismic import hinges
from bim_bridge_calc.codes.jra.seismic.spectra import standard_spectrum
from bim_bridge_calc.core.sources import explain
from bim_bridge_calc.mechanics.dynamic_frame import DynamicFrame
from bim_bridge_calc.mechanics.dynamics import Dynamics
from bim_bridge_calc.mechanics.hysteresis import forces_along
from bim_bridge_calc.mechanics.modes import Rayleigh
from bim_bridge_calc.mechanics.skeleton import Skeleton, Trilinear
from bim_bridge_calc.systems.pier.analyse.strength import shear_strength
from bim_bridge_calc.systems.pier.analyse.time_history import ground_motion_cases, run_time_histories, sampled
from bim_bridge_calc.systems.pier.check import check
from bim_bridge_calc.systems.pier.records import record_of
from bim_bridge_calc.systems.system import Context
from tests.support.corpus import CORPUS
from tests.support.pier_frames import ASSUMED, frame, plane_of, row

HERE = Path(__file__).parent / "figures"
FIGURES = {each["id"]: each for each in json.loads((HERE / "pier.json").read_text(encoding="utf-8"))}
RECORDED = HERE / "pier_recorded.json"
"""Our values under the recorded motions, which are not ours to ship. A test holds them to what the records give."""
RECORDS = {"kobe": ("RSN1106_KOBE_KJM000.AT2", "g"), "takatori": ("takatori_1995_NS.txt", "gal")}
TAKEDA_PATH = (0.5, 3, 1, -1, -3, 0, 3, 10, 8, 9, 5, 0, -3, -10, 0, -2, 4, 12)
TABLE_3 = {"long_top": (0.001455, 6.33), "long_base": (0.001519, 6.31), "trans_base": (0.001748, 6.22)}
"""The printed yield rotation and Type I ductility."""


def _table_3(column):
    values = {}
    for name, (theta_y, mu_1) in TABLE_3.items():
        # The paper prints neither α_p nor γ_p. Any pair that gives its Type I ductility gives the same for Type II.
        gamma_p = ((1 + 0.9) * (6 - 1) / (mu_1 - 1) - 1) / 0.9
        mu = {
            kind: hinges.composite_ductility(mu_phi=mu_phi, alpha_p=0.9, gamma_p=gamma_p)
            for kind, mu_phi in hinges.COMPOSITE_DUCTILITIES.items()
        }
        values[f"table3.{name}.mu_type2"] = mu[2]
        for kind in mu:
            values[f"table3.{name}.theta_ua_type{kind}"] = hinges.allowable_rotation(theta_y=theta_y, mu_theta=mu[kind])
    for hinge in column.hinges:
        values[f"table3.long_{hinge.location}.theta_y_assumed_pier"] = hinge.weaker.theta_y
        values[f"table3.long_{hinge.location}.mu_type1_assumed_pier"] = hinge.weaker.ductility[1]
    return values


def _section(section):
    curve, (one, two) = section.confined, (shear_strength(section, kind) for kind in (1, 2))
    concrete = {"rho_s": curve.rho_s, "fcc_MPa": curve.sigma_cc, "ecc": curve.epsilon_cc, "Edes_MPa": curve.E_des}
    concrete |= {"n": curve.n, "ecu_type1": curve.epsilon_cc, "ecu_type2": curve.epsilon_cu}
    forces = {"Sc_type1": one.S_c, "Sc_type2": two.S_c, "Spc": one.S_s, "St": one.S_t}
    forces |= {"Su_type1": one.S_u, "Su_type2": two.S_u}
    shear = {"be_mm": one.b_e, "d_mm": one.d, "pt_percent": one.p_t, "ce": one.c_e, "cpt": one.c_pt}
    shear |= {f"{name}_kN": force / 1e3 for name, force in forces.items()}
    return {f"concrete.{k}": v for k, v in concrete.items()} | {f"shear.{k}": v for k, v in shear.items()}


def _hinge(column, hinge):
    side, curve = hinge.weaker, hinge.weaker.curve
    points = {("phi_cr", "Mcr"): curve.cracking, ("phi_y0", "My0"): curve.first_yield, ("phi_y", "M_src"): curve.design}
    points |= {(f"phi_u_type{kind}", f"Mu_type{kind}"): point for kind, point in curve.ultimate.items()}
    values = {"N_kN": hinge.axial / 1e3, "M_rc_max_kNm": curve.greatest / 1e6, "Lp_m": column.hinge_length / 1e3}
    for (curvature, moment), point in points.items():
        values |= {curvature: point.curvature * 1e3, f"{moment}_kNm": point.moment / 1e6}
    values |= {name: getattr(side, name) for name in ("alpha_p", "gamma_p", "theta_cr", "theta_y")}
    values["beta_p"] = next(
        step.result.value for step in explain((), 0, side.ductility[1]) if step.result.name == "beta_p"
    )
    for kind in (1, 2):
        values |= {f"mu_type{kind}": side.ductility[kind], f"theta_ua_type{kind}": hinge.allowable(kind)}
    return {f"P2.{hinge.location}.{name}": value for name, value in values.items()}


def _spectra():
    values = {}
    for id in (id for id in FIGURES if id.startswith("spectrum.")):
        period, _, damping = id.partition(".T")[2].partition(".zeta")
        site = {"type": int(id[13]), "ground": int(id[21]), "damping": float(damping or 0.05)}
        values[id] = standard_spectrum(np.array([float(period)]), **site)[0] / 10
    return values


@functools.cache
def without_records():
    bridge = frame(ASSUMED)
    plane, side = plane_of(bridge), Trilinear(1, 100, 5, 200)
    column, modes = plane.piers[0].column, plane.modes
    values = _table_3(column) | {"bridge_length": sum(bridge.spans) / 1e3} | _section(column.section) | _spectra()
    for hinge in column.hinges:
        values |= _hinge(column, hinge)
    values |= {f"takeda.step{n}": force for n, force in enumerate(forces_along(Skeleton(side, side), TAKEDA_PATH), 1)}
    values |= {
        "frame.T1_s": modes.periods[0],
        "frame.mass_ratio_1": modes.mass_ratios[0],
        "frame.zeta_1": modes.damping[0],
    }
    return values | {"frame.a0": plane.rayleigh.a_0, "frame.a1": plane.rayleigh.a_1}


def _one_mass(record):
    mass, side, model = 1000.0, Trilinear(5, 1.2e6, 50, 4e6), DynamicFrame()
    sway = model.dof(excited=True)
    model.add_mass(mass, sway)
    spring = model.add(sway, side.F_y / side.x_y, 0.05, viscous=False, skeleton=Skeleton(side, side))
    damping = Rayleigh(2 * 0.05 * np.sqrt(side.F_y / side.x_y / mass), 0)
    response = Dynamics(model, damping, [spring.force], [sway]).respond(sampled(record, 0.002, 20), 0.002)
    metres = {"d_max": response.greatest[sway], "d_min": response.least[sway], "d_end": response.traces[sway][-1]}
    return {f"sdof.{k}_m": v / 1e3 for k, v in metres.items()} | {"sdof.F_max_kN": response.peak(spring.force) / 1e3}


def with_records():
    values = {}
    for name, (file, unit) in RECORDS.items():
        bridge = frame(ASSUMED, motions=[{"file": file, "unit": unit, "type": 2, "duration": "40 s"}])
        context, plane = Context(motions={file: read_motion(CORPUS / "motions" / file)}), plane_of(bridge)
        (run,) = run_time_histories(plane, ground_motion_cases(bridge, context, plane.period), context)
        for pier in plane.piers[::2]:
            peak, start = run.response.peak, f"frame.{name}.{pier.column.name}"
            values[f"{start}.deck_max_m"] = peak(pier.top) / 1e3
            values[f"{start}.V_max_kN"] = (
                max(peak(member.bending.shear) for member in pier.members if member.in_shaft) / 1e3
            )
            values |= {
                f"{start}.theta_{hinge.location}": peak(each.deformation) for hinge, each in pier.springs.items()
            }
        if name == "kobe":
            values |= _one_mass(record_of(bridge.motions[0], context.motions[file]))
    outcome = check(bridge, context)
    rows = {f"rotation_{place}": ("rotation", "P2", place) for place in ("top", "base")}
    rows |= {"shear": ("shear", "P2"), "body": ("outside_hinges", "P2")}
    values |= {f"frame.takatori.P2.ratio.{k}": row(outcome, f"pier.{id}", *at).ratio for k, (id, *at) in rows.items()}
    values["frame.takatori.P2.residual_m"] = row(outcome, "pier.residual", "P2").demand / 1e3
    return {id: float(f"{value:.4g}") for id, value in values.items()}


def computed():
    return without_records() | json.loads(RECORDED.read_text(encoding="utf-8"))


def difference(id, ours):
    """As a part of the printed value, or of the recomputed one where nothing is printed."""
    figure = FIGURES[id]
    return abs(float(ours) / (figure["printed"] or figure["recomputed"]) - 1)


INTRODUCTION = """\
## Composite pier: Iemura and Kato

**The paper gives too little to reproduce its bridge.** It prints the method, the spans, the materials and one table of
allowable rotations. It prints no height, section, mass, period or response, and its moment–curvature figures have no
numbers that can be read. So only Table 3 is compared with print, and only in two ways:

- From each printed yield rotation and Type I ductility, our formulas give the other three columns. That tests the
  formulas against each other, and not the section.
- The rows `…_assumed_pier` come from an assumed 50 m pier whose hinge length was chosen to suit the table. They show
  that the method gives figures of this size, and no more. The yield rotations are 7 to 10 % above the print.

The spans add up to 625 m, and the paper's length of 627 m presumably includes the girders' ends.
"""
ASSUMED_BRIDGE = """\
### An assumed bridge

No figure below is published. **Expected** is a separate, model-made computation of the same method on an assumed
bridge (`tests/piers.py`), so agreement shows that the method is coded as described, not that it was recalled rightly
from the code. `sdof` is one mass on a Takeda spring. `kobe` and `takatori` are the first 40 s of two 1995 records.
The comparison with OpenSeesPy is in [pier.md](pier.md#beside-openseespy).
"""
NOTES = """\
- `V_max_kN` is the largest shear between the hinges. The check takes the hinge zones too, where the inertia of the
  lowest mass adds a fifth in P4.
- `residual_m` and `d_end_m` are small differences of large swings, so their tolerances are wide.
"""


def _table(ids, title):
    lines, ours = (
        [f"| Figure | Unit | {title} | Ours | Difference | Tolerance |", "|---|---|--:|--:|--:|--:|"],
        computed(),
    )
    for id in ids:
        figure, off = FIGURES[id], difference(id, ours[id])
        numbers = (format_number(float(f"{n:.7g}"), 4) for n in (figure["printed"] or figure["recomputed"], ours[id]))
        share = f"{round(100 * off, 5):.1f} %" + " **outside**" * (off > figure["tolerance"])
        cells = (
            f"`{id}`",
            figure["unit"].strip("-").replace(".", "·"),
            *numbers,
            share,
            f"{100 * figure['tolerance']:g} %",
        )
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def markdown():
    printed = [id for id, figure in FIGURES.items() if figure["printed"]]
    rest = [id for id in FIGURES if id not in printed]
    return "\n".join([INTRODUCTION, _table(printed, "Printed"), ASSUMED_BRIDGE, _table(rest, "Expected"), NOTES])


if __name__ == "__main__":
    RECORDED.write_text(json.dumps(with_records(), indent=1) + "\n", encoding="utf-8")
