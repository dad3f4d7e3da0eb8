"""Published splices, typed with their designers' forces, and ways to look inside their checks."""

from bim_bridge.model.working import Symbol
from bim_bridge_calc.core.check_log import CheckLog, explain
from bim_bridge_calc.systems.girder.aashto.steel_i import splices
from bim_bridge_calc.systems.girder.aashto.steel_i.splices.actions import Actions
from bim_bridge_calc.systems.girder.aashto.steel_i.splices.bolt import Bolt
from bim_bridge_calc.systems.girder.aashto.steel_i.splices.connections import Web
from bim_bridge_calc.systems.girder.aashto.steel_i.splices.joint import Joint
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.system import Context
from tests.support.typed_bridges import changed, typed
from tests.verification.sources import CASES, INPUTS_1994

LOADS = ("dc1", "dc2", "dw", "live_max", "live_min", "casting", "fatigue_max", "fatigue_min")


def _forces(stations, moments, shears):
    """The same at each station, as the sources give them at the joint alone."""
    row = {"moment": dict(zip(LOADS, moments, strict=False)), "shear": dict(zip(LOADS, shears, strict=False))}
    return [{"at": at, **row} for at in stations]


def _plate(sizes, unit="mm"):
    size = f"{sizes[0]} x {sizes[1]} {unit}"
    return {"size": size, "steel": sizes[2] if "HPS" in sizes[2] else f"A709 {sizes[2]}"} if sizes[2:] else size


def _lengths(unit, **sizes):
    return {key: f"{value} {unit}" for key, value in sizes.items()}


def _flange_1994(given):
    plates = {key: _plate(given[key]) for key in ("outer_plate", "inner_plates")}
    sizes = {key: given[key] for key in ("filler", "pitch", "gauge", "edge")}
    counts = {"lines": given["bolts_across"], "rows": given["bolts_along"]}
    return plates | counts | _lengths("mm", end=given["edge"], first_row=50, **sizes)


def example3():
    """Example 3 of 1994. Its spans only place the joint in a sagging panel; the larger girder has the filler's step."""
    given = INPUTS_1994["example3"]
    names = ("DC1", "DC2", "DW", "LL_pos", "LL_neg", "casting", "FAT_pos", "FAT_neg")
    moments, shears = (
        [f"{given[kind][name] / (0.75 if 'FAT' in name else 1)} {unit}" for name in names]
        for kind, unit in (("moments", "N*mm"), ("shears", "N"))
    )
    section, deck, web = (
        {key: _plate(sizes) for key, sizes in given["section"].items()},
        given["deck"],
        given["web_splice"],
    )
    panel = [f"{30_000 + side * given['stiffener_spacing'] / 2} mm" for side in (-1, 1)]
    sizes = {"pitch": web["pitch"], "gauge": web["gauge"], "end": web["edge"]}
    splice = {
        "at": "30 m",
        "gap": "20 mm",
        "top_flange": _flange_1994(given["top_splice"]),
        "bottom_flange": _flange_1994(given["bottom_splice"]),
        "web": {"plates": _plate(web["plate"]), "rows": web["rows"], "columns": web["columns"]}
        | _lengths("mm", first_column=web["first_column_from_joint"], **sizes),
    }
    return {
        "code": "aashto-lrfd-1994",
        "spans": ["60 m", "60 m"],
        "segments": [section | {"to": "30 m", "bottom_flange": "475 x 38 mm"}, section | {"to": "120 m"}],
        "steel": {"yield_strength": f"{given['Fy']} MPa", "tensile_strength": f"{given['Fu']} MPa"},
        "deck": _lengths("mm", thickness=deck["structural_thickness"], haunch=deck["haunch"])
        | {"modular_ratio": deck["modular_ratio"], "strength": "28 MPa", "bars": []},
        "effective_width": f"{deck['effective_width']} mm",
        "load_modifier": given["eta"],
        "traffic": {"adtt": given["ADTT_SL"], "single_lane_fraction": 1.0},
        "cross_frames": [],
        "stiffeners": [{"at": panel}],
        "forces": _forces([panel[0], "30 m", panel[1]], moments, shears),
        "bolts": {"diameter": "22 mm", "grade": "A325", "surface_class": "B"}
        | {"threads": "excluded", "web_threads": "excluded"},
        "splices": [splice],
    }


# What the cases leave out: the deck with 1 % of bars, the rows that they arrive at, and distances, in inches.
_HANDBOOK = {
    "splice-ch14-ex1": {"deck": (9, 144, 2), "top": (3, 3, 1.5), "bottom": (7, 4, 1.5), "web": (5, 2)},
    "splice-ch14-ex2": {"deck": (8, 114, 3), "top": (5, 4.5, 1.125), "bottom": (7, 5, 1.125), "web": (3.125, 2)},
}


def _handbook_flange(given, face, rows, gauge, end):
    plates = given[f"{face}_plates"]
    return {
        "outer_plate": _plate([*plates["outer_b_t_in"], plates["grade"]], "in"),
        "inner_plates": _plate([*plates["two_inner_b_t_in"], plates["grade"]], "in"),
        "lines": 4,
        "rows": rows,
    } | _lengths("in", pitch=3, gauge=gauge, edge=2, end=end, first_row=end + 0.375)


def handbook(case):
    """An example of the steel bridge design handbook, with its joint in the middle of the weaker web's panel."""
    given, more = CASES[case]["inputs"], _HANDBOOK[case]
    keys = {"top_flange": "top_flange_b_t_grade", "web": "web_D_tw_grade", "bottom_flange": "bottom_flange_b_t_grade"}
    left, right = ({key: _plate(given[side][name], "in") for key, name in keys.items()} for side in ("left", "right"))
    panel, (t_s, width, haunch), (pitch, end) = given["left"]["do_in"], more["deck"], more["web"]
    bars = [{"area": f"{0.12 * t_s} in2/ft", "depth": f"{t_s / 2} in"}]
    names = ("DC1", "DC2", "DW", "LL_IM_max", "LL_IM_min", "deck_casting")
    web = {"plates": _plate([*given["two_web_plates_h_t_in"], given["web_plate_grade"]], "in")}
    web |= {"rows": given["web_bolts_per_column"], "columns": given["web_columns"]}
    splice = {
        "at": "1200 in",
        "gap": "0.75 in",
        "web": web | _lengths("in", pitch=pitch, gauge=3, end=end, first_column=2.375),
    }
    splice |= {f"{face}_flange": _handbook_flange(given, face, *more[face]) for face in ("top", "bottom")}
    return {
        "code": "aashto-lrfd-10",
        "spans": ["140 ft", "140 ft"],
        "segments": [left | {"to": "1200 in"}, right | {"to": "280 ft"}],
        "deck": _lengths("in", thickness=t_s, haunch=haunch) | {"strength": "4 ksi", "modular_ratio": 8, "bars": bars},
        "effective_width": f"{width} in",
        "cross_frames": [],
        "stiffeners": [{"at": [f"{1200 + side * panel / 2} in" for side in (-1, 1)]}] if panel else [],
        "forces": _forces(
            ["1200 in"], [f"{given['M_kipft'][n]} kip*ft" for n in names], [f"{given['V_kip'][n]} kip" for n in names]
        ),
        "bolts": {"diameter": "0.875 in", "grade": "A325", "threads": "excluded", "surface_class": "B"},
        "splices": [splice],
    }


def with_splice(table, **changes):
    """The same bridge with keys of its one splice changed."""
    return table | {"splices": [changed(table["splices"][0], changes)]}


def run(bridge, name="G1", units="si"):
    """The rows by id and location, and the details."""
    log = CheckLog("Main")
    bridge = typed(bridge) if isinstance(bridge, dict) else bridge
    details = splices.check(steel_girder(bridge, name, Context(units)), log.for_element(name))
    return {(row.id.removeprefix("splice."), row.location): row for row in log.outcome().checks}, details


def connections(table):
    """The top flange, web and bottom flange of the one splice, as the checks see them."""
    girder = steel_girder(typed(table), "G1")
    splice = girder.keys.splices[0]
    joint = Joint(Actions(girder), splice.at)
    web = Web.of(joint, splice, Bolt(girder.keys.bolts, joint.bolt_rules))
    return web.flanges[0], web, web.flanges[1]


def _symbols(expression):
    if isinstance(expression, Symbol):
        yield expression
    for operand in getattr(expression, "operands", ()):
        yield from _symbols(operand)


def symbols_of(workings):
    """Each step of a working, and each number put into one, by its symbol."""
    given = {symbol.name: symbol.value for working in workings for symbol in _symbols(working.expression)}
    return given | {working.result.name: working.result.value for working in workings}


def steps(result):
    return symbols_of(explain((), 0, result))
