"""The factored loads on the cross-frames: analysed forces, and what acts on each frame besides."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, cast

import numpy as np

from bim_bridge.model import unit
from bim_bridge_calc.codes.aashto import bracing as code
from bim_bridge_calc.codes.aashto.flexure import lateral
from bim_bridge_calc.core import Real, analysed, cached_method, maximum, need
from bim_bridge_calc.superstructure import SENSES, Combination, ComponentEffects, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ...combinations import factors_on, unfactored
from ...supports import exposed_height, side_pressure
from ..flexure.lrfd_9_10 import casting
from ..lateral_moments import radius
from . import stability
from .frames import Frames

if TYPE_CHECKING:
    from bim_bridge_calc.superstructure.analysis.refined import RefinedAnalysis
    from bim_bridge_calc.superstructure.analysis.refined.placement import RefinedPlacement

SIGNS: dict[Sense, int] = {"max": 1, "min": -1}
WIDEST_RANGE = 150 * unit("degF").size
"""Of the temperature of steel in a cold climate; it is taken where none is given."""
_RELIEVING = 0.9


@dataclass(frozen=True, eq=False)
class Load:
    """One combination. All but ``analysed`` have an entry for each frame, and act either way."""

    name: str
    analysed: dict[Sense, Real] = field(default_factory=lambda: dict.fromkeys(SENSES, 0.0))
    """Each force of the refined analysis: its greatest tension, and its greatest compression as a positive number."""
    H: Real = 0.0
    """Wind, at the bottom flange."""
    M_br: Real = 0.0
    """What holds the girders against buckling."""
    M_c: Real = 0.0
    """The twist of girders on a flat curve."""
    M_o: Real = 0.0
    """That of an exterior girder under its brackets."""


@cached_method
def in_service(frames: Frames, combination: Combination) -> Load:
    """On the finished bridge."""
    if frames.refined:
        return Load(combination.name, {sense: _analysed(frames, combination, sense) for sense in SENSES})
    H = _wind(frames, combination) if combination.wind else 0.0
    if not frames.first.bridge.is_curved:
        return Load(combination.name, H=H)
    M_u = frames.greatest(lambda x: np.maximum(*(np.abs(x.moment(combination, sense)) for sense in SENSES)))
    return Load(combination.name, H=H, M_c=_on_curve(frames, M_u))


def _on_curve(frames: Frames, M_u: Real) -> Real:
    return code.curvature_couple(M_u=M_u, L_b=frames.L_b, R=frames.beside(radius).min(axis=(0, 1)))


def _analysed(frames: Frames, combination: Combination, sense: Sense) -> Real:
    girder, sign = frames.first, SIGNS[sense]
    dc1, dc2, dw, live = (sign * x for x in unfactored(ComponentEffects(girder.effects, "bars"), combination, sense))
    gammas = factors_on(combination, dc1 + dc2, dw)._asdict()
    P_a = code.factored_force(P_DC=dc1 + dc2, P_DW=dw, P_LL=live, **gammas)
    P_WS, P_WL = 0.0, 0.0
    if combination.wind:
        on_structure, on_traffic = _unit_winds(frames)
        P_WS = side_pressure(girder, combination) * on_structure
        P_WL = combination.eta * girder.code.overturning.on_traffic * on_traffic * bool(combination.live)
    strain = girder.section.expansion * (girder.bridge.temperature_range or WIDEST_RANGE) / 2
    P_TU = strain * np.abs(
        analysed(cast("RefinedAnalysis", frames.refined).loads.expansion["bars"], "a unit strain of the bridge")
    )
    gamma_WS, gamma_TU = combination.eta * combination.wind, combination.eta * combination["TU"].max
    return code.with_weather(P_a=P_a, gamma_WS=gamma_WS, P_WS=P_WS, P_WL=P_WL, gamma_TU=gamma_TU, P_TU=P_TU)


def _above_flanges(girder: SteelGirder) -> Real:
    """The height of the deck and its barrier."""
    return exposed_height(girder)[1] - girder.depth.max()


@cached_method
def _unit_winds(frames: Frames) -> tuple[Real, Real]:
    """The magnitude of each force under a unit pressure from the worse side, and under a unit line load on the deck."""
    wind, count = partial(cast("RefinedAnalysis", frames.refined).loads.wind, "short_term"), len(frames.girders)

    def on(side: int, top: Real, bottom: Real) -> Real:
        return np.abs(wind(*([x if n == side else 0.0 for n in range(count)] for x in (top, bottom)))["bars"])

    sides = ((0, frames.girders[0]), (count - 1, frames.girders[-1]))
    pushed = (on(side, girder.depth / 2 + _above_flanges(girder), girder.depth / 2) for side, girder in sides)
    return np.maximum(*pushed), on(0, 1.0, 0.0)


def worst_share(frames: Frames) -> float:
    """The part of a support's wind that passes through one bay, if an outer bearing takes it all."""
    count = len(frames.girders)
    return max((count - 1) / count, 1 / (count - 1))


def _wind(frames: Frames, combination: Combination) -> Real:
    """A frame in a span takes the lower half of the girder. One at a support takes all that the deck brings it."""
    girder, held = frames.first, frames.at_support & ~bool(frames.first.line.abutments)

    def reaction(each: SteelGirder) -> Real:
        lengths = np.abs(each.beam.solve(1.0, each.beam.relative_stiffness("short_term")).reaction)
        return np.bincount(each.bearings, lengths)[np.abs(each.stations[:, None] - each.supports).argmin(axis=1)]

    depth = frames.greatest(lambda each: each.depth)
    return code.wind_on_frame(
        gamma_WS=combination.eta * combination.wind,
        P_z=side_pressure(girder, combination),
        h=np.where(held, depth + frames.greatest(_above_flanges), depth / 2),
        w_WL=combination.eta * girder.code.overturning.on_traffic * held * bool(combination.live),
        L_w=np.where(held, worst_share(frames) * frames.greatest(reaction), frames.L_b),
    )


def while_casting(frames: Frames) -> Iterator[Load]:
    """The first edition has no construction loads."""
    girder = frames.first
    is_bare = girder.code.examples_only
    for row in (casting.Factors("1.25 DC", girder.code.casting_factor, 0.0),) if is_bare else casting.CASTING:
        gamma_DC, gamma_C = girder.casting_eta * row.gamma_DC, girder.casting_eta * row.gamma_C
        load = Load(f"Construction: {row.name}", M_o=0.0 if is_bare else _brackets(frames, gamma_DC, gamma_C))
        if girder.rules.bracing.stability == "required":
            load = replace(load, M_br=stability.brace_moment(frames, row))
        if frames.refined:
            load = replace(load, analysed={sense: _poured(frames, gamma_DC, gamma_C, sense) for sense in SENSES})
        elif girder.bridge.is_curved:
            M_u = frames.greatest(partial(_casting_moment, gamma_DC=gamma_DC, gamma_C=gamma_C))
            load = replace(load, M_c=_on_curve(frames, M_u))
        yield load


def _casting_moment(girder: SteelGirder, gamma_DC: float, gamma_C: float) -> Real:
    crew = np.maximum(*map(np.abs, girder.placement.construction_moments().values())) if gamma_C else 0.0
    return gamma_DC * np.abs([stage.moment for stage in girder.placement.stages]).max(axis=0) + gamma_C * crew


def _poured(frames: Frames, gamma_DC: float, gamma_C: float, sense: Sense) -> Real:
    placement, sign = cast("RefinedPlacement", frames.first.placement), SIGNS[sense]
    P_C: Real = 0.0
    if gamma_C:
        placement.require_construction_load()
        P_C = sign * analysed(placement.analysis.loads.crew(machine=True)[sense]["bars"], "construction loads")
    P_DC = analysed(
        np.max([sign * stage["bars"] for stage in placement.whole_stages.values()], axis=0),
        "the worst stage of deck placement",
    )
    return code.casting_force(gamma_DC=np.where(P_DC > 0, gamma_DC, _RELIEVING), P_DC=P_DC, gamma_C=gamma_C, P_C=P_C)


def _brackets(frames: Frames, gamma_DC: float, gamma_C: float) -> Real:
    """The frames of an outer bay hold the exterior girder upright, with the finishing machine right beside them."""
    couples, given = [], frames.first.placement.given
    for side, (girder, bay) in enumerate(((frames.first, 0), (frames.girders[-1], len(frames.girders) - 2))):
        if a := girder.cross_section.overhangs[side]:
            w_DC = lateral.concrete_on_brackets(w_c=girder.slab.unit_weight, t_s=girder.slab.overhang_thickness, a=a)
            couple = code.bracket_couple(
                gamma_DC=gamma_DC,
                w_DC=w_DC if given.bracket_concrete is None else given.bracket_concrete,
                gamma_C=gamma_C,
                w_C=need(given.bracket_load, "construction.bracket_load"),
                P_m=need(given.finishing_machine, "construction.finishing_machine"),
                a=a * (frames.bays == bay),
                L_b=frames.L_b,
            )
            couples.append(couple)
    return maximum(0.0, *couples)


@cached_method
def fatigue_range(frames: Frames) -> Load:
    """Under one passage of the fatigue truck, unfactored."""
    if frames.refined:
        own = ComponentEffects(frames.first.effects, "bars")
        return Load("Fatigue", dict.fromkeys(SENSES, own.fatigue_max - own.fatigue_min))
    return Load(
        "Fatigue", M_c=_on_curve(frames, frames.greatest(lambda x: x.moments.fatigue_max - x.moments.fatigue_min))
    )
