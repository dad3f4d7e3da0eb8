"""The choices that bear on reading and checking."""

from dataclasses import dataclass
from typing import get_args

from bim_bridge.model import InputError, Problem, UnitSystem
from bim_bridge.model.project import FileUnit


@dataclass(frozen=True)
class Options:
    code: str | None = None
    units: str | None = None
    assume_typical: bool = False
    layers: tuple[str, ...] = ()
    file_unit: str | None = None
    remedies: bool | None = None
    """Whether to seek them; by default they are sought unless typical values were taken."""
    defaults: tuple[str, ...] = ()
    """The paths of files of defaults, which yield to those that a project file names."""

    def __post_init__(self) -> None:
        for flag, value, allowed in (("--units", self.units, UnitSystem), ("--file-unit", self.file_unit, FileUnit)):
            if value is not None and value not in get_args(allowed):
                raise InputError(Problem(None, f'{flag} cannot be "{value}"', f"Use {', '.join(get_args(allowed))}."))
