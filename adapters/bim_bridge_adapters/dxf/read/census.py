"""Refuses a large text file that is surely past a limit, from its tags alone. Loading it would take ten times as long.

Whatever is in doubt is not counted here. The steps that follow count exactly.
"""

import io
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from ezdxf import recover
from ezdxf.lldxf.const import DXFError

from bim_bridge.model import FILE_UNITS
from ..document import BINARY
from ..text import is_ours
from .content import DEEPEST_NESTING, MOST_POINTS, POINTS_OF_AN_ARC, limit_entities
from .dimensions import declared_unit
from .faces import MOST_FACES
from .layers import Layers, is_reinforcement, key, readable
from .loops import MOST_LOOPS
from .reading import Reading

LEAST_BYTES = 2_000_000  # A smaller file is loaded within a second.
_APART = 1.0  # In mm. Outlines that begin nearer may be one that is drawn twice, and a smaller one may be a dot.
_SHIFT = 0.123  # So that no usual coordinate lies where its last digit could round it either way.
_SECTION = re.compile(rb"\n *0[ \t]*\r?\nSECTION\s*\n *2[ \t]*\r?\n(?:BLOCKS|ENTITIES)\s*\n")
_RECORD = re.compile(rb"\n *0[ \t]*\r?\n(?=\d?[A-Z])")
_NO_ENTITIES = frozenset({b"VERTEX", b"SEQEND", b"ATTRIB", b"SECTION", b"ENDSEC", b"EOF"})
_POINTS = {b"LINE": 2, b"ARC": 2 + POINTS_OF_AN_ARC, b"CIRCLE": 3 + 2 * POINTS_OF_AN_ARC}


class _Entity(NamedTuple):
    block: bytes | None
    """None in model space."""
    kind: bytes
    tags: dict[int, bytes]
    """The last value of each group code."""
    corners: int
    start: tuple[bytes, ...]
    """Its first x and y, if it has any."""


def refuse_early(data: bytes, file: str, chosen: Sequence[str], unit: str | None) -> None:
    if len(data) < LEAST_BYTES or data.startswith(BINARY) or not (first := _SECTION.search(data)):
        return
    with suppress(ValueError, LookupError, OverflowError, DXFError):  # damage is reported when the file is loaded
        tables, _ = recover.read(io.BytesIO(data[: first.start()] + b"\n0\nEOF\n"))
        layers, known = Layers(tables, chosen), {key(layer.dxf.name) for layer in tables.layers}
        if layers.chosen <= known:
            reading = Reading(file, FILE_UNITS[unit or declared_unit(tables) or "mm"])
            _count(_entities(data[first.start() :]), layers, known, tables.output_encoding, reading)


def _entities(text: bytes) -> Iterator[_Entity]:
    section, block = b"", None
    for record in _RECORD.split(text)[1:]:
        lines = record.split(b"\n")
        kind, codes = lines[0].strip(), list(map(int, lines[1:-1:2]))
        tags = dict(zip(codes, lines[2::2], strict=False))
        if kind == b"SECTION":
            section = tags[2].strip()
        elif kind in (b"BLOCK", b"ENDBLK"):
            block = tags[2].strip() if kind == b"BLOCK" else None
        elif kind not in _NO_ENTITIES and (block or (section == b"ENTITIES" and not int(tags.get(67, 0)))):
            start = tuple(lines[2 * codes.index(code) + 2] for code in (10, 20) if code in tags)
            yield _Entity(block, kind, tags, codes.count(10), start)


def _count(entities: Iterator[_Entity], layers: Layers, known: set[str], encoding: str, reading: Reading) -> None:
    @cache
    def role(layer: bytes, linetype: bytes) -> tuple[bool, bool]:
        """Whether its curves are read, and whether they are outlines."""
        name, dashes = (readable(each.strip().decode(encoding)) for each in (layer, linetype))
        is_read = key(name) in (layers.chosen or known) and layers.is_shown(name) and not is_ours(name)
        return is_read, is_read and not (layers.is_annotation(name, dashes) or is_reinforcement(name))

    held: dict[bytes | None, Counter[bytes | None]] = defaultdict(Counter)
    points, outlines, lines = 0, set(), defaultdict(list)
    for entity in entities:
        block, kind, tags, corners, _ = entity
        held[block][tags[2].strip() if kind == b"INSERT" else None] += 1
        is_read, is_outline = role(tags.get(8, b"0"), tags.get(6, b"ByLayer"))
        if block is None and is_read and not int(tags.get(60, 0)):
            points += corners if kind == b"LWPOLYLINE" else _POINTS.get(kind, 0)
            if is_outline and (mark := _outline_mark(entity, reading.unit)):
                outlines.add(mark)
            elif is_outline and kind == b"LINE":
                lines[tags.get(8, b"0")].append([float(tags[code]) * reading.unit for code in (10, 20, 11, 21)])
    limit_entities(_expanded(held), reading)
    reading.limit(points, MOST_POINTS, "points")
    reading.limit(len(outlines), MOST_LOOPS, "closed outlines")
    apart, adjoining = np.sum([(0, 0), *map(_enclosed, lines.values())], axis=0).tolist()
    if apart + adjoining > MOST_LOOPS + MOST_FACES:  # Each may yet count under either limit, but not all of them.
        reading.limit(apart, MOST_LOOPS, "closed outlines")
        reading.limit(adjoining, MOST_FACES, "areas between loose lines")


@np.errstate(all="ignore")
def _enclosed(lines: list[list[float]]) -> tuple[int, int]:
    """How many areas lines enclose by meeting end to end: those that stand apart, and those that share a corner."""
    ends = np.reshape(lines, (-1, 2, 2))
    areas = shapely.get_parts(shapely.polygonize(shapely.linestrings(ends[np.isfinite(ends).all(axis=(1, 2))])))
    areas = areas[shapely.area(areas) > _APART * shapely.length(areas)]
    marks = np.round(shapely.bounds(areas).reshape(-1, 4) / _APART + _SHIFT)
    areas = areas[np.unique(marks, axis=0, return_index=True)[1]]  # A copy that is a hair off is the same outline.
    points, owners = shapely.get_coordinates(shapely.get_exterior_ring(areas), return_index=True)
    once = np.flatnonzero(owners[1:] == owners[:-1])  # A ring repeats its first point.
    _, corner, users = np.unique(points[once] @ (1, 1j), return_inverse=True, return_counts=True)
    adjoining = len(np.unique(owners[once][users[corner] > 1]))
    return len(areas) - adjoining, adjoining


def _outline_mark(entity: _Entity, unit: float) -> tuple[int, ...] | None:
    """For a circle or a closed polyline, what it shares with any copy that is drawn over it."""
    tags, start = entity.tags, list(map(float, entity.start))
    if entity.kind == b"CIRCLE":
        size = float(tags[40])
    elif entity.kind == b"LWPOLYLINE" and entity.corners > 2 and int(tags.get(70, 0)) & 1:
        size = math.dist(start, (float(tags[10]), float(tags[20])))
    else:
        return None
    return tuple(round(each * unit / _APART + _SHIFT) for each in start) if size * unit > _APART else None


def _expanded(held: dict[bytes | None, Counter[bytes | None]]) -> int:
    """From the blocks that each block inserts, with its other entities under None. A grid counts as one insert."""

    @cache
    def size(block: bytes | None, depth: int) -> int:
        own = held.get(block, Counter()) if depth < DEEPEST_NESTING else Counter()
        return own.total() + sum(count * size(name, depth + 1) for name, count in own.items() if name and name != block)

    return size(None, 0)
