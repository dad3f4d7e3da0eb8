"""The statements that we add to a user's file, numbered on from its own and spelt for its schema."""

import base64
import hashlib
import re
import string
from collections.abc import Iterable

from bim_bridge.model import ElementStatus
from bim_bridge_adapters.palette import COLOURS
from . import step_text
from .property_sets import DEFINITIONS, PREFIX, Property
from .step_text import bracketed

_LABEL_LENGTH = 255
_LETTERS = string.ascii_uppercase + string.ascii_lowercase
_TO_IFC = str.maketrans(_LETTERS + string.digits + "+/", string.digits + _LETTERS + "_$")
_EMPTY = b"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('Property sets that bim-bridge writes'),'2;1');
FILE_NAME('BimBridge','2000-01-01T00:00:00',(''),(''),'bim-bridge','bim-bridge','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
ENDSEC;
END-ISO-10303-21;
"""


def label(text: str) -> str:
    return step_text.string(text[:_LABEL_LENGTH])


class Additions:
    def __init__(self, text: bytes) -> None:
        self.lines: list[str] = []
        self.is_2x3 = bool(re.search(rb"(?i)FILE_SCHEMA\s*\(\s*\(\s*'IFC2X", text[:65536]))
        self._last = step_text.highest_id(text)
        self._shared: dict[str, str] = {}
        self._spelt: dict[Property, str] = {}
        project = re.search(rb"IFCPROJECT\s*\(\s*'([^']*)'", text)
        self._project = project[1] if project else b""
        # IFC2X3 requires an owner history of all that has a GlobalId; later schemas do not.
        histories = step_text.outside_strings(rb"(#\d+)\s*=\s*IFCOWNERHISTORY\b", text)
        self._history = next(histories, b"$").decode() if self.is_2x3 else "$"

    def add(self, statement: str) -> str:
        self._last += 1
        self.lines.append(f"#{self._last}={statement};")
        return f"#{self._last}"

    def shared(self, statement: str) -> str:
        """Adds it only the first time."""
        if statement not in self._shared:
            self._shared[statement] = self.add(statement)
        return self._shared[statement]

    def root(self, *names: object) -> str:
        """The first two attributes of a rooted entity: a GlobalId made from ``names``, and the owner history."""
        return f"'{stable_guid(self._project, *names)}',{self._history}"

    def add_set(self, name: str, properties: Iterable[Property], holders: list[str]) -> None:
        values = bracketed(self._add_property(item) for item in properties)
        added = self.add(f"IFCPROPERTYSET({self.root(name, holders, 'set')},{label(name)},$,{values})")
        self.add(f"IFCRELDEFINESBYPROPERTIES({self.root(name, holders, 'relation')},$,$,{bracketed(holders)},{added})")

    def _add_property(self, item: Property) -> str:
        if item not in self._spelt:
            self._spelt[item] = self._statement(item)
        return self.add(self._spelt[item])

    def _statement(self, item: Property) -> str:
        if isinstance(item.value, str):
            value = step_text.string(item.value) if item.type == "IFCTEXT" else label(item.value)
        else:
            value = step_text.real(item.value)
        unit = self.shared("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)") if item.type == "IFCLENGTHMEASURE" else "$"
        return f"IFCPROPERTYSINGLEVALUE({label(item.name)},$,{item.type}({value}),{unit})"

    def paint(self, item: str, status: ElementStatus) -> None:
        colour = self.shared(f"IFCCOLOURRGB($,{','.join(map(step_text.real, COLOURS[status]))})")
        rendering = self.shared(f"IFCSURFACESTYLERENDERING({colour},0.,$,$,$,$,$,$,.NOTDEFINED.)")
        style = self.shared(f"IFCSURFACESTYLE('{PREFIX}{status}',.BOTH.,({rendering}))")
        if self.is_2x3:
            style = self.shared(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))")
        self.add(f"IFCSTYLEDITEM({item},({style}),$)")


def stable_guid(*names: object) -> str:
    digest = hashlib.sha256(repr(names).encode()).digest()[:16]
    return base64.b64encode(b"\0\0" + digest).decode()[2:].translate(_TO_IFC)


def property_set_templates() -> bytes:
    """Our property sets as an IFC4 library of property-set templates."""
    to = Additions(_EMPTY)
    sets = []
    for name, (applicable, purpose, properties) in DEFINITIONS.items():
        members = bracketed(
            to.add(
                f"IFCSIMPLEPROPERTYTEMPLATE({to.root(name, key)},{label(key)},{step_text.string(meaning)},"
                f".P_SINGLEVALUE.,'{measure}',$,$,$,$,$,.READONLY.)"
            )
            for key, (measure, meaning) in properties.items()
        )
        head = f"{to.root(name)},{label(name)},{step_text.string(purpose)}"
        sets.append(to.add(f"IFCPROPERTYSETTEMPLATE({head},.PSET_OCCURRENCEDRIVEN.,'{applicable}',{members})"))
    project = to.add(f"IFCPROJECT({to.root('project')},'bim-bridge property sets',$,$,$,$,$,$)")
    to.add(f"IFCRELDECLARES({to.root('declares')},$,$,{project},{bracketed(sets)})")
    return step_text.appended(_EMPTY, to.lines)
