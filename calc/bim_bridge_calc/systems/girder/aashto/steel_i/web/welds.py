"""The welds between the web and the flanges, and what they share with those of bearing stiffeners."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Dim
from bim_bridge.model.girder import Welds
from bim_bridge_calc.codes.aashto import restraint, welds
from bim_bridge_calc.codes.aashto.shear import Formula
from bim_bridge_calc.core import CheckLog, Real, need
from bim_bridge_calc.mechanics.i_section import Elastic
from bim_bridge_calc.superstructure import SENSES, Combination, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import Flange, SteelGirder
from ...combinations import restraint_loads
from ..web_effects import largest

SHEAR, SIZE = "welds.flange.shear", "welds.flange.size"
SIZE_ARTICLE = "6.13.3.4"
_ROUNDING = 1e-6  # So that a plate of 3/4 in, typed in millimetres, is not taken as thicker.

Strength = Callable[[], Real]


def _tee_1994(w: Real, F_exx: float, t: Real, F_y: Strength, F_u: Strength) -> Real:
    return welds.welded_tee_1994(q_w=welds.fillet_1994(w=w, F_exx=F_exx, F_y=F_y()), t=t, F_y=F_y())


def _tee(w: Real, F_exx: float, t: Real, F_y: Strength, F_u: Strength) -> Real:
    return welds.welded_tee(q_w=welds.fillet(w=w, F_exx=F_exx), t=t, F_u=F_u())


@dataclass(frozen=True)
class WeldRules:
    article: str
    size: Formula
    tee: Callable[[Real, float, Real, Strength, Strength], Real]
    """The resistance of a plate with a weld on each face. It asks only for the strength that its edition uses."""

    def least_size(self, one: Real, other: Real) -> Real:
        """Between parts of these thicknesses."""
        return self.size(t_thick=np.maximum(one, other) - _ROUNDING, t_thin=np.minimum(one, other))


WELDS = WeldRules("6.13.3.2.4", welds.minimum_size, _tee)
WELDS_1994 = WeldRules("6.13.3.2.4b", welds.minimum_size_1994, _tee_1994)


def welds_of(girder: SteelGirder) -> Welds:
    return girder.keys.welds or Welds()


def check(girder: SteelGirder, log: CheckLog) -> None:
    with log.attempt(SHEAR, SIZE):
        welded, web, rules = girder.fillet == 0, girder.web, girder.rules.welds
        if not welded.any():
            return
        leg = need(welds_of(girder).flange, "welds.flange")
        row: dict[str, Real] = {"stations": girder.stations, "location": girder.locations, "applies": welded}
        for flange in (girder.top, girder.bottom):
            least = rules.least_size(flange.thickness, web.thickness)
            log.check(SIZE, least, leg, Dim.LENGTH, SIZE_ARTICLE, **row)
        with log.attempt(SHEAR, article=rules.article):
            F_exx = need(welds_of(girder).strength, "welds.strength")
            weakest = np.minimum.reduce([plate.F_y for plate in (girder.top, web, girder.bottom)])
            capacity = rules.tee(leg, F_exx, web.thickness, lambda: weakest, lambda: web.F_u)
            flows = {combination.name: _greatest_flow(girder, combination) for combination in girder.strength}
            log.record(*girder.limits(SHEAR, flows, capacity, Dim.SHEAR_FLOW, rules.article, **row))


def _greatest_flow(girder: SteelGirder, combination: Combination) -> Real:
    flanges: tuple[Flange, ...] = ("top", "bottom")
    return largest(_flow(girder, combination, sense, flange) for sense in SENSES for flange in flanges)


def _flow(girder: SteelGirder, combination: Combination, sense: Sense, flange: Flange) -> Real:
    """The deck is taken as uncracked, which asks the most of the top welds."""
    V = girder.shears
    flow = welds.staged_shear_flow(
        **girder.factors("shear", combination, sense)._asdict(),
        V_DC1=V.dc1,
        V_DC2=V.dc2,
        V_DW=V.dw,
        V_LL=V.live(combination.live_load, sense) if combination.live else 0.0,
        z_NC=_lever(girder, girder.steel, flange),
        z_LT=_lever(girder, girder.long_term, flange),
        z_ST=_lever(girder, girder.short_term, flange),
    )
    if girder.section.varies_in_depth:
        moments = (girder.moment(combination, each) for each in SENSES)
        flow = flow + girder.for_flow(0.0, sense, *moments) / girder.depth
    if (V_R := restraint_loads(girder.effects, "shear", combination, sense)) is None:
        return flow
    return restraint.framed_flow(q_u=flow, V_R=V_R, z_LT=_lever(girder, girder.long_term, flange))


def _lever(girder: SteelGirder, section: Elastic, flange: Flange) -> Real:
    """I / Q, of all that lies beyond the weld."""
    D = girder.web.width
    if flange == "top":
        return section.I / (girder.top.area * ((D + girder.top.covered_thickness) / 2 - section.y_na) + section.Q_deck)
    return section.I / (girder.bottom.area * ((D + girder.bottom.covered_thickness) / 2 + section.y_na))
