"""How much the reader takes on. docs/ifc.md lists the limits, and the measured memory that they rest on."""

import os
import re

from bim_bridge.model import InputError, Problem

MEMORY = "BIM_BRIDGE_MEMORY_GB"
_USUAL_MEMORY = 8


def _scaled(limit: int) -> int:
    """A limit for the usual memory, in proportion to the memory that the user allows."""
    given = os.environ.get(MEMORY, "").strip() or str(_USUAL_MEMORY)
    if not re.fullmatch(r"[1-9][0-9]{0,3}", given):
        raise InputError(Problem(None, f'{MEMORY} is "{given}"', "Set it to a whole number of gigabytes, such as 32."))
    return limit * int(given) // _USUAL_MEMORY


FILE_BYTES = _scaled(150 * 2**20)
"""The greatest size of a file, and of the model inside a zip file."""
ENTITIES = _scaled(3_000_000)
MAPPED_DEPTH = 32
SOLIDS = _scaled(400_000)
VERTICES = _scaled(50_000_000)
FURTHEST = 1e12
"""From the origin, in mm."""
CURVE_POINTS = 20_000
"""On one segment of a curve."""
KERNEL_SECONDS = 15.0
"""For one shape."""
KERNEL_TOTAL_SECONDS = 300.0
KERNEL_FAILURES = 3
"""Crashes and time-outs, after which the kernel is not started again."""
