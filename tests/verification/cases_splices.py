"""Field splices: Example 3 of 1994 and the two examples of the handbook, each from its designer's forces."""

import math

from bim_bridge.model.units import FOOT, KIP
from bim_bridge_calc.systems.girder.aashto.steel_i.splices import method_1994, method_current
from tests.support.published_splices import connections, example3, handbook, steps
from tests.verification.sources import CASES

NOTES = {
    "ex3.design.V": "The source misprints Vp as 5.833e6 for 5.883e6 and carries that into the design shear.",
    "ex3.web_plate.shear_fracture": "The source drops a decimal point.",
    "ex3.top.yield_both": "The sum of the outer and inner plates, which are checked apart, each for half the force.",
    "ex3.top.fracture_both": "The sum of the outer and inner plates, which are checked apart, each for half the force.",
    "splice-ch14": "The source rounds 0.80 / 0.95 to 0.84 in the effective area of a flange.",
}


def _rows(connection, name):
    """The rows of one check by what they speak of; of several alike, the worst."""
    method = connection.joint.girder.rules.splice
    checks = method.flange if hasattr(connection, "face") else method.web
    return {row.reason: row for row in sorted(checks[name](connection), key=lambda row: row.ratio)}


def _worst(connection, name):
    return max(_rows(connection, name).values(), key=lambda row: row.ratio)


def _bolts_needed(connection, name):
    return _worst(connection, name).ratio * connection.bolts


def _design_actions(web):
    joint, forces = web.joint, method_1994.web_forces(web)
    step, girder = steps(forces.M), joint.girder
    reverse = joint.actions.shear(girder.combinations["Strength I"], "max")[joint.sides[1].index]
    symbols = {"Mr": "M_r", "Vp": "V_p", "Vn": "V_n", "M": "M_design", "V": "V_design", "I_web": "I_w", "M_ecc": "M_e"}
    symbols |= {name: name for name in ("k", "C", "M_75", "V_mean", "V_scaled", "M_web", "M_total")}
    return {name: step[symbol] for name, symbol in symbols.items()} | {
        "Mu": max(case.M for case in joint.strength),
        "Mu_reverse": min(case.M for case in joint.strength),
        "Vu": min(case.V for case in joint.strength),
        "Vu_reverse": reverse,
    }


def _web_plates(web):
    fracture, bending, service = (_worst(web, name) for name in ("plate_fracture", "plate_bending", "service"))
    return {
        "shear_yield": _worst(web, "plate_yield").capacity,
        "An": steps(fracture.capacity)["A_n"],
        "shear_fracture": fracture.capacity,
        "block_shear": _worst(web, "block_shear").capacity,
        "I": steps(bending.demand)["I_pl"],
        "bending": bending.demand,
        "fatigue_range": _worst(web, "fatigue").demand,
        "service_shear": abs(service.demand),
        "service_shear_limit": service.capacity,
    }


def _bolt(web):
    shear = _worst(web, "bolt_shear").capacity
    return {
        "fatigue_resistance": _worst(web, "fatigue").capacity,
        "Rn": shear / steps(shear)["phi_s"],
        "Rr": shear,
        "slip": _worst(web, "slip").capacity,
    }


def _web_bolts(web):
    resultant, bearing = _worst(web, "bolt_shear").demand, _rows(web, "bearing")
    along, between = bearing["girder web, along the outer row"], bearing["girder web, between rows"]
    step = steps(resultant)
    return {"Ip": step["I_p"], "direct": step["P_s"], "horizontal": step["P_h"], "resultant": resultant} | {
        "row_bearing": along.capacity,
        "row_force": along.demand,
        "vertical_bearing": between.capacity,
        "vertical": between.demand,
    }


def _web_slip(web):
    joint, resultant = web.joint, _worst(web, "slip").demand
    step, side, (sagging, hogging), (casting,) = steps(resultant), joint.sides[1], joint.service, joint.casting
    values = {"neutral_axis": step["y_0"], "horizontal": step["P_strip"], "Ip": step["I_p"]}
    for edge, y in (("top", web.D / 2), ("bottom", -web.D / 2)):
        cases = {f"casting_{edge}": casting, f"{edge}_sagging": sagging, f"{edge}_hogging": hogging}
        values |= {name: case.stress(side, y) for name, case in cases.items()}
    return values | {"eccentric_horizontal": step["P_e"], "resultant": resultant}


def _flange(flange):
    force, parts = method_1994.flange_force(flange), {"outer": "outer plate", "inner": "inner plates"}
    sagging, hogging = (case.stress(force.side, flange.level(force.side, 0.5)) for case in flange.joint.strength[:2])
    bearing, service = _rows(flange, "bearing")["girder flange"], _rows(flange, "service")
    values = {
        "fu": sagging,
        "fu_reverse": hogging,
        "P": force.total,
        "P_mean": steps(force.total)["P_mean"],
        "fracture_flange": _worst(flange, "net_section").capacity,
        "fatigue_flange": _rows(flange, "fatigue")["girder flange"].demand,
        "service_flange": steps(service["outer plate"].demand)["f"],
        "bolts_shear": _bolts_needed(flange, "bolt_shear"),
        "bolts_slip": _bolts_needed(flange, "slip"),
        "line_bearing": bearing.capacity / flange.lines,
        "line_force": bearing.demand / flange.lines,
    }
    for name, part in parts.items():
        values |= {f"{check}_{name}": _rows(flange, check)[part].demand for check in ("fatigue", "service")}
    return values


def _top(flange):
    both = {name: _rows(flange, f"plate_{name}").values() for name in ("yield", "fracture")}
    return _flange(flange) | {f"{name}_both": sum(row.capacity for row in rows) for name, rows in both.items()}


def _plates(flange, names):
    """The resistances of the outer and inner plates, under the source's names for yield, fracture and block shear."""
    values = {}
    for name, part in (("outer", "outer plate"), ("inner", "inner plates")):
        blocks = [row.capacity for path, row in _rows(flange, "block_shear").items() if path.startswith(part)]
        found = (
            _rows(flange, "plate_yield")[part].capacity,
            _rows(flange, "plate_fracture")[part].capacity,
            min(blocks),
        )
        values |= {pattern.format(name): value for pattern, value in zip(names, found, strict=True)}
    return values


def _bottom(flange):
    force, blocks = method_1994.flange_force(flange), _rows(flange, "block_shear")
    return (_flange(flange) | _plates(flange, ("yield_{}", "fracture_{}", "block_{}"))) | {
        "inner_share": force.shares["inner plates"],
        "P_inner": force.in_plates("inner plates"),
        "P_outer": force.in_plates("outer plate"),
        "block_flange_1": blocks["girder flange, between the lines"].capacity,
        "block_flange_2": blocks["girder flange, to the edges"].capacity,
        "service_limit": _worst(flange, "service").capacity,
    }


def _example3():
    top, web, bottom = connections(example3())
    groups = {"design": _design_actions(web), "web_plate": _web_plates(web), "bolt": _bolt(web)}
    groups |= {"web_bolt": _web_bolts(web), "web_slip": _web_slip(web), "top": _top(top), "bottom": _bottom(bottom)}
    return {f"ex3.{group}.{name}": float(value) for group, values in groups.items() for name, value in values.items()}


def _handbook(case):
    top, web, bottom = connections(handbook(case))
    strength, slip = _worst(web, "bolt_shear"), _worst(web, "slip")
    forces = _plates(bottom, ("bottom_{}_yield", "bottom_{}_rupture", "bottom_{}_block_shear")) | {
        "Mu_negative": min(each.M for each in web.joint.strength) / FOOT,
        "Vr_web": web.joint.V_r,
        "Hw_strength": steps(strength.demand)["H_w"],
        "web_resultant_strength": strength.demand,
        "web_plates_shear_yield": _worst(web, "plate_yield").capacity,
        "web_plates_shear_rupture": _worst(web, "plate_fracture").capacity,
        "V_service_II": abs(web.joint.service[0].V),
        "Hw_slip": steps(slip.demand)["H_w"],
        "web_resultant_slip": slip.demand,
        "web_slip_resistance": slip.capacity,
    }
    numbers = {"bolts_web": web.columns * math.ceil(_bolts_needed(web, "bolt_shear") / web.columns)}
    for name, flange in (("top", top), ("bottom", bottom)):
        forces[f"Pfy_{name}"] = method_current.flange_force(flange).total
        numbers[f"R_filler_{name}"] = steps(_worst(flange, "bolt_shear").capacity)["R_filler"]
        numbers[f"bolts_{name}"] = flange.lines * math.ceil(_bolts_needed(flange, "bolt_shear") / flange.lines)
    ours = numbers | {name: float(value) / KIP for name, value in forces.items()}
    return {f"{case}.{row['name']}": ours[row["name"]] for row in CASES[case]["values"]}


def computed():
    return _example3() | _handbook("splice-ch14-ex1") | _handbook("splice-ch14-ex2")
