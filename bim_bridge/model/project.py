"""The project file: the files to read, and all that they do not say."""

from typing import Any, Literal

from pydantic import Field, field_validator, model_validator

from .cft_base import CftBase
from .corner import Corner
from .fields import FileOf, Frozen, Many, Station
from .girder import GirderBridge
from .job import Job
from .keys import leaves, marker
from .pier import PierFrame
from .plans import Plan
from .prestressed import PrestressedBridge
from .slab import Slab
from .structure import Structure
from .units import UnitSystem

FileUnit = Literal["mm", "cm", "dm", "m", "in", "ft"]


class InputPath(Frozen):
    """A file to read. Its path alone will do."""

    file: str
    """Relative to the project file."""
    unit: FileUnit | None = None
    """The file's length unit, where it states none or a wrong one."""

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given


class DrawingPath(InputPath):
    """A DXF file of sections, and where it applies."""

    layers: Many[str] = ()
    """The layers to read; by default all that are visible."""
    structure: str | None = None
    """The structure that it shows, where there are several."""
    element: str | None = None
    """The element that it shows, such as "G2"; by default all."""
    start: Station | None = Field(default=None, alias="from")
    """Where the section begins to apply."""
    to: Station | None = None
    """The station at which the drawn section ends."""


class Exclusion(Frozen):
    """A check that is made elsewhere. It may then be not checked; a failure still fails."""

    check: str
    """A check's id, or its first parts for a whole group."""
    reason: str = Field(pattern=r"\S")
    """Why."""
    structure: str | None = None
    """By default any."""
    element: str | None = None
    """By default any."""


class Defaults(Frozen):
    """A file of an office's usual values."""

    format: Literal[1] = 1
    girder_bridges: GirderBridge | None = None
    prestressed_bridges: PrestressedBridge | None = None

    @field_validator("girder_bridges", "prestressed_bridges", mode="before")
    @classmethod
    def _is_one_table(cls, given: Any) -> Any:
        if isinstance(given, list):
            raise ValueError("defaults are one table for all bridges; write its heading in single square brackets")
        return given

    @field_validator("girder_bridges", "prestressed_bridges")
    @classmethod
    def _suits_any_bridge(cls, table: Structure) -> Structure:
        for leaf in leaves(table):
            file = marker(leaf.owner, leaf.field, FileOf)
            if file or leaf.path[0] in ("name", "start", "accept", "lines", "true_sizes"):
                raise ValueError(f"{leaf.path[0]} speaks of one bridge or its files; move it to that project file")
        return table


class Project(Frozen):
    """A project file."""

    format: Literal[1] = 1
    """Version of this file format."""
    title: str | None = None
    """For title blocks."""
    job: Job = Job()
    units: UnitSystem | None = None
    """Units of the terminal and the drawings; by default "us" for a model in feet or inches, else "si"."""
    defaults: Many[str] = ()
    """Files of an office's usual values, for what neither a model nor this file gives. Later ones override earlier."""
    models: Many[InputPath] = ()
    """IFC files."""
    drawings: Many[DrawingPath] = ()
    """DXF files."""
    plans: Many[Plan] = ()
    """Plans and elevations in DXF, to be marked with the results."""
    exclude: Many[Exclusion] = ()
    """Checks that are made elsewhere."""
    girder_bridges: Many[GirderBridge] = ()
    prestressed_bridges: Many[PrestressedBridge] = ()
    corners: Many[Corner] = ()
    cft_bases: Many[CftBase] = ()
    slabs: Many[Slab] = ()
    pier_frames: Many[PierFrame] = ()

    def structures(self, kind: str) -> tuple[Structure, ...]:
        listed: tuple[Structure, ...] = getattr(self, f"{kind}s")
        return listed
