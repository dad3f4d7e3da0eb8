"""The file's units, as factors to N, mm, MPa, s and radians."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from bim_bridge.model import FILE_UNITS, FOOT, INCH, Element, bounds_of
from .step import MALFORMED, Entity, StepFile, remembered

_ASK = f"Say which unit its numbers are in with --file-unit ({', '.join(FILE_UNITS)})."

_PREFIXES = {"TERA": 12, "GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1}
_PREFIXES |= {"DECI": -1, "CENTI": -2, "MILLI": -3, "MICRO": -6, "NANO": -9}
# Each SI unit in internal units (masses in tonnes), and the power that its prefix is raised to.
_SI = {
    "METRE": (1e3, 1),
    "SQUARE_METRE": (1e6, 2),
    "CUBIC_METRE": (1e9, 3),
    "PASCAL": (1e-6, 1),
    "NEWTON": (1.0, 1),
    "GRAM": (1e-6, 1),
    "SECOND": (1.0, 1),
    "RADIAN": (1.0, 1),
}
KG_PER_M3 = 1e-12
"""In tonnes per cubic millimetre."""
_NAMED_LENGTHS = {"inch": INCH, "foot": FOOT, "feet": FOOT}
_USED = re.compile(r"\.(LENGTH|PLANEANGLE|PRESSURE|MODULUSOFELASTICITY|MASSDENSITY)UNIT\.")
"""The units that a size, a strength or a weight depends on."""
_UNKNOWN_LENGTH = "unknown length"
_MEASURE = re.compile(r"IFC(?:POSITIVE|NONNEGATIVE)?(\w+)MEASURE")


@remembered
def factor(unit: Entity) -> float:
    """One of this unit, in internal units."""
    if unit.kind == "IFCSIUNIT":
        _, _, prefix, name = unit.take(4)
        size, power = _SI[name]
        return float(size * 10.0 ** (power * _PREFIXES[prefix])) if prefix else size
    if unit.kind == "IFCDERIVEDUNIT":
        return float(math.prod(factor(element[0]) ** element[1] for element in unit[0]))
    amount, base = unit[3].take(2)
    return float(getattr(amount, "value", amount) * factor(base))


class Units:
    """The units that the project assigns. Setting them up sets the file's length and angle."""

    def __init__(self, file: StepFile, chosen: str | None) -> None:
        assigned = _assigned(file)
        file.length = _length(file, assigned["LENGTHUNIT"], assigned.pop(_UNKNOWN_LENGTH, []), chosen)
        self._factors = {"LENGTH": file.length, "AREA": file.length**2, "VOLUME": file.length**3}
        self._factors |= {"PRESSURE": 1e-6, "FORCE": 1.0, "PLANEANGLE": 1.0}
        for kind, units in assigned.items():
            if kind != "LENGTHUNIT" and units:
                self._factors[kind.removesuffix("UNIT")] = factor(units[0])
        self._factors.setdefault("MODULUSOFELASTICITY", self._factors["PRESSURE"])
        self._mass = self._factors.pop("MASS", None)
        file.angle = self._factors["PLANEANGLE"]

    def of(self, measure: str, unit: Entity | None = None) -> float | None:
        """The factor for a type such as IFCLENGTHMEASURE, or for the unit that a property names; None if unknown."""
        if measure == "IFCMASSMEASURE":
            return None
        if unit is not None:
            try:
                return factor(unit)
            except MALFORMED:
                return None
        match = _MEASURE.fullmatch(measure)
        return self._factors.get(match[1]) if match else None

    def of_density(self, unit: Entity | None) -> list[float]:
        """The factors that a mass density may have. With no unit of its own, exporters mean SI or mass over volume."""
        stated = self.of("IFCMASSDENSITYMEASURE", unit)
        if stated is not None or unit is not None:
            return [] if stated is None else [stated]
        volumes = self._factors["LENGTH"] ** 3, self._factors["VOLUME"]
        return [KG_PER_M3, *(self._mass / volume for volume in volumes if self._mass)]


def _assigned(file: StepFile) -> dict[str, list[Entity]]:
    """The project's units by type. Other assignments in the file are strays."""
    found: dict[str, list[Entity]] = defaultdict(list)
    used = set()
    for project in file.of("IFCPROJECT"):
        try:
            units = list(project[8][0])
        except MALFORMED:
            continue
        used.add(project[8])
        for unit in units:
            try:
                if factor(unit) > 0:
                    found[unit.string(1)].append(unit)
            except MALFORMED:
                if (kind := _USED.search(getattr(unit, "text", ""))) and kind[1] == "LENGTH":
                    found[_UNKNOWN_LENGTH].append(unit)
                elif kind:
                    file.warn(f"The unit {_spelt(unit)} cannot be read, so SI is taken for its measures", unit)
    for stray in file.of("IFCUNITASSIGNMENT"):
        if stray not in used:
            file.warn("A unit assignment that does not belong to the project is ignored", stray)
    return found


def _spelt(unit: Entity) -> str:
    """A unit that cannot be read, in the file's own words."""
    words = re.findall(r"\.([A-Za-z_]+)\.|'([^']*)'", unit.text)
    return " ".join(word for word in map("".join, words) if not word.endswith("UNIT")) or str(unit)


def _length(file: StepFile, units: list[Entity], unknown: list[Entity], chosen: str | None) -> float:
    sizes = sorted({float(f"{factor(unit):.12g}") for unit in units})
    if chosen is not None:
        if chosen not in FILE_UNITS:
            raise file.refusal(f"{chosen!r} is not a unit of length", _ASK)
        if sizes and not math.isclose(sizes[0], FILE_UNITS[chosen], rel_tol=1e-5):
            file.warn(f"The file gives its unit as {_name(sizes[0])}, but is read in {chosen} as asked")
        return FILE_UNITS[chosen]
    if unknown and not sizes:
        hint = ": IFC spells it METRE" if "METER" in unknown[0].text.upper() else ""
        raise file.refusal(f"The unit of length, {_spelt(unknown[0])}, cannot be read{hint}", _ASK, unknown[0])
    if not sizes:
        raise file.refusal("The project states no unit of length", _ASK)
    if len(sizes) > 1:
        raise file.refusal(f"The project states several units of length: {' and '.join(map(_name, sizes))}", _ASK)
    name = units[0].string(2)
    if not math.isclose(_NAMED_LENGTHS.get(name.lower(), sizes[0]), sizes[0], rel_tol=1e-3):
        raise file.refusal(f"The unit of length is named {name!r} but defined as {sizes[0]:g} mm", _ASK, units[0])
    return sizes[0]


def _name(size: float) -> str:
    return next((name for name, known in FILE_UNITS.items() if math.isclose(size, known)), f"{size:g} mm")


def check_plausible(file: StepFile, elements: Sequence[Element], *, chosen: bool) -> None:
    """Refuse sizes that no structure has. If the user chose the unit, only warn."""
    shaped = [element.solids[0] for element in elements if element.solids]
    if not shaped:
        return
    sizes = np.ptp(bounds_of(shaped[:: len(shaped) // 500 + 1]), axis=1)
    length, height = np.median(sizes.max(axis=1)), np.quantile(sizes[:, 2], 0.75)
    if length > 5e6 or height > 2e5:
        what = f"a typical element is {length / 1000:,.0f} m long and {height / 1000:,.0f} m high"
    elif height < 5 and (longest := np.ptp(bounds_of(shaped), axis=1).max()) < 500:
        what = f"the longest element is {longest:.3g} mm long"
    else:
        return
    cause = f"The unit of length is implausible: read in {_name(file.length)}, {what}"
    if not chosen:
        raise file.refusal(cause, _ASK)
    file.warn(cause)
