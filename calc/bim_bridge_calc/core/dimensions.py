"""The types of the arguments of a provision. Each gives the report the dimension of its number."""

from typing import Annotated, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Dim

Real: TypeAlias = Any
"""A result that is a float or an array as its arguments were, which no static type follows."""


class Number(Protocol):
    """What a formula takes: a float, an array or a traced number, but never None or text."""

    def __add__(self, other: Real, /) -> "Number": ...
    def __radd__(self, other: Real, /) -> "Number": ...
    def __sub__(self, other: Real, /) -> "Number": ...
    def __rsub__(self, other: Real, /) -> "Number": ...
    def __mul__(self, other: Real, /) -> "Number": ...
    def __rmul__(self, other: Real, /) -> "Number": ...
    def __truediv__(self, other: Real, /) -> "Number": ...
    def __rtruediv__(self, other: Real, /) -> "Number": ...
    def __pow__(self, other: Real, /) -> "Number": ...
    def __rpow__(self, other: Real, /) -> "Number": ...
    def __lt__(self, other: Real, /) -> Real: ...
    def __le__(self, other: Real, /) -> Real: ...
    def __gt__(self, other: Real, /) -> Real: ...
    def __ge__(self, other: Real, /) -> Real: ...
    def __neg__(self) -> "Number": ...
    def __abs__(self) -> "Number": ...


Ratio = Annotated[Number, Dim.NONE]
Flag = Annotated[bool | np.bool_ | NDArray[np.bool_], Dim.NONE, bool]
Length = Annotated[Number, Dim.LENGTH]
Area = Annotated[Number, Dim.AREA]
AreaPerWidth = Annotated[Number, Dim.AREA_PER_WIDTH]
SectionModulus = Annotated[Number, Dim.SECTION_MODULUS]
Inertia = Annotated[Number, Dim.INERTIA]
Force = Annotated[Number, Dim.FORCE]
Moment = Annotated[Number, Dim.MOMENT]
MomentPerWidth = Annotated[Number, Dim.MOMENT_PER_WIDTH]
LineLoad = Annotated[Number, Dim.LINE_LOAD]
ShearFlow = Annotated[Number, Dim.SHEAR_FLOW]
Stress = Annotated[Number, Dim.STRESS]
StressCubed = Annotated[Number, Dim.STRESS_CUBED]
Pressure = Annotated[Number, Dim.PRESSURE]
UnitWeight = Annotated[Number, Dim.UNIT_WEIGHT]
Angle = Annotated[Number, Dim.ANGLE]
Curvature = Annotated[Number, Dim.CURVATURE]
PerLength = Curvature
Rotation = Annotated[Number, Dim.ROTATION]
RotationalStiffness = Annotated[Number, Dim.ROTATIONAL_STIFFNESS]
Speed = Annotated[Number, Dim.SPEED]
