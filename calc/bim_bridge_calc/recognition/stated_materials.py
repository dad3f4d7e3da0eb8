"""Where an element names its material, or states a strength. No geometry settles a strength's unit, so it must say."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from bim_bridge.model import Dim, Element
from bim_bridge.model.geometry import Scaled
from bim_bridge.model.materials import concrete_strength, steel_grade
from bim_bridge.model.parsing import parse_quantity

_MATERIAL_KEY = re.compile(r"mat[eé]ria|grade|strength ?class|werkstoff|güte|材|\bmat(erials?)? \. (spec|name|type)")
_SPECIFICATION = re.compile(r"(material )?(spec|specification|standard|material)")
_PLACEHOLDER = re.compile(r"default|generic|undefined|unknown|unnamed|placeholder|template|dummy|\btb[cd]\b")
_OTHER_PARTS = re.compile(
    r"stiff|splice|\bweld\b|bolt|\bstuds?\b|brac(e|ing)|cover plate|bearing|gusset|rebar|reinf|\bbars?\b|strand|tendon"
    r"|overlay|wearing|barrier|parapet|grout|closure"
)
_PLATES = {"top flange": r"(?<!bottom )(?<!bot )(?<!lower )flange", "bottom flange": r"(?<!top )(?<!upper )flange"}
_STANDARD = {
    "yield_strength": "YieldStress",
    "tensile_strength": "UltimateStress",
    "compressive_strength": "CompressiveStrength",
}
_UNIT = r"(?: (ksi|psi|mpa|n mm2|kpa))?"
_OF_STEEL = r"(?:(?:steel|web|(?:top |bottom )?flange|min|minimum) )*"
_STRENGTHS = {
    "yield_strength": rf"{_OF_STEEL}(?:f ?y|yield (?:strength|stress|point))",
    "tensile_strength": rf"{_OF_STEEL}(?:f ?u|(?:ultimate )?tensile strength|ultimate (?:strength|stress))",
    "compressive_strength": r"(?:(?:deck|slab|concrete) )*(?:f ?ck?|(?:concrete|compressive) strength)",
}
_SIZE = re.compile(r"\d ?[x×*] ?\d", re.IGNORECASE)


class MaterialText(NamedTuple):
    text: str
    where: str
    is_of_plate: bool = False
    """Whether its property names the plate that was asked about."""


@lru_cache(maxsize=4096)
def plain_words(key: str) -> str:
    """A property's name in lower case, with spaces between its words and round its dots."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub("MPa|kPa", lambda unit: unit[0].lower(), key))
    return " ".join(re.findall(r"[^\W_]+|\.", spaced.lower()))


def is_placeholder(name: str) -> bool:
    """Whether a material has the name of a program's default."""
    return bool(_PLACEHOLDER.search(plain_words(name)))


def _is_about(key: str, plate: str) -> bool | None:
    """True if a property names the plate, False if it names another part, and None if it names none."""
    words = plain_words(key)
    if plate and _OTHER_PARTS.search(words):
        return False
    if not re.search("flange|web", words):
        return None
    own = words.rpartition(" . ")[2]
    return bool(plate and re.search(_PLATES.get(plate, plate), own if re.search("flange|web", own) else words))


@lru_cache(maxsize=4096)
def _names_a_material(key: str) -> bool:
    words = plain_words(key)
    found = [match.end() for match in _MATERIAL_KEY.finditer(words)]
    return bool(found) and found[-1] > words.rfind(" . ") and not key.startswith("BimBridge")


def material_texts(element: Element, plate: str = "") -> Iterator[MaterialText]:
    """Properties about this plate, then its materials, then properties about no part in particular, then its name."""
    keys = [key for key in element.properties if _names_a_material(key)]
    stated = [(text, key, _is_about(key, plate)) for key in keys if (text := _with_specification(element, key))]
    yield from (MaterialText(text, key, True) for text, key, is_about in stated if is_about)
    yield from (MaterialText(each.name, f'the material "{each.name}"') for each in element.materials)
    yield from (MaterialText(text, key) for text, key, is_about in stated if is_about is None)
    for name in (element.name, element.type_name):  # alone, "S355" is as likely the mark of a piece
        is_slab = element.ifc_class.startswith("IfcSlab")
        if concrete_strength(name) if is_slab else _SIZE.search(name) and steel_grade(name):
            yield MaterialText(name, "the name")


def _with_specification(element: Element, key: str) -> str:
    """A grade such as 50 means something only after the specification beside it."""
    value, (own, _, name) = element.properties[key], key.rpartition(".")
    text = value if isinstance(value, str) else ""
    if plain_words(name).endswith("grade") and not isinstance(value, bool) and not steel_grade(text):
        for other, specification in element.properties.items():
            beside, _, word = other.rpartition(".")
            whole = f"{specification} {text or str(value).removesuffix('.0')}"
            if beside == own and _SPECIFICATION.fullmatch(plain_words(word)) and steel_grade(whole):
                return whole
    return text


@lru_cache(maxsize=4096)
def _unit_in(key: str, name: str) -> str | None:
    """The unit in the name of a property that states this strength, or nothing; None for any other property."""
    found = re.fullmatch(_STRENGTHS[name] + _UNIT, plain_words(key).rpartition(" . ")[2])
    return (found[1] or "").replace(" ", "/") if found and not key.startswith("BimBridge") else None


def stated_strengths(element: Element, name: str, plate: str = "") -> Iterator[tuple[float, str]]:
    """Each in MPa, with where it stands. ``name`` is a field of ``Material``."""
    for material in element.materials:
        if (value := getattr(material, name)) and value > 0:
            yield value, f'the material "{material.name}"'
    for key, value in element.properties.items():
        unit = _unit_in(key, name)
        if unit is None or isinstance(value, bool):
            continue
        if isinstance(value, float) and key.endswith(f".{_STANDARD[name]}"):
            strength = float(value)
        elif _is_about(key, plate or ("concrete" if name == "compressive_strength" else "")) is False:
            continue
        else:
            strength = float(value) if isinstance(value, Scaled) and not unit else _strength(value, unit)
        if strength > 0:
            yield strength, key


def _strength(value: str | float, unit: str) -> float:
    number = value.written if isinstance(value, Scaled) else value
    for text in (str(number), f"{number} {unit}"):
        try:
            return parse_quantity(text, Dim.STRESS)
        except ValueError:
            continue
    return 0.0


def unitless_strengths(element: Element, name: str) -> list[str]:
    return [
        key
        for key, value in element.properties.items()
        if _unit_in(key, name) == "" and re.fullmatch(r"[\d.,]*[1-9][\d.,]*", str(value).strip())
    ]
