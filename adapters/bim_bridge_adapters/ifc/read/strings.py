"""STEP's escapes in strings, and the raw bytes that exporters write instead of them."""

import re

from bim_bridge_adapters.text import text_of

_ESCAPE = re.compile(
    r"\\X2\\(?P<utf16>(?:[0-9A-F]{4})+)\\X0\\|\\X4\\(?P<utf32>(?:[0-9A-F]{8})+)\\X0\\|\\X\\(?P<byte>[0-9A-F]{2})"
    r"|\\S\\(?P<shifted>[ -~])|\\P(?P<page>[A-I])\\|\\\\",
    re.IGNORECASE | re.ASCII,
)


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
