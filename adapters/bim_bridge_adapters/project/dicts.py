"""A project as a Python dict, which has the keys of the project file."""

import os
import reprlib
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from bim_bridge.model import InputError, Problem
from bim_bridge.model.fields import FileOf
from bim_bridge.model.keys import KeyPath, dotted, marker, table_of
from .read import P, ProjectFile, parsed

NAME = "project dict"
_DEEPEST = 30


def as_dict(file: ProjectFile[P], schema: type[P]) -> dict[str, Any]:
    """Its paths are absolute, so the dict holds wherever it is used."""
    folder = file.path.absolute().parent
    table: dict[str, Any] = _with_paths(tomllib.loads(file.text), schema, lambda path: str(folder / path))
    return table


def from_dict(given: Mapping[str, Any], schema: type[P]) -> ProjectFile[P]:
    """Paths start from the working directory.

    The project is taken to lie beside the first file that it names, so that results hold no path of this machine.
    """
    folders: list[Path] = []

    def shortened(text: str) -> str:
        path = Path(text).absolute()
        folders.append(path.parent)
        return path.relative_to(folders[0]).as_posix() if path.is_relative_to(folders[0]) else str(path)

    table = _with_paths(_plain(given, ()), schema, shortened)
    if not table:
        raise InputError(Problem(NAME, "it holds no keys", "Start from bim_bridge.load(), or leave it out."))
    return parsed(next(iter(folders), Path.cwd()) / NAME, table, schema)


def _plain(value: object, key: KeyPath) -> Any:
    """A copy in the types of TOML. A key whose value is None is left out."""

    def refusal(cause: str, remedy: str) -> InputError:
        return InputError(Problem(NAME, cause, remedy, dotted(key[:8])))

    if len(key) > _DEEPEST:
        raise refusal(f"it is nested more than {_DEEPEST} deep", "Check that it does not hold itself.")
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, Mapping):
        if wrong := [name for name in value if not isinstance(name, str)]:
            raise refusal(f"the key {reprlib.repr(wrong[0])} is not text", "Use the keys of the project file.")
        return {name: _plain(item, (*key, name)) for name, item in value.items() if item is not None}
    if isinstance(value, list | tuple | range):
        return [_plain(item, (*key, at)) for at, item in enumerate(value)]
    if isinstance(value, str) and value.encode(errors="ignore").decode() != value:
        raise refusal(f"{value[:60]!a} is not valid Unicode", "Decode it with the right encoding.")
    if not isinstance(value, str | int | float):
        remedy = 'Give text, a number, a list or a dict; a measure is text with its unit, such as "3 m".'
        raise refusal(f"it cannot be {reprlib.repr(value)}", remedy)
    return value


def _with_paths(value: Any, table: type[BaseModel] | None, change: Callable[[str], str], is_path: bool = False) -> Any:
    if isinstance(value, list):
        return [_with_paths(item, table, change, is_path) for item in value]
    if isinstance(value, dict) and table:
        known = (key for key in value if key in table.model_fields)
        return value | {
            key: _with_paths(value[key], table_of(table, key), change, _is_path(table, key)) for key in known
        }
    stands_for_a_file = is_path or (table is not None and "file" in table.model_fields)
    return change(value.replace("\\", "/")) if isinstance(value, str) and value and stands_for_a_file else value


def _is_path(table: type[BaseModel], key: str) -> bool:
    return key in ("file", "defaults") or marker(table, key, FileOf) is not None
