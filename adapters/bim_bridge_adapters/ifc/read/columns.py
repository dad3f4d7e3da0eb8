"""Reads one attribute of many records at once: their points, placements and items.

A pattern takes only records in their plainest valid form. Any other record is left to the functions that read one
entity at a time, so that those alone decide what is mended, warned of or refused.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from bim_bridge.model import Flags, Floats, Ints
from . import limits
from .frames import operator, position
from .placements import placement
from .shapes import body_items
from .step import MALFORMED, Entity, StepFile

T = TypeVar("T")
REFERENCE = r"#\d{1,18}+"
REFERENCE_OR_NONE = rf"(?:{REFERENCE}|\$)"
TEXT = r"(?:'[^']*+')++"
TEXT_OR_NONE = rf"(?:{TEXT}|\$)"
NUMBER = r"[-+]?\d++\.?+\d*+(?:[eE][-+]?\d{1,2})?"
NUMBER_OR_NONE = rf"(?:{NUMBER}|\$)"
COMMA = r"\s*+,\s*+"
_REFERENCES = rf"\(\s*+({REFERENCE}(?:{COMMA}{REFERENCE})*+)\s*+\)"


def record(*attributes: str) -> re.Pattern[bytes]:
    return re.compile(rf"\s*+\(\s*+{COMMA.join(attributes)}\s*+\)\s*+".encode())


_POINT = record(rf"\(\s*+({NUMBER}{COMMA}{NUMBER}{COMMA}{NUMBER})\s*+\)")
_DIRECTION = record(r"(\([^()]*+\))")
_POLYLINE = record(_REFERENCES)
_AXES = record(f"({REFERENCE})", *[f"({REFERENCE_OR_NONE})"] * 2)
_OPERATOR = record(*[f"({REFERENCE_OR_NONE})"] * 2, f"({REFERENCE})", f"({NUMBER_OR_NONE})", f"({REFERENCE_OR_NONE})")
_LOCAL = record(f"({REFERENCE_OR_NONE})", f"({REFERENCE})")
_PAIR = record(*[f"({REFERENCE})"] * 2)
_SHAPE = record(TEXT_OR_NONE, TEXT_OR_NONE, rf"\(\s*+({REFERENCE})\s*+\)")
_BODY = record(REFERENCE, "'(?i:body)'", TEXT_OR_NONE, _REFERENCES)
_REPRESENTATION = record(REFERENCE, TEXT_OR_NONE, TEXT_OR_NONE, _REFERENCES)


def references(column: Sequence[bytes]) -> Ints:
    """The numbers that references name, with -1 for each that is left out."""
    text = b",".join(column).translate(None, b"# \t\r\n\f\v").replace(b"$", b"-1")
    return np.fromstring(text, dtype=np.int64, sep=",")


def reals(column: Sequence[bytes]) -> Floats:
    """The numbers in some attributes, with NaN for each that is left out."""
    return np.fromiter(map(float, b",".join(column).replace(b"$", b"nan").split(b",") if column else ()), float)


def _members(at: Ints, column: Sequence[bytes]) -> tuple[Ints, Ints]:
    """For each reference in some lists, the position of its list and the number that it names."""
    return np.repeat(at, [each.count(b"#") for each in column]), references(column)


def flagged(count: int, at: Ints) -> Flags:
    flags = np.zeros(count, bool)
    flags[at] = True
    return flags


def spread(first: Ints, counts: Ints) -> Ints:
    """The positions in some ranges, one range after another."""
    return np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())


class Uses(NamedTuple):
    """Records by their numbers, each with the product that a warning about it is to name."""

    numbers: Ints
    products: Ints

    def only(self, at: Ints | Flags) -> "Uses":
        return Uses(self.numbers[at], self.products[at])

    def distinct(self) -> tuple["Uses", Ints]:
        """Each record with its first user, and the position among those of each use."""
        _, first, back = np.unique(self.numbers, return_index=True, return_inverse=True)
        return self.only(first), back


class Columns:
    """A matrix that could not be read is given as zeros, so its last corner says whether it is sound."""

    def __init__(self, file: StepFile) -> None:
        self.file, self.match = file, file.records.columns

    def one_by_one(self, uses: Uses, at: Ints, read: Callable[[Entity], T]) -> Iterator[tuple[int, T]]:
        """Each position with its reading. One that fails is left out, and is reported when its product is read."""
        file = self.file
        for index, number, product in zip(at.tolist(), *(each.tolist() for each in uses.only(at)), strict=True):
            file.subject = file.entities[product]
            try:
                yield index, read(file.entities[number])
            except MALFORMED:
                continue
            finally:
                file.subject = None

    def points(self, numbers: Ints) -> tuple[Floats, Flags]:
        """Points in mm, and whether each is sound."""
        at, (coordinates,) = self.match(numbers, ("IFCCARTESIANPOINT",), _POINT)
        values = reals(coordinates).reshape(-1, 3)
        is_near = np.abs(values).max(axis=1) < limits.FURTHEST / self.file.length
        points = np.zeros((len(numbers), 3))
        points[at[is_near]] = values[is_near] * self.file.length
        return points, flagged(len(numbers), at[is_near])

    def polylines(self, numbers: Ints) -> tuple[Ints, Floats]:
        """The points of the sound polylines among some curves, each with the position of its curve."""
        at, (lists,) = self.match(numbers, ("IFCPOLYLINE",), _POLYLINE)
        curves, corners = _members(at, lists)
        points, is_sound = self.points(corners)
        kept = ~flagged(len(numbers), curves[~is_sound])[curves]
        return curves[kept], points[kept]

    def placements(self, uses: Uses) -> Floats:
        uses, back = uses.distinct()
        at, columns = self.match(uses.numbers, ("IFCLOCALPLACEMENT",), _LOCAL)
        parents, axes = (Uses(references(column), uses.products[at]) for column in columns)
        parents, which = parents.distinct()
        above = np.zeros((len(parents.numbers), 4, 4))
        above[parents.numbers < 0] = np.eye(4)
        self._fill(above, parents, placement)
        matrices = np.zeros((len(uses.numbers), 4, 4))
        matrices[at] = above[which] @ self._axes(axes)
        return self._fill(matrices, uses, placement)[back]

    def _fill(self, matrices: Floats, uses: Uses, read: Callable[[Entity], Floats]) -> Floats:
        for index, matrix in self.one_by_one(uses, np.flatnonzero(matrices[:, 3, 3] == 0), read):
            matrices[index] = matrix if np.abs(matrix).max() < limits.FURTHEST else 0
        return matrices

    def _axes(self, uses: Uses) -> Floats:
        uses, back = uses.distinct()
        at, (origins, *directions) = self.match(uses.numbers, ("IFCAXIS2PLACEMENT3D",), _AXES)
        return self._frames(uses, at, origins, list(map(self._as_written, directions)), position)[back]

    def _operators(self, uses: Uses) -> Floats:
        uses, back = uses.distinct()
        at, (x, y, origins, scales, z) = self.match(uses.numbers, ("IFCCARTESIANTRANSFORMATIONOPERATOR3D",), _OPERATOR)
        return self._frames(uses, at, origins, [scales, *map(self._as_written, (x, y, z))], operator)[back]

    def _as_written(self, directions: list[bytes]) -> list[bytes]:
        """Each reference replaced by its direction's numbers, as some exporters repeat a direction for every use."""
        at, (ratios,) = self.match(references(directions), ("IFCDIRECTION",), _DIRECTION)
        for index, text in zip(at.tolist(), ratios, strict=True):
            directions[index] = text
        return directions

    def _frames(
        self, uses: Uses, at: Ints, origins: list[bytes], rest: list[list[bytes]], read: Callable[[Entity], Floats]
    ) -> Floats:
        """Of the frames that differ only in their origins, the first is read and the others are copies of it."""
        seen: dict[tuple[bytes, ...], int] = {}
        like = np.array([seen.setdefault(key, n) for n, key in enumerate(zip(*rest, strict=True))], dtype=np.intp)
        first, which = np.unique(like, return_inverse=True)
        alike = self._fill(np.zeros((len(first), 4, 4)), uses.only(at[first]), read)[which]
        alike[:, :3, 3], is_sound = self.points(references(origins))
        matrices = np.zeros((len(uses.numbers), 4, 4))
        matrices[at] = alike * (is_sound * alike[:, 3, 3])[:, None, None]
        return self._fill(matrices, uses, read)

    def body_items(self, shapes: Uses) -> tuple[Ints, Ints]:
        """For each item of some products' bodies, the position of its product and its own number."""
        at, (bodies,) = self.match(shapes.numbers, ("IFCPRODUCTDEFINITIONSHAPE",), _SHAPE)
        plain, (lists,) = self.match(references(bodies), ("IFCSHAPEREPRESENTATION",), _BODY)
        others = np.flatnonzero(~flagged(len(shapes.numbers), at[plain]))
        found = self.one_by_one(Uses(shapes.products, shapes.products), others, _item_numbers)
        more = np.array([(index, item) for index, items in found for item in items], dtype=np.int64).reshape(-1, 2)
        owners, items = np.concatenate([_members(at[plain], lists), more.T], axis=1)
        order = np.argsort(owners, kind="stable")
        return owners[order], items[order]

    def unmapped(self, items: Uses) -> tuple[Ints, Ints, Floats] | None:
        """Items with one level of mapping undone: for each, the position that it came from, its number and its matrix.

        None if they expand past the limit.
        """
        at, (sources, targets) = self.match(items.numbers, ("IFCMAPPEDITEM",), _PAIR)
        maps, which = Uses(references(sources), items.products[at]).distinct()
        paired, (origins, shapes) = self.match(maps.numbers, ("IFCREPRESENTATIONMAP",), _PAIR)
        listed, (lists,) = self.match(references(shapes), ("IFCSHAPEREPRESENTATION",), _REPRESENTATION)
        holders, inner = _members(paired[listed], lists)
        sizes = np.bincount(holders, minlength=len(maps.numbers))
        counts = np.ones(len(items.numbers), np.intp)
        counts[at] = np.maximum(sizes[which], 1)
        if counts.sum() > limits.SOLIDS:
            return None
        starts = np.zeros((len(maps.numbers), 4, 4))
        starts[paired] = self._axes(Uses(references(origins), maps.products[paired]))
        moves = self._operators(Uses(references(targets), items.products[at])) @ starts[which]
        came = np.repeat(np.arange(len(counts)), counts)
        numbers, matrices = items.numbers[came], np.tile(np.eye(4), (len(came), 1, 1))
        filled = spread((np.cumsum(counts) - counts)[at], sizes[which])
        numbers[filled] = inner[spread((np.cumsum(sizes) - sizes)[which], sizes[which])]
        matrices[filled] = np.repeat(moves, sizes[which], axis=0)
        return came, numbers, matrices


def _item_numbers(product: Entity) -> list[int]:
    return [item.id if item.row >= 0 else -1 for item in body_items(product)]
