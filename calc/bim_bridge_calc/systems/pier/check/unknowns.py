"""Keys that were left out and could change the answer: the frame is run again at the other end of their range."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Check, Floats, Outcome, format_ratio, undecided
from bim_bridge.model.pier import Pier, PierFrame, Springs
from bim_bridge_calc.codes.jra.materials import UNIT_WEIGHT
from bim_bridge_calc.systems import edited
from ..layout import deck_weight, piers_of
from ..site import open_factors

_NEAR_FAILING = 0.7  # Below this ratio no row is in reach of the keys that are tried, so the frame is not run again.
_SOFFIT_IN_RADII = 2.0
"""From a deck's axis to its soffit, in radii of gyration: 1.73 for a solid slab, and less for a box."""
_LOAD_SLACK = 1.1
"""Half of each span is the method's own estimate of a pier's load, and stands where the reaction is this near it."""

Run = Callable[[PierFrame], Outcome]


class _Trial(NamedTuple):
    keys: list[str]
    pier: Pier


def settled(bridge: PierFrame, outcome: Outcome, run: Run) -> Outcome:
    """``outcome``, in which a row that passes or fails only by what was taken for a key is not checked."""
    rows = outcome.checks
    if (factors := open_factors(bridge.site)) and any(row.status == "fail" for row in rows):
        mild = _by_key(run(edited(bridge, {"site.zone_factor_type1": factors[0]})))
        said = f"needs site.zone: with the Type I zone factors {factors[-1]:g} and {factors[0]:g}"
        rows = tuple(_compared(row, mild.get(_key(row)), "fail", said) for row in rows)
    near = {row.element for row in rows if row.status == "pass" and (row.ratio or 0) > _NEAR_FAILING}
    trials = list(_trials(bridge))
    if any(trial.keys and trial.pier.name in near for trial in trials):
        harsh = _by_key(run(bridge.model_copy(update={"piers": tuple(t.pier for t in trials), "all_piers": None})))
        keys = " and ".join(dict.fromkeys(key for trial in trials for key in trial.keys))
        said = f"needs {keys} of the piers: by default and at the most that is likely"
        rows = tuple(_compared(row, harsh.get(_key(row)), "pass", said) for row in rows)
    return outcome.model_copy(update={"checks": rows})


def _key(row: Check) -> tuple[str | None, ...]:
    return row.id, row.element, row.location


def _by_key(outcome: Outcome) -> dict[tuple[str | None, ...], Check]:
    return {_key(row): row for row in outcome.checks}


def _compared(row: Check, other: Check | None, status: str, said: str) -> Check:
    """A row of this status stands, unless the other run has the opposite."""
    if row.status != status or not other or other.status == status or row.ratio is None or other.ratio is None:
        return row
    return undecided(row, f"{said}, its ratio is {format_ratio(row.ratio)} and {format_ratio(other.ratio)}")


def _trials(bridge: PierFrame) -> Iterator[_Trial]:
    """Each pier, with the most that is likely for each key whose default is the least."""
    deck, spans, weight = bridge.deck, np.array(bridge.spans or ()), deck_weight(bridge) or 0.0
    halves = weight * (spans[:-1] + spans[1:]) / 2
    reactions = weight * _continuous_reactions(spans)
    for position, pier in enumerate(piers_of(bridge)):
        changes, height = {}, pier.height or 0.0
        if pier.top == "monolithic" and pier.rigid_length is None and deck and deck.inertia and deck.area:
            changes["rigid_length"] = min(_SOFFIT_IN_RADII * math.sqrt(deck.inertia / deck.area), height / 2)
        load = pier.load or float(halves[position : position + 1].sum())
        if pier.load is None and halves.size and reactions[position] > _LOAD_SLACK * load:
            changes["load"] = float(reactions[position])
        keys = list(changes)
        if isinstance(pier.base, Springs) and pier.base.weight is None:
            # A footing seldom weighs more than all that stands on it.
            weighed = {"weight": load + UNIT_WEIGHT * (pier.depth or 0.0) * (pier.width or 0.0) * height}
            keys.append("base.weight")
            yield _Trial(keys, pier.model_copy(update={**changes, "base": pier.base.model_copy(update=weighed)}))
        else:
            yield _Trial(keys, pier.model_copy(update=changes))


def _continuous_reactions(spans: Floats) -> Floats:
    """At the inner supports of a prismatic beam under a unit load, by the equation of three moments."""
    if spans.size < 2:
        return np.zeros(0)
    left, right = spans[:-1], spans[1:]
    matrix = np.diag(2 * (left + right)) + np.diag(right[:-1], 1) + np.diag(right[:-1], -1)
    slopes = np.diff(np.r_[0, np.linalg.solve(matrix, -(left**3 + right**3) / 4), 0]) / spans
    return np.asarray((left + right) / 2 + np.diff(slopes))
