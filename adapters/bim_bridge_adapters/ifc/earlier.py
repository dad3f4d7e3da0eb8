"""What an earlier run left in a model that is read again: results that may be stale, and fasteners that are ours."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from bim_bridge.model import Element, Model, counted
from .property_sets import PROPOSED, RESULT
from .read.meshes import volume

_STEP = 0.1
_SAME_VOLUME = 0.005  # as a share of it
_SHIFT = 0.37
"""A share of a step, so that no usual size lies where the last digit of a coordinate could round it either way."""


def geometry_hash(elements: Iterable[Element]) -> str:
    """A hash of all shapes, to 0.1 mm, and their materials. Ids, names and order do not count."""
    digests = []
    for element in (element for element in elements if element.solids):
        points = np.concatenate([solid.vertices for solid in element.solids])
        digest = hashlib.sha256(np.floor(points / _STEP + _SHIFT).astype("<i8").tobytes())
        for material in element.materials:
            strengths = (material.yield_strength, material.tensile_strength, material.compressive_strength)
            digest.update(ascii([material.name, *(f"{each or 0:.5g}" for each in strengths)]).encode())
        digests.append(digest.digest())
    return hashlib.sha256(b"".join(sorted(digests))).hexdigest()[:16]


def shape_mark(element: Element) -> str | None:
    """A hash of an element's bounds, to 1 mm, its volume and its materials. Another mesh of it gives the same."""
    if not element.solids:
        return None
    corners = np.concatenate([solid.bounds for solid in element.solids])
    size = sum(abs(volume(solid.vertices, solid.faces)) for solid in element.solids)
    measures = np.floor(np.r_[corners.min(axis=0), corners.max(axis=0), np.log1p(size) / _SAME_VOLUME] + _SHIFT)
    said = ascii([measures.tolist(), sorted(material.name for material in element.materials)])
    return hashlib.sha256(said.encode()).hexdigest()[:8]


def staleness(model: Model) -> Iterator[str]:
    """A warning, if the model carries results that were not found for the geometry that it now has."""
    stamps = {e.properties.get(f"{RESULT}.GeometryHash") for e in model.elements if f"{RESULT}.Status" in e.properties}
    if stamps and stamps != {geometry_hash(model.elements)}:
        yield (
            f"{model.file}: the results in its BimBridge property sets are stale, as its geometry or materials are "
            "not those that were checked. Run check again."
        )


def without_proposals(model: Model) -> Model:
    """Fasteners that we proposed are never the designer's, whichever of their marks another program has kept."""
    kept = tuple(
        element
        for element in model.elements
        if PROPOSED not in element.type_name and f"{PROPOSED}.Element" not in element.properties
    )
    if len(kept) == len(model.elements):
        return model
    note = f"Left out, as an earlier run proposed them: {counted(len(model.elements) - len(kept), 'fastener')}"
    return replace(model, elements=kept, warnings=(*model.warnings, note))
