"""Transverse stiffeners and connection plates: their width, inertia and area."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bim_bridge.model import Dim, Floats, Ints, Plate, steel_of
from bim_bridge.model.girder import Stiffener
from bim_bridge_calc.codes.aashto import longitudinal_stiffeners, recalled
from bim_bridge_calc.codes.aashto import stiffeners as rules
from bim_bridge_calc.codes.aashto.shear import WIDEST_PANEL
from bim_bridge_calc.core import CheckLog, Real, as_array, cautioned_where, from_inputs, maximum, need, take, where
from bim_bridge_calc.superstructure import SAME_STATION, SENSES
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..longitudinal import stiffeners_of
from ..web_effects import largest, shear_envelope
from .panels import stiffened_supports
from .resistance import Web, web_of

WIDTH, SLENDERNESS, THICKNESS, INERTIA, AREA = (
    f"stiffeners.transverse.{name}" for name in ("width", "slenderness", "thickness", "inertia", "area")
)
_SINGLE_PLATE, _PAIR = 2.4, 1.0  # The factor B of 6.10.8.1.4.


def yield_strength(girder: SteelGirder, plate: Plate) -> float:
    return need(steel_of(plate, girder.bridge.steel).yield_at(plate.thickness), "steel.yield_strength")


@dataclass(frozen=True, eq=False)
class Transverse:
    """The stiffeners of one size, by the current editions."""

    girder: SteelGirder
    stiffener: Stiffener
    at: Ints
    """The station just before each stiffener (first row) and just after it (second row)."""

    article = "6.10.11.1"

    @cached_property
    def plate(self) -> Plate:
        return need(self.stiffener.plate, "stiffeners.plate")

    @cached_property
    def web(self) -> Web:
        return web_of(self.girder)

    @cached_property
    def V_u(self) -> Floats:
        return as_array(np.abs(largest(shear_envelope(self.girder, row) for row in self.girder.strength)))

    @property
    def d_o(self) -> Floats:
        """The shorter of the two panels."""
        return as_array(self.web.panels.d_o[self.at].min(axis=0))

    def least_width(self, b_f: Floats) -> Real:
        return rules.minimum_width(D=self.girder.web.width[self.at], b_f=b_f)

    def flange_widths(self) -> Floats:
        """At each station, the widest flange that a load can put in compression."""
        girder = self.girder
        sagging, hogging = (girder.moment(girder.combinations["Strength I"], sense) for sense in SENSES)
        hogs = ~(hogging >= 0) & girder.in_continuous_span
        return as_array(np.maximum(girder.top.width * ~(sagging <= 0), girder.bottom.width * hogs))

    def greatest_width(self) -> Real:
        return rules.maximum_width(t_p=self.plate.thickness)

    def least_inertia(self) -> Real:
        girder, web, plate, at = self.girder, self.web, self.plate, self.at
        shares = rules.tension_field_share(V_u=self.V_u, V_cr=web.V_cr, V_r=web.V_r)
        shares = where(np.isnan(self.V_u) & web.tension_field, np.nan, shares)
        peaks = web.panels.peak(shares)[at]
        D = girder.web.width[at]
        whole_field = rules.inertia_for_tension_field(
            D=D,
            b_t=plate.width,
            t_p=plate.thickness,
            E=girder.E,
            F_yw=girder.web.F_y[at],
            F_ys=yield_strength(girder, plate),
        )
        least = rules.minimum_inertia(
            I_t1=rules.inertia_for_buckling(d_o=self.d_o, D=D, t_w=girder.web.thickness[at]),
            I_t2=whole_field,
            rho_w=maximum(take(shares, peaks[0]), take(shares, peaks[1])),
        )
        for each in stiffeners_of(girder):
            sizes: Any = {"b_t": plate.width, "b_l": each.keys.plate.width, "D": D, "d_o": web.panels.d_o[at]}
            holding = longitudinal_stiffeners.transverse_inertia(I_l=take(each.I_l, at), **sizes)
            least = where(each.spans_its_panel[at] & (holding > least), holding, least)
        return least

    def check(self, log: CheckLog) -> None:
        with log.attempt(WIDTH, article=f"{self.article}.2"):
            self._check_width(log)
        with log.attempt(SLENDERNESS, article=f"{self.article}.2"):
            self._enter(log, SLENDERNESS, 2, self.plate.width, self.greatest_width(), Dim.LENGTH)
        with log.attempt(THICKNESS, article="6.7.3"):
            t_p, places = self.plate.thickness, self.girder.locations[self.at]
            least, stations = rules.minimum_thickness(t_p), self.girder.stations[self.at]
            log.check(THICKNESS, least, t_p, Dim.LENGTH, "6.7.3", stations=stations, location=places)
        with log.attempt(INERTIA, article=f"{self.article}.3"):
            sizes: Any = {
                "b_t": self.plate.width,
                "t_p": self.plate.thickness,
                "t_w": self.girder.web.thickness[self.at],
            }
            inertia = rules.stiffener_inertia(plates=self.stiffener.sides or 1, **sizes)
            self._enter(log, INERTIA, 3, self.least_inertia(), inertia, Dim.INERTIA, unknown=self._unknown_sides)

    @property
    def _unknown_sides(self) -> str | None:
        return None if self.stiffener.sides else "stiffeners.sides"

    def _check_width(self, log: CheckLog) -> None:
        """The widest flange is that of the field piece, or of the whole girder while its splices are unknown."""
        girder, width = self.girder, self.plate.width
        joints = [*girder.piece_ends, *(splice.at for splice in girder.keys.splices or ())]
        piece, widths = np.searchsorted(np.sort(joints), girder.inside), self.flange_widths()
        widest = np.zeros(piece.max() + 1)
        np.maximum.at(widest, piece, widths)
        here = self.least_width(widths[self.at])
        unknown = "splices" if girder.keys.splices is None else None
        hopeless = np.where(here > width, 0.0, np.inf)
        least = self.least_width(from_inputs(widest[piece[self.at]], "segments"))
        self._enter(log, WIDTH, 2, least, width, Dim.LENGTH, unknown=unknown, at_best=hopeless)

    def _enter(self, log: CheckLog, id: str, part: int, demand: Real, capacity: Real, dim: Dim, **row: Real) -> None:
        stations, places = self.girder.stations[self.at], self.girder.locations[self.at]
        demands = {None: demand if np.ndim(demand) else np.full(self.at.shape, demand)}
        article = f"{self.article}.{part}"
        log.record(*self.girder.limits(id, demands, capacity, dim, article, stations=stations, location=places, **row))


class Transverse1994(Transverse):
    """The first edition sizes a stiffener for the tension field by its area, and not by its inertia."""

    article = "6.10.8.1"

    def least_width(self, b_f: Floats) -> Real:
        return rules.minimum_width_1994(d=self.girder.depth[self.at], b_f=b_f)

    def flange_widths(self) -> Floats:
        return np.maximum(self.girder.top.width, self.girder.bottom.width)

    def greatest_width(self) -> Real:
        F_ys = yield_strength(self.girder, self.plate)
        return rules.maximum_width_1994(t_p=self.plate.thickness, E=self.girder.E, F_ys=F_ys)

    def least_inertia(self) -> Real:
        D, t_w = self.girder.web.width[self.at], self.girder.web.thickness[self.at]
        return rules.minimum_inertia_1994(d_o=np.minimum(self.d_o, WIDEST_PANEL * D), D=D, t_w=t_w)

    def check(self, log: CheckLog) -> None:
        super().check(log)
        with log.attempt(AREA, article=f"{self.article}.4"):
            if self.web.tension_field[self.at].any():
                self._check_area(log)

    def _check_area(self, log: CheckLog) -> None:
        web, plate, plates = self.web, self.plate, self.stiffener.sides or 1
        B = cautioned_where(
            plates == 2, _PAIR if plates == 2 else _SINGLE_PLATE, recalled("The factor B = 1.0 for a pair")
        )
        F_ys = yield_strength(self.girder, plate)
        least = rules.minimum_area_1994(B=B, C=web.C, V_u=self.V_u, V_r=web.V_r, F_ys=F_ys, **web.sizes)
        least = take(least, web.panels.peak(least)[self.at])
        area = rules.stiffener_area(b_t=plate.width, t_p=plate.thickness, plates=plates)
        self._enter(
            log, AREA, 4, least, area, Dim.AREA, applies=web.tension_field[self.at], unknown=self._unknown_sides
        )


def check(girder: SteelGirder, log: CheckLog) -> None:
    """A stiffener that stands where a bearing stiffener does is checked as that."""
    if not girder.keys.stiffeners:
        return
    with log.attempt(WIDTH, SLENDERNESS, INERTIA):
        bearings = stiffened_supports(girder)
        for stiffener in girder.keys.stiffeners:
            on_girder = [x for x in stiffener.at if girder.ends[0] - SAME_STATION <= x <= girder.ends[1] + SAME_STATION]
            sides = [girder.sides(x) for x in on_girder if not np.any(np.abs(bearings - x) <= SAME_STATION)]
            if sides:
                girder.rules.transverse_stiffeners(girder, stiffener, np.array(sides, dtype=np.intp).T).check(log)
