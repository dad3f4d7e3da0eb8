"""What recognition has to say of a bridge besides its sizes."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from bim_bridge.model import INCH, Axis, Claim, Conflict, Recognition, Ref
from bim_bridge.model.mappings import PropertyMapping
from bim_bridge.model.structure import StatedValue
from bim_bridge.model.superstructure import Superstructure
from .. import Body

T = TypeVar("T")
B = TypeVar("B", bound=Superstructure)

AT_SUPPORTS = ("bearing.uplift", "bearing.restraint", "bearing.fixity", "bearing.anchorage", "bearing.movement")
"""The checks at a bearing that speak for its girder."""
GIRDER_CHECKS = ("girder.", "studs.", "stiffeners.", "welds.", "splice.", *AT_SUPPORTS)
_IN_THE_DECK = (
    "girder.fatigue.bars", "prestressed.flexure.hogging", "prestressed.pier.cracking", "prestressed.pier.steel",
    "prestressed.service.deck",
)  # fmt: skip
FAILS_WITH = {
    "deck": _IN_THE_DECK,
    "deck bar": _IN_THE_DECK,
    "bearing": AT_SUPPORTS,
    "bearing stiffener": ("welds.stiffener.",),
    "cover plate": ("girder.construction.", "girder.fatigue.base_metal", "girder.wind"),
}
"""By role: checks of a girder that lie partly in such a part. They can fail it, but are too few to pass it."""
_NOISE = 0.004  # Single precision misses a round size by less than this.


def snap(length: float) -> float:
    """A measured length without its float noise: a whole 0.1 mm or 1/32 in where it is one, else to 0.01 mm."""
    for step in (0.1, INCH / 32):
        if abs(length - round(length / step) * step) < _NOISE:
            return round(round(length / step) * step, 6) + 0.0
    return round(float(length), 2) + 0.0


def commonest(values: Iterable[tuple[T, float]]) -> T:
    """The commonest of some values, each with the length that it holds over."""
    lengths: Counter[T] = Counter()
    for value, length in values:
        lengths[value] += round(length)
    return lengths.most_common(1)[0][0]


def metres(length: float) -> str:
    return f"{round(length / 1000, 2) + 0.0:.2f} m"


@dataclass
class Notes:
    """Gathered as the parts of one bridge are read; see ``Recognition`` for what each list means."""

    rounding: float = 0.0
    taken: set[int] = field(default_factory=set)
    """The bodies that are accounted for."""
    roles: dict[int, str] = field(default_factory=dict, kw_only=True)
    """What each body was last recognised as."""
    claims: dict[Claim, None] = field(default_factory=dict)
    uncertain_keys: list[str] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)
    not_covered: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)
    axes: dict[str, Axis] = field(default_factory=dict)
    stated: dict[StatedValue, str] = field(default_factory=dict)
    mappings: tuple[PropertyMapping, ...] = ()
    """The properties that the project file maps to keys."""

    def claim(
        self,
        things: Iterable[Body | Ref],
        role: str,
        element: str | None,
        checks: tuple[str, ...],
        *,
        location: str | None = None,
        minor: bool = False,
    ) -> None:
        """Things that these checks speak for."""
        for ref in self.take(things, role):
            self.claims[Claim(ref, role, element, checks, location, minor=minor)] = None

    def mention(self, things: Iterable[Body | Ref], role: str, reason: str) -> None:
        """Things that are understood, but that no check speaks for."""
        for ref in self.take(things, role):
            self.claims[Claim(ref, role, checks=(), reason=reason)] = None

    def mention_unchecked(self, things: Iterable[Body | Ref], role: str) -> None:
        """Whether its weight is a load depends on the project file too, so that is not said."""
        self.mention(things, role, f"the {role} itself is not checked")

    def take(self, things: Iterable[Body | Ref], role: str) -> Iterable[Ref]:
        """Accounts for things, whose claims the caller makes."""
        listed = list(things)
        roles = {thing.index: role for thing in listed if isinstance(thing, Body)}
        self.taken.update(roles)
        self.roles |= roles
        return dict.fromkeys(thing.element.ref if isinstance(thing, Body) else thing for thing in listed)

    def found(self, bridge: B, summary: Mapping[str, object]) -> Recognition[B]:
        def once(texts: list[str]) -> tuple[str, ...]:
            return tuple(dict.fromkeys(texts))

        frames = {claim.ref for claim in self.claims if claim.role == "cross-frame"}
        return Recognition(
            structure=bridge,
            # The checks of a connection plate do not speak for the cross-frame that it is one element with.
            claims=tuple(each for each in self.claims if each.ref not in frames or "stiffener" not in each.role),
            uncertain_keys=once(self.uncertain_keys),
            tolerance=self.rounding,
            conflicts=tuple(dict.fromkeys(self.conflicts)),
            not_covered=once(self.not_covered),
            gaps=once(self.gaps),
            summary=summary,
            sources=self.sources,
            axes=self.axes,
            stated=self.stated,
            warnings=once(self.warnings),
        )
