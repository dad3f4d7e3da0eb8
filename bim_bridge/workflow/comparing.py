"""What changed between the results of two runs."""

import json
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from bim_bridge.model import Datum, Finding, InputError, Problem, Results, grouped, is_overload, title_of
from bim_bridge.model.results import Coverage
from bim_bridge.model.revisions import RowKey, Spot, known_again, row_key, wholly_passing

Change = dict[str, Any]
GROUPS = ("newly_failing", "fixed", "no_longer_checked", "still_failing", "moved", "added")
_NOTICED = 0.0005  # The least change of a ratio or a factor that is listed.
_NAME_RESULTS = "Name the results.json that check or rate wrote."


class _Mark(NamedTuple):
    """What one run made of one row."""

    status: str
    measure: str
    """Whether its number is a "ratio" or a rating "factor"."""
    number: float | None = None
    station: float | None = None
    reason: str | None = None
    rests_on: tuple[str, ...] = ()

    @property
    def badness(self) -> tuple[bool, float]:
        return self.status == "fail", (self.number or 0.0) * (1 if self.measure == "ratio" else -1)


def read_results(path: Path) -> Results:
    def refusal(cause: str, remedy: str = _NAME_RESULTS, place: str = "") -> InputError:
        return InputError(Problem(str(path), cause, remedy, place))

    if not path.is_file():
        raise refusal("is a folder" if path.is_dir() else "is not a file" if path.exists() else "does not exist")
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise refusal(f"cannot be read: {error.strerror}", "Check that you may read it.") from None
    except (ValueError, RecursionError) as error:
        raise refusal(f"is not valid JSON ({error})") from None
    if not isinstance(document, dict) or "checks" not in document:
        raise refusal("holds no results")
    if document.get("format", 1) != 1:
        raise refusal(f"is in format {document['format']!r}, and this version reads format 1", "Update bim-bridge.")
    try:
        return Results.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        raise refusal(f"holds no valid results: {first['msg']}", place=".".join(map(str, first["loc"]))) from None


def compare(old: Results, new: Results) -> dict[str, Any]:
    """The changes, as ``diff --json`` prints it. A row is in one group at most."""
    before, after, whole = _marks(old), _marks(new), wholly_passing(new.checks)
    groups: dict[str, list[Change]] = {name: [] for name in GROUPS}
    for key in {**after, **before}:
        was, now = before.get(key), after.get(key)
        cured = was and now and (was.status, now.status, now.measure) == ("fail", "pass", "ratio")
        if now and cured and key not in whole:
            now = now._replace(status="not_checked", reason="a part of it was not checked")
        if group := _group(was, now):
            groups[group].append(_change(key, was, now))
    return {
        "format": 1,
        "old_status": old.status,
        "new_status": new.status,
        "incomplete": list(new.incomplete),
        "files": list(_files(old, new)),
        "inputs": list(_inputs(old, new)),
        **{name: sorted(rows, key=_size, reverse=True) for name, rows in groups.items()},
        **_findings(old.findings, new.findings),
        "unchecked_parts": list(_unchecked_parts(old, new)),
        "unchecked_limit_states": [
            row.model_dump() | {"change": change}
            for change, here, other in (("added", new, old), ("removed", old, new))
            for row in here.unchecked
            if row not in other.unchecked
        ],
    }


def _files(old: Results, new: Results) -> Iterator[Change]:
    before, after = ({file.name: file.sha256 for file in run.files} for run in (old, new))
    for name in {**before, **after}:
        if (was := before.get(name)) != (now := after.get(name)):
            change = "changed" if was and now else "added" if now else "removed"
            yield {"name": name, "change": change, "old_sha256": was, "new_sha256": now}


def _unchecked_parts(old: Results, new: Results) -> Iterator[Change]:
    """Parts are known again by their shapes and then by their names, as exporters make new GlobalIds."""
    before, after = ([row for row in run.coverage if row.status == "not_checked"] for run in (old, new))
    shaped = all(any(row.shape for row in rows) for rows in (before, after))  # earlier versions give no shapes
    for key in (attrgetter("name", "shape"), lambda row: row.shape or id(row)) if shaped else (attrgetter("name"),):
        _, before, after = _paired(before, after, key)
    changed, gone, came = _paired(before, after, attrgetter("name"))
    for change, rows in (("changed", changed), ("added", came), ("removed", gone)):
        yield from (row.model_dump(include={"name", "kind", "guid", "file"}) | {"change": change} for row in rows)


def _paired(
    old: Sequence[Coverage], new: Sequence[Coverage], key: Callable[[Coverage], Hashable]
) -> tuple[list[Coverage], list[Coverage], list[Coverage]]:
    """The new rows that each have an old one with the same key; then the old rows left over, and the new."""
    waiting = {key(group[0]): group for group in grouped(old, key)}
    paired, unpaired = list[Coverage](), list[Coverage]()
    for row in new:
        (paired if (partners := waiting.get(key(row))) and partners.pop() else unpaired).append(row)
    return paired, [row for group in waiting.values() for row in group], unpaired


def _findings(old: Sequence[Finding], new: Sequence[Finding]) -> dict[str, list[Change]]:
    """The findings that are newly open, or open with other values; and those that are no longer open."""
    partners = known_again([Spot.of(row) for row in new], [Spot.of(row) for row in old])
    earlier = {now: old[then] for now, then in partners.items()}
    later = {then: new[now] for now, then in partners.items()}
    return {
        "findings": [
            row.model_dump(mode="json") | {"old_model": earlier[at].model if at in earlier else None}
            for at, row in enumerate(new)
            if not row.accepted and not (at in earlier and _same(_state(earlier[at]), _state(row)))
        ],
        "closed_findings": [
            row.model_dump(mode="json") | {"accepted": at in later}
            for at, row in enumerate(old)
            if not row.accepted and (at not in later or later[at].accepted)
        ],
    }


def _state(finding: Finding) -> Any:
    return finding.accepted, finding.model, finding.project, finding.stretch


def _marks(results: Results) -> dict[RowKey, _Mark]:
    """A vehicle's rating is matched whichever member governs it."""
    marks = [(row_key(c), _Mark(c.status, "ratio", c.ratio, c.station, c.reason, c.rests_on)) for c in results.checks]
    for rating in results.ratings:
        status = "fail" if is_overload(rating) else "pass"
        key = RowKey(rating.structure, None, "rating", f"{rating.vehicle} {rating.level}")
        marks.append((key, _Mark(status, "factor", rating.factor, rating.station, None, rating.rests_on)))
    worst: dict[RowKey, _Mark] = {}
    for key, mark in marks:
        worst[key] = max(mark, worst.get(key, mark), key=lambda each: each.badness)
    return worst


def _group(was: _Mark | None, now: _Mark | None) -> str | None:
    old, new = was and was.status, now and now.status
    if new == "fail" and old != "fail":
        return "newly_failing"
    if was is None:
        return "added"
    if now is None or (new != old and (new == "not_checked" or (new == "proposed" and old != "not_checked"))):
        return None if old == "not_checked" else "no_longer_checked"
    if old == "fail" and new == "pass":
        return "fixed"
    if old != new or abs((now.number or 0.0) - (was.number or 0.0)) >= _NOTICED:
        return "moved"
    return "still_failing" if new == "fail" else None


def _change(key: RowKey, was: _Mark | None, now: _Mark | None) -> Change:
    measure = next(mark.measure for mark in (was, now) if mark)
    change: Change = key._asdict() | {"title": "Load rating" if measure == "factor" else title_of(key.id)}
    for age, mark in (("old", was), ("new", now)):
        change |= {f"{age}_status": mark and mark.status, f"{age}_{measure}": mark and mark.number}
    rests_on = list(now.rests_on) if now else []
    return change | {"station": now and now.station, "reason": now and now.reason, "rests_on": rests_on}


def numbers(change: Change) -> tuple[float | None, float | None]:
    measure = "ratio" if "new_ratio" in change else "factor"
    return change[f"old_{measure}"], change[f"new_{measure}"]


def _size(change: Change) -> tuple[bool, float]:
    """Failures come first, and then what moved most."""
    old, new = numbers(change)
    return "fail" in (change["old_status"], change["new_status"]), round(abs((new or 0.0) - (old or 0.0)), 6)


def _inputs(old: Results, new: Results) -> Iterator[Change]:
    """A value that is the same is no change, wherever it now comes from, unless it is now or no longer assumed."""
    before, after = ({(row.structure, row.element, row.key): row for row in run.inputs} for run in (old, new))
    for key, row in {**before, **after}.items():
        was, now = before.get(key), after.get(key)
        if was and now and _same(was.value, now.value) and (was.origin == "assumed") == (now.origin == "assumed"):
            continue
        yield {
            **row.model_dump(include={"key", "structure", "element", "unit"}),
            "old": was and was.value,
            "new": now and now.value,
            "old_origin": was and was.origin,
            "new_origin": now and now.origin,
        }


def _same(one: Datum, other: Datum) -> bool:
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-12)
    return one == other
