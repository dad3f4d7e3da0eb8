"""Solids to author: what a system gives the IFC author, for samples and designs."""

from dataclasses import dataclass
from typing import Literal

from bim_bridge.model.geometry import Material
from bim_bridge.model.outline import Outline

Vector = tuple[float, float, float]
PartKind = Literal[
    "beam", "flange", "web", "stiffener", "splice_plate", "filler", "stud", "bolt", "brace", "bearing",
    "slab", "haunch", "barrier", "surfacing", "wall", "column", "footing", "bar", "tendon",
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class Prism:
    """An outline, placed at ``origin`` on two unit axes square to each other, and swept along ``sweep``."""

    outline: Outline
    origin: Vector
    x_axis: Vector
    y_axis: Vector
    sweep: Vector


@dataclass(frozen=True, eq=False)
class Part:
    """One element of a model, or one for each of ``copies``."""

    name: str
    kind: PartKind
    prisms: tuple[Prism, ...]
    material: Material | None = None
    assembly: str | None = None
    """Parts with the same name here are aggregated."""
    copies: tuple[Vector, ...] = ((0.0, 0.0, 0.0),)
    """Where the part stands, as shifts of its prisms."""
