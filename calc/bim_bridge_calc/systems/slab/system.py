"""The slab bridge as a system. Its heavier parts are imported only for a run that has a slab."""

import math
from collections.abc import Sequence
from contextlib import suppress

from bim_bridge.model.results import Outcome
from bim_bridge.model.slab import Slab
from bim_bridge_calc.core.check_log import CannotCheckError
from bim_bridge_calc.systems.slab.assemble import assemble
from bim_bridge_calc.systems.slab.consistency import problems
from bim_bridge_calc.systems.slab.draw.sheets import understood
from bim_bridge_calc.systems.slab.layout import skews_of
from bim_bridge_calc.systems.slab.needs import needs
from bim_bridge_calc.systems.slab.recognise import recognise
from bim_bridge_calc.systems.slab.reliance import amend, reliance
from bim_bridge_calc.systems.slab.section import Section
from bim_bridge_calc.systems.slab.solids import outlines, solids
from bim_bridge_calc.systems.system import Context, System, Task


def _check(slab: Slab, context: Context) -> Outcome:
    from bim_bridge_calc.systems.slab.check import check

    return check(slab, context)


def _describe(slab: Slab) -> dict[str, object]:
    skews: Sequence[float] = skews_of(slab) or ()
    if len(skews) == 1 and slab.spans:
        skews = [*skews] * (len(slab.spans) + 1)
    entry: dict[str, object] = {"spans": slab.spans, "skew_deg": [math.degrees(skew) for skew in skews] or None}
    entry |= {"width": slab.width, "depth": slab.depth, "webs": slab.webs, "voids": None}
    if not problems(slab):
        with suppress(CannotCheckError):
            section = Section(slab)
            entry |= {"webs": len(section.webs), "voids": len(section.inner_holes)}
            entry["cantilevers"] = [section.core[0], section.width - section.core[1]]
    return entry


SLAB = System(
    model=Slab,
    prefix="slab",
    recognise=recognise,
    assemble=assemble,
    problems=problems,
    questions=lambda slab, found: (),
    describe=_describe,
    sketch=understood,
    solids=solids,
    outlines=outlines,
    check=Task(_check, needs),
    reliance=reliance,
    amend=amend,
)
