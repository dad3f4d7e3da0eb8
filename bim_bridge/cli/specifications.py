"""``schema`` and ``ids``, which write what other programs need to know of our files."""

from pathlib import Path
from typing import Annotated

import typer


def schema(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them.")]) -> None:
    """Write the JSON Schemas of the project file and of results.json."""
    from bim_bridge.workflow.specifications import write_schemas
    from .terminal import Terminal

    Terminal().line(f"Wrote {', '.join(map(str, write_schemas(folder)))}.")


def ids(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them.")]) -> None:
    """Write two IDS files and our property-set templates."""
    from bim_bridge.workflow.specifications import write_specifications
    from .terminal import Terminal

    Terminal().line(f"Wrote {', '.join(map(str, write_specifications(folder)))}.")
