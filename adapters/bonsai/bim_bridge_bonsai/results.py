"""What the panel shows of a results.json. Nothing here knows Blender."""

import hashlib
import json
import math
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from .job import CannotRunError

_ORDER = ("fail", "open", "not_checked", "proposed", "accepted", "pass")
_MOST_KEYS = 5


class Row(NamedTuple):
    status: str
    title: str
    ratio: str
    details: str
    guids: list[str]


class Results:
    def __init__(self, path: Path, model: Path) -> None:
        """Refuses results that are not those of the model as it is saved now."""
        try:
            document = json.loads(path.read_bytes())
            digest = hashlib.sha256(model.read_bytes()).hexdigest()
            if document["format"] != 1:
                raise CannotRunError("These results are in a newer format. Update the add-in.")
            if not any((file["name"], file["sha256"]) == (model.name, digest) for file in document["files"]):
                raise CannotRunError(f"The results are stale: {model.name} has changed. Check it again.")
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise CannotRunError(f"No results can be read from {path}. Check the model.") from error
        self.model, self.folder = model, path.parent
        self.status: str = document["status"]
        self.gaps: list[str] = document["incomplete"]
        self.supply_first = _first(document.get("supply_first", []))
        self.unchecked = list(dict.fromkeys(row["limit_state"] for row in document.get("unchecked", ())))
        several = len(document["structures"]) > 1
        checks = sorted(document["checks"], key=lambda row: -(row["ratio"] or 0))
        findings = [_finding(finding, several) for finding in document["findings"]]
        self.rows = sorted(
            [*(_row(check, several) for check in checks), *findings], key=lambda row: _ORDER.index(row.status)
        )
        self.elements: list[dict[str, Any]] = [row for row in document["coverage"] if row["file"] == model.name]
        self.step_ids: dict[str, list[int]] = defaultdict(list)
        for element in self.elements:
            self.step_ids[element["guid"]].append(element["step_id"])


def _ratio(ratio: float | None) -> str:
    """Rounded up, so that none above 1 reads as 1.000."""
    if ratio is None:
        return ""
    return f"{max(math.ceil(round(ratio * 1000, 6)), 1001 if ratio > 1 else 0) / 1000:.3f}"


def _first(keys: list[str]) -> str:
    return ", ".join(keys[:_MOST_KEYS]) + f" and {len(keys) - _MOST_KEYS} more" * (len(keys) > _MOST_KEYS)


def _station(station: float) -> str:
    return f"{station / 1000:.2f} m ({station / 304.8:.2f} ft)"


def _finding(finding: dict[str, Any], several: bool) -> Row:
    status, unit = "accepted" if finding["accepted"] else "open", finding["unit"]
    other = f"{finding['project']} {unit} in {finding['source'] or 'the project file'}"
    stations = [place[end] for place in finding.get("places", ()) for end in ("start", "end")]
    details = [
        f"{status} finding",
        finding.get("description") or f"{finding['model']} {unit} in the model, {other}",
        f"From {_station(min(stations))} to {_station(max(stations))}" if stations else None,
        None if finding["accepted"] else "If that is meant, findings.bcf has the line that accepts it.",
    ]
    title = ", ".join(filter(None, (several and finding["structure"], finding["element"], finding["key"])))
    return Row(status, title, "", "\n".join(filter(None, details)), finding.get("guids", []))


def _row(check: dict[str, Any], several: bool) -> Row:
    station = check["station"]
    details = [
        check.get("title"),
        check["status"].replace("_", " "),
        None if station is None else f"Station {_station(station)}",
        *(f"Fails from {_station(start)} to {_station(end)}" for start, end in check.get("failing", ())),
        check["article"] and f"Article {check['article']}",
        check["combination"],
        check["reason"],
        check.get("excluded") and f"Excluded: {check['excluded']}",
        check.get("rests_on") and f"Rests on assumed values: {_first(check['rests_on'])}",
        check.get("remedy") and f"Remedy: {check['remedy']}",
        *(f"Caution: {caution}" for caution in check["cautions"]),
    ]
    title = ", ".join(filter(None, (several and check["structure"], check["element"], check["id"], check["location"])))
    return Row(check["status"], title, _ratio(check["ratio"]), "\n".join(filter(None, details)), check["guids"])
