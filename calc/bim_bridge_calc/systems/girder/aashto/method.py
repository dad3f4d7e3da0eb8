"""When girders may be analysed one by one, and when the whole bridge must be: 4.6.1.2.4b and 4.6.2.2."""

from typing import TYPE_CHECKING, cast

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.codes.aashto import curved
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.superstructure import SENSES, GirderLine
from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.superstructure.cross_frames import cross_frames_of
from .distribution import OutOfRangeError

if TYPE_CHECKING:
    from .design_code import Edition
    from .live_load import LiveLoads

_SAMPLES = 50


def greatest_curvatures(line: GirderLine) -> Floats:
    """The magnitude of a girder's curvature at its greatest in each span."""
    parts = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    stations = line.supports[:-1, None] + line.spans[:, None] * parts
    return np.asarray(np.abs(line.framing.plan.curvature_of(line.position, stations)).max(axis=1))


def why_not_straight(line: GirderLine) -> str | None:
    """Why the plan keeps a girder from being analysed as a straight line. It raises if the plan is unknown."""
    if line.bridge.flares:
        return "the girders or the edges of the deck are not parallel (4.6.2.2.1)"
    if not line.bridge.is_curved:
        return None
    if line.is_articulated:
        return "the girders are curved and have hinges or cantilevers"
    ends = line.continuous[:-1].astype(int) + line.continuous[1:]
    angle = float((np.array(curved.ARC_SPAN_FACTORS)[ends] * line.spans * greatest_curvatures(line)).max())
    if angle >= curved.FLAT_CURVE:
        return f"the arc span over the radius is {angle:.3f}, not less than {curved.FLAT_CURVE} (4.6.1.2.4b)"
    if np.abs(line.skews).max() > curved.NEARLY_RADIAL + 1e-9:
        return "a support on the curve is more than 10° from radial (4.6.1.2.4b)"
    return None


def require_flat_curve(line: GirderLine) -> None:
    if reason := why_not_straight(line):
        raise CannotCheckError(f'{reason}, so the girders cannot be analysed alone; set analysis.method = "refined"')


def why_not_distributed(analysis: Analysis) -> str | None:
    """Why the distribution factors do not cover some girder; None if they do, or if too little is known to tell."""
    for group in analysis.identical_groups():
        traffic = cast("LiveLoads", analysis.beam(group[0]).traffic)
        try:
            for component in ("moment", "shear"):
                for sense in SENSES:
                    traffic.factor(component, sense)
        except OutOfRangeError as error:
            return error.cause
        except CannotCheckError:
            continue
    return None


def _has_known_frames(analysis: Analysis) -> bool:
    try:
        frames = cross_frames_of(analysis.framing)
        return all(frame.is_known for frame in frames) and analysis.section("G1").suits_refinement
    except CannotCheckError:
        return False


def calls_for_refinement(analysis: Analysis) -> bool:
    """Straight girders past the range of the factors stay line girders while their cross-frames are unknown.

    Their dead loads can then still be checked, and the rows of live load say what would settle them.
    """
    bridge = analysis.framing.bridge
    if bridge.is_curved or bridge.flares:
        try:
            if any(map(why_not_straight, analysis.framing.lines)):
                return True
        except CannotCheckError:
            return True
    if bridge.code and cast("Edition", analysis.editions[bridge.code]).examples_only:
        return False
    if any(line.is_articulated for line in analysis.framing.lines):
        return False
    can_be_refined = bridge.composite and (bridge.girders or 0) > 1 and _has_known_frames(analysis)
    return bool(can_be_refined and why_not_distributed(analysis))
