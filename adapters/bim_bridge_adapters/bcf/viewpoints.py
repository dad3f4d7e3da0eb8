"""A topic's viewpoint and its snapshot."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element as Node

from bim_bridge.model import Element, Finding, Floats, Results
from bim_bridge_adapters.palette import COLOURS, DIFFERENCE
from bim_bridge_adapters.places import box_of, deck_bars, edges_of, elements_of, largest_first
from bim_bridge_adapters.xml_text import document, node
from .camera import FIELD_OF_VIEW, Camera, aim, aim_at, at_places, size_of
from .snapshot import Scene
from .topics import Topic, guid_of

_MOST_COMPONENTS = 1000  # The standard warns against longer lists.
_DETAIL_REACH = 900.0
_MOST_BOXES = 50  # Of a difference in very many places, the largest are outlined.
_IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")


class Viewpoint(NamedTuple):
    guid: str
    """The GUID changes with the content, as BCF servers take a viewpoint to be unchangeable."""
    xml: bytes
    snapshot: bytes
    files: list[str]
    """The models that hold what it selects."""


class SnapshotRenderer:
    def __init__(self, results: Results) -> None:
        self._results = results

    @cached_property
    def _scene(self) -> Scene:
        bars = deck_bars(self._results)
        return Scene([element for element in self._results.elements if element.ref not in bars])

    def viewpoint(self, guid: str, topic: Topic) -> Viewpoint | None:
        """None where no element of a model shows the topic."""
        if topic.difference:
            return self._of_difference(guid, topic.difference)
        worst = at_places(topic.subjects, topic.places[:1])
        if not worst:
            return None
        (name, station), colour = topic.places[0], COLOURS[topic.status]
        whole = [subject for subject in self._results.subjects if subject.structure == topic.structure]
        axis = next((subject.axis for subject in whole if subject.element == name and subject.axis), None)
        middle = self._scene.middle({subject.ref for subject in whole})
        camera, small = aim(worst, axis, station, middle), max(map(size_of, worst)) / 2
        details = [each for each in at_places(topic.details, topic.places, _DETAIL_REACH) if size_of(each) < small]
        marked = details or at_places(topic.subjects, topic.places, math.inf)
        shown = {element.ref for element in (*worst, *details)}
        snapshot, hidden = self._scene.picture(camera, shown, {element.ref for element in marked}, colour)
        selected = [subject.source for subject in topic.subjects if isinstance(subject.source, Element)]
        return _viewpoint(guid, selected, snapshot, _shown(selected, hidden, marked, colour), _camera(camera))

    def _of_difference(self, guid: str, finding: Finding) -> Viewpoint | None:
        """Looks at its largest place. Each place is outlined, as it may be empty space or lie inside concrete."""
        boxes = [box_of(place) for place in largest_first(finding)[:_MOST_BOXES]]
        if not boxes or not any(element.solids for element in self._results.elements):
            return None
        selected, colour = elements_of(finding, self._results), COLOURS["incomplete"]
        whole = [subject for subject in self._results.subjects if subject.structure == finding.structure]
        axis = next((subject.axis for subject in whole if subject.axis), None)
        middle = self._scene.middle({subject.ref for subject in whole})
        camera, refs = aim_at(boxes[0].vertices, axis, middle), {element.ref for element in selected}
        snapshot, hidden = self._scene.picture_of_boxes(camera, boxes, refs, colour, DIFFERENCE)
        lines = (
            node("Line", _vector("StartPoint", start / 1000), _vector("EndPoint", end / 1000))
            for box in boxes
            for start, end in edges_of(box)
        )
        shown = _shown(selected, hidden, selected, colour)
        return _viewpoint(guid, selected, snapshot, shown, _camera(camera), node("Lines", *lines))


def _viewpoint(topic: str, selected: Iterable[Element], snapshot: bytes, *content: Node) -> Viewpoint:
    root = node("VisualizationInfo", *content)
    root.set("Guid", guid := guid_of(topic, document(root)))
    return Viewpoint(guid, document(root), snapshot, sorted({element.ref.file for element in selected}))


def _shown(
    selected: Sequence[Element], hidden: Sequence[Element], marked: Sequence[Element], colour: Sequence[float]
) -> Node:
    code = "".join(f"{round(255 * share):02X}" for share in colour)
    return node(
        "Components",
        node("Selection", *_components(selected)) if selected else None,
        node("Visibility", node("Exceptions", *_components(hidden)) if hidden else None, DefaultVisibility="true"),
        node("Coloring", node("Color", *_components(marked), Color=code)) if marked else None,
    )


def _components(elements: Iterable[Element]) -> list[Node]:
    """An id that is no IFC GlobalId, as some exporters write, may only stand as the authoring tool's."""
    return [
        node("Component", IfcGuid=guid)
        if _IFC_GUID.fullmatch(guid)
        else node("Component", node("AuthoringToolId", guid))
        for guid in list(dict.fromkeys(element.guid for element in elements))[:_MOST_COMPONENTS]
    ]


def _vector(tag: str, values: Floats) -> Node:
    return node(tag, *(node(axis, repr(round(v, 6) + 0.0)) for axis, v in zip("XYZ", values.tolist(), strict=True)))


def _camera(camera: Camera) -> Node:
    return node(
        "PerspectiveCamera",
        _vector("CameraViewPoint", camera.eye / 1000),
        _vector("CameraDirection", camera.axes[2]),
        _vector("CameraUpVector", camera.axes[1]),
        node("FieldOfView", f"{FIELD_OF_VIEW:g}"),
    )
