"""A bridge of precast girders, put together from its parts in a model."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bim_bridge.model import Element, Location, Recognition
from bim_bridge.model.prestressed import (
    GirderOutline,
    PrecastLine,
    PrestressedBridge,
    SpanKeys,
)
from bim_bridge.model.superstructure.bridge import MOST_GIRDERS, MOST_SPANS
from bim_bridge_calc.recognition import Scene
from bim_bridge_calc.recognition.superstructure import deck
from bim_bridge_calc.recognition.superstructure.bearings import read_bearing
from bim_bridge_calc.recognition.superstructure.deck_site import DeckSite
from bim_bridge_calc.recognition.superstructure.layout import GirderGroup
from bim_bridge_calc.recognition.superstructure.lines import MeasuredLine
from bim_bridge_calc.recognition.superstructure.models import PRECAST_GIRDER
from bim_bridge_calc.recognition.superstructure.notes import AT_SUPPORTS, Notes, metres, snap
from bim_bridge_calc.recognition.superstructure.out_of_scope import stray_deck
from bim_bridge_calc.recognition.superstructure.plausibility import NOT_UNDERSTOOD, impossible
from bim_bridge_calc.recognition.superstructure.summary import summarise
from bim_bridge_calc.recognition.superstructure.supports import Spans
from .bearings import Seat, seats
from .diaphragms import read_diaphragms
from .materials import Reinforcement, girder_concrete, left_empty
from .survey import Survey, axis_of, bays_at, skews_of, spacing_of
from .units import MeasuredUnit

FORM = "precast concrete girders"
CHECKS = ("prestressed.", *AT_SUPPORTS)
_MOST_TURN = math.radians(12)  # Up to this angle within one span, 4.6.1.2 lets the curve be left out of the analysis.
_WIDEST_OVERHANG = 2.0  # In bays: under a deck that reaches further, girders are missing from the model.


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
    parts = Counter(each.parent for each in elements if each.ifc_class.startswith("IfcBeam"))
    shapeless = {each.ref for each in elements if not each.solids and parts[each.ref] == 1}  # each holds one girder
    for girder, units in zip(names, lines, strict=True):
        for span, unit in enumerate(units, 1):
            assemblies = {each.parent: None for each in unit.elements if each.parent in shapeless}
            places = Location("span", span), Location("support", span), Location("support", span + 1)
            for place in places if count > 1 else (None,):
                notes.claim(unit.bodies, PRECAST_GIRDER, girder, CHECKS, location=place)
                notes.claim(filter(None, assemblies), "girder assembly", girder, CHECKS, location=place, minor=True)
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
    spacing, skews = spacing_of(survey, notes), skews_of(survey, notes)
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
    haunch = (keys["deck"].greatest_haunch or 0.0) if cuts else 0.0
    zeros = np.cumsum(np.pad(own, ((0, 0), (1, 0))), axis=1)[:, :-1] + (offset or 0.0) * (np.arange(count) > 0)
    diaphragms, reinforcement, entries = read_diaphragms(survey, zeros, notes), Reinforcement(elements, haunch), []
    notes.gaps += [
        f"the shape of a tendon, {each.name or each.guid}, could not be read" for each in reinforcement.unread[:1]
    ]
    for number, (girder, units) in enumerate(zip(names, lines, strict=True)):
        tables = []
        for span, (unit, pair) in enumerate(zip(units, survey.seats[number], strict=True), 1):
            measured = _unit_keys(unit, pair, survey.basis) | reinforcement.keys(
                unit, girder, Location("span", span), notes
            )
            tables.append(SpanKeys(span=(span,), concrete=girder_concrete(unit, notes), **measured))
        lengths = None if survey.basis == "girder_ends" else tuple(map(snap, own[number].tolist()))
        braces = tuple(diaphragms[number]) if any(diaphragms) else None
        entries.append(
            PrecastLine.model_construct(girders=(girder,), spans=lengths, by_span=tuple(tables), diaphragms=braces)
        )
        notes.axes[girder] = axis_of(survey, number, float(own[number].sum()))
    bearings = [
        entry
        for girder, units, pairs in zip(names, lines, held, strict=True)
        for span, (unit, pair) in enumerate(zip(units, pairs, strict=True), 1)
        for support, seat in enumerate(pair, span)
        for entry in read_bearing(seat.bodies, unit.frame, girder, support, span, notes)
    ]
    keys["bearings"] = tuple(bearings) or None
    notes.conflicts += left_empty(entries)
    if len(lines) > MOST_GIRDERS or count > MOST_SPANS:
        notes.not_covered.append(f"the bridge has more than {MOST_GIRDERS} girders or {MOST_SPANS} spans")
        keys = {}
    elif not notes.not_covered:
        keys |= {"girders": len(lines), "spacing": spacing or None, "skew": skews, "lines": tuple(entries)}
        keys |= {"spans": None if survey.basis == "girder_ends" else spans.lengths, "pier_bearing_offset": offset}
    first = tuple(map(snap, bays_at(survey, 0.5)[0].tolist()))
    summary = summarise(
        FORM,
        girders=len(lines),
        spacing=first,
        spans=spans,
        curved=curved,
        deck_thickness=stray.thickness if stray else deck.thickness_of(cuts),
    )
    found = notes.found(PrestressedBridge(name=name, start=spans.start, **keys), summary)
    return replace(found, surveys=(survey, *_deck_site(survey, spans.lengths, notes)))


def _deck_site(survey: Survey, spans: Sequence[float], notes: Notes) -> list[DeckSite]:
    """None for a bridge that is not checked, or has no bay. A pier lies midway between its two rows of bearings."""
    slab = [survey.scene.bodies[index] for index, role in notes.roles.items() if role == "deck"]
    if notes.not_covered or not slab or len(survey.units) < 2:
        return []
    rows = [survey.points(span, end) for span in range(len(spans)) for end in (0, 1)]
    held = np.array([rows[0], *rows, rows[-1]])
    supports = ((held[::2] + held[1::2]) / 2).transpose(1, 0, 2)
    return [DeckSite(slab, survey.cuts, list(notes.axes.values()), supports, spans)]
