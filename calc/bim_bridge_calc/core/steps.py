"""Steps of a working that no provision gives: a result under another symbol, and a number found by iteration."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bim_bridge.model import Dim, Symbol, Working
from .dimensions import Real
from .provenance import Positions, cautions_at, has_cautions, with_provenance, workings_at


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

    def cautions(self, positions: Positions) -> Iterator[str]:
        return cautions_at(self.value, np.shape(self.value), positions)

    def workings(self, position: int) -> Iterator[Working]:
        *steps, last = workings_at(self.value, np.shape(self.value), position)
        title = f"{last.title.removesuffix('.')}, {self.remark}." if self.remark else last.title
        return iter((*steps, replace(last, result=replace(last.result, name=self.symbol), title=title)))


@dataclass(frozen=True, eq=False)
class _Iterated:
    value: Real
    symbol: str
    dim: Dim
    by: str
    title: str
    is_cautioned: bool = False

    def cautions(self, positions: Positions) -> Iterator[str]:
        return iter(())

    def workings(self, position: int) -> Iterator[Working]:
        result = Symbol(self.symbol, float(np.ravel(self.value)[position]), self.dim)
        source = replace(result, name=f"{self.symbol.partition('_')[0]}_{self.by}")
        yield Working(result, source, self.by, self.title)
