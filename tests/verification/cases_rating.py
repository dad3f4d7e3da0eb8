"""The load rating of a plate girder, from the source's own forces."""

from bim_bridge.model.units import FOOT, INCH, KIP
from bim_bridge_calc.codes.aashto import rating as manual
from bim_bridge_calc.systems.girder.aashto.rating import Rater
from bim_bridge_calc.systems.girder.aashto.rating_loads import loadings
from bim_bridge_calc.systems.girder.aashto.steel_i.rating import LIMITS
from bim_bridge_calc.systems.girder.aashto.steel_i.web.resistance import web_of
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.typed_bridges import typed
from tests.verification.sources import CASES

GIVEN = CASES["rating-plate-girder"]["inputs"]
NOTES = {
    "rating-plate-girder.RF_flexure": "The source takes Fy S as the resistance, or states it; these rows put that into "
    "the rating equation. A rating takes the resistance of 6.10.8, with Rb and buckling.",
    "rating-plate-girder.RF_shear_corroded": "The source states the corroded resistance, not the loss.",
}


def _girder():
    plates, shears = GIVEN["girder"], [f"{value} kip" for value in GIVEN["V_DC_DW_LLIM_kip"]]
    sizes = zip(("top_flange", "web", "bottom_flange"), plates.values(), strict=False)
    shear = dict(zip(("dc1", "dw", "live_max"), shears, strict=True)) | {"dc2": "0 kip", "live_min": "0 kip"}
    table = {
        "code": "aashto-lrfd-9",
        "spans": "86 ft",
        "composite": False,
        "steel": {"yield_strength": f"{plates['Fy_ksi']} ksi"},
        "segments": [{"to": "86 ft"} | {name: f"{width} x {thickness} in" for name, (width, thickness) in sizes}],
        "stiffeners": [{"at": f"{GIVEN['end_panel_do_in']} in"}],
        "bearing_stiffeners": [{}],
        "forces": [{"at": "0 ft", "shear": shear}],
    }
    return steel_girder(typed(table), "G1")


def computed():
    girder = _girder()
    web, factors = web_of(girder), {"phi_cs": 1.0, "gamma_DC": 1.25, "gamma_DW": 1.5, "gamma_LL": 1.75}
    moments = dict(zip(("M_DC", "M_DW", "M_LL"), (M * KIP * FOOT for M in GIVEN["M_DC_DW_LLIM_kipft"]), strict=True))
    shears = dict(zip(("V_DC", "V_DW", "V_LL"), (V * KIP for V in GIVEN["V_DC_DW_LLIM_kip"]), strict=True))
    sound, corroded = (girder.top.F_y * girder.steel.S_top)[0], GIVEN["corroded_Mn_kipft"] * KIP * FOOT
    values = {
        "I": girder.steel.I[0] / INCH**4,
        "C": web.C[0],
        "Vn": web.V_n[0] / KIP,
        "RF_flexure": manual.rating_in_moments(M_r=sound, M_fixed=0, **moments, **factors),
        "RF_shear": next(Rater(girder, LIMITS).factors("girder.rating.shear", next(loadings(girder))))[1][0],
        "RF_flexure_corroded": manual.rating_in_moments(M_r=corroded, M_fixed=0, **moments, **factors),
        "RF_shear_corroded": manual.rating_in_shear(V_r=GIVEN["corroded_Vn_kip"] * KIP, **shears, **factors),
    }
    return {f"rating-plate-girder.{name}": value for name, value in values.items()}
