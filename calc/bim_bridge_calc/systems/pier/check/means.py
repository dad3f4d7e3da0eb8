"""The mean over the motions of one type, with a working that gives each motion a line of its own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.units import Dim
from bim_bridge.model.working import Apply, Expression, Symbol, Working
from bim_bridge_calc.core.dimensions import Real
from bim_bridge_calc.core.functions import maximum
from bim_bridge_calc.core.provenance import Positions, cautions_at, has_cautions, with_provenance, workings_at
from bim_bridge_calc.core.steps import named
from bim_bridge_calc.mechanics.dynamic_frame import LinearForm
from bim_bridge_calc.systems.pier.analyse.time_history import Run
from bim_bridge_calc.systems.pier.check.motions import ARTICLE, Group


@dataclass(frozen=True, eq=False)
class _Mean:
    """Of any number of terms, which a provision's fixed arguments could not take."""

    terms: dict[str, Real]
    symbol: str
    dim: Dim

    @property
    def is_cautioned(self) -> bool:
        return any(map(has_cautions, self.terms.values()))

    def cautions(self, positions: Positions) -> Iterator[str]:
        for term in self.terms.values():
            yield from cautions_at(term, np.shape(term), positions)

    def workings(self, position: int) -> Iterator[Working]:
        for term in self.terms.values():
            yield from workings_at(term, np.shape(term), position)
        numbers = {name: float(np.ravel(term)[position]) for name, term in self.terms.items()}
        symbols: list[Expression] = [Symbol(name, number, self.dim) for name, number in numbers.items()]
        total = reduce(lambda left, right: Apply("+", (left, right)), symbols)
        result = Symbol(self.symbol, sum(numbers.values()) / len(numbers), self.dim)
        yield Working(result, Apply("/", (total, float(len(numbers)))), ARTICLE, "Mean over the different motions.")


def mean_over(group: Group, of: Callable[[Run], Real], symbol: str, dim: Dim) -> Real:
    """``of`` gives the result of a provision. Of the runs of one record, the worst stands for it."""
    terms = {}
    for number, runs in enumerate(group.records, 1):
        name = f"{symbol}_{number}"
        terms[name] = maximum(*(named(of(run), name, f"under motion {run.motion_case.name}") for run in runs))
    return with_provenance(np.mean(list(terms.values()), axis=0), _Mean(terms, symbol, dim))


def extremes(run: Run, gauges: Sequence[LinearForm]) -> tuple[Floats, Floats]:
    """The greatest and the least of each."""
    response = run.response
    return np.array([response.greatest[each] for each in gauges]), np.array([response.least[each] for each in gauges])


def mean_peaks(group: Group, gauges: Sequence[LinearForm]) -> Floats:
    """The same mean without a working, for diagrams."""
    peaks = [np.abs([extremes(run, gauges) for run in runs]).max(axis=(0, 1)) for runs in group.records]
    return np.asarray(np.mean(peaks, axis=0))
