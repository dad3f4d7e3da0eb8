"""A sheet for each different elastomeric pad."""

from collections.abc import Iterator, Sequence

from bim_bridge.model import Check, Dim, Drawing, Label, Outline, Quantity, circle, counted, grouped, listed, rectangle
from bim_bridge.model.drawing import CentreLine, Chain, Face, Item, Leader, Line, Measure, Table, View
from bim_bridge.model.superstructure import Bearing
from bim_bridge.model.superstructure.bearings import PAD_KEYS
from bim_bridge_calc.systems.sheets import caution_notes, check_table, stamp
from ..aashto.bearings import OF_PADS
from ..aashto.bearings.demands import Seat
from .solids import SIDE_COVER


def pad_sheets(structure: str, seats: Sequence[Seat], checks: Sequence[Check]) -> Iterator[Drawing]:
    """Each with the worst row of every check of its pads."""
    drawable = [seat for seat in seats if seat.keys.is_pad and seat.keys.plan and seat.keys.height]
    kinds = grouped(
        drawable, lambda seat: tuple(getattr(seat.keys, key) for key in (*PAD_KEYS, "shim_strength", "holes"))
    )
    for number, alike in enumerate(kinds, 1):
        places, keys = {(seat.name, seat.location) for seat in alike}, alike[0].keys
        own = [row for row in checks if row.id in OF_PADS and (row.element, row.location) in places]
        worst = [max(rows, key=_concern) for rows in grouped(own, lambda row: row.id)]
        named = [row.model_copy(update={"id": f"{row.id}, {row.element}"}) for row in worst]
        yield Drawing(
            f"pad-EB{number}",
            f"Elastomeric bearing EB{number}",
            structure,
            (_plan(keys), _section(keys)),
            (_places(alike), check_table(named)),
            (*_notes(keys), *caution_notes(worst)),
            stamp(own),
        )


def _concern(row: Check) -> tuple[bool, bool, float]:
    return row.status == "fail", row.ratio is None, row.ratio or 0.0


def _plan(keys: Bearing) -> View:
    x, y = (side / 2 for side in keys.plan or ())
    outer, shim = (
        circle(0, 0, 2 * (x - inset)) if keys.diameter else rectangle(inset - x, inset - y, x - inset, y - inset)
        for inset in (0.0, SIDE_COVER)
    )
    items = (
        Face(Outline(outer), "bearing"),
        Line(shim.tolist(), "hidden", closed=True),
        CentreLine((-x, 0.0), (x, 0.0), "CL girder"),
        CentreLine((0.0, -y), (0.0, y), "CL bearing"),
        Chain("bottom", (-x, x)),
        Chain("left", (-y, y)),
    )
    return View("Plan", items)


def _section(keys: Bearing) -> View:
    x, height, shim = (keys.plan or (0.0,))[0] / 2, keys.height or 0.0, keys.shim or 0.0
    levels, inner = keys.shim_levels, x - SIDE_COVER
    items: tuple[Item, ...] = (
        Face(Outline(rectangle(-x, 0, x, height)), "bearing"),
        *(Face(Outline(rectangle(-inner, z, inner, z + shim)), "plate", "solid") for z in levels),
        Leader((inner / 2, levels[-1] + shim / 2), (f"{len(levels)} shims, ", Measure(shim), " thick"), "top"),
        Leader((inner, (levels[0] + shim + levels[1]) / 2), (f"{keys.layers} layers of ", Measure(keys.layer or 0.0))),
        Leader((inner, height - (keys.cover or 0.0) / 2), ("Covers of ", Measure(keys.cover or 0.0))),
        Chain("bottom", (-x, x)),
        Chain("left", (0.0, height)),
    )
    return View("Section along the girder", items)


def _places(seats: Sequence[Seat]) -> Table:
    rows = tuple(
        (
            str(alike[0].location or "each support"),
            listed(list(dict.fromkeys(seat.name for seat in alike))),
            (alike[0].keys.fixity or "unknown").replace("_", " "),
            str(sum(seat.count for seat in alike)) if alike[0].place else "",
        )
        for alike in grouped(sorted(seats, key=lambda x: x.support or 0), lambda x: (x.support, x.keys.fixity))
    )
    return Table("Where it is used", ("Support", "Girders", "Fixity", "Pads"), rows)


def _notes(keys: Bearing) -> Iterator[Label]:
    if keys.shear_modulus:
        yield "The elastomer has a specified shear modulus of ", Quantity(keys.shear_modulus, Dim.STRESS), "."
    elif keys.hardness:
        yield f"The elastomer has a hardness of {keys.hardness} Shore A."
    if keys.shim_strength:
        yield "The shims have a yield strength of ", Quantity(keys.shim_strength, Dim.STRESS), "."
    for alike in grouped(keys.holes or (), float):
        yield f"It has {counted(len(alike), 'hole')} of ", Quantity(alike[0], Dim.LENGTH), ", not drawn."
    yield "The side cover is nominal. Sole plates, anchors and guides are not drawn."
