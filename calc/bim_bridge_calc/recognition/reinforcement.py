"""The reinforcing bars of a model as centre lines, with their sizes and their steel."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bim_bridge.model import KSI, CentreLines, Element, Floats, Ints, Solid, centre_lines, grouped
from bim_bridge.model.superstructure.deck import BAR_SIZES
from .bodies import Form, Scene, vertex_labels

_THICKEST = 60.0  # No bar is thicker; a larger solid is an envelope of bars.
_THINNEST = 3.0  # A lesser stated diameter is a placeholder, or in another unit.
_AS_DRAWN = (0.8, 1.06)
"""A stated diameter is a bar's if it is within these shares of the drawn one, which may include the ribs."""
_AS_ROUND = (0.25, 1.05)
"""A stated area outside these shares of the circle's is in another unit, or is that of several bars."""
_SAME_SIZE = 0.02
_ACROSS_A_RING = 1.6  # In diameters: a shorter edge of a mesh runs round the bar, and a longer one along it.
_FEWEST_SIDES = 6  # With fewer, a section is taken for what it is and not for a circle.
_AS_A_ROD = (0.92, 1.7)
"""The surface of a bar's mesh, as a share of the round bar's. Its volume is no test, as its ends may be open."""
_YIELDS = (200.0, 900.0)
_GRADE_KEY = re.compile(r"mat[eé]ria|grade|werkstoff|güte", re.IGNORECASE)
_FIBRE = re.compile(r"(?<![a-z])([abcg]?frp|gfk|fib(er|re) ?glass|glass.?fib(er|re))(?![a-z])", re.IGNORECASE)
_GRADES = (
    (r"(?:GRADE|GR|A ?(?:615|706|996|1035)M?)\W*(33|40|50|60|75|80|100)(?!\d)", KSI),
    (r"(?:GRADE|GR|A ?(?:615|706)M|\bBST|\bB|\bSD|\bHRB|\bD|\bFE)\W*([2-6]\d[05])(?!\d)", 1.0),
    (r"\b([345]00) ?[WR]\b", 1.0),
)


@dataclass(frozen=True, eq=False)
class Reinforcement:
    """The arrays have one entry for each of ``lines``, whose owners are positions in ``elements``."""

    elements: Sequence[Element]
    lines: CentreLines
    diameters: Floats
    areas: Floats
    stated: Floats
    """The nominal diameter where it contradicts the drawn one, and else zero. The lesser is in ``diameters``."""
    unread: Sequence[Element]
    """The elements with some shape that is not understood as bars, or with none."""


def reinforcement_of(elements: Iterable[Element]) -> Reinforcement:
    own = [each for each in elements if each.ifc_class.startswith("IfcReinforcing")]
    lines, others = centre_lines(own)
    meshed, strange = _meshed(own, others)
    if len(meshed):
        lines = CentreLines(
            np.concatenate([lines.points, meshed.points]),
            np.concatenate([lines.starts, meshed.starts[1:] + lines.starts[-1]]),
            np.concatenate([lines.radii, meshed.radii]),
            np.concatenate([lines.owners, meshed.owners]),
        )
    strange |= set(lines.owners[2 * lines.radii > _THICKEST].tolist())
    unread = [each for number, each in enumerate(own) if each.unread or number in strange]
    return Reinforcement(own, lines, *_sizes(own, lines), unread)


def _sizes(elements: Sequence[Element], lines: CentreLines) -> tuple[Floats, Floats, Floats]:
    def attribute(name: str) -> Floats:
        return np.array([each.properties.get(name, 0.0) for each in elements], dtype=float)[lines.owners]

    drawn, nominal = 2 * lines.radii, attribute("Attributes.NominalDiameter")
    is_stated = nominal > _THINNEST
    agrees = (nominal > _AS_DRAWN[0] * drawn) & (nominal < _AS_DRAWN[1] * drawn)
    diameters = np.where(is_stated & (agrees | (nominal < drawn)), nominal, drawn).round(3)
    areas = circles = math.pi * diameters**2 / 4
    for diameter, area in BAR_SIZES.values():
        is_size = abs(diameters - diameter) < _SAME_SIZE
        diameters, areas = np.where(is_size, diameter, diameters), np.where(is_size, area, areas)
    given = attribute("Attributes.CrossSectionArea")
    areas = np.where((given > _AS_ROUND[0] * circles) & (given < _AS_ROUND[1] * circles), given, areas).round(4)
    return diameters, np.where(drawn > _THICKEST, 0.0, areas), np.where(is_stated & ~agrees, nominal, 0.0)


def _meshed(elements: Sequence[Element], solids: Sequence[tuple[int, Solid]]) -> tuple[CentreLines, set[int]]:
    """The bars among meshes, and the positions of the elements that have a mesh which is no bar."""
    numbers = {
        replace(elements[own[0][0]], solids=tuple(solid for _, solid in own)): own[0][0]
        for own in grouped(solids, lambda pair: pair[0])
    }
    scene, lines, strange = Scene(numbers), [], set()
    tubes = {form: _tube(form) for form in scene.forms}
    for body in scene.bodies:
        if tube := tubes[body.form]:
            lines.append((tube[0] + body.shift, tube[1], numbers[body.element]))
        else:
            strange.add(numbers[body.element])
    return CentreLines.of(lines), strange


def _tube(form: Form) -> tuple[Floats, float] | None:
    """The centre line and the radius of a mesh whose vertices lie in rings, one after another."""
    points, surface = form.vertices, float(np.linalg.norm(form.normals, axis=1).sum())
    rough = 4 * abs(form.signed_volume) / surface if surface else 0.0
    if not 0 < rough <= _THICKEST:
        return None
    edges = np.concatenate([form.faces[:, (0, 1)], form.faces[:, (1, 2)], form.faces[:, (2, 0)]])
    is_short = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1) < _ACROSS_A_RING * rough
    rings = vertex_labels(edges[is_short][:, (0, 1, 1)], len(points))
    bands: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for (one, other), (here, there) in zip(edges[~is_short].tolist(), rings[edges[~is_short]].tolist(), strict=True):
        if here != there:
            bands[here][there].add(one)
            bands[there][here].add(other)
    path, radii = [], []
    for here, there in _in_order(bands):
        near, far = (points[sorted(own)] for own in (bands[here][there], bands[there][here]))
        path += [near.mean(axis=0), far.mean(axis=0)]
        radii.append((math.dist(*path[-2:]), _radius(near - path[-2], path[-1] - path[-2])))
    line, radius = (np.array(path), max(radii)[1]) if path else _straight(points)
    steps = np.linalg.norm(np.diff(line, axis=0), axis=1)
    rod = 2 * math.pi * radius * float(steps.sum())
    is_rod = _AS_A_ROD[0] * rod < surface < _AS_A_ROD[1] * rod
    return (line[np.r_[True, steps > _SAME_SIZE]], radius) if is_rod else None


def _in_order(bands: dict[int, dict[int, set[int]]]) -> Iterator[tuple[int, int]]:
    """Each ring with the next, from one end; none if the rings branch or close."""
    ends = [ring for ring, others in bands.items() if len(others) == 1]
    if len(ends) != 2 or any(len(others) > 2 for others in bands.values()):
        return
    before, here = -1, ends[0]
    while here != ends[1]:
        before, here = here, next(ring for ring in bands[here] if ring != before)
        yield before, here


def _radius(ring: Floats, along: Floats) -> float:
    """To the corners of a polygon that stands for a circle, and to the sides of any other."""
    corners = float(np.linalg.norm(np.cross(ring, along), axis=1).mean() / np.linalg.norm(along))
    return corners if len(ring) >= _FEWEST_SIDES else corners * math.cos(math.pi / max(len(ring), 3))


def _straight(points: Floats) -> tuple[Floats, float]:
    """A straight bar whose mesh is too fine to show its rings."""
    centre = points.mean(axis=0)
    along = np.linalg.eigh((points - centre).T @ (points - centre))[1][:, 2]
    at, radius = (points - centre) @ along, float(np.linalg.norm(np.cross(points - centre, along), axis=1).max())
    return centre + np.outer((at.min(), at.max()), along), radius


def bar_grade(text: str) -> float | None:
    """The yield strength that a name states: "A615 Grade 60", "B500B", "400W", "SD345"."""
    words = text.upper().replace("_", " ")
    named = [float(number) * size for pattern, size in _GRADES for number in re.findall(pattern, words)]
    return min(named, default=None)


def _material_names(element: Element) -> list[str]:
    stated = (
        value
        for key, value in element.properties.items()
        if isinstance(value, str) and _GRADE_KEY.search(key.rpartition(".")[2])
    )
    return [*(material.name for material in element.materials), *stated]


def _yield_of(element: Element) -> float | None:
    """The least that is stated or named, so that no contradiction between the two can help."""
    values = [material.yield_strength for material in element.materials]
    values += [x for key, x in element.properties.items() if isinstance(x, float) and key.endswith(".YieldStress")]
    stated = min((value for value in values if value and _YIELDS[0] <= value <= _YIELDS[1]), default=None)
    named = min(filter(None, map(bar_grade, _material_names(element))), default=None)
    is_same = stated and named and abs(stated - named) < 0.02 * named  # Grade 60 is Grade 420.
    return stated if is_same else min(filter(None, (stated, named)), default=None)


def _unlike(elements: Sequence[Element], numbers: Ints) -> Iterable[Element]:
    """Bars that are alike share their materials and their properties."""
    chosen = map(elements.__getitem__, numbers.tolist())
    return {(id(each.materials), id(each.properties)): each for each in chosen}.values()


def yield_strengths(elements: Sequence[Element], numbers: Ints) -> set[float | None]:
    """Those of some of the elements."""
    return {strength and float(f"{strength:.7g}") for strength in map(_yield_of, _unlike(elements, numbers))}


def fibre_material(elements: Sequence[Element], numbers: Ints) -> str | None:
    """The name of a fibre-reinforced polymer, if some of the elements are of one."""
    names = (name for each in _unlike(elements, numbers) for name in _material_names(each))
    return next(filter(_FIBRE.search, names), None)
