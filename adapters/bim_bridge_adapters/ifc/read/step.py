"""A STEP file as entities with positional attributes. It knows no schema, so it drops nothing.

Records are only indexed at first. Each is parsed when it is first used.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar

from bim_bridge.model import InputError, Problem, listed
from bim_bridge_adapters.text import text_of
from . import limits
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


# A line that begins "#12=" always begins a record, so one stray quote or lost semicolon spoils one record only.
_SAME_RECORD = r"\n(?!\#\d+\s*=)"
_COMMENT = r"/\*.*?(?:\*/|\Z)"
_STATEMENT = re.compile(
    rf"""(?:\s++|{_COMMENT})*+ (?:\#[\r\n]*+(\d{{1,18}}+(?:[\r\n]++\d{{1,18}})?)\s*=\s*(\w*+(?:[\r\n]++\w++)*+))?
    ((?:[^';/\n]++ | '(?:[^'\n]++|{_SAME_RECORD})*+' | {_COMMENT} | {_SAME_RECORD} | ['/])*+) (?:;|\n|\Z)""",
    re.DOTALL | re.VERBOSE | re.ASCII,
)
_WORD = r"[^\s,()'/]++"
"""Two with no comma between are one token, and an invalid one, so that no later attribute is shifted."""
_TOKEN = re.compile(
    rf"\([-+\d.][-+\d.,eE ]*+\)|'(?:[^']++|'')*+'|{_COMMENT}|{_WORD}(?:\s++{_WORD})*+|[()'/]|,\s*,", re.DOTALL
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

    __slots__ = ("_values", "fault", "file", "id", "kind", "text")

    __iter__ = None  # else a reference in the place of a list would be indexed for ever

    def __init__(self, file: "StepFile", number: int, kind: str, text: str, fault: str = "") -> None:
        self.file, self.id, self.kind, self.text, self.fault = file, number, kind, text, fault
        self._values: list[Any] | None = None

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


class StepFile:
    """The entities of one file, and what is learnt while reading them."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.entities: dict[int, Entity] = {}
        self.kinds: dict[str, list[Entity]] = defaultdict(list)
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
        if data.count(b";") > limits.ENTITIES:
            raise self.refusal(f"The file has more entities than the limit of {limits.ENTITIES:,}", SPLIT)
        self._index(data.decode("latin-1"))

    def of(self, *kinds: str) -> list[Entity]:
        return [entity for kind in kinds for entity in self.kinds.get(kind, ())]

    def refusal(self, cause: str, remedy: str = "", entity: Entity | None = None) -> InputError:
        return InputError(Problem(self.name, cause, remedy, f"#{entity.id}" if entity else ""))

    def warn(self, message: str, where: Entity | str = "") -> None:
        """Note something for the user. A message is given once, with the first few places."""
        if isinstance(where, Entity):
            owner = named(self.subject) if self.subject else ""
            where = owner if where is self.subject else f"{owner} at #{where.id}" if owner else f"#{where.id}"
        self.notes[message][where] = None

    def warnings(self) -> tuple[str, ...]:
        notes = ((message, listed(filter(None, places), 5)) for message, places in self.notes.items())
        return tuple(f"{message} ({places})." if places else f"{message}." for message, places in notes)

    def _index(self, text: str) -> None:
        entities, kinds, names = self.entities, self.kinds, dict[str, str]()
        ended, line, counted = False, 1, 0
        for match in _STATEMENT.finditer(text):
            digits, kind, body = match.groups()
            if digits:
                kind = names.get(kind) or names.setdefault(kind, unwrapped(kind).upper())
                entity = Entity(self, int(unwrapped(digits)), kind, body)
                if entities.setdefault(entity.id, entity) is entity:
                    kinds[kind].append(entity)
                else:
                    self._repeat(entity)
            elif body.startswith("END-ISO-10303-21"):
                ended = True
            elif not entities:
                keyword, bracket, rest = unwrapped(body).partition("(")
                self.header[keyword.strip()] = Entity(self, 0, keyword.strip(), bracket + rest)
            elif not ended and not _SECTION.fullmatch(unwrapped(body).strip()):
                line, counted = line + text.count("\n", counted, match.start(3)), match.start(3)
                self.warn("Text that is not a STEP record was skipped", f"line {line}")
        if not ended:
            raise truncated(self.name)

    def _repeat(self, entity: Entity) -> None:
        """Nothing says which of two records with one number is meant, so whatever uses it is unread."""
        first = self.entities[entity.id]
        if (first.kind, first.text) != (entity.kind, entity.text):
            first.fault = entity.fault = "is defined twice"
            self.warn("Different entities have the same number, and none of them is used", entity)
            if first.kind != entity.kind:
                self.kinds[entity.kind].append(entity)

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
                number = int(token[1:])
                current.append(self.entities.get(number) or Entity(self, number, "", "", "is missing from the file"))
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
