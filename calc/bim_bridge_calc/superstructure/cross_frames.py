"""The cross-frames of a bridge, one by one, with their members."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from bim_bridge.model import Frozen, overlay
from bim_bridge.model.superstructure import Brace, Bracing, FrameKeys
from bim_bridge_calc.core import cached_method, need
from .framing import Framing

Role = Literal["top chord", "bottom chord", "diagonal"]
ROLES: tuple[Role, ...] = ("top chord", "bottom chord", "diagonal")
Joint = tuple[float, Literal["top", "bottom"]]
"""The part of the way from the left web to the right, and the chord that it lies on."""
_Line = tuple[Role, Joint, Joint]
_TOP: _Line = ("top chord", (0, "top"), (1, "top"))
_BOTTOM: _Line = ("bottom chord", (0, "bottom"), (1, "bottom"))
_FALLING: _Line = ("diagonal", (0, "top"), (1, "bottom"))
_RISING: _Line = ("diagonal", (0, "bottom"), (1, "top"))
_BARS: dict[str, tuple[_Line, ...]] = {
    "x": (_TOP, _BOTTOM, _FALLING, _RISING),
    "z": (_TOP, _BOTTOM, _RISING),
    "inverted_z": (_TOP, _BOTTOM, _FALLING),
    "k": (
        _TOP,
        ("bottom chord", (0, "bottom"), (0.5, "bottom")),
        ("bottom chord", (0.5, "bottom"), (1, "bottom")),
        ("diagonal", (0, "top"), (0.5, "bottom")),
        ("diagonal", (0.5, "bottom"), (1, "top")),
    ),
    "inverted_k": (
        ("top chord", (0, "top"), (0.5, "top")),
        ("top chord", (0.5, "top"), (1, "top")),
        _BOTTOM,
        ("diagonal", (0, "bottom"), (0.5, "top")),
        ("diagonal", (0.5, "top"), (1, "bottom")),
    ),
}
DIAPHRAGM_FORCES = ("axial", "shear", "left moment", "right moment")
"""What the analysis gives for a diaphragm, in place of the forces of bars."""


class Bar(NamedTuple):
    """A member between two joints, from left to right."""

    role: Role
    start: Joint
    end: Joint
    section: Brace

    @property
    def area(self) -> float:
        return self.section.gross_area


@dataclass(frozen=True, eq=False)
class CrossFrame:
    bay: int
    """Counted from zero at the left."""
    stations: tuple[float, float]
    """On the left and the right girder, each in that girder's own."""
    keys: FrameKeys

    @staticmethod
    def name_of(bay: int) -> str:
        """The element that the checks of a bay's frames speak for."""
        return f"G{bay + 1}-G{bay + 2}"

    @property
    def name(self) -> str:
        return self.name_of(self.bay)

    @cached_property
    def is_diaphragm(self) -> bool:
        return need(self.keys.type, "bracing.type") == "diaphragm"

    @cached_property
    def bars(self) -> tuple[Bar, ...]:
        """A diaphragm has none, and a member whose area is zero is left out."""
        if self.is_diaphragm:
            return ()
        sections = {"top chord": self.keys.top_chord or self.keys.chords, "bottom chord": self.keys.chords}
        bars = []
        for role, start, end in _BARS[self.keys.type or ""]:
            section = sections.get(role, self.keys.diagonals)
            known = section if section and (section.angle or section.area is not None) else None
            bars.append(
                Bar(role, start, end, need(known, "bracing.chords" if role in sections else "bracing.diagonals"))
            )
        return tuple(bar for bar in bars if bar.area)

    def section_of(self, role: Role) -> Brace | None:
        """None if it has no such member."""
        return next((bar.section for bar in self.bars if bar.role == role), None)

    def sections_of(self, role: Role) -> tuple[Brace, ...]:
        """Each different section that such members have."""
        section = self.section_of(role)
        return section.sections if section else ()

    @cached_property
    def lacking(self) -> tuple[Role, ...]:
        return () if self.is_diaphragm else tuple(role for role in ROLES if not self.section_of(role))

    def key_of(self, role: Role) -> str:
        """The key that gives a member's section."""
        is_own = role == "top chord" and self.keys.top_chord
        return f"bracing.{'diagonals' if role == 'diagonal' else 'top_chord' if is_own else 'chords'}"

    @property
    def is_known(self) -> bool:
        """Whether its keys are enough for the analysis. It may also raise, to say which are not."""
        keys = self.keys
        return bool(keys.diaphragm or keys.concrete if self.is_diaphragm else self.bars and keys.depth)

    @property
    def force_count(self) -> int:
        """How many of the analysis's forces are this frame's."""
        return len(DIAPHRAGM_FORCES) if self.is_diaphragm else len(self.bars)


def _own_keys(usual: FrameKeys, own: FrameKeys) -> FrameKeys:
    """A member, a steel or a connection that a frame names replaces the usual one whole."""
    shared, given = (
        FrameKeys.model_construct(**{key: getattr(x, key) for key in FrameKeys.model_fields}) for x in (usual, own)
    )
    return overlay(shared, given).model_copy(update={key: each for key, each in given if isinstance(each, Frozen)})


@cached_method
def cross_frames_of(framing: Framing) -> tuple[CrossFrame, ...]:
    """Bay by bay, and along the bridge in each."""
    bracing = framing.bridge.bracing or Bracing()
    if bracing.frames is not None:
        listed = sorted(bracing.frames, key=lambda frame: (frame.bay, frame.at))
        return tuple(CrossFrame(frame.bay - 1, frame.at, _own_keys(bracing, frame)) for frame in listed)
    for line in framing.lines:
        need(line.keys.cross_frames, "cross_frames")
    names, keys = framing.names, _own_keys(bracing, bracing)
    return tuple(
        CrossFrame(bay, at, keys) for bay in range(len(names) - 1) for at in framing.cross_frames(*names[bay : bay + 2])
    )
