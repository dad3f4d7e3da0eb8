"""``check`` and ``rate``, which take the same options and differ only in the job that they run."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .arguments import DEFAULT_OUT, AssumeTypical, Code, Files, FileUnit, Layers, Out, Units

if TYPE_CHECKING:
    from bim_bridge.model.results import Results
    from bim_bridge.workflow.checking import Job
    from bim_bridge.workflow.ownership import Saved

_FORMATS = "Any of json,ifc,dxf,svg,html,bcf,csv, which are the default, and pdf,xlsx,junit."
_FASTENERS = "Add proposed studs and bolts to the checked IFC."
_REMEDIES = "Seek a change that cures each failure. By default they are sought, but not on typical values."


def _command(job: "Job", purpose: str) -> Callable[..., None]:
    def command(
        files: Files,
        out: Out = DEFAULT_OUT,
        code: Code = None,
        units: Units = None,
        assume_typical: AssumeTypical = False,
        write: Annotated[str | None, typer.Option("--write", metavar="LIST", help=_FORMATS)] = None,
        layer: Layers = None,
        file_unit: FileUnit = None,
        colour: Annotated[bool, typer.Option("--colour", "--color", help="Colour the checked IFC by status.")] = False,
        fasteners: Annotated[bool, typer.Option("--fasteners", help=_FASTENERS, hidden=job == "rate")] = False,
        remedies: Annotated[
            bool | None, typer.Option("--remedies/--no-remedies", help=_REMEDIES, hidden=job == "rate")
        ] = None,
    ) -> None:
        from bim_bridge.model.verdict import EXIT_STATUS
        from bim_bridge.workflow import checking, place_fasteners, reading, writing
        from bim_bridge.workflow.options import Options
        from .terminal import progress_bars

        options = Options(code, units, assume_typical, tuple(layer or ()), file_unit, remedies)
        formats = writing.chosen_formats(write)
        with _disowning(out):
            inputs = reading.read_inputs(files, options)
            writing.require_free(inputs, out, formats, drawn=job == "check")
            with progress_bars() as progress:
                results = checking.run(inputs, options, job, progress)
            if fasteners:
                results = place_fasteners.with_fasteners(results)
            saved = writing.publish(results, inputs, out, formats, colour=colour)
        print_run(results, saved)
        raise typer.Exit(EXIT_STATUS[results.status])

    command.__name__, command.__doc__ = job, purpose
    return command


@contextmanager
def _disowning(folder: Path) -> Iterator[None]:
    """A run that gives no verdict changes no file, so it says that those in its folder are not its own."""
    try:
        yield
    except Exception:
        with suppress(OSError):
            if any((folder / name).is_file() for name in ("results.json", "report.html", "report.pdf", "junit.xml")):
                print(f"note: the files in {folder} are as they were, and do not speak for this run.", file=sys.stderr)
        raise


def print_run(results: "Results", saved: "Saved") -> None:
    from bim_bridge.model.phrases import listed
    from .summary import print_results
    from .terminal import Terminal

    if saved.removed:
        Terminal().line(f"Removed, as they showed an earlier run's results: {listed(map(str, saved.removed))}.")
    print_results(results, saved.written, saved.left)


check = _command("check", "Run every check, and write the results back.")
rate = _command("rate", "Rate a girder bridge for design, legal and permit loads (LRFR).")
