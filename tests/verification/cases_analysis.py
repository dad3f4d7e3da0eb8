"""Loads, sections, distribution factors and load effects."""

from dataclasses import replace

import numpy as np

from bim_bridge.model.units import FOOT, INCH, KIP
from bim_bridge_calc.codes.aashto import loads
from bim_bridge_calc.codes.aashto.vehicles import FATIGUE_IMPACT, HL93_US, IMPACT
from bim_bridge_calc.mechanics import influence
from bim_bridge_calc.mechanics.beam import Beam
from bim_bridge_calc.mechanics.moving_loads import Vehicle, envelopes
from bim_bridge_calc.superstructure.effects import ComponentEffects, LoadFactor
from bim_bridge_calc.systems.girder.aashto.record import distribution_factor
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.typed_bridges import example2, typed
from tests.verification.sources import CASES, INPUTS_1994, sample_1994

KIP_FT = KIP * FOOT
SIGNS = {"pos": "max", "neg": "min"}
NOTES = {
    "ex2.load.haunch": "The source weighs a haunch 400 x 50 throughout, and so does this row. A check weighs only the "
    "concrete above the flange.",
    "ex2.load.DC1": "The sum of the source's four parts; its steel is a typed 2.511 N/mm.",
    "ex2.section.pos.L_eff": "Contraflexure is taken on the bare steel; the source takes it on the n section.",
    "ex2.moment.strength1": "The source keeps the greater dead load factors where dead load relieves, and so does this "
    "row. A check takes the lesser ones there.",
    "ex2.shear.strength1": "As for the moments.",
    "ex2.moment.truck_": "One direction and one rear spacing at a time, from the same influence lines.",
    "ex2.shear.truck_": "One direction and one rear spacing at a time, from the same influence lines.",
    "distribution-skew-20": "A concrete girder: a steel one of the same Kg stands in for it.",
}


def tenth_points(girder):
    return np.array([girder.sides(x)[0] for x in np.linspace(0, girder.spans[0], 11)])


def _properties(prefix, section, index, names=("A", "y_na", "I", "S_top", "S_bot")):
    return {f"{prefix}.{name}": getattr(section, name.replace("bot", "bottom"))[index] for name in names}


def _loads():
    given = INPUTS_1994["example2"]["dead_loads"]
    bridge = example2(
        lines=None,
        loads={"dc1": None, "dc2": None, "dw": None, "details": "0 kN/m"}
        | {"forms": f"{given['forms_kg_m2']} kg/m2", "wearing_surface": f"{given['wearing_surface_kg_m2']} kg/m2"},
        barriers=[{"weight": f"{given['barrier_kg_m']} kg/m"}],
    )
    girder = steel_girder(bridge, "G2")
    dead = girder.beam.dead
    haunch = girder.slab.unit_weight * given["haunch_width"] * girder.slab.haunch[0]
    values = {
        "slab": dead.slab,
        "haunch": haunch,
        "forms": dead.forms[0],
        "DC1": dead.slab + haunch + dead.forms[0] + given["steel_line_load"],
        "DC2": dead.dc2,
        "DW": dead.dw,
        "eta_product": np.prod(INPUTS_1994["example2"]["eta_D_R_I"]),
        "eta": girder.combinations["Strength I"].eta,
        "impact_strength": 1 + IMPACT,
        "impact_fatigue": 1 + FATIGUE_IMPACT,
    }
    return {f"ex2.load.{name}": value for name, value in values.items()}


def _sections(girder, span, pier):
    values = {"pos.L_eff": girder.slab.effective_span[span]}
    for name, index in (("pos", span), ("neg", pier)):
        values |= _properties(f"{name}.steel", girder.steel, index)
        values[f"{name}.eg"] = (girder.slab.centre - girder.steel.y_na)[index]
        values[f"{name}.Kg"] = girder.live.distribution().K_g[index]
        values[f"{name}.b_eff"] = girder.slab.width[index]
    for name, section in (("long", girder.long_term), ("short", girder.short_term)):
        values |= _properties(f"pos.{name}", section, span, ("y_na", "I", "S_top", "S_bot"))
    values |= _properties("neg.cracked", girder.cracked, pier)
    return {f"ex2.section.{name}": value for name, value in values.items()}


def _at(value, index):
    return value[index] if np.ndim(value) else value


def _factors(interior, exterior, span, pier):
    inner, outer, over_pier = (
        interior.live.distribution(),
        exterior.live.distribution(),
        interior.live.distribution(hogging=True),
    )
    values = {"ext_lever": outer.lever_rule(1), "deflection": inner.deflection}
    values |= {f"ext_rigid_{lanes}": outer.rigid_section(lanes) for lanes in (1, 2)}
    for effect in ("moment", "shear"):
        values |= {f"int_{effect}_{lanes}": inner.formula(effect, many=lanes > 1) for lanes in (1, 2)}
        values |= {f"e_{effect}": outer.exterior_multiple(effect), f"ext_{effect}_2": outer.exterior_formula(effect)}
        values |= {f"ext_{effect}": outer.governing(effect), f"ext_{effect}_fatigue": outer.single_truck(effect)}
        values[f"int_{effect}_fatigue"] = inner.single_truck(effect)
    hogging = {f"int_moment_{lanes}": over_pier.formula("moment", many=lanes > 1) for lanes in (1, 2)}
    hogging["int_moment_fatigue"] = over_pier.single_truck("moment")
    return {f"ex2.df.pos.{name}": _at(value, span) for name, value in values.items()} | {
        f"ex2.df.neg.{name}": value[pier] for name, value in hogging.items()
    }


def _actions(girder, span, pier):
    values = {}
    for place, index, sign in (("pos", span, "pos"), ("pier", pier, "neg")):
        values |= {f"{place}.M_{load.upper()}": getattr(girder.moments, load)[index] for load in ("dc1", "dc2", "dw")}
        values[f"{place}.M_lane_{sign}"] = girder.live.design_lane("moment", SIGNS[sign])[index]
        values[f"{place}.M_LL_{sign}"] = girder.moments.live("design", SIGNS[sign])[index]
        values[f"{place}.M_FAT_{sign}"] = girder.moments.live("fatigue", SIGNS[sign])[index]
    for place, index, sign in (("end", 0, "pos"), ("pier", pier, "neg")):
        values[f"{place}.V_DC1"] = girder.shears.dc1[index]
        values[f"{place}.V_lane_{sign}"] = girder.live.design_lane("shear", SIGNS[sign])[index]
        values[f"{place}.V_LL_{sign}"] = girder.shears.live("design", SIGNS[sign])[index]
    return {f"ex2.action.{name}": value for name, value in values.items()}


def _deflections(girder, middle):
    g, (truck, lane) = girder.live.distribution().deflection, (each[middle] for each in girder.live.deflections)
    return {
        "ex2.deflection.truck": loads.live_deflection(g=g, IM=IMPACT, Delta_truck=truck, Delta_lane=0),
        "ex2.deflection.lane": loads.live_deflection(g=g, IM=IMPACT, Delta_truck=0, Delta_lane=lane),
        "ex2.deflection.lane_plus_quarter_truck": g * (lane + 0.25 * (1 + IMPACT) * truck),
        "ex2.deflection.limit": loads.deflection_limit(L=girder.spans[0], divisor=800),
    }


def _one_way(girder, kind, points, vehicles):
    """By name and direction, the envelopes at the tenth points of vehicles that face the pier or the abutment."""
    beam, x = girder.beam.model(girder.beam.relative_stiffness("short_term")), girder.stations[points]
    lines = influence.moment_lines(beam, x) if kind == "moment" else influence.shear_lines(beam, x, girder.span[points])
    both = {
        name.format(way): replace(vehicle, heading=heading)
        for name, vehicle in vehicles.items()
        for way, heading in (("fwd", "forward"), ("rev", "backward"))
    }
    found = envelopes(lines.rows, len(x), beam, list(both.values()))
    return {
        f"{name}.{sign}": getattr(each, SIGNS[sign]) for name, each in zip(both, found, strict=False) for sign in SIGNS
    }


def _tables(girder, kind, points):
    live, load, effects = girder.live, girder.code.design_load, ComponentEffects(girder.effects, kind)
    strength = girder.combinations["Strength I"]
    as_printed = strength.with_factors(DC=LoadFactor(1.25, 1.25 * strength.eta), DW=LoadFactor(1.5, 1.5 * strength.eta))
    columns = {name.upper(): getattr(effects, name) for name in ("dc1", "dc2", "dw")}
    for sign, sense in SIGNS.items():
        for name, vehicle in (("truck", load.truck), ("tandem", load.tandem), ("fatigue", load.fatigue_truck)):
            columns[f"{name}.{sign}"] = live.envelope(kind, vehicle, sense)
        columns[f"lane.{sign}"] = load.lane * live.envelope(kind, None, sense)
        columns[f"hl93.{sign}"] = live.design_lane(kind, sense)
        columns[f"LL.{sign}"] = effects.live("design", sense)
        columns[f"FAT.{sign}"] = effects.live("fatigue", sense)
        columns[f"FAT_factored.{sign}"] = girder.factored(kind, girder.combinations["Fatigue"], sense)
        columns[f"strength1.{sign}"] = girder.factored(kind, as_printed, sense)
        if kind == "moment":
            columns[f"hl93_one_vehicle.{sign}"] = live.lane(kind, sense, [load.truck, load.tandem], load.lane)
    if kind == "moment":
        columns["train.neg"] = live.envelope(kind, load.two_trucks, "min")
        columns["hl93_two_trucks.neg"] = live.lane(kind, "min", [load.two_trucks], load.lane, share=0.9)
    columns = {name: values[points] for name, values in columns.items()}
    rears = (4300, 5500, 6700, 7900, 9000)
    columns |= _one_way(girder, kind, points, {f"truck_{{}}_{s}": Vehicle(load.truck.axles, (4300, s)) for s in rears})
    if kind == "moment":
        trains = _one_way(girder, kind, points, {"train_{}": load.two_trucks})
        columns |= {name: values for name, values in trains.items() if name.endswith("neg")}
    unit = 1e6 if kind == "moment" else 1e3
    return {f"ex2.{kind}.{name}": (values / unit).tolist() for name, values in columns.items()}


def _example2():
    bridge = sample_1994()
    interior, exterior = steel_girder(bridge, "G2"), steel_girder(bridge, "G1")
    points = tenth_points(interior)
    span, pier = points[4], points[10]
    return (
        _loads()
        | _sections(interior, span, pier)
        | _factors(interior, exterior, span, pier)
        | _actions(interior, span, pier)
        | _deflections(interior, points[5])
        | _tables(interior, "moment", points)
        | _tables(interior, "shear", points)
        | {"ex2.moment.df": distribution_factor(interior, "moment")[points].tolist()}
    )


def _segment(to, sizes, unit):
    plates = zip(("top_flange", "web", "bottom_flange"), sizes.values(), strict=False)
    return {"to": to} | {name: f"{width} x {thickness} {unit}" for name, (width, thickness) in plates}


def _example3():
    given = INPUTS_1994["example3"]
    deck = given["deck"]
    table = {
        "spans": "50 m",
        "segments": [_segment("50 m", given["section"], "mm")],
        "effective_width": f"{deck['effective_width']} mm",
        "deck": {
            "thickness": f"{deck['structural_thickness']} mm",
            "haunch": f"{deck['haunch']} mm",
            "modular_ratio": 8,
        },
    }
    girder, values = steel_girder(typed(table), "G1"), {}
    for name, section in (("steel", girder.steel), ("short", girder.short_term), ("long", girder.long_term)):
        values |= _properties(f"ex3.section.{name}", section, 0, ("y_na", "I", "S_top", "S_bot"))
    return values


def us_bridge(spans, segments, deck, **keys):
    table = {
        "code": "aashto-lrfd-10",
        "spans": [f"{span} ft" for span in spans],
        "segments": [_segment(f"{to} ft", sizes, "in") for to, sizes in segments],
        "deck": {"thickness": f"{deck['ts_in']} in", "haunch": f"{deck['web_top_to_deck_bottom_in']} in"}
        | {"modular_ratio": deck["n"]},
        "skew": "0 deg",
        "sidewalks": [],
    }
    return typed(table | keys)


def _two_spans_of_90ft():
    """The source gives the stiffness and no plates, so this goes to the beam itself."""
    ranges = np.array(CASES["hl93-two-span-90ft"]["inputs"]["I_in4_by_range_ft"])
    supports, x = np.array([0, 90, 180]) * FOOT, np.linspace(9, 90, 10) * FOOT
    beam = Beam(np.append(ranges[:, 0], 180) * FOOT, ranges[:, 2].astype(float), supports).refined(x)
    vehicles = [HL93_US.truck, HL93_US.tandem, HL93_US.two_trucks]
    truck, tandem, two, lane = envelopes(influence.moment_lines(beam, x).rows, len(x), beam, vehicles)

    def one_lane(axles, uniform, share=1.0):
        return loads.lane_moment(share=share, IM=IMPACT, M_axles=axles, M_uniform=HL93_US.lane * uniform)

    most, least = np.maximum(truck.max, tandem.max), np.minimum(truck.min, tandem.min)
    columns = {
        "M_vehicle_max_no_IM": most,
        "M_vehicle_min_no_IM": least,
        "M_max_vehicle_IM_plus_lane": one_lane(most, lane.max),
        "M_min_one_vehicle_IM_plus_lane": one_lane(least, lane.min),
        "M_min_90pct_two_trucks_IM_plus_lane": one_lane(two.min, lane.min, 0.9),
    }
    return {
        f"{name}_at_{tenth / 10:.1f}L": value / KIP_FT
        for name, column in columns.items()
        for tenth, value in enumerate(column, 1)
    }


def _plain(spans, **keys):
    plates = {"top": (16, 1), "web": (48, 0.5), "bottom": (16, 1)}
    deck = {"ts_in": 8, "web_top_to_deck_bottom_in": 3, "n": 8}
    return steel_girder(us_bridge(spans, [(sum(spans), plates)], deck, **keys), "G1")


def _two_equal_spans():
    values = {}
    for L in CASES["truck-two-equal-spans"]["inputs"]["two_equal_spans_L_ft"]:
        girder = _plain([L, L], stiffeners=[{"at": [f"{L * part:.2f} ft" for part in np.arange(0.38, 0.45, 0.005)]}])
        pier = girder.sides(L * FOOT)[0]
        moment, reaction = (girder.live.envelope(kind, HL93_US.truck, "max") for kind in ("moment", "reaction"))
        values |= {
            f"R_end_L{L}": reaction[0] / KIP,
            f"R_pier_L{L}": reaction[1] / KIP,
            f"V_left_of_pier_L{L}": girder.live.envelope("shear", HL93_US.truck, "min")[pier] / KIP,
            f"M_max_anywhere_L{L}": moment.max() / KIP_FT,
            f"M_pier_L{L}": girder.live.envelope("moment", HL93_US.truck, "min")[pier] / KIP_FT,
        }
    return values


def _simple_spans():
    values = {}
    for L in CASES["hl93-simple-spans"]["inputs"]["simple_spans_ft"]:
        live = _plain([L]).live
        values[f"M_lane_midspan_L{L}"] = HL93_US.lane * live.envelope("moment", None, "max").max() / KIP_FT
        shear = live.lane("shear", "max", [HL93_US.truck], HL93_US.lane, impact=0)
        values[f"V_end_truck_plus_lane_L{L}"] = shear[0] / KIP
    return values


def _across(given, overhang):
    return {
        "girders": given["girders"],
        "spacing": f"{given['S_ft']} ft",
        "overhang": f"{overhang} ft",
        "roadway": f"{given['roadway_ft']} ft",
        "skew": f"{given['skew_deg']} deg",
    }


def _standard_plan():
    given = CASES["standard-plan-100ft-reactions"]["inputs"]
    plates = {key: value for key, value in given["segments"][0].items() if key.endswith("_in")}
    dead = {"dc1": given["DC1_klf_without_girder"], "dc2": given["DC2_klf"], "dw": given["DW_klf"]}
    keys = _across(given, given["overhang_ft"]) | {"loads": {name: f"{w} klf" for name, w in dead.items()}}
    girder = steel_girder(us_bridge([100], [(100, plates)], given["deck"], **keys), "G2")
    live, reactions = girder.live, girder.reactions
    truck = live.on_girder("reaction", "max", live.lane("reaction", "max", [HL93_US.truck]))
    return {
        "R_end_DC": (reactions.dc1 + reactions.dc2)[0] / KIP,
        "R_end_DW": reactions.dw[0] / KIP,
        "R_end_truck_with_IM_and_distribution": truck[0] / KIP,
        "R_end_lane_with_distribution": (reactions.live_max - truck)[0] / KIP,
    }


def _common_factors(inner, outer, index):
    values = {
        "g_moment_interior_one_lane": inner.formula("moment", many=False),
        "g_moment_interior_multi_lane": inner.formula("moment", many=True),
        "g_exterior_lever_rule_with_m": outer.lever_rule(1),
        "g_moment_exterior_e_times_interior": outer.exterior_formula("moment"),
    }
    values |= {f"g_rigid_with_m_{lanes}_lanes": outer.rigid_section(lanes) for lanes in (1, 2, 3)}
    return {name: _at(value, index) for name, value in values.items()}


def _handbook_example1():
    given = CASES["distribution-ex1"]["inputs"]
    segments = [(100, given["girder"]), (180, given["pier_girder"]), (455, given["girder"])]
    bridge = us_bridge([140, 175, 140], segments, given["deck"], **_across(given, 3.5))
    return steel_girder(bridge, "G2"), steel_girder(bridge, "G1")


def _distribution_ex1():
    interior, exterior = _handbook_example1()
    inner, outer = interior.live.distribution(), exterior.live.distribution()
    over_pier, pier = interior.live.distribution(hogging=True), interior.sides(140 * FOOT)[0]
    return _common_factors(inner, outer, 0) | {
        "Kg": inner.K_g[0] / INCH**4,
        "g_shear_interior_one_lane": inner.formula("shear", many=False),
        "g_shear_interior_multi_lane": inner.formula("shear", many=True),
        "g_shear_exterior_e_times_interior": outer.exterior_formula("shear"),
        "g_fatigue_moment_interior": interior.live.factor("moment", single=True)[0],
        "g_fatigue_exterior": exterior.live.factor("moment", single=True),
        "Kg_pier": over_pier.K_g[pier] / INCH**4,
        "g_moment_interior_one_lane_pier": over_pier.formula("moment", many=False)[pier],
        "g_moment_interior_multi_lane_pier": interior.live.factor("moment", "min")[pier],
        "g_deflection": inner.deflection,
    }


def _distribution_skew():
    given = CASES["distribution-skew-20"]["inputs"]
    segments = [(110, {"top": (24, 2), "web": (72, 0.625), "bottom": (24, 2)})]

    def girder(name, n):
        deck = {"ts_in": given["ts_in"], "web_top_to_deck_bottom_in": 3, "n": n}
        return steel_girder(us_bridge([110], segments, deck, **_across(given, 3.5)), name)

    n = given["Kg_in4"] * INCH**4 / float(girder("G2", 1).live.distribution().K_g[0])
    inner, outer = (girder(name, n).live.distribution() for name in ("G2", "G1"))
    return _common_factors(inner, outer, 0) | {
        "skew_correction_shear": inner.skewed("shear", 1.0)[0],
        "g_shear_interior_multi_lane_with_skew": inner.governing("shear")[0],
        "g_shear_exterior_e_times_interior_with_skew": outer.skewed("shear", outer.exterior_formula("shear"))[0],
        "g_shear_exterior_lever_rule_with_m_and_skew": outer.governing("shear")[0],
    }


def _section_properties():
    girder, values = _handbook_example1()[1], {}
    for name, section in (("steel", girder.steel), ("3n", girder.long_term), ("n", girder.short_term)):
        values[f"I_{name}"] = section.I[0] / INCH**4
        values[f"S_top_of_steel_{name}"] = section.S_top[0] / INCH**3
        values[f"S_bottom_of_steel_{name}"] = section.S_bottom[0] / INCH**3
    return values


def computed():
    cases = {
        "hl93-two-span-90ft": _two_spans_of_90ft,
        "truck-two-equal-spans": _two_equal_spans,
        "hl93-simple-spans": _simple_spans,
        "standard-plan-100ft-reactions": _standard_plan,
        "distribution-ex1": _distribution_ex1,
        "distribution-skew-20": _distribution_skew,
        "section-properties-ex1": _section_properties,
    }
    values = _example2() | _example3()
    for case, compute in cases.items():
        ours = compute()
        values |= {f"{case}.{row['name']}": ours[row["name"]] for row in CASES[case]["values"]}
    return values
