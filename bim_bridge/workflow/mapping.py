"""Gives a recognised structure the keys that its project file, or an office's defaults, map to properties."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, ValidationError

from bim_bridge.model import TYPED, Conflict, Dim, Element, Geometry, Steel, dim_of, listed, table_of
from bim_bridge.model.geometry import PropertyValue
from bim_bridge.model.mappings import PLATE_SIZES, PropertyMapping
from bim_bridge.model.project import Defaults
from bim_bridge.model.structure import Recognition, StatedValue, Structure
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_adapters.project.read import ProjectFile
from bim_bridge_calc.recognition import label
from bim_bridge_calc.recognition.stated_sizes import one_size
from bim_bridge_calc.systems import agree, edited, value_at

_ROLES = {"deck": "deck", "steel": "girder", "studs": "stud", "bolts": "bolt", "bracing": "cross-frame"}
"""By the first word of a key: the elements that speak for it, if any of them has the property."""


def mappings_of(typed: Structure, files: Sequence[ProjectFile[Defaults]]) -> tuple[PropertyMapping, ...]:
    """The project file's, and those of the defaults for other keys. A later file comes first."""
    found = typed.properties
    for file in reversed(files):
        office = getattr(file.content, f"{typed.kind}s", None)
        keys = {each.key for each in found}
        found = (*found, *(each for each in (office.properties if office else ()) if each.key not in keys))
    return found


def with_mapped(
    found: Recognition[Structure], mappings: Sequence[PropertyMapping], geometry: Geometry, typed: Structure
) -> Recognition[Structure]:
    """Recognition itself reads the sizes of plates; of those, only a mapping that matches nothing is said here."""
    roles = _roles(found, geometry) if mappings else {}
    for mapping in mappings:
        having = [element for element in roles if mapping.values_on(element)]
        opening = f'The property "{mapping.property}", which is mapped to {mapping.key},'
        if mapping.key in PLATE_SIZES:
            role = mapping.key.partition(".")[0].replace("segments", "girder").removesuffix("s").replace("_", " ")
            having = [x for x in having if roles[x] & {role, "cross-frame"} and _has_a_size(mapping, x)]
        if not having:
            name = found.structure.name or "the structure"
            said = f"{opening} gives nothing, as no element of {name} has a value of it for that key."
            found = replace(found, warnings=(*found.warnings, said))
        elif mapping.key not in PLATE_SIZES:
            role = _ROLES.get(mapping.key.partition(".")[0], "")
            own = [element for element in roles if role in roles[element]]
            try:
                is_elsewhere = not set(own) & set(having)
                if is_elsewhere and own and _is_strength(mapping) and not mapping.elements:
                    having = _assemblies_among(having, own, geometry)
                found = _with_value(found, mapping, having if is_elsewhere else own)
                found = _with_lesser(found, mapping, own)
            except ValueError as fault:
                gap = f'the property "{mapping.property}" gives no {mapping.key}, as {fault}'
                gaps = (*found.gaps, *[gap] * (_known(typed, mapping.key) is None))
                found = replace(found, gaps=gaps, warnings=(*found.warnings, f"{opening} is not used, as {fault}."))
    return found


def _is_strength(mapping: PropertyMapping) -> bool:
    return mapping.key.endswith(("strength", "grade"))


def _assemblies_among(having: Sequence[Element], own: Sequence[Element], geometry: Geometry) -> list[Element]:
    """The strength of a barrier is not that of the deck. Raises ValueError unless an assembly of the part has it."""
    parents, above = {element.ref: element.parent for element in geometry.elements}, set()
    for element in own:
        ref = element.parent
        while ref and ref not in above:
            above.add(ref)
            ref = parents.get(ref)
    if assemblies := [element for element in having if element.ref in above]:
        return assemblies
    raise ValueError(f"only other parts have it, such as {label(having[0])}; name them in the mapping's elements")


def _with_lesser(
    found: Recognition[Structure], mapping: PropertyMapping, own: Sequence[Element]
) -> Recognition[Structure]:
    """A strength holds for the whole part, so a lesser one on an element that was not chosen is a finding."""
    if not (mapping.elements and _is_strength(mapping)) or (taken := _known(found.structure, mapping.key)) is None:
        return found
    owner, name = _field(type(found.structure), mapping.key)
    everywhere, lesser = mapping.model_copy(update={"elements": ()}), dict[Any, Conflict]()
    for element in own:
        for where, stated in everywhere.values_on(element):
            with suppress(ValueError):
                value = _read(owner, name, mapping, stated)
                ours, theirs = (Steel(grade=x).yield_at(0) if name == "grade" else x for x in (taken, value))
                if isinstance(theirs, float | int) and ours and theirs < ours and not agree(ours, theirs, Dim.STRESS):
                    lesser.setdefault(value, Conflict(mapping.key, None, taken, value, f"{where} of {label(element)}"))
    return replace(found, conflicts=(*found.conflicts, *lesser.values()))


def _has_a_size(mapping: PropertyMapping, element: Element) -> bool:
    return any(one_size(key, value) for key, value in mapping.values_on(element))


def _roles(found: Recognition[Structure], geometry: Geometry) -> dict[Element, set[str]]:
    """The elements of a structure, and the assemblies that they are in."""
    elements, roles = {element.ref: element for element in geometry.elements}, dict[Element, set[str]]()
    for claim in found.claims:
        if element := elements.get(claim.ref):
            roles.setdefault(element, set()).add(claim.role)
    for element in list(roles):
        while element.parent in elements and element.parent:
            roles.setdefault(element := elements[element.parent], set())
    return roles


def _field(owner: type[BaseModel], key: str) -> tuple[type[BaseModel], str]:
    first, _, rest = key.partition(".")
    inner = table_of(owner, first) if rest else None
    return _field(inner, rest) if inner else (owner, first)


def _known(structure: Structure, key: str) -> Any:
    """None too for a key that only has its default."""
    path, _, name = key.rpartition(".")
    table = value_at(structure, path) if path else structure
    return getattr(table, name) if table is not None and name in table.model_fields_set else None


def _read(owner: type[BaseModel], name: str, mapping: PropertyMapping, value: PropertyValue) -> Any:
    """As if it were typed. Text may also stand for a count or a factor."""
    dim = dim_of(owner, name)
    forms: list[object] = [value if dim is Dim.NONE else mapping.as_typed(value, dim)]
    if dim is Dim.NONE and not isinstance(value, bool):
        with suppress(ValueError, OverflowError):
            forms += [int(float(value))] * float(value).is_integer() + [float(value)]
    faults = []
    for form in forms:
        try:
            return getattr(owner.model_validate({name: form}, context=TYPED), name)
        except ValidationError as error:
            faults.append(error.errors()[0]["msg"].removeprefix("Value error, "))
    has_no_unit = "has no unit" in faults[0]
    raise ValueError(f"{value} has no unit; give one as the mapping's unit" if has_no_unit else faults[0])


def _with_value(
    found: Recognition[Structure], mapping: PropertyMapping, elements: Sequence[Element]
) -> Recognition[Structure]:
    """Raises ValueError, with the cause, unless the elements all give one value that the key may have."""
    structure, key = found.structure, mapping.key
    owner, name = _field(type(structure), key)
    dim, stated = dim_of(owner, name), dict[PropertyValue, str]()
    for element in elements:
        if not (values := mapping.values_on(element)) and not mapping.elements:
            raise ValueError(f"{label(element)} lacks it, and others like it have it")
        for where, value in values:
            stated.setdefault(value, f"{where} of {label(element)}")
    readings = [(_read(owner, name, mapping, value), source) for value, source in stated.items()]
    value, source = readings[0]
    if not all(agree(value, other, dim) for other, _ in readings):
        places = listed((f"{each} in {where}" for each, where in stated.items()), 2)
        raise ValueError(f"its elements disagree ({places}); choose among them with the mapping's elements")
    conflicts = [
        Conflict(key, element, _datum(shown), _datum(value), source)
        for element, shown, is_same in _shown(structure, key, value, dim, found.tolerance)
        if not is_same
    ]
    if conflicts:
        return replace(found, conflicts=(*found.conflicts, *conflicts))
    if isinstance(structure, Superstructure):
        lines = (edited(line, {key: value}) if _holds(line, key) else line for line in structure.lines)
        structure = structure.model_copy(update={"lines": tuple(lines)}) if structure.lines else structure
    stated_values: dict[StatedValue, str] = {(None, key, value): source} if isinstance(value, float | int | str) else {}
    return replace(
        found,
        structure=edited(structure, {key: value}),
        sources={**found.sources, key: source},
        stated={**found.stated, **stated_values},
    )


def _datum(value: Any) -> float | str:
    """A list of one measure is that measure."""
    value = value[0] if isinstance(value, tuple) and len(set(value)) == 1 else value
    return value if isinstance(value, float) else str(value)


def _holds(line: BaseModel, key: str) -> bool:
    return key.partition(".")[0] in type(line).model_fields.keys() - {"girders"} and value_at(line, key) is not None


def _shown(
    structure: Structure, key: str, value: Any, dim: Dim, slack: float
) -> Iterator[tuple[str | None, Any, bool]]:
    """What the model gives for the key without the mapping, and whether that agrees. A grade stands for strengths."""
    path, _, name = key.rpartition(".")
    if isinstance(table := value_at(structure, path) if path else None, Steel) and name != "modulus":
        mapped = Steel.model_construct(**{name: value})
        pairs = ((table.yield_at(0), mapped.yield_at(0)), (table.tensile, mapped.tensile))
        for ours, theirs in pairs[: 1 + (name == "tensile_strength")]:
            if ours and theirs:
                yield None, (table.grade or ours) if name == "grade" else ours, agree(ours, theirs, Dim.STRESS)
        return
    if (shown := _known(structure, key)) is not None:
        is_one = isinstance(value, tuple) and len(value) == 1 and isinstance(shown, tuple)
        yield None, shown, agree(shown, value * len(shown) if is_one else value, dim, slack)
    for line in structure.lines if isinstance(structure, Superstructure) else ():
        if _holds(line, key):
            yield line.girders[0], value_at(line, key), agree(value_at(line, key), value, dim, slack)
