"""From the text that people type to TOML, and from a key back to its line."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from bim_bridge.model import KeyPath

_STRING = r'"""(?:\\.|[^\\])*?"{3,5}' + r"|'''.*?'{3,5}" + r'|"(?:\\.|[^"\\\n])*"' + r"|'[^'\n]*'"
_TOKEN = re.compile(rf"{_STRING}|#[^\n]*|[\[\]{{}},=\n]|[^\s\[\]{{}},=#\"']+", re.S)


def straightened(text: str) -> str:
    """The text with a word processor's quotes, full-width signs and a bare inch mark made into TOML's own.

    The fences of a block that was copied from Markdown become empty lines.
    """
    text = re.sub(r"(?m)^```\w* *$", "", text)
    text = re.sub(r'([=\[,{]\s*)[“”„＂]([^“”„＂"\n]*)[“”＂]', r'\1"\2"', text)
    text = re.sub(r"([=\[,{]\s*)[‘’]([^‘’'\n]*)[‘’]", r"\1'\2'", text)
    text = re.sub(r'(?<=\d)"(?="(?!")| *[x×] *\d)', "″", text)
    return re.sub(
        rf"({_STRING}|#[^\n]*)|[^\x00-\x7f]",
        lambda match: match[1] or unicodedata.normalize("NFKC", match[0].replace("\u200b", "")),
        text,
        flags=re.S,
    )


def key_lines(text: str) -> dict[KeyPath, int]:
    """The line of every key and list entry of a valid TOML text."""
    lines: dict[KeyPath, int] = {}
    counts: Counter[KeyPath] = Counter()
    table: KeyPath = ()
    open_values: list[tuple[KeyPath, bool]] = []  # each with whether it is a list
    words: list[str] = []
    value: KeyPath | None = None
    header = 0
    for token, line in _tokens(text):
        if value is None and open_values and open_values[-1][1] and token not in ",]\n":
            value = (*open_values[-1][0], counts[open_values[-1][0]])
            lines.setdefault(value, line)
        if token == "=":
            value, words = (*(open_values[-1][0] if open_values else table), *words), []
            for length in range(1, len(value) + 1):
                lines.setdefault(value[:length], line)
        elif token in "[{" and value is not None:
            open_values.append((value, token == "["))
            value = None
        elif token == "[":
            header += 1
        elif token in "]}" and open_values:
            value = open_values.pop()[0]
        elif token == "]" and header:
            table, words, header = _table(words, counts, listed=header == 2), [], 0
            lines.setdefault(table, line)
        elif token == "," and open_values:
            counts[open_values[-1][0]] += open_values[-1][1]
            value = None
        elif token == "\n" and not open_values:
            value, words = None, []
        elif value is None and token not in "]\n":
            words += [token[1:-1]] if token[0] in "\"'" else filter(None, token.split("."))
    return lines


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text):
        if not match[0].startswith("#"):
            yield match[0], line
        line += match[0].count("\n")


def _table(words: list[str], counts: Counter[KeyPath], *, listed: bool) -> KeyPath:
    path: KeyPath = ()
    for position, word in enumerate(words, 1):
        path = (*path, word)
        counts[path] += listed and position == len(words)
        if counts[path]:
            path = (*path, counts[path] - 1)
    return path
