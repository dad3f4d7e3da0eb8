"""Precast girders in DXF: one section, or the typical section of a bridge."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Claim, Conflict, InputError, Outline, Problem, Recognition, Ref, Sheet
from bim_bridge.model.prestressed import GirderOutline, PrecastLine, PrestressedBridge
from bim_bridge_calc.recognition import Slice, edges_of
from bim_bridge_calc.recognition.superstructure import deck
from bim_bridge_calc.recognition.superstructure.cross_section import read_deck
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.recognition.superstructure.summary import summarise
from ..shape import Shape, centred, is_same_section, shape_of
from .bridge import CHECKS, FORM

_DEPTHS, _WIDEST, _THINNEST_WEB = (300.0, 3500.0), 3600.0, 75.0
_ONE_ROW = 0.12  # Girders stand in one row if their tops differ by less than this share of the distance between them.


class DrawnGirder(NamedTuple):
    ref: Ref
    outline: Outline
    shape: Shape

    @property
    def place(self) -> tuple[float, float]:
        """Its offset to the left, and the level of its top."""
        return -self.outline.polygon.centroid.x, self.outline.polygon.bounds[3]


def drawn_girders(sheet: Sheet, *, may_be_solid: bool = False) -> list[DrawnGirder]:
    """The outlines that have the sizes and the webs of a concrete girder, and are symmetric as no barrier is."""
    found = []
    for region in sheet.regions:
        for outline in region.parts or (region.outline,):
            left, bottom, right, top = outline.polygon.bounds
            if _DEPTHS[0] <= top - bottom <= _DEPTHS[1] and right - left <= _WIDEST:
                shape = Shape(centred(outline))
                is_symmetric = abs(outline.polygon.centroid.x - (left + right) / 2) < 0.04 * shape.width
                if (
                    is_symmetric
                    and shape.b_v >= _THINNEST_WEB * len(shape.webs)
                    and (may_be_solid or shape.form != "solid")
                ):
                    found.append(DrawnGirder(region.ref, outline, shape))
    return sorted(found, key=lambda each: -each.place[0])


def outline_of(sheet: Sheet) -> GirderOutline:
    """The one section that a linked sheet shows. With no girder of a usual shape, any one outline will do."""
    shapes = [each.shape for each in drawn_girders(sheet) or drawn_girders(sheet, may_be_solid=True)]
    shapes = shapes or [Shape(centred(region.outline)) for region in sheet.regions]
    if not shapes or not all(is_same_section(shape, shapes[0]) for shape in shapes):
        cause = "it shows several different girder sections" if shapes else "it shows no closed outline"
        raise InputError(Problem(sheet.file, cause, "Save the girder's section in a file of its own."))
    return GirderOutline.of(shapes[0].outline)


def _typical_section(sheet: Sheet, girders: Sequence[DrawnGirder], notes: Notes) -> dict[str, Any]:
    """The layout and the deck, where a row of girders stands under one."""
    places = [each.place for each in girders]
    steps = np.diff(places, axis=0)
    if len(girders) < 2 or (np.abs(steps[:, 1]) > _ONE_ROW * np.abs(steps[:, 0])).any():
        return {}
    own = {id(each.outline) for each in girders}
    others = [
        (region.ref, part)
        for region in sheet.regions
        for part in region.parts or (region.outline,)
        if id(part) not in own
    ]
    slices = [Slice(number, edges_of(part) * (-1, 1)) for number, (_, part) in enumerate(others)]
    if not (section := read_deck(slices, places)):
        return {}
    cuts = [deck.Cut(section, places)]
    notes.claim(
        {others[n][0]: None for n, role in section.owners.items() if role == "deck"}, "deck", "Deck", ("deck.",)
    )
    slab = deck.slab_of(cuts, 0.0, notes)
    haunch = max(top - level - (slab.thickness or 0.0) for top, (_, level) in zip(section.tops, places, strict=True))
    slab = slab.model_copy(update={"greatest_haunch": snap(haunch) if haunch > 1 else None})
    return deck.deck_keys(cuts, notes) | {
        "deck": slab,
        "girders": len(girders),
        "spacing": tuple(snap(-step) for step in steps[:, 0]),
    }


def _claims(sheet: Sheet, girders: Sequence[DrawnGirder], is_row: bool) -> tuple[Claim, ...]:
    names = [f"G{number + 1}" if is_row else sheet.element for number in range(len(girders))]
    return tuple(Claim(each.ref, "precast section", name, CHECKS) for each, name in zip(girders, names, strict=True))


def from_sheets(name: str, sheets: Sequence[Sheet]) -> Recognition[PrestressedBridge]:
    """A bridge that only drawings show. Circles in a section may be strands or bars, so they are not read."""
    notes, keys, lines, claims = Notes(), dict[str, Any](), [], list[Claim]()
    for sheet in sheets:
        girders = drawn_girders(sheet)
        layout = _typical_section(sheet, girders, notes)
        keys |= layout
        claims += _claims(sheet, girders, bool(layout))
        outlines = [GirderOutline.of(each.shape.outline) for each in girders]
        if sheet.start is not None or sheet.end is not None:
            notes.warnings.append(f"A precast girder has one section, so the range of {sheet.file} is not used.")
        if all(is_same_section(each.shape, girders[0].shape) for each in girders):
            if sheet.element and not layout:
                lines.append(PrecastLine.model_construct(girders=(sheet.element,), outline=outlines[0]))
            elif "outline" in keys and not is_same_section(shape_of(keys["outline"]), girders[0].shape):
                notes.conflicts.append(
                    Conflict("outline", None, shape_of(keys["outline"]).words, girders[0].shape.words, sheet.file)
                )
            else:
                keys["outline"] = outlines[0]
        elif layout:
            lines += [
                PrecastLine.model_construct(girders=(f"G{n}",), outline=each) for n, each in enumerate(outlines, 1)
            ]
        else:
            notes.gaps.append(f"{sheet.file} shows several different girder sections, so none of them is taken")
        notes.sources["outline"] = sheet.file
    slab = keys.get("deck")
    summary = summarise(
        FORM, girders=keys.get("girders"), spacing=keys.get("spacing"), deck_thickness=slab and slab.thickness
    )
    found = notes.found(PrestressedBridge(name=name, lines=tuple(lines), **keys), summary)
    return replace(found, claims=(*claims, *found.claims))


def compared(found: Recognition[PrestressedBridge], sheet: Sheet) -> Recognition[PrestressedBridge]:
    """A bridge of a model, with a sheet's claims and with whatever the sheet shows otherwise."""
    bridge, girders, notes = found.structure, drawn_girders(sheet), Notes()
    layout, conflicts = _typical_section(sheet, girders, notes), []
    claims = _claims(sheet, girders, bool(layout))
    for claim, drawn in zip(claims, girders, strict=True):
        names = [claim.element] if claim.element in bridge.girder_names else bridge.girder_names
        shapes = [
            shape_of(unit.outline) for name in names for unit in bridge.line(name or "").by_span or () if unit.outline
        ]
        if shapes and not any(is_same_section(shape, drawn.shape) for shape in shapes):
            conflicts.append(Conflict("outline", claim.element, shapes[0].words, drawn.shape.words, sheet.file))
    if layout and bridge.girders and bridge.spacing:
        pairs = [
            ("girders", bridge.girders, layout["girders"]),
            ("spacing", max(bridge.spacing), max(layout["spacing"])),
        ]
        pairs += [("deck.thickness", bridge.deck.thickness or 0.0, layout["deck"].thickness)] if bridge.deck else []
        pairs += [("overhang", max(bridge.overhang), max(layout["overhang"]))] if bridge.overhang else []
        conflicts += [
            Conflict(key, None, ours, theirs, sheet.file)
            for key, ours, theirs in pairs
            if abs(ours - theirs) > 0.01 * ours
        ]
    return replace(
        found, claims=(*found.claims, *claims, *notes.claims), conflicts=(*found.conflicts, *dict.fromkeys(conflicts))
    )
