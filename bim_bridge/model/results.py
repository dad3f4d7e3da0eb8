"""Everything that a run found. Writers take what they show from here and compute nothing structural."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from pydantic import computed_field

from .axis import Axis
from .drawing import Drawing
from .geometry import Element, Floats, Ref, Region, Solid, Vector
from .job import Job
from .location import Location, LocationKind
from .plot import Plot
from .proposals import Fasteners as Fasteners
from .proposals import Proposal as Proposal
from .rows import InMemory as InMemory
from .rows import Row as Row
from .schedule import History as History
from .schedule import Schedule as Schedule
from .titles import title_of
from .units import Dim, Label, UnitSystem
from .working import Working

Status = Literal["pass", "fail", "not_checked", "proposed"]
Verdict = Literal["pass", "fail", "incomplete"]
ElementStatus = Literal["pass", "fail", "incomplete", "not_checked"]
Datum = bool | int | float | str | tuple[float, ...] | tuple[str, ...] | None
AN_ASSEMBLY = "an assembly: see its parts"
NO_BRACING_TABLE = "with no bracing table, what is unknown of the cross-frames leaves the verdict alone"
DECK_BAR = "deck bar"
"""The role of the bars in a deck, which are too many and too well hidden to be pictured."""
NO_CAPACITY = 999.0
"""The ratio of a demand on no capacity at all; JSON has no infinity."""
_NOISE = 1e-9  # A limit that is met exactly stays met when its sizes are retyped in other units.


class StructureRow(Row):
    """A structure, and the design code that it was checked to."""

    name: str
    kind: str
    code: str | None = None


class Check(Row):
    """One check of one element at one location, at its worst station."""

    id: str
    structure: str
    element: str | None = None
    location: str | None = None
    """Such as "span 2", "splice 3" or "support 1"."""
    guids: tuple[str, ...] = ()
    """The GlobalIds of the model's elements that it speaks for."""
    station: float | None = None
    article: str | None = None
    combination: str | None = None
    demand: float | None = None
    capacity: float | None = None
    unit: str | None = None
    ratio: float | None = None
    """Demand over capacity; above 1 fails."""
    status: Status
    reason: str | None = None
    """Why it was not checked, or which case governs."""
    cautions: tuple[str, ...] = ()
    """Rules that are unconfirmed, or used outside their tested range."""
    rests_on: tuple[str, ...] = ()
    """The assumed keys behind it, the most direct first."""
    failing: tuple[tuple[float, float], ...] = ()
    """The first and last station of each run of stations at which the ratio is over 1."""
    excluded: str | None = None
    """The reason that the project file gives for leaving this unchecked."""
    remedy: str | None = None
    """The smallest change found that cures a failure, in SI units."""
    place: InMemory[Location | None] = None
    """The location with its kind and number, where it is a span, a support or a splice."""
    remedy_label: InMemory[Label | None] = None
    """The remedy, for a writer to put into the reader's units."""
    remedy_change: InMemory[Label | None] = None
    """The start of that label, which all the rows that one change cures have in common."""
    remedy_ratio: InMemory[float] = 0.0
    dim: InMemory[Dim] = Dim.NONE
    explain: InMemory[Callable[[], tuple[Working, ...]]] = tuple
    """Gives the working of demand and capacity at that station, first step first."""
    between: InMemory[Callable[["Check", float, float], "Check | None"] | None] = None
    """Gives this row at its worst between two stations, or None if it does not reach there."""

    @computed_field  # type: ignore[prop-decorator]
    @property
    def title(self) -> str:
        """What is checked, in words, such as "Web shear"."""
        return title_of(self.id)

    @property
    def anchor(self) -> str:
        """A name for the row in a link, which holds from one revision to the next: ``Main:G2:girder.shear:span-2``."""
        return ":".join(map(_in_a_link, (self.structure, self.element, self.id, self.location))).rstrip(":")

    def number_of(self, kind: LocationKind) -> int | None:
        """The number of the span, support or splice that it is at; None if it is at no location of that kind."""
        return self.place.number if self.place and self.place.kind == kind else None


class Value(Row):
    """One number that the calculation found."""

    id: str
    structure: str
    element: str | None = None
    location: str | None = None
    station: float | None = None
    value: float
    unit: str
    dim: InMemory[Dim] = Dim.NONE


class Diagram(Row):
    """Values along an element. A station is repeated at a jump."""

    id: str
    structure: str
    element: str | None = None
    unit: str
    stations: tuple[float, ...]
    values: tuple[float, ...]
    dim: InMemory[Dim] = Dim.NONE


class LimitFactor(Row):
    """The least rating factor in one check at one limit state."""

    check: str
    limit_state: str
    factor: float
    station: float
    article: str | None = None


class Rating(Row):
    """The least rating factor of a structure for one vehicle at one level."""

    structure: str
    vehicle: str
    level: Literal["inventory", "operating", "legal", "permit"]
    factor: float
    element: str
    station: float
    check: str
    limit_state: str
    article: str | None = None
    capacity: float | None = None
    """The factor times the vehicle's weight; HL-93 has none."""
    posting: float | None = None
    """The safe posting load, where a legal factor is below 1."""
    cautions: tuple[str, ...] = ()
    rests_on: tuple[str, ...] = ()
    """The assumed keys behind it, the most direct first."""
    limits: tuple[LimitFactor, ...] = ()
    """The factor of each check and limit state that could be rated, the least first."""
    explain: InMemory[Callable[[], tuple[Working, ...]]] = tuple


class Input(Row):
    """A value that the checks used, and where it came from."""

    key: str
    structure: str
    element: str | None = None
    value: Datum
    unit: str = ""
    origin: Literal["model", "project", "assumed", "default"]
    source: str | None = None
    """A GlobalId, a DXF handle, a line of the project file or an article."""
    dim: InMemory[Dim] = Dim.NONE


class Place(Row):
    """One spot where the model differs from the structure that was calculated."""

    element: str | None = None
    start: float
    end: float
    """The last station of the place."""
    size: float
    """In the unit of its finding."""
    point: Vector
    """The place's middle, in the model's world coordinates."""
    box: InMemory[Solid | None] = None
    """A box round it, in world coordinates, for a viewer to show."""


class Finding(Row):
    """Two sources disagree. ``project`` is the other value: the project file's, unless ``source`` names another.

    The keys ``model.missing``, ``model.weight`` and ``model.contact`` say that the model's solids differ from the
    structure that was calculated. ``model`` is then the size of the difference, summed over its ``places``.
    """

    key: str
    structure: str
    element: str | None = None
    model: Datum
    project: Datum
    unit: str = ""
    source: str | None = None
    accepted: bool = False
    description: str | None = None
    """What differs from the calculation, where and by how much, as a sentence in SI units."""
    what: str | None = None
    """The part that lacks material, or the parts that have a gap between them."""
    worst: float | None = None
    """The greatest percentage of a section that is missing, or the widest gap in mm; rounded up."""
    places: tuple[Place, ...] = ()
    guids: tuple[str, ...] = ()
    """The GlobalIds of the model's elements that differ."""
    label: InMemory[Label | None] = None
    """The description, for a writer to put into the reader's units."""
    refs: InMemory[tuple[Ref, ...]] = ()
    """The elements of ``guids``, as real GlobalIds repeat."""
    dim: InMemory[Dim] = Dim.NONE

    @property
    def is_difference(self) -> bool:
        """Whether the model's solids differ from the calculation, as against two sources of one value."""
        return self.key.startswith("model.")

    @property
    def stretch(self) -> tuple[float, float] | None:
        """The first and last station of all its places."""
        stations = [station for place in self.places for station in (place.start, place.end)]
        return (min(stations), max(stations)) if stations else None


class Weighing(Row):
    """The permanent weight on one span or member, from the model's solids and in the calculation."""

    structure: str
    location: str
    model: float
    calculation: float | None
    """Null where a load is unknown."""


class Unchecked(Row):
    """A limit state that applies to a structure and is not checked by the program. It leaves the verdict alone."""

    structure: str
    limit_state: str


class Premise(Row):
    """Something that the whole calculation takes to be true, for the engineer to confirm."""

    structure: str
    text: str


class Coverage(Row):
    """How one element of a model, or one section on a drawing, stands."""

    guid: str
    name: str
    status: ElementStatus
    reason: str | None = None
    file: str | None = None
    step_id: int | None = None
    kind: str | None = None
    shape: str | None = None
    """For a part that is not checked, a mark that changes with its place, size or material."""


class InputFile(Row):
    """A file that was read."""

    name: str
    sha256: str


@dataclass(frozen=True, eq=False)
class Profile:
    """A check at all its stations, of which its rows give the worst."""

    id: str
    structure: str
    element: str | None
    combination: str | None
    dim: Dim
    stations: Floats
    demand: Floats
    capacity: Floats

    @property
    def ratios(self) -> Floats:
        return ratios_of(self.demand, self.capacity)


@dataclass(frozen=True, eq=False)
class ElementResult:
    """An element of a model or a section on a sheet, with the results that speak for it."""

    ref: Ref
    source: Element | Region
    structure: str
    element: str | None
    role: str
    status: ElementStatus
    checks: tuple[Check, ...]
    """Worst first."""
    ratings: tuple[Rating, ...] = ()
    reason: str | None = None
    incomplete: bool = False
    """Whether its structure has an assumed value, an open finding or a gap, so that no check of it is a whole pass."""
    axis: Axis | None = None
    """The axis along which its element's stations run."""
    stretch: tuple[float, float] | None = None
    """The stations of a piece of its element. Its status is that of ``own_checks``, and no longer of all ``checks``."""
    location: str | None = None
    """The support or splice that it belongs to, if it is one of those."""


class Outcome(Row):
    """What checking one structure gives."""

    checks: tuple[Check, ...] = ()
    ratings: tuple[Rating, ...] = ()
    values: tuple[Value, ...] = ()
    diagrams: tuple[Diagram, ...] = ()
    inputs: tuple[Input, ...] = ()
    warnings: tuple[str, ...] = ()
    unchecked: tuple[Unchecked, ...] = ()
    premises: tuple[Premise, ...] = ()
    contradictions: InMemory[tuple[Finding, ...]] = ()
    """Typed values that the analysis contradicts. They join the findings of the run."""
    profiles: InMemory[tuple[Profile, ...]] = ()
    schedules: InMemory[tuple[Schedule, ...]] = ()
    histories: InMemory[tuple[History, ...]] = ()
    drawings: InMemory[tuple[Drawing, ...]] = ()
    plots: InMemory[tuple[Plot, ...]] = ()
    proposals: InMemory[tuple[Proposal, ...]] = ()


class Results(Outcome):
    """The results of a run, in N, mm, MPa, s and radians."""

    format: Literal[1] = 1
    status: Verdict
    incomplete: tuple[str, ...] = ()
    """Every reason why the result is incomplete, whatever the status."""
    supply_first: tuple[str, ...] = ()
    """The assumed keys that bear most directly on the failures, those of the worst failure first."""
    version: str = ""
    job: Job = Job()
    files: tuple[InputFile, ...] = ()
    structures: tuple[StructureRow, ...] = ()
    findings: tuple[Finding, ...] = ()
    negligible: tuple[Finding, ...] = ()
    """Differences between model and calculation that are too small to matter. They leave the verdict alone."""
    weights: tuple[Weighing, ...] = ()
    coverage: tuple[Coverage, ...] = ()
    units: InMemory[UnitSystem] = "si"
    title: InMemory[str] = ""
    subjects: InMemory[tuple[ElementResult, ...]] = ()
    elements: InMemory[tuple[Element, ...]] = ()
    """Every element of the models, checked or not."""
    fasteners: InMemory[tuple[Fasteners, ...]] = ()
    """The proposals that are to be added to the models."""
    understood: InMemory[Callable[[], tuple[Drawing, ...]]] = tuple
    """Draws the structures as they were understood."""


def ratio_of(demand: float, capacity: float) -> float:
    if capacity <= 0:
        return NO_CAPACITY if demand > 0 else 0.0
    ratio = demand / capacity
    return 1.0 if abs(ratio - 1) < _NOISE else min(ratio, NO_CAPACITY)


@lru_cache(maxsize=4096)
def _in_a_link(name: str | None) -> str:
    return re.sub("[^A-Za-z0-9_. ]", lambda sign: f".{ord(sign[0]):x}.", name or "").replace(" ", "-")


def ratios_of(demand: Floats, capacity: Floats) -> Floats:
    ratios = np.divide(demand, capacity, out=np.where(demand > 0, NO_CAPACITY, 0.0), where=capacity > 0)
    return np.where(np.abs(ratios - 1) < _NOISE, 1.0, np.minimum(ratios, NO_CAPACITY))
