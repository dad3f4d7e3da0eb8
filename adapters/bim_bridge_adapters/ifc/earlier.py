"""What an earlier run left in a model that is read again: results that may be stale, and fasteners that are ours."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from bim_bridge.model import CentreLines, Element, Material, Model, bounds_of, centre_lines, counted, is_reinforcement
from .property_sets import PROPOSED, RESULT
from .read.meshes import volume

_STEP = 0.1
_SAME_VOLUME = 0.005  # as a share of it
_SHIFT = 0.37
"""A share of a step, so that no usual size lies where the last digit of a coordinate could round it either way."""


def geometry_hash(elements: Iterable[Element]) -> str:
    """A hash of all shapes, to 0.1 mm, and their materials. Ids, names and order do not count."""
    shaped = [element for element in elements if element.solids]
    bars, lines = _round_bars(shaped)
    radii = np.repeat(lines.radii, np.diff(lines.starts))
    steps = np.floor(np.column_stack([lines.points, radii]) / _STEP + _SHIFT).astype("<i8")
    ends = lines.starts[np.searchsorted(lines.owners, np.arange(len(bars) + 1))] * steps.itemsize * 4
    text, is_bar = steps.tobytes(), set(bars)
    paths = zip(bars, (text[start:end] for start, end in pairwise(ends.tolist())), strict=True)
    return _hash(chain(paths, _meshes(element for element in shaped if element not in is_bar)))


def _round_bars(elements: Iterable[Element]) -> tuple[list[Element], CentreLines]:
    """The reinforcement that is all of round bars, and their centre lines, which stand for their meshes."""
    bars = [element for element in elements if element.solids and is_reinforcement(element)]
    lines, others = centre_lines(bars)
    if not others:
        return bars, lines
    mixed = {number for number, _ in others}
    bars = [element for number, element in enumerate(bars) if number not in mixed]
    return bars, centre_lines(bars)[0]


def _meshes(elements: Iterable[Element]) -> Iterator[tuple[Element, bytes]]:
    for element in elements:
        points = np.concatenate([solid.vertices for solid in element.solids])
        yield element, np.floor(points / _STEP + _SHIFT).astype("<i8").tobytes()


def _hash(shapes: Iterable[tuple[Element, bytes]]) -> str:
    digests, said = [], dict[int, bytes]()
    for element, shape in shapes:
        if (key := id(element.materials)) not in said:
            said[key] = b"".join(map(_described, element.materials))
        digests.append(hashlib.sha256(shape + said[key]).digest())
    return hashlib.sha256(b"".join(sorted(digests))).hexdigest()[:16]


def _described(material: Material) -> bytes:
    strengths = (material.yield_strength, material.tensile_strength, material.compressive_strength)
    return ascii([material.name, *(f"{each or 0:.5g}" for each in strengths)]).encode()


def shape_marks(elements: Sequence[Element]) -> dict[Element, str]:
    """For each with a shape, a hash of its bounds, to 1 mm, its volume and its materials, however it is meshed."""
    bars, lines = _round_bars(elements)
    is_bar = set(bars)
    others = [element for element in elements if element.solids and element not in is_bar]
    solids = [solid for element in others for solid in element.solids]
    bounds = np.concatenate([lines.bounds, bounds_of(solids)])
    volumes = np.append(np.pi * lines.radii**2 * lines.lengths, [abs(volume(s.vertices, s.faces)) for s in solids])
    shaped = [*bars, *others]
    first = np.cumsum([0, *(len(element.solids) for element in shaped)])[:-1]
    low, high = np.minimum.reduceat(bounds[:, 0], first), np.maximum.reduceat(bounds[:, 1], first)
    sizes = np.log1p(np.add.reduceat(volumes, first)) / _SAME_VOLUME
    measures = np.floor(np.column_stack([low, high, sizes]) + _SHIFT).astype("<i8")
    marks, names = {}, dict[int, bytes]()
    for element, own in zip(shaped, measures, strict=True):
        if (key := id(element.materials)) not in names:
            names[key] = ascii(sorted(material.name for material in element.materials)).encode()
        marks[element] = hashlib.sha256(own.tobytes() + names[key]).hexdigest()[:8]
    return marks


def staleness(model: Model) -> Iterator[str]:
    """A warning, if the model carries results that were not found for the geometry that it now has."""
    stamps = {e.properties.get(f"{RESULT}.GeometryHash") for e in model.elements if f"{RESULT}.Status" in e.properties}
    meshes = _meshes(element for element in model.elements if element.solids)  # release 0.1.0 hashed those of bars too
    if stamps and stamps != {geometry_hash(model.elements)} and stamps != {_hash(meshes)}:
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
