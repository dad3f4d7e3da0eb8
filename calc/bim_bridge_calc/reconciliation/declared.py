"""What a system declares that its calculation counts on."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from bim_bridge.model import Floats
from bim_bridge_calc.recognition import Body, Range
from .limits import FIT, Kind
from .solids import Solids, Space

Case = Literal["dc1", "dc2", "dw"]
Need = Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]
"""For stations and offsets: two levels, and the thickness of material that is counted on between them."""


@dataclass(frozen=True, eq=False)
class Member:
    """Material that a check counts on. It is gauged along the third axis of its space."""

    what: str
    """Such as "bottom flange"."""
    element: str | None
    kind: Kind
    space: Space
    bodies: Sequence[Body]
    """The bodies that may supply the material."""
    extent: Range
    sides: Callable[[Floats], tuple[Floats | float, Floats | float]]
    """The member's least and greatest offset at some stations."""
    need: Need
    rounding: float = 0.0
    """How much thinner than it is the model may draw it."""
    breaks: Sequence[float] = ()
    """The stations at which ``need`` changes in a step."""
    strips: int = 1
    """The least number across, where ``need`` changes across it."""
    by_area: bool = False
    """Whether only the area of each section is compared, as for a ring, whose facets defeat a gauge."""
    filled: Collection[Body] = ()
    """The bodies that count with all that they enclose, as a tube does for the concrete round it."""
    station: float | None = None
    """Where the member stands on its element, if its own length is not that element's."""
    is_meant: Callable[[Floats], bool] = lambda _: False
    """For the box of something that is missing: whether the structure has it too, as it has the gap of a splice."""
    is_bolted: Callable[[Floats], bool] = lambda _: False
    """For a point of the world: whether a small hole there is a bolt's."""
    section: float | None = None
    """The area that losses are judged against, where this member is a closer look at a part of another."""


class Joint(NamedTuple):
    """Two parts that the calculation takes to touch, with the gap that the model shows between them."""

    what: str
    """Such as "bearing stiffeners and their flanges"."""
    element: str | None
    stations: Range
    gap: float
    space: Space
    box: Floats
    bodies: Sequence[Body]
    allowed: float = FIT
    """The greatest gap that does not matter."""
    total: float | None = None
    """The sum of the gaps, where it stands for several joints."""


class Carrier(NamedTuple):
    """A girder or a web: one of the lines that carry a deck."""

    name: str
    offset: float
    supports: Floats
    """Where they lie along the platform's space."""
    stations: Floats | None = None
    """The carrier's own stations of the supports, if it is curved or they skip a length over each pier."""
    first: float = 0.0
    """The station of the first of them. The tip of a cantilever counts among them, so this may be negative."""


@dataclass(frozen=True, eq=False)
class Account:
    """Bodies whose weight the calculation has, under one heading."""

    what: str
    bodies: Sequence[Body]
    unit_weight: float
    """The unit weight of bodies whose own is not known."""
    calculated: Floats | None
    """For each carrier and each part of its spans (``spans.parts_of``); None if it is unknown."""
    case: Case
    typed: str | None = None
    """The key that gives it, if the model does not. Such a load is never raised; an excess is a finding."""
    small: Sequence[Body] = ()
    """More of its bodies, which are many and of steel, and which the calculation spreads evenly."""
    embedded: Floats | None = None
    """Where its bodies are steel and concrete in one, and are weighed as concrete: what the steel adds to that."""
    steel: Sequence[Body] = ()
    """More of its bodies, which are of steel whatever the model says."""
    is_even: bool = False
    """Whether the calculation spreads all of it evenly, so that it is compared span by span."""
    covers: Callable[[Body], bool] = lambda _: False
    """Whether a typed load may stand for something else that runs the length of the bridge."""


@dataclass(frozen=True, eq=False)
class Platform:
    """A superstructure, which carries whatever touches it. Its space is along, to the left and up."""

    space: Space
    carriers: Sequence[Carrier]
    sides: Range
    levels: Callable[[Floats], tuple[Floats, Floats]]
    """The platform's lowest and highest level at some stations."""
    accounts: Sequence[Account]
    calculated: Floats | None
    """The whole permanent weight that the calculation has in each span, before any is added."""
    sharing: Literal["lever", "nearest"] = "lever"
    cannot_add: str | None = None
    """Why no load can be added to its analysis."""
    flared: Callable[[Floats], Floats] | None = None
    """The offset of each carrier (row) at some stations, where they are not parallel."""
    locations: Sequence[str] = ()
    """The name of each length between the carriers' supports, if some are no spans."""


class Post(NamedTuple):
    """A member that carries whatever touches its free length, and whose analysis takes no load from the model."""

    element: str | None
    space: Space
    box: Floats
    """Round its free length, with its stations first."""
    own: float
    """The weight that the calculation has, besides ``allowance``."""
    allowance: float = 0.0
    key: str = ""
    """The key that gives that allowance."""


@dataclass(frozen=True, eq=False)
class Reliance:
    """All that one structure counts on."""

    solids: Solids
    members: Sequence[Member] = ()
    joints: Sequence[Joint] = ()
    platform: Platform | None = None
    posts: Sequence[Post] = ()
    own: Collection[Body] = ()
    """The structure's own bodies, besides those of its accounts."""


class Loss(NamedTuple):
    """Material that is missing from a member over a length, and is not negligible."""

    member: Member
    start: float
    end: float
    share: float
    """The share of the area that is lost, in the worst section."""
    is_through: bool


class Load(NamedTuple):
    """Weight that the model has and the calculation lacked, on one carrier and in its stations."""

    name: str
    case: Case
    carrier: str
    start: float
    end: float
    """The last station; the same as ``start`` for a point load."""
    force: float
    offset: float
    source: str
    """The GlobalId of the heaviest thing in it."""


def keys_of(load: Load) -> dict[str, Any]:
    """Rounded, so that members that carry the same have the same entries."""
    start, end = round(load.start) + 0.0, round(load.end) + 0.0
    if end <= start:
        return {"name": load.name, "case": load.case, "at": start, "force": float(f"{load.force:.4g}")}
    weight = float(f"{load.force / (end - start):.4g}")
    return {"name": load.name, "case": load.case, "from": start, "to": end, "weight": weight}
