"""The slab across its width, as reinforced concrete. A web answers for the cuts on both sides of it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats, Ints
from bim_bridge.model.slab import SlabBars
from bim_bridge_calc.codes.jra import allowable, concrete, loads
from bim_bridge_calc.core import Real, maximum, need, take
from ..analyse.deck import Deck
from .strength import ULTIMATE, torsion_steel
from .stresses import SENSES
from .web_checks import WebChecks

_TIE = 10.0  # A station this near the middle between two crossings takes both.


class Face(NamedTuple):
    """The bars that resist moments of one sense, beside each station."""

    sense: str
    a_s: float
    d: Floats
    m: Real
    m_dead: Real
    m_d: Real
    m_u: Real


def _beside(deck: Deck) -> Ints:
    """(6, stations): the nearest crossings behind and ahead of each station, left of its web, on it and right of it."""
    stations, crossings = deck.stations, deck.grid.crossings
    x = stations.at + deck.by_station(deck.grid.supports[0])
    nearest = np.zeros((3, 2, len(x)), dtype=np.intp)
    for web in range(len(deck.section.webs)):
        ours = stations.web == web
        for row, line in enumerate(np.clip(web + np.array([-0.5, 0, 0.5]), 0.5, len(deck.section.cuts) - 0.5)):
            there = np.flatnonzero(crossings.web == line)
            there = there if there.size else np.flatnonzero(crossings.web == line - 0.5)
            nudged = x[ours, None] + np.reshape([-_TIE, _TIE], (2, 1, 1))
            nearest[row][:, ours] = there[np.abs(nudged - crossings.x[there]).argmin(axis=-1)]
    return nearest.reshape(6, -1)


def _faces(deck: Deck) -> Iterator[Face]:
    secondary, bars, webs = deck.secondaries[-1].transverse, deck.slab.bars or SlabBars(), deck.section.webs
    d = deck.by_station([min(cut.depth for cut in web.cuts) for web in webs]) - need(bars.inset, "bars.inset")
    sigma_sy, beside = need(bars.yield_strength, "bars.yield_strength"), _beside(deck)
    for (sign, sense), key in zip(SENSES.items(), ("transverse_bottom", "transverse_top"), strict=True):
        a_s = need(getattr(bars, key), f"bars.{key}")
        parts: dict[str, Real] = {
            "m_D": sign * deck.dead.transverse,
            "m_L": deck.live[sign].transverse,
            "m_S": sign * secondary,
        }
        service, ultimate = loads.service_transverse_moment, loads.ultimate_transverse_moment
        m, m_dead, m_d = (
            maximum(*(take(combined, row) for row in beside))
            for combined in (service(**parts), service(**parts | {"m_L": 0.0}), ultimate(**parts))
        )
        flanges = [min(cut.top if sign > 0 else cut.bottom for cut in web.cuts) for web in webs]
        t = deck.by_station(flanges) if deck.section.holes else d
        m_u = concrete.transverse_strength(a_s=a_s, sigma_sy=sigma_sy, sigma_ck=deck.strength, d=d, t=t)
        yield Face(sense, a_s, d, m, m_dead, m_d, m_u)


def check(checks: WebChecks) -> None:
    deck = checks.deck
    a_t, sigma_sy = torsion_steel(deck), need((deck.slab.bars or SlabBars()).yield_strength, "bars.yield_strength")
    limit = allowable.bar_stress(deck.layout.spans.min(), sigma_sy)
    lasting = allowable.bar_stress_under_dead_load(sigma_sy)
    for sense, a_s, d, m, m_dead, m_d, m_u in list(_faces(deck)):
        name = f"{ULTIMATE}, {sense}"
        checks.webs("transverse.flexure", m_d, m_u, Dim.MOMENT_PER_WIDTH, "III 4.2.4", name, applies=m_d > 0)
        for state, moment, allowed in (("Service", m, limit), ("Dead load", m_dead, lasting)):
            stress = concrete.cracked_bar_stress(m=moment, a_s=a_s, d=d, n=concrete.MODULAR_RATIO)
            case = f"{state}, {sense}"
            checks.webs("transverse.bar_stress", stress, allowed, Dim.STRESS, "III 3.3", case, applies=moment > 0)
        needed = concrete.transverse_steel(a_t=a_t, m_d=m_d, m_u=m_u, a_s=a_s)
        checks.webs("torsion.transverse", needed, a_s, Dim.AREA_PER_WIDTH, "Imamura et al. 4.4", name)
