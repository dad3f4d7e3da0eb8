"""Opening a DXF file, whatever state it is in."""

import io
import logging
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from bim_bridge.model import InputError, Problem

MOST_BYTES = 50_000_000
MOST_RECORDS = 300_000
BINARY = b"AutoCAD Binary DXF\r\n\x1a\x00"
SAVE_AGAIN = "Open it in a CAD program, run AUDIT, and save it as DXF again."
COPY_OUT = "Copy the section alone into a new drawing (WBLOCK)."
_BAD_NUMBERS = (AuditError.INVALID_FLOATING_POINT_VALUE, AuditError.INVALID_INTEGER_VALUE)

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # its repairs reach the user as our warnings


class Opened(NamedTuple):
    document: Drawing
    data: bytes
    warnings: tuple[str, ...]


def open_document(path: Path, screen: Callable[[bytes], None] = lambda data: None) -> Opened:
    """``screen`` may refuse the file's bytes before they are loaded."""
    data = _contents(path)
    with reporting_damage(path.name):
        screen(data)
        if data.startswith(BINARY):
            document = Drawing.load(binary_tags_loader(data))
            auditor = document.audit()
        else:
            document, auditor = recover.read(io.BytesIO(b"\n".join(map(bytes.rstrip, data.split(b"\n")))))
    faults = [*auditor.errors, *auditor.fixes]
    for fault in faults:
        if fault.code in _BAD_NUMBERS:  # ezdxf would read 12,5 as 12
            raise InputError(Problem(path.name, f"A number is damaged: {fault.message}", SAVE_AGAIN))
    # Repairs to tables and dictionaries are common, and change no outline.
    drawn = re.compile(r"\b(LINE|ARC|CIRCLE|ELLIPSE|SPLINE|(LW)?POLYLINE|HATCH|INSERT|SECTION|ENDSEC)\b")
    repairs = [fault.message for fault in faults if drawn.search(fault.message)]
    warnings = (f"Damage was repaired in {len(repairs)} place(s); the first: {repairs[0]}",) if repairs else ()
    return Opened(document, data, warnings)


@contextmanager
def reporting_damage(file: str) -> Iterator[None]:
    """ezdxf meets damaged data with errors of many types; each becomes a report on the file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = f"The DXF file is damaged ({str(error).strip()[:200] or type(error).__name__})"
        raise InputError(Problem(file, cause, SAVE_AGAIN)) from error


def _contents(path: Path) -> bytes:
    def refusal(cause: str, remedy: str) -> InputError:
        return InputError(Problem(path.name, cause, remedy))

    try:
        with path.open("rb") as stream:
            data = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise refusal(f"The file cannot be read ({error.strerror})", "Check its path.") from error
    if re.match(rb"AC(10\d\d|[12]\.\d)", data):
        remedy = "Save it as DXF (SAVEAS or DXFOUT), or convert it with the ODA File Converter or LibreDWG's dwg2dxf."
        raise refusal("This is a DWG file, and only DXF is read", remedy)
    if len(data) > MOST_BYTES:
        raise refusal(f"The file is past the limit of {MOST_BYTES // 10**6} MB", COPY_OUT)
    if not data.startswith(BINARY):
        data = _plain_text(data)
    if not data.strip():
        raise refusal("The file is empty", "Export it again.")
    if b"SECTION" not in data:
        raise refusal("This is not a DXF file", "Export the drawing as DXF, text or binary.")
    if not re.search(rb"(\n *0[ \t]*\r?\n *EOF[ \t]*(\r?\n|\x1a|$)|\x00EOF\x00)", data[-4096:]):
        raise refusal("The file is truncated: it stops before its EOF mark", "Copy or export it again.")
    records = re.compile(rb"\x00[A-Z]{3,}\x00" if data.startswith(BINARY) else rb"\n *0[ \t]*\r?\n[A-Z]")
    if len(records.findall(data)) > MOST_RECORDS:
        raise refusal(f"The file is past the limit of {MOST_RECORDS:,} entities", COPY_OUT)
    return data


def _plain_text(data: bytes) -> bytes:
    """Without what a text editor adds: UTF-16, a byte order mark, blank lines before the first tag, bare CRs."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = data.decode("utf-16", errors="replace").encode()
    data = re.sub(rb"\A(\xef\xbb\xbf)?(\s*\n)?", b"", data, count=1)
    return data if b"\n" in data else data.replace(b"\r", b"\n")
