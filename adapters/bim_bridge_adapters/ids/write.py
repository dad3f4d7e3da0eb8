"""The two IDS files: what a model must carry, and that a checked model passes."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from bim_bridge_adapters.ifc.property_sets import FINDING, PROPOSED, RESULT
from bim_bridge_adapters.xml_text import document, node

_NAMESPACES = {
    "xmlns": "http://standards.buildingsmart.org/IDS",
    "xmlns:xs": "http://www.w3.org/2001/XMLSchema",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": "http://standards.buildingsmart.org/IDS http://standards.buildingsmart.org/IDS/1.0/ids.xsd",
}
_SCHEMAS = "IFC2X3 IFC4 IFC4X3_ADD2"
_WITH_MATERIAL_SETS = "IFC4 IFC4X3_ADD2"  # IFC2X3 has strengths as attributes of entities that IDS cannot reach.
_OCCURS = {"required": ("1", "unbounded"), "optional": ("0", "unbounded"), "prohibited": ("0", "0")}
_MEMBERS = "IFC(BEAM|COLUMN|FOOTING|PLATE|SLAB)(STANDARDCASE)?"  # Not a list, as only IFC4 has all of these.
_GRADES = "A709|M270|A572|A588|A992|HPS|S[2-4][0-9]{2}|SMA?[45][0-9]0|SS400|STK[45][0-9]0"
_STEEL = f"((([Ss]tructural|STRUCTURAL|[Ww]eathering|Metal -) )?([Ss]teel|STEEL)|.*({_GRADES})).*"
_STUD_STEEL = r".*(A108|[Ss]tud|STUD).*"
_CONCRETE = r".*([Cc]oncrete|CONCRETE|[Bb][eé]ton|C[0-9]{2}/[0-9]{2,3}|コンクリート).*"
_MEGA = 1e6


def model_requirements() -> bytes:
    def strength(name: str, pattern: str, group: str, key: str, least: float, most: float, **how: str) -> Element:
        limits = _restricted("xs:double", minInclusive=[f"{least * _MEGA:.0f}"], maxInclusive=[f"{most * _MEGA:.0f}"])
        named = node("attribute", _value("name", "Name"), node("value", _restricted("xs:string", pattern=[pattern])))
        return _specification(
            name,
            f"Give {group}.{key} on the material, from {least:g} to {most:g} MPa, in the file's unit of pressure.",
            "optional",
            [_entity("IFCMATERIAL"), named],
            [_property(group, key, node("value", limits), "IFCPRESSUREMEASURE", **how)],
            _WITH_MATERIAL_SETS,
        )

    fasteners = _entity("IFCMECHANICALFASTENER")
    return _ids(
        "What bim-bridge needs of a model",
        "A model that meets this gives the checks all the sizes and strengths that a model can. The design code, "
        "traffic and loads come from a project file, or for a first look from --code and --assume-typical. "
        "The strengths of an IFC2X3 model are not tested.",
        _specification(
            "Members have a shape and a material",
            "Model each member as a solid at its true size, and give it a material. Sizes are measured from the solid.",
            "required",
            [node("entity", node("name", _restricted("xs:string", pattern=[_MEMBERS])))],
            [node("attribute", _value("name", "Representation")), node("material")],
        ),
        strength("Steel states its yield strength", _STEEL, "Pset_MaterialSteel", "YieldStress", 150, 1200),
        strength(
            "Steel has a plausible tensile strength, if it states one; bolted splices need it",
            _STEEL,
            "Pset_MaterialSteel",
            "UltimateStress",
            250,
            1500,
            cardinality="optional",
        ),
        strength("Studs state their tensile strength", _STUD_STEEL, "Pset_MaterialSteel", "UltimateStress", 250, 1500),
        strength("Concrete states its strength", _CONCRETE, "Pset_MaterialConcrete", "CompressiveStrength", 8, 200),
        _specification(
            "Studs and bolts have a shape and a material",
            "Model each as a solid, and name its grade in the material, as in ASTM F3125 Grade A325.",
            "optional",
            [fasteners],
            [node("attribute", _value("name", "Representation")), node("material")],
        ),
    )


def checks_pass() -> bytes:
    def checked() -> list[Element]:
        return [_property(RESULT, "Status")]

    at_most_one = node("value", _restricted("xs:double", maxInclusive=["1"]))
    ratio = _property(RESULT, "Ratio", at_most_one, "IFCRATIOMEASURE", cardinality="optional")
    return _ids(
        "Every check of bim-bridge passes",
        "For the .checked.ifc that bim-bridge writes. A model with no results does not pass, nor an incomplete one. "
        "It cannot see whether the model was changed afterwards; bim-bridge inspect can.",
        _specification(
            "Every checked element passes",
            f"{RESULT}.Reason says why an element does not.",
            "required",
            checked(),
            [_property(RESULT, "Status", _value("value", "pass"), "IFCLABEL"), ratio],
        ),
        _specification(
            "The run as a whole passes",
            "A check may fail, or be missing, on a part that the model does not show. See results.json.",
            "required",
            checked(),
            [_property(RESULT, "Verdict", _value("value", "pass"), "IFCLABEL")],
        ),
        _specification(
            "No element has an open finding",
            f"{FINDING}.Description says how it differs from what was calculated.",
            "prohibited",
            [_property(FINDING, "Status", _value("value", "open"), "IFCLABEL")],
        ),
        _specification(
            "No fastener is only proposed",
            "Put the designer's own studs and bolts in their place.",
            "prohibited",
            [_entity("IFCMECHANICALFASTENER"), _property(PROPOSED, "Element")],
        ),
    )


def _ids(title: str, description: str, *specifications: Element) -> bytes:
    info = node("info", node("title", title), node("version", "1"), node("description", description))
    return document(node("ids", info, node("specifications", *specifications), **_NAMESPACES))


def _specification(
    name: str,
    instructions: str,
    occurs: str,
    applies: Sequence[Element],
    requires: Sequence[Element] = (),
    schemas: str = _SCHEMAS,
) -> Element:
    least, most = _OCCURS[occurs]
    return node(
        "specification",
        node("applicability", *applies, minOccurs=least, maxOccurs=most),
        node("requirements", *requires) if requires else None,
        name=name,
        ifcVersion=schemas,
        instructions=instructions,
    )


def _value(tag: str, text: str) -> Element:
    return node(tag, node("simpleValue", text))


def _restricted(base: str, **facets: Sequence[str]) -> Element:
    listed = (node(f"xs:{facet}", value=value) for facet, values in facets.items() for value in values)
    return node("xs:restriction", *listed, base=base)


def _entity(name: str) -> Element:
    return node("entity", _value("name", name))


def _property(group: str, name: str, value: Element | None = None, measure: str | None = None, **how: str) -> Element:
    return node("property", _value("propertySet", group), _value("baseName", name), value, dataType=measure, **how)
