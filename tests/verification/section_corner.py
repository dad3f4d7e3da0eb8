"""The integral corner of Kyono, Morita, Ohyama and Kurita."""

import math

import numpy as np

from bim_bridge_calc.codes.jsce import studs
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.mechanics.elastic_foundation import characteristic, closed_form, on_springs
from bim_bridge_calc.systems.corner.analyse import Joint
from bim_bridge_calc.systems.corner.check_studs import room_of
from tests.support.corners_and_tube_bases import checked, corner, figure_table, number, published, row, values

FIGURES = published("corner")["values"]
TESTED = 2340.0
SPECIMEN = {
    "embedment": "500 mm",
    "girder": {"top_flange": "300 x 36 mm", "web": "928 x 19 mm", "bottom_flange": "300 x 36 mm"},
    "notional_cantilever": "6 m",
    "bearing_width": "127 mm",
    "bearing_strength": "112 MPa",
    "foundation_modulus": "25000 MPa",
    "forces": [{"limit_state": "service", "moment": "-300 kN*m", "shear": "100 kN"}],
}


def _specimen():
    outcome, EI = checked(corner(**SPECIMEN)), Joint(corner(**SPECIMEN), CheckLog("")).EI
    found, along = values(outcome), {each.id.rpartition(".")[2]: each for each in outcome.diagrams}
    rigid = values(checked(corner(**SPECIMEN | {"foundation_modulus": "10 MPa"})))
    return {
        "elastic.zero_from_tip": found["elastic.reversal"],
        "elastic.zero_from_tip_rigid": rigid["elastic.reversal"],
        "elastic.beta": characteristic(25000, EI),
        "elastic.q_face": along["reaction"].values[-1],
        "elastic.q_tip": along["reaction"].values[0],
        "elastic.face_deflection": found["elastic.deflection"],
        "elastic.M_mid": abs(np.interp(250, along["moment"].stations, along["moment"].values)) / 1e6,
        "elastic.V_max": np.abs(along["shear"].values).max() / 1e3,
        "test.Mc": found["moment_capacity"] / 1e6,
        "test.ratio": TESTED / (found["moment_capacity"] / 1e6),
        "test.Mc_no_friction": values(checked(corner(**SPECIMEN, friction=0)))["moment_capacity"] / 1e6,
    }


def _bridge():
    outcome, joint = checked(corner()), Joint(corner(), CheckLog(""))
    found, factored = values(outcome), values(checked(corner(factors={"stud_concrete": 1.3, "stud_steel": 1.3})))
    V_c = joint.stud_sides[0]
    return {
        "bridge.be": found["bearing_width"],
        "bridge.sigma_m": found["bearing_strength"],
        "bridge.MRd": row(outcome, "corner.moment").capacity / 1e6,
        "bridge.MRd_eq13": found["moment_capacity_eq13"] / 1e6,
        "bridge.ratio_M": row(outcome, "corner.moment").ratio,
        "bridge.VRd": row(outcome, "corner.shear").capacity / 1e3,
        "bridge.ratio_V": row(outcome, "corner.shear").ratio,
        "stud.area": studs.shank_area(d_ss=19),
        "stud.V_concrete": V_c / 1e3,
        "stud.V_sud": found["stud_strength"] / 1e3,
        "stud.V_slip": found["stud_slip_limit"] / 1e3,
        "stud.n_safety": 4286.1e3 / found["stud_strength"],
        "stud.n_service": 3900e3 / found["stud_slip_limit"],
        "stud.n_required": found["studs_needed"],
        "stud.n_provided": len(room_of(joint).lay_out(int(found["studs_needed"]))),
        "stud.n_required_misprint": math.ceil(3900e3 / (studs.SLIP_LIMITS["B"] * (V_c - 9000 / 1.3))),
        "stud.V_sud_all_factors": factored["stud_strength"] / 1e3,
        "stud.n_required_all_factors": factored["studs_needed"],
    }


def computed():
    return _specimen() | _bridge()


def springs_against_closed_form():
    """The largest difference in reaction, moment and shear along the specimen, as a share of the peak."""
    EI = Joint(corner(**SPECIMEN), CheckLog("")).EI
    exact, springs = closed_form(500, EI, 25e3, 3e8, 1e5), on_springs(500, EI, (25e3, 25e3), 3e8, 1e5)
    pairs = ((getattr(exact, key), getattr(springs, key)) for key in ("reaction", "moment", "shear"))
    return max(np.abs(one - other).max() / np.abs(one).max() for one, other in pairs)


def markdown():
    ours = computed()
    lines = [
        "## Integral corner: Kyono, Morita, Ohyama and Kurita",
        "",
        *figure_table(FIGURES, ours),
        "",
        "| Specimen | Tested, kN·m | Eq. 8, kN·m | Test over prediction |",
        "|---|--:|--:|--:|",
        f"| H-1000×300×19×36, d = 500 mm | {TESTED:.0f} | {number(ours['test.Mc'], 4)} | {ours['test.ratio']:.2f} |",
        "",
        "- `elastic`: the paper gives no foundation modulus. 25 000 MPa, a usual modulus of concrete, is fitted;",
        "  up to twice that moves the change of sign by under 0.5 %. Its second moment is a",
        "  misprint, and the plates' own is used. A row of 101 springs agrees with the closed form within "
        f"{100 * springs_against_closed_form():.2f} %.",
        "- `test`: the paper omits the specimen's embedment. The 500 mm of its elastic example gives 3 % less",
        "  than it prints; 512.5 mm would give the print. Friction supplies two thirds of this capacity.",
        "- `bridge`: the rules for the bearing width and strength are inferred, and rest on this one match. The shear",
        "  capacity is that of the clear web, which gives the printed ratio; the paper's 5800 kN would give 0.36.",
        "- `stud`: 84 follows only with both material factors at 1.0; with the paper's listed 1.3, 109 are needed.",
        "  `n_provided` is our own layout for 84, which has the paper's 12, 64 and 9 on top, web and bottom.",
        "  `n_required_misprint` is what the misprinted constant, 1000 for 10 000, would give; no check uses it.",
    ]
    return "\n".join(lines) + "\n"
