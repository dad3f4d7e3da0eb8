"""Remedies for an embedded girder: its embedment, its web and its studs."""

from collections.abc import Iterator, Sequence

from bim_bridge.model.corner import MOST_STUDS, Corner
from bim_bridge.model.results import Check, Outcome
from bim_bridge.model.units import Dim
from bim_bridge_calc.systems.corner.check import check
from bim_bridge_calc.systems.corner.frame import Framed
from bim_bridge_calc.systems.editing import edited, value_at
from bim_bridge_calc.systems.remedies import Candidates, Change, becomes, key_ladder, remedy_each
from bim_bridge_calc.systems.stock import catalogue_for, down
from bim_bridge_calc.systems.system import Context

_SHORTEST_STUD = 75.0


def remedy(corner: Corner, context: Context, outcome: Outcome, framed: Framed) -> Outcome:
    return remedy_each(outcome, lambda changed: check(changed, context, framed), lambda rows: _rounds(corner, rows))


def _rounds(corner: Corner, rows: Sequence[Check]) -> Iterator[list[Candidates[Corner]]]:
    web = value_at(corner, "girder.web.thickness") or 0.0
    catalogue = catalogue_for(web)
    if rows[0].id == "corner.shear":
        thicker = [t for t in catalogue.thicknesses if web + 0.3 < t <= 3 * web]
        yield [key_ladder(corner, "girder.web.thickness", "web", thicker)]
        return
    if rows[0].id == "corner.studs":
        yield [_more_studs(corner)]
    elif rows[0].id == "corner.studs.head_cover":
        height = down(value_at(corner, "studs.height") or 0.0, catalogue.fine)
        heights = [height - n * catalogue.fine for n in range(10) if height - n * catalogue.fine >= _SHORTEST_STUD]
        yield [key_ladder(corner, "studs.height", "stud height", heights)]
        return
    elif rows[0].id.startswith("corner.studs") and value_at(corner, "studs.groups"):
        words = ("a new layout of the studs (leave studs.groups out, and one is drawn)",)
        changes = {"studs.groups": None, "studs.count": value_at(corner, "studs.placed")}
        yield [[Change(words, edited(corner, changes), 0.0)]]
    step, old = catalogue.station, corner.embedment or 0.0
    yield [
        key_ladder(
            corner, "embedment", "embedment", [down(old, step) + n * step for n in range(1, int(1.5 * old / step))]
        )
    ]


def _more_studs(corner: Corner) -> Candidates[Corner]:
    """Where they are to stand is left to the layout."""
    old = value_at(corner, "studs.placed") or value_at(corner, "studs.count")
    counts = () if old is None else range(old + 1, min(4 * old + 200, MOST_STUDS))
    anew = (", laid out anew (leave studs.groups out),",) if value_at(corner, "studs.groups") else ()
    return [
        Change(
            (*becomes("studs", old, new, Dim.NONE), *anew),
            edited(corner, {"studs.count": new, "studs.groups": None}),
            new - old,
        )
        for new in counts
    ]
