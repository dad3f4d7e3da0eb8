"""Turns the bytes that an editor or an exporter saved into text."""

import re

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "cp1252")
_PLAIN = re.compile(rb"(?<=[\t-~]{2})[\t-~]+(?=[\t-~])")
"""The inside of a run of ASCII. It reads alike in every code page, and would drown out a few Japanese words."""


def text_of(data: bytes, errors: str = "strict") -> str:
    """``errors`` is as for ``bytes.decode``."""
    import chardet

    return data.decode(
        chardet.detect(_PLAIN.sub(b"", data), include_encodings=_ENCODINGS)["encoding"] or "utf-8", errors
    )


def file_text(data: bytes) -> str:
    """The text of a file, with Unix line endings. Raises UnicodeError if it is not text."""
    text = text_of(data).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    if re.search("[\0-\x08]", text):
        raise UnicodeError("binary data")
    return text.replace("\ufeff", "")
