"""Where the properties of a model contradict its geometry, or each other."""

import re
from collections.abc import Iterable, Sequence

from bim_bridge.model import Conflict, Element, Steel, grouped
from bim_bridge_calc.recognition import SAME_SIZE, Body, label
from bim_bridge_calc.recognition.superstructure.notes import Notes
from .girder import MeasuredGirder

_UNITS = (1.0, 1000.0, 25.4, 10.0, 304.8)
"""Exporters write lengths as bare numbers, in any unit and in several at once."""
_PLATES = (
    (r"web.*thick", "segments.web", (3,)),
    (r"top.*flange.*thick", "segments.top_flange", (1,)),
    (r"bot.*flange.*thick", "segments.bottom_flange", (5,)),
    (r"top.*flange.*width", "segments.top_flange", (0,)),
    (r"bot.*flange.*width", "segments.bottom_flange", (4,)),
    (r"flange.*thick", "segments.bottom_flange", (5, 1)),
    (r"flange.*width", "segments.bottom_flange", (4, 0)),
)
_DECK = re.compile(r"Qto_SlabBaseQuantities\.Depth$|\.(deck|slab)[ _]?thickness(_mm)?$", re.IGNORECASE)
_STATED_SIZE = 0.01  # A stated size may be rounded by this share.
_INTO_RUN = 50  # An element makes up a run if it reaches further into it than this.
_STATED_STRENGTH = 0.02  # A strength that is converted from other units misses by less than this share.


def _compare(
    key: str, girder: str | None, measured: Sequence[float], stated: object, source: str, notes: Notes
) -> None:
    if not isinstance(stated, float) or stated <= 0 or not measured:
        return
    size, meant = min(
        ((size, stated * unit) for size in measured for unit in _UNITS), key=lambda each: abs(each[1] / each[0] - 1)
    )
    if abs(meant - size) > max(SAME_SIZE, _STATED_SIZE * size) + notes.rounding:
        notes.conflicts.append(Conflict(key, girder, size, round(meant, 3), source))


def doubt_plates(girder: MeasuredGirder, notes: Notes) -> None:
    """A size that an element states must be that of some part of the girder which that element makes up."""
    extents: dict[Element, list[float]] = {}
    for body in girder.bodies.values():
        extents.setdefault(body.element, []).extend(girder.boxes[body.index, :, 0])
    for element, xs in extents.items():
        sections = [
            run.sizes
            for run in girder.runs
            if run.sizes and run.end > min(xs) + _INTO_RUN and run.start < max(xs) - _INTO_RUN
        ]
        for name, value in element.properties.items():
            matches = (each for each in _PLATES if re.search(each[0], name.rpartition(".")[2], re.IGNORECASE))
            if (match := next(matches, None)) and not re.search("stiff|splice|weld|cover", name, re.IGNORECASE):
                measured = [sizes[field] for sizes in sections for field in match[2]]
                _compare(match[1], girder.name, measured, value, f"{name} of {label(element)}", notes)
    for run in girder.runs:
        for steel, thickness in zip(run.steels, (run.sizes or ())[1:6:2], strict=True):
            _doubt_grade(steel, thickness, notes)


def _doubt_grade(steel: Steel | None, thickness: float, notes: Notes) -> None:
    if steel and steel.grade and steel.yield_strength:
        by_grade = [Steel(grade=steel.grade).yield_at(each) for each in (thickness, 0.0)]
        if by_grade[0] and all(abs(steel.yield_strength / each - 1) > _STATED_STRENGTH for each in by_grade if each):
            source = f"the grade name {steel.grade}"
            notes.conflicts.append(Conflict("steel.yield_strength", None, steel.yield_strength, by_grade[0], source))


def doubt_deck(slab: Iterable[Body], thickness: float, notes: Notes) -> None:
    """A layer or a piece of the slab may state its own thickness."""
    for bodies in grouped(slab, lambda body: body.element):
        element = bodies[0].element
        for name, value in element.properties.items():
            if _DECK.search(name):
                measured = [thickness, *(own for body in bodies if 1 < (own := body.form.thickness) < thickness - 1)]
                _compare("deck.thickness", None, measured, value, f"{name} of {label(element)}", notes)
