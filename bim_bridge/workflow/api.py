"""The Python API. It reads files and writes none."""

import os
from collections.abc import Sequence
from pathlib import Path

from bim_bridge.model import Results
from .checking import Job, run
from .options import Options
from .reading import read_inputs


def check(
    *files: str | os.PathLike[str],
    code: str | None = None,
    assume_typical: bool = False,
    layers: Sequence[str] = (),
    file_unit: str | None = None,
    remedies: bool | None = None,
) -> Results:
    """Check the structures in any mix of IFC files, DXF files and one project file. Raises InputError on bad input."""
    return _run(files, Options(code, None, assume_typical, _names(layers), file_unit, remedies), "check")


def rate(
    *files: str | os.PathLike[str],
    code: str | None = None,
    assume_typical: bool = False,
    layers: Sequence[str] = (),
    file_unit: str | None = None,
) -> Results:
    """Rate the girder bridges in the files; the factors are in ``ratings``. Raises InputError on bad input."""
    return _run(files, Options(code, None, assume_typical, _names(layers), file_unit), "rate")


def _names(layers: Sequence[str]) -> tuple[str, ...]:
    return (layers,) if isinstance(layers, str) else tuple(layers)


def _run(files: Sequence[str | os.PathLike[str]], options: Options, job: Job) -> Results:
    return run(read_inputs([Path(file) for file in files], options), options, job)
