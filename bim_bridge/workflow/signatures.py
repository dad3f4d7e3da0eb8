"""Knows by its content an output that is on no record: one of release 0.1.0, or one copied without its record.

Each signature is something that no other program writes, or that one which saves the file again does not keep.
"""

import hashlib
import json
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

from bim_bridge.model import InputError

_OUR_STEP = rb"\AISO-10303-21;[^#]*'2000-01-01T00:00:00',\(''\),\(''\),'bim-bridge','bim-bridge',''\);"
_UNDATED_DXF = rb"\$TDUPDATE\n 40\n2451545\.0\n"
_SCHEMA = (rb'\A\{\n "\$schema": ', rb'\n "title": "bim-bridge [a-z ]+",\n "type": "object"\n\}\n\Z')
_SIGNATURES: dict[str, Sequence[bytes]] = {
    "results.json": (rb'\A\{\n "format": 1,\n "status": "\w+",\n "incomplete": ', rb'\n "version": "', rb"\n\}\n\Z"),
    "report.html": (
        rb"\A\s*<!doctype html>\n",
        rb'<link rel="icon" href="data:,">\n<title>(PASS|FAIL|INCOMPLETE): ',
        rb"bim-bridge",
        rb"</html>\n?\Z",
    ),
    "report.pdf": (rb"/Creator\(Typst ", rb"/Title\(\d+ Scope and cautions\)", rb"\A(?!(?s:.*?)%%EOF\s*\S)"),
    "junit.xml": (rb'\A<\?xml [^>]*>\n<testsuites name="bim-bridge" ', rb"</testsuites>\n?\Z"),
    "details.dxf": (_UNDATED_DXF, rb"bim-bridge \d", rb"\nEOF\n\Z"),
    "*.svg": (
        rb'\A<svg xmlns="http://www.w3.org/2000/svg" width="[^>]*" role="img" fill="none" stroke-linejoin="round" '
        rb'(?:text-rendering="geometricPrecision" )?'
        rb"font-family=\"Arial, Helvetica, 'Liberation Sans', sans-serif\">\n<title>",
        rb"</svg>\n\Z",
    ),
    "histories/*.csv": (rb"\A\xef\xbb\xbftime \[s\],ground acceleration \[.*\n[-+\d.,einfa\n]*\Z",),
    "batch-record.json": (rb'\A\{"stamp": "',),
    "summary.csv": (
        rb"\A\xef\xbb\xbfBridge,Status,Ratio,Factor,Governing,Element,Failing,Not checked,Code,Remarks\r\n",
    ),
    "summary.html": (
        rb'\A<!doctype html>\n<html lang="en"><meta charset="utf-8">',
        rb"<tr><th>Bridge</th><th>Status</th><th>Ratio</th><th>Factor</th><th>Governing</th>",
        rb"</table></html>\n\Z",
    ),
    "*.schema.json": _SCHEMA,
    "property-set-templates.ifc": (_OUR_STEP,),
}
_RELEASED_IDS = (
    "5f63a1e79fd63c1d5b33e407830e2348ad24a092b34a9f548b5b8c61b6050bf8",
    "8ad1d4e7aeca4b07845c1481800098a4be589ad404725bbceffee8a71e1cde9a",
)
"""Offices adapt these files in a text editor, so only their hashes will do."""
_LISTED_INPUT = re.compile(rb'\n  \{"name": ("(?:[^"\\]|\\.)*"), "sha256": "(\w+)"\}')
_OUR_LAYER = re.compile(
    rb"\nBIMBRIDGE_PASS\r?\n 70\r?\n0\r?\n 62\r?\n94\r?\n  6\r?\nContinuous\r?\n(390\s+\w+\s+)? *0\r?\n"
)


def is_our_output(path: Path, inputs: Sequence[Path] = ()) -> bool:
    """``inputs`` are those of the present run."""
    if path.name == "results.xlsx":
        return _is_our_workbook(path)
    if path.name.endswith(".checked.ifc"):
        return _is_checked_model(path, inputs)
    if path.name.endswith(".annotated.dxf"):
        return _is_annotated_drawing(path, inputs)
    if path.suffix == ".ids":
        return hashlib.sha256(path.read_bytes()).hexdigest() in _RELEASED_IDS
    signature = next((marks for pattern, marks in _SIGNATURES.items() if path.match(pattern)), None)
    return signature is not None and _bears(path.read_bytes(), *signature)


def is_authored(model: Path, section: Path) -> bool:
    """Whether we made this model and this drawing, and no CAD program has saved them since."""
    return _bears(model.read_bytes(), _OUR_STEP) and _bears(section.read_bytes(), _UNDATED_DXF)


def _bears(content: bytes, *marks: bytes) -> bool:
    return all(re.search(mark, content) for mark in marks)


def _is_our_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as book:
            undated = b">2000-01-01T00:00:00Z</dcterms:modified>" in book.read("docProps/core.xml")
            return undated and b'<sheet name="Summary"' in book.read("xl/workbook.xml")
    except Exception:  # noqa: BLE001  a zip that is damaged, in any of many ways, is not as we wrote it
        return False


def _sources(path: Path, inputs: Sequence[Path]) -> tuple[list[str], list[Path]]:
    """The file that this is a marked copy of: its hashes in the results.json beside it, and its present revision."""
    stem, results = path.name.rsplit(".", 2)[0], path.with_name("results.json")
    listed = _LISTED_INPUT.findall(results.read_bytes()) if results.is_file() else []
    hashes = [digest.decode() for name, digest in listed if name.startswith(json.dumps(stem)[:-1].encode() + b".")]
    return hashes, [file for file in inputs if file.stem == stem and file.suffix.lower().startswith(path.suffix)]


def _is_checked_model(path: Path, inputs: Sequence[Path]) -> bool:
    """Less our additions it is the model that was checked, byte for byte."""
    from bim_bridge_adapters.ifc.annotate import without_ours
    from bim_bridge_adapters.ifc.read import step_bytes

    hashes, models = _sources(path, inputs)
    bare = without_ours(path.read_bytes())
    try:
        return hashlib.sha256(bare).hexdigest() in hashes or any(
            without_ours(step_bytes(model)) == bare for model in models
        )
    except InputError:
        return False


def _is_annotated_drawing(path: Path, inputs: Sequence[Path]) -> bool:
    """Nothing is drawn after our notes, and our layer is spelt as we spell it."""
    from bim_bridge_adapters.dxf.tags import TagFile

    content = path.read_bytes()
    records = TagFile(content, "latin-1").records
    layers = [each.get(8) for each in records if each.section == b"ENTITIES" and each.get(8)]
    as_written = bool(_OUR_LAYER.search(content)) or all(each.kind != b"LAYER" for each in records)
    return any(_sources(path, inputs)) and as_written and b"".join(layers[-1:]).startswith(b"BIMBRIDGE_")
