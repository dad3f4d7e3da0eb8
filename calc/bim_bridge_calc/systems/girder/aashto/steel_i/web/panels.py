"""The web's panels, between its stiffeners and supports."""

from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Flags, Floats, Ints
from bim_bridge.model.girder import BearingStiffener
from bim_bridge_calc.codes.aashto import longitudinal_stiffeners
from bim_bridge_calc.codes.aashto.shear import WIDEST_END_PANEL, WIDEST_PANEL
from bim_bridge_calc.core import Real, take
from bim_bridge_calc.superstructure import SAME_STATION
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..web_effects import SHEAR_WAVE

LONG_PANEL = "a panel with a longitudinal stiffener counts as unstiffened for shear if it is longer than 1.5 D"
_ROUNDING = 1e-9
_AT_THE_BEARING = 0.1
"""A stiffener within this part of the web's depth of an end leaves no end panel that could anchor a tension field."""
_AT_THE_HINGE = 0.5
"""One within this part of it of a hinge or a tip is the stiffener of that end, set off to clear a hanger or a seat."""


@dataclass(frozen=True, eq=False)
class Panels:
    """The properties of the panel that each station lies in."""

    number: Ints
    d_o: Floats
    stiffened: Flags
    """Whether the panel has a stiffener at both ends, and is short enough for them to count."""
    end: Flags
    """Whether the panel lies next to an end of the girder, or next to a joint or a hinge."""
    least_depth: Real
    """The least depth of the web in the panel."""
    greatest_depth: Real
    """The greatest depth of the web in the panel or, if that is not stiffened, within the length of a buckle."""
    too_long: Flags
    """Whether the panel would be stiffened but for its longitudinal stiffener, which asks for a shorter one."""

    def throughout(self, flags: Flags) -> Flags:
        return np.asarray(np.bincount(self.number, ~flags)[self.number] == 0)

    @property
    def interior(self) -> Flags:
        """Whether the panel is stiffened, and has girder beyond both ends to anchor a tension field."""
        return self.stiffened & ~self.end

    def peak(self, values: Real) -> Ints:
        """The station of the panel at which ``values`` is greatest, of those where it is known."""
        order = np.lexsort((np.nan_to_num(values, nan=-np.inf), self.number))
        return np.asarray(order[np.searchsorted(self.number, self.number, side="right") - 1])


def bearing_stiffener(girder: SteelGirder, support: int) -> BearingStiffener | None:
    """The one over a support, counted from zero. An entry that names the support wins over one for all."""
    given = girder.keys.bearing_stiffeners or ()
    named = [item for item in given if item.supports is not None and support + 1 in item.supports]
    return next(reversed(named or [item for item in given if item.supports is None]), None)


def stiffened_supports(girder: SteelGirder) -> Floats:
    """The stations of the bearing stiffeners."""
    return np.array([x for number, x in enumerate(girder.supports) if bearing_stiffener(girder, number)])


def panels_of(girder: SteelGirder) -> Panels:
    """Only stiffeners that are known count: a cross-frame does so where its plate is among ``stiffeners``."""
    given = [*stiffened_supports(girder), *(at for item in girder.keys.stiffeners or () for at in item.at)]
    on_girder = [at for at in given if girder.ends[0] - SAME_STATION <= at <= girder.ends[1] + SAME_STATION]
    stiffeners = girder.stations[[girder.sides(at)[0] for at in on_girder]]
    edges = np.union1d(girder.line.part_ends, stiffeners)
    number = np.searchsorted(edges, girder.inside) - 1
    both = np.stack([edges[number], edges[number + 1]])
    d_o = both[1] - both[0]
    from_an_end = np.abs(both[..., None] - girder.piece_ends).min(axis=(0, 2))
    end = np.asarray(from_an_end <= _AT_THE_BEARING * girder.web.width)
    is_bounded = np.isin(both, stiffeners)
    if free := [*girder.line.hinges, *girder.line.tips]:
        reach = _AT_THE_HINGE * girder.web.width
        end |= np.abs(both[..., None] - free).min(axis=(0, 2)) <= reach
        is_bounded |= np.isin(both, free) & (d_o <= reach)
    widest = np.where(end, WIDEST_END_PANEL, WIDEST_PANEL)
    has_longitudinal = np.bincount(number, girder.section.is_stiffened)[number] == np.bincount(number)[number]
    least = _extreme_depth(girder, number, np.inf, -1)
    stiffened = is_bounded.all(axis=0) & (d_o <= widest * least * (1 + _ROUNDING))
    too_long = stiffened & has_longitudinal & (d_o > longitudinal_stiffeners.WIDEST_PANEL * least * (1 + _ROUNDING))
    stiffened &= ~too_long
    reach = np.where(stiffened, np.inf, SHEAR_WAVE * girder.web.width / 2)
    return Panels(number, d_o, stiffened, end, least, _extreme_depth(girder, number, reach, 1), too_long)


def _extreme_depth(girder: SteelGirder, number: Ints, reach: Real, sign: int) -> Real:
    """The greatest (1) or least (-1) depth of a varying web within reach of each station, in its panel."""
    if not girder.section.varies_in_depth:
        return girder.web.width
    x, D = np.asarray(girder.stations), np.asarray(girder.web.width)
    firsts = np.maximum(np.searchsorted(number, number), np.searchsorted(x, x - reach))
    lasts = np.minimum(np.searchsorted(number, number, "right"), np.searchsorted(x, x + reach, "right"))
    return take(girder.web.width, np.array([a + (sign * D[a:b]).argmax() for a, b in zip(firsts, lasts, strict=True)]))


def unknown_stiffeners(girder: SteelGirder) -> str | None:
    """The key that could yet shorten a panel."""
    if girder.keys.stiffeners is None:
        return "stiffeners"
    return "bearing_stiffeners" if girder.keys.stiffeners and girder.keys.bearing_stiffeners is None else None
