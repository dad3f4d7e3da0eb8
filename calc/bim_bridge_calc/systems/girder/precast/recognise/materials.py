"""The concrete, the strands and the stirrups of each precast girder."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bim_bridge.model import Conflict, Element, Location
from bim_bridge.model.prestressed import (
    GirderConcrete,
    PrecastLine,
)
from bim_bridge_calc.recognition import weakest_concrete
from bim_bridge_calc.recognition.bar_index import BarIndex
from bim_bridge_calc.recognition.superstructure.notes import Notes
from .stirrups import read_stirrups
from .tendons import (
    UnreadableStrandsError,
    Wire,
    is_jacking_stress,
    middle_of,
    read_strands,
    sleeves_of,
    stated,
    wires_of,
)
from .units import MeasuredUnit

_STRAND_CHECKS = tuple(
    f"prestressed.{name}"
    for name in ("release", "service", "flexure", "strand", "minimum", "longitudinal", "debonding")
)
_STIRRUP_CHECKS = tuple(f"prestressed.{name}" for name in ("shear", "stirrups", "ties", "interface", "splitting"))


def girder_concrete(unit: MeasuredUnit, notes: Notes) -> GirderConcrete | None:
    """A girder is one casting, so a piece that states nothing does not hide what the others state."""
    known = [element for element in unit.elements if weakest_concrete([element], [])[0]]
    strength, modulus = weakest_concrete(known or unit.elements, notes.warnings)
    early = [stated(element, "ReleaseStrength") for element in unit.elements]
    release = min(filter(None, early), default=None)
    if release and not 8 <= release <= 200:
        notes.warnings.append(
            f"The model gives a release strength of {release:.4g} MPa, which is implausible and is not used."
        )
        release = None
    weights = [each.unit_weight for element in unit.elements for each in element.materials if each.unit_weight]
    weight = max(weights) if weights and 1.2e-5 <= max(weights) <= 3e-5 else None
    keys = {"strength": strength, "modulus": modulus, "release_strength": release, "unit_weight": weight}
    return GirderConcrete.model_validate(keys) if any(keys.values()) else None


class Reinforcement:
    """The tendons and bars of the models, which are no part of the scene of built things."""

    def __init__(self, elements: Sequence[Element], haunch: float) -> None:
        self.haunch = haunch
        self.wires = wires_of(elements, "IfcTendon")
        self.sleeves = sleeves_of(elements) if self.wires else []
        self.bars = BarIndex(each for each in elements if each.ifc_class == "IfcReinforcingBar")
        self.unread = [each for each in elements if each.ifc_class == "IfcTendon" and each.unread]

    def within(self, unit: MeasuredUnit, wires: Sequence[Wire]) -> list[Wire]:
        if not wires:
            return []
        x, y, z = unit.local(np.array([middle_of(wire) for wire in wires])).T
        inside = (x > 0) & (x < unit.length) & (z > 0) & (z < unit.shape.h)
        sides = [
            unit.shape.stretches(height) if is_in else np.zeros((0, 2)) for height, is_in in zip(z, inside, strict=True)
        ]
        return [
            wire for wire, at, own in zip(wires, -y, sides, strict=True) if ((own[:, 0] < at) & (at < own[:, 1])).any()
        ]

    def keys(self, unit: MeasuredUnit, name: str, location: Location, notes: Notes) -> dict[str, Any]:
        keys: dict[str, Any] = {}
        if wires := self.within(unit, self.wires):
            try:
                strand, keys["strands"] = read_strands(unit, name, wires, self.within(unit, self.sleeves), notes)
            except UnreadableStrandsError as error:
                notes.conflicts.append(
                    Conflict("strands", name, f"unreadable in {location}", "strands", f"what is needed: {error}")
                )
            else:
                tension = min(filter(None, (stated(each, "InitialTension") for each in unit.elements)), default=None)
                if tension and not is_jacking_stress(tension):
                    what = f"an InitialTension of {tension:.4g} MPa, which is implausible"
                    notes.conflicts.append(Conflict("strand.initial_stress", name, "not used", what, "the girder"))
                    tension = None
                stress = min(filter(None, (strand.initial_stress, tension)), default=None)
                keys["strand"] = strand.model_copy(update={"initial_stress": stress})
                notes.claim(
                    {wire.element.ref: None for wire in wires},
                    "tendon",
                    name,
                    _STRAND_CHECKS,
                    location=location,
                    minor=True,
                )
        keys["stirrups"], bodies = read_stirrups(unit, self.bars, self.haunch)
        elements = list(dict.fromkeys(body.element for body in bodies))
        notes.claim((each.ref for each in elements), "stirrup", name, _STIRRUP_CHECKS, location=location, minor=True)
        grades = [[each.yield_strength for each in element.materials if each.yield_strength] for element in elements]
        if any(grades) and 150 <= (f_y := min(map(min, filter(None, grades)))) <= 900:
            keys["bar_strength"] = f_y
            if not all(grades):
                notes.warnings.append(f"Some stirrups of {name} state no grade, and get the weakest of the others.")
        return keys


def left_empty(lines: Sequence[PrecastLine]) -> Iterator[Conflict]:
    """A girder without strands or stirrups among others that have them may really lack them, whatever is typed."""
    for key in ("strands", "stirrups"):
        tables = [(line.girders[0], table) for line in lines for table in line.by_span or ()]
        if any(getattr(table, key) for _, table in tables):
            empty = ((name, table.span[0]) for name, table in tables if not getattr(table, key))
            yield from (Conflict(key, name, f"none in span {span}", key, "the other girders") for name, span in empty)
