"""What a label says, and how much room it takes."""

import math
import re
import unicodedata
from collections.abc import Sequence

from bim_bridge.model import INCH, Label, Measure, UnitSystem, format_inches, format_label

HEIGHT = 2.0
"""The height of a capital letter."""
LEADING = 1.75 * HEIGHT
CAP = 0.688
"""The height of a capital in ems: that of Liberation Sans, which is a little less than Arial's."""

# Advance widths in ems, which Arial, Helvetica and Liberation Sans share.
_CLASSES = {
    0.23: "'ijl", 0.28: "| !,./:;I[\\]ft·", 0.34: "()-`r{}²³⁴", 0.4: '"*°', 0.5: "^Jcksvxyz",
    0.56: "#$0123456789?L_abdeghnopqu", 0.61: "+<=>~×FTZ", 0.67: "&ABEKPSVXY", 0.73: "CDHNRUw", 0.78: "GOQØ",
    0.84: "Mm", 0.95: "%W", 1.02: "@",
}  # fmt: skip
_EMS = {letter: ems for ems, letters in _CLASSES.items() for letter in letters}
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def measurement(length: float, units: UnitSystem) -> str:
    """What a dimension reads: millimetres to a tenth, or feet, inches and sixteenths."""
    return format_inches(length, feet=True) if units == "us" else f"{length:.1f}".removesuffix(".0")


def _measure(measure: Measure, units: UnitSystem) -> str:
    if measure.exact and units == "si":
        return f"{measure.value:.2f}".rstrip("0").rstrip(".")
    if measure.exact and abs(math.remainder(measure.value, INCH / 16)) > 0.01:
        feet, inches = divmod(measure.value / INCH, 12)
        return f"{feet:.0f}'-" * bool(feet) + f'{inches:.3f}"'
    return measurement(measure.value, units)


def wording(label: Label, units: UnitSystem) -> str:
    """A label as text, with a space for each character that cannot be printed."""
    if not isinstance(label, str):
        label = tuple(_measure(part, units) if isinstance(part, Measure) else part for part in label)
    return _UNPRINTABLE.sub(" ", format_label(label, units))


def text_width(text: str, height: float = HEIGHT, *, bold: bool = False) -> float:
    ems = sum(_EMS.get(letter) or (1.05 if unicodedata.east_asian_width(letter) in "WF" else 0.8) for letter in text)
    return ems * height / CAP * (1.1 if bold else 1.0)


def wrap(text: str, width: float, height: float = HEIGHT, *, bold: bool = False) -> list[str]:
    """Lines no wider than ``width``, broken at spaces where there are any."""
    lines = []
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in re.findall(r" *[^ ]+", paragraph):
            for piece in (word,) if text_width(word, height, bold=bold) <= width else word:
                if line and used + text_width(piece, height, bold=bold) > width + 1e-6:
                    lines.append(line)
                    line, used, piece = "", 0.0, piece.lstrip()
                line, used = line + piece, used + text_width(piece, height, bold=bold)
        lines.append(line)
    return lines


def spread(wanted: Sequence[float], sizes: Sequence[float], gap: float) -> list[float]:
    """Centres as near to the rising ``wanted`` as things of those sizes can be without touching."""
    packed, end = [], 0.0
    for size in sizes:
        packed.append(end + size / 2)
        end += size + gap
    crowds: list[tuple[float, int]] = []  # the summed shift of each, and its number: pool adjacent violators
    for target, position in zip(wanted, packed, strict=True):
        total, count = target - position, 1
        while crowds and crowds[-1][0] / crowds[-1][1] > total / count:
            more, others = crowds.pop()
            total, count = total + more, count + others
        crowds.append((total, count))
    shifts = [total / count for total, count in crowds for _ in range(count)]
    return [position + shift for position, shift in zip(packed, shifts, strict=True)]
