"""Diaphragms of an I section, in flexure and shear from web to web."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model import INCH, Dim, Plate
from bim_bridge_calc.codes.aashto import bracing as code
from bim_bridge_calc.codes.aashto.flexure import buckling
from bim_bridge_calc.codes.aashto.shear import SHEAR_RULES
from bim_bridge_calc.core import CannotCheckError, Limit, Real, minimum, take
from bim_bridge_calc.mechanics import i_section
from .forces import Load
from .frames import Kind
from .members import THICKNESS

FLEXURE, SHEAR = "bracing.flexure", "bracing.shear"
_UNSTIFFENED = 5.0
_REVERSED = 2.3  # Cb in reversed curvature.
_UNIFORM = "the diaphragm is taken to buckle under a uniform moment, with neither flange held; check it by hand"
_SLENDER_WEB = 4.6
"""Times the root of E/Fy: the least slenderness at which a web may shed load to its flanges, 6.10.1.10.2."""
_THINNEST_ROLLED_WEB = 0.25 * INCH


def _flange(kind: Kind, flange: Plate, web: Plate, F_y: float, S_x: float) -> Real:
    """The resistance with one flange in compression, under a uniform moment."""
    E = kind.frames.first.E
    r_t = flange.width / math.sqrt(12 * (1 + web.area / 6 / flange.area))
    steel = {"R_b": 1, "R_h": 1, "F_yc": F_y, "F_yr": (F_yr := buckling.yield_onset_stress_10th(F_yc=F_y))}
    lambda_f, lambda_pf = flange.width / (2 * flange.thickness), buckling.compact_flange_limit(E=E, F_yc=F_y)
    lengths = {"L_p": buckling.L_p_9th(r_t=r_t, E=E, F_yc=F_y), "L_r": buckling.L_r(r_t=r_t, E=E, F_yr=F_yr)}
    F_cr = buckling.elastic_buckling(C_b=1, R_b=1, E=E, L_b=kind.width, r_t=r_t)
    F_nc = minimum(
        buckling.local_buckling(lambda_f=lambda_f, lambda_pf=lambda_pf, E=E, **steel),
        buckling.lateral_buckling(L_b=kind.width, C_b=1, F_cr=F_cr, **lengths, **steel),
    )
    return code.diaphragm_resistance(F_nc=F_nc, S_x=S_x)


def limits(kind: Kind, loads: Sequence[Load]) -> Iterator[Limit]:
    """An axial force counts as the moment that gives the same stress."""
    (top, web, bottom), frames, E = kind.diaphragm, kind.frames, kind.frames.first.E
    F_y = kind.F_y(max(top.thickness, bottom.thickness))
    yield Limit(_THINNEST_ROLLED_WEB, web.thickness, Dim.LENGTH, "6.7.3", id=THICKNESS)
    beam = i_section.elastic(i_section.plates(*(x for each in kind.diaphragm for x in (each.width, each.thickness))))
    S_x = float(min(abs(beam.S_top), abs(beam.S_bottom)))
    M_r: Real = minimum(*(_flange(kind, flange, web, F_y, S_x) for flange in (top, bottom)))
    at_best = np.minimum(_REVERSED * M_r, F_y * S_x)
    sizes = {"F_yw": F_y, "D": web.width, "t_w": web.thickness}
    C = SHEAR_RULES.buckling_ratio(k=_UNSTIFFENED, E=E, **sizes)
    V_r = SHEAR_RULES.buckling_shear(C=C, V_p=SHEAR_RULES.plastic_shear(**sizes))
    depth = frames.greatest(lambda girder: girder.depth)[kind.numbers]
    for load in loads:
        H, M_br, M_c, M_o = (take(each, kind.numbers) for each in (load.H, load.M_br, load.M_c, load.M_o))
        analysed = np.zeros((4, 1))
        if frames.refined:
            slots = frames.first_forces[kind.numbers] + np.arange(4)[:, None]
            analysed = np.maximum(*load.analysed.values())[slots]
        N, V, *ends = analysed
        one, both = (code.frame_moment(k_1=k, M_br=M_br, k_2=k, M_c=M_c, M_o=M_o) + k * H * depth / 2 for k in (1, 2))
        M_u = one + np.max(ends, axis=0) + (N + H) * S_x / float(beam.A)
        yield Limit(M_u, M_r, Dim.MOMENT, "6.10.8", load.name, id=FLEXURE, stand_in=_UNIFORM, at_best=at_best)
        yield Limit(V + both / kind.width, V_r, Dim.FORCE, "6.10.9", load.name, id=SHEAR)


def require_stocky_web(kind: Kind) -> None:
    web = kind.diaphragm[1]
    if web.width / web.thickness > _SLENDER_WEB * math.sqrt(kind.frames.first.E / kind.F_y(web.thickness)):
        raise CannotCheckError("the diaphragm's web is slender, and its buckling in bending is not covered")
