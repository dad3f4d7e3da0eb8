"""The slab bridge as a system. Its heavier parts are imported only for a run that has a slab."""

import math
from collections.abc import Sequence
from contextlib import suppress

from bim_bridge.model import Outcome
from bim_bridge.model.slab import Slab
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.systems import Context, System, Task
from .assemble import assemble
from .consistency import problems
from .draw.sheets import understood
from .layout import skews_of
from .needs import needs
from .recognise import recognise
from .reliance import amend, reliance
from .section import Section
from .solids import outlines, solids


def _check(slab: Slab, context: Context) -> Outcome:
    from .check import check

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
