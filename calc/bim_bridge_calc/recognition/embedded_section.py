"""What a DXF sheet shows of a corner."""

from bim_bridge.model.corner import Corner, EmbeddedGirder
from bim_bridge.model.geometry import Ref, Sheet
from bim_bridge.model.outline import Outline
from bim_bridge.model.sections import ISection
from bim_bridge.model.structure import Claim, Recognition
from bim_bridge_calc.recognition.embedment import embedded_on
from bim_bridge_calc.recognition.i_section import fit_i

_FEWEST_CORNERS = 12  # The outline of a plain I section has so many.


def corner_on(sheet: Sheet, *, expected: bool = False) -> Recognition[Corner] | None:
    """One I section that is cast into another outline, or has a section along it that runs into one.

    Where a corner is ``expected``, an I section alone will do.
    """
    sections: dict[ISection, list[Ref]] = {}
    cast_in = False
    for region in sheet.regions:
        holes = [Outline(hole) for hole in region.outline.holes]
        for outline in (region.outline, *region.parts, *holes):
            if len(outline.outer) >= _FEWEST_CORNERS and (section := fit_i(outline)):
                sections.setdefault(section, []).append(region.ref)
                cast_in |= outline in holes
    if len(sections) != 1:
        return None
    ((section, refs),) = sections.items()
    if not (section.top_flange and section.web and section.bottom_flange):
        return None
    depth = section.top_flange.thickness + section.web.width + section.bottom_flange.thickness
    sunk = min(embedded_on(sheet, depth, upright=False), key=lambda each: each.embedment, default=None)
    if not (sunk or cast_in or expected):
        return None
    corner = Corner(girder=EmbeddedGirder(**dict(section)), embedment=sunk.embedment if sunk else None)
    claims = tuple(
        Claim(ref, "corner", checks=("corner.",)) for ref in dict.fromkeys((*refs, *(sunk.refs if sunk else ())))
    )
    return Recognition(corner, claims, sources=dict.fromkeys(("girder", "embedment"), sheet.file))
