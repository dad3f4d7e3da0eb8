"""What every kind of structure has in common, and what recognition hands on."""

import difflib
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar, Generic, TypeVar

from pydantic import BaseModel, Field, field_validator

from .axis import Axis
from .fields import Frozen, Many, Station, UnitWeight
from .geometry import Ref
from .keys import dotted, key_of, leaves, table_of, unnumbered
from .mappings import PropertyMapping

NOT_VALUES = ("name", "accept", "assumed", "examples", "properties")
"""The keys of a structure that say nothing of how it is built or loaded."""


def is_among(key: str, keys: Iterable[str]) -> bool:
    """Whether a dotted key is one of these, or lies in a table that is. List positions do not count."""
    return any(f"{unnumbered(key)}.".startswith(f"{each}.") for each in keys)


def _keys(owner: type[BaseModel]) -> Iterator[str]:
    for name in owner.model_fields:
        key, inner = key_of(owner, name), table_of(owner, name)
        yield key
        yield from (f"{key}.{each}" for each in (_keys(inner) if inner else ()))


def _quoted(keys: Iterable[str]) -> str:
    return ", ".join(f'"{key}"' for key in keys)


def _rounded(value: Any) -> str:
    if isinstance(value, tuple):
        return " ".join(map(_rounded, value))
    return f"{value:.6g}" if isinstance(value, float) else str(value)


class Acceptance(Frozen):
    """Closes a finding, for as long as the model keeps this value."""

    key: str
    """The finding's key."""
    model: Many[str | int | float]
    """The model's value, with its unit."""
    element: str | None = None
    """The element it holds for; by default any."""
    start: Station | None = Field(None, alias="from")
    """With ``to``, the stretch that a difference from the model's solids must stay within."""
    to: Station | None = None
    """Where that stretch ends."""
    what: str | None = None
    """The part that lacks material, or the parts that have a gap between them, as the finding words it."""
    worst: float | None = None
    """The greatest percentage of a section that may be missing, or the widest gap in mm."""


class GivenWeight(Frozen):
    """The unit weight of something that the structure carries in the model."""

    name: str
    """The name of its material or its type, its IFC class, or its own name or GlobalId."""
    weight: UnitWeight
    """The weight of the element's solids; zero if the structure does not carry it, or a typed load includes it."""


class Structure(Frozen):
    """One structure. The same class holds what a model shows, what a project file states, and the two combined."""

    kind: ClassVar[str]
    """The kind's name in results; the project file's list is this with an s."""

    name: str | None = None
    """Matches it to the model; it may be left out where there is only one."""
    accept: tuple[Acceptance, ...] = ()
    """The contradictions with the model that have been looked into."""
    unit_weights: tuple[GivenWeight, ...] = ()
    """For things in the model that are not of steel, concrete or asphalt, or whose density is wrong."""
    properties: Many[PropertyMapping] = ()
    """The model's own properties that give keys."""
    assumed: Many[str] = ()
    """Keys whose values are not confirmed, such as "traffic.adtt". The answer is incomplete while it names any."""

    examples: Many[Annotated[str, Field(pattern=r"^[\w.]+ [0-9a-f]{6}$")]] = ()
    """Written by ``init``: keys with a mark of their example. Each is assumed for as long as it has that value."""

    def mark(self, key: str) -> str:
        """An entry of ``examples`` for the value that a key has now, in whatever order or unit it was typed."""
        under = (leaf for leaf in leaves(self) if is_among(dotted(leaf.path), [key]))
        values = sorted(f"{dotted(leaf.path)} {_rounded(leaf.value)}" for leaf in under)
        return f"{key} {hashlib.sha256(ascii(values).encode()).hexdigest()[:6]}"

    def unchanged_examples(self) -> tuple[str, ...]:
        return tuple(key for entry in self.examples if self.mark(key := entry.split()[0]) == entry)

    def unconfirmed(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.assumed, *self.unchanged_examples())))

    @field_validator("properties")
    @classmethod
    def _map_to_keys(cls, mappings: tuple[PropertyMapping, ...]) -> tuple[PropertyMapping, ...]:
        for mapping in mappings:
            if is_among(mapping.key, (*NOT_VALUES, "start")):
                raise ValueError(f'a property cannot give "{mapping.key}"; type that key')
            mapping.check_against(cls)
        return mappings

    @field_validator("assumed")
    @classmethod
    def _names_keys(cls, keys: tuple[str, ...]) -> tuple[str, ...]:
        known = [key for key in _keys(cls) if not is_among(key, NOT_VALUES)]
        if wrong := [key for key in keys if key not in known]:
            close = [match for key in wrong for match in difflib.get_close_matches(key, known, n=1)]
            remedy = (
                f"use {_quoted(close)} if that is meant" if close else "name each as in the project file, with dots"
            )
            raise ValueError(f"this structure has no key {_quoted(wrong)} to assume; {remedy}")
        return keys


S_co = TypeVar("S_co", bound=Structure, covariant=True)


@dataclass(frozen=True)
class Claim:
    """Ties a thing in an input file to the checks that speak for it."""

    ref: Ref
    role: str
    """What it was recognised as: "girder", "deck", "stud", "cross-frame"."""
    element: str | None = None
    """The ``element`` of its checks; None for every element of the structure."""
    checks: tuple[str, ...] = ("",)
    """The prefixes of its checks' ids. With none it is only listed, and ``reason`` says why."""
    location: str | None = None
    """Narrows its checks to one location, such as "splice 2"."""
    reason: str | None = None
    minor: bool = False
    """A stud or a bolt: it gets property sets, but is not among a check's ``guids``."""
    station: float | None = None
    """Narrows its checks to one station, as for one of the many frames that a row speaks for."""


@dataclass(frozen=True)
class Conflict:
    """The input contradicts itself: geometry against a property, or a model against a drawing."""

    key: str
    element: str | None
    model: float | str
    """The value that was taken."""
    other: float | str
    source: str
    """Where the other value stands."""


StatedValue = tuple[str | None, str, object]
"""The element, or None for any; a key without list positions; and a value of it."""


@dataclass(frozen=True)
class Recognition(Generic[S_co]):
    """A structure as recognised in the geometry."""

    structure: S_co
    """All that was measured, named."""
    claims: tuple[Claim, ...] = ()
    uncertain_keys: tuple[str, ...] = ()
    """Keys, without list positions ("segments.web"), whose measured values are used only with --assume-typical."""
    tolerance: float = 0.0
    """How far a measured length may be from the true one, as the exporter rounds."""
    conflicts: tuple[Conflict, ...] = ()
    not_covered: tuple[str, ...] = ()
    """Why it must not be checked at all: curved, a box, precast."""
    gaps: tuple[str, ...] = ()
    """What leaves the answer incomplete although the checks can run: a typical section with no range."""
    summary: Mapping[str, object] = field(default_factory=dict)
    """The structure's entry in ``inspect --json``, but for name and kind."""
    sources: Mapping[str, str] = field(default_factory=dict)
    """The GlobalId or handle that values came from, by the start of their key or by element ("deck", "G2")."""
    axes: Mapping[str, Axis] = field(default_factory=dict)
    """The axis of each element that has stations."""
    warnings: tuple[str, ...] = ()
    surveys: tuple[Any, ...] = field(default=(), compare=False, repr=False)
    """Where its parts lie in the model, in its system's own terms. Reconciliation starts from these."""
    stated: Mapping[StatedValue, str] = field(default_factory=dict)
    """The element and the property that state a value. Such a value is not in doubt, whatever its key."""


Inconsistency = tuple[str, str, str]
"""Where a structure is at odds with itself: key, cause and remedy."""


@dataclass(frozen=True)
class Missing:
    """A key that the checks need and nothing has given."""

    key: str
    """Dotted, as in the project file, and not through a list."""
    example: str
    """A value for it in TOML, which ``init`` writes as a comment."""
    purpose: str = ""
    typical: bool = True
    """Whether --assume-typical may take the example. The shape of a bridge is never assumed."""
