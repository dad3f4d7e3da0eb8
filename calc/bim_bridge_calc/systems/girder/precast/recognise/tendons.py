"""The strands of a precast girder, from the tendons of a model. One tendon may be a strand, or a whole group."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Conflict, Element, Floats, Solid, grouped
from bim_bridge.model.prestressed import Strand, StrandRow
from bim_bridge_calc.codes.aashto.prestress.materials import standard_area
from bim_bridge_calc.recognition import groups, label
from bim_bridge_calc.recognition.bodies import connected
from bim_bridge_calc.recognition.hints import words
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from .units import MeasuredUnit

_THICKEST_STRAND = 20.0
_JOINED = 3.0  # Pieces of a strand whose ends are this near are one.
_ROUND_A_STRAND = 25.0  # A sleeve, or a ring of a mesh, lies within this distance of a strand's centre.
_OVERLAP = 0.9  # Strands whose centres stay within this share of a diameter are one that is drawn twice.
_AS_DRAWN = 0.8  # A strand is drawn at least this share of its stated diameter.
_LONGEST_SLEEVE = 0.45
_STRAIGHT = 4.0  # A strand is straight if it strays less than this from a line.
_SHORT_OF_THE_END = 100.0  # A strand that stops further than this from the girder's end is taken as debonded there.
_SAME_AREA = 0.12
_SAME_FORCE = 0.03
_JACKING_STRESSES = (500.0, 2000.0)
_SLEEVE_WORDS = re.compile("de-?bond|unbond|bond.?break|shield|sleeve|sheath", re.IGNORECASE)


class UnreadableStrandsError(Exception):
    """The tendons of a girder are not rows of pretensioned strands. The message says why."""


class Wire(NamedTuple):
    """The centre line of one solid of a tendon or a sleeve, in the world."""

    element: Element
    path: Floats
    diameter: float


def stated(element: Element, name: str) -> float | None:
    """The least positive number that an element has under this name, in whichever set."""
    values = (value for key, value in element.properties.items() if key.rpartition(".")[2].lower() == name.lower())
    return min((value for value in values if isinstance(value, float) and value > 0), default=None)


def is_jacking_stress(stress: float) -> bool:
    return _JACKING_STRESSES[0] < stress < _JACKING_STRESSES[1]


def _debonding_properties(element: Element) -> dict[str, Any]:
    return {key: value for key, value in element.properties.items() if _SLEEVE_WORDS.search(key.rpartition(".")[2])}


def _wires(element: Element, solid: Solid) -> Iterator[Wire]:
    """A mesh is followed through the middles of its rings of vertices."""
    if solid.sweep is not None:
        profile = np.ptp(np.reshape(solid.sweep.profiles[0].polygon.bounds, (2, 2)), axis=0)
        centre = np.array(solid.sweep.profiles[0].polygon.centroid.coords[0])
        path = solid.sweep.path + centre @ np.array([solid.sweep.x_axis, solid.sweep.y_axis])
        yield Wire(element, path, float(profile.max()))
        return
    for form in connected(solid.vertices, solid.faces):
        points = form.vertices
        axis = points[np.linalg.norm(points - points[0], axis=1).argmax()] - points[0]
        if not axis.any():
            continue
        along = points @ axis / np.linalg.norm(axis)
        rings = [
            points[(along >= each[0]) & (along <= each[-1])] for each in groups(along.tolist(), 2 * _ROUND_A_STRAND)
        ]
        path = np.array([(ring.min(axis=0) + ring.max(axis=0)) / 2 for ring in rings])
        yield Wire(element, path, float(np.ptp(rings[0][:, 2])))


def wires_of(elements: Sequence[Element], ifc_class: str) -> list[Wire]:
    return [
        wire
        for each in elements
        if each.ifc_class == ifc_class
        for solid in each.solids
        for wire in _wires(each, solid)
    ]


def sleeves_of(elements: Sequence[Element]) -> list[Wire]:
    """Conduits, and thin things of any class, since IFC has no class for a sleeve before 4.3. A bar needs the name."""
    others = (
        each
        for each in elements
        if each.ifc_class not in ("IfcTendon", "IfcTendonAnchor", "IfcTendonConduit")
        and (not each.ifc_class.startswith("IfcReinforcing") or _SLEEVE_WORDS.search(words(each)))
    )
    wires = (wire for each in others for solid in each.solids for wire in _wires(each, solid))
    thin = [wire for wire in wires if wire.diameter <= 2 * _ROUND_A_STRAND]
    return [*wires_of(elements, "IfcTendonConduit"), *thin]


def middle_of(wire: Wire) -> Floats:
    return np.asarray((wire.path[0] + wire.path[-1]) / 2 if len(wire.path) < 3 else wire.path[1:-1].mean(axis=0))


def _chained(paths: list[Floats]) -> list[Floats]:
    """Pieces that meet end to end, as one path each. All run the way of the girder."""
    strands: list[Floats] = []
    for path in sorted((each[:: 1 if each[0, 0] < each[-1, 0] else -1] for each in paths), key=lambda each: each[0, 0]):
        gaps = [float(np.linalg.norm(strand[-1] - path[0])) for strand in strands]
        if gaps and min(gaps) < _JOINED:
            strands[int(np.argmin(gaps))] = np.concatenate([strands[int(np.argmin(gaps))], path[1:]])
        else:
            strands.append(path)
    return strands


def _profile(path: Floats, length: float) -> dict[str, Any]:
    """The keys of a strand that is straight, or that is level between one or two harp points."""
    import shapely

    x, z = np.array(shapely.LineString(path[:, ::2]).simplify(_STRAIGHT).coords).T
    if np.ptp(z) < 2 * _STRAIGHT:
        return {"height": snap(float(z.mean()))}
    lowest = np.flatnonzero(z < z.min() + 2 * _STRAIGHT)
    first, last = lowest[0], lowest[-1]
    if first > 1 or last < len(x) - 2 or last - first > 1:
        raise UnreadableStrandsError("is neither straight nor harped, as a post-tensioned tendon is")
    start = z[0] if first == 0 else z[0] - x[0] * (z[1] - z[0]) / (x[1] - x[0])
    end = z[-1] if last == len(x) - 1 else z[-1] + (length - x[-1]) * (z[-1] - z[-2]) / (x[-1] - x[-2])
    harps = max(x[first], 0.0), max(length - x[last], 0.0)
    return {"height": snap(float(z[lowest].mean())), "end_height": _pair(start, end), "harp_point": _pair(*harps)}


def _require_inside(path: Floats, unit: MeasuredUnit) -> None:
    x = np.clip(np.linspace(0, unit.length, 11), path[0, 0], path[-1, 0])
    for y, z in zip(np.interp(x, *path.T[:2]), np.interp(x, *path.T[::2]), strict=True):
        sides = unit.shape.stretches(z)
        if not ((sides[:, 0] < -y) & (-y < sides[:, 1])).any():
            raise UnreadableStrandsError("leaves the girder's concrete")


def _pair(start: float, end: float) -> tuple[float, ...]:
    return (snap(float(start + end) / 2),) if abs(start - end) < 1 else (snap(float(start)), snap(float(end)))


def _debonded(
    element: Element, path: Floats, sleeves: Sequence[Floats], unit: MeasuredUnit
) -> tuple[float, ...] | None:
    """From a strand that stops short, from a sleeve round it, or from a property."""
    lengths = np.array([path[0, 0], unit.length - path[-1, 0]])
    lengths[lengths < _SHORT_OF_THE_END + unit.ragged] = 0.0
    for sleeve in sleeves:
        x, y, z = sleeve.T
        gaps = np.hypot(y - np.interp(x, *path.T[:2]), z - np.interp(x, *path.T[::2]))
        if gaps.mean() < _ROUND_A_STRAND and np.ptp(x) > 2 * _ROUND_A_STRAND:
            end = int(x.mean() > unit.length / 2)
            lengths[end] = max(lengths[end], unit.length - x.min() if end else x.max())
    properties = _debonding_properties(element)
    has_start = any("start" in key.lower() for key in properties)  # Without one, "end" means either end.
    for key, value in properties.items():
        name = key.rpartition(".")[2].lower()
        if isinstance(value, float) and _SHORT_OF_THE_END < value < unit.length / 2:
            is_start, is_end = "start" in name or "left" in name, "right" in name or (has_start and "end" in name)
            lengths = np.maximum(lengths, value * np.array([is_start or not is_end, is_end or not is_start]))
        elif value and not lengths.any():
            raise UnreadableStrandsError(f"is said by {key} to be debonded, but not over what length")
    if lengths.max() > _LONGEST_SLEEVE * unit.length:
        raise UnreadableStrandsError("stops near midspan, as if it were cut")
    return _pair(*lengths) if lengths.any() else None


def _steel(element: Element, drawn: float, count: int, doubts: dict[str, str]) -> tuple[Strand, int | None]:
    """The strand, and the number of them that the tendon's force or area speaks of.

    What the tendon states but cannot be true is entered in ``doubts``, by its key.
    """
    diameter = stated(element, "NominalDiameter") or drawn
    if not 5 <= diameter <= _THICKEST_STRAND:
        raise UnreadableStrandsError(f"is {diameter:.0f} mm thick, so is a duct or a bundle and no pretensioned strand")
    if drawn < _AS_DRAWN * diameter:
        raise UnreadableStrandsError(f"is drawn {drawn:.1f} mm thick, and is said to be {diameter:.1f} mm")
    usual, area, said = standard_area(diameter), stated(element, "CrossSectionArea"), None
    if area:
        one = usual or 0.78 * np.pi * diameter**2 / 4
        number = max(round(area / one), 1)
        if abs(area / number / one - 1) < _SAME_AREA:
            area, said = area / number, number if number > 1 else None
        else:
            doubts["strand.area"] = f"a CrossSectionArea of {area:.4g} mm2, which does not suit its diameter"
            area = None
    stress, force = stated(element, "PreStress"), stated(element, "TensionForce")
    if stress and not is_jacking_stress(stress):
        doubts["strand.initial_stress"] = f"a PreStress of {stress:.4g} MPa, which is implausible"
        stress = None
    if force and (each := area or usual):
        if stress:
            strands = force / stress / each
            said = round(strands) if strands > 1.5 or count == 1 else said
            is_short = strands < (1 - _SAME_FORCE) * max(round(strands), 1)
        else:  # The force is that of the whole group, or else of one strand.
            stress = next(filter(is_jacking_stress, (force / each / n for n in (said or count, 1))), None)
            is_short = stress is None and force / each / (said or count) <= _JACKING_STRESSES[0]
        if is_short:
            doubts["strand.initial_stress"] = f"a TensionForce of {force / 1e3:.4g} kN, too little for its strands"
    strengths = [each.tensile_strength for each in element.materials if each.tensile_strength]
    f_pu = min(strengths, default=None)
    if f_pu and not 1400 <= f_pu <= 2500:
        raise UnreadableStrandsError(f"is of a steel of {f_pu:.0f} MPa, which is no strand")
    yields = [each.yield_strength for each in element.materials if each.yield_strength]
    kind = None if not (f_pu and yields) else "low" if min(yields) > 0.875 * f_pu else "stress-relieved"
    sizes = {
        "diameter": snap(diameter),
        "area": area and round(area, 3),
        "tensile_strength": f_pu,
        "initial_stress": stress,
    }
    return Strand.model_validate(sizes | {"relaxation": kind}), said


def read_strands(
    unit: MeasuredUnit, name: str, wires: Sequence[Wire], sleeves: Sequence[Wire], notes: Notes
) -> tuple[Strand, tuple[StrandRow, ...]]:
    """``wires`` are those that lie in the girder. A strand that is drawn twice counts once."""
    around, steels = [unit.local(each.path) for each in sleeves], set()
    strands, courses = list[tuple[dict[str, Any], float, int]](), list[Floats]()
    doubts: dict[str, str] = {}
    for own in grouped(wires, lambda wire: wire.element.ref):
        element, paths = own[0].element, _chained([unit.local(wire.path) for wire in own])
        try:
            steel, said = _steel(element, own[0].diameter, len(paths), doubts)
            earlier = len(courses) if said == len(paths) else None  # its force confirms a bundle within one tendon
            debonded = [_debonded(element, path, around, unit) for path in paths]
            if _SLEEVE_WORDS.search(words(element)) and not any(debonded) and not _debonding_properties(element):
                raise UnreadableStrandsError("is said by its name to be debonded, but not over what length")
            for path, lengths in zip(paths, debonded, strict=True):
                _require_inside(path, unit)
                keys: dict[str, Any] = _profile(path, unit.length) | {"debonded": lengths}
                keys["temporary"] = "temp" in words(element).lower()
                course = np.array(
                    [np.interp(unit.length * np.linspace(0.25, 0.75, 3), *path.T[[0, axis]]) for axis in (1, 2)]
                )
                if any(np.hypot(*(course - other)).max() < _OVERLAP * own[0].diameter for other in courses[:earlier]):
                    notes.warnings.append(f"A strand of {name} is drawn twice in one place, and counts once.")
                    continue
                courses.append(course)
                strands.append(
                    (keys, snap(float(np.median(path[:, 1]))) + 0.0, said if len(paths) == 1 and said else 1)
                )
        except UnreadableStrandsError as error:
            raise UnreadableStrandsError(f"{label(element)} {error}") from None
        steels.add(steel)
        if said and len(paths) > 1 and said != len(paths):
            notes.conflicts.append(Conflict("strands.count", name, len(paths), said, f"the force of {label(element)}"))
    if (
        len(
            {(each.diameter, round(each.initial_stress or 0.0), round(each.tensile_strength or 0.0)) for each in steels}
        )
        > 1
    ):
        raise UnreadableStrandsError("its strands differ in size, grade or stress")
    longest = max((length for keys, *_ in strands for length in keys["debonded"] or ()), default=0.0)
    for key, value in (item for each in unit.elements for item in _debonding_properties(each).items()):
        if value and (not longest or (isinstance(value, float) and value > longest + _SHORT_OF_THE_END)):
            doubts["strands.debonded"] = f"{key} on the girder, though no strand is debonded so far"
    notes.conflicts += [Conflict(key, name, "not used", what, "the model's tendons") for key, what in doubts.items()]
    rows = []
    for alike in grouped(strands, lambda strand: _rounded(strand[0])):
        offsets = sorted((offset for _, offset, _ in alike), reverse=True)
        count = sum(number for *_, number in alike)
        rows.append(StrandRow(count=count, offsets=tuple(offsets) if count == len(offsets) else None, **alike[0][0]))
    return min(steels, key=lambda each: each.area or 0.0), in_order(rows)


def _rounded(keys: dict[str, Any]) -> tuple[Any, ...]:
    sizes = (
        np.round(np.atleast_1d(keys.get(key) or 0.0) / 2).tolist()
        for key in ("height", "end_height", "harp_point", "debonded")
    )
    return (keys["temporary"], *map(tuple, sizes))


def in_order(rows: Sequence[StrandRow]) -> tuple[StrandRow, ...]:
    return tuple(sorted(rows, key=lambda row: (row.temporary, row.end_height or (), row.height, row.debonded or ())))
