"""Everything that model space shows, with its blocks expanded."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

from bim_bridge.model import Floats
from ..document import COPY_OUT, SAVE_AGAIN
from ..text import is_ours
from .dimensions import Dimension, dimension_of
from .layers import Layers, key, readable
from .paths import CURVES, boundaries_of, path_of, tilt_of, width_of
from .reading import Curve, Reading, Shape, Source, quoted

DEEPEST_NESTING = 32
MOST_ENTITIES = 100_000
MOST_POINTS = 1_000_000
POINTS_OF_AN_ARC = 32
_FARTHEST = 1e13
_FLAT = 1.0  # In degrees. A line that is tilted less looks shorter by under 0.02 %.
_OUR_KINDS = frozenset({"LINE", "ARC", "TEXT"})
_TEXTS = frozenset({"TEXT", "MTEXT", "ATTRIB"})
_NEVER_OUTLINES = frozenset(
    "POINT ATTDEF LEADER MLEADER MULTILEADER TOLERANCE XLINE RAY VIEWPORT WIPEOUT IMAGE ACAD_TABLE OLE2FRAME "  # noqa: SIM905
    "ARC_DIMENSION LARGE_RADIAL_DIMENSION LIGHT".split()
)
_JOINED = 2.0  # The widest gap that an outline may have.
_EVERYWHERE = shapely.box(-1e14, -1e14, 1e14, 1e14)


class Text(NamedTuple):
    x: float
    y: float
    area: float
    """Roughly what its letters cover."""


@dataclass
class Content:
    """Texts and dimensions come from every layer shown, as they tell a frame from a section."""

    curves: list[Curve] = field(default_factory=list)
    annotation: list[Curve] = field(default_factory=list)
    dashed: list[Curve] = field(default_factory=list)
    """The annotation that may yet be an outline."""
    hatches: list[list[Curve]] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    unread: Counter[str] = field(default_factory=Counter)
    hidden: set[str] = field(default_factory=set)
    layers: set[str] = field(default_factory=set)
    unseen: set[str] = field(default_factory=set)
    """The layers of lines that do not show, and that would otherwise be read."""
    wide: dict[Curve, float] = field(default_factory=dict)
    tilted: dict[Curve, float] = field(default_factory=dict)
    """Each with its angle to the sheet, in degrees."""
    masks: list[Shape] = field(default_factory=list)
    clipped_away: list[Curve] = field(default_factory=list)
    cut_by_clip: list[Curve] = field(default_factory=list)

    def absorb(self, other: "Content") -> None:
        for name, mine in vars(self).items():
            (mine.extend if isinstance(mine, list) else mine.update)(getattr(other, name))

    def clip(self, window: Any) -> None:
        """Leaves out what lies outside an area."""
        hidden, cut = clipped([*self.curves, *self.annotation, *(c for hatch in self.hatches for c in hatch)], window)
        plain = set(self.annotation)
        self.clipped_away += [curve for curve in (*self.curves, *(h[0] for h in self.hatches if h)) if curve in hidden]
        self.cut_by_clip += [curve for curve in cut if curve not in plain]
        for curves in (self.curves, self.annotation, self.dashed, *self.hatches):
            curves[:] = [curve for curve in curves if curve not in hidden]
        for sizes in (self.wide, self.tilted):
            for curve in hidden & sizes.keys():
                del sizes[curve]
        self.texts = [text for text in self.texts if shapely.intersects_xy(window, text.x, text.y)]
        self.dimensions = [each for each in self.dimensions if shapely.intersects_xy(window, each.points).any()]
        self.masks = [mask for mask in self.masks if window.intersects(mask.geometry)]


class _Insertion(NamedTuple):
    """What the entities of a block take from the INSERT that shows them."""

    matrix: Matrix44
    handle: str = ""
    layer: str = "0"
    linetype: str = "Continuous"
    chosen: bool = False


def content_of(document: Any, chosen: Sequence[str], reading: Reading) -> Content:
    _expanded_count(document.modelspace(), (), {}, reading)
    walk = _Walk(Layers(document, chosen), reading)
    walk.visit(document.modelspace(), _Insertion(Matrix44.scale(reading.unit)))
    content = walk.content
    known = {key(name) for name in content.layers} | {key(layer.dxf.name) for layer in document.layers}
    if unknown := [name for name in chosen if key(name) not in known]:
        raise reading.refusal(
            f"There is no layer {quoted(unknown)}", f"The layers in use are {quoted(content.layers)}."
        )
    return content


def _expanded_count(entities: Any, inside: tuple[str, ...], counts: dict[str, int], reading: Reading) -> int:
    """Counts without expanding, so that a block that multiplies itself is refused at once."""
    total = len(entities)
    for insert in entities.query("INSERT"):
        name, block = insert.dxf.name, insert.block()
        if name in inside:
            raise reading.refusal(f'The block "{readable(name)}" inserts itself', SAVE_AGAIN)
        if len(inside) >= DEEPEST_NESTING:
            raise reading.refusal(f"Blocks are nested past the limit of {DEEPEST_NESTING} deep", "Explode them.")
        if name not in counts:
            counts[name] = 0 if block is None else _expanded_count(block, (*inside, name), counts, reading)
        total += max(counts[name], 1) * max(insert.dxf.row_count, 1) * max(insert.dxf.column_count, 1)
    limit_entities(total, reading)
    return total


def limit_entities(count: int, reading: Reading) -> None:
    if count > MOST_ENTITIES:
        raise reading.refusal(f"With its blocks expanded, it is past the limit of {MOST_ENTITIES:,} entities", COPY_OUT)


class _Walk:
    def __init__(self, layers: Layers, reading: Reading) -> None:
        self.layers, self.reading, self.content, self.points = layers, reading, Content(), 0

    def visit(self, entities: Iterable[Any], outer: _Insertion) -> None:
        for entity in entities:
            if not entity.dxf.is_supported("layer"):
                self.content.unread[entity.dxftype()] += entity.dxftype() not in _NEVER_OUTLINES
            elif not entity.dxf.get("invisible") and not is_ours(entity.dxf.layer):
                self._take(entity, self._within(entity, outer))
            elif not (is_ours(entity.dxf.layer) and entity.dxftype() in _OUR_KINDS):
                self._pass_over(entity, self._within(entity, outer))

    def _pass_over(self, entity: Any, at: _Insertion) -> None:
        kind = entity.dxftype()
        drawn = kind not in (*_TEXTS, "DIMENSION") and kind not in _NEVER_OUTLINES
        if drawn and at.chosen and not self.layers.is_annotation(at.layer, at.linetype):
            self.content.unseen.add(at.layer)

    def _within(self, entity: Any, outer: _Insertion) -> _Insertion:
        layer = outer.layer if entity.dxf.layer == "0" else readable(entity.dxf.layer)
        linetype = outer.linetype if key(entity.dxf.linetype) == "byblock" else entity.dxf.linetype
        chosen = outer.chosen or not self.layers.chosen or key(layer) in self.layers.chosen
        return _Insertion(outer.matrix, outer.handle or entity.dxf.handle or "", layer, linetype, chosen)

    def _take(self, entity: Any, at: _Insertion) -> None:
        kind, content = entity.dxftype(), self.content
        content.layers.add(at.layer)
        if kind == "INSERT" and not self.layers.is_frozen(at.layer):
            self._expand(entity, at)
        elif not self.layers.is_shown(at.layer):
            content.hidden.add(at.layer)
            self._pass_over(entity, at)
        elif kind in _TEXTS:
            content.texts.append(_text(entity, at.matrix))
        elif kind == "DIMENSION":
            content.dimensions.append(dimension_of(entity, at.matrix, self.reading.unit))
        elif kind == "WIPEOUT" and at.chosen:
            corners = [tuple(point.vec2) for point in at.matrix.transform_vertices(entity.boundary_path_wcs())]
            if len(corners) > 3 and (mask := shapely.Polygon(corners)).is_valid:
                content.masks.append(Shape(mask, frozenset({Source(at.handle, at.layer)})))
        elif at.chosen and kind not in _NEVER_OUTLINES:
            self._take_drawn(entity, at)

    def _take_drawn(self, entity: Any, at: _Insertion) -> None:
        kind, content = entity.dxftype(), self.content
        annotation = self.layers.is_annotation(at.layer, at.linetype)
        if kind in ("HATCH", "MPOLYGON"):
            if not self.layers.is_annotation(at.layer, "Continuous"):
                content.hatches.append(self._curves(boundaries_of(entity, at.matrix), at))
                self._note_form(entity, content.hatches[-1], at)
            else:
                content.annotation += self._curves(boundaries_of(entity, at.matrix), at)
        elif kind in CURVES and not (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
            curves = self._curves([path_of(entity, at.matrix)], at)
            (content.annotation if annotation else content.curves).extend(curves)
            if annotation and self.layers.may_be_outline(at.layer, at.linetype):
                content.dashed += curves
            elif not annotation:
                self._note_form(entity, curves, at)
        elif not annotation:
            content.unread[kind] += 1

    def _note_form(self, entity: Any, curves: list[Curve], at: _Insertion) -> None:
        """Keeps what the paths do not show of an entity: its width, and its tilt."""
        if 0 < (width := width_of(entity)) < _FARTHEST:
            self.content.wide |= dict.fromkeys(curves, width * max(at.matrix.ux.magnitude, at.matrix.uy.magnitude))
        if (tilt := tilt_of(entity, at.matrix)) > _FLAT:
            self.content.tilted |= dict.fromkeys(curves, tilt)

    def _expand(self, insert: Any, at: _Insertion) -> None:
        block = insert.block()
        self.visit(insert.attribs, at)
        if block is None or (block.block.is_xref and not len(block)):
            self.content.unread[f'external or missing block "{readable(insert.dxf.name)}"'] += 1
            return
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            inside = at._replace(matrix=copy.matrix44() @ at.matrix)
            if (window := window_of(insert, inside.matrix)) is None:
                self.visit(block, inside)
                continue
            whole, self.content = self.content, Content()
            self.visit(block, inside)
            self.content.clip(window)
            whole.absorb(self.content)
            self.content = whole

    def _curves(self, paths: Iterable[Floats], at: _Insertion) -> list[Curve]:
        sources, curves = frozenset({Source(at.handle, at.layer)}), []
        for path in paths:
            self.points += len(path) + POINTS_OF_AN_ARC * int(np.count_nonzero(path[:, 2]))
            self.reading.limit(self.points, MOST_POINTS, "points")
            if not ((abs(path) < (_FARTHEST, _FARTHEST, 1e6)).all()):
                cause = f"Entity {at.handle} has a coordinate that is not a number, or is out of all range"
                raise self.reading.refusal(cause, "Delete it or draw it again.", sources)
            if len(path) > 1:
                curves.append(Curve(path, sources))
        return curves


def _text(entity: Any, matrix: Matrix44) -> Text:
    if entity.dxftype() == "MTEXT":
        point, height = entity.dxf.insert, entity.dxf.char_height
    else:
        point, height = entity.ocs().to_wcs(entity.get_placement()[1]), entity.dxf.height
    x, y, _ = matrix.transform(point)
    height *= matrix.uy.magnitude
    return Text(x, y, 0.7 * height * height * len(entity.plain_text()))


def window_of(insert: Any, matrix: Matrix44) -> Any:
    """The area of the sheet in which the block shows; None if it is not clipped. ``matrix`` places the block."""
    clip = XClip(insert)
    if not clip.is_clipping_enabled:
        return None
    path = clip.get_block_clipping_path()
    corners = [tuple(point.vec2) for point in matrix.transform_vertices(path.inner_polygon())]
    if len(corners) < 3:
        return None
    inside = shapely.make_valid(shapely.Polygon(corners))
    return _EVERYWHERE.difference(inside) if path.is_inverted_clip else inside


def clipped(curves: Sequence[Curve], window: Any) -> tuple[set[Curve], list[Curve]]:
    """The curves that do not show, and those that the window cuts.

    A figure that shows in part is kept whole, with all that it goes round, since half an outline is no section.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if not curves:
        return set(), []
    lines = np.array([curve.line for curve in curves], dtype=object)
    tree = shapely.STRtree(lines)
    spots = np.unique(np.round(np.concatenate([curve.ends for curve in curves]), 1), axis=0)
    near, met = tree.query(shapely.points(spots), "dwithin", _JOINED)
    links = coo_array((np.ones(len(met)), (near + len(lines), met)), (len(lines) + len(spots),) * 2)
    figures = connected_components(links)[1][: len(lines)]
    shown = shapely.intersects(window, lines)
    kept = np.isin(figures, figures[shown])
    cut = kept & ~shapely.covers(window.buffer(_JOINED), lines)
    for figure in np.unique(figures[cut]):
        kept[tree.query(shapely.multilinestrings(lines[figures == figure]).convex_hull, "covers")] = True
    return {curves[at] for at in np.flatnonzero(~kept).tolist()}, [curves[at] for at in np.flatnonzero(cut).tolist()]
