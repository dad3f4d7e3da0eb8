"""The 1994 method: a splice carries the mean of load and resistance, and its web bolts form an eccentric group."""

from collections.abc import Iterator
from typing import NamedTuple

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import bolts, recalled, splices
from bim_bridge_calc.codes.aashto import splices_1994 as code
from bim_bridge_calc.core import Limit, Real, cached_method, maximum
from . import layout, plates
from .connections import FLANGE, INNER, WEB_PLATES, Flange, Web
from .joint import Case, Side
from .method import FLANGE_LAYOUT, WEB_LAYOUT, Method
from .plates import FlangeForce

_HOLES = recalled("That a field splice has standard holes")


def _shares(flange: Flange) -> dict[str, Real]:
    """Neither face is relieved: each takes the most that area or eccentricity gives it, and at least a half."""
    shares = {part: maximum(share, 0.5) for part, share in plates.shares_by_area(flange).items()}
    if flange.filler and flange.inner:
        eccentric = code.inner_share_with_filler(
            t_f=flange.flanges[0].t, t_filler=flange.filler, t_outer=flange.outer.t, t_inner=flange.inner.t
        )
        shares[INNER] = maximum(shares[INNER], eccentric)
    return shares


@cached_method
def flange_force(flange: Flange) -> FlangeForce:
    """The design force of the weaker flange; of two alike, the more stressed."""
    sides = flange.joint.sides
    strengths = [flange.on(side).F_y * flange.on(side).area for side in sides]
    weakest = [side for side, P in zip(sides, strengths, strict=True) if 1.000001 * min(strengths) >= P]
    stresses = (
        (case.stress(side, flange.level(side, 0.5)), side, case) for side in weakest for case in flange.joint.strength
    )
    f_u, side, case = max(stresses, key=lambda each: abs(each[0]))
    P = code.flange_design_force(f_u=f_u, F_y=flange.on(side).F_y, A_g=flange.on(side).area)
    return FlangeForce(P, _shares(flange), side, case.name)


def _bolt_shear(flange: Flange) -> Iterator[Limit]:
    R_joint = plates.long_joint_factor(flange)
    plane = bolts.bolt_shear_resistance(R_r=flange.bolt.flange_plane, N_s=1, R_joint=R_joint)
    return plates.bolt_shear(flange, flange_force(flange), plane)


def _applied(flange: Flange, case: Case, part: str) -> Real:
    """The force in the plates on one face under a load case."""
    force = flange_force(flange)
    stress = case.stress(force.side, flange.level(force.side, 0.5))
    return force.in_plates(part, splices.flange_force(f=stress, A_g=flange.on(force.side).area))


def _flange_slip(flange: Flange) -> Iterator[Limit]:
    part = flange_force(flange).heavier
    resistance = bolts.group_resistance(N_b=flange.bolts, R=flange.bolt.slip(planes=1))
    for case in flange.joint.slip_cases():
        yield Limit(_applied(flange, case, part), resistance, Dim.FORCE, "6.13.2.8", case.name, f"under the {part}")


def _net_section(flange: Flange) -> Iterator[Limit]:
    force = flange_force(flange)
    if any(case.stress(force.side, flange.level(force.side, 0.5)) > 0 for case in flange.joint.strength):
        for ply in flange.flanges:
            yield force.row(FLANGE, bolts.tension_fracture(F_u=ply.F_u, A_n=flange.net_area(ply)), "6.8.2.1")


def _flange_service(flange: Flange) -> Iterator[Limit]:
    for case in flange.joint.service:
        for part, ply in flange.plates.items():
            stress = splices.plate_stress(P_pl=_applied(flange, case, part), A_pl=ply.area)
            yield Limit(stress, code.plate_service_stress(F_y=ply.F_y), Dim.STRESS, "6.10.3.2", case.name, part)


class WebForces(NamedTuple):
    """The design actions on the web splice, which are those of the weaker girder."""

    side: Side
    combination: str
    V: Real
    M: Real
    horizontal: Real
    """On a corner bolt."""
    vertical: Real


def _yield_moment(side: Side) -> Real:
    c_t, c_b = side.web.b / 2 + side.top.t - side.y_na, side.web.b / 2 + side.bottom.t + side.y_na
    return code.steel_yield_moment(I=side.I, c_t=c_t, c_b=c_b, F_yt=side.top.F_y, F_yb=side.bottom.F_y)


def _polar_inertia(web: Web, y: Real) -> Real:
    return code.polar_inertia(n=web.rows, m=web.columns, s=web.pitch, g=web.gauge, y=y)


@cached_method
def web_forces(web: Web) -> WebForces:
    joint = web.joint
    side = min(joint.sides, key=lambda side: float(_yield_moment(side)))
    case = max(joint.strength, key=lambda case: abs(case.M))
    M_design = code.design_moment(M_u=case.M, M_r=_yield_moment(side))
    V_u = max((each.V for each in joint.strength), key=abs)
    V = code.design_shear(V_u=V_u, V_r=joint.V_r, M_u=case.M, M_design=M_design)
    I_w = code.plate_inertia(h=side.web.b, t=side.web.t, y=side.y_na)
    M = code.web_moment(M_design=M_design, I_w=I_w, I=side.I, V_design=V, e=web.eccentricity)
    I_p = _polar_inertia(web, side.y_na)
    horizontal = code.horizontal_bolt_force(M_total=M, y_b=web.height / 2 + abs(side.y_na), I_p=I_p)
    vertical = code.vertical_bolt_force(V=V, N_b=web.bolts, M=M, x_b=web.band / 2, I_p=I_p)
    return WebForces(side, case.name, V, M, horizontal, vertical)


def _web_bolt_shear(web: Web) -> Iterator[Limit]:
    forces = web_forces(web)
    resistance = bolts.bolt_shear_resistance(R_r=web.bolt.web_plane, N_s=2)
    R = splices.resultant(V=forces.vertical, H=forces.horizontal)
    yield Limit(R, resistance, Dim.FORCE, "6.13.2.7", forces.combination, web.threads_note)


def _web_bearing(web: Web) -> Iterator[Limit]:
    forces, bolt = web_forces(web), web.bolt
    along = code.row_force(P_h=forces.horizontal, m=web.columns)
    for part, ply, end, edge in web.plies:
        row = bolt.line_bearing(ply, web.columns, end=end, spacing=web.gauge)
        yield Limit(along, row, Dim.FORCE, "6.13.2.9", forces.combination, f"{part}, along the outer row")
        hole = bolt.line_bearing(ply, 1, end=None, spacing=web.pitch)
        yield Limit(forces.vertical, hole, Dim.FORCE, "6.13.2.9", forces.combination, f"{part}, between rows")
        if edge is not None:
            hole = bolt.line_bearing(ply, 1, end=edge, spacing=web.pitch)
            yield Limit(forces.vertical, hole, Dim.FORCE, "6.13.2.9", forces.combination, f"{part}, at the edge")


def slip_force(web: Web, case: Case, sign: int) -> Real:
    """On a corner bolt of the top row, with ``sign`` 1, or of the bottom row."""
    side = web_forces(web).side
    D, beyond = side.web.b, (side.web.b - web.height) / 2
    f_edge, f_far = case.stress(side, sign * D / 2), case.stress(side, -sign * D / 2)
    y_0 = code.stress_free_depth(f_edge=f_edge, f_far=f_far, D=D) if f_edge != f_far else D / 2
    I_p = _polar_inertia(web, code.axis_offset(y_0=y_0, D=D))
    M_e = code.eccentric_moment(V=case.V, e=web.eccentricity)
    horizontal = code.horizontal_slip_force(
        f_edge=f_edge,
        f_far=f_far,
        D=D,
        w=beyond + web.pitch / 2,
        t_w=side.web.t,
        m=web.columns,
        M_e=M_e,
        y_b=abs(y_0 - beyond),
        I_p=I_p,
    )
    vertical = code.vertical_bolt_force(V=case.V, N_b=web.bolts, M=M_e, x_b=web.band / 2, I_p=I_p)
    return splices.resultant(V=vertical, H=horizontal)


def _web_slip(web: Web) -> Iterator[Limit]:
    resistance = web.bolt.slip(planes=2)
    for case in web.joint.slip_cases():
        for sign, part in ((1, "top row"), (-1, "bottom row")):
            yield Limit(slip_force(web, case, sign), resistance, Dim.FORCE, "6.13.2.8", case.name, part)


def _web_shear_fracture(web: Web) -> Iterator[Limit]:
    forces = web_forces(web)
    A_vn = bolts.plate_net_area(A_n=plates.web_net_area(web), A_g=web.plates.area)
    return plates.web_shear_fracture(web, forces.V, forces.combination, A_vn)


def _web_bending(web: Web) -> Iterator[Limit]:
    forces = web_forces(web)
    stress = code.web_plate_bending(M_total=forces.M, h=web.plates.b, t=web.plates.t, y=forces.side.y_na)
    yield Limit(stress, web.plates.F_y, Dim.STRESS, "6.13.6.1.4b", forces.combination, WEB_PLATES)


def _web_fatigue(web: Web) -> Iterator[Limit]:
    side, h = web_forces(web).side, web.plates.b
    for y, edge in ((h / 2, "top"), (-h / 2, "bottom")):
        if detail := web.joint.fatigue(side, y, web.bolt.category):
            stress = code.web_plate_stress_range(
                f_range=detail.range, V_range=detail.shear_range, e=web.eccentricity, h=h, t=web.plates.t
            )
            yield detail.row(stress, f"{edge} of the {WEB_PLATES}")


def _web_service(web: Web) -> Iterator[Limit]:
    limit = code.web_plate_service_shear(F_y=web.plates.F_y, A_g=web.plates.area)
    return (Limit(case.V, limit, Dim.FORCE, "6.10.3.2", case.name, WEB_PLATES) for case in web.joint.service)


METHOD = Method(
    flange={
        **FLANGE_LAYOUT,
        "bolt_shear": _bolt_shear,
        "slip": _flange_slip,
        "plate_yield": lambda flange: plates.plate_yield(flange, flange_force(flange)),
        "plate_fracture": lambda flange: plates.plate_fracture(flange, flange_force(flange)),
        "bearing": lambda flange: plates.bearing(flange, flange_force(flange)),
        "block_shear": lambda flange: plates.block_shear(flange, flange_force(flange)),
        "net_section": _net_section,
        "service": _flange_service,
        "fatigue": lambda flange: plates.fatigue(flange, flange_force(flange)),
    },
    web={
        **WEB_LAYOUT,
        "bolt_shear": _web_bolt_shear,
        "slip": _web_slip,
        "bearing": _web_bearing,
        "plate_yield": lambda web: plates.web_shear_yield(web, web_forces(web).V, web_forces(web).combination),
        "plate_fracture": _web_shear_fracture,
        "block_shear": lambda web: plates.web_block_shear(web, web_forces(web).V, web_forces(web).combination),
        "plate_bending": _web_bending,
        "service": _web_service,
        "fatigue": _web_fatigue,
    },
    holes=lambda bolt: layout.holes(bolt, "6.13.2.4.2", (_HOLES,) * (bolt.hole > bolt.standard_hole)),
    flange_force=lambda flange: flange_force(flange).total,
    web_shear=lambda web: web_forces(web).V,
    leaning=("fit",),
)
