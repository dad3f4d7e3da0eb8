"""The keys that the cross-frames lack, each with a typical value that fits the girders."""

from collections.abc import Iterator
from contextlib import suppress

from bim_bridge.model import Missing
from bim_bridge.model.superstructure import Bracing, FrameKeys, SteelAngle
from bim_bridge_calc.codes.aashto.bracing import FULL_DEPTH, SLENDEREST_STRUT
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.superstructure.cross_frames import cross_frames_of

_ANGLES = ("127 x 127 x 12.7 mm", "152 x 152 x 15.9 mm", "203 x 203 x 19 mm")
_CONNECTION = (
    '{ bolts = 4, pitch = "75 mm", diameter = "22 mm", grade = "A325", threads = "excluded", surface_class = "B" }'
)
_DIAPHRAGM = '{ top_flange = "180 x 14 mm", web = "430 x 10 mm", bottom_flange = "180 x 14 mm" }'
_SKEWED = 1.07  # A frame along a skew of 20° is this much longer than its bay is wide.


def _frames(analysis: Analysis) -> list[FrameKeys]:
    try:
        return [frame.keys for frame in cross_frames_of(analysis.framing)]
    except CannotCheckError:
        return [analysis.framing.bridge.bracing or Bracing()]


def frame_needs(analysis: Analysis, purpose: str) -> Iterator[Missing]:
    """The type, the depth and the members."""
    bridge, depth = analysis.framing.bridge, 1000.0
    with suppress(CannotCheckError):
        extents = (analysis.section(name).extent for name in analysis.framing.names)
        depth = FULL_DEPTH * min(float((each.haunch_base + each.depth_below).min()) for each in extents)
    radius = max(bridge.spacing or (0.0,)) * (_SKEWED if any(bridge.skew or ()) else 1) / SLENDEREST_STRUT[True]
    angle = next((each for each in _ANGLES if SteelAngle.model_validate(each).radii[1] >= radius), _ANGLES[-1])
    truss = {"depth": f'"{depth // 10 * 10:.0f} mm"'} | dict.fromkeys(
        ("chords", "diagonals"), f'{{ angle = "{angle}" }}'
    )
    lacking: dict[str, str] = {}
    for keys in _frames(analysis):
        wanted = {} if keys.concrete else {"diaphragm": _DIAPHRAGM}
        wanted = wanted if keys.type == "diaphragm" else {"type": '"k"'} | truss
        lacking |= {key: example for key, example in wanted.items() if getattr(keys, key) is None}
    return (Missing(f"bracing.{key}", example, purpose) for key, example in lacking.items())


def for_checks(analysis: Analysis) -> Iterator[Missing]:
    """They are asked for only where the analysis needs the frames, or the project file has their table."""
    bracing = analysis.framing.bridge.bracing
    if analysis.is_refined or (bracing and bracing.is_typed):
        yield from frame_needs(analysis, "The cross-frames.")
        if any(keys.connection is None and keys.type != "diaphragm" for keys in _frames(analysis)):
            yield Missing("bracing.connection", _CONNECTION, "The bolts or welds at each end of the frames' members.")
