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
    r"|overlay|wearing|barrier|parapet|grout|closure|diaphragm|cross ?frame|connect(or|ion)|anchor|\b(sole|shim|filler)"
)
_IN_ENGLISH = {
    "top flange": r"\btf\b|ober(gurt|flansch)|上フランジ|上翼[缘板]",
    "bottom flange": r"\bbf\b|unter(gurt|flansch)|下フランジ|下翼[缘板]",
    "flange": r"\bflg?s?\b|\bgurt|flansch|フランジ|翼[缘板]",
    "web": r"\bsteg|ウェブ|腹板",
}
_SIDES = {"top flange": r"\b(top|upper)", "bottom flange": r"\b(bot|btm|lower)"}
_SOMEWHERE = re.compile(r"\b(tension|compression|pier|support|mid ?span|positive|negative|hogging|sagging|hybrid)\b")
"""Words that confine a steel to some of a girder's plates, and do not say which."""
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
    is_unplaced: bool = False
    """Whether it holds for only some plates. It then gives no strength, but may cast doubt on one."""


@lru_cache(maxsize=4096)
def plain_words(key: str) -> str:
    """A property's name in lower case, with spaces between its words and round its dots."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub("MPa|kPa", lambda unit: unit[0].lower(), key))
    return " ".join(re.findall(r"[^\W_]+|\.", spaced.lower()))


def is_placeholder(name: str) -> bool:
    """Whether a material has the name of a program's default."""
    return bool(_PLACEHOLDER.search(plain_words(name)))


@lru_cache(maxsize=4096)
def _plates_in(text: str) -> frozenset[str]:
    """The plates that a property's own name speaks of, else those that the name of its set does."""
    words = plain_words(text)
    for english, pattern in _IN_ENGLISH.items():
        words = re.sub(pattern, f" {english} ", words)
    own = words.rpartition(" . ")[2]
    naming = own if re.search("flange|web", own) else words
    sides = ([side for side, pattern in _SIDES.items() if re.search(pattern, each)] for each in (own, words))
    flanges = next(filter(None, sides), list(_SIDES)) if "flange" in naming else []
    return frozenset([*flanges, *["web"] * ("web" in naming)])


def _is_about(key: str, plate: str) -> bool | None:
    """True if a property names the plate, False if it names another part, and None if it names none."""
    if plate and _OTHER_PARTS.search(plain_words(key)):
        return False
    return plate in _plates_in(key) if _plates_in(key) else None


def is_unplaced(text: str, plate: str) -> bool:
    """Whether it may or may not hold for a plate of a girder, as "Tension Flange Material" or "Hybrid HPS 70W"."""
    words = plain_words(text)
    naming = words if _plates_in(text) else words.rpartition(" . ")[2]
    return plate in (*_SIDES, "web") and bool(_SOMEWHERE.search(naming))


@lru_cache(maxsize=4096)
def _names_a_material(key: str) -> bool:
    words = plain_words(key)
    found = [match.end() for match in _MATERIAL_KEY.finditer(words)]
    return bool(found) and found[-1] > words.rfind(" . ") and not key.startswith("BimBridge")


def material_texts(element: Element, plate: str = "") -> Iterator[MaterialText]:
    """Properties about this plate, then its materials, then properties about no part in particular, then its name."""
    keys = [key for key in element.properties if _names_a_material(key)]
    stated = [(text, key, _is_about(key, plate)) for key in keys if (text := _with_specification(element, key))]
    texts = [MaterialText(text, key, True, is_unplaced(key, plate)) for text, key, is_about in stated if is_about]
    texts += [MaterialText(each.name, f'the material "{each.name}"') for each in element.materials]
    texts += [MaterialText(x, key, False, is_unplaced(key, plate)) for x, key, is_about in stated if is_about is None]
    for name in (element.name, element.type_name):  # alone, "S355" is as likely the mark of a piece
        is_slab = element.ifc_class.startswith("IfcSlab")
        if concrete_strength(name) if is_slab else _SIZE.search(name) and steel_grade(name):
            texts.append(MaterialText(name, "the name"))
    for each in texts:  # the text itself may say where it holds: "HPS 70W, bottom flange"
        if plate not in (*_SIDES, "web") or plate in (_plates_in(each.text) or [plate]):
            is_own_name = each.where == "the name" and not _plates_in(each.text)  # as "Pier girder PL20x400 S355"
            yield each._replace(is_unplaced=each.is_unplaced or (is_unplaced(each.text, plate) and not is_own_name))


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
        is_elsewhere = plate in (*_SIDES, "web") and plate not in (_plates_in(material.name) or [plate])
        if (value := getattr(material, name)) and value > 0 and not is_elsewhere:
            yield value, f'the material "{material.name}"'
    for key, value in element.properties.items():
        unit = _unit_in(key, name)
        if unit is None or isinstance(value, bool):
            continue
        is_standard = isinstance(value, float) and key.endswith(f".{_STANDARD[name]}")
        part = plate or ("concrete" if name == "compressive_strength" else "")
        if _is_about(key, part) is False and (plate or not is_standard):
            continue
        if is_standard:
            strength = float(value)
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
