"""Bridges from DXF sheets alone, and sheets held against the bridges of a model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from bim_bridge.model import Conflict, Recognition
from bim_bridge.model.girder import GirderBridge, Line, Segment
from bim_bridge.model.superstructure import MOST_GIRDERS
from bim_bridge_calc.recognition.superstructure import deck
from bim_bridge_calc.recognition.superstructure.notes import GIRDER_CHECKS, Notes, commonest, metres, snap
from bim_bridge_calc.recognition.superstructure.plates import TAPERED, Sizes, segment
from bim_bridge_calc.recognition.superstructure.sheets import View, same_sizes
from bim_bridge_calc.recognition.superstructure.summary import STEEL_I, summarise

OPEN_END = 1e7
"""Where a section with no range ends, until it is trimmed to its girder."""
_AGREES = 0.5  # A drawing and a model agree if they differ by no more than rounding.
_PLATES = ("top_flange", "web", "bottom_flange")
_SLIP = 50  # A typed range may reach this far into the next segment by mistake.


class _Placed(NamedTuple):
    """A section, and the girder and stations that it holds for."""

    view: View
    girder: str | None
    sizes: Sizes
    haunch: float | None

    @property
    def start(self) -> float:
        return self.view.sheet.start or 0.0

    @property
    def end(self) -> float:
        return OPEN_END if self.view.sheet.end is None else self.view.sheet.end

    @property
    def is_ranged(self) -> bool:
        return self.view.sheet.start is not None or self.view.sheet.end is not None

    @property
    def rank(self) -> tuple[bool, bool]:
        """The more closely placed of two sections holds."""
        return self.is_ranged, self.view.sheet.element is not None


def _placed(view: View) -> Iterator[_Placed]:
    for number, drawn in enumerate(view.girders):
        name = f"G{number + 1}" if view.is_typical else view.sheet.element
        haunch = None
        if view.cut:
            soffit = view.cut.section.tops[number] - (deck.thickness_of([view.cut]) or 0.0)
            haunch = snap(max(soffit - drawn.reading.web_top, 0.0))
        if view.sheet.element in (None, name):
            yield _Placed(view, name, drawn.sizes, haunch)


def _claim(view: View, notes: Notes) -> None:
    for number, drawn in enumerate(view.girders):
        notes.claim(drawn.refs, "girder", f"G{number + 1}" if view.is_typical else view.sheet.element, GIRDER_CHECKS)
    for ref, roles in view.roles.items():
        if "deck" in roles:
            notes.claim([ref], "deck", "Deck", ("deck.",))
        elif not any(ref in drawn.refs for drawn in view.girders):
            notes.mention_unchecked([ref], min(roles))
    for drawn in view.others:
        if any(same_sizes(drawn.sizes, each.sizes) for each in view.girders):
            notes.claim(drawn.refs, "girder", None, GIRDER_CHECKS)
        else:
            notes.gaps.append(f"{view.sheet.file} shows another I section, which is not placed on any girder")
    for ref, reason in view.uncovered.items():
        notes.mention([ref], "girder", reason)


def bridge_from(name: str, views: Sequence[View]) -> Recognition[GirderBridge]:
    notes = Notes()
    for view in views:
        _claim(view, notes)
        notes.not_covered += view.uncovered.values()
        notes.warnings += [TAPERED for drawn in view.girders if drawn.reading.tapered]
        if any(drawn.reading.fused for drawn in view.girders):
            notes.uncertain_keys.append("segments.top_flange")
            notes.warnings.append(
                f"{view.sheet.file} draws the top flange as one with the slab, so it may include a haunch."
            )
    placed = [each for view in views for each in _placed(view)]
    keys = _layout(views, placed, notes)
    haunch = keys["deck"].haunch if "deck" in keys else None
    names = sorted({each.girder for each in placed if each.girder}, key=lambda girder: (len(girder), girder))
    own = {girder: _segments(placed, girder, haunch, notes) for girder in names}
    if any(each.girder is None for each in placed):
        keys["segments"] = _segments(placed, None, haunch, notes)
    for each in placed:
        handles = (
            handle
            for region in each.view.sheet.regions
            if region.ref in each.view.girders[0].refs
            for handle in region.handles
        )
        notes.sources.setdefault(each.girder or "segments", next(handles, each.view.sheet.file))
    lines = tuple(Line(girders=(girder,), segments=segments) for girder, segments in own.items())
    summary = summarise(
        STEEL_I if placed else "other girders",
        girders=keys.get("girders"),
        spacing=keys.get("spacing"),
        deck_thickness=keys["deck"].thickness if "deck" in keys else None,
        segments=own | ({"all": keys["segments"]} if "segments" in keys else {}),
    )
    return notes.found(GirderBridge(name=name, lines=lines, **keys), summary)


def _spacing(view: View) -> tuple[float, ...]:
    return tuple(snap(left.offset - right.offset) for left, right in pairwise(view.girders))


def _layout(views: Sequence[View], placed: Sequence[_Placed], notes: Notes) -> dict[str, Any]:
    """From the first typical section, with which the others must agree. A slab over one girder gives no overhang."""
    keys: dict[str, Any] = {}
    first = max(views, key=lambda view: (view.is_typical, view.cut is not None))
    if len(first.girders) > MOST_GIRDERS:
        notes.not_covered.append(f"the bridge has more than {MOST_GIRDERS} girders")
    elif first.is_typical:
        keys = {"girders": len(first.girders), "spacing": _spacing(first)}
    if first.cut:
        haunch = commonest([(each.haunch, 1.0) for each in placed if each.view is first] or [(None, 1.0)])
        keys |= {"deck": deck.slab_of([first.cut], haunch, notes)} | (
            deck.deck_keys([first.cut], notes) if keys else {}
        )
        notes.sources["deck"] = first.sheet.file
        if first.cut.section.unplaced:
            notes.gaps.append(f"something stands on the deck of {first.sheet.file}, and its weight is not counted")
    for view in views:
        if view is not first:
            notes.conflicts += _layout_conflicts(GirderBridge(**keys), view, _AGREES)
    return keys


def _segments(placed: Sequence[_Placed], girder: str | None, haunch: float | None, notes: Notes) -> tuple[Segment, ...]:
    own = [each for each in placed if each.girder in (None, girder)]
    segments: list[Segment] = []
    for start, end in pairwise(sorted({0.0, *(max(x, 0.0) for each in own for x in (each.start, each.end))})):
        holding = [each for each in own if each.start <= start and end <= each.end]
        if not holding:
            if end - start > 1:
                notes.gaps.append(
                    f"no drawing gives the section of {girder or 'the girders'} from {metres(start)} to {metres(end)}"
                )
                segments.append(Segment(to=end))
            continue
        best = max(holding, key=lambda each: each.rank)
        if not best.is_ranged:
            notes.gaps.append("typical section with no range")
        found = segment(end, best.sizes, haunch=None if best.haunch == haunch else best.haunch)
        for other in holding:
            if other.rank == best.rank and end - start > 1:
                notes.conflicts += _section_conflicts([found], other, girder, _AGREES)
        repeats = segments and segments[-1].model_copy(update={"to": end}) == found
        segments[-1:] = [found] if repeats else [*segments[-1:], found]
    return tuple(segments)


def compared(found: Recognition[GirderBridge], view: View) -> Recognition[GirderBridge]:
    """The bridge of a model with a sheet's regions claimed, and a doubt wherever the two disagree."""
    bridge, notes, tolerance = found.structure, Notes(), _AGREES + found.tolerance
    _claim(view, notes)
    if not found.not_covered:
        notes.gaps += [f"{view.sheet.file} does not show the model's girders: {why}" for why in view.uncovered.values()]
        notes.conflicts += _layout_conflicts(bridge, view, tolerance)
        for each in _placed(view):
            names = [each.girder] if each.girder else bridge.girder_names or ("G1",)
            own = {name: _within(bridge.line(name).segments or (), each) for name in names}
            if not each.is_ranged:
                notes.conflicts += _section_conflicts(
                    [s for name in names for s in own[name]], each, each.girder, tolerance
                )
            for name in names if each.is_ranged else ():
                notes.conflicts += [
                    conflict for s in own[name] for conflict in _section_conflicts([s], each, name, tolerance)
                ]
            if not any(own.values()):
                notes.gaps.append(f"{view.sheet.file} is placed where the model has no girder")
    return replace(
        found,
        claims=(*found.claims, *notes.claims),
        conflicts=tuple(dict.fromkeys((*found.conflicts, *notes.conflicts))),
        gaps=tuple(dict.fromkeys((*found.gaps, *notes.gaps))),
    )


def _within(segments: Sequence[Segment], placed: _Placed) -> list[Segment]:
    """The drawings that reach into a section's range by more than a slip of the pen."""
    starts = [0.0, *(each.to for each in segments)]
    return [
        each
        for start, each in zip(starts, segments, strict=False)
        if min(each.to, placed.end) - max(start, placed.start) > _SLIP
    ]


def _section_conflicts(
    segments: Sequence[Segment], placed: _Placed, girder: str | None, tolerance: float
) -> list[Conflict]:
    """None if any of the segments agrees; else the differences from the one that is most alike."""
    drawn, options = segment(0.0, placed.sizes), []
    fused = any(each.reading.fused for each in placed.view.girders)
    for each in segments:
        conflicts = []
        for key in _PLATES[fused:]:
            ours, theirs = getattr(each, key), getattr(drawn, key)
            if ours and max(abs(ours.width - theirs.width), abs(ours.thickness - theirs.thickness)) > tolerance:
                sizes = [f"{plate.width:g} x {plate.thickness:g} mm" for plate in (ours, theirs)]
                conflicts.append(Conflict(f"segments.{key}", girder, sizes[0], sizes[1], placed.view.sheet.file))
        options.append(conflicts)
    return min(options, key=len, default=[])


def _layout_conflicts(bridge: GirderBridge, view: View, tolerance: float) -> list[Conflict]:
    pairs: list[tuple[str, float | None, float | None]] = []
    if view.is_typical:
        pairs.append(("girders", bridge.girders, len(view.girders)))
        pairs += [("spacing", *each) for each in zip(bridge.spacing or (), _spacing(view), strict=False)]
    if view.cut and view.is_typical:
        pairs += [
            ("overhang", ours, snap(theirs))
            for ours, theirs in zip(bridge.overhang or (), view.cut.overhangs, strict=False)
        ]
    if view.cut and bridge.deck:
        pairs.append(("deck.thickness", bridge.deck.thickness, deck.slab_of([view.cut], None, Notes()).thickness))
    return [
        Conflict(key, None, ours, theirs, view.sheet.file)
        for key, ours, theirs in pairs
        if ours is not None and theirs is not None and abs(ours - theirs) > (0 if key == "girders" else tolerance)
    ]
