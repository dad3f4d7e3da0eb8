"""Prisms written as IFC with IfcOpenShell: as sweeps, Breps or meshes, in any schema and unit."""

import math
from dataclasses import dataclass, field

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid
import numpy as np
import shapely

UNITS = {"mm": 1.0, "m": 1000.0, "in": 25.4, "ft": 304.8}


@dataclass
class Manner:
    """How it is written."""

    schema: str = "IFC4"
    unit: str = "mm"
    girder: str = "profile"  # plates, fused
    shapes: str = "sweep"  # brep, mesh
    decimals: int = 9
    deck: str = "haunched"  # separate, flat, buried, none
    supports: str = "bearings"  # piers, none
    studs: str = "plain"  # headed, grouped, one_mesh, none
    bolts: str = "plain"  # groups, none
    gap: float = 10
    fillers: bool = True
    inner_plates: bool = True
    clip: float = 25
    turn: float = 0
    origin: tuple = (0, 0, 0)
    parts: tuple = ("steel", "deck")
    conversion: dict | None = None
    keep_bolt: object = None
    """Given the place (top, web or bottom) and the distance from the joint."""


@dataclass
class Prism:
    """An outline on the two axes other than ``axis``, in their order, between two values of ``axis``."""

    outline: list
    axis: int
    ends: tuple
    profile: dict = field(default_factory=dict)
    """The same as a parametric profile about the middle of its bounds."""


def rectangle(u, v):
    return [(u[0], v[0]), (u[1], v[0]), (u[1], v[1]), (u[0], v[1])]


def box(x, y, z, axis=0):
    u, v = (sorted(each) for n, each in enumerate((x, y, z)) if n != axis)
    sizes = {"type": "IfcRectangleProfileDef", "XDim": u[1] - u[0], "YDim": v[1] - v[0]}
    return Prism(rectangle(u, v), axis, tuple(sorted((x, y, z)[axis])), sizes)


def rod(u, v, axis, ends, diameter, sides=12):
    turns = np.arange(sides) * 2 * math.pi / sides
    points = np.column_stack([u + diameter / 2 * np.cos(turns), v + diameter / 2 * np.sin(turns)])
    circle = {"type": "IfcCircleProfileDef", "Radius": diameter / 2} if sides > 6 else {}
    return Prism(points.tolist(), axis, tuple(sorted(ends)), circle)


class Exporter:
    def __init__(self, manner):
        self.manner, self.file, self.scale = manner, ifcopenshell.file(schema=manner.schema), UNITS[manner.unit]
        f = self.file
        unit = f.createIfcSIUnit(None, "LENGTHUNIT", "MILLI" if manner.unit == "mm" else None, "METRE")
        if manner.unit in ("in", "ft"):
            size = f.createIfcMeasureWithUnit(f.createIfcLengthMeasure(self.scale / 1000), unit)
            name = {"in": "inch", "ft": "foot"}[manner.unit]
            unit = f.createIfcConversionBasedUnit(
                f.createIfcDimensionalExponents(1, *[0] * 6), "LENGTHUNIT", name, size
            )
        self.context = f.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-6, self.axes((0, 0, 0)))
        self.rooted(
            "IfcProject", RepresentationContexts=[self.context], UnitsInContext=f.createIfcUnitAssignment([unit])
        )
        if manner.conversion:
            crs = f.createIfcProjectedCRS("EPSG:25832", MapUnit=f.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE"))
            f.create_entity("IfcMapConversion", SourceCRS=self.context, TargetCRS=crs, **manner.conversion)
        self.made_of = {"A709M 345W": [], "C30/37": [], "": []}

    def rooted(self, kind, **attributes):
        return self.file.create_entity(kind, GlobalId=ifcopenshell.guid.new(), **attributes)

    def numbers(self, values):
        return (np.asarray(values, dtype=float) / self.scale).round(self.manner.decimals).tolist()

    def point(self, point):
        return self.file.createIfcCartesianPoint(self.numbers(point))

    def direction(self, vector):
        return self.file.createIfcDirection([float(each) for each in vector])

    def axes(self, origin, z=(0, 0, 1), x=(1, 0, 0)):
        return self.file.createIfcAxis2Placement3D(self.point(origin), self.direction(z), self.direction(x))

    def sweep(self, prism, move):
        """None where the move bends it, or shears its outline."""
        f, middle = self.file, (np.min(prism.outline, axis=0) + np.max(prism.outline, axis=0)) / 2
        start, end = prism.ends
        marks = [(0, 0, start), (1, 0, start), (0, 1, start), (0, 0, end), (0, 0, (start + end) / 2)]
        origin, u, v, far, half = move(np.array([np.insert(middle + m[:2], prism.axis, m[2]) for m in marks]))
        u, v = u - origin, v - origin
        if abs(u @ v) + abs(u @ u - 1) + abs(v @ v - 1) > 1e-6 or math.dist(half, (origin + far) / 2) > 0.01:
            return None
        if (far - origin) @ np.cross(u, v) < 0:
            origin, far = far, origin
        if prism.profile:
            sizes = {k: size if k == "type" else size / self.scale or None for k, size in prism.profile.items()}
            profile = f.create_entity(
                **sizes, ProfileType="AREA", Position=f.createIfcAxis2Placement2D(self.point((0, 0)))
            )
        else:
            points = [self.point(each - middle) for each in prism.outline]
            profile = f.createIfcArbitraryClosedProfileDef("AREA", None, f.createIfcPolyline([*points, points[0]]))
        onward = self.direction(np.array([u, v, np.cross(u, v)]) @ (far - origin) / math.dist(far, origin))
        position = self.axes(origin, np.cross(u, v), u)
        return f.createIfcExtrudedAreaSolid(profile, position, onward, math.dist(far, origin) / self.scale)

    def faceted(self, points, faces):
        f = self.file
        if self.manner.shapes == "mesh":
            indices = [[int(n) + 1 for n in face] for face in faces]
            return f.create_entity(
                "IfcTriangulatedFaceSet",
                Coordinates=f.createIfcCartesianPointList3D(self.numbers(points)),
                CoordIndex=indices,
            )
        corners = [self.point(each) for each in points]
        loops = (f.createIfcPolyLoop([corners[n] for n in face]) for face in faces)
        return f.createIfcFacetedBrep(
            f.createIfcClosedShell([f.createIfcFace([f.createIfcFaceOuterBound(each, True)]) for each in loops])
        )

    def item(self, prism, move):
        if swept := self.manner.shapes == "sweep" and self.sweep(prism, move):
            return swept
        count, outline = len(prism.outline), np.array(prism.outline, dtype=float)
        stations = np.linspace(*prism.ends, 2 + int((prism.ends[1] - prism.ends[0]) // 3000))
        points = move(np.concatenate([np.insert(outline, prism.axis, at, axis=1) for at in stations]))
        quads = [(r + n, r + (n + 1) % count) for r in range(0, len(points) - count, count) for n in range(count)]
        faces = [face for a, b in quads for face in ((a, b, b + count), (a, b + count, a + count))]
        triangles = shapely.get_coordinates(shapely.constrained_delaunay_triangles(shapely.Polygon(outline)))
        cap = abs(triangles.reshape(-1, 4, 1, 2)[:, :3] - outline).sum(axis=-1).argmin(axis=-1)
        return self.faceted(points, [*faces, *cap.tolist(), *(cap[:, ::-1] + len(points) - count).tolist()])

    def united(self, prisms, move):
        """One shell, from the kernel's union."""
        scratch = Exporter(Manner())
        whole, *others = (scratch.sweep(prism, lambda points: points) for prism in prisms)
        for other in others:
            whole = scratch.file.createIfcBooleanResult("UNION", whole, other)
        mesh = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), whole)
        return self.faceted(move(np.reshape(mesh.verts, (-1, 3)) * 1000), np.reshape(mesh.faces, (-1, 3)).tolist())

    def body(self, items):
        return self.file.createIfcShapeRepresentation(self.context, "Body", "SolidModel", items)

    def copies(self, items, places, axes):
        f = self.file
        x, y, z = map(self.direction, axes)
        source = f.createIfcRepresentationMap(self.axes((0, 0, 0)), self.body(items))
        moves = (f.createIfcCartesianTransformationOperator3D(x, y, self.point(each), None, z) for each in places)
        return [f.createIfcMappedItem(source, each) for each in moves]

    def element(self, kind, items, material="A709M 345W", name=None):
        f, turn = self.file, math.radians(self.manner.turn)
        placement = f.createIfcLocalPlacement(
            None, self.axes(self.manner.origin, x=(math.cos(turn), math.sin(turn), 0))
        )
        shape = f.createIfcProductDefinitionShape(None, None, [self.body(items)])
        self.made_of[material].append(self.rooted(kind, Name=name, ObjectPlacement=placement, Representation=shape))

    def write(self, path):
        for name, products in self.made_of.items():
            if name and products:
                self.rooted(
                    "IfcRelAssociatesMaterial",
                    RelatedObjects=products,
                    RelatingMaterial=self.file.createIfcMaterial(name),
                )
        self.file.write(str(path))
        return path
