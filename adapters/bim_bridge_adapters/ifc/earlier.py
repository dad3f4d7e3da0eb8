"""What an earlier run left in a model that is read again: results that may be stale, and fasteners that are ours."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from bim_bridge.model import Element, Model, counted
from .property_sets import PROPOSED, RESULT

_STEP = 0.1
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
