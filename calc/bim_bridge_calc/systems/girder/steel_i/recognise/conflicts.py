"""Where a model states its materials, and where those statements contradict each other."""

from collections.abc import Iterable

from bim_bridge.model import Conflict, Element, Steel, listed, steel_grade
from bim_bridge.model.materials import concrete_strength
from bim_bridge_calc.recognition import Body, concrete_of, label, steel_of
from bim_bridge_calc.recognition.hints import is_in_doubt, unclear_grade
from bim_bridge_calc.recognition.stated_materials import is_placeholder, is_unplaced, material_texts, stated_strengths
from bim_bridge_calc.recognition.superstructure.notes import Notes
from .girder import MeasuredGirder

_STATED_STRENGTH = 0.02  # A strength that is converted from other units misses by less than this share.
_STEELS: dict[str, dict[str, tuple[str, ...]]] = {
    "girder": {f"{plate} flange": ("steel", f"segments.{plate}_flange.steel") for plate in ("top", "bottom")}
    | {"web": ("steel", "segments.web.steel")},
    "stiffener": {"": ("stiffeners.plate.steel",)},
    "bearing stiffener": {"": ("bearing_stiffeners.plate.steel",)},
    "cross-frame": {"": ("bracing.steel", "bracing.frames.steel")},
}
"""By role, and by the plate that a property may name: the keys that the steel goes to."""
_FITTINGS = {
    "cover plate": "cover_plates",
    "stiffener": "stiffeners.plate",
    "bearing stiffener": "bearing_stiffeners.plate",
    "longitudinal stiffener": "longitudinal_stiffeners.plate",
    "splice plate": "splices",
    "cross-frame": "bracing",
}


def doubt_grades(girder: MeasuredGirder, notes: Notes) -> None:
    for run in girder.runs:
        for steel, thickness in zip(run.steels, (run.sizes or ())[1:6:2], strict=True):
            _doubt_grade(steel, thickness, notes)


def _doubt_grade(steel: Steel | None, thickness: float, notes: Notes) -> None:
    if steel and steel.grade and steel.yield_strength:
        by_grade = [Steel(grade=steel.grade).yield_at(each) for each in (thickness, 0.0)]
        if by_grade[0] and all(abs(steel.yield_strength / each - 1) > _STATED_STRENGTH for each in by_grade if each):
            source = f"the grade name {steel.grade}"
            notes.conflicts.append(Conflict("steel.yield_strength", None, steel.yield_strength, by_grade[0], source))


def note_materials(bodies: Iterable[Body], notes: Notes, usual: Steel | None = None) -> None:
    """Gives each strength its source. An element that also states a lesser one contradicts itself."""
    alike: dict[object, tuple[Element, str]] = {}
    for element, role in dict.fromkeys((body.element, notes.roles.get(body.index, "")) for body in bodies):
        if role in (*_STEELS, *_FITTINGS, "deck"):
            alike.setdefault(
                (role, *material_texts(element), *element.materials, *element.properties.items()), (element, role)
            )
    for element, role in alike.values():
        for plate, keys in _STEELS.get(role, {}).items():
            _note_steel(element, plate, keys, notes)
        if role == "deck":
            _note_concrete(element, notes)
    _note_unknown_steels(alike.values(), usual, notes)


def _note_unknown_steels(elements: Iterable[tuple[Element, str]], usual: Steel | None, notes: Notes) -> None:
    """A fitting with no steel of its own takes the girders'. No default may stand for a steel that is named."""
    unnamed = []
    for element, role in elements:
        for plate in _STEELS["girder"] if role == "girder" else [""] * (role in _FITTINGS):
            doubts: list[str] = []
            if (steel := steel_of(element, doubts, plate)) and steel.yield_at(0.0):
                continue
            if role == "girder":
                notes.uncertain_keys += ["steel"] * (usual is None and is_in_doubt(doubts))
            elif usual and (unclear := unclear_grade(element)):
                taken = usual.grade or f"{usual.yield_strength or 0:.0f} MPa"
                _once(Conflict(f"{_FITTINGS[role]}.steel.grade", None, taken, unclear, label(element)), notes)
            elif usual and role != "cross-frame":  # their checks state it as a premise
                unnamed.append(f"{role}s")
    if unnamed:
        notes.warnings.append(f"Plates that name no steel are taken to be of the girders' steel ({listed(unnamed)}).")


def _once(conflict: Conflict, notes: Notes) -> None:
    if not any((x.key, x.model, x.other) == (conflict.key, conflict.model, conflict.other) for x in notes.conflicts):
        notes.conflicts.append(conflict)


def _note_steel(element: Element, plate: str, keys: tuple[str, ...], notes: Notes) -> None:
    if (steel := steel_of(element, [], plate)) is None:
        return
    texts = [
        each for each in material_texts(element, plate) if steel_grade(each.text) and not is_placeholder(each.text)
    ]
    if any(each.is_of_plate and not each.is_unplaced for each in texts):
        texts = [each for each in texts if each.is_of_plate]
    taken = steel_grade(steel.grade or "")
    strength = taken.yields[0][1] if taken else steel.yield_strength or 0.0
    for each in texts:
        grade, source = steel_grade(each.text), f"{each.where} of {label(element)}"
        if grade == taken:
            for key in keys:
                notes.stated.setdefault((None, f"{key}.grade", steel.grade), source)
        elif grade and grade.yields[0][1] < (1 - _STATED_STRENGTH) * strength:
            shown = taken.name if taken else f"{strength:.0f} MPa"
            _once(Conflict(f"{keys[0]}.grade", None, shown, grade.name, source), notes)
    for value, where in stated_strengths(element, "yield_strength", plate):
        if is_unplaced(where, plate) and value < (1 - _STATED_STRENGTH) * strength:
            _once(Conflict("steel.yield_strength", None, strength, value, f"{where} of {label(element)}"), notes)
    for name in ("yield_strength", "tensile_strength"):
        if value := getattr(steel, name):
            _, where = min(stated_strengths(element, name, plate))
            for key in keys:
                notes.stated.setdefault((None, f"{key}.{name}", value), f"{where} of {label(element)}")


def _note_concrete(element: Element, notes: Notes) -> None:
    if (taken := concrete_of(element, [])[0]) is None:
        return
    texts = (each for each in material_texts(element, "concrete") if not is_placeholder(each.text))
    named = [(strength, each.where) for each in texts if (strength := concrete_strength(each.text))]
    for strength, where in (*stated_strengths(element, "compressive_strength"), *named):
        if abs(strength / taken - 1) < 1e-6 and "deck.strength" not in notes.uncertain_keys:
            notes.stated.setdefault((None, "deck.strength", taken), f"{where} of {label(element)}")
        elif (strength, where) in named and strength < (1 - _STATED_STRENGTH) * taken:
            _once(Conflict("deck.strength", None, taken, strength, f"{where} of {label(element)}"), notes)
