"""The steps that lead to a result, and those of them that no provision gives."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bim_bridge.model import Apply, Dim, Symbol, Working
from bim_bridge.model.working import Source, Workings
from .constants import source_of_plain
from .dimensions import Real
from .governing import Worst
from .limit import Limit
from .provenance import Positions, cautions_at, has_cautions, origin_of, source_at, spread, with_provenance


def roots(*values: Any) -> tuple[Source, ...]:
    """The inputs, constants and results of analysis behind some values, at any position and through any steps."""
    found: dict[Source, None] = {}
    seen, waiting = set(), list(reversed(values))
    while waiting:
        value = waiting.pop()
        if isinstance(value, list | tuple):
            waiting += reversed(value)
        elif isinstance(value, Source):
            found |= dict.fromkeys(value.parts if value.is_arithmetic else (value,))
        elif (origin := origin_of(value)) is None:
            found[source_of_plain(value)] = None
        elif id(origin) not in seen:
            seen.add(id(origin))
            waiting += reversed(origin.ingredients)
    return tuple(found)


def explain(shape: tuple[int, ...], position: int, *results: Any) -> Workings:
    """The working of some results at one position, each step once and after all that it uses."""
    sources = tuple(source_at(result, shape, position) for result in results)
    return Workings(dict.fromkeys(_steps(sources, set())), sources)


def explain_limit(limit: Limit, worst: Worst, parts: Sequence[Limit]) -> Workings:
    """The working of a limit at its worst station, after that of each other part that is checked there."""
    own = explain(worst.shape, worst.position, limit.demand, limit.capacity)
    others = (
        _ratio(other, worst)
        for other in dict.fromkeys(parts)
        if other.part != limit.part and spread(other.is_known, worst.shape, bool).flat[worst.position]
    )
    return Workings(dict.fromkeys(_steps((*filter(None, others), *own.sources), set())), own.sources)


def _ratio(limit: Limit, worst: Worst) -> Source | None:
    """None where the part has no finite ratio."""
    sides = {"demand": limit.demand, "capacity": limit.capacity}
    numbers = [float(spread(value, worst.shape).flat[worst.position]) for value in sides.values()]
    if not (np.isfinite(numbers).all() and numbers[1] > 0):
        return None
    sources = tuple(source_at(value, worst.shape, worst.position) for value in sides.values())
    demand, capacity = (
        Symbol(name, number, limit.dim, None, f"{name} of the {limit.part}", source)
        for name, number, source in zip(sides, numbers, sources, strict=True)
    )
    title = f"Ratio of the {limit.part} at this station, which does not govern."
    ratio = Symbol("ratio", abs(numbers[0]) / numbers[1], meaning=title)
    step = Working(ratio, Apply("/", (Apply("abs", (demand,)), capacity)), limit.article, title)
    return Source("step", step=step, parts=sources)


def _steps(sources: Iterable[Source], seen: set[Source]) -> Iterator[Working]:
    for source in sources:
        if (source.parts or source.step) and source not in seen:
            seen.add(source)
            yield from _steps(source.parts, seen)
            if source.step:
                yield source.step


def named(value: Real, symbol: str, remark: str = "") -> Real:
    """The result of a provision under another symbol, with a remark added to its title."""
    return with_provenance(value, _Named(value, symbol, remark))


def iterated_value(value: Real, symbol: str, dim: Dim, *, by: str, title: str) -> Real:
    """A number that no closed formula gives, with a step of its own that says how it was found.

    ``by`` is one word for the method, such as "bisection".
    """
    return with_provenance(value, _Iterated(value, symbol, dim, by, title))


@dataclass(frozen=True, eq=False)
class _Named:
    value: Real
    symbol: str
    remark: str

    @property
    def is_cautioned(self) -> bool:
        return has_cautions(self.value)

    @property
    def ingredients(self) -> tuple[Any, ...]:
        return (self.value,)

    def cautions(self, positions: Positions) -> Iterator[str]:
        return cautions_at(self.value, np.shape(self.value), positions)

    def source(self, position: int) -> Source:
        source = source_at(self.value, np.shape(self.value), position)
        if (step := source.step) is None:
            return source
        title = f"{step.title.removesuffix('.')}, {self.remark}." if self.remark else step.title
        return replace(source, step=replace(step, result=replace(step.result, name=self.symbol), title=title))


@dataclass(frozen=True, eq=False)
class _Iterated:
    value: Real
    symbol: str
    dim: Dim
    by: str
    title: str
    is_cautioned: bool = False

    @property
    def ingredients(self) -> tuple[Source]:
        return (Source("analysis", f"{self.symbol}, found by {self.by}"),)

    def cautions(self, positions: Positions) -> Iterator[str]:
        return iter(())

    def source(self, position: int) -> Source:
        result = Symbol(self.symbol, float(np.ravel(self.value)[position]), self.dim, meaning=self.title)
        name, meaning = f"{self.symbol.partition('_')[0]}_{self.by}", "what that search finds"
        found = replace(result, name=name, meaning=meaning, source=self.ingredients[0])
        return Source("step", step=Working(result, found, self.by, self.title))
