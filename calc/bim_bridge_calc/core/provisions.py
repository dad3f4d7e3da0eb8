"""A formula is written once: the same body gives the number and its working.

    @provision("6.10.10.4.3-1", symbol="Q_n")
    def stud_shear_resistance(*, A_sc: Area, f_c: Stress, E_c: Stress, F_u: Stress) -> Force:
        '''Nominal resistance of one stud.'''
        return minimum(0.5 * A_sc * sqrt(f_c * E_c), A_sc * F_u)

A body uses operators, ``abs`` and the functions of ``functions``, and no constant that has a unit. An empirical formula
says ``published="us"`` (kip, inch, ksi) or ``"si"`` (N, mm, MPa), with ``units={"S": "ft", "return": "in"}`` for
exceptions; its body then works in those units, and calls no other provision.
"""

import functools
import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, ParamSpec, get_type_hints

import numpy as np

from bim_bridge.model import Symbol, UnitSystem, Working, unit
from bim_bridge.model.working import Source
from .dimensions import Real
from .provenance import Positions, bare, cautions_at, has_cautions, is_single, source_at, spread, with_provenance
from .tracing import MEANING, Traced, traced

P = ParamSpec("P")


@dataclass(frozen=True, eq=False)
class Provision:
    """One formula of a code, or of mechanics where it has no article."""

    body: Callable[..., Real]
    article: str
    symbol: str
    caution: str | None
    published: UnitSystem | None
    exceptions: Mapping[str, str]

    @functools.cached_property
    def marks(self) -> dict[str, tuple[Any, ...]]:
        """What the alias of each argument, and of "return", says of it: its dimension first."""
        return {name: hint.__metadata__ for name, hint in get_type_hints(self.body, include_extras=True).items()}

    @functools.cached_property
    def units(self) -> dict[str, str]:
        """The unit of each argument and of the result, if the formula is empirical."""
        if self.published is None:
            return {}
        return {
            name: self.exceptions.get(name, marks[0].coherent(self.published)) for name, marks in self.marks.items()
        }

    @functools.cached_property
    def _sizes(self) -> dict[str, float]:
        return {name: unit(text).size for name, text in self.units.items()}

    @functools.cached_property
    def _flags(self) -> frozenset[str]:
        return frozenset(name for name, marks in self.marks.items() if bool in marks)

    @functools.cached_property
    def _quiet_body(self) -> Callable[..., Real]:
        """Both branches of a ``where`` are worked out, so one may divide by zero and mean nothing by it."""
        return np.errstate(all="ignore")(self.body)

    def _inside(self, name: str, value: Real) -> Real:
        """An argument as the body takes it. Single numbers are numpy's scalars, far quicker than arrays of one."""
        if name in self._flags:
            return np.asarray(value, dtype=bool)[()]
        value = np.float64(value) if isinstance(value, (float, int)) else np.asarray(value, dtype=float)
        return value / self._sizes[name] if self.published else value

    def compute(self, arguments: Mapping[str, Real]) -> Real:
        inside, is_cautioned = {}, bool(self.caution)
        shape: tuple[int, ...] = ()
        for name, given in arguments.items():
            inside[name] = value = self._inside(name, given)
            if value.shape and value.shape != shape:
                shape = np.broadcast_shapes(shape, value.shape) if shape else value.shape
            if type(given) is not float and not is_cautioned:
                is_cautioned = has_cautions(given)
        result = self._quiet_body(**inside)
        if self.published:
            result = result * self._sizes["return"]
        return with_provenance(spread(result, shape) if shape else result, _Call(self, arguments, shape, is_cautioned))

    @functools.cached_property
    def title(self) -> str:
        return (inspect.getdoc(self.body) or "").partition("\n")[0]

    def meaning(self, symbol: str) -> str:
        """From ``SYMBOLS`` in the body's module, as "function.symbol" or alone; else from that of a package above."""
        module = self.body.__module__
        while module:
            known: Mapping[str, str] = getattr(sys.modules.get(module), "SYMBOLS", {})
            if found := known.get(f"{self.body.__name__}.{symbol}") or known.get(symbol):
                return found
            module = module.rpartition(".")[0]
        return ""

    @functools.cached_property
    def _meanings(self) -> dict[str, str]:
        return {name: self.meaning(name.rstrip("_")) for name in self.marks}

    def trace(self, arguments: Mapping[str, Real], sources: Mapping[str, Source] | None = None) -> tuple[Working, ...]:
        """The working for single numbers: the steps that the body names, then its result."""
        symbols = {}
        for name, given in arguments.items():
            value, source = self._inside(name, given)[()], sources[name] if sources else None
            marks = self.marks[name][0], self.units.get(name), self._meanings[name], source
            symbols[name] = Traced(
                value, Symbol(name.rstrip("_"), float(value), *marks), published=bool(self.published)
            )
        token = MEANING.set(self.meaning)
        try:
            result = traced(self._quiet_body(**symbols))
        finally:
            MEANING.reset(token)
        answer = Symbol(self.symbol, float(result.value), self.marks["return"][0], self.units.get("return"), self.title)
        return (*result.steps, Working(answer, result.expression, self.article, self.title, result.conditions))

    def nest(self, arguments: Mapping[str, Real]) -> Traced:
        """A call from another provision's body, which shows it by its symbol."""
        parts = {name: traced(value) for name, value in arguments.items()}
        if any(part.published for part in parts.values()) or self.caution:
            raise TypeError(f"{self.body.__name__} cannot be nested here: pass its result in as an argument")
        values = {name: part.value for name, part in parts.items()}
        own = self.trace(values, {name: part.source for name, part in parts.items()})
        steps = (*(step for part in parts.values() for step in part.steps), *own)
        return Traced.result_of(np.float64(float(self.compute(values))), steps)


class _Call(NamedTuple):
    provision: Provision
    arguments: Mapping[str, Real]
    shape: tuple[int, ...]
    is_cautioned: bool

    def cautions(self, positions: Positions) -> Iterator[str]:
        if self.provision.caution:
            yield self.provision.caution
        for value in filter(has_cautions, self.arguments.values()):
            yield from cautions_at(value, self.shape, positions)

    @property
    def ingredients(self) -> tuple[Real, ...]:
        return tuple(self.arguments.values())

    def source(self, position: int) -> Source:
        sources = {name: source_at(value, self.shape, position) for name, value in self.arguments.items()}
        here = {name: _at(bare(value), self.shape, position) for name, value in self.arguments.items()}
        *named, last = self.provision.trace(here, sources)
        return Source("step", step=last, parts=(*sources.values(), *(Source("step", step=step) for step in named)))


def _at(value: Real, shape: tuple[int, ...], position: int) -> Real:
    return value if is_single(value) else np.broadcast_to(value, shape).flat[position]


PROVISIONS: list[Provision] = []
"""Every provision imported so far."""


def provision(
    article: str,
    *,
    symbol: str,
    caution: str | None = None,
    published: UnitSystem | None = None,
    units: Mapping[str, str] | None = None,
) -> Callable[[Callable[P, Real]], Callable[P, Real]]:
    """Make a formula traceable. ``caution`` goes on every check that rests on it."""

    def decorate(body: Callable[P, Real]) -> Callable[P, Real]:
        rule = Provision(body, article, symbol, caution, published, units or {})
        PROVISIONS.append(rule)

        @functools.wraps(body)
        def call(*positional: P.args, **given: P.kwargs) -> Real:
            if positional:
                raise TypeError(f"{body.__name__} takes keywords only")
            arguments = body.__kwdefaults__ | given if body.__kwdefaults__ else given
            return rule.nest(arguments) if Traced in map(type, given.values()) else rule.compute(arguments)

        return call

    return decorate
