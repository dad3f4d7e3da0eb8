"""Slab bridges from the geometry of models and drawings. Shapely is imported only once something may be one."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from bim_bridge.model import Element, Geometry, Recognition, Region, Solid, flatten
from bim_bridge.model.slab import Slab
from bim_bridge_calc.recognition import is_bearing, is_built, is_service, material_kind
from bim_bridge_calc.systems import held_against
from ..layout import typed_as

_DECKS = ("IfcSlab", "IfcBeam", "IfcMember", "IfcBuil", "IfcCivilElement", "IfcElementAssembly", "IfcProxy")
_LEAST_WIDTH, _LEAST_LENGTH = 2000.0, 3000.0  # A smaller slab carries no lane of traffic.
_SHALLOWEST = 200  # A thinner slab is a deck on girders.


def recognise(geometry: Geometry, typed: Sequence[Slab] = ()) -> tuple[Recognition[Slab], ...]:
    """Every slab that is plainly shown. ``typed`` gives only hints: that there is one, its name and where it starts."""
    found = list(_in_models(geometry, typed))
    for sheet in geometry.sheets:
        is_expected = sheet.structure in (None, *(slab.name for slab in typed)) and bool(typed or found)
        is_expected &= not any(each.ref in geometry.claimed for each in sheet.regions)
        regions = [each for each in sheet.regions if _is_wide(each, is_expected)]
        if not regions:
            continue
        from . import drawings

        for drawn in drawings.drawn_sections(sheet, regions, is_expected=is_expected):
            if held := held_against(found, sheet, partial(drawings.compared, drawn=drawn, typed=typed)):
                found = held
            else:
                name = sheet.structure or _only_name(geometry, typed)
                found.append(drawings.slab_from(drawn, name, typed))
    return tuple(found)


def _is_wide(region: Region, is_expected: bool) -> bool:
    width, depth = np.ptp(flatten(region.outline.outer), axis=0)
    return bool(
        width >= max(_LEAST_WIDTH, 2 * depth)
        and depth >= _SHALLOWEST
        and (is_expected or len(region.outline.holes) > 0)
    )


def _may_be_deck(element: Element) -> bool:
    if not element.ifc_class.startswith(_DECKS) or element.predefined_type in ("BASESLAB", "APPROACH_SLAB", "ROOF"):
        return False
    return (
        material_kind(element) in ("concrete", None) and any(map(_is_broad, element.solids)) and not is_bearing(element)
    )


def _is_broad(solid: Solid) -> bool:
    """A rib that is curved or turned in plan has a large box too, but covers little of it."""
    if not len(solid.faces):
        return False
    size = solid.bounds[1, :2] - solid.bounds[0, :2]
    if size.min() < _LEAST_WIDTH or size.max() < _LEAST_LENGTH:
        return False
    a, b, c = (solid.vertices[:, 0] + 1j * solid.vertices[:, 1])[solid.faces.T]
    covered = np.abs(((b - a).conj() * (c - a)).imag).sum() / 4  # the top and the soffit each cover it once
    return bool(covered >= _LEAST_WIDTH / 2 * np.hypot(*size))


def _in_models(geometry: Geometry, typed: Sequence[Slab]) -> Iterator[Recognition[Slab]]:
    free = [each for each in geometry.elements if each.ref not in geometry.claimed and each.solids]
    if not (decks := [element for element in free if _may_be_deck(element)]):
        return
    from .candidates import candidates
    from .models import SlabReader

    slabs = candidates(geometry, [each for each in free if is_built(each) and not is_service(each)], decks, typed)
    for n, candidate in enumerate(sorted(slabs, key=lambda each: each.block.bodies[0].element.ref), 1):
        name = f"Slab {n}" if len(slabs) > 1 else _only_name(geometry, typed)
        yield SlabReader(candidate, geometry, typed_as(name, typed)).found(name)


def _only_name(geometry: Geometry, typed: Sequence[Slab]) -> str:
    return (typed[0].name if len(typed) == 1 else None) or ("Slab" if geometry.claimed else "Main")
