"""The terminal's account of what was read."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from bim_bridge.model import Dim, Quantity, UnitSystem, format_number, format_quantity, joined, listed, shown
from bim_bridge.workflow.inspection import Inspection
from bim_bridge_adapters import scope
from .summary import print_findings
from .terminal import Terminal

_DISTANCES = ("start", "spacing", "spans", "to", "from", "height", "heights")
"""Any other number is a size, or an angle if its key ends in _deg."""
_MOST_KINDS = 15
_REST = "--json"


def print_inspection(seen: Inspection) -> None:
    terminal, document, units = Terminal(), seen.document, seen.units
    for model in document["models"]:
        unit = f"unit of {format_number(model['unit'])} mm"
        terminal.line(joined(model["file"], model["schema"], model["exporter"], unit), "bold")
    for structure in document["structures"]:
        facts = [
            line
            for key, value in structure.items()
            if key not in ("name", "kind")
            for line in _facts(key, value, units)
        ]
        terminal.items(f"{structure['name']}: {structure['kind'].replace('_', ' ')}", facts, 80, _REST)
    header = ("Shape", "Depth", "Width", "Area", "Ixx", "Holes", "Plates")
    terminal.table("Sections", header, (_section(section, units) for section in document["sections"]))
    kinds = Counter(
        (member["class"], *_section(member["section"], units)) for member in document["members"] if member["section"]
    )
    heading = f"Members ({len(document['members'])})" + (", the commonest" if len(kinds) > _MOST_KINDS else "")
    terminal.table(heading, ("Count", "Class", *header), ((str(n), *row) for row, n in kinds.most_common(_MOST_KINDS)))
    unread = [f"#{row['step_id']} {row['class']} {row['name']}: {row['reason']}" for row in document["unread"]]
    terminal.items("Not read", unread, rest=_REST)
    if seen.compared:
        terminal.table("Permanent weight", scope.WEIGHTS_HEADER, scope.weights(seen.compared))
        print_findings(terminal, seen.compared, _REST)
    missing = [row["key"] for row in document["missing"]]
    terminal.items("Missing (`bim-bridge init` asks for these)", [listed(missing, 80)] if missing else [])
    terminal.items("Warnings", document["warnings"], rest=_REST)
    terminal.items("Written", [str(path) for path in seen.written], 50)


def _facts(key: str, value: Any, units: UnitSystem) -> Iterator[str]:
    """A table of lists of rows, such as each girder's segments, gets a line a row; anything else one line."""
    if isinstance(value, dict) and all(isinstance(row, dict) for rows in value.values() for row in rows or ()):
        alike: dict[tuple[str, ...], list[str]] = {}
        for element, rows in value.items():
            alike.setdefault(tuple(_words("", row, units) for row in rows or ()), []).append(element)
        for rows, elements in alike.items():
            yield f"{_name(key)} of {', '.join(elements)}:"
            yield from (f"  {row}" for row in rows)
    elif value not in ((), []):
        yield f"{_name(key)}: {_words(key, value, units)}"


def _name(key: str) -> str:
    return key.removesuffix("_deg").replace("_", " ")


def _words(key: str, value: Any, units: UnitSystem) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{_name(name)} {_words(name, item, units)}" for name, item in value.items())
    if isinstance(value, list | tuple):
        return (" x " if key.endswith(("flange", "web")) else ", ").join(_words(key, item, units) for item in value)
    if isinstance(value, float):
        dim = Dim.DISTANCE if key in _DISTANCES else Dim.LENGTH
        return f"{value:.2f} deg" if key.endswith("_deg") else shown(value, dim, units)
    return "unknown" if value is None else shown(value, Dim.NONE, units)


def _section(section: dict[str, Any], units: UnitSystem) -> tuple[str, ...]:
    sizes = (("depth", Dim.LENGTH), ("width", Dim.LENGTH), ("area", Dim.AREA), ("ixx", Dim.INERTIA))
    plates = (section.get("plates") or {}).values()
    return (
        section["shape"],
        *(format_quantity(Quantity(section[key], dim), units) for key, dim in sizes),
        str(section["holes"]),
        ", ".join(
            " x ".join(format_quantity(Quantity(size, Dim.LENGTH, bare=True), units) for size in plate)
            for plate in plates
        ),
    )
