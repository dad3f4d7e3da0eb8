"""Quantities as people type them: ``27m``, ``27,5 m``, ``10'-6"``, ``9 1/2 in``, ``400 × 22 mm``."""

import math
import re
import unicodedata

from .units import FOOT, INCH, Dim, unit

_MARKS = str.maketrans(dict(zip("′’‘″”“−–⁄º×", "'''\"\"\"--/°x", strict=True)))
_DECIMAL = r"(?:\d{1,3}(?:[ _]\d{3}(?![\d/]))+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
_NUMBER = rf"(?:(?:\d+[ -]+)?\d+/\d+|{_DECIMAL})"
_QUANTITY = re.compile(rf"({_NUMBER})\s*(.*)")
_FEET_AND_INCHES = re.compile(rf"({_DECIMAL})\s*(?:'|ft(?!\d$))\s*-?\s*({_NUMBER})\s*(?:\"|in)?")
_SECOND_NUMBER = re.compile(r"(?:^|\s)\d(?!\s*/)")  # In a unit, where only the 1 of 1/m may stand apart.
_LONGEST = 80


def parse_quantity(text: object, dim: Dim) -> float:
    """The value of ``text`` in internal units. Raises ValueError with the cause and an example."""
    example = "such as " + " or ".join(dict.fromkeys(f'"12.5 {dim.shown(system)}"' for system in ("si", "us")))
    if isinstance(text, bool) or not isinstance(text, str | int | float):
        raise ValueError(f"expected a number with its unit in quotes, {example}")
    clean = _tidy(str(text))
    sign = -1 if clean.startswith("-") else 1
    clean = clean[1:].lstrip() if clean.startswith(("+", "-")) else clean
    if mixed := _FEET_AND_INCHES.fullmatch(clean):
        number, name = _number(mixed[1]) * FOOT + _number(mixed[2]) * INCH, "mm"
    elif plain := _QUANTITY.fullmatch(clean):
        number, name = _number(plain[1]), {"'": "ft", '"': "in"}.get(plain[2], plain[2])
    else:
        raise ValueError(f'"{text}" is not a number with a unit; write one {example}')
    if not name:
        raise ValueError(f"{text} has no unit; write it in quotes with one, {example}")
    if _SECOND_NUMBER.search(name):
        raise ValueError(f'"{text}" holds more than one number; write one {example}')
    try:
        given = unit("degC" if dim is Dim.TEMPERATURE and name == "K" else name)  # Elsewhere K is the kip.
    except ValueError as error:
        raise ValueError(f"{error}; write a value {example}") from None
    if given.powers != unit(dim.internal).powers:
        measure = dim.name.lower().replace("_", " ")
        raise ValueError(f'"{text}" has the wrong dimension: {name} is not a unit of {measure}; write one {example}')
    value = sign * number * given.size
    if not math.isfinite(value):
        raise ValueError(f'"{text}" is too large a number')
    return float(f"{value:.14g}")


def parse_sizes(text: str) -> tuple[float, ...]:
    """The lengths in ``400 x 22 mm`` or ``1'-4" x 3/4"``; a size without a unit takes that of the last."""
    parts = [part.strip() for part in re.split(r"[xX*]", _tidy(text))]
    last = _QUANTITY.fullmatch(parts[-1])
    shared = last[2] if last else ""
    return tuple(
        parse_quantity(f"{part} {shared}".strip() if re.fullmatch(_NUMBER, part) else part, Dim.LENGTH)
        for part in parts
    )


def _tidy(text: str) -> str:
    if len(text) > _LONGEST:
        raise ValueError(f"this is too long for a value ({len(text)} characters)")
    spaced = re.sub(r"(?<=\d)([¼-¾⅐-⅞])", r" \1", text.translate(_MARKS))
    return " ".join(unicodedata.normalize("NFKC", spaced).translate(_MARKS).replace("''", '"').split())


def _number(text: str) -> float:
    if fraction := re.fullmatch(r"(?:(\d+)[ -]+)?(\d+)/(\d+)", text):
        if int(fraction[3]) == 0:
            raise ValueError(f'"{text}" divides by zero')
        if int(fraction[2]) > int(fraction[3]):
            raise ValueError(f'"{text}" is ambiguous; write the whole number apart from its fraction, as in 1 1/2')
        return int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
    digits = re.sub("[ _]", "", text)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        grouped, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f'"{text}" is ambiguous: its comma may group thousands or not; write {grouped} or {decimal}')
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+,\d+", digits):
        digits = digits.replace(".", "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f'"{text}" is not a number') from None
