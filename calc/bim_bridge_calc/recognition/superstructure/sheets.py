"""What a DXF sheet shows: one girder section, or the typical section of a bridge."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, InputError, ISection, Outline, Problem, Ref, Sheet, rectangle
from .. import Slice, edges_of
from ..i_section import THICKEST_WEB
from ..shapes import shape_of
from .cross_section import read_deck
from .deck import Cut
from .pieces import webs_in
from .plates import NotAnI, Reading, Sizes, read_i, segment

_CLOSEST_GIRDERS = 900.0  # Sections drawn closer than this are details side by side, and no typical section.
_SHALLOWEST_GIRDER = 500.0  # A shallower shape that is not understood is taken for no girder.
_SAME_EDGE = 0.1  # Lines of a drawing that are this close are one.
_UNCOVERED = {"concrete_i": "precast concrete girders", "box": "box girders", "u": "tub or trough girders"}
_RECTANGLE = 0.999  # A plate fills its box but for rounding.
_SHALLOWEST_WEB = 50.0  # A drawing may show any rolled shape, down to this depth.
_AROUND_WEB = 50  # The flanges of a web come within this distance of it.
_NARROWEST_BOX = 2500  # A narrower hollow shape is a column or a brace, and no box girder.
_LEAST_BAY = 100  # Sections stand in one row if they are further apart than this,
_WIDEST_BAY = 15e3  # but closer than this,
_CROSSFALL = 0.1  # and their tops are level within this slope
_LEVEL_SLACK = 50  # and this difference of flanges.


class SheetGirder(NamedTuple):
    """An I section on a sheet. The sheet is seen along the stations, so offsets to the left run against its X."""

    offset: float
    reading: Reading
    refs: tuple[Ref, ...]

    @property
    def sizes(self) -> Sizes:
        return self.reading.sizes

    @property
    def top(self) -> float:
        return self.reading.web_top + self.sizes.top_thickness


@dataclass
class View:
    """One sheet as understood."""

    sheet: Sheet
    girders: list[SheetGirder] = field(default_factory=list)
    """Side by side from the left, or just one."""
    others: list[SheetGirder] = field(default_factory=list)
    """I sections elsewhere on the sheet."""
    cut: Cut | None = None
    roles: dict[Ref, set[str]] = field(default_factory=dict)
    """The roles of the regions of the deck and what stands on it."""
    uncovered: dict[Ref, str] = field(default_factory=dict)
    """Girders of other kinds, with the reason not to check them."""

    @property
    def is_typical(self) -> bool:
        return len(self.girders) > 1


def same_sizes(one: Sizes, other: Sizes, tolerance: float = 0.1) -> bool:
    return all(abs(a - b) <= tolerance for a, b in zip(one[:6], other[:6], strict=True))


def section_of(sheet: Sheet) -> ISection:
    """The one I section that a sheet shows."""
    drawn, _ = _girders(sheet, *_slices(sheet))
    if len(drawn) != 1:
        cause = f"it shows {len(drawn) or 'no'} steel I section{'s' * (len(drawn) > 1)}, where one is needed"
        raise InputError(Problem(sheet.file, cause, "Give a drawing of that one section, or type its three plates."))
    if drawn[0].reading.fused:
        cause = "its top flange is drawn as one outline with the slab, so it cannot be told from a haunch"
        raise InputError(
            Problem(sheet.file, cause, "Draw the steel as an outline of its own, or type its three plates.")
        )
    found = segment(0.0, drawn[0].sizes)
    return ISection(top_flange=found.top_flange, web=found.web, bottom_flange=found.bottom_flange, fillet=found.fillet)


def view_of(sheet: Sheet) -> View:
    """Of several rows of sections, the one under a deck; sections of several sizes with no deck are not a bridge."""
    slices, refs = _slices(sheet)
    drawn, faults = _girders(sheet, slices, refs)
    view = View(sheet, uncovered=faults if drawn else faults | _other_girders(sheet))
    for row in _rows(drawn):
        places = [(each.offset, each.top) for each in row]
        near = [each for each in slices if each.edges[:, :, 1].max() > min(top for _, top in places)]
        if section := read_deck(near, places):
            view.girders, view.cut = row, Cut(section, places)
            for owner, role in section.owners.items():
                view.roles.setdefault(refs[owner], set()).add(role)
            break
    else:
        if drawn and all(same_sizes(each.sizes, drawn[0].sizes) for each in drawn):
            row = _rows(drawn)[0]
            apart = len(row) > 1 and -np.diff([each.offset for each in row]).max() >= _CLOSEST_GIRDERS
            view.girders = row if apart else row[:1]
    view.others = [each for each in drawn if each not in view.girders]
    return view


def _slices(sheet: Sheet) -> tuple[list[Slice], list[Ref]]:
    outlines = [(region.ref, part) for region in sheet.regions for part in _whole(region.parts) or (region.outline,)]
    slices = [Slice(number, edges_of(part) * (-1, 1)) for number, (_, part) in enumerate(outlines)]
    return slices, [ref for ref, _ in outlines]


def _whole(parts: Sequence[Outline]) -> list[Outline]:
    """With the plies of each web as one. Only beside those are two equal flanges halves, and not a cover plate."""
    whole = _joined(parts, 0)
    return _joined(whole, 1) if len(whole) < len(parts) else whole


def _joined(parts: Sequence[Outline], through: int) -> list[Outline]:
    """Thin rectangles that lie face to face, across the sheet (0) or up it (1), made one."""
    joined: list[Outline] = []
    plates: list[Floats] = []
    for part in sorted(parts, key=lambda each: each.outer[:, through].min()):
        box = np.reshape(part.polygon.bounds, (2, 2))
        size = box[1] - box[0]
        if size[through] > min(THICKEST_WEB, size[1 - through] / 5) or part.polygon.area < _RECTANGLE * size.prod():
            joined.append(part)
            continue
        for plate in plates:
            steps = abs(np.append((box - plate)[:, 1 - through], box[0, through] - plate[1, through]))
            unequal = through * abs(size - (plate[1] - plate[0]))[through]
            if max(*steps, unequal) < _SAME_EDGE:
                plate[1] = box[1]
                break
        else:
            plates.append(box)
    if len(joined) + len(plates) == len(parts):
        return list(parts)
    return joined + [Outline(rectangle(*plate.ravel().tolist())) for plate in plates]


def _girders(sheet: Sheet, slices: list[Slice], refs: list[Ref]) -> tuple[list[SheetGirder], dict[Ref, str]]:
    drawn, faults = [], {}
    for each in slices:
        for web in webs_in(each.edges, shallowest=_SHALLOWEST_WEB):
            low, high = (
                (web.centre - _AROUND_WEB, web.bottom - _AROUND_WEB),
                (web.centre + _AROUND_WEB, web.top + _AROUND_WEB),
            )
            near = [
                s for s in slices if (s.edges.min(axis=(0, 1)) < high).all() and (s.edges.max(axis=(0, 1)) > low).all()
            ]
            try:
                reading = read_i([s._replace(edges=s.edges - (web.centre, 0)) for s in near], {each.owner})
            except NotAnI as fault:
                if web.height >= _SHALLOWEST_GIRDER and not str(fault).startswith("no "):
                    faults[refs[each.owner]] = f"a girder of {sheet.file} has {fault}"
                continue
            drawn.append(
                SheetGirder(web.centre, reading, tuple(dict.fromkeys(refs[owner] for owner in reading.owners)))
            )
    return drawn, faults


def _other_girders(sheet: Sheet) -> dict[Ref, str]:
    found = {}
    for region in sheet.regions:
        width, depth = np.ptp(region.outline.outer[:, :2], axis=0)
        for shape in map(shape_of, (region.outline, *region.parts) if depth >= _SHALLOWEST_GIRDER else ()):
            if shape == "concrete_i" or (shape in _UNCOVERED and width > max(_NARROWEST_BOX, 1.5 * depth)):
                found[region.ref] = f"{_UNCOVERED[shape]} are not covered, only steel I girders"
    return found


def _rows(drawn: list[SheetGirder]) -> list[list[SheetGirder]]:
    """The sections that stand side by side, each row from the left, the fullest first."""
    rows: list[list[SheetGirder]] = []
    for each in sorted(drawn, key=lambda each: -each.offset):
        for row in rows:
            bay = row[-1].offset - each.offset
            if _LEAST_BAY < bay < _WIDEST_BAY and abs(row[-1].top - each.top) < _CROSSFALL * bay + _LEVEL_SLACK:
                row.append(each)
                break
        else:
            rows.append([each])
    return sorted(rows, key=lambda row: -len(row))
