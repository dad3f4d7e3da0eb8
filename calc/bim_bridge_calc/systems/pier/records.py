"""A record's accelerations, from what its file states and what its entry adds. Nothing is guessed."""

from typing import NamedTuple

import numpy as np

from bim_bridge.model import GRAVITY, Floats, InputError, Motion, Problem, unit
from bim_bridge.model.pier import MotionEntry

_STRONGEST = 5 * GRAVITY
_LONGEST = 1000.0


class Record(NamedTuple):
    accelerations: Floats
    step: float


def record_of(entry: MotionEntry, motion: Motion) -> Record:
    """Raises InputError where the unit, step or column is missing, contradicted or beyond belief."""

    def refusal(cause: str, remedy: str) -> InputError:
        return InputError(Problem(motion.file, cause, remedy))

    name, step, columns = motion.unit or entry.unit, motion.step or entry.step, len(motion.columns)
    if name is None:
        raise refusal("the file does not state its unit", 'Add unit = "gal", "g" or "m/s2" to its entry in motions.')
    if entry.unit and abs(unit(entry.unit).size / unit(name).size - 1) > 1e-6:
        raise refusal(f"the file is in {name}, and its entry in motions says {entry.unit}", "Leave unit out.")
    if step is None:
        raise refusal("the file gives no times", 'Add its step, such as step = "0.01 s", to its entry in motions.')
    if entry.step and abs(entry.step / step - 1) > 1e-3:
        raise refusal(f"its step is {step:g} s, and its entry in motions says {entry.step:g} s", "Leave step out.")
    if (entry.column is None and columns > 1) or (entry.column or 1) > columns:
        raise refusal(f"its columns of accelerations number {columns}", "Choose one with column in its entry.")
    if entry.column in motion.vertical:
        raise refusal(f"its column {entry.column} is the vertical component", "Choose a horizontal one with column.")
    values = motion.columns[(entry.column or 1) - 1] * unit(name).size
    if entry.duration:
        values = values[: round(entry.duration / step) + 1]
    if len(values) * step > _LONGEST:
        raise refusal(f"it lasts over {_LONGEST:.0f} s", "Give a duration in its entry.")
    if not np.ptp(values):
        raise refusal("the part that is used does not move", "Check the file, and duration and column in its entry.")
    if (peak := np.abs(values).max()) > _STRONGEST:
        raise refusal(f"read in {name}, its peak is {peak / GRAVITY:.3g} g", "Check unit in its entry.")
    return Record(values, step)
