"""Enters the analysis in the results: diagrams, values and schedules, each as soon as its own inputs are known."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from bim_bridge.model import Dim, Floats, Label, Quantity, Schedule
from bim_bridge.model.superstructure import DistributionFactors
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real
from bim_bridge_calc.superstructure import PERMANENT, SENSES, WORST, Component, ComponentEffects, PermanentCase, Sense
from . import medians
from .comparison import record_comparison
from .girder import LrfdGirder
from .schedules import record_schedules, tenth_points

Entry = tuple[str, Dim, Callable[[], Real]]
_LOADS = ("dc1", "dc2", "dw", "live_max", "live_min", "fatigue_max", "fatigue_min")
_REACTIONS = {
    "dc1": "DC1",
    "dc2": "DC2",
    "dw": "DW",
    "live_max": "LL+IM max",
    "live_min": "LL+IM min",
    "strength_max": "Strength max",
    "strength_min": "Strength min",
}


def known(entries: Iterator[Entry]) -> Iterator[tuple[str, Dim, Real]]:
    """The entries that can be worked out. The checks say what the others lack."""
    for id, dim, compute in entries:
        with suppress(CannotCheckError):
            yield id, dim, compute()


def strength_envelope(girder: LrfdGirder, component: Component, sense: Sense) -> Real:
    """Over all the strength combinations, before any redistribution."""
    return WORST[sense](*(girder.factored(component, combination, sense) for combination in girder.strength))


def distribution_factor(girder: LrfdGirder, component: Component, *, single: bool = False) -> Real:
    """For moment, that of hogging between the points of contraflexure and of sagging elsewhere."""
    sagging, hogging = (girder.live.factor(component, sense, single=single) for sense in SENSES)
    return np.where(girder.hogging, hogging, sagging)


def _effects(girder: LrfdGirder, component: Component, prefix: str) -> Iterator[Entry]:
    dim = Dim.MOMENT if component == "moment" else Dim.FORCE
    for load in _LOADS:
        yield f"{prefix}{load}", dim, partial(getattr, ComponentEffects(girder.effects, component), load)
    for sense in SENSES:
        if girder.analysis.applies_loads(girder.name):
            yield f"{prefix}hl93_{sense}", dim, partial(girder.live.design_lane, component, sense)
        yield f"{prefix}strength_{sense}", dim, partial(strength_envelope, girder, component, sense)


def _diagrams(girder: LrfdGirder) -> Iterator[Entry]:
    is_analysed = girder.analysis.applies_loads(girder.name) and not girder.analysis.is_refined
    for component in ("moment", "shear"):
        yield from _effects(girder, component, f"{girder.prefix}.{component}.")
        for name, single in ((component, False), (f"fatigue_{component}", True)) if is_analysed else ():
            yield (
                f"{girder.prefix}.distribution.{name}",
                Dim.NONE,
                partial(distribution_factor, girder, component, single=single),
            )
    for case in (case for case in PERMANENT if is_analysed or (case == "dc1" and girder.analysis.is_refined)):
        yield f"{girder.prefix}.load.{case}", Dim.LINE_LOAD, partial(_line_load, girder, case)


def _line_load(girder: LrfdGirder, case: PermanentCase) -> Real:
    return getattr(girder.beam.dead, case) + girder.beam.dead.added(case).line


def record_effects(girder: LrfdGirder, log: CheckLog, names: Sequence[str]) -> None:
    """The diagrams and the reactions. ``names`` are the girders that the schedules stand for."""
    with suppress(CannotCheckError):
        stations = girder.stations
        for id, dim, values in known(_diagrams(girder)):
            log.diagram(id, stations, values, dim)
            if id.startswith(f"{girder.prefix}.distribution."):
                for span in dict.fromkeys(girder.locations.tolist()):
                    log.value(id, values[girder.locations == span].max(), dim, location=span)
        record_schedules(girder, log, names)
        _record_reactions(girder, log, names)


def record(girder: LrfdGirder, log: CheckLog, names: Sequence[str]) -> None:
    """The effects, with the camber and the moments of each pour."""
    record_effects(girder, log, names)
    with suppress(CannotCheckError):
        stations = girder.stations
        if girder.analysis.applies_loads(girder.name):
            _record_camber(girder, log, names)
            for stage in (each for each in girder.placement.sequence if not each.is_front):
                log.diagram(
                    f"{girder.prefix}.moment.{stage.name.replace(' ', '_')}", stations, stage.moment, Dim.MOMENT
                )


def _record_reactions(girder: LrfdGirder, log: CheckLog, names: Sequence[str]) -> None:
    reactions = {name: values for name, _, values in known(_effects(girder, "reaction", ""))}
    places = list(zip(girder.bearing_locations.tolist(), girder.supports[girder.bearings].tolist(), strict=True))
    for name, values in reactions.items():
        for (location, station), value in zip(places, values, strict=True):
            if np.isfinite(value):
                log.value(f"bearing.reaction.{name}", value, Dim.FORCE, station=station, location=location)
    if columns := {title: reactions[name] for name, title in _REACTIONS.items() if name in reactions}:
        rows = [(location, *_cells(columns, row, Dim.FORCE)) for row, (location, _) in enumerate(places)]
        schedule(log, "reactions", names, ("Bearing", *columns), rows)


def _record_camber(girder: LrfdGirder, log: CheckLog, names: Sequence[str]) -> None:
    columns = girder.placement.deflections()
    columns["Camber"] = np.sum(list(columns.values()), axis=0)
    log.diagram("girder.camber", girder.stations, columns["Camber"], Dim.LENGTH)
    rows: list[tuple[Label, ...]] = []
    for at, point in tenth_points(girder):
        if not (rows and rows[-1][1] == point[1] and str(point[0]).endswith(", 0.0")):
            rows.append((*point, *_cells(columns, at, Dim.LENGTH)))
    schedule(log, "camber", names, ("Point", "Station", *columns), rows)


def _cells(columns: dict[str, Floats], row: int, dim: Dim) -> list[Label]:
    values = (float(column[row]) for column in columns.values())
    return [
        (Quantity(round(value, 2) + 0.0, dim, rounded=dim is Dim.LENGTH),) if np.isfinite(value) else ""
        for value in values
    ]


def schedule(
    log: CheckLog, subject: str, names: Sequence[str], header: tuple[str, ...], rows: Sequence[tuple[Label, ...]]
) -> None:
    title = f"{subject.capitalize()} of {', '.join(names)}"
    log.schedules.append(Schedule(f"{subject}-{names[0]}", title, log.structure, header, tuple(rows)))


def record_rules(girders: Sequence[LrfdGirder], log: CheckLog) -> None:
    """The load factors, the code's values that were used, and all that overrides the code."""
    for girder in girders:
        girder.record_defaults(log)
    log.warnings += _overrides(girders)
    analysis = girders[0].analysis
    analysis.state_premises([girder.name for girder in girders], log)
    if analysis.is_refined:
        record_comparison(girders, log)
    elif girders[0].bridge.analysis.method == "refined":
        reason = "the refined analysis covers neither integral abutments nor a designer's forces, so it was not made"
        log.not_checked(f"{girders[0].prefix}.analysis", reason)
    shared = any(girder.line.loads.dc2 is None and analysis.applies_loads(girder.name) for girder in girders)
    shared = shared and not analysis.is_refined
    if shared and girders[0].bridge.analysis.barrier_sharing == "equal" and girders[0].bridge.barriers:
        log.premise("All girders share the weight of the barriers and sidewalks equally (4.6.2.2.1)")
    for girder in girders:
        medians.state_premises(girder, log)
    medians.note_limits(girders[0], log)
    with suppress(CannotCheckError):
        changed = {row.combination for row in girders[0].line.owner.load_factors or ()}
        rows = tuple(
            (
                name,
                *(f"{x:g}" for x in (row.eta, *row["DC"], *row["DW"], row.live, row.wind)),
                "owner" if name in changed else "code",
            )
            for name, row in girders[0].combinations.items()
        )
        header = ("Combination", "η", "DC max", "DC min", "DW max", "DW min", "LL+IM", "Wind", "From")
        log.schedules.append(Schedule("load-factors", "Load factors", log.structure, header, rows))


def _overrides(girders: Sequence[LrfdGirder]) -> Iterator[str]:
    keys = [f"owner.{key}" for key, value in girders[0].line.owner if value not in (None, ())]
    for girder in girders:
        given = None if girder.analysis.is_refined else girder.keys.distribution
        keys += [f"distribution.{key}" for key, value in given or DistributionFactors() if value]
        keys += ["effective_width"] * bool(girder.keys.effective_width)
    if keys:
        yield f"The project file's rules replace the code's: {', '.join(dict.fromkeys(keys))}."
