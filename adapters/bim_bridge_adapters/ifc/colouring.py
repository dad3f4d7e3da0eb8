"""Colours a model's bodies by status, in a way that can be undone.

An item may have one style. One that has a style already, or that elements of different statuses share, is copied, and
the body is pointed at the copy. A comment after that line keeps the items that it had. A copy joins the layers
of its original, and a comment after each such layer names what was added to it.
"""

import re
from collections import defaultdict
from collections.abc import Mapping

from bim_bridge.model import ElementStatus
from bim_bridge_adapters.palette import COLOURS
from . import step_text
from .additions import Additions
from .property_sets import PREFIX
from .read.shapes import body_items
from .read.step import MALFORMED, Entity, StepFile
from .step_text import bracketed

_WAS = f"/*{PREFIX}was".encode()
_ITEMS = re.compile(rb"(\([#\d,\s]*\))(\s*\)\s*;)(?=\s*\Z)")
_CHANGED = re.compile(rb"(\([#\d,]*\))(\s*\)\s*;)" + re.escape(_WAS) + rb"(\([#\d,\s]*\))\*/")
_ADDED = f"/*{PREFIX}added".encode()
_LAYERS = (b"IFCPRESENTATIONLAYERASSIGNMENT", b"IFCPRESENTATIONLAYERWITHSTYLE")
_ASSIGNED = re.compile(rb"\A((?:[^')]|'[^']*+')*#\d+)(.*;)", re.S)  # up to the last item of its first list
_JOINED = re.compile(re.escape(_ADDED) + rb"((?:,#\d+)+)\*/")


def coloured(text: bytes, statuses: Mapping[int, ElementStatus], file: StepFile, additions: Additions) -> bytes:
    """``statuses`` is by STEP id. A body that several elements share takes the worst of theirs."""
    painter, changed = _Painter(file, additions), {}
    done: set[Entity] = set()
    for number in sorted(statuses, key=lambda number: list(COLOURS).index(statuses[number])):
        try:
            for body in (body for body in _bodies(file.entities[number]) if body not in done):
                done.add(body)
                if items := painter.items(body, statuses[number]):
                    changed[body.id] = items.encode()
        except MALFORMED:  # the reader has reported it as unread
            continue
    edits = {}
    for each in step_text.statements(text) if changed else ():
        if each.id in changed:
            edits[each] = _ITEMS.sub(changed[each.id] + rb"\2" + _WAS + rb"\1*/", text[slice(*each.span)])
        elif each.kind in _LAYERS and (copies := [c for item in each.references for c in painter.copies.get(item, ())]):
            added = ",".join(["", *copies]).encode()
            edits[each] = _ASSIGNED.sub(rb"\1" + added + rb"\2" + _ADDED + added + b"*/", text[slice(*each.span)])
    return step_text.replaced(text, edits)


def uncoloured(text: bytes) -> tuple[bytes, set[int]]:
    """The text with each body's and layer's own items back, and the items that were in their place."""
    *pieces, rest = _JOINED.split(text)
    layers = (b"".join(before.rsplit(added, 1)) for before, added in zip(pieces[::2], pieces[1::2], strict=True))
    text = b"".join([*layers, rest])
    copies = {int(number) for match in _CHANGED.finditer(text) for number in re.findall(rb"\d+", match[1])}
    return _CHANGED.sub(rb"\3\2", text), copies


def _bodies(product: Entity) -> list[Entity]:
    solids = set(body_items(product))
    return [shape for shape in product[6][2] if solids.intersection(shape[3])] if solids else []


class _Painter:
    def __init__(self, file: StepFile, additions: Additions) -> None:
        self._additions = additions
        self._taken = {
            int(item[1])
            for style in file.of("IFCSTYLEDITEM", "IFCINDEXEDCOLOURMAP")
            if (item := re.match(r"\s*\(\s*#(\d+)", style.text))
        }
        self._painted: dict[tuple[Entity, ElementStatus], str] = {}
        self.copies: dict[int, dict[str, None]] = defaultdict(dict)
        """The copies of each item and representation, by its STEP id."""

    def items(self, shape: Entity, status: ElementStatus) -> str | None:
        """Paints the items of a representation. Gives the list that it needs in place of its own, if it needs one."""
        items = [self._item(item, status) for item in shape[3]]
        return None if items == [f"#{item.id}" for item in shape[3]] else bracketed(items)

    def _item(self, item: Entity, status: ElementStatus) -> str:
        if (item, status) not in self._painted:
            paint = self._mapped if item.kind == "IFCMAPPEDITEM" else self._solid
            self._painted[item, status] = painted = paint(item, status)
            if painted != f"#{item.id}":
                self.copies[item.id][painted] = None
        return self._painted[item, status]

    def _solid(self, item: Entity, status: ElementStatus) -> str:
        own = self._additions.add(item.kind + item.text.strip()) if item.id in self._taken else f"#{item.id}"
        self._taken.add(item.id)
        self._additions.paint(own, status)
        return own

    def _mapped(self, item: Entity, status: ElementStatus) -> str:
        source, target = item.take(2)
        origin, shape = source.take(2)
        if items := self.items(shape, status):
            kind = step_text.string(shape.string(2))
            copy = self._additions.shared(f"IFCSHAPEREPRESENTATION(#{shape[0].id},'Body',{kind},{items})")
            self.copies[shape.id][copy] = None
            mapped = self._additions.shared(f"IFCREPRESENTATIONMAP(#{origin.id},{copy})")
        elif item.id in self._taken:
            mapped = f"#{source.id}"
        else:
            return f"#{item.id}"
        return self._additions.add(f"IFCMAPPEDITEM({mapped},#{target.id})")
