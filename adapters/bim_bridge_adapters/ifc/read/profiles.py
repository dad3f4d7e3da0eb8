"""Profiles as outlines, in mm."""

from collections.abc import Iterable

import numpy as np

from bim_bridge.model import Floats, Outline, Ring, flatten
from .curves import closed_ring, edges, open_ring
from .frames import operator, position
from .parametric import PARAMETRIC
from .step import Entity, UnreadableError, remembered

_OVERLAP = 1e-3
"""The share of its area by which an outline that only runs back along itself may seem to cross, from rounding."""
_MIRROR = np.diag([-1.0, 1.0, 1.0, 1.0])


@remembered
def outlines(profile: Entity) -> tuple[Outline, ...]:
    """One outline, or one for each part of a composite profile."""
    if profile.kind in PARAMETRIC:
        outline = PARAMETRIC[profile.kind](profile)
        return (outline if profile[2] is None else transformed(outline, position(profile[2])),)
    match profile.kind:
        case "IFCARBITRARYCLOSEDPROFILEDEF" | "IFCARBITRARYPROFILEDEFWITHVOIDS":
            return (Outline(closed_ring(profile[2]), tuple(map(closed_ring, profile[3] or ()))),)
        case "IFCDERIVEDPROFILEDEF" | "IFCMIRROREDPROFILEDEF":
            transform = _MIRROR if profile.kind == "IFCMIRROREDPROFILEDEF" else operator(profile[3])
            return tuple(transformed(outline, transform) for outline in outlines(profile[2]))
        case "IFCCOMPOSITEPROFILEDEF":
            parts = tuple(outline for part in profile[2] for outline in outlines(part))
            if not 0 < len(parts) <= 10_000:
                raise UnreadableError(f"{profile} has {len(parts):,} parts")
            return parts
        case "IFCCENTERLINEPROFILEDEF":
            return (_centre_line(profile),)
    raise profile.unsupported()


@remembered
def sound_outlines(profile: Entity) -> tuple[Outline, ...]:
    """A profile's outlines. One that touches or crosses itself gives way to the areas that it goes round."""
    if profile.kind in PARAMETRIC:
        return outlines(profile)
    return tuple(part for outline in outlines(profile) for part in _untangled(outline, profile))


def _untangled(outline: Outline, profile: Entity) -> list[Outline]:
    import shapely

    if outline.polygon.is_valid:
        return [outline]
    area = shapely.make_valid(outline.polygon, method="structure", keep_collapsed=False)
    if not area.area > 0:
        raise UnreadableError(f"{profile} encloses no area")
    if abs(area.area - outline.polygon.area) > _OVERLAP * area.area:
        profile.file.warn("An outline crosses itself or its voids, and is read as the area that it goes round", profile)
    return [Outline.of(part) for part in shapely.get_parts(area) if part.area > _OVERLAP**2 * area.area]


def note_unlike(owner: Entity, profiles: Iterable[Entity]) -> None:
    """Warn if sections that are to be blended do not say which of their corners belong together."""
    if len({tuple(len(outline.outer) for outline in outlines(profile)) for profile in profiles}) > 1:
        owner.file.warn("Sections with unequal numbers of corners are blended by joining each to its nearest", owner)


def transformed(outline: Outline, transform: Floats) -> Outline:
    """Arcs stay arcs, unless the scale differs by direction."""
    linear, shift = transform[:2, :2], transform[:2, 3]
    (a, b), (c, d) = linear.tolist()
    similar = abs(a * a + c * c - b * b - d * d) + abs(a * b + c * d) < 1e-9 * (a * a + c * c)

    def moved(boundary: Ring) -> Ring:
        if similar:
            return np.column_stack([boundary[:, :2] @ linear.T + shift, boundary[:, 2] * np.sign(a * d - b * c)])
        points = flatten(boundary) @ linear.T + shift
        return np.column_stack([points, np.zeros(len(points))])

    return Outline(moved(outline.outer), tuple(map(moved, outline.holes)))


def _centre_line(profile: Entity) -> Outline:
    """Half the thickness to each side of the line, with mitred corners."""
    line, half = open_ring(edges(profile[2])), profile[3] * profile.file.length / 2
    if half <= 0:
        raise UnreadableError(f"{profile} has no thickness")
    points, bulges = line[:, 0] + 1j * line[:, 1], line[:-1, 2]
    chords = np.diff(points) / np.abs(np.diff(points))
    half_sweeps = np.exp(2j * np.arctan(bulges))
    leaving, arriving = chords / half_sweeps, chords * half_sweeps
    closed = abs(points[0] - points[-1]) < 1e-3
    before = np.append(arriving[-1] if closed else leaving[0], arriving)
    after = np.append(leaving, leaving[0] if closed else arriving[-1])
    mitres = 1j * half * (before + after) / (1 + (before * after.conj()).real)
    right = np.column_stack([(points - mitres).real, (points - mitres).imag, np.append(bulges, 0)])
    left = np.column_stack([(points + mitres).real, (points + mitres).imag, np.append(0, -bulges)])[::-1]
    if not closed:
        return Outline(np.vstack([right, left]))
    inner, outer = sorted((right[:-1], left[:-1]), key=lambda side: np.ptp(flatten(side), axis=0).sum())
    return Outline(outer, (inner,))
