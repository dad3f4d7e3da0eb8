"""Plates, and the I section made of them."""

from typing import Any

from pydantic import model_validator

from .fields import Frozen, Length, Size, overlay
from .materials import Steel
from .parsing import parse_sizes


class Plate(Frozen):
    """A plate's section: ``"400 x 22 mm"``, or ``{ size = "400 x 35 mm", steel = "HPS 70W" }``."""

    width: Size
    """Width; of a web, the clear depth between the flanges."""
    thickness: Size
    """Thickness."""
    steel: Steel | None = None
    """The plate's steel, where that differs from the structure's."""

    @model_validator(mode="before")
    @classmethod
    def _from_size(cls, given: Any) -> Any:
        if isinstance(given, str):
            given = {"size": given}
        if not isinstance(given, dict) or "size" not in given:
            return given
        sizes = parse_sizes(str(given["size"]))
        if len(sizes) != 2:
            raise ValueError(f'"{given["size"]}" is not a plate; write width x thickness, such as "400 x 22 mm"')
        if sizes[1] > sizes[0]:
            raise ValueError(f'"{given["size"]}" is thicker than it is wide; write width x thickness, in that order')
        rest = {key: value for key, value in given.items() if key != "size"}
        return {"width": f"{sizes[0]!r} mm", "thickness": f"{sizes[1]!r} mm", **rest}

    @property
    def area(self) -> float:
        return self.width * self.thickness


class ISection(Frozen):
    """A welded or rolled I section."""

    top_flange: Plate | None = None
    """Top flange, width x thickness."""
    web: Plate | None = None
    """Web, clear depth between the flanges x thickness."""
    bottom_flange: Plate | None = None
    """Bottom flange, width x thickness."""
    fillet: Length | None = None
    """Root radius of a rolled shape; absent or zero for a welded one."""


def steel_of(plate: Plate, usual: Steel | None) -> Steel:
    """A plate's own steel. The bridge's fills in what that leaves open, unless it is plainly another steel."""
    own, usual = plate.steel or Steel(), usual or Steel()
    strength, usual_strength = own.yield_at(plate.thickness), usual.yield_at(plate.thickness)
    if strength is None and not own.grade:
        return overlay(usual, own)
    alike = (
        strength and (usual.tensile or 0) > strength and abs((usual_strength or strength) - strength) < 0.01 * strength
    )
    return own.model_copy(update={"tensile_strength": usual.tensile}) if alike and own.tensile is None else own
