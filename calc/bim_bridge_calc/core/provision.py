"""A formula is written once: the same body gives the number and its working.

    @provision("6.10.10.4.3-1", symbol="Q_n")
    def stud_shear_resistance(*, A_sc: Area, f_c: Stress, E_c: Stress, F_u: Stress) -> Force:
        '''Nominal resistance of one stud.'''
        return minimum(0.5 * A_sc * sqrt(f_c * E_c), A_sc * F_u)

A body uses operators, ``abs`` and the functions of this module, and no constant that has a unit. An empirical formula
says ``published="us"`` (kip, inch, ksi) or ``"si"`` (N, mm, MPa), with ``units={"S": "ft", "return": "in"}`` for
exceptions; its body then works in those units, and calls no other provision.
"""

import functools
import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple, ParamSpec, TypeAlias, get_type_hints

import numpy as np

from bim_bridge.model.units import Dim, UnitSystem, unit
from bim_bridge.model.working import Symbol, Working
from bim_bridge_calc.core.provenance import (
    Choice,
    Positions,
    bare,
    cautioned,
    cautions_at,
    has_cautions,
    origin_of,
    spread,
    with_provenance,
    workings_at,
)
from bim_bridge_calc.core.tracing import Traced, apply, traced

P = ParamSpec("P")

Real: TypeAlias = Any
"""A float, an array of them or a traced number: no static type follows all three through arithmetic."""

Ratio = Annotated[Real, Dim.NONE]
Flag = Annotated[Real, Dim.NONE, bool]
Length = Annotated[Real, Dim.LENGTH]
Area = Annotated[Real, Dim.AREA]
AreaPerWidth = Annotated[Real, Dim.AREA_PER_WIDTH]
SectionModulus = Annotated[Real, Dim.SECTION_MODULUS]
Inertia = Annotated[Real, Dim.INERTIA]
Force = Annotated[Real, Dim.FORCE]
Moment = Annotated[Real, Dim.MOMENT]
MomentPerWidth = Annotated[Real, Dim.MOMENT_PER_WIDTH]
LineLoad = Annotated[Real, Dim.LINE_LOAD]
ShearFlow = Annotated[Real, Dim.SHEAR_FLOW]
Stress = Annotated[Real, Dim.STRESS]
StressCubed = Annotated[Real, Dim.STRESS_CUBED]
Pressure = Annotated[Real, Dim.PRESSURE]
UnitWeight = Annotated[Real, Dim.UNIT_WEIGHT]
Angle = Annotated[Real, Dim.ANGLE]
Speed = Annotated[Real, Dim.SPEED]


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

    def trace(self, arguments: Mapping[str, Real]) -> tuple[Working, ...]:
        """The working for single numbers: the steps that the body names, then its result."""
        symbols = {}
        for name, given in arguments.items():
            value = self._inside(name, given)[()]
            symbol = Symbol(name.rstrip("_"), float(value), self.marks[name][0], self.units.get(name))
            symbols[name] = Traced(value, symbol, published=self.published is not None)
        result = traced(self._quiet_body(**symbols))
        answer = Symbol(self.symbol, float(result.value), self.marks["return"][0], self.units.get("return"))
        title = (inspect.getdoc(self.body) or "").partition("\n")[0]
        return (*result.steps, Working(answer, result.expression, self.article, title, result.conditions))

    def nest(self, arguments: Mapping[str, Real]) -> Traced:
        """A call from another provision's body, which shows it by its symbol."""
        parts = {name: traced(value) for name, value in arguments.items()}
        if any(part.published for part in parts.values()) or self.caution:
            raise TypeError(f"{self.body.__name__} cannot be nested here: pass its result in as an argument")
        values = {name: part.value for name, part in parts.items()}
        value = np.float64(self.compute(values))
        steps = (*(step for part in parts.values() for step in part.steps), *self.trace(values))
        return Traced(value, Symbol(self.symbol, float(value), self.marks["return"][0]), (), steps)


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

    def workings(self, position: int) -> Iterator[Working]:
        for value in self.arguments.values():
            yield from workings_at(value, self.shape, position)
        here = {name: np.broadcast_to(value, self.shape).flat[position] for name, value in self.arguments.items()}
        yield from self.provision.trace(here)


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


def _any_traced(*values: Real) -> bool:
    return Traced in map(type, values)


def let(symbol: str, value: Real, dim: Dim = Dim.NONE) -> Real:
    """Name a local of a body, so that it gets a line of its own. In an empirical formula it is shown as a number."""
    if not isinstance(value, Traced):
        return value
    name = Symbol(symbol, float(value.value), dim, "" if value.published else None)
    step = Working(name, value.expression, conditions=value.conditions)
    return Traced(value.value, name, (), (*value.steps, step), value.published)


def where(condition: Real, if_true: Real, if_false: Real) -> Real:
    """Branch. The working shows only the branch taken; outside a body, both keep their own working and cautions."""
    if isinstance(condition, Traced):
        taken = traced(if_true if condition.value else if_false)
        return replace(
            taken,
            conditions=(*condition.conditions, condition.stated(), *taken.conditions),
            steps=tuple(dict.fromkeys((*condition.steps, *taken.steps))),
            published=condition.published,
        )
    if _any_traced(if_true, if_false):
        return if_true if condition else if_false
    result = np.where(condition, bare(if_true), bare(if_false))
    return _chosen(result, (if_true, if_false), lambda: np.logical_not(condition))


def _chosen(result: Real, options: tuple[Real, ...], which: Callable[[], Real]) -> Real:
    if not any(map(origin_of, options)):
        return result[()]
    chosen = spread(which(), result.shape, np.intp)
    return with_provenance(result, Choice(options, chosen, any(map(has_cautions, options))))


def _first_equal(result: Real, values: tuple[Real, ...]) -> Real:
    """Which of ``values`` gave the result at each position. A NaN comes from the first that is NaN."""
    which: Real = len(values) - 1
    for number in reversed(range(which)):
        value = values[number]
        which = np.where((value == result) | (value != value), number, which)
    return which


def _extreme(name: str, pair: Callable[..., Real], values: tuple[Real, ...]) -> Real:
    if _any_traced(*values):
        return apply(name, lambda *numbers: functools.reduce(pair, numbers), *values)
    result = np.asarray(functools.reduce(pair, numbers := bare(values)))
    return _chosen(result, values, lambda: _first_equal(result, numbers))


def minimum(*values: Real) -> Real:
    """The least, or NaN if any is."""
    return _extreme("min", np.minimum, values)


def maximum(*values: Real) -> Real:
    """The greatest, or NaN if any is."""
    return _extreme("max", np.maximum, values)


def _function(name: str, function: Callable[[Real], Real]) -> Callable[[Real], Real]:
    return lambda value: apply(name, function, value) if isinstance(value, Traced) else function(value)


sqrt = _function("sqrt", np.sqrt)
exp, ln, log10 = _function("exp", np.exp), _function("ln", np.log), _function("log10", np.log10)
sin, cos, tan = _function("sin", np.sin), _function("cos", np.cos), _function("tan", np.tan)
sinh, cosh = _function("sinh", np.sinh), _function("cosh", np.cosh)
asin, acos, atan = _function("asin", np.arcsin), _function("acos", np.arccos), _function("atan", np.arctan)
floor, ceil = _function("floor", np.floor), _function("ceil", np.ceil)
pi = np.pi


def cautioned_where(doubtful: Real, value: Real, caution: str) -> Real:
    return where(doubtful, cautioned(value, caution), value)
