"""What the checks hand to the drawings: the studs and splices as checked, whether given or designed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from bim_bridge.model import Floats, ISection, Part, stated
from bim_bridge.model.girder import Bolts, GirderBridge, GirderKeys, Splice, Studs
from bim_bridge.model.results import Proposal
from bim_bridge.model.superstructure import SuperstructureLine
from bim_bridge_calc.superstructure.station_map import girder_input
from .arrangement import place_girders
from .section import PLATES
from .solids import solids


@dataclass(frozen=True, eq=False)
class StudLayout:
    studs: Studs
    """With its sizes, gauge, first row and zones all known. Each zone is a whole number of spaces."""
    proposed: bool
    stations: Floats | None = None
    required_pitch: Floats | None = None
    """The widest pitch that fatigue allows at each of ``stations``, where that could be worked out."""


@dataclass(frozen=True)
class SpliceDetail:
    splice: Splice
    """With its gap, bolts, hole size and all three patterns known."""
    location: str
    """The name, as in its checks: "splice 1"."""
    proposed: bool
    before: ISection
    after: ISection
    pretension: float | None = None


@dataclass(frozen=True)
class Details:
    girder: str
    studs: StudLayout | None
    splices: tuple[SpliceDetail, ...]


def proposals(bridge: GirderBridge, details: Iterable[Details]) -> Iterator[Proposal]:
    for each in details:
        if (each.studs and each.studs.proposed) or any(joint.proposed for joint in each.splices):
            line = girder_input(bridge, each.girder)
            keys = {key: getattr(line, key) for key in GirderKeys.model_fields}
            keys |= {"spans": line.spans, "radius": None, "curves": None, "flares": None}  # laid out straight
            alone = bridge.model_copy(update={**keys, "girders": 1, "lines": (), "studs": None, "splices": ()})
            if first := place_girders(alone)[0].shape_at(0.0):
                parts = partial(_parts, alone, each)
                yield Proposal(
                    bridge.name or "", each.girder, "girder", first.top_flange.thickness, parts, _as_keys(line, each)
                )


def _as_keys(line: SuperstructureLine, details: Details) -> GirderKeys:
    """Only what was designed, so that the sizes and bolts that are given for the whole bridge still hold for it."""
    assert isinstance(line, GirderKeys)
    studs, splices = None, None
    if details.studs and details.studs.proposed:
        studs = Studs(first=details.studs.studs.first, zones=details.studs.studs.zones)
    if designed := {joint.splice.at: joint.splice for joint in details.splices if joint.proposed}:
        given = line.splices or tuple(Splice(at=at) for at in designed)
        splices = tuple(_completed(each, designed.get(each.at, each), line.bolts or Bolts()) for each in given)
    return GirderKeys(studs=studs, splices=splices)


def _completed(given: Splice, designed: Splice, usual: Bolts) -> Splice:
    """A part that is given never takes the gap or the bolts of a proposal, which would be a guess at what it has."""
    parts: dict[str, object] = {part: getattr(designed, part) for part in PLATES}
    if all(getattr(given, part) is None for part in PLATES) and designed.bolts:
        chosen = {key: None for key in ("hole", *stated(usual)) if getattr(given.bolts, key, None) is None}
        parts |= {"gap": designed.gap, "bolts": designed.bolts.model_copy(update=chosen)}
    return given.model_copy(update=parts)


def _parts(alone: GirderBridge, details: Details) -> Iterator[Part]:
    if details.studs and details.studs.proposed:
        yield from _fasteners(alone.model_copy(update={"studs": details.studs.studs}), "G1", details.girder)
    for joint in (joint for joint in details.splices if joint.proposed):
        spliced = alone.model_copy(update={"splices": (joint.splice,)})
        yield from _fasteners(spliced, "G1 splice 1", f"{details.girder} {joint.location}")


def _fasteners(alone: GirderBridge, mark: str, name: str) -> Iterator[Part]:
    """The fasteners of a bridge of one girder, renamed, and each measured from the top of the flange at its station."""
    girder = place_girders(alone)[0]
    for part in (part for part in solids(alone) if part.kind in ("stud", "bolt")):
        copies = tuple((x, y, z - shape.top) for x, y, z in part.copies if (shape := girder.shape_at(x)))
        yield replace(part, name=name + part.name.removeprefix(mark), copies=copies)
