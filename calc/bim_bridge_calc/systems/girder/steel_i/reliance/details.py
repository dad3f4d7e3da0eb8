"""``loads.details`` from the solids of a model's cross-frames, stiffeners, splices and studs."""

import math
from collections.abc import Iterator

import numpy as np

from bim_bridge.model import Dim, Floats, Input
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge.model.superstructure import Loads
from bim_bridge_calc.reconciliation.spans import Spans
from bim_bridge_calc.reconciliation.weighing import STEEL, Scales
from bim_bridge_calc.systems import Merger, edited, value_at
from .platform import carriers, details_of
from .site import SurveyedBridge

_STEP = 0.01  # In kN/m. The load is rounded up to this, so that like girders stay alike.
_LEAST_FRAME = 50.0  # In N. Frames that weigh less are lines or sheets, and stand for members that are not modelled.


def with_details_weighed(bridge: GirderBridge, merger: Merger) -> GirderBridge:
    """Gives the load to each girder that has none typed, if the model shows all the bracing as solids."""
    names = [name for name in bridge.girder_names if _lacks_it(bridge.line(name))]
    measured = merger.found.structure
    if not (names and merger.found.surveys and isinstance(measured, GirderBridge)) or merger.found.not_covered:
        return bridge
    if bridge.girder_names != measured.girder_names or not all(
        len(measured.line(name).cross_frames or ()) >= max(len(bridge.line(name).cross_frames or ()), 1)
        for name in bridge.girder_names
    ):
        return bridge
    surveyed = SurveyedBridge(bridge, merger.found)  # type: ignore[arg-type]
    is_braced = value_at(bridge, "wind.lateral_bracing")
    is_braced = merger.usual.get("wind.lateral_bracing") if is_braced is None else is_braced
    if (is_braced and not surveyed.bodies("bracing")) or (shown := _line_loads(surveyed)) is None:
        return bridge
    loads = {}
    for name, own, girder in zip(bridge.girder_names, shown, surveyed.girders, strict=True):
        spans = np.diff([each.at for each in girder.supports])
        typed = sum(_typed_alone(bridge.line(name), girder.measured, len(spans) + 1)) * girder.girder.line.depth
        loads[name] = round(math.ceil((own + typed * STEEL / spans.sum()) / _STEP - 1e-6) * _STEP, 6)
    source, dim = f"the solids of {len(details_of(surveyed))} details, at 77 kN/m³", Dim.LINE_LOAD
    row = Input(key="loads.details", structure=merger.name, value=0.0, unit=dim.internal, origin="model", dim=dim)
    merger.inputs += [row.model_copy(update={"element": x, "value": loads[x], "source": source}) for x in names]
    merger.warnings.append(_remark(surveyed))
    lines = (
        edited(line, {"loads.details": loads[line.girders[0]]}) if line.girders[0] in names else line
        for line in bridge.lines
    )
    return bridge.model_copy(update={"lines": tuple(lines)})


def _lacks_it(line: Line) -> bool:
    loads = line.loads or Loads()
    return loads.details is None and loads.dc1 is None


def _line_loads(surveyed: SurveyedBridge) -> Floats | None:
    """The mean over each girder's heaviest span. None unless every bay has frames of steel."""
    lines, bodies = carriers(surveyed), details_of(surveyed)
    if not bodies or len({len(line.supports) for line in lines}) > 1:
        return None
    weights = Scales(surveyed.solids, ()).weigh(bodies, np.full(len(bodies), STEEL), surveyed.space, apart=True)
    frames = weights.only(np.array([surveyed.roles.get(bodies[n].index) == "cross-frame" for n in weights.owner]))
    bays = (surveyed.offsets((frames.start + frames.end) / 2) > frames.offset).sum(axis=0)
    for bay, girder in enumerate(surveyed.girders[1:], 1):
        if frames.force[bays == bay].sum() < _LEAST_FRAME * len(girder.measured.cross_frames or ()):
            return None
    spans = Spans(lines, True, surveyed.offsets if surveyed.measured.flares else None)
    edges = np.r_[-1.0, np.arange(1, spans.count), spans.count + 1]
    lengths = np.array([np.diff([each.at for each in girder.supports]) for girder in surveyed.girders])
    return np.asarray((spans.spread(weights, edges) / lengths).max(axis=1))


def _typed_alone(line: Line, shown: Line, supports: int) -> Iterator[float]:
    """The areas in plan of the stiffeners that the project file gives a girder, beyond those of the model."""

    def transverse(line: Line) -> list[float]:
        return [x.plate.area for x in line.stiffeners or () if x.plate for _ in range(len(x.at) * (x.sides or 2))]

    def bearing(line: Line) -> list[float]:
        plates = ((x.plate, (x.pairs or 1) * len(x.supports or range(supports))) for x in line.bearing_stiffeners or ())
        return [plate.area for plate, pairs in plates if plate for _ in range(2 * pairs)]

    for areas in (transverse, bearing):
        yield from sorted(areas(line))[len(areas(shown)) :]


def _remark(surveyed: SurveyedBridge) -> str:
    absent = [
        name for name, role in (("studs", "stud"), ("splice plates", "splice plate")) if not surveyed.bodies(role)
    ]
    absent += ["bolts"] * (not surveyed.bodies("bolt"))
    return (
        "loads.details is weighed from the model's cross-frames and other steel details, and any typed stiffeners."
        + f" The model shows no {' and no '.join(absent)}, so their weight is left out." * bool(absent)
        + " Its coordinates are rounded, so the weight is approximate." * bool(surveyed.rounding)
        + " Type loads.details to allow for more."
    )
