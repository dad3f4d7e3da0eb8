"""Lines of beams that are no bridge, and layouts that cannot be right."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bim_bridge.model import Floats
from .. import SIDE_MARGIN, Frame, Scene, layers
from .cross_section import THINNEST_DECK
from .layout import GirderGroup
from .lines import SHORTEST, MeasuredLine
from .notes import metres

NOT_UNDERSTOOD = "the layout is not understood"
GIRDER_LIMITS = (
    f"beams are not taken as girders if they frame into columns, form the cap of a pier, are shorter than "
    f"{SHORTEST / 1000:g} m or four times their depth, or are concrete in pieces that short"
)
_CLOSEST_GIRDERS = 300.0  # Closer lines are one girder that was read twice.
_WIDEST_FAN = math.radians(60)  # The supports of a straight bridge differ in skew by less than this.
_SHORTEST_OPEN_BRIDGE = 5000.0  # Shorter beams with no slab are a frame or a fixture.
_LONGEST_PIER_CAP = 20e3  # Longer beams are no pier cap.
_WIDEST_COLUMN = 700.0  # A wider upright is a pier, and no column of a building.
_SHORTEST_COLUMN = 2000.0  # A shorter upright is a pedestal.
_MISSING_PIECE = 2500.0  # A girder shorter than its neighbours by this much lacks a piece.
_STEEPEST_END = 2.0
"""How far the end of one girder may lie behind its neighbour's, in bays, before a piece is taken to be missing."""
_ABOVE = 1000  # A slab lies within this distance above its girders,
_NARROWEST_SLAB = 1500  # and is wider than this.
_UNDER_CAP = 200  # The column of a pier cap reaches to within this distance of it.
_LARGEST_PAD = 1500  # What stands on a pier cap is a bearing if it is smaller than this,
_SMALLEST_PAD = 150  # and wider than this.
_MIDDLE = 0.6  # A hammerhead has its column within this share of its half length.
_EVEN_FAN = 300  # Lengths within this distance of a straight line change evenly.


def is_other_structure(group: GirderGroup, scene: Scene) -> bool:
    """Whether it is the frame of a building, or the cap of a pier."""
    if group.lead.kind != "web":
        return False
    if 2 * sum(_columns_through(line, scene) >= 2 for line in group.lines) > len(group.lines):
        return True
    length = group.lead.length
    if length >= _LONGEST_PIER_CAP or _has_slab(group, scene):
        return False
    return length < _SHORTEST_OPEN_BRIDGE or _is_balanced(group, scene)


def _columns_through(line: MeasuredLine, scene: Scene) -> int:
    """How many columns the line frames into. A bridge lies on its columns."""
    low, high = scene.bounds[:, 0], scene.bounds[:, 1]
    slender = ((high - low)[:, :2].max(axis=1) < 1.5 * _WIDEST_COLUMN) & (high[:, 2] - low[:, 2] > _SHORTEST_COLUMN)
    count = 0
    for body in (scene.bodies[index] for index in np.flatnonzero(slender & scene.is_large)):
        station, offset = line.station_of(body.centre), line.offset_of(body.centre)
        _, _, bottom, top = line.at(station)
        beside = abs(offset) < _WIDEST_COLUMN / 2 and -_WIDEST_COLUMN < station < line.length + _WIDEST_COLUMN
        through = low[body.index, 2] < bottom - _SHORTEST_COLUMN / 2 and high[body.index, 2] > (bottom + top) / 2
        count += beside and through and not body.element.ifc_class.startswith("IfcPile")
    return count


def _has_slab(group: GirderGroup, scene: Scene) -> bool:
    for share in (0.4831, 0.2069, 0.7817):
        frame, rows = group.across(share)
        offset, _, top = rows[len(rows) // 2].tolist()
        slices = scene.across(frame, (offset - 1, offset + 1), (top, top + _ABOVE))
        wide = (each for each in slices if each.material != "steel" and np.ptp(each.edges[:, :, 0]) > _NARROWEST_SLAB)
        if any(high > top + THINNEST_DECK for each in wide for _, high in layers(each.edges, offset + 0.0137)):
            return True
    return False


def _is_balanced(group: GirderGroup, scene: Scene) -> bool:
    """Whether it stands on a column under its middle alone, and carries bearings."""
    frame = Frame(group.middle[:3], group.lead.heading)
    low, high = scene.boxes(frame).transpose(1, 0, 2)
    reach, half = np.ptp(group.across(0.5)[1][:, 0]) / 2 + SIDE_MARGIN, group.lead.length / 2
    near = (low[:, 1] < reach) & (high[:, 1] > -reach) & (low[:, 0] < half) & (high[:, 0] > -half)
    columns = near & (low[:, 2] < -_SHORTEST_COLUMN / 2) & (high[:, 2] > -_UNDER_CAP)
    on_top = near & scene.is_large & (low[:, 2] > group.lead.depth - 5) & ((high - low).max(axis=1) < _LARGEST_PAD)
    bearings = on_top & ((high - low)[:, :2].min(axis=1) > _SMALLEST_PAD)
    return bool(columns.any() and bearings.any() and abs(np.array([low, high])[:, columns, 0]).max() < _MIDDLE * half)


def missing_pieces(group: GirderGroup) -> Iterator[str]:
    """A girder that stops far short of all the others, and is shorter by as much."""
    lines = group.lines
    if len(lines) < 2:
        return
    (starts, offsets), (ends, _) = (group.lead.locate(np.array([line.path[n] for line in lines])) for n in (0, -1))
    for n, line in enumerate(lines):
        others = np.arange(len(lines)) != n
        least = max(_MISSING_PIECE, _STEEPEST_END * abs(offsets[others] - offsets[n]).min())
        lack = float(np.median((ends - starts)[others])) - line.length
        if lack > least and not _is_fan(ends - starts, offsets):
            late, early = starts[n] - np.median(starts[others]), np.median(ends[others]) - ends[n]
            yield (
                f"G{n + 1} is {metres(lack)} shorter than the other girders, "
                f"as if a piece were missing from the model at its {'start' if late > early else 'end'}"
            )


def _is_fan(lengths: Floats, offsets: Floats) -> bool:
    """Whether the lengths of three or more girders change evenly across the bridge."""
    return len(lengths) > 2 and bool(
        abs(np.polyval(np.polyfit(offsets, lengths, 1), offsets) - lengths).max() < _EVEN_FAN
    )


def impossible(spacing: Sequence[float], skews: Sequence[float], *, curved: bool = False) -> list[str]:
    """Why a layout cannot be right, if it cannot."""
    reasons = []
    if spacing and (bay := min(spacing)) < _CLOSEST_GIRDERS:
        number = list(spacing).index(bay) + 1
        reasons.append(f"{NOT_UNDERSTOOD}: G{number} and G{number + 1} read as {abs(bay):.0f} mm apart")
    if spacing and not curved and np.ptp(skews) > _WIDEST_FAN:
        angles = ", ".join(f"{math.degrees(skew):.0f}°" for skew in skews)
        reasons.append(f"{NOT_UNDERSTOOD}: the supports read as skewed by {angles}")
    return reasons
