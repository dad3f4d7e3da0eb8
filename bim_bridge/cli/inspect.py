from pathlib import Path
from typing import Annotated

import typer

from .arguments import Files, FileUnit, Layers, Units


def inspect(
    files: Files,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in mm.")] = False,
    out: Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Draw the bridge as understood.")] = None,
    layer: Layers = None,
    file_unit: FileUnit = None,
    units: Units = None,
) -> None:
    """Show what was read, and what is missing."""
    from bim_bridge.workflow import inspection, reading, writing
    from bim_bridge.workflow.options import Options
    from .terminal import Terminal
    from .understood import print_inspection

    options = Options(units=units, layers=tuple(layer or ()), file_unit=file_unit)
    seen = inspection.inspect(reading.read_inputs(files, options), options, out)
    if as_json:
        Terminal().document(writing.json_text(seen.document))
    else:
        print_inspection(seen)
