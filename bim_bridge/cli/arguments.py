"""The arguments that commands share."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_OUT = Path("bim-bridge-out")

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Any mix of IFC, DXF and one project file.")]
Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="Folder for the results.")]
Code = Annotated[
    str | None, typer.Option("--code", metavar="NAME", help="aashto-lrfd-10, -9 or -1994; jra-2012 or jra-1996.")
]
Units = Annotated[
    str | None, typer.Option("--units", metavar="si|us", help="Units to show; by default us for a model in feet.")
]
AssumeTypical = Annotated[
    bool, typer.Option("--assume-typical", help="Take typical values for what is missing. The result is never a pass.")
]
DefaultsFiles = Annotated[
    list[Path] | None, typer.Option("--defaults", metavar="FILE", help="An office's usual values; repeatable.")
]
Layers = Annotated[
    list[str] | None, typer.Option("--layer", metavar="NAME", help="Read only this DXF layer; repeatable.")
]
FileUnit = Annotated[
    str | None,
    typer.Option(
        "--file-unit", metavar="mm|cm|dm|m|in|ft", help="Read every model and drawing in this unit of length."
    ),
]
