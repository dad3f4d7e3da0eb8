"""Rows of results gathered and put into words, alike for the terminal, the report and review comments."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Protocol, TypeVar

from .formatting import format_quantity
from .results import Datum, Results
from .units import KIP, Dim, Quantity, UnitSystem

T = TypeVar("T")

RATED_WEIGHT: dict[UnitSystem, tuple[float, str]] = {"si": (1e3, "kN"), "us": (2 * KIP, "tons")}


class Placed(Protocol):
    @property
    def structure(self) -> str: ...

    @property
    def element(self) -> str | None: ...


def grouped(rows: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    """Rows with the same key together, in the order of their first."""
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def listed(names: Iterable[str], most: int = 6) -> str:
    unique = list(dict.fromkeys(names))
    return ", ".join(unique) if len(unique) <= most + 1 else f"{', '.join(unique[:most])} and {len(unique) - most} more"


def joined(*words: str | None, by: str = ", ") -> str:
    """The words that there are, each once."""
    return by.join(dict.fromkeys(filter(None, words)))


def shown(value: Datum, dim: Dim, units: UnitSystem) -> str:
    match value:
        case None:
            return ""
        case tuple():
            return ", ".join(shown(item, dim, units) for item in value) or "none"
        case bool():
            return "yes" if value else "no"
        case str():
            return value
    return format_quantity(Quantity(value, dim), units)


def _runs(names: Iterable[str]) -> Iterator[str]:
    """G1, G2, G3 as G1–G3."""
    runs: list[list[str]] = []
    following = None
    for name in dict.fromkeys(names):
        if name != following:
            runs.append([])
        runs[-1].append(name)
        following = re.sub("[0-9]{1,6}$", lambda digits: str(int(digits[0]) + 1), name)
    for run in runs:
        yield from run if len(run) < 3 else [f"{run[0]}–{run[-1]}"]


def members(results: Results, rows: Iterable[Placed], most: int = 6) -> str:
    """The elements of some rows, with their structure's name where that is needed to tell them apart."""
    parts = []
    for own in grouped(rows, lambda row: row.structure):
        elements = listed(_runs(row.element for row in own if row.element), most)
        named = len(results.structures) > 1 or not elements
        parts.append(f"{own[0].structure * named} {elements}".strip())
    return listed(parts, most)


def code_of(results: Results, structure: str) -> str | None:
    return next((row.code for row in results.structures if row.name == structure), None)


def rated_weight(force: float | None, units: UnitSystem) -> float | None:
    """In the unit of ``RATED_WEIGHT``, rounded down to a tenth."""
    return None if force is None else math.floor(round(10 * force / RATED_WEIGHT[units][0], 6)) / 10


def shown_weight(force: float | None, units: UnitSystem) -> str:
    return "" if force is None else f"{rated_weight(force, units):.1f} {RATED_WEIGHT[units][1]}"
