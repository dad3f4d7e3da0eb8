"""The section through the footing, and the interaction diagram."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from bim_bridge.model import Check, Dim, Input, Label, Plot, PlotAxis, Quantity, Schedule, Series, format_ratio
from bim_bridge.model.cft_base import CftBase, Fill, Footing, Tube
from bim_bridge.model.drawing import CentreLine, Chain, Drawing, Face, Item, Leader, Line, Mark, View
from bim_bridge.model.outline import Outline, circle, rectangle
from bim_bridge_calc.core import CannotCheckError, need
from bim_bridge_calc.systems.sheets import ROLES, caution_notes, origin_notes, result_tables, stamp
from .analyse import GOVERNING, MODELS, Column, Socket, named_cases
from .needs import needs
from .solids import Shape

SCOPE = (
    "the base is checked with the strengths as given and no partial factors. The models presume a base plate and a "
    "cage of bars round the tube. The footing's punching and bending, and the column's buckling, are not covered."
)
_POINTS = 41


def details(base: CftBase, checks: Sequence[Check] = (), schedules: Sequence[Schedule] = ()) -> list[Drawing]:
    try:
        shape = Shape.of(base)
    except CannotCheckError:
        return []
    views = (
        View("Section through the footing", (*_section(base, shape), *_blocks(base, shape, checks))),
        View("Column", _across(shape)),
    )
    tables = result_tables(checks, schedules)
    notes = (*_materials(base), *([SCOPE[0].upper() + SCOPE[1:]] * bool(checks)), *caution_notes(checks))
    return [Drawing("base", "Embedded column base", base.name or "", views, tables, notes, stamp(checks))]


def understood(base: CftBase, inputs: Sequence[Input]) -> list[Drawing]:
    return [replace(sheet, notes=(*sheet.notes, *origin_notes(inputs, needs(base)))) for sheet in details(base)]


def _materials(base: CftBase) -> Iterator[Label]:
    for name, strength in (
        ("Tube: yield strength ", (base.tube or Tube()).yield_strength),
        ("Fill: strength ", (base.fill or Fill()).strength),
        ("Footing: strength ", (base.footing or Footing()).strength),
    ):
        yield name, Quantity(strength, Dim.STRESS) if strength else "not given", "."
    if not (base.footing and base.footing.below and base.footing.beside):
        yield "Sizes of the footing that have no dimension are nominal."


def _section(base: CftBase, shape: Shape) -> Iterator[Item]:
    """The column is broken off a little above the footing."""
    R, top, footing = shape.D / 2, min(shape.height, 1.2 * shape.D), base.footing or Footing()
    yield Face(shape.footing(), "concrete", "concrete")
    yield Face(Outline(rectangle(shape.t - R, -shape.d, R - shape.t, top)), "concrete", "tint")
    for side in (-1, 1):
        yield Face(Outline(rectangle(side * R, -shape.d, side * (R - shape.t), top)), "steel", "solid")
    yield CentreLine((0, -shape.depth), (0, top))
    yield Chain("left", (-shape.depth, -shape.d, 0) if footing.below else (-shape.d, 0), _embedment_names(footing))
    yield Chain("bottom", (-shape.half_width, -R, R, shape.half_width) if footing.beside else (-R, R))
    if base.height:
        yield Mark((-R, 0.9 * top), "arrow", 0.0, "load")
        yield Leader((R, 0.9 * top), ("Lateral load ", Quantity(base.height, Dim.DISTANCE), "\nabove the footing"))


def _embedment_names(footing: Footing) -> tuple[Label, ...]:
    return ("", "d = ") if footing.below else ("d = ",)


def _blocks(base: CftBase, shape: Shape, checks: Sequence[Check]) -> Iterator[Item]:
    """Model 2 at its capacity, in the case that governs."""
    worst = next((row for row in checks if row.id.endswith("stronger_than_column") and row.ratio is not None), None)
    if worst is None:
        return
    socket = Socket.of(base, dict(named_cases(base))[worst.combination or ""].compression or 0.0)
    state, R, width = socket.pushed_at(need(base.height, "height")), shape.D / 2, 0.5 * shape.D
    x, under = float(state.x), width * float(socket.pressure) / socket.f_a
    for side, bottom, top in ((1, -x, 0.0), (-1, -shape.d, -x)):
        if top > bottom:
            yield Face(Outline(rectangle(side * R, bottom, side * (R + width), top)), "load", "tint")
            yield Mark((side * R, (bottom + top) / 2), "arrow", math.pi * (side > 0), "load")
    yield Line(((-R - width, -x), (R + width, -x)), "hidden")
    yield Leader(
        (R + width, -x / 2), ("Bearing ", Quantity(socket.f_a, Dim.STRESS), "\nto x = ", Quantity(round(x), Dim.LENGTH))
    )
    if under:
        yield Face(Outline(rectangle(-R, -shape.d - under, R, -shape.d)), "load", "tint")
        pressure, friction = Quantity(float(socket.pressure), Dim.STRESS), Quantity(float(state.F), Dim.FORCE)
        yield Leader((R, -shape.d - under / 2), ("Pressure ", pressure, "\nFriction ", friction))
    ratio = f"Column / base = {format_ratio(worst.ratio or 0.0)}\n(Model 2, {worst.combination})"
    yield Leader((R, 0.3 * shape.D), ratio, role=ROLES[worst.status])


def _across(shape: Shape) -> tuple[Item, ...]:
    R = shape.D / 2
    return (
        Face(Outline(circle(0, 0, shape.D - 2 * shape.t)), "concrete", "tint"),
        Face(shape.tube(), "steel", "solid"),
        Chain("bottom", (-R, R)),
        Leader((R, 0), ("Wall ", Quantity(shape.t, Dim.LENGTH))),
    )


def plots(base: CftBase) -> list[Plot]:
    """Axial force against moment."""
    series: list[Series] = []
    with suppress(CannotCheckError):
        column = Column.of(base)
        forces = np.linspace(-column.tension_load, column.squash_load, 2 * _POINTS)
        series.append(Series("Column, fully plastic", [float(column.moment(N)) for N in forces], forces))
    with suppress(CannotCheckError):
        unloaded, L = Socket.of(base, 0.0), need(base.height, "height")
        forces = 0.9999 * unloaded.f_a * math.pi * unloaded.D**2 / 4 * np.linspace(0, 1, _POINTS) ** 2
        for model in MODELS:
            moments = [float(Socket.of(base, N).pushed_at(L, model).M_u) for N in forces]
            series.append(Series(f"Base, Model {model}", moments, forces, "line" if model == GOVERNING else "dashed"))
    if not series:
        return []
    axes = PlotAxis("Moment", Dim.MOMENT), PlotAxis("Compression", Dim.FORCE)
    return [Plot("interaction", "Column and base", base.name or "", *axes, (*series, *_load_points(base)))]


def _load_points(base: CftBase) -> Iterator[Series]:
    for _, case in named_cases(base):
        if case.compression is None:
            continue
        with suppress(CannotCheckError):
            hinge = float(Column.at_hinge(base).moment(case.compression)) * (base.overstrength or 1.0)
            yield Series("Hinge in the column", [hinge], [case.compression], "points", "limit")
        if moment := abs(case.moment or (case.shear or 0.0) * (base.height or 0.0)):
            yield Series("Design forces", [moment], [case.compression], "points")
