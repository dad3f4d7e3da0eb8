"""A new DXF file that is the same, byte for byte, whenever its content is."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

from ezdxf import options  # type: ignore[attr-defined]
from ezdxf.document import Drawing as Document
from ezdxf.units import IN, MM

from bim_bridge.model import INCH, UnitSystem

UNIT: dict[UnitSystem, float] = {"si": 1.0, "us": INCH}
"""The length of the file's unit."""
DECIMAL, ARCHITECTURAL = 2, 4


@contextmanager
def _undated() -> Iterator[None]:
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def new_document(units: UnitSystem) -> Document:
    """In millimetres, or in inches. R2010 is UTF-8, and old enough for every program in use."""
    with _undated():
        document = Document.new("R2010")
    document.units = MM if units == "si" else IN
    document.header["$MEASUREMENT"] = int(units == "si")
    document.header["$LUNITS"] = DECIMAL if units == "si" else ARCHITECTURAL
    return document


def to_bytes(document: Document) -> bytes:
    for name in sorted(document.entitydb.dxf_types_in_use()):  # left to ezdxf, their order is that of a set
        document.classes.add_class(name)
    stream = io.StringIO()
    with _undated():
        document.write(stream)
    return document.encode(stream.getvalue())
