"""The bars along the bridge: distribution, shrinkage, and the one percent over the piers."""

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge_calc.codes.aashto import deck as code
from bim_bridge_calc.core import CannotCheckError, as_float, from_inputs, maximum, need
from ..girder import LrfdGirder
from .slab import DeckSlab


def areas(girder: LrfdGirder) -> tuple[Floats, Floats]:
    """The areas of the bars above mid-slab and of the others, for a unit width, at each station."""
    top, bottom = np.zeros((2, len(girder.stations)))
    for layer in girder.line.bar_layers:
        face = top if layer.depth < girder.slab.thickness / 2 else bottom
        face += layer.area * girder.within(layer.start, layer.to)
    return from_inputs((top, bottom), "deck.bars")


def least_areas(slab: DeckSlab) -> tuple[float, float]:
    """In the top and in the bottom. Layers that leave a face bare are taken to be only those that the girders count."""
    top, bottom = areas(slab.first)
    if slab.first.line.bar_layers and not (top.all() and bottom.all()):
        raise CannotCheckError("deck.bars does not give a top and a bottom layer along the whole bridge")
    return as_float(top.min()), as_float(bottom.min())


def check_distribution(slab: DeckSlab, location: str | None = None) -> None:
    with slab.log.attempt("deck.distribution", location=location, article="9.7.3.2"):
        slab.log.check(
            "deck.distribution",
            slab.rules.distribution_steel(S=slab.effective_length, A_s=slab.bottom.area),
            least_areas(slab)[1],
            Dim.AREA_PER_WIDTH,
            "9.7.3.2",
            location=location,
        )


def check_shrinkage(slab: DeckSlab) -> None:
    log, article = slab.log, slab.rules.articles["shrinkage"]
    with log.attempt("deck.shrinkage.steel", article=article):
        least = slab.rules.shrinkage_steel(b=as_float(np.ptp(slab.across.edges)), h=slab.thickness, f_y=slab.f_y)
        area = min(*least_areas(slab), slab.top.area, slab.bottom.area)
        log.check("deck.shrinkage.steel", least, area, Dim.AREA_PER_WIDTH, article)
    with log.attempt("deck.shrinkage.spacing", article=article):
        spacing, widest = need(slab.keys.bar_spacing, "deck.bar_spacing"), slab.widest_spacing(3 * slab.t_s)
        log.check("deck.shrinkage.spacing", spacing, widest, Dim.LENGTH, article)


def excess_tension(slab: DeckSlab, girder: LrfdGirder) -> Floats:
    """Positive where the one percent is needed, and NaN where that cannot be told."""
    if slab.rules.cracking_stress is None:
        return girder.permanent_hogging.astype(float)
    service = girder.staged(girder.combinations["Service II"], "min")
    moments = [(service.M_D2, service.M_L)]
    for stage in girder.placement.sequence:
        moments.append((0, girder.casting_eta * girder.code.casting_factor * stage.composite_moment))
    stresses = []
    for each in girder.section.at_each_haunch:
        section = {"y": each.slab.top - each.short_term.y_na, "I": each.short_term.I, "n": each.modular_ratio}
        stresses += [code.deck_tension(M_LT=M_LT, M_ST=M_ST, **section) for M_LT, M_ST in moments]
    return np.asarray(
        maximum(*stresses) - slab.rules.cracking_stress(f_c=slab.f_c, lambda_c=girder.slab.density_factor)
    )


def _extent(stations: Floats, excess: Floats, here: Floats) -> tuple[float, float]:
    """The ends of the stretch in which ``excess`` is positive, among the stations ``here``."""

    def crossing(inside: int, outside: int) -> float:
        if not 0 <= outside < len(stations) or not excess[outside] <= 0:
            return float(stations[inside])
        return float(np.interp(0, excess[[outside, inside]], stations[[outside, inside]]))

    first, last = np.flatnonzero(here)[[0, -1]]
    return crossing(first, first - 1), crossing(last, last + 1)


def _check_area(slab: DeckSlab, girder: LrfdGirder, article: str) -> dict[str, tuple[float, float]]:
    """Returns the length that needs the bars, at each pier that has one."""
    piers, excess = np.flatnonzero(girder.continuous), excess_tension(slab, girder)
    nearest = piers[np.abs(girder.inside[:, None] - girder.supports[piers]).argmin(axis=1)]
    locations = girder.support_locations[nearest]
    top, bottom = areas(girder)
    parts = [("deck.pier.steel", 1.0, top + bottom), ("deck.pier.top_layer", 2 / 3, top)]
    if len({layer.depth for layer in girder.line.bar_layers}) == 1 and (excess > 0).any():
        slab.log.not_checked(parts.pop()[0], "deck.bars gives all the bars as one layer", article=article)
    for id, part, area in parts:
        slab.log.check(
            id,
            code.pier_steel(t_s=slab.t_s, part=part),
            area,
            Dim.AREA_PER_WIDTH,
            article,
            stations=girder.stations,
            location=locations,
            applies=excess > 0,
        )
    for location in np.unique(locations[np.isnan(excess)]).tolist():
        reason = "the given forces do not say how far the deck is in tension"
        slab.log.not_checked("deck.pier.steel", reason, location=location, article=article)
    poured = slab.rules.cracking_stress is None or not girder.placement.needs_pours
    if not poured and (top + bottom < code.pier_steel(t_s=slab.t_s, part=1.0)).any():
        slab.log.not_checked("deck.pier.steel", "needs pours", article=article)
    needed = {location: (locations == location) & (excess > 0) for location in np.unique(locations).tolist()}
    return {location: _extent(girder.stations, excess, here) for location, here in needed.items() if here.any()}


def _check_bars(slab: DeckSlab, article: str) -> None:
    log, rules, keys = slab.log, slab.rules, slab.keys
    with log.attempt("deck.pier.bar_strength", article=article):
        least = rules.least_bar_strength
        log.check("deck.pier.bar_strength", least, slab.f_y, Dim.STRESS, article)
    with log.attempt("deck.pier.bar_size", article=article):
        size = need(keys.bar_diameter, "deck.bar_diameter")
        log.check("deck.pier.bar_size", size, rules.largest_pier_bar, Dim.LENGTH, article)
    if widest := rules.widest_pier_spacing:
        with log.attempt("deck.pier.spacing", article=article):
            spacing = need(keys.pier_bar_spacing or keys.bar_spacing, "deck.bar_spacing")
            log.check("deck.pier.spacing", spacing, widest, Dim.LENGTH, article)


def check_piers(slab: DeckSlab) -> None:
    article, extents = slab.rules.articles["pier"], []
    for girder in dict.fromkeys(slab.girders):
        with slab.log.attempt("deck.pier.steel", article=article):
            if girder.composite and girder.continuous.any():
                extents.append(_check_area(slab, girder, article))
    for location in dict.fromkeys(location for each in extents for location in each):
        starts, ends = zip(*(each[location] for each in extents if location in each), strict=True)
        slab.log.value("deck.pier.from", min(starts), Dim.DISTANCE, location=location)
        slab.log.value("deck.pier.to", max(ends), Dim.DISTANCE, location=location)
    if any(extents):
        _check_bars(slab, article)
