"""The objectified relationships of a file, turned into look-ups."""

from collections import defaultdict

from bim_bridge_adapters.ifc.read.step import MALFORMED, Entity, StepFile, plain

Links = dict[Entity, list[Entity]]


class Relations:
    def __init__(self, file: StepFile) -> None:
        self._file = file
        self.sets = self._links("IFCRELDEFINESBYPROPERTIES", 4, 5)
        self.types = self._links("IFCRELDEFINESBYTYPE", 4, 5)
        self.materials = self._links("IFCRELASSOCIATESMATERIAL", 4, 5)
        self.wholes = self._links("IFCRELAGGREGATES", 5, 4)
        self.openings = self._links("IFCRELVOIDSELEMENT", 4, 5)
        self.containers = self._links("IFCRELCONTAINEDINSPATIALSTRUCTURE", 4, 5)

    def missing(self) -> list[Entity]:
        """What the file lists as a part of the structure, but does not hold."""
        return list(
            {each.id: each for each in (*self.containers, *self.wholes) if each.fault and not each.kind}.values()
        )

    def _links(self, kind: str, source: int, target: int) -> Links:
        links: Links = defaultdict(list)
        for relation in self._file.of(kind):
            try:
                targets = entities(relation[target])
                for each in entities(relation[source]):
                    links[each] += targets
            except MALFORMED:
                self._file.warn("Damaged relationships were skipped", relation)
        return dict(links)


def entities(attribute: object) -> list[Entity]:
    """The entities in an attribute that may hold none, one or a list."""
    value = plain(attribute)
    return [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, Entity)]
