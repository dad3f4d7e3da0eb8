"""A bridge of steel I girders, put together from its parts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from bim_bridge.model import Recognition, Steel, listed
from bim_bridge.model.girder import GirderBridge, Line, Segment
from bim_bridge.model.superstructure import Deck
from bim_bridge.model.superstructure.bridge import MOST_GIRDERS, MOST_SPANS
from bim_bridge_calc.recognition import Body, Scene
from bim_bridge_calc.recognition.superstructure import curved_keys, deck
from bim_bridge_calc.recognition.superstructure.bearing_rows import on_rows
from bim_bridge_calc.recognition.superstructure.curved import MeasuredPlan
from bim_bridge_calc.recognition.superstructure.deck_site import DeckSite
from bim_bridge_calc.recognition.superstructure.embedded import note_abutments
from bim_bridge_calc.recognition.superstructure.layout import GirderGroup
from bim_bridge_calc.recognition.superstructure.medians import read_medians
from bim_bridge_calc.recognition.superstructure.notes import GIRDER_CHECKS, Notes, commonest, metres, snap
from bim_bridge_calc.recognition.superstructure.out_of_scope import stray_deck
from bim_bridge_calc.recognition.superstructure.plates import explained, segment
from bim_bridge_calc.recognition.superstructure.plausibility import impossible
from bim_bridge_calc.recognition.superstructure.summary import STEEL_I, summarise
from bim_bridge_calc.recognition.superstructure.support_lines import (
    are_bare_ends,
    at_stiffeners,
    completed,
    note_unsupported,
    typed_supports,
)
from bim_bridge_calc.recognition.superstructure.supports import Support, find_supports, span_lengths, spans_of
from . import splices
from .articulation import HINGE_ZONE, read_cantilevers, read_hinges, set_ends_aside, without_tips
from .bearings import read_bearings
from .bracing import note_strangers, read_cross_frames
from .conflicts import doubt_grades, note_materials
from .covers import note_thickenings, read_covers, unfuse
from .ends import overrun_of
from .fittings import Fitting, fittings_of, upright_fasteners
from .frames import with_bracing
from .girder import MeasuredGirder, Run, Survey
from .haunching import FACETED, HAUNCHING_SHARE, LEAST_HAUNCHING, along_soffits, fitted
from .longitudinal import read_longitudinal
from .slab_profile import Haunch, claim_haunches, haunches, note_tall_studs, thinnest_piece
from .standing import carried
from .stated import hold_braces, stated_deck, stated_fittings, stated_segments
from .stiffeners import note_attachments, read_stiffeners, read_welds, stiffener_pairs, under_stiffeners
from .studs import note_other_connectors, read_studs

_PLATE_KEYS = ("segments.top_flange", "segments.web", "segments.bottom_flange")
_PLAN_KEYS = {"radius", "curves", "flares", "superelevation"}
_SMALL_PLATE_KEYS = {
    "studs": ("studs.diameter",),
    "stiffeners": ("stiffeners.plate",),
    "bearing_stiffeners": ("bearing_stiffeners.plate",),
    "splices": ("splices.bolts", "splices.top_flange", "splices.web", "splices.bottom_flange"),
}
_SAME_HAUNCH = 0.05  # A segment has its own haunch if that differs by more than float noise.
_AT_JOINT = 50  # A stretch that cannot be read belongs to a joint this near,
_LONGEST_END = 1500  # if it is shorter than this.
_END_ZONE = 800  # Copes and end plates change the depth within this distance of a joint.


@dataclass
class _Read:
    """A girder, and what has been read of it so far."""

    girder: MeasuredGirder
    fittings: list[Fitting]
    joints: list[splices.Joint]
    supports: list[Support]
    keys: dict[str, Any] = field(default_factory=dict)
    haunches: list[Haunch] = field(default_factory=list)

    @property
    def ends(self) -> tuple[float, float]:
        """The end supports, or the tips of the cantilevers."""
        return self.supports[0].at - self.girder.cantilevers[0], self.supports[-1].at + self.girder.cantilevers[1]


def steel_bridge(
    name: str,
    group: GirderGroup,
    girders: Sequence[MeasuredGirder],
    scene: Scene,
    notes: Notes,
    typed: GirderBridge,
    plan: MeasuredPlan | None = None,
) -> Recognition[GirderBridge]:
    """``typed`` is the project file's bridge. It places supports that the model lacks, and settles what is in doubt.

    With a ``plan``, the group and its girders are the straightened ones.
    """
    steel = _usual_steel(girders)
    for girder in girders:
        notes.taken.update(girder.bodies)
        unfuse(girder)
        note_thickenings(girder, notes)
    read = [_supported(girder, notes) for girder in girders]
    _hold_supports_together(group, read, typed, plan, notes)
    if typed.spans and all(are_bare_ends(each.supports) for each in read):
        _place_typed_supports(read, typed, plan, notes)
    _read_articulation(read, typed, plan, notes)
    for each in read:
        _read_details(each, steel, notes)
        if len(typed.spans or ()) > 1 and are_bare_ends(each.supports):  # the supports cannot be numbered
            each.keys["bearing_stiffeners"] = None
    if plan:
        spans, zero = curved_keys.true_spans(plan, [each.supports for each in read], notes)
        group, scene = plan.parallel, plan.along_centre.scene
    else:
        spans = spans_of(group, [each.supports for each in read], notes)
    cuts = deck.cut_deck(group, scene, flange=girders[0].section(0.0).top_thickness)
    keys, slab = dict[str, Any](), list[Body]()
    if cuts:
        strays = carried(girders, _on_girders(cuts, plan), notes.taken)
        notes.taken |= strays
        cuts = deck.cleared(cuts, strays, scene)
        slab = deck.claim_deck(group, scene, cuts, notes, may_change=bool(plan))
        keys = {"deck": _read_deck(read, slab, _on_girders(cuts, plan), notes)}
    else:
        stray_deck(group, scene, notes)
    layout = curved_keys.layout_keys(plan, zero, sum(spans.lengths), slab, cuts, notes) if plan else {}
    keys |= (deck.deck_keys(cuts, notes, is_flared="overhang" in layout) if cuts else {}) | layout
    if medians := () if "flares" in layout else read_medians(group, scene, cuts, notes):
        keys |= {"medians": medians} | ({} if "barriers" in keys else {"roadway": None})
    else:
        deck.note_unplaced(cuts, scene, notes)
    stiffeners = [each.keys["stiffeners"] for each in read]
    braced, frames = read_cross_frames(girders, [each.supports for each in read], spans.skews, stiffeners, notes)
    lone = len(girders) == 1 and not cuts
    for each, stations in zip(read, braced, strict=True):
        note_attachments(each.girder, each.fittings, notes)
        _note_faults(each.girder, each.supports, notes)
        each.keys |= {
            "cross_frames": stations,
            "segments": _segments(each, steel, keys["deck"].haunch if cuts else None),
        }
        each.keys["segments"] = stated_segments(each.girder, each.keys["segments"], notes)
        _claim(each, lone, notes)
    note_strangers(girders, max(keys.get("overhang", (1000.0,))), notes)
    bearings = [x for each in read for x in read_bearings(each.girder, each.supports, notes, is_lone=lone)]
    keys["bearings"] = tuple(bearings) or None
    note_abutments(group, scene, notes)
    _note_rounding(read, notes)
    spacing = tuple(snap(-left.frame.local(right.frame.origin)[1]) for left, right in pairwise(girders))
    spacing, curved = layout.get("spacing", spacing), bool(layout.get("radius") or layout.get("curves"))
    is_trapezium = all([support.basis for support in each.supports] == ["bearings"] * 2 for each in read)
    notes.not_covered += impossible(spacing, (0.0,) if is_trapezium else spans.skews, curved=curved)
    if not (curved or "overhang" in layout) and (curved := deck.is_curved(cuts)):
        notes.not_covered.append("the deck is curved in plan over straight girders")
    keys |= {"start": spans.start, "spans": spans.lengths, "joints": spans.joints, "steel": steel}
    keys["overrun"] = overrun_of(girders, [each.supports for each in read])
    if len(girders) > MOST_GIRDERS or max(len(each.supports) for each in read) > MOST_SPANS + 1:
        notes.not_covered.append(f"the bridge has more than {MOST_GIRDERS} girders or {MOST_SPANS} spans")
        keys = {}
    elif lone:
        notes.warnings.append(
            "The model has one girder and no deck; it stands for all the girders of the project file."
            + " Its curve is taken for that of the centre line." * curved
        )
        keys |= read[0].keys
    else:
        lines = tuple(Line(girders=(each.girder.name,), **each.keys) for each in read)
        skew = spans.skews if len(girders) > 1 else None  # the bearings of one girder show no line of support
        keys |= {"girders": len(girders), "spacing": spacing or None, "skew": skew, "lines": lines}
    summary = summarise(
        STEEL_I,
        girders=len(girders),
        spacing=spacing,
        spans=spans,
        curved=curved,
        deck_thickness=deck.thickness_of(cuts, notes.rounding),
        segments={each.girder.name: each.keys["segments"] for each in read},
    )
    summary |= {key: list(value) for key in ("hinges", "cantilevers") if (value := read[len(read) // 2].keys[key])}
    summary |= GirderBridge(**layout).model_dump(mode="json", include=_PLAN_KEYS, exclude_none=True)
    survey = Survey(girders, [each.supports for each in read], notes.roles, plan)
    bridge = with_bracing(GirderBridge(name=name, **keys), frames, notes)
    hold_braces(frames, notes)
    note_materials(scene.bodies, notes, steel)
    sites = _deck_site(read, slab, cuts, spans.lengths, notes)
    return replace(notes.found(bridge, summary), surveys=(survey, *sites))


def _deck_site(
    read: Sequence[_Read], slab: Sequence[Body], cuts: Sequence[deck.Cut], spans: Sequence[float], notes: Notes
) -> list[DeckSite]:
    """None for a bridge that is not checked, or has no bay."""
    if notes.not_covered or not slab or len(read) < 2 or any(len(each.supports) != len(spans) + 1 for each in read):
        return []
    axes = [notes.axes[each.girder.name] for each in read]
    held = [np.array([support.at - each.girder.zero for support in each.supports]) for each in read]
    return [DeckSite(slab, cuts, axes, np.array([axis.point(at) for axis, at in zip(axes, held, strict=True)]), spans)]


def _usual_steel(girders: Sequence[MeasuredGirder]) -> Steel | None:
    """None if any plate names none, so that a plate of unknown steel never takes another's."""
    steels = [(steel, run.length) for girder in girders for run in girder.runs for steel in run.steels]
    return None if any(steel is None for steel, _ in steels) else commonest(steels)


def _supported(girder: MeasuredGirder, notes: Notes) -> _Read:
    fittings = [each for each in fittings_of(girder) if each.body.index not in notes.taken]
    joints = splices.find_joints(girder, fittings)
    splices.claim_plates(fittings, joints, notes)
    supports = find_supports(girder.line, girder.soffit, girder.scene, notes, [each.x for each in joints])
    return _Read(girder, fittings, joints, under_stiffeners(girder, fittings, supports, notes))


def _hold_supports_together(
    group: GirderGroup, read: Sequence[_Read], typed: GirderBridge, plan: MeasuredPlan | None, notes: Notes
) -> None:
    found = [each.supports for each in read]
    found = found if plan else without_tips(found, typed, notes)
    for each, supports in zip(
        read, completed(group, on_rows(plan, found, notes) if plan else found, notes), strict=True
    ):
        each.supports = supports
        if len({support.basis == "girder_ends" for support in supports}) > 1:
            each.supports = at_stiffeners(supports, stiffener_pairs(each.girder, each.fittings, notes))
            note_unsupported(each.girder.name, each.supports, notes)


def _place_typed_supports(read: Sequence[_Read], typed: GirderBridge, plan: MeasuredPlan | None, notes: Notes) -> None:
    """On all the girders, or on none."""
    before, after = ([length] * (length > 0 and not plan) for length in typed.cantilever_lengths)
    spans = (*before, *(typed.spans or ()), *after)
    placed = [
        typed_supports(
            plan.own_spans(number, spans) if plan else spans,
            each.girder.line.length,
            stiffener_pairs(each.girder, each.fittings, notes),
        )
        for number, each in enumerate(read)
    ]
    if all(placed):
        for each, supports in zip(read, filter(None, placed), strict=True):
            each.supports = supports[len(before) : len(supports) - len(after)]


def _read_articulation(read: Sequence[_Read], typed: GirderBridge, plan: MeasuredPlan | None, notes: Notes) -> None:
    girders, supports = [each.girder for each in read], [each.supports for each in read]
    hinges = read_hinges(girders, [each.fittings for each in read], supports, typed, notes)
    for each, own, lengths in zip(read, hinges, read_cantilevers(girders, supports, typed, notes), strict=True):
        each.girder.hinges, each.girder.cantilevers = own, (0.0, 0.0) if plan else lengths
        set_ends_aside(each.girder)
        each.joints = [joint for joint in each.joints if all(abs(joint.x - at) > HINGE_ZONE for at in own)]


def _read_details(read: _Read, steel: Steel | None, notes: Notes) -> None:
    girder, fittings, joints, supports = read.girder, read.fittings, read.joints, read.supports
    girder.zero = supports[0].at
    known = [*(each.x for each in joints), *(each.at for each in supports if each.joint), *girder.hinges]
    joints += splices.open_joints(girder, known)
    upright = {flange: upright_fasteners(girder, flange) for flange in (1, -1)}
    reader = splices.SpliceReader(girder, fittings, upright, steel, notes)
    ordered = sorted(joints, key=lambda joint: joint.x)
    keys: dict[str, Any] = {
        "spans": tuple(map(snap, span_lengths(girder.line, supports))),
        "splices": tuple(reader.read(joint, number) for number, joint in enumerate(ordered, 1)) or None,
        "studs": read_studs(girder, upright[1], notes),
        "hinges": tuple(map(girder.station, girder.hinges)) or None,
        "cantilevers": girder.cantilevers if any(girder.cantilevers) else None,
        "welds": read_welds(girder, fittings, notes),
    }
    keys["cover_plates"] = read_covers(girder, fittings, steel, notes)
    keys["stiffeners"], keys["bearing_stiffeners"] = read_stiffeners(girder, fittings, supports, steel, notes)
    keys["longitudinal_stiffeners"] = read_longitudinal(girder, fittings, steel, notes)
    if keys["studs"] is None:
        note_other_connectors(girder, fittings, notes)
    doubt_grades(girder, notes)
    read.keys = keys | stated_fittings(girder, fittings, supports, keys, notes)


def _on_girders(cuts: Sequence[deck.Cut], plan: MeasuredPlan | None) -> Sequence[deck.Cut]:
    """With the point at which each meets a girder in that girder's own scene."""
    if plan is None:
        return cuts
    return [replace(cut, points=[plan.in_own(n, point) for n, point in enumerate(cut.points)]) for cut in cuts]


def _read_deck(read: Sequence[_Read], slab: Sequence[Body], cuts: Sequence[deck.Cut], notes: Notes) -> Deck:
    girders = [each.girder for each in read]
    thickness = deck.thickness_of(cuts) or 0.0
    for number, each in enumerate(read):
        each.haunches = haunches(each.girder, each.ends, slab, cuts, number, notes)
        note_tall_studs(each.girder, each.haunches, thickness, notes)
        claim_haunches(each.fittings, each.haunches, thickness, notes)
    haunch = commonest(
        (own.least, run.length) for each in read for own, run in zip(each.haunches, each.girder.runs, strict=True)
    )
    whole = deck.slab_of(cuts, haunch, notes, thinnest_piece(girders, slab))
    return stated_deck(whole.model_copy(update=deck.concrete_keys(slab, notes)), slab, notes)


def _segments(read: _Read, steel: Steel | None, haunch: float | None) -> tuple[Segment, ...]:
    """From the first station to the last."""
    first, last = read.ends
    segments = []
    for number, run in enumerate(read.girder.runs):
        if run.sizes and run.end > first + 1 and run.start < last - 1:
            top, web, bottom = (None if each == steel else each for each in run.steels)
            least, greatest = read.haunches[number] if haunch is not None else (0.0, 0.0)
            own = least if haunch is not None and abs(least - haunch) > _SAME_HAUNCH else None
            end = last if run.end > last - 1 else run.end
            found = segment(read.girder.station(end), run.sizes, (top, web, bottom), own)
            segments.append(found.model_copy(update={"greatest_haunch": greatest if greatest > least else None}))
    soffits = list(fitted(read.girder.chords))
    return tuple(along_soffits(segments, soffits, read.girder.zero, first) if soffits else segments)


def _stretch(girder: MeasuredGirder, run: Run) -> str:
    return f"from {metres(run.start - girder.zero)} to {metres(run.end - girder.zero)}"


def _note_faults(girder: MeasuredGirder, supports: Sequence[Support], notes: Notes) -> None:
    joints = sorted([*(each.at for each in supports if each.joint), *girder.hinges])
    faults, defects = (
        [
            run
            for run in runs
            if not any(run.start - _AT_JOINT < at < run.end + _AT_JOINT and run.length < _LONGEST_END for at in joints)
        ]
        for runs in (girder.faults, girder.defects)
    )
    for run in faults:
        why = ", where a piece is missing from the model" if girder.is_absent(run) else explained(run.fault)
        notes.not_covered.append(f"{girder.name} has {run.fault} {_stretch(girder, run)}{why}")
    if defects:
        places = listed([f"{run.fault} {_stretch(girder, run)}" for run in defects], 3)
        notes.warnings.append(f"{girder.name} has {places}; its plates are read as they are to each side.")
    for run in girder.swellings:
        notes.gaps.append(
            f"{girder.name} is thicker {_stretch(girder, run)}, "
            "as if splice plates were one mesh with it or drawn into it; such plates are not read"
        )
    for start, end in pairwise([0.0, *joints, math.inf]):
        if _depth_varies([run for run in girder.runs if run.end > start + _END_ZONE and run.start < end - _END_ZONE]):
            how = "in a model too coarsely rounded to follow it" if notes.rounding else "in a step"
            notes.not_covered.append(f"the girders' depth varies, {how}")
    if any(each.bow for each in fitted(girder.chords)):
        notes.warnings.append(FACETED)
    if girder.narrows:
        notes.warnings.append(f"A flange of {girder.name} tapers in plan; that length is checked as its narrow end.")
    if girder.fused:
        notes.uncertain_keys.append("segments.top_flange")
        notes.warnings.append(
            "The top flanges and the slab are one solid, so a flange may include a haunch; its size is asked for."
        )


def _depth_varies(runs: Sequence[Run]) -> bool:
    """Thicker flanges change either the clear depth or the overall depth; a haunch changes both."""
    depths = [
        (clear, clear + run.sizes.top_thickness + run.sizes.bottom_thickness)
        for run in runs
        if run.sizes
        for clear in (run.sizes.web_depth, run.sizes.web_depth + run.taper)
    ]
    return bool(depths) and bool(np.ptp(depths, axis=0).min() > max(LEAST_HAUNCHING, HAUNCHING_SHARE * min(depths)[0]))


def _claim(read: _Read, lone: bool, notes: Notes) -> None:
    """A lone girder stands for all those that the project file gives."""
    girder = read.girder
    bodies = sorted(girder.bodies.values(), key=lambda body: girder.boxes[body.index, 0, 0])
    notes.claim(bodies, "girder", None if lone else girder.name, GIRDER_CHECKS)
    notes.sources[girder.name] = girder.scene.bodies[girder.line.pieces[0].body].element.guid
    notes.axes[girder.name] = girder.axis(read.supports[-1].at)


def _note_rounding(read: Sequence[_Read], notes: Notes) -> None:
    if notes.rounding:
        notes.uncertain_keys += _PLATE_KEYS
        notes.uncertain_keys += [
            key for name, keys in _SMALL_PLATE_KEYS.items() if any(e.keys[name] for e in read) for key in keys
        ]
        notes.warnings.append(
            f"The model's coordinates are rounded to {notes.rounding:g} mm, so a plate may be that much thicker or "
            "thinner than it measures; plate sizes are asked for"
            + (", but for those that it states." if any("segments" in key for _, key, _ in notes.stated) else ".")
        )
        if read[0].girder.unrolling and any(each.fittings for each in read):
            notes.warnings.append(
                "Thin stiffeners and splice plates are too blurred to be searched for holes and cuts."
            )
