"""The embedded tube bases that Kawanabe and others tested."""

from bim_bridge.model.units import GRAVITY, unit
from bim_bridge_calc.codes.jsce import tube_base
from bim_bridge_calc.systems.cft_base.analyse import MODELS, Socket
from tests.support.corners_and_tube_bases import base, checked, figure_table, published, values

FIGURES, SPECIMENS = published("cft_base")["values"], published("cft_base")["specimens"]
TF_M, KGF_CM2 = unit("tf*m").size, unit("kgf/cm2").size
MODULI = {
    "tube": {"diameter": "50 cm", "thickness": "6 mm", "yield_strength": "3970 kgf/cm2", "modulus": "2.1e6 kgf/cm2"},
    "fill": {"strength": "367 kgf/cm2", "modulus": "2.75e5 kgf/cm2"},
}


def specimen(name, **changes):
    given = SPECIMENS[name]
    forces = {"compression": f"{given['N_tf']} tf", "shear": f"{given['P_tf']} tf"}
    return base(embedment=f"{given['d_cm']} cm", forces=[forces], **MODULI, **changes)


def _table_4():
    for name, given in SPECIMENS.items():
        found = values(checked(specimen(name)))
        yield f"{name}.Mp", found["column_moment"] / TF_M
        for model in MODELS:
            M_u = found[f"capacity_at_shear.model{model}"] / TF_M
            yield from ((f"{name}.model{model}.Mu", M_u), (f"{name}.model{model}.ratio", M_u / given["Mmax_tfm"]))


def computed():
    ours = dict(_table_4())
    found = values(checked(specimen("SB10-2", measured_stiffness="2.9 tf/mm")))
    socket = Socket.of(specimen("SB10-2"), 211.2 * GRAVITY)
    for model in MODELS:
        ours[f"SB10-2.model{model}.x"] = socket.under_shear(43.48 * GRAVITY, model).x / 10
        ours[f"SB10-2.model{model}.mu"], e = socket.underside(model)
        ours[f"SB10-2.model{model}.e"] = e / 10
        ours[f"SB10-2.model{model}.Mu_design"] = found[f"capacity.model{model}"] / TF_M
    slender = tube_base.fixed_stiffness(D=500, t=6, L=2e6, E_s=2.1e6 * KGF_CM2, E_c=2.75e5 * KGF_CM2)
    return ours | {
        "Ny": found["squash_load"] / GRAVITY,
        "SB10-2.model3.phi": socket.phi,
        "mu_cap": Socket.of(specimen("MB10-0"), 0.0).underside(2)[0],
        "column.Mp_N0.2": ours["SB10-2.Mp"],
        "column.Mp_N0": ours["MB10-0.Mp"],
        "column.k": found["stiffness.fixed"] / GRAVITY,
        "column.k_bending": slender * 1e9 / GRAVITY,
        "CF.with_axial": found["fixity_index"],
        "CF.no_axial": values(checked(specimen("MB10-0", measured_stiffness="2.0 tf/mm")))["fixity_index"],
    }


def _predictions(ours):
    yield "| Specimen | d/D | Tested | Column | Model 1 | Model 2 | Model 3 | Test over column | Predicted to fail |"
    yield "|---|--:|--:|--:|--:|--:|--:|--:|---|"
    for name, given in SPECIMENS.items():
        M_p, bases = ours[f"{name}.Mp"], [ours[f"{name}.model{model}.Mu"] for model in MODELS]
        moments = " | ".join(f"{moment:.1f}" for moment in (given["Mmax_tfm"], M_p, *bases))
        first = "column" if M_p <= bases[1] else "footing"
        yield f"| {name} | {given['d_cm'] / 50:.1f} | {moments} | {given['Mmax_tfm'] / M_p:.2f} | {first} |"


def markdown():
    ours = computed()
    lines = [
        "## Filled-tube base: Kawanabe and others",
        "",
        "Prediction against test, in tf·m. Every specimen failed in the column, so the tests are lower bounds on the",
        "base. Model 2 predicts that for all but MB10-0, which has no axial force and where it errs on the safe side.",
        "",
        *_predictions(ours),
        "",
        *figure_table(FIGURES, ours),
        "",
        "- The paper gives neither the axial force nor the shear behind its Table 4. They are taken as a fifth of the",
        "  squash load, and as the tested moment less that of the axial force at a drift of 1/50, over the height.",
        "- The friction coefficient takes the pressure to the power 2/3, as the paper's Model 3 does. Its first",
        "  printing, with a square root, overshoots Table 4 by a quarter.",
        "- `CF` cannot be reproduced: the paper's indices come from measured slopes that it does not list. Ours are",
        "  from the rounded slopes in its text, 2.9 and 2.0 tf/mm. Without a measured stiffness the checks report the",
        "  paper's own 0.96 and 1.78.",
    ]
    return "\n".join(lines) + "\n"
