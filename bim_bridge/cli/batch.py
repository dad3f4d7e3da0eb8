from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from .arguments import DEFAULT_OUT, AssumeTypical, Code, DefaultsFiles, Out

_SHOWN = 20
_WRITE = "What to write for each bridge. By default json, and html for those that do not pass."


def batch(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Project files and models, at any depth.")],
    out: Out = DEFAULT_OUT,
    workers: Annotated[int | None, typer.Option("--workers", metavar="N", min=1, help="By default all cores.")] = None,
    scheduler: Annotated[str | None, typer.Option("--scheduler", metavar="ADDRESS", help="A dask scheduler.")] = None,
    rate: Annotated[bool, typer.Option("--rate", help="Rate the bridges, rather than check them.")] = False,
    code: Code = None,
    assume_typical: AssumeTypical = False,
    write: Annotated[str | None, typer.Option("--write", metavar="LIST", help=_WRITE)] = None,
    remedies: Annotated[bool, typer.Option("--remedies", help="Seek a remedy for each failure; slower.")] = False,
    defaults: DefaultsFiles = None,
) -> None:
    """Check or rate a folder of bridges, and list them worst first."""
    from bim_bridge.model.phrases import listed
    from bim_bridge.workflow.assembly import check_code
    from bim_bridge.workflow.batch import run_batch
    from bim_bridge.workflow.batch.rows import HEADER, STATUSES, Settings
    from bim_bridge.workflow.options import Options
    from bim_bridge.workflow.writing import chosen_formats
    from .terminal import Terminal, progress_bars

    check_code(code)
    usual = tuple(str(path.absolute()) for path in defaults or ())
    options = Options(code=code, assume_typical=assume_typical, remedies=remedies, defaults=usual)
    formats = tuple(chosen_formats("json" if write is None else write))
    settings = Settings("rate" if rate else "check", options, formats, reports=write is None)
    with progress_bars() as progress:
        inventory = run_batch(folder, out, settings, workers=workers, scheduler=scheduler, progress=progress)
    terminal, rows = Terminal(), inventory.rows
    terminal.table("Worst first", HEADER[:6], (row.cells()[:6] for row in rows[:_SHOWN]))
    unanswered = [f"{row.bridge}: {row.remarks}" for row in rows if row.status in ("error", "fault")]
    terminal.items("Not answered", unanswered, rest="the summary")
    gone = [
        name + f" (kept: {listed(path.name for path in left)})" * bool(left) for name, left in inventory.gone.items()
    ]
    terminal.items("No longer in the folder, so their results are removed", gone, len(gone))
    terminal.items("Written", [str(path) for path in inventory.written])
    counts = ", ".join(f"{count} {status}" for status, count in Counter(row.status for row in rows).items())
    terminal.heading(f"{counts}; {inventory.skipped} unchanged and skipped.")
    raise typer.Exit(STATUSES[rows[0].status])
