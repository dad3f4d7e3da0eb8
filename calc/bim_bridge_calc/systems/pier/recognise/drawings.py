"""Pier sections on a sheet, and the piers to which they belong."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from bim_bridge.model import Dim, InputError, Outline, Problem, Ref, Region, Sheet, dotted, flatten, leaves
from bim_bridge.model.pier import Pier, PierFrame
from bim_bridge.model.structure import Claim, Conflict, Recognition
from bim_bridge_calc.recognition import SAME_SIZE
from bim_bridge_calc.systems import agree, fill
from ..layout import has_pipes, piers_of
from ..shape import void_of
from .sections import (
    LARGEST_BAR,
    SMALLEST_PIPE,
    Circle,
    MeasuredSection,
    Pipe,
    UnreadableError,
    circle_through,
    pier_from,
)

_LEAST_SIDE = 500.0  # A thinner outline is no pier shaft.
_THINNEST_WALL = 100.0  # An outline with thinner walls is a steel section.
_LONGEST_PLAIN = 6  # Without pipes, a section that is longer than so many times its thickness is more likely a deck's.
_THIN_WALL = 0.85  # The bore of a pipe is more than this share of its diameter.
_CONVEX = 0.98  # A shaft fills this much of its hull, and a deck does not.


class SheetSection(NamedTuple):
    region: Region
    within: tuple[Region, ...]
    """Pipes' bores and the like, which the sheet holds as sections of their own."""
    seen: MeasuredSection


def section_in(sheet: Sheet) -> Pier:
    """The section of a drawing that a pier names."""
    try:
        for drawn in _sections(sheet.regions, piped=True):
            return pier_from(drawn.seen)
        raise UnreadableError("no outline is large and thick enough")
    except UnreadableError as error:
        remedy = "Draw one section, with X across the bridge; or type it."
        raise InputError(Problem(sheet.file, f"no section of a pier was found: {error}", remedy)) from None


def _sections(regions: Sequence[Region], *, piped: bool) -> Iterator[SheetSection]:
    """``piped`` says that pipes are expected, so that several equal circles are pipes although no wall is drawn."""
    taken: set[Ref] = set()
    for region in regions:
        points = flatten(region.outline.outer)
        if region.ref in taken or (points.max(axis=0) - points.min(axis=0)).min() < _LEAST_SIDE:
            continue
        solid = Outline(region.outline.outer).polygon
        within = tuple(each for each in regions if each is not region and solid.contains(each.outline.polygon))
        taken |= {each.ref for each in within}
        seen = _seen(region, within, piped=piped)
        if seen.outline.area > _THINNEST_WALL * solid.length:
            yield SheetSection(region, within, seen)


def _seen(region: Region, within: Sequence[Region], *, piped: bool) -> MeasuredSection:
    import shapely

    outlines = [*region.parts, *(outline for each in within for outline in (each.outline, *each.parts))]
    rings = [*region.outline.holes, *(ring for outline in outlines for ring in (outline.outer, *outline.holes))]
    circles = sorted(filter(None, (circle_through(flatten(ring)) for ring in rings)), key=lambda each: -each.diameter)
    solid = Outline(region.outline.outer).polygon
    nests: list[list[Circle]] = []
    for each in (each for each in circles if each.diameter >= SMALLEST_PIPE and each.diameter**2 < solid.area):
        if nest := next((nest for nest in nests if each.is_about(nest[0])), None):
            nest += [each] * (nest[-1].diameter - each.diameter > 1)
        else:
            nests.append([each])
    pipes = [Pipe(a, round((a.diameter - b.diameter) / 2, 1)) for a, b, *_ in filter(_is_pipe, nests)]
    if piped and not pipes and len(nests) > 1:
        pipes = [Pipe(nest[0], None) for nest in nests]
    bars = [Circle(*bar) for bar in region.bars] + [each for each in circles if each.diameter <= LARGEST_BAR]
    # A loop round the pipes is the line of the strand, and no hollow.
    centres = shapely.multipoints([pipe.outside[:2] for pipe in pipes]) if len(pipes) > 1 else None
    holes = [hole for hole in region.outline.polygon.interiors if not shapely.contains(shapely.Polygon(hole), centres)]
    return MeasuredSection(shapely.Polygon(solid.exterior, holes), pipes, bars)


def _is_pipe(nest: Sequence[Circle]) -> bool:
    return len(nest) > 1 and nest[1].diameter > _THIN_WALL * nest[0].diameter


def with_sheet(
    found: Recognition[PierFrame] | None, sheet: Sheet, typed: PierFrame | None, claimed: Mapping[Ref, str]
) -> Recognition[PierFrame] | None:
    """``found``, with the sections of a sheet given to the piers that they fit."""
    regions = [region for region in sheet.regions if region.ref not in claimed]
    asked = typed is not None or found is not None
    if not asked and not any(region.outline.holes or region.parts for region in regions):
        return found
    piped = any(map(has_pipes, _known(found, typed))) if asked else False
    sections = [drawn for drawn in _sections(regions, piped=piped) if _is_pier(drawn, asked=asked)]
    for number, drawn in enumerate(sections):
        try:
            found = _with_section(found, drawn, sheet, typed, first=number == 0)
        except UnreadableError as error:
            found = found or Recognition(PierFrame())
            gap = f"section {drawn.region.ref.id + 1} of {sheet.file} is not used: {error}"
            if any(pipe.thickness for pipe in drawn.seen.pipes) or drawn.seen.bars:
                claim = Claim(drawn.region.ref, "pier section", checks=(), reason=str(error))
                found = replace(found, gaps=(*found.gaps, gap), claims=(*found.claims, claim))
            else:  # it may be another system's
                found = replace(found, warnings=(*found.warnings, f"For the piers, {gap}."))
    return found


def _is_pier(drawn: SheetSection, *, asked: bool) -> bool:
    """A pier's section has pipes with walls or, if a pier is asked for, is convex and not long."""
    if (walled := any(pipe.thickness for pipe in drawn.seen.pipes)) or not asked:
        return walled
    outline = drawn.seen.outline
    left, bottom, right, top = outline.bounds
    short, long = sorted((right - left, top - bottom))
    return bool(
        long <= _LONGEST_PLAIN * short
        and Outline(drawn.region.outline.outer).polygon.area > _CONVEX * outline.convex_hull.area
    )


def _known(found: Recognition[PierFrame] | None, typed: PierFrame | None) -> tuple[Pier, ...]:
    return (
        found.structure.piers if found and found.structure.piers and found.sources else piers_of(typed or PierFrame())
    )


def _likeness(pier: Pier, drawn: Pier) -> int:
    """2 if it has the drawing's outline and kind, or none of its own; 1 if just the outline; else 0."""
    if pier.depth is None or pier.width is None:
        return 2
    if not agree((pier.depth, pier.width), (drawn.depth, drawn.width), Dim.LENGTH):
        return 0
    same_void = pier.void is None or bool(void_of(pier)) == bool(void_of(drawn))
    return 1 + (same_void and (has_pipes(pier) == has_pipes(drawn) or (pier.pipes is None and pier.hoops is None)))


def _with_section(
    found: Recognition[PierFrame] | None, drawn: SheetSection, sheet: Sheet, typed: PierFrame | None, *, first: bool
) -> Recognition[PierFrame]:
    known = _known(found, typed)
    found = found or Recognition(PierFrame())
    named = [at for at, pier in enumerate(known) if sheet.element in (None, pier.name)]
    if not named:
        raise UnreadableError(f"there is no pier {sheet.element}")
    ways = [pier_from(drawn.seen, turned=turned) for turned in (False, True)]
    section = max(ways, key=lambda way: max(_likeness(known[at], way) * bool(known[at].depth) for at in named))
    best = max(_likeness(known[at], section) for at in named)
    piers = list(found.structure.piers or (Pier(name=pier.name) for pier in known))
    chosen = [at for at in named if _likeness(known[at], section) == best]
    if not first and (not best or any(known[at].depth is None for at in chosen)):
        raise UnreadableError("it is not clear which pier it shows; name its layers and element in drawings")
    conflicts = [conflict for at in chosen for conflict in _differences(piers[at], section, at, sheet.file)]
    for at in chosen:
        piers[at] = fill(piers[at], section)
    claims = [Claim(drawn.region.ref, "pier section", piers[at].name) for at in chosen]
    claims += [Claim(each.ref, "pipe bore", checks=(), reason="see the section round it") for each in drawn.within]
    axis = "X" if section is ways[1] else "Y"
    return replace(
        found,
        structure=found.structure.model_copy(update={"piers": tuple(piers)}),
        claims=(*found.claims, *claims),
        conflicts=(*found.conflicts, *conflicts),
        warnings=(*found.warnings, f"{sheet.file}: the {axis} axis of the drawing is taken to run along the bridge."),
    )


def _differences(pier: Pier, section: Pier, position: int, file: str) -> Iterator[Conflict]:
    """The first value of each key, such as the pipes, on which a drawing contradicts what was found before it."""
    drawn, reported = {leaf.path: leaf.value for leaf in leaves(section)}, set()
    own = list(leaves(pier))
    for leaf in own:
        if (
            leaf.path in drawn
            and leaf.path[0] not in reported
            and not agree(leaf.value, drawn[leaf.path], leaf.dim, SAME_SIZE)
        ):
            reported.add(leaf.path[0])
            yield Conflict(dotted(("piers", position, *leaf.path)), pier.name, leaf.value, drawn[leaf.path], file)
    if pier.depth and has_pipes(pier) and not has_pipes(section):
        yield Conflict(dotted(("piers", position, "pipes")), pier.name, "pipes", "none", file)
