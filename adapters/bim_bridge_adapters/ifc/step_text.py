"""Adding statements to a STEP file, and taking them out again, without touching a byte of the rest."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

_STRING_OR_COMMENT = rb"'[^']*+'|/\*.*?\*/"
_SKIPPED = re.compile(_STRING_OR_COMMENT, re.S)
_STATEMENT = re.compile(
    _STRING_OR_COMMENT + rb"|#(\d+)\s*=\s*(\w*)((?:[^';/]++|" + _STRING_OR_COMMENT + rb"|/)*+);(?:\r?\n)?", re.S
)
_CLOSING = re.compile(rb"[ \t]*ENDSEC\s*;(?=(?:\s|/\*.*?\*/)*+\Z)", re.I | re.S)
_REFERENCE = re.compile(rb"#(\d+)")
_NUMBERED_LINE = re.compile(rb"\n#(\d{1,18})\s*=")
_TAIL = 2**22  # In bytes: the last record may list a great many elements.


@dataclass(frozen=True)
class Statement:
    id: int
    kind: bytes
    arguments: bytes
    span: tuple[int, int]

    @property
    def references(self) -> list[int]:
        return [int(number) for number in _REFERENCE.findall(_SKIPPED.sub(b"", self.arguments))]


def statements(text: bytes) -> Iterator[Statement]:
    for match in _STATEMENT.finditer(text):
        if match[1]:
            yield Statement(int(match[1]), match[2].upper(), match[3], match.span())


def outside_strings(pattern: bytes, text: bytes) -> Iterator[bytes]:
    """The one group of a pattern, wherever it matches outside strings and comments. Case does not count."""
    return filter(None, (match[1] for match in re.finditer(_STRING_OR_COMMENT + b"|" + pattern, text, re.S | re.I)))


def highest_id(text: bytes) -> int:
    """Dangling references count too, so that none comes to point at a new statement."""
    last = max(map(int, _NUMBERED_LINE.findall(text[-_TAIL:])), default=0)
    digits = b"%d" % last
    higher = [
        b"%b[%c-9]\\d{%d}" % (digits[:n], d + 1, len(digits) - n - 1) for n, d in enumerate(digits) if d < ord("9")
    ]
    if not re.search(b"#0*+(?:%b)" % b"|".join([*higher, b"\\d{%d}" % (len(digits) + 1)]), text):
        return last  # most files end with their highest number, and a search for a higher one is quick
    return max(map(int, outside_strings(_REFERENCE.pattern, text)), default=0)


def without(text: bytes, choose: Callable[[list[Statement]], set[int]], is_part: Callable[[Statement], bool]) -> bytes:
    """The text less the chosen statements and their parts, but for any that another statement still refers to."""
    every = list(statements(text))
    by_id = {statement.id: statement for statement in every}
    uses = Counter(reference for statement in every for reference in statement.references)
    chosen = choose(every) & by_id.keys()
    waiting, gone = list(chosen), set()
    while waiting:
        number = waiting.pop()
        if number in gone or uses[number]:
            continue
        gone.add(number)
        references = by_id[number].references
        uses.subtract(references)
        waiting += [other for other in references if other in chosen or (other in by_id and is_part(by_id[other]))]
    return replaced(text, {statement: b"" for statement in every if statement.id in gone})


def replaced(text: bytes, changes: Mapping[Statement, bytes]) -> bytes:
    """The text with other bytes in the place of some statements, which are in the order of the file."""
    edges = [0, *(edge for statement in changes for edge in statement.span), len(text)]
    kept = (text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
    return b"".join(piece + new for piece, new in zip(kept, [*changes.values(), b""], strict=True))


def appended(text: bytes, lines: Iterable[str]) -> bytes:
    """The text with ``lines`` at the end of its data, in its own line ending."""
    newline = b"\r\n" if b"\r\n" in text[:4096] else b"\n"
    end = text.rindex(b"END-ISO-10303-21")
    closing = list(_CLOSING.finditer(text, max(end - 65536, 0), end))
    at = closing[-1].start() if closing else end  # the reader takes a file whose data has no ENDSEC
    return b"".join([memoryview(text)[:at], *(line.encode("latin-1") + newline for line in lines), text[at:]])


def string(text: str) -> str:
    """A STEP string, whatever characters ``text`` holds."""
    plain = text.replace("\\", "\\\\").replace("'", "''")
    return "'" + re.sub(r"[^ -~\U00010000-\U0010ffff]+|[\U00010000-\U0010ffff]+", _escaped, plain) + "'"


def _escaped(match: re.Match[str]) -> str:
    width, encoding = (4, "utf-32-be") if match[0][0] > "\uffff" else (2, "utf-16-be")
    return f"\\X{width}\\{match[0].encode(encoding, 'replace').hex().upper()}\\X0\\"


def real(value: float) -> str:
    """A STEP real, which must have a decimal point."""
    mantissa, letter, exponent = repr(float(value)).upper().partition("E")
    return f"{mantissa}{'' if '.' in mantissa else '.'}{letter}{exponent}"


def bracketed(values: Iterable[str]) -> str:
    """A STEP list."""
    return f"({','.join(values)})"
