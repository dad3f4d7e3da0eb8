"""From a product to its solids in the world."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from bim_bridge.model import Floats, Rod, Solid, points_of
from . import along, booleans, faceted, limits, sweeps
from .frames import operator, position
from .kernel import Kernel
from .meshes import placed
from .placements import placement
from .source import EXPORT_AGAIN, SPLIT
from .step import MALFORMED, Entity, StepFile, UnreadableError, UnsupportedError, explain

_READERS: dict[str, Callable[[Entity], Sequence[Solid]]] = {
    "IFCEXTRUDEDAREASOLID": sweeps.extruded,
    "IFCEXTRUDEDAREASOLIDTAPERED": sweeps.extruded,
    "IFCREVOLVEDAREASOLID": sweeps.revolved,
    "IFCREVOLVEDAREASOLIDTAPERED": sweeps.revolved,
    "IFCSECTIONEDSOLIDHORIZONTAL": along.sectioned,
    "IFCFIXEDREFERENCESWEPTAREASOLID": along.swept_area,
    "IFCDIRECTRIXDERIVEDREFERENCESWEPTAREASOLID": along.swept_area,
    "IFCSURFACECURVESWEPTAREASOLID": along.swept_area,
    "IFCSWEPTDISKSOLID": along.swept_disk,
    "IFCSWEPTDISKSOLIDPOLYGONAL": along.swept_disk,
    "IFCBLOCK": sweeps.block,
    "IFCRIGHTCIRCULARCYLINDER": sweeps.cylinder,
    "IFCRIGHTCIRCULARCONE": sweeps.cone,
    "IFCRECTANGULARPYRAMID": sweeps.pyramid,
    "IFCTRIANGULATEDFACESET": faceted.triangulated,
    "IFCTRIANGULATEDIRREGULARNETWORK": faceted.triangulated,
    "IFCPOLYGONALFACESET": faceted.polygonal,
    "IFCFACETEDBREP": faceted.brep,
    "IFCFACETEDBREPWITHVOIDS": faceted.brep,
    "IFCADVANCEDBREP": faceted.brep,
    "IFCADVANCEDBREPWITHVOIDS": faceted.brep,
    "IFCFACEBASEDSURFACEMODEL": faceted.surface_model,
    "IFCSHELLBASEDSURFACEMODEL": faceted.surface_model,
}
_FOR_KERNEL = ("IFCSPHERE", "IFCSECTIONEDSPINE", "IFCSECTIONEDSURFACE")
_NOT_BODIES = {"axis", "footprint", "box", "annotation", "profile", "clearance", "lighting", "cog", "reference"}
_MAY_BE_PARTS = ("CURVE", "CURVESET", "GEOMETRICSET", "POLYLINE", "BOUNDINGBOX")
"""Items that are no solids, but may stand for some."""
_NOT_SOLIDS = (*_MAY_BE_PARTS, "POINT", "LITERAL", "STYLEDITEM")

Found = tuple[Sequence[Solid], list[str]]
"""Solids, and what could not be read."""


def body_items(product: Entity) -> list[Entity]:
    """The items of the representations named Body; failing those, of the first that may hold solids."""
    shapes = [shape for shape in product[6][2] if _holds_solids(shape)] if product[6] else []
    bodies = [shape for shape in shapes if shape.string(1).lower() == "body"]
    if not bodies and len(shapes) > 1:
        product.file.warn("Of several representations, none named Body, only the first is read", product)
    # Bodies of one context are parts of one shape. Those of another are the same shape for another view.
    chosen = [shape for shape in bodies if shape[0] is bodies[0][0]] or shapes[:1]
    if len(bodies) > len(chosen):
        product.file.warn("Of bodies for several views, only that of the first view is read", product)
    return [item for shape in chosen for item in _solid_items(shape, say=True)]


def reference_items(opening: Entity) -> list[Entity]:
    """The items of an opening whose host is said to have it already, as in the Reference View."""
    return [item for shape in opening[6][2] if shape.string(1).lower() == "reference" for item in _solid_items(shape)]


def _holds_solids(representation: Entity) -> bool:
    return representation.string(1).lower() not in _NOT_BODIES and bool(_solid_items(representation))


def _solid_items(representation: Entity, *, say: bool = False) -> list[Entity]:
    for item in representation[3] if say else ():
        if item.kind.endswith(_MAY_BE_PARTS):
            item.file.warn("Curves, geometric sets and bounding boxes in a body are not read", item)
    return [item for item in representation[3] if not item.kind.endswith(_NOT_SOLIDS)]


def _reach(solid: Solid) -> float:
    return float(np.abs(points_of(solid)).max()) + (solid.radius if isinstance(solid, Rod) else 0.0)


class Shapes:
    """Reads each item once, in its own axes, and places a copy for each use."""

    def __init__(self, file: StepFile, kernel: Kernel) -> None:
        self._file, self._kernel = file, kernel
        self._items: dict[Entity, Found] = {}
        self._sizes: dict[Entity, tuple[int, int]] = {}
        self._vertices = 0

    def check_expansion(self, products: Iterable[Entity], known: Mapping[int, int]) -> None:
        """Refuse mapped items that nest too deeply or multiply too far, before any is expanded.

        ``known`` gives the number of solids of the products that are read already, by STEP id.
        """
        total = 0
        for product in products:
            self._file.subject = product
            try:
                total += known.get(product.id) or sum(self._size(item, 0)[0] for item in body_items(product))
            except MALFORMED:
                continue
            if total > limits.SOLIDS:
                raise self._file.refusal(f"The model expands to more than the limit of {limits.SOLIDS:,} solids", SPLIT)
        self._file.subject = None

    def _size(self, item: Entity, depth: int) -> tuple[int, int]:
        """How many solids an item expands to, and through how many levels."""
        if item.kind != "IFCMAPPEDITEM":
            return 1, 0
        source = item[0]
        if source not in self._sizes and depth < limits.MAPPED_DEPTH:
            inner = [self._size(each, depth + 1) for each in _solid_items(source[1])]
            self._sizes[source] = sum(count for count, _ in inner), 1 + max((levels for _, levels in inner), default=0)
        if source not in self._sizes or depth + self._sizes[source][1] > limits.MAPPED_DEPTH:
            cause = f"A mapped item contains itself, or is nested deeper than the limit of {limits.MAPPED_DEPTH}"
            raise self._file.refusal(cause, EXPORT_AGAIN, item)
        return self._sizes[source]

    def of(self, product: Entity, items: Callable[[Entity], list[Entity]] = body_items) -> Found:
        try:
            solids, faults = self._all(items(product))
            return self._placed(solids, placement(product[5]), product) if solids else (), faults
        except MALFORMED as error:
            return (), [explain(error, product)]

    def _placed(self, solids: Sequence[Solid], transform: Floats, owner: Entity) -> Sequence[Solid]:
        if not np.abs(transform).max() < limits.FURTHEST:
            raise UnreadableError(f"{owner} is placed impossibly far away")
        self.count_points(sum(len(points_of(solid)) for solid in solids))
        return placed(solids, transform)

    def count_points(self, count: int) -> None:
        """Refuses the file, if these take it past the limit."""
        self._vertices += count
        if self._vertices > limits.VERTICES:
            raise self._file.refusal(f"The model expands to more than the limit of {limits.VERTICES:,} points", SPLIT)

    def _all(self, items: Iterable[Entity]) -> Found:
        found = [self._item(item) for item in items]
        faults = dict.fromkeys(fault for _, faults in found for fault in faults)
        return [solid for solids, _ in found for solid in solids], list(faults)

    def _item(self, item: Entity) -> Found:
        if item not in self._items:
            self._items[item] = (), [f"{item} is defined in terms of itself"]
            try:
                self._items[item] = self._read(item)
            except MALFORMED as error:
                self._items[item] = (), [explain(error, item)]
        return self._items[item]

    def _read(self, item: Entity) -> Found:
        if item.kind == "IFCMAPPEDITEM":
            (origin, representation), target = item[0].take(2), item[1]
            solids, faults = self._all(_solid_items(representation, say=True))
            return self._placed(solids, operator(target) @ position(origin), item), faults
        if item.kind == "IFCCSGSOLID":
            return self._item(item[0])
        if item.kind in booleans.KINDS:
            return booleans.evaluate(item, self.solids_of), []
        solids = self._primitive(item)
        if not all(_reach(solid) < limits.FURTHEST for solid in solids):
            raise UnreadableError(f"{item} is impossibly large")
        return solids, []

    def solids_of(self, item: Entity) -> Sequence[Solid]:
        """In the item's own axes. All of it must be readable."""
        solids, faults = self._item(item)
        if faults:
            raise UnreadableError(faults[0])
        return solids

    def _primitive(self, item: Entity) -> Sequence[Solid]:
        if item.kind in _FOR_KERNEL:
            return [self._kernel.mesh(item)]
        if item.kind not in _READERS:
            raise item.unsupported()
        try:
            return _READERS[item.kind](item)
        except UnsupportedError as reason:
            try:
                return [self._kernel.mesh(item)]
            except UnreadableError as error:
                raise UnreadableError(f"{reason}, and {error}") from error
