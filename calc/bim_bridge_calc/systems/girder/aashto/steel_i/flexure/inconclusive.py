"""Failures that something unknown could mend. They are reported as not checked, and name it."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from bim_bridge.model.superstructure.construction import Construction, Wind
from bim_bridge_calc.core.dimensions import Real
from bim_bridge_calc.core.limit import Texts
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.limits import FlexuralLimit, Task
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.unbraced_lengths import NEEDS_GRADIENT, UnbracedLengths
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder

Row = tuple[str, str]
"""An id and a location."""


def inconclusive_reasons(girder: SteelGirder, task: Task, limits: list[FlexuralLimit]) -> list[Real]:
    """For each of a task's limits, the excuse at each station; it is empty where a failure stands."""
    keys = _deciding_inputs(girder, task, _failures(limits))
    return [_reason(limit, keys) if limit.failing else "" for limit in limits]


def _failures(limits: Iterable[FlexuralLimit]) -> set[Row]:
    failing = (limit for limit in limits if limit.failing)
    return {(limit.id, str(place)) for limit in failing for place in limit.case.bending.locations[limit.fails]}


def _deciding_inputs(girder: SteelGirder, task: Task, failures: set[Row]) -> dict[Row, str]:
    """The task is run again with each unknown key at its kindest, to see which rows then pass."""
    construction, wind = girder.bridge.construction or Construction(), girder.bridge.wind or Wind()
    hopes: dict[str, dict[str, object]] = {}
    if construction.framing is None and any(girder.bridge.skew or ()):
        hopes["construction.framing"] = {"construction": construction.model_copy(update={"framing": "contiguous"})}
    if wind.lateral_bracing is None and not task.rated:
        hopes["wind.lateral_bracing"] = {"wind": wind.model_copy(update={"lateral_bracing": True})}
    keys: dict[Row, str] = {}
    hopeful = girder
    for key, change in hopes.items() if failures else ():
        hopeful = replace(hopeful, bridge=hopeful.bridge.model_copy(update=change))
        keys = dict.fromkeys(failures - _failures(task.limits(hopeful)), f"needs {key}") | keys
    return keys


def _reason(limit: FlexuralLimit, keys: dict[Row, str]) -> Texts:
    girder = limit.case.girder
    by_key = np.array([keys.get((limit.id, place), "") for place in limit.case.bending.locations.tolist()])
    if not girder.effects.gap or limit.at_best is None:
        return by_key
    gaps = ~UnbracedLengths.of(girder).throughout(np.isfinite(limit.case.M))
    return np.where(gaps & (np.abs(limit.demand) <= limit.at_best), NEEDS_GRADIENT, by_key)
