"""Whether each cross-frame is joined to both its girders, and each of its members at both ends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median_low

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge_calc.recognition import Body, groups, is_service
from bim_bridge_calc.reconciliation.contact import widest_steps
from bim_bridge_calc.reconciliation.declared import Joint
from bim_bridge_calc.reconciliation.limits import CLEAT, CONNECTION, FIT
from bim_bridge_calc.reconciliation.solids import Space, distances, round_all
from ..recognise.frame_members import is_gusset
from .site import SurveyedBridge, SurveyedGirder

_ONE_FRAME = 350.0
_END_OF_MEMBER = 30.0
_AT_WEB = 400.0  # The end of a brace lies this near a web.
_SAME_DEPTH = 0.15  # Frames whose depths differ by a greater share may be detailed differently.
_LARGEST_BOLT = 100.0  # What is no taller than this is neither a gusset nor a connection plate.


@dataclass(frozen=True, eq=False)
class DrawnFrame:
    """Its boxes are in the frame of the girder on its left."""

    name: str
    station: float
    width: float
    space: Space
    webs: Floats
    members: Sequence[Body]
    boxes: Floats
    links: Floats
    """The boxes of its gussets, connection plates and bolts."""
    is_gusseted: bool

    @property
    def depth(self) -> float:
        return float(np.ptp(self.boxes[:, :, 2]))

    @cached_property
    def ends(self) -> list[tuple[int, Floats]]:
        """Those that stop short of the webs, each with the number of its member."""
        ends = ((n, end) for n, body in enumerate(self.members) for end in _ends(self.space.points(body)))
        return [(n, end) for n, end in ends if -self.width < end[:, 1].mean() < 0]

    @cached_property
    def gap(self) -> float:
        """The widest on the way from web to web, or between the end of a member and anything else."""
        nodes = np.r_[self.webs, self.boxes, self.links]
        loose = (distances(np.delete(nodes, 2 + n, axis=0), end).min() for n, end in self.ends)
        return float(max([widest_steps(nodes)[1], *loose]))

    @cached_property
    def gap_at_ends(self) -> float:
        """The widest from any end to its web, or at mid-bay to a gusset, on a way through no other member."""
        nodes, gap = np.r_[self.webs, self.links], 0.0
        steps = [widest_steps(np.r_[[web], self.links]) for web in self.webs]
        for _, end in self.ends:
            share, apart = -end[:, 1].mean() / self.width, distances(nodes, end)
            side = int(share > 0.5)
            onward = steps[side] if abs(share - 0.5) > 0.25 else 0.0
            gap = max(gap, float(np.maximum(np.delete(apart, 1 - side), onward).min()))
        return gap

    @property
    def shows_connections(self) -> bool:
        """Whether it has a gusset, or a connection plate at each web."""
        plates = self.links[np.ptp(self.links[:, :, 2], axis=1) > self.depth / 2]
        return self.is_gusseted or all((distances(plates, web) <= CONNECTION).any() for web in self.webs)


def is_relied_on(surveyed: SurveyedBridge) -> bool:
    """Whether the project file or a curve asks for the frames in full, so that none can be a nominal one."""
    bridge = surveyed.bridge
    return bridge.is_curved or bool(bridge.bracing and bridge.bracing.is_typed)


def joints(surveyed: SurveyedBridge, frames: Sequence[DrawnFrame]) -> Iterator[Joint]:
    """A model may leave out the connections, but not a part of them, nor those of a few frames alone."""
    fit = FIT + 1.5 * surveyed.rounding
    for frame in frames:
        gap, is_detailed = frame.gap, frame.shows_connections and is_relied_on(surveyed)
        allowed = (CONNECTION if is_detailed else CLEAT) + surveyed.rounding
        if gap <= allowed and frame.gap_at_ends > CONNECTION + surveyed.rounding and _usual_gap(frame, frames) <= fit:
            gap, allowed = frame.gap_at_ends, CONNECTION + surveyed.rounding
        place = frame.name, (frame.station, frame.station), gap, frame.space, round_all(frame.boxes), frame.members
        yield (joint := Joint("a cross-frame and what holds it", *place, allowed))
        if gap <= allowed:
            webs = frame.webs + np.array([-1, 1])[:, None] * (_AT_WEB, min(_AT_WEB, frame.width / 4), 0)
            within = widest_steps(np.r_[webs, frame.boxes, frame.links])[1]
            yield joint._replace(what="the parts of a cross-frame", gap=within, allowed=fit)


def _usual_gap(frame: DrawnFrame, frames: Sequence[DrawnFrame]) -> float:
    """At the ends of the members of the frames that are like it."""
    alike = (x for x in frames if len(x.members) == len(frame.members))
    return median_low(x.gap_at_ends for x in alike if abs(x.depth - frame.depth) <= _SAME_DEPTH * frame.depth)


def drawn_frames(surveyed: SurveyedBridge) -> list[DrawnFrame]:
    bays = range(len(surveyed.girders) - 1) if surveyed.bodies("cross-frame") else ()
    return [frame for bay in bays for frame in _of_bay(surveyed, bay)]


def _of_bay(surveyed: SurveyedBridge, bay: int) -> Iterator[DrawnFrame]:
    left, right = surveyed.girders[bay : bay + 2]
    bodies = surveyed.bodies("cross-frame", "bracing", "stiffener", "bearing stiffener", None)
    boxes = left.girder.boxes[[body.index for body in bodies]]
    width = surveyed.origins[bay, 1] - surveyed.origins[bay + 1, 1]
    if surveyed.plan:
        width = -np.diff(surveyed.offsets(surveyed.space.boxes(bodies)[:, :, 0].mean(axis=1)), axis=0)[bay]
    reach = np.minimum(boxes[:, 1, 1], 0) - np.maximum(boxes[:, 0, 1], -width)
    is_own: Flags = np.array([surveyed.roles.get(body.index) == "cross-frame" for body in bodies])
    is_member = (reach > 0.2 * width) & is_own
    for n in np.flatnonzero(is_member).tolist():
        is_member[n] = not is_gusset(bodies[n], float(np.broadcast_to(width, reach.shape)[n]))
    is_link = (reach > 0) & (np.ptp(boxes[:, :, 0], axis=1) < 3 * width) & [not is_service(b.element) for b in bodies]
    links, centres = np.flatnonzero(is_link), boxes[:, :, 0].mean(axis=1)
    for group in groups(
        centres[is_member].tolist(), _ONE_FRAME + np.ptp(boxes[is_member, :, 0], axis=1).max(initial=0) / 2
    ):
        own = np.flatnonzero(is_member & (centres >= group[0]) & (centres <= group[-1]))
        box = round_all(boxes[own])
        offset, there = left.girder.opposite(right.girder, float(box[:, 0].mean()))
        wide = np.array([(box[0, 0] - _ONE_FRAME, offset, box[0, 2]), (box[1, 0] + _ONE_FRAME, 0, box[1, 2])])
        near = np.setdiff1d(links[distances(boxes[links], wide) < _ONE_FRAME / 2], own)
        yield DrawnFrame(
            f"{left.girder.name}-{right.girder.name}",
            float(box[:, 0].mean()) - left.girder.zero,
            -offset,
            left.frame_space,
            np.array([_web(left, wide[:, 0], 0.0, 0.0), _web(right, wide[:, 0], box[:, 0].mean() - there, offset)]),
            [bodies[n] for n in own],
            boxes[own],
            boxes[near],
            bool((is_own[near] & (np.ptp(boxes[near, :, 2], axis=1) > _LARGEST_BOLT)).any()),
        )


def _web(measured: SurveyedGirder, x: Floats, shift: float, offset: float) -> Floats:
    """The box of a length of web, in the frame of the girder on the left of a bay."""
    tops, sizes = measured.girder.web_top(x - shift), measured.girder.sizes(x - shift)
    half = sizes[3].max() / 2 + abs(measured.girder.line.lean) * sizes[2].max() / 2
    return np.array([(x[0], offset - half, (tops - sizes[2]).min()), (x[1], offset + half, tops.max())])


def _ends(points: Floats) -> Iterator[Floats]:
    """The boxes of the two ends of a member that runs across the bridge."""
    axis = np.linalg.eigh(np.cov(points.T))[1][:, -1]
    along = np.array([points[:, 1], points @ axis * np.sign(axis[1])])
    for way in (along, -along):
        end = (way > way.max(axis=1, keepdims=True) - _END_OF_MEMBER).any(axis=0)
        yield np.array([points[end].min(axis=0), points[end].max(axis=0)])
