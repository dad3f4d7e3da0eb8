"""The load combinations of Table 3.4.1-1, and what they make of a girder's load cases."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Flags, Floats
from bim_bridge.model.superstructure.owner import LoadFactors
from bim_bridge_calc.codes.aashto import loads, restraint
from bim_bridge_calc.core import Real, cached_method, take
from bim_bridge_calc.superstructure import Combination, Component, GirderLine, Sense
from bim_bridge_calc.superstructure.analysis.integral_frame import RESTRAINT_CASES
from bim_bridge_calc.superstructure.analysis.line_girder import LIVE_CASES
from bim_bridge_calc.superstructure.effects import PERMANENT, ComponentEffects, LoadEffects, LoadFactor, SectionStage

_RULES: dict[Component, tuple[str, Callable[..., Real]]] = {
    "moment": ("M", loads.factored_moment),
    "shear": ("V", loads.factored_shear),
    "reaction": ("R", loads.factored_reaction),
}
_USUAL_CASES = frozenset((*PERMANENT, *LIVE_CASES, *RESTRAINT_CASES))


class Factors(NamedTuple):
    """A combination's factors at each station, with the load modifier in them."""

    gamma_DC: Real
    gamma_DW: Real
    gamma_LL: Real


class Staged(NamedTuple):
    """A factored moment, by the section that carries each part."""

    M_D1: Real
    """The moment on the girder alone."""
    M_D2: Real
    """The moment on the long-term section, with any redistribution moment."""
    M_L: Real
    """The moment on the short-term section."""

    @property
    def deck_in_tension(self) -> Flags:
        return np.asarray(self.M_D2 + self.M_L < 0)


def combination_table(*, wind: tuple[float, float, float], fatigue: dict[str, float]) -> dict[str, Combination]:
    """The table, given an edition's factors on wind in Strength III, Strength V and Service I, and on fatigue.

    Temperature and shrinkage take 1.0. The code's 0.5 for temperature is for uncracked concrete, and is not taken.
    """
    whole, none = LoadFactor(1.0, 1.0), LoadFactor(0.0, 0.0)
    service = {"DC": whole, "DW": whole, "EH": whole, "TU": whole}
    strength = service | {"DC": LoadFactor(1.25, 0.9), "DW": LoadFactor(1.5, 0.65), "EH": LoadFactor(1.5, 0.9)}

    def row(
        name: str, lasting: dict[str, LoadFactor], live: float, wind: float = 0.0, load: str = "design"
    ) -> Combination:
        return Combination(
            name, lasting | {"LL": LoadFactor(live), "WS": LoadFactor(wind)}, load, is_strength="Strength" in name
        )

    rows = (
        row("Strength I", strength, 1.75),
        row("Strength II", strength, 1.35, load="permit"),
        row("Strength III", strength, 0.0, wind[0]),
        row("Strength IV", strength | {"DC": LoadFactor(1.5, 0.9)}, 0.0),
        row("Strength V", strength, 1.35, wind[1]),
        row("Service I", service, 1.0, wind[2]),
        row("Service II", service, 1.3),
        *(row(name, service | {"DC": none, "DW": none}, factor, load="fatigue") for name, factor in fatigue.items()),
    )
    return {each.name: each for each in rows}


def load_modifier(line: GirderLine) -> float:
    """The load modifier at the strength limit state."""
    return line.value_or_default(line.bridge.load_modifier, "load_modifier", 1.0, Dim.NONE, "1.3.2")


def with_project_factors(usual: Mapping[str, Combination], line: GirderLine) -> dict[str, Combination]:
    """The combinations with the load modifier and the owner's factors. Strength II needs permit vehicles."""
    table = {name: row for name, row in usual.items() if name != "Strength II" or line.owner.permit_vehicles}
    for override in line.owner.load_factors or ():
        if override.combination in table:
            table[override.combination] = _overridden(table[override.combination], override)
    return {name: replace(row, eta=load_modifier(line)) if row.is_strength else row for name, row in table.items()}


def _overridden(row: Combination, owner: LoadFactors) -> Combination:
    def pick(load: str, *given: float | None) -> LoadFactor:
        return LoadFactor(*(usual if own is None else own for own, usual in zip(given, row[load], strict=False)))

    DC, DW = pick("DC", owner.dc_max, owner.dc_min), pick("DW", owner.dw_max, owner.dw_min)
    return row.with_factors(DC=DC, DW=DW, LL=pick("LL", owner.live), WS=pick("WS", owner.wind))


def factors_on(combination: Combination, weight: Real, surfacing: Real) -> Factors:
    """A permanent load takes its greater factor where its effect is positive, and its lesser where it relieves."""
    eta, dc, dw = combination.eta, combination["DC"], combination["DW"]
    return Factors(
        loads.dc_factor(adverse=weight >= 0, eta=eta, gamma_max=dc.max, gamma_min=dc.min),
        loads.dw_factor(adverse=surfacing >= 0, eta=eta, gamma_max=dw.max, gamma_min=dw.min),
        loads.live_factor(eta=eta, gamma=combination.live),
    )


@cached_method
def factors(effects: LoadEffects, component: Component, combination: Combination, sense: Sense) -> Factors:
    """The factors that give one side of the envelope of a combination."""
    sign, own, dc, dw = (
        1 if sense == "max" else -1,
        ComponentEffects(effects, component),
        combination["DC"],
        combination["DW"],
    )
    weight = sign * (own.dc1 + own.dc2) if dc.max != dc.min else 0.0
    return factors_on(combination, weight, sign * own.dw if dw.max != dw.min else 0.0)


def unfactored(own: ComponentEffects, combination: Combination, sense: Sense) -> tuple[Real, Real, Real, Real]:
    """DC1, DC2, DW and live load. A load that the combination leaves out need not be known."""
    dc1, dc2 = (own.dc1, own.dc2) if any(combination["DC"]) else (0.0, 0.0)
    live = own.live(combination.live_load, sense) if combination.live else 0.0
    return dc1, dc2, own.dw if any(combination["DW"]) else 0.0, live


@cached_method
def deck_loads(effects: LoadEffects, component: Component, combination: Combination, sense: Sense) -> Real:
    """The factored effect of DC, DW and live load alone."""
    (letter, rule), gammas = _RULES[component], factors(effects, component, combination, sense)
    names = (f"{letter}_{load}" for load in ("DC1", "DC2", "DW", "LL"))
    values = unfactored(ComponentEffects(effects, component), combination, sense)
    return rule(**gammas._asdict(), **dict(zip(names, values, strict=True)))


def restraint_loads(effects: LoadEffects, component: Component, combination: Combination, sense: Sense) -> Real:
    """The factored effect of earth, temperature and shrinkage on a frame; None where there is none to add."""
    if "EH" not in effects.cases or not any(combination["DC"]):
        return None
    letter, rule = ("M", restraint.restraint_moment) if component == "moment" else ("F", restraint.restraint_force)
    values = {f"{letter}_{case}": effects.of(case, component, sense) for case in RESTRAINT_CASES}
    gamma_EH = _factor(combination, "EH", values[f"{letter}_EH"], sense)
    gamma_LS = combination.eta * combination.live * (combination.live_load != "fatigue")
    return rule(gamma_EH=gamma_EH, gamma_LS=gamma_LS, gamma_TU=combination.eta * combination["TU"].max, **values)


def _factor(combination: Combination, load: str, effect: Real, sense: Sense) -> Floats:
    eta, factor = combination.eta, combination[load]
    return np.where(effect * (1 if sense == "max" else -1) >= 0, eta * factor.max, min(1 / eta, 1) * factor.min)


def further_loads(
    effects: LoadEffects, component: Component, combination: Combination, sense: Sense
) -> Iterator[tuple[SectionStage, Real]]:
    """The stage and the factored effect of each load case that an analysis or a girder type has added."""
    for case in (case for case in effects.cases if case not in _USUAL_CASES):
        effect = effects.of(case, component, sense)
        yield effects.cases[case].stage, _factor(combination, case, effect, sense) * effect


@cached_method
def factored(effects: LoadEffects, component: Component, combination: Combination, sense: Sense) -> Real:
    if component == "axial":
        return _axial(effects, combination, sense)
    effect = deck_loads(effects, component, combination, sense)
    if (more := restraint_loads(effects, component, combination, sense)) is not None:
        is_moment = component == "moment"
        effect = (
            restraint.framed_moment(M_u=effect, M_R=more) if is_moment else restraint.framed_force(F_u=effect, F_R=more)
        )
    for _, further in further_loads(effects, component, combination, sense):
        effect = effect + further
    return effect


@cached_method
def staged(effects: LoadEffects, combination: Combination, sense: Sense) -> Staged:
    gamma_DC, gamma_DW, gamma_LL = factors(effects, "moment", combination, sense)
    dc1, dc2, dw, live = unfactored(ComponentEffects(effects, "moment"), combination, sense)
    moments: dict[SectionStage, Real] = {
        "bare": loads.moment_on_steel(gamma_DC=gamma_DC, M_DC1=dc1),
        "long_term": loads.long_term_moment(gamma_DC=gamma_DC, M_DC2=dc2, gamma_DW=gamma_DW, M_DW=dw),
        "short_term": loads.short_term_moment(gamma_LL=gamma_LL, M_LL=live),
    }
    if (M_R := restraint_loads(effects, "moment", combination, sense)) is not None:
        moments["long_term"] = restraint.framed_long_term_moment(M_D2=moments["long_term"], M_R=M_R)
    for stage, further in further_loads(effects, "moment", combination, sense):
        moments[stage] = moments[stage] + further
    return Staged(*moments.values())


def _axial(effects: LoadEffects, combination: Combination, sense: Sense) -> Real:
    """The force in the girder of a frame, with both its end moments at this side of their envelopes."""
    c_A, c_B = effects.thrust()
    M = deck_loads(effects, "moment", combination, sense)
    F_u = restraint.thrust(M_A=take(M, 0), M_B=take(M, -1), c_A=c_A, c_B=c_B)
    return restraint.framed_force(F_u=F_u, F_R=restraint_loads(effects, "axial", combination, sense))
