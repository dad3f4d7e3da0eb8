"""``init`` and ``sample``, the two ways to start a project."""

from pathlib import Path
from typing import Annotated

import typer

from .arguments import Code, DefaultsFiles, FileUnit, Layers, Units

_FILES = "Any mix of IFC, DXF and one project file, whose values and comments are kept."
_OUT = "The file to write; by default project.toml, or office.toml."


def init(
    files: Annotated[list[Path] | None, typer.Argument(metavar="FILE...", help=_FILES)] = None,
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help=_OUT)] = None,
    code: Code = None,
    units: Units = None,
    layer: Layers = None,
    file_unit: FileUnit = None,
    rate: Annotated[bool, typer.Option("--rate", help="Ask only for what a load rating needs.")] = False,
    defaults: DefaultsFiles = None,
    office: Annotated[bool, typer.Option("--office", help="Write a file of defaults, and read no files.")] = False,
) -> None:
    """Write a project file that asks for just what the files lack."""
    from bim_bridge.model import InputError, Problem
    from bim_bridge.model.phrases import counted
    from bim_bridge.workflow import reading
    from bim_bridge.workflow.init import write_defaults, write_project
    from bim_bridge.workflow.options import Options
    from .terminal import Terminal

    usual = tuple(map(str, defaults or ()))
    options = Options(code, units, layers=tuple(layer or ()), file_unit=file_unit, defaults=usual)
    out = out or Path("office.toml" if office else "project.toml")
    if office and (files or usual or rate):
        raise InputError(Problem(None, "--office is for no one bridge", "Give it without files, --defaults or --rate."))
    if office:
        asked, then = write_defaults(options, out), f"init MODEL --defaults {out}"
    else:
        asked = write_project(reading.read_inputs(files or (), options), options, out, "rate" if rate else "check")
        then = f"{'rate' if rate else 'check'} {out}"
    Terminal().line(f"Wrote {out}, with {counted(asked, 'key')} to fill in. Then run: bim-bridge {then}")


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
