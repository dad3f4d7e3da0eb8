"""The integral corner as a system."""

from collections.abc import Iterator
from functools import partial

from bim_bridge.model.corner import Abutment, Corner, CornerStuds, EmbeddedGirder
from bim_bridge.model.fields import overlay
from bim_bridge.model.geometry import Geometry
from bim_bridge.model.structure import Inconsistency
from bim_bridge_calc.recognition.superstructure.sheets import section_of
from bim_bridge_calc.systems.corner import check, draw
from bim_bridge_calc.systems.corner.analyse import PLATES, typed_cases
from bim_bridge_calc.systems.corner.frame import Framed
from bim_bridge_calc.systems.corner.layout import groups_of, studs_of
from bim_bridge_calc.systems.corner.needs import needs
from bim_bridge_calc.systems.corner.recognise import recognise
from bim_bridge_calc.systems.corner.recognise.models import BridgeFinder
from bim_bridge_calc.systems.corner.reliance import reliance
from bim_bridge_calc.systems.corner.remedy import remedy
from bim_bridge_calc.systems.corner.solids import outlines, solids
from bim_bridge_calc.systems.merging import Merger
from bim_bridge_calc.systems.system import System, Task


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
        check=Task(partial(check.check, framed=framed), needs),
        remedy=partial(remedy, framed=framed),
        reliance=reliance,
    )
