"""Keeps what is slow to make, such as a model that was read, from one run of a script to the next."""

from collections import deque
from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields
from typing import Any, Protocol, TypeVar

from bim_bridge.model import Geometry

T = TypeVar("T")
_RUNS_KEPT = 3  # A heavy model takes gigabytes, so what these last runs did not use is let go.


class Recall(Protocol):
    def __call__(self, key: Hashable, make: Callable[[], T], /) -> T:
        """What ``make`` gives. ``key`` holds all that this depends on, so an earlier answer may stand for it."""


def afresh(key: Hashable, make: Callable[[], T], /) -> T:
    return make()


class Memory:
    def __init__(self) -> None:
        self._runs: deque[dict[Hashable, Any]] = deque([{}], maxlen=_RUNS_KEPT + 1)

    def begin_run(self) -> Recall:
        self._runs.append({})
        return self._recall

    def clear(self) -> None:
        self._runs = deque([{}], maxlen=_RUNS_KEPT + 1)

    def _recall(self, key: Hashable, make: Callable[[], T], /) -> T:
        runs = tuple(self._runs)
        holder = next((run for run in runs if key in run), None)
        made: T = make() if holder is None else holder[key]
        runs[-1][key] = made
        return made


def identity_of(geometry: Geometry) -> Hashable:
    """Two geometries share this only if they are made of the very same models and sheets."""
    parts = (getattr(geometry, field.name) for field in fields(geometry))
    return tuple(tuple(part.items()) if isinstance(part, Mapping) else part for part in parts)
