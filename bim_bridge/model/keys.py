"""Input classes seen as a project file sees them: keys, dimensions, and values as TOML."""

import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar, get_args, get_origin

from pydantic import BaseModel

from .fields import Measured
from .formatting import format_number
from .sections import Plate
from .units import Dim, UnitSystem, unit

M = TypeVar("M")
KeyPath = tuple[str | int, ...]


class Leaf(NamedTuple):
    """One value of an input: a number, a word, or a list of those."""

    path: KeyPath
    value: Any
    owner: type[BaseModel]
    field: str

    @property
    def dim(self) -> Dim:
        return dim_of(self.owner, self.field)


def dotted(path: KeyPath) -> str:
    """A key as results give it, with list positions counted from 1: ``segments[2].web.thickness``."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def unnumbered(key: str) -> str:
    return re.sub(r"\[\d+\]", "", key) if "[" in key else key


def annotations(annotation: Any) -> Iterator[Any]:
    """An annotation and all that it is made of."""
    yield annotation
    for part in get_args(annotation):
        yield from annotations(part)


def marker(owner: type[BaseModel], field: str, kind: type[M]) -> M | None:
    info = owner.model_fields[field]
    return next((part for part in (*info.metadata, *annotations(info.annotation)) if isinstance(part, kind)), None)


@cache
def dim_of(owner: type[BaseModel], field: str) -> Dim:
    measured = marker(owner, field, Measured)
    return measured.dim if measured else Dim.NONE


def table_of(owner: type[BaseModel], field: str) -> type[BaseModel] | None:
    """The class of a field that is a table, or a list of tables."""
    parts = annotations(owner.model_fields[field].annotation)
    return next((part for part in parts if type(part) is type(BaseModel)), None)


def choices_of(owner: type[BaseModel], field: str) -> list[Any]:
    """The words or numbers that a field is chosen from; none for a field that takes any."""
    parts = annotations(owner.model_fields[field].annotation)
    return [choice for part in parts if get_origin(part) is Literal for choice in get_args(part)]


def key_of(owner: type[BaseModel], field: str) -> str:
    return owner.model_fields[field].alias or field


def stated(item: BaseModel) -> dict[str, Any]:
    """The fields that were given a value, as against unknown or left to their default."""
    return {name: value for name, value in item if value is not None and name in item.model_fields_set}


def is_tables(value: Any) -> bool:
    return isinstance(value, tuple) and any(isinstance(item, BaseModel) for item in value)


def leaves(item: BaseModel, path: KeyPath = ()) -> Iterator[Leaf]:
    for name, value in stated(item).items():
        here = (*path, key_of(type(item), name))
        if isinstance(value, BaseModel):
            yield from leaves(value, here)
        elif is_tables(value):
            for position, entry in enumerate(value):
                yield from leaves(entry, (*here, position))
        elif isinstance(value, tuple) and any(isinstance(entry, tuple) for entry in value):
            yield Leaf(here, tuple(_numbers(value)), type(item), name)
        elif isinstance(value, dict):
            yield from (Leaf((*here, key), entry, type(item), name) for key, entry in value.items())
        else:
            yield Leaf(here, value, type(item), name)


def as_toml(value: Any, dim: Dim = Dim.NONE, system: UnitSystem = "si") -> str:
    """A value as a project file would state it, on one line."""
    if type(value) is Plate:
        name = Dim.LENGTH.shown(system)
        size = f'"{_number(value.width, name)} x {_number(value.thickness, name)} {name}"'
        return size if value.steel is None else f"{{ size = {size}, steel = {as_toml(value.steel, dim, system)} }}"
    if isinstance(value, BaseModel):
        return f"{{ {', '.join(toml_entries(value, system))} }}"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{as_toml(key)} = {as_toml(item, dim, system)}' for key, item in value.items())} }}"
    if isinstance(value, tuple):
        return f"[{', '.join(as_toml(item, dim, system) for item in value)}]"
    if isinstance(value, int | float) and dim is not Dim.NONE:
        return f'"{_number(value, dim.shown(system))} {dim.shown(system)}"'
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml_entries(item: BaseModel, system: UnitSystem = "si") -> list[str]:
    owner = type(item)
    return [
        f"{key_of(owner, name)} = {as_toml(value, dim_of(owner, name), system)}" for name, value in stated(item).items()
    ]


def _number(value: float, name: str) -> str:
    return format_number(value / unit(name).size, 10)


def _numbers(nested: Any) -> Iterator[float]:
    """The coordinates of some points, one after another."""
    for entry in nested:
        yield from _numbers(entry) if isinstance(entry, tuple) else (entry,)
