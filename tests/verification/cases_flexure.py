"""Flexure: Example 2 of 1994, and the sections of the current handbook examples."""

import numpy as np

from bim_bridge.model.units import FOOT, INCH, KIP, KSI, unit
from bim_bridge_calc.codes.aashto.flexure import buckling, elastic, lrfd_1994, section
from bim_bridge_calc.systems.girder.aashto.combinations import Staged
from bim_bridge_calc.systems.girder.aashto.steel_i import flexure
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralCase, FlexuralSection
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10 import casting, strength
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.plastification import Plastification
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.resistance import Flanges, bend_buckling
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_1994 import checks, figures
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_1994.redistribution import Redistribution
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_1994.resistance import Compactness, Noncompact
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.flexure_checks import feet, outcome, rows, segment, steps
from tests.support.typed_bridges import typed
from tests.verification.sources import CASES, sample_1994

KIP_FT, E = KIP * FOOT, 29_000 * KSI

NOTES = {
    "ex2.service2.pier.top": "The print passes by 0.2 %. With exact influence lines the flange fails by 0.8 %.",
    "ex2.flexure_neg.M_brace": "The print interpolates between tenth points, which overstates a curved envelope.",
    "ex2.construct": "At 0.4 L, as printed. The check rows are 1 % higher, as the moment peaks nearer the end support.",
    "ex2.flexure_pos.Mn_1995": "A value beside the check, which takes the plastic moment as the 1994 text does.",
}


def _at(index, values):
    return {name: float(value[index] if np.ndim(value) else value) for name, value in values.items()}


def _sagging_1994(bridge, girder, shed):
    moments, bending, found = shed.moments, FlexuralSection(girder, "max"), rows(bridge, "G2")
    D_1 = figures.ductile_depth_1995(girder)
    return {
        "Dp": found["ductility", "span 1"].demand,
        "Dp_limit": found["ductility", "span 1"].capacity,
        "Mp": found["flexure.sagging", "span 1"].capacity,
        "Mu": found["flexure.sagging", "span 1"].demand,
        "M_DC1": moments.dc1,
        "M_DC2": moments.dc2,
        "M_DW": moments.dw,
        "M_LL_pos": moments.live_max,
        "Mu_strength4": shed.moment(girder.combinations["Strength IV"], "max"),
        "Iyc_over_Iy": lrfd_1994.flange_share(I_yc=bending.I_yc, I_y=bending.I_y),
        "D_prime": D_1,
        "Dp_over_D_prime": bending.plastic.D_p / D_1,
        "My": elastic.first_yield(F_y=girder.bottom.F_y, S=girder.short_term.S_bottom),
        "Mn_1995": outcome(bridge, "G2").values[0].value,
    }


def _hogging_1994(bridge, girder):
    bending, row = FlexuralSection(girder, "min"), rows(bridge, "G2")["flexure.hogging", "support 2"]
    pier = Compactness(bending)
    return {
        "Dcp": bending.D_cp,
        "y_pna": girder.web.width - bending.D_cp,
        "Mp": row.capacity,
        "Mu": row.demand,
        "web_slenderness": bending.lambda_wp,
        "web_limit": pier.web_limit,
        "web_usage": pier.web_usage,
        "flange_slenderness": bending.lambda_f,
        "flange_limit": pier.flange_limit,
        "flange_usage": pier.flange_usage,
        "M_brace": pier.M_l,
        "ry": pier.r_y,
        "Lb_limit": pier.bracing_limit,
        "Iyc_over_Iy": lrfd_1994.flange_share(I_yc=bending.I_yc, I_y=bending.I_y),
    }


def _service_1994(bridge, girder, shed):
    found = rows(bridge, "G2")
    limits = {
        (limit.sense, limit.flange): limit for limit in flexure.limits(girder) if limit.combination == "Service II"
    }
    span, pier = limits["max", "bottom"], limits["min", "bottom"]
    dc1 = elastic.bottom_stress(M_u=shed.moments.dc1, S_bot=girder.steel.S_bottom)
    hogging = Noncompact(checks.case_of(shed, girder.combinations["Service II"], "min"))
    in_span = {"DC1": dc1, "DC2": span.by_load.dc - dc1, "DW": span.by_load.dw, "LL": span.by_load.live}
    in_span |= {"bottom": found["service", "span 1"].demand, "limit": found["service", "span 1"].capacity}
    at_pier = {
        "bottom_live": 1.3 * pier.by_load.live,
        "bottom_live_limit": pier.capacity - pier.by_load.dc - pier.by_load.dw,
        "Rb_web_limit": hogging.stocky_web_limit(pier.capacity),
        "top": found["service", "support 2"].demand,
    }
    return in_span, at_pier


def _casting_1994(girder):
    case = next(case for case, _ in checks.casting_cases(girder) if case.name == "Construction, deck cast")
    steel = Noncompact(case)
    return {
        "web_slenderness": case.lambda_w,
        "fc": case.f_c,
        "web_limit": steel.web_limit,
        "flange_slenderness": case.bending.lambda_f,
        "flange_limit": steel.flange_limit,
        "rt": steel.r_t,
        "Lp": steel.L_p,
        "stocky_web_limit": steel.stocky_web_limit(girder.top.F_y),
        "J": steel.J,
        "My": steel.M_y,
        "Mn": steel.M_n,
        "Mu": case.M_u,
    }


def _example_2():
    bridge = sample_1994()
    girder = steel_girder(bridge, "G2")
    shed, span, pier = Redistribution(girder).girder, girder.sides(10_800)[0], girder.sides(27_000)[0]
    service_span, service_pier = _service_1994(bridge, girder, shed)
    groups = {
        "flexure_pos": _at(span, _sagging_1994(bridge, girder, shed)),
        "flexure_neg": _at(pier, _hogging_1994(bridge, girder)),
        "service2.pos": _at(span, service_span),
        "service2.pier": _at(pier, service_pier),
        "construct": _at(span, _casting_1994(girder)),
    }
    return {f"ex2.{group}.{name}": value for group, values in groups.items() for name, value in values.items()}


def section_girder(inputs, L_b=240, key="girder", flanges=None):
    """Two spans of one printed section, each a single unbraced length of so many inches."""
    plates = (
        " x ".join(map(str, inputs[key][name])) for name in ("top_flange_b_t_in", "web_D_tw_in", "bottom_flange_b_t_in")
    )
    table = {"code": "aashto-lrfd-10", "spans": feet(L_b / 12, L_b / 12), "skew": "0 deg", "steel": "A709 50"}
    table |= {"cross_frames": [], "segments": [segment(L_b / 6, *plates, flanges)]}
    if deck := inputs.get("deck"):
        layers = deck.get("bars_area_in2_depth_from_top_in", [])
        table["effective_width"] = f"{deck['beff_in']} in"
        table["deck"] = {
            "thickness": f"{deck['ts_in']} in",
            "haunch": f"{deck['web_top_to_deck_bottom_in']} in",
            "strength": f"{deck['fc_ksi']} ksi",
            "modular_ratio": deck["n"],
            "bar_strength": "60 ksi",
            "bars": [{"area": f"{area / deck['beff_in']} in2/in", "depth": f"{depth} in"} for area, depth in layers],
        }
    return steel_girder(typed(table), "G1")


def _along(girder, M_max, *quarters):
    """Printed moments over the first unbraced length, with the greatest at its end."""
    return np.interp(girder.stations, np.linspace(0, girder.spans[0], 5), [quarters[0], *quarters, M_max]) * KIP_FT


def loaded(girder, sense, inputs, M=None):
    """A case with printed factored moments, which are magnitudes."""
    bending, everywhere = FlexuralSection(girder, sense), np.ones(len(girder.stations))
    M_D1, M_D2 = (bending.sign * inputs.get(f"factored_MD{n}_kipft", 0) * KIP_FT * everywhere for n in (1, 2))
    M_u = M_D1 + M_D2 if M is None else bending.sign * M
    return FlexuralCase(bending, "", M_u, Staged(M_D1, M_D2, M_u - M_D1 - M_D2))


def _positive_flexure(inputs):
    girder = section_girder(inputs)
    case, plastic = loaded(girder, "max", inputs), girder.plastic_sagging
    (limit,) = strength.limits("", case, {})
    values = {"Mp": plastic.M_p, "Dp": plastic.D_p, "Dt": plastic.D_t, "My": case.M_y, "Mn": limit.capacity}
    for key, suffix in (("girder", ""), ("pier_girder", "_pier")) if "pier_girder" in inputs else ():
        each = section_girder(inputs, key=key)
        values |= {
            f"I_steel{suffix}": each.steel.I,
            f"I_3n{suffix}": each.long_term.I,
            f"I_n{suffix}": each.short_term.I,
        }
    return values | {"Mn_eq_6.10.7.1.2-2": strength.uncapped_resistance(case.bending)}


def _buckling(flanges):
    return {
        "Dc": flanges.case.D_c,
        "lambda_rw": flanges.lambda_rw,
        "Rb": flanges.R_b,
        "Rh": flanges.R_h,
        "Cb": flanges.C_b,
        "rt": flanges.case.bending.r_t,
        "Lp": flanges.L_p,
        "Lr": flanges.L_r,
        "Fnc_LTB": flanges.lateral_buckling,
        "Fnc_FLB": flanges.local_buckling,
        "Fe": flanges.F_cr,
    }


def _constructibility(inputs):
    girder = section_girder(inputs, inputs["Lb_in"])
    shape = _along(girder, *inputs["M_max_quarter_mid_threequarter_kipft"])
    case = FlexuralCase.on_steel(girder, "", "max", shape / shape.max() * inputs["fbu_ksi"] * KSI * girder.steel.S_top)
    flanges, stage = Flanges(case), casting.Stage("", *[shape] * 4, shape < 0, shape > 0)
    factor = flanges.amplification(case.f_c, flanges.F_cr)
    limits = casting.flange_limits(case, stage, {"top": inputs["fl_amplified_ksi"] * KSI / factor})
    ratios = {limit.id: (np.abs(limit.demand) / limit.capacity)[girder.span == 0].max() for limit in limits}
    return _buckling(flanges) | {
        "Fcrw": bend_buckling(case, case.D_c, flanges.R_h),
        "Lb_limit_for_first_order_fl": flanges.first_order_length(case.f_c.max()),
        "amplification_factor": factor,
        "ratio_yield": ratios[casting.YIELDING],
        "ratio_buckling": ratios[casting.BUCKLING],
        "ratio_web_bend_buckling": ratios[casting.WEB],
    }


def _hybrid_pier(inputs):
    girder = section_girder(inputs, inputs["Lb_in"], flanges="HPS 70W")
    case = loaded(girder, "min", inputs, _along(girder, *inputs["M_max_quarter_mid_threequarter_kipft"]))
    return _buckling(Flanges(case)) | {"I_steel": girder.steel.I}


def _noncompact_flange(inputs):
    """The source gives only one flange, so the provisions are called by themselves."""
    b, t = np.array(inputs["compression_flange_b_t_in"]) * INCH
    D_c, t_w = inputs["Dc_and_Dn_in"] * INCH, inputs["web_D_tw_in"][1] * INCH
    F_yc, F_yw = inputs["Fy_flanges_ksi"] * KSI, inputs["Fy_web_ksi"] * KSI
    a_wc = section.web_to_flange(D_c=D_c, t_w=t_w, b_fc=b, t_fc=t)
    lambda_rw = section.noncompact_web_limit(a_wc=a_wc, E=E, F_yc=F_yc)
    R_b = section.load_shedding(a_wc=a_wc, lambda_w=elastic.web_slenderness(D_c=D_c, t_w=t_w), lambda_rw=lambda_rw)
    R_h = section.hybrid_factor(D_n=D_c, t_w=t_w, A_fn=b * t, F_yw=F_yw, f_n=F_yc)
    F_nc = buckling.local_buckling(
        lambda_f=elastic.flange_slenderness(b_f=b, t_f=t),
        lambda_pf=buckling.compact_flange_limit(E=E, F_yc=F_yc),
        F_yr=buckling.yield_onset_stress(F_yc=F_yc, F_yw=F_yw),
        R_b=R_b,
        R_h=R_h,
        F_yc=F_yc,
        E=E,
    )
    return {"lambda_rw": lambda_rw, "Rb": R_b, "Rh": R_h, "Fnc_FLB": F_nc}


def _stringer(inputs):
    """A whole check of a symmetric beam with one unbraced length, whose moment peaks midway so that Cb is 1."""
    flange, L = " x ".join(map(str, inputs["compression_flange_b_t_in"])), inputs["Lb_in"] / 12
    table = {"code": "aashto-lrfd-9", "composite": False, "spans": feet(L), "skew": "0 deg", "cross_frames": []}
    table |= {
        "steel": "A709 36",
        "segments": [segment(L, flange, f"{2 * inputs['Dc_in']} x {inputs['tw_in']}", flange)],
    }
    table |= {
        "loads": {"dc1": "1 klf", "dc2": "0 klf", "dw": "0 klf"},
        "distribution": {"moment": 0.5},
        "sidewalks": [],
    }
    row = rows(typed(table))["flexure.sagging", "span 1"]
    return {"rt": steps(row)["r_t"], "Fnc_LTB": row.capacity}


def pier_of_example_2():
    """The handbook's pier section under its printed moments."""
    inputs = CASES["negative-section-ex2"]["inputs"]
    girder = section_girder(inputs, CASES["appendix-a6-ex2"]["inputs"]["Lb_in"])
    return loaded(girder, "min", inputs, _along(girder, 5365, 3514, 4131, 4748))


def _negative_section(_):
    case = pier_of_example_2()
    cracked, bending = case.girder.cracked, case.bending
    return {
        "I_steel_plus_bars": cracked.I,
        "S_top_of_steel_steel_plus_bars": cracked.S_top,
        "S_bottom_of_steel_steel_plus_bars": cracked.S_bottom,
        "Dc": bending.D_c,
        "Mp": bending.plastic.M_p,
        "Dcp": bending.D_cp,
        "Myc": case.M_yc,
        "Myt": case.M_yt,
    }


def _appendix_a6(_):
    plastic = Plastification(Flanges(pier_of_example_2()))
    return _buckling(plastic.flanges) | {
        "lambda_pw_Dcp": plastic.lambda_pw,
        "Rpc": plastic.R_pc,
        "Rpt": plastic.R_pt,
        "J": plastic.J,
        "Lr": plastic.L_r,
        "Mnc": plastic.M_nc,
        "Mnt": plastic.M_nt,
    }


_CURRENT = {
    "positive-flexure-ex1": _positive_flexure,
    "positive-flexure-nhi": _positive_flexure,
    "constructibility-ex1": _constructibility,
    "negative-flexure-hybrid-ex1": _hybrid_pier,
    "noncompact-flange-ex1": _noncompact_flange,
    "ltb-before-10th": _stringer,
    "negative-section-ex2": _negative_section,
    "appendix-a6-ex2": _appendix_a6,
}


def computed():
    values = _example_2()
    for id, work in _CURRENT.items():
        ours = _at(0, work(CASES[id]["inputs"]))
        for row in CASES[id]["values"]:
            values[f"{id}.{row['name']}"] = ours[row["name"]] / unit(row["unit"].strip("-")).size
    return values
