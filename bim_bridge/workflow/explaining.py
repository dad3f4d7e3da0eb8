"""Gives each row a working whose values name their sources, by making the checks again when the first is asked for."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from bim_bridge.model import Check, Input, Outcome, Rating, Structure, Working, dotted
from bim_bridge.model.keys import KeyPath
from bim_bridge.model.working import Source
from bim_bridge_calc.core import following, keyed
from bim_bridge_calc.systems import Context, no_progress

R = TypeVar("R", Check, Rating)
Explain = Callable[[], tuple[Working, ...]]


@dataclass(frozen=True)
class Rerun:
    """The checks or ratings of one structure, made again on numbers that are followed. No result is taken from it."""

    run: Callable[[Any, Context], Outcome]
    structure: Structure
    inputs: Sequence[Input]
    context: Context

    def explaining(self, outcome: Outcome) -> Outcome:
        """``outcome`` with the workings of the second run. Rows that shared a working still do."""
        shared: dict[Explain, Explain] = {}

        def explained(row: R) -> R:
            explain = shared.setdefault(row.explain, partial(self._explain, row))
            return row if row.explain is tuple else row.model_copy(update={"explain": explain})

        rows = {"checks": tuple(map(explained, outcome.checks)), "ratings": tuple(map(explained, outcome.ratings))}
        return outcome.model_copy(update=rows)

    def _explain(self, row: Check | Rating) -> tuple[Working, ...]:
        """If the second run fails, the first one's working says of its values that they were not traced."""
        with suppress(Exception):
            return self._rows[_identity(row)]()
        return row.explain()

    @cached_property
    def _rows(self) -> dict[Hashable, Explain]:
        with suppress(Exception), following(), np.errstate(all="ignore"):
            others = tuple(keyed(other, partial(_of_another, other)) for other in self.context.others)
            context = replace(self.context, others=others, progress=no_progress, rows_only=True)
            outcome = self.run(keyed(self.structure, self._source), context)
            return {_identity(row): row.explain for row in outcome.checks + outcome.ratings}
        return {}

    def _source(self, path: KeyPath, value: Any, is_stated: bool) -> Source:
        """The row of the inputs that holds this very number names it; otherwise its place in the structure does."""
        key = dotted(path)
        rows = self._holding.get(id(value), ()) if isinstance(value, float) else ()
        if rows and key not in rows:
            key = min(rows, key=lambda held: not key.endswith(held))
        elif path[0] == "lines" and key not in self._keys:
            key = dotted(path[2:])
        return Source("input" if is_stated else "default", key)

    @cached_property
    def _keys(self) -> set[str]:
        return {row.key for row in self.inputs}

    @cached_property
    def _holding(self) -> dict[int, list[str]]:
        held: dict[int, list[str]] = {}
        for row in self.inputs:
            for value in row.value if isinstance(row.value, tuple) else (row.value,):
                held.setdefault(id(value), []).append(row.key)
        return held


def _identity(row: Check | Rating) -> Hashable:
    """A row of the second run stands for one of the first only if it has the same numbers at the same place."""
    if isinstance(row, Rating):
        return row.element, row.check, row.vehicle, row.level, row.station, f"{row.factor:.10g}"
    return row.element, row.id, row.location, row.station, *(f"{x or 0:.10g}" for x in (row.demand, row.capacity))


def _of_another(structure: Structure, path: KeyPath, value: Any, is_stated: bool) -> Source:
    return Source("input" if is_stated else "default", f"{structure.name}: {dotted(path)}")
