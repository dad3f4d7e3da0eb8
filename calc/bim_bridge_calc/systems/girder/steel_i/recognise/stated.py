"""The sizes that a model states, held against those that it measures.

Where coordinates are rounded, a stated size that agrees takes the place of the measured one, and is not in doubt.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any, TypeVar

import numpy as np

from bim_bridge.model import Conflict, Element, Plate, grouped, is_among
from bim_bridge.model.girder import BearingStiffener, Segment, Stiffener
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.recognition import SAME_SIZE, Body, Form, label
from bim_bridge_calc.recognition.stated_materials import plain_words
from bim_bridge_calc.recognition.stated_plates import BOTTOM, I_PLATES, TOP, WEB, Measured, statements
from bim_bridge_calc.recognition.stated_sizes import Size, agrees, one_size, read_one, read_product, size_products
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.recognition.superstructure.supports import Support
from .fittings import Fitting, fitting_of
from .frames import FoundFrame
from .girder import MeasuredGirder

S = TypeVar("S", Stiffener, BearingStiffener)
Sure = dict[tuple[str, str], tuple[float, str]]
"""By plate and size: the stated value, and where it stands."""

_SIZES = ("width", "thickness")
_INTO_SEGMENT = 50  # An element makes up a segment if it reaches further into it than this.
_OF_ONE_PLACE = 700.0  # A stiffener lies this near its station or its support.
_ROUNDINGS = 1.5  # A member that is turned in plan errs by so many roundings.
_DECK = re.compile(r"(deck|slab) (\. )?thickness( \w{1,2})?$|^qto slab base quantities \. depth$")
_NOT_THE_DECK = re.compile("overlay|wearing|closure|overhang|haunch|form|panel|effective|structural|sacrific|approach")
_ROLE_WORDS = {"top chord": "top|upper", "bottom chord": "bot|lower", "diagonal": "diag"}
_MEMBER_KEYS = {"top chord": ("chords", "top_chord"), "bottom chord": ("chords",), "diagonal": ("diagonals",)}


def _source(said: Size, element: Element) -> str:
    return f"{said.where} of {label(element)}"


def _may_state(element: Element) -> bool:
    return bool(
        element.properties or re.search(r"\d ?[x×*]|PL|IPE|HE", element.name + element.type_name, re.IGNORECASE)
    )


def _held(element: Element, measured: Measured, girder: MeasuredGirder, notes: Notes) -> Sure:
    """Notes each contradiction. One thickness for an element that has several does not say where it holds."""
    sure: Sure = {}
    for own in grouped(statements(element, measured, notes.rounding, notes.mappings), lambda each: each[:2]):
        (plate, size, _), said = own[0], [each.said for each in own]
        values, key = measured[plate][size], plate.removesuffix(".plate")
        for each in said:
            if not (each.agrees or _is_another_size(each.value, element, measured, size, notes.rounding)):
                nearest = values[int(np.abs(np.subtract(values, each.value)).argmin())]
                notes.conflicts.append(
                    Conflict(key, girder.name, nearest, round(each.value, 3), _source(each, element))
                )
        if not (notes.rounding and (said := sorted(each for each in said if each.agrees))):
            continue
        varies = size == "thickness" and np.ptp(values) > SAME_SIZE
        if varies or not all(agrees(each.value, one, notes.rounding) for each in said for one in values):
            notes.warnings.append(f'"{said[0].where}" states one {size} for plates that differ, so it is not used.')
            continue
        if not (said := [each for each in said if each.is_sure]):
            continue
        if size == "thickness" and len(values) > 1 and plate in I_PLATES:
            notes.warnings.append(f'The one thickness that "{said[0].where}" states is taken for the whole element.')
        if agrees(said[-1].value, said[0].value, 0.0):
            sure[plate, size] = said[0].value, _source(said[0], element)
        else:
            notes.conflicts.append(
                Conflict(key, girder.name, said[0].value, said[-1].value, _source(said[-1], element))
            )
    return sure


def _is_another_size(value: float, element: Element, measured: Measured, size: str, rounding: float) -> bool:
    """A ply or a skewed plate states its own size, and the depth of a web is often that over the flanges."""
    if len(measured) == 1:
        forms = [Form(each.vertices, each.faces) for each in element.solids]
        own = (x for form in forms for x in ((form.thickness,) if size == "thickness" else form.size))
        return any(agrees(value, each, rounding) for each in own)
    if size == "thickness" or set(measured) != set(I_PLATES):
        return False
    depths = zip(measured[WEB]["width"], measured[TOP]["thickness"], measured[BOTTOM]["thickness"], strict=False)
    return any(agrees(value, sum(each), rounding) for each in depths)


def _plates_of(part: Fitting) -> Iterable[str]:
    depth = part.section.web_depth
    levels = {TOP: part.section.top_thickness / 2, WEB: -depth / 2, BOTTOM: -depth - part.section.bottom_thickness / 2}
    is_wide = part.width > min(part.section.top_width, part.section.bottom_width) / 2
    return (x for x, level in levels.items() if part.z[0] < level < part.z[1] and (x == WEB or is_wide))


def _plate(segment: Segment, key: str) -> Plate:
    plate: Plate = getattr(segment, key.removeprefix("segments."))
    return plate


def stated_segments(girder: MeasuredGirder, segments: tuple[Segment, ...], notes: Notes) -> tuple[Segment, ...]:
    if not any(_may_state(body.element) for body in girder.bodies.values()):
        return segments
    ends = girder.zero + np.array([0.0, *(each.to for each in segments)])
    places: dict[Element, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for part in (fitting_of(girder, body) for body in girder.bodies.values()):
        inside = np.flatnonzero((ends[1:] > part.x[0] + _INTO_SEGMENT) & (ends[:-1] < part.x[1] - _INTO_SEGMENT))
        for plate in _plates_of(part) if len(inside) else ():
            places[part.body.element][plate].update(inside.tolist())
    said: dict[tuple[str, int], list[Sure]] = defaultdict(list)
    for element, own in places.items():
        measured = {
            plate: {size: [getattr(_plate(segments[n], plate), size) for n in sorted(numbers)] for size in _SIZES}
            for plate, numbers in own.items()
        }
        sure = _held(element, measured, girder, notes)
        for plate, numbers in own.items():
            for number in numbers:
                said[plate, number].append({} if plate == TOP and girder.fused else sure)
    for plate in I_PLATES:
        groups = [said[plate, number] for number in range(len(segments))]
        plates = _taken([_plate(each, plate) for each in segments], groups, plate, girder.name, notes)
        key = plate.removeprefix("segments.")
        segments = tuple(x.model_copy(update={key: own}) for x, own in zip(segments, plates, strict=True))
    return segments


def _taken(plates: list[Plate], groups: Sequence[Sequence[Sure]], key: str, girder: str, notes: Notes) -> list[Plate]:
    """Each plate with the least size that its elements state. A size is taken for all of a girder or for none."""
    for size in _SIZES:
        if groups and all(group and all((key, size) in sure for sure in group) for group in groups):
            least = [min(sure[key, size] for sure in group) for group in groups]
            notes.stated |= {(girder, f"{key}.{size}", value): source for value, source in reversed(least)}
            plates = [plate.model_copy(update={size: value}) for plate, (value, _) in zip(plates, least, strict=True)]
    return plates


def stated_fittings(
    girder: MeasuredGirder,
    fittings: Sequence[Fitting],
    supports: Sequence[Support],
    keys: Mapping[str, Any],
    notes: Notes,
) -> dict[str, Any]:
    """The keys of the stiffeners. What a splice plate states is only compared."""

    def having(role: str) -> list[Fitting]:
        return [each for each in fittings if notes.roles.get(each.body.index) == role]

    def held(parts: Sequence[Fitting], key: str) -> dict[Fitting, Sure]:
        found: dict[Fitting, Sure] = {part: {} for part in parts}
        for own in grouped((x for x in parts if _may_state(x.body.element)), lambda each: each.body.element):
            thicknesses = [each.thickness(notes.rounding) for each in own]
            widths = [size for x in own for size in ((x.width, x.height) if key == "splices" else (_projection(x),))]
            measured = {key: {"width": widths, "thickness": thicknesses}}
            element = own[0].body.element if _is_all_of(own) else _only_about(own[0].body.element, key, notes)
            found |= dict.fromkeys(own, _held(element, measured, girder, notes))
        return found

    def with_sizes(items: tuple[S, ...], role: str, key: str, places: Sequence[Sequence[float]]) -> tuple[S, ...]:
        plates, parts = [item.plate for item in items if item.plate], having(role)
        groups = []
        for own in places:
            near = [x for x in parts if np.abs(np.subtract(own, x.middle)).min() < x.length + _OF_ONE_PLACE]
            sure = held(near, key)
            is_whole = all(any(abs(x.middle - at) < x.length + _OF_ONE_PLACE for x in near) for at in own)
            groups.append(list(sure.values()) if is_whole else [])
        plates = _taken(plates, groups, key, girder.name, notes)
        return tuple(item.model_copy(update={"plate": plate}) for item, plate in zip(items, plates, strict=True))

    held(having("splice plate"), "splices")
    changes: dict[str, Any] = {}
    if items := keys["stiffeners"]:
        places = [[girder.zero + at for at in each.at] for each in items]
        changes["stiffeners"] = with_sizes(items, "stiffener", "stiffeners.plate", places)
    if items := keys["bearing_stiffeners"]:
        places = [[supports[number - 1].at for number in each.supports] for each in items]
        changes["bearing_stiffeners"] = with_sizes(items, "bearing stiffener", "bearing_stiffeners.plate", places)
    return changes


def _projection(stiffener: Fitting) -> float:
    """From the face of the web. One plate may run through the web, and stand for a pair."""
    return snap(max(stiffener.y[1], -stiffener.y[0]) - stiffener.section.web_thickness / 2)


def _is_all_of(parts: Sequence[Fitting]) -> bool:
    """Whether their element has no other body, as a cross-frame with its connection plates has."""
    return sum(len(x.faces) for x in parts[0].body.element.solids) <= sum(len(x.body.form.faces) for x in parts)


def _only_about(element: Element, key: str, notes: Notes) -> Element:
    """An element of many parts, with only the properties that name this one, or are mapped."""
    word = "splice" if key == "splices" else "bearing stiff" if key.startswith("bearing") else "(?<!bearing )stiff"
    own = {name: value for name, value in element.properties.items() if re.search(word, plain_words(name))}
    own |= dict(each for mapping in notes.mappings for each in mapping.values_on(element))
    return Element(element.ref, element.guid, element.ifc_class, element.name, properties=own)


def stated_deck(deck: Deck, slab: Sequence[Body], notes: Notes) -> Deck:
    """A layer or a piece of the slab may state its own thickness."""
    thickness, sure = deck.thickness or 0.0, []
    for bodies in grouped(slab, lambda body: body.element):
        element = bodies[0].element
        layers = (
            [own for body in bodies if 1 < (own := body.form.thickness) < thickness - 1] if element.properties else []
        )
        measured = [thickness, *filter(None, [deck.structural_thickness]), *layers]
        said = list(_deck_sizes(element, bodies, measured, notes.rounding)) if _may_state(element) else []
        for each in said:
            if not each.agrees:
                nearest = snap(measured[int(np.abs(np.subtract(measured, each.value)).argmin())])
                notes.conflicts.append(
                    Conflict("deck.thickness", None, nearest, round(each.value, 3), _source(each, element))
                )
        sure.append(
            [(x.value, _source(x, element)) for x in said if x.is_sure and agrees(x.value, thickness, notes.rounding)]
        )
    if not (notes.rounding and sure and all(sure)) or deck.structural_thickness:
        return deck
    value, source = min(each for own in sure for each in own)
    notes.stated[None, "deck.thickness", value] = source
    return deck.model_copy(update={"thickness": value})


def _deck_sizes(element: Element, bodies: Sequence[Body], measured: Sequence[float], rounding: float) -> Iterable[Size]:
    for key, value in element.properties.items():
        words = plain_words(key)
        is_plain = element.ifc_class.startswith("IfcSlab") and re.search(r"\. thickness( \w{1,2})?$", words)
        if (is_plain or _DECK.search(words)) and not _NOT_THE_DECK.search(words) and (term := one_size(key, value)):
            yield read_one(term, key, measured, rounding, set())
    plan = [size for body in bodies for size in body.form.size[:2]]
    for where, _, terms in size_products(element):
        if len(terms) < 4 and not _NOT_THE_DECK.search(plain_words(where)):
            sizes = read_product(terms, where, {"plan": plan, "thickness": measured}, rounding)
            said = sizes["thickness"]
            if sizes["plan"].agrees and (said.agrees or measured[0] / 2 < said.value < 2 * measured[0]):
                yield said


def hold_braces(frames: Sequence[FoundFrame], notes: Notes) -> None:
    """An angle that is stated for a member, or for the element that is that member alone, must be the measured one."""
    for frame in frames:
        members = [each for each in frame.measured.members if _may_state(each.body.element)]
        for member in members:
            element, angle = member.body.element, member.section.angle
            is_alone = {x.role for x in members if x.body.element is element} == {member.role}
            said = [
                (where, terms)
                for where, before, terms in size_products(element)
                if len(terms) == 3 and re.search(r"(?<![\d])l[ _-]?$", before)
                if re.search(_ROLE_WORDS[member.role], plain_words(where)) or is_alone
            ]
            if angle is None or not said:
                continue
            measured = {name: [size] for name, size in angle}
            readings = [read_product(terms, where, measured, _ROUNDINGS * notes.rounding) for where, terms in said]
            if best := next((x for x in readings if all(each.agrees for each in x.values())), None):
                keys = (f"bracing.{at}{key}.angle" for at in ("", "frames.") for key in _MEMBER_KEYS[member.role])
                is_taken = notes.rounding and all(agrees(best[name].value, size, 0.0) for name, size in angle)
                for key, (name, size) in product(keys if is_taken else (), angle):
                    if not is_among(key, notes.uncertain_keys):
                        notes.stated.setdefault((None, f"{key}.{name}", size), _source(best[name], element))
            else:
                other = " x ".join(f"{each.value:g}" for each in readings[0].values()) + " mm"
                key, source = f"bracing.{_MEMBER_KEYS[member.role][0]}", _source(readings[0]["thickness"], element)
                if not any(each.key == key and each.other == other for each in notes.conflicts):
                    notes.conflicts.append(Conflict(key, frame.name, str(angle), other, source))
