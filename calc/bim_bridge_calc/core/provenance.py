"""Results that remember where they came from.

A provision returns an ordinary float or array that also knows its origin. Passing it on to another provision, or
through ``where``, ``minimum``, ``maximum`` or ``take``, keeps the chain. The chain is followed only for the stations
that someone asks about.

Plain arithmetic, indexing and numpy's functions drop the working, unless the run is ``following``, but keep the
cautions. Only leaving numpy's care loses those too: ``float``, ``np.array``, or storing into another array.
``resting_on`` puts them back.
"""

from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any, NamedTuple, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Ints
from bim_bridge.model.working import UNTRACED, Source
from .constants import source_of_plain

Positions = Ints
"""Flat positions in a result."""


class Origin(Protocol):
    @property
    def is_cautioned(self) -> bool:
        """Whether anything behind it carries a caution."""

    def cautions(self, positions: Positions) -> Iterator[str]: ...

    @property
    def ingredients(self) -> tuple[Any, ...]:
        """All the values that it was made from, or the source at which the trail ends."""

    def source(self, position: int) -> Source: ...


MARKER: ContextVar[Callable[[Any, Origin], Any] | None] = ContextVar("marker", default=None)
"""What gives a value its origin, in a run that is ``following``."""


class Marked:
    """A number or an array with an origin."""

    origin: Origin


class _Scalar(np.float64, Marked):  # type: ignore[misc]  # numpy's own float64 has two such bases
    """numpy reads the dtype of a scalar from its first base, so they stand in this order."""


class MarkedArray(np.ndarray[Any, np.dtype[np.float64]], Marked):
    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else array.view(np.ndarray)


def bare(value: Any) -> Any:
    """A value, or a sequence of them, without its origin."""
    if not isinstance(value, Marked):
        return type(value)(map(bare, value)) if type(value) in (list, tuple) else value
    if isinstance(value, np.ndarray):
        return value.view(np.ndarray)
    if isinstance(value, float):
        return np.float64(float(value)) if isinstance(value, np.float64) else float(value)
    return int(cast(int, value))


def _with_cautions(values: Any) -> tuple[Any, ...]:
    if type(values) in (list, tuple):
        return tuple(found for value in values for found in _with_cautions(value))
    return (values,) if has_cautions(values) else ()


def _marked(result: Any, sources: tuple[Any, ...], *, in_step: bool) -> Any:
    """``result`` with the cautions of ``sources``, if it is a real number or an array of them."""
    marked: _CautionedScalar | _CautionedArray
    if not sources:
        return result
    if isinstance(result, float):
        marked = _CautionedScalar(result)
    elif isinstance(result, np.ndarray) and result.dtype == np.float64:
        marked = result.view(_CautionedArray)
    else:
        return result
    marked.origin = _Derived.of(sources, marked.shape if in_step else None)
    return marked


class _KeepsCautions:
    """Makes numpy hand the cautions of a value on to whatever it works out from it."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        result = getattr(ufunc, method)(*bare(inputs), **{key: bare(value) for key, value in options.items()})
        return _marked(result, _with_cautions(inputs), in_step=method == "__call__" and not ufunc.signature)

    def __array_function__(self, function: Callable[..., Any], types: Any, inputs: Any, options: Any) -> Any:
        result = function(*bare(inputs), **{key: bare(value) for key, value in options.items()})
        if function is np.where and len(inputs) == 3:
            choice = Choice(inputs[1:], spread(np.logical_not(inputs[0]), result.shape, np.intp), True)
            return _marked(result, (with_provenance(result, choice),), in_step=True)
        if function in _TAKE_ONLY_THE_SHAPE:
            return result
        return _marked(result, _with_cautions(inputs), in_step=function is np.broadcast_to)


_TAKE_ONLY_THE_SHAPE = frozenset({np.zeros_like, np.ones_like, np.empty_like})


def _operator(ufunc: np.ufunc, *, swapped: bool = False) -> Callable[..., Any]:
    def operate(this: Any, *other: Any) -> Any:
        if not all(isinstance(each, (float, int, np.generic, np.ndarray)) for each in other):
            return NotImplemented
        return this.__array_ufunc__(ufunc, "__call__", *((*other, this) if swapped else (this, *other)))

    return operate


class _CautionedScalar(_Scalar, _KeepsCautions):  # type: ignore[misc]  # numpy's own float64 has two such bases
    """numpy reads the dtype of a scalar from its first base, so they stand in this order."""

    __add__, __radd__ = _operator(np.add), _operator(np.add, swapped=True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, swapped=True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, swapped=True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, swapped=True)
    __pow__, __rpow__ = _operator(np.power), _operator(np.power, swapped=True)
    __neg__, __abs__ = _operator(np.negative), _operator(np.absolute)


class _CautionedArray(_KeepsCautions, MarkedArray):
    def __array_finalize__(self, source: Any) -> None:
        """A copy or another view of it."""
        if has_cautions(source):
            self.origin = _Derived.of((source,), None)

    def __getitem__(self, index: Any) -> Any:
        return _marked(self.view(np.ndarray)[index], _with_cautions(take(self, index)), in_step=True)


class _Derived(NamedTuple):
    """Came from doubtful results by steps that have no working."""

    sources: tuple[Any, ...]
    shape: tuple[int, ...] | None
    """The shape to which the sources broadcast; None if any position may rest on any of theirs."""
    is_cautioned: bool = True

    @classmethod
    def of(cls, sources: tuple[Any, ...], shape: tuple[int, ...] | None) -> "_Derived":
        """A source that was reckoned in the same manner gives way to its own, so that no loop builds a long chain."""
        found: dict[int, Any] = {}
        for source in sources:
            alike = isinstance(origin := source.origin, cls) and (shape is None or origin.shape is not None)
            found |= {id(each): each for each in (origin.sources if alike else (source,))}
        return cls(tuple(found.values()), shape)

    def cautions(self, positions: Positions) -> Iterator[str]:
        for source in self.sources:
            if self.shape is None:
                yield from cautions_at(source, source.shape, np.arange(source.size))
            else:
                yield from cautions_at(source, self.shape, positions)

    @property
    def ingredients(self) -> tuple[Any, ...]:
        return (UNTRACED,)

    def source(self, position: int) -> Source:
        return UNTRACED


def resting_on(value: Any, *sources: Any) -> Any:
    """``value``, with its own working, and all the cautions of ``sources`` that it was worked out from."""
    if not (is_cautioned := _with_cautions(sources)):
        return value
    for caution in dict.fromkeys(_Derived.of(is_cautioned, None).cautions(np.zeros(1, np.intp))):
        value = cautioned(value, caution)
    return value


def is_single(value: Any) -> bool:
    """Whether it is one number and not an array of them."""
    return isinstance(value, float) or not shape_of(value)


def shape_of(value: Any) -> tuple[int, ...]:
    """Gives what ``np.shape`` gives, in a tenth of the time."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.shape
    return () if isinstance(value, (float, int)) else np.shape(value)


def with_provenance(value: Any, origin: Origin) -> Any:
    """``value`` with its origin. An array becomes read-only, as changing it would make its working false."""
    result: MarkedArray | _Scalar
    if marker := MARKER.get():
        return marker(np.asarray(value, dtype=float)[()], origin)
    if is_single(value):
        result = (_CautionedScalar if origin.is_cautioned else _Scalar)(value)
    else:
        result = np.asarray(value, dtype=float).view(_CautionedArray if origin.is_cautioned else MarkedArray)
        result.setflags(write=False)
    result.origin = origin
    return result


def origin_of(value: Any) -> Origin | None:
    return getattr(value, "origin", None)


def has_cautions(value: Any) -> bool:
    origin: Origin | None = getattr(value, "origin", None)
    return origin is not None and origin.is_cautioned


def spread(value: Any, shape: tuple[int, ...], dtype: Any = float) -> NDArray[Any]:
    """A new array of ``value`` in a shape that it broadcasts to. On small arrays this is quicker than broadcast_to."""
    array = np.empty(shape, dtype)
    array[...] = value
    return array


def _own(value: Any, shape: tuple[int, ...], positions: Any) -> Any:
    """Positions in ``shape`` as positions in ``value``, which broadcasts to it."""
    if value.shape == shape:
        return positions
    if not value.shape:
        return positions * 0
    return spread(np.arange(value.size).reshape(value.shape), shape, np.intp).flat[positions]


def cautions_at(value: Any, shape: tuple[int, ...], positions: Positions) -> Iterator[str]:
    """The cautions of every provision that ``value`` rests on at any of these positions in ``shape``."""
    if positions.size and has_cautions(value):
        yield from value.origin.cautions(_own(value, shape, positions))


def source_at(value: Any, shape: tuple[int, ...], position: int) -> Source:
    """The source of ``value`` at one position in ``shape``. It is kept on the value, for the next row that asks."""
    if (origin := origin_of(value)) is None:
        return source_of_plain(value)
    known, own = vars(value).setdefault("sources", {}), int(_own(value, shape, position))
    if own not in known:
        known[own] = origin.source(own)
    return cast(Source, known[own])


class Choice(NamedTuple):
    """Each position came from one of several results."""

    options: tuple[Any, ...]
    chosen: Ints
    is_cautioned: bool
    caution: str | None = None

    def cautions(self, positions: Positions) -> Iterator[str]:
        if self.caution:
            yield self.caution
        chosen = self.chosen.flat[positions]
        for number, option in enumerate(self.options):
            if has_cautions(option):
                yield from cautions_at(option, self.chosen.shape, positions[chosen == number])

    @property
    def ingredients(self) -> tuple[Any, ...]:
        return self.options

    def source(self, position: int) -> Source:
        return source_at(self.options[self.chosen.flat[position]], self.chosen.shape, position)


class Gather(NamedTuple):
    """Each position came from another position of one result."""

    value: Any
    sources: Positions
    is_cautioned: bool

    def cautions(self, positions: Positions) -> Iterator[str]:
        return cautions_at(self.value, np.shape(self.value), self.sources.flat[positions])

    @property
    def ingredients(self) -> tuple[Any, ...]:
        return (self.value,)

    def source(self, position: int) -> Source:
        return source_at(self.value, np.shape(self.value), int(self.sources.flat[position]))


def take(value: Any, index: Any) -> Any:
    """``value[index]``, keeping its working. A scalar stands for every index."""
    if is_single(value):
        return value
    if origin_of(value) is None:
        return np.asarray(value)[index]
    sources = np.asarray(np.arange(value.size).reshape(value.shape)[index])
    return with_provenance(np.asarray(value)[index], Gather(value, sources, has_cautions(value)))


def cautioned(value: Any, caution: str) -> Any:
    """``value``, marked so that every check that rests on it carries ``caution``."""
    return with_provenance(value, Choice((value,), np.zeros(shape_of(value), dtype=np.intp), True, caution))
