"""Elastic and plastic properties of an I section, alone or with a deck. Heights are from mid-depth of the web."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bim_bridge_calc.core import Real

_FILLET_AREA = 1 - math.pi / 4
_FILLET_CENTROID = (10 - 3 * math.pi) / (12 - 3 * math.pi)


class Piece(NamedTuple):
    """Part of a section: a rectangle, or with no depth an area at one height."""

    area: Real
    height: Real
    depth: Real = 0.0


@dataclass(frozen=True, eq=False)
class Elastic:
    """Properties of a section transformed to the girder's material."""

    A: Real
    y_na: Real
    """Height of the neutral axis above mid-depth of the web."""
    I: Real
    S_top: Real
    """At the top of the steel; negative where the neutral axis lies above that."""
    S_bottom: Real
    Q_deck: Real
    """First moment of the transformed slab, or of the bars, about the neutral axis."""

    def S_at(self, height: Real) -> Real:
        """The modulus at a height above mid-depth of the web, signed so that M / S is positive in tension."""
        with np.errstate(divide="ignore"):
            return self.I / (self.y_na - height)


def plates(b_top: Real, t_top: Real, D: Real, t_w: Real, b_bottom: Real, t_bottom: Real) -> list[Piece]:
    """Top flange, web and bottom flange."""
    return [
        Piece(b_top * t_top, (D + t_top) / 2, t_top),
        Piece(D * t_w, 0 * D, D),
        Piece(b_bottom * t_bottom, -(D + t_bottom) / 2, t_bottom),
    ]


def covered(plates: Sequence[Piece], top: Real, bottom: Real) -> list[Piece]:
    """The three plates between two cover plates, each given as its width and thickness, which may be zero."""

    def on(flange: Piece, side: int, b: Real, t: Real) -> Piece:
        return Piece(b * t, flange.height + side * (flange.depth + t) / 2, t)

    return [on(plates[0], 1, *top), *plates, on(plates[2], -1, *bottom)]


def fillets(D: Real, radius: Real) -> list[Piece]:
    """The four root fillets of a rolled shape."""
    area, height = 2 * _FILLET_AREA * radius**2, D / 2 - _FILLET_CENTROID * radius
    return [Piece(area, height), Piece(area, -height)]


def elastic(girder: Sequence[Piece], deck: Sequence[Piece] = ()) -> Elastic:
    """``girder`` runs from the top down, but for pieces of no depth at its end. ``deck`` is already transformed."""
    pieces = [*girder, *deck]
    area = sum(piece.area for piece in pieces)
    axis = sum(piece.area * piece.height for piece in pieces) / area
    inertia = sum(piece.area * ((piece.height - axis) ** 2 + piece.depth**2 / 12) for piece in pieces)
    lowest = next(piece for piece in reversed(girder) if np.any(piece.depth))
    top, bottom = girder[0].height + girder[0].depth / 2, lowest.height - lowest.depth / 2
    first_moment = sum((piece.area * (piece.height - axis) for piece in deck), 0 * area)
    with np.errstate(divide="ignore"):
        return Elastic(area, axis, inertia, np.divide(inertia, top - axis), inertia / (axis - bottom), first_moment)


class Block(NamedTuple):
    """A piece with the stress that it reaches above the plastic axis, and below it."""

    piece: Piece
    above: Real
    below: Real


def plastic(blocks: Sequence[Block]) -> tuple[Real, Real]:
    """The plastic moment, and the height of the axis at which the forces above and below balance."""
    columns = np.broadcast_arrays(*(value for piece, *stresses in blocks for value in (*piece, *stresses)))
    area, height, depth, above, below = np.moveaxis(np.reshape(columns, (len(blocks), 5, *columns[0].shape)), 1, 0)
    depth = np.maximum(depth, 1e-3)
    bottom, top = height - depth / 2, height + depth / 2
    edges = np.sort(np.concatenate([bottom, top]), axis=0)
    under = np.clip((edges[:, None] - bottom) / depth, 0, 1)
    excess = (area * (under * below - (1 - under) * above)).sum(axis=1)  # rises with the axis, straight between edges
    upper = np.clip((excess < 0).sum(axis=0, keepdims=True), 1, len(edges) - 1)
    y0, y1, f0, f1 = (np.take_along_axis(v, at, axis=0)[0] for v in (edges, excess) for at in (upper - 1, upper))
    axis = y0 - f0 * (y1 - y0) / (f1 - f0)
    cut = np.clip(axis, bottom, top)
    moments = above * (top - cut) * ((top + cut) / 2 - axis) + below * (cut - bottom) * (axis - (cut + bottom) / 2)
    return (area / depth * moments).sum(axis=0), axis
