"""A stud's height, and its place across the flange and in the slab."""

import numpy as np

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto import studs as rules
from bim_bridge_calc.codes.aashto.cautions import unconfirmed
from bim_bridge_calc.codes.aashto.studs import LEAST_GAUGE
from bim_bridge_calc.core.check_log import CheckLog, need
from bim_bridge_calc.core.dimensions import Real
from bim_bridge_calc.systems.girder.aashto.steel_i.studs.spacing import Spacing
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder

HEIGHT, PENETRATION, COVER, GAUGE, EDGE = (
    f"studs.{name}" for name in ("height", "penetration", "cover", "gauge", "edge_distance")
)
_IN_LIGHTWEIGHT = unconfirmed("The least height of 7 diameters for a stud in lightweight concrete")


def haunch_over_flange(girder: SteelGirder) -> Real:
    return girder.slab.haunch - girder.top.original_thickness


def check_height(girder: SteelGirder, log: CheckLog, *, proposed: bool) -> None:
    studs, limits = need(girder.keys.studs, "studs.height"), girder.rules.studs
    h = need(studs.height, "studs.height")
    row: dict[str, Real] = {"dim": Dim.LENGTH, "proposed": proposed}
    with log.attempt(HEIGHT, article=limits.height_article):
        k, said = limits.least_height, limits.size_cautions
        if limits.least_height_in_lightweight and girder.slab.is_lightweight:
            k, said = limits.least_height_in_lightweight, (_IN_LIGHTWEIGHT,)
        least = rules.in_diameters(k=k, d=need(studs.diameter, "studs.diameter"))
        log.check(HEIGHT, demand=least, capacity=h, article=limits.height_article, cautions=said, **row)
    with log.attempt(PENETRATION, COVER, article=limits.cover_article):
        h_p = rules.penetration(h=h, t_h=haunch_over_flange(girder))
        cover = rules.cover(t_deck=need(girder.deck.thickness, "deck.thickness"), h_p=h_p)
        along: dict[str, Real] = {
            "stations": girder.stations,
            "location": girder.locations,
            "cautions": limits.cautions,
        }
        least_h_p = rules.penetration(h=h, t_h=girder.section.greatest_haunch - girder.top.original_thickness)
        for id, size in ((PENETRATION, least_h_p), (COVER, cover)):
            log.check(id, demand=limits.embedment, capacity=size, article=limits.cover_article, **along, **row)


def check_across(spacing: Spacing, log: CheckLog, *, proposed: bool) -> float:
    """Returns the gauge: as given, or else the widest that leaves the least edge distance everywhere."""
    girder, limits, gauge, n = spacing.girder, spacing.limits, spacing.studs.gauge, spacing.counts
    sides = [np.searchsorted(girder.stations, spacing.stations + shift) for shift in (-1e-3, 1e-3)]
    at = np.clip(sides, 1, len(girder.stations) - 1) - 1
    sizes = {"b_f": girder.top.width[at], "n": n, "d": need(spacing.studs.diameter, "studs.diameter")}
    row: dict[str, Real] = {
        "dim": Dim.LENGTH,
        "article": limits.across_article,
        "cautions": limits.cautions,
        "proposed": proposed,
    }
    row |= {"stations": spacing.stations, "location": girder.locations[at]}
    least = rules.in_diameters(k=LEAST_GAUGE, d=sizes["d"])
    widest = rules.maximum_gauge(edge=limits.edge, **sizes)
    log.check(GAUGE, demand=least, capacity=gauge or widest, applies=n > 1, **row)
    edge = rules.edge_distance(g=gauge or 0.0, **sizes)
    log.check(EDGE, demand=limits.edge, capacity=edge, applies=n > 0 if gauge else n == 1, **row)
    if gauge or not (n > 1).any():
        return gauge or float(least)
    return girder.line.value_or_default(
        None, "studs.gauge", float(widest[:, n > 1].min()), Dim.LENGTH, "the widest that fits"
    )
