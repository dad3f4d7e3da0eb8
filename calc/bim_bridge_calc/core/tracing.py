"""Numbers that write down what is done to them, so that a provision's own body gives its working."""

import operator
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np

from bim_bridge.model import Apply, Expression, Symbol, Working
from bim_bridge.model.working import CONSTANT, Source, symbols_of

MEANING: ContextVar[Callable[[str], str]] = ContextVar("meaning")
"""Gives the meaning of a symbol in the provision that is being traced."""
_OPPOSITES = {"<": "≥", "≤": ">", ">": "≤", "≥": "<"}


def _binary(sign: str, function: Callable[..., Any], *, swapped: bool = False) -> Callable[[Any, Any], "Traced"]:
    return lambda this, other: apply(sign, function, *((other, this) if swapped else (this, other)))


@dataclass(frozen=True, eq=False)
class Traced:
    """A value with its expression, the conditions that chose it, and the named steps before it."""

    value: Any
    expression: Expression
    conditions: tuple[Expression, ...] = ()
    steps: tuple[Working, ...] = ()
    published: bool = False

    __array_ufunc__ = None  # numpy defers to the operators below, and refuses its own functions

    __add__, __radd__ = _binary("+", np.add), _binary("+", np.add, swapped=True)
    __sub__, __rsub__ = _binary("−", np.subtract), _binary("−", np.subtract, swapped=True)
    __mul__, __rmul__ = _binary("×", np.multiply), _binary("×", np.multiply, swapped=True)
    __truediv__, __rtruediv__ = _binary("/", np.divide), _binary("/", np.divide, swapped=True)
    __pow__, __rpow__ = _binary("^", np.power), _binary("^", np.power, swapped=True)
    __lt__, __le__ = _binary("<", operator.lt), _binary("≤", operator.le)
    __gt__, __ge__ = _binary(">", operator.gt), _binary("≥", operator.ge)
    __and__, __or__ = _binary("and", np.logical_and), _binary("or", np.logical_or)

    def __neg__(self) -> "Traced":
        return apply("neg", np.negative, self)

    def __abs__(self) -> "Traced":
        return apply("abs", np.abs, self)

    def __bool__(self) -> NoReturn:
        raise TypeError("a provision branches with where(), not with if, and, or, min or max")

    @classmethod
    def result_of(cls, value: Any, steps: tuple[Working, ...], *, published: bool = False) -> "Traced":
        """The result of the last of some steps, shown by its symbol."""
        return cls(value, replace(steps[-1].result, source=Source("step", step=steps[-1])), (), steps, published)

    @property
    def source(self) -> Source:
        if isinstance(self.expression, Symbol) and self.expression.source:
            return self.expression.source
        parts = tuple(symbol.source for symbol in symbols_of(self.expression) if symbol.source)
        return Source("arithmetic", parts=parts) if parts else CONSTANT

    def stated(self) -> Expression:
        """This condition if it holds, else its opposite."""
        return self.expression if self.value else _negated(self.expression)


def traced(value: Any) -> Traced:
    """``value`` as it is, or a constant as a traced number."""
    if isinstance(value, Traced):
        return value
    return Traced(np.float64(value), Apply("π", ()) if value == np.pi else float(value))


def apply(name: str, function: Callable[..., Any], *operands: Any) -> Traced:
    parts = [traced(operand) for operand in operands]
    return Traced(
        function(*(part.value for part in parts)),
        Apply(name, tuple(part.expression for part in parts)),
        tuple(dict.fromkeys(condition for part in parts for condition in part.conditions)),
        tuple(dict.fromkeys(step for part in parts for step in part.steps)),
        any(part.published for part in parts),
    )


def _negated(condition: Expression) -> Expression:
    if isinstance(condition, Apply) and condition.operator in _OPPOSITES:
        return Apply(_OPPOSITES[condition.operator], condition.operands)
    if isinstance(condition, Apply) and condition.operator in ("and", "or"):
        return Apply("or" if condition.operator == "and" else "and", tuple(map(_negated, condition.operands)))
    return Apply("not", (condition,))
