"""The web over each bearing: its stiffeners, or what it can carry without them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Dim, Location, Plate, steel_of
from bim_bridge.model.girder import BearingStiffener
from bim_bridge_calc.codes.aashto import stiffeners as formulas
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.codes.aashto.stiffeners import SLENDEREST_COLUMN, WEB_STRIP, BearingRules
from bim_bridge_calc.codes.aashto.welds import stiffener_welds
from bim_bridge_calc.core import CheckLog, Real, as_float, constant, maximum, need, take
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..web_effects import largest, shear_envelope
from . import welds
from .panels import bearing_stiffener
from .resistance import web_of
from .transverse import yield_strength

REQUIRED, WIDTH, BEARING, COLUMN, SLENDERNESS = (
    f"stiffeners.bearing.{name}" for name in ("required", "width", "bearing", "column", "slenderness")
)
WELD_SHEAR, WELD_SIZE = "welds.stiffener.shear", "welds.stiffener.size"
YIELDING, CRIPPLING = "girder.web.yielding", "girder.web.crippling"
_WEAK_WEB = 0.7  # Over a pier, a web weaker than this part of a flange has yielded, and is no part of the column.
_SHORT_END = "The column passes only if the girder reaches nine web thicknesses past its bearing."
_HYBRID = unconfirmed("The strip of web that acts with the stiffeners of a hybrid girder")


@dataclass(frozen=True, eq=False)
class Seat:
    """One bearing, and the girder on one side of it."""

    girder: SteelGirder
    log: CheckLog
    bearing: int
    at: int
    """The station."""

    @cached_property
    def rules(self) -> BearingRules:
        return self.girder.rules.bearing_stiffeners

    @property
    def support(self) -> int:
        return int(self.girder.bearings[self.bearing])

    @property
    def location(self) -> str:
        return Location("support", self.support + 1)

    @property
    def at_end(self) -> bool:
        """Whether the girder stops at the bearing, or within its own depth of it."""
        girder = self.girder
        beyond = np.abs(np.array([*girder.line.tips, *girder.line.hinges]) - girder.supports[self.support])
        return bool(girder.ends_at[self.support] or (beyond <= girder.depth[self.at]).any())

    @property
    def t_w(self) -> float:
        return as_float(self.girder.web.thickness[self.at])

    @cached_property
    def reactions(self) -> dict[str, Real]:
        """By combination; one that lifts the bearing puts nothing on the web."""
        greatest = {row.name: self.girder.reaction(row, "max") for row in self.girder.strength}
        return {name: maximum(take(R_u, self.bearing), 0.0) for name, R_u in greatest.items()}

    def under_reactions(self, id: str, capacity: Real, article: str, **row: Real) -> None:
        self.enter(id, self.reactions, capacity, Dim.FORCE, article, **row)

    def limit(self, id: str, demand: Real, capacity: Real, dim: Dim, article: str, **row: Real) -> None:
        self.enter(id, {None: demand}, capacity, dim, article, **row)

    def enter(self, id: str, demands: Real, capacity: Real, dim: Dim, article: str, **row: Real) -> None:
        place = {"location": self.location, "stations": self.girder.stations[self.at]}
        self.log.record(*self.girder.limits(id, demands, capacity, dim, article, **place, **row))


def _seats(girder: SteelGirder, log: CheckLog) -> Iterator[Seat]:
    """Each side of a pier, and each girder end at a joint."""
    for bearing, support in enumerate(girder.bearings.tolist()):
        sides = list(dict.fromkeys(girder.sides(girder.supports[support])))
        if support in girder.line.joints:
            sides = sides[1:] if girder.bearings[bearing - 1] == support else sides[:1]
        yield from (Seat(girder, log, bearing, at) for at in sides)


def check(girder: SteelGirder, log: CheckLog) -> None:
    with log.attempt(REQUIRED):
        for seat in _seats(girder, log):
            if stiffener := bearing_stiffener(girder, seat.support):
                Stiffened(seat, stiffener).check()
                continue
            with log.attempt(REQUIRED, location=seat.location, article=f"{seat.rules.article}.1"):
                if girder.fillet[seat.at]:
                    girder.rules.check_rolled_beam(seat)
                else:
                    need(girder.keys.bearing_stiffeners, "bearing_stiffeners")
                    reason = "a plate girder must have a pair of stiffeners over every bearing"
                    seat.limit(REQUIRED, 1, 0, Dim.NONE, f"{seat.rules.article}.1", reason=reason)


def check_rolled_beam_1994(seat: Seat) -> None:
    girder = seat.girder
    shears = {row.name: take(shear_envelope(girder, row), seat.at) for row in girder.strength}
    limit = formulas.unstiffened_bearing_shear_1994(V_n=take(web_of(girder).V_cr, seat.at))
    unknown = "bearing_stiffeners" if girder.keys.bearing_stiffeners is None else None
    seat.enter(REQUIRED, shears, limit, Dim.FORCE, f"{seat.rules.article}.1", unknown=unknown)


def check_rolled_beam(seat: Seat) -> None:
    """A sole plate of unknown length is taken as short as the code allows at an end: k."""
    girder, at = seat.girder, seat.at
    t_f, length = girder.bottom.thickness[at], welds.welds_of(girder).sole_plate
    k = t_f + girder.fillet[at]
    unknown = "bearing_stiffeners" if girder.keys.bearing_stiffeners is None else None if length else "welds.sole_plate"
    web = {"N": length or k, "t_w": seat.t_w, "F_yw": girder.web.F_y[at], "at_end": seat.at_end}
    seat.under_reactions(YIELDING, formulas.web_yielding(k=k, **web), "D6.5.2", unknown=unknown)
    seat.under_reactions(
        CRIPPLING, formulas.web_crippling(d=girder.depth[at], t_f=t_f, E=girder.E, **web), "D6.5.3", unknown=unknown
    )


@dataclass(frozen=True, eq=False)
class Stiffened:
    """A bearing with stiffeners."""

    seat: Seat
    stiffener: BearingStiffener

    @cached_property
    def plate(self) -> Plate:
        return need(self.stiffener.plate, "bearing_stiffeners.plate")

    @property
    def sizes(self) -> dict[str, float]:
        return {"b_t": self.plate.width, "t_p": self.plate.thickness, "plates": 2 * (self.stiffener.pairs or 1)}

    @cached_property
    def F_ys(self) -> float:
        return yield_strength(self.seat.girder, self.plate)

    @property
    def clip(self) -> float:
        own = self.stiffener.clip
        return need(welds.welds_of(self.seat.girder).clip if own is None else own, "welds.clip")

    @property
    def leg(self) -> float:
        return need(self.stiffener.weld or welds.welds_of(self.seat.girder).stiffener, "welds.stiffener")

    def check(self) -> None:
        parts = {
            (WIDTH,): self._width,
            (BEARING,): self._bearing,
            (COLUMN, SLENDERNESS): self._column,
            (WELD_SIZE,): self._weld_size,
            (WELD_SHEAR,): self._weld_shear,
        }
        for ids, part in parts.items():
            with self.seat.log.attempt(*ids, location=self.seat.location):
                part()

    def _width(self) -> None:
        seat, rules = self.seat, self.seat.rules
        greatest = rules.greatest_width(t_p=self.plate.thickness, E=seat.girder.E, F_ys=self.F_ys)
        seat.limit(WIDTH, self.plate.width, greatest, Dim.LENGTH, f"{rules.article}.2")

    def _bearing(self) -> None:
        seat, rules, flange = self.seat, self.seat.rules, self.seat.girder.bottom
        A_pn = rules.bearing_area(clip=self.clip, b_f=flange.width[seat.at], t_w=seat.t_w, **self.sizes)
        seat.under_reactions(BEARING, rules.bearing_resistance(A_pn=A_pn, F_ys=self.F_ys), f"{rules.article}.3")

    def _column(self) -> None:
        seat, girder, at = self.seat, self.seat.girder, self.seat.at
        hogs = girder.continuous[seat.support]
        share = girder.web.F_y[at] / max(girder.top.F_y[at], girder.bottom.F_y[at]) if hogs else 1.0
        slenderness, capacity = self._strut(0 if share < _WEAK_WEB else 2 * WEB_STRIP)
        cautions = [_HYBRID] if share < 1 else []
        if seat.at_end and self._strut(WEB_STRIP)[1] < largest(seat.reactions.values()) <= capacity:
            cautions.append(_SHORT_END)
        if girder.rules.slender_column_caution and (slenderness / np.pi) ** 2 * self.F_ys / girder.E > 2.25:
            cautions.append(girder.rules.slender_column_caution)
        seat.under_reactions(COLUMN, capacity, f"{seat.rules.article}.4", cautions=cautions)
        seat.limit(SLENDERNESS, slenderness, SLENDEREST_COLUMN, Dim.NONE, "6.9.3")

    def _strut(self, thicknesses: float) -> tuple[Real, Real]:
        """Slenderness and resistance, with a strip of web so many thicknesses wide."""
        seat, rules, web = self.seat, self.seat.rules, self.seat.girder.web
        A_p, I_t = formulas.stiffener_area(**self.sizes), formulas.stiffener_inertia(t_w=seat.t_w, **self.sizes)
        A_s = rules.column_area(
            A_p=A_p, t_w=seat.t_w, strip=constant(thicknesses) * seat.t_w, F_yw=web.F_y[seat.at], F_ys=self.F_ys
        )
        KL_r = rules.column_slenderness(D=web.width[seat.at], I_t=I_t, A_s=A_s)
        return KL_r, rules.column_resistance(KL_r=KL_r, A_s=A_s, F_ys=self.F_ys, E=seat.girder.E)

    def _weld_size(self) -> None:
        least = self.seat.girder.rules.welds.least_size(self.plate.thickness, self.seat.t_w)
        self.seat.limit(WELD_SIZE, least, self.leg, Dim.LENGTH, welds.SIZE_ARTICLE)

    def _weld_shear(self) -> None:
        seat, girder, rules = self.seat, self.seat.girder, self.seat.girder.rules.welds
        steel = steel_of(self.plate, girder.bridge.steel)
        q_r = rules.tee(
            self.leg,
            need(welds.welds_of(girder).strength, "welds.strength"),
            self.plate.thickness,
            lambda: min(self.F_ys, girder.web.F_y[seat.at]),
            lambda: need(steel.tensile, "steel.tensile_strength"),
        )
        capacity = stiffener_welds(q_r=q_r, D=girder.web.width[seat.at], clip=self.clip, plates=self.sizes["plates"])
        seat.under_reactions(WELD_SHEAR, capacity, rules.article)
