"""The deck of a model: several cuts across it, compared."""

import math
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from itertools import permutations
from statistics import median

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, INCH, STEEL_WEIGHT, Conflict, Flags, Floats, Outline
from bim_bridge.model.superstructure import Barrier, Deck, Loads, Sidewalk
from .. import NEAR_MIDDLE, Body, Frame, Scene, Slice, edges_of, layers, region
from ..hints import concrete_of, is_furniture, is_in_doubt, label
from .cross_section import SURFACING_WEIGHT, THICKEST_DECK, THINNEST_DECK, MeasuredCrossSection, extent, read_deck
from .layout import GirderGroup
from .notes import Notes, snap

_SHARES = (0.4831, 0.1173, 0.2957, 0.6911, 0.8713, 0.2069, 0.3931, 0.5879, 0.7817)  # Odd shares miss piers and joints.
_WIDEST_OVERHANG = 6000.0  # No deck reaches further past its outer girder.
_VARIES = 50.0  # Sizes of a deck that differ by less than this are taken as constant.
_ALWAYS_HIGH_ENOUGH = 42 * INCH  # The least height of a barrier of the highest test level that is checked, TL-5.
_WEIGHED = f"the prevailing section, at {CONCRETE_WEIGHT * 1e6:.4g} kN/m³, or {STEEL_WEIGHT * 1e6:.2g} for steel"
_SURFACED = f"the prevailing thickness, at {SURFACING_WEIGHT * 1e6:.2g} kN/m³, with no future surfacing"
_LEAST_ROOM = 0.05
"""Square cuts are drawn together to keep clear of skewed ends, down to this share of their usual spread."""
_USUAL_OVERHANG = 2500  # Cuts keep clear of the skewed ends of a deck that overhangs this far.
_HIGHEST_BARRIER = 2500  # A cut reaches this far above the girders, to take in the barriers.
_PAST_THE_DECK = 300  # A part of the deck has its middle no further than this outside it.
_CROSSFALL = 0.05  # The level of the deck is uncertain by this slope away from a girder,
_LEVEL_SLACK = 20  # and by this much over it.
_HIGHEST_MIDDLE = 1500  # The middle of a barrier is lower than this above the deck,
_BARRIER_REACH = 1000  # and within this distance of the edge.
_LIKE_THICKNESS = 0.7  # A thinner body than this share of the slab is a bar or a fitting within it.
NARROWEST_COURSE = 900.0
"""Haunches and barriers, which may be of the deck's concrete too, are narrower."""
_COVERED = 0.8
"""The share of a slab's width that a layer covers; it may stop at the barriers, but a sidewalk is no layer."""
_TOUCH = 0.5  # Layers this close lie on each other; the gap is rounding.


@dataclass(frozen=True)
class Cut:
    """A cross section of the deck, with the offset and top level of each girder there."""

    section: MeasuredCrossSection
    girders: Sequence[tuple[float, float]]
    station: float = 0.0
    points: Sequence[Floats] = ()
    """Where the cut meets each girder, in a model."""
    slices: Sequence[Slice] = ()

    @property
    def overhangs(self) -> tuple[float, float]:
        return self.section.edges[1] - self.girders[0][0], self.girders[-1][0] - self.section.edges[0]


def cut_deck(
    group: GirderGroup, scene: Scene, flange: float = 0.0, thinnest: float = THINNEST_DECK, own: Set[int] = frozenset()
) -> list[Cut]:
    """The first is a typical one. ``flange`` is how far the girders rise above their lines, and ``own`` their bodies.

    On a bridge so wide and skew that no square cut crosses the whole deck, the cuts lie along the supports.
    """
    start, end = group.common_range()
    starts = group.lead.locate(np.array([line.path[0] for line in group.lines]))
    skewed = _USUAL_OVERHANG * np.ptp(starts[0]) / max(np.ptp(starts[1]), 1000)
    own = own | {piece.body for line in group.lines for piece in line.pieces if line.kind == "beam"}
    room = min((0.5 - skewed / (end - start)) / (0.5 - min(_SHARES)), 1.0)
    is_askew = len(group.lines) > 1 and not (room > _LEAST_ROOM and group.overlap)
    cuts = []
    for share in _SHARES if is_askew else [0.5 + (each - 0.5) * room for each in _SHARES]:
        frame = group.lead.frame(start + share * (end - start))
        stations = [share * line.length if is_askew else line.station_of(frame.origin) for line in group.lines]
        rows = np.array([line.at(station) for line, station in zip(group.lines, stations, strict=True)])
        points, scale = rows[:, :3], 1.0
        if is_askew:
            east, north, _ = points[0] - points[-1]
            heading = math.atan2(north, east) - math.pi / 2
            frame, scale = Frame(points[0] * (1, 1, 0), heading), math.cos(heading - frame.heading)
        offsets = frame.local(points)[:, 1]
        width = offsets[-1] - _WIDEST_OVERHANG / scale, offsets[0] + _WIDEST_OVERHANG / scale
        slices = scene.across(frame, width, (rows[:, 3].min(), rows[:, 3].max() + _HIGHEST_BARRIER))
        slices = [each._replace(edges=each.edges * (scale, 1)) for each in slices if each.owner not in own]
        slices = [each for each in slices if not is_furniture(scene.bodies[each.owner].element)]
        girders = list(zip((scale * offsets).tolist(), (rows[:, 3] + flange).tolist(), strict=True))
        if section := _section(slices, girders, scene, thinnest):
            cuts.append(Cut(section, girders, start + share * (end - start), list(points), slices))
    return _typical_first(cuts)


def _section(
    slices: Sequence[Slice], girders: Sequence[tuple[float, float]], scene: Scene, thinnest: float = THINNEST_DECK
) -> MeasuredCrossSection | None:
    joined, hosts = joined_courses(slices, scene)
    if section := read_deck(joined, girders, thinnest):
        section.owners |= {owner: section.owners[host] for owner, host in hosts.items() if host in section.owners}
    return section


def _typical_first(cuts: list[Cut]) -> list[Cut]:
    sizes = np.array([(*cut.section.thicknesses, *cut.overhangs) for cut in cuts])
    misses = abs(sizes - np.median(sizes, axis=0)).max(axis=1) // _VARIES if cuts else []
    return [cuts[n] for n in np.argsort(misses, kind="stable")]


def cleared(cuts: Sequence[Cut], carried: set[int], scene: Scene) -> list[Cut]:
    """The cuts as they read without some bodies."""
    found = []
    for cut in cuts:
        slices = [each for each in cut.slices if each.owner not in carried]
        if section := cut.section if len(slices) == len(cut.slices) else _section(slices, cut.girders, scene):
            found.append(replace(cut, section=section, slices=slices))
    return _typical_first(found or list(cuts))


def thickness_of(cuts: Sequence[Cut], rounding: float = 0.0) -> float | None:
    """Where coordinates are rounded, so is this, as its last digits would be noise."""
    if not cuts:
        return None
    thickness = median(each for cut in cuts for each in cut.section.thicknesses)
    return snap(round(thickness / rounding) * rounding if rounding else thickness)


def _varying(cuts: Sequence[Cut], by: float) -> Flags:
    """For each edge, whether its overhang varies by more than a notch or a bulge here and there."""
    overhangs = np.array([cut.overhangs for cut in cuts])
    off = overhangs - np.median(overhangs, axis=0)
    return np.asarray(((off > by).sum(axis=0) > len(cuts) // 5) | ((off < -by).sum(axis=0) > len(cuts) // 3))


def is_varying(cuts: Sequence[Cut]) -> Flags:
    """For each edge, whether its overhang is not constant."""
    return np.asarray(_varying(cuts, _VARIES / 2) & (np.ptp([cut.overhangs for cut in cuts], axis=0) > _VARIES))


def is_curved(cuts: Sequence[Cut]) -> bool:
    """Whether both edges bow the same way over the girders."""
    if len(cuts) < 3 or not _varying(cuts, _VARIES / 8).all():
        return False
    stations = np.array([cut.station for cut in cuts]) - cuts[0].station
    bows = np.polyfit(stations, [cut.overhangs for cut in cuts], 2)[0] * np.ptp(stations) ** 2 / 4
    return bool(bows[0] * bows[1] < 0 and abs(bows).min() > _VARIES / 2)


def claim_deck(
    group: GirderGroup, scene: Scene, cuts: Sequence[Cut], notes: Notes, *, may_change: bool = False
) -> list[Body]:
    """The cuts meet only some pieces; the others are known by lying where those do. Returns the slab's.

    Where the section ``may_change``, as in a flare, they may lie as in any cut, and not only as in the typical one.
    """
    roles = {owner: role for cut in cuts for owner, role in cut.section.owners.items()}
    known = [scene.bodies[n] for n, role in cuts[0].section.owners.items() if role == "deck"]
    roles = {n: role for n, role in roles.items() if role == "deck" or n not in notes.taken}
    for cut in cuts if may_change else cuts[:1]:
        roles = _alike(group, scene, cut, known, notes.taken) | roles
    bodies = {
        role: [scene.bodies[n] for n in sorted(roles) if roles[n] == role] for role in sorted(set(roles.values()))
    }
    slab = bodies.pop("deck")
    notes.claim(slab, "deck", "Deck", ("deck.",))
    notes.sources["deck"] = slab[0].element.guid
    for role, own in bodies.items():
        notes.mention_unchecked(own, role)
    return slab


def _alike(group: GirderGroup, scene: Scene, cut: Cut, slab: Sequence[Body], taken: set[int]) -> dict[int, str]:
    indices = np.array([n for n in np.flatnonzero(scene.is_large).tolist() if n not in taken], dtype=np.intp)
    low, high = scene.bounds[indices, 0], scene.bounds[indices, 1]
    centres, thickness = (low + high) / 2, median(cut.section.thicknesses)
    places = np.array([line.locate(centres) for line in group.lines])
    nearest = abs(places[:, 1]).argmin(axis=0)
    left, right = cut.overhangs
    from_edge = np.minimum(left - places[0, 1], places[-1, 1] + right)
    roles: dict[int, str] = {}
    for number, line in enumerate(group.lines):
        stations, offsets = places[number]
        rise = cut.section.tops[number] - line.at(line.station_of(cut.points[number]))[3]
        above = centres[:, 2] - np.interp(stations, line.stations, line.path[:, 3]) - rise
        on = (
            (nearest == number)
            & (stations > -_PAST_THE_DECK)
            & (stations < line.length + _PAST_THE_DECK)
            & (from_edge > -_PAST_THE_DECK)
        )
        slack = _CROSSFALL * abs(offsets) + _LEVEL_SLACK
        for n in np.flatnonzero(on & (above > -rise - slack) & (above < _HIGHEST_MIDDLE)).tolist():
            body = scene.bodies[indices[n]]
            is_course = min(body.form.size[:2]) >= NARROWEST_COURSE and any(is_same_concrete(body, s) for s in slab)
            if is_furniture(body.element):
                continue
            if body.material == "surfacing":
                roles[body.index] = "wearing surface"
            elif above[n] > slack[n] and from_edge[n] < _BARRIER_REACH and cut.section.barriers:
                roles[body.index] = "barrier"
            elif (
                body.material != "steel"
                and abs(above[n] + thickness / 2) < thickness / 2 + slack[n] - _LEVEL_SLACK
                and (is_course or min(body.form.size) > _LIKE_THICKNESS * thickness)
            ):
                roles[body.index] = "deck"
    return roles


def deck_keys(cuts: Sequence[Cut], notes: Notes, *, is_flared: bool = False) -> dict[str, object]:
    """The keys that the cuts give, but for the deck itself. An overhang is at its widest, unless flares give it."""
    overhangs = np.array([cut.overhangs for cut in cuts])
    if (varying := is_varying(cuts)).any() and not is_flared:
        notes.gaps.append("the overhang of the deck varies along the bridge; the greatest is taken throughout")
    widest = np.where(varying | (overhangs <= np.median(overhangs, axis=0) + _VARIES), overhangs, 0.0).max(axis=0)
    section = sorted((cut.section for cut in cuts), key=_edge_order)[len(cuts) // 2]
    keys: dict[str, object] = {"overhang": tuple(snap(max(each, 0.0)) for each in widest)}
    if len(section.barriers) == 1:
        notes.warnings.append("The deck has a barrier on one edge only, so barriers are taken as unknown.")
    elif section.barriers:
        keys["barriers"] = _both(section.barriers)
        notes.conflicts += _lower_lengths(section, cuts)
    notes.sources |= {"barriers": _WEIGHED, "sidewalks": _WEIGHED, "loads.wearing_surface": _SURFACED}
    if section.sidewalks:
        keys["sidewalks"] = _both(section.sidewalks)
    surfacings = [cut.section.surfacing for cut in cuts if cut.section.surfacing]
    if 2 * len(surfacings) >= len(cuts):
        keys["loads"] = Loads(wearing_surface=round(median(surfacings) * SURFACING_WEIGHT, 9))
    return keys | ({"roadway": section.roadway} if section.roadway else {})


def _lower_lengths(usual: MeasuredCrossSection, cuts: Sequence[Cut]) -> Iterator[Conflict]:
    """A lower barrier is worse for its test level and better for the overhang, so neither height can stand for both."""
    for barrier in usual.barriers:
        own = sorted(
            (each.height or 0.0, cut.station)
            for cut in cuts
            for each in cut.section.barriers
            if each.side == barrier.side
        )
        if len(own) > 2 and own[1][0] < min((barrier.height or 0.0) - _VARIES, _ALWAYS_HIGH_ENOUGH):
            source = f"a lower length of the {barrier.side} barrier, about {own[0][1] / 1000:.0f} m along the girders"
            yield Conflict("barriers.height", None, barrier.height or 0.0, own[0][0], source)


def _edge_order(section: MeasuredCrossSection) -> tuple[float, ...]:
    """In this order the middle section is the one that most cuts show, if there is one."""
    barriers, sidewalks = (sum(each.weight or 0 for each in parts) for parts in (section.barriers, section.sidewalks))
    return barriers, sidewalks, section.roadway or 0.0, sum(each.height or 0 for each in section.barriers)


def _both(sides: Sequence[Barrier] | Sequence[Sidewalk]) -> tuple[Barrier | Sidewalk, ...]:
    alike = {each.model_copy(update={"side": "both"}) for each in sides}
    return tuple(alike) if len(sides) == 2 and len(alike) == 1 else tuple(sides)


def slab_of(cuts: Sequence[Cut], haunch: float | None, notes: Notes, thinnest: float | None = None) -> Deck:
    """A slab of varying thickness weighs as its mean, and is as strong as its thinnest bay or ``thinnest`` piece."""
    bays = [median(each) for each in zip(*(cut.section.thicknesses for cut in cuts), strict=True)]
    even = 2 + notes.rounding
    least = min(bays) if thinnest is None or thinnest > min(bays) - even else thinnest
    if max(bays) - least <= even:
        return Deck(thickness=thickness_of(cuts, notes.rounding), haunch=haunch)
    notes.warnings.append(
        f"The deck is {least:.0f} to {max(bays):.0f} mm thick; the mean bay gives its weight, the least its strength."
    )
    return Deck(thickness=snap(sum(bays) / len(bays)), structural_thickness=snap(least), haunch=haunch)


def concrete_keys(slab: Sequence[Body], notes: Notes) -> dict[str, float | None]:
    """The weakest concrete. It is in doubt unless every piece names one, and then no default may stand for it."""
    said: list[str] = []
    stated = [concrete_of(element, said) for element in dict.fromkeys(body.element for body in slab)]
    strengths, moduli = ([each for each in values if each] for values in zip(*stated, strict=True))
    notes.warnings += said
    notes.uncertain_keys += ["deck.strength"] * (len(strengths) < len(stated) and bool(strengths or is_in_doubt(said)))
    return {"strength": min(strengths, default=None), "modulus": min(moduli) if len(moduli) == len(stated) else None}


def note_unplaced(cuts: Sequence[Cut], scene: Scene, notes: Notes) -> None:
    """What stands on the deck in most cuts, away from its edges: a median barrier, say."""
    standing = [cut.section.unplaced for cut in cuts if cut.section.unplaced]
    if len(standing) > len(cuts) / 2:
        notes.warnings.append(
            f"{label(scene.bodies[min(standing[0])].element)} stands on the deck away from its edges; it is not "
            "taken as a barrier, and traffic is placed as if it were not there."
        )


def is_same_concrete(one: Body, other: Body) -> bool:
    named = one.element is other.element or bool(one.element.materials)
    return named and one.material == other.material == "concrete" and one.element.materials == other.element.materials


def joined_courses(slices: Sequence[Slice], scene: Scene) -> tuple[list[Slice], dict[int, int]]:
    """The slices with the layers of each slab as one, and for each layer the owner of the slice that it went into."""
    wide = [
        each
        for each in slices
        if each.material in (None, "concrete") and np.ptp(each.edges[:, :, 0]) >= NARROWEST_COURSE
    ]
    resting: dict[int, list[tuple[Slice, float]]] = {}
    for lower, upper in permutations(wide, 2):
        if width := _shared_width(lower, upper, scene):
            resting.setdefault(lower.owner, []).append((upper, width))
    hosts = {each.owner: each.owner for each in wide}
    for lower in wide:
        uppers = resting.get(lower.owner, [])
        if sum(width for _, width in uppers) >= _COVERED * np.ptp(lower.edges[:, :, 0]):
            members = {hosts[lower.owner], *(hosts[upper.owner] for upper, _ in uppers)}
            hosts = {owner: min(members) if host in members else host for owner, host in hosts.items()}
    hosts = {owner: host for owner, host in hosts.items() if owner != host}
    joined = [
        _united(each, [other for other in wide if hosts.get(other.owner) == each.owner])
        for each in slices
        if each.owner not in hosts
    ]
    return joined, hosts


def _shared_width(lower: Slice, upper: Slice, scene: Scene) -> float:
    """Over which one lies on the other as a layer of it. Where no material is named, only equal halves count."""
    (right, left), (other_right, other_left) = extent(lower), extent(upper)
    right, left = max(right, other_right), min(left, other_left)
    if left - right < NARROWEST_COURSE:
        return 0.0
    one, other = scene.bodies[lower.owner], scene.bodies[upper.owner]
    unnamed = not (one.element.materials or other.element.materials)
    alike = unnamed and one.element.ifc_class == other.element.ifc_class
    offset = right + NEAR_MIDDLE * (left - right)
    for bottom, middle in layers(lower.edges, offset):
        for base, top in layers(upper.edges, offset):
            halves = alike and abs(top - base - (middle - bottom)) < _TOUCH
            if abs(base - middle) < _TOUCH and top - base <= THICKEST_DECK and (halves or is_same_concrete(one, other)):
                return left - right
    return 0.0


def _united(host: Slice, others: Sequence[Slice]) -> Slice:
    if not others:
        return host
    import shapely

    whole = region(each.edges for each in (host, *others))
    closed = whole.buffer(_TOUCH, join_style="mitre").buffer(-_TOUCH, join_style="mitre")
    return host._replace(edges=np.concatenate([edges_of(Outline.of(part)) for part in shapely.get_parts(closed)]))
