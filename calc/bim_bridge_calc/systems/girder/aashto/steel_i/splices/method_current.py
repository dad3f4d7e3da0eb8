"""The method since the 8th edition: a splice develops the weaker girder, and the web takes what the flanges leave."""

from collections.abc import Iterator

from bim_bridge.model import INCH, Dim
from bim_bridge_calc.codes.aashto import bolts
from bim_bridge_calc.codes.aashto import splices as code
from bim_bridge_calc.core import Limit, Real, cached_method
from . import layout, plates
from .connections import FLANGE, Flange, Web
from .joint import Case, Side
from .method import FLANGE_LAYOUT, WEB_LAYOUT, Method
from .plates import FlangeForce

THICK_FILLER = INCH / 4 - 0.001


def _design_yield(flange: Flange, side: Side) -> Real:
    ply = flange.on(side)
    return code.flange_design_yield(F_yf=ply.F_y, F_u=ply.F_u, A_n=flange.net_area(ply), A_g=ply.area)


@cached_method
def flange_force(flange: Flange) -> FlangeForce:
    yields = ((_design_yield(flange, side), side) for side in flange.joint.sides)
    P_fy, side = min(yields, key=lambda each: (float(each[0]), each[1].I))
    return FlangeForce(P_fy, plates.shares_by_area(flange), side)


def _filler_factor(thickness: float, A_f: float, A_connected: float, A_plates: float) -> Real:
    if thickness < THICK_FILLER:
        return 1.0
    return code.filler_factor(A_f=A_f, A_connected=A_connected, A_plates=A_plates)


def _flange_plane(flange: Flange) -> Real:
    A_f, A_plates = flange.filler * flange.outer.b, sum(ply.area for ply in flange.plates.values())
    R = _filler_factor(flange.filler, A_f, flange.flanges[0].area, A_plates)
    R_joint = plates.long_joint_factor(flange)
    return bolts.bolt_shear_resistance(R_r=flange.bolt.flange_plane, N_s=1, R_joint=R_joint, R_filler=R)


def _net_section(flange: Flange) -> Iterator[Limit]:
    for case in flange.joint.with_casting(flange.joint.strength):
        for side in flange.joint.sides:
            ply, f_t = flange.on(side), case.stress(side, flange.level(side, 1))
            if f_t > 0:
                limit = code.stress_limit_at_holes(A_n=flange.net_area(ply), A_g=ply.area, F_u=ply.F_u, F_yt=ply.F_y)
                yield Limit(f_t, limit, Dim.STRESS, "6.10.1.8", case.name, FLANGE)


def horizontal_force(web: Web, case: Case, P_top: Real, P_bottom: Real) -> Real:
    """What the web must carry along the girder, where the flanges can carry these forces."""
    top, bottom = (flange.flanges[0] for flange in web.flanges)
    if case.M > 0 and case.on_deck:
        slab = web.joint.slab
        M_fl = code.deck_couple(P_bottom=P_bottom, D=web.D, t_bottom=bottom.t, t_haunch=slab.haunch, t_s=slab.t_s)
        H_w = code.composite_web_force(M_u=case.M, M_fl=M_fl, D=web.D, t_haunch=slab.haunch, t_s=slab.t_s)
        if P_bottom * min(case.M / M_fl, 1) + H_w <= slab.crushing:
            return H_w
    M_fl = code.flange_couple(P_top=P_top, P_bottom=P_bottom, D=web.D, t_top=top.t, t_bottom=bottom.t)
    return code.web_force(M_u=case.M, M_fl=M_fl, D=web.D)


@cached_method
def web_force(web: Web) -> tuple[Real, str | None]:
    """The greatest horizontal force at the strength limit state, and its combination if there is such a force."""
    P_fy = [flange_force(flange).total for flange in web.flanges]
    forces = ((horizontal_force(web, case, *P_fy), case.name) for case in web.joint.strength)
    H_w, name = max(forces, key=lambda each: float(each[0]))
    return H_w, name if H_w > 0 else None


def _web_bolt(web: Web) -> Real:
    """The shear resistance of one bolt. Webs of unlike thickness have a filler on each face of the thinner."""
    thin, thick = web.webs
    step = thick.t - thin.t
    R = _filler_factor(step / 2, step * web.plates.b, thin.area, web.plates.area)
    return bolts.bolt_shear_resistance(R_r=web.bolt.web_plane, N_s=2, R_filler=R)


def _web_bolt_shear(web: Web) -> Iterator[Limit]:
    H_w, combination = web_force(web)
    resistance = bolts.group_resistance(N_b=web.bolts, R=_web_bolt(web))
    R = code.resultant(V=web.joint.V_r, H=H_w)
    yield Limit(R, resistance, Dim.FORCE, "6.13.6.1.3c", combination, web.threads_note)


def _web_bearing(web: Web) -> Iterator[Limit]:
    """The shear bears down each column. An inclined force is taken, whole, on the shorter clear distances."""
    (H_w, combination), V_r, shear = web_force(web), web.joint.V_r, _web_bolt(web)
    for part, ply, end, edge in web.plies:
        column = web.bolt.line_bearing(ply, web.rows, end=edge, spacing=web.pitch, shear=shear)
        yield Limit(V_r, bolts.group_resistance(N_b=web.columns, R=column), Dim.FORCE, "6.13.2.9", None, part)
        if H_w > 0:
            row = web.bolt.line_bearing(ply, web.columns, end=end, spacing=min(web.gauge, web.pitch), shear=shear)
            resistance = bolts.group_resistance(N_b=web.rows, R=row)
            yield Limit(code.resultant(V=V_r, H=H_w), resistance, Dim.FORCE, "6.13.2.9", combination, part)


def _slip(web: Web) -> Iterator[Limit]:
    """In slip, the web's bolts take the shear, and whatever moment those of the flanges cannot."""
    flanges = [bolts.group_resistance(N_b=each.bolts, R=web.bolt.slip(each.planes)) for each in web.flanges]
    resistance = bolts.group_resistance(N_b=web.bolts, R=web.bolt.slip(planes=2))
    for case in web.joint.slip_cases():
        R = code.resultant(V=case.V, H=horizontal_force(web, case, *flanges))
        yield Limit(R, resistance, Dim.FORCE, "6.13.6.1.3c", case.name)


METHOD = Method(
    flange={
        **FLANGE_LAYOUT,
        "rows": layout.flange_rows,
        "bolt_shear": lambda flange: plates.bolt_shear(flange, flange_force(flange), _flange_plane(flange)),
        "plate_yield": lambda flange: plates.plate_yield(flange, flange_force(flange)),
        "plate_fracture": lambda flange: plates.plate_fracture(flange, flange_force(flange)),
        "bearing": lambda flange: plates.bearing(flange, flange_force(flange), _flange_plane(flange)),
        "block_shear": lambda flange: plates.block_shear(flange, flange_force(flange)),
        "net_section": _net_section,
        "fatigue": lambda flange: plates.fatigue(flange, flange_force(flange)),
    },
    web={
        **WEB_LAYOUT,
        "rows": layout.web_columns,
        "plate_depth": layout.web_depth,
        "bolt_shear": _web_bolt_shear,
        "slip": _slip,
        "bearing": _web_bearing,
        "plate_yield": lambda web: plates.web_shear_yield(web, web.joint.V_r, None),
        "plate_fracture": lambda web: plates.web_shear_fracture(web, web.joint.V_r, None, plates.web_net_area(web)),
        "block_shear": lambda web: plates.web_block_shear(web, web.joint.V_r, None),
    },
    holes=lambda bolt: layout.holes(bolt, "6.13.6.1.3a", ()),
    flange_force=lambda flange: flange_force(flange).total,
    web_shear=lambda web: web.joint.V_r,
    leaning=("fit", "bolt_shear", "slip", "bearing"),
)
