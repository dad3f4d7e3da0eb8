"""The embedded tube base as a system."""

import math
from collections.abc import Iterator

from bim_bridge.model.cft_base import CftBase, Tube
from bim_bridge.model.geometry import Geometry
from bim_bridge.model.structure import Inconsistency
from bim_bridge_calc.systems.cft_base import check, draw
from bim_bridge_calc.systems.cft_base.analyse import named_cases
from bim_bridge_calc.systems.cft_base.needs import needs
from bim_bridge_calc.systems.cft_base.recognise import recognise
from bim_bridge_calc.systems.cft_base.reliance import reliance
from bim_bridge_calc.systems.cft_base.remedy import remedy
from bim_bridge_calc.systems.cft_base.solids import outlines, solids
from bim_bridge_calc.systems.merging import Merger
from bim_bridge_calc.systems.system import System, Task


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
    check=Task(check.check, needs),
    remedy=remedy,
    reliance=reliance,
)
