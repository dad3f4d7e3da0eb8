"""Finds the branches of a provision by watching it run, and those that no row pins."""

import inspect
from collections import Counter
from typing import NamedTuple
from unittest import mock

from bim_bridge_calc.core import functions
from tests.provisions.table import computed, entries, name_of, rows_of


class Fork(NamedTuple):
    """One call of where, minimum, maximum or abs. A body makes the same calls in the same order for any input."""

    name: str
    line: int
    arms: tuple[str, ...]
    taken: str | None
    """None where terms tie, or the number in an abs is not negative."""


def _watched(rule, row, spoilt=None):
    """The forks that a row meets, and its result when the fork with the number ``spoilt`` gives a wrong value."""
    forks, counts = [], Counter()

    def meet(kind, frame, arms, taken, value):
        counts[kind] += 1
        forks.append(Fork(f"{kind} {counts[kind]}", frame.f_lineno, arms, taken))
        return value * 1.05 + 0.05 if len(forks) - 1 == spoilt else value

    def chosen(result, options, which):
        caller = inspect.currentframe().f_back
        if caller.f_code.co_name != "where":
            caller = caller.f_back
        kind, value = caller.f_code.co_name, result[()]
        arms = ("true", "false") if kind == "where" else tuple(f"term {n}" for n in range(1, len(options) + 1))
        alone = kind == "where" or sum(option == value for option in options) == 1
        return meet(kind, caller.f_back, arms, arms[int(which())] if alone else None, value)

    def magnitude(value):
        return meet("abs", inspect.currentframe().f_back, ("negative",), "negative" if value < 0 else None, abs(value))

    with mock.patch.object(functions, "_chosen", chosen), mock.patch.dict(rule.body.__globals__, abs=magnitude):
        return forks, computed(rule, row)


def branches(rule):
    """Each branch, with its line and whether a row pins it: takes it, and would not hold if it gave another value."""
    lines, pinned = {}, set()
    for row in rows_of(rule):
        for number, fork in enumerate(_watched(rule, row)[0]):
            lines |= {f"{fork.name}, {arm}": fork.line for arm in fork.arms}
            branch = f"{fork.name}, {fork.taken}"
            if fork.taken and branch not in pinned and not row.holds(_watched(rule, row, number)[1]):
                pinned.add(branch)
    return {branch: (line, branch in pinned) for branch, line in lines.items()}


def lacking(rule):
    """What the table lacks for a provision, in words."""
    name = name_of(rule)
    if not any(row.expected for row in rows_of(rule)):
        return [f"{name} has no row with a value other than zero"]
    found, excused = branches(rule), entries()[name].unreachable
    unpinned = {branch: line for branch, (line, pinned) in found.items() if not pinned}
    return [
        *(f"{name} has no row for {each} (line {line})" for each, line in unpinned.items() if each not in excused),
        *(f"{name} has no unreachable branch {each}" for each in excused - unpinned.keys()),
    ]
