"""Where each precast girder lies on its line, and the bridge as the shared superstructure analyses it."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from bim_bridge.model import Floats, GirderLoad, Location
from bim_bridge.model.prestressed import PrecastLine, PrestressedBridge, SpanKeys, StirrupZone, StrandRow, at_ends
from bim_bridge.model.superstructure import Loads
from bim_bridge_calc.core import as_array, as_float, need
from bim_bridge_calc.superstructure import GirderLine, girder_input, girder_names, supports_of
from .shape import Shape, shape_of


def continuous_supports(bridge: PrestressedBridge, spans: int) -> list[bool]:
    return [bridge.is_continuous and 0 < n < spans and n + 1 not in (bridge.joints or ()) for n in range(spans + 1)]


def _spans_from_lengths(bridge: PrestressedBridge, name: str) -> tuple[float, ...] | None:
    """While the end distance is unknown, a girder spans its whole length, which is on the safe side."""
    girders = bridge.line(name).by_span or ()
    offsets = np.multiply(continuous_supports(bridge, len(girders)), bridge.pier_bearing_offset or 0.0)
    spans = [
        float(each.length - sum(at_ends(each.end_distance, 0.0)) + offsets[n] + offsets[n + 1])
        for n, each in enumerate(girders)
        if each.length
    ]
    return tuple(spans) if len(spans) == len(girders) else None


def with_spans(bridge: PrestressedBridge) -> PrestressedBridge:
    """The bridge with the spans that the girders' lengths give, if it has no others."""
    if bridge.spans or any(line.spans for line in bridge.lines):
        return bridge
    own = {name: _spans_from_lengths(bridge, name) for name in girder_names(bridge)}
    known = [spans for spans in own.values() if spans]
    if len(known) < len(own) or len(set(map(len, known))) > 1:
        return bridge
    lines = [PrecastLine.model_construct(girders=(name,), spans=spans) for name, spans in own.items()]
    centre = tuple(np.mean([known[0], known[-1]], axis=0).tolist())
    return bridge.model_copy(update={"spans": centre, "lines": (*bridge.lines, *(lines if bridge.girders else ()))})


def as_analysed(given: PrestressedBridge) -> PrestressedBridge:
    """Simple spans become joints, and diaphragms become point loads and braces. The deck is cast in one pour."""
    bridge = with_spans(given)
    count = bridge.span_count("G1")
    joints = tuple(n + 1 for n, is_joined in enumerate(continuous_supports(bridge, count)[1:-1], 1) if not is_joined)
    loads, lines = list(bridge.added_loads or ()), []
    for name in girder_names(bridge):
        line = cast(PrecastLine, girder_input(bridge, name))
        loads += [
            GirderLoad.model_construct(name="diaphragm", case="dc1", at=each.at, force=each.weight, girders=(name,))
            for each in line.diaphragms or ()
        ]
        if line.diaphragms is not None:
            ends = supports_of(line.spans).tolist() if bridge.bracing and line.spans else []
            braces = tuple(sorted({*ends, *(each.at for each in line.diaphragms)}))
            lines.append(PrecastLine.model_construct(girders=(name,), cross_frames=braces))
    weights = bridge.loads or Loads()
    return bridge.model_copy(
        update={
            "joints": joints,
            "pours": (),
            "added_loads": tuple(loads),
            "lines": (*bridge.lines, *lines),
            "loads": weights.model_copy(update={"details": weights.details or 0.0}),
        }
    )


@dataclass(frozen=True, eq=False)
class PrecastUnit:
    """One girder as it is cast. Distances run from its first end, and stations along its girder line."""

    line: GirderLine
    span: int
    """The span that it lies in, counted from zero."""
    keys: SpanKeys

    @property
    def location(self) -> Location:
        return Location("span", self.span + 1)

    @cached_property
    def shape(self) -> Shape:
        return shape_of(need(self.keys.outline, "outline"))

    @cached_property
    def is_joined(self) -> tuple[bool, bool]:
        """Whether each end is made continuous with the next girder."""
        return bool(self.line.continuous[self.span]), bool(self.line.continuous[self.span + 1])

    @cached_property
    def bearings(self) -> tuple[float, float]:
        """The stations of the two bearings."""
        given = cast(PrestressedBridge, self.line.bridge).pier_bearing_offset
        offset = need(given, "pier_bearing_offset") if any(self.is_joined) else 0.0
        start, end = self.line.supports[self.span : self.span + 2] + offset * np.multiply(self.is_joined, (1, -1))
        return as_float(start), as_float(end)

    @cached_property
    def faces(self) -> tuple[float, float]:
        """The stations of the inner faces of the bearings."""
        half = (self.keys.bearing_length or 0.0) / 2
        return self.bearings[0] + half, self.bearings[1] - half

    @cached_property
    def overhangs(self) -> tuple[float, float]:
        return at_ends(need(self.keys.end_distance, "end_distance"))

    @cached_property
    def start(self) -> float:
        """The station of the first end."""
        return self.bearings[0] - self.overhangs[0]

    @cached_property
    def length(self) -> float:
        return self.bearings[1] + self.overhangs[1] - self.start

    @property
    def rows(self) -> tuple[StrandRow, ...]:
        return need(self.keys.strands, "strands")

    @property
    def zones(self) -> tuple[StirrupZone, ...]:
        return need(self.keys.stirrups, "stirrups")

    def profile(self, row: StrandRow) -> tuple[Floats, Floats]:
        """The distances and heights of the corners of a row."""
        if row.end_height is None:
            return as_array([0.0, self.length]), np.full(2, row.height)
        first, last = at_ends(need(row.harp_point or self.keys.harp_point, "harp_point"))
        start, end = at_ends(row.end_height)
        corners = [0.0, min(first, self.length - last), self.length - last, self.length]
        return as_array(corners), np.array([start, row.height, row.height, end])

    def bonded(self, row: StrandRow) -> tuple[float, float]:
        """The distances between which a row is bonded."""
        start, end = at_ends(row.debonded, 0.0)
        return start, self.length - end

    def kept(self) -> list[int]:
        """The strands of each row that still act. Those that are lost come off the nearest rows, bonded ones first."""
        rows = self.rows
        counts = [row.count for row in rows]
        for lost in self.keys.lost_strands or ():
            left, permanent = lost.count, [n for n, row in enumerate(rows) if not row.temporary]
            for n in sorted(
                permanent, key=lambda n: (round(abs(rows[n].height - lost.height)), bool(rows[n].debonded))
            ):
                taken = min(left, counts[n])
                counts[n], left = counts[n] - taken, left - taken
        return counts

    def bars_within(self, distance: float) -> float:
        """The area of the whole stirrups within a distance of each end."""
        area = behind = 0.0
        for zone in self.zones:
            area += zone.area * int(max(min(zone.to, distance) - behind + 0.5, 0) // zone.spacing)
            behind = zone.to
        return area


def units_of(line: GirderLine) -> tuple[PrecastUnit, ...]:
    keys = cast(PrecastLine, line.keys).by_span or ()
    return tuple(PrecastUnit(line, span, keys[min(span, len(keys) - 1)]) for span in range(len(line.spans)))
