"""Numbers back into the reader's units."""

import math
from fractions import Fraction

from .units import INCH, Dim, Label, Quantity, UnitSystem, unit

_POWERS = str.maketrans("2346*", "²³⁴⁶·")


def format_number(value: float, digits: int = 4) -> str:
    """``value`` to so many significant digits; whole numbers below ten million are written out."""
    if 10**digits <= abs(value) < 1e7:
        return f"{value:.0f}"
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def format_ratio(ratio: float) -> str:
    """A ratio to three places, rounded up, so that none above 1 reads as 1.000."""
    thousandths = math.ceil(round(ratio * 1000, 6))
    return f"{max(thousandths, 1001 if ratio > 1 else 0) / 1000:.3f}"


def format_factor(factor: float) -> str:
    """A rating factor to two places, rounded down, so that none below 1 reads as 1.00."""
    hundredths = math.floor(round(factor * 100, 6))
    return f"{(min(hundredths, 99) if factor < 1 else hundredths) / 100:.2f}"


def format_unit(name: str) -> str:
    return name.translate(_POWERS).replace("degC", "°C").replace("degF", "°F").replace("deg", "°")


def format_inches(length: float, *, feet: bool = False) -> str:
    """A length as a US drawing gives it, to the nearest sixteenth: ``1 3/8"``, or with feet ``1'-6 1/2"``."""
    sixteenths = round(abs(length) / INCH * 16)
    whole_feet, rest = divmod(sixteenths, 192) if feet else (0, sixteenths)
    whole, part = divmod(rest, 16)
    words = [str(whole)] * bool(whole or whole_feet or not part) + [str(Fraction(part, 16))] * bool(part)
    sign = "-" if length < 0 and sixteenths else ""
    return sign + (f"{whole_feet}'-" if whole_feet else "") + " ".join(words) + '"'


def format_quantity(quantity: Quantity, system: UnitSystem) -> str:
    """Text for a quantity. Inches are fractions only where that is exact, so 1.4 in never reads as 1 3/8."""
    value, dim = quantity.value, quantity.dim
    if quantity.rounded:
        step = INCH / 16 if system == "us" else 1.0
        value = round(value / step) * step
    if system == "us" and dim is Dim.DISTANCE:
        return format_inches(value, feet=True)
    sixteenths = value / INCH * 16
    if system == "us" and dim is Dim.LENGTH and abs(sixteenths - round(sixteenths)) < 0.002:
        return format_inches(value).removesuffix('"' if quantity.bare else "")
    name = dim.shown(system)
    number = format_number(value / unit(name).size, {Dim.DISTANCE: 6, Dim.LENGTH: 5}.get(dim, 4))
    if quantity.bare or not name:
        return number
    return f"{number}{'' if name == 'deg' else ' '}{format_unit(name)}"


def format_label(label: Label, system: UnitSystem) -> str:
    if isinstance(label, str):
        return label
    return "".join(part if isinstance(part, str) else format_quantity(part, system) for part in label)
