"""Elastomeric pads beside four worked examples, each checked from a project file's ``demands``."""

import functools

from bim_bridge.model import INCH, KSI, format_number
from bim_bridge_calc.codes.aashto import bearings as code
from bim_bridge_calc.systems.girder.aashto.bearings.demands import ACROSS, ALONG, Seat
from bim_bridge_calc.systems.girder.aashto.bearings.limits import PadLimits
from tests.support.bearings import checked, row
from tests.support.refined_bridges import CASES
from tests.support.typed_bridges import typed

NAMES = tuple(name for name in CASES if name.startswith("bearing-"))
_UNITS = {"": 1.0, "in": INCH, "ksi": KSI, "psi": KSI / 1000}
_INTRODUCTION = """\
## Elastomeric bearings

{within} of {total} figures are within their tolerance. Each pad is typed with its `demands`.

- The thermal movement is an input here: it is the example's own arithmetic. `G_min` is given as the specified modulus
  that has it.
- The last case takes the commentary's finer D_a and D_r, which the checks do not. They are worked out for this table
  alone, and passed to our formulas in place of 1.4 and 0.5.
"""


def _thermal(given):
    change = given.get("temperature_fall_F") or given.get("temperature_range_F", 0)
    return given.get("alpha_per_F", 0) * change * 12 * given.get("expansion_length_ft", 0)


def _table(name):
    given = CASES[name]["inputs"]
    static = (
        given.get("gamma_TU", 0) * _thermal(given) + given.get("other_movement_in", 0) + given.get("movement_in", 0)
    )
    inches = {"length": "L_in", "width": "W_in", "layer": "layer_in", "cover": "cover_in", "shim": "shim_in"}
    pad = {key: f"{given[theirs]} in" for key, theirs in inches.items()} | {
        "method": name.split("-")[2].upper(),
        "layers": given["layers"],
        "shim_strength": f"{given.get('shim_Fy_ksi', 36)} ksi",
        "demands": {
            "dead": f"{given['dead_kip']} kip",
            "live": f"{given['live_kip']} kip",
            "movement": f"{static} in",
            "live_movement": f"{given.get('cyclic_movement_in', 0)} in",
            "rotation": "0 rad",
            "live_rotation": f"{given.get('live_rotation', 0)} rad",
        },
    }
    specified = given.get("G_specified_ksi") or given.get("G_min_ksi", 0) / 0.85
    pad |= {"shear_modulus": f"{specified} ksi"} if specified else {"hardness": given["hardness"]}
    return {"code": "aashto-lrfd-9", "bearings": [pad]}


def _with_finer_coefficients(given, seat):
    pad, ours = seat.pad, {}
    index, n = pad.S * (3 * given["G_min_ksi"] / given["bulk_modulus_ksi"]) ** 0.5, pad.n
    for end, (L, W), theta, movement in (("", pad.plan, 0.0, 0.4 * INCH), ("_across", pad.plan[::-1], 0.01, 0.0)):
        strip = 1.506 - 0.071 * index + 0.406 * index**2 + (-0.315 + 0.195 * index - 0.047 * index**2) * L / W
        D_a = max(1.06 + 0.21 * index + 0.413 * index**2, strip)
        D_r = min((1.552 - 0.627 * index) / (2.233 + 0.156 * index + L / W), 0.5)
        static, cyclic = (code.axial_strain(D_a=D_a, sigma=pad.stress(P), **pad.rubber) for P in (seat.dead, seat.live))
        turning = code.rotation_strain(D_r=D_r, L=L, h_ri=pad.keys.layer, theta=theta, n=n)
        total = code.combined_strain(
            gamma_a_st=static,
            gamma_r_st=turning,
            gamma_s_st=code.shear_strain(Delta=movement, h_rt=pad.h_rt),
            gamma_a_cy=cyclic,
            gamma_r_cy=0.0,
            gamma_s_cy=0.0,
        )
        ours |= {f"axial_strain_static{end}": static, f"rotation_strain{end}": turning, f"strain_sum{end}": total}
    return ours


def _ours(name):
    given, table = CASES[name]["inputs"], _table(name)
    seat, outcome = Seat("G1", None, typed(table).bearings[0]), checked(table)
    pad, limits = seat.pad, PadLimits(seat)
    compression, shear, stability = (row(outcome, each) for each in ("compression", "shear", "stability"))
    dead, live = pad.stress(seat.dead), pad.stress(seat.live)
    ours = {
        "shape_factor": next(each.value for each in outcome.values if each.id == "bearing.shape_factor"),
        "S2_over_n": pad.S**2 / pad.n,
        "G_min": pad.moduli[0],
        "G_S": pad.moduli[0] * pad.S,
        "stress_live": live,
        "thermal_movement": _thermal(given) * INCH,
        "shear_deformation": shear.demand / 2,
        "twice_shear_deformation": shear.demand,
        "elastomer_thickness": shear.capacity,
        "height": pad.height,
        "deformation_at_slip": code.friction(P_min=seat.least_dead) / pad.stiffness,
    }
    ours |= dict(zip(("shim_service", "shim_fatigue"), (each.demand for each in limits.shims()), strict=True))
    if pad.method == "A":
        stresses = {"stress_total": compression.demand, "stress_limit": compression.capacity}
        return ours | stresses | {"height_limit": stability.capacity}
    (L, W), free = pad.plan, [each.capacity for each in limits.stability()]
    factors = {"A_s": code.stability_a(h_rt=pad.h_rt, L=L, W=W), "B_s": code.stability_b(S=pad.S, L=L, W=W)}
    turning = {"D_r": pad.shape.D_r, "L": L, "h_ri": pad.keys.layer, "n": pad.n}
    ours |= dict(zip(("deflection_live", "deflection_long_term"), limits.deflections(), strict=True)) | {
        "axial_strain_static": compression.demand,
        "axial_strain_cyclic": code.axial_strain(D_a=pad.shape.D_a, sigma=live, **pad.rubber),
        "rotation_strain_cyclic": code.rotation_strain(theta=seat.live_rotation(ALONG), **turning),
        "shear_strain_cyclic": code.shear_strain(Delta=seat.movements(ALONG)[1], h_rt=pad.h_rt),
        "A": factors["A_s"],
        "B": factors["B_s"],
        "stability_limit": stability.capacity,
        "stability_limit_free": stability.capacity,
        "stability_limit_across": free[ACROSS],
        "stability_limit_held": code.stability_limit(is_held=True, **factors, **pad.rubber),
        "axial_strain_for_restraint": pad.strain(code.weighted_stress(sigma_st=dead, sigma_cy=live)),
    }
    return ours | (_with_finer_coefficients(given, seat) if "bulk_modulus_ksi" in given else {})


@functools.cache
def figures(name):
    """Each figure's name, printed value, unit and tolerance, with our value."""
    ours = _ours(name)
    return [(*figure, float(ours[figure[0]]) / _UNITS[figure[2]]) for figure in CASES[name]["values"]]


def markdown():
    lines, within = [], []
    for name in NAMES:
        lines += ["", f"### {name}", "", f"{CASES[name]['source']}.", ""]
        lines += ["| Figure | Unit | Source | Ours | Tolerance |", "|---|---|--:|--:|--:|"]
        for id, printed, unit, tolerance, ours in figures(name):
            within.append(abs(ours - printed) <= tolerance)
            cells = " | ".join(format_number(float(f"{each:.9g}"), 4) for each in (printed, ours, tolerance))
            lines.append(f"| `{id}` | {unit} | {cells}{' **outside**' * (not within[-1])} |")
    return _INTRODUCTION.format(within=sum(within), total=len(within)) + "\n".join(lines)
