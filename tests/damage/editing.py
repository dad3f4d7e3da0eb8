"""A sample's model in any manner of export, and local edits of its text in the bridge's own axes, in mm."""

import re
import shutil
import uuid
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from ifcopenshell.guid import compress

from bim_bridge.model.outline import flatten
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems.table import SYSTEMS
from samples.make import halves
from tests.support.project_folders import SAMPLES


class Manner(NamedTuple):
    meshes: bool = False
    unit: str = "mm"
    turn: float = 0.0

    def __str__(self):
        return f"{'meshes' if self.meshes else 'profiles'} in {self.unit}" + ", turned" * bool(self.turn)


@dataclass(frozen=True)
class Piece:
    """One element of a sample, with the box round it."""

    name: str
    number: int
    """Among the elements of that name."""
    low: np.ndarray
    high: np.ndarray

    @property
    def middle(self):
        return (self.low + self.high) / 2


@cache
def structure_of(sample):
    return halves(sample)[1]


@cache
def parts_of(sample):
    structure = structure_of(sample)
    return next(system for system in SYSTEMS if isinstance(structure, system.model)).solids(structure)


@cache
def pieces_of(sample):
    found, counts = [], {}
    for part in (part for part in parts_of(sample) if not (part.kind == "bar" and part.nominal)):
        points = np.concatenate(
            [
                prism.origin + flatten(prism.outline.outer) @ [prism.x_axis, prism.y_axis] + end * np.array(prism.sweep)
                for prism in part.prisms
                for end in (0, 1)
            ]
        )
        for shift in part.copies:
            counts[part.name] = counts.get(part.name, -1) + 1
            found.append(Piece(part.name, counts[part.name], points.min(axis=0) + shift, points.max(axis=0) + shift))
    return found


@cache
def text_of(sample, manner):
    origin = (123e3, -45e3, 6e3) if manner.turn else (0.0, 0.0, 0.0)
    return author(parts_of(sample), unit=manner.unit, meshes=manner.meshes, turn=manner.turn, origin=origin).decode()


def box(x, y, z):
    """As an outline, the axis that it is swept along, and the two ends."""
    return [(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], 2, z


def rod(centre, diameter, axis, ends, sides=16):
    """Its centre is on the two other axes, in their cyclic order. Its flats are ``diameter`` apart."""
    turns, radius = (np.arange(sides) + 0.5) * 2 * np.pi / sides, diameter / 2 / np.cos(np.pi / sides)
    return (
        np.column_stack([centre[0] + radius * np.cos(turns), centre[1] + radius * np.sin(turns)]).tolist(),
        axis,
        ends,
    )


class Model:
    def __init__(self, sample, manner=Manner()):  # noqa: B008
        self.sample, self.manner, self.text = sample, manner, text_of(sample, manner)
        self.scale = {"mm": 1.0, "ft": 304.8}[manner.unit]
        self.count = max(map(int, re.findall(r"(?m)^#(\d+)=", self.text[-2000:])))
        self.lines = []
        self.context = re.search(r"(#\d+)=IFCGEOMETRICREPRESENTATIONSUBCONTEXT", self.text)[1]
        self.bridge, self.placement = re.search(r"(#\d+)=IFCBRIDGE\([^#]*(#\d+)", self.text).groups()

    def pieces(self, pattern):
        return [piece for piece in pieces_of(self.sample) if re.fullmatch(pattern, piece.name)]

    def cut(self, hosts, *shapes):
        for host in hosts:
            found = re.findall(
                rf"(#\d+)=IFC(?!\w+TYPE\b|ELEMENTASSEMBLY)\w+\('.{{22}}',\$,'{re.escape(host.name)}'", self.text
            )
            self.hollow(found[host.number], *shapes)

    def hollow(self, product, *shapes):
        for shape in shapes:
            opening = self._product("IfcOpeningElement", "Opening", [shape])
            self._new(f"IFCRELVOIDSELEMENT({self._guid()},$,$,$,{product},{opening})")

    def add(self, ifc_class, name, *shapes, material=None):
        product = self._product(ifc_class, name, shapes)
        self._new(f"IFCRELCONTAINEDINSPATIALSTRUCTURE({self._guid()},$,$,$,({product}),{self.bridge})")
        if material:
            made_of = self._new(f"IFCMATERIAL('{material}',$,$)")
            self._new(f"IFCRELASSOCIATESMATERIAL({self._guid()},$,$,$,({product}),{made_of})")
        return product

    def save(self, folder, keys=""):
        """With the sample's project file, to whose structure ``keys`` are added."""
        head, _, tail = self.text.rpartition("ENDSEC;")
        (folder / "model.ifc").write_text(head + "".join(self.lines) + "ENDSEC;" + tail, encoding="utf-8")
        for path in (SAMPLES / self.sample).iterdir():
            if path.suffix in (".dxf", ".txt"):
                shutil.copy(path, folder)
        project = (SAMPLES / self.sample / "project.toml").read_text(encoding="utf-8")
        project = re.sub(r"(?m)^\[\[\w+\]\]\n", lambda head: f"{head[0]}{keys}\n", project, count=1)
        (folder / "project.toml").write_text(project, encoding="utf-8")
        return folder / "project.toml"

    def _new(self, entity):
        self.count += 1
        self.lines.append(f"#{self.count}={entity};\n")
        return f"#{self.count}"

    def _guid(self):
        return f"'{compress(uuid.uuid5(uuid.NAMESPACE_OID, str(self.count)).hex)}'"

    def _numbers(self, values, scale=None):
        return "(" + ",".join(f"{value / (scale or self.scale):.9f}" for value in values) + ")"

    def _point(self, values):
        return self._new(f"IFCCARTESIANPOINT({self._numbers(values)})")

    def _direction(self, axis):
        return self._new(f"IFCDIRECTION({self._numbers(np.eye(3)[axis % 3], 1)})")

    def _product(self, ifc_class, name, shapes):
        items = ",".join((self._mesh if self.manner.meshes else self._extrusion)(*shape) for shape in shapes)
        kind = "Tessellation" if self.manner.meshes else "SweptSolid"
        body = self._new(f"IFCSHAPEREPRESENTATION({self.context},'Body','{kind}',({items}))")
        shape = self._new(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        axes = self._new(f"IFCAXIS2PLACEMENT3D({self._point((0, 0, 0))},$,$)")
        placement = self._new(f"IFCLOCALPLACEMENT({self.placement},{axes})")
        return self._new(f"{ifc_class.upper()}({self._guid()},$,'{name}',$,$,{placement},{shape},$,$)")

    def _extrusion(self, outline, axis, ends):
        corners = [self._point(corner) for corner in outline]
        curve = self._new(f"IFCPOLYLINE(({','.join([*corners, corners[0]])}))")
        profile = self._new(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})")
        origin = self._point(np.eye(3)[axis] * ends[0])
        axes = self._new(f"IFCAXIS2PLACEMENT3D({origin},{self._direction(axis)},{self._direction(axis + 1)})")
        length = (ends[1] - ends[0]) / self.scale
        return self._new(f"IFCEXTRUDEDAREASOLID({profile},{axes},{self._direction(2)},{length:.9f})")

    def _mesh(self, outline, axis, ends):
        count = len(outline)
        points = [np.roll([end, *corner], axis) for end in ends for corner in outline]
        sides = [(n, (n + 1) % count) for n in range(count)]
        faces = [face for a, b in sides for face in ((a, b, b + count), (a, b + count, a + count))]
        faces += [face for n in range(1, count - 1) for face in ((0, n + 1, n), (count, count + n, count + n + 1))]
        listed = self._new(f"IFCCARTESIANPOINTLIST3D(({','.join(map(self._numbers, points))}),$)")
        indices = ",".join(f"({a + 1},{b + 1},{c + 1})" for a, b, c in faces)
        return self._new(f"IFCTRIANGULATEDFACESET({listed},$,.T.,({indices}),$)")
