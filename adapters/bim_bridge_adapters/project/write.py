"""A project file that asks for just what is missing."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pydantic import BaseModel

from bim_bridge.model import Missing, Structure, UnitSystem
from bim_bridge.model.keys import as_toml, table_of, toml_entries

PREAMBLE = """\
# What the checks need and the files do not say. For each key, take away the "#" and put in your own value:
# those shown are examples. A key left out stays unknown, and the checks that need it are not made."""


@dataclass(frozen=True)
class Questions:
    known: Structure
    """What is written as fact: its name, its start, and whatever an earlier project file said."""
    missing: Sequence[Missing]
    remarks: Sequence[str] = ()


def write_questions(head: BaseModel, structures: Sequence[Questions], units: UnitSystem) -> str:
    """``head`` holds the keys that stand before the first structure."""
    lines = [PREAMBLE, "", *toml_entries(head, units)]
    for questions in structures:
        lines += ["", f"[[{questions.known.kind}s]]", *comments(questions.remarks)]
        lines += _known(questions.known, units)
        lines += [line for missing in questions.missing for line in question(type(questions.known), missing)]
    return "\n".join(lines) + "\n"


def question(owner: type[BaseModel], missing: Missing, under: str = "") -> list[str]:
    """The lines that ask for a key, in the table ``under`` whose heading they stand."""
    entry = f"{missing.key.removeprefix(f'{under}.')} = {missing.example}"
    return ["", *comments([_purpose(owner, missing)]), *(f"# {line}" for line in entry.split("\n"))]


def comments(texts: Sequence[str]) -> list[str]:
    printable = ("".join(letter if letter.isprintable() else " " for letter in text) for text in texts)
    return [f"## {line}" for text in printable for line in textwrap.wrap(text, 110)]


def _known(item: BaseModel, units: UnitSystem, prefix: str = "") -> Iterator[str]:
    """Tables go as dotted keys, since TOML lets no later line add to an inline table."""
    for entry in toml_entries(item, units):
        key = entry.partition(" = ")[0]
        value = getattr(item, key, None)
        if isinstance(value, BaseModel) and as_toml(value).startswith("{"):
            yield from _known(value, units, f"{prefix}{key}.")
        else:
            yield prefix + entry


def _purpose(owner: type[BaseModel], missing: Missing) -> str:
    """A purpose that is a whole sentence stands for the key's description; a few words are added to it."""
    if missing.purpose.endswith("."):
        return missing.purpose
    description = _description(owner, missing.key)
    return f"{description} (For {missing.purpose}.)" if 0 < len(missing.purpose.split()) < 6 else description


def _description(owner: type[BaseModel], key: str) -> str:
    first, _, rest = key.partition(".")
    inner = table_of(owner, first)
    if rest and inner:
        return _description(inner, rest)
    return owner.model_fields[first].description or ((inner.__doc__ or "") if inner else "")
