"""Slabs from DXF cross-sections, and cross-sections held against the slabs of a model."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bim_bridge.model import Claim, Conflict, Recognition, Region, Sheet
from bim_bridge.model.slab import Slab
from bim_bridge_calc.systems import with_more
from ..layout import typed_as
from ..section import Section
from .sections import MeasuredSection, read_section


class SheetSection(NamedTuple):
    sheet: Sheet
    region: Region
    shown: MeasuredSection


def drawn_sections(sheet: Sheet, regions: Sequence[Region], *, is_expected: bool) -> list[SheetSection]:
    """The sections with a row of voids; or, where a slab is known to be there, the largest that may be one."""
    drawn = [
        SheetSection(sheet, each, read_section(each.outline.polygon))
        for each in regions
        if each.outline.polygon.is_valid
    ]
    plain = [each for each in drawn if each.shown.has_row_of_voids]
    return plain or (drawn[:1] if is_expected else [])


def _claims(drawn: SheetSection, slab: Slab, typed: Slab) -> Iterator[Claim]:
    """One for each web, so that each has its ratios beside the section."""
    webs = () if drawn.shown.not_covered else Section(slab.model_copy(update={"webs": slab.webs or typed.webs})).webs
    yield from (Claim(drawn.region.ref, "web", web.name, ("slab.",)) for web in webs)
    if not webs:
        yield Claim(drawn.region.ref, "slab", checks=("slab.",))


def slab_from(drawn: SheetSection, name: str, typed: Sequence[Slab]) -> Recognition[Slab]:
    slab, reason = drawn.shown.slab, drawn.shown.not_covered
    return Recognition(
        slab.model_copy(update={"name": name}),
        claims=tuple(_claims(drawn, slab, typed_as(name, typed))),
        not_covered=(reason,) if reason else (),
        sources=dict.fromkeys(Slab.model_fields, next(iter(drawn.region.handles), drawn.sheet.file)),
    )


def _sizes(slab: Slab) -> dict[str, float]:
    section = Section(slab)
    holes = section.holes
    sizes = {
        "width": section.width,
        "depth": section.depth,
        "void_diameter": max((h.width for h in holes), default=0.0),
    }
    sides = {"outline.left_cantilever": section.core[0], "outline.right_cantilever": section.width - section.core[1]}
    places = {"voids.at": section.inner_holes[0].at, "voids.centre": section.inner_holes[0].centre} if holes else {}
    return sizes | sides | places


def _doubts(found: Recognition[Slab], drawn: SheetSection) -> Iterator[Conflict]:
    slab, file = found.structure, drawn.sheet.file
    if found.not_covered:
        return
    if drawn.shown.not_covered:
        yield Conflict("outline", None, "a slab", drawn.shown.not_covered, file)
        return
    ours, theirs = _sizes(slab), _sizes(drawn.shown.slab)
    for key in ours:
        if abs(ours[key] - theirs.get(key, ours[key])) > 2 + found.tolerance:
            yield Conflict(key, None, ours[key], theirs[key], file)
    if slab.webs and drawn.shown.slab.webs not in (None, slab.webs):
        yield Conflict("webs", None, str(slab.webs), str(drawn.shown.slab.webs), file)


def compared(found: Recognition[Slab], drawn: SheetSection, typed: Sequence[Slab]) -> Recognition[Slab]:
    covered = drawn._replace(shown=drawn.shown._replace(not_covered=next(iter(found.not_covered), None)))
    claims = _claims(covered, found.structure, typed_as(found.structure.name, typed))
    return with_more(found, claims, _doubts(found, drawn))
