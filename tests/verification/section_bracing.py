"""Cross-frames as braces, and a single angle, beside the NSBA's examples. Lengths are in inches and forces in kips."""

import math

from bim_bridge.model import format_number
from bim_bridge_calc.codes.aashto import bracing as code
from bim_bridge_calc.codes.aashto.flexure.buckling import effective_lateral_inertia
from tests.support.refined_bridges import CASES

_E, _FULL_DEPTH = 29000.0, 2.4
_INTRODUCTION = """\
## Cross-frames

{within} of {total} figures are within their tolerance.

- In the two lean-on examples the girders' stiffness is halved here, as the guide does. The checks do not cover lean-on
  bracing, so these two hold only the formulas.
- The angle has the tabulated properties that the example uses. The checks work them out from the legs, without
  fillets, which gives 173.6 kip in tension, 126.3 kip in compression and a slenderness of 112.5.
"""


def _stability(given):
    S, h_b, L = given["spacing_in"], given["frame_depth_in"], 12 * given["L_ft"]
    frame = {"r": given["stiffness_factor"], "A_d": given["diagonal_area_in2"], "L_d": math.hypot(S, h_b)}
    beta_br = code.x_frame_stiffness(E=_E, S=S, h_b=h_b, **frame)
    beta_g = code.girder_stiffness(n_g=given["girders"], S=S, E=_E, I_x=given["Ix_in4"], L=L)
    girder = {"M_u": 12 * given["Mu_kip_ft"], "C_b": given["Cb"], "I_eff": given["Iy_eff_in4"]}
    return {
        "beta_br": beta_br,
        "beta_g": beta_g,
        "beta_actual": code.brace_stiffness(beta_br=beta_br, theta=0, beta_g=beta_g),
        "beta_required": code.required_stiffness(k=_FULL_DEPTH, L=L, n=given["brace_points"], E=_E, **girder),
    }


def _lean_on(given):
    sizes = {"S": given["spacing_in"], "h_b": given["frame_depth_in"], "L_d": given["diagonal_in"]}
    theta, A, L = math.radians(given["skew_deg"]), given["area_in2"], given["L_in"]
    beta_br = code.z_frame_stiffness(r=given["stiffness_factor"], E=_E, A_d=A, A_h=A, **sizes)
    beta_g = code.girder_stiffness(n_g=given["girders"], S=sizes["S"], E=_E, I_x=given["Ix_in4"], L=L) / 2
    I_eff = effective_lateral_inertia(I_yc=given["Iyc_in4"], I_yt=given["Iyt_in4"], t=given["t_in"], c=given["c_in"])
    girder = {"k": _FULL_DEPTH, "L": L, "M_u": given["Mu_kip_in"], "C_b": given["Cb"], "n": given["brace_points"]}
    M_br = code.brace_moment(E=_E, I_eff=I_eff, L_b=given["Lb_in"], h_o=given["ho_in"], theta=theta, **girder)
    return {
        "beta_br": code.brace_stiffness(beta_br=beta_br, theta=theta, beta_g=math.inf),
        "beta_g": beta_g,
        "beta_actual": code.brace_stiffness(beta_br=beta_br, theta=theta, beta_g=beta_g),
        "beta_required": code.required_stiffness(E=_E, I_eff=I_eff, **girder),
        "M_br": M_br,
        "diagonal_force": code.diagonal_force(c=1, M=2 * M_br, H=0, **sizes),
        "chord_force": code.chord_force(M=M_br, h_b=sizes["h_b"], H=0),
    }


def _angle(given):
    length, A_g, A_n, U, r_x, r_z = (given[x] for x in ("length_in", "Ag_in2", "An_in2", "U", "rx_in", "rz_in"))
    effective = code.angle_slenderness(l=length, r_x=r_x, r_z=r_z, b_c=6, b_o=6)
    steel = {"F_y": given["Fy_ksi"], "E": _E}
    Q = code.slender_leg_factor(b=6, t=0.75, **steel)
    return {
        "tension_resistance": code.tension_fracture(F_u=given["Fu_ksi"], A_n=A_n, R_p=given["Rp"], U=U),
        "effective_slenderness": effective,
        "compression_resistance": code.compression_resistance(phi_c=0.95, Q=Q, A_g=A_g, lambda_eff=effective, **steel),
        "slenderness": code.slenderness(l=length, r_z=r_z),
    }


_OURS = {
    "stability-bracing-ex4": _stability,
    "lean-on-bracing-ex1": _lean_on,
    "lean-on-bracing-ex2-skew": _lean_on,
    "single-angle-b303": _angle,
}
NAMES = tuple(_OURS)


def figures(name):
    """Each figure's name, printed value, unit and tolerance, with our value."""
    ours = _OURS[name](CASES[name]["inputs"])
    return [(*row, float(ours[row[0]])) for row in CASES[name]["values"]]


def markdown():
    lines, within = [], []
    for name in NAMES:
        lines += ["", f"### {name}", "", f"{CASES[name]['source']}.", ""]
        lines += ["| Figure | Unit | Source | Ours | Tolerance |", "|---|---|--:|--:|--:|"]
        for id, printed, unit_name, tolerance, ours in figures(name):
            within.append(abs(ours - printed) <= tolerance)
            cells = " | ".join(format_number(each, 4) for each in (printed, ours, tolerance))
            lines.append(f"| `{id}` | {unit_name} | {cells}{' **outside**' * (not within[-1])} |")
    return _INTRODUCTION.format(within=sum(within), total=len(within)) + "\n".join(lines)
