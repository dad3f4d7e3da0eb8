"""The load rating of precast girders, by 6A.5 of the Manual for Bridge Evaluation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from bim_bridge.model import Dim, Flags, Floats, Outcome, Rating
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_calc.codes.aashto import corroborated
from bim_bridge_calc.codes.aashto import rating as manual
from bim_bridge_calc.codes.aashto.prestress import strength
from bim_bridge_calc.core import CheckLog, Limit, Real, cautioned_where, iterated_value, resting_on
from bim_bridge_calc.superstructure import LoadFactor
from bim_bridge_calc.superstructure.rating import rate_groups
from bim_bridge_calc.systems import Context
from ..rating import RATING_EDITIONS, Rated, Rater, general_cautions, least_factors
from ..rating_loads import Loading
from . import flexure, premises, shear, stresses
from .girder import PrecastGirder, precast_analysis

_HALVINGS = 18
_GREATEST_FACTOR = 40.0
_SCALED = corroborated(
    "The reduction for a section with less than the minimum reinforcement (MBE 6A.5.6)",
    "the Manual for Bridge Evaluation",
)
_NAMES = {flexure.SAGGING: "flexure", flexure.HOGGING: "hogging", stresses.TENSION: "service3"}


def _flexure(limits: Callable[[PrecastGirder], Iterator[Limit]], girder: PrecastGirder) -> Iterator[Limit]:
    """A section with less than the minimum reinforcement has its resistance scaled down."""
    for limit in limits(girder):
        is_sagging = limit.id == flexure.SAGGING
        M_cr = flexure.cracking_moment(girder) if is_sagging else flexure.negative_cracking_moment(girder)
        M_u = np.maximum(limit.demand * (1 if is_sagging else -1), 0)
        share = np.minimum(limit.capacity / np.maximum(strength.minimum_resistance(M_cr=M_cr, M_u=M_u), 1e-6), 1)
        yield (
            replace(limit, capacity=cautioned_where(share < 1, limit.capacity * share, _SCALED))
            if (share < 1).any()
            else limit
        )


def _balance(margin: Callable[[Floats], Floats], count: int) -> Floats:
    """The multiple of the live load at which a margin, which falls as that grows, comes to zero."""
    low, high = np.zeros(count), np.full(count, _GREATEST_FACTOR)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        holds = margin(middle) >= 0
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    return low


class PrecastRater(Rater[PrecastGirder]):
    """The resistance to shear falls as the load grows, so its factor is found where the two meet."""

    def factors(self, id: str, loading: Loading) -> Iterator[tuple[Limit, Real, Real]]:
        if id == stresses.TENSION:
            yield from self._service3(loading) if loading.level == "inventory" else ()
        elif id in (shear.SHEAR, shear.LONGITUDINAL):
            yield from self._by_iteration(id, loading)
        else:
            yield from super().factors(id, loading)

    def _service3(self, loading: Loading) -> Iterator[tuple[Limit, Real, Real]]:
        girder = self.loaded(loading, "service")
        f_D = girder.prestress.stress(0.0)
        f_LL = girder.prestress.stress(0.0, 1.0, girder.moments.live_max) - f_D
        applies = ~flexure.at_bearings(girder) & (f_LL > 1e-6)
        limit = Limit(
            f_D, stresses.tension_limit(girder), Dim.STRESS, "MBE 6A.5.4.1", "Service III", id=stresses.TENSION
        )
        loads = {"gamma_DC": 1.0, "f_DC": f_D, "gamma_DW": 1.0, "f_DW": 0.0, "f_fixed": 0.0, "f_LL": f_LL}
        RF = manual.rating_in_stresses(phi_cs=1.0, f_r=limit.capacity, gamma_LL=girder.service3_factor, **loads)
        yield replace(limit, applies=applies), RF, RF

    def _by_iteration(self, id: str, loading: Loading) -> Iterator[tuple[Limit, Real, Real]]:
        girder = self.loaded(loading, "strength")
        row = girder.combinations["Strength I"]
        unloaded = shear.Web.under(girder, row.with_factors(LL=LoadFactor(0.0)))
        for dead, full in zip(unloaded, shear.Web.under(girder, row), strict=True):
            article = "5.7.3.3" if id == shear.SHEAR else "5.7.3.5"
            limit = Limit(full.V, full.V_r, Dim.FORCE, article, row.name, id=id)
            phi = float(self.reduction(limit))
            RF, applies = _solved(dead, full, phi, is_web=id == shear.SHEAR)
            title = "The multiple of the live load at which the demand meets the resistance."
            RF = resting_on(iterated_value(RF, "RF", Dim.NONE, by="bisection", title=title), full.V_r, full.V)
            yield replace(limit, applies=applies), RF, RF


def _solved(dead: shear.Web, full: shear.Web, phi: float, *, is_web: bool) -> tuple[Floats, Flags]:
    """The rating factor at each station, and the stations that have one."""
    at = shear.ends(full.girder.beam)
    permanent, both = (np.array([web.V, web.M_max, web.M_min], dtype=float) for web in (dead, full))
    is_loaded = np.asarray(full.V_u - dead.V_u)[at.critical] > 1.0

    def margin(scale: Floats) -> Floats:
        V, M_max, M_min = permanent + scale * (both - permanent)
        web = replace(full, V=V, M_max=M_max, M_min=M_min)
        if is_web:
            return np.asarray(np.where(web.applies, phi * web.V_r - web.V_u, 1.0))
        demand, capacity, applies = web.longitudinal(peaks=_peaks(dead, full, scale))
        return np.asarray(np.where(applies, phi * capacity - demand, 1.0))

    factors = _balance(margin, len(is_loaded))
    if is_web:
        return factors, at.applies & is_loaded
    # A bearing takes its shear from the critical section, so there the two are scaled together.
    at_faces = _balance(lambda scale: margin(_spread(scale, at)), len(is_loaded)) if at.is_face.any() else factors
    return np.where(at.is_face, at_faces, factors), (at.applies | at.is_face) & is_loaded


def _spread(scale: Floats, at: shear.Ends) -> Floats:
    spread = scale.copy()
    spread[at.critical[at.is_face]] = scale[at.is_face]
    return spread


def _peaks(dead: shear.Web, full: shear.Web, scale: Floats) -> Floats:
    """The peak moments at each station's own multiple of the live load. The peak of each part is on the safe side."""
    live = shear.Web(full.girder, full.sign, 0.0, full.M_max - dead.M_max, full.M_min - dead.M_min)
    return np.asarray(dead.peaks + scale * live.peaks)


def _rate_girder(girder: PrecastGirder, log: CheckLog, names: Sequence[str]) -> list[Rating]:
    limits = {
        flexure.SAGGING: partial(_flexure, flexure.sagging_limits),
        flexure.HOGGING: partial(_flexure, flexure.hogging_limits),
    }
    rater = PrecastRater(
        girder, limits | dict.fromkeys((shear.SHEAR, shear.LONGITUDINAL, stresses.TENSION), lambda _: ())
    )
    cautions = general_cautions(girder, log)

    def rate(loading: Loading) -> Rated:
        rows, gaps = rater.rate(log, cautions, loading)
        for check in dict.fromkeys(row.check for row in rows if row.level in ("inventory", "operating")):
            worst = min((row for row in rows if row.check == check), key=lambda row: row.factor)
            name = _NAMES.get(check, check.rpartition(".")[2])
            log.value(f"prestressed.rating.{name}.{loading.level}", worst.factor, Dim.NONE, station=worst.station)
        return rows, gaps

    return least_factors(girder, log, names, rate)


def rate(bridge: PrestressedBridge, _: Context) -> Outcome:
    log = CheckLog(bridge.name or "")
    groups = PrecastGirder.identical_groups(precast_analysis(bridge, RATING_EDITIONS))
    premises.state(groups[0][0], log, is_rating=True)
    log.leave_out("Service III under legal loads and Service I under permits, which the manual leaves optional")
    log.leave_out("shear at the interface with the deck, which bim-bridge check covers")
    if bridge.is_continuous:
        log.premise("The joints over the piers are fully effective, and carry no restraint moment")
    return rate_groups(groups, log, _rate_girder)
