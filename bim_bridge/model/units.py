"""Dimensions and units. Inside the program every number is a plain float in N, mm, MPa, s and radians."""

import math
import re
from dataclasses import dataclass, field
from enum import Enum
from functools import cache
from typing import Literal, NamedTuple

UnitSystem = Literal["si", "us"]

GRAVITY = 9806.65
INCH = 25.4
FOOT = 12 * INCH
POUND = 4.4482216152605
KIP = 1000 * POUND
KSI = KIP / INCH**2
FILE_UNITS = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0, "in": INCH, "ft": FOOT}
"""The units that a model or a drawing may be said to be in."""


class Dim(Enum):
    """What a number measures: its unit inside the program, then the units that SI and US engineers read it in."""

    NONE = ("", "", "")
    LENGTH = ("mm", "mm", "in")
    DISTANCE = ("mm", "m", "ft")  # spans and stations
    AREA = ("mm2", "mm2", "in2")
    AREA_PER_WIDTH = ("mm2/mm", "mm2/m", "in2/ft")
    SECTION_MODULUS = ("mm3", "mm3", "in3")
    VOLUME = ("mm3", "m3", "ft3")
    INERTIA = ("mm4", "mm4", "in4")
    CURVATURE = ("1/mm", "1/m", "1/in")
    FORCE = ("N", "kN", "kip")
    WEIGHT = ("N", "kg", "lb")  # of a plate or a piece, read as its mass
    MOMENT = ("N*mm", "kN*m", "kip*ft")
    MOMENT_PER_WIDTH = ("N*mm/mm", "kN*m/m", "kip*ft/ft")
    LINE_LOAD = ("N/mm", "kN/m", "kip/ft")
    SHEAR_FLOW = ("N/mm", "N/mm", "kip/in")
    STRESS = ("MPa", "MPa", "ksi")
    STRESS_CUBED = ("MPa3", "MPa3", "ksi3")  # the constant of an S-N curve
    PRESSURE = ("MPa", "kPa", "ksf")
    UNIT_WEIGHT = ("N/mm3", "kN/m3", "kcf")
    RIGIDITY = ("N*mm2", "kN*m2", "kip*in2")
    ROTATIONAL_STIFFNESS = ("N*mm/rad", "kN*m/rad", "kip*ft/rad")
    ANGLE = ("rad", "deg", "deg")
    ROTATION = ("rad", "rad", "rad")
    TIME = ("s", "s", "s")
    AGE = ("s", "d", "d")
    SPEED = ("mm/s", "km/h", "mph")
    ACCELERATION = ("mm/s2", "m/s2", "g")
    TEMPERATURE = ("degC", "degC", "degF")  # a change of temperature

    @property
    def internal(self) -> str:
        return self.value[0]

    def shown(self, system: UnitSystem) -> str:
        """The unit of tables, drawings and the terminal."""
        return self.value[1 if system == "si" else 2]

    def coherent(self, system: UnitSystem) -> str:
        """The unit in which a formula needs no conversion factor: from N and mm, or from kip and inch."""
        if system == "si":
            return self.internal
        return self.internal.replace("N", "kip").replace("mm", "in").replace("MPa", "ksi")


class Powers(NamedTuple):
    force: int = 0
    length: int = 0
    time: int = 0
    angle: int = 0
    temperature: int = 0


class Unit(NamedTuple):
    """How many internal units one of this unit is, and what it measures."""

    size: float
    powers: Powers


def _family(powers: Powers, sizes: dict[str, float]) -> dict[str, Unit]:
    return {name: Unit(size, powers) for names, size in sizes.items() for name in names.split()}


# Names are in lower case: no two units of bridge engineering differ by case alone. A mass is taken at its weight.
_NAMES = {
    "1": Unit(1.0, Powers()),
    **_family(Powers(length=1), {"mm": 1, "cm": 10, "dm": 100, "m metre metres meter meters": 1e3, "km": 1e6}),
    **_family(Powers(length=1), {"in inch inches": INCH, "ft foot feet": FOOT, "yd": 3 * FOOT}),
    **_family(Powers(force=1), {"n": 1, "kn": 1e3, "mn": 1e6, "lb lbs lbf": POUND, "k kip kips": KIP}),
    **_family(Powers(force=1), {"kg kgf": GRAVITY / 1e3, "t tf tonne tonnes": GRAVITY}),
    **_family(Powers(1, 1), {"nmm": 1, "nm": 1e3, "knm": 1e6, "mnm": 1e9, "tfm": GRAVITY * 1e3, "kipft": KIP * FOOT}),
    **_family(Powers(1, -1), {"plf": POUND / FOOT, "klf": KIP / FOOT}),
    **_family(Powers(1, -2), {"pa": 1e-6, "kpa": 1e-3, "mpa": 1, "gpa": 1e3, "psi": KSI / 1e3, "ksi": KSI}),
    **_family(Powers(1, -2), {"psf": POUND / FOOT**2, "ksf": KIP / FOOT**2}),
    **_family(Powers(1, -3), {"pcf": POUND / FOOT**3, "kcf": KIP / FOOT**3}),
    **_family(Powers(time=1), {"s sec": 1, "ms": 1e-3, "h": 3600, "d day days": 86_400}),
    **_family(Powers(0, 1, -1), {"mph": 5280 * FOOT / 3600}),
    **_family(Powers(0, 1, -2), {"g": GRAVITY, "gal": 10}),
    **_family(Powers(angle=1), {"rad": 1, "mrad": 1e-3, "deg degree degrees °": math.pi / 180}),
    **_family(Powers(temperature=1), {"degc °c": 1, "degf °f": 5 / 9}),
}
_FACTOR = re.compile(r"(1|[a-z°]+)\^?(-?\d)?")


@cache
def unit(name: str) -> Unit:
    """Read a unit such as ``kN*m``, ``kip-ft`` or ``kgf/cm2``. Raises ValueError for an unknown one."""
    size, powers = 1.0, Powers()
    for position, group in enumerate(name.lower().split("/") if name else ()):
        for factor in re.split(r"(?:[*·⋅・.\s]|-(?=[a-z]))+", group.strip(" .")):
            match = _FACTOR.fullmatch(factor)
            if not match or match[1] not in _NAMES:
                raise ValueError(f'"{name}" is not a unit known here')
            base, power = _NAMES[match[1]], int(match[2] or 1) * (-1 if position else 1)
            size *= base.size**power
            powers = Powers(*(have + power * more for have, more in zip(powers, base.powers, strict=True)))
    return Unit(size, powers)


@dataclass(frozen=True)
class Quantity:
    """A number that is not yet text: the writer gives it the reader's units."""

    value: float
    dim: Dim = Dim.NONE
    bare: bool = False
    """Leave the unit's name out, as on a dimension line or in all but the last size of a plate."""
    rounded: bool = field(default=False, kw_only=True)
    """Give a length to the nearest millimetre or sixteenth of an inch, as a camber is set out."""


Label = str | tuple[str | Quantity, ...]
"""Text for a person: a string, or strings and quantities to be joined."""
