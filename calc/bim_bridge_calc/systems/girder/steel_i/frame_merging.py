"""Holds the typed cross-frames against the measured ones, member by member."""

from typing import Any, TypeVar

from bim_bridge.model import Dim
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import Brace, Bracing, FrameKeys
from bim_bridge_calc.recognition.superstructure.notes import metres
from bim_bridge_calc.superstructure.cross_frames import CrossFrame
from bim_bridge_calc.systems import Merger, without
from .recognise.frame_members import is_same_area
from .recognise.frames import is_same

K = TypeVar("K", bound=FrameKeys)
_WORK_LINE = 50.0
"""A chord's work line may be its centroid or its line of bolts, so a typed depth may be this far from the measured."""
_MEMBERS = ("type", "chords", "top_chord", "diagonals")


def bracing_left_open(measured: GirderBridge, typed: Bracing | None, merger: Merger) -> GirderBridge:
    """The measured bridge, without what the project file says of the frames. Each contradiction is a finding."""
    if typed is None or (shown := measured.bracing) is None:
        return measured
    frames = shown.frames and tuple(
        _left_open(each, typed, merger, CrossFrame.name_of(each.bay - 1), f"the frame at {metres(each.at[0])}: ")
        for each in shown.frames
    )
    bracing = _left_open(shown, typed, merger, None, "").model_copy(update={"frames": frames})
    return measured.model_copy(update={"bracing": bracing})


def _left_open(shown: K, typed: Bracing, merger: Merger, element: str | None, place: str) -> K:
    """A frame whose depth differs from the typed one keeps its own, as those at the supports often do."""
    slack, settled = merger.found.tolerance, []
    for key in _MEMBERS:
        ours, theirs = getattr(shown, key), getattr(typed, key)
        if ours is not None and theirs is not None and _is_stated(theirs):
            doubt = slack * (f"bracing.{key}" in merger.found.uncertain_keys)
            if not (ours == theirs or (isinstance(ours, Brace) and _agrees(ours, theirs, doubt))):
                merger.contradict(f"bracing.{key}", element, f"{place}{ours}", str(theirs), Dim.NONE)
            settled.append(key)
    for key in ("depth", "top"):
        ours, theirs = getattr(shown, key), getattr(typed, key)
        settled += [key] * (None not in (ours, theirs) and abs(ours - theirs) <= _WORK_LINE + slack)
    return without(shown, *settled)


def _agrees(measured: Brace, typed: Brace, rounding: float) -> bool:
    """A typed area may stand for any shape."""
    is_by_area = not typed.angle and all(is_same_area(each, typed) for each in measured.sections)
    return is_by_area or is_same(measured, typed, rounding)


def _is_stated(value: Any) -> bool:
    """A member may be typed with its length alone."""
    return not isinstance(value, Brace) or bool(value.angle) or value.area is not None
