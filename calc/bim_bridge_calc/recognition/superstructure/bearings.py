"""The kind and the fixity of a bearing from its words and properties, and the sizes of a pad from its solids."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, pairwise
from typing import Any

import numpy as np

from bim_bridge.model import Claim, Dim, Element, Location, grouped
from bim_bridge.model.parsing import parse_quantity
from bim_bridge.model.superstructure.bearings import HELD, Fixity, ModelledBearing
from ..bearings import stacked
from ..bodies import Body, Frame, angle_between
from ..hints import label, least_yield, words
from .notes import Notes, snap
from .pad_plans import holes_in, outline_of, reinforced_part

PAD_CHECKS = tuple(
    f"bearing.{name}"
    for name in "compression shear strain stability method lift_off shim cover deflection slip".split()  # noqa: SIM905
)
"""How the ids of the checks of a pad begin. Those of uplift and anchorage speak for the girder."""
_UNCHECKED = "only steel-reinforced elastomeric pads of known sizes are checked; its reactions are given"
_KINDS = {
    "pot": r"\bpot\b|topflager|盆式",
    "disc": r"\bdis[ck]\b",
    "spherical": r"spherical|kalotte",
    "rocker": r"rocker",
    "roller": r"roller",
    "sliding": r"sliding|ptfe|gleitlager",
    "other": r"\blead\b|isolat|cylindrical|fib(er|re)glass|cotton|^other$",
    "plain": r"\bplain\b|unreinforced",
    "elastomeric": r"elastomer|neoprene|rubber|laminated",
}
"""The first that fits counts, as most other kinds hold elastomer too."""
_FIXITIES: dict[Fixity, str] = {
    "free": r"(non|un)[- ]?guided|\bfree\b|multi-?directional",
    "guided_across": r"transvers\w*[- ]guided|guided[- ](across|transvers)|^transverse$",
    "guided": r"\bguided\b|^longitudinal$",
    "fixed": r"\bfixed\b",
}
_OF_FIXITY = r"fixity$|supportcondition|directionalmovement"
_NOMINAL = re.compile(r"G\d+ (span \d+ )?bearing( \d+)?")
"""The names of the blocks that our own models have where no key describes a bearing."""
_SAME = 0.2  # Layers or pads that differ by less than this are equal.
_SHIM_WIDTH = 8  # A shim is more than so many times as wide as it is thick; a dowel is not.
_MODULI, _HARDNESS, _YIELDS = (0.2, 5.0), (50, 70), (150.0, 2500.0)  # The ranges of the keys.
_MOST_LAYERS, _MOST_PADS, _THINNEST = 60, 4, 0.5


def _stated(elements: Sequence[Element], name: str) -> list[Any]:
    """The values of the properties whose names match, however they are spaced and cased."""
    return [
        value
        for element in elements
        for key, value in element.properties.items()
        if re.search(name, re.sub(r"[ _]", "", key.rpartition(".")[2]), re.IGNORECASE)
    ]


def _first_match(patterns: dict[Any, str], text: str) -> Any:
    text = text.replace("_", " ").strip()
    return next((name for name, pattern in patterns.items() if re.search(pattern, text, re.IGNORECASE)), None)


def _kind(elements: Sequence[Element]) -> str | None:
    texts = [*map(words, elements), *map(str, _stated(elements, r"^(bearing)?(kind|type)$"))]
    said = {_first_match(_KINDS, text) for text in texts}
    return next((kind for kind in _KINDS if kind in said), None)


def _fixities(elements: Sequence[Element], kind: str | None) -> Iterator[Fixity | None]:
    """All that the model says. Pset_BearingCommon lists the movements along the girder, across it and upward."""
    for flags in _stated(elements, r"^displacementaccomm?odated$"):
        held = tuple(flag.strip() == "False" for flag in str(flags).split(","))
        yield next((name for name, ways in HELD.items() if held[:2] == ways), None)
    for text in (*(f"{x.name} {x.type_name}" for x in elements), *map(str, _stated(elements, _OF_FIXITY))):
        is_loose_pad = kind == "elastomeric" and text.strip().lower() == "expansion"
        yield "free" if is_loose_pad else _first_match(_FIXITIES, text)


def _number(elements: Sequence[Element], name: str, limits: tuple[float, float], notes: Notes) -> float | None:
    """The least that is stated. One that cannot be meant is in the wrong unit."""
    numbers = [
        float(x) for x in _stated(elements, name) if re.fullmatch(r"\d+(\.\d*)?(e[-+]?\d+)?", str(x)) and float(x)
    ]
    if wrong := [each for each in numbers if not limits[0] <= each <= limits[1]]:
        notes.warnings.append(f"A bearing's {name.strip('^$')} of {wrong[0]:.4g} cannot be meant, and is not used.")
    return float(f"{min(numbers):.7g}") if numbers and not wrong else None


def _plan(body: Body, heading: float) -> tuple[float, float]:
    length, width, _ = body.form.size
    return (length, width) if angle_between(body.form.heading, heading) <= math.pi / 4 else (width, length)


def _levels(body: Body) -> tuple[float, float]:
    """Of its underside and its top at its middle, as a pad may lie on a grade."""
    half = min(body.form.thickness, body.form.size[2]) / 2
    return float(body.centre[2] - half), float(body.centre[2] + half)


def _is_plate(body: Body) -> bool:
    return min(body.form.size[:2]) > _SHIM_WIDTH * min(body.form.thickness, body.form.size[2])


def _layers(stack: Sequence[Body], block: Body, rubber: Sequence[Body]) -> list[float]:
    """The thicknesses of the covers, the shims and the layers from the bottom up; empty if the solids show no shims.

    Shims lie within one block, or between sheets of elastomer.
    """
    low, high = _levels(block)
    inside = sorted(x for x in map(_levels, filter(_is_plate, stack)) if low + _SAME < x[0] and x[1] < high - _SAME)
    if len(inside) > 1:
        return [top - bottom for bottom, top in pairwise([low, *chain(*inside), high])]
    size = sorted(block.form.size[:2])
    sheets = sorted(_levels(each) for each in rubber if np.allclose(sorted(each.form.size[:2]), size, atol=1.0))
    if len(sheets) > 2 and all(above[0] - below[1] > _SAME for below, above in pairwise(sheets)):
        return [top - bottom for bottom, top in pairwise(chain(*sheets))]
    return [top - bottom for bottom, top in sheets] if len(sheets) > 4 and len(sheets) % 2 else []


def _heights(body: Body) -> tuple[float, float]:
    """As ``_levels``, for a body that may be a dowel."""
    half = body.form.size[2] / 2
    return _levels(body) if _is_plate(body) else (float(body.centre[2] - half), float(body.centre[2] + half))


def _plan_keys(block: Body, stack: Sequence[Body], heading: float, notes: Notes) -> dict[str, Any]:
    """``stack`` has all that lies between the top of the pad and its underside."""
    is_along = angle_between(block.form.heading, heading) <= math.pi / 4
    frame = Frame(block.centre, block.form.heading + (0.0 if is_along else math.pi / 2))
    (length, width), whole = _plan(block, heading), outline_of(block, frame)
    filled = whole.area / (length * width)
    is_round = abs(filled - math.pi / 4) < 0.03 and abs(length / width - 1) < 0.02
    inner = [each for each in stack if each is not block and whole.contains(outline_of(each, frame).centroid)]
    shims = [each for each in inner if _is_plate(each)]
    if part := reinforced_part(block, shims, frame):
        length, width = part
        taken = f"it is read as {length:.0f} x {width:.0f} mm, which understates its horizontal force"
        said = taken if min(part) else "its size is not read"
        notes.gaps.append(f"the shims of {label(block.element)} leave much of the pad bare; {said}")
    keys: dict[str, Any] = {"holes": holes_in([block, *shims], [x for x in inner if x not in shims], frame) or None}
    if length and is_round:
        keys["diameter"] = snap(min(length, width) if part else max(length, width))
    elif length and filled > 0.97:
        keys |= {"length": snap(length), "width": snap(width)}
    return keys


def _pad(stack: Sequence[Body], heading: float, notes: Notes) -> dict[str, Any]:
    rubber = [x for x in stack if x.material is None or _kind([x.element]) == "elastomeric"]
    named = [each for each in rubber if _kind([each.element]) == "elastomeric"]
    if not rubber or notes.rounding:
        return {}
    block = max(named or rubber, key=lambda body: math.prod(body.form.size))
    layers = _layers(stack, block, named or rubber)
    if not (layers or named == [block]):
        return {"holes": holes_in(stack, (), Frame(block.centre, heading)) or None} if len(stack) == 1 else {}
    size = sorted(block.form.size[:2])
    levels = [
        x for each in named or rubber if np.allclose(sorted(each.form.size[:2]), size, atol=1.0) for x in _levels(each)
    ]
    within = [x for x in stack if _heights(x)[0] < max(levels) - _SAME and _heights(x)[1] > min(levels) + _SAME]
    keys = _plan_keys(block, within, heading, notes)
    parts = {"cover": layers[:: len(layers) - 1], "shim": layers[1::2], "layer": layers[2:-1:2]} if layers else {}
    count = len(parts.get("layer", ()))
    uneven = [key for key, each in parts.items() if np.ptp(each) > _SAME or min(each) < _THINNEST]
    if "layer" in uneven or count > _MOST_LAYERS:
        notes.gaps.append(f"the inner layers of {label(block.element)} are unequal or too many, and are not read")
    elif uneven:
        notes.warnings.append(f"A pad's {uneven[0]}s are unequal in the model, so its layers are not read.")
    elif parts:
        keys |= {"layers": count} | {key: snap(float(np.mean(each))) for key, each in parts.items()}
        shims = [least_yield(each.element) for each in stack if each not in rubber and _is_within(each, rubber)]
        keys["shim_strength"] = min(shims, default=0.0) or None
    return keys


def _is_within(body: Body, rubber: Sequence[Body]) -> bool:
    levels = [level for each in rubber for level in _levels(each)]
    return bool(min(levels) < body.centre[2] < max(levels))


def _keys(stack: Sequence[Body], frame: Frame, notes: Notes) -> dict[str, Any]:
    elements = list(dict.fromkeys(body.element for body in stack))
    is_described = any(not key.startswith("BimBridge_") for each in elements for key in each.properties)
    if all(_NOMINAL.fullmatch(each.name) for each in elements) and not is_described and len(stack) == 1:
        return {}
    kind = _kind(elements)
    fixities = set(filter(None, _fixities(elements, kind)))
    if len(fixities) > 1:
        notes.warnings.append("The model contradicts itself on how its bearings are fixed, so that is not read.")
    keys: dict[str, Any] = {"kind": kind, "fixity": fixities.pop() if len(fixities) == 1 else None}
    with suppress(ValueError):  # A bare number has no unit that can be told.
        forces = [parse_quantity(each, Dim.FORCE) for each in _stated(elements, "^anchorageresistance$")]
        keys["anchorage"] = max(min(forces), 0.0) if forces else None
    is_to_size = "placeholder" not in _stated(elements, "^shape$")
    if kind in (None, "elastomeric"):
        pad = _pad(stack, frame.heading, notes) if is_to_size else {}
        keys["holes"] = pad.get("holes")
        if kind or "layers" in pad:
            hardness = _number(elements, "hardness|durometer", _HARDNESS, notes)
            moduli = _number([x for x in elements if _kind([x])] or elements, "shearmodulus", _MODULI, notes)
            keys |= pad | {"kind": "elastomeric", "shear_modulus": moduli, "hardness": hardness and round(hardness)}
            keys["shim_strength"] = _number(elements, "shimyield", _YIELDS, notes) or pad.get("shim_strength")
    if is_to_size and "layers" not in keys:
        boxes = np.array([body.box(frame) for body in stack])
        keys["block"] = tuple(map(snap, (boxes[:, 1].max(axis=0) - boxes[:, 0].min(axis=0)).tolist()))
    return {key: value for key, value in keys.items() if value is not None}


def _overlap(one: Body, other: Body, frame: Frame) -> bool:
    boxes = np.array([one.box(frame), other.box(frame)])[..., :2]
    return bool((boxes[:, 1].min(axis=0) - boxes[:, 0].max(axis=0) > 1.0).all())


def read_bearing(
    bodies: Sequence[Body], frame: Frame, girder: str | None, support: int, span: int | None, notes: Notes
) -> list[ModelledBearing]:
    """The bearing of one girder at one support, under one span or both. Its bodies are claimed for its checks."""
    refs = {body.element.ref for body in bodies}
    for claim in [each for each in notes.claims if each.role == "bearing" and not each.checks and each.ref in refs]:
        del notes.claims[claim]
    place = Location("support", support)
    notes.claims |= {Claim(ref, "bearing", girder, PAD_CHECKS, place, _UNCHECKED): None for ref in sorted(refs)}
    widest_first = sorted(bodies, key=lambda body: -math.prod(body.form.size[:2]))
    stacks = stacked(widest_first, lambda stack, body: _overlap(stack[0], body, frame))
    found = [_keys(stack, frame, notes) for stack in stacks]
    if not any(found):
        return []
    keys = found[0]
    if len(found) > 1:  # Of several, the smallest stands for all.
        keys = min(found, key=lambda each: ModelledBearing.model_construct(**each).area or math.inf)
        keys = keys | {"pads": min(len(found), _MOST_PADS)} if keys.get("kind") == "elastomeric" else keys
    where: dict[str, Any] = {"supports": (support,), "girders": girder and (girder,), "spans": span and (span,)}
    notes.sources.setdefault("bearings", bodies[0].element.guid)
    return [ModelledBearing.model_construct(**keys, **{key: value for key, value in where.items() if value})]


def read_support(
    bodies: Sequence[Body], frame: Frame, girder: str | None, support: int, notes: Notes
) -> list[ModelledBearing]:
    """Where a girder has two bearings in a row on a pier, each is under its own span."""
    boxes = {body: body.box(frame)[:, 0] for body in bodies}
    middle = (min(x[0] for x in boxes.values()) + max(x[1] for x in boxes.values())) / 2 if bodies else 0.0
    if support == 1 or any(low < middle < high for low, high in boxes.values()):
        return read_bearing(bodies, frame, girder, support, None, notes)
    sides = grouped(bodies, lambda body: boxes[body][0] >= middle)
    spans = (support - int(boxes[side[0]][0] < middle) for side in sides)
    return [
        x
        for own, span in zip(sides, spans, strict=True)
        for x in read_bearing(own, frame, girder, support, span, notes)
    ]
