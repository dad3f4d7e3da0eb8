"""The rows of the cross-frames. Each speaks for a whole bay, so it must say which frames it leaves out."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Ints, grouped, listed
from bim_bridge.model.results import NO_BRACING_TABLE
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit
from bim_bridge_calc.recognition.superstructure.notes import metres
from bim_bridge_calc.superstructure.cross_frames import CrossFrame
from . import forces
from .frames import Frames

_FIT = "The frames are detailed to fit under dead load, which can add to their forces on a curve; that is not analysed."
_LOOSE = "needs bearings.fixity, which decides the forces in the frames at the supports"
_ONE_BEARING = "one bearing is taken to hold all the wind at a support, which a refined analysis would settle"
_MOST_NAMED = 4


class _Dropped(NamedTuple):
    """Frames that some rows do not speak for. An id or a location of None stands for all."""

    numbers: Ints
    id: str | None
    location: str | None
    reason: str


@dataclass(eq=False)
class Rows:
    frames: Frames
    log: CheckLog
    _made: dict[tuple[int, str, str | None], None] = field(default_factory=dict)
    """By bay, id and location."""
    _dropped: list[_Dropped] = field(default_factory=list)

    def record(self, numbers: Ints, limits: Iterable[Limit], location: str | None = None) -> None:
        """Limits with an entry for each of these frames, bay by bay."""
        frames = self.frames
        bays, stations = frames.bays[numbers], frames.stations[0, numbers]
        views = [(bay, self.log.for_element(CrossFrame.name_of(bay))) for bay in np.unique(bays).tolist()]
        for limit in _settled([_with_doubts(frames, numbers, each) for each in limits]):
            applies = np.broadcast_to(limit.applies, bays.shape)
            if limit.stand_in and not frames.is_strict:
                undecided = applies & limit.fails & (limit.demand <= limit.at_best)
                if undecided.any():
                    applies, why = applies & ~undecided, f"fail only on the safe side ({limit.stand_in})"
                    self.log.leave_out(f"{limit.id} of some cross-frames, which {why}")
                    self._dropped.append(_Dropped(numbers[undecided], limit.id, location, f"the members {why}"))
            for bay, view in views:
                if (own := applies & (bays == bay)).any():
                    self._made[bay, limit.id, location] = None
                view.record(replace(limit, applies=own, stations=stations, location=location))

    def not_checked(self, numbers: Ints, id: str, reason: str, location: str | None = None) -> None:
        """It leaves the answer incomplete only if the project file or the analysis asks for the frames."""
        frames, excluded = self.frames, None if self.frames.is_strict else NO_BRACING_TABLE
        for bay in np.unique(frames.bays[numbers]).tolist():
            own = np.unique(numbers[frames.bays[numbers] == bay])
            places = listed([metres(at) for at in frames.stations[0, own].tolist()], _MOST_NAMED)
            said = f"at {places}, {reason}" if own.size < (frames.bays == bay).sum() else reason
            self.log.for_element(CrossFrame.name_of(bay)).not_checked(id, said, location=location, excluded=excluded)

    @contextmanager
    def attempt(self, what: str, *ids: str, bays: Ints, location: str | None = None) -> Iterator[None]:
        """What cannot be checked is only named, unless the project file or the analysis asks for it."""
        try:
            yield
        except CannotCheckError as error:
            if not self.frames.is_strict:
                self.log.leave_out(f"the cross-frames' {what} ({error})")
            for bay in np.unique(bays).tolist() if self.frames.is_strict else ():
                for id in ids:
                    self.log.for_element(CrossFrame.name_of(bay)).not_checked(id, str(error), location=location)

    @contextmanager
    def attempt_on(
        self, numbers: Ints, what: str, *ids: str, location: str | None = None, stops_all: bool = False
    ) -> Iterator[None]:
        """The same for some frames. If it ``stops_all`` their checks at that location, no row there speaks for them."""
        with self.attempt(what, bays=numbers[:0]):
            try:
                yield
            except CannotCheckError as error:
                self._dropped += [_Dropped(numbers, id, location, str(error)) for id in ((None,) if stops_all else ids)]
                for id in ids if self.frames.is_strict else ():
                    self.not_checked(numbers, id, str(error), location)
                raise

    def close(self) -> None:
        """Beside each row from which frames were dropped, one that names them."""
        for numbers, id, location, reason in self._dropped:
            for bay, made_id, made_location in self._made:
                if id in (None, made_id) and location in (None, made_location):
                    self.not_checked(numbers[self.frames.bays[numbers] == bay], made_id, reason, location)


def _with_doubts(frames: Frames, numbers: Ints, limit: Limit) -> Limit:
    """How the bearings hold the bridge sideways decides the forces in the frames over them."""
    if not limit.combination:
        return limit
    if frames.first.bridge.is_curved and frames.given.fit in ("steel", "total"):
        limit = replace(limit, cautions=(*limit.cautions, _FIT))
    if frames.refined and frames.refined.structure.why_not_held:
        return replace(limit, inconclusive=np.where(frames.at_support[numbers], _LOOSE, ""))
    if frames.refined or not any(row.wind and row.name == limit.combination for row in frames.first.strength):
        return limit
    relief = np.where(frames.at_support[numbers], forces.worst_share(frames) * (len(frames.girders) - 1), 1.0)
    at_best = relief * (limit.at_best if limit.stand_in else limit.capacity)
    return replace(limit, at_best=at_best, stand_in="; ".join(filter(None, (limit.stand_in, _ONE_BEARING))))


def _settled(limits: Sequence[Limit]) -> Iterator[Limit]:
    """A member that surely fails under one load is in no doubt under another."""
    for own in grouped(limits, lambda limit: limit.id):
        surely = reduce(np.logical_or, (x.fails & (not x.stand_in or x.demand > x.at_best) for x in own))
        yield from (replace(x, at_best=np.where(surely, x.capacity, x.at_best)) for x in own)
