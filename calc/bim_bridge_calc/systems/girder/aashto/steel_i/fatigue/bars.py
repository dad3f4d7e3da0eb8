"""Fatigue of the deck's longitudinal bars where the girder hogs."""

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import fatigue
from bim_bridge_calc.core import CheckLog, Real
from bim_bridge_calc.mechanics.i_section import Piece
from bim_bridge_calc.superstructure import Combination
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from .ranges import Fibre

BARS, ARTICLE = "girder.fatigue.bars", "5.5.3.2"


def bar_resistance_1994(girder: SteelGirder, f_min: Real) -> Real:
    return fatigue.bar_resistance_1994(f_min=f_min)


def bar_resistance(girder: SteelGirder, f_min: Real) -> Real:
    return fatigue.bar_resistance(f_min=f_min, f_y=girder.slab.F_yr)


def _combination(girder: SteelGirder) -> Combination:
    return girder.combinations[girder.rules.shear.fatigue_load[0]]


def stresses(girder: SteelGirder, layer: Piece) -> tuple[Real, Real]:
    """The factored range and the least stress. The deck is taken as cracked under the whole range."""
    gamma, M, section = _combination(girder).live, girder.moments, Fibre(girder, layer.height).on(girder.cracked)
    f_sag = fatigue.sagging_stress(M_max=M.fatigue_max, **section)
    f_hog = fatigue.hogging_stress(M_min=M.fatigue_min, **section)
    f_min = fatigue.minimum_bar_stress(
        M_DC2=girder.long_term_moment("min"), M_DW=M.dw, gamma=gamma, f_sag=f_sag, **section
    )
    return fatigue.factored_range(gamma=gamma, f_sag=f_sag, f_hog=f_hog), f_min


def check(girder: SteelGirder, log: CheckLog) -> None:
    with log.attempt(BARS, article=ARTICLE):
        for layer in girder.slab.bars if girder.composite and girder.continuous.any() else ():
            stress_range, f_min = stresses(girder, layer)
            log.record(
                *girder.limits(
                    BARS,
                    {_combination(girder).name: stress_range},
                    girder.rules.bar_fatigue(girder, f_min),
                    Dim.STRESS,
                    ARTICLE,
                    applies=girder.permanent_hogging & (layer.area > 0),
                )
            )
