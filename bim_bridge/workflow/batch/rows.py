"""One bridge of a batch: its run, its row of the table, and the record that lets a rerun skip it."""

import functools
import hashlib
import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import bim_bridge
import bim_bridge_adapters
import bim_bridge_calc
from bim_bridge.model import InputError, Results, format_factor, format_ratio, is_met_limit, is_open, joined, listed
from .. import checking, reading, writing
from ..options import Options
from ..ownership import BATCH_RECORD, OutputFolder
from .pools import fault

HEADER = ("Bridge", "Status", "Ratio", "Factor", "Governing", "Element", "Failing", "Not checked", "Code", "Remarks")
STATUSES = {"fail": 1, "fault": 4, "error": 3, "incomplete": 3, "pass": 0}
"""Worst first, each with the exit status that it gives the batch."""


@dataclass(frozen=True)
class Settings:
    job: checking.Job
    options: Options
    formats: tuple[str, ...]
    reports: bool = False
    """Whether a bridge that does not pass gets its report too."""


@dataclass(frozen=True)
class Row:
    bridge: str
    status: str
    remarks: str = ""
    ratio: float | None = None
    factor: float | None = None
    governing: str = ""
    element: str = ""
    failing: int | None = None
    unchecked: int | None = None
    code: str = ""
    report: str = ""
    """The path of its report, from the batch's output folder."""

    def severity(self) -> tuple[int, float, float, str]:
        return list(STATUSES).index(self.status), -(self.ratio or 0), self.factor or 0, self.bridge

    def cells(self) -> tuple[str, ...]:
        ratio = "" if self.ratio is None else format_ratio(self.ratio)
        factor = "" if self.factor is None else format_factor(self.factor)
        counts = ("" if count is None else str(count) for count in (self.failing, self.unchecked))
        return self.bridge, self.status, ratio, factor, self.governing, self.element, *counts, self.code, self.remarks


@dataclass(frozen=True)
class Order:
    name: str
    path: Path
    out: Path
    settings: Settings

    @property
    def folder(self) -> Path:
        return self.out / "bridges" / self.name

    @property
    def stamp(self) -> str:
        return f"{_program()} {self.settings}"

    def lost(self) -> Row:
        return self.failed("no worker finished it; run the batch again")

    def failed(self, cause: str, status: str = "fault") -> Row:
        """The row of a bridge that has no verdict. The outputs of earlier runs go, as they no longer speak for it."""
        return self.naming(OutputFolder(self.folder, [self.path]).withdraw(), Row(self.name, status, cause))

    def naming(self, left: list[Path], row: Row) -> Row:
        """The row with a remark on the files that stay in its folder although they are not of this run."""
        names = listed(path.relative_to(self.folder).as_posix() for path in left)
        remarks = joined(row.remarks.rstrip("."), f"not of this run, but not ours to delete: {names}", by="; ")
        return replace(row, remarks=remarks) if left else row


@functools.cache
def _program() -> str:
    """A hash of the program's own source, so that a row is never kept past a correction that left the version alone."""
    digest = hashlib.sha256()
    for package in (bim_bridge, bim_bridge_adapters, bim_bridge_calc):
        for path in sorted(Path(package.__path__[0]).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def work(order: Order) -> Row:
    settings = order.settings
    try:
        inputs = reading.read_inputs([order.path], settings.options)
        writing.require_free(inputs, order.folder, settings.formats, drawn=settings.job == "check")
        results = checking.run(inputs, settings.options, settings.job)
        needs_a_look = settings.reports and results.status != "pass"
        formats = list(dict.fromkeys([*["html"] * needs_a_look, *settings.formats]))
        written, left = writing.write(results, inputs, order.folder, formats)
        report = next((path for path in written if path.stem == "report"), None)
        row = replace(_row(order.name, results), report=report.relative_to(order.out).as_posix() if report else "")
        record = {
            "stamp": order.stamp,
            "inputs": {str(inputs.paths[file.name]): file.sha256 for file in results.files},
            "outputs": [path.relative_to(order.folder).as_posix() for path in written],
            "run": writing.run_mark(results),
            "row": asdict(row),
        }
        OutputFolder(order.folder).write({BATCH_RECORD: json.dumps(record).encode()}, run=str(record["run"]))
    except InputError as error:
        return order.failed(" ".join(map(str, error.problems[:3])), "error")
    except Exception as error:  # noqa: BLE001  a fault of ours costs one row, and that row says so
        return order.failed(fault(error))
    return order.naming(left, row)


def stored_row(order: Order) -> Row | None:
    """The row of an earlier run, if neither the inputs, the settings nor the program have changed since.

    Its folder is then tidied as a new run would tidy it.
    """
    try:
        record = json.loads((order.folder / BATCH_RECORD).read_bytes())
        outputs = OutputFolder(order.folder)
        unchanged = (
            record["stamp"] == order.stamp
            and str(order.path) in record["inputs"]
            and all(reading.sha256(Path(path)) == digest for path, digest in record["inputs"].items())
            and all(outputs.is_current(name, record["run"]) for name in record["outputs"])
        )
        return order.naming(outputs.write({}, run=record["run"]).left, Row(**record["row"])) if unchanged else None
    except (InputError, OSError, ValueError, LookupError, TypeError):
        return None


def _row(name: str, results: Results) -> Row:
    rated = [check for check in results.checks if check.ratio is not None]
    worst = max(rated, key=lambda check: (not is_met_limit(check), check.ratio), default=None)
    least = min(results.ratings, key=lambda rating: (rating.level != "legal", rating.factor), default=None)
    guessed = [f"fails on assumed values: supply first {listed(results.supply_first, 3)}"] * bool(results.supply_first)
    reasons = dict.fromkeys(check.reason or "" for check in results.checks if is_open(check))
    return Row(
        bridge=name,
        status=results.status,
        remarks="; ".join([*guessed, *results.incomplete, *list(reasons)[:3]]),
        ratio=worst.ratio if worst else None,
        factor=least.factor if least else None,
        governing=f"{least.vehicle}, {least.check}" if least else worst.id if worst else "",
        element=least.element if least else (worst.element or "") if worst else "",
        failing=sum(check.status == "fail" for check in results.checks),
        unchecked=sum(map(is_open, results.checks)),
        code=", ".join(dict.fromkeys(row.code for row in results.structures if row.code)),
    )
