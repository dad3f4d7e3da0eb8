"""The command line: one module a command. Each imports its work only when it runs, so that --help is quick."""

import atexit
import gc
import io
import os
import signal
import sys
from contextlib import suppress
from typing import Annotated

import typer

from bim_bridge import __version__
from . import adopt, batch, check, design, diff, init, inspect, specifications

BAD_INPUT, INTERNAL_ERROR = 2, 4
_STATUSES = "Exit status: 0 passes; 1 fails; 2 bad input; 3 nothing fails, but incomplete; 4 internal error."

app = typer.Typer(
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    add_completion=False,
    no_args_is_help=True,
    epilog=_STATUSES,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_COMMANDS = (check.check, check.rate, design.design, inspect.inspect, init.init, adopt.adopt, init.sample)
for command in (*_COMMANDS, diff.diff, specifications.ids, specifications.schema, batch.batch):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"bim-bridge {__version__}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Check bridges straight from their IFC models and DXF sections, and write the results back."""


def _noted_interrupts() -> list[int]:
    """A list that takes each Ctrl-C, since a library may turn one into an error of its own, as pydantic does."""
    noted: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        noted.append(number)
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        with suppress(ValueError):  # in any thread but the main one
            signal.signal(signal.SIGINT, interrupt)
    return noted


def main() -> None:
    interrupts = _noted_interrupts()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and threads stall on a busy machine
    gc.set_threshold(50_000)  # a run makes many objects that last, and few cycles
    atexit.register(gc.freeze)  # else Python searches them all for cycles as it ends
    sys.stdout, sys.stderr = (stream or io.StringIO() for stream in (sys.stdout, sys.stderr))  # None, if closed
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="bim-bridge")
    except Exception as error:  # noqa: BLE001  Python's own status for a crash is 1, which would read as a verdict
        if interrupts:
            raise KeyboardInterrupt from None
        from bim_bridge.model.errors import InputError

        if isinstance(error, InputError):
            for problem in error.problems:
                print("error:", "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(problem)), file=sys.stderr)
            sys.exit(BAD_INPUT)
        if os.environ.get("BIM_BRIDGE_DEBUG"):
            import traceback

            traceback.print_exc()
        print(
            f"bim-bridge has an internal error, and gives no verdict ({type(error).__name__}: {error}). "
            "Please report it with the input; BIM_BRIDGE_DEBUG=1 shows where it lies.",
            file=sys.stderr,
        )
        sys.exit(INTERNAL_ERROR)
