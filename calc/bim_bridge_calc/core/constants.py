"""Tells a constant of the program from any other number that has no origin."""

import functools
import sys
from collections.abc import Iterable
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from bim_bridge.model.working import CONSTANT, COUNT, NIL, UNTRACED, Source

_OURS = "bim_bridge_calc"


def source_of_plain(value: Any) -> Source:
    """A constant is the very object that the program was written with, and not merely equal to one."""
    if id(value) in _constants(len(sys.modules)):
        return CONSTANT
    if np.asarray(value).dtype.kind in "biu":
        return COUNT
    return UNTRACED if np.any(value) else NIL


@functools.lru_cache(maxsize=1)
def _constants(modules: int) -> dict[int, Any]:
    """The numbers in the text of the calculation, by identity. More ``modules`` may include more of ours."""
    return _numbers_in(tuple(name for name in list(sys.modules) if name.startswith(_OURS)))


@functools.lru_cache(maxsize=1)
def _numbers_in(modules: tuple[str, ...]) -> dict[int, Any]:
    found: dict[int, Any] = {}
    waiting: list[Any] = [vars(sys.modules[name]) for name in modules]
    while waiting:
        if id(item := waiting.pop()) not in found:
            found[id(item)] = item
            waiting += _contents(item)
    return {key: item for key, item in found.items() if isinstance(item, float | np.ndarray)}


def _contents(item: Any) -> Iterable[Any]:
    match item:
        case dict():
            return [each for name, each in item.items() if name != "__builtins__"]
        case tuple() | list():
            return item
        case CodeType():
            return item.co_consts
        case property():
            return (item.fget,)
        case functools.cached_property():
            return (item.func,)
        case classmethod() | staticmethod():
            return (item.__func__,)
        case FunctionType() if item.__module__.startswith(_OURS):
            return item.__code__, item.__defaults__, item.__kwdefaults__, vars(item)
    is_ours = (item if isinstance(item, type) else type(item)).__module__.startswith(_OURS)
    return getattr(item, "__dict__", {}).values() if is_ours else ()
