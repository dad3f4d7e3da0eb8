"""Uplift and bracing at the bearings, live load deflection, and what the analysis leaves uncovered."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING, cast

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge.model.superstructure import Wind
from bim_bridge_calc.codes.aashto import loads, unconfirmed
from bim_bridge_calc.codes.aashto.flexure import lrfd_1994
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, as_array, cautioned, need
from bim_bridge_calc.superstructure import Combination
from bim_bridge_calc.superstructure.framing import AT_SUPPORT
from .girder import LrfdGirder
from .wind_pressure import design_pressure

if TYPE_CHECKING:
    from bim_bridge_calc.superstructure.analysis.refined import RefinedAnalysis

_ACUTE_CORNER = "A line girder does not show the further uplift at the acute corners of a skewed deck."
_WIND_UNCONFIRMED = unconfirmed("Where the wind under the deck acts (3.8.2)")
_UNBRACED = (
    "cross_frames has no brace at this support, and the other checks take the girder as braced here; "
    "add the station if a cross-frame or a diaphragm holds it"
)
_ALL_POURED = "all of loads.dc1 but the steel is taken as wet concrete; give loads.forms and loads.details in its place"
_BARRIER_UNKNOWN = "The barriers' height is not given, so 1.5 m (5 ft) is taken."
_WITH_PEDESTRIANS = unconfirmed("The limit of L/1000 with sidewalks (2.5.2.6.2)")
_CANTILEVER_LIMIT = unconfirmed("The limit of 1/300 of a cantilever arm, or 1/375 with sidewalks (2.5.2.6.2)")
_ON_A_CANTILEVER = 300 / 800
_TALL_BARRIER = 1500.0
_UPLIFT, _IN_WIND = "bearing.uplift", "girder.wind.uplift"
_WINDY = ("Strength III", "Strength V")
_MILD_SKEW = math.radians(20)


def check_under_traffic(girder: LrfdGirder, log: CheckLog) -> None:
    """Deflection, and uplift without wind."""
    with log.attempt(f"{girder.prefix}.deflection", article="2.5.2.6.2"):
        _deflection(girder, log)
    with log.attempt(_UPLIFT, article="3.4.1"):
        for combination in (row for row in girder.strength if not (row.wind and row.name in _WINDY)):
            _uplift(girder, log, combination)


def check(girder: LrfdGirder, log: CheckLog) -> None:
    check_under_traffic(girder, log)
    with log.attempt(_UPLIFT, article="6.10.3.1"):
        _uplift_while_casting(girder, log)
    for name in _in_wind(girder) if girder.exterior and girder.bridge.girders != 1 else ():
        with log.attempt(_IN_WIND, article="3.8.2"):
            _uplift(girder, log, girder.combinations[name], _wind_reaction(girder, girder.combinations[name]))
    with suppress(CannotCheckError):
        _bracing(girder, log)
    girder.check_coverage(log)


def _in_wind(girder: LrfdGirder) -> list[str]:
    """The code's strength combinations with wind, and any to which an owner adds it."""
    rows = girder.line.owner.load_factors or ()
    added = [row.combination for row in rows if row.wind and "Strength" in row.combination]
    unused = () if girder.line.owner.permit_vehicles else ("Strength II",)
    return [name for name in dict.fromkeys((*_WINDY, *added)) if name not in unused]


def _deflection(girder: LrfdGirder, log: CheckLog) -> None:
    deflection, usual = girder.effects.of("design", "deflection"), 1000 if girder.cross_section.sidewalks else 800
    divisor = girder.line.value_or_default(
        girder.line.owner.deflection_limit, "owner.deflection_limit", usual, Dim.NONE, "2.5.2.6.2"
    )
    line, id = girder.line, f"{girder.prefix}.deflection"
    row: dict[str, Real] = {"dim": Dim.LENGTH, "article": "2.5.2.6.2", "combination": "Service I", **girder.along}
    cautions = [_WITH_PEDESTRIANS] * (usual == 1000 and line.owner.deflection_limit is None)
    limit = loads.deflection_limit(L=girder.spans[girder.span], divisor=divisor)
    log.check(id, deflection, limit, cautions=cautions, applies=line.interval == line.span, **row)
    if line.is_articulated:
        limit = loads.deflection_limit(L=line.part_lengths, divisor=_ON_A_CANTILEVER * divisor)
        log.check(
            f"{id}.cantilever", deflection, limit, cautions=[_CANTILEVER_LIMIT], applies=line.on_cantilever, **row
        )


def _enter_uplift(
    girder: LrfdGirder,
    log: CheckLog,
    lift: Real,
    hold: Real,
    id: str,
    article: str,
    name: str,
    stand_in: str | None = None,
) -> None:
    skewed = max(map(abs, girder.bridge.skew or (0.0,))) > _MILD_SKEW + 1e-9
    log.check(
        id,
        lift,
        hold,
        Dim.FORCE,
        article,
        name,
        stations=girder.supports[girder.bearings],
        location=girder.bearing_locations,
        cautions=[_ACUTE_CORNER] * (skewed and girder.exterior and not girder.analysis.is_refined),
        stand_in=stand_in,
    )


def _ties(girder: LrfdGirder) -> Floats:
    """The factored resistance of what ties each bearing down."""
    ties = np.zeros(len(girder.bearings))
    for tie in girder.bridge.hold_downs or ():
        ties[np.isin(girder.bearings + 1, tie.supports)] = tie.resistance
    return ties


def lift_and_hold(girder: LrfdGirder, combination: Combination, R_WS: Real = 0.0) -> tuple[Real, Real]:
    """What lifts each bearing, with a further factored pull, and what holds it down."""
    reactions, factors = girder.reactions, girder.factors("reaction", combination, "min")
    live = reactions.live(combination.live_load, "min") if combination.live else 0.0
    weight = reactions.dc1 + reactions.dc2 - girder.placement.uncertain_reaction
    lift = loads.lifting_reaction(R_DC=weight, R_DW=reactions.dw, R_LL=live, R_WS=R_WS, **factors._asdict())
    return lift, loads.holding_reaction(gamma_DC=factors.gamma_DC, R_DC=weight, R_tie=_ties(girder))


def _uplift(girder: LrfdGirder, log: CheckLog, combination: Combination, wind_reaction: Real = None) -> None:
    id, R_WS = (_UPLIFT, 0.0) if wind_reaction is None else (_IN_WIND, wind_reaction)
    _enter_uplift(girder, log, *lift_and_hold(girder, combination, R_WS), id, "3.4.1", combination.name)


def side_pressure(girder: LrfdGirder, combination: Combination) -> Real:
    """The first edition has one pressure and scales it by the load factor; later ones have a speed for each case."""
    given = girder.bridge.wind or Wind()
    if usual := girder.code.overturning.on_side:
        low = (given.height or 0) <= lrfd_1994.WIND_HEIGHT
        return need(given.pressure or (usual if low else None), "wind.pressure")
    return design_pressure(given, combination)


def exposed_height(girder: LrfdGirder) -> tuple[Real, Real]:
    """From the bearings up to the roadway, and to the top of the barriers."""
    roadway = (girder.section.deepened.slab.top + girder.section.extent.depth_below).max()
    heights = [barrier.height for barrier in girder.bridge.barriers or ()]
    if girder.bridge.barriers is None or None in heights:
        heights = [girder.deck.barrier.height if girder.deck.barrier else None]
    barrier = max(filter(None, (*heights, *(each.height for each in girder.bridge.medians or ()))), default=0.0)
    return roadway, cautioned(roadway + _TALL_BARRIER, _BARRIER_UNKNOWN) if None in heights else roadway + barrier


def _wind_reaction(girder: LrfdGirder, combination: Combination) -> Real:
    """On the windward girder, with the cross-section turning as a rigid body."""
    across, winds, P_z = girder.cross_section, girder.code.overturning, side_pressure(girder, combination)
    x = across.narrowest.girders - across.narrowest.girders.mean()
    lever = {"x": abs(x[girder.position]), "sum_x2": (x**2).sum()}
    roadway, h = exposed_height(girder)
    p_v = cautioned(winds.under_deck, _WIND_UNCONFIRMED) if combination.name == "Strength III" else 0.0
    w_WS = loads.wind_uplift(p_v=p_v, B=np.ptp(across.edges), P_z=P_z, h=h, N_b=across.count, **lever)
    WL = winds.on_traffic if combination.live else 0.0
    w_WL = loads.traffic_wind_uplift(WL=WL, h_L=roadway + winds.traffic_height, **lever)
    w_WS = girder.code.recalled(w_WS, "The wind load (3.8)")
    L_trib = np.abs(girder.beam.solve(1.0, girder.beam.relative_stiffness("short_term")).reaction)
    if girder.analysis.is_refined:  # A skew or a curve may gather either part of the load at one bearing.
        spatial = cast("RefinedAnalysis", girder.analysis).loads
        parts = (spatial.on_finished_girders(each.tolist()) for each in (x**0, x / x[girder.position]))
        L_trib = np.max([L_trib, *(np.abs(each["reaction"][:, girder.position]) for each in parts)], axis=0)
    return loads.wind_reaction(eta=combination.eta, gamma_WS=combination.wind, w_WS=w_WS, w_WL=w_WL, L_trib=L_trib)


def _uplift_while_casting(girder: LrfdGirder, log: CheckLog) -> None:
    """Each pour takes the greater factor at the bearings that it lifts, and the lesser at those that it holds down."""
    dc = girder.combinations["Strength I"]["DC"]
    for name, reactions, is_front in girder.placement.reactions():
        lift = loads.lifting_while_casting(gamma_DC=dc.max, R_lift=np.minimum(as_array(reactions), 0).sum(axis=0))
        unsure = 0.0 if is_front or len(reactions) == 1 else girder.placement.uncertain_reaction
        hold = loads.holding_reaction(
            gamma_DC=dc.min, R_DC=np.maximum(as_array(reactions), 0).sum(axis=0) - unsure, R_tie=_ties(girder)
        )
        stand_in = _ALL_POURED if is_front and girder.line.loads.dc1 else None
        _enter_uplift(girder, log, lift, hold, _UPLIFT, "6.10.3.1", f"Construction, {name}", stand_in)


def unbraced_supports(girder: LrfdGirder) -> list[str]:
    """Every check of buckling takes the girder as held against twisting at its supports. An abutment holds its own."""
    if girder.keys.cross_frames is None or girder.line.abutments:
        return []
    frames = np.clip(girder.keys.cross_frames, *girder.ends)
    supports = zip(girder.supports.tolist(), girder.support_locations.tolist(), strict=True)
    return [location for station, location in supports if np.abs(frames - station).min(initial=np.inf) > AT_SUPPORT]


def _bracing(girder: LrfdGirder, log: CheckLog) -> None:
    for location in unbraced_supports(girder):
        log.not_checked("girder.support_bracing", _UNBRACED, location=location, article="6.7.4.2")
