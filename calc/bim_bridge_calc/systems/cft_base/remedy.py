"""Remedies for an embedded tube: its embedment, its wall and its footing's concrete."""

from collections.abc import Iterator, Sequence

from bim_bridge.model.cft_base import CftBase
from bim_bridge.model.results import Check, Outcome
from bim_bridge.model.units import KSI, Dim
from bim_bridge_calc.systems.cft_base.check import check
from bim_bridge_calc.systems.editing import value_at
from bim_bridge_calc.systems.remedies import Candidates, key_ladder, remedy_each
from bim_bridge_calc.systems.stock import catalogue_for, down
from bim_bridge_calc.systems.system import Context

_STRONGEST = 60.0


def remedy(base: CftBase, context: Context, outcome: Outcome) -> Outcome:
    return remedy_each(outcome, lambda changed: check(changed, context), lambda rows: _rounds(base, rows))


def _rounds(base: CftBase, rows: Sequence[Check]) -> Iterator[list[Candidates[CftBase]]]:
    wall, diameter = (value_at(base, f"tube.{key}") or 0.0 for key in ("thickness", "diameter"))
    catalogue = catalogue_for(wall)
    if rows[0].id.startswith("cft_base.column"):
        walls = [t for t in catalogue.thicknesses if wall + 0.3 < t <= min(4 * wall, diameter / 4)]
        yield [key_ladder(base, "tube.thickness", "tube wall", walls)]
        return
    if rows[0].id != "cft_base.pressure":
        step, old = catalogue.inch, base.embedment or 0.0
        depths = [down(old, step) + n * step for n in range(1, int((4 * diameter - old) / step) + 1)]
        yield [key_ladder(base, "embedment", "embedment", depths)]
    step, old = 3.0 if catalogue.units == "si" else KSI / 2, value_at(base, "footing.strength") or 0.0
    strengths = [down(old, step) + n * step for n in range(1, int((_STRONGEST - old) / step) + 1)]
    yield [key_ladder(base, "footing.strength", "the footing's concrete", strengths, Dim.STRESS)]
