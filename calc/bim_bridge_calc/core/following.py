"""Follows numbers through plain arithmetic, so that a working can say where each of its values came from.

An ordinary run follows nothing, and pays nothing. When a working is first asked for, the checks are made once more
inside ``following()``, on inputs that know their keys. Every operator, index and numpy function then notes what it was
given. ``float``, ``np.asarray``, ``np.array`` and a solver lose the trail, and the working then says so:
``as_float`` and ``as_array`` keep it, and ``analysed`` names what a solver gives.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, is_dataclass, replace
from functools import partial
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model.working import CONSTANT, Source
from .followed_numbers import Follows, Moved, Stated, chosen, followed, rearranged
from .provenance import (
    MARKER,
    bare,
    origin_of,
)

T = TypeVar("T")


@contextmanager
def following() -> Iterator[None]:
    token = MARKER.set(followed)
    try:
        yield
    finally:
        MARKER.reset(token)


def sourced(value: T, source: Source, stations: Callable[[int], tuple[float, ...]] | None = None) -> T:
    """``value``, or each field of a record, as a number at which the trail ends, unless it is one already.

    ``stations`` gives those of its source at any position.
    """
    if not MARKER.get() or isinstance(origin_of(value), Stated):
        return value
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{each.name: sourced(getattr(value, each.name), source) for each in fields(value)})
    if isinstance(value, tuple):
        return cast(T, tuple.__new__(type(value), (sourced(each, source) for each in value)))
    return cast(T, followed(value, Stated(value, source, stations)))


def analysed(value: T, what: str, stations: Callable[[int], tuple[float, ...]] | None = None) -> T:
    """``value`` as a result of the analysis, which ``what`` describes."""
    return sourced(value, Source("analysis", what), stations) if MARKER.get() else value


def from_inputs(value: T, *keys: str) -> T:
    """``value`` as worked out from the inputs under these keys, by code that loses the trail."""
    return (
        sourced(value, Source("arithmetic", parts=tuple(Source("input", key) for key in keys)))
        if MARKER.get()
        else value
    )


def constant(value: T) -> T:
    """``value`` as a constant of the code, where it is worked out from others or read from a table of them."""
    return sourced(value, CONSTANT)


def entered(values: Any, name: str, element: str | None, stations: Any = None) -> None:
    """Notes that a diagram, a value or a schedule holds these very numbers, so that a working can point to it."""
    for position in range(np.size(bare(values))) if MARKER.get() and origin_of(values) else ():
        origin, within = values.origin, position
        while isinstance(origin, Moved):
            value, within = origin.back(within)
            origin = origin_of(value)
        if isinstance(origin, Stated) and origin.stated.kind == "analysis":
            origin.enter(within, (name, element, stations, position))


def as_float(value: Any) -> float:
    """``float(value)``, which keeps its source."""
    number = float(value)
    return cast(float, followed(number, value.origin)) if isinstance(value, Follows) else number


def as_array(values: Any, dtype: Any = None) -> NDArray[Any]:
    """``np.asarray(values)``, of which each number keeps its source."""
    array = np.asarray(values, dtype)
    return rearranged(array, values, np.asarray) if MARKER.get() else array


def worked(values: tuple[Any, ...], what: str, working: Callable[[], tuple[Any, ...]]) -> tuple[Any, ...]:
    """Results of the analysis, each with the steps that ``working`` gives for it wherever they agree with it."""
    return tuple(map(_agreeing, working(), analysed(values, what))) if MARKER.get() else values


def _agreeing(steps: Any, value: Any) -> Any:
    agrees = np.isclose(bare(steps), bare(value), rtol=1e-7, atol=1e-6)
    return rearranged(value, (steps, value), partial(chosen, agrees))
