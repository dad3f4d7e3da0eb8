"""The integral corner as a system, with the remedies that it offers."""

from collections.abc import Iterator, Sequence
from functools import partial

from bim_bridge.model import Check, Dim, Geometry, Inconsistency, Outcome, overlay
from bim_bridge.model.corner import MOST_STUDS, Abutment, Corner, CornerStuds, EmbeddedGirder
from bim_bridge_calc.recognition.superstructure.sheets import section_of
from bim_bridge_calc.systems import Context, Merger, System, Task, catalogue_for, down, edited, value_at
from bim_bridge_calc.systems.remedies import Candidates, Change, becomes, key_ladder, remedy_each
from . import draw
from .analyse import PLATES, typed_cases
from .check import check
from .frame import Framed
from .layout import groups_of, studs_of
from .needs import needs
from .recognise import recognise
from .recognise.models import BridgeFinder
from .reliance import reliance
from .solids import outlines, solids

_SHORTEST_STUD = 75.0


def _assemble(measured: Corner, typed: Corner, geometry: Geometry, merger: Merger) -> Corner:
    if typed.girder and typed.girder.section:
        drawn = EmbeddedGirder(**dict(section_of(geometry.linked[typed.girder.section])))
        typed = typed.model_copy(update={"girder": overlay(drawn, typed.girder)})
    if typed.studs and typed.studs.groups is not None:
        listed = {"groups": groups_of(studs_of(typed.studs.groups)), "count": typed.studs.placed}
        typed = typed.model_copy(update={"studs": typed.studs.model_copy(update=listed)})
    return merger.merge(_comparable(measured, typed), typed)


def _comparable(measured: Corner, typed: Corner) -> Corner:
    """A designer may count on less width than there is, and may hold the wall below its foot, as piles do."""
    unused: dict[str, object] = {"name": None}
    if typed.tributary_width and typed.tributary_width <= (measured.tributary_width or 0.0):
        unused["tributary_width"] = None
    if measured.abutment and typed.abutment and typed.abutment.height:
        unused["abutment"] = measured.abutment.model_copy(update={"height": None})
    return measured.model_copy(update=unused)


def _problems(corner: Corner) -> Iterator[Inconsistency]:
    girder, wall = corner.girder or EmbeddedGirder(), corner.abutment or Abutment()
    narrowest = min((plate.width for plate in (girder.top_flange, girder.bottom_flange) if plate), default=None)
    if corner.bearing_width and narrowest and corner.bearing_width > narrowest:
        yield "bearing_width", "it is more than the width of a flange", "Give the width that bears, or leave it out."
    if corner.tributary_width and narrowest and corner.tributary_width < narrowest / 2:
        yield "tributary_width", "it is less than half the width of a flange", "Check the number and its unit."
    if wall.height and girder.web and wall.height <= girder.web.width / 2:
        yield "abutment.height", "the wall does not reach below the girder", "Measure from its base to mid-web."
    names = [case.name for case in typed_cases(corner)]
    if len(set(names)) < len(names):
        yield "forces", "two cases have the same name", "Give each its own name."


def _describe(corner: Corner) -> dict[str, object]:
    girder = corner.girder or EmbeddedGirder()
    plates = {key: getattr(girder, key) for key in PLATES}
    return {
        **{key: getattr(corner, key) for key in ("embedment", "tributary_width", "bridge", "support")},
        "holds": corner.girders,
        "plates": {key: [plate.width, plate.thickness] for key, plate in plates.items() if plate},
        "studs": (corner.studs or CornerStuds()).count,
    }


def corner_system(bridges_in: BridgeFinder, framed: Framed) -> System[Corner]:
    """A corner ends a girder bridge, and is given the means to find one in a model and to analyse it as a frame."""
    return System(
        model=Corner,
        prefix="corner",
        recognise=partial(recognise, bridges_in=bridges_in),
        assemble=_assemble,
        problems=_problems,
        questions=lambda corner, found: (),
        describe=_describe,
        sketch=draw.understood,
        solids=solids,
        outlines=outlines,
        check=Task(partial(check, framed=framed), needs),
        remedy=partial(remedy, framed=framed),
        reliance=reliance,
    )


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
