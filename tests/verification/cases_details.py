"""Shear, stiffeners, welds, fatigue and studs."""

import math

import numpy as np

from bim_bridge.model.units import INCH, KIP, KSI
from bim_bridge_calc.codes.aashto import stiffeners
from bim_bridge_calc.codes.aashto import studs as stud_rules
from bim_bridge_calc.core.check_log import explain
from bim_bridge_calc.systems.girder.aashto.steel_i import fatigue, studs, web
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.resistance import traffic
from bim_bridge_calc.systems.girder.aashto.steel_i.studs import haunch_over_flange
from bim_bridge_calc.systems.girder.aashto.steel_i.studs.fatigue import stud_fatigue
from bim_bridge_calc.systems.girder.aashto.steel_i.studs.strength import stud_strength
from bim_bridge_calc.systems.girder.aashto.steel_i.web.resistance import web_of
from bim_bridge_calc.systems.girder.aashto.steel_i.web.shear import compression_under_traffic
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.detail_checks import FIRST, TENTH, Run, steps
from tests.support.typed_bridges import example2, typed
from tests.verification.sources import CASES, INPUTS_1994, sample_1994

NOTES = {
    "ex2.stud.pitch": "The source takes the girder and its bars from 0.7 L, and ends its regions at 0.4 L and 0.7 L; "
    "so do these rows. A check takes the point of dead load contraflexure, 0.72 L.",
    "ex2.stud.tenth7": "On the girder and its bars, as in the source. A check counts the slab up to contraflexure.",
    "ex2.stud.count_neg": "Rounded up, as in the source.",
    "ex2.fatigue.pier.rebar_": "At the pier. In a check the bars govern near contraflexure, where the range is larger.",
    "ex1.transverse": "From typed forces. The source gives no span and no moment, so the moment is typed as zero.",
    "transverse-stiffener-ex1.It_required": "With the example's unstiffened Vcr; a check takes the panel's.",
    "web-at-bearing-ex2a": "A welded girder in the source, typed as a rolled one so that it may go without stiffeners.",
    "studs-ex1.pitch_max": "From the example's own range of shear flow.",
}


def _working(result, position=0):
    return {step.result.name: step.result.value for step in explain(np.shape(result), position, result)}


def _shear_1994(girder, run):
    values = {}
    for place, at in (("end", 0), ("pier", girder.sides(girder.spans[0])[0])):
        V_r, sense = web.shear_resistance(girder), "max" if place == "end" else "min"
        values |= {
            f"{place}.Vu": abs(girder.shear(girder.combinations["Strength I"], sense)[at]),
            f"{place}.D_over_tw": girder.web.width[at] / girder.web.thickness[at],
            f"{place}.Vn": V_r[at],
        }
    values["end.Vu"] = run.row("girder.shear").demand
    values["end.elastic_limit"] = _working(V_r)["λ_r"]
    values["pier.yield_limit"] = _working(V_r, at)["λ_p"]
    return {f"ex2.shear.{name}": value for name, value in values.items()}


def _fatigue_1994(girder, run):
    frame, pier, half = girder.sides(11100)[0], girder.sides(girder.spans[0])[0], girder.web.width / 2
    inner, outer = fatigue.Fibre(girder, half), fatigue.Fibre(girder, half + girder.top.thickness)
    C, C_prime, weld = (
        fatigue.resistance(girder, "C"),
        fatigue.resistance(girder, "C'"),
        run.row("girder.fatigue.stiffener"),
    )
    assert weld.station == 11100
    bars = next(row for row in run.outcome.profiles if row.id == "girder.fatigue.bars")
    at_pier = np.flatnonzero(bars.stations == girder.spans[0])[0]
    values = {
        "ADTT_SL": traffic(girder).ADTT_SL,
        "pos.top_dead_compression": -inner.permanent[frame],
        "pos.top_twice_tension": inner.heaviest_tension[frame],
        "pos.bottom_range": weld.demand,
        "pos.resistance": weld.capacity,
        "ADTT_infinite_B": fatigue.resistance(girder, "B").infinite_life[frame],
        "ADTT_infinite_C": C.infinite_life[frame],
        "ADTT_infinite_C_prime": C_prime.infinite_life[frame],
        "pier.stud_range": outer.range(C.factor)[pier],
        "pier.stud_resistance": C.range[pier],
        "pier.stiffener_range": inner.range(C_prime.factor)[pier],
        "pier.stiffener_resistance": C_prime.range[pier],
        "pier.rebar_range": bars.demand[at_pier],
        "pier.rebar_limit": bars.capacity[at_pier],
        "pier.rebar_f_min": fatigue.bars.stresses(girder, girder.slab.bars[0])[1][pier],
    }
    return {f"ex2.fatigue.{name}": value for name, value in values.items()}


def _web_fatigue_1994(girder, run):
    values = {"pos.limit": steps(run.row("girder.fatigue.web_flexure"))["λ_lim"]}
    for place, sense, x in (("pos", "max", 10800), ("pier", "min", girder.spans[0])):
        at = girder.sides(x)[0]
        f_cf, D_c = (column[at] for column in compression_under_traffic(girder, sense))
        values |= {
            f"{place}.Dc": D_c,
            f"{place}.slenderness": 2 * D_c / girder.web.thickness[at],
            f"{place}.fcf": -f_cf,
        }
    return {f"ex2.web_fatigue.{name}": value for name, value in values.items()}


def _studs_1994(girder, run):
    given, points = girder.keys.studs, INPUTS_1994["example2"]["check_points"]
    peak, zero, pier = points["max_positive_x"], points["stud_zero_moment_x"], girder.spans[0]
    demand = stud_fatigue(girder, given, np.zeros(0))
    demand.cracked = girder.stations >= zero - 1
    x = demand.pieces.x
    ends = [(0, np.argmin(abs(x[0] - at))) for at in np.linspace(0, pier, 11)[:-1]] + [(1, np.argmin(abs(x[1] - pier)))]
    pitch = [demand.pitch(given.per_row)[end] for end in ends]
    strength = stud_strength(girder, given)
    sagging, _, hogging = list(strength.regions())[:3]
    needed, over_pier, Q = strength.count(sagging), math.ceil(strength.count(hogging)), _working(strength.Q_r())
    height = run.row("studs.height", None)
    values = {
        "height_to_mid_slab": haunch_over_flange(girder)[0] + girder.slab.thickness / 2,
        "max_diameter": given.diameter / height.ratio,
        "N": demand.trucks.N[0],
        "N_pier": demand.trucks.N[ends[-1][1]],
        "alpha": _working(demand.Z_r.range)["α"],
        "alpha_pier": _working(demand.Z_r.range, ends[-1][1])["α"],
        "Zr": demand.Z_r.range[0],
        "Q_pos": girder.short_term.Q_deck[0],
        "Q_neg": girder.cracked.Q_deck[girder.sides(pier)[0]],
        "Vsr": [demand.V_f[end] / 1e3 for end in ends],
        "pitch": pitch,
        **{f"tenth{tenth}.pitch": pitch[tenth] for tenth in (0, 4, 7, 10)},
        "Ec": girder.slab.E_c,
        "Qn_concrete": Q["Q_c"],
        "Qn_steel": Q["Q_s"],
        "Qr": next(value.value for value in run.outcome.values if value.id == "studs.strength"),
        "Vh_pos": sagging.force,
        "count_pos": needed,
        "pitch_end_to_max": peak * given.per_row / needed,
        "pitch_max_to_zero": (zero - peak) * given.per_row / needed,
        "Vh_neg": hogging.force,
        "count_neg": over_pier,
        "pitch_neg": (pier - zero) * given.per_row / over_pier,
    }
    return {f"ex2.stud.{name}": value for name, value in values.items()}


def _plate(sizes, unit="mm"):
    return f"{sizes[0]} x {sizes[1]} {unit}"


def _loads(**newtons):
    return dict.fromkeys(("dc1", "dc2", "dw", "live_max", "live_min"), "0 N") | {
        k: f"{v} N" for k, v in newtons.items()
    }


def _bare(code, section, stations=(0,), shear=None, reaction=None, **keys):
    """One girder without a deck, under typed forces with no moment."""
    no_moment = dict.fromkeys(_loads(), "0 kN*m")
    forces = [{"at": f"{x} mm", "shear": shear or _loads(), "moment": no_moment} for x in stations]
    forces[0]["reaction"] = reaction or _loads()
    table = {"code": code, "composite": False, "spans": ["60 m"], "cross_frames": [], "splices": [], "forces": forces}
    return Run(typed(table | {"segments": [{"to": "60 m", **section}]} | keys), web, name="G1")


def _example_1():
    given = INPUTS_1994["example1"]
    plate, bearing = given["transverse"], given["bearing"]
    stations = [0, plate["end_panel"], plate["end_panel"] + plate["next_panel"]]
    top, bottom = (_plate((given["widest_flange"], thickness)) for thickness in given["flange_thicknesses"])
    run = _bare(
        FIRST,
        {"top_flange": top, "web": _plate(given["web"]), "bottom_flange": bottom},
        stations,
        shear=_loads(live_max=plate["Vu"] / (given["eta"] * 1.75)),
        reaction=_loads(
            dc1=bearing["reaction"]["DC"], dw=bearing["reaction"]["DW"], live_max=bearing["reaction"]["LL_IM"]
        ),
        load_modifier=given["eta"],
        steel={"yield_strength": f"{given['Fy']} MPa"},
        stiffeners=[
            {"at": f"{stations[1]} mm", "plate": _plate(plate["plate"]), "sides": 1},
            {"at": f"{stations[2]} mm"},
        ],
        bearing_stiffeners=[{"plate": _plate(bearing["plate"]), "clip": f"{bearing['clip']} mm"}],
        welds={"stiffener": f"{bearing['weld']} mm", "strength": f"{bearing['Fexx']} MPa"},
    )
    width, slender, inertia, area = (
        run.row(f"stiffeners.transverse.{name}") for name in ("width", "slenderness", "inertia", "area")
    )
    ends, outstand, column = (
        run.row(f"stiffeners.bearing.{name}", "support 1") for name in ("bearing", "width", "column")
    )
    size, weld = (run.row(f"welds.stiffener.{name}", "support 1") for name in ("size", "shear"))
    values = {
        "transverse.width_min_flange": steps(width)["b_b"],
        "transverse.width_min_depth": steps(width)["b_d"],
        "transverse.t_min": plate["plate"][1] * slender.demand / steps(slender)["b_y"],
        "transverse.width_max": steps(slender)["b_16"],
        "transverse.J_raw": steps(inertia)["J"],
        "transverse.I_required": inertia.demand,
        "transverse.I": inertia.capacity,
        "transverse.C": steps(area)["C"],
        "transverse.Vr": steps(area)["V_r"],
        "transverse.A_required": area.demand,
        "transverse.A": area.capacity,
        "bearing.Ru": ends.demand,
        "bearing.t_min": bearing["plate"][1] * outstand.ratio,
        "bearing.Apn": steps(ends)["A_pn"],
        "bearing.Br": ends.capacity,
        "bearing.Pr": column.capacity,
        "weld.min_size": size.demand,
        "weld.Rr": weld.capacity,
    }
    symbols = {"A": "A_s", "I": "I_t", "r": "r_s", "slenderness": "KL_r", "lam": "λ", "Pn": "P_n"}
    values |= {f"bearing.{name}": steps(column)[symbol] for name, symbol in symbols.items()}
    symbols = {"metal": "R_weld", "base": "R_base", "per_mm": "q_w", "length": "L_w"}
    values |= {f"weld.{name}": steps(weld)[symbol] for name, symbol in symbols.items()}
    return {f"ex1.{name}": value for name, value in values.items()}


def _section(plates):
    keys = {"top_flange": "top_flange_b_t_in", "web": "web_D_tw_in", "bottom_flange": "bottom_flange_b_t_in"}
    return {key: _plate(plates[name], "in") for key, name in keys.items()}


def _handbook_girder():
    """The end of the handbook's girder, with the stiffeners of its three cases."""
    given, plate, bearing = (
        CASES[case]["inputs"] for case in ("shear-ex1", "transverse-stiffener-ex1", "bearing-stiffener-ex1")
    )
    stations = np.cumsum([0, given["end_panel_do_in"], *given["interior_panel_do_in"]]) * INCH
    at = [f"{x} mm" for x in stations[1:]]
    return _bare(
        TENTH,
        _section(given["girder"]),
        stations,
        steel={"yield_strength": f"{given['girder']['Fy_ksi']} ksi"},
        stiffeners=[{"at": at, "plate": _plate(plate["single_plate_bt_tp_in"], "in"), "sides": 1}],
        bearing_stiffeners=[{"plate": _plate(bearing["plate_bt_tp_in"], "in"), "clip": f"{bearing['clip_in']} in"}],
    ), stations


def _handbook_web():
    run, stations = _handbook_girder()
    girder, resistance, values = run.girder, web_of(run.girder), {}
    for name, x in zip(("end_panel", "do201", "do207", "unstiffened"), stations, strict=True):
        at = girder.sides(x)[1]
        values |= {f"C_{name}": resistance.C[at], f"Vn_{name}": resistance.V_r[at] / KIP}
        values |= {f"Vcr_{name}": resistance.V_cr[at] / KIP} if name.startswith("do") else {}
    values["k_end_panel"] = _working(resistance.C)["k"]
    ends, outstand, column = (
        run.row(f"stiffeners.bearing.{name}", "support 1") for name in ("bearing", "width", "column")
    )
    bearing = {
        "tp_min": CASES["bearing-stiffener-ex1"]["inputs"]["plate_bt_tp_in"][1] * outstand.ratio,
        "Rsb": ends.capacity / KIP,
        "As": steps(column)["A_s"] / INCH**2,
        "r": steps(column)["r_s"] / INCH,
        "Pn": steps(column)["P_n"] / KIP,
        "Pr": column.capacity / KIP,
    }
    given, row = CASES["transverse-stiffener-ex1"]["inputs"], run.row("stiffeners.transverse.inertia")
    inertia = steps(row)
    share = stiffeners.tension_field_share(V_u=given["Vu_kip"], V_cr=given["phi_Vcr_kip"], V_r=given["phi_Vn_kip"])
    least = stiffeners.minimum_inertia(I_t1=inertia["I_t1"], I_t2=inertia["I_t2"], rho_w=share)
    transverse = {"It": row.capacity, "It1": inertia["I_t1"], "It2": inertia["I_t2"], "It_required": least}
    return (
        {f"shear-ex1.{name}": value for name, value in values.items()}
        | {f"bearing-stiffener-ex1.{name}": value for name, value in bearing.items()}
        | {f"transverse-stiffener-ex1.{name}": value / INCH**4 for name, value in transverse.items()}
    )


def _web_at_bearing():
    given, values = CASES["web-at-bearing-ex2a"]["inputs"], {}
    flange, D = _plate((14, given["tf_in"]), "in"), given["d_in"] - 2 * given["tf_in"]
    for place, location in (("end", "support 1"), ("pier", "support 2")):
        segment = {"to": "54 m", "top_flange": flange, "web": _plate((D, given[f"tw_{place}_in"]), "in")}
        segment |= {"bottom_flange": flange, "fillet": f"{given['k_in'] - given['tf_in']} in"}
        keys = {"steel": {"yield_strength": f"{given['Fy_ksi']} ksi"}, "welds": {"sole_plate": f"{given['N_in']} in"}}
        run = Run(example2(code=TENTH, segments=[segment], bearing_stiffeners=[], **keys), web)
        for name in ("yielding", "crippling"):
            values[f"web-at-bearing-ex2a.Rn_{name}_{place}"] = (
                steps(run.row(f"girder.web.{name}", location))["R_n"] / KIP
            )
    return values


def _handbook_studs():
    given = CASES["studs-ex1"]["inputs"]
    deck = given["deck"]
    bridge = example2(
        code=TENTH,
        segments=[{"to": "54 m", **_section(given["girder"])}],
        steel={"yield_strength": f"{given['girder']['Fy_ksi']} ksi"},
        effective_width=f"{deck['beff_in']} in",
        deck={"thickness": f"{deck['ts_in']} in", "structural_thickness": None, "strength": f"{deck['fc_ksi']} ksi"},
        traffic={"adtt": given["ADTT_SL"], "single_lane_fraction": 1.0},
        studs={"diameter": f"{given['d_in']} in", "tensile_strength": f"{given['Fu_ksi']} ksi"},
    )
    girder = steel_girder(bridge, "G2")
    demand, strength = stud_fatigue(girder, girder.keys.studs, np.zeros(0)), stud_strength(girder, girder.keys.studs)
    pier, (to_end, to_pier, *_) = int(np.argmax(demand.trucks.n)), strength.regions()
    Z_r = demand.Z_r.range[pier]
    values = {
        "N": demand.trucks.N[pier],
        "dFn_stud": _working(demand.Z_r.range, pier)["ΔF_n"],
        "Zr": Z_r / KIP,
        "pitch_max": stud_rules.pitch(n=given["per_row"], Z_r=Z_r, V_sr=given["Vsr_kip_per_in"] * KIP / INCH) / INCH,
        "Qn": _working(strength.Q_r())["Q_n"] / KIP,
        "P1p": _working(to_end.force)["P_deck"] / KIP,
        "P2p": _working(to_end.force)["P_steel"] / KIP,
        "studs_end_to_max_moment": strength.count(to_end),
        "P_max_moment_to_pier": to_pier.force / KIP,
        "studs_max_moment_to_pier": strength.count(to_pier),
        "dFn_category_C_one_cycle_per_truck": fatigue.resistance(girder, "C").range[0] / KSI,
    }
    categories = CASES["fatigue-infinite-life-adtt"]["inputs"]["categories"]
    return {f"studs-ex1.{name}": value for name, value in values.items()} | {
        f"fatigue-infinite-life-adtt.ADTT_SL_{name}": fatigue.resistance(girder, name).infinite_life[0]
        for name in categories
    }


def computed():
    run, values = Run(sample_1994(), web, fatigue, studs), {}
    for part in (_shear_1994, _fatigue_1994, _web_fatigue_1994, _studs_1994):
        values |= part(run.girder, run)
    return values | _example_1() | _handbook_web() | _web_at_bearing() | _handbook_studs()
