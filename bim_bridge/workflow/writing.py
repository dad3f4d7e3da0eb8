"""From results to the files of an output folder."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from bim_bridge import __version__
from bim_bridge.model import Drawing, InputError, Problem, Results, Sheet, UnitSystem
from bim_bridge_adapters.tables.summary import write_history
from .ownership import FINDINGS, OutputFolder, Saved, digest
from .reading import Inputs

Files = Iterator[tuple[str, bytes]]

_FIRST_KEYS = ("format", "status", "incomplete", "version", "files", "structures")
_ON_REQUEST = ("pdf", "xlsx", "junit")
_ONE_FILE = {
    "json": "results.json",
    "html": "report.html",
    "pdf": "report.pdf",
    "xlsx": "results.xlsx",
    "junit": "junit.xml",
    "bcf": FINDINGS,
}


def json_text(document: dict[str, object]) -> str:
    """JSON with one row to a line, so that two runs compare well in a text diff."""

    dump = json.JSONEncoder(allow_nan=False, check_circular=False).encode

    def entry(value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n  " + ",\n  ".join(map(dump, value)) + "\n ]"
        return dump(value)

    return "{\n" + ",\n".join(f" {dump(key)}: {entry(value)}" for key, value in document.items()) + "\n}\n"


def _json(results: Results, inputs: Inputs) -> Files:
    document = results.model_dump(mode="json")
    yield "results.json", json_text({**dict.fromkeys(_FIRST_KEYS), **document}).encode()


def _ifc(results: Results, inputs: Inputs, colour: bool = False) -> Files:
    for model in inputs.geometry.models:
        from bim_bridge_adapters.ifc.annotate import annotate
        from bim_bridge_adapters.ifc.read import step_bytes

        path = inputs.paths[model.file]
        checked = annotate(step_bytes(path), model.file, results, unit=model.unit, colour=colour)
        yield f"{path.stem}.checked.ifc", checked


def _dxf(results: Results, inputs: Inputs) -> Files:
    sheets = [*inputs.geometry.sheets, *inputs.geometry.linked.values()]
    for name in dict.fromkeys([*(sheet.file for sheet in sheets), *inputs.plans]):
        from bim_bridge_adapters.dxf.annotate import annotate

        readings = [sheet for sheet in sheets if sheet.file == name] or [Sheet(name, ())]
        whole = replace(readings[0], regions=tuple(region for sheet in readings for region in sheet.regions))
        path = inputs.paths[name]
        yield f"{path.stem}.annotated.dxf", annotate(path, whole, results, inputs.plans.get(name, ()))
    if results.drawings:
        from bim_bridge_adapters.dxf.sheets import write_details

        yield "details.dxf", write_details(results.drawings, units=results.units, title_block=title_block(inputs))


def _svg(results: Results, inputs: Inputs) -> Files:
    from bim_bridge_adapters.svg.plot import render_plot

    yield from sheet_files(results.drawings, results.units, inputs, "figures/")
    for plot in results.plots:
        yield f"figures/{_file_name(plot.structure, plot.name)}.svg", render_plot(plot, units=results.units).encode()


def _csv(results: Results, inputs: Inputs) -> Files:
    for history in results.histories:
        yield f"histories/{_file_name(history.structure, history.name)}.csv", write_history(history)


def _html(results: Results, inputs: Inputs) -> Files:
    from bim_bridge_adapters.report.html import write_html

    yield "report.html", write_html(results)


def _pdf(results: Results, inputs: Inputs) -> Files:
    from bim_bridge_adapters.report.pdf import write_pdf

    yield "report.pdf", write_pdf(results)


def _xlsx(results: Results, inputs: Inputs) -> Files:
    from bim_bridge_adapters.tables.workbook import write_workbook

    yield "results.xlsx", write_workbook(results)


def _bcf(results: Results, inputs: Inputs, folder: Path = Path()) -> Files:
    from bim_bridge_adapters.bcf.write import write_bcf

    yield "findings.bcf", write_bcf(results, earlier=folder / "findings.bcf")


def _junit(results: Results, inputs: Inputs) -> Files:
    from bim_bridge_adapters.junit.write import write_junit

    yield "junit.xml", write_junit(results)


def sheet_files(drawings: Sequence[Drawing], units: UnitSystem, inputs: Inputs, folder: str = "") -> Files:
    from bim_bridge_adapters.svg.sheet import render_drawing

    for drawing in drawings:
        svg = render_drawing(drawing, units=units, title_block=title_block(inputs))
        yield f"{folder}{_file_name(drawing.structure, drawing.name)}.svg", svg.encode()


def title_block(inputs: Inputs) -> dict[str, str]:
    return {"Project": inputs.title, **inputs.project.job.captions(), "Program": f"bim-bridge {__version__}"}


def _file_name(*words: str) -> str:
    return "-".join(re.sub(r"\W+", "-", word).strip("-")[:50] or "structure" for word in words).lower()


WRITERS: dict[str, Callable[[Results, Inputs], Files]] = {
    "ifc": _ifc,
    "dxf": _dxf,
    "svg": _svg,
    "csv": _csv,
    "html": _html,
    "pdf": _pdf,
    "xlsx": _xlsx,
    "bcf": _bcf,
    "junit": _junit,
    "json": _json,
}
"""In the order in which files are moved in: results.json is the last, so it never speaks for files not yet there."""


def chosen_formats(listed: str | None) -> list[str]:
    usual = [name for name in WRITERS if name not in _ON_REQUEST]
    names = usual if listed is None else [name for name in re.split(r"[,\s]+", listed.lower()) if name]
    if unknown := [name for name in names if name not in WRITERS]:
        remedy = f"Choose from {','.join(sorted(WRITERS))}."
        raise InputError(Problem(None, f"--write cannot make {', '.join(unknown)}", remedy))
    return [name for name in WRITERS if name in names]


def numbered(files: Files) -> dict[str, bytes]:
    """The files by name. Names that a file system could take for the same are told apart by a number."""
    unique: dict[str, bytes] = {}
    taken: dict[str, int] = {}
    for name, content in files:
        count = taken[name.casefold()] = taken.get(name.casefold(), 0) + 1
        unique[name if count == 1 else name.replace(".", f"-{count}.", 1)] = content
    return unique


def require_free(inputs: Inputs, folder: Path, formats: Sequence[str], *, drawn: bool = True) -> None:
    """Refuses, before any check is run, a folder with a file in the way. ``drawn`` says that there will be details."""
    names = [_ONE_FILE[name] for name in formats if name in _ONE_FILE]
    if "ifc" in formats:
        names += [f"{inputs.paths[model.file].stem}.checked.ifc" for model in inputs.geometry.models]
    if "dxf" in formats:
        sheets = (sheet.file for sheet in (*inputs.geometry.sheets, *inputs.geometry.linked.values()))
        names += [f"{inputs.paths[name].stem}.annotated.dxf" for name in (*sheets, *inputs.plans)]
        names += ["details.dxf"] * drawn
    OutputFolder(folder, inputs.paths.values()).require_free(names)
    if "bcf" in formats:
        from bim_bridge_adapters.bcf.write import Archive

        Archive.read(folder / FINDINGS)


def run_mark(results: Results) -> str:
    """A mark that two runs share only if they have the same inputs, program and results."""
    return digest(results.model_dump_json().encode())


def publish(results: Results, inputs: Inputs, folder: Path, formats: Sequence[str], *, colour: bool = False) -> Saved:
    """Write the outputs, and delete ours of other results. Our findings are kept up to date, asked or not."""
    inputs.require_unchanged()
    run = run_mark(results)
    if "bcf" not in formats and has_stale_findings(folder, run):
        formats = ["bcf", *formats]
    writers = WRITERS | {"ifc": partial(_ifc, colour=colour), "bcf": partial(_bcf, folder=folder)}
    files = numbered(file for name in formats for file in writers[name](results, inputs))
    return OutputFolder(folder, inputs.paths.values()).write(files, run=run)


def write(
    results: Results, inputs: Inputs, folder: Path, formats: Sequence[str], *, colour: bool = False
) -> tuple[list[Path], list[Path]]:
    """Writes as ``publish`` does. Gives the paths written, and files named like outputs that could not be removed."""
    saved = publish(results, inputs, folder, formats, colour=colour)
    return saved.written, saved.left


def has_stale_findings(folder: Path, run: str) -> bool:
    path, outputs = folder / FINDINGS, OutputFolder(folder)
    if not path.is_file() or path.is_symlink() or outputs.is_current(FINDINGS, run):
        return False
    from bim_bridge_adapters.bcf.write import Archive

    try:
        archive = Archive.read(path)
    except InputError:
        return False
    return len(archive.files) == 1 or any(markup.track for markup in archive.markups.values())
