"""Reads IFC files of every schema into the neutral model. docs/ifc.md says what is read, and the limits."""

from .georeference import in_one_frame
from .model import read_model
from .source import step_bytes

__all__ = ["in_one_frame", "read_model", "step_bytes"]
