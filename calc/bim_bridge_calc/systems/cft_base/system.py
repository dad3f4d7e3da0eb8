"""The embedded tube base as a system, with the remedies that it offers."""

import math
from collections.abc import Iterator, Sequence

from bim_bridge.model import KSI, Check, Dim, Geometry, Inconsistency, Outcome
from bim_bridge.model.cft_base import CftBase, Tube
from bim_bridge_calc.systems import Context, Merger, System, Task, catalogue_for, down, value_at
from bim_bridge_calc.systems.remedies import Candidates, key_ladder, remedy_each
from . import draw
from .analyse import named_cases
from .check import check
from .needs import needs
from .recognise import recognise
from .reliance import reliance
from .solids import outlines, solids

_STRONGEST = 60.0


def _assemble(measured: CftBase, typed: CftBase, geometry: Geometry, merger: Merger) -> CftBase:
    """The load need not act at the top of the tube, so a typed height contradicts nothing."""
    unused = {"name": None} | ({"height": None} if typed.height else {})
    return merger.merge(measured.model_copy(update=unused), typed)


def _problems(base: CftBase) -> Iterator[Inconsistency]:
    tube, names = base.tube or Tube(), [name for name, _ in named_cases(base)]
    if tube.diameter and tube.thickness and 4 * tube.thickness > tube.diameter:
        yield "tube.thickness", "the wall is more than a quarter of the diameter", "Check both sizes and their units."
    if base.hinge and 4 * (base.hinge.thickness or 0.0) > (base.hinge.diameter or tube.diameter or math.inf):
        yield "hinge.thickness", "the wall is more than a quarter of the diameter", "Check both sizes and their units."
    if len(set(names)) < len(names):
        yield "forces", "two cases have the same name", "Give each its own name."


def _describe(base: CftBase) -> dict[str, object]:
    tube = base.tube or Tube()
    return {"diameter": tube.diameter, "thickness": tube.thickness, "embedment": base.embedment, "height": base.height}


def remedy(base: CftBase, context: Context, outcome: Outcome) -> Outcome:
    return remedy_each(outcome, lambda changed: check(changed, context), lambda rows: _rounds(base, rows))


def _rounds(base: CftBase, rows: Sequence[Check]) -> Iterator[list[Candidates[CftBase]]]:
    wall, diameter = (value_at(base, f"tube.{key}") or 0.0 for key in ("thickness", "diameter"))
    catalogue = catalogue_for(wall)
    if rows[0].id.startswith("cft_base.column"):
        walls = [t for t in catalogue.thicknesses if wall + 0.3 < t <= min(4 * wall, diameter / 4)]
        yield [key_ladder(base, "tube.thickness", "tube wall", walls)]
        return
    if rows[0].id != "cft_base.pressure":
        step, old = catalogue.inch, base.embedment or 0.0
        depths = [down(old, step) + n * step for n in range(1, int((4 * diameter - old) / step) + 1)]
        yield [key_ladder(base, "embedment", "embedment", depths)]
    step, old = 3.0 if catalogue.units == "si" else KSI / 2, value_at(base, "footing.strength") or 0.0
    strengths = [down(old, step) + n * step for n in range(1, int((_STRONGEST - old) / step) + 1)]
    yield [key_ladder(base, "footing.strength", "the footing's concrete", strengths, Dim.STRESS)]


CFT_BASE = System(
    model=CftBase,
    prefix="cft_base",
    recognise=recognise,
    assemble=_assemble,
    problems=_problems,
    questions=lambda base, found: (),
    describe=_describe,
    sketch=draw.understood,
    solids=solids,
    outlines=outlines,
    check=Task(check, needs),
    remedy=remedy,
    reliance=reliance,
)
