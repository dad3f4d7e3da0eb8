"""Whether the cross-frames are whole, and whether they join all the girders."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bim_bridge.model import Dim, Flags, Ints, listed
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.core import CannotCheckError, Limit, cached_method
from bim_bridge_calc.recognition.superstructure.notes import metres
from bim_bridge_calc.superstructure.cross_frames import ROLES, CrossFrame
from bim_bridge_calc.superstructure.framing import AT_SUPPORT
from bim_bridge_calc.superstructure.station_map import SAME_PLACE
from .frames import Frames, Kind

LAYOUT, MEMBERS = "bracing.layout", "bracing.members"
_WHOLE_FRAME = unconfirmed("That a frame on a curve needs diagonals and both chords")
_MET_CHORD = {"k": "bottom chord", "inverted_k": "top chord"}
_STAGGER = 0.75
"""A frame of the next bay goes on with a line if it is within this part of the spacing of the frames."""


def members(kind: Kind) -> Iterator[Limit]:
    """The members that a frame cannot do without: on a curve all, and otherwise those that let it carry any shear."""
    lacking, form = kind.frame.lacking, kind.keys.type or ""
    count = len(ROLES) - len(lacking)
    if kind.frames.first.bridge.is_curved:
        yield Limit(len(ROLES), count, Dim.NONE, "6.7.4.2.1", cautions=[_WHOLE_FRAME], id=MEMBERS)
    elif lacking:
        said = f"with no {' or '.join(lacking)}, the frame is a mechanism and braces nothing"
        is_idle: Flags | bool = _MET_CHORD.get(form) in lacking or (form.endswith("z") and count == 1)
        if "diagonal" in lacking:  # Struts may lean on another frame, and heavy ones may be built in at their ends.
            is_idle = ~_has_support(kind.frames)[kind.numbers] & all(bar.section.angle for bar in kind.frame.bars)
        yield Limit(len(ROLES), count, Dim.NONE, "6.7.4.2.1", reason=said, id=MEMBERS, applies=is_idle)


def _has_support(frames: Frames) -> Flags:
    """Whether any frame in its line has diagonals, or may have."""
    found = np.ones(len(frames.each), dtype=bool)
    for kind in frames.kinds:
        with suppress(CannotCheckError):
            found[kind.numbers] = "diagonal" not in kind.frame.lacking
    for _ in frames.girders:
        found |= (found[_onward(frames)] & (_onward(frames) >= 0)).any(axis=0)
    return found


def mechanism(kind: Kind) -> str | None:
    """Why the frame does not hold both its girders upright. Only an X does so with a member less."""
    lacking = kind.frame.lacking
    if not lacking or (kind.keys.type == "x" and lacking in (("top chord",), ("bottom chord",))):
        return None
    if "diagonal" in lacking:
        return "a frame with no diagonal is a mechanism by itself, and lean-on bracing is not covered"
    return (
        f"a frame of this type with no {' or '.join(lacking)} is a mechanism when one girder is twisted alone, "
        "as by overhang brackets; add the chord, or check by hand what else holds the girders"
    )


def require_a_frame_at_each_brace(frames: Frames) -> None:
    for number, (name, girder) in enumerate(zip(frames.first.line.framing.names, frames.girders, strict=True)):
        held = np.array([x.stations[number - x.bay] for x in frames.each if number - x.bay in (0, 1)])
        for at in girder.keys.cross_frames or ():
            if np.abs(held - at).min(initial=np.inf) > SAME_PLACE:
                raise CannotCheckError(f"{name} is taken as braced at {at / 1e3:.2f} m, where no frame meets it")


@cached_method
def _framed_spans(frames: Frames) -> Flags:
    """(bays, spans): which have a frame between the supports."""
    framed = np.zeros((len(frames.girders) - 1, len(frames.first.spans)), dtype=bool)
    framed[frames.bays[~frames.at_support], frames.spans[~frames.at_support]] = True
    return framed


def open_bays(frames: Frames) -> Iterator[tuple[int, str]]:
    """Each bay that has no frame in a span, or at a support, where another bay has."""
    framed = _framed_spans(frames)
    held = np.zeros((len(framed), len(frames.first.supports)), dtype=bool)
    nearest = frames.beside(lambda x: np.abs(x.stations[:, None] - x.supports).argmin(axis=1))
    is_at = frames.beside(lambda x: np.abs(x.stations[:, None] - x.supports).min(axis=1) <= AT_SUPPORT).all(axis=1)
    for side, own in enumerate(np.asarray(is_at)):
        held[frames.bays[own], nearest[side, 0, own].astype(int)] = True
    wanted = np.isin(np.arange(held.shape[1]), nearest[0, 0, frames.at_support])
    for bay in range(len(framed)):
        lacking = {"in span": framed.any(axis=0) & ~framed[bay], "at support": wanted & ~held[bay]}
        numbers = {where: [str(n + 1) for n in np.flatnonzero(each)] for where, each in lacking.items()}
        if places := [f"{where}{'s' * (len(own) > 1)} {listed(own)}" for where, own in numbers.items() if own]:
            said = "the checks take all the girders to share wind and to buckle together"
            yield bay, f"this bay has no frame {' or '.join(places)}, and {said}"


@cached_method
def _onward(frames: Frames) -> Ints:
    """(2, frames): the frame that goes on with its line to the left, and to the right; -1 where none does."""
    found, is_skewed = [], np.any(frames.first.skews)
    for side, step in enumerate((-1, 1)):
        steps = np.where(np.diff(frames.bays), 0, np.diff(frames.stations[side]))
        reach = _STAGGER * np.maximum(np.r_[0, steps], np.r_[steps, 0])
        apart = np.abs(frames.stations[side][:, None] - frames.stations[1 - side])
        apart = np.where(frames.bays[:, None] + step == frames.bays, apart, np.inf)
        # One that goes on with another line does not count, but on a skew a line may end beside a support.
        is_taken = (apart.min(axis=0) <= SAME_PLACE) & ~(frames.at_support & is_skewed)
        apart = np.where(is_taken & (apart > SAME_PLACE), np.inf, apart)
        found.append(np.where(apart.min(axis=1) <= reach + SAME_PLACE, apart.argmin(axis=1), -1))
    return np.array(found)


@cached_method
def girders_joined(frames: Frames) -> tuple[Ints, Ints]:
    """For each frame, how many girders its own line joins, and how many any frames of its span do."""
    in_line = np.full(len(frames.each), 2)
    for onward in _onward(frames):
        reached = onward
        while (reached >= 0).any():
            in_line, reached = in_line + (reached >= 0), np.where(reached >= 0, onward[reached], -1)
    framed = _framed_spans(frames)
    units = np.cumsum(~framed, axis=0)
    in_span = 1 + (framed[:, frames.spans] & (units[:, frames.spans] == units[frames.bays, frames.spans])).sum(axis=0)
    in_span = np.where(frames.at_support, in_line, in_span)
    return np.minimum(in_line, in_span), in_span


def broken_lines(frames: Frames) -> list[str]:
    """Where a line of frames stops at a bay that has other frames in that span."""
    framed, found = _framed_spans(frames), dict[tuple[int, int], str]()
    for side, step in ((1, 1), (0, -1)):
        for number in np.flatnonzero((_onward(frames)[side] < 0) & ~frames.at_support).tolist():
            bay, at = int(frames.bays[number]) + step, float(frames.stations[side, number])
            if 0 <= bay < len(framed) and framed[bay, frames.spans[number]]:
                place = bay, int(np.searchsorted(frames.stations[1 - side, frames.bays == bay], at))
                found.setdefault(place, f"{CrossFrame.name_of(bay)} at {metres(at)}")
    return [found[place] for place in sorted(found)]
