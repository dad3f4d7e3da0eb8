"""Tubes that stand in concrete, from models and from sheets."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from statistics import median

import numpy as np

from bim_bridge.model import Claim, Conflict, Floats, Geometry, Recognition, Ref, Sheet, flatten
from bim_bridge.model.cft_base import CftBase, Fill, Footing, Hinge, Tube
from bim_bridge_calc.recognition import CLEARANCES, SAME_SIZE, Body, Scene, is_built
from bim_bridge_calc.recognition.embedment import LOOSE_POCKET, Concrete, embedded_on, measured, outlines_on, reaching
from bim_bridge_calc.recognition.hints import concrete_of, label, steel_of, weakest_concrete
from bim_bridge_calc.systems import drawn_twice, held_against, renamed, rounding_of, sources_of, value_at, with_more
from .tubes import NARROWEST, Can, Stack, annulus, stacks

_BARE_COLUMN = 300.0  # With no fill in the model, only a column so wide is taken for a filled one.
_BASE_PLATE = 80.0  # The thickest that may lie between the tube and the concrete under it.
_TURNS = (np.arange(12) + 0.5) * math.pi / 6  # The angles of the probes round the tube.
_PLANE = 3.0  # Points this near a plane lie on it but for rounding.
_DRAWN_SIZES = ("tube.diameter", "tube.thickness", "embedment")
_BASE_CHECKS = ("cft_base.stronger", "cft_base.moment", "cft_base.shear", "cft_base.pressure", "cft_base.embedment")
_NOTHING_UNDER = "there is no concrete under the tube for the models to bear on"
_VARIES = (
    "changes along its height: the column is checked with each size and strength at its least, and the base is held "
    "against the section at the top of the footing"
)
_HEIGHT = "unless height is given, the lateral load is taken to act at the top of the tube"
_IN_BORE = 0.3  # Probes at this share of the diameter from the axis lie well inside the tube.
_BELOW_FACE = 0.93  # The footing is measured at this share of the embedment, just below its top.


def recognise(geometry: Geometry, typed: Sequence[CftBase]) -> list[Recognition[CftBase]]:
    free = [element for element in geometry.elements if element.ref not in geometry.claimed]
    bases = [(stack.cans[0], _base(stack, geometry, expected=bool(typed))) for stack in stacks(free)]
    loose = [can for can, base in bases if base is None]
    found = [replace(base, gaps=(*base.gaps, *_not_embedded(can, loose))) for can, base in bases if base]
    found = [_named(each, number, typed) for number, each in enumerate(found, 1)]
    for sheet in geometry.sheets:
        names = [each.structure.name for each in found] + [base.name for base in typed]
        if sheet.structure in (None, *names) and (drawn := _on_sheet(sheet, geometry, expected=bool(names))):
            name = sheet.structure or (typed[0].name if len(typed) == 1 else None) or "C1"
            held = held_against(found, sheet, partial(_compared, drawn=drawn, file=sheet.file))
            found = held or [*found, renamed(drawn, name)]
    return found


def _not_embedded(can: Can, loose: Sequence[Can]) -> Iterator[str]:
    """Like columns that stand at about this one's level, and that no footing holds."""
    for other in loose:
        alike = other.body.element.ifc_class == can.body.element.ifc_class and abs(other.diameter - can.diameter) < 1
        if alike and abs(other.foot[2] - can.foot[2]) < can.length / 2:
            yield f"{label(other.body.element)} is a like tube, but no footing holds it as the models need"


def _named(found: Recognition[CftBase], number: int, typed: Sequence[CftBase]) -> Recognition[CftBase]:
    """C1, C2 and so on along world X and then Y, unless the project file uses the name of its element."""
    own = found.structure.name if any(base.name == found.structure.name for base in typed) else None
    return renamed(found, own or f"C{number}")


def _around(can: Can) -> list[Floats]:
    return [can.axes[:, 1] * math.cos(turn) + can.axes[:, 2] * math.sin(turn) for turn in _TURNS]


def _inside(can: Can) -> list[Floats]:
    """Points of the foot, within the bore."""
    return [can.foot, *(can.foot + _IN_BORE * can.diameter * way for way in _around(can)[::3])]


def _sunk(can: Can, concrete: Concrete, *, expected: bool) -> tuple[Concrete, float, float] | None:
    """The concrete that holds most of the foot, the clearance at which it does, and how far up it reaches."""
    tries = [*((clear, _BASE_PLATE) for clear in CLEARANCES), *[(CLEARANCES[0], can.diameter)] * expected]
    for choice in concrete.choices():
        for clear, within in tries:
            points = (can.foot + (can.diameter / 2 + clear) * way for way in _around(can))
            runs = [choice.run(point, can.axes[:, 0], (1.0, within), _BASE_PLATE / 2) for point in points]
            tops = np.array([run[1] if run else -math.inf for run in runs])
            if np.isfinite(tops).mean() > 0.5:
                return choice, clear, _lowest_top(tops)
    return None


def _lowest_top(tops: Floats) -> float:
    """Round the tube. Where most of the top is one plane, what falls short of that is a hole or a recess."""
    sound = np.argsort(tops)[len(tops) // 3 :]
    terms = np.column_stack([np.ones(len(tops)), np.cos(_TURNS), np.sin(_TURNS)])
    if np.isfinite(tops[sound]).all():
        mean, *slopes = plane = np.linalg.lstsq(terms[sound], tops[sound])[0]
        if np.abs(terms[sound] @ plane - tops[sound]).max() < _PLANE:
            return float(mean - math.hypot(*slopes))
    return float(tops[np.isfinite(tops)].min())


def _fill(stack: Stack, concrete: Concrete, embedment: float) -> tuple[list[Body], list[Body]]:
    """The fill at the top of the footing, and all the fill. A footing or a cap in the bore is wider than it."""
    can = stack.cans[0]
    up, points = can.axes[:, 0], _inside(can)

    def is_within(body: Body) -> bool:
        across = (body.form.vertices + (body.shift - can.foot)) @ can.axes[:, 1:]
        return bool(np.linalg.norm(across, axis=1).max() < can.diameter)

    low = [body for point in points for body in concrete.on(point + embedment * up, up, can.diameter / 2)]
    along = [body for point in points for body in concrete.on(point, up, stack.length)]
    return list(dict.fromkeys(low)), list(dict.fromkeys([*low, *filter(is_within, dict.fromkeys(along))]))


def _base(stack: Stack, geometry: Geometry, *, expected: bool) -> Recognition[CftBase] | None:
    can, length = stack.cans[0], stack.length
    up, reach = can.axes[:, 0], can.diameter
    ends = np.array([can.foot, can.foot + length * up])
    near = Scene(
        reaching(filter(is_built, geometry.elements), ends.min(axis=0) - reach, ends.max(axis=0) + reach)
    ).bodies
    concrete = Concrete.among(near)
    if not (sunk := _sunk(can, concrete, expected=expected)) or length - sunk[2] < can.diameter / 2:
        return None
    footing, clear, embedment = sunk
    if footing.run(can.foot + (can.diameter / 2 + clear) * _around(can)[0], up, (length - 10, length)) and not expected:
        return None  # held at both ends: a pile or a strut
    low_fill, fill = _fill(stack, concrete, embedment)
    column = can.body.element.ifc_class.startswith("IfcColumn") and can.diameter >= _BARE_COLUMN
    if not (fill or expected or column):
        return None
    hosts = [b for way in _around(can) for b in footing.on(can.foot + (can.diameter / 2 + clear) * way, up, embedment)]
    notes = drawn_twice("tube", (each.body.element for each in stack.twice))
    f_fill, E_fill = weakest_concrete((body.element for body in fill), notes)
    f_footing, _ = weakest_concrete((body.element for body in hosts), notes)
    tube, hinge = _weakest(stack.cans, notes), _hinge(stack, low_fill, embedment)
    is_uniform = hinge == Hinge(**tube.model_dump(exclude={"modulus"}), fill_strength=f_fill)
    base = CftBase(
        name=can.body.element.name,
        tube=tube,
        fill=Fill(strength=f_fill, modulus=E_fill),
        hinge=None if is_uniform else hinge,
        footing=_footing(can, footing, clear, embedment, f_footing),
        embedment=measured(embedment),
        height=measured(length - embedment),
    )
    name = label(can.body.element)
    notes += [f"{name}: {_HEIGHT}."] + [f"{name} has no fill in the model."] * (not fill)
    notes += [f"{name} {_VARIES}."] * (not is_uniform)
    gaps = [LOOSE_POCKET] * (clear > CLEARANCES[0]) + [_NOTHING_UNDER] * (not (base.footing and base.footing.below))
    claims = [
        *(Claim(each.body.element.ref, "tube", checks=("cft_base.",)) for each in stack.cans),
        *(Claim(body.element.ref, "fill", checks=("cft_base.column", "cft_base.stronger")) for body in fill),
        *(Claim(body.element.ref, "footing", checks=_BASE_CHECKS) for body in hosts),
    ]
    owners = {"fill": fill, "footing": hosts} | {key: [can.body] for key in ("tube", "hinge", "embedment", "height")}
    return Recognition(
        base,
        tuple(dict.fromkeys(claims)),
        uncertain_keys=("tube.thickness", "hinge.thickness") * bool(rounding_of(can.body.element, geometry)),
        gaps=tuple(gaps),
        sources=sources_of(owners),
        surveys=((can.foot, can.axes, length),),
        warnings=tuple(dict.fromkeys(notes)),
    )


def _tube(can: Can, warnings: list[str]) -> Tube:
    steel = steel_of(can.body.element, warnings)
    f_y, E = (steel.yield_at(can.wall), steel.modulus) if steel else (None, None)
    return Tube(diameter=can.diameter, thickness=can.wall, yield_strength=f_y, modulus=E)


def _weakest(cans: Sequence[Can], warnings: list[str]) -> Tube:
    """Each size and strength at its least; unknown if that of any length is."""
    tubes = [_tube(can, warnings) for can in cans]
    return Tube(**{key: min(getattr(tube, key) or 0.0 for tube in tubes) or None for key in Tube.model_fields})


def _hinge(stack: Stack, fill: Sequence[Body], embedment: float) -> Hinge:
    """The strongest of what stands at the top of the footing."""
    there = [can for can in stack.cans if stack.level(can.foot) <= embedment + 1 < stack.level(can.head)]
    can = max(there or stack.cans, key=lambda each: each.stoutest[0] * each.stoutest[1])
    tube = _tube(can._replace(diameter=can.stoutest[0], wall=can.stoutest[1]), [])
    f_fill = max((concrete_of(body.element, [])[0] or 0.0 for body in fill), default=0.0)
    return Hinge(**tube.model_dump(exclude={"modulus"}), fill_strength=f_fill or None)


def _footing(can: Can, concrete: Concrete, clear: float, embedment: float, strength: float | None) -> Footing:
    """Measured across any hole up to a diameter wide."""
    up, radius = can.axes[:, 0], can.diameter / 2
    under = [concrete.run(point, -up, (1.0, _BASE_PLATE)) for point in _inside(can)]
    level = can.foot + _BELOW_FACE * embedment * up
    turns = np.radians(np.arange(0, 360, 7.5))
    ways = np.column_stack([np.cos(turns), np.sin(turns)]) @ can.axes[:, 1:].T
    normals = [
        n / np.linalg.norm(n) for b in concrete.bodies for n in b.form.normals[:24] if abs(n @ up) < 1e-3 < n @ n
    ]
    within = (radius + clear, radius + can.diameter)
    runs = [concrete.run(level, way, within, can.diameter) for way in (*ways, *normals[:48])]
    beside = min(run[1] - radius if run else 0.0 for run in runs)
    below = median(run[1] if run else 0.0 for run in under)
    return Footing(strength=strength, below=measured(below), beside=round(beside) + 0.0)


def _on_sheet(sheet: Sheet, geometry: Geometry, *, expected: bool) -> Recognition[CftBase] | None:
    """A ring alone may be anything: it counts where a base is expected, or beside a section through the footing."""
    rings: dict[tuple[float, float], list[Ref]] = {}
    for ref, outline in outlines_on(sheet):
        if ref not in geometry.claimed and len(outline.holes) == 1:
            ring = annulus(flatten(outline.outer), flatten(outline.holes[0]))
            if ring and ring[1] >= NARROWEST and ring[2] <= ring[1] / 10:
                rings.setdefault(ring[1:], []).append(ref)
    if len(rings) != 1:
        return None
    ((diameter, wall), refs), *_ = rings.items()
    base, views = CftBase(tube=Tube(diameter=diameter, thickness=wall)), embedded_on(sheet, diameter, upright=True)
    if views:
        sunk = min(views, key=lambda each: each.embedment)
        footing = Footing(below=sunk.beyond, beside=min(sunk.sides))
        base, refs = base.model_copy(update={"embedment": sunk.embedment, "footing": footing}), [*refs, *sunk.refs]
    elif not expected or len(refs) > 1:
        return None
    claims = tuple(Claim(ref, "tube base", checks=("cft_base.",)) for ref in dict.fromkeys(refs))
    return Recognition(base, claims, sources=dict.fromkeys(("tube", "embedment", "footing"), sheet.file))


def _compared(known: Recognition[CftBase], drawn: Recognition[CftBase], file: str) -> Recognition[CftBase]:
    sizes = {key: (value_at(known.structure, key), value_at(drawn.structure, key)) for key in _DRAWN_SIZES}
    conflicts = (Conflict(key, None, a, b, file) for key, (a, b) in sizes.items() if a and b and abs(a - b) > SAME_SIZE)
    return with_more(known, drawn.claims, conflicts)
