"""Enters the analysis in the results: diagrams, values and schedules, each as soon as its own inputs are known."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.results import Schedule
from bim_bridge.model.superstructure.loads import DistributionFactors
from bim_bridge.model.units import Dim, Label, Quantity
from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.superstructure.dead_loads import CASES, Case, carry
from bim_bridge_calc.systems.girder.aashto.live_load import WORST
from bim_bridge_calc.systems.girder.steel_i.girder import SENSES, Girder, Kind, Sense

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
_SECTIONS = {"steel": "Steel (NC)", "long_term": "3n (LT)", "short_term": "n (ST)", "cracked": "Steel and bars"}
_PROPERTIES = {
    "A": Dim.AREA,
    "y_na": Dim.LENGTH,
    "I": Dim.INERTIA,
    "S_top": Dim.SECTION_MODULUS,
    "S_bottom": Dim.SECTION_MODULUS,
}
_FAR = 1e6


def known(entries: Iterator[Entry]) -> Iterator[tuple[str, Dim, Real]]:
    """The entries that can be worked out. The checks say what the others lack."""
    for id, dim, compute in entries:
        with suppress(CannotCheckError):
            yield id, dim, compute()


def strength_envelope(girder: Girder, kind: Kind, sense: Sense) -> Real:
    """Over all the strength combinations, before any redistribution."""
    return WORST[sense](*(girder.factored(kind, combination, sense) for combination in girder.strength))


def distribution_factor(girder: Girder, kind: Kind, *, single: bool = False) -> Real:
    """For moment, that of hogging between the points of contraflexure and of sagging elsewhere."""
    sagging, hogging = (girder.live.factor(kind, sense, single=single) for sense in SENSES)
    return np.where(girder.hogging, hogging, sagging)


def _effects(girder: Girder, kind: Kind, prefix: str) -> Iterator[Entry]:
    dim = Dim.MOMENT if kind == "moment" else Dim.FORCE
    for load in _LOADS:
        yield f"{prefix}{load}", dim, partial(getattr, girder.effects(kind), load)
    for sense in SENSES:
        if not girder.line.forces:
            yield f"{prefix}hl93_{sense}", dim, partial(girder.live.design_lane, kind, sense)
        yield f"{prefix}strength_{sense}", dim, partial(strength_envelope, girder, kind, sense)


def _sections(girder: Girder) -> Iterator[Entry]:
    def read(section: str, name: str) -> Real:
        return getattr(getattr(girder, section), name)

    yield "girder.area", Dim.AREA, partial(read, "steel", "A")
    for section in ("steel", "short_term", "long_term", "cracked"):
        yield f"girder.inertia.{section}", Dim.INERTIA, partial(read, section, "I")
    for sign in ("sagging", "hogging"):
        yield f"girder.plastic_moment.{sign}", Dim.MOMENT, partial(read, f"plastic_{sign}", "M_p")
    if girder.composite:
        yield "girder.effective_width", Dim.LENGTH, partial(read, "slab", "width")


def _diagrams(girder: Girder) -> Iterator[Entry]:
    yield from _sections(girder)
    for kind in ("moment", "shear"):
        yield from _effects(girder, kind, f"girder.{kind}.")
        for name, single in () if girder.line.forces else ((kind, False), (f"fatigue_{kind}", True)):
            yield f"girder.distribution.{name}", Dim.NONE, partial(distribution_factor, girder, kind, single=single)
    for case in () if girder.line.forces else CASES:
        yield f"girder.load.{case}", Dim.LINE_LOAD, partial(_line_load, girder, case)


def _line_load(girder: Girder, case: Case) -> Real:
    return getattr(girder.dead, case) + girder.dead.added(case).line


def record(girder: Girder, log: CheckLog, names: Sequence[str]) -> None:
    """``names`` are the girders that the schedules stand for."""
    _record_sections(girder, log)
    with suppress(CannotCheckError):
        stations = girder.stations
        _record_moduli(girder, log, names)
        for id, dim, values in known(_diagrams(girder)):
            log.diagram(id, stations, values, dim)
            if id.startswith("girder.distribution."):
                for span in dict.fromkeys(girder.locations.tolist()):
                    log.value(id, values[girder.locations == span].max(), dim, location=span)
        _record_reactions(girder, log, names)
        if not girder.line.forces:
            _record_camber(girder, log, names)
            for stage in (each for each in girder.casting if not each.is_front) if girder.pours else ():
                log.diagram(f"girder.moment.{stage.name.replace(' ', '_')}", stations, stage.moment, Dim.MOMENT)


def _record_sections(girder: Girder, log: CheckLog) -> None:
    """The properties of each segment, which need no spans."""
    for number, segment in enumerate(girder.line.segments or ()):
        alone = girder
        if not girder.line.spans:
            keys: dict[str, object] = {"spans": (_FAR,), "segments": (segment.model_copy(update={"to": _FAR}),)}
            keys |= {"joints": (), "lines": (), "skew": None, "section_loss": None}
            keys |= {"effective_width": girder.line.effective_width}
            alone = Girder(girder.bridge.model_copy(update=keys), girder.name, girder.context)
        with suppress(CannotCheckError):
            here = np.flatnonzero(alone.segment == (number if alone is girder else 0))
            for id, dim, values in known(_sections(alone)) if here.size else ():
                log.value(id, values[here[len(here) // 2]], dim, location=f"segment {number + 1}")


def _record_moduli(girder: Girder, log: CheckLog, names: Sequence[str]) -> None:
    """The section properties that the workings start from, for each stretch in which they are the same."""
    rows: list[tuple[Label, ...]] = []
    for key, title in _SECTIONS.items() if girder.composite else list(_SECTIONS.items())[:1]:
        with suppress(CannotCheckError):
            section = getattr(girder, key)
            table = np.column_stack([getattr(section, name) for name in _PROPERTIES])
            starts = np.flatnonzero(np.r_[True, ~np.isclose(table[1:], table[:-1]).all(axis=1)])
            for start, end in zip(starts, [*(starts[1:] - 1), -1], strict=True):
                stretch = [Quantity(float(girder.stations[at]), Dim.DISTANCE) for at in (start, end)]
                values = map(Quantity, table[start].tolist(), _PROPERTIES.values())
                rows.append((title, *((each,) if np.isfinite(each.value) else "" for each in (*stretch, *values))))
    if rows:
        header = ("Section", "From", "To", "Area", "Axis above mid-web", "I", "S, top of steel", "S, bottom")
        _schedule(log, "sections", names, header, rows)


def _record_reactions(girder: Girder, log: CheckLog, names: Sequence[str]) -> None:
    reactions = {name: values for name, _, values in known(_effects(girder, "reaction", ""))}
    places = list(zip(girder.bearing_locations.tolist(), girder.supports[girder.bearings].tolist(), strict=True))
    for name, values in reactions.items():
        for (location, station), value in zip(places, values, strict=True):
            if np.isfinite(value):
                log.value(f"bearing.reaction.{name}", value, Dim.FORCE, station=station, location=location)
    if columns := {title: reactions[name] for name, title in _REACTIONS.items() if name in reactions}:
        rows = [(location, *_cells(columns, row, Dim.FORCE)) for row, (location, _) in enumerate(places)]
        _schedule(log, "reactions", names, ("Bearing", *columns), rows)


def dead_load_deflections(girder: Girder) -> dict[str, Floats]:
    """Downward, each on the section that carries it, whatever stiffness the forces were found with."""
    dead, bare, later = girder.dead, girder.original_inertia("steel"), girder.original_inertia("long_term")
    parts = {"Steel": carry(girder, dead.steel, bare, "erection")}
    formwork = dead.with_added("dc1", dead.dc1 - dead.concrete - dead.steel, bare)
    if girder.pours:
        parts["Forms and details"] = formwork
        parts |= {step.name.capitalize(): step.added for step in dead.pour_steps}
    else:
        parts["Rest of DC1"] = carry(girder, dead.concrete, bare) + formwork
    parts |= {"DC2": dead.with_added("dc2", dead.dc2, later), "DW": dead.with_added("dw", dead.dw, later)}
    return {name: actions.sag / girder.E for name, actions in parts.items()}


def _record_camber(girder: Girder, log: CheckLog, names: Sequence[str]) -> None:
    columns = dead_load_deflections(girder)
    columns["Camber"] = np.sum(list(columns.values()), axis=0)
    log.diagram("girder.camber", girder.stations, columns["Camber"], Dim.LENGTH)
    rows: list[tuple[Label, ...]] = []
    for span, (start, length) in enumerate(zip(girder.supports.tolist(), girder.spans.tolist(), strict=False), 1):
        for tenth in range(span > 1, 11):
            x = start + tenth * length / 10
            cells = _cells(columns, girder.sides(x)[0], Dim.LENGTH)
            rows.append((f"span {span}, {tenth / 10:.1f}", (Quantity(x, Dim.DISTANCE),), *cells))
    _schedule(log, "camber", names, ("Point", "Station", *columns), rows)


def _cells(columns: dict[str, Floats], row: int, dim: Dim) -> list[Label]:
    values = (float(column[row]) for column in columns.values())
    return [(Quantity(round(value, 2) + 0.0, dim),) if np.isfinite(value) else "" for value in values]


def _schedule(
    log: CheckLog, subject: str, names: Sequence[str], header: tuple[str, ...], rows: Sequence[tuple[Label, ...]]
) -> None:
    title = f"{subject.capitalize()} of {', '.join(names)}"
    log.schedules.append(Schedule(f"{subject}-{names[0]}", title, log.structure, header, tuple(rows)))


def record_defaults(girder: Girder, log: CheckLog) -> None:
    for key, (value, dim, article) in girder.defaults.items():
        log.default(key, value, dim, source=article)


def record_rules(girders: Sequence[Girder], log: CheckLog) -> None:
    """The load factors, the code's values that were used, and all that overrides the code."""
    for girder in girders:
        record_defaults(girder, log)
    log.warnings += _overrides(girders)
    if any(girder.line.forces and girder.exterior for girder in girders):
        log.premise("The designer's casting moments include the weight of the brackets and the finishing machine")
    shared = any(girder.dead.given.dc2 is None and not girder.line.forces for girder in girders)
    if shared and girders[0].bridge.analysis.barrier_sharing == "equal" and girders[0].bridge.barriers:
        log.premise("All girders share the weight of the barriers and sidewalks equally (4.6.2.2.1)")
    if typed := [girder.name for girder in girders if girder.line.forces and girder.added_loads]:
        names = ", ".join(dict.fromkeys(typed))
        log.warnings.append(
            f"The effects of added_loads are added to the designer's forces on {names} and on any girder like them. "
            "Leave out of added_loads whatever those forces already include."
        )
    with suppress(CannotCheckError):
        changed = {row.combination for row in girders[0].live.owner.load_factors or ()}
        rows = tuple(
            (
                name,
                *(f"{x:g}" for x in (row.eta, *row.dc, *row.dw, row.live, row.wind)),
                "owner" if name in changed else "code",
            )
            for name, row in girders[0].combinations.items()
        )
        header = ("Combination", "η", "DC max", "DC min", "DW max", "DW min", "LL+IM", "Wind", "From")
        log.schedules.append(Schedule("load-factors", "Load factors", log.structure, header, rows))


def _overrides(girders: Sequence[Girder]) -> Iterator[str]:
    keys = [f"owner.{key}" for key, value in girders[0].live.owner if value not in (None, ())]
    for girder in girders:
        keys += [f"distribution.{key}" for key, value in girder.line.distribution or DistributionFactors() if value]
        keys += ["effective_width"] * bool(girder.line.effective_width)
    if keys:
        yield f"The project file's rules replace the code's: {', '.join(dict.fromkeys(keys))}."
