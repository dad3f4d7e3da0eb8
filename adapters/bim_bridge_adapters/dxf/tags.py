"""A DXF file as records of raw tags, so that adding to it leaves every other byte as it was."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from ezdxf.lldxf.tagger import binary_tags_loader

from .document import BINARY
from .text import encode

Value = str | int | float
_TEXT_TAG = re.compile(rb"[ \t]*(-?\d+)[^\n]*\n([^\n]*)(?:\n|\Z)")


class Tag(NamedTuple):
    code: int
    text: bytes
    raw: bytes


@dataclass
class Record:
    """An entity, a table entry or a marker: the tags from one code 0 to the next."""

    section: bytes
    tags: list[Tag]

    @property
    def kind(self) -> bytes:
        return self.tags[0].text

    def get(self, code: int) -> bytes:
        return next((tag.text for tag in self.tags if tag.code == code), b"")


class TagFile:
    """A binary file becomes text, tag for tag, as not every program reads binary DXF."""

    def __init__(self, data: bytes, encoding: str) -> None:
        if data.startswith(BINARY):
            data = b"".join(
                b"%3d\r\n%b\r\n" % (tag.code, _spelt(tag.value, encoding)) for tag in binary_tags_loader(data)
            )
        self._encoding, self._newline = encoding, b"\r\n" if b"\r\n" in data[:100] else b"\n"
        self.records, start = [Record(b"", [Tag(-1, b"", b"")])], 0
        while self.records[-1].kind != b"EOF" and (match := _TEXT_TAG.match(data, start)):
            tag, last, start = Tag(int(match[1]), match[2].strip(), match[0]), self.records[-1], match.end()
            if tag.code == 0:
                self.records.append(Record(last.section, []))
            elif tag.code == 2 and last.kind == b"SECTION" and len(last.tags) == 1:
                last.section = tag.text
            self.records[-1].tags.append(tag)
        self._tail = data[start:]

    def __bytes__(self) -> bytes:
        return b"".join(tag.raw for record in self.records for tag in record.tags) + self._tail

    def tag(self, code: int, value: Value) -> Tag:
        """A new tag, in this file's code page and with its line ends."""
        text = encode(str(value), self._encoding)
        return Tag(code, text, b"%3d" % code + self._newline + text + self._newline)


def _spelt(value: Value | bytes, encoding: str) -> bytes:
    if isinstance(value, bytes):
        return value.hex().upper().encode()
    return str(value).replace("\r", "^M").replace("\n", "^J").encode(encoding, errors="surrogateescape")
