"""Whom to blame where a structure is at odds with itself: the project file, the model, or the two together."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from bim_bridge.model.keys import dotted, leaves
from bim_bridge.model.phrases import listed, shown
from bim_bridge.model.results import Input
from bim_bridge.model.structure import Fault, Structure, is_among
from bim_bridge.model.units import UnitSystem
from bim_bridge_calc.systems.editing import without
from bim_bridge_calc.systems.merging import Merger

Problems = Callable[[Structure], Iterable[Fault]]


class Blame(NamedTuple):
    refusals: list[Fault]
    """What is to be mended in the project file, which is refused."""
    reasons: tuple[str, ...]
    """Why the structure cannot be checked, where no typed key is at fault."""


def blame(problems: Problems, structure: Structure, typed: Structure, merger: Merger, units: UnitSystem) -> Blame:
    """``structure`` is ``typed`` with what the model gives, as ``merger`` put them together.

    A typed key is refused if it is wrong in itself, or does not fit a model about which there is no doubt.
    """
    faults = list(problems(structure))
    if not faults:
        return Blame([], ())
    own = {key for key, _, _ in problems(typed)}
    typed_keys = [dotted(leaf.path) for leaf in leaves(typed)]
    typed_keys += [key.partition(".")[2] for key in typed_keys if is_among(key, ["lines"])]
    contradicted = [finding.key for finding in merger.findings if not (finding.accepted or finding.source)]
    refusals, reasons = [], []
    for key, cause, remedy in faults:
        is_typed = any(is_among(each, [key]) for each in typed_keys)
        if key in own or (is_typed and not merger.inputs):
            refusals.append((key, cause, remedy))
        elif is_typed and not (merger.found.gaps or contradicted):
            values = _values_behind(key, problems, structure, merger.inputs, units)
            against = f"the model, which gives {values}" if values else "the model"
            refusals.append((key, f"it does not fit {against}: {cause}", f"{remedy} Or mend the model."))
        elif contradicted:
            reasons.append(f"the project file contradicts the model in {listed(contradicted, 3)}, so {key}: {cause}")
        elif is_typed:
            reasons.append(f"{merger.found.gaps[0]}; as read, the model does not fit the typed {key}: {cause}")
        else:
            reasons.append(f"as read, {key}: {cause}")
    return Blame(refusals, tuple(reasons))


def _values_behind(
    fault: str, problems: Problems, structure: Structure, inputs: Sequence[Input], units: UnitSystem
) -> str:
    """The values of the model without any one of which a fault is gone."""
    rows = (row for row in inputs if row.element is None and "[" not in row.key and row.dim.internal)
    return listed(
        f"{row.key} = {shown(row.value, row.dim, units)}"
        for row in rows
        if all(key != fault for key, _, _ in problems(without(structure, row.key)))
    )
