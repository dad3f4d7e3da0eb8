"""The functions of the Python API. They read files and write none, and raise InputError on bad input."""

import json
from collections.abc import Sequence
from typing import Any

from bim_bridge.model import UnitSystem
from bim_bridge.model.project import FileUnit, Project
from bim_bridge_adapters.project.dicts import as_dict
from ..checking import Job, run
from ..comparing import compare
from ..reading import read_project_file
from .arguments import FilePath, Source, options_of, path_of, sources_of, with_input_errors
from .designs import Design
from .requests import MEMORY, Request
from .results import Results


@with_input_errors
def load(path: FilePath) -> dict[str, Any]:
    """A project file as a plain dict, to change and to give to ``check``. The paths in it are made absolute."""
    return as_dict(read_project_file(path_of(path, "path")), Project)


@with_input_errors
def check(
    *files: Source,
    code: str | None = None,
    units: UnitSystem | None = None,
    assume_typical: bool = False,
    layers: Sequence[str] = (),
    file_unit: FileUnit | None = None,
    remedies: bool | None = None,
) -> Results:
    """Check the structures in any mix of IFC files, DXF files and one project, which is a file or a dict."""
    options = options_of(code, units, assume_typical, layers, file_unit, remedies)
    return _run(Request(*sources_of(files), options), "check")


@with_input_errors
def rate(
    *files: Source,
    code: str | None = None,
    units: UnitSystem | None = None,
    assume_typical: bool = False,
    layers: Sequence[str] = (),
    file_unit: FileUnit | None = None,
) -> Results:
    """Rate the girder bridges in the files; the factors are in ``ratings``."""
    return _run(Request(*sources_of(files), options_of(code, units, assume_typical, layers, file_unit)), "rate")


@with_input_errors
def inspect(*files: Source, layers: Sequence[str] = (), file_unit: FileUnit | None = None) -> dict[str, Any]:
    """What was read and what is missing, in mm, as ``inspect --json`` prints it."""
    from .. import inspection

    request = Request(*sources_of(files), options_of(layers=layers, file_unit=file_unit))
    return _as_printed(inspection.inspect(request.read(), request.options).document)


@with_input_errors
def design(
    *files: Source,
    code: str | None = None,
    units: UnitSystem | None = None,
    assume_typical: bool = False,
    layers: Sequence[str] = (),
    file_unit: FileUnit | None = None,
) -> Design:
    """Size a girder bridge from a brief or a model."""
    return Design(Request(*sources_of(files), options_of(code, units, assume_typical, layers, file_unit)))


@with_input_errors
def diff(old: Results | FilePath, new: Results | FilePath) -> dict[str, Any]:
    """What changed between two results, or two files of them, as ``diff --json`` prints it."""
    runs = {"old": old, "new": new}
    before, after = (x if isinstance(x, Results) else Results.load(path_of(x, name)) for name, x in runs.items())
    return _as_printed(compare(before, after))


@with_input_errors
def clear_cache() -> None:
    """Free the memory of the models that are kept for the next run. No result depends on this."""
    MEMORY.clear()


def _run(request: Request, job: Job) -> Results:
    inputs = request.read()
    return Results.of(run(inputs, request.options, job), request.as_read(inputs, job), inputs)


def _as_printed(document: dict[str, Any]) -> dict[str, Any]:
    plain: dict[str, Any] = json.loads(json.dumps(document))
    return plain
