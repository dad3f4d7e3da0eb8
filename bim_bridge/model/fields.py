"""The field types of the neutral model.

In Python a field takes a float in internal units, or text with a unit. From a project file (validation context
``TYPED``) it takes only the text. ``None`` always means unknown; zero or an empty tuple means none.
"""

from dataclasses import dataclass
from typing import Annotated, Any, Self, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, GetCoreSchemaHandler, Strict
from pydantic_core import core_schema

from .parsing import parse_quantity
from .units import Dim

T = TypeVar("T")
TYPED = {"typed": True}
_NOT_ONLY_A_NUMBER = "[^-+0-9., ]"


class Frozen(BaseModel):
    """Base of every input class. A field's docstring is what ``init`` and the docs say of its key."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        populate_by_name=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )

    def moved_from(self, before: Self) -> Self:
        """This table, whose stations have been moved from those of ``before``, with whatever must follow them."""
        return self


@dataclass(frozen=True)
class Measured:
    """Marks a float field with its dimension, and the range outside which a value must be a slip of the pen."""

    dim: Dim
    least: float = -1e18
    most: float = 1e18

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        typed = core_schema.str_schema(pattern=_NOT_ONLY_A_NUMBER)
        return core_schema.with_info_before_validator_function(
            self._read, handler(source), json_schema_input_schema=typed
        )

    def _read(self, given: object, info: core_schema.ValidationInfo) -> float:
        if isinstance(given, int | float) and info.context != TYPED:
            return float(given)
        value = parse_quantity(given, self.dim)
        if value < self.least and value <= 0 <= self.least:
            raise ValueError(f'"{given}" must be {"more than zero" if self.least else "zero or more"}')
        if not self.least <= value <= self.most:
            size = "small" if value < self.least else "large"
            raise ValueError(f'"{given}" is too {size} to be meant here; check the number and its unit')
        return value


@dataclass(frozen=True)
class FileOf:
    """Marks a str field as the path of a file to read, relative to the project file."""

    format: str


def as_list(given: object) -> object:
    return given if isinstance(given, list | tuple) else (given,)


Many = Annotated[tuple[T, ...], BeforeValidator(as_list)]
"""A list, or one value that stands for all."""

Size = Annotated[float, Measured(Dim.LENGTH, 0.5, 1e5)]
Length = Annotated[float, Measured(Dim.LENGTH, 0, 1e5)]
Offset = Annotated[float, Measured(Dim.LENGTH, -1e5, 1e5)]
Span = Annotated[float, Measured(Dim.DISTANCE, 100, 1e6)]
Distance = Annotated[float, Measured(Dim.DISTANCE, 0, 1e7)]
ALONG_GIRDER = Measured(Dim.DISTANCE, -5e4, 1e7)
Station = Annotated[float, ALONG_GIRDER]
Coordinate = Annotated[float, Measured(Dim.DISTANCE)]
Area = Annotated[float, Measured(Dim.AREA, 0)]
AreaPerWidth = Annotated[float, Measured(Dim.AREA_PER_WIDTH, 0, 50)]
Inertia = Annotated[float, Measured(Dim.INERTIA, 0)]
Force = Annotated[float, Measured(Dim.FORCE)]
Load = Annotated[float, Measured(Dim.FORCE, 0)]
Moment = Annotated[float, Measured(Dim.MOMENT)]
MomentPerWidth = Annotated[float, Measured(Dim.MOMENT_PER_WIDTH, 0)]
LineLoad = Annotated[float, Measured(Dim.LINE_LOAD, 0, 1e4)]
Pressure = Annotated[float, Measured(Dim.PRESSURE, 0, 1)]
UnitWeight = Annotated[float, Measured(Dim.UNIT_WEIGHT, 0, 1e-4)]
Stress = Annotated[float, Measured(Dim.STRESS, 0, 1e4)]
SteelStrength = Annotated[float, Measured(Dim.STRESS, 150, 2500)]
ConcreteStrength = Annotated[float, Measured(Dim.STRESS, 8, 200)]
Modulus = Annotated[float, Measured(Dim.STRESS, 5e3, 2.5e5)]
Angle = Annotated[float, Measured(Dim.ANGLE, -3.15, 3.15)]
Speed = Annotated[float, Measured(Dim.SPEED, 0, 1.5e5)]
Count = Annotated[int, Strict(), Field(ge=0, le=100_000)]
Ordinal = Annotated[int, Strict(), Field(ge=1, le=1000)]
Factor = Annotated[float, Strict(), Field(ge=0, le=100)]
DxfPath = Annotated[str, FileOf("dxf")]
MotionPath = Annotated[str, FileOf("motion")]


F = TypeVar("F", bound=Frozen)


def overlay(base: F, top: F) -> F:
    """``base``, with whatever ``top`` knows in its place."""
    changes = {}
    for key, value in top:
        if value is not None:
            below = getattr(base, key)
            changes[key] = overlay(below, value) if isinstance(value, Frozen) and below is not None else value
    return base.model_copy(update=changes)


def copied(original: T, **changes: object) -> T:
    """As ``dataclasses.replace``, for a class that checks and caches nothing. It is five times as quick."""
    copy = object.__new__(type(original))
    vars(copy).update(vars(original), **changes)
    return copy
