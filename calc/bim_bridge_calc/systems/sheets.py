"""The tables, notes and colours that the sheets of several systems share."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from bim_bridge.model import Label, Missing, Quantity, format_ratio, is_among, joined, listed, unnumbered
from bim_bridge.model.drawing import Drawing, Role, Table
from bim_bridge.model.results import Check, Finding, Input, Schedule, Status

_ORIGINS = {"model": "From the model", "project": "From the project file", "assumed": "Assumed"}
_MOST_NAMED = 80  # More names than this would push the views off a sheet.
ROLES: dict[Status, Role] = {"pass": "pass", "fail": "fail", "not_checked": "caution", "proposed": "caution"}


def role_of(checks: Iterable[Check]) -> Role:
    """The colour of several checks together."""
    statuses = {check.status for check in checks}
    return "fail" if "fail" in statuses else "pass" if statuses == {"pass"} else "caution"


def result_tables(checks: Sequence[Check], schedules: Iterable[Schedule]) -> tuple[Table, ...]:
    return *[check_table(checks)] * bool(checks), *(
        Table(each.title, each.header, tuple(each.rows)) for each in schedules
    )


def caution_notes(checks: Iterable[Check]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(f"Caution: {text}" for check in checks for text in check.cautions))


def with_open_items(
    drawings: Iterable[Drawing], assumed: Sequence[str], inputs: Iterable[Input], findings: Iterable[Finding]
) -> tuple[Drawing, ...]:
    """A structure's sheets, each saying which values are assumed and which findings are open, as it travels alone."""
    others = [unnumbered(row.key) for row in inputs if row.origin == "assumed" and not is_among(row.key, assumed)]
    opened = [row.key + f" ({row.element})" * bool(row.element) for row in findings if not row.accepted]
    warnings, notes = [], []
    if keys := [*assumed, *others]:
        warnings.append("ASSUMED VALUES")
        notes.append(f"ASSUMED, and not confirmed: {listed(keys, _MOST_NAMED)}.")
    if opened:
        warnings.append("OPEN FINDINGS")
        notes.append(f"OPEN FINDINGS, listed in the report: {listed(opened, _MOST_NAMED)}.")
    warning = f"{', '.join(warnings)} (see notes)" if warnings else ""
    return tuple(replace(each, warning=joined(each.warning, warning), notes=(*each.notes, *notes)) for each in drawings)


def origin_notes(inputs: Sequence[Input], missing: Iterable[Missing]) -> tuple[str, ...]:
    """For a structure as understood: where each table of keys came from, and the keys that are still unknown."""
    keys = {
        title: [re.split(r"[.\[]", each.key)[0] for each in inputs if each.origin == origin]
        for origin, title in _ORIGINS.items()
    } | {"Unknown": [each.key for each in missing]}
    return tuple(f"{title}: {', '.join(dict.fromkeys(names))}." for title, names in keys.items() if names)


def check_table(checks: Sequence[Check]) -> Table:
    header = ("Check", "Demand", "Capacity", "Ratio", "Status")
    return Table("Checks", header, tuple(map(_row, checks)), tuple(ROLES[check.status] for check in checks))


def _row(check: Check) -> tuple[Label, ...]:
    name = check.id + (f", {check.location}" if check.location else "")
    status = check.status.replace("_", " ")
    if check.demand is None or check.capacity is None or check.ratio is None:
        return name, "", "", "", status
    demand, capacity = Quantity(check.demand, check.dim), Quantity(check.capacity, check.dim)
    return name, (demand,), (capacity,), format_ratio(check.ratio), status


def stamp(checks: Sequence[Check], *, proposed: bool = False, notes: list[str] | None = None) -> str:
    """The warning for a title block. A sheet with no table of checks passes its ``notes``, which then name them."""
    warnings = ["PROPOSED"] * proposed
    for status, warning in (("fail", "FAILS"), ("not_checked", "NOT ALL CHECKED" if notes is None else "NOT CHECKED")):
        if ids := sorted({check.id for check in checks if check.status == status}):
            warnings.append(warning if notes is None else f"{warning} (see notes)")
            if notes is not None:
                notes.append(f"{warning}: {', '.join(ids)}.")
    return ", ".join(warnings)
