"""The analysis as values, diagrams and tables, with the plate held against the grillage."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats, Label, Quantity, Schedule, listed
from bim_bridge_calc.codes.jra import concrete
from bim_bridge_calc.core import CannotCheckError, CheckLog
from ..added_loads import on_webs
from .deck import Deck
from .grid import Effects
from .permanent import Case
from .plate import PlateComparison

AGREEMENT = 0.10
_CHOICES = ("Imamura et al.", "fine enough to agree with the plate", "uncracked")
"""The reason for the default of each key of ``analysis``."""
_SMALL = 0.1  # A value below this share of the largest of its kind is compared as if it were that large.


class Comparison(NamedTuple):
    """The comparison of the two models under self weight."""

    what: str
    element: str
    location: str
    dim: Dim
    grillage: float
    plate: float
    difference: float = 0.0

    @property
    def differs(self) -> bool:
        return abs(self.difference) > AGREEMENT


def _peaks(deck: Deck, web: int, at: Floats, values: Floats) -> list[float]:
    """The greatest in each span."""
    span = np.searchsorted(deck.layout.stations_of(web)[1:-1], at)
    return [float(values[span == n].max()) for n in range(deck.layout.last)]


def _raw_comparisons(deck: Deck) -> Iterator[Comparison]:
    own, plate, stations = deck.self_weight, deck.plate, deck.stations
    for bearing, *reactions in zip(deck.layout.bearings, own.effects.reaction, plate.bending.reactions, strict=True):
        yield Comparison("reaction", f"W{bearing.web + 1}", bearing.location, Dim.FORCE, *reactions)
    for n, web in enumerate(deck.section.webs):
        along = stations.web == n
        for what, dim, ours, theirs in (
            ("moment", Dim.MOMENT, own.effects.moment[along], plate.over_web(plate.bending.m_x, n)),
            ("deflection", Dim.LENGTH, own.deflections[along], plate.deflection(n)),
        ):
            pairs = zip(_peaks(deck, n, stations.at[along], ours), _peaks(deck, n, *theirs), strict=True)
            yield from (Comparison(what, web.name, f"span {span}", dim, *pair) for span, pair in enumerate(pairs, 1))


def comparisons(deck: Deck) -> list[Comparison]:
    rows = list(_raw_comparisons(deck))
    floor = {
        what: _SMALL * max(abs(row.grillage) for row in rows if row.what == what) for what in {r.what for r in rows}
    }
    return [
        row._replace(difference=(row.plate - row.grillage) / max(abs(row.grillage), floor[row.what])) for row in rows
    ]


def record(deck: Deck, compared: list[Comparison], log: CheckLog) -> None:
    if deck.bearings.stiffness is None:
        log.warnings.append(f"{log.structure}: bearings.stiffness is unknown, so the forces are for rigid bearings.")
    _defaults(deck, log)
    _sections(deck, log)
    _self_weight(deck, log)
    if deck.added:
        _case(deck, log, "added", deck.added)
        _plate(deck, log, "added", deck.plate_added)
        log.schedules.append(_added_loads(deck, log.structure))
    _second_opinion(deck, compared, log)
    _load(deck, log, "structure", deck.structure)
    with suppress(CannotCheckError):  # the checks say what is missing
        _load(deck, log, "dead", deck.dead)
    with suppress(CannotCheckError):
        _load(deck, log, "traffic_max", deck.live[1])
        _load(deck, log, "traffic_min", Effects(*(0.0 - each for each in deck.live[-1])))
    with suppress(CannotCheckError):
        _diagrams(deck, log, "prestress.transfer", deck.transfer.force, Dim.FORCE)
        _diagrams(deck, log, "prestress.effective", deck.final.force, Dim.FORCE)
        _diagrams(deck, log, "moment.primary", deck.final.moment(), Dim.MOMENT)
        _load(deck, log, "secondary", deck.final.secondary)


def _defaults(deck: Deck, log: CheckLog) -> None:
    slab, given = deck.slab, deck.slab.prestress
    rubs = bool(slab.tendons and given and not given.transfer_stress)
    chosen, is_continuous = deck.grid.choices, deck.layout.last > 1 and bool(deck.section.holes)
    kerb = deck.layout.roadway[0] if slab.roadway else 0.0
    for key, is_taken, value, dim, source in (
        *(
            (f"analysis.{key}", key not in chosen.model_fields_set, value, Dim.NONE, source)
            for (key, value), source in zip(chosen, _CHOICES, strict=True)
        ),
        ("roadway_from", slab.roadway and slab.roadway_from is None, kerb, Dim.DISTANCE, "the roadway is centred"),
        ("pier_beam", is_continuous and slab.pier_beam is None, deck.layout.beam(1), Dim.LENGTH, "as at the ends"),
        ("concrete.modulus", not deck.concrete.modulus, deck.modulus, Dim.STRESS, "I 3.3"),
        ("concrete.unit_weight", not deck.concrete.unit_weight, deck.unit_weight, Dim.UNIT_WEIGHT, "I 2.2.1"),
        ("webs", slab.webs is None, len(deck.section.webs), Dim.NONE, "from the section"),
        ("overrun", slab.overrun is None, deck.layout.overrun(0), Dim.LENGTH, "to the back of the end beam"),
        ("prestress.friction", rubs and given and given.friction is None, concrete.FRICTION, Dim.NONE, "I 2.2.4"),
        ("prestress.wobble", rubs and given and given.wobble is None, concrete.WOBBLE, Dim.CURVATURE, "I 2.2.4"),
    ):
        if is_taken:
            log.default(key, value, dim, source=source)


def _sections(deck: Deck, log: CheckLog) -> None:
    section = deck.section
    rows: list[tuple[Label, ...]] = []
    for web, I, J in zip(section.webs, section.inertias, section.torsion_constants, strict=True):
        figures = {
            "thickness": Quantity(web.thickness, Dim.LENGTH),
            "area": Quantity(web.area, Dim.AREA),
            "inertia": Quantity(I, Dim.INERTIA),
            "torsion_constant": Quantity(J * deck.grid.choices.torsion_factor, Dim.INERTIA),
            "transverse_inertia": Quantity(min(cut.inertia for cut in web.cuts), Dim.SECTION_MODULUS),
        }
        rows.append((web.name, *((each,) for each in figures.values())))
        for name, each in figures.items():
            log.for_element(web.name).value(f"slab.section.{name}", each.value, each.dim)
    header = ("Web", "Thickness", "Area", "I", "J", "Transverse I for each unit of length")
    log.schedules.append(Schedule("webs", "Members of the grillage", log.structure, header, tuple(rows)))


def _diagrams(deck: Deck, log: CheckLog, id: str, values: Floats, dim: Dim) -> None:
    """At the nodes, where a force is the mean of its two sides."""
    for n, web in enumerate(deck.section.webs):
        nodes = (deck.stations.web == n) & deck.stations.is_node
        log.for_element(web.name).diagram(f"slab.{id}", deck.stations.at[nodes], values[nodes], dim)


def _reactions(deck: Deck, log: CheckLog, id: str, reactions: Floats) -> None:
    for bearing, reaction in zip(deck.layout.bearings, reactions, strict=True):
        station = float(deck.layout.stations_of(bearing.web)[bearing.support])
        log.for_element(f"W{bearing.web + 1}").value(
            id, reaction, Dim.FORCE, station=station, location=bearing.location
        )


def _load(deck: Deck, log: CheckLog, name: str, effects: Effects) -> None:
    _diagrams(deck, log, f"moment.{name}", effects.moment, Dim.MOMENT)
    _diagrams(deck, log, f"shear.{name}", effects.shear, Dim.FORCE)
    _diagrams(deck, log, f"torque.{name}", effects.torque, Dim.MOMENT)
    _reactions(deck, log, f"slab.reaction.{name}", effects.reaction)


def _case(deck: Deck, log: CheckLog, name: str, case: Case) -> None:
    _load(deck, log, name, case.effects)
    for n, web in enumerate(deck.section.webs):
        ours = deck.stations.web == n
        log.for_element(web.name).diagram(
            f"slab.deflection.{name}", deck.stations.at[ours], case.deflections[ours], Dim.LENGTH
        )


def _added_loads(deck: Deck, structure: str) -> Schedule:
    rows: list[tuple[Label, ...]] = []
    for number, load in enumerate(deck.slab.added_loads or (), 1):
        parts = list(on_webs(load, deck.layout))
        reach = ((Quantity(x, Dim.DISTANCE),) for x in (parts[0].start, max(part.end for part in parts)))
        webs, total = ", ".join(f"W{part.web + 1}" for part in parts), sum(part.force for part in parts)
        rows.append((load.name or f"Load {number}", load.case, webs, *reach, (Quantity(total, Dim.FORCE),)))
    header = ("Load", "Case", "Webs", "From", "To", "Weight in all")
    return Schedule("added_loads", "Added loads", structure, header, tuple(rows))


def _self_weight(deck: Deck, log: CheckLog) -> None:
    own = deck.self_weight
    _case(deck, log, "self_weight", own)
    for bearing, reaction in zip(deck.layout.bearings, own.effects.reaction, strict=True):
        if reaction < 0:
            place = f"W{bearing.web + 1}, {bearing.location}"
            log.warnings.append(f"{log.structure}: self weight alone gives uplift at {place}.")


def _plate(deck: Deck, log: CheckLog, case: str, plate: PlateComparison) -> None:
    bending = plate.bending
    _reactions(deck, log, f"slab.plate.reaction.{case}", bending.reactions)
    fields = {"moment": bending.m_x, "torque": -bending.m_xy, "design_moment": bending.design[0]}
    for n, web in enumerate(deck.section.webs):
        ours, length = log.for_element(web.name), deck.layout.stations_of(n)[-1]
        ours.diagram(f"slab.plate.deflection.{case}", *plate.deflection(n), Dim.LENGTH)
        for name, field in fields.items():
            at, values = plate.over_web(field, n)
            first, last = (
                np.polyval(np.polyfit(at[two], values[two], 1), x) for two, x in (([0, 1], 0), ([-2, -1], length))
            )
            ours.diagram(f"slab.plate.{name}.{case}", np.r_[0, at, length], np.r_[first, values, last], Dim.MOMENT)


def _second_opinion(deck: Deck, compared: list[Comparison], log: CheckLog) -> None:
    _plate(deck, log, "self_weight", deck.plate)
    rows: tuple[tuple[Label, ...], ...] = tuple(
        (
            f"{row.what}, {row.element}, {row.location}",
            *((Quantity(value, row.dim),) for value in (row.grillage, row.plate)),
            f"{row.difference:+.1%}",
        )
        for row in compared
    )
    header = ("Under self weight", "Grillage", "Plate", "Difference")
    log.schedules.append(Schedule("plate", "The grillage against the plate", log.structure, header, rows))
    for what in ("reaction", "moment", "deflection"):
        apart = [f"{r.element} {r.location} ({r.difference:+.0%})" for r in compared if r.what == what and r.differs]
        if apart:
            differs = f"the plate's {what} is over {100 * AGREEMENT:g} % from the grillage's"
            log.warnings.append(f"{log.structure}: {differs} at {listed(apart)}.")
