"""The numbers and arrays of a run that is ``following``, and the origins that they note."""

import copy
import operator
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import accumulate, product
from typing import Any, cast

import numpy as np

from bim_bridge.model import Apply, Expression, Symbol
from bim_bridge.model.working import CONSTANT, COUNT, NIL, Source, spell
from .provenance import (
    Marked,
    MarkedArray,
    Origin,
    Positions,
    bare,
    origin_of,
    shape_of,
    source_at,
)
from .sources import roots

_LARGEST = 20_000  # A larger array belongs to a solver, and to keep all that led to it would fill the memory.
_LONGEST = 4  # Arithmetic of more operations than this is not spelled out.
_DEEPEST = 30  # A longer chain of operations is a loop, of which only the roots are named.
_PURE_NUMBERS = frozenset({0.25, 0.5, 1, 2, 3, 4, 6, 8, 12})
"""Factors that can carry no unit, so that a formula with them reads the same in any units."""
_SIGNS = {
    np.add: "+", np.subtract: "−", np.multiply: "×", np.divide: "/", np.power: "^", np.negative: "neg",
    np.absolute: "abs", np.sqrt: "sqrt", np.minimum: "min", np.maximum: "max",
}  # fmt: skip
_OPERATORS = {
    "add": np.add, "sub": np.subtract, "mul": np.multiply, "truediv": np.divide, "pow": np.power, "neg": np.negative,
    "abs": np.absolute,
}  # fmt: skip
_REARRANGING = frozenset({
    np.broadcast_to, np.concatenate, np.stack, np.column_stack, np.repeat, np.take, np.take_along_axis, np.reshape,
    np.ravel, np.roll, np.flip, np.moveaxis, np.transpose, np.atleast_1d, np.copy, np.resize,
})  # fmt: skip
"""These only move the numbers of their first argument."""
_PICKING = {np.maximum: np.argmax, np.minimum: np.argmin, np.max: np.argmax, np.min: np.argmin}
_TAKE_ONLY_THE_SHAPE = frozenset({np.zeros_like, np.ones_like, np.empty_like, np.full_like})
_OPERANDS = (float, int, np.generic, np.ndarray)
_REAL, _FLAG = np.dtype(float), np.dtype(bool)


class Mixed:
    """An origin that is no step of a working. It keeps no cautions, as a row takes those from the ordinary run."""

    is_cautioned = False

    def __init__(self, ingredients: tuple[Any, ...]) -> None:
        self.ingredients = ingredients

    def cautions(self, positions: Positions) -> Iterator[str]:
        return iter(())

    def source(self, position: int) -> Source:
        return self._whole

    @cached_property
    def _whole(self) -> Source:
        return Source("arithmetic", parts=roots(*self.ingredients))


class Stated(Mixed):
    """The end of a trail. Where a provision gave the number, though, its step stands."""

    def __init__(self, value: Any, source: Source, stations: Callable[[int], tuple[float, ...]] | None) -> None:
        super().__init__((source,))
        self.value, self.stated, self.stations = value, source, stations
        self.tables: dict[int, tuple[str, str | None, Any, int]] = {}
        """By position: the table's name, element and stations, and the place among those."""

    def enter(self, position: int, table: tuple[str, str | None, Any, int]) -> None:
        self.tables.setdefault(position, table)
        if len(self.tables) == np.size(bare(self.value)):
            self.ingredients = (Source("table", *self.tables[0][:2]),)

    def source(self, position: int) -> Source:
        may_be_a_step = not isinstance(origin_of(self.value), Mixed | None)
        if may_be_a_step and (inner := source_at(self.value, shape_of(self.value), position)).step:
            return inner
        if position in self.tables:
            name, element, stations, place = self.tables[position]
            return Source("table", name, element, () if stations is None else (float(np.ravel(stations)[place]),))
        return replace(self.stated, stations=self.stations(position)) if self.stations else self.stated


class Moved(Mixed):
    """The same numbers in other places. ``move`` does to a list of arrays what was done to the ingredients."""

    def __init__(self, ingredients: tuple[Any, ...], move: Callable[[list[Any]], Any]) -> None:
        super().__init__(ingredients)
        self.move = move

    @cached_property
    def _places(self) -> tuple[list[int], Any]:
        starts = [0, *accumulate(np.size(bare(each)) for each in self.ingredients)]
        shapes = map(shape_of, self.ingredients)
        labels = [
            np.arange(start, end).reshape(shape) for start, end, shape in zip(starts, starts[1:], shapes, strict=False)
        ]
        return starts, np.ravel(self.move(labels))

    def back(self, position: int) -> tuple[Any, int]:
        """The ingredient that a position came from, and the position in that."""
        starts, places = self._places
        place = int(places[position])
        number = bisect_right(starts, place) - 1
        value, within = self.ingredients[number], place - starts[number]
        return Moved(tuple(value), np.array).back(within) if isinstance(value, list | tuple) else (value, within)

    def source(self, position: int) -> Source:
        value, within = self.back(position)
        return source_at(value, shape_of(value), within)


class _Arithmetic(Mixed):
    """One operation, position by position."""

    def __init__(self, ufunc: np.ufunc, operands: tuple[Any, ...], shape: tuple[int, ...]) -> None:
        super().__init__(operands)
        self.sign, self.shape = _SIGNS.get(ufunc, ufunc.__name__), shape
        self.depth: int = 1 + max(getattr(origin_of(each), "depth", 0) for each in operands)

    def source(self, position: int) -> Source:
        if self.depth > _DEEPEST:
            return self._whole
        operands = [(value, source_at(value, self.shape, position)) for value in self.ingredients]
        terms, sign = [self._term(*operand) for operand in operands], self.sign
        for plain, other in ((1, 0), (0, 1)) if sign in ("+", "×") else ((1, 0),) * (sign == "−"):
            if terms[plain] == float(sign == "×"):
                return operands[other][1]
            if sign == "×" and terms[plain] == -1.0:
                terms, sign = [terms[other]], "neg"
                break
        parts = (part for _, source in operands for part in (source.parts if source.is_arithmetic else (source,)))
        formula = None if None in terms else Apply(sign, cast(tuple[Expression, ...], tuple(terms)))
        if formula and (sign not in _SIGNS.values() or spell(formula, lambda _: "").count(" ") > 2 * _LONGEST):
            formula = None
        return Source("arithmetic", parts=tuple(dict.fromkeys(parts)), formula=formula)

    def _term(self, value: Any, source: Source) -> Expression | None:
        """None for an operand that a formula cannot show."""
        if source.is_arithmetic:
            return source.formula
        if source.kind in ("input", "default", "proposal", "step", "table", "analysis"):
            return Symbol("", 0.0, source=source)
        if source == NIL:
            return 0.0
        if source not in (CONSTANT, COUNT) or shape_of(value):
            return None
        return float(value) if not value or (self.sign in "×/^" and abs(value) in _PURE_NUMBERS) else None


def followed(value: Any, origin: Origin) -> Any:
    """``value`` with its origin, if it is a number or an array of real ones."""
    marked: _Float | _Real | _Whole | _Reals
    if isinstance(value, np.ndarray):
        if value.dtype != _REAL or value.size > _LARGEST:
            return value
        marked = bare(value).view(_Reals)
    elif isinstance(value, float):
        marked = _Real(value) if isinstance(value, np.float64) else _Float(value)
    elif isinstance(value, int | np.integer) and not isinstance(value, bool):
        marked = _Whole(value)
    else:
        return value
    marked.origin = origin
    return marked


def _as_it_is(value: Any) -> Any:
    """An array that may be changed in place later is noted as it is now."""
    return followed(value, value.origin) if isinstance(value, _Reals) and value.flags.writeable else value


def rearranged(result: Any, values: Any, move: Callable[[Any], Any]) -> Any:
    """``result`` of moving the numbers of one array, or of a list of arrays."""
    if isinstance(values, list | tuple):
        return followed(result, Moved(tuple(map(_as_it_is, values)), move))
    return followed(result, Moved((_as_it_is(values),), lambda labels: move(labels[0])))


def chosen(condition: Any, labels: list[Any]) -> Any:
    return np.where(condition, *labels)


def _picked(result: Any, values: Any, pick: Callable[..., Any], axis: Any) -> Any:
    """``result`` of taking the greatest or the least of some values, whose source is that of the one taken."""
    if isinstance(axis, tuple):
        return followed(result, Mixed((values,)))
    which = pick(bare(values), axis=axis, keepdims=axis is not None)
    if axis is None:
        return rearranged(result, values, lambda labels: np.ravel(labels)[which])
    return rearranged(result, values, lambda labels: np.take_along_axis(np.array(labels), which, axis))


def _on_bare(function: Callable[..., Any], inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    return function(*map(bare, inputs), **(options and {key: bare(value) for key, value in options.items()}))


class Follows(Marked):
    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        target = inputs[0] if method == "at" else options.get("out", (None,))[0]
        result = _on_bare(getattr(ufunc, method), inputs, options)
        if target is None and getattr(result, "dtype", None) is _FLAG:
            return result
        inputs = tuple(map(_as_it_is, inputs))
        if method == "reduce" and ufunc in _PICKING and "initial" not in options and options.get("where", True) is True:
            return _picked(result, inputs[0], _PICKING[ufunc], options.get("axis", 0))
        is_in_step = method == "__call__" and not ufunc.signature and "where" not in options
        is_in_step = is_in_step and not any(type(each) in (list, tuple) for each in inputs)
        origin = _Arithmetic(ufunc, inputs, shape_of(result)) if is_in_step and ufunc.nout == 1 else Mixed(inputs)
        if isinstance(target, _Reals):
            return target.changed(origin)
        return followed(result, origin)

    def __array_function__(self, function: Callable[..., Any], types: Any, inputs: Any, options: Any) -> Any:
        result = _on_bare(function, inputs, options)
        if function in _TAKE_ONLY_THE_SHAPE:
            return result
        if function is np.where and len(inputs) == 3:
            return rearranged(result, inputs[1:], partial(chosen, np.array(inputs[0], dtype=bool)))
        if function is np.clip and len(inputs) == 3 and not any(each is None for each in inputs) and not options:
            return np.minimum(np.maximum(inputs[0], inputs[1]), inputs[2])
        if function is np.broadcast_arrays:
            return tuple(np.broadcast_to(each, result[0].shape) for each in inputs)
        if function in _REARRANGING:
            return rearranged(result, inputs[0], lambda labels: function(labels, *bare(inputs[1:]), **options))
        if function in _PICKING and len(inputs) == 1 and options.keys() <= {"axis"}:
            return _picked(result, inputs[0], _PICKING[function], options.get("axis"))
        return (
            followed(result, Mixed(tuple(map(_as_it_is, inputs)))) if isinstance(result, float | np.ndarray) else result
        )


class _Real(np.float64, Follows):  # type: ignore[misc]  # numpy's own float64 has two such bases
    pass


class _Float(float, Follows):
    """Python's numbers stay Python's, as numpy's compare and divide in another way."""

    shape = ()


class _Whole(int, Follows):
    shape = ()


class _Reals(Follows, MarkedArray):
    def __array_finalize__(self, source: Any) -> None:
        """A view or a copy that was made in none of the ways below."""
        if type(source) is not np.ndarray and origin_of(source):
            self.origin = Mixed((source,))

    def changed(self, origin: Origin) -> "_Reals":
        """A change to a view is one to the array that it is part of."""
        if (whole := vars(self).get("whole")) is not None:
            whole.changed(Mixed((_as_it_is(whole), followed(self, origin))))
        vars(self).update(origin=origin, sources={})
        return self

    def __getitem__(self, index: Any) -> Any:
        whole = bare(self)
        plain = whole[index]
        part = rearranged(plain, self, operator.itemgetter(copy.copy(index)))
        if isinstance(part, _Reals) and np.may_share_memory(plain, whole):
            vars(part)["whole"] = self
        return part

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __setitem__(self, index: Any, value: Any) -> None:
        index = copy.copy(index)

        def stored(labels: list[Any]) -> Any:
            labels[0][index] = labels[1]
            return labels[0]

        origin = Moved((_as_it_is(self), _as_it_is(value)), stored)
        bare(self)[index] = bare(value)
        self.changed(origin)

    def mean(self, *given: Any, **options: Any) -> Any:
        return np.mean(self, *given, **options)

    def tolist(self) -> Any:
        if self.ndim != 1:
            return [each.tolist() for each in self] if self.ndim else followed(bare(self).item(), self.origin)
        return [followed(float(each), each.origin) for each in self]


def _moving(name: str) -> Callable[..., Any]:
    def method(self: _Reals, *given: Any, **options: Any) -> Any:
        def move(array: Any) -> Any:
            return getattr(array, name)(*given, **options)

        return rearranged(move(bare(self)), self, move)

    return method


def _operator(name: str, *, swapped: bool = False) -> Callable[..., Any]:
    function, ufunc = getattr(operator, name), _OPERATORS[name]

    def operate(this: Any, *other: Any) -> Any:
        if other and not isinstance(other[0], _OPERANDS):
            return NotImplemented
        operands = tuple(map(_as_it_is, (*other, this) if swapped else (this, *other)))
        result = function(*map(bare, operands))
        return followed(result, _Arithmetic(ufunc, operands, shape_of(result)))

    return operate


for _name in ("copy", "ravel", "reshape", "repeat", "take", "transpose"):
    setattr(_Reals, _name, _moving(_name))
_Reals.T = property(_Reals.transpose)  # type: ignore[assignment]
for _scalar, _name in product((_Real, _Float, _Whole), _OPERATORS):
    setattr(_scalar, f"__{_name}__", _operator(_name))
    setattr(_scalar, f"__r{_name}__", _operator(_name, swapped=True))
