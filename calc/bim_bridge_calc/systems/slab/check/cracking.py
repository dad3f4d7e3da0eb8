"""The webs against cracking: diagonal tension, and the bars that carry the flexural tension that is allowed."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge.model.slab import SlabBars
from bim_bridge_calc.codes.jra import allowable, concrete, loads
from bim_bridge_calc.core import Real, as_float, iterated_value, maximum, need
from ..analyse.deck import Deck
from ..analyse.prestress import Stage
from ..section import Web
from .strength import flow_of, inner_flow, thinner_flange
from .stresses import SENSES, moduli
from .web_checks import WebChecks

_STATES = {False: "Dead load", True: "Service"}  # By whether traffic acts.
_WITH_TRAFFIC = "it is held to the limit for dead load; the higher limit of III 3.2 with traffic would settle it"
_ZONE = "Area of the concrete that is in tension, net of voids, summed over thin layers of the web."
_PULL = "Force of the tensile stresses over that area."


def _first_moment(web: Web, axis: float) -> float:
    """The first moment of the part above the axis or of that below, whichever is the greater."""
    moments = web.layers * ((web.levels[:-1] + web.levels[1:]) / 2 - axis)
    return as_float(max(moments[moments > 0].sum(), -moments[moments < 0].sum()))


def _shape(deck: Deck) -> dict[str, Real]:
    section = deck.section
    return {
        "Q": deck.by_station([_first_moment(web, section.axis) for web in section.webs]),
        "I": deck.by_station(section.inertias),
        "A": deck.by_station(section.areas),
        "b_w": deck.by_station([web.thickness for web in section.webs]),
        "P": deck.final.least_axial,
    }


def _shears(deck: Deck, traffic: bool) -> Iterator[Real]:
    for sign in SENSES:
        S_L, stage = deck.live[sign].shear if traffic else 0.0, deck.final
        S_D, S_S = sign * deck.dead.shear, sign * stage.secondary.shear
        yield loads.service_shear(S_D=S_D, S_L=S_L, S_S=S_S, S_p=stage.shear(sign))


def diagonal_tension(checks: WebChecks) -> None:
    deck, shape = checks.deck, _shape(checks.deck)
    limit, at_best = (allowable.DIAGONAL_TENSION_ALONE[traffic].at(deck.strength) for traffic in _STATES)
    for traffic in (True, False):
        doubt: dict[str, Any] = {"stand_in": _WITH_TRAFFIC, "at_best": at_best} if traffic else {}
        for S in _shears(deck, traffic):
            stress = concrete.diagonal_tension(S=S, **shape)
            name = _STATES[traffic]
            checks.webs(
                "shear.diagonal_tension", stress, limit, Dim.STRESS, "III 4.3.3", name, traffic=traffic, **doubt
            )


def with_torsion(checks: WebChecks) -> None:
    """In the web under shear and torsion together, and in the thinner flange under torsion alone."""
    deck, shape = checks.deck, _shape(checks.deck)
    for traffic in (True, False):
        torques = (
            loads.service_torque(
                T_D=sign * deck.dead.torque,
                T_L=deck.live[sign].torque if traffic else 0.0,
                T_S=sign * deck.final.secondary.torque,
            )
            for sign in SENSES
        )
        q, name = flow_of(deck, maximum(*torques)), _STATES[traffic]
        limit = allowable.DIAGONAL_TENSION_WITH_TORSION[traffic].at(deck.strength)
        stress = concrete.diagonal_tension_with_torsion(S=maximum(*_shears(deck, traffic)), q=q, **shape)
        check = ("torsion.diagonal_tension", stress, limit, Dim.STRESS, "III 4.4.3", f"{name}, web")
        checks.webs(*check, traffic=traffic, **inner_flow(deck, limit))
        stress = concrete.flange_diagonal_tension(q=q, t=thinner_flange(deck), P=shape["P"], A=shape["A"])
        limit = allowable.DIAGONAL_TENSION_ALONE[traffic].at(deck.strength)
        checks.webs(
            "torsion.diagonal_tension", stress, limit, Dim.STRESS, "III 4.4.3", f"{name}, flange", traffic=traffic
        )


class Zone(NamedTuple):
    """The concrete of a web that is in tension."""

    area: Floats
    force: Floats


def tension_zone(web: Web, sign: int, at_face: Floats, gradient: Floats) -> Zone:
    """From the tension at the fibre that a moment of this sign stretches, and its fall for each unit of depth."""
    depths = np.abs(web.levels - web.levels[0 if sign > 0 else -1])
    edges = at_face[:, None] - gradient[:, None] * depths
    high, low = np.maximum(edges[:, :-1], edges[:, 1:]), np.minimum(edges[:, :-1], edges[:, 1:])
    share = np.clip(high / np.maximum(high - low, 1e-12), 0, 1)
    return Zone(share @ web.layers, (share * (high + np.maximum(low, 0)) / 2) @ web.layers)


def _bars_needed(deck: Deck, stage: Stage, M: Real, sign: int, sigma_sa: Real) -> Real:
    section = deck.section
    face = concrete.tensile_stress(P=stage.least_axial, A=deck.by_station(section.areas), M=M, Z=moduli(deck, sign)[1])
    at_face, gradient = np.asarray(face), np.asarray(M) / deck.by_station(section.inertias)
    zones = [
        tension_zone(web, sign, at_face[deck.stations.web == n], gradient[deck.stations.web == n])
        for n, web in enumerate(section.webs)
    ]
    area, force = np.where(at_face > 0, np.concatenate(zones, axis=1), 0.0)
    return concrete.tension_bars(
        sigma_t=face,
        T_c=iterated_value(force, "T_c", Dim.FORCE, by="layers", title=_PULL),
        A_t=iterated_value(area, "A_t", Dim.AREA, by="layers", title=_ZONE),
        sigma_sa=sigma_sa,
        s=deck.by_station([web.core if sign > 0 else web.right - web.left for web in section.webs]),
    )


def tension_bars(checks: WebChecks) -> None:
    deck, bars = checks.deck, checks.deck.slab.bars or SlabBars()
    final, transfer = deck.final, deck.transfer
    given = need(bars.longitudinal, "bars.longitudinal")
    sigma_sa = allowable.bar_stress(deck.layout.spans.min(), need(bars.yield_strength, "bars.yield_strength"))
    allowable.TENSION.at(deck.strength)  # raises past the strengths that the code allows for prestressing
    states = ("D + 1.35 L", final, deck.dead, True), ("Transfer", transfer, deck.structure, False)
    for name, stage, dead, traffic in states:
        for sign, sense in SENSES.items():
            M = loads.moment_for_tension_bars(
                M_D=sign * dead.moment,
                M_L=deck.live[sign].moment if traffic else 0.0,
                M_S=sign * stage.secondary.moment,
                M_P=stage.moment(sign),
            )
            needed, case = _bars_needed(deck, stage, M, sign, sigma_sa), f"{name}, {sense}"
            checks.webs("tension_bars", needed, given, Dim.AREA_PER_WIDTH, "III 6.5", case, traffic=traffic)
