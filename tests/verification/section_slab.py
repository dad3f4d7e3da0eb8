"""The slab: the paper's findings, a separate computation of its slab, and plates with known solutions."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from bim_bridge.model.formatting import format_number
from bim_bridge_calc.codes.jra import concrete
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.mechanics.plate import Plate, Rigidity
from bim_bridge_calc.systems.slab.analyse.grid import Effects
from bim_bridge_calc.systems.slab.analyse.record import record
from bim_bridge_calc.systems.slab.check import CHECKS, cracking, strength, stresses
from bim_bridge_calc.systems.slab.check.web_checks import WebChecks
from tests.support import slab_bridges

FIGURES = json.loads((Path(__file__).parent / "figures" / "slab.json").read_text(encoding="utf-8"))
EXPECTED = {id: value for id, (value, _) in FIGURES["values"].items()}
MESHES = (4, 8, 16, 32)
MORLEY = (0.408e-3, 1.91e-2, 1.08e-2)
"""At the centre: deflection over q L⁴ / D, and the principal moments over q L²."""
THIN = Rigidity(x=1.0, y=1.0, coupling=0.3, xy=0.35, shear=3.5e8)
ORTHOTROPIC = Rigidity(x=2.0, y=1.0, coupling=0.2, xy=0.3, shear=3.5e8)


def _recorded(deck):
    """The self weight's values and diagrams, as a run reports them."""
    log = CheckLog("Main")
    record(deck, [], log)
    outcome = log.outcome()
    values = {(row.id, row.element): row.value for row in outcome.values if row.location != "support 2"}
    return values, {
        (row.id.split(".self_weight")[0], row.element): (row.stations, row.values) for row in outcome.diagrams
    }


def _model(name, prefix, values, diagrams):
    found = {f"{name}.R.G{n}": values[f"{prefix}.reaction.self_weight", f"W{n}"] / 1e3 for n in (1, 3, 6, 8)}
    readings = {
        "M_mid_kNm": ("moment", 9000, 1e6),
        "w_mid_mm": ("deflection", 9000, 1),
        "V_3quarter_kN": ("shear", 13500, 1e3),
        "T_mid_kNm": ("torque", 9000, 1e6),
        "M_wood_armer_kNm": ("design_moment", 9000, 1e6),
    }
    for n in (1, 4):
        found[f"{name}.G{n}.M_max_kNm"] = max(diagrams[f"{prefix}.moment", f"W{n}"][1]) / 1e6
        for figure, (diagram, station, size) in readings.items():
            if line := diagrams.get((f"{prefix}.{diagram}", f"W{n}")):
                found[f"{name}.G{n}.{figure}"] = np.interp(station, *line) / size
    return found


def _analysis():
    found, bare = {}, {"tendons": None, "loads": None}
    for grid in ("orthogonal", "parallel"):
        for bearings, stiffness in (("rigid", "rigid"), ("spring", "1e6 kN/m")):
            deck = slab_bridges.deck(analysis__grid=grid, bearings__stiffness=stiffness, **bare)
            results = _recorded(deck)
            found |= _model(f"{grid}_{bearings}", "slab", *results) | _model(
                f"plate_{bearings}", "slab.plate", *results
            )
    values, diagrams = _recorded(slab_bridges.deck(**slab_bridges.SQUARE, **bare))
    area, inertia, i_t, J = (
        values[f"slab.section.{name}", "W4"] for name in ("area", "inertia", "transverse_inertia", "torsion_constant")
    )
    return found | {
        "section.A": area / 1e6,
        "section.I": inertia / 1e12,
        "section.Z": stresses.moduli(deck, 1)[0][0] / 1e9,
        "section.i_t": i_t / 1e9,
        "section.j": J / 1050 / 1e9,
        "beam.q_kN_m": values["slab.reaction.self_weight", "W4"] / 9000,
        "beam.M_mid_kNm": max(diagrams["slab.moment", "W4"][1]) / 1e6,
        "beam.w_mid_mm": max(diagrams["slab.deflection", "W4"][1]),
        "total_reaction_kN": deck.self_weight.effects.reaction.sum() / 1e3,
    }


def _deck_with_given_forces():
    """A deck whose analysis is replaced by the illustrative forces, the same at every station."""
    deck = slab_bridges.deck(
        tendons=[{"area": "2369 mm2", "heights": "200 mm"}],
        prestress__transfer_stress=f"{2800e3 / 2369} MPa",
        prestress__effective_stress=f"{2400e3 / 2369} MPa",
        bars__stirrups=f"{253.4 / 150} mm2/mm",
    )
    none = Effects(*map(np.zeros_like, deck.structure))

    def forces(M, V, T):
        return none._replace(moment=none.moment + M * 1e6, shear=none.shear + V * 1e3, torque=none.torque + T * 1e6)

    deck.structure, deck.dead, deck.live = (
        forces(515, 177, 135),
        forces(645, 222, 170),
        {1: forces(450, 110, 85), -1: none},
    )
    deck.transfer = replace(deck.transfer, secondary=none)
    deck.final = replace(deck.final, secondary=none, slope=np.full_like(deck.final.force, 0.02))
    return deck


def _web_check():
    deck, log = _deck_with_given_forces(), CheckLog("Main")
    for make in CHECKS:
        if make.__module__ in (stresses.__name__, strength.__name__, cracking.__name__):
            make(WebChecks(deck, [], log))
    rows = {row.id.removeprefix("slab."): row for row in log.outcome().checks if row.element == "W4"}
    steps = {
        step.result.name: step.result.value
        for id in ("shear.tension", "torsion.longitudinal")
        for step in rows[id].explain()
    }
    found = {
        "Md_kNm": rows["flexure.sagging"].demand / 1e6,
        "Mu_kNm": rows["flexure.sagging"].capacity / 1e6,
        "diagonal_MPa": rows["shear.diagonal_tension"].demand,
        "Sd_kN": rows["shear.tension"].demand / 1e3,
        "k": steps["k"],
        "Sc_kN": steps["S_c"] / 1e3,
        "Ss_kN": steps["S_s"] / 1e3,
        "Sp_kN": (steps["S_us"] - steps["S_c"] - steps["S_s"]) / 1e3,
        "Suc_kN": rows["shear.crushing"].capacity / 1e3,
        "flange_force_kN": steps["H"] / 1e3,
        "flange_steel_mm2_m": rows["torsion.longitudinal"].demand * 1e3,
    }
    states = {
        "transfer": (deck.transfer, deck.structure),
        "dead": (deck.final, deck.dead),
        "service": (deck.final, deck.dead, deck.live),
    }
    for name, state in states.items():
        _, M, Z, _ = next(stresses.bent(deck, *state))
        for fibre, sign in (("top", 1), ("bottom", -1)):
            stress = concrete.compressive_stress(P=state[0].most_axial, A=deck.section.areas[0], M=sign * M, Z=Z)
            found[f"{name}.{fibre}"] = stress[0]
    ids = {
        "transfer_compression": "transfer.compression",
        "transfer_tension": "transfer.tension",
        "service_compression": "service.compression",
        "service_tension": "service.tension",
        "tendon_transfer": "tendon.transfer",
        "tendon_service": "tendon.service",
        "ultimate_moment": "flexure.sagging",
        "diagonal_tension": "shear.diagonal_tension",
        "shear_tension": "shear.tension",
        "web_crushing": "shear.crushing",
        "flange_steel": "torsion.longitudinal",
    }
    found |= {f"ratio.{a}": rows[b].ratio for a, b in ids.items()}
    alone = concrete.tendon_stress_in_service(
        sigma_pe=deck.final.peak[0], n=deck.tendons.n, M=0.0, e=250.0, I=deck.section.inertias[0]
    )
    found["ratio.tendon_service_as_checked"] = found["ratio.tendon_service"]
    found["ratio.tendon_service"] = alone / rows["tendon.service"].capacity
    return {f"web_check.{id}": value for id, value in found.items()}


@cache
def computed():
    return {id: float(value) for id, value in (_analysis() | _web_check()).items()}


def findings():
    """By finding: what the paper says, and the ratio that we measure."""
    ours = EXPECTED | computed()

    def over(first, second, figure):
        return ours[f"{first}.{figure}"] / ours[f"{second}.{figure}"]

    grid, parallel, sprung, plate = "orthogonal_rigid", "parallel_rigid", "orthogonal_spring", "plate_spring"
    return {
        "Parallel over orthogonal grid: midspan moment of web 4": ("about 1.2", over(parallel, grid, "G4.M_mid_kNm")),
        "The same: deflection": ("about 1.2", over(parallel, grid, "G4.w_mid_mm")),
        "The same: shear of web 1 at three quarters": ("far apart", over(parallel, grid, "G1.V_3quarter_kN")),
        "The same: obtuse reaction": ("far apart", over(parallel, grid, "R.G8")),
        "Shear of web 1 over that of web 4": (
            "up to 3",
            ours[f"{grid}.G1.V_3quarter_kN"] / ours[f"{grid}.G4.V_3quarter_kN"],
        ),
        "Rigid over sprung bearings: obtuse reaction": ("not given", over(grid, sprung, "R.G8")),
        "The same: acute reaction": ("not given", over(grid, sprung, "R.G1")),
        "Grillage over plate, on springs: midspan moment of web 4": ("close", over(sprung, plate, "G4.M_mid_kNm")),
        "The same: deflection of web 4": ("close", over(sprung, plate, "G4.w_mid_mm")),
        "The same: torque of web 4": ("within 5 %", over(sprung, plate, "G4.T_mid_kNm")),
        "The same: reaction at the obtuse corner": ("1.04", over(sprung, plate, "R.G8")),
        "Grillage over plate, on rigid bearings: obtuse reaction": ("1.2", over(grid, "plate_rigid", "R.G8")),
        "Grillage over the 3-D solid: obtuse reaction, rigid": ("1.2", over(grid, "solid_rigid", "R.G8")),
        "The same: on springs": ("1.04", over(sprung, "solid_spring", "R.G8")),
        "The same: midspan moment of web 1, rigid": ("close", over(grid, "solid_rigid", "G1.M_mid_kNm")),
        "Grillage moment of web 1 over the plate's with its twisting term": (
            "close",
            ours[f"{sprung}.G1.M_mid_kNm"] / ours[f"{plate}.G1.M_wood_armer_kNm"],
        ),
    }


def _simply_supported(x, y, rigidity):
    plate = Plate(x, y, rigidity)
    bending = plate.solve(1.0, held=np.r_[plate.nodes[0], plate.nodes[-1], plate.nodes[:, 0], plate.nodes[:, -1]])
    n = len(x) - 1
    return bending, bending.deflections[n, n], lambda field: field[n - 1 : n + 1, n - 1 : n + 1].mean()


def navier_series(D=ORTHOTROPIC, a=1.5, b=1.0):
    """The deflection and both moments at the centre of a rectangle under unit pressure."""
    m, n = np.meshgrid(*[np.arange(1, 400, 2)] * 2)
    k_x, k_y = (m * np.pi / a) ** 2, (n * np.pi / b) ** 2
    stiffness = D.x * k_x**2 + 2 * (D.coupling + 2 * D.xy) * k_x * k_y + D.y * k_y**2
    w = 16 / (np.pi**2 * m * n * stiffness) * (-1.0) ** ((m + n) // 2 - 1)
    return w.sum(), (w * (D.x * k_x + D.coupling * k_y)).sum(), (w * (D.y * k_y + D.coupling * k_x)).sum()


@cache
def navier(count):
    x, y = np.meshgrid(np.linspace(0, 1.5, count + 1), np.linspace(0, 1, count + 1), indexing="ij")
    bending, w, centre = _simply_supported(x, y, ORTHOTROPIC)
    return w, centre(bending.m_x), centre(bending.m_y)


@cache
def morley(count):
    """The mesh closes up at the edges, as the moments at the obtuse corners are infinite."""
    even = np.linspace(0, 1, count + 1)
    u, v = np.meshgrid(*[even - np.sin(2 * np.pi * even) / (2 * np.pi)] * 2, indexing="ij")
    bending, w, centre = _simply_supported(u + v * np.cos(np.pi / 6), v / 2, THIN)
    return w, *map(centre, bending.principal)


def _table(header, rows):
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _percent(found, expected):
    return f"{round(100 * (found / expected - 1), 1) + 0.0 if expected else found:+.1f} %"


def _number(value, digits=4):
    return format_number(float(f"{value:.8g}"), digits)


def markdown():
    exact = (*navier_series(), *MORLEY)
    errors = [[f"{n} × {n}", *map(_percent, (*navier(n), *morley(n)), exact)] for n in MESHES]
    header = ["Mesh", "Navier w", "Navier mx", "Navier my", "Morley w", "Morley m1", "Morley m2"]
    ours = computed()
    values = [
        [f"`{id}`", _number(value), _number(ours[id]), _percent(ours[id], value)]
        for id, value in EXPECTED.items()
        if id in ours
    ]
    return f"""\
## Skew voided slab: Imamura, Mohri and Kakuta (1999)

The paper studies an 18 m × 8.4 m slab at 60° under its own weight. It prints only ratios, and its cross-section was not
available, so ours is assumed: 900 mm deep, with voids of 600 mm. Its reference is a 3-D solid model. The solid figures
here are a separate, model-made computation on our section, and not a result of this program.

{_table(["Finding", "Paper", "Ours"], [[name, said, f"{ratio:.2f}"] for name, (said, ratio) in findings().items()])}

- The parallel grid overstates moment and deflection by 13 to 16 %, against the paper's 20 %. The gap depends on the
  transverse and torsional stiffness, and so on the section that we had to assume.
- The paper's grid overstates the obtuse reaction, by 20 % on rigid bearings and 4 % on springs. Ours understates it.
  The paper gives neither its end beams nor its springs, and on rigid bearings the reactions hang on both models' local
  flexibility. So the checks at that corner take the greater of the grillage's and the plate's reaction.
- The paper finds that the grid's bending moment alone covers the twisting term of its Eq. 4.1. With the full torsion
  constant it does not, so the torque is always checked as forces in the flanges.

### Plates with known solutions

Errors at the centre. Navier's is a simply supported orthotropic rectangle of sides 1.5 and 1, against his double
series. Morley's is a simply supported rhombus of 30°, against his 0.408 × 10⁻³ qL⁴/D, 0.0191 qL² and 0.0108 qL².

{_table(header, errors)}

### The slab's figures

Expected values are the same separate computation. G1 to G8 are webs W1 to W8, and reactions are at the first support.
`web_check` rests on given forces. Its expected `tendon_service` is the effective stress alone, so ours below is the
same provision with no later moment. The check `slab.tendon.service` adds n M e / I, the stress that surfacing and
traffic put into a bonded tendon, and so gives {ours["web_check.ratio.tendon_service_as_checked"]:.3f} here.
The grillage's agreement with OpenSeesPy is measured by `benchmarks/grillage.py`, and a test holds it to 0.1 %.

{_table(["Figure", "Expected", "Ours", "Difference"], values)}
"""
