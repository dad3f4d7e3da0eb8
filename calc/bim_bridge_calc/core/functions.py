"""The functions that the body of a provision may use. Outside a body they keep the working of their arguments."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import cast

import numpy as np

from bim_bridge.model import Dim, Symbol, Working
from .dimensions import Number, Real
from .provenance import MARKER, Choice, bare, cautioned, has_cautions, origin_of, spread, with_provenance
from .tracing import MEANING, Traced, apply, traced


def _any_traced(*values: Real) -> bool:
    return Traced in map(type, values)


def let(symbol: str, value: Number, dim: Dim = Dim.NONE) -> Number:
    """Name a local of a body, so that it gets a line of its own. In an empirical formula it is shown as a number."""
    if not isinstance(value, Traced):
        return value
    name = Symbol(symbol, float(value.value), dim, "" if value.published else None, MEANING.get()(symbol))
    step = Working(name, value.expression, conditions=value.conditions)
    return Traced.result_of(value.value, (*value.steps, step), published=value.published)


def where(condition: Real, if_true: Number, if_false: Number) -> Number:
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


def _chosen(result: Real, options: tuple[Real, ...], which: Callable[[], Real]) -> Number:
    if not any(map(origin_of, options)) and not MARKER.get():
        return cast(Number, result[()])
    chosen = spread(which(), result.shape, np.intp)
    return cast(Number, with_provenance(result, Choice(options, chosen, any(map(has_cautions, options)))))


def _first_equal(result: Real, values: tuple[Real, ...]) -> Real:
    """Which of ``values`` gave the result at each position. A NaN comes from the first that is NaN."""
    which: Real = len(values) - 1
    for number in reversed(range(which)):
        value = values[number]
        which = np.where((value == result) | (value != value), number, which)
    return which


def _extreme(name: str, pair: Callable[..., Real], values: tuple[Real, ...]) -> Number:
    if _any_traced(*values):
        return apply(name, lambda *numbers: functools.reduce(pair, numbers), *values)
    result = np.asarray(functools.reduce(pair, numbers := bare(values)))
    return _chosen(result, values, lambda: _first_equal(result, numbers))


def minimum(*values: Number) -> Number:
    """The least, or NaN if any is."""
    return _extreme("min", np.minimum, values)


def maximum(*values: Number) -> Number:
    """The greatest, or NaN if any is."""
    return _extreme("max", np.maximum, values)


def _function(name: str, function: Callable[[Real], Real]) -> Callable[[Number], Number]:
    return lambda value: apply(name, function, value) if isinstance(value, Traced) else function(value)


sqrt = _function("sqrt", np.sqrt)
exp, ln, log10 = _function("exp", np.exp), _function("ln", np.log), _function("log10", np.log10)
sin, cos, tan = _function("sin", np.sin), _function("cos", np.cos), _function("tan", np.tan)
sinh, cosh = _function("sinh", np.sinh), _function("cosh", np.cosh)
asin, acos, atan = _function("asin", np.arcsin), _function("acos", np.arccos), _function("atan", np.arctan)
floor, ceil = _function("floor", np.floor), _function("ceil", np.ceil)
pi = np.pi


def cautioned_where(doubtful: Real, value: Real, caution: str) -> Number:
    return where(doubtful, cautioned(value, caution), value)
