"""Reading a project file, with every fault in it reported at once and by its line."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from bim_bridge.model import TYPED, InputError, Problem
from bim_bridge.model.keys import KeyPath, as_toml, choices_of, dotted, key_of, table_of
from bim_bridge_adapters.text import file_text
from .text import key_lines, straightened

P = TypeVar("P", bound=BaseModel)

_LARGEST = 2_000_000
_DEEPEST = 30
_CAUSES = {
    "missing": "this key is required here",
    "int_type": "expected a whole number without quotes",
    "float_type": "expected a plain number without quotes or unit",
    "bool_parsing": "expected true or false",
    "bool_type": "expected true or false",
    "string_type": "expected text in quotes",
    "string_pattern_mismatch": "this must not be blank",
    "tuple_type": "expected a list in square brackets",
    "model_type": "expected a table of keys, as in { key = value }",
}


@dataclass(frozen=True)
class ProjectFile(Generic[P]):
    path: Path
    content: P
    lines: Mapping[KeyPath, int]
    text: str = ""

    def place(self, key: KeyPath) -> str:
        return _place(self.lines, key)


def read_project(path: Path, schema: type[P]) -> ProjectFile[P]:
    text, table = _load(path)
    if not table:
        remedy = "Write one with bim-bridge init, or leave it out."
        raise InputError(Problem(path.name, "the file holds no keys", remedy))
    return parsed(path, table, schema, text)


def parsed(path: Path, table: dict[str, Any], schema: type[P], text: str = "") -> ProjectFile[P]:
    """``text`` is that of the table, if it came from a file."""
    lines = key_lines(text)
    try:
        return ProjectFile(path, _validated(table, schema), lines, text)
    except ValidationError as error:
        problems = dict.fromkeys(_problem(path.name, schema, lines, details) for details in error.errors())
        raise InputError(*sorted(problems, key=lambda p: int(re.findall(r"^line (\d+)|$", p.place)[0] or 0))) from None


def content_of(text: str, schema: type[P]) -> P:
    """For text that we wrote, and that has no faults."""
    return _validated(tomllib.loads(text), schema)


def _validated(table: dict[str, Any], schema: type[P]) -> P:
    return schema.model_validate(_respelt(table, schema), context=TYPED)


def texts_in(path: Path) -> Iterator[str]:
    """Every string of a project file, whether or not its keys are right."""
    waiting: list[Any] = [_load(path)[1]]
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            yield value
        elif isinstance(value, dict | list):
            waiting += value.values() if isinstance(value, dict) else value


def _load(path: Path) -> tuple[str, dict[str, Any]]:
    if path.stat().st_size > _LARGEST:
        raise InputError(Problem(path.name, f"larger than the {_LARGEST // 10**6} MB limit", "Is it a project file?"))
    try:
        text = file_text(path.read_bytes())
    except UnicodeError:
        raise InputError(Problem(path.name, "this is not a text file", "Save the project file as UTF-8.")) from None
    return _parse(text, path.name)


def _parse(text: str, file: str) -> tuple[str, dict[str, Any]]:
    if re.search(rf"(?:[\[{{][^\[\]{{}}]*+){{{_DEEPEST}}}", text):
        raise InputError(Problem(file, f"brackets are nested more than {_DEEPEST} deep", "Close them."))
    try:
        return text, tomllib.loads(text)
    except ValueError:
        text = straightened(text)
    try:
        return text, tomllib.loads(text)
    except ValueError as error:
        cause, _, where = str(error).partition(" (at ")
        number = re.search(r"line (\d+)", where)
        line = text.split("\n")[int(number[1]) - 1] if number else ""
        cause = f"not valid TOML: {cause[0].lower()}{cause[1:]}" + (
            f" in `{line.strip()[:100]}`" if line.strip() else ""
        )
        raise InputError(Problem(file, cause, _syntax_remedy(cause, line), where.rstrip(")"))) from None


def _syntax_remedy(cause: str, line: str) -> str:
    if "overwrite" in cause or "twice" in cause or "duplicate" in cause:
        return "Give each key and each table once."
    if "\\" in line:
        return "Write a path with / between folders."
    if re.search(r"=\s*-?\d+,\d", line):
        return 'Write a plain number with a decimal point, and a measure in quotes: 0.95, "27,5 m".'
    return 'Put text and every measure in double quotes, as in spacing = "3 m", and close each bracket.'


def _respelt(value: Any, table: type[BaseModel] | None, choices: Sequence[Any] = ()) -> Any:
    """With each choice as its key spells it, whatever its case or width: "US" is "us", and "2" is 2."""
    if isinstance(value, list):
        return [_respelt(entry, table, choices) for entry in value]
    if isinstance(value, dict) and table:
        known = value.keys() & table.model_fields.keys()
        return value | {key: _respelt(value[key], table_of(table, key), choices_of(table, key)) for key in known}
    typed = unicodedata.normalize("NFKC", str(value)).strip().casefold()
    return next((choice for choice in choices if str(choice).casefold() == typed), value)


def _place(lines: Mapping[KeyPath, int], key: KeyPath) -> str:
    """The line of a key, or of the nearest table round it. A list of one may have been typed without brackets."""
    known: KeyPath = ()
    for part in key:
        if (*known, part) in lines:
            known = (*known, part)
        elif part != 0:
            break
    return f"line {lines[known]}" if known else ""


def _problem(file: str, schema: type[BaseModel], lines: Mapping[KeyPath, int], error: ErrorDetails) -> Problem:
    key = error["loc"]
    place = ", ".join(filter(None, (_place(lines, key), dotted(key))))
    if error["type"] == "extra_forbidden":
        return Problem(file, f'there is no key "{key[-1]}" here', _nearest(schema, key), place)
    if key == ("format",):
        return Problem(file, "this version reads format 1", "Upgrade bim-bridge, or set format = 1.", place)
    if error["type"] == "value_error":
        return Problem(file, error["msg"].removeprefix("Value error, "), place=place)
    cause = _CAUSES.get(error["type"], re.sub("^(Input|Value|Tuple) should", "it should", error["msg"]))
    given = error["input"]
    return Problem(
        file, cause + (f", not {as_toml(given)[:60]}" if isinstance(given, str | float | int) else ""), "", place
    )


def _nearest(schema: type[BaseModel], key: KeyPath) -> str:
    *parents, wrong = (part for part in key if isinstance(part, str))
    owners = [schema]
    for name in parents:
        owner = owners[-1]
        owners.append((table_of(owner, name) if name in owner.model_fields else None) or owner)
    here = [key_of(owners[-1], field) for field in owners[-1].model_fields]
    if any(wrong in owner.model_fields for owner in owners[:-1]):
        return f"It belongs to an outer table: move it above the [heading] of {parents[-1]}."
    if close := difflib.get_close_matches(wrong.lower().replace("-", "_"), here, n=1):
        return f'Did you mean "{close[0]}"?'
    for field in owners[-1].model_fields:
        if (inner := table_of(owners[-1], field)) and wrong in inner.model_fields:
            return f"It is a key of {field}."
    return f"The keys here are {', '.join(here)}."
