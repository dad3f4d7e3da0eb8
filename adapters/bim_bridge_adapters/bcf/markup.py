"""One topic's markup, changed in place so that all that people have added to it stays."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from bim_bridge.model.revisions import Spot
from bim_bridge_adapters.xml_text import node
from .topics import guid_of

AUTHOR = "bim-bridge"
_TOPIC_ORDER = (
    "ReferenceLink", "Title", "Priority", "Index", "Labels", "CreationDate", "CreationAuthor", "ModifiedDate",
    "ModifiedAuthor", "DueDate", "AssignedTo", "Stage", "Description", "BimSnippet", "DocumentReference",
    "RelatedTopic",
)  # fmt: skip
_MARKUP_ORDER = ("Header", "Topic", "Comment", "Viewpoints")
_TRACK = re.compile(
    r"\[bim-bridge\s+(open|unconfirmed|closed)\s+(\w+):([\s\w]*)(?:@\s*(\w+)((?:\s+-?\d{1,15}){5})\s*)?\]"
)


class Track(NamedTuple):
    """What the last check made of a topic. It ends the description, which every BCF program keeps."""

    state: str
    numbers: str
    rows: frozenset[str]
    spot: Spot | None = None

    def __str__(self) -> str:
        words = sorted(self.rows)
        if self.spot:
            words += ["@", self.spot.kind, *(str(round(mm)) for mm in (*self.spot.stretch, *self.spot.point))]
        return f"[bim-bridge {self.state} {self.numbers}: {' '.join(words)}]"


class Markup:
    def __init__(self, root: Element) -> None:
        self.root = root
        self.topic = next(root.iter("Topic"))

    @classmethod
    def new(cls, guid: str, kind: str, index: int, label: str, date: str) -> "Markup":
        fields = {"Title": "", "Index": str(index), "Labels": label, "CreationDate": date, "CreationAuthor": AUTHOR}
        topic = node("Topic", *(node(*field) for field in fields.items()), Guid=guid, TopicType=kind)
        return cls(node("Markup", topic))

    @property
    def guid(self) -> str:
        return self.topic.get("Guid", "").lower()

    @property
    def index(self) -> int:
        text = self.get("Index").strip()
        return int(text) if text.isdecimal() and len(text) < 9 else 0

    @property
    def track(self) -> Track | None:
        found = _TRACK.findall(self.get("Description"))
        if not found:
            return None
        state, numbers, rows, kind, where = found[-1]
        lengths = tuple(map(float, where.split()))
        spot = Spot(kind, (lengths[0], lengths[1]), lengths[2:]) if kind else None
        return Track(state, numbers, frozenset(rows.split()), spot)

    @property
    def description(self) -> str:
        return _TRACK.sub("", self.get("Description")).strip()

    def describe(self, text: str, track: Track) -> None:
        self.put("Description", f"{text}\n{track}")

    def get(self, tag: str) -> str:
        return self.topic.findtext(tag) or ""

    def put(self, tag: str, text: str) -> None:
        for earlier in self.topic.findall(tag):
            self.topic.remove(earlier)
        _insert(self.topic, node(tag, text), _TOPIC_ORDER)

    def set_status(self, status: str) -> None:
        self.topic.set("TopicStatus", status)

    def name_files(self, names: list[str]) -> None:
        for earlier in self.root.findall("Header"):
            self.root.remove(earlier)
        if names:
            self.add(node("Header", *(node("File", node("Filename", name)) for name in names)))

    def add(self, child: Element) -> None:
        _insert(self.root, child, _MARKUP_ORDER)

    def comment(self, text: str, date: str) -> None:
        guid = guid_of(self.guid, len(self.root.findall("Comment")), date, text)
        self.add(node("Comment", node("Date", date), node("Author", AUTHOR), node("Comment", text), Guid=guid))
        self.put("ModifiedDate", date)
        self.put("ModifiedAuthor", AUTHOR)


def _insert(parent: Element, child: Element, order: tuple[str, ...]) -> None:
    """In the place that the schema gives it."""
    later = order[order.index(child.tag) + 1 :]
    parent.insert(next((at for at, other in enumerate(parent) if other.tag in later), len(parent)), child)
