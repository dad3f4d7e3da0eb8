from pathlib import Path
from typing import Annotated

import typer

from bim_bridge.cli.arguments import Code, Files, FileUnit, Layers, Units


def init(
    files: Files,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")] = Path("project.toml"),
    code: Code = None,
    units: Units = None,
    layer: Layers = None,
    file_unit: FileUnit = None,
) -> None:
    """Write a project file that asks for just what the files lack."""
    from bim_bridge.model.phrases import counted
    from bim_bridge.workflow import init as starting
    from bim_bridge.workflow import reading
    from bim_bridge.workflow.options import Options

    options = Options(code, units, layers=tuple(layer or ()), file_unit=file_unit)
    asked = starting.write_project(reading.read_inputs(files, options), options, out)
    print(f"Wrote {out}, with {counted(asked, 'key')} to fill in. Then run: bim-bridge check {out}")
