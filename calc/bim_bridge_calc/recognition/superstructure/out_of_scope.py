"""Girder bridges that the checks do not cover, recognised for what they are."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Recognition
from bim_bridge.model.girder import GirderBridge, Segment
from .. import NEAR_MIDDLE, SIDE_MARGIN, Band, bands, groups, label, layers
from ..bodies import Body, Frame, Scene, angle_between
from . import deck
from .cross_section import read_deck
from .curved import STRAIGHT
from .deck import Cut, thickness_of
from .layout import GirderGroup
from .lines import MeasuredLine
from .notes import Notes, metres, snap
from .plates import THICKEST_FLANGE, NotAnI, read_i, segment
from .plausibility import impossible
from .summary import STEEL_I, summarise
from .supports import Soffit, Support, find_supports, spans_of

_SPLAY = 50.0  # Girders that diverge by less than this over their length are parallel.
_FEW_PIECES = 12  # A curve that is drawn as chords has no more pieces than this.
_ARCH_RISE = 15  # A girder that rises by more than its length over this is an arch.
_NECK = 0.7  # A beam is shaped, and no rectangle, if it narrows to this share of its width.
_FLANGE_REACH = 60  # The plate of a box lies within this height of the edges of its webs,
_WEB_REACH = 80  # and ends within this distance of them.
_THINNEST_FLOOR = 30.0  # Where nothing is checked, a layer this thin is still reported as the deck.
_SAME_SUPPORT = 0.02  # Supports within this share of the length are one line across the girders,
_OWN_SUPPORT = 0.03  # and a girder's own support lies within this share of that line.
_USUAL_FLANGE = 40.0  # Stands for the thickness of a flange that was not read.
_SHORTEST_FLANGE = 2500  # A shorter plate along a web is a splice plate.
_ALONG = 0.3  # In radians: a plate at a greater angle to the web is bracing.
_DEEPEST_BOX = 3000  # The flat plates of one girder lie within this height of each other,
_ON_WEB = 30  # and a flange within this distance of its web.
_LEVEL_SLACK = 200  # A secondary member lies within this height of the girders,
_CROSSFALL = 0.08  # allowing for this crossfall,
_BESIDE = 600  # within this distance beside them,
_PAST_ENDS = 1000  # and within this distance past their ends.
_BOWED = 25.0  # A deck that bows more than this is curved.
_LIKE_LENGTH = 0.15  # A deck is as long as its girders to within this share,
_OVERHANGS = 6000  # and wider by less than this.


class SuperstructureType(NamedTuple):
    """What the main members of a bridge are, and why it is not checked; no reason, if it may be."""

    form: str
    reasons: tuple[str, ...]
    group: GirderGroup
    """With one line for each box."""
    floor: float | None = None
    """The thickness of a steel deck plate."""
    spacing: tuple[float, ...] | None = None
    is_straight: bool = True
    """Whether the girders are straight and parallel."""


def is_curved(group: GirderGroup, rounding: float) -> bool:
    return any(line.bow > STRAIGHT + rounding for line in group.lines)


def classify(group: GirderGroup, scene: Scene, rounding: float) -> SuperstructureType:
    kind = _form(group, scene)
    reasons = []
    if is_curved(group, rounding):
        straight_pieces = all(
            MeasuredLine((piece,)).bow < 2 + rounding for line in group.lines for piece in line.pieces
        )
        few = max(len(line.pieces) for line in group.lines) <= _FEW_PIECES
        reasons.append(f"the girders are {'kinked' if straight_pieces and few else 'curved'} in plan")
    elif max(abs(math.sin(line.heading - group.lead.heading)) * line.length for line in group.lines) > _SPLAY:
        reasons.append("the girders are splayed in plan")
    kind = kind._replace(is_straight=not reasons)
    reasons = [] if kind.form == STEEL_I else [*kind.reasons, *reasons]
    if any(_rise(line) > line.length / _ARCH_RISE for line in group.lines):
        return kind._replace(form="arch", reasons=("the main members are arches", *reasons))
    return kind._replace(reasons=tuple(reasons))


def _rise(line: MeasuredLine) -> float:
    tops = line.path[:, 3]
    return float((tops - np.interp(line.stations, line.stations[[0, -1]], tops[[0, -1]])).max())


def _form(group: GirderGroup, scene: Scene) -> SuperstructureType:
    if group.lead.kind == "flat":
        return SuperstructureType(
            "steel plates", ("the plates of the girder do not form an I section: there is no upright web",), group
        )
    frame, rows = group.across(group.clear_share())
    slices = scene.across(
        frame, (rows[-1, 0] - SIDE_MARGIN, rows[0, 0] + SIDE_MARGIN), (rows[:, 1].min() - 200, rows[:, 2].max() + 200)
    )
    if group.lead.kind == "web" and (crowded := impossible((-np.diff(rows[:, 0])).tolist(), (0.0,))):
        return SuperstructureType("steel girders", tuple(crowded), group)
    if group.lead.kind == "beam":
        own = [each for each in slices if any(piece.body == each.owner for piece in group.lead.pieces)]
        widths = [band.width for each in own for band in bands(each.edges) if band.height > 20]
        shaped = bool(widths) and min(widths) < _NECK * max(widths)
        form = "precast concrete girders" if shaped else "solid girders"
        hint = "; a prestressed_bridges table checks pretensioned ones"
        return SuperstructureType(form, (f"{form} are not covered as a girder bridge{hint}",), group)
    plates = [
        band
        for each in slices
        if each.material != "concrete"
        for band in bands(each.edges, least=3.0)
        if band.height <= THICKEST_FLANGE
    ]
    ends = [_ends(line, row) for line, row in zip(group.lines, rows.tolist(), strict=True)]
    floors = [_plate(plates, a[0], b[0]) for a, b in pairwise(ends)]
    if not any(floors):
        return SuperstructureType(STEEL_I, (), group)
    roofs = [_plate(plates, a[1], b[1]) for a, b in pairwise(ends)]
    n, floor = next((n, floor) for n, floor in enumerate(floors) if floor)
    if sum(map(bool, floors)) == 1 and not roofs[n] and rows[n, 0] - rows[n + 1, 0] > 3 * group.lead.depth:
        left, right = (
            flange.centre if (flange := _plate(plates, head, head)) else head[0] for _, head in ends[n : n + 2]
        )
        sides = GirderGroup(group.lines[n : n + 2])
        return SuperstructureType(
            "steel trough", ("trough girders are not covered",), sides, snap(floor.height), (snap(left - right),)
        )
    firsts = [0, *(n + 1 for n, floor in enumerate(floors) if not floor), len(ends)]
    centres = [rows[first:last, 0].mean() for first, last in pairwise(firsts)]
    boxes = GirderGroup(tuple(group.lines[(first + last - 1) // 2] for first, last in pairwise(firsts)))
    roof = next((each for each, floor in zip(roofs, floors, strict=True) if each and floor), None)
    form = "steel box girders" if roof else "steel tub girders"
    spacing = tuple(snap(left - right) for left, right in pairwise(centres))
    return SuperstructureType(
        form, (f"{form} are not covered, only I girders",), boxes, snap(roof.height) if roof else None, spacing
    )


def _ends(line: MeasuredLine, row: list[float]) -> tuple[tuple[float, float], tuple[float, float]]:
    """The foot and the head of a web, each as offset and level."""
    offset, bottom, top = row
    shift = line.lean * (top - bottom) / 2
    return (offset - shift, bottom), (offset + shift, top)


def _plate(plates: Sequence[Band], left: tuple[float, float], right: tuple[float, float]) -> Band | None:
    """The flat plate that reaches from one point to another, if there is one."""
    low, high = min(left[1], right[1]) - _FLANGE_REACH, max(left[1], right[1]) + _FLANGE_REACH
    reaching = [band for band in plates if band.top > low and band.bottom < high and band.width > 2 * band.height]
    return next(
        (band for band in reaching if band.right > left[0] - _WEB_REACH and band.left < right[0] + _WEB_REACH), None
    )


def out_of_scope_bridge(
    name: str, whole: GirderGroup, kind: SuperstructureType, scene: Scene, notes: Notes
) -> Recognition[GirderBridge]:
    group, reason = kind.group, "; ".join(kind.reasons)
    notes.not_covered += kind.reasons
    notes.mention(_girder_parts(whole, scene), "girder", reason)
    names = [f"G{number + 1}" for number in range(len(group.lines))]
    aside = Notes(notes.rounding, notes.taken, notes.claims)
    supports = [find_supports(line, _soffit(line), scene, aside) for line in group.lines]
    supports = _agreed(group.lines, supports)
    spans = spans_of(group, supports, aside)
    cuts = deck.cut_deck(group, scene, thinnest=_THINNEST_FLOOR) if kind.floor is None else []
    if cuts:
        deck.claim_deck(group, scene, cuts, notes)
    stray = None if cuts or kind.floor else stray_deck(group, scene, notes)
    notes.mention(parts_of(whole, scene, notes), "secondary member", reason)
    offsets = np.median([group.across(share)[1][:, 0] for share in (0.17, 0.5, 0.83)], axis=0)
    spacing = kind.spacing if kind.spacing is not None else [snap(left - right) for left, right in pairwise(offsets)]
    curved = is_curved(whole, notes.rounding) or (stray.curved if stray else deck.is_curved(cuts))
    if reasons := impossible(spacing, spans.skews, curved=curved):
        notes.not_covered += reasons
        return notes.found(GirderBridge(name=name, start=spans.start), summarise(kind.form, curved=curved))
    summary = summarise(
        kind.form,
        girders=len(names),
        spacing=spacing,
        spans=spans,
        curved=curved,
        deck_thickness=kind.floor or (stray.thickness if stray else deck.thickness_of(cuts)),
        segments={
            each: own
            for each, line, held in zip(names, group.lines, supports, strict=True)
            if kind.form == STEEL_I and (own := _segments(line, held[0].at, scene, notes))
        },
    )
    return notes.found(GirderBridge(name=name, start=spans.start), summary)


def _agreed(lines: Sequence[MeasuredLine], supports: list[list[Support]]) -> list[list[Support]]:
    """Where the girders differ in their number of supports, each is given those that most of them have."""
    if len({len(each) for each in supports}) == 1:
        return supports
    inner = [each.at / line.length for line, own in zip(lines, supports, strict=True) for each in own[1:-1]]
    shares = [sum(group) / len(group) for group in groups(inner, _SAME_SUPPORT) if len(group) > len(lines) / 2]
    agreed = []
    for line, own in zip(lines, supports, strict=True):
        places = [share * line.length for share in shares]
        near = [next((each for each in own if abs(each.at - at) < _OWN_SUPPORT * line.length), None) for at in places]
        piers = [each or Support(at, "substructure") for each, at in zip(near, places, strict=True)]
        agreed.append([own[0], *piers, own[-1]])
    return agreed


def _soffit(line: MeasuredLine) -> Soffit:
    flange = _USUAL_FLANGE if line.kind == "web" else 0.0
    return lambda station: float(line.at(station)[2]) - flange


def _girder_parts(group: GirderGroup, scene: Scene) -> list[Body]:
    """The pieces, and the long bodies that lie along the top or bottom edge of a web."""
    indices = {piece.body for line in group.lines for piece in line.pieces}
    low, high = scene.bounds[:, 0], scene.bounds[:, 1]
    long = [scene.bodies[n] for n in np.flatnonzero((high - low).max(axis=1) > _SHORTEST_FLANGE) if n not in indices]
    for body in long if group.lead.kind != "beam" else ():
        if body.material != "concrete" and any(_is_flange(body, line) for line in group.lines):
            indices.add(body.index)
    return [scene.bodies[index] for index in sorted(indices)]


def _is_flange(body: Body, line: MeasuredLine) -> bool:
    station = line.station_of(body.centre)
    frame, (_, _, bottom, top) = line.frame(station), line.at(station)
    if not 0 < station < line.length or angle_between(body.form.heading, frame.heading) > _ALONG:
        return False
    edges, shift = body.cut(frame, 0.0), line.lean * (top - bottom) / 2
    found = [(level, layer) for y, level in ((-shift, bottom), (shift, top)) for layer in layers(edges, y)]
    reach = _DEEPEST_BOX if line.kind == "flat" else _ON_WEB
    return any(high - low <= THICKEST_FLANGE and low - reach < level < high + reach for level, (low, high) in found)


def parts_of(group: GirderGroup, scene: Scene, notes: Notes) -> list[Body]:
    """What is not accounted for and has its middle among the girders."""
    centres = scene.bounds.mean(axis=1)
    (stations, left), right = group.lines[0].locate(centres), group.lines[-1].locate(centres)[1]
    lowest, highest = (np.interp(stations, group.lines[0].stations, group.lines[0].path[:, n]) for n in (2, 3))
    slack = _LEVEL_SLACK + _CROSSFALL * abs(left)
    level = (centres[:, 2] > lowest - slack) & (centres[:, 2] < highest + slack)
    inside = (
        level
        & (left < _BESIDE)
        & (right > -_BESIDE)
        & (stations > -_PAST_ENDS)
        & (stations < group.lines[0].length + _PAST_ENDS)
    )
    return [scene.bodies[index] for index in np.flatnonzero(inside).tolist() if index not in notes.taken]


def _segments(line: MeasuredLine, zero: float, scene: Scene, notes: Notes) -> list[Segment]:
    """One for each piece that is an I at its middle."""
    segments = []
    for piece in line.pieces:
        start, end = line.locate(piece.path[[0, -1]])[0].tolist()
        middle = start + NEAR_MIDDLE * (end - start)
        _, _, bottom, top = line.at(middle)
        near = scene.across(line.frame(middle), (-10, 10), (bottom - 5, top + 5))
        slices = [each for each in near if each.material != "concrete"]
        try:
            segments.append(segment(snap(end - zero), read_i(slices, {piece.body}, notes.rounding + 25).sizes))
        except NotAnI:
            return []
    return segments


class StrayDeck(NamedTuple):
    thickness: float | None
    curved: bool


def stray_deck(group: GirderGroup, scene: Scene, notes: Notes) -> StrayDeck | None:
    """The one slab that is as long and as wide as girders with no deck. It is described, but is never an input."""
    offsets = group.across(0.5)[1][:, 0]
    slabs = [body for body in scene.bodies if body.element.ifc_class.startswith("IfcSlab")]
    fitting = [
        body
        for body in slabs
        if abs(body.form.size[0] / group.lead.length - 1) < _LIKE_LENGTH
        and 0 < body.form.size[1] - np.ptp(offsets) < _OVERHANGS
    ]
    if len(fitting) != 1 or group.covers(centre := fitting[0].centre, 0.0):
        return None
    frame = Frame(centre, fitting[0].form.heading)
    before, middle, after = (fitting[0].slice(frame, share * group.lead.length) for share in (-0.31, 0.0013, 0.31))
    if not all(len(each.edges) for each in (before, middle, after)):
        return None
    first, axis, last = (
        float(each.edges[:, :, 0].min() + each.edges[:, :, 0].max()) / 2 for each in (before, middle, after)
    )
    girders = [(axis + offset - offsets.mean(), float(middle.edges[:, :, 1].min())) for offset in offsets]
    section = read_deck([middle], girders)
    notes.warnings.append(
        f"{label(fitting[0].element)} has the size of the deck, but lies "
        f"{metres(math.dist(centre[:2], group.middle[:2]))} from the girders; check its placement."
    )
    return StrayDeck(thickness_of([Cut(section, girders)] if section else []), abs(axis - (first + last) / 2) > _BOWED)
