"""What the calculation of a steel girder bridge counts on, and how it takes what the model shows besides."""

from collections.abc import Iterator

from bim_bridge.model import Geometry, GirderLoad, Recognition
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge.model.superstructure import SectionLoss
from bim_bridge_calc.reconciliation import Reconciled
from bim_bridge_calc.reconciliation.declared import Loss, Reliance, keys_of
from bim_bridge_calc.reconciliation.members import BOTTOM_FLANGE, TOP_FLANGE, WEB
from ..section import steel_input
from . import frames
from .braces import braces
from .joints import joints
from .members import members
from .platform import platform
from .site import SurveyedBridge

_PLATES = {TOP_FLANGE: "top_flange", WEB: "web", BOTTOM_FLANGE: "bottom_flange"}
_MOST_LOSS = 0.95  # A plate that is wholly gone is checked as this much gone, so that its section still has properties.


def reliance(bridge: GirderBridge, found: Recognition[GirderBridge], _: Geometry) -> Reliance:
    surveyed = SurveyedBridge(bridge, found)
    drawn = frames.drawn_frames(surveyed)
    return Reliance(
        surveyed.solids,
        [*members(surveyed), *braces(surveyed, drawn)],
        [*joints(surveyed), *frames.joints(surveyed, drawn)],
        platform(surveyed),
        own=surveyed.recognised,
    )


def amend(bridge: GirderBridge, reconciled: Reconciled) -> GirderBridge:
    loads = [GirderLoad(girders=(load.carrier,), **keys_of(load)) for load in reconciled.loads]
    lines = []
    for name in bridge.girder_names:
        line = steel_input(bridge, name)
        if lost := [each for loss in reconciled.losses for each in _section_loss(loss, line)]:
            lines.append(Line(girders=(name,), section_loss=(*(line.section_loss or ()), *lost)))
    changes = {"lines": (*bridge.lines, *lines)} if lines else {}
    return bridge.model_copy(update=changes | ({"added_loads": (*(bridge.added_loads or ()), *loads)} if loads else {}))


def _section_loss(loss: Loss, line: Line) -> Iterator[SectionLoss]:
    """A flange keeps its net area. An opening in a web does more than take area away, so it is only a finding."""
    key = _PLATES.get(loss.member.what)
    if key is None or loss.member.element not in line.girders or (key == "web" and loss.is_through):
        return
    behind = -line.cantilever_lengths[0]
    for segment in line.segments or ():
        start, end, plate = max(loss.start, behind), min(loss.end, segment.to), getattr(segment, key)
        if plate and end > start:
            sizes = {"from": start, "to": end, "loss": min(loss.share, _MOST_LOSS) * plate.thickness}
            yield SectionLoss.model_validate({"plate": key} | {name: round(size, 2) for name, size in sizes.items()})
        behind = segment.to
