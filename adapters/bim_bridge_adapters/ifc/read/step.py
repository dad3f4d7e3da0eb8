"""A STEP file as entities with positional attributes. It knows no schema, so it drops nothing.

Records are only indexed at first. Each becomes an entity when it is referred to, and is parsed when it is used.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np

from bim_bridge.model import InputError, Ints, Problem, listed
from bim_bridge_adapters.text import text_of
from . import limits
from .records import COMMENT, Records
from .source import SPLIT, truncated

T = TypeVar("T")
_ESCAPE = re.compile(
    r"\\X2\\(?P<utf16>(?:[0-9A-F]{4})+)\\X0\\|\\X4\\(?P<utf32>(?:[0-9A-F]{8})+)\\X0\\|\\X\\(?P<byte>[0-9A-F]{2})"
    r"|\\S\\(?P<shifted>[ -~])|\\P(?P<page>[A-I])\\|\\\\",
    re.IGNORECASE | re.ASCII,
)


class UnreadableError(Exception):
    """One entity cannot be used. The rest of the file can."""


class UnsupportedError(UnreadableError):
    """Valid geometry that is not read directly. The kernel may manage it."""


class CycleError(UnreadableError):
    """An entity is defined in terms of itself."""


MALFORMED = (UnreadableError, TypeError, ValueError, LookupError, AttributeError, ArithmeticError, RecursionError)
"""What an entity with attributes of the wrong type or number raises when it is used."""


def explain(error: Exception, entity: "Entity") -> str:
    return str(error) if isinstance(error, UnreadableError) else f"{entity} has missing or invalid values"


_WORD = r"[^\s,()'/]++"
"""Two with no comma between are one token, and an invalid one, so that no later attribute is shifted."""
_TOKEN = re.compile(
    rf"\([-+\d.][-+\d.,eE ]*+\)|'(?:[^']++|'')*+'|{COMMENT}|{_WORD}(?:\s++{_WORD})*+|[()'/]|,\s*,", re.DOTALL
)
_SECTION = re.compile(r"ENDSEC|DATA\b.*|", re.DOTALL)
_FLAGS = {".T.": True, ".F.": False, ".U.": None}


class Typed(NamedTuple):
    """A value that names its type, as IFCLENGTHMEASURE(2.5) does."""

    kind: str
    value: Any


class Enumerated(str):
    """A value such as .BEAM., without its dots."""


class Entity:
    """One record. Its attributes are floats, strings, flags, entities, typed values, lists of these, or None."""

    __slots__ = ("_values", "fault", "file", "id", "kind", "row")

    __iter__ = None  # else a reference in the place of a list would be indexed for ever

    def __init__(self, file: "StepFile", number: int, kind: str, row: int, fault: str = "") -> None:
        self.file, self.id, self.kind, self.row, self.fault = file, number, kind, row, fault
        self._values: list[Any] | None = None

    @property
    def text(self) -> str:
        """What follows the keyword."""
        return self.file.records.text(self.row) if self.row >= 0 else ""

    def __str__(self) -> str:
        return f"#{self.id} {self.kind}".strip()

    @property
    def values(self) -> list[Any]:
        if self._values is None:
            if self.fault:
                raise UnreadableError(f"{self} {self.fault}")
            try:
                self._values = self.file.parse(self.text)
            except (ValueError, IndexError) as error:
                raise UnreadableError(f"{self} is not valid STEP, or holds a number that is not finite") from error
        return self._values

    def __getitem__(self, index: int) -> Any:
        """An attribute; None past the end, as schemas differ mostly by what they append."""
        values = self._values or self.values
        return values[index] if index < len(values) else None

    def take(self, count: int, start: int = 0) -> list[Any]:
        """``count`` attributes, to unpack into their names."""
        values = self.values[start : start + count]
        return values + [None] * (count - len(values))

    def string(self, index: int) -> str:
        value = self[index]
        return str(value) if isinstance(value, str) else ""

    def unsupported(self) -> UnreadableError:
        """The error for an entity of a kind that was not expected here."""
        return UnreadableError(f"{self} {self.fault}") if self.fault else UnsupportedError(f"{self} is not supported")


class _Unnumbered(Entity):
    """A statement of the header."""

    __slots__ = ("_text",)

    def __init__(self, file: "StepFile", kind: str, text: str) -> None:
        super().__init__(file, 0, kind, -1)
        self._text = text

    @property
    def text(self) -> str:
        return self._text


class _Entities(dict[int, Entity]):
    """By number. Each is made when it is first asked for; one that the file lacks has that as its fault."""

    def __init__(self, file: "StepFile") -> None:
        self._file = file

    def __missing__(self, number: int) -> Entity:
        file = self._file
        if (row := file.records.row(number)) < 0:
            return Entity(file, number, "", row, "is missing from the file")
        self[number] = entity = Entity(file, number, file.records.kind(row), row)
        return entity


class StepFile:
    """The entities of one file, and what is learnt while reading them."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.entities: dict[int, Entity] = _Entities(self)
        self._kinds: dict[str, list[Entity]] = {}
        self._repeats: dict[int, Entity | None] = {}
        """By row, the records whose number is taken; None for one of the same kind as the first."""
        self.header: dict[str, Entity] = {}
        self.length = 1.0
        """The file's unit of length, in mm."""
        self.angle = 1.0
        """The file's unit of angle, in radians."""
        self.exporter = ""
        self.subject: Entity | None = None
        """The element that is being read, for warnings to name."""
        self.memory: dict[object, dict[int, Any]] = defaultdict(dict)
        self.notes: dict[str, dict[str, None]] = defaultdict(dict)
        self.warned = 0
        """How many times a warning was given."""
        if data.count(b";") > limits.ENTITIES:
            raise self.refusal(f"The file has more entities than the limit of {limits.ENTITIES:,}", SPLIT)
        self.records = Records(data)
        self._read_loose()
        for row in self.records.repeats:
            self._repeat(row)

    def of(self, *kinds: str) -> list[Entity]:
        for kind in kinds:
            if kind not in self._kinds:
                code = self.records.code(kind)
                self._kinds[kind] = self.at(np.flatnonzero(self.records.codes == code)) if code >= 0 else []
        return [entity for kind in kinds for entity in self._kinds[kind]]

    def at(self, rows: Ints) -> list[Entity]:
        """The entities in some rows of the records."""
        found, known, kinds = [], self.entities, self.records.kinds
        numbers, codes = self.records.ids[rows].tolist(), self.records.codes[rows].tolist()
        for row, number, code in zip(rows.tolist(), numbers, codes, strict=True):
            if row not in self._repeats:
                found.append(known.get(number) or known.setdefault(number, Entity(self, number, kinds[code], row)))
            elif repeat := self._repeats[row]:
                found.append(repeat)
        return found

    def close(self) -> None:
        """Frees the text and the entities. They refer to each other, so only a full collection would free them."""
        for held in (self.entities, self._kinds, self._repeats, self.memory, self.header):
            held.clear()
        self.records = Records(b"")

    def refusal(self, cause: str, remedy: str = "", entity: Entity | None = None) -> InputError:
        return InputError(Problem(self.name, cause, remedy, f"#{entity.id}" if entity else ""))

    def warn(self, message: str, where: Entity | str = "") -> None:
        """Note something for the user. A message is given once, with the first few places."""
        if isinstance(where, Entity):
            owner = named(self.subject) if self.subject else ""
            where = owner if where is self.subject else f"{owner} at #{where.id}" if owner else f"#{where.id}"
        self.notes[message][where] = None
        self.warned += 1

    def warnings(self) -> tuple[str, ...]:
        notes = ((message, listed(filter(None, places), 5)) for message, places in self.notes.items())
        return tuple(f"{message} ({places})." if places else f"{message}." for message, places in notes)

    def _read_loose(self) -> None:
        ended, line, counted = False, 1, 0
        for start, raw, is_data in self.records.loose:
            body = unwrapped(raw.decode("latin-1"))
            if body.startswith("END-ISO-10303-21"):
                ended = True
            elif not is_data:
                keyword, bracket, rest = body.partition("(")
                self.header[keyword.strip()] = _Unnumbered(self, keyword.strip(), bracket + rest)
            elif not ended and not _SECTION.fullmatch(body.strip()):
                line, counted = line + self.records.data.count(b"\n", counted, start), start
                self.warn("Text that is not a STEP record was skipped", f"line {line}")
        if not ended:
            raise truncated(self.name)

    def _repeat(self, row: int) -> None:
        """Nothing says which of two records with one number is meant, so whatever uses it is unread."""
        first = self.entities[int(self.records.ids[row])]
        entity = Entity(self, first.id, self.records.kind(row), row)
        self._repeats[row] = entity if first.kind != entity.kind else None
        if (first.kind, first.text) != (entity.kind, entity.text):
            first.fault = entity.fault = "is defined twice"
            self.warn("Different entities have the same number, and none of them is used", entity)

    def parse(self, text: str) -> list[Any]:
        """The values of a bracketed list."""
        current: list[Any] = []
        outer: list[tuple[list[Any], str]] = []
        keyword = ""
        for token in _TOKEN.findall(unwrapped(text)):
            first = token[0]
            if keyword and first != "(":
                raise ValueError(keyword)
            if first == "#":
                current.append(self.entities[int(token[1:])])
            elif token == "(":
                outer.append((current, keyword))
                current, keyword = [], ""
            elif first == "(":
                numbers = list(map(float, token[1:-1].split(",")))
                _finite(sum(numbers))
                current.append(Typed(keyword, numbers[0]) if keyword else numbers)
                keyword = ""
            elif first == ")":
                inner = current
                current, kind = outer.pop()
                current.append(Typed(kind, inner[0] if inner else None) if kind else inner)
            elif token in ("$", "*", "null"):
                current.append(None)
            elif first.isalpha():
                keyword = token.upper()
            elif not token.startswith("/*"):
                current.append(_literal(token))
        if outer or len(current) != 1 or not isinstance(current[0], list):
            raise ValueError(text)
        return current[0]


def _literal(token: str) -> Any:
    if token[0] == "'" and len(token) > 1:
        return decode(token[1:-1])
    if token[0] == token[-1] == ".":
        return _FLAGS.get(token, Enumerated(token[1:-1].upper()))
    return token if token[0] == '"' else _finite(float(token))


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise ValueError(number)
    return number


def unwrapped(text: str) -> str:
    """A line may end anywhere, even inside a number, and its end means nothing."""
    return text.replace("\n", "").replace("\r", "")


def named(entity: Entity, index: int = 2) -> str:
    """A product's name and number, for a warning. Other entities have their name at another ``index``."""
    try:
        name = entity.string(index).strip()
    except MALFORMED:
        name = ""
    return f"{name} #{entity.id}".strip()


def plain(value: Any) -> Any:
    """A value without its type."""
    return value.value if isinstance(value, Typed) else value


_ABSENT, _BUSY = object(), object()


def remembered(read: Callable[[Entity], T]) -> Callable[[Entity], T]:
    """Read each entity once, and notice one that leads back to itself."""

    @wraps(read)
    def recall(entity: Entity) -> T:
        memory = entity.file.memory[read]
        known: T = memory.get(entity.id, _ABSENT)
        if known is _BUSY:
            raise CycleError(f"{entity} is defined in terms of itself")
        if known is _ABSENT:
            memory[entity.id] = _BUSY
            try:
                known = read(entity)
            finally:
                del memory[entity.id]
            memory[entity.id] = known
        return known

    return recall


def decode(raw: str) -> str:
    """The text of a string, given its bytes as Latin-1 and without the quotes."""
    text = raw.replace("''", "'").replace("\r", "").replace("\n", "")
    if not text.isascii():
        text = text_of(text.encode("latin-1"), "replace")
    return _unescape(text) if "\\" in text else text


def _unescape(text: str) -> str:
    page = "iso8859-1"

    def character(match: re.Match[str]) -> str:
        nonlocal page
        if match["page"]:
            page = f"iso8859-{ord(match['page'].upper()) - ord('A') + 1}"
            return ""
        if match["shifted"]:
            return bytes([ord(match["shifted"]) + 128]).decode(page, "replace")
        for group, encoding in (("utf16", "utf-16-be"), ("utf32", "utf-32-be"), ("byte", "latin-1")):
            if match[group]:
                return bytes.fromhex(match[group]).decode(encoding, "replace")
        return "\\"

    return _ESCAPE.sub(character, text)
