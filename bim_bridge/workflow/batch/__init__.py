"""A folder of bridges, each checked on its own, and one table of them all."""

import contextlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from bim_bridge.model import InputError, Problem
from bim_bridge_adapters.project.read import texts_in
from bim_bridge_adapters.tables.summary import write_csv, write_html
from bim_bridge_calc.systems import Progress, no_progress
from ..ownership import OutputFolder
from ..reading import read_defaults
from ..saving import is_one_of
from .pools import on_cluster, on_processes
from .rows import HEADER, Order, Row, Settings, stored_row, work

_SUMMARIES = ("summary.csv", "summary.html")
_GEOMETRY = (".ifc", ".ifczip", ".dxf")
_OUTPUTS = (".checked.ifc", ".annotated.dxf")


@dataclass(frozen=True)
class Inventory:
    rows: list[Row]
    """Worst first."""
    skipped: int
    written: list[Path]
    gone: dict[str, list[Path]] = field(default_factory=dict)
    """The bridges of earlier runs that are no longer there, each with the files that were not ours to delete."""


def run_batch(
    folder: Path,
    out: Path,
    settings: Settings,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> Inventory:
    for file in settings.options.defaults:  # a fault in one is reported once, and not for each bridge
        read_defaults(Path(file))
    bridges = [path for path in bridges_in(folder, out) if not is_one_of(path, map(Path, settings.options.defaults))]
    if not bridges:
        raise InputError(Problem(str(folder), "holds no project file, IFC or DXF", "Name a folder of bridges."))
    orders = [Order(path.relative_to(folder).as_posix(), path.absolute(), out.absolute(), settings) for path in bridges]
    OutputFolder(out).require_free(_SUMMARIES)
    stored = [stored_row(order) for order in orders]
    rows = [row for row in stored if row]
    skipped, waiting = len(rows), [order for order, row in zip(orders, stored, strict=True) if not row]
    progress("Bridges", skipped, len(orders))
    for row in _worked(waiting, workers, scheduler):
        if len(rows) == skipped:  # so that a run which is stopped leaves no old table beside new results
            OutputFolder(out).withdraw(_SUMMARIES)
        rows.append(row)
        progress("Bridges", len(rows), len(orders))
    rows.sort(key=Row.severity)
    cells = [row.cells() for row in rows]
    page = write_html(folder.resolve().name, HEADER, cells, {row.bridge: row.report for row in rows if row.report})
    files = dict(zip(_SUMMARIES, (write_csv(HEADER, cells), page), strict=True))
    gone = dict(_withdraw_gone(orders, out.absolute()))
    return Inventory(rows, skipped, OutputFolder(out).write(files).written, gone)


def _withdraw_gone(orders: list[Order], out: Path) -> Iterator[tuple[str, list[Path]]]:
    present = {order.name.casefold(): order.folder for order in orders}
    exact = {order.name for order in orders}
    for folder in folders_of_bridges(out):
        name = folder.relative_to(out / "bridges").as_posix()
        twin = present.get(name.casefold())  # some file systems keep a folder's old name when only its case changes
        if name in exact or any(each.startswith(f"{name}/") for each in exact) or (twin and is_one_of(folder, [twin])):
            continue
        yield name, OutputFolder(folder).withdraw()
        for empty in (*folder.glob("*/"), folder, *folder.parents[: name.count("/")]):
            with contextlib.suppress(OSError):
                empty.rmdir()


def _worked(orders: list[Order], workers: int | None, scheduler: str | None) -> Iterator[Row]:
    if scheduler and orders:
        return on_cluster(work, orders, Order.lost, scheduler, failed=Order.failed)
    return on_processes(work, orders, Order.lost, min(workers or os.cpu_count() or 1, len(orders)), Order.failed)


def folders_of_bridges(out: Path) -> list[Path]:
    """The folders that earlier runs made for their bridges, each named after its bridge's file."""
    folders = (Path(parent, name) for parent, names, _ in os.walk(out / "bridges") for name in names)
    return sorted(path for path in folders if path.suffix.lower() in (".toml", *_GEOMETRY) and not path.is_symlink())


def bridges_in(folder: Path, out: Path) -> list[Path]:
    """Every project file under ``folder``, but not their defaults, and every model or drawing that none names."""
    if not folder.is_dir():
        raise InputError(Problem(None, f"{folder} is not a folder", "Name a folder of bridges."))
    files, results = [], out.resolve()
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name[0] != "." and Path(parent, name).resolve() != results]
        ours = (*_OUTPUTS, "details.dxf") if "results.json" in names or "figures" in folders else _OUTPUTS
        files += [Path(parent, name) for name in names if not name.lower().endswith(ours) and name[0] != "."]
    projects = [path for path in files if path.suffix.lower() == ".toml"]
    geometry = [path for path in files if path.suffix.lower() in _GEOMETRY]
    named = set()
    for project in projects:
        with contextlib.suppress(InputError, OSError):  # it gets a row of its own, which says why
            paths = (
                text.replace("\\", "/") for text in texts_in(project) if text.lower().endswith((".toml", *_GEOMETRY))
            )
            named |= {(project.parent / path.replace("\0", "")).resolve() for path in paths}
    projects = [path for path in projects if not (path.resolve() in named and _holds_defaults(path))]
    return sorted([*projects, *(path for path in geometry if path.resolve() not in named)])


def _holds_defaults(path: Path) -> bool:
    with contextlib.suppress(InputError, OSError):
        return bool(read_defaults(path))
    return False
