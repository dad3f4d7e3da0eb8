"""Where girders, barriers, sidewalks and traffic lie across the deck."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.superstructure import Barrier, Median, Sidewalk, Superstructure
from bim_bridge_calc.core import CannotCheckError, as_array, as_float, need

Edge = TypeVar("Edge", Barrier, Sidewalk)
SIDES = ("left", "right")
NARROWEST_SIDEWALK = 610.0
"""Pedestrians are counted only on a wider one, 3.6.1.6."""
NARROWEST_ROADWAY = 2400.0
"""No truck fits into a narrower space beside a median."""
_NARROWEST_BARRIER = 150.0


def one_for_each(values: Sequence[float], count: int) -> Floats:
    """A key that is one value for all, or one for each."""
    return np.broadcast_to(as_array(values, dtype=float), count)


def supports_of(spans: Sequence[float]) -> Floats:
    return as_array(list(accumulate(spans, initial=0.0)))


def on_side(items: Sequence[Edge] | None, side: str) -> list[Edge]:
    return [item for item in items or () if item.side in (side, "both")]


@dataclass(frozen=True, eq=False)
class DeckCrossSection:
    """Positions across the deck, from G1 toward the right. In a flare, each bay and overhang is at its widest."""

    bridge: Superstructure

    @cached_property
    def count(self) -> int:
        return need(self.bridge.girders, "girders")

    @cached_property
    def along(self) -> tuple[tuple[float, "DeckCrossSection"], ...]:
        """Stations of the centre line, each with the cross-section there. It changes evenly between them."""
        bridge = self.bridge.model_copy(update={"flares": None}) if self.bridge.flares else self.bridge
        sections = {0.0: DeckCrossSection(bridge)}
        for flare in self.bridge.flares or ():
            widths = {"spacing": flare.spacing or bridge.spacing, "overhang": flare.overhang or bridge.overhang}
            sections[flare.at] = DeckCrossSection(bridge := bridge.model_copy(update=widths))
        return tuple(sorted(sections.items(), key=lambda item: item[0]))

    @cached_property
    def narrowest(self) -> "DeckCrossSection":
        """The cross-section whose outer girders are nearest to each other."""
        return min((each for _, each in self.along), key=lambda each: each.girders[-1])

    @cached_property
    def bays(self) -> Floats:
        if self.bridge.flares:
            return np.asarray(np.max([section.bays for _, section in self.along], axis=0))
        return one_for_each(need(self.bridge.spacing, "spacing"), self.count - 1) if self.count > 1 else np.zeros(0)

    @cached_property
    def girders(self) -> Floats:
        return supports_of(self.bays.tolist())

    @cached_property
    def overhangs(self) -> Floats:
        """Left and right."""
        if self.bridge.flares:
            return np.asarray(np.max([section.overhangs for _, section in self.along], axis=0))
        return one_for_each(need(self.bridge.overhang, "overhang"), 2)

    @cached_property
    def edges(self) -> Floats:
        return as_array([-self.overhangs[0], self.girders[-1] + self.overhangs[1]])

    def beside(self, girder: int) -> Floats:
        """The one or two bays next to a girder, counted from zero."""
        return self.bays[max(girder - 1, 0) : girder + 1]

    def tributary(self, girder: int) -> float:
        """The width of deck nearest to a girder, counted from zero."""
        left = self.bays[girder - 1] / 2 if girder else self.overhangs[0]
        return as_float(left + (self.bays[girder] / 2 if girder < self.count - 1 else self.overhangs[1]))

    @cached_property
    def sidewalk_widths(self) -> Floats:
        return as_array([sum(item.width for item in on_side(self.bridge.sidewalks, side)) for side in SIDES], float)

    @cached_property
    def barrier_widths(self) -> list[float | None]:
        """Left and right; None where it is unknown."""
        if self.bridge.barriers is None:
            return [None, None]
        widths = [[barrier.width for barrier in on_side(self.bridge.barriers, side)] for side in SIDES]
        return [None if None in side else max(filter(None, side), default=0.0) for side in widths]

    @cached_property
    def room(self) -> float:
        """The deck's width, less the barriers and sidewalks that are known."""
        return as_float(np.ptp(self.edges) - self.sidewalk_widths.sum() - sum(filter(None, self.barrier_widths)))

    @cached_property
    def roadway(self) -> float:
        placed = None not in self.barrier_widths and self.bridge.sidewalks is not None
        return need(self.bridge.roadway or (self.room if placed else None), "roadway")

    @cached_property
    def kerbs(self) -> Floats:
        """How far traffic can go, left and right. Width that nothing accounts for lies where no barrier is known."""
        unplaced = as_array([not width for width in self.barrier_widths], dtype=float)
        spare = (self.room - self.roadway) * unplaced / max(unplaced.sum(), 1)
        margins = as_array([width or 0.0 for width in self.barrier_widths]) + self.sidewalk_widths + spare
        return as_array(self.edges + margins * (1, -1))

    @cached_property
    def clear_width(self) -> float:
        """The roadway, or the width between the kerbs if nothing keeps traffic and surfacing off the rest."""
        between = float(np.ptp(self.kerbs))
        return (
            between
            if between > self.roadway + NARROWEST_SIDEWALK and self.bridge.sidewalks is not None
            else self.roadway
        )

    @cached_property
    def sidewalks(self) -> tuple[Sidewalk, ...]:
        """Unknown sidewalks are none if the roadway leaves no room for one."""
        if self.bridge.sidewalks is None and self.bridge.roadway:
            barriers = np.array([width or _NARROWEST_BARRIER for width in self.barrier_widths])
            beside = np.abs(self.edges - self.kerbs) - barriers
            if max(beside.max(), np.ptp(self.kerbs) - self.roadway) <= NARROWEST_SIDEWALK:
                return ()
        return need(self.bridge.sidewalks, "sidewalks")

    @cached_property
    def barrier_faces(self) -> Floats:
        """How far a truck can go if it mounts the sidewalks that allow it."""
        widths = [sum(item.width for item in on_side(self.sidewalks, side) if item.mountable) for side in SIDES]
        return as_array(self.kerbs + np.array(widths) * (-1, 1))

    @cached_property
    def medians(self) -> tuple[tuple[float, Median], ...]:
        """The barriers within the roadway, from the left, each with the position of its middle."""
        if self.bridge.medians and self.bridge.flares:
            raise CannotCheckError("medians are not covered on a flared deck; give their weight in added_loads")
        placed = ((as_float(self.girders[-1] / 2 - each.offset), each) for each in self.bridge.medians or ())
        return tuple(sorted(placed, key=lambda each: each[0]))

    def shares_equally(self, median: Median) -> bool:
        """Unless it says so, as the barriers are: the errors of either rule then offset each other on every girder."""
        return (median.sharing or self.bridge.analysis.barrier_sharing) == "equal"

    @property
    def unloaded_strips(self) -> list[float]:
        """The widths between a kerb and the nearest median that have room for people, but none for a truck."""
        if not self.medians:
            return []
        (first, left), (last, right) = self.medians[0], self.medians[-1]
        widths = (first - left.width / 2 - self.kerbs[0], self.kerbs[1] - last - right.width / 2)
        return [float(width) for width in widths if NARROWEST_SIDEWALK < width < NARROWEST_ROADWAY]

    @property
    def paved_width(self) -> float:
        return self.clear_width - sum(each.width for _, each in self.medians) if self.medians else self.clear_width

    def between_medians(self, left: float, right: float) -> list[tuple[float, float]]:
        """The parts of a width that no median stands on."""
        faces = [left, *(at + side * each.width / 2 for at, each in self.medians for side in (-1, 1)), right]
        return [(start, end) for start, end in zip(faces[::2], faces[1::2], strict=True) if end > start]

    def roadways(self, kerbs: Floats, width: float) -> list[tuple[Floats, float]]:
        """From the left, the kerbs of each roadway and the width that sets its lanes. ``width`` is the whole."""
        if not self.medians:
            return [(kerbs, width)]
        parts = self.between_medians(*kerbs)
        return [(np.array([left, right]), right - left) for left, right in parts if right - left >= NARROWEST_ROADWAY]

    def lever(self, girder: int, positions: Floats) -> Floats:
        """The share of a load at each position that a girder takes, with the deck hinged over the inner girders."""
        if self.count == 1:
            return np.ones_like(positions)
        bay = np.clip(np.searchsorted(self.girders, positions) - 1, 0, self.count - 2)
        across = (positions - self.girders[bay]) / self.bays[bay]
        return np.asarray((bay == girder) * (1 - across) + (bay + 1 == girder) * across)


def girder_names(bridge: Superstructure) -> tuple[str, ...]:
    """A bridge that does not say how many girders it has is taken as one of them."""
    return bridge.girder_names or ("G1",)
