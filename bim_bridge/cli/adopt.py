"""``adopt``: our proposed studs and splices become the project's own."""

from pathlib import Path
from typing import Annotated

import typer

from .arguments import Code, Files, FileUnit, Layers, Units


def adopt(
    files: Files,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")] = Path("project.toml"),
    code: Code = None,
    units: Units = None,
    layer: Layers = None,
    file_unit: FileUnit = None,
) -> None:
    """Write the project file with the proposed studs and splices typed in."""
    from bim_bridge.model import format_ratio
    from bim_bridge.workflow import adopting, reading
    from bim_bridge.workflow.options import Options
    from .terminal import Terminal, progress_bars

    options = Options(code, units, layers=tuple(layer or ()), file_unit=file_unit, remedies=False)
    with progress_bars() as progress:
        adopted = adopting.adopt(reading.read_inputs(files, options), options, out, progress)
    terminal = Terminal()
    terminal.items("Adopted", adopted.girders, len(adopted.girders))
    wanting = (
        f"{row.id}: {row.reason}" if row.ratio is None else f"{row.element} {row.id} fails at {format_ratio(row.ratio)}"
        for row in adopted.wanting
    )
    terminal.items("Studs and splices that fail, or could not be checked", list(dict.fromkeys(wanting)))
    said = "" if adopted.girders else ", with nothing added, as nothing is proposed"
    terminal.line(f"Wrote {out}{said}. Now run: bim-bridge check {out}")
