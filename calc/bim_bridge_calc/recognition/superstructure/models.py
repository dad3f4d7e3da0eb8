"""The girder bridges of IFC models."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from bim_bridge.model import Flags, Geometry, Model, Recognition, Ref
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import Superstructure
from .. import Scene, angle_between, is_built
from ..plies import whole_plates
from .embedded import is_stub
from .frameworks import Framework, find_frameworks
from .layout import GirderGroup, directed, find_groups
from .notes import Notes
from .out_of_scope import SuperstructureType, classify, out_of_scope_bridge
from .plausibility import is_other_structure, missing_pieces
from .summary import summarise

GirderReader = Callable[[str, GirderGroup, SuperstructureType, Scene, Notes, GirderBridge], Recognition[GirderBridge]]
"""Measures the girders of a type that is covered. It is given the bridge's name first, and what is typed last."""
PRECAST_GIRDER = "precast girder"
"""The role by which the precast system takes a group of girders from the steel one."""
_REASONS = {"truss": "trusses and stayed girders are not covered", "arch": "arches are not covered"}
_WITHIN_PLAN = 5000.0  # A truss or an arch this near the girders in plan belongs to their bridge.
_WITHIN_LEVEL = 2500  # It carries them if it reaches to within this height, as an arch does by its posts;
_TRUSS_LEVEL = 600  # a truss has no posts, and must reach higher.
_ALONG = 0.15  # In radians: a framework at a greater angle to the girders is their bracing.
_REMOTE = 100_000.0  # Nothing that lies wholly this far from its girders in plan is at the site of a bridge.
_MEMBER_REACH = 300  # The members of a framework have their middles this near its box.


class _Contents(NamedTuple):
    """What some models hold, whoever asks."""

    scene: Scene
    plies: Mapping[Ref, set[Ref]]
    groups: list[GirderGroup]
    frameworks: list[Framework]
    apart: list[Framework]
    """The trusses and arches that have no girders."""


class Candidate(NamedTuple):
    """A group of girders, for a girder type to read."""

    name: str
    group: GirderGroup
    carrying: list[Framework]
    scene: Scene
    notes: Notes


_KNOWN: WeakKeyDictionary[Model, tuple[tuple[int, ...], _Contents]] = WeakKeyDictionary()


def _contents(geometry: Geometry) -> _Contents:
    """Several systems ask, so the answer is kept for as long as the models are."""
    key = tuple(map(id, geometry.models))
    if (known := _KNOWN.get(geometry.models[0])) and known[0] == key:
        return known[1]
    scene = Scene(element for element in geometry.elements if is_built(element))
    contents = _Contents(scene, {}, [], [], [])
    if scene.bodies:
        scene, plies = whole_plates(scene)
        spanning = (
            each for each in find_groups(scene) if not (is_stub(each, scene) or is_other_structure(each, scene))
        )
        groups = sorted(spanning, key=lambda group: (group.middle[:2] / 1000).round().tolist())
        frameworks = find_frameworks(scene)
        apart = [each for each in frameworks if not any(_is_within(each, group) for group in groups)]
        contents = _Contents(scene, plies, groups, frameworks, apart)
    _KNOWN[geometry.models[0]] = key, contents
    return contents


def candidates(geometry: Geometry, typed: Sequence[Superstructure]) -> Iterator[Candidate]:
    """The groups of girders in order of world X and then Y, but for those that are claimed as precast."""
    if not geometry.models:
        return
    scene, _, groups, frameworks, apart = _contents(geometry)
    names = _names(groups, len(apart), typed)
    starts = {
        bridge.name or names[_nearest(groups, bridge.start)]: bridge.start
        for bridge in typed
        if bridge.start and groups
    }
    alignments = [alignment for model in geometry.models for alignment in model.alignments]
    roundings = {model.file: model.rounding for model in geometry.models}
    taken = {piece.body for group in groups for line in group.lines for piece in line.pieces}
    sites = [_near(group, scene) for group in groups]
    at_any_site = np.any(sites, axis=0)
    for name, group, site in zip(names, groups, sites, strict=False):
        refs = {scene.bodies[piece.body].element.ref for line in group.lines for piece in line.pieces}
        if all(geometry.claimed.get(ref) != PRECAST_GIRDER for ref in refs):
            notes = Notes(max(roundings[ref.file] for ref in refs), set(taken))
            carrying = [each for each in frameworks if _carries(each, group)]
            whole = Candidate(name, directed(group, alignments, starts.get(name)), carrying, scene, notes)
            yield _on_its_site(whole, site, at_any_site)


def _near(group: GirderGroup, scene: Scene) -> Flags:
    paths, bounds = np.concatenate([line.path[:, :2] for line in group.lines]), scene.bounds[..., :2]
    within = (bounds[:, 1] > paths.min(axis=0) - _REMOTE) & (bounds[:, 0] < paths.max(axis=0) + _REMOTE)
    return np.asarray(within.all(axis=1))


def _on_its_site(whole: Candidate, site: Flags, at_any_site: Flags) -> Candidate:
    """In a scene without the sites of remote bridges. Otherwise each bridge of a route would pay for all the rest.

    What lies at no site is kept, since it may be a part of this bridge that is misplaced.
    """
    is_kept = site | ~at_any_site
    is_kept[[body.index for framework in whole.carrying for body in framework.bodies]] = True
    if is_kept.all():
        return whole
    numbers = {old: new for new, old in enumerate(np.flatnonzero(is_kept).tolist())}
    bodies = [replace(whole.scene.bodies[old], index=new) for old, new in numbers.items()]
    lines = (
        replace(line, pieces=tuple(replace(piece, body=numbers[piece.body]) for piece in line.pieces))
        for line in whole.group.lines
    )
    return Candidate(
        whole.name,
        GirderGroup(tuple(lines)),
        [replace(each, bodies=tuple(bodies[numbers[body.index]] for body in each.bodies)) for each in whole.carrying],
        Scene.of(bodies),
        replace(whole.notes, taken={numbers[old] for old in whole.notes.taken if old in numbers}),
    )


def bridges_in_models(
    geometry: Geometry, typed: Sequence[GirderBridge], read: GirderReader
) -> list[Recognition[GirderBridge]]:
    """The bridges in order of world X and then Y, with trusses and arches that have no girders last."""
    if not geometry.models:
        return []
    found, (scene, plies, groups, _, apart) = [], _contents(geometry)
    for name, group, carrying, site, notes in candidates(geometry, typed):
        own = next((bridge for bridge in typed if bridge.name in (name, None)), GirderBridge())
        notes.mappings = own.properties
        found.append(_bridge(name, group, carrying, site, notes, own, read))
    names = _names(groups, len(apart), typed)[len(groups) :]
    found += [_framework(name, each, scene) for name, each in zip(names, apart, strict=True)]
    return [_with_plies(each, plies) for each in found]


def _with_plies(found: Recognition[GirderBridge], plies: Mapping[Ref, set[Ref]]) -> Recognition[GirderBridge]:
    """Every ply of a plate is claimed as the one that stands for it is."""
    others = (replace(claim, ref=ref) for claim in found.claims for ref in sorted(plies.get(claim.ref, ())))
    return replace(found, claims=tuple(dict.fromkeys((*found.claims, *others)))) if plies else found


def _names(groups: Sequence[GirderGroup], others: int, typed: Sequence[Superstructure]) -> list[str]:
    """A typed name goes to the bridge at its ``start``, or to the only one there is."""
    count = len(groups) + others
    names = ["Main"] if count == 1 else [f"Bridge {number + 1}" for number in range(count)]
    for bridge in typed:
        if bridge.name and bridge.name not in names and groups and (bridge.start or count == len(typed) == 1):
            nearest = _nearest(groups, bridge.start) if bridge.start else 0
            if all(other.name != names[nearest] for other in typed):
                names[nearest] = bridge.name
    return names


def _nearest(groups: Sequence[GirderGroup], point: Sequence[float]) -> int:
    ends = [[np.mean([line.path[end, :2] for line in group.lines], axis=0) for end in (0, -1)] for group in groups]
    return int(np.argmin([min(math.dist(end, point) for end in each) for each in ends]))


def _is_within(framework: Framework, group: GirderGroup) -> bool:
    middle = framework.frame.world(framework.box.mean(axis=0))
    return group.covers(middle, _WITHIN_PLAN) or framework.holds(np.append(group.middle[:2], middle[2]), 0.0)


def _carries(framework: Framework, group: GirderGroup) -> bool:
    """Whether it runs along the girders and reaches their level."""
    bottom, top = framework.box[:, 2] + framework.frame.origin[2]
    level = bottom < group.middle[3] + _WITHIN_LEVEL and top > group.middle[2] - (
        _WITHIN_LEVEL if framework.form == "arch" else _TRUSS_LEVEL
    )
    return (
        bool(level)
        and _is_within(framework, group)
        and angle_between(framework.frame.heading, group.lead.heading) < _ALONG
    )


def _bridge(
    name: str,
    group: GirderGroup,
    carrying: Sequence[Framework],
    scene: Scene,
    notes: Notes,
    typed: GirderBridge,
    read: GirderReader,
) -> Recognition[GirderBridge]:
    kind = classify(group, scene, notes.rounding)
    for framework in carrying:
        kind = kind._replace(form=framework.form, reasons=(_REASONS[framework.form], *kind.reasons))
        notes.mention(framework.bodies, f"{framework.form} member", _REASONS[framework.form])
    if not kind.reasons:
        kind = kind._replace(reasons=tuple(missing_pieces(group)))
    if kind.reasons:
        return out_of_scope_bridge(name, group, kind, scene, notes)
    return read(name, group, kind, scene, notes, typed)


def _framework(name: str, framework: Framework, scene: Scene) -> Recognition[GirderBridge]:
    notes, reason = Notes(), _REASONS[framework.form]
    notes.not_covered.append(reason)
    centres = scene.boxes(framework.frame).mean(axis=1)
    inside = ((centres > framework.box[0] - _MEMBER_REACH) & (centres < framework.box[1] + _MEMBER_REACH)).all(axis=1)
    notes.mention((scene.bodies[index] for index in np.flatnonzero(inside)), f"{framework.form} member", reason)
    return notes.found(GirderBridge(name=name), summarise(framework.form))
