from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .arguments import AssumeTypical, Code, Files, FileUnit, Layers, Units

if TYPE_CHECKING:
    from bim_bridge.workflow.designing import Designed
    from bim_bridge.workflow.ownership import Saved

_HEADER = ("To", "Top flange", "Web", "Bottom flange", "Joint")


def design(
    files: Files,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Folder for the design.")] = Path(
        "bim-bridge-design"
    ),
    code: Code = None,
    units: Units = None,
    assume_typical: AssumeTypical = False,
    layer: Layers = None,
    file_unit: FileUnit = None,
) -> None:
    """Size a girder bridge from a brief or a model, and write its model and drawings."""
    from bim_bridge.model.verdict import EXIT_STATUS
    from bim_bridge.workflow import designing, reading
    from bim_bridge.workflow.options import Options
    from .terminal import progress_bars

    options = Options(code, units, assume_typical, tuple(layer or ()), file_unit)
    inputs = reading.read_inputs(files, options)
    designing.require_free(inputs, options, out)
    with progress_bars() as progress:
        designed = designing.design_bridge(inputs, options, progress)
    _print(designed, designing.write_design(designed, inputs, options, out))
    raise typer.Exit(EXIT_STATUS[designed.results.status])


def _print(designed: "Designed", saved: "Saved") -> None:
    from .check import print_run
    from .terminal import Terminal

    terminal = Terminal()
    terminal.table("Plates of every girder", _HEADER, _segments(designed))
    terminal.items("Design", [*_quantities(designed), *designed.notes])
    asked = [f"{missing.key} = {missing.example}" for missing in designed.asked]
    terminal.items("Sized for these typical values; give yours in the project file, and check again", asked, 60)
    terminal.line()
    print_run(designed.results, saved)


def _segments(designed: "Designed") -> Iterator[tuple[str, ...]]:
    from bim_bridge.model.formatting import format_label
    from bim_bridge.model.units import Dim, Quantity

    bridge, units = designed.bridge, designed.results.units
    for number, segment in enumerate(bridge.segments or ()):
        plates = (segment.top_flange, segment.web, segment.bottom_flange)
        sizes = [(Quantity(p.width, Dim.LENGTH, True), " x ", Quantity(p.thickness, Dim.LENGTH)) for p in plates if p]
        cells = (format_label(label, units) for label in ((Quantity(segment.to, Dim.DISTANCE),), *sizes))
        yield *cells, "field splice" * designed.is_bolted(number)


def _quantities(designed: "Designed") -> Iterator[str]:
    from bim_bridge.model.phrases import shown
    from bim_bridge.model.units import Dim

    bridge, steel, units = designed.bridge, designed.steel, designed.results.units
    spacings = shown(tuple(dict.fromkeys(bridge.spacing or ())), Dim.DISTANCE, units)
    deck = shown(bridge.deck.thickness if bridge.deck else None, Dim.LENGTH, units)
    whole, fittings = (shown(weight, Dim.WEIGHT, units) for weight in (steel.weight, steel.fittings))
    yield f"{bridge.girders} girders at {spacings}, under a deck of {deck}."
    yield (
        f"Steel: {whole}, of which {fittings} in stiffeners and splice plates; "
        f"{steel.shop_splices} shop splices and {steel.stiffeners} stiffener plates."
    )
