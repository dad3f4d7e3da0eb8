"""Puts a file's elements together."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from pathlib import Path

import numpy as np

from bim_bridge.model import Element, Floats, Model, Ref, Rod, Solid, copied
from .bars import Bar, read_bars
from .classes import Relations, class_name, elements_of, entities
from .directrices import alignment_points
from .faceted import listed_meshes
from .frames import apply
from .georeference import MappedModel, conversion_of, placing_doubts
from .kernel import Kernel
from .meshes import joined, volume
from .openings import Openings
from .placements import placement
from .profile_names import profile_names
from .properties import Properties, Values
from .shapes import Shapes, body_items
from .shells import encloses, oriented
from .source import EXPORT_AGAIN, step_bytes
from .step import MALFORMED, Entity, Enumerated, StepFile, explain, named
from .units import Units, check_plausible

_UNSAID = ("NOTDEFINED", "ELEMENT", "COMPLEX", "PARTIAL", "PRODUCT", "SITE", "FACTORY")
"""Values that say nothing, or belong to another attribute than PredefinedType."""
_NOMINAL_SIZES = {
    "IFCMECHANICALFASTENER": {"NominalDiameter": 8, "NominalLength": 9},
    "IFCMECHANICALFASTENERTYPE": {"NominalDiameter": 10, "NominalLength": 11},
    "IFCREINFORCINGBAR": {"NominalDiameter": 9, "CrossSectionArea": 10},
    "IFCREINFORCINGBARTYPE": {"NominalDiameter": 10, "CrossSectionArea": 11},
    "IFCTENDON": {"NominalDiameter": 10, "CrossSectionArea": 11, "TensionForce": 12, "PreStress": 13},
    "IFCTENDONTYPE": {"NominalDiameter": 10, "CrossSectionArea": 11},
}
_MEASURES = {"CrossSectionArea": "IFCAREAMEASURE", "TensionForce": "IFCFORCEMEASURE", "PreStress": "IFCPRESSUREMEASURE"}
_TERRAIN = ("IFCGEOGRAPHICELEMENT", "IFCGEOTECHNICALSTRATUM", "IFCGEOSLICE")
"""Elements that are rightly drawn as a surface."""
_PLACES = (
    *("IFCSITE", "IFCBUILDING", "IFCBUILDINGSTOREY", "IFCANNOTATION", "IFCFACILITYPARTCOMMON", "IFCMARINEFACILITY"),
    *(f"IFC{works}{part}" for works in ("BRIDGE", "FACILITY", "ROAD", "RAILWAY") for part in ("", "PART")),
)
_FINEST, _COARSEST = 0.2, 35.0  # The steps that are looked for, in mm.
_WHOLE_SIZES = 1.0  # Designers choose whole millimetres, so a step this fine needs more evidence.
_ROUND_SIZES = (10.0, 5.0, 2.0)  # They choose multiples of these too, where these are not the unit's last place.
_ROD, _ROD_FACES = 50.0, 24  # A mesh this slender with so many faces is round: a stud, a bolt or a bar.
_MOST_LEVELS = 16  # A plate or a girder with corners at more levels is cambered.


def read_model(path: Path, *, unit: str | None = None) -> Model:
    """Read an .ifc or .ifczip file. ``unit`` (mm, cm, dm, m, in or ft) overrides the file's unit of length."""
    with closing(StepFile(path.name, step_bytes(path))) as file:
        return _model(file, unit)


def _model(file: StepFile, unit: str | None) -> Model:
    schema = _schema(file)
    file.exporter = _exporter(file)
    units, products, relations = Units(file, unit), elements_of(file), Relations(file)
    products += relations.missing()
    with np.errstate(all="raise", under="ignore"), closing(Kernel(schema)) as kernel:
        shapes = Shapes(file, kernel)
        bars = read_bars(file, products, shapes)
        shapes.check_expansion(products, {number: len(bar.rods) for number, bar in bars.items()})
        reader = _ElementReader(file, products, relations, units, shapes)
        elements = tuple(reader.bar(each, bars[each.id]) if each.id in bars else reader.read(each) for each in products)
        reader.openings.note_idle()
        alignments = tuple(_alignments(file))
    check_plausible(file, elements, chosen=unit is not None)
    rounding = rounding_step(listed_meshes(file).values(), file.length)
    if rounding:
        file.warn(f"Coordinates appear to be rounded to {rounding:g} mm, so plate sizes in the meshes are not reliable")
    _note_spatial_bodies(file)
    conversion, doubts = conversion_of(file), placing_doubts(file)
    name, warnings = file.name, file.warnings()
    return MappedModel(
        name, elements, schema, file.exporter, file.length, alignments, rounding, warnings, conversion, doubts
    )


def _schema(file: StepFile) -> str:
    try:
        schema = str(file.header["FILE_SCHEMA"][0][0]).strip().upper()
    except MALFORMED:
        schema = ""
    if not schema.startswith("IFC") and not file.of("IFCPROJECT"):
        cause = f"This is a STEP file, but not IFC: its schema is {schema or 'not stated'}"
        raise file.refusal(cause, "Export the model as IFC.")
    if not len(file.records):
        raise file.refusal("The file is empty: it holds no entities", EXPORT_AGAIN)
    if not schema.startswith(("IFC2X3", "IFC4")):
        file.warn(f"The schema {schema or '(none)'} is not one from IFC2X3 to IFC4X3, but is read as if it were")
    return schema


def _exporter(file: StepFile) -> str:
    """The originating system, else the first application, else the toolkit that wrote the file."""
    header = [file.header["FILE_NAME"]] if "FILE_NAME" in file.header else []
    for entity, index in [(each, 5) for each in header] + [(each, 2) for each in file.of("IFCAPPLICATION")[:1]]:
        if name := _text(entity, index):
            return name
    return "".join(_text(each, 4) for each in header)


def _text(entity: Entity, index: int) -> str:
    try:
        return entity.string(index).strip()
    except MALFORMED:
        return ""


def _alignments(file: StepFile) -> Iterator[Floats]:
    for alignment in file.of("IFCALIGNMENT"):
        try:
            if (points := alignment_points(alignment)) is not None:
                yield apply(placement(alignment[5]), points)
        except MALFORMED as error:
            file.warn(f"An alignment cannot be read: {explain(error, alignment)}", alignment)


def _note_spatial_bodies(file: StepFile) -> None:
    for part in file.of(*_PLACES):
        try:
            if body_items(part):
                file.warn(
                    "Bodies of a site, a bridge, a part or a note, and not of an element, are not read", named(part)
                )
        except MALFORMED:
            continue


class _ElementReader:
    def __init__(
        self, file: StepFile, products: list[Entity], relations: Relations, units: Units, shapes: Shapes
    ) -> None:
        self._relations, self._properties, self._shapes = relations, Properties(file, units), shapes
        self.openings = Openings(file, shapes)
        self._closed: dict[int, tuple[Solid, bool]] = {}
        """By the identity of their faces, which the copies of a mapped item share."""
        self._parents = _parents(products, relations)
        self._wholes = set(self._parents.values())
        self._bars: dict[tuple[object, ...], Element] = {}

    def bar(self, product: Entity, bar: Bar) -> Element:
        """Bars with the same attributes and relations are copies of the first, if nothing had to be said of that."""
        file = product.file
        key = (bar.attributes, self._parents.get(product), *self._relations.describing(product))
        if first := self._bars.get(key):
            return copied(first, ref=Ref(file.name, product.id), guid=bar.guid, name=bar.name, solids=bar.rods)
        warned, element = file.warned, self.read(product, bar.rods)
        if file.warned == warned and not element.unread and not self._openings_of(product):
            self._bars[key] = element
        return element

    def read(self, product: Entity, solids: Sequence[Solid] = ()) -> Element:
        """``solids`` are the product's, if they are read already."""
        ref = Ref(product.file.name, product.id)
        product.file.subject = product
        try:
            return self._element(product, ref, solids)
        except MALFORMED as error:
            guid = product.text.partition("'")[2].partition("'")[0]
            return Element(ref, guid, class_name(product), unread=explain(error, product))
        finally:
            product.file.subject = None

    def _element(self, product: Entity, ref: Ref, given: Sequence[Solid]) -> Element:
        guid, relations = product.string(0), self._relations
        types = [each for each in relations.types.get(product, ())[:1] if _is_sound(each)]
        parent = self._parents.get(product)
        if self._is_template(product):
            product.file.warn("A part of a type is a pattern for others, and its own body is not read", product)
            return Element(ref, guid, class_name(product), name=product.string(2))
        solids, faults = (given, []) if given else self._shapes.of(product)
        solids, uncut = self.openings.cut(product, self._whole(solids), self._openings_of(product))
        faults = [*faults, *uncut]
        if not faults and product.kind not in _TERRAIN and self._sheets(solids):
            product.file.warn("A mesh is not closed, so its volume and its sections are not reliable", product)
        if not (solids or faults or product in self._wholes or product.kind == "IFCELEMENTASSEMBLY"):
            faults = ["it has no body in the file"]
        associated = next(filter(None, map(relations.materials.get, [product, *types])), [])
        materials, values = self._properties.materials(associated)
        values |= profile_names(product)
        sets = []
        for owner in (*types, product):
            values |= _nominal_sizes(owner, self._properties.units)
            for definition in (entities(owner[5]) if owner in types else []) + relations.sets.get(owner, []):
                values |= self._properties.of_set(definition)
                sets.append(definition)
        return Element(
            ref=ref,
            guid=guid,
            ifc_class=class_name(product),
            name=product.string(2),
            predefined_type=next(filter(None, map(_predefined_type, [product, *types])), ""),
            type_name=product.string(4) or "".join(each.string(2) for each in types),
            parent=Ref(ref.file, parent.id) if parent else None,
            solids=tuple(solids),
            materials=self._properties.weighed(materials, sets, named(product)),
            properties=values,
            unread="; ".join(faults[:3]) or None,
        )

    def _is_template(self, product: Entity) -> bool:
        while product in self._parents:
            product = self._parents[product]
        return any(whole.kind.endswith("TYPE") for whole in self._relations.wholes.get(product, ()))

    def _sheets(self, solids: Sequence[Solid]) -> list[Solid]:
        """The solids that are not closed. A sweep is closed as it is made."""
        meshes = [solid for solid in solids if not isinstance(solid, Rod) and solid.sweep is None]
        for solid in meshes:
            if id(solid.faces) not in self._closed:
                self._closed[id(solid.faces)] = solid, encloses(solid)
        return [solid for solid in meshes if not self._closed[id(solid.faces)][1]]

    def _whole(self, solids: Sequence[Solid]) -> Sequence[Solid]:
        """With sheets that enclose a volume together as one solid. Some exporters write an item for each colour."""
        if len(sheets := self._sheets(solids)) < 2:
            return solids
        mesh = joined(sheets)
        mesh = Solid(mesh.vertices, oriented(mesh.vertices, mesh.faces))
        return [*(solid for solid in solids if solid not in sheets), mesh] if encloses(mesh) else solids

    def _openings_of(self, product: Entity) -> list[Entity]:
        """An element's own openings, and those of every assembly that it is in."""
        found: list[Entity] = []
        owner: Entity | None = product
        while owner and self._relations.openings:
            found += self._relations.openings.get(owner, ())
            owner = self._parents.get(owner)
        return list(dict.fromkeys(found))


def _is_sound(entity: Entity) -> bool:
    try:
        return bool(entity.values)
    except MALFORMED:
        entity.file.warn("Damaged or missing types were skipped", entity)
        return False


def _parents(products: list[Entity], relations: Relations) -> dict[Entity, Entity]:
    """The element that aggregates each, without any link that would close a loop."""
    known = set(products)
    parents = {part: wholes[0] for part, wholes in relations.wholes.items() if wholes and wholes[0] in known}
    visited: dict[Entity, Entity] = {}
    for start in list(parents):
        link = start
        while link in parents and link not in visited:
            visited[link] = start
            link = parents[link]
        if link in parents and visited[link] is start:
            link.file.warn("An element is a part of itself; that link is ignored", link)
            del parents[link]
    return parents


def _predefined_type(entity: Entity) -> str:
    return next((str(each) for each in entity.values[8:] if isinstance(each, Enumerated) and each not in _UNSAID), "")


def _nominal_sizes(entity: Entity, units: Units) -> Values:
    sizes = {name: entity[index] for name, index in _NOMINAL_SIZES.get(entity.kind, {}).items()}
    factors = {name: units.of(_MEASURES[name]) if name in _MEASURES else entity.file.length for name in sizes}
    grade = entity.string(8) if entity.kind in ("IFCREINFORCINGBAR", "IFCREINFORCINGMESH") else ""
    return ({"Attributes.SteelGrade": grade} if grade else {}) | {
        f"Attributes.{name}": size * factor
        for name, size in sizes.items()
        if isinstance(size, float) and (factor := factors[name])
    }


def rounding_step(meshes: Collection[Solid], unit: float) -> float:
    """The step in mm that meshes of steel plate were rounded to; else zero."""
    long = [mesh for mesh in meshes if np.ptp(mesh.vertices, axis=0).max() > 2000]
    plates = [mesh for mesh in long if _is_thin(mesh)]
    last_places = [unit / 10.0**decimals for decimals in range(5)]
    for step in sorted({*last_places, *_ROUND_SIZES}, reverse=True):
        on_grid = [mesh for mesh in plates if _on_grid(mesh.vertices / step)] if _FINEST <= step <= _COARSEST else []
        if 2 * len(on_grid) < len(plates):
            continue
        if step not in last_places:
            if on_grid and (any(map(_is_turned, on_grid)) or _has_curves_on_grid(on_grid, meshes, step)):
                return step
        elif any(_uses_last_place(mesh, step) if step > _WHOLE_SIZES else _is_turned(mesh) for mesh in on_grid):
            return step
    return 0.0


def _is_thin(mesh: Solid) -> bool:
    """Whether its mean thickness is under 100 mm."""
    a, b, c = mesh.vertices[mesh.faces.T]
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    return bool(2 * volume(mesh.vertices, mesh.faces) < 100 * area)


def _on_grid(steps: Floats) -> bool:
    return bool(np.abs(steps - np.round(steps)).max() < 1e-3)


def _uses_last_place(mesh: Solid, step: float) -> bool:
    """Whole numbers and halves alone are a designer's sizes."""
    return bool((np.round(mesh.vertices / step) % 5).any())


def _has_curves_on_grid(plates: Sequence[Solid], meshes: Collection[Solid], step: float) -> bool:
    """The true corners of a camber, or of a round bar, cannot all lie on the grid."""
    rods = (x for x in meshes if len(x.faces) >= _ROD_FACES and np.median(np.ptp(x.vertices, axis=0)) < _ROD)
    is_cambered = any(len(np.unique(np.round(x.vertices[:, 2] / step))) > _MOST_LEVELS for x in plates)
    return is_cambered or any(_on_grid(rod.vertices / step) for rod in rods)


def _is_turned(mesh: Solid) -> bool:
    """Whether it is oblique in plan. Its true corners cannot then all lie on the grid."""
    sides = np.abs(mesh.vertices[mesh.faces] - mesh.vertices[mesh.faces[:, [1, 2, 0]]]).reshape(-1, 3)[:, :2]
    long = sides[sides.max(axis=1) > 100]
    return bool(len(long) and (long.min(axis=1) > _FINEST / 2).mean() > 0.95)
