from pathlib import Path
from typing import Annotated

import typer

from .arguments import Units


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD.json", help="The results.json of the earlier revision.")],
    new: Annotated[Path, typer.Argument(metavar="NEW.json", help="That of the later one.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in N and mm.")] = False,
    units: Units = None,
) -> None:
    """Compare two revisions; exit 1 if something newly fails."""
    from bim_bridge.workflow import comparing, writing
    from bim_bridge.workflow.options import Options
    from .changes import print_changes

    imperial = Options(units=units).units == "us"
    changes = comparing.compare(comparing.read_results(old), comparing.read_results(new))
    if as_json:
        print(writing.json_text(changes), end="")
    else:
        print_changes(changes, "us" if imperial else "si")
    raise typer.Exit(1 if changes["newly_failing"] else 0)
