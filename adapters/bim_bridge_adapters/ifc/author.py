"""A new IFC model from the parts that a system describes. The same parts give the same bytes."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from bim_bridge.model import Material, Part, PartKind, Prism, Vector, grouped
from bim_bridge.model import unit as unit_named
from .additions import stable_guid
from .author_shapes import Shapes

_CLASSES: dict[PartKind, tuple[str, str]] = {
    "beam": ("IfcBeam", "GIRDER_SEGMENT"),
    "flange": ("IfcPlate", "FLANGE_PLATE"),
    "web": ("IfcPlate", "WEB_PLATE"),
    "stiffener": ("IfcPlate", "STIFFENER_PLATE"),
    "splice_plate": ("IfcPlate", "SPLICE_PLATE"),
    "cover_plate": ("IfcPlate", "COVER_PLATE"),
    "hanger": ("IfcPlate", "GUSSET_PLATE"),
    "filler": ("IfcPlate", "NOTDEFINED"),
    "stud": ("IfcMechanicalFastener", "STUDSHEARCONNECTOR"),
    "bolt": ("IfcMechanicalFastener", "BOLT"),
    "brace": ("IfcMember", "BRACE"),
    "gusset": ("IfcPlate", "GUSSET_PLATE"),
    "bearing": ("IfcBearing", "NOTDEFINED"),
    "slab": ("IfcSlab", "FLOOR"),
    "haunch": ("IfcSlab", "NOTDEFINED"),
    "barrier": ("IfcWall", "PARAPET"),
    "surfacing": ("IfcCourse", "PAVEMENT"),
    "wall": ("IfcWall", "NOTDEFINED"),
    "column": ("IfcColumn", "COLUMN"),
    "footing": ("IfcFooting", "NOTDEFINED"),
    "bar": ("IfcReinforcingBar", "MAIN"),
    "stirrup": ("IfcReinforcingBar", "SHEAR"),
    "tendon": ("IfcTendon", "STRAND"),
}


def author(
    parts: Sequence[Part],
    *,
    name: str = "Bridge",
    unit: Literal["mm", "m", "ft", "in"] = "mm",
    meshes: bool = False,
    turn: float = 0.0,
    origin: Vector = (0.0, 0.0, 0.0),
) -> bytes:
    """An IFC 4.3 file of extrusions, or of triangles; the bridge is turned in plan by ``turn``, then moved."""
    model = _Model(name, unit, meshes, turn, origin)
    for part in parts:
        model.add(part)
    return model.finish()


class _Model:
    def __init__(self, name: str, unit: str, meshes: bool, turn: float, origin: Vector) -> None:
        import ifcopenshell

        self.name, self.meshes = name, meshes
        self.file: Any = ifcopenshell.file(schema="IFC4X3_ADD2")
        self.shapes = Shapes(self.file, unit_named(unit).size)
        self.named: dict[object, int] = defaultdict(int)
        self.assemblies: dict[str | None, list[Any]] = defaultdict(list)
        self.materials: dict[Material, list[Any]] = defaultdict(list)
        self.identity = self.shapes.axes((0, 0, 0))
        context = self.file.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-6, self.identity)
        self.body = self.file.createIfcGeometricRepresentationSubContext(
            ContextIdentifier="Body", ContextType="Model", ParentContext=context, TargetView="MODEL_VIEW"
        )
        project = self._rooted("IfcProject", name, RepresentationContexts=[context], UnitsInContext=self._units(unit))
        site = self._rooted("IfcSite", "Site", ObjectPlacement=self.file.createIfcLocalPlacement(None, self.identity))
        axes = self.shapes.axes(origin, (0, 0, 1), (math.cos(turn), math.sin(turn), 0))
        self.placement = self.file.createIfcLocalPlacement(site.ObjectPlacement, axes)
        self.bridge = self._rooted("IfcBridge", name, ObjectPlacement=self.placement)
        self._rooted("IfcRelAggregates", None, RelatingObject=project, RelatedObjects=[site])
        self._rooted("IfcRelAggregates", None, RelatingObject=site, RelatedObjects=[self.bridge])

    def _rooted(self, ifc_class: str, name: str | None, **attributes: Any) -> Any:
        self.named[ifc_class, name] += 1
        guid = stable_guid(self.name, ifc_class, name, self.named[ifc_class, name])
        return self.file.create_entity(ifc_class, GlobalId=guid, Name=name, **attributes)

    def _units(self, unit: str) -> Any:
        si = self.file.createIfcSIUnit
        length = si(None, "LENGTHUNIT", "MILLI" if unit == "mm" else None, "METRE")
        if unit in ("ft", "in"):
            metres = self.file.createIfcLengthMeasure(round(self.shapes.unit / 1000, 10))
            length = self.file.createIfcConversionBasedUnit(
                self.file.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0),
                "LENGTHUNIT",
                {"ft": "foot", "in": "inch"}[unit],
                self.file.createIfcMeasureWithUnit(metres, length),
            )
        others = [si(None, "PLANEANGLEUNIT", None, "RADIAN"), si(None, "PRESSUREUNIT", "MEGA", "PASCAL")]
        return self.file.createIfcUnitAssignment([length, *others])

    def _representation(self, kind: str, items: list[Any]) -> Any:
        return self.file.createIfcShapeRepresentation(self.body, "Body", kind, items)

    def add(self, part: Part) -> None:
        if part.kind == "bar" and part.nominal:
            shape = self._representation("MappedRepresentation", self._repeated(part.prisms))
        else:
            shape = self._solids(part.prisms)
        mapped = None
        if len(part.copies) > 1:
            unchanged = self.file.createIfcCartesianTransformationOperator3D(LocalOrigin=self.identity.Location)
            mapped = self.file.createIfcMappedItem(
                self.file.createIfcRepresentationMap(self.identity, shape), unchanged
            )
        ifc_class, predefined = _CLASSES[part.kind]
        for shift in part.copies:
            own = shape if mapped is None else self._representation("MappedRepresentation", [mapped])
            element = self._rooted(
                ifc_class,
                part.name,
                PredefinedType=part.predefined_type or predefined,
                ObjectPlacement=self.file.createIfcLocalPlacement(self.placement, self.shapes.axes(shift)),
                Representation=self.file.createIfcProductDefinitionShape(None, None, [own]),
            )
            if part.nominal:
                element.NominalDiameter, element.CrossSectionArea = (
                    part.nominal[0] / self.shapes.unit,
                    part.nominal[1] / 1e6,
                )
                self._needs_area_unit()
            self._describe(element, {**part.stresses, **part.properties})
            self.assemblies[part.assembly].append(element)
            if part.material:
                self.materials[part.material].append(element)

    def _solids(self, prisms: Sequence[Prism]) -> Any:
        make = self.shapes.mesh if self.meshes else self.shapes.extrusion
        return self._representation("Tessellation" if self.meshes else "SweptSolid", list(map(make, prisms)))

    def _repeated(self, prisms: Sequence[Prism]) -> list[Any]:
        """A mapped item for each prism, where those that differ only in their place share one shape."""
        items = []
        for alike in grouped(prisms, lambda p: (p.outline, p.x_axis, p.y_axis, p.sweep, p.curvature)):
            first = replace(alike[0], origin=(0.0, 0.0, 0.0))
            disk = None if self.meshes else self.shapes.swept_disk(first)
            shape = self._representation("AdvancedSweptSolid", [disk]) if disk else self._solids([first])
            source = self.file.createIfcRepresentationMap(self.identity, shape)
            for prism in alike:
                shift = self.file.createIfcCartesianTransformationOperator3D(
                    LocalOrigin=self.shapes.point(prism.origin)
                )
                items.append(self.file.createIfcMappedItem(source, shift))
        return items

    def _needs_area_unit(self) -> None:
        (units,) = self.file.by_type("IfcUnitAssignment")
        if all(each.UnitType != "AREAUNIT" for each in units.Units):
            units.Units = [*units.Units, self.file.createIfcSIUnit(None, "AREAUNIT", None, "SQUARE_METRE")]

    def _property(self, name: str, value: float | str | tuple[bool, ...]) -> Any:
        if isinstance(value, tuple):
            return self.file.createIfcPropertyListValue(name, None, list(map(self.file.createIfcBoolean, value)))
        typed = self.file.createIfcLabel if isinstance(value, str) else self.file.createIfcPressureMeasure
        return self.file.createIfcPropertySingleValue(name, None, typed(value))

    def _describe(self, element: Any, values: Mapping[str, float | str | tuple[bool, ...]]) -> None:
        for keys in grouped(values, lambda key: key.partition(".")[0]):
            properties = [self._property(key.partition(".")[2], values[key]) for key in keys]
            described = self._rooted("IfcPropertySet", keys[0].partition(".")[0], HasProperties=properties)
            self._rooted(
                "IfcRelDefinesByProperties", None, RelatedObjects=[element], RelatingPropertyDefinition=described
            )

    def _material(self, material: Material) -> Any:
        entity = self.file.createIfcMaterial(material.name or "Unnamed")
        sets = {
            "Pset_MaterialSteel": {"YieldStress": material.yield_strength, "UltimateStress": material.tensile_strength},
            "Pset_MaterialConcrete": {"CompressiveStrength": material.compressive_strength},
        }
        for name, strengths in sets.items():
            properties = [
                self.file.createIfcPropertySingleValue(key, None, self.file.createIfcPressureMeasure(value))
                for key, value in strengths.items()
                if value is not None
            ]
            if properties:
                self.file.createIfcMaterialProperties(name, None, properties, entity)
        return entity

    def finish(self) -> bytes:
        contained = self.assemblies.pop(None, [])
        for name, members in self.assemblies.items():
            placement = self.file.createIfcLocalPlacement(self.placement, self.identity)
            contained.append(self._rooted("IfcElementAssembly", name, ObjectPlacement=placement))
            self._rooted("IfcRelAggregates", None, RelatingObject=contained[-1], RelatedObjects=members)
        self._rooted(
            "IfcRelContainedInSpatialStructure", None, RelatedElements=contained, RelatingStructure=self.bridge
        )
        for material, elements in self.materials.items():
            entity = self._material(material)
            self._rooted("IfcRelAssociatesMaterial", None, RelatedObjects=elements, RelatingMaterial=entity)
        self.file.header.file_description.description = ("ViewDefinition [ReferenceView]",)
        header = self.file.header.file_name
        header.name, header.time_stamp = self.name, "2000-01-01T00:00:00"
        header.preprocessor_version = header.originating_system = "bim-bridge"
        return str(self.file.to_string()).encode("ascii")
