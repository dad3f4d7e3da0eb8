"""What classes, names, materials and properties say of an element. Geometry decides; these break ties."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal

from bim_bridge.model import Element
from bim_bridge.model.materials import Steel, concrete_strength, is_unclear_grade, steel_grade
from .stated_materials import is_placeholder, is_unplaced, material_texts, stated_strengths, unitless_strengths

MaterialKind = Literal["steel", "concrete", "surfacing"] | None

_STEEL_YIELDS = (150.0, 1200.0)  # Outside this range of structural steels, a stated value is in the wrong unit.
_TENSILE_STRENGTHS = (250.0, 1500.0)  # Likewise, from mild steel to high-strength bolts.
_STEEL_MODULI = (180e3, 220e3)  # Likewise, for every steel.
_CONCRETE_STRENGTHS = (8.0, 200.0)  # Likewise, from blinding to ultra-high-performance concrete.
_CONCRETE_MODULI = (10e3, 60e3)  # Likewise, from lightweight concrete to the stiffest.
_NOT_BUILT = (
    "IfcReinforcing", "IfcTendon", "IfcOpening", "IfcVirtual", "IfcSpace", "IfcAnnotation", "IfcGeographic", "IfcSite",
    "IfcEarthworks", "IfcGeo", "IfcSurfaceFeature", "IfcVoiding", "IfcAlignment",
)  # fmt: skip
_SERVICES = ("IfcPipe", "IfcDuct", "IfcCable", "IfcFlow", "IfcSign", "IfcLight", "IfcLamp", "IfcDistribution")
_CONCRETE = re.compile(r"concrete|b[eé]ton|hormig|calcestruzzo|コンクリート|混凝土", re.IGNORECASE)
_HAUNCH = re.compile(r"haunch(?!ed)", re.IGNORECASE)
_STEEL = re.compile(r"steel|stahl(?!beton)|acier|acero|acciaio|staal|鋼|钢", re.IGNORECASE)
_BEARING = re.compile(
    r"bearing(?!.{0,3}stiff)|(?<!wider)lager(?!steife)|appui|apoyo|oplegging|elastomer|支承|支座", re.IGNORECASE
)
_SURFACING = re.compile(r"asphalt|wearing|surfacing|overlay|pavement|belag|enrob|舗装|铺装", re.IGNORECASE)
_FURNITURE = re.compile(
    r"planter|(noise|sound|acoustic).?(wall|barrier|screen|panel)|lärmschutz|遮音|声屏障", re.IGNORECASE
)
_PLACEHOLDER = 'The material "{}" looks like a default that no one chose, so its strength is not used.'
_UNPLACED = "The steel {} holds for only some of a girder's plates, and it is not said which, so it is not used."


def words(element: Element) -> str:
    return " ".join((element.name, element.type_name, element.predefined_type, *(m.name for m in element.materials)))


def label(element: Element) -> str:
    """How a message names it."""
    return f"{element.ifc_class} #{element.ref.id}" + (f' "{element.name}"' if element.name else "")


def is_built(element: Element) -> bool:
    """False for bars, tendons, voids, ground and markers, which are never members."""
    return not element.ifc_class.startswith(_NOT_BUILT)


def is_earth(element: Element) -> bool:
    """Ground and fill, but not what is dug out of them."""
    return element.ifc_class.startswith(("IfcEarthworks", "IfcGeo")) and element.ifc_class != "IfcEarthworksCut"


def is_service(element: Element) -> bool:
    return element.ifc_class.startswith(_SERVICES)


def is_furniture(element: Element) -> bool:
    """Whether it is said to be something that a deck only carries, and so no barrier or sidewalk."""
    named = bool(_FURNITURE.search(words(element)))
    return named or is_service(element) or element.ifc_class.startswith(("IfcFurni", "IfcSystemFurni"))


def is_bearing(element: Element) -> bool:
    return element.ifc_class == "IfcBearing" or bool(_BEARING.search(words(element)))


def material_kind(element: Element) -> MaterialKind:
    """None where nothing says, or where it is said to be of both steel and concrete."""
    if element.ifc_class in ("IfcPavement", "IfcCourse") or _SURFACING.search(words(element)):
        return "surfacing"
    names = [each.text for each in material_texts(element)]
    steel = any(_STEEL.search(name) or steel_grade(name) for name in names)
    concrete = any(_CONCRETE.search(name) or concrete_strength(name) for name in names)
    if steel:
        return None if concrete or element.ifc_class.startswith("IfcSlab") else "steel"
    return "concrete" if concrete or element.ifc_class.startswith("IfcSlab") or _HAUNCH.search(words(element)) else None


def unclear_grade(element: Element, plate: str = "") -> str | None:
    """A name of its steel that gives no one strength, such as "Q235" or "S460/355"."""
    texts = [each for each in material_texts(element, plate) if not is_placeholder(each.text)]
    own = [each for each in texts if each.is_of_plate and not each.is_unplaced and steel_grade(each.text)]
    return next((x.text for x in texts if is_unclear_grade(x.text) and (x.is_of_plate or not own)), None)


def _named_materials(element: Element, warnings: list[str], plate: str = "") -> Iterator[str]:
    """The names that may give a strength."""
    for name, where, _, holds_somewhere in material_texts(element, plate):
        if holds_somewhere:
            warnings += [_UNPLACED.format(f"{name} in {where}")] * bool(steel_grade(name))
        elif not is_placeholder(name):
            yield name
        elif steel_grade(name) or concrete_strength(name):
            warnings.append(_PLACEHOLDER.format(name))


def _plausible(value: float | None, limits: tuple[float, float], what: str, warnings: list[str]) -> float | None:
    if value is None or limits[0] <= value <= limits[1]:
        return None if value is None else float(f"{value:.7g}")
    warnings.append(f"The model gives {what} of {value:.4g} MPa, which cannot be meant; it is not used.")
    return None


def _stated(element: Element, name: str, warnings: list[str], plate: str = "") -> float | None:
    """The least that its materials or its own property sets give."""
    stated = list(stated_strengths(element, name, plate))
    if stated and all(is_unplaced(where, plate) for _, where in stated):
        warnings.append(_UNPLACED.format(f"in {stated[0][1]}"))
        return None
    values = [value for value, _ in stated]
    if values and element.materials and all(is_placeholder(each.name) for each in element.materials):
        warnings.append(_PLACEHOLDER.format(element.materials[0].name))
        return None
    for key in () if values else unitless_strengths(element, name):
        warnings.append(
            f'The property "{key}" states a strength with no unit, so it is not used. '
            "To use it, give its key and its unit in the project file's properties."
        )
    return min(values, default=None)


def steel_of(element: Element, warnings: list[str], plate: str = "") -> Steel | None:
    """From stated strengths, else from a grade name. ``plate`` is "top flange", say, for properties that name it."""
    F_y = _plausible(
        _stated(element, "yield_strength", warnings, plate), _STEEL_YIELDS, "steel a yield strength", warnings
    )
    F_u = _plausible(
        _stated(element, "tensile_strength", warnings, plate), _TENSILE_STRENGTHS, "steel a tensile strength", warnings
    )
    moduli = [m.modulus for m in element.materials if m.modulus and not m.compressive_strength]
    E = _plausible(min(moduli, default=None), _STEEL_MODULI, "steel a modulus", warnings)
    if F_y and F_u and F_u < F_y:
        warnings.append(f"The model gives steel a tensile strength of {F_u:.4g} MPa, below its yield; neither is used.")
        F_y = F_u = None
    grade = next(filter(None, map(steel_grade, _named_materials(element, warnings, plate))), None)
    listed = [each for material in element.materials if (each := steel_grade(material.name))]
    if grade in listed and len(set(listed)) > 1:
        grade = min(listed, key=lambda each: each.yields[0][1])
        warnings.append(
            f"{label(element)} has several steels and does not say where; all of it is taken as {grade.name}."
        )
    if unclear := unclear_grade(element, plate):
        grade = None
        warnings += [f'The model names the steel "{unclear}", which gives no one known strength.'] * (F_y is None)
    if grade is None and F_y is None and F_u is None:
        return None
    return Steel(grade=grade.name if grade else None, yield_strength=F_y, tensile_strength=F_u, modulus=E)


def is_in_doubt(warnings: Iterable[str]) -> bool:
    """Whether the warnings about a strength show that the model states one. A program's default states nothing."""
    return any(not each.endswith(_PLACEHOLDER.partition("{}")[2]) for each in warnings)


def least_yield(element: Element) -> float:
    """To rank steels by; zero if it is unknown."""
    steel = steel_of(element, [])
    return (steel and steel.yield_at(0.0)) or 0.0


def concrete_of(element: Element, warnings: list[str]) -> tuple[float | None, float | None]:
    """The cylinder strength and the modulus."""
    f_c = _plausible(
        _stated(element, "compressive_strength", warnings), _CONCRETE_STRENGTHS, "concrete a strength", warnings
    )
    moduli = [m.modulus for m in element.materials if m.modulus and not m.yield_strength]
    E = _plausible(min(moduli, default=None), _CONCRETE_MODULI, "concrete a modulus", warnings)
    return f_c or next(filter(None, map(concrete_strength, _named_materials(element, warnings, "concrete"))), None), E


def weakest_concrete(elements: Iterable[Element], warnings: list[str]) -> tuple[float | None, float | None]:
    """The strength and modulus of the weakest; unknown if the strength of any is."""
    stated = [concrete_of(element, warnings) for element in dict.fromkeys(elements)]
    return min(stated, key=lambda each: each[0] or 0.0, default=(None, None))


def tensile_strength_of(element: Element, warnings: list[str]) -> float | None:
    return _plausible(
        _stated(element, "tensile_strength", warnings), _TENSILE_STRENGTHS, "studs a tensile strength", warnings
    )


def bolt_grade(element: Element) -> Literal["A325", "A490"] | None:
    text = " ".join([words(element), *(value for value in element.properties.values() if isinstance(value, str))])
    if re.search(r"A[ _-]?325", text, re.IGNORECASE):
        return "A325"
    return "A490" if re.search(r"A[ _-]?490", text, re.IGNORECASE) else None
