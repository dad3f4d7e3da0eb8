"""The slab between the girders, by the empirical method (9.7.2)."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import deck as code
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.core import CannotCheckError, Real, need
from .longitudinal import least_areas
from .slab import DeckSlab

SQUARE_ENOUGH = math.radians(25) + 1e-9
"""Past this skew the bars are doubled in the end zones."""
_RETYPED = 1e-7  # A value that misses its limit by this part of it is the limit, typed in other units.
_TAKEN = (
    "The empirical method also needs a water-cured deck of uniform depth, cast in place, and cross-frames at every "
    "support; choosing it is taken to say so."
)
_END_ZONES = unconfirmed("The doubling of the bars at skewed ends")
Comparisons = Iterator[tuple[Real, Real, Dim, str | None]]
"""Each a demand, a capacity, their dimension and what they speak of."""


def _span(slab: DeckSlab) -> Comparisons:
    yield slab.effective_length, slab.rules.empirical.longest, Dim.LENGTH, None


def _slenderness(slab: DeckSlab) -> Comparisons:
    yield code.span_to_depth(L_eff=slab.effective_length, t_s=slab.t_s), 18, Dim.NONE, "at most 18"
    shortest = slab.effective_length - np.ptp(slab.across.bays)
    yield 6, code.span_to_depth(L_eff=shortest, t_s=slab.t_s), Dim.NONE, "at least 6"


def _core(slab: DeckSlab) -> Comparisons:
    top, bottom = need(slab.keys.top_cover, "deck.top_cover"), need(slab.keys.bottom_cover, "deck.bottom_cover")
    core = code.core_depth(t_s=slab.t_s, c_top=top, c_bottom=bottom)
    yield slab.rules.empirical.least_core, core, Dim.LENGTH, None


def _overhang(slab: DeckSlab) -> Comparisons:
    yield (
        (3 if slab.barrier.continuous else 5) * slab.t_s,
        min(each.overhangs.min() for _, each in slab.across.along),
        Dim.LENGTH,
        None,
    )


def _materials(slab: DeckSlab) -> Comparisons:
    yield slab.rules.empirical.least_strength, slab.f_c, Dim.STRESS, "concrete"
    yield slab.rules.least_bar_strength, slab.f_y, Dim.STRESS, "bars"


def _connectors(slab: DeckSlab) -> Comparisons:
    """Two connectors in each 600 mm where the girder hogs."""
    for girder in (girder for girder in dict.fromkeys(slab.girders) if girder.continuous.any()):
        for density in girder.connectors_over_piers():
            yield 2, density * slab.rules.empirical.stud_pitch, Dim.NONE, girder.name


def _steel(slab: DeckSlab) -> Comparisons:
    rules = slab.rules.empirical
    yield rules.top_steel, slab.top.area, Dim.AREA_PER_WIDTH, "top bars across"
    yield rules.bottom_steel, slab.bottom.area, Dim.AREA_PER_WIDTH, "bottom bars across"
    top, bottom = least_areas(slab)
    yield rules.top_steel, top, Dim.AREA_PER_WIDTH, "top bars along"
    yield rules.bottom_steel, bottom, Dim.AREA_PER_WIDTH, "bottom bars along"


def _spacing(slab: DeckSlab) -> Comparisons:
    widest = slab.rules.widest_spacing
    yield max(slab.top.spacing, slab.bottom.spacing), widest, Dim.LENGTH, "bars across"
    yield need(slab.keys.bar_spacing, "deck.bar_spacing"), widest, Dim.LENGTH, "bars along"


def _end_zones(slab: DeckSlab) -> Comparisons:
    if np.abs(slab.first.skews[slab.first.ends_at | slab.first.line.is_articulated]).max() > SQUARE_ENOUGH:
        factor = need(slab.keys.end_zone_factor, "deck.end_zone_factor")
        yield from ((2 * least, factor * area, dim, name) for least, area, dim, name in _steel(slab))


_Check = Callable[[DeckSlab], Comparisons]
_CONDITIONS: dict[str, _Check] = {
    "span": _span,
    "slenderness": _slenderness,
    "core": _core,
    "overhang": _overhang,
    "materials": _materials,
    "connectors": _connectors,
}
_BARS: dict[str, _Check] = {"steel": _steel, "spacing": _spacing, "end_zones": _end_zones}


def _enter(slab: DeckSlab, name: str, check: _Check, article: str, cautions: tuple[str, ...]) -> bool:
    """Whether nothing that could be compared fails."""
    id, holds = f"deck.empirical.{name}", True
    with slab.log.attempt(id, article=article):
        for demand, capacity, dim, part in check(slab):
            notes = (*slab.rules.empirical.cautions, *cautions)
            size = demand if 0 < demand - capacity < _RETYPED * demand else capacity
            slab.log.check(id, demand, size, dim, article, cautions=notes, reason=part)
            holds &= bool(demand <= size)
    return holds


def check(slab: DeckSlab) -> None:
    if not slab.first.composite:
        raise CannotCheckError('the empirical method is for composite decks; use deck.method = "strip"')
    held = [_enter(slab, name, condition, "9.7.2.4", ()) for name, condition in _CONDITIONS.items()]
    if not all(held):
        reason = 'a condition of the empirical method is not met; use deck.method = "strip"'
        slab.log.not_checked("deck.empirical.steel", reason, article="9.7.2.5")
        return
    for name, bars in _BARS.items():
        _enter(slab, name, bars, "9.7.2.5", {"steel": (_TAKEN,), "end_zones": (_END_ZONES,)}.get(name, ()))
