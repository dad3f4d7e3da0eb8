"""Property sets, quantities and materials."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from bim_bridge.model import GRAVITY
from bim_bridge.model.geometry import Material, PropertyValue, Scaled
from .step import MALFORMED, Entity, StepFile, Typed, named, plain
from .units import KG_PER_M3, Units

Values = dict[str, PropertyValue]

_STRENGTHS = {
    "yieldstress": "yield_strength",
    "yieldstrength": "yield_strength",
    "ultimatestress": "tensile_strength",
    "tensilestrength": "tensile_strength",
    "compressivestrength": "compressive_strength",
    "youngmodulus": "modulus",
}
# IFC2X3 has these as attributes, by position.
_OLD_STRENGTHS = {
    "IFCMECHANICALMATERIALPROPERTIES": {"modulus": 2},
    "IFCMECHANICALSTEELMATERIALPROPERTIES": {"modulus": 2, "yield_strength": 6, "tensile_strength": 7},
    "IFCMECHANICALCONCRETEMATERIALPROPERTIES": {"modulus": 2, "compressive_strength": 6},
}
_OF_MATERIALS = ("IFCMATERIALPROPERTIES", "IFCEXTENDEDMATERIALPROPERTIES", "IFCGENERALMATERIALPROPERTIES")
# The attribute by which each kind of set, usage or layer leads on to its materials.
_LEADS_TO = {
    "IFCMATERIALLIST": 0,
    "IFCMATERIALLAYERSETUSAGE": 0,
    "IFCMATERIALLAYERSET": 0,
    "IFCMATERIALLAYER": 0,
    "IFCMATERIALLAYERWITHOFFSETS": 0,
    "IFCMATERIALPROFILESETUSAGE": 0,
    "IFCMATERIALPROFILESETUSAGETAPERING": 0,
    "IFCMATERIALPROFILESET": 2,
    "IFCMATERIALPROFILE": 2,
    "IFCMATERIALPROFILEWITHOFFSETS": 2,
    "IFCMATERIALCONSTITUENTSET": 2,
    "IFCMATERIALCONSTITUENT": 2,
}
_DAMAGED = "Damaged properties or materials were skipped"
_LIGHTEST, _HEAVIEST = 300.0, 12_000.0
"""In kg/m3: from the lightest timber and foamed concrete to lead. Less is usually kN/m3 or lb/ft3, mislabelled."""
_LIGHTEST_METAL = 2500.0  # In kg/m3: just under aluminium. Steel's 490 lb/ft3 would otherwise pass for a timber.
_NAMES = ("massdensity", "density")


class Density(NamedTuple):
    """A density as the file writes it, with the unit that it names, if any."""

    number: float
    unit: Entity | None = None


def density_among(members: list[Entity], *, of_material: bool) -> Density | None:
    """An element's sets hold densities of many things, so there the value must be typed as a mass density too."""
    for member in members:
        try:
            name, _, value, unit = member.take(4)
            if member.kind != "IFCPROPERTYSINGLEVALUE" or key_of(name) not in _NAMES:
                continue
            if isinstance(plain(value), float) and (of_material or _is_mass_density(value)):
                return Density(plain(value), unit)
        except MALFORMED:
            continue  # whoever reads the set's values says so
    return None


def key_of(name: str) -> str:
    """A property's name, however it is spaced and cased."""
    return name.lower().replace(" ", "").replace("_", "")


def _is_mass_density(value: object) -> bool:
    return isinstance(value, Typed) and value.kind == "IFCMASSDENSITYMEASURE"


def unit_weight(density: Density, material: Material, units: Units, file: StepFile, where: str) -> float | None:
    """In N/mm3; None, with a warning, if the material cannot have it in any unit that the file may mean."""
    name = material.name.lower()
    metal = material.yield_strength is not None or ("steel" in name and "concrete" not in name)
    least = _LIGHTEST_METAL if metal else _LIGHTEST
    readings = [density.number * each / KG_PER_M3 for each in units.of_density(density.unit)]
    possible = [each for each in readings if least <= each <= _HEAVIEST]
    if not possible:
        read_as = f"{readings[0]:.4g} kg/m³" if readings else f"{density.number:.4g} in an unknown unit"
        file.warn(f"A density of {read_as} is implausible, and is not used", where)
        return None
    if not math.isclose(min(possible), max(possible), rel_tol=1e-3):
        file.warn(
            f"The file states no unit of density, so the heavier reading is used: {max(possible):.0f} kg/m³", where
        )
    return max(possible) * KG_PER_M3 * GRAVITY


class Reading(NamedTuple):
    name: str
    value: PropertyValue
    converted: bool = False
    """Whether its unit was known."""


class Properties:
    """Reads each set and each material once, however many elements share it."""

    def __init__(self, file: StepFile, units: Units) -> None:
        self._file, self.units = file, units
        self._sets: dict[Entity, Values] = {}
        self._used: dict[Entity, list[Entity]] = {}
        self._strengths: dict[Entity, dict[str, float]] = defaultdict(dict)
        self._stated: dict[Entity, Values] = defaultdict(dict)
        self._materials: dict[Entity, Material] = {}
        self._unused: dict[Entity, list[str]] = defaultdict(list)
        """The strengths of each material that are stated, but in no way that can be used."""
        self._densities: dict[Entity, Density] = {}
        """By material or by property set."""
        for entity in file.of(*_OF_MATERIALS, *_OLD_STRENGTHS):
            try:
                self._note_material(entity)
            except MALFORMED:
                file.warn(_DAMAGED, entity)

    def of_set(self, definition: Entity) -> Values:
        """By "set.property"."""
        if definition not in self._sets:
            values = self._sets[definition] = {}
            try:
                members = {"IFCPROPERTYSET": definition[4], "IFCELEMENTQUANTITY": definition[5]}.get(definition.kind)
                values |= {f"{definition.string(2)}.{each.name}": each.value for each in self._read(members or [])}
                if density := density_among(members or [], of_material=False):
                    self._densities[definition] = density
            except MALFORMED:
                self._file.warn(_DAMAGED, definition)
        return self._sets[definition]

    def materials(self, associated: list[Entity]) -> tuple[tuple[Material, ...], Values]:
        """The materials behind some associations, and those of their properties on which they agree."""
        for each in associated:
            if each not in self._used:
                self._used[each] = self._find_materials(each)
        found = dict.fromkeys(material for each in associated for material in self._used[each])
        stated = [item for material in found for item in self._stated[material].items()]
        values = dict(stated)
        disputed = {key for key, value in stated if values[key] != value}
        agreed = {key: value for key, value in values.items() if key not in disputed}
        return tuple(self._materials[material] for material in found), agreed

    def weighed(self, materials: tuple[Material, ...], sets: list[Entity], where: str) -> tuple[Material, ...]:
        """An element's materials, with the density from its own sets if its only material states none."""
        stated = [self._densities[each] for each in sets if each in self._densities]
        if not stated or len(materials) > 1 or any(each.unit_weight for each in materials):
            return materials
        weighed = self._with_density(materials[0] if materials else Material(), stated[-1], where)
        return (weighed,) if weighed.unit_weight else materials

    def _with_density(self, material: Material, density: Density | None, where: str) -> Material:
        if density is None:
            return material
        return replace(material, unit_weight=unit_weight(density, material, self.units, self._file, where))

    def _find_materials(self, start: Entity) -> list[Entity]:
        queue, seen, found = [start], {start}, []
        for entity in queue:
            try:
                if entity.kind == "IFCMATERIAL":
                    strengths: dict[str, Any] = self._strengths[entity]
                    material = replace(Material(entity.string(0)), **strengths)
                    self._materials[entity] = self._with_density(
                        material, self._densities.get(entity), named(entity, 0)
                    )
                    for name in self._unused[entity]:
                        said = f"A material's {name} is not one number in a known unit, and is not used"
                        self._file.warn(said, named(entity, 0))
                    found.append(entity)
                    continue
                onward = entity[_LEADS_TO[entity.kind]] or []
                fresh = [each for each in _as_list(onward) if isinstance(each, Entity) and each not in seen]
                seen.update(fresh)
                queue += fresh
            except MALFORMED:
                self._file.warn(_DAMAGED, entity)
        return found

    def _note_material(self, entity: Entity) -> None:
        if entity.kind in _OLD_STRENGTHS:
            for field, index in _OLD_STRENGTHS[entity.kind].items():
                measure = "IFCMODULUSOFELASTICITYMEASURE" if field == "modulus" else "IFCPRESSUREMEASURE"
                if entity[index] is not None:
                    self._strengths[entity[0]][field] = entity[index] * self.units.of(measure)
            return
        if entity.kind == "IFCGENERALMATERIALPROPERTIES":
            if entity[3] is not None:
                self._densities[entity[0]] = Density(float(plain(entity[3])))
            return
        if entity.kind == "IFCMATERIALPROPERTIES":
            name, _, members, material = entity.take(4)
        else:
            material, members, _, name = entity.take(4)
        if density := density_among(members, of_material=True):
            self._densities[material] = density
        used = set()
        for reading in self._read(members):
            self._stated[material][f"{name or ''}.{reading.name}"] = reading.value
            key = key_of(reading.name)
            if reading.converted and key in _STRENGTHS:
                self._strengths[material][_STRENGTHS[key]] = float(reading.value)
                used.add(reading.name)
        for member in members:
            if key_of(stated := member.string(0)) in _STRENGTHS and stated not in used and member[2] is not None:
                self._unused[material].append(stated)

    def _read(self, members: list[Entity], nested: bool = False) -> Iterator[Reading]:
        for member in members:
            try:
                if member.kind == "IFCCOMPLEXPROPERTY" and not nested:
                    inner = self._read(member[3], nested=True)
                    yield from (each._replace(name=f"{member.string(0)}.{each.name}") for each in inner)
                elif (reading := self._reading(member)) is not None:
                    yield reading
            except MALFORMED:
                self._file.warn(_DAMAGED, member)

    def _reading(self, member: Entity) -> Reading | None:
        name = member.string(0)
        if member.kind.startswith("IFCQUANTITY"):
            measure = f"IFC{member.kind.removeprefix('IFCQUANTITY').replace('WEIGHT', 'MASS')}MEASURE"
            return self._single(name, Typed(measure, member[3]), member[2])
        if member.kind == "IFCPROPERTYSINGLEVALUE":
            return self._single(name, member[2], member[3])
        if member.kind in ("IFCPROPERTYENUMERATEDVALUE", "IFCPROPERTYLISTVALUE"):
            unit = member[3] if member.kind == "IFCPROPERTYLISTVALUE" else None
            readings = [reading for value in member[2] or () if (reading := self._single(name, value, unit))]
            if len(readings) > 1:
                return Reading(name, ", ".join(str(reading.value) for reading in readings))
            return readings[0] if readings else None
        return None

    def _single(self, name: str, typed: Any, unit: Entity | None) -> Reading | None:
        value = plain(typed)
        if isinstance(value, float):
            scale = self.units.of(typed.kind if isinstance(typed, Typed) else "", unit)
            return Reading(name, value) if scale is None else Reading(name, Scaled.of(value, scale), True)
        if isinstance(value, str):
            return Reading(name, str(value))
        return Reading(name, value) if isinstance(value, bool) else None


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
