"""A concrete-filled steel tube whose foot is embedded in a footing."""

from typing import Annotated, ClassVar

from pydantic import Field

from .fields import (
    ConcreteStrength,
    Factor,
    Force,
    Frozen,
    Length,
    Measured,
    Modulus,
    Moment,
    Size,
    Span,
    SteelStrength,
)
from .structure import Structure
from .units import Dim


class Tube(Frozen):
    """A round steel tube."""

    diameter: Size | None = None
    """Outside diameter, D."""
    thickness: Size | None = None
    """The thickness of the tube's wall."""
    yield_strength: SteelStrength | None = None
    """Yield strength of its steel."""
    modulus: Modulus | None = None
    """Young's modulus; by default 200 GPa."""


class Fill(Frozen):
    """The concrete inside the tube."""

    strength: ConcreteStrength | None = None
    """Cylinder strength of the concrete in the tube."""
    modulus: Modulus | None = None
    """Young's modulus; by default JSCE's for that strength."""


class Hinge(Frozen):
    """The column at the top of the footing, where it is stronger there than ``tube`` and ``fill`` say."""

    diameter: Size | None = None
    """Outside diameter; by default the tube's."""
    thickness: Size | None = None
    """The thickness of the wall; by default the tube's."""
    yield_strength: SteelStrength | None = None
    """The yield strength of the steel; by default the tube's."""
    fill_strength: ConcreteStrength | None = None
    """The strength of the concrete in the tube; by default the fill's."""


class Footing(Frozen):
    """The concrete round the embedded length."""

    strength: ConcreteStrength | None = None
    """Cylinder strength of the footing, which is taken as its bearing strength."""
    below: Length | None = None
    """Concrete under the end of the tube."""
    beside: Length | None = None
    """Least concrete between the tube and a side of the footing."""


class BaseForces(Frozen):
    """One case of factored forces at the top of the footing. Moment and shear count by magnitude."""

    name: str | None = None
    """For the results; by default "case 1" and so on."""
    compression: Force | None = None
    """Axial force; compression is positive."""
    moment: Moment | None = None
    """Bending moment."""
    shear: Force | None = None
    """Shear; with a moment alone, that moment over the height."""


class CftBase(Structure):
    """The embedded base of a concrete-filled tube column."""

    kind: ClassVar[str] = "cft_base"

    tube: Tube | None = None
    fill: Fill | None = None
    hinge: Hinge | None = None
    footing: Footing | None = None
    embedment: Size | None = None
    """From the top of the footing down to the end of the tube, d."""
    height: Span | None = None
    """From the top of the footing up to the lateral load, or to the point of contraflexure, L."""
    forces: tuple[BaseForces, ...] | None = None
    """Factored forces at the top of the footing; give the least and the greatest compression."""
    overstrength: Annotated[Factor, Field(ge=1, le=2)] | None = None
    """Factor on the column's plastic moment when the base is held against it; by default 1."""
    measured_stiffness: Annotated[float, Measured(Dim.LINE_LOAD, 1e-3)] | None = None
    """Lateral stiffness at that height from a test or a finer analysis, which gives the degree of fixity."""
