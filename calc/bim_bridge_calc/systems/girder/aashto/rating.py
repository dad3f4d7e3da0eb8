"""Load and resistance factor rating, by the Manual for Bridge Evaluation. A girder type gives only its limits."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

import numpy as np

from bim_bridge.model import Dim, Ints, Rating
from bim_bridge.model.superstructure import LoadRating, Superstructure
from bim_bridge_calc.codes.aashto import corroborated
from bim_bridge_calc.codes.aashto import rating as manual
from bim_bridge_calc.core import DemandByLoad, Limit, Real, analysed, cautions_at, take
from bim_bridge_calc.core.check_log import NO_NUMBER, CannotCheckError, CheckLog, explain
from bim_bridge_calc.superstructure import PERMANENT, Combination, LoadFactor
from bim_bridge_calc.superstructure.analysis.line_girder import LIVE_CASES
from bim_bridge_calc.superstructure.rating import factor_schedule, limit_factors
from . import medians
from .combinations import factors_on
from .editions import EDITIONS
from .girder import LrfdGirder
from .rating_loads import Loading, State, loadings

L = TypeVar("L", bound=LrfdGirder)
Rated = tuple[list[Rating], set[str]]
"""The least factor of each limit, and the reasons why any limit or station could not be rated."""
RATING_EDITIONS = {
    name: replace(code, distribution=replace(code.distribution, two_lanes_from=manual.TWO_LANES_FROM))
    for name, code in EDITIONS.items()
}
"""The editions with the manual's count of lanes on a narrow roadway."""
_COMBINATIONS: dict[State, str] = {"strength": "Strength I", "service": "Service II"}
_FIRST_EDITION = "The resistances and HL-93 are those of 1994, while the manual's factors presume a current edition."
_CONDITION = "The girders are taken to be in good condition."
_IN_PART = "Only part of the girder could be rated, so the true factor may be lower."
_ON_THE_ROADWAY = "Trucks are rated on the roadway; one that mounts a sidewalk may give a lower factor."
_MEASURED = corroborated("The factor of 1.25 on measured surfacing", "the Manual for Bridge Evaluation")


@dataclass(frozen=True, eq=False)
class Rater(Generic[L]):
    girder: L
    limits: Mapping[str, Callable[[L], Iterable[Limit]]]
    """Gives the limits with their ``by_load``, under the id that is not checked if they cannot be worked out."""

    @property
    def keys(self) -> LoadRating:
        return self.girder.bridge.rating or LoadRating()

    def reduction(self, limit: Limit) -> Real:
        """The condition factor and the system factor. The second is not for shear, and neither is for service."""
        if limit.combination != _COMBINATIONS["strength"]:
            return 1.0
        phi_c = self.keys.condition_factor or manual.CONDITION_FACTORS[self.keys.condition or "good"]
        phi_s = 1.0 if limit.dim is Dim.FORCE else self.keys.system_factor
        if not phi_s:
            across = self.girder.cross_section
            usual = manual.system_factor(across.count, across.bays.min(initial=np.inf))
            phi_s = self.girder.line.value_or_default(None, "rating.system_factor", usual, Dim.NONE, "MBE 6A.4.2.4")
        return manual.condition_and_system(phi_c=phi_c, phi_s=phi_s)

    def loaded(self, loading: Loading, state: State) -> L:
        """The girder under a vehicle and the manual's factors, with no load modifier and no owner's rules for design.

        Whatever a resistance takes from the moments, such as Cb, is then that of this vehicle.
        """
        girder, (strength, service) = (
            self.girder,
            (self.girder.code.combinations[name] for name in _COMBINATIONS.values()),
        )
        if self.keys.surfacing_measured:
            strength = strength.with_factors(DW=strength["DW"]._replace(max=manual.MEASURED_SURFACING_FACTOR))
        rows = (
            strength.with_factors(LL=LoadFactor(loading.strength)),
            service.with_factors(LL=LoadFactor(loading.service)),
        )
        effects = girder.effects.with_cases({"design": girder.analysis.moving(girder.name, loading.at(state))})
        return replace(girder, effects=effects, rated_under={row.name: row for row in rows})

    def factors(self, id: str, loading: Loading) -> Iterator[tuple[Limit, Real, Real]]:
        """Each limit with its rating factors, and the most that they could be without a stand-in rule."""
        girder, service = self.loaded(loading, "strength"), _COMBINATIONS["service"]
        if extra := set(girder.effects.cases) - {*PERMANENT, *LIVE_CASES}:
            raise CannotCheckError(f"the rating does not cover the load cases {', '.join(sorted(extra))}")
        limits = list(self.limits[id](girder))
        if loading.alone == ("strength",) and any(limit.combination == service for limit in limits):
            in_traffic = [
                each for each in self.limits[id](self.loaded(loading, "service")) if each.combination == service
            ]
            limits = [limit for limit in limits if limit.combination != service] + in_traffic
        for limit in limits:
            if limit.by_load and (row := girder.combinations.get(limit.combination or "")):
                factor = partial(self._factor, limit, limit.by_load, row)
                RF = factor(limit.capacity)
                yield limit, RF, factor(limit.at_best) if limit.stand_in else RF

    def _factor(self, limit: Limit, demand: DemandByLoad, combination: Combination, capacity: Real) -> Real:
        phi, gammas = self.reduction(limit), factors_on(combination, demand.dc, demand.dw)._asdict()
        if limit.dim is Dim.FORCE:
            V_r = capacity - demand.fixed if np.any(demand.fixed) else capacity
            return manual.rating_in_shear(
                phi_cs=phi, V_r=V_r, V_DC=demand.dc, V_DW=demand.dw, V_LL=demand.live, **gammas
            )
        letter, rule = ("M", manual.rating_in_moments) if limit.dim is Dim.MOMENT else ("f", manual.rating_in_stresses)
        parts = dict(zip(("r", "DC", "DW", "LL", "fixed"), (capacity, *demand), strict=True))
        return rule(**{f"{letter}_{name}": part for name, part in parts.items()}, phi_cs=phi, **gammas)

    def rate(self, log: CheckLog, cautions: Sequence[str], loading: Loading) -> Rated:
        rows, gaps = [], set()
        for id in self.limits:
            try:
                found = list(self.factors(id, loading))
            except CannotCheckError as error:
                log.not_checked(id, str(error))
                gaps.add(str(error))
                continue
            for limit, RF, at_best in found:
                unrated = {
                    self.girder.effects.gap or NO_NUMBER: limit.applies & ~np.isfinite(RF),
                    str(limit.inconclusive): limit.applies & (RF < 1) & bool(limit.inconclusive),
                }
                if limit.stand_in:
                    unrated[limit.stand_in] = limit.applies & (RF < 1) & (at_best >= 1)
                for reason, stations in unrated.items():
                    for location in dict.fromkeys(self.girder.locations[stations].tolist()):
                        log.not_checked(id, reason, location=location)
                        gaps.add(reason)
                if (positions := np.flatnonzero(limit.applies & ~np.any(list(unrated.values()), axis=0))).size:
                    rows.append(self._least(loading, limit, RF, positions, (*cautions, *loading.cautions)))
        return rows, gaps

    def _least(self, loading: Loading, limit: Limit, factors: Real, positions: Ints, cautions: Sequence[str]) -> Rating:
        girder, worst = self.girder, int(positions[np.argmin(np.round(factors[positions], 9))])
        RF, W = take(factors, worst), analysed(loading.weight, "the sum of the vehicle's axles")
        capacity = None if W is None else manual.safe_load(RF=RF, W=W)
        posting = manual.posting_load(RF=RF, W=W) if W is not None and loading.level == "legal" and RF < 1 else None
        is_overload = loading.level == "permit" and limit.combination == _COMBINATIONS["strength"]
        return Rating(
            structure=girder.bridge.name or "",
            vehicle=loading.name,
            level=loading.level,
            factor=float(RF),
            element=girder.name,
            station=girder.stations[worst],
            check=limit.id,
            limit_state="Strength II" if is_overload else limit.combination or "",
            article=limit.article,
            capacity=capacity,
            posting=posting,
            cautions=tuple(dict.fromkeys((*cautions, *cautions_at(factors, girder.stations.shape, positions)))),
            explain=partial(explain, (), 0, RF, capacity, posting),
        )


def has_condition(bridge: Superstructure) -> bool:
    return bool(bridge.rating and (bridge.rating.condition or bridge.rating.condition_factor))


def general_cautions(girder: LrfdGirder, log: CheckLog) -> list[str]:
    """The cautions on every factor of a girder. An unknown condition is recorded too."""
    bridge = girder.bridge
    if not has_condition(bridge):
        reason = "needs rating.condition; the girders are taken to be in good condition"
        log.not_checked(f"{girder.prefix}.rating.condition", reason, article="MBE 6A.4.2.3")
    medians.state_premises(girder, log)
    if bridge.rating and bridge.rating.impact is not None:
        log.premise(f"Legal and permit loads take the owner's dynamic allowance of {100 * bridge.rating.impact:g} %")
    cautions = {
        _FIRST_EDITION: girder.code.examples_only,
        _CONDITION: not has_condition(bridge),
        _ON_THE_ROADWAY: any(sidewalk.mountable for sidewalk in bridge.sidewalks or ()),
        _MEASURED: bridge.rating and bridge.rating.surfacing_measured,
    }
    return [caution for caution, applies in cautions.items() if applies]


def least_factors(
    girder: LrfdGirder, log: CheckLog, names: Sequence[str], rate: Callable[[Loading], Rated]
) -> list[Rating]:
    """The governing factor for each vehicle and level. One of 1 or more needs every limit to have been rated."""
    least, table = [], []
    for loading in loadings(girder):
        rows, gaps = rate(loading)
        governing = min(rows, key=lambda row: row.factor, default=None)
        if governing and (gaps <= {girder.effects.gap} or governing.factor < 1):
            extra = (_IN_PART,) if gaps else ()
            more = {"cautions": (*governing.cautions, *extra), "limits": limit_factors(rows)}
            least.append(governing.model_copy(update=more))
            table.append(rows)
    if table:
        log.schedules.append(factor_schedule(log.structure, names, table))
    return least
