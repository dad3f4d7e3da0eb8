"""The formats whose headings say how many samples follow: PEER's AT2, and the ASCII of K-NET and KiK-net."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, Motion
from .words import (
    NUMBER,
    PER_SECOND_SQUARED,
    RecordError,
    is_component,
    is_synthetic,
    number,
    require_acceleration,
    unit_in,
)

_HEADING_LINES = 40
_PEER_COUNTS = re.compile(
    rf"NPTS\s*=\s*(\d+)[\s,;]*DT\s*=\s*({NUMBER})|^\s*(\d+)\s+({NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE
)
_PEER_VERTICAL = re.compile(
    r"(?:,|\bcomp\w*[\s:])\s*(?:UP|DWN|DOWN|U-?D|V|VRT|VER|VERT|VERTICAL|Z|[BEH][GHLN]Z)\s*(?:$|[(,])",
    re.IGNORECASE | re.MULTILINE,
)
"""The component ends the line that names the earthquake and the station."""
_BOREHOLE = "this is KiK-net's sensor in the borehole, which shakes less than the surface (files NS2 and EW2)"
_VALUE = re.compile(NUMBER)
_AGAIN = "Fetch the record again."
_UNIT = rf"(?:gal|ガル|(?:cm|mm|m|in|ft){PER_SECOND_SQUARED}|g)(?![a-z])"
_FACTOR = rf"(?:1\s*/\s*\d+|10\s*(?:(?:\^|\*\*)\s*[-+]?|-)\d{{1,2}}|{NUMBER}|%)"
_NAMING = r"(?:\bunits?(?:\s+of)?|単位|\bin)[\s:=]*"
_BEFORE = re.compile(rf"({_NAMING}|[(\[_]\s*|(?<![a-z])(?=[x×*]))[x×*]?\s*({_FACTOR})[\s*×]*({_UNIT})", re.I)
_IS_UNIT = re.compile(r"unit|単位|[(\[_\s]*[x×*%]", re.IGNORECASE)
_AFTER = re.compile(rf"(?<![a-z\d])(?<!\d )({_UNIT})[)\]]?\s*([/x×*])\s*({_FACTOR})", re.IGNORECASE)
_APART = re.compile(rf"(?:scal(?:e|ing)(?:\s+factor)?|factor|multipl\w+(?:\s+by)?|倍率)[\s:=]*({_FACTOR})", re.I)


def _line_with(pattern: re.Pattern[str] | str, lines: Sequence[str]) -> int | None:
    return next((at for at, line in enumerate(lines[:_HEADING_LINES]) if re.search(pattern, line)), None)


def is_peer(lines: Sequence[str]) -> bool:
    return _line_with(_PEER_COUNTS, lines) is not None


def is_knet(lines: Sequence[str]) -> bool:
    return _line_with(r"(?i)^\s*Origin\s+Time", lines) is not None


def read_peer(file: str, lines: Sequence[str]) -> Motion:
    last = _line_with(_PEER_COUNTS, lines) or 0
    count, step = filter(None, next(_PEER_COUNTS.finditer(lines[last])).groups())
    heading = "\n".join(lines[:last])
    require_acceleration(heading)
    if _PEER_VERTICAL.search(heading):
        raise RecordError("this is the vertical component", "Give the file of a horizontal one.")
    values, scaled = _values(lines, last + 1), scaled_unit(heading)
    if len(values) != int(count):
        raise RecordError(f"the heading promises {count} samples, and {len(values)} follow", _AGAIN, last + 1)
    return Motion(file, values[None] * scaled.factor, scaled.unit, number(step), is_synthetic(heading), scaled.notes)


def read_knet(file: str, lines: Sequence[str]) -> Motion:
    """Counts times the scale factor, less their mean, which is the instrument's offset."""
    last = _line_with(r"(?i)^\s*Memo", lines)
    if last is None:
        raise RecordError("the K-NET heading is cut short", _AGAIN)

    def field(name: str, pattern: str = f"({NUMBER})") -> list[float]:
        start = r"\s*".join(map(re.escape, name.split()))
        if found := re.search(rf"^\s*{start}\s*{pattern}", "\n".join(lines[:last]), re.IGNORECASE | re.MULTILINE):
            return [number(group) for group in found.groups()]
        raise RecordError(f'the K-NET heading has no readable "{name}"', _AGAIN)

    if _line_with(r"(?i)^\s*Dir\.\s+(U-D|3|6)\s*$", lines) is not None:
        raise RecordError("this is the vertical component", "Give the NS or the EW file.")
    (rate,), (duration,), (peak,) = field("Sampling Freq (Hz)"), field("Duration Time (s)"), field("Max. Acc. (gal)")
    gal, counts = field("Scale Factor", rf"({NUMBER})\s*\(gal\)\s*/\s*({NUMBER})")
    values = _values(lines, last + 1)
    if not (rate > 0 and counts > 0 and len(values) and len(values) == round(rate * duration)):
        raise RecordError(f"the heading promises {rate * duration:.0f} samples, and {len(values)} follow", _AGAIN)
    values = (values - values.mean()) * gal / counts
    if abs(np.abs(values).max() - peak) > 0.02 * peak + 0.002:
        raise RecordError(f"the peak is {np.abs(values).max():.5g} gal, and the heading says {peak:g}", _AGAIN)
    buried = _line_with(r"(?i)^\s*Dir\.\s+[12]\s*$", lines) is not None or file.upper().endswith((".NS1", ".EW1"))
    return Motion(file, values[None], "gal", 1 / rate, notes=(_BOREHOLE,) if buried else ())


def _values(lines: Sequence[str], first: int) -> Floats:
    """Every number from a line on. In fixed columns a minus sign may be all that parts two."""
    values = []
    for at, line in enumerate(lines[first:], first + 1):
        for word in re.split(r",?\s+|;|(?<=\d)(?=-)", line.strip()):
            if _VALUE.fullmatch(word):
                values.append(number(word))
            elif word:
                raise RecordError(f'"{word[:30]}" is not a number', "Correct or remove it.", at)
    return np.array(values)


class Scaled(NamedTuple):
    unit: str | None
    factor: float = 1.0
    """The file's numbers times this are in the unit."""
    notes: tuple[str, ...] = ()


def scaled_unit(heading: str) -> Scaled:
    """Raises RecordError where the factor could as well be meant the other way round."""
    found: dict[tuple[str | None, float], str] = {}
    plain = unit_in(_AFTER.sub(" ", _BEFORE.sub(" ", heading)))
    for match in _BEFORE.finditer(heading):
        name, factor = unit_in(f"({match[3]})"), _value(match[2])
        if _IS_UNIT.match(match[0]) or (_is_power_of_ten(factor) and _is_title(heading[: match.start()])):
            found[name, factor] = match[0]
        elif _is_power_of_ten(factor) and factor < 1 and not plain:
            found[name, math.inf] = match[0]  # "Kobe (0.1 g)" may as well give the peak
    for match in _AFTER.finditer(heading):
        factor = _value(match[3])
        found[unit_in(f"({match[1]})"), 1 / factor if match[2] == "/" and _is_power_of_ten(factor) else math.inf] = (
            match[0]
        )
    if not found:
        apart = (match[0] for match in _APART.finditer(heading) if _value(match[1]) != 1)
        return Scaled(unit_in(heading), notes=tuple(f'"{each}" in its heading is not applied' for each in apart))
    ((name, factor), words), *others = found.items()
    words = words.strip("([_ ")
    if others or not 0 < factor <= 1 or (plain and (plain, 1) != (name, factor)):
        remedy = "Convert the record to gal or g, and let its heading name that unit alone."
        raise RecordError(f'the heading says "{words}", which leaves the size of its unit in doubt', remedy)
    note = f'its heading says "{words}", so its numbers are multiplied by {factor:g}, before any scale in its entry'
    return Scaled(name, factor, (note,) if factor != 1 else ())


def _is_title(before: str) -> bool:
    """Whether the word before a unit names the quantity or its component."""
    word = re.split(r"[\s,;]", before.rstrip(' "'))[-1].lower().strip('"')
    return word == "a" or word.startswith(("acc", "加速度")) or is_component(word)


def _value(factor: str) -> float:
    if power := re.fullmatch(r"10\s*(?:\^|\*\*|(?=-))\s*([-+]?\d+)", factor):
        return float(10.0 ** int(power[1]))
    if "/" in factor:
        return 1 / (float(factor.partition("/")[2]) or math.inf)
    return 0.01 if factor == "%" else number(factor)


def _is_power_of_ten(factor: float) -> bool:
    return 0 < factor < math.inf and math.isclose(factor, 10.0 ** round(math.log10(factor)))
