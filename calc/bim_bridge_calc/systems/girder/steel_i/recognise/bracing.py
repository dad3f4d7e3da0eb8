"""What lies between the girders: cross-frames, other bracing, and long members that are not understood."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.girder import Stiffener
from bim_bridge_calc.core import cached_method
from bim_bridge_calc.recognition import Body, Range, angle_between, groups, is_service, label, unite
from bim_bridge_calc.recognition.superstructure.notes import Notes, metres
from bim_bridge_calc.recognition.superstructure.supports import Support
from bim_bridge_calc.superstructure.framing import AT_SUPPORT
from .frame_members import read_frame
from .frames import ROLE, FoundFrame
from .girder import MeasuredGirder

_ONE_FRAME = 350.0  # Members that meet a girder within this length are of one cross-frame.
_AT_PLATE = 150.0  # A cross-frame this near a support or a stiffener is placed at it.
_SQUARE_ENOUGH = math.radians(22)  # Frames may follow a skew of up to 20°, and are otherwise square.
_ALONG_SKEW = math.radians(4)  # A frame within this angle of a support line follows it.
_LEAST_DEPTH = 0.3
"""The share of the web that the members of a frame must cover; bracing in plan holds one flange only."""
_BRACING = "bracing is not covered"
_ONE_SIDED = "it does not meet both its girders as a cross-frame, and is not checked"
_TALLEST_GUSSET = 0.8  # As a share of the web; a taller plate is a connection plate.
_ALONG = 8  # In degrees: a member at a smaller angle runs along the bridge.
_CROSSFALL = 0.08  # The level of a bay is uncertain by this slope,
_LEVEL_SLACK = 100  # and by this much more.
_CLEAR_OF_FLANGE = 20  # A brace reaches this far into the depth of the web; a form does not.
_BELOW_GIRDER = 150  # Bottom laterals hang no further below the flange,
_ABOVE_GIRDER = 500  # and no brace rises further above it.
_INTO_BAY = 0.2  # A brace reaches over this share of its bay; a stiffener does not.
_WIDEST_BRACE = 1500  # A wider body between the girders is a floor.
_MEETS = 0.25  # A member meets a girder if it comes within this share of the bay.
_PAST_END = 300  # An end frame lies no further than this past the end of the girder.
_NARROWEST_FORM = 500  # A narrower sheet is an angle that holds the forms.
_ABOVE_WEB = 150  # A member among the girders has its middle below this height over the webs,
_DECK_CROSSFALL = 0.06  # allowing for this crossfall,
_BELOW_WEB = 500  # and its top above this depth under them.
_SHORTEST_PIECE = 200  # A shorter piece does not run along the bridge,
_SHORTEST_STRANGER = 3000.0  # and a shorter run of pieces is a fitting that carries no load along it.


def read_cross_frames(
    girders: Sequence[MeasuredGirder],
    supports: Sequence[Sequence[Support]],
    skews: Sequence[float],
    stiffeners: Sequence[Sequence[Stiffener] | None],
    notes: Notes,
) -> tuple[list[tuple[float, ...] | None], list[FoundFrame]]:
    """The stations at which each girder is braced from either side, and the frames that brace it."""
    braced: dict[MeasuredGirder, list[float]] = defaultdict(list)
    bays = [(left, right, _between(left, right, notes)) for left, right in pairwise(girders)]
    framed: list[set[int]] = [set() for _ in bays]
    for (left, right, members), indexes in zip(bays, framed, strict=True):
        square = [body for body in members if _crosses(body, left, skews)]
        for girder, other in ((left, right), (right, left)):
            for x, bodies in _frames(girder, other, square):
                braced[girder].append(x)
                indexes.update(body.index for body in bodies)
    stations = [_stations(x, braced[x], held, on) for x, held, on in zip(girders, supports, stiffeners, strict=True)]
    frames: list[FoundFrame] = []
    for bay, ((left, right, members), indexes) in enumerate(zip(bays, framed, strict=True)):
        own = [body for body in members if body.index in indexes]
        frames += _measured(bay, left, right, own, stations[bay : bay + 2], supports[bay], notes)
        notes.mention((body for body in own if body.index not in notes.taken), ROLE, _ONE_SIDED)
    for left, _, members in bays:
        rest = [body for body in members if body.index not in notes.taken]
        turned = [body for body in rest if angle_between(body.form.heading, left.frame.heading) > math.radians(_ALONG)]
        notes.mention(turned, "bracing", _BRACING)
    return stations, frames


def _crossing(girder: MeasuredGirder, body: Body, offset: float) -> float:
    """Where a member's line in plan passes an offset from a girder."""
    x, y, _ = girder.boxes[body.index].mean(axis=0).tolist()
    return float(x + (offset - y) / math.tan(girder.own(body).form.heading - girder.frame.heading))


def _measured(
    bay: int,
    left: MeasuredGirder,
    right: MeasuredGirder,
    members: Sequence[Body],
    stations: Sequence[tuple[float, ...] | None],
    supports: Sequence[Support],
    notes: Notes,
) -> Iterator[FoundFrame]:
    """The frames of one bay that meet a station of both its girders."""
    nominal = float(left.frame.local(right.frame.origin)[1])
    middles = [_crossing(left, body, nominal / 2) for body in members]
    for group in groups(middles, _ONE_FRAME):
        own = [body for body, x in zip(members, middles, strict=True) if group[0] <= x <= group[-1]]
        longest = max(own, key=lambda body: body.form.size[0])
        sides = [(girder, _crossing(girder, longest, 0.0)) for girder in (left, right)]
        near = [_nearest(at or (), girder.station(x)) for (girder, x), at in zip(sides, stations, strict=True)]
        if near[0] is None or near[1] is None:
            continue
        ends = np.array([girder.world(np.array([x, 0.0, float(girder.web_top(x))])) for girder, x in sides])
        depth = min(girder.section(x).web_depth for girder, x in sides)
        measured = read_frame([body.true for body in own], ends, depth, notes)
        bodies = [*own, *_fittings(left, left.local(ends), depth, notes.taken | {body.index for body in own})]
        notes.take(bodies, ROLE)
        at_support = min(abs(left.station(each.at) - near[0]) for each in supports) <= AT_SUPPORT
        yield FoundFrame(bay, (near[0], near[1]), math.dist(*ends[:, :2]), at_support, bodies, measured)


def _nearest(stations: Sequence[float], at: float) -> float | None:
    return min((x for x in stations if abs(x - at) < _ONE_FRAME + _PAST_END), key=lambda x: abs(x - at), default=None)


@cached_method
def _middles_and_sizes(girder: MeasuredGirder) -> Floats:
    """For every body, in a girder's frame: its middle, its greater size in plan and its height."""
    sizes = np.ptp(girder.boxes, axis=1)
    return np.array([*girder.boxes.mean(axis=1).T, sizes[:, :2].max(axis=1), sizes[:, 2]])


def _fittings(left: MeasuredGirder, ends: Floats, depth: float, taken: set[int]) -> list[Body]:
    """The gussets and bolts in the plane of a frame. ``ends`` are the tops of its webs, in the left girder's frame."""
    x, y, z, in_plan, height = _middles_and_sizes(left)
    share = y / ends[1, 1]
    along, top = (np.interp(share, (0, 1), ends[:, axis]) for axis in (0, 2))
    inside = (abs(share - 0.5) < 0.5) & (abs(x - along) < _ONE_FRAME / 2) & (z < top) & (z > top - depth)
    is_small = (in_plan < _INTO_BAY * 2 * abs(ends[1, 1])) & (height < _TALLEST_GUSSET * depth)
    bodies = (left.scene.bodies[index] for index in np.flatnonzero(inside & is_small).tolist() if index not in taken)
    return [body for body in bodies if not is_service(body.element) and body.material != "concrete"]


def _between(left: MeasuredGirder, right: MeasuredGirder, notes: Notes) -> list[Body]:
    """The bodies that reach well into a bay, below the top flanges and above the bottom ones."""
    bay = float(left.frame.local(right.frame.origin)[1])
    low, high = left.boxes[:, 0], left.boxes[:, 1]
    reach = np.minimum(high[:, 1], 0) - np.maximum(low[:, 1], bay)
    x = (low[:, 0] + high[:, 0]) / 2
    top, depth, slack = left.web_top(x), left.sizes(x)[2], _CROSSFALL * abs(bay) + _LEVEL_SLACK
    there = right.boxes[:, :, 0].mean(axis=1)
    foot = np.minimum(top - depth, right.web_top(there) - right.sizes(there)[2])
    level = (
        (low[:, 2] < top - _CLEAR_OF_FLANGE)
        & (high[:, 2] > foot + _CLEAR_OF_FLANGE)
        & (low[:, 2] > top - depth - slack - _BELOW_GIRDER)
    )
    inside = (reach > _INTO_BAY * abs(bay)) & level & (x > -3 * abs(bay)) & (x < left.line.length + 3 * abs(bay))
    bodies = [left.scene.bodies[index] for index in np.flatnonzero(inside & (high[:, 2] < top + slack + _ABOVE_GIRDER))]
    free = [body for body in bodies if body.index not in notes.taken]
    return [body for body in free if not is_service(body.element) and body.form.size[1] < _WIDEST_BRACE]


def _crosses(body: Body, girder: MeasuredGirder, skews: Sequence[float]) -> bool:
    skew = (girder.frame.heading + math.pi - body.form.heading) % math.pi - math.pi / 2
    return abs(skew) < _SQUARE_ENOUGH or min(skews) - _ALONG_SKEW < skew < max(skews) + _ALONG_SKEW


def _frames(girder: MeasuredGirder, other: MeasuredGirder, members: list[Body]) -> list[tuple[float, list[Body]]]:
    bay = float(girder.frame.local(other.frame.origin)[1])
    meetings = []
    for body in members:
        (_, y0, z0), (_, y1, z1) = girder.boxes[body.index].tolist()
        if min(y0 / bay, y1 / bay) < _MEETS:
            meetings.append((_crossing(girder, body, 0.0), z0, z1, body))
    frames = []
    for group in groups((each[0] for each in meetings), _ONE_FRAME):
        own = [each for each in meetings if group[0] <= each[0] <= group[-1]]
        x = (group[0] + group[-1]) / 2
        top, depth = float(girder.web_top(x)), girder.section(x).web_depth
        covered = min(max(each[2] for each in own), top) - max(min(each[1] for each in own), top - depth)
        if covered >= _LEAST_DEPTH * depth and -_PAST_END < x < girder.line.length + _PAST_END:
            frames.append((x, [each[3] for each in own]))
    return frames


def _stations(
    girder: MeasuredGirder, found: list[float], supports: Sequence[Support], stiffeners: Sequence[Stiffener] | None
) -> tuple[float, ...] | None:
    """A frame lies to one side of its connection plate, which is where it holds the girder."""
    first, last = supports[0].at - girder.cantilevers[0], supports[-1].at + girder.cantilevers[1]
    plates = [*(each.at for each in supports), *(at + girder.zero for each in stiffeners or () for at in each.at)]
    places = [min(max(sum(group) / len(group), first), last) for group in groups(found, _ONE_FRAME / 2)]
    places = [next((at for at in plates if abs(at - x) < _AT_PLATE), x) for x in places]
    return tuple(dict.fromkeys(map(girder.station, places))) or None


def _is_form(body: Body, girder: MeasuredGirder) -> bool:
    """Sheet metal that lies under the slab."""
    x, _, z = girder.boxes[body.index].mean(axis=0)
    return (
        body.form.thickness <= 3
        and body.form.size[1] > _NARROWEST_FORM
        and bool(z > girder.web_top(x) - girder.line.depth / 3)
    )


def note_strangers(girders: Sequence[MeasuredGirder], overhang: float, notes: Notes) -> None:
    """Whatever runs along the bridge among the girders and is still not accounted for, in one piece or in many."""
    first, last = girders[0], girders[-1]
    low, high = first.boxes[:, 0], first.boxes[:, 1]
    x, y, z = ((low + high) / 2).T
    right, top, depth = float(first.frame.local(last.frame.origin)[1]), first.web_top(x), first.line.depth
    among = (
        (y < overhang)
        & (y > right - overhang)
        & (z < top + _ABOVE_WEB + _DECK_CROSSFALL * abs(y))
        & (high[:, 2] > top - depth - _BELOW_WEB)
    )
    among &= (x > 0) & (x < first.line.length) & (high[:, 0] - low[:, 0] > _SHORTEST_PIECE)
    runs: dict[tuple[int, int], list[Body]] = defaultdict(list)
    for index in np.flatnonzero(among).tolist():
        body = first.scene.bodies[index]
        if index not in notes.taken and angle_between(body.form.heading, first.frame.heading) < math.radians(_ALONG):
            runs[round(y[index] / 200), round((z[index] - top[index]) / 400)].append(body)
    for bodies in runs.values():
        spans: list[Range] = unite(((low[body.index, 0], high[body.index, 0]) for body in bodies), 50.0)
        length = max(end - start for start, end in spans)
        if all(is_service(body.element) for body in bodies):
            notes.mention(bodies, "utility", "utilities are not covered")
        elif all(max(body.form.size[1:]) <= 3 for body in bodies):
            notes.mention(bodies, "dummy member", "it is too thin to be anything but a line of an analysis model")
        elif all(_is_form(body, first) for body in bodies):
            notes.mention(bodies, "form", "forms are not checked; give their weight as loads.forms")
        elif length >= min(_SHORTEST_STRANGER, first.line.length / 4):
            notes.gaps.append(
                f"{label(bodies[0].element)} runs {metres(length)} among the girders and is not understood"
            )
