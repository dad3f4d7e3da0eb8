"""The colour of each status in a model, as red, green and blue from 0 to 1."""

from bim_bridge.model import ElementStatus

COLOURS: dict[ElementStatus, tuple[float, float, float]] = {
    "fail": (0.86, 0.15, 0.12),
    "incomplete": (0.96, 0.68, 0.13),
    "not_checked": (0.74, 0.76, 0.79),
    "pass": (0.22, 0.62, 0.42),
}
"""Worst first."""
DIFFERENCE = (0.80, 0.10, 0.72)
"""Marks where the model differs from the calculation. It is like none of the others, as it is seen against them."""
