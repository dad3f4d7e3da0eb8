"""The pier frame as a system. Its analysis loads scipy and numba, so is imported only when there is one to check."""

from bim_bridge.model import Outcome
from bim_bridge.model.pier import PierFrame
from bim_bridge_calc.systems import Context, System, Task
from .assemble import assemble
from .consistency import problems
from .draw.sheets import understood
from .layout import describe
from .needs import needs
from .recognise import recognise
from .reliance import reliance
from .solids import outlines, solids


def _check(frame: PierFrame, context: Context) -> Outcome:
    from .check import check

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
