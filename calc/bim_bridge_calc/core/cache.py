"""Results that are kept on the object they were worked out from, and so go when it goes."""

import functools
import operator
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

P = ParamSpec("P")
Owner = TypeVar("Owner")
R = TypeVar("R")


def cached_method(function: Callable[Concatenate[Owner, P], R]) -> Callable[Concatenate[Owner, P], R]:
    """Keep each result on the first argument; the others must be hashable. A copy of that object starts afresh."""

    @functools.wraps(function)
    def call(owner: Owner, /, *others: P.args, **named: P.kwargs) -> R:
        kept: tuple[Owner, dict[Any, R]] | None = vars(owner).get("_remembered")
        if kept is None or kept[0] is not owner:
            kept = vars(owner)["_remembered"] = owner, {}
        known, key = kept[1], (function, *others, *named.items())
        if key not in known:
            known[key] = function(owner, *others, **named)
        return known[key]

    return call


def forwarded(part: str, attribute: Callable[[Any], R]) -> functools.cached_property[R]:
    """A property that reads the property of the same name from a part of its owner, and has the same type."""
    return functools.cached_property(operator.attrgetter(f"{part}.{cast(Any, attribute).attrname}"))
