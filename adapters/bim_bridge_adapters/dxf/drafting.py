"""The panels of a laid-out page as DXF entities."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ezdxf.document import Drawing as Document
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.base import BaseLayout

from bim_bridge.model import Face, Line, Point, Role, Symbols, UnitSystem
from bim_bridge_adapters.layout.lettering import HEIGHT
from bim_bridge_adapters.layout.margins import LIFT, TICK
from bim_bridge_adapters.layout.panel import Caption, Dimension, Panel, Stroke
from bim_bridge_adapters.layout.pens import DASHES, HATCHES, PENS, TINT
from .authoring import ARCHITECTURAL, DECIMAL, UNIT
from .text import escape_mtext, escape_text

REGULAR, BOLD = "BB-TEXT", "BB-BOLD"
_ALIGNMENTS = {
    "left": TextEntityAlignment.MIDDLE_LEFT,
    "centre": TextEntityAlignment.MIDDLE_CENTER,
    "right": TextEntityAlignment.MIDDLE_RIGHT,
}
_ROTATED, _OWN_BLOCK, _TEXT_PLACED = 0, 32, 128


@dataclass
class Tables:
    """The layers, styles and blocks of a file, each made when first used."""

    document: Document
    units: UnitSystem
    blocks: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, font in ((REGULAR, "arial.ttf"), (BOLD, "arialbd.ttf")):
            self.document.styles.add(name, font=font).set_extended_font_data("Arial", bold=name == BOLD)
        for name, dashes in DASHES.items():
            if dashes:
                pattern = [(-1) ** n * length / UNIT[self.units] for n, length in enumerate(dashes)]
                self.document.linetypes.add(name, [sum(map(abs, pattern)), *pattern])

    def layer(self, role: Role) -> str:
        pen = PENS[role]
        if pen.layer not in self.document.layers:
            self.document.layers.add(pen.layer, color=pen.aci, linetype=pen.dash, lineweight=round(pen.weight * 100))
        return pen.layer

    def dimension_style(self, scale: float) -> str:
        """A style under which a CAD program, once a dimension is edited, redraws it as it was."""
        name, unit, us = f"BB-1-{scale:.0f}", UNIT[self.units], self.units == "us"
        if name not in self.document.dimstyles:
            sizes = {"dimtxt": HEIGHT, "dimtsz": TICK, "dimexo": 0.8, "dimexe": 1.0, "dimgap": LIFT - HEIGHT / 2}
            settings = {key: size / unit for key, size in sizes.items()} | {
                "dimscale": scale, "dimlfac": 1, "dimtxsty": REGULAR, "dimtad": 1, "dimtih": 0, "dimtoh": 0,
                "dimtofl": 1, "dimtmove": 2, "dimdsep": ord("."), "dimfrac": 2, "dimdec": 4 if us else 1,
                "dimlunit": ARCHITECTURAL if us else DECIMAL, "dimzin": 3 if us else 8,
            }  # fmt: skip
            self.document.dimstyles.new(name, dxfattribs=settings)
        return name

    def block(self, symbols: Symbols) -> str:
        """Figures that differ get blocks that differ, whatever they are called."""
        key = repr((symbols.name, symbols.figure))
        if key not in self.blocks:
            stem = re.sub(r"\W+", "_", symbols.name, flags=re.ASCII).strip("_").upper()[:60] or "SYMBOL"
            names = (stem, *(f"{stem}_{n + 2}" for n in range(len(self.blocks))))
            self.blocks[key] = next(name for name in names if name not in self.document.blocks)
            block, unit = self.document.blocks.new(self.blocks[key]), UNIT[self.units]
            for line in symbols.figure:
                points = [(x / unit, y / unit, *bulge) for x, y, *bulge in line.points]
                block.add_lwpolyline(points, "xyb", close=line.closed)
        return self.blocks[key]


@dataclass(frozen=True)
class Drafter:
    """Draws a panel with its origin at ``origin``, and a millimetre of paper ``scale`` millimetres long."""

    tables: Tables
    space: BaseLayout
    origin: Point
    scale: float

    def draw(self, panel: Panel) -> None:
        for item in panel.geometry:
            self._geometry(item)
        for stroke in panel.strokes:
            self._stroke(stroke, self.space)
        for caption in panel.captions:
            self._caption(caption, self.space)
        for dimension in panel.dimensions:
            self._dimension(dimension)

    def _full_size(self, point: Sequence[float]) -> tuple[float, ...]:
        unit = UNIT[self.tables.units]
        x, y = (round((self.origin[k] + point[k]) / unit, 7) for k in (0, 1))
        return x, y, *point[2:]

    def point(self, on_paper: Point) -> tuple[float, ...]:
        return self._full_size((on_paper[0] * self.scale, on_paper[1] * self.scale))

    def length(self, on_paper: float) -> float:
        return on_paper * self.scale / UNIT[self.tables.units]

    def _pen(self, role: Role) -> dict[str, Any]:
        return {"layer": self.tables.layer(role)} | ({"ltscale": self.scale} if DASHES[PENS[role].dash] else {})

    def _geometry(self, item: Line | Face | Symbols) -> None:
        pen = self._pen(item.role)
        if isinstance(item, Symbols):
            name = self.tables.block(item)
            for at in item.at:
                self.space.add_blockref(name, self._full_size(at), dxfattribs=pen)
        elif isinstance(item, Face):
            rings = [list(map(self._full_size, ring.tolist())) for ring in (item.outline.outer, *item.outline.holes)]
            if item.fill != "none":
                self._hatch(item, rings)
            for ring in rings:
                self.space.add_lwpolyline(ring, "xyb", close=True, dxfattribs=pen)
        elif len(item.points) > 1:
            self.space.add_lwpolyline(map(self._full_size, item.points), "xyb", close=item.closed, dxfattribs=pen)

    def _hatch(self, face: Face, rings: Sequence[Sequence[tuple[float, ...]]]) -> None:
        hatch = self.space.add_hatch(256, {"layer": self.tables.layer("grid" if face.fill in HATCHES else face.role)})
        if face.fill in HATCHES:
            step = self.length(HATCHES[face.fill]) / 2**0.5
            hatch.set_pattern_fill("_USER", 256, pattern_type=0, definition=[[45, (0, 0), (-step, step), []]])
        elif face.fill == "tint":
            hatch.transparency = 1 - TINT
        for number, ring in enumerate(rings):
            hatch.paths.add_polyline_path(ring, flags=0 if number else 1)

    def _stroke(self, stroke: Stroke, space: BaseLayout) -> None:
        points, pen = list(map(self.point, stroke.points)), self._pen(stroke.role)
        if stroke.filled and len(points) == 3:
            space.add_solid(points, pen)
        elif stroke.filled:
            space.add_hatch(256, pen).paths.add_polyline_path(points)
        elif len(points) == 2:
            space.add_line(points[0], points[1], pen)
        else:
            space.add_lwpolyline(points, "xy", dxfattribs=pen)

    def _caption(self, caption: Caption, space: BaseLayout) -> None:
        style = self._pen(caption.role) | {"style": BOLD if caption.bold else REGULAR}
        height, angle = self.length(caption.height), 90 * caption.turned
        text = space.add_text(escape_text(caption.text), height=height, rotation=angle, dxfattribs=style)
        text.set_placement(self.point(caption.at), align=_ALIGNMENTS[caption.align])

    def _dimension(self, dimension: Dimension) -> None:
        """A true DIMENSION. Its picture is drawn here, as ezdxf can neither write feet and inches nor break lines."""
        caption, block = dimension.caption, self.tables.document.blocks.new_anonymous_block("D")
        for stroke in dimension.strokes:
            self._stroke(stroke, block)
        self._caption(caption, block)
        start, end = self.point(dimension.start), self.point(dimension.end)
        attributes = {
            "layer": self.tables.layer(caption.role),
            "dimstyle": self.tables.dimension_style(self.scale),
            "dimtype": _ROTATED | _OWN_BLOCK | _TEXT_PLACED,
            "geometry": block.name,
            "defpoint": self.point(dimension.through),
            "defpoint2": start,
            "defpoint3": end,
            "angle": 90 * caption.turned,
            "text_midpoint": self.point(caption.at),
            "text": escape_mtext(dimension.prefix).replace("<>", "<{}>") + "<>",
            "actual_measurement": abs(end[caption.turned] - start[caption.turned]),
        }
        self.space.new_entity("DIMENSION", attributes)
