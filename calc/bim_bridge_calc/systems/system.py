"""What every structural system provides, and what it is told about the run."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from bim_bridge.model import Drawing, Geometry, Input, Motion, Outcome, Outline, Part, UnitSystem
from bim_bridge.model.structure import Inconsistency, Missing, Recognition, Structure
from bim_bridge_calc.reconciliation import Reconciled
from bim_bridge_calc.reconciliation.declared import Reliance
from bim_bridge_calc.systems.merging import Merger

S = TypeVar("S", bound=Structure)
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
    rows_only: bool = False
    """Whether only the checks are wanted, so that a system may leave out its drawings, plots and proposals."""


@dataclass(frozen=True)
class Task(Generic[S]):
    """Checking or rating a structure."""

    run: Callable[[S, Context], Outcome]
    needs: Callable[[S], Iterable[Missing]]


@dataclass(frozen=True)
class System(Generic[S]):
    model: type[S]
    prefix: str
    """The first word of its checks' ids."""
    recognise: Callable[[Geometry, Sequence[S]], Sequence[Recognition[S]]]
    """The structures that the geometry shows. Those of the project file give hints alone."""
    assemble: Callable[[S, S, Geometry, Merger], S]
    """One structure from the measured and the typed, either of which may be empty."""
    problems: Callable[[S], Iterable[Inconsistency]]
    questions: Callable[[S, Recognition[S]], Iterable[Missing]]
    """What to ask because the model's own values are in doubt."""
    describe: Callable[[S], dict[str, object]]
    """The structure's entry in ``inspect --json``, where no model gives one."""
    sketch: Callable[[S, Sequence[Input]], Sequence[Drawing]]
    """The structure as understood, with the origins of its values."""
    solids: Callable[[S], Sequence[Part]]
    """The structure as a model, for samples."""
    outlines: Callable[[S], Mapping[str, Sequence[Outline]]]
    """The structure's section by layer, for samples."""
    check: Task[S]
    rate: Task[S] | None = None
    remedy: Callable[[S, Context, Outcome], Outcome] | None = None
    """The outcome of its checks, with a remedy on each row that fails."""
    confirmations: Callable[[S], Iterable[Missing]] | None = None
    """Keys that ``init`` asks for although the checks run without them, on a premise that they state."""
    reliance: Callable[[S, Recognition[S], Geometry], Reliance] | None = None
    """What its calculation counts on, in a model that recognition surveyed."""
    yields_to: str | None = None
    """A kind of structure. A project that lists that kind and not this one has its models read as that kind alone."""
    amend: Callable[[S, Reconciled], S] | None = None
    """The structure with the losses of section and the loads that the model showed."""
