"""The terminal's account of what changed between two revisions."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from bim_bridge.model import Dim, Finding, UnitSystem, format_factor, format_ratio
from bim_bridge.model.phrases import counted, grouped, joined, listed, shown
from bim_bridge.workflow.comparing import GROUPS, Change, numbers
from bim_bridge_adapters import remarks
from .terminal import STYLES, Terminal

_MOST = {"moved": 15, "added": 10}
_MOST_OTHERS = 40
_LONGEST_SIZE = 5000.0


def print_changes(changes: dict[str, Any], units: UnitSystem) -> None:
    terminal = Terminal()

    def section(heading: str, rows: Sequence[Change], describe: Callable[[Change], str], most: int) -> None:
        """Elements of which the same is said share a line."""
        elements = defaultdict(list)
        for row in rows:
            elements[row["structure"], describe(row)].append(row["element"] or "")
        lines = [f"{f'{name} {listed(names)}'.strip()}: {said}" for (name, said), names in elements.items()]
        terminal.items(heading, lines, most, "--json")

    weighed = [row for row in changes["inputs"] if _is_weighed(row)]
    inputs = [row for row in changes["inputs"] if not _is_weighed(row)]
    section("Inputs changed", inputs, lambda row: _input(row, units), _MOST_OTHERS)
    loads = grouped(weighed, lambda row: (row["structure"], row["key"].partition(".")[0]))
    terminal.items(
        "Loads weighed in the model",
        [
            f"{own[0][0]['structure']}: {counted(len(own), 'load')} came, went or changed; --json lists them"
            for own in grouped(loads, lambda rows: rows[0]["structure"])
        ],
    )
    section("New findings", changes["findings"], lambda row: _finding(row, units), _MOST_OTHERS)
    section(
        "Findings no longer open", changes.get("closed_findings", ()), lambda row: _closed(row, units), _MOST_OTHERS
    )
    for group in GROUPS:
        section(group.replace("_", " ").capitalize(), changes[group], _row, _MOST.get(group, _MOST_OTHERS))
    counts = [f"{len(changes[key])} {key.replace('_', ' ')}" for key in GROUPS if changes[key]]
    terminal.line()
    terminal.line(f"Checks: {', '.join(counts) or 'no change'}. Inputs: {len(changes['inputs'])} changed.")
    gaps = "; ".join(changes["incomplete"])
    verdict = f"The verdict was {changes['old_status'].upper()} and is {changes['new_status'].upper()}"
    terminal.line(verdict + (f": {gaps}." if gaps else "."), STYLES[changes["new_status"]])


def _is_weighed(row: Change) -> bool:
    """A model may give hundreds of added loads, which would bury the other changes."""
    return row["key"].startswith("added_loads[") and {row["old_origin"], row["new_origin"]} <= {"model", None}


def _value(value: Any, unit: str, units: UnitSystem) -> str:
    """results.json gives the unit alone, so a long length is taken to be a span or a station."""
    values = tuple(value) if isinstance(value, list | tuple) else (value,)
    if unit == "mm" and any(isinstance(each, float) and abs(each) > _LONGEST_SIZE for each in values):
        return shown(values, Dim.DISTANCE, units)
    dim = next((dim for dim in Dim if dim.internal == unit), None)
    return shown(values, dim, units) if dim else f"{shown(values, Dim.NONE, units)} {unit}"


def _input(row: Change, units: UnitSystem) -> str:
    old, new = (
        f"{_value(row[age], row['unit'], units)} ({row[f'{age}_origin']})" if row[f"{age}_origin"] else "absent"
        for age in ("old", "new")
    )
    return f"{row['key']}: {old} -> {new}"


def _closed(row: Change, units: UnitSystem) -> str:
    return f"{_finding(row, units)}; {'accepted' if row['accepted'] else 'no longer raised'}"


def _finding(row: Change, units: UnitSystem) -> str:
    finding = Finding.model_validate(row)
    if finding.is_difference:
        said, was = remarks.contradiction(finding, units), row.get("old_model")
        size, old = (shown(value, remarks.dim_of(finding), units) for value in (finding.model, was))
        change = f" ({old} -> {size})" if old and old != size else f" ({size})" * (units != "si")
        return f"{finding.key}: {said}{change}"
    model, other = (_value(row[side], row["unit"], units) for side in ("model", "project"))
    return f"{row['key']}: {model} in the model, {other} in {row['source'] or 'the project file'}"


def _row(row: Change) -> str:
    text = format_ratio if "new_ratio" in row else format_factor
    old, new = (
        f"{'' if number is None else text(number)} {(status or 'absent').replace('_', ' ')}".strip()
        for number, status in zip(numbers(row), (row["old_status"], row["new_status"]), strict=True)
    )
    reason = f" ({row['reason']})" if row["new_status"] == "not_checked" else ""
    if row["new_status"] == "fail" and row.get("rests_on"):
        reason = f" (on assumed values: {listed(row['rests_on'], 2)})"
    return f"{joined(row['id'], row['location'])}: {old} -> {new}{reason}"
