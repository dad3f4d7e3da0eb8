"""The bearings under the girders."""

from typing import Annotated, Literal

from pydantic import Field, Strict

from ..fields import Frozen, Length, Many, Measured, Ordinal, Size
from ..units import Dim

Fixity = Literal["free", "fixed", "guided", "guided_across"]


class Bearing(Frozen):
    """Bearings of one kind. Later entries override earlier ones."""

    supports: Many[Ordinal] | None = None
    """The supports that have it, counted from 1; by default all."""
    girders: Many[str] | None = None
    """The girders that stand on it; by default all."""
    fixity: Fixity | None = None
    """A "guided" bearing slides along the girder alone, and a "guided_across" one across it alone."""
    support_stiffness: Annotated[float, Measured(Dim.SHEAR_FLOW, 1, 1e9)] | None = None
    """The horizontal stiffness of the pier or abutment under one bearing, where it is held; by default rigid."""
    length: Size | None = None
    """Of an elastomeric pad, along the girder."""
    width: Size | None = None
    """Of the pad, across the girder."""
    layers: Ordinal | None = None
    """The number of inner layers of elastomer."""
    layer: Size | None = None
    """The thickness of an inner layer."""
    cover: Length | None = None
    """The thickness of the top cover, and of the bottom one."""
    shear_modulus: Annotated[float, Measured(Dim.STRESS, 0.2, 5)] | None = None
    """The elastomer's specified shear modulus."""
    hardness: Annotated[int, Strict(), Field(ge=50, le=70)] | None = None
    """The elastomer's hardness on the Shore A scale, where no shear modulus is specified."""
