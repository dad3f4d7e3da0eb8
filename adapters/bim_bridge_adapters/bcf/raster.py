"""Triangles to pixels, and pixels to PNG, with numpy alone.

Triangles are scanned in homogeneous coordinates (Olano and Greer, 1997), so those that pass behind the eye, as a long
girder's do, need no clipping.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bim_bridge.model import Floats, Ints

_BATCH = 2000


class Fragments(NamedTuple):
    """Where triangles cover the centres of pixels, which are counted along the rows from the top left."""

    pixels: Ints
    triangles: Ints
    nearness: Floats
    """One over the depth."""


def fragments(triangles: Floats, width: int, height: int) -> Iterator[Fragments]:
    """``triangles`` is (n, 3, 3): at each corner its column and row, each times its depth, and then the depth."""
    for first in range(0, len(triangles), _BATCH):
        pixels, owners, nearness = _scan(triangles[first : first + _BATCH], width, height)
        yield Fragments(pixels, owners + first, nearness)


def _runs(starts: Floats, ends: Floats, limit: int) -> tuple[Ints, Ints]:
    """Every whole number from 0 up to ``limit`` in each range, and the position of its range."""
    first = np.ceil(np.clip(starts, 0, limit)).astype(np.intp)
    counts = np.maximum(np.floor(np.clip(ends, -1, limit - 1)).astype(np.intp) + 1 - first, 0)
    owners = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owners)) + np.repeat(first - np.cumsum(counts) + counts, counts), owners


def _scan(corners: Floats, width: int, height: int) -> Fragments:
    edges = np.cross(np.roll(corners, -1, axis=1), np.roll(corners, -2, axis=1))
    volumes = (corners[:, 0] * edges[:, 0]).sum(axis=1)
    ahead = corners[:, :, 2] > 0
    with np.errstate(all="ignore"):
        edges /= volumes[:, None, None]
        levels = corners[:, :, 1] / corners[:, :, 2]
        top = np.where(ahead.all(axis=1), levels.min(axis=1), 0)
        bottom = np.where(ahead.all(axis=1), levels.max(axis=1), height)
        rows, owners = _runs(top, np.where(ahead.any(axis=1) & (abs(volumes) > 1e-3), bottom, -1), height)
        slopes = edges[owners, :, 0]
        offsets = edges[owners, :, 1] * rows[:, None] + edges[owners, :, 2]
        crossings = -offsets / slopes
    left = np.where(slopes > 0, crossings, -np.inf).max(axis=1)
    right = np.where(slopes < 0, crossings, np.inf).min(axis=1)
    right[((slopes == 0) & (offsets < 0)).any(axis=1)] = -1
    columns, lines = _runs(left - 1e-6, right + 1e-6, width)
    nearness = slopes.sum(axis=1)[lines] * columns + offsets.sum(axis=1)[lines]
    return Fragments(rows[lines] * width + columns, owners[lines], nearness)


def nearest(triangles: Floats, width: int, height: int) -> tuple[Ints, Floats]:
    """For each pixel the triangle seen there, or -1, and its nearness. Of faces that coincide, the first is seen."""
    seen, best = np.full(width * height, -1, dtype=np.intp), np.zeros(width * height)
    for pixels, owners, nearness in fragments(triangles, width, height):
        favoured = nearness * (1 - 1e-5 * owners / len(triangles))
        np.maximum.at(best, pixels, favoured)
        won = favoured == best[pixels]
        seen[pixels[won]] = owners[won]
    return seen, best


def png(image: NDArray[np.uint8]) -> bytes:
    """``image`` is rows of red, green and blue."""

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    height, width, _ = image.shape
    rows = np.pad(image.reshape(height, -1), ((0, 0), (1, 0)))
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows.tobytes())) + chunk(b"IEND", b"")
