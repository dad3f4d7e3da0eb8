"""What a girder's hinges carry, and what is not checked at them and at the tips of its cantilevers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from bim_bridge.model import Dim, Floats, Label, Location, Quantity
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real
from bim_bridge_calc.superstructure import SENSES
from ...steel_i.girder import SteelGirder
from ..record import schedule, strength_envelope

PARTS, BRACING = "girder.hinge", "girder.support_bracing"
_OWN_PARTS = (
    "the hinge's pin, hanger or seat, the web and bearing stiffeners round them, and what holds the girders in line "
    "are not covered; its forces are given"
)
_REVERSES = "; the force reverses at the strength limit state, so a seat would lift and a hanger be compressed"
_LOOSE = (
    "cross_frames has no brace within 1 m of the {}, so the girder may twist and bend sideways there more than the "
    "other checks allow for; add the station if a cross-frame or a diaphragm holds it"
)
_TITLES = {
    "dc1": "DC1",
    "dc2": "DC2",
    "dw": "DW",
    "live_max": "LL+IM max",
    "live_min": "LL+IM min",
    "fatigue_max": "Fatigue max",
    "fatigue_min": "Fatigue min",
    "strength_max": "Strength max",
    "strength_min": "Strength min",
}


def _locations(girder: SteelGirder) -> list[Location]:
    return [Location("hinge", number) for number, _ in enumerate(girder.keys.hinges or (), 1)]


def _shears(girder: SteelGirder) -> Iterator[tuple[str, Callable[[], Real], Callable[[], Real]]]:
    """By name: the shear that gives the force where dead load makes it positive, and where it makes it negative."""
    for name in _TITLES:
        load, _, sense = name.partition("_")
        senses = SENSES if sense == "max" else SENSES[::-1]
        if load == "strength":
            one, other = (partial(strength_envelope, girder, "shear", each) for each in senses)
        else:
            one, other = (partial(getattr, girder.shears, f"{load}_{each}" if sense else load) for each in senses)
        yield name, one, other


def forces(girder: SteelGirder) -> dict[str, Floats]:
    """Those that are known, at each hinge. They are positive in the sense of DC1, which presses a seat down.

    A point load on the hinge itself is taken to stand on the side that is carried.
    """
    found = {}
    with suppress(CannotCheckError):
        before, after = np.array([girder.sides(hinge) for hinge in girder.line.hinges]).T
        is_positive = np.asarray(girder.shears.dc1[before] + girder.shears.dc1[after] >= 0)
        for name, positive, negative in _shears(girder):
            with suppress(CannotCheckError):
                found[name] = np.where(is_positive, np.asarray(positive())[before], 0.0 - np.asarray(negative())[after])
    return found


def record(girder: SteelGirder, log: CheckLog, names: Sequence[str]) -> None:
    """``names`` are the girders that the schedule stands for."""
    known = forces(girder) if girder.line.hinges else {}
    rows: list[tuple[Label, ...]] = []
    for number, (location, station) in enumerate(zip(_locations(girder), girder.line.hinges, strict=True)):
        own = {name: float(values[number]) for name, values in known.items()}
        for name in (name for name in own if np.isfinite(own[name])):
            log.value(f"girder.hinge.force.{name}", own[name], Dim.FORCE, station=station, location=location)
        cells = ((Quantity(round(force, 2) + 0.0, Dim.FORCE),) if np.isfinite(force) else "" for force in own.values())
        rows.append((location, (Quantity(station, Dim.DISTANCE),), *cells))
    if known:
        schedule(log, "hinges", names, ("Hinge", "Station", *(_TITLES[name] for name in known)), rows)


def check(girder: SteelGirder, log: CheckLog) -> None:
    least = forces(girder).get("strength_min") if girder.line.hinges else None
    for number, location in enumerate(_locations(girder)):
        reverses = least is not None and bool(least[number] < 0)
        log.not_checked(PARTS, _OWN_PARTS + _REVERSES * reverses, location=location)
    _note_loose_ends(girder, log, BRACING, tips=True)


def note_in_rating(girder: SteelGirder, log: CheckLog) -> None:
    if girder.keys.spans and set(girder.line.loose_ends) & set(girder.line.tips):
        log.premise("A cantilever with no cross-frame at its tip is rated as unbraced there, with a Cb of 1")
    for location in _locations(girder):
        reason = "the hinge's pin, hanger or seat is not rated, and may govern; bim-bridge check gives its forces"
        log.not_checked("girder.rating.hinge", reason, location=location)
    _note_loose_ends(girder, log, "girder.rating.bracing", tips=False)


def _note_loose_ends(girder: SteelGirder, log: CheckLog, id: str, *, tips: bool) -> None:
    line = girder.line
    for end in line.loose_ends if line.keys.spans and line.keys.cross_frames is not None else ():
        if end in line.hinges:
            location = Location("hinge", line.hinges.index(end) + 1)
            log.not_checked(id, _LOOSE.format("hinge"), location=location, article="6.7.4.2")
        elif tips:
            location = Location("span", 1 if end < 0 else len(line.spans))
            log.not_checked(id, _LOOSE.format("tip of the cantilever"), location=location, article="6.7.4.2")
