"""The types of the arguments of a provision. Each gives the report the dimension of its number."""

from typing import Annotated, Any, TypeAlias

from bim_bridge.model.units import Dim

Real: TypeAlias = Any
"""A float, an array of them or a traced number: no static type follows all three through arithmetic."""
Ratio = Annotated[Real, Dim.NONE]
Flag = Annotated[Real, Dim.NONE, bool]
Length = Annotated[Real, Dim.LENGTH]
Area = Annotated[Real, Dim.AREA]
AreaPerWidth = Annotated[Real, Dim.AREA_PER_WIDTH]
SectionModulus = Annotated[Real, Dim.SECTION_MODULUS]
Inertia = Annotated[Real, Dim.INERTIA]
Force = Annotated[Real, Dim.FORCE]
Moment = Annotated[Real, Dim.MOMENT]
MomentPerWidth = Annotated[Real, Dim.MOMENT_PER_WIDTH]
LineLoad = Annotated[Real, Dim.LINE_LOAD]
ShearFlow = Annotated[Real, Dim.SHEAR_FLOW]
Stress = Annotated[Real, Dim.STRESS]
StressCubed = Annotated[Real, Dim.STRESS_CUBED]
Pressure = Annotated[Real, Dim.PRESSURE]
UnitWeight = Annotated[Real, Dim.UNIT_WEIGHT]
Angle = Annotated[Real, Dim.ANGLE]
Speed = Annotated[Real, Dim.SPEED]
