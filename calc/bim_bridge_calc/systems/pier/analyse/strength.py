"""The shear strength of a pier's section."""

import math
from typing import NamedTuple

import numpy as np

from bim_bridge_calc.codes.jra.materials import WEB_CRUSHING
from bim_bridge_calc.codes.jra.seismic import shear
from bim_bridge_calc.core import CannotCheckError, Real, analysed
from bim_bridge_calc.mechanics.rounded import Rounded
from .section import Section

_LEAST_FACE_LAYER = 0.25
"""A share of the heaviest layer in the outer quarter of the depth. Lighter ones are side bars, and do not count."""


class ShearStrength(NamedTuple):
    b_e: float
    d: float
    p_t: Real
    c_e: Real
    c_pt: Real
    S_c: Real
    S_s: Real
    S_t: Real
    S_u: Real
    S_uc: Real


def _squared(shape: Rounded) -> float:
    """The factor on its sides that gives the rectangle of the same area."""
    return math.sqrt(shape.area / (shape.depth * shape.width))


def _web_width(section: Section) -> float:
    """Less the void, and the pipes that one cut across it can meet."""
    outer, void, pipes = section.outer, section.void, section.pipes
    width = outer.width * _squared(outer) - (void.width * _squared(void) if void else 0.0)
    if pipes:
        abreast = max(sum(n for y, n in pipes.rows if 0 <= y - first < pipes.diameter / 2) for first, _ in pipes.rows)
        width -= abreast * pipes.diameter
    return width


def _reach(section: Section) -> float:
    """From the centre to the centroid of the tension bars on one side. Of a round section, the radius of its rings."""
    y, areas = np.array([layer for layer in section.layers if layer[0] > 0]).T
    if section.outer.is_round:
        y, areas = np.array(section.layers).T
        return min(math.sqrt(2 * np.average(y**2, weights=areas)), float(y.max()))
    near_face = y >= min(section.outer.depth / 4, y.max())
    in_face = near_face & (areas >= _LEAST_FACE_LAYER * areas[near_face].max())
    return float(np.average(y[in_face], weights=areas[in_face]))


def shear_strength(section: Section, kind: int, height: float = math.inf) -> ShearStrength:
    """The strength of the weaker way round, under one type of motion."""
    least, most = shear.STRENGTHS
    if not least <= section.sigma_ck <= most:
        raise CannotCheckError(f"the code gives shear stresses for concrete of {least:g} to {most:g} MPa")
    if (b_e := _web_width(section)) <= 0:
        raise CannotCheckError("the pipes leave no width of concrete")
    d = _squared(section.outer) * (section.outer.depth / 2 + min(map(_reach, (section, section.mirrored()))))
    steel = section.fibres.groups[1:]
    A_st = min(sum(float(each.areas @ (1 + side * np.sign(each.y))) / 2 for each in steel) for side in (1, -1))
    A_st, b_e, d = analysed((A_st, b_e, d), "section properties")
    p_t = shear.tension_steel_percent(A_st=A_st, b_e=b_e, d=d)
    c_e, c_pt, tau_c = (
        shear.depth_factor(d=d),
        shear.steel_factor(p_t=p_t),
        shear.concrete_stress(sigma_ck=section.sigma_ck),
    )
    S_c = shear.concrete_share(c_c=shear.CYCLIC_FACTORS[kind], c_e=c_e, c_pt=c_pt, tau_c=tau_c, b_e=b_e, d=d)
    ties = section.ties
    S_s = shear.tie_share(A_w=ties.legs * ties.area, sigma_y=section.tie_strength, d=d, a=ties.pitch, H=height)
    S_t = shear.pipe_share(A_t=analysed(section.pipes.area, "section properties")) if section.pipes else 0.0
    S_uc = shear.crushing_strength(tau_max=WEB_CRUSHING.at(section.sigma_ck), b_e=b_e, d=d, S_t=S_t)
    return ShearStrength(b_e, d, p_t, c_e, c_pt, S_c, S_s, S_t, shear.shear_strength(S_c=S_c, S_s=S_s, S_t=S_t), S_uc)
