"""The members of one cross-frame, from cuts across it. They may be bodies of their own, or all one mesh."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import INCH, Element, Floats, ISection, Plate
from bim_bridge.model.superstructure import Brace, BraceSection, FrameKeys, SteelAngle
from bim_bridge_calc.recognition import Body, Edges, Frame, bands, layers, steel_of, unite
from bim_bridge_calc.recognition.hints import least_yield
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.superstructure.cross_frames import Role

_CUTS = (0.2713, 0.7287)  # As parts of the bay: clear of the gussets, and of the middle of an X or a K.
_ONWARD = 0.02  # A second cut so much further gives a member's slope.
_LEVEL = 0.13  # A chord follows the crossfall, which is less steep than any diagonal.
_FLAT = 0.8  # A gusset has this share of its surface in the frame's plane,
_LONGEST_GUSSET = 0.45  # and reaches over less than this share of the bay.
_SHORTEST_BAR = 0.25  # A flat bar reaches over this share of the bay,
_WIDEST_BAR = 0.13  # and is narrower than this share of its length.
_SAME_SIZE = 0.15  # Inch sizes are typed in millimetres to one decimal.
_SAME_AREA = 0.03  # A typed area may leave out the fillets.
_CENTRED = 45.0  # The spaces above and below a centred frame differ by less.
_OFF_JOINT = 0.45  # A diagonal points at its joints to within this share of the frame's depth.
_FILLETS = 0.1  # The area of a rolled angle is within this share of that of its two plates.
_MOST_TURN = 0.2  # In radians; an angle that is turned further is not held by one leg.
_BACK_TO_BACK = 40.0  # The halves of a double angle are no further apart.
_PROBE_PITCH = 25.0
_SHALLOWEST_DIAPHRAGM = 200.0
_SIZE = r"(\d+[- ]\d+/\d+|\d+/\d+|\d+(?:\.\d+)?)"
_ANGLE_NAME = re.compile(rf"L[ _-]?{_SIZE} ?[X×*] ?{_SIZE} ?[X×*] ?{_SIZE}", re.IGNORECASE)
_ROLE_WORDS = {"top chord": "top", "bottom chord": "bot", "diagonal": "diag"}
_TYPES = {
    ((-1, 1), (-1, 1)): "x",
    ((), ()): "x",
    ((-1,), (1,)): "k",
    ((1,), (-1,)): "inverted_k",
    ((1,), (1,)): "z",
    ((-1,), (-1,)): "inverted_z",
}
"""By the signs of the diagonals' slopes in the left and in the right half."""
NO_MEMBER = Brace(area=0.0)


@dataclass(frozen=True, eq=False)
class _Piece:
    """Where a cut passes through one member."""

    body: Body
    at: float
    edges: Edges
    slope: float
    drift: float
    """Its slope in plan."""

    @cached_property
    def section(self) -> Edges:
        """Square to the member, and turned upright: a frame that leans with the grade turns all its members."""
        axis = np.array([1, self.drift, self.slope]) / math.hypot(1, self.drift, self.slope)
        level = np.cross((0, 0, 1), axis) / math.hypot(*axis[:2])
        points = self.edges @ (level[1:] + 1j * np.cross(axis, level)[1:])
        sides = points[:, 1] - points[:, 0]
        turn = np.angle((np.exp(4j * np.angle(sides)) * abs(sides) ** 4).sum()) / 4
        points = points * np.exp(-1j * turn * (abs(turn) < _MOST_TURN))
        return np.stack([points.real, points.imag], axis=-1)

    @property
    def sizes(self) -> tuple[float, float]:
        """Its depth in the frame's plane, and its width."""
        width, height = np.ptp(self.section, axis=(0, 1)).tolist()
        return height, width

    @property
    def sign(self) -> int:
        return int(self.slope > _LEVEL) - int(self.slope < -_LEVEL)


class MeasuredMember(NamedTuple):
    role: Role
    body: Body
    """As it lies in the world."""
    section: Brace
    level: float
    slope: float
    """Those of its centroid, at the left web."""
    reach: tuple[float, float]
    missing: float
    """The half of the bay that this is of, and the length there that it does not cover."""


class MeasuredFrame(NamedTuple):
    keys: FrameKeys
    """With no type, if its members are not understood."""
    members: Sequence[MeasuredMember] = ()
    is_centred: bool = True


def _parted(edges: Edges) -> list[Edges]:
    """The parts of a cut, from the lowest."""
    levels = np.sort(edges[:, :, 1], axis=1)
    return [
        edges[(levels[:, 0] >= low) & (levels[:, 1] <= high)] for low, high in unite(map(tuple, levels.tolist()), 1)
    ]


def is_gusset(body: Body, width: float) -> bool:
    """A plate in the plane of a frame, unless it is so long and narrow as to be a flat bar."""
    form = body.form
    facing = np.abs(form.normals @ (-math.sin(form.heading), math.cos(form.heading), 0)).sum()
    length = math.hypot(form.size[0], form.size[2])
    if form.size[0] > _SHORTEST_BAR * width and facing / 2 < _WIDEST_BAR * length**2:
        return False
    return bool(form.size[0] < _LONGEST_GUSSET * width and facing > _FLAT * np.linalg.norm(form.normals, axis=1).sum())


def _pieces(bodies: Sequence[Body], plane: Frame, at: float, step: float) -> Iterator[_Piece]:
    for body in bodies:
        near, far = (_parted(body.cut(plane, x)) for x in (at, at + step))
        for here, there in zip(near, far, strict=True) if len(near) == len(far) else ():
            moves = np.mean([end(there, axis=(0, 1)) - end(here, axis=(0, 1)) for end in (np.min, np.max)], axis=0)
            yield _Piece(body, at, here, *(moves[::-1] / step).tolist())


def _through_middle(piece: _Piece, *, upright: bool) -> tuple[list[tuple[float, float]], float, float]:
    """The stretches of steel on a line through the middle of a cut, and the cut's extents along that line."""
    edges = piece.section if upright else piece.section[:, :, ::-1]
    low, high = edges.min(axis=(0, 1)), edges.max(axis=(0, 1))
    return layers(edges, (low[0] + high[0]) / 2 + 0.013), low[1], high[1]


def _area(piece: _Piece) -> tuple[float, float]:
    """Square to the member, and the level of its centroid."""
    parts = np.array([(x.width * x.height, (x.top + x.bottom) / 2) for x in bands(piece.edges)]).reshape(-1, 2)
    area = float(parts[:, 0].sum())
    level = float(parts[:, 0] @ parts[:, 1] / area if area else piece.edges[:, :, 1].mean())
    return area / math.hypot(1, piece.slope), level


def _angle(piece: _Piece, area: float, rounding: float) -> SteelAngle | None:
    """Each leg of an angle lies along one side of its box."""
    thicknesses = []
    for upright in (True, False):
        found, low, high = _through_middle(piece, upright=upright)
        if len(found) != 1 or min(found[0][0] - low, high - found[0][1]) > 1 + rounding:
            return None
        thicknesses.append(found[0][1] - found[0][0])
    (a, b), t = piece.sizes, max(min(thicknesses), rounding / 2, 0.5)
    if t > min(a, b) / 3 or (not rounding and abs((a + b - t) * t - area) > _FILLETS * area):
        return None
    return SteelAngle(
        connected=_rounded(a, rounding), outstanding=_rounded(b, rounding), thickness=_rounded(t, rounding)
    )


def _rounded(size: float, rounding: float) -> float:
    return max(round(size / rounding), 1) * rounding if rounding else snap(round(size, 3))


def _named_angles(element: Element) -> Iterator[tuple[str, tuple[float, ...]]]:
    """Each angle that its names or properties state, with the key. Legs under 15 are in inches."""
    for key, text in (("", element.name), ("", element.type_name), *element.properties.items()):
        for match in _ANGLE_NAME.finditer(text) if isinstance(text, str) else ():
            try:
                sizes = [float(sum(map(Fraction, re.split("[- ]", each)))) for each in match.groups()]
            except ZeroDivisionError:
                continue
            yield key.lower(), tuple(snap(size * (INCH if sizes[0] < 15 else 1)) for size in sizes)


def _by_name(piece: _Piece, role: Role, rounding: float) -> SteelAngle | None:
    """The thinnest stated angle that the mesh bears out; one that is stated for this member comes first."""
    found = [
        (_ROLE_WORDS[role] not in key, t, legs)
        for key, (a, b, t) in _named_angles(piece.body.element)
        for legs in ((a, b), (b, a))
        if 0.5 < t < min(legs) and np.abs(np.subtract(legs, piece.sizes)).max() <= 1.5 * rounding
    ]
    if not found:
        return None
    _, t, (a, b) = min(found)
    return SteelAngle(connected=a, outstanding=b, thickness=t)


def _missing(piece: _Piece, plane: Frame, level: float, reach: tuple[float, float]) -> float:
    """The length of a member's line on which its body casts no shadow."""
    along = np.arange(reach[0] + _PROBE_PITCH / 2, reach[1], _PROBE_PITCH)
    points = along + 1j * (level + piece.slope * along)
    corners = (piece.body.points(plane) @ (1, 0, 1j))[piece.body.form.faces]
    sides = ((points[:, None, None] - corners) * np.conj(np.roll(corners, -1, axis=1) - corners)).imag
    covered = ((sides > 0).all(axis=2) | (sides < 0).all(axis=2)).any(axis=1)
    return float((~covered).sum() * _PROBE_PITCH * math.hypot(1, piece.slope))


def _member(pieces: list[_Piece], role: Role, plane: Frame, reach: tuple[float, float], notes: Notes) -> MeasuredMember:
    """Several pieces side by side, as of a double angle, are one member."""
    (areas, levels), first = np.array([_area(each) for each in pieces]).T, pieces[0]
    angle = None
    if len(pieces) == 1:
        named = _by_name(first, role, notes.rounding) if notes.rounding else None
        angle = named or _angle(first, areas[0], notes.rounding)
        if notes.rounding and not named:
            keys = ("diagonals",) if role == "diagonal" else ("chords", "top_chord")
            notes.uncertain_keys += [f"bracing.{within}{key}" for key in keys for within in ("", "frames.")]
    level = float(levels.mean()) - first.slope * first.at
    section = Brace(angle=angle) if angle else Brace(area=float(f"{areas.sum():.3g}"))
    return MeasuredMember(role, first.body, section, level, first.slope, reach, _missing(first, plane, level, reach))


def _diaphragm(piece: _Piece) -> ISection | None:
    """An I, or a channel as the I of the same plates."""
    webs, left, right = _through_middle(piece, upright=False)
    if len(webs) != 1 or piece.sizes[0] < _SHALLOWEST_DIAPHRAGM:
        return None
    toe, root = max((left, webs[0][0]), (right, webs[0][1]), key=lambda pair: abs(pair[0] - pair[1]))
    if len(flanges := layers(piece.section, (toe + root) / 2)) != 2:
        return None
    widths = [np.ptp(layers(piece.section[:, :, ::-1], level)) for level in (flanges[0][0] + 1, flanges[1][1] - 1)]
    sizes = [(width, high - low) for width, (low, high) in zip(widths, flanges, strict=True)]
    sizes.append((flanges[1][0] - flanges[0][1], webs[0][1] - webs[0][0]))
    if np.min(sizes) < 1:
        return None
    bottom, top, web = (Plate(width=snap(width), thickness=snap(thickness)) for width, thickness in sizes)
    return ISection(top_flange=top, web=web, bottom_flange=bottom)


def read_frame(bodies: Sequence[Body], ends: Floats, depth: float, notes: Notes) -> MeasuredFrame:
    """``ends`` are the tops of both webs where the frame meets them, and ``depth`` is the webs'; all in the world."""
    run = complex(*(ends[1, :2] - ends[0, :2]))
    width, plane = abs(run), Frame(np.array([*ends[0, :2], ends[:, 2].mean()]), math.atan2(run.imag, run.real))
    stout = [body for body in bodies if not is_gusset(body, width)]
    halves = [list(_pieces(stout, plane, share * width, _ONWARD * width)) for share in _CUTS]
    if any(body.material == "concrete" for body in stout) or not all(halves):
        return MeasuredFrame(FrameKeys())
    weakest = min((piece.body.element for half in halves for piece in half), key=least_yield)
    keys: dict[str, Any] = {"steel": steel_of(weakest, notes.warnings)}
    members: list[MeasuredMember] = []
    if len(halves[0]) == len(halves[1]) == 1 and not halves[0][0].sign:
        if not (beam := _diaphragm(halves[0][0])):
            return MeasuredFrame(FrameKeys())
        keys |= {"type": "diaphragm", "diaphragm": beam}
        if notes.rounding:
            notes.uncertain_keys += ["bracing.diaphragm", "bracing.frames.diaphragm"]
        high, low = (float(np.mean([end(x.edges[:, :, 1]) for (x,) in halves])) for end in (np.max, np.min))
    else:
        left, right = (tuple(sorted({piece.sign for piece in half} - {0})) for half in halves)
        keys["type"] = _TYPES.get((left, right))
        members = list(_members(halves, plane, width, depth, notes))
        if not keys["type"] or not (levels := _levels(members, keys["type"], width)):
            return MeasuredFrame(FrameKeys())
        high, low = levels
        keys |= {"depth": snap(round(high - low, 1))} | _sections(members, notes)
    return MeasuredFrame(
        FrameKeys(top=snap(max(round(min(-high, depth - (high - low)), 1), 0)), **keys),
        members,
        abs(high + low + depth) < _CENTRED,
    )


def _side_by_side(pieces: list[_Piece]) -> list[list[_Piece]]:
    """Two that nearly touch are one member. Any others are each checked as if alone, as in the two frames of a pier."""
    (_, end), *rest = sorted((each.edges[:, :, 0].min(), each.edges[:, :, 0].max()) for each in pieces)
    is_double = len(rest) == 1 and -1 < rest[0][0] - end < _BACK_TO_BACK
    return [pieces] if is_double else [[each] for each in pieces]


def _members(
    halves: list[list[_Piece]], plane: Frame, width: float, depth: float, notes: Notes
) -> Iterator[MeasuredMember]:
    """A member is given once for each half of the bay that it lies in. A chord must lie in both."""
    reaches = ((0.0, width / 2), (width / 2, width))
    chords: tuple[Role, Role] = ("bottom chord", "top chord")
    for is_top, role in enumerate(chords):
        own = [[x for x in half if not x.sign and (x.edges[:, :, 1].mean() > -depth / 2) == is_top] for half in halves]
        if all(own):
            for side, pieces in enumerate(own):
                yield from (_member(each, role, plane, reaches[side], notes) for each in _side_by_side(pieces))
    for side, half in enumerate(halves):
        for sign in (-1, 1):
            if pieces := [piece for piece in half if piece.sign == sign]:
                yield from (_member(each, "diagonal", plane, reaches[side], notes) for each in _side_by_side(pieces))


def _levels(members: Sequence[MeasuredMember], kind: str, width: float) -> tuple[float, float] | None:
    """Of the top and the bottom joints, in the middle of the bay; None unless the diagonals run between them."""
    diagonals = [each for each in members if each.role == "diagonal"]
    is_k = kind in ("k", "inverted_k")
    ends = np.sort([x.level + x.slope * np.array(x.reach if is_k else (0, width)) for x in diagonals])
    joints = dict(zip(("bottom chord", "top chord"), ends.mean(axis=0).tolist(), strict=True)) if diagonals else {}
    joints |= {each.role: each.level + each.slope * width / 2 for each in members if each.role != "diagonal"}
    if len(joints) < 2 or (depth := joints["top chord"] - joints["bottom chord"]) < 1:
        return None
    high, low = joints["top chord"], joints["bottom chord"]
    return None if diagonals and np.abs(ends - (low, high)).max() > _OFF_JOINT * depth else (high, low)


def is_same_section(one: BraceSection, other: BraceSection, rounding: float) -> bool:
    """As far as a mesh shows. A rounded one shows nothing of an area, and no other shows an angle as another shape."""
    if one.angle and other.angle:
        return all(abs(a - b) <= _SAME_SIZE + rounding for (_, a), (_, b) in zip(one.angle, other.angle, strict=True))
    if rounding and one.gross_area and other.gross_area:
        return True
    return not (one.angle or other.angle) and is_same_area(one, other)


def is_same_area(one: BraceSection, other: BraceSection) -> bool:
    return abs(one.gross_area - other.gross_area) <= _SAME_AREA * other.gross_area


def _sections(members: Sequence[MeasuredMember], notes: Notes) -> dict[str, Brace]:
    """Each different section of each role, from the least in area. Any of them may be the one that fails."""
    found = {}
    for key, role in {"chords": "bottom chord", "top_chord": "top chord", "diagonals": "diagonal"}.items():
        doubt, unlike = notes.rounding * (f"bracing.{key}" in notes.uncertain_keys), list[Brace]()
        for section in sorted((x.section for x in members if x.role == role), key=lambda each: each.gross_area):
            if not any(is_same_section(section, each, doubt) for each in unlike):
                unlike.append(section)
        least, *rest = unlike or [NO_MEMBER]
        others = tuple(BraceSection(angle=each.angle, area=each.area) for each in rest)
        found[key] = least.model_copy(update={"others": others}) if others else least
    return found
