"""Gets the STEP text out of a file, and refuses what is not a whole IFC model."""

import io
import lzma
import re
import zipfile
import zlib
from pathlib import Path

from bim_bridge.model import InputError, Problem
from . import limits

EXPORT_AGAIN = "Export or copy the model again."
SPLIT = f"Export the bridge alone or, with more than 8 GB of memory, set {limits.MEMORY} to raise the limits."

_START = re.compile(rb"(?:\xef\xbb\xbf)?(?:\s|/\*.*?\*/)*+ISO-10303-21\s*;", re.DOTALL)
_END = re.compile(rb"END-ISO-10303-21\s*;?(?:[\s\x00\x1a]|/\*.*?\*/)*+", re.DOTALL)
_AS_STEP = "Export the model as IFC in STEP form (.ifc)."
_OTHER_FORMATS = (
    (rb"(\xef\xbb\xbf)?\s*<", "it is XML or a web page", _AS_STEP),
    (rb"\s*\{", "it is JSON", _AS_STEP),
    (rb"AC10", "it is a DWG drawing", _AS_STEP),
    (rb"\s*0\s+SECTION", "it is a DXF drawing", "Give it the ending .dxf."),
    (rb"%PDF", "it is a PDF document", _AS_STEP),
    (rb"\xff\xfe|\xfe\xff", "it is UTF-16 text", "Save it as UTF-8 or ASCII."),
    (rb"version https://git-lfs", "it is a Git LFS pointer", "Fetch the real file with 'git lfs pull'."),
)


def step_bytes(path: Path) -> bytes:
    """The STEP text of an .ifc or .ifczip file, unchanged."""
    data = _load(path)
    if data.startswith(b"PK"):
        data = _unzip(path.name, data)
    if not data or data.isspace():
        raise InputError(Problem(path.name, "The file is empty", EXPORT_AGAIN))
    if not _START.match(data):
        known = (entry[1:] for entry in _OTHER_FORMATS if re.match(entry[0], data))
        what, remedy = next(known, ("it does not begin with ISO-10303-21", _AS_STEP))
        raise InputError(Problem(path.name, f"This is not an IFC file: {what}", remedy))
    if not _END.fullmatch(data, max(data.rfind(b"END-ISO-10303-21"), 0)):
        raise truncated(path.name)
    return data


def truncated(name: str) -> InputError:
    return InputError(Problem(name, "The file is truncated: it does not end with END-ISO-10303-21", EXPORT_AGAIN))


def _load(path: Path) -> bytes:
    try:
        _check_size(path.name, path.stat().st_size, "The file")
        return path.read_bytes()
    except OSError as error:
        raise InputError(Problem(path.name, f"The file cannot be opened: {error.strerror}")) from error


def _check_size(name: str, size: int, what: str) -> None:
    if size > limits.FILE_BYTES:
        cause = f"{what} is {size / 2**20:,.0f} MB, above the limit of {limits.FILE_BYTES / 2**20:,.0f} MB"
        raise InputError(Problem(name, cause, SPLIT))


def _unzip(name: str, data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            models = [entry for entry in archive.infolist() if _is_model(entry.filename)]
            if len(models) != 1:
                cause = f"The zip file holds {len(models)} .ifc files, where an .ifczip holds one"
                raise InputError(Problem(name, cause, "Unzip it and name the .ifc files."))
            _check_size(name, models[0].file_size, "Unzipped, the model")
            with archive.open(models[0]) as stream:
                return stream.read(models[0].file_size + 1)
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError) as error:
        cause = f"The zip file is truncated, damaged or encrypted ({error})"
        raise InputError(Problem(name, cause, EXPORT_AGAIN)) from error


def _is_model(name: str) -> bool:
    return name.lower().endswith(".ifc") and not name.startswith("__MACOSX/")
