"""A bridge of precast girders, put together from its parts in a model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, STEEL_WEIGHT, Axis, Element, Floats, Location, Recognition
from bim_bridge.model.axis import Curve
from bim_bridge.model.prestressed import (
    Diaphragm,
    GirderConcrete,
    GirderOutline,
    PrecastLine,
    PrestressedBridge,
    SpanKeys,
)
from bim_bridge.model.superstructure.bridge import MOST_GIRDERS, MOST_SPANS
from bim_bridge_calc.recognition import Body, Scene, is_service, weakest_concrete
from bim_bridge_calc.recognition.superstructure import deck
from bim_bridge_calc.recognition.superstructure.layout import GirderGroup
from bim_bridge_calc.recognition.superstructure.lines import MeasuredLine
from bim_bridge_calc.recognition.superstructure.models import PRECAST_GIRDER
from bim_bridge_calc.recognition.superstructure.notes import Notes, metres, snap
from bim_bridge_calc.recognition.superstructure.out_of_scope import stray_deck
from bim_bridge_calc.recognition.superstructure.plausibility import NOT_UNDERSTOOD, impossible
from bim_bridge_calc.recognition.superstructure.summary import summarise
from bim_bridge_calc.recognition.superstructure.supports import Spans, line_fit
from .bearings import Seat, seats
from .stirrups import read_stirrups
from .tendons import UnreadableStrandsError, Wire, middle_of, read_strands, stated, wires_of
from .units import MeasuredUnit

FORM = "precast concrete girders"
CHECKS = ("prestressed.", "bearing.")
_STRAND_CHECKS = tuple(
    f"prestressed.{name}"
    for name in ("release", "service", "flexure", "strand", "minimum", "longitudinal", "debonding")
)
_STIRRUP_CHECKS = tuple(f"prestressed.{name}" for name in ("shear", "stirrups", "ties", "interface", "splitting"))
_MOST_TURN = math.radians(12)  # Up to this angle within one span, 4.6.1.2 lets the curve be left out of the analysis.
_WIDEST_OVERHANG = 2.0  # In bays: under a deck that reaches further, girders are missing from the model.
_THICKEST_DIAPHRAGM = 900.0
_SAME_SPACING = 0.02
_MOST_OFF_LINE = 600.0


@dataclass(frozen=True, eq=False)
class Survey:
    """Where the parts of a precast bridge lie in its model. The lists are by girder line, and then by span."""

    units: list[list[MeasuredUnit]]
    seats: list[list[tuple[Seat, Seat]]]
    scene: Scene
    roles: dict[int, str]
    cuts: list[deck.Cut]

    def points(self, span: int, end: int) -> Floats:
        """The world point at which each girder of a span is held."""
        return np.array(
            [units[span].point(held[span][end].station) for units, held in zip(self.units, self.seats, strict=True)]
        )

    @property
    def basis(self) -> Any:
        bases = {seat.basis for line in self.seats for pair in line for seat in pair}
        return "girder_ends" if "girder_ends" in bases else "substructure" if "substructure" in bases else "bearings"

    def spans(self, is_continuous: bool) -> tuple[Floats, float | None]:
        """Each girder's spans, and from a continuous pier's centre to its bearings."""
        own = np.array(
            [
                [(b.station - a.station) * unit.stretch for unit, (a, b) in zip(*line, strict=True)]
                for line in zip(self.units, self.seats, strict=True)
            ]
        )
        gaps = [np.linalg.norm(self.points(n + 1, 0) - self.points(n, 1), axis=1) for n in range(own.shape[1] - 1)]
        if not (is_continuous and gaps) or self.basis != "bearings":
            return own, None
        offset = snap(float(np.min(gaps)) / 2)
        halves = np.pad(np.transpose(gaps) / 2, ((0, 0), (1, 1)))
        return own + halves[:, :-1] + halves[:, 1:], offset


def _skews(survey: Survey, notes: Notes) -> tuple[float, ...]:
    """Where two spans meet at an angle, the greater of the skews on the two sides of the pier."""
    count, middle = len(survey.units[0]), survey.units[len(survey.units) // 2]
    found: list[list[float]] = [[] for _ in range(count + 1)]
    for span, end in np.ndindex(count, 2):
        along, across, _ = middle[span].frame.local(survey.points(span, end)).T
        slope, _ = line_fit(across, along)
        found[span + end].append(math.radians(round(math.degrees(math.atan(slope)), 3)) + 0.0)
        if np.ptp(along - slope * across) > _MOST_OFF_LINE:
            notes.not_covered.append(f"the girders are not in line at support {span + end + 1}")
    return tuple(max(each, key=abs) for each in found)


def _bays(survey: Survey, share: float) -> Floats:
    """(spans, bays), at a share of each span."""
    rows = []
    for units in zip(*survey.units, strict=True):
        points = np.array(
            [unit.point(unit.ends[0] + share * (unit.ends[1] - unit.ends[0]), 0.0, unit.shape.h) for unit in units]
        )
        rows.append(
            [
                -np.mean([np.diff(unit.frame.local(pair)[:, 1]) for unit in two])
                for two, pair in zip(pairwise(units), map(np.array, pairwise(points)), strict=True)
            ]
        )
    return np.array(rows)


def _spacing(survey: Survey, notes: Notes) -> tuple[float, ...]:
    """Splayed girders take the spacing two thirds of the way to their wider end, and all spans take the widest."""
    bays = np.concatenate([_bays(survey, 1 / 3), _bays(survey, 2 / 3)])
    if (np.ptp(bays, axis=0) > _SAME_SPACING * bays.max(axis=0, initial=0.0)).any():
        notes.warnings.append(
            "The spacing of the girders varies; each bay is taken throughout at its widest third point."
        )
    return tuple(map(snap, bays.max(axis=0).tolist()))


def _concrete(unit: MeasuredUnit, notes: Notes) -> GirderConcrete | None:
    strength, modulus = weakest_concrete(unit.elements, notes.warnings)
    early = [stated(element, "ReleaseStrength") for element in unit.elements]
    release = min(filter(None, early)) if all(early) else None
    if release and not 8 <= release <= 200:
        notes.warnings.append(
            f"The model gives a release strength of {release:.4g} MPa, which is implausible and is not used."
        )
        release = None
    weights = [each.unit_weight for element in unit.elements for each in element.materials if each.unit_weight]
    weight = max(weights) if weights and 1.2e-5 <= max(weights) <= 3e-5 else None
    keys = {"strength": strength, "modulus": modulus, "release_strength": release, "unit_weight": weight}
    return GirderConcrete.model_validate(keys) if any(keys.values()) else None


class _Reinforcement:
    """The tendons and bars of the models, which are no part of the scene of built things."""

    def __init__(self, elements: Sequence[Element]) -> None:
        self.wires, self.sleeves = (wires_of(elements, kind) for kind in ("IfcTendon", "IfcTendonConduit"))
        self.bars = Scene(each for each in elements if each.ifc_class == "IfcReinforcingBar")
        self.unread = [each for each in elements if each.ifc_class == "IfcTendon" and each.unread]

    def within(self, unit: MeasuredUnit, wires: Sequence[Wire]) -> list[Wire]:
        if not wires:
            return []
        x, y, z = unit.local(np.array([middle_of(wire) for wire in wires])).T
        inside = (x > 0) & (x < unit.length) & (z > 0) & (z < unit.shape.h)
        sides = [
            unit.shape.stretches(height) if is_in else np.zeros((0, 2)) for height, is_in in zip(z, inside, strict=True)
        ]
        return [
            wire for wire, at, own in zip(wires, -y, sides, strict=True) if ((own[:, 0] < at) & (at < own[:, 1])).any()
        ]

    def keys(self, unit: MeasuredUnit, name: str, location: Location, notes: Notes) -> dict[str, Any]:
        keys: dict[str, Any] = {}
        if wires := self.within(unit, self.wires):
            try:
                strand, keys["strands"] = read_strands(unit, name, wires, self.within(unit, self.sleeves), notes)
            except UnreadableStrandsError as error:
                notes.gaps.append(f"the strands of {name} in {location} are not read, as {error}")
            else:
                tension = min((stated(each, "InitialTension") or 0.0 for each in unit.elements), default=0.0)
                stress = strand.initial_stress or (tension if 500 < tension < 2000 else None)
                keys["strand"] = strand.model_copy(update={"initial_stress": stress})
                notes.claim(
                    {wire.element.ref: None for wire in wires},
                    "tendon",
                    name,
                    _STRAND_CHECKS,
                    location=location,
                    minor=True,
                )
        keys["stirrups"], bodies = read_stirrups(unit, self.bars) if self.bars.bodies else (None, [])
        elements = list(dict.fromkeys(body.element for body in bodies))
        notes.claim((each.ref for each in elements), "stirrup", name, _STIRRUP_CHECKS, location=location, minor=True)
        grades = [[each.yield_strength for each in element.materials if each.yield_strength] for element in elements]
        if grades and all(grades) and 150 <= (f_y := min(map(min, grades))) <= 900:
            keys["bar_strength"] = f_y
        return keys


def _diaphragms(survey: Survey, zeros: Floats, notes: Notes) -> list[list[Diaphragm]]:
    """Each girder takes the nearest part of a diaphragm. ``zeros`` are the stations of the first seats."""
    scene, found = survey.scene, [list[Diaphragm]() for _ in survey.units]
    for span, units in enumerate(zip(*survey.units, strict=True)):
        lead = units[len(units) // 2]
        boxes, offsets = scene.boxes(lead.frame), lead.frame.local(survey.points(span, 0))[:, 1]
        limits = np.array([np.inf, *(offsets[:-1] + offsets[1:]) / 2, -np.inf])
        is_across = (np.ptp(boxes[:, :, 1], axis=1) > 0.3 * np.min(-np.diff(offsets), initial=np.inf)) & scene.is_large
        for body in (scene.bodies[n] for n in np.flatnonzero(is_across) if n not in notes.taken):
            x, y, z = lead.local(body.centre)
            box = boxes[body.index]
            is_thin = min(body.form.size[:2]) < _THICKEST_DIAPHRAGM and np.ptp(box[:, 0]) < 2 * np.ptp(box[:, 1])
            is_between = offsets[-1] < box[:, 1].mean() < offsets[0] and 0 < x < lead.length
            if not (
                is_thin and is_between and abs(z - lead.shape.h / 2) < lead.shape.h / 2 + 0.06 * abs(y)
            ) or is_service(body.element):
                continue
            notes.mention([body], "diaphragm", "diaphragms are not checked; their weight is a load")
            weight = abs(body.form.signed_volume) * _unit_weight(body)
            for number, share in enumerate(-np.diff(np.clip(limits, *box[:, 1])) / np.ptp(box[:, 1])):
                if share > 0:
                    unit = units[number]
                    first, final = survey.seats[number][span]
                    last = (final.station - first.station) * unit.stretch - 1
                    at = (unit.frame.local(body.centre)[0] - first.station) * unit.stretch
                    found[number].append(
                        Diaphragm(at=zeros[number, span] + min(max(at, 0.0), last), weight=share * weight)
                    )
    return [_together(each) for each in found]


def _unit_weight(body: Body) -> float:
    stated = [each.unit_weight for each in body.element.materials if each.unit_weight]
    return max(stated) if stated else STEEL_WEIGHT if body.material == "steel" else CONCRETE_WEIGHT


def _together(diaphragms: Sequence[Diaphragm]) -> list[Diaphragm]:
    """Those on the two sides of a girder, as one."""
    joined: list[Diaphragm] = []
    for each in sorted(diaphragms, key=lambda each: each.at):
        same = [joined.pop()] if joined and each.at - joined[-1].at < 50 else []
        joined.append(Diaphragm(at=snap(float(each.at)), weight=round(sum(one.weight for one in (*same, each)), 1)))
    return joined


def _deck_keys(survey: Survey, group: GirderGroup, spacing: Sequence[float], notes: Notes) -> dict[str, Any]:
    cuts, gaps = survey.cuts, len(notes.gaps)
    slab = deck.claim_deck(group, survey.scene, cuts, notes)
    deck.note_unplaced(cuts, survey.scene, notes)
    keys: dict[str, Any] = deck.deck_keys(cuts, notes)
    notes.warnings += [f"{gap[0].upper()}{gap[1:]}." for gap in notes.gaps[gaps:] if "overhang" in gap]
    notes.gaps[gaps:] = [gap for gap in notes.gaps[gaps:] if "overhang" not in gap]  # it must, over chords of a curve
    if spacing and max(keys["overhang"]) > _WIDEST_OVERHANG * min(spacing):
        notes.not_covered.append(
            f"{NOT_UNDERSTOOD}: the deck reaches {metres(max(keys['overhang']))} past the outer girder"
        )
    whole = deck.slab_of(cuts, 0.0, notes)
    haunch = max(
        top - level - (whole.thickness or 0.0)
        for cut in cuts
        for top, (_, level) in zip(cut.section.tops, cut.girders, strict=True)
    )
    if haunch > 1:
        notes.warnings.append(
            "The haunch of the model is weight alone, as camber may use it up; type any deck.haunch that remains."
        )
    concrete = deck.concrete_keys(slab, notes)
    return keys | {
        "deck": whole.model_copy(update={"greatest_haunch": snap(haunch) if haunch > 1 else None, **concrete})
    }


def _axis(survey: Survey, number: int, length: float) -> Axis:
    """The arc or the straight line through the ends of a girder line and the support nearest to its middle."""
    units, held = survey.units[number], survey.seats[number]
    tops = [
        unit.point(pair[end].station, 0.0, unit.shape.h)
        for unit, pair in zip(units, held, strict=True)
        for end in (0, 1)
    ]
    start, middle, end = (complex(*tops[n][:2]) for n in (0, len(tops) // 2, -1))
    half_turn = float(np.angle((end - middle) / (middle - start))) if len(units) > 1 else 0.0
    is_curved = abs(half_turn) > 2e-3
    heading, grade = (
        (end - start) / abs(end - start) * np.exp(-1j * half_turn * is_curved),
        (tops[-1][2] - tops[0][2]) / length,
    )
    direction = np.array([heading.real, heading.imag, grade]) / math.hypot(1, grade)
    curves = (Curve(0.0, length, abs(end - start) / 2 / math.sin(half_turn)),) if is_curved else ()
    x, y, z = tops[0].tolist()
    return Axis((x, y, z), (direction[0], direction[1], direction[2]), curves)


def _unit_keys(unit: MeasuredUnit, held: tuple[Seat, Seat], basis: str) -> dict[str, Any]:
    keys: dict[str, Any] = {"outline": GirderOutline.of(unit.shape.outline)}
    if basis == "girder_ends":
        return keys | {"length": snap(unit.length)}
    if all(seat.basis == "bearings" for seat in held):
        start, end = (snap(abs(seat.station - at) * unit.stretch) for seat, at in zip(held, unit.ends, strict=True))
        keys["end_distance"] = (start,) if abs(start - end) < 0.5 else (start, end)
    if sizes := [seat.size for seat in held if seat.size]:
        keys["bearing_length"], keys["bearing_width"] = map(snap, np.min(sizes, axis=0).tolist())
    return keys


def precast_bridge(
    name: str,
    lines: list[list[MeasuredUnit]],
    scene: Scene,
    elements: Sequence[Element],
    notes: Notes,
    is_continuous: bool,
) -> Recognition[PrestressedBridge]:
    names, count = [f"G{number + 1}" for number in range(len(lines))], len(lines[0])
    for girder, units in zip(names, lines, strict=True):
        for span, unit in enumerate(units, 1):
            notes.claim(
                unit.bodies, PRECAST_GIRDER, girder, CHECKS, location=Location("span", span) if count > 1 else None
            )
        notes.sources[girder] = units[0].elements[0].guid
    by_span = [
        [seats(units, end, span + end + 1, scene, notes) for end in (0, 1)]
        for span, units in enumerate(zip(*lines, strict=True))
    ]
    held = [[(first[n], last[n]) for first, last in by_span] for n in range(len(lines))]
    group = GirderGroup(tuple(MeasuredLine(tuple(unit.as_piece() for unit in units)) for units in lines))
    cuts = deck.cut_deck(group, scene, own={body.index for units in lines for unit in units for body in unit.bodies})
    survey = Survey(lines, held, scene, notes.roles, cuts)
    if survey.basis == "girder_ends":
        if any(seat.basis != "girder_ends" for line in held for pair in line for seat in pair):
            notes.gaps.append("the model shows bearings at some supports and none at others")
        survey = replace(
            survey,
            seats=[
                [(Seat(unit.ends[0], "girder_ends"), Seat(unit.ends[1], "girder_ends")) for unit in units]
                for units in lines
            ],
        )
        notes.warnings.append("The model shows no bearings, so the spans are the girders' lengths less end_distance.")
    spacing, skews = _spacing(survey, notes), _skews(survey, notes)
    own, offset = survey.spans(is_continuous)
    x, y, _ = survey.points(0, 0)[[0, -1]].mean(axis=0)
    joints = () if is_continuous else tuple(range(2, count + 1))
    spans = Spans((snap(x), snap(y)), tuple(map(snap, own[[0, -1]].mean(axis=0).tolist())), skews, joints, survey.basis)
    turns = np.abs(np.diff(np.unwrap([unit.frame.heading for unit in lines[0]])))
    stray = None if cuts else stray_deck(group, scene, notes)
    curved = bool((turns > 2e-3).any()) or (stray.curved if stray else deck.is_curved(cuts))
    notes.not_covered += impossible(spacing, skews, curved=curved)
    notes.not_covered += ["the bridge turns by more than 12° within a span, so the curve cannot be left out"] * bool(
        (turns > _MOST_TURN).any()
    )
    keys = _deck_keys(survey, group, spacing, notes) if cuts else {}
    zeros = np.cumsum(np.pad(own, ((0, 0), (1, 0))), axis=1)[:, :-1] + (offset or 0.0) * (np.arange(count) > 0)
    diaphragms, reinforcement, entries = _diaphragms(survey, zeros, notes), _Reinforcement(elements), []
    notes.gaps += [
        f"the shape of a tendon, {each.name or each.guid}, could not be read" for each in reinforcement.unread[:1]
    ]
    for number, (girder, units) in enumerate(zip(names, lines, strict=True)):
        tables = []
        for span, (unit, pair) in enumerate(zip(units, survey.seats[number], strict=True), 1):
            measured = _unit_keys(unit, pair, survey.basis) | reinforcement.keys(
                unit, girder, Location("span", span), notes
            )
            tables.append(SpanKeys(span=(span,), concrete=_concrete(unit, notes), **measured))
        lengths = None if survey.basis == "girder_ends" else tuple(map(snap, own[number].tolist()))
        braces = tuple(diaphragms[number]) if any(diaphragms) else None
        entries.append(
            PrecastLine.model_construct(girders=(girder,), spans=lengths, by_span=tuple(tables), diaphragms=braces)
        )
        notes.axes[girder] = _axis(survey, number, float(own[number].sum()))
    if len(lines) > MOST_GIRDERS or count > MOST_SPANS:
        notes.not_covered.append(f"the bridge has more than {MOST_GIRDERS} girders or {MOST_SPANS} spans")
        keys = {}
    elif not notes.not_covered:
        keys |= {"girders": len(lines), "spacing": spacing or None, "skew": skews, "lines": tuple(entries)}
        keys |= {"spans": None if survey.basis == "girder_ends" else spans.lengths, "pier_bearing_offset": offset}
    first = tuple(map(snap, _bays(survey, 0.5)[0].tolist()))
    summary = summarise(
        FORM,
        girders=len(lines),
        spacing=first,
        spans=spans,
        curved=curved,
        deck_thickness=stray.thickness if stray else deck.thickness_of(cuts),
    )
    found = notes.found(PrestressedBridge(name=name, start=spans.start, **keys), summary)
    return replace(found, surveys=(survey,))
