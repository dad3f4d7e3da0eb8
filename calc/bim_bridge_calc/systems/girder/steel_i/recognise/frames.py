"""The cross-frames of a model as the table ``bracing``: what they have in common, and where one differs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median, median_low
from typing import Any

from bim_bridge.model import Claim, Conflict, listed
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import Brace, Frame, FrameKeys, MeasuredBracing
from bim_bridge_calc.recognition import Body
from bim_bridge_calc.recognition.superstructure.notes import Notes, metres
from bim_bridge_calc.superstructure import Framing
from bim_bridge_calc.superstructure.cross_frames import CrossFrame
from .frame_members import MeasuredFrame, is_same_section

ROLE = "cross-frame"
_SAME = {"depth": 8.0, "top": 60.0}  # Frames that differ by less are set out alike; a crossfall moves their tops.
_SHORTENED = 150.0  # Gussets and connection plates of unlike widths explain less than this.
_SAME_WIDTH = 0.03  # Frames whose lengths differ by a greater share are not compared.
_PEERS = "most frames like it"
_OF_MEMBERS = ("bracing.tension", "bracing.compression", "bracing.slenderness")
_UNREAD = "the members of this cross-frame are not understood; its station braces the girders"
_NO_ANGLE = "only single angles are checked; the frame's station braces the girders"


@dataclass(frozen=True, eq=False)
class FoundFrame:
    bay: int
    stations: tuple[float, float]
    width: float
    at_support: bool
    bodies: Sequence[Body]
    """With its gussets and bolts."""
    measured: MeasuredFrame

    @property
    def name(self) -> str:
        return CrossFrame.name_of(self.bay)

    @property
    def place(self) -> str:
        return f"the frame at {metres(self.stations[0])}"

    @property
    def form(self) -> str:
        """Its type, and the members that it lacks."""
        keys, roles = self.measured.keys, {each.role for each in self.measured.members}
        if keys.type in (None, "diaphragm"):
            return keys.type or "not understood"
        lacking = [role for role in ("top chord", "bottom chord", "diagonal") if role not in roles]
        return f"type {keys.type}" + f" with no {' or '.join(lacking)}" * bool(lacking)

    @property
    def count(self) -> int:
        """A number that falls when a member is taken out."""
        halves = {(each.role, each.reach, each.role == "diagonal" and each.slope > 0) for each in self.measured.members}
        return len(halves) or int(bool(self.measured.keys.type))

    @property
    def is_doubled(self) -> bool:
        """Whether it is two frames side by side, as over a pier."""
        return len(self.measured.members) > self.count

    @property
    def is_one_body(self) -> bool:
        """Whether two of its members are."""
        lines = {
            (each.body.index, each.role, each.role == "diagonal" and each.slope > 0) for each in self.measured.members
        }
        return len(lines) > len({index for index, *_ in lines})

    def pieces(self, role: str) -> int:
        return len({each.body.index for each in self.measured.members if each.role == role})

    def missing(self, role: str) -> float:
        return max((each.missing for each in self.measured.members if each.role == role), default=0.0)


def with_bracing(bridge: GirderBridge, frames: Sequence[FoundFrame], notes: Notes) -> GirderBridge:
    for frame in frames:
        _claim(frame, notes)
        notes.conflicts += _faults(frame, frames)
    if not any(frame.measured.keys.type for frame in frames):
        return bridge
    tables = _evened(frames, notes)
    shared = {key: _usual([each[key] for each in tables]) for key in tables[0]}
    if any(each["type"] is None for each in tables):  # Such a frame must not pass for one of the others.
        shared["type"] = None
    own = [{key: value for key, value in each.items() if value not in (None, shared[key])} for each in tables]
    if shared["top_chord"] == shared["chords"]:
        shared["top_chord"] = None
        own = [_with_top_chord(mine, whole) for mine, whole in zip(own, tables, strict=True)]
    _note_odd_members(frames, own, notes)
    _note_ungauged(frames, notes)
    notes.sources["bracing"] = frames[0].bodies[0].element.guid
    alike = bridge.model_copy(update={"bracing": MeasuredBracing(**shared)})
    if not any(own) and _follow_from_stations(alike, frames):
        return alike
    listed_frames = tuple(Frame(bay=x.bay + 1, at=x.stations, **keys) for x, keys in zip(frames, own, strict=True))
    return bridge.model_copy(update={"bracing": MeasuredBracing(**shared, frames=listed_frames)})


def _with_top_chord(own: dict[str, Any], whole: dict[str, Any]) -> dict[str, Any]:
    """Where the usual chords are alike, a frame names its top chord only if that differs from its bottom one."""
    rest = {key: value for key, value in own.items() if key != "top_chord"}
    return rest if whole["top_chord"] == whole["chords"] else rest | {"top_chord": whole["top_chord"]}


def _usual(values: Sequence[Any]) -> Any:
    known = Counter(value for value in values if value is not None)
    return known.most_common(1)[0][0] if known else None


def _evened(frames: Sequence[FoundFrame], notes: Notes) -> list[dict[str, Any]]:
    """The keys of each frame, without the differences that only measuring makes."""
    tables = [{key: getattr(x.measured.keys, key) for key in FrameKeys.model_fields} for x in frames]
    for key, slack in _SAME.items():
        rest = [each for each in tables if each[key] is not None]
        while rest:
            middle = median_low(each[key] for each in rest)
            for each in rest:
                each[key] = middle if abs(each[key] - middle) <= slack + 2 * notes.rounding else each[key]
            rest = [each for each in rest if each[key] != middle]
    for key in ("chords", "top_chord", "diagonals"):
        usual, doubt = (
            _usual([each[key] for each in tables]),
            notes.rounding * (f"bracing.{key}" in notes.uncertain_keys),
        )
        for each in tables:
            each[key] = usual if is_same(each[key], usual, doubt) else each[key]
    is_centred = all(frame.measured.is_centred for frame in frames)
    has_steel = all(each["steel"] for each in tables if each["type"])
    return [
        each | {"top": None if is_centred else each["top"], "steel": each["steel"] if has_steel else None}
        for each in tables
    ]


def is_same(one: Brace | None, other: Brace | None, rounding: float) -> bool:
    """Whether both have the same sections, as far as a mesh shows."""
    if one is None or other is None:
        return False
    return all(
        any(is_same_section(section, each, rounding) for each in theirs.sections)
        for ours, theirs in ((one, other), (other, one))
        for section in ours.sections
    )


def _follow_from_stations(bridge: GirderBridge, frames: Sequence[FoundFrame]) -> bool:
    framing = Framing(bridge)
    return all(
        framing.cross_frames(*names) == tuple(frame.stations for frame in frames if frame.bay == bay)
        for bay, names in enumerate(pairwise(framing.names))
    )


def _claim(frame: FoundFrame, notes: Notes) -> None:
    """A member of no section that is checked must not pass on the strength of its frame's stiffness."""
    members, keys = frame.measured.members, frame.measured.keys
    claims = [
        Claim(
            x.body.element.ref, ROLE, frame.name, ("bracing.",) if x.section.angle else _OF_MEMBERS, x.role, _NO_ANGLE
        )
        for x in members
    ]
    if not members:
        checks = ("bracing.",) if keys.diaphragm else _OF_MEMBERS
        largest = max(frame.bodies, key=lambda body: body.form.size[0]).element.ref
        claims = [Claim(largest, ROLE, frame.name, checks, "diaphragm" if keys.diaphragm else None, _UNREAD)]
    notes.claims |= dict.fromkeys(replace(claim, station=frame.stations[0]) for claim in claims)
    held = {claim.ref for claim in claims}
    role, reason = ("gusset", "the gussets and bolts of cross-frames are not checked") if keys.type else (ROLE, _UNREAD)
    rest = (body.element.ref for body in frame.bodies if body.element.ref not in held)
    notes.claims |= dict.fromkeys(Claim(ref, role, checks=(), reason=reason) for ref in rest)


def _faults(frame: FoundFrame, frames: Sequence[FoundFrame]) -> Iterator[Conflict]:
    """A member that most frames of its bay have, or most at the supports, and that is lacking or cut short in it."""
    peers = [x for x in frames if x.at_support == frame.at_support and (x.at_support or x.bay == frame.bay)]
    form, count = Counter(each.form for each in peers).most_common(1)[0]
    usual = next(each for each in peers if each.form == form)
    if 2 * count > len(peers) and frame.count < usual.count and frame.form != "diaphragm":
        yield Conflict("bracing.frames", frame.name, f"{frame.place}: {frame.form}", form, _PEERS)
    alike = [x for x in peers if x.form == frame.form and abs(x.width - frame.width) < _SAME_WIDTH * frame.width]
    for role in dict.fromkeys(each.role for each in frame.measured.members):
        if frame.pieces(role) > median(each.pieces(role) for each in alike) + 0.5 and not frame.is_doubled:
            yield Conflict(
                "bracing.frames", frame.name, f"{frame.place}: a {role} is in two pieces", "one piece", _PEERS
            )
        if (short := frame.missing(role) - median(each.missing(role) for each in alike)) > _SHORTENED:
            said = f"{frame.place}: a {role} is about {round(short, -2):.0f} mm short"
            yield Conflict("bracing.frames", frame.name, said, "its whole length", _PEERS)


def _note_ungauged(frames: Sequence[FoundFrame], notes: Notes) -> None:
    """Reconciliation follows a member only if it is a body of its own, with exact coordinates."""
    blind = [
        f"{x.name} at {metres(x.stations[0])}"
        for x in frames
        if any(each.section.angle for each in x.measured.members) and (notes.rounding or x.is_one_body)
    ]
    if blind:
        notes.warnings.append(
            "The members of some cross-frames are united in one body, or their coordinates are rounded, so a notch "
            f"in one would not be seen: {listed(blind, 4)}."
        )


def _note_odd_members(frames: Sequence[FoundFrame], own: Sequence[dict[str, Any]], notes: Notes) -> None:
    odd = [
        f"{frame.name} at {metres(frame.stations[0])} ({key.replace('_', ' ')}: {keys[key]})"
        for frame, keys in zip(frames, own, strict=True)
        for key in ("chords", "top_chord", "diagonals")
        if key in keys
    ]
    if odd:
        notes.warnings.append(f"Some cross-frames have members unlike the rest: {listed(odd, 4)}.")
    members = (getattr(x.measured.keys, key) for x in frames for key in ("chords", "top_chord", "diagonals"))
    if any(each and each.others for each in members):
        notes.warnings.append(
            "Where the diagonals of a cross-frame differ, or the parts of a chord, each section is checked for the "
            "forces of them all. The analysis, the sheet and the stiffness take the least in area."
        )
