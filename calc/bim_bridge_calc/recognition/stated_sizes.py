"""The sizes that an element states in its properties and names, and which of its measured sizes they are.

A text seldom says its unit, or which of its numbers is which. The geometry settles both.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from bim_bridge.model import FOOT, INCH, Element
from bim_bridge.model.geometry import PropertyValue, Scaled
from .stated_materials import plain_words
from .tolerances import SAME_SIZE

UNITS = {"mm": 1.0, "m": 1000.0, "in": INCH, "cm": 10.0, "ft": FOOT}
_SPELLINGS = {'"': "in", "inch": "in", "inches": "in", "'": "ft", "feet": "ft"}
_NUMBER = r"\d+[- ]\d+/\d+|\d+/\d+|\d*\.\d+|\d+"
_UNIT = r"(?:mm|cm|m|inches|inch|in|feet|ft)(?![a-wyz])|\"|'"
_TERM = re.compile(rf"({_NUMBER}) ?({_UNIT})?")
_PRODUCT = re.compile(rf"(?<![\d.,/])(?:{_NUMBER}) ?(?:{_UNIT})?(?: ?[x*] ?(?:{_NUMBER}) ?(?:{_UNIT})?){{1,3}}")
_SIZE_KEY = re.compile(
    r"\b(dimensions?|sizes?|profile|section|shape|plate|reference|designation|web|flange|deck|slab)\b"
)
_LONGEST_TEXT = 200
_STATED_SHARE = 0.01  # A stated size may be rounded by this share.
_THINNEST = 3.0  # A reading that makes a size less than this is in the wrong unit.


class Term(NamedTuple):
    number: float
    unit: float | None
    """Its length, if the text or the property's name gives it."""
    is_nominal: bool
    """Whether someone wrote it as a size. A bare number may be rounded as the coordinates are."""


class Size(NamedTuple):
    """A stated size, as the geometry explains it."""

    value: float
    unit: float
    where: str
    agrees: bool
    is_sure: bool
    """Whether it is finer than the coordinates, and no other reading of it agrees too."""


def agrees(size: float, measured: float, rounding: float) -> bool:
    """A measured size is the difference of two rounded coordinates."""
    return abs(size - measured) <= max(SAME_SIZE, _STATED_SHARE * measured) + rounding


def _tidy(text: str) -> str:
    spaced = re.sub(r"(?<=\d)([¼-¾⅐-⅞])", r" \1", text[:_LONGEST_TEXT].replace("″", '"').replace("×", "x"))
    return re.sub(r"(?<=\d),(?=\d\d?(?!\d))", ".", unicodedata.normalize("NFKC", spaced).replace("⁄", "/").lower())


def _terms(text: str) -> tuple[Term, ...]:
    """A number with no unit takes that of the last. Nothing, if one of them is no size."""
    try:
        found = [
            (float(sum(map(Fraction, re.split("[- ]", number)))), UNITS.get(_SPELLINGS.get(unit, unit)))
            for number, unit in _TERM.findall(text)
        ]
    except ZeroDivisionError:
        return ()
    is_sound = all(number > 0 for number, _ in found)
    return tuple(Term(number, unit or found[-1][1], True) for number, unit in found) if is_sound else ()


def unit_in(key: str) -> float | None:
    """That of "thickness_in" or "Width (mm)"."""
    word = plain_words(key).rpartition(" ")[2]
    return UNITS.get(_SPELLINGS.get(word, word))


def one_size(key: str, value: PropertyValue) -> Term | None:
    """A property that is one number. Files declare wrong units, so a scaled one may be read again."""
    if isinstance(value, float):
        unit = unit_in(key)
        number = value.written if isinstance(value, Scaled) and unit else float(value)
        return Term(number, unit, unit is not None) if 0 < number < float("inf") else None
    if isinstance(value, str) and _TERM.fullmatch(text := _tidy(value).strip()):
        return next((term._replace(unit=term.unit or unit_in(key)) for term in _terms(text)), None)
    return None


@lru_cache(maxsize=4096)
def _products(text: str) -> list[tuple[str, tuple[Term, ...]]]:
    tidy = _tidy(text)
    return [(tidy[: each.start()], terms) for each in _PRODUCT.finditer(tidy) if (terms := _terms(each[0]))]


def size_texts(element: Element) -> Iterator[tuple[str, str]]:
    """The texts that may state sizes, each after where it stands."""
    for key, value in element.properties.items():
        is_ours = key.startswith("BimBridge")
        if isinstance(value, str) and not is_ours and _SIZE_KEY.search(plain_words(key)):
            yield key, value
    yield from (("the type name", element.type_name), ("the name", element.name))


def size_products(element: Element) -> Iterator[tuple[str, str, tuple[Term, ...]]]:
    """Each such as "0.5625x54": where it stands, the text before it, and its numbers."""
    for where, text in size_texts(element):
        for before, terms in _products(text):
            yield where, before, tuple(term._replace(unit=term.unit or unit_in(where)) for term in terms)


def _size(term: Term, unit: float, where: str, measured: Sequence[float], rounding: float) -> Size:
    value = round(term.number * (term.unit or unit), 6)
    is_on_grid = bool(rounding) and abs(value / rounding - round(value / rounding)) < 1e-4
    is_fine = not is_on_grid or (term.is_nominal and (term.unit or unit) in (1.0, INCH))
    is_near = value >= _THINNEST and any(agrees(value, each, rounding) for each in measured)
    return Size(value, term.unit or unit, where, is_near, is_near and is_fine)


def miss(value: float, measured: Sequence[float]) -> float:
    return min(abs(value / each - 1) for each in measured)


def read_one(term: Term, where: str, measured: Sequence[float], rounding: float, usual: set[float]) -> Size:
    """In the unit that agrees, else in the nearest. Of several, the one that the element's other sizes are in."""
    readings = list(dict.fromkeys(_size(term, unit, where, measured, rounding) for unit in UNITS.values()))
    fitting = [each for each in readings if each.agrees]
    fitting = [each for each in fitting if each.unit in usual] or fitting
    best = min(fitting or readings, key=lambda each: miss(each.value, measured))
    return best._replace(is_sure=best.is_sure and len(fitting) == 1)


def read_product(
    terms: Sequence[Term], where: str, measured: Mapping[str, Sequence[float]], rounding: float
) -> dict[str, Size]:
    """The numbers shared out among some measured sizes, in the unit and the order in which most of them agree.

    The first size counts most, so it should be the one that rounding blurs least.
    """
    best: dict[str, Size] = {}
    rank = (-1, False, 0.0)
    for unit in UNITS.values():
        for order in permutations(terms, len(measured)):
            sizes = {
                name: _size(term, unit, where, values, rounding)
                for term, (name, values) in zip(order, measured.items(), strict=True)
            }
            agreeing = [each.agrees for each in sizes.values()]
            own = sum(agreeing), agreeing[0], -sum(miss(each.value, measured[name]) for name, each in sizes.items())
            best, rank = (sizes, own) if own > rank else (best, rank)
    return best
