"""The steps that lead to a result, and those of them that no provision gives."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bim_bridge.model import Dim, Symbol, Working
from bim_bridge.model.working import Source, Workings
from .constants import source_of_plain
from .dimensions import Real
from .provenance import Positions, cautions_at, has_cautions, origin_of, source_at, with_provenance


def roots(*values: Any) -> tuple[Source, ...]:
    """The inputs, constants and results of analysis behind some values, at any position and through any steps."""
    found: dict[Source, None] = {}
    seen, waiting = set(), list(reversed(values))
    while waiting:
        value = waiting.pop()
        if type(value) in (list, tuple):
            waiting += reversed(value)
        elif isinstance(value, Source):
            found[value] = None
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
