"""Every provision that CivilPy has too, on seeded random girders, by the 9th and 10th editions.

Run it from the project's root, in an environment of its own:

    pip install . civilpy
    python benchmarks/civilpy_sections.py

Flexure and distribution come from whole typed bridges, through the objects that the checks use; the details come from
their provisions. The peer gets the plates in kip and inches, and our value of anything that it takes as an argument.
A difference is settled only on the sections where its cause is present. The exit status is 1 if any other is left.
"""

import math
import sys
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from civilpy.structural.aashto.lrfd import appendix_a6, appendix_b6, appendix_d6, distribution, lrfr, splices, steel

from bim_bridge.model.fields import TYPED
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.units import FOOT, INCH, KIP, KSI
from bim_bridge_calc.codes.aashto import bolts, rating, shear, stiffeners, studs
from bim_bridge_calc.codes.aashto import splices as our_splices
from bim_bridge_calc.codes.aashto.flexure import appendix_b6 as our_b6
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralCase
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10 import strength
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.redistribution import PierSection
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.resistance import Flanges, bend_buckling
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.unbraced_lengths import MIDDLE, QUARTER, THREE_QUARTERS
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder

SECTIONS = 500
TOLERANCE = 1e-6
YEARS = {"aashto-lrfd-9": 2020, "aashto-lrfd-10": 2024}
E, KIP_IN = 29_000 * KSI, KIP * INCH


class Pair(NamedTuple):
    name: str
    ours: float
    theirs: float
    cause: str = ""
    """Why they may differ on this section."""


class At:
    """Reads a girder's arrays at one station, in kip and inches."""

    def __init__(self, girder, station):
        self.index, self.year = girder.sides(station)[0], YEARS[girder.code]
        self.D, self.t_w, self.F_yw = self.plate(girder.web)

    def __call__(self, values, unit=1.0):
        return float(values[self.index] if np.ndim(values) else values) / unit

    def plate(self, plate):
        return self(plate.width, INCH), self(plate.thickness, INCH), round(self(plate.F_y, KSI), 9)


def random_bridge(random):
    """Two spans of one section, welded, a third of them hybrid."""
    D, span, spacing = random.uniform(36, 84), random.uniform(70, 170), random.uniform(6.5, 13)
    flanges = {"yield_strength": f"{random.choice([50, 50, 70])} ksi"}
    widths, bays = random.uniform(12, 24, 2), random.integers(3, 14)
    top, bottom = ({"size": f"{b} x {b / random.uniform(10, 24)} in", "steel": flanges} for b in widths)
    web = f"{D} x {D / random.uniform(60, 150)} in"
    table = {
        "code": random.choice(list(YEARS)).item(),
        "spans": [f"{span} ft"] * 2,
        "girders": int(random.integers(4, 8)),
        "spacing": f"{spacing} ft",
        "overhang": f"{random.uniform(2, 4)} ft",
        "skew": f"{random.uniform(0, 60)} deg",
        "barriers": [{"width": "1.5 ft"}],
        "sidewalks": [],
        "steel": {"yield_strength": "50 ksi"},
        "loads": {"dc1": f"{random.uniform(0.3, 0.8)} klf", "dc2": "0.2 klf", "dw": "0.2 klf"},
        "analysis": {"skew_reduction": True},
        "cross_frames": [f"{x} ft" for x in np.linspace(0, 2 * span, 2 * bays + 1)[1:-1]],
        "segments": [{"to": f"{2 * span} ft", "top_flange": top, "web": web, "bottom_flange": bottom}],
        "deck": {
            "thickness": f"{random.uniform(7.5, 10)} in",
            "haunch": "3 in",
            "strength": f"{random.uniform(3.5, 5)} ksi",
            "bar_strength": "60 ksi",
            "bars": [{"area": f"{random.uniform(0.4, 1.1)} in2/ft", "depth": "3.5 in"}],
        },
    }
    return GirderBridge.model_validate(table, context=TYPED)


def plastic_by_peer(case, at, flexure):
    slab, bent = case.girder.slab, case.bent
    plates = dict(zip(("b_c", "t_c", "f_yc", "b_t", "t_t", "f_yt"), at.plate(bent.c) + at.plate(bent.t), strict=True))
    deck = {"f_c": slab.f_c / KSI, "b_s": at(slab.width, INCH), "t_s": slab.thickness / INCH}
    bars = {"a_rt": at(slab.bar_area, INCH**2), "c_rt": 3.5} if flexure == "negative" else {}
    haunch = at(slab.haunch - case.girder.top.thickness, INCH)
    return appendix_d6.plastic_moment(
        flexure=flexure, d_web=at.D, t_w=at.t_w, f_yw=at.F_yw, t_haunch=haunch, **plates, **deck, **bars
    )


def sagging(girder):
    at, case = At(girder, 0.4 * girder.spans[0]), FlexuralCase.of(girder, girder.strength[0], "max")
    flanges, peer, F_y = Flanges(case), plastic_by_peer(case, at, "positive"), at.plate(girder.top)[2]
    yield Pair("Mp, sagging", at(case.bent.plastic.M_p, KIP_IN), peer.mp)
    yield Pair("Dp", at(case.bent.plastic.D_p, INCH), peer.dp)
    compact = steel.classify_composite_positive(peer.dcp, at.t_w, F_y, F_y, at.D).capacity
    yield Pair("Compact in sagging", at(strength.is_compact(case.bent)), compact)
    moduli = {
        f"s_{stage}_{flange[:3]}": abs(at(S, INCH**3))
        for flange in ("top", "bottom")
        for stage, S in zip(("nc", "lt", "st"), case.bent.moduli(flange), strict=True)
    }
    M_D1, M_D2 = (at(M, KIP_IN) for M in case.staged[:2])
    M_y = appendix_d6.yield_moment_composite(m_d1=M_D1, m_d2=M_D2, f_y_top=F_y, f_y_bot=F_y, **moduli).my
    yield Pair("My", at(case.M_y, KIP_IN), M_y)
    M_n = steel.compact_composite_positive_flexure(peer.mp, peer.dp, peer.dt, None, M_y, at(flanges.R_h), True)
    yield Pair("Mn, sagging", at(strength.compact_resistance(flanges), KIP_IN), M_n.capacity)
    stresses = at(case.f_c), at(case.stress["bottom"]), at(girder.depth, INCH), at(girder.top.thickness, INCH)
    yield Pair("Dc, sagging", at(case.D_c, INCH), appendix_d6.web_compression_depth_elastic(*stresses))


def hogging(pier):
    girder, case, flanges = pier.girder, pier.case, pier.plastic.flanges
    at = At(girder, girder.spans[0])
    peer = plastic_by_peer(case, at, "negative")
    cause = "the axis is in the bottom flange, where the peer runs the web's formula on" * (peer.dcp < 0)
    yield Pair("Mp, hogging", at(case.bent.plastic.M_p, KIP_IN), peer.mp, cause)
    yield Pair("Dcp, hogging", at(case.bent.D_cp, INCH), peer.dcp, cause)
    (b, t, F_y), D_c, L_b = at.plate(girder.bottom), at(case.D_c, INCH), at(flanges.bays.L_b, INCH)
    A_fn = at(girder.bottom.area if 2 * D_c >= at.D else girder.top.area, INCH**2)
    R_h = steel.hybrid_factor(max(D_c, at.D - D_c), at.t_w, A_fn, at.F_yw, F_y).capacity
    yield Pair("Rh", at(flanges.R_h), R_h)
    R_b = steel.web_load_shedding_factor(D_c, at.t_w, b, t, F_y, 2024).capacity
    yield Pair("Rb, with the λrw that varies", at(flanges.R_b), R_b)
    own = steel.web_load_shedding_factor(D_c, at.t_w, b, t, F_y, at.year).capacity
    yield Pair("Rb", at(flanges.R_b), own, "the peer keeps λrw at 5.7 in the 9th" * (at.year < 2024))
    F_crw = steel.web_bend_buckling(at.D, at.t_w, D_c, F_y, at.F_yw, R_h).capacity
    yield Pair("Fcrw", at(bend_buckling(case, case.D_c, flanges.R_h), KSI), F_crw)
    local = steel.flange_local_buckling_resistance(b, t, F_y, at.F_yw, r_b=R_b, r_h=R_h)
    yield Pair("Fnc, local buckling", at(flanges.local_buckling, KSI), local.capacity)
    C_b = at(flanges.C_b)
    if at.year == 2024:
        quarters = (at(flanges.bays.at(case.M, point)) for point in (QUARTER, MIDDLE, THREE_QUARTERS))
        yield Pair("Cb, 10th", C_b, steel.moment_gradient_factor(at(case.M), *quarters))
    sideways = steel.lateral_torsional_buckling_resistance(
        L_b, b, t, D_c, at.t_w, F_y, at.F_yw, C_b, r_b=R_b, r_h=R_h, design_year=at.year
    )
    yield Pair("Fnc, lateral-torsional buckling", at(flanges.lateral_buckling, KSI), sideways.capacity)
    r_t = sideways.details["rt"]
    growth = steel.lateral_bending_amplification(at(case.f_c, KSI), L_b, r_t, F_y, C_b, R_b, at.year)["AF"]
    if math.isfinite(growth):
        yield Pair("Amplification of lateral bending", at(flanges.amplification(case.f_c, flanges.F_cr)), growth)
    if at(case.lambda_w) <= at(flanges.lambda_rw):
        yield from appendices(pier, at, r_t)


def appendices(pier, at, r_t):
    girder, case, ours, flanges = pier.girder, pier.case, pier.plastic, pier.plastic.flanges
    (b, t, F_y), (b_t, t_t, _), R_h = at.plate(girder.bottom), at.plate(girder.top), at(flanges.R_h)
    M_p, M_yc, M_yt = (at(M, KIP_IN) for M in (case.bent.plastic.M_p, case.M_yc, case.M_yt))
    D_c, D_cp = at(case.D_c, INCH), at(case.bent.D_cp, INCH)
    if D_cp < at.t_w:
        return

    def factors(*moments):
        """With the λrw that varies, in either edition."""
        peer = appendix_a6.web_plastification_factors(D_c, D_cp, at.t_w, M_p, *moments, F_y, R_h, b, t, 2024)
        return dict(zip(moments, (peer.details["Rpc"], peer.details["Rpt"]), strict=True))

    plain, lesser_first = factors(M_yc, M_yt), factors(*sorted((M_yc, M_yt)))
    for name, R_p, M_y in (("Rpc", ours.R_pc, M_yc), ("Rpt", ours.R_pt, M_yt)):
        yield Pair(f"A6: {name}", at(R_p), plain[M_y], "the peer takes Myc for My in λpw" * (M_yt < M_yc))
        yield Pair(f"A6: {name}, with the lesser My", at(R_p), lesser_first[M_y])
    J = appendix_a6.st_venant_j(at.D, at.t_w, b, t, b_t, t_t)
    yield Pair("A6: J", at(ours.J, INCH**4), J)
    shared = F_y, at.F_yw, F_y, M_yc / F_y, M_yt / F_y, lesser_first[M_yc], M_yc
    local = appendix_a6.a6_flange_local_buckling(b, t, at.D, at.t_w, *shared, r_h=R_h)
    yield Pair("A6: Mnc, local buckling", at(ours.local_buckling, KIP_IN), local.capacity)
    elastic = at(girder.cracked.S_bottom, INCH**3) if at.year == 2024 else None
    sizes = at(flanges.bays.L_b, INCH), r_t, J, at.D + (t + t_t) / 2
    sideways = appendix_a6.a6_lateral_torsional_buckling(
        *sizes, *shared, at(flanges.C_b), r_h=R_h, s_xc_elastic=elastic, design_year=at.year
    )
    yield Pair("A6: Mnc, lateral-torsional buckling", at(ours.lateral_buckling, KIP_IN), sideways.capacity)
    for state, M_pe in (("strength", pier.M_pe), ("service", our_b6.service_moment(M_n=pier.M_n, **pier.shape))):
        peer = appendix_b6.b6_effective_plastic_moment(
            at(pier.M_n, KIP_IN), b, t, at.D, F_y, state, False, D_cp, at.t_w
        )
        yield Pair(f"B6: Mpe, {state}", at(M_pe, KIP_IN), peer.capacity)
    rotation = our_b6.rotation_capacity(**pier.shape | {"enhanced": False})
    yield Pair("B6: θRL", at(rotation), appendix_b6.b6_rotation_limit(b, t, at.D, F_y).capacity)
    L_b = our_b6.bracing_limit(M_1=M_yc / 3, M_2=M_p, r_t=case.bent.r_t, **flanges.steel)
    yield Pair("B6: bracing", at(L_b, INCH), appendix_b6.b6_bracing_limit(r_t, F_y, M_yc / 3, M_p).capacity)


def lanes(outer):
    at, ours, across = At(outer, 0.4 * outer.spans[0]), outer.live.distribution(), outer.cross_section
    S, L, t_s, d_e = across.bays[0] / FOOT, outer.spans[0] / FOOT, outer.slab.thickness / INCH, ours.d_e / FOOT
    sizes = at(outer.steel.I, INCH**4), at(outer.steel.A, INCH**2), at(outer.slab.centre - outer.steel.y_na, INCH)
    K_g, skew = distribution.longitudinal_stiffness_kg(float(outer.slab.n), *sizes), math.degrees(outer.skews[0])
    peers = {
        "moment": (distribution.moment_df_interior(S, L, t_s, K_g), distribution.moment_df_exterior),
        "shear": (distribution.shear_df_interior(S, L, t_s), distribution.shear_df_exterior),
    }
    for effect, (inner, exterior) in peers.items():
        yield Pair(f"Interior {effect}, one lane", at(ours.formula(effect, many=False)), inner.one_lane)
        yield Pair(f"Interior {effect}, more lanes", at(ours.formula(effect, many=True)), inner.multi_lane)
        yield Pair(f"Exterior {effect}, more lanes", at(ours.exterior_formula(effect)), exterior(inner, d_e).multi_lane)
    yield Pair("Lever rule", at(ours.lever_rule(1)), distribution.lever_rule_exterior(S, d_e))
    width = min(12, across.roadway / FOOT / 2)
    trucks = [(across.count - 1) * S / 2 + d_e - 5 - lane * width for lane in range(ours.lanes)]
    for row in distribution.rigid_rotation_exterior(across.count, S, trucks):
        yield Pair("Rigid section", at(ours.rigid_section(row["lanes"])), row["mR"])
    yield Pair(
        "Skew, moment", at(ours.skewed("moment", 1.0)), distribution.skew_correction_moment(skew, S, L, t_s, K_g)
    )
    yield Pair("Skew, shear", at(ours.skewed("shear", 1.0)), distribution.skew_correction_shear(skew, L, t_s, K_g))


def webs(girder, random):
    at, rules = At(girder, 0.0), girder.rules.shear
    d_o, b, t = at.D * random.uniform(0.5, 3), random.uniform(4, 11), random.uniform(0.375, 1.125)
    web, F_y = {"D": at.D * INCH, "t_w": at.t_w * INCH}, at.F_yw * KSI
    V_p, k = rules.plastic_shear(F_yw=F_y, **web), rules.buckling_coefficient(d_o=d_o * INCH, D=web["D"])
    plain, C = (rules.buckling_ratio(k=each, E=E, F_yw=F_y, **web) for each in (5.0, k))
    yield Pair("Vn, unstiffened", plain * V_p / KIP, steel.web_shear_resistance(at.D, at.t_w, at.F_yw).capacity)
    yield Pair("Vn, end panel", C * V_p / KIP, steel.web_shear_resistance(at.D, at.t_w, at.F_yw, d_o=d_o).capacity)
    V_n = shear.interior_panel(V_p=V_p, C=C, d_o=d_o * INCH, A_f=at(girder.top.area + girder.bottom.area), **web)
    flanges = at.plate(girder.top)[:2] + at.plate(girder.bottom)[:2]
    yield Pair(
        "Vn, interior",
        V_n / KIP,
        steel.web_shear_resistance(*(at.D, at.t_w, at.F_yw), None, d_o, True, *flanges).capacity,
    )
    plate, V_u = {"b_t": b * INCH, "t_p": t * INCH}, random.uniform(0.3, 1) * V_n
    I_t1 = stiffeners.inertia_for_buckling(d_o=d_o * INCH, **web)
    I_t2 = stiffeners.inertia_for_tension_field(D=web["D"], E=E, F_yw=F_y, F_ys=F_y, **plate)
    I_t = stiffeners.minimum_inertia(
        I_t1=I_t1, I_t2=I_t2, rho_w=stiffeners.tension_field_share(V_u=V_u, V_cr=C * V_p, V_r=V_n)
    )
    forces = (C < 1, V_u / KIP, C * V_p / KIP, V_n / KIP)
    peer = steel.transverse_stiffener_inertia(1.0, b, t, at.D, at.t_w, d_o, at.F_yw, at.F_yw, *forces)
    yield Pair(
        "Stiffener inertia", I_t / INCH**4, peer.demand, "the peer keeps It1 where It2 is less" * bool(I_t2 < I_t1)
    )
    widths = steel.transverse_stiffener_width(b, t, at.D, flanges[0]).details
    least = stiffeners.minimum_width(D=web["D"], b_f=flanges[0] * INCH)
    yield Pair("Stiffener width", least / INCH, max(widths["b_t_min_depth"], widths["b_t_min_flange"]))
    rules = girder.rules.bearing_stiffeners
    widest = rules.greatest_width(t_p=t * INCH, E=E, F_ys=F_y)
    yield Pair("Bearing stiffener width", widest / INCH, steel.bearing_stiffener_width(b, t, at.F_yw).capacity)
    A_p = stiffeners.stiffener_area(plates=2, **plate)
    bearing = steel.bearing_stiffener_resistance(2 * b * t, at.F_yw).factored_capacity
    yield Pair("Bearing stiffener end", rules.bearing_resistance(A_pn=A_p, F_ys=F_y) / KIP, bearing)
    peer = steel.bearing_stiffener_effective_column(b, t, at.t_w, at.D, at.F_yw)
    A_s = rules.column_area(A_p=A_p, t_w=web["t_w"], strip=(18 * at.t_w + t) * INCH, F_yw=F_y, F_ys=F_y)
    I_t, strip = stiffeners.stiffener_inertia(t_w=web["t_w"], plates=2, **plate), 18 * web["t_w"] ** 4 / 12
    for name, I, cause in (
        ("", I_t, "we leave out the web strip's own inertia"),
        (", with the strip", I_t + strip, ""),
    ):
        KL_r = rules.column_slenderness(D=web["D"], I_t=I, A_s=A_s)
        P_r = rules.column_resistance(KL_r=KL_r, A_s=A_s, F_ys=F_y, E=E)
        yield Pair(f"Bearing stiffener column{name}", P_r / KIP, peer.factored_capacity, cause)


def connectors(girder, random):
    year, d, N = YEARS[girder.code], random.choice([0.75, 0.875, 1.0]), 10 ** random.uniform(6, 7.4)
    stud, f_c, E_c = {"d": d * INCH, "F_u": 60 * KSI}, girder.slab.f_c, float(girder.slab.E_c)
    Q_r = studs.strength_10(**stud) if year == 2024 else studs.strength_9(f_c=f_c, E_c=E_c, **stud)
    peer = steel.shear_connector_strength(d, f_c / KSI, E_c / KSI, design_year=year)
    yield Pair("Stud strength", Q_r / KIP, peer.factored_capacity)
    for life, cycles, traffic in (("finite", N, 0), ("infinite", None, 2)):
        use = {"N": N, "ADTT_SL": traffic, "ADTT_inf": 1}
        tenth = studs.fatigue_resistance_10(ΔF_n=studs.fatigue_stress_10(**use), d=d * INCH)
        Z_r = tenth if year == 2024 else studs.fatigue_resistance_9(d=d * INCH, **use)
        yield Pair(
            f"Stud fatigue, {life} life", Z_r / KIP, steel.shear_connector_fatigue_resistance(d, cycles, year).capacity
        )


def joints(girder, random):
    rules, d = girder.rules.bolts, random.choice([0.625, 0.75, 0.875, 1, 1.125, 1.25]).item()
    grade, threads, surface = (
        random.choice(each).item() for each in (["A325", "A490"], ["excluded", "included"], list("ABC"))
    )
    size, long, t, L_c = (
        bolts.bolt_size(d * INCH),
        random.random() < 0.5,
        random.uniform(0.3, 1.5),
        random.uniform(0.7, 3),
    )
    F_ub = rules.tensile_strength(grade, size)
    plane = bolts.shear_plane_resistance(c=rules.shear_coefficient[threads], d=d * INCH, F_ub=F_ub)
    R_r = bolts.bolt_shear_resistance(R_r=plane, N_s=2, R_joint=rules.long_joint_factor if long else 1.0)
    peer = steel.bolt_shear_resistance(d, F_ub / KSI, 2, threads == "excluded", long_joint=long)
    yield Pair("Bolt shear", R_r / KIP, peer.factored_capacity)
    R_n = bolts.slip_resistance(K_h=1.0, K_s=rules.surface[surface], N_s=2, P_t=rules.pretension(grade, size))
    R_n = bolts.slip_after_creep(R_n=R_n, K_c=rules.galvanized_factor if surface == "C" else 1.0)
    if surface != "C" or girder.code == "aashto-lrfd-10":
        peer = steel.bolt_slip_resistance(grade, d, 2, surface_class=surface)
        yield Pair(
            "Bolt slip", R_n / KIP, peer.capacity, "the peer keeps Ks = 0.33 for classes A and C" * (surface != "B")
        )
    R_r = bolts.hole_bearing(L_c=L_c * INCH, d=d * INCH, t=t * INCH, F_u=70 * KSI)
    yield Pair("Bolt bearing", R_r / KIP, steel.bolt_bearing_resistance(d, t, 70, L_c).factored_capacity)
    limits = splices.bolt_spacing_limits(d, t)
    yield Pair("Sealing pitch", rules.sealing_pitch(t=t * INCH) / INCH, limits.max_spacing_seal)
    yield Pair("Least edge distance", rules.least_edge(size) / INCH, limits.min_edge)
    yield Pair("Greatest edge distance", rules.greatest_edge(t=t * INCH) / INCH, limits.max_edge)
    gross = random.uniform(8, 30)
    net, other = gross * random.uniform(0.6, 0.95, 2)
    (A_g, A_n, A_o), F_y, F_u = np.array([gross, net, other]) * INCH**2, 50 * KSI, 70 * KSI
    R_r = bolts.block_shear(A_vg=A_g, A_vn=A_n, A_tn=A_o, F_y=F_y, F_u=F_u)
    yield Pair("Block shear", R_r / KIP, steel.block_shear_resistance(gross, net, other, 50, 70).factored_capacity)
    P_r = min(bolts.tension_yield(F_y=F_y, A_g=A_g), bolts.tension_fracture(F_u=F_u, A_n=A_n))
    yield Pair("Plate tension", P_r / KIP, steel.tension_member_resistance(gross, 50, net, 70).capacity)
    R_r = min(bolts.shear_yield(F_y=F_y, A_vg=A_g), bolts.shear_fracture(F_u=F_u, A_vn=A_n))
    yield Pair("Plate shear", R_r / KIP, steel.connection_element_shear(gross, 50, net, 70).capacity)
    P_fy = our_splices.flange_design_yield(F_yf=F_y, F_u=F_u, A_n=A_n, A_g=A_g)
    yield Pair("Splice design force", P_fy / KIP, splices.flange_splice_design_force(net, gross, 50, 70).capacity)
    R = our_splices.filler_factor(A_f=A_o / 2, A_connected=A_g, A_plates=A_n)
    yield Pair("Filler factor", R, splices.filler_plate_reduction(other / 2, net).capacity)


def ratings(random):
    adtt, density, RF = random.uniform(0, 7000), random.uniform(1, 4), random.uniform(0.1, 1)
    yield Pair("Legal load factor", rating.legal_load_factor(ADTT=adtt), lrfr.legal_load_factor(adtt))
    ours = rating.routine_permit_factor(adtt, density * KIP / FOOT)
    yield Pair("Permit load factor", ours, lrfr.permit_load_factor(adtt=adtt, gvw_over_al=density))
    yield Pair("Posting load", rating.posting_load(RF=RF, W=36.0), lrfr.posting_load(RF, 36.0))


def pairs(seed):
    random = np.random.default_rng(seed)
    bridge = random_bridge(random)
    inner = steel_girder(bridge, "G2")
    yield from sagging(inner)
    yield from hogging(PierSection(inner, inner.strength[0]))
    yield from lanes(steel_girder(bridge, "G1"))
    for part in (webs, connectors, joints):
        yield from part(inner, random)
    yield from ratings(random)


def difference(pair):
    return (pair.ours - pair.theirs) / max(abs(pair.ours), abs(pair.theirs), 1e-9)


def main():
    by_name, unsettled = defaultdict(list), 0
    for seed in range(SECTIONS):
        for pair in pairs(seed):
            by_name[pair.name].append(pair)
    print("| Provision | Cases | Differ | Ours less the peer's | Cause |\n|---|---|---|---|---|")
    for name, found in by_name.items():
        apart = [pair for pair in found if not abs(difference(pair)) <= TOLERANCE]
        unsettled += sum(not pair.cause for pair in apart)
        spread = f"{min(map(difference, apart)):+.1%} to {max(map(difference, apart)):+.1%}" if apart else ""
        causes = "; ".join(dict.fromkeys(pair.cause or "UNSETTLED" for pair in apart))
        print(f"| {name} | {len(found)} | {len(apart)} | {spread} | {causes} |")
    print(f"\n{sum(map(len, by_name.values()))} values of {len(by_name)} kinds; {unsettled} differences are unsettled")
    return 1 if unsettled else 0


if __name__ == "__main__":
    sys.exit(main())
