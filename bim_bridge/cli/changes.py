"""The account of what changed between two revisions, for the terminal and as a page."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from bim_bridge.model import Dim, Finding, Results, UnitSystem, format_factor, format_ratio
from bim_bridge.model.phrases import counted, grouped, joined, listed, shown
from bim_bridge.workflow.comparing import GROUPS, Change, numbers
from bim_bridge_adapters import remarks
from bim_bridge_adapters.tables.summary import write_lists
from .terminal import STYLES, Terminal

_MOST = {"Moved": 15, "Added": 10}
_MOST_OTHERS = 40
_LONGEST_SIZE = 5000.0


def print_changes(changes: dict[str, Any], units: UnitSystem) -> None:
    terminal = Terminal()
    for heading, lines in _lists(changes, units).items():
        terminal.items(heading, lines, _MOST.get(heading, _MOST_OTHERS), "--json")
    terminal.line()
    terminal.line(_counts(changes))
    terminal.line(_verdict(changes), STYLES[changes["new_status"]])


def page_of(old: Results, new: Results, changes: dict[str, Any], units: UnitSystem) -> bytes:
    """All that the terminal says, with no list cut short, and the runs that are compared."""
    runs = [
        f"{age}: "
        + joined(
            *(f"{caption} {text}" for caption, text in run.job.captions().items()),
            *(f"{file.name} (SHA-256 {file.sha256[:8]})" for file in run.files),
            f"bim-bridge {run.version}.",
            by="; ",
        )
        for age, run in (("Before", old), ("After", new))
    ]
    lead = [*runs, _counts(changes), _verdict(changes)]
    return write_lists(joined("What changed", new.job.bridge, by=": "), lead, new.status, _lists(changes, units))


def _lists(changes: dict[str, Any], units: UnitSystem) -> dict[str, list[str]]:
    """The lines under each heading that has any."""
    weighed = [row for row in changes["inputs"] if _is_weighed(row)]
    loads = grouped(weighed, lambda row: (row["structure"], row["key"].partition(".")[0]))
    lists = {
        "Files": [f"{row['name']}: {row['change']}" for row in changes.get("files", ())],
        "Inputs changed": _shared(
            [row for row in changes["inputs"] if not _is_weighed(row)], partial(_input, units=units)
        ),
        "Loads weighed in the model": [
            f"{own[0][0]['structure']}: {counted(len(own), 'load')} came, went or changed; --json lists them"
            for own in grouped(loads, lambda rows: rows[0]["structure"])
        ],
        "New findings": _shared(changes["findings"], partial(_finding, units=units)),
        "Findings no longer open": _shared(changes.get("closed_findings", ()), partial(_closed, units=units)),
        **{group.replace("_", " ").capitalize(): _shared(changes[group], _row) for group in GROUPS},
        "Parts that are not checked": [
            f"{own[0]['kind'] or 'part'}: {len(own)} {own[0]['change']} "
            f"({listed(row['name'] or row['guid'] for row in own)})"
            for own in grouped(changes.get("unchecked_parts", ()), lambda row: (row["kind"], row["change"]))
        ],
        "Limit states that are not checked": [
            f"{row['structure']}: {row['limit_state']}: {row['change']}"
            for row in changes.get("unchecked_limit_states", ())
        ],
    }
    return {heading: lines for heading, lines in lists.items() if lines}


def _shared(rows: Sequence[Change], describe: Callable[[Change], str]) -> list[str]:
    """Elements of which the same is said share a line."""
    elements = defaultdict(list)
    for row in rows:
        elements[row["structure"], describe(row)].append(row["element"] or "")
    return [f"{f'{name} {listed(names)}'.strip()}: {said}" for (name, said), names in elements.items()]


def _counts(changes: dict[str, Any]) -> str:
    counts = [f"{len(changes[key])} {key.replace('_', ' ')}" for key in GROUPS if changes[key]]
    parts = len(changes.get("unchecked_parts", ()))
    said = f"Checks: {', '.join(counts) or 'no change'}. Inputs: {len(changes['inputs'])} changed."
    return said + f" Parts that are not checked: {parts} changed." * bool(parts)


def _verdict(changes: dict[str, Any]) -> str:
    gaps = "; ".join(changes["incomplete"])
    verdict = f"The verdict was {changes['old_status'].upper()} and is {changes['new_status'].upper()}"
    return verdict + (f": {gaps}." if gaps else ".")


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
    name = joined(row.get("title"), row["id"], row["location"])
    return f"{name}: {old} -> {new}{reason}"
