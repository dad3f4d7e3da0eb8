"""Drawings as one DXF file: full size in model space, and a paper-space layout for each sheet; or bare outlines."""

import re
from collections.abc import Mapping, Sequence
from itertools import count

from ezdxf.document import Drawing as Document
from ezdxf.layouts.layout import Paperspace

from bim_bridge.model import Drawing, Outline, UnitSystem
from bim_bridge_adapters.layout.panel import Page
from bim_bridge_adapters.layout.sheet import lay_out
from .authoring import UNIT, new_document, to_bytes
from .drafting import Drafter, Tables

_VIEWPORTS = "S-VIEWPORTS"
_SPARE_LAYOUT = "Layout1"
_LOCKED = 0x4000
_TABLE_SCALE = 10.0


def write_details(drawings: Sequence[Drawing], *, units: UnitSystem, title_block: Mapping[str, str]) -> bytes:
    """In model space the sheets stand one under another, each spread out as it is on paper."""
    document = new_document(units)
    document.header["$PSLTSCALE"] = 0  # each dashed line has its own scale, so it looks the same in both spaces
    document.layers.add(_VIEWPORTS).dxf.plot = 0
    tables, top, right = Tables(document, units), 0.0, 0.0
    several = len({drawing.structure for drawing in drawings}) > 1
    for drawing in drawings:
        for page in lay_out(drawing, units, title_block):
            paper = _new_sheet(
                document, f"{drawing.structure} {drawing.name}" if several else drawing.name, page, units
            )
            spread = max((placed.panel.scale or _TABLE_SCALE for placed in page.panels), default=_TABLE_SCALE)
            top, right = top - page.height * spread, max(right, page.width * spread)
            _draw(tables, paper, page, spread, top)
    if drawings:
        document.layouts.delete(_SPARE_LAYOUT)
        width, height = right / UNIT[units], -top / UNIT[units]
        document.modelspace().reset_extents((0, -height, 0), (width, 0, 0))
        document.set_modelspace_vport(max(height, width / 1.5), (width / 2, -height / 2))
    return to_bytes(document)


def _new_sheet(document: Document, name: str, page: Page, units: UnitSystem) -> Paperspace:
    stem = re.sub(r"[^\w .-]+", "_", name).strip()[:200] or "Sheet"
    names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
    paper = document.layouts.new(next(name for name in names if name not in document.layouts))
    size = page.width / UNIT[units], page.height / UNIT[units]
    paper.page_setup(
        size, (0, 0, 0, 0), "mm" if units == "si" else "inch", name="ISO_A3" if units == "si" else "ANSI_B"
    )
    return paper


def _draw(tables: Tables, paper: Paperspace, page: Page, spread: float, foot: float) -> None:
    """``spread`` is the page's smallest scale: at it the panels keep their places, and none can meet another."""
    on_paper = Drafter(tables, paper, (0, 0), 1)
    on_paper.draw(page.frame)
    for number, placed in enumerate(page.panels, 2):
        box, scale = placed.panel.box, placed.panel.scale or spread
        x, y = (there * spread - here * scale for there, here in zip(placed.box.centre, box.centre, strict=True))
        in_model = Drafter(tables, tables.document.modelspace(), (round(x), round(y + foot)), scale)
        in_model.draw(placed.panel)
        size = on_paper.length(box.width), on_paper.length(box.height)
        seen = in_model.point(box.centre), in_model.length(box.height)
        viewport = paper.add_viewport(on_paper.point(placed.box.centre), size, *seen, number, {"layer": _VIEWPORTS})
        viewport.dxf.flags |= _LOCKED


def write_outlines(layers: Mapping[str, Sequence[Outline]], *, units: UnitSystem) -> bytes:
    """Each boundary and hole as a closed polyline on the named layer, full size."""
    from ezdxf import zoom

    document, unit = new_document(units), UNIT[units]
    for number, (layer, outlines) in enumerate(layers.items()):
        if layer not in document.layers:
            document.layers.add(layer, color=number % 7 + 1)
        for ring in (ring for outline in outlines for ring in (outline.outer, *outline.holes)):
            points = (ring / (unit, unit, 1)).tolist()
            document.modelspace().add_lwpolyline(points, "xyb", close=True, dxfattribs={"layer": layer})
    zoom.extents(document.modelspace(), factor=1.2)
    return to_bytes(document)
