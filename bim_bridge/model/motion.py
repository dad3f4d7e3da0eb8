"""A ground motion, as its file gives it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

LONGEST_STEP = 0.05
"""In seconds. A coarser record cannot carry the periods that matter."""


@dataclass(frozen=True, eq=False)
class Motion:
    """What a file does not state is None, and must be typed."""

    file: str
    columns: NDArray[np.float64]
    """(columns, samples): the file's numbers, without its times."""
    unit: str | None = None
    """The name of their unit, such as "gal"."""
    step: float | None = None
    synthetic: bool = False
    """Whether its title says that it was generated, not recorded."""
    notes: tuple[str, ...] = ()
    """What was passed over or assumed in reading it."""
    vertical: tuple[int, ...] = ()
    """The columns that its heading names as vertical, counted from 1."""
