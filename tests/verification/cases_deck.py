"""Decks: that of Example 2 of 1994, that of FHWA NHI-04-041, and Table A4-1."""

from bim_bridge.model.units import FOOT, INCH, KIP, KSI
from bim_bridge_calc.codes.aashto import deck as code
from bim_bridge_calc.codes.aashto import deck_table
from bim_bridge_calc.systems.girder.aashto.deck import longitudinal, overhang
from bim_bridge_calc.systems.girder.aashto.deck.section import Section
from tests.support.deck_checks import nhi, outcome, run, slab_of
from tests.support.published_splices import steps, symbols_of
from tests.verification.sources import CASES, sample_1994

NOTES = {
    "ex2.deck.neg_top_provided": "The sample states 1.7, as the source rounds it for the girder's section.",
    "ex2.overhang.barrier": "An input: the sample states the weight and centroid; the area is from the weight.",
    "deck-table-a4-1": "A look-up in the table, not a calculation.",
}


def _empirical(bridge, rows):
    slab, distribution = slab_of(bridge), rows["distribution", "overhangs"]
    bar, limits = bridge.deck.top_bars.bar_area, slab.rules.empirical
    return {
        "L_eff": rows["empirical.span", None].demand,
        "span_to_depth": rows["empirical.slenderness", None].demand,
        "min_overhang": rows["empirical.overhang", None].demand,
        "core": rows["empirical.core", None].capacity,
        "top_spacing": bar / limits.top_steel,
        "bottom_spacing": bar / limits.bottom_steel,
        "neg_required": rows["pier.steel", "support 2"].demand,
        "neg_top_required": rows["pier.top_layer", "support 2"].demand,
        "neg_top_provided": rows["pier.top_layer", "support 2"].capacity,
        "neg_bottom_required": code.pier_steel(t_s=slab.t_s, part=1 / 3),
        "neg_bottom_provided": longitudinal.least_areas(slab)[1],
        "distribution_percent": symbols_of(distribution.explain())["percent"],
        "distribution_required": distribution.demand,
        "distribution_spacing": bar / distribution.demand,
    }


def _overhang(row):
    step = symbols_of(row.explain())
    symbols = {"barrier_load": "P_barrier", "slab_load": "P_slab", "dw_load": "P_DW", "X": "X", "strip": "E"}
    values = {name: step[symbol] for name, symbol in (symbols | {"a": "a", "ds": "d_s", "Mn": "M_n"}).items()}
    arm = step["P_slab"] / step["q_slab"]
    area = step["P_barrier"] / sample_1994().deck.unit_weight
    return (
        values
        | {"arm": arm, "barrier_area": area, "barrier_cg": arm - step["x_barrier"]}
        | {"Mu": row.demand, "Mr": row.capacity}
    )


def _example2():
    bridge = sample_1994()
    rows = run(bridge)
    groups = {"deck": _empirical(bridge, rows), "overhang": _overhang(rows["overhang.flexure", "left overhang"])}
    return {f"ex2.{group}.{name}": float(value) for group, values in groups.items() for name, value in values.items()}


def _strip():
    slab, given = slab_of(nhi()), CASES["deck-strip-nhi"]["inputs"]
    widths = {value.id: value.value / INCH for value in outcome(nhi()).values}
    values = {"strip_positive": widths["deck.strip.sagging"], "strip_negative": widths["deck.strip.hogging"]}
    for name, bars in (("bottom", slab.bottom), ("top", slab.top)):
        section = Section(slab, bars, slab.t_s)
        stress = section.bar_stress(given[name]["M_service_kipft_per_ft"] * KIP)
        values |= {f"a_{name}": section.block() / INCH, f"k_{name}": steps(stress)["k"], f"fss_{name}": stress / KSI}
    return values | {"Mn_top": section.M_n / KIP, "Mr_top": section.M_r / KIP}


def _collision():
    slab = slab_of(nhi())
    edge = slab.edge(0)
    _, T, M_u, M_r = next(overhang.transverse_collision(slab, edge, next(overhang.barrier_resistances(slab, edge))))
    return {"T": T / KIP * FOOT, "Mu_at_barrier_face": M_u / KIP, "Mr_with_tension": M_r / KIP}


def _table():
    return {
        "M_positive_S9.75": deck_table.sagging_moment(9.75 * FOOT) / KIP,
        "M_negative_S9.75_at_3_in": deck_table.hogging_moment(9.75 * FOOT, 3 * INCH) / KIP,
        "M_negative_S7_at_3_in": deck_table.hogging_moment(7 * FOOT, 3 * INCH) / KIP,
    }


def computed():
    cases = {"deck-strip-nhi": _strip(), "deck-overhang-nhi": _collision(), "deck-table-a4-1": _table()}
    ours = {f"{case}.{name}": float(value) for case, values in cases.items() for name, value in values.items()}
    return _example2() | ours
