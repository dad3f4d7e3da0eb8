"""Tables of the neutral model whose numbers are followed."""

import copy
from collections.abc import Callable
from typing import Any, TypeVar

from pydantic import BaseModel

from bim_bridge.model.keys import KeyPath, key_of
from bim_bridge.model.working import Source
from .following import sourced
from .provenance import MARKER, origin_of

M = TypeVar("M", bound=BaseModel)
SourceOf = Callable[[KeyPath, Any, bool], Source]
"""Is given the key of a number, the number, and whether it was stated and not left to its default."""


def keyed(table: M, source: SourceOf) -> M:
    """In a run that is ``following``, a copy of a table in which each number that had no source has one."""
    return _keyed(table, (), source, True) if MARKER.get() else table


def designed(table: M, what: str) -> M:
    """A detail that the program designed."""
    return keyed(table, lambda *_: Source("proposal", what))


def _keyed(item: Any, path: KeyPath, source: SourceOf, is_stated: bool) -> Any:
    if isinstance(item, BaseModel):
        twin, owner = copy.copy(item), type(item)
        vars(twin).clear()
        for name in owner.model_fields:
            here = (*path, key_of(owner, name))
            vars(twin)[name] = _keyed(getattr(item, name), here, source, name in item.model_fields_set)
        return twin
    if type(item) is tuple:
        paths = ((*path, at) if isinstance(each, BaseModel) else path for at, each in enumerate(item))
        return tuple(_keyed(each, here, source, is_stated) for each, here in zip(item, paths, strict=True))
    is_new = isinstance(item, int | float) and origin_of(item) is None
    return sourced(item, source(path, item, is_stated)) if is_new else item
