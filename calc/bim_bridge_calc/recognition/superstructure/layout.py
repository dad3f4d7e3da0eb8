"""Which lines are the girders of which bridge, and which way each bridge runs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from bim_bridge.model import Floats
from .. import NEAR_MIDDLE, SIDE_MARGIN, Range, bands, layers, unite
from ..bodies import Frame, Scene, Slice, angle_between
from .lines import MeasuredLine, chain
from .pieces import find_pieces

_PARALLEL = math.radians(12)  # Splayed girders of one bridge stay within this angle.
_WIDEST_BAY = 25e3  # The main girders of the widest decks are closer than this.
_WIDEST_OPEN_BAY = 12e3  # Without a deck to join them, girders further apart are of two bridges.
_WIDEST_BEAM_BAY = 6e3  # Solid beams further apart than this are pier caps.
_SAME_LINE = 100.0  # Webs this close side by side are one girder.
_SHORTEST_LONE = 5e3  # Shorter members without a deck are no bridge.
_SURELY_A_BRIDGE = 20e3  # A member this long is a bridge girder, even alone or bent.
_ABOVE = 1000.0  # A deck lies within this distance above its girders.
_OTHER_CUTS = (0.1373, 0.3157, 0.6911, 0.8713)  # Odd shares of the length, which miss piers and joints.
_LEAST_COMMON = 1000  # Lines that share less of their length do not lie side by side.
_PIER_REACH = 2000  # A cut keeps this far from a pier at which the girders are parted,
_LEAST_PARTING = 100  # by more than the gap of a splice.
_RIB_REACH = 5000  # The ribs of a steel deck lie within this distance of a main web.
_SAME_LEVEL = 3500  # Members of one bridge are within this height of its girders,
_PLAN_REACH = 3000.0  # and within this distance of them in plan.
_FLANGE_REACH = 60  # A flange lies within this distance of the edge of its web.
_THICKEST_FLANGE = 150  # No plate is rolled thicker,
_NARROWEST_FLANGE = 60  # and no flange is narrower.
_LEAST_SHARED = 0.3  # Girders of one bridge share at least this part of their length,
_SHARED_DEPTH = 0.4  # and this part of their depth,
_CROSSFALL = 0.1  # allowing for this crossfall.
_DEEPEST_BOX = 3000  # The flat plates of one girder lie within this height of each other.
_SAME_FLAT = 1000  # Flat plates this close side by side are the flanges of one girder.
_NARROWEST_SLAB = 1000.0  # A narrower body on the girders is a kerb or a haunch.
_LEVEL_STRIP = 30  # A closure pour is level with the slabs beside it to within this,
_THINNEST_STRIP = 75  # is thicker than this,
_PANEL_JOINT = 15  # and leaves a joint no wider than this.
_EDGE_BEAM_RISE = 150  # A beam that rises this far above the others, under no deck, is a parapet.
_USUAL_BAY = 4000  # Without a deck, a bay parts two bridges only if it is wider than this,
_ODD_BAY = 1.8  # and so many times as wide as the others.
_STRAIGHT = 25  # A line that bows less than this is straight but for rounding.
_SLENDER_BAY = 2.5  # Girders are at least so many times as long as they are far apart.
_FURTHEST_ALIGNMENT = 100e3  # An alignment further away than this is that of another road,
_ALONG_ALIGNMENT = 0.8  # as is one that crosses at more than the angle of this cosine.


@dataclass(frozen=True, eq=False)
class GirderGroup:
    """Lines side by side, from the left, all running the same way."""

    lines: tuple[MeasuredLine, ...]

    @cached_property
    def lead(self) -> MeasuredLine:
        return max(self.lines, key=lambda line: round(line.length))

    @property
    def middle(self) -> Floats:
        return np.asarray(np.mean([line.at(line.length / 2) for line in self.lines], axis=0))

    def reversed(self) -> "GirderGroup":
        return GirderGroup(tuple(line.reversed() for line in reversed(self.lines)))

    @cached_property
    def overlap(self) -> tuple[float, float] | None:
        """The stations of the lead between which all the lines are present."""
        starts, ends = (self.lead.locate(np.array([line.path[end] for line in self.lines]))[0] for end in (0, -1))
        return (starts.max(), ends.min()) if ends.min() - starts.max() > _LEAST_COMMON else None

    def common_range(self) -> tuple[float, float]:
        return self.overlap or (0.0, self.lead.length)

    def across(self, share: float) -> tuple[Frame, Floats]:
        """A frame on the lead, and in it the offset, bottom and top of each line."""
        start, end = self.common_range()
        frame = self.lead.frame(start + share * (end - start))
        rows = np.array([line.at(line.station_of(frame.origin)) for line in self.lines])
        return frame, np.column_stack([frame.local(rows[:, :3])[:, 1:], rows[:, 3]])

    def clear_share(self) -> float:
        """Near the middle, and not over a pier at which the lead is parted."""
        start, end = self.common_range()
        breaks = [(a - _PIER_REACH, b + _PIER_REACH) for a, b in self.lead.breaks() if b - a > _LEAST_PARTING]
        shares = (0.4831, 0.3931, 0.5879, 0.2957)
        return next((s for s in shares if not any(a < start + s * (end - start) < b for a, b in breaks)), shares[0])

    def covers(self, point: Floats, margin: float) -> bool:
        """Whether a point lies over or under the bridge."""
        left, right = self.lines[0], self.lines[-1]
        beside = left.offset_of(point) < margin and right.offset_of(point) > -margin
        return beside and any(-margin < line.station_of(point) < line.length + margin for line in (left, right))


def find_groups(scene: Scene) -> list[GirderGroup]:
    """Steel before concrete, and long and deep before short and shallow; what lies within a bridge is a part of it."""
    lines = list(_unribbed(chain(find_pieces(scene))))
    chosen: list[GirderGroup] = []
    for kind in ("web", "beam", "flat"):
        own = [line for line in lines if line.kind == kind and (kind != "web" or _flanges(scene, line))]
        candidates = [part for group in _side_by_side(own) for part in _bridges(scene, group)]
        for group in sorted(candidates, key=_weight, reverse=True):
            if _is_bridge(scene, group) and not any(_belongs(group, other) for other in chosen):
                chosen.append(group)
    return chosen


def _unribbed(lines: list[MeasuredLine]) -> Iterator[MeasuredLine]:
    """Without the ribs of a steel deck or box, which are many, and far shallower than a web beside them."""
    deepest = sorted((line for line in lines if line.kind == "web"), key=lambda line: -line.depth)[:4]
    for line in lines:
        middle = line.at(line.length / 2)
        deeper = (other for other in deepest if line.kind == "web" and other.depth > 4 * line.depth)
        if not any(
            abs(other.offset_of(middle)) < _RIB_REACH and 0 < other.station_of(middle) < other.length
            for other in deeper
        ):
            yield line


def _weight(group: GirderGroup) -> float:
    return sum((line.length * line.depth) ** 2 for line in group.lines)


def _belongs(group: GirderGroup, bridge: GirderGroup) -> bool:
    near = abs(group.middle[2:].mean() - bridge.middle[2:].mean()) < _SAME_LEVEL + bridge.lead.depth / 2
    return bool(near or group.lead.kind != "web") and bridge.covers(group.middle, _PLAN_REACH)


def _flanges(scene: Scene, line: MeasuredLine) -> int:
    """How many of its two edges have a flange: a fascia or a noise wall has none."""
    most = 0
    for share in (0.487, 0.213, 0.771):
        frame, (_, _, bottom, top) = line.frame(share * line.length), line.at(share * line.length)
        reach = _FLANGE_REACH + abs(line.lean) * (top - bottom)
        own = {piece.body for piece in line.pieces}
        slices = scene.across(frame, (-reach, reach), (bottom - _FLANGE_REACH, top + _FLANGE_REACH))
        plates = [
            band
            for each in slices
            if each.material != "concrete" or each.owner in own
            for band in bands(each.edges, least=1.5)
            if band.height <= _THICKEST_FLANGE
            and band.width > max(2 * band.height, _NARROWEST_FLANGE)
            and band.left < reach
            and band.right > -reach
        ]
        most = max(
            most,
            sum(any(p.bottom - _FLANGE_REACH < edge < p.top + _FLANGE_REACH for p in plates) for edge in (bottom, top)),
        )
        if most == 2:
            break
    return most


def _side_by_side(lines: list[MeasuredLine]) -> Iterator[GirderGroup]:
    waiting = sorted(lines, key=lambda line: -line.length * line.depth)
    while waiting:
        members = [waiting.pop(0)]
        for member in members:
            beside = [line for line in waiting if _is_beside(line, member, members[0])]
            waiting = [line for line in waiting if line not in beside]
            members += beside
        yield _in_order(members)


def _is_beside(line: MeasuredLine, other: MeasuredLine, first: MeasuredLine) -> bool:
    if line.depth < {"web": first.depth, "beam": other.depth, "flat": 0.0}[line.kind] / 2:
        return False
    middle = line.at(line.length / 2)
    (start, station, end), (_, offset, _) = other.locate(np.array([line.path[0], middle, line.path[-1]]))
    shared = min(max(start, end), other.length) - max(min(start, end), 0)
    if abs(offset) > _WIDEST_BAY or shared < _LEAST_SHARED * min(line.length, other.length):
        return False
    _, _, bottom, top = other.at(station)
    slack = _CROSSFALL * abs(offset) + (_DEEPEST_BOX if line.kind == "flat" else 0)
    level = min(top, middle[3]) - max(bottom, middle[2]) + slack > _SHARED_DEPTH * min(line.depth, other.depth)
    return bool(level) and angle_between(line.frame(line.length / 2).heading, other.frame(station).heading) < _PARALLEL


def _in_order(lines: list[MeasuredLine]) -> GirderGroup:
    """Lines that follow each other after a missing piece become one; of two that coincide, the first is kept."""
    lead = lines[0]
    ordered: list[tuple[float, MeasuredLine]] = []
    for line in lines:
        line = line if lead.station_of(line.path[0]) < lead.station_of(line.path[-1]) else line.reversed()
        offset = lead.offset_of(line.at(line.length / 2))
        reach = _SAME_FLAT if line.kind == "flat" else _SAME_LINE
        near = (
            n for n, (there, other) in enumerate(ordered) if abs(there - offset) < reach and not _is_over(line, other)
        )
        same = next(near, None)
        if same is None:
            ordered.append((offset, line))
        elif not 0 < (known := ordered[same][1]).station_of(line.at(line.length / 2)) < known.length:
            pieces = sorted((*known.pieces, *line.pieces), key=lambda piece: lead.station_of(piece.path[0]))
            ordered[same] = offset, MeasuredLine(tuple(pieces))
    return GirderGroup(tuple(line for _, line in sorted(ordered, key=lambda each: -each[0])))


def _is_over(line: MeasuredLine, other: MeasuredLine) -> bool:
    """Whether one beam lies on top of another, as a barrier may."""
    middle = line.at(line.length / 2)
    _, _, bottom, top = other.at(other.station_of(middle))
    return line.kind == "beam" and bool(middle[2] > top - 1 or middle[3] < bottom + 1)


def _slabs(
    scene: Scene, group: GirderGroup, narrowest: float = _NARROWEST_SLAB, share: float | None = None
) -> tuple[Floats, list[Slice]]:
    """The lines in a cut, by default near the middle, and the wide things that lie on them."""
    frame, rows = group.across(share or group.clear_share())
    own = {piece.body for line in group.lines for piece in line.pieces if line.kind != "web"}
    slices = scene.across(
        frame, (rows[-1, 0] - SIDE_MARGIN, rows[0, 0] + SIDE_MARGIN), (rows[:, 2].min(), rows[:, 2].max() + _ABOVE)
    )
    return rows, [each for each in slices if each.owner not in own and np.ptp(each.edges[:, :, 0]) > narrowest]


def _is_under(slabs: list[Slice], offset: float, top: float) -> bool:
    return any(low < top + _ABOVE and high > top + 20 for each in slabs for low, high in layers(each.edges, offset))


def _decks(slabs: list[Slice], strips: list[Slice]) -> list[Range]:
    """The widths that the slabs cover, with the narrow strips level with them, such as a closure pour."""
    boxes = [
        (each.edges.min(axis=(0, 1)), each.edges.max(axis=(0, 1))) for each in slabs if each.material != "surfacing"
    ]
    widths = [(low[0], high[0]) for low, high in boxes]
    for each in strips:
        (right, bottom), (left, top) = each.edges.min(axis=(0, 1)), each.edges.max(axis=(0, 1))
        level = any(low[1] - _LEVEL_STRIP < bottom and top < high[1] + _LEVEL_STRIP for low, high in boxes)
        if level and each.material not in ("steel", "surfacing") and top - bottom > _THINNEST_STRIP:
            widths.append((right, left))
    return unite(widths, _PANEL_JOINT)


def _bridges(scene: Scene, group: GirderGroup) -> list[GirderGroup]:
    """An opening in the deck does not part a bridge: where one cut would, most of several others must too."""
    parts = list(_parts(scene, group))
    if len(parts) == 1:
        return parts
    others = [list(_parts(scene, group, share)) for share in _OTHER_CUTS]
    fewer = [each for each in others if len(each) < len(parts)]
    return min(fewer, key=len) if 2 * len(fewer) >= len(others) else parts


def _parts(scene: Scene, group: GirderGroup, share: float | None = None) -> Iterator[GirderGroup]:
    """Splits a group of girders where its deck is parted or, with no deck, at a bay far wider than the others."""
    rows, slabs = _slabs(scene, group, share=share)
    under = [_is_under(slabs, offset, top) for offset, _, top in rows]
    highest = max((top for (_, _, top), covered in zip(rows, under, strict=True) if covered), default=math.inf)
    edge_beams = [
        group.lead.kind == "beam" and top > highest + _EDGE_BEAM_RISE and not under[n]
        for n, (_, _, top) in enumerate(rows)
    ]
    kept = [n for n, is_edge_beam in enumerate(edge_beams) if not is_edge_beam]
    decks = _decks(slabs, _slabs(scene, group, 100.0, share)[1])
    bays = [rows[left, 0] - rows[right, 0] for left, right in pairwise(kept)]
    run = [kept[0]]
    for (left, right), bay in zip(pairwise(kept), bays, strict=True):
        if under[left] and under[right]:
            parted = not any(low < rows[right, 0] and rows[left, 0] < high for low, high in decks)
        else:
            parted = bay > _WIDEST_OPEN_BAY or (len(bays) > 2 and bay > max(_USUAL_BAY, _ODD_BAY * np.median(bays)))
        if parted:
            yield GirderGroup(tuple(group.lines[n] for n in run))
        run = [right] if parted else [*run, right]
    yield GirderGroup(tuple(group.lines[n] for n in run))


def _is_bridge(scene: Scene, group: GirderGroup) -> bool:
    """Whether a group is a bridge, and not a single member, a pair of kerbs or the caps of a row of piers."""
    lead, count = group.lead, len(group.lines)
    if lead.kind == "flat":
        return count == 1 and lead.length >= _SURELY_A_BRIDGE and _is_stacked(scene, lead)
    rows, slabs = _slabs(scene, group)
    decked = any(_is_under(slabs, offset, top) for offset, _, top in rows)
    if lead.kind == "web":
        long = decked or lead.length >= (_SHORTEST_LONE if lead.bow < _STRAIGHT else _SURELY_A_BRIDGE)
        return count > 1 or (long and _flanges(scene, lead) == 2)
    beams = all(scene.bodies[line.pieces[0].body].element.ifc_class.startswith("IfcBeam") for line in group.lines)
    close = count > 1 and -np.median(np.diff(rows[:, 0])) < min(_WIDEST_BEAM_BAY, lead.length / _SLENDER_BAY)
    return bool(close and (decked or beams))


def _is_stacked(scene: Scene, line: MeasuredLine) -> bool:
    """Whether several plates lie one over another, as flanges do."""
    level = line.at(line.length / 2)[2]
    return (
        len(
            scene.across(line.frame(NEAR_MIDDLE * line.length), (-10, 10), (level - _DEEPEST_BOX, level + _DEEPEST_BOX))
        )
        > 1
    )


def directed(group: GirderGroup, alignments: Sequence[Floats], start: Sequence[float] | None) -> GirderGroup:
    """Running away from ``start``; else with the nearest alignment; else with world X, or Y if it lies nearer that."""
    if start is not None:
        first, last = (np.mean([line.path[end, :2] for line in group.lines], axis=0) for end in (0, -1))
        return group if math.dist(first, start) <= math.dist(last, start) else group.reversed()
    heading = group.lead.heading
    onward = complex(math.cos(heading), math.sin(heading))
    wanted = _alignment_near(group, alignments, onward) or (1 if abs(onward.real) > abs(onward.imag) - 1e-6 else 1j)
    return group if (onward / wanted).real > 0 else group.reversed()


def _alignment_near(group: GirderGroup, alignments: Sequence[Floats], onward: complex) -> complex | None:
    nearest, direction = _FURTHEST_ALIGNMENT, None
    for alignment in alignments:
        points = (alignment[:, :2] - group.middle[:2]) @ (1, 1j)
        steps = np.diff(points)
        points, steps = points[:-1][abs(steps) > 1e-6], steps[abs(steps) > 1e-6]
        if len(steps):
            distances = abs(points + steps * np.clip((-points / steps).real, 0, 1))
            step = complex(steps[distances.argmin()])
            if distances.min() < nearest and abs((step / onward).real) > _ALONG_ALIGNMENT * abs(step):
                nearest, direction = distances.min(), step
    return direction
