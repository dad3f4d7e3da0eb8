"""Checks what a script passes, so that a wrong argument of any kind is an InputError that names it."""

import os
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import wraps
from inspect import signature
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, get_args

import numpy as np

from bim_bridge.model import InputError, Problem, UnitSystem
from bim_bridge.model.project import FileUnit, Project
from bim_bridge_adapters.project.dicts import from_dict
from bim_bridge_adapters.project.read import ProjectFile
from ..options import Options

P = ParamSpec("P")
T = TypeVar("T")
FilePath = str | os.PathLike[str]
Source = FilePath | Mapping[str, Any]


def with_input_errors(function: Callable[P, T]) -> Callable[P, T]:
    """An argument that is unknown or missing is bad input too."""
    accepted = signature(function)

    @wraps(function)
    def bound(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            accepted.bind(*args, **kwargs)
        except TypeError as error:
            names = ", ".join(name for name in accepted.parameters if name not in ("self", "cls")) or "no arguments"
            raise InputError(Problem(None, f"{function.__name__}(): {error}", f"It takes {names}.")) from None
        return function(*args, **kwargs)

    return bound


def refusal(name: str, given: object, remedy: str) -> InputError:
    return InputError(Problem(None, f"{name} cannot be {reprlib.repr(given)}", remedy))


def path_of(given: object, name: str) -> Path:
    """Made absolute, so that it holds after a change of directory."""
    text = os.fspath(given) if isinstance(given, os.PathLike) else given
    if not isinstance(text, str) or not text or "\0" in text:
        raise refusal(name, given, "Give a path, as a str or a pathlib.Path.")
    return Path(text).absolute()


def sources_of(files: Sequence[object]) -> tuple[tuple[Path, ...], ProjectFile[Project] | None]:
    """The paths among them, and the project if it is given as a dict."""
    if several := next((each for each in files if isinstance(each, list | tuple | set)), None):
        raise refusal("a file", several, "Give each file as an argument of its own, as in check(*files).")
    tables = [each for each in files if isinstance(each, Mapping)]
    if len(tables) > 1:
        raise InputError(Problem(None, f"{len(tables)} dicts were given, and each is a project", "Give one alone."))
    paths = tuple(path_of(each, "a file") for each in files if not isinstance(each, Mapping))
    return paths, from_dict(tables[0], Project) if tables else None


def choice(given: Any, name: str, allowed: Collection[str]) -> Any:
    if not (isinstance(given, str) and given in allowed):
        raise refusal(name, given, f"Use {', '.join(map(repr, allowed))}.")
    return given


def flag(given: object, name: str) -> bool:
    if not (isinstance(given, int | np.bool_) and given in (0, 1)):
        raise refusal(name, given, "Use True or False.")
    return bool(given)


def names_of(given: object, name: str) -> tuple[str, ...]:
    given = given.tolist() if isinstance(given, np.ndarray) else given
    names = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    if not all(isinstance(each, str) for each in names):
        raise refusal(name, given, "Give a str, or a list of them.")
    return names


def options_of(
    code: object = None,
    units: object = None,
    assume_typical: object = False,
    layers: object = (),
    file_unit: object = None,
    remedies: object = None,
) -> Options:
    if not isinstance(code, str | None):
        raise refusal("code", code, "Give its name, such as 'aashto-lrfd-10'.")
    return Options(
        code=code,
        units=None if units is None else choice(units, "units", get_args(UnitSystem)),
        assume_typical=assume_typical is not None and flag(assume_typical, "assume_typical"),
        layers=() if layers is None else names_of(layers, "layers"),
        file_unit=None if file_unit is None else choice(file_unit, "file_unit", get_args(FileUnit)),
        remedies=None if remedies is None else flag(remedies, "remedies"),
    )
