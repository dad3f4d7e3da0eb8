"""Reads and changes a structure by the dotted keys of a project file."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel

from bim_bridge.model import Missing, table_of

M = TypeVar("M", bound=BaseModel)


def value_at(item: BaseModel, key: str) -> Any:
    """None where the key, or a table on the way to it, is unknown."""
    value: Any = item
    for name in key.split("."):
        value = None if value is None else getattr(value, name)
    return value


def edited(item: M, changes: Mapping[str, Any]) -> M:
    """``item`` with these values. A table is made where a value needs one."""
    for key, value in changes.items():
        name, _, rest = key.partition(".")
        if rest:
            table, kind = getattr(item, name), table_of(type(item), name)
            if kind is None or (table is None and value is None):
                continue
            value = edited(table or kind(), {rest: value})
        item = item.model_copy(update={name: value})
    return item


def without(item: M, *keys: str) -> M:
    return edited(item, dict.fromkeys(keys))


def defaulted(item: M, values: Mapping[str, Any]) -> M:
    """``item`` with those of the values that it does not know already."""
    return edited(item, {key: value for key, value in values.items() if value_at(item, key) is None})


def absent(
    items: BaseModel | Sequence[BaseModel],
    examples: Mapping[str, str],
    under: str = "",
    purpose: str = "",
    *,
    typical: bool = True,
) -> Iterator[Missing]:
    """The dotted keys that an item, or any of several, lacks. ``under`` begins each key.

    ``typical`` lets --assume-typical take the example.
    """
    for key, example in examples.items():
        if any(value_at(item, under + key) is None for item in (items if isinstance(items, Sequence) else [items])):
            yield Missing(under + key, example, purpose, typical)
