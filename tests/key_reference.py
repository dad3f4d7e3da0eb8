"""Writes docs/keys.md from the input classes: python -m tests.key_reference"""

import inspect
from typing import Literal, get_args, get_origin

from bim_bridge.model.fields import Measured
from bim_bridge.model.keys import annotations, as_toml, key_of, marker, table_of
from bim_bridge.model.materials import Steel
from bim_bridge.model.project import Project
from bim_bridge.model.sections import Plate
from bim_bridge.model.structure import Structure
from tests.support.corpus import ROOT

PATH = ROOT / "docs" / "keys.md"
INTRODUCTION = """\
# Keys

Every key of the [project file](project-file.md). `python -m tests.key_reference` writes this page from the program's
own input classes. A measure may be in any unit of the dimension shown. `[]` after a key marks a list.
"""
TYPES = {bool: "true or false", int: "whole number", float: "number", str: "text", Plate: "plate", Steel: "steel"}


def kind(owner, field):
    parts = list(annotations(owner.model_fields[field].annotation))
    if measured := marker(owner, field, Measured):
        return f"{measured.dim.shown('si')}, {measured.dim.shown('us')}"
    choices = [as_toml(value) for part in parts if get_origin(part) is Literal for value in get_args(part)]
    return ", ".join(choices) or " or ".join(name for type_, name in TYPES.items() if any(p is type_ for p in parts))


def rows(owner, prefix="", seen=None):
    """A table that was listed already is referred to, not listed again."""
    seen = {} if seen is None else seen
    for field, info in owner.model_fields.items():
        inner = table_of(owner, field)
        if inner and issubclass(inner, Structure):
            continue
        key = prefix + key_of(owner, field) + "[]" * any(get_origin(p) is tuple for p in annotations(info.annotation))
        text = " ".join((info.description or inspect.getdoc(inner or "") or "").split())
        if inner in seen:
            yield f"| `{key}` | as `{seen[inner]}` | {text} |"
            continue
        yield f"| `{key}` | {kind(owner, field) or 'table'} | {text}{' Required.' * info.is_required()} |"
        if inner and inner not in (Plate, Steel):
            seen[inner] = key
            yield from (row for row in rows(inner, f"{key}.", seen) if field != "lines" or ".girders" in row)


def page():
    tables = {"Before the first structure": Project, "A steel": Steel}
    for field in Project.model_fields:
        if (inner := table_of(Project, field)) and issubclass(inner, Structure):
            tables[f"`[[{field}]]`"] = inner
    header = "| Key | Value | Meaning |\n|---|---|---|"
    return INTRODUCTION + "".join(
        f"\n## {title}\n\n{header}\n" + "\n".join(rows(owner)) + "\n" for title, owner in tables.items()
    )


if __name__ == "__main__":
    PATH.write_text(page(), encoding="utf-8", newline="\n")
