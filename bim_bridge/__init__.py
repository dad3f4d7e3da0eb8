"""Check bridges straight from their IFC models and DXF sections.

The public API is what ``__all__`` lists, and the attributes of ``Results`` that results.json holds.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bim_bridge.model.errors import InputError, Problem
    from bim_bridge.model.results import (
        Check,
        Coverage,
        Diagram,
        Finding,
        Input,
        InputFile,
        LimitFactor,
        Place,
        Premise,
        Rating,
        StructureRow,
        Unchecked,
        Value,
        Weighing,
    )
    from bim_bridge.workflow.api import check, clear_cache, design, diff, inspect, load, rate
    from bim_bridge.workflow.api.designs import Design
    from bim_bridge.workflow.api.results import Results

__all__ = [
    "Check", "Coverage", "Design", "Diagram", "Finding", "Input", "InputError", "InputFile", "LimitFactor", "Place",
    "Premise", "Problem", "Rating", "Results", "StructureRow", "Unchecked", "Value", "Weighing", "__version__", "check",
    "clear_cache", "design", "diff", "inspect", "load", "rate",
]  # fmt: skip
__version__ = "0.2.0"

_HOMES = ("model.errors", "model.results", "workflow.api")


def __getattr__(name: str) -> object:
    """Nothing is imported until it is used, so that the command starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'bim_bridge' has no attribute {name!r}")
    modules = (import_module(f"bim_bridge.{home}") for home in (_HOMES[-1:] if name == "Results" else _HOMES))
    return next(getattr(module, name) for module in modules if hasattr(module, name))


def __dir__() -> list[str]:
    return list(__all__)
