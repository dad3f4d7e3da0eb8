from pathlib import Path
from typing import Annotated

import typer

from .arguments import Units


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD.json", help="The results.json of the earlier revision.")],
    new: Annotated[Path, typer.Argument(metavar="NEW.json", help="That of the later one.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in N and mm.")] = False,
    units: Units = None,
    page: Annotated[Path | None, typer.Option("--html", metavar="PAGE", help="Also write a page to send.")] = None,
) -> None:
    """Compare two revisions; exit 1 if something newly fails."""
    from bim_bridge.model import UnitSystem
    from bim_bridge.workflow import comparing, writing
    from bim_bridge.workflow.options import Options
    from bim_bridge.workflow.ownership import OutputFolder
    from .changes import page_of, print_changes
    from .terminal import Terminal

    system: UnitSystem = "us" if Options(units=units).units == "us" else "si"
    before, after = comparing.read_results(old), comparing.read_results(new)
    changes = comparing.compare(before, after)
    if page:
        OutputFolder(page.parent, [old, new]).write({page.name: page_of(before, after, changes, system)})
    if as_json:
        Terminal().document(writing.json_text(changes))
    else:
        print_changes(changes, system)
    raise typer.Exit(1 if changes["newly_failing"] else 0)
