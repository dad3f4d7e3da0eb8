"""``init`` and ``sample``, the two ways to start a project."""

from pathlib import Path
from typing import Annotated

import typer

from .arguments import Code, Files, FileUnit, Layers, Units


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
    from bim_bridge.workflow import reading
    from bim_bridge.workflow.init import write_project
    from bim_bridge.workflow.options import Options
    from .terminal import Terminal

    options = Options(code, units, layers=tuple(layer or ()), file_unit=file_unit)
    asked = write_project(reading.read_inputs(files, options), options, out)
    Terminal().line(f"Wrote {out}, with {counted(asked, 'key')} to fill in. Then run: bim-bridge check {out}")


def sample(
    name: Annotated[
        str,
        typer.Argument(
            metavar="NAME", help="girder, girder-us, girder-1994, curved, prestressed, corner, cft-base, slab or pier."
        ),
    ],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put it.")],
) -> None:
    """Copy a sample: a model, a drawing and a project file."""
    from bim_bridge.workflow.init import copy_sample
    from .terminal import Terminal

    written = copy_sample(name, folder)
    names = ", ".join(path.name for path in written)
    Terminal().line(f"Wrote {names}. Now run: bim-bridge check {folder / 'project.toml'}")
