"""Cuts each element's openings out of it. An opening that is not cut is a fault of its host, or a warning."""

from collections.abc import Sequence

from bim_bridge.model import Solid
from .booleans import subtract
from .shapes import Found, Shapes, reference_items
from .step import MALFORMED, Entity, StepFile, explain, named

_KINDS = ("IFCOPENINGELEMENT", "IFCOPENINGSTANDARDCASE", "IFCVOIDINGFEATURE")
_EDGE_FEATURES = ("IFCCHAMFEREDGEFEATURE", "IFCROUNDEDEDGEFEATURE")


class Openings:
    def __init__(self, file: StepFile, shapes: Shapes) -> None:
        self._file, self._shapes = file, shapes
        self._tools: dict[Entity, Found] = {}
        self._references: set[Entity] = set()
        """The openings whose shape is given for reference only, which says that their hosts are cut already."""
        self._hosts: dict[Entity, Entity] = {}
        self._settled: set[Entity] = set()
        """The openings that were cut, or are said to be uncut."""

    def cut(self, host: Entity, solids: Sequence[Solid], openings: Sequence[Entity]) -> Found:
        self._hosts |= dict.fromkeys(openings, host)
        if not (solids and openings):
            return solids, []
        found = {opening: self._tools_of(opening) for opening in openings}
        faults = [f"the opening {named(each)} is not cut: {why}" for each, (_, own) in found.items() for why in own]
        try:
            left, used = subtract(solids, [tool for tools, _ in found.values() for tool in tools])
        except MALFORMED as error:
            self._settled.update(openings)
            if self._references.issuperset(openings):
                self._file.warn("Openings given for reference cannot be cut, and are taken as cut already", host)
                return solids, faults
            return solids, [*faults, f"its openings are not cut: {explain(error, host)}"]
        self._settled.update(each for each, (tools, own) in found.items() if own or used.intersection(tools))
        return left, faults if left else [*faults, "its openings leave nothing of it"]

    def note_idle(self) -> None:
        """Warn of the openings that changed nothing, once every host is read."""
        for opening in dict.fromkeys([*self._hosts, *self._file.of(*_KINDS, *_EDGE_FEATURES)]):
            if opening not in self._hosts:
                self._file.warn("An opening belongs to no element, so it is not cut", named(opening))
            elif opening not in self._settled and opening not in self._references:
                shapeless = self._tools.get(opening) == ((), [])
                cause = (
                    "has no shape"
                    if shapeless
                    else "meets no material that was read: it may be misplaced, or cut already"
                )
                self._file.warn(f"An opening {cause}", f"{named(opening)} in {named(self._hosts[opening])}")

    def _tools_of(self, opening: Entity) -> Found:
        if opening not in self._tools:
            try:
                self._tools[opening] = self._read(opening)
            except MALFORMED as error:
                self._tools[opening] = (), [explain(error, opening)]
        return self._tools[opening]

    def _read(self, opening: Entity) -> Found:
        if opening[6] is None:
            return (), []
        if any(found := self._shapes.of(opening)):
            return found
        if any(found := self._shapes.of(opening, reference_items)):
            self._references.add(opening)
            return found
        return (), ["its shape is not a solid"]
