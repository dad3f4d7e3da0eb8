"""Proposed studs and bolts as IfcMechanicalFastener, in entities that every schema from IFC2X3 on has."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from bim_bridge.model import Fasteners, Outline, Prism, flatten
from . import step_text
from .additions import Additions, label
from .author_shapes import as_extrusion, is_circle
from .property_sets import PROPOSED, proposal_properties
from .read.classes import Relations
from .read.step import Entity, StepFile
from .step_text import bracketed

_PREDEFINED = {"stud": ".STUDSHEARCONNECTOR.", "bolt": ".BOLT."}


def add_fasteners(groups: Sequence[Fasteners], file: StepFile, additions: Additions, unit: float) -> None:
    if not groups:
        return
    relations, author = Relations(file), _Author(additions, unit)
    for group in groups:
        host = file.entities[group.host.id]
        added = author.add(group, context=f"#{_context(host).id}")
        additions.add_set(PROPOSED, proposal_properties(group), added)
        if container := _container(host, relations):
            root = additions.root(group.structure, group.part.name, "contained")
            additions.add(f"IFCRELCONTAINEDINSPATIALSTRUCTURE({root},$,$,{bracketed(added)},#{container.id})")


def _context(host: Entity) -> Entity:
    shapes = host[6][2]
    context: Entity = next((shape for shape in shapes if shape.string(1).lower() == "body"), shapes[0])[0]
    return context or host.file.of("IFCGEOMETRICREPRESENTATIONCONTEXT")[0]


def _container(host: Entity, relations: Relations) -> Entity | None:
    """The part of the spatial structure that holds it, or holds its assembly."""
    chain = [host]
    for link in chain:
        if relations.containers.get(link):
            return relations.containers[link][0]
        chain += [whole for whole in relations.wholes.get(link, ()) if whole not in chain]
    return None


class _Author:
    def __init__(self, additions: Additions, unit: float) -> None:
        self._to, self._unit = additions, unit

    def add(self, group: Fasteners, context: str) -> list[str]:
        to, part = self._to, group.part
        solids = [self._extrusion(prism) for prism in part.prisms]
        for solid in solids:
            to.paint(solid, "incomplete")
        origin = to.shared(f"IFCCARTESIANPOINT({_reals((0, 0, 0))})")
        shape = to.add(f"IFCSHAPEREPRESENTATION({context},'Body','SweptSolid',{bracketed(solids)})")
        source = to.add(f"IFCREPRESENTATIONMAP({to.shared(f'IFCAXIS2PLACEMENT3D({origin},$,$)')},{shape})")
        unmoved = to.shared(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{origin},$,$)")
        item = to.add(f"IFCMAPPEDITEM({source},{unmoved})")
        name = label(f"Proposed: {part.name}")
        diameter = step_text.real(round(_diameter(part.prisms[0].outline) / self._unit, 9))
        last = "" if to.is_2x3 else f",{_PREDEFINED.get(part.kind, '.NOTDEFINED.')}"
        added = []
        for number, shift in enumerate(part.copies):
            axes = to.add(f"IFCAXIS2PLACEMENT3D({self._point(shift)},$,$)")
            body = to.add(f"IFCSHAPEREPRESENTATION({context},'Body','MappedRepresentation',({item}))")
            placed = f"{to.add(f'IFCLOCALPLACEMENT($,{axes})')},{to.add(f'IFCPRODUCTDEFINITIONSHAPE($,$,({body}))')}"
            root = to.root(group.structure, part.name, number)
            added.append(to.add(f"IFCMECHANICALFASTENER({root},{name},$,'{PROPOSED}',{placed},$,{diameter},${last})"))
        return added

    def _point(self, coordinates: Any) -> str:
        return self._to.add(f"IFCCARTESIANPOINT({_reals(np.divide(coordinates, self._unit))})")

    def _direction(self, vector: Any) -> str:
        return self._to.shared(f"IFCDIRECTION({_reals(vector / np.linalg.norm(vector))})")

    def _extrusion(self, prism: Prism) -> str:
        origin, frame, sweep = as_extrusion(prism)
        turned = f"{self._direction(frame[2])},{self._direction(frame[0])}"
        axes = self._to.add(f"IFCAXIS2PLACEMENT3D({self._point(origin)},{turned})")
        depth = step_text.real(round(float(np.linalg.norm(sweep)) / self._unit, 9))
        profile = self._profile(prism.outline)
        return self._to.add(f"IFCEXTRUDEDAREASOLID({profile},{axes},{self._direction(frame @ sweep)},{depth})")

    def _profile(self, outline: Outline) -> str:
        outer = outline.outer
        if is_circle(outer):
            centre = self._to.add(f"IFCAXIS2PLACEMENT2D({self._point(outer[:, :2].mean(axis=0))},$)")
            radius = step_text.real(round(_diameter(outline) / 2 / self._unit, 9))
            return self._to.add(f"IFCCIRCLEPROFILEDEF(.AREA.,$,{centre},{radius})")
        points = [self._point(point) for point in flatten(outer)]
        curve = self._to.add(f"IFCPOLYLINE({bracketed([*points, points[0]])})")
        return self._to.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})")


def _diameter(outline: Outline) -> float:
    return float(np.ptp(outline.outer[:, :2], axis=0).max())


def _reals(values: Iterable[float]) -> str:
    return bracketed(step_text.real(round(float(value), 9) + 0.0) for value in values)
