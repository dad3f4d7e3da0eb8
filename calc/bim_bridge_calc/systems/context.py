"""What a system is told about the run, besides its own structure."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from bim_bridge.model.pier import Motion
from bim_bridge.model.structure import Structure
from bim_bridge.model.units import UnitSystem

Progress = Callable[[str, int, int], None]
"""Is told the name of a long piece of work, how many of its steps are done, and how many there are."""


def no_progress(name: str, done: int, total: int) -> None:
    """Progress that no one is shown."""


@dataclass(frozen=True)
class Context:
    stock: UnitSystem = "si"
    """Whether details are designed in metric or US stock sizes. No number that is checked depends on it."""
    others: tuple[Structure, ...] = ()
    """The other structures of the project."""
    motions: Mapping[str, Motion] = field(default_factory=dict)
    """By their paths as typed."""
    progress: Progress = no_progress
