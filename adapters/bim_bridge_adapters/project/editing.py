"""Adds to a project file, and keeps the values, comments and layout that are there."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomlkit
from tomlkit.container import Container
from tomlkit.items import AoT, Array, InlineTable, Item, Key, String, Table, Whitespace

from bim_bridge.model import InputError, Problem, as_toml

Place = tuple[str, int]
"""A structure, by the name of its list and its position there."""


class ProjectText:
    """Keys are dotted, and values are given as TOML. New text goes in as it is written, and is then parsed."""

    def __init__(self, text: str, file: str | None = None) -> None:
        self.file = file
        self._take(text if text.endswith("\n") else f"{text}\n")

    def __str__(self) -> str:
        return self._document.as_string()

    def _take(self, text: str) -> None:
        self._document = tomlkit.parse(text)

    def _body(self, place: Place | None) -> Container:
        if place is None:
            return self._document
        tables: list[Table] = []
        for key, item in _named(self._document, place[0]):
            if not _has_heading(key, item):
                remedy = f"Give each structure its own heading, [[{place[0]}]]."
                raise InputError(Problem(self.file, f"keys cannot be added to {place[0]} as it is written", remedy))
            tables += item.body if isinstance(item, AoT) else [item] if isinstance(item, Table) else []
        return tables[place[1]].value

    def add_structure(self, name: str, *, single: bool = False) -> Place:
        """``single`` is for a file of defaults, which has one table of each kind."""
        self._take(f"{self}\n[{name}]\n" if single else f"{self}\n[[{name}]]\n")
        return name, 0 if single else len(self._document.unwrap()[name]) - 1

    def add(self, place: Place | None, lines: Sequence[str], under: str = "") -> None:
        """After the last key of a structure, of the table ``under`` a heading in it, or of the file's own."""
        body = self._home(place, f"{under}.")[0].body
        at = next((at for at, (key, item) in enumerate(body) if key and _has_heading(key, item)), len(body))
        end = at
        while at and body[at - 1][0] is None and not isinstance(body[at - 1][1], Whitespace):
            at -= 1  # comments that touch the next heading belong to it
        if end == len(body) and str(self).endswith("".join(item.as_string() for _, item in body[at:])):
            at = end
        while at and isinstance(body[at - 1][1], Whitespace):
            at -= 1
        body.insert(at, _raw(lines))
        self._take(str(self))

    def set(self, place: Place | None, name: str, value: str) -> None:
        """A plain key of a structure, or of the file itself."""
        body = self._body(place)
        if name not in body:
            return self.add(place, [f"{name} = {value}"])
        body[name] = tomlkit.value(value)
        return self._take(str(self))

    def set_list(self, place: Place, name: str, words: Sequence[str], remarks: Sequence[str] = ()) -> None:
        """A long list of short texts. The remarks go above it if it is new."""
        entries = " ".join(f"{as_toml(word)},".replace(" ", "\0") for word in words)
        value = "[\n" + "".join(f"  {row}\n" for row in textwrap.wrap(entries, 110)).replace("\0", " ") + "]"
        if name in self._body(place):
            self.set(place, name, value)
        else:
            self.add(place, ["", *remarks, f"{name} = {value}"])

    def set_files(self, name: str, entries: Sequence[tuple[str, str]]) -> None:
        """A list of files, each as its path and as its whole entry. Those that are there take just the path."""
        listed: Any = self._document.get(name)
        if isinstance(listed, Array | AoT):
            for at, (path, entry) in enumerate(entries):
                if at >= len(listed):
                    new = tomlkit.value(entry)
                    listed.append(
                        dict(new) if isinstance(new, dict) else {"file": path} if type(listed) is AoT else new
                    )
                elif isinstance(listed[at], Mapping):
                    listed[at].update({"file": path, **_keys(entry, but=listed[at])})
                elif tomlkit.value(entry) != listed[at]:
                    listed[at] = tomlkit.value(entry)
            self._take(str(self))
        elif entries:
            self.set(None, name, f"[{', '.join(entry for _, entry in entries)}]")

    def _home(self, place: Place | None, key: str) -> tuple[Container, str]:
        """The innermost table with a heading that a key lies in, and the key of that table."""
        home = inner = self._body(place)
        parts, depth = key.split(".")[:-1], 0
        for count, name in enumerate(parts, 1):
            tables = [item for each, item in _named(inner, name) if isinstance(item, Table) and not each.is_dotted()]
            if not tables:
                break
            table = min(tables, key=Table.is_super_table)
            inner = table.value
            if not table.is_super_table():
                home, depth = inner, count
        return home, ".".join(parts[:depth])

    def make_room(self, place: Place, key: str) -> str:
        """Gives the table ``under`` which a key must be written.

        TOML lets no later line add to a table in braces, so any on the way to the key is written out as dotted keys.
        """
        home, under = self._home(place, key)
        if not _open(home, key.removeprefix(f"{under}.").split(".")[:-1]):
            return under
        self._take(str(self))
        return self.make_room(place, key)

    def has_line(self, place: Place, line: str) -> bool:
        return line in self._body(place).as_string().split("\n")

    def has_comment(self, place: Place, key: str) -> bool:
        """Whether a key stands as a comment already."""
        home, under = self._home(place, key)
        pattern = rf"(?m)^# *{re.escape(key.removeprefix(f'{under}.'))} *="
        return bool(re.search(pattern, home.as_string()))

    def add_lines(
        self, place: Place, entries: Sequence[Mapping[str, str]], remark: str, *, asked: bool = False
    ) -> None:
        """Entries of ``lines``: after those that are there, or, if they are ``asked``, before them and as comments."""
        body, sign = self._body(place), "# " * asked
        array = next((item for _, item in _named(body, "lines") if isinstance(item, Array)), None)
        if array is None:
            texts = [[f"[[{place[0]}.lines]]", *(f"{k} = {v}" for k, v in entry.items())] for entry in entries]
            rows = [row for text in texts for row in ("", f"## {remark}", *_rows(text, sign))]
            first = (at for at, (key, _) in enumerate(body.body) if asked and key and key.key == "lines")
            body.body.insert(next(first, len(body.body)), _raw([*rows, ""]))
        else:
            texts = [[f"  {{ {', '.join(f'{k} = {v}' for k, v in entry.items())} }},"] for entry in entries]
            new = "".join(f"\n{row}" for row in (f"  ## {remark}", *(r for text in texts for r in _rows(text, sign))))
            old = array.as_string()[1:-1]
            inner = (new, old.removeprefix("\n")) if asked else (_with_last_comma(old).rstrip() + new, "")
            body["lines"] = tomlkit.value("[{}\n{}]".format(*inner))
        self._take(str(self))


def entries_of(array: str) -> list[dict[str, str]]:
    """The tables of a TOML list, with each value as it is written."""
    tables: Any = tomlkit.value(array)
    return [{key: table.item(key).as_string() for key in table} for table in tables]


def _keys(entry: str, but: Mapping[str, object]) -> dict[str, object]:
    table = tomlkit.value(entry).unwrap()
    return {key: value for key, value in table.items() if key not in but} if isinstance(table, dict) else {}


def _with_last_comma(entries: str) -> str:
    """The inside of a list of tables, ready for one more."""
    last = [match for match in re.finditer(r'"(?:\\.|[^"\\])*"|\'[^\']*\'|#.*|[},]', entries) if match[0] in "},"][-1:]
    return f"{entries[: last[0].end()]},{entries[last[0].end() :]}" if last and last[0][0] == "}" else entries


def _rows(texts: Sequence[str], sign: str) -> list[str]:
    return [sign + row for text in texts for row in text.split("\n")]


def _raw(lines: Sequence[str]) -> tuple[None, Item]:
    return None, Whitespace("".join(f"{line}\n" for line in lines))


def _named(table: Container, name: str) -> Iterator[tuple[Key, Item]]:
    return ((key, item) for key, item in table.body if key and key.key == name)


def _has_heading(key: Key, item: Item) -> bool:
    return isinstance(item, AoT | Table) and not key.is_dotted()


def _open(table: Container, path: Sequence[str], prefix: str = "") -> bool:
    """Writes out the first table in braces along a path, and says whether there was one. A steel's name is one too."""
    for at, (key, item) in enumerate(table.body):
        if not (path and key and key.key == path[0]):
            continue
        name = prefix + key.key
        if isinstance(item, InlineTable | String):
            lines = [f"grade = {item.as_string()}"] if isinstance(item, String) else list(_dotted(item.value))
            lines = [f"{name}.{line}" for line in lines] or [""]
            table.body[at] = _raw([lines[0] + item.trivia.comment_ws + item.trivia.comment, *lines[1:]])
            return True
        if isinstance(item, Table) and _open(item.value, path[1:], f"{name}."):
            return True
    return False


def _dotted(table: Container) -> Iterator[str]:
    for key, item in table.body:
        if key and isinstance(item, Table):
            yield from (f"{key.key}.{line}" for line in _dotted(item.value))
        elif key:
            yield f"{key.key} = {item.as_string()}"
