"""What one element states of the plates that it is made of."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from bim_bridge.model import Dim, Element
from bim_bridge.model.mappings import PropertyMapping
from bim_bridge.model.parsing import parse_quantity
from bim_bridge.model.rolled import RolledShape, rolled_shape
from .stated_materials import plain_words
from .stated_sizes import (
    UNITS,
    Size,
    Term,
    agrees,
    miss,
    one_size,
    read_one,
    read_product,
    size_products,
    size_texts,
)

TOP, WEB, BOTTOM = I_PLATES = ("segments.top_flange", "segments.web", "segments.bottom_flange")
Measured = Mapping[str, Mapping[str, Sequence[float]]]
"""By a plate's key, and then by "width" and "thickness": what it measures wherever the element makes it up."""

_OTHER_SIZES = re.compile(
    r"weld|cover|haunch|ratio|limit|effective|compression|hole|cope|loss|fill|required|\bm(in|ax)"
)
_FITTINGS = re.compile(r"stiff|splice|gusset")
_PLATE_PREFIX = re.compile(r"(?<![a-z])(pl|plt|plate|fl|flt|fb|bl)[ _-]?$")
_LONE_PLATE = re.compile(r"(?:pl|plt|plate|bl)[ _-]?(\d.*)", re.IGNORECASE)
_SHAPE = re.compile(
    r"(?:(?<![A-Z])|(?<=AISC))"
    r"(?:(?:W|S|HP) ?\d+ ?[X×*] ?\d+(?:\.\d+)?(?! ?[X×*\d])|IPE ?\d+|HE ?[ABM] ?\d+|HE ?\d+ ?[ABM]\b)"
)
_THICKEST_PLATE = 150.0
_DETAILING = 0.5  # Handbooks also give a shape's sizes to 1/16 in, for detailing, and models may use those.


class Statement(NamedTuple):
    plate: str
    size: str
    said: Size


def statements(
    element: Element, measured: Measured, rounding: float, mappings: Sequence[PropertyMapping] = ()
) -> list[Statement]:
    found = [*_products(element, measured, rounding), *_shapes(element, measured, rounding)]
    lone = [*_labelled(element, measured), *_mapped(element, measured, mappings)]

    def read(usual: set[float]) -> Iterator[Statement]:
        for plates, size, term, where in lone:
            values = [value for plate in plates for value in measured[plate][size]]
            said = read_one(term, where, values, rounding, usual)
            is_all = all(agrees(said.value, value, rounding) for value in values)
            nearest = min(plates, key=lambda plate: miss(said.value, measured[plate][size]))
            if not said.agrees:
                yield Statement(nearest, size, said)
            for plate in plates if said.agrees else ():
                is_one_of_two = len(plates) > 1 and not is_all  # it may speak of either flange
                yield Statement(plate, size, said._replace(is_sure=said.is_sure and not is_one_of_two))

    return [*found, *read({each.said.unit for each in (*found, *read(set())) if each.said.is_sure})]


@lru_cache(maxsize=4096)
def _plates_named(key: str) -> tuple[str, ...]:
    """By the property's own name, else by that of its set."""
    for words in plain_words(key).split(" . ")[::-1]:
        if "flange" in words or re.fullmatch("[tb] ?f", words):
            return (
                (TOP,)
                if re.search("top|upper", words)
                else (BOTTOM,)
                if re.search("bot|lower", words)
                else (TOP, BOTTOM)
            )
        if "web" in words or re.fullmatch("t ?w", words):
            return (WEB,)
    return ()


def _plates_meant(key: str, measured: Measured) -> list[str]:
    """Those of the element's plates that a property may speak of."""
    words = plain_words(key)
    if _OTHER_SIZES.search(words) or key.startswith("BimBridge"):
        return []
    if set(measured) <= set(I_PLATES):
        return [] if _FITTINGS.search(words) else [x for x in _plates_named(key) or I_PLATES if x in measured]
    return list(measured) if _FITTINGS.search(words) or not _plates_named(key) else []


@lru_cache(maxsize=4096)
def _size_named(key: str) -> tuple[str | None, bool]:
    """Which size a property's name says, and whether it says no more than that."""
    own = re.sub(rf" ({'|'.join(UNITS)}|inch|inches)$", "", plain_words(key).rpartition(" . ")[2])
    if re.search(r"thick|^t ?[wf]$", own):
        return "thickness", own in ("thickness", "plate thickness", "nominal thickness")
    is_depth = _plates_named(key) == (WEB,) and re.search(r"(^|web |plate |clear )(depth|height)$", own)
    is_width = WEB not in _plates_named(key) and re.search(r"width|^b ?f$", own)
    return "width" if is_depth or is_width else None, own in ("width", "depth", "height")


Lone = tuple[list[str], str, Term, str]


def _labelled(element: Element, measured: Measured) -> Iterator[Lone]:
    """A plain "Thickness" speaks only for an element that is one plate."""
    is_one_plate = len(measured) == 1
    for key, value in element.properties.items():
        size, is_plain = _size_named(key)
        if size is None or not (plates := _plates_meant(key, measured)) or not (term := one_size(key, value)):
            continue
        own = plain_words(key).rpartition(" . ")[2]
        is_named = re.search(r"flange|web|stiff|splice|^[tb] ?[wf]$", plain_words(key) if is_plain else own)
        if is_named or (is_one_plate and is_plain and size == "thickness"):
            yield plates, size, term, key
    for where, text in size_texts(element) if is_one_plate else ():
        if (found := _LONE_PLATE.fullmatch(text)) and where != "the name" and (term := one_size("", found[1])):
            yield list(measured), "thickness", term, where


def _mapped(element: Element, measured: Measured, mappings: Sequence[PropertyMapping]) -> Iterator[Lone]:
    for mapping in mappings:
        plate, _, size = mapping.key.rpartition(".")
        for key, value in mapping.values_on(element) if plate in measured else ():
            term = one_size(key, value)
            with suppress(ValueError):  # with no unit, the geometry settles it
                term = Term(parse_quantity(mapping.as_typed(value, Dim.LENGTH), Dim.LENGTH), 1.0, True)
            if term and term.number > 0:
                yield [plate], size, term, key


def _products(element: Element, measured: Measured, rounding: float) -> Iterator[Statement]:
    """A size such as "0.5625x54" speaks for the one plate that it fits. One that fits in width alone contradicts it."""
    for where, before, terms in size_products(element):
        plates, is_plate = _plates_meant(where, measured), bool(_PLATE_PREFIX.search(before))
        is_of_a_fitting = set(measured) <= set(I_PLATES) and re.search(f"{_FITTINGS.pattern}|cover|fill", before)
        if len(terms) > 3 or not plates or is_of_a_fitting or (before[-1:].isalpha() and not is_plate):
            continue
        readings = {plate: read_product(terms, where, measured[plate], rounding) for plate in plates}
        whole = [plate for plate, sizes in readings.items() if all(each.agrees for each in sizes.values())]
        if whole:
            is_meant = len(whole) == 1 or _plates_named(where) == (TOP, BOTTOM)
            yield from (Statement(x, size, said) for x in whole for size, said in readings[x].items() if is_meant)
        elif is_plate and len(measured) == 1:  # its other number may be its length
            thickness = read_one(min(terms), where, measured[plates[0]]["thickness"], rounding, set())
            yield Statement(plates[0], "thickness", thickness)
        elif len(terms) == 2:
            wide = [
                (miss(sizes["thickness"].value, measured[plate]["thickness"]), plate)
                for plate, sizes in readings.items()
                if sizes["width"].agrees and sizes["thickness"].value < min(_THICKEST_PLATE, sizes["width"].value / 4)
            ]
            yield from (Statement(x, "thickness", readings[x]["thickness"]) for _, x in sorted(wide)[:1])


def _shapes(element: Element, measured: Measured, rounding: float) -> Iterator[Statement]:
    """A rolled shape by its name, or any I as depth x width x web x flange."""
    if set(measured) != set(I_PLATES):
        return
    for where, shape in _named_shapes(element, measured, rounding):
        flange = {"width": shape.b, "thickness": shape.t_f}
        plates = {WEB: {"width": shape.d - 2 * shape.t_f, "thickness": shape.t_w}}
        is_tapered = shape.name.startswith("S")  # programs draw such flanges in several ways
        for plate, sizes in (plates | ({} if is_tapered else {TOP: flange, BOTTOM: flange})).items():
            for size, value in sizes.items():
                is_near = any(agrees(value, each, rounding + _DETAILING) for each in measured[plate][size])
                yield Statement(plate, size, Size(round(value, 6), 1.0, where, is_near, is_near))


def _named_shapes(element: Element, measured: Measured, rounding: float) -> Iterator[tuple[str, RolledShape]]:
    for where, text in size_texts(element):
        for name in _SHAPE.findall(text.upper()) if _plates_meant(where, measured) else ():
            with suppress(ValueError):
                yield where, rolled_shape(name)
    for where, _, terms in size_products(element):
        for unit in (UNITS["mm"], UNITS["in"]) if len(terms) == 4 and _plates_meant(where, measured) else ():
            d, b, t_w, t_f = (term.number * (term.unit or unit) for term in terms)
            is_deep = any(agrees(d - 2 * t_f, each, 2 * rounding + t_f) for each in measured[WEB]["width"])
            if is_deep and t_w <= t_f < b / 4:
                is_clear = miss(d, measured[WEB]["width"]) < miss(d - 2 * t_f, measured[WEB]["width"])
                yield where, RolledShape("", d + 2 * t_f * is_clear, b, t_w, t_f, 0.0)
                break
