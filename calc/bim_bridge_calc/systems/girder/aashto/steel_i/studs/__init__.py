"""Shear studs: those that are given are checked, and where no zones are given a layout is designed."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge.model.girder import Studs, StudZone
from bim_bridge_calc.codes.aashto import studs as rules
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.codes.aashto.studs import LEAST_GAUGE
from bim_bridge_calc.core import CannotCheckError, CheckLog, Number, Real, designed, need
from bim_bridge_calc.systems.girder.steel_i.detailing import SpliceDetail, StudLayout
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.steel_i.patterns import stud_runs
from .design import STOCK, design
from .plates import SplicePlate, splice_plates
from .spacing import GREATEST_PITCH, LEAST_PITCH, PITCH, Spacing
from .strength import stud_strength, studs_within

__all__ = ["COUNT", "check", "shares"]

COUNT, BARE_PIER = "studs.count", "studs.contraflexure"
_BARE_PIER = (
    "the girder has no studs over the pier; the studs to be added at contraflexure, and the bars that they anchor, "
    "are not covered"
)
_MOST_ROWS = 50_000
HEIGHT, PENETRATION, COVER, GAUGE, EDGE = (
    f"studs.{name}" for name in ("height", "penetration", "cover", "gauge", "edge_distance")
)
_IN_LIGHTWEIGHT = unconfirmed("The least height of 7 diameters for a stud in lightweight concrete")


def check(girder: SteelGirder, log: CheckLog, splices: Sequence[SpliceDetail] = ()) -> StudLayout | None:
    """The layout as checked; None if the girder is not composite, or its studs are not wholly known."""
    if not girder.composite:
        return None
    studs = girder.keys.studs or Studs()
    proposed = studs.zones is None and studs.per_row != 0
    with suppress(CannotCheckError):
        log.value("studs.strength", stud_strength(girder, studs).Q_r(), Dim.FORCE)
    with log.attempt(HEIGHT, PENETRATION, COVER):
        check_height(girder, log, proposed=proposed)
    with log.attempt(PITCH, COUNT, GREATEST_PITCH, LEAST_PITCH, GAUGE, EDGE):
        _need_sizes(studs, designing=proposed)
        plates = splice_plates(girder, splices)
        studs = designed(design(girder, studs, plates), "the proposed studs") if proposed else studs
        _require_few_rows(studs)
        placed = proposed or girder.keys.splices is not None
        _warn_of_rows_on_plates(log, Spacing(girder, studs, plates).displacing, counted=not placed)
        return _check_layout(Spacing(girder, studs, plates if placed else ()), log, proposed=proposed)
    return None


def shares(girder: SteelGirder, studs: Studs) -> list[float]:
    """For each region of the girder, the studs that it has over those that composite action needs."""
    _need_sizes(studs, designing=False)
    _require_few_rows(studs)
    spacing, strength = Spacing(girder, studs, splice_plates(girder, ())), stud_strength(girder, studs)
    counts = [(strength.count(region), region) for region in strength.regions()]
    return [studs_within(girder, region, spacing.stations, spacing.counts) / n for n, region in counts if n > 0]


def _require_few_rows(studs: Studs) -> None:
    if sum(run.spaces for run in stud_runs(studs)) > _MOST_ROWS:
        raise CannotCheckError(f"the zones hold more than {_MOST_ROWS} rows; check the unit of their pitch")


def _warn_of_rows_on_plates(log: CheckLog, plates: Sequence[SplicePlate], *, counted: bool) -> None:
    """Given rows are not taken off a splice whose very place is only proposed."""
    fate = "they are counted until the splices are given" if counted else "they are not counted"
    for plate in plates:
        whose = "" if plate.given else "proposed "
        log.warnings.append(f"Rows of studs stand on the {whose}top plate of {plate.location}; {fate}.")


def _need_sizes(studs: Studs, *, designing: bool) -> None:
    keys = ["diameter", *(["tensile_strength"] if designing else [])]
    if designing or any(zone.per_row is None for zone in studs.zones or ()):
        keys.append("per_row")
    if unknown := [f"studs.{key}" for key in keys if getattr(studs, key) is None]:
        need(None, ", ".join(unknown))


def _check_layout(spacing: Spacing, log: CheckLog, *, proposed: bool) -> StudLayout | None:
    girder, limits, stations, required = spacing.girder, spacing.limits, None, None
    with log.attempt(PITCH, article=limits.pitch_article):
        spacing.check_fatigue(log, proposed=proposed)
        stations, required = _required_pitch(spacing)
    with log.attempt(COUNT, article=limits.count_article):
        strength = stud_strength(girder, spacing.studs)
        for region in strength.regions():
            log.check(
                COUNT,
                strength.count(region),
                studs_within(girder, region, spacing.stations, spacing.counts),
                Dim.NONE,
                limits.count_article,
                stations=(region.start + region.end) / 2,
                location=region.location,
                proposed=proposed,
            )
    spacing.check_limits(log, proposed=proposed)
    for pier in spacing.bare_piers.values():
        log.not_checked(BARE_PIER, _BARE_PIER, location=pier, article=limits.bare_pier_article)
    if not spacing.stations.size:
        return None
    gauge = check_across(spacing, log, proposed=proposed)
    return StudLayout(_as_built(spacing, gauge), proposed, stations, required) if spacing.studs.height else None


def _required_pitch(spacing: Spacing) -> tuple[Floats, Floats]:
    """On both sides of each of the girder's stations."""
    x, pitch = spacing.fatigue.pieces.x.T.ravel(), np.asarray(spacing.allowed).T.ravel()
    kept = np.isin(x, spacing.girder.line.nodes) & np.isfinite(pitch)
    return x[kept], pitch[kept]


def _as_built(spacing: Spacing, gauge: float) -> Studs:
    """With whole spaces in every zone, and a gauge that was not given rounded down to a stock size."""
    studs, step = spacing.studs, STOCK[spacing.girder.line.framing.stock].gauge_step
    if studs.gauge is None:
        gauge = max(step * math.floor(gauge / step + 1e-9), LEAST_GAUGE * (studs.diameter or 0.0))
    per_row = studs.per_row or int(spacing.counts.max())
    zones = tuple(
        StudZone(to=run.end, pitch=run.pitch, per_row=None if run.per_row == per_row else run.per_row)
        for run in stud_runs(studs)
    )
    return studs.model_copy(update={"gauge": gauge, "per_row": per_row, "first": studs.first or 0.0, "zones": zones})


def haunch_over_flange(girder: SteelGirder) -> Real:
    return girder.slab.haunch - girder.top.original_thickness - girder.top.whole_cover[1]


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
        steel = girder.top.original_thickness + girder.top.whole_cover[1]
        least_h_p = rules.penetration(h=h, t_h=girder.section.greatest_haunch - steel)
        for id, size in ((PENETRATION, least_h_p), (COVER, cover)):
            log.check(id, demand=limits.embedment, capacity=size, article=limits.cover_article, **along, **row)


def check_across(spacing: Spacing, log: CheckLog, *, proposed: bool) -> float:
    """Returns the gauge: as given, or else the widest that leaves the least edge distance everywhere."""
    girder, limits, gauge, n = spacing.girder, spacing.limits, spacing.studs.gauge, spacing.counts
    sides = [np.searchsorted(girder.stations, spacing.stations + shift) for shift in (-1e-3, 1e-3)]
    at = np.clip(sides, 1, len(girder.stations) - 1) - 1
    sizes: dict[str, Number] = {
        "b_f": girder.top.width[at],
        "n": n,
        "d": need(spacing.studs.diameter, "studs.diameter"),
    }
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
