"""The pier frame as a system. Its analysis loads scipy and numba, so is imported only when there is one to check."""

from bim_bridge.model.pier import PierFrame
from bim_bridge.model.results import Outcome
from bim_bridge_calc.systems.pier.assemble import assemble
from bim_bridge_calc.systems.pier.consistency import problems
from bim_bridge_calc.systems.pier.draw.sheets import understood
from bim_bridge_calc.systems.pier.layout import describe
from bim_bridge_calc.systems.pier.needs import needs
from bim_bridge_calc.systems.pier.recognise import recognise
from bim_bridge_calc.systems.pier.reliance import reliance
from bim_bridge_calc.systems.pier.solids import outlines, solids
from bim_bridge_calc.systems.system import Context, System, Task


def _check(frame: PierFrame, context: Context) -> Outcome:
    from bim_bridge_calc.systems.pier.check import check

    return check(frame, context)


PIER_FRAME = System(
    model=PierFrame,
    prefix="pier",
    recognise=recognise,
    assemble=assemble,
    problems=problems,
    questions=lambda frame, found: (),
    describe=describe,
    sketch=understood,
    solids=solids,
    outlines=outlines,
    check=Task(_check, needs),
    reliance=reliance,
)
