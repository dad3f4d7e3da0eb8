"""A girder's longitudinal stiffeners at each station: where they count, and what they do for the web."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bim_bridge.model import Flags, steel_of
from bim_bridge.model.girder import LongitudinalStiffener
from bim_bridge_calc.codes.aashto import longitudinal_stiffeners as rules
from bim_bridge_calc.core import Real, cached_method, maximum, minimum, need, where
from ...steel_i.girder import Flange, SteelGirder
from .lateral_moments import radius

if TYPE_CHECKING:
    from .web.panels import Panels

_ROUNDING = 1 + 1e-9
_IN_LINE = 5.0  # Two plates whose ends and levels are this close are joined end to end.


@dataclass(frozen=True, eq=False)
class Longitudinal:
    """One stiffener. It adds nothing to the girder's section."""

    girder: SteelGirder
    keys: LongitudinalStiffener

    @cached_property
    def along(self) -> Flags:
        return self.girder.section.along(self.keys)

    @cached_property
    def joined(self) -> list["Longitudinal"]:
        """The plates that make one stiffener with it, end to end, and itself."""
        found = [self]
        for each in found:
            found += [x for x in stiffeners_of(self.girder) if x not in found and each._meets(x)]
        return found

    def _meets(self, other: "Longitudinal") -> bool:
        ours, theirs = self.keys, other.keys
        joint = max(ours.start, theirs.start)
        at, sides = self.girder.sides(joint)[0], {ours.side, theirs.side} - {None}
        apart = abs(joint - min(ours.to, theirs.to)), abs(self.height[at] - other.height[at])
        return bool(max(apart) <= _IN_LINE and len(sides) < 2)

    @cached_property
    def run(self) -> Flags:
        """The stations of all those plates."""
        return np.asarray(np.any([each.along for each in self.joined], axis=0))

    @cached_property
    def weld_ends(self) -> list[float]:
        """Where its welds stop: at its own ends, and wherever the girder is parted."""
        girder, keys = self.girder, self.keys
        partings = [*(splice.at for splice in girder.keys.splices or ()), *girder.piece_ends]
        ends = np.clip([keys.start, keys.to], *girder.ends).tolist()
        return [*ends, *(x for x in partings if keys.start < x < keys.to)]

    @cached_property
    def panels(self) -> "Panels":
        from .web.panels import panels_of  # that package imports this module

        return panels_of(self.girder)

    @cached_property
    def R_h(self) -> Real:
        from .flexure.lrfd_9_10.prismatic import hybrid_factor  # likewise

        girder = self.girder
        plates = (girder.top, girder.bottom)
        if all((plate.F_y <= girder.web.F_y).all() for plate in plates):
            return 1.0
        sections = [girder.steel, girder.short_term, *([girder.cracked] if girder.continuous.any() else [])]
        return minimum(*(hybrid_factor(girder, section) for section in sections))

    @cached_property
    def height(self) -> Real:
        """Above mid-depth of the web."""
        D = self.girder.web.width
        return D / 2 - self.keys.depth_in(D)

    @cached_property
    def F_ys(self) -> float:
        plate = self.keys.plate
        return need(steel_of(plate, self.girder.bridge.steel).yield_at(plate.thickness), "steel.yield_strength")

    @cached_property
    def _section(self) -> dict[str, Real]:
        plate, web = self.keys.plate, self.girder.web
        A_w = rules.web_strip(t_w=web.thickness, F_yw=web.F_y, F_ys=self.F_ys)
        return {"b_l": plate.width, "t_s": plate.thickness, "A_w": A_w}

    @cached_property
    def I_l(self) -> Real:
        return rules.inertia(t_w=self.girder.web.thickness, **self._section)

    @cached_property
    def r(self) -> Real:
        return rules.radius_of_gyration(I_l=self.I_l, **self._section)

    @cached_property
    def greatest_width(self) -> Real:
        return rules.maximum_width(t_s=self.keys.plate.thickness, E=self.girder.E, F_ys=self.F_ys)

    @cached_property
    def least_inertia(self) -> Real:
        """A stiffener whose side is not given is taken to lie outside a curve."""
        girder, t_w, d_o, beta = self.girder, self.girder.web.original_thickness, self.panels.d_o, 1.0
        if girder.bridge.is_curved:
            is_inside = girder.line.curvature * {"left": 1, "right": -1, None: 0}[self.keys.side] > 0
            beta = rules.curvature_factor(d_o=d_o, R=radius(girder), t_w=t_w, is_inside=is_inside)
        return rules.minimum_inertia(D=girder.web.width, t_w=t_w, d_o=d_o, beta=beta)

    @cached_property
    def least_radius(self) -> Real:
        girder = self.girder
        F_yc = where(self.height > 0, girder.top.F_y, girder.bottom.F_y)
        return rules.minimum_radius(d_o=self.panels.d_o, E=girder.E, F_ys=self.F_ys, F_yc=F_yc, R_h=self.R_h)

    @cached_property
    def spans_its_panel(self) -> Flags:
        """Where it runs from one transverse stiffener to the next, in a panel that is short enough."""
        return self.panels.throughout(self.run) & self.panels.stiffened

    @cached_property
    def _falls_short(self) -> Flags:
        is_stiff = (self.least_inertia <= self.I_l * _ROUNDING) & (self.least_radius <= self.r * _ROUNDING)
        return np.asarray(self.along & ~(is_stiff & (self.keys.plate.width <= self.greatest_width * _ROUNDING)))

    @cached_property
    def counts(self) -> Flags:
        """Where its sizes also meet 6.10.11.3, so that neither a check nor a rating relies on one that does not."""
        is_sound = ~np.any([each._falls_short for each in self.joined], axis=0)
        return np.asarray(self.along & self.spans_its_panel & self.panels.throughout(np.asarray(is_sound)))


@cached_method
def stiffeners_of(girder: SteelGirder) -> list[Longitudinal]:
    return [Longitudinal(girder, each) for each in girder.keys.longitudinal_stiffeners or ()]


def could_count(girder: SteelGirder) -> Flags:
    """Where a stiffener is not counted only because the transverse stiffeners are unknown."""
    return np.asarray(girder.section.is_stiffened & (girder.keys.stiffeners is None))


def buckling_coefficient(girder: SteelGirder, compression: Flange, D_c: Real) -> tuple[Flags, Real]:
    """Where a stiffener counts, and there the k of the best placed one. Several together gain no more."""
    D, sign = girder.web.width, 1 if compression == "top" else -1
    D_c, found = maximum(D_c, girder.web.thickness), stiffeners_of(girder)
    each_k = (
        where(x.counts, rules.bend_buckling_coefficient(d_s=maximum(D / 2 - sign * x.height, 1.0), D_c=D_c, D=D), 0.0)
        for x in found
    )
    return np.asarray(np.any([each.counts for each in found], axis=0)), maximum(*each_k, 1.0)
