"""The plastic moment of a section as a checker works it, force by force."""

from typing import TYPE_CHECKING, Literal

import numpy as np

from bim_bridge_calc.codes.aashto.flexure import plastic_moment as rules
from bim_bridge_calc.core import Real, analysed, named, where

if TYPE_CHECKING:
    from .plates import Plates
    from .section import SteelSection

DeckForce = Literal["none", "slab", "bars"]


def plastic_steps(section: "SteelSection", deck: DeckForce) -> tuple[Real, Real]:
    """The moment, and the height of the axis above mid-depth of the web, unless that lies in the bottom flange."""
    plates = {"P_bot": (section.bottom, "the bottom flange"), "P_w": (section.web, "the web")}
    plates["P_top"] = section.top, "the top flange"
    P = {
        symbol: named(rules.plate_force(F_y=section.horizontal_strength(plate), **_sizes(plate)), symbol, name)
        for symbol, (plate, name) in plates.items()
    }
    D, t_top = section.web.width, _sizes(section.top)["t"]
    P["P_d"], height = _deck_force(section, deck)
    sizes: dict[str, Real] = {"D": D, "t_top": t_top, "t_bot": _sizes(section.bottom)["t"]}
    sizes["e_d"] = 0.0 if deck == "none" else height - D / 2 - t_top
    Y = rules.axis_in_flange(t_top=t_top, **P)
    M_p, axis = rules.with_axis_in_flange(Y=Y, **sizes, **P), D / 2 + t_top - Y
    if deck == "slab":
        t_s, in_slab = section.slab.thickness, Y < 0
        Y = rules.axis_in_slab(t_s=t_s, **P)
        M_p = where(in_slab, rules.with_axis_in_slab(Y=Y, t_s=t_s, **sizes, **P), M_p)
        axis = where(in_slab, section.slab.top - Y, axis)
    Y = rules.axis_in_web(D=D, **P)
    return where(Y >= 0, rules.with_axis_in_web(Y=Y, **sizes, **P), M_p), where(Y >= 0, D / 2 - Y, axis)


def _sizes(plate: "Plates") -> dict[str, Real]:
    """A flange and its cover plate are one plate with their area and their centroid."""
    if not plate.covers:
        return {"b": plate.width, "t": plate.thickness}
    t = plate.thickness + plate.cover.prod(axis=0) * plate.covered_thickness / plate.area
    what = "the flange with its cover plate, as one plate with their area and centroid"
    return {"b": analysed(plate.area / t, what), "t": analysed(t, what)}


def _deck_force(section: "SteelSection", deck: DeckForce) -> tuple[Real, Real]:
    """The force, and its height."""
    if deck == "none":
        return 0.0, 0.0
    slab = section.slab
    if deck == "slab":
        return rules.slab_force(f_c=slab.f_c, b_s=slab.width, t_s=slab.thickness), slab.centre
    centroid = sum(layer.area * layer.height for layer in slab.bars) / slab.bar_area
    return rules.bar_force(f_y=slab.F_yr, A_r=slab.bar_area), np.where(slab.bar_area > 0, centroid, slab.centre)
