"""Reads a file's round reinforcing bars all at once, as rods. A bar that is unusual is left for ``Shapes``."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import CentreLines, Flags, Floats, Ints, Rod, Solid, centre_line
from . import limits
from .columns import (
    COMMA,
    NUMBER_OR_NONE,
    REFERENCE,
    REFERENCE_OR_NONE,
    TEXT,
    TEXT_OR_NONE,
    Columns,
    Uses,
    flagged,
    record,
    references,
    spread,
)
from .disks import Disks, read_disks
from .meshes import placed
from .shapes import Shapes
from .step import Entity, StepFile, decode

_KIND = "IFCREINFORCINGBAR"
_BATCH = 10_000  # Bars: more at a time would be no quicker, and would need more memory.
_ENUMERATION_OR_NONE = r"(?:\.\w++\.|\$)"
_BAR = record(
    f"({TEXT})",
    REFERENCE_OR_NONE,
    f"({TEXT_OR_NONE})",
    f"({TEXT_OR_NONE}{COMMA}{TEXT_OR_NONE})",
    f"({REFERENCE})",
    f"({REFERENCE})",
    TEXT_OR_NONE,
    f"({TEXT_OR_NONE}{COMMA}{NUMBER_OR_NONE}{COMMA}{NUMBER_OR_NONE})",
    NUMBER_OR_NONE,
    f"({_ENUMERATION_OR_NONE}(?:{COMMA}{_ENUMERATION_OR_NONE})?)",
)
_SWEEPS = ("IFCSWEPTDISKSOLID", "IFCSWEPTDISKSOLIDPOLYGONAL", "IFCEXTRUDEDAREASOLID", "IFCREVOLVEDAREASOLID")


class Bar(NamedTuple):
    guid: str
    name: str
    attributes: tuple[bytes, ...]
    """As written: its other attributes, but for its tag and its length. Many bars have the same."""
    rods: tuple[Solid, ...]


@dataclass(frozen=True, eq=False)
class _Meshes:
    """What is needed to mesh any of the rods, once the file is gone."""

    disks: Disks
    others: list[Solid]
    lines: Ints
    """For each rod, its position among the disks followed by the others."""
    matrices: Floats
    made: dict[int, Solid] = field(default_factory=dict)
    """The meshes so far, by their position likewise. Mapped rods share them."""

    def mesh(self, rod: int) -> Solid:
        line, count = int(self.lines[rod]), len(self.disks.lines)
        if line not in self.made:
            self.made[line] = self.disks.mesh(line) if line < count else self.others[line - count]
        own = self.made[line]
        return placed([own.mesh if isinstance(own, Rod) else own], self.matrices[rod])[0]


def read_bars(file: StepFile, products: Sequence[Entity], shapes: Shapes) -> dict[int, Bar]:
    """By STEP id."""
    numbers = np.array([each.id for each in products if each.kind == _KIND], dtype=np.int64)
    found: dict[int, Bar] = {}
    solids = 0
    for first in range(0, len(numbers), _BATCH):
        batch = _batch(Columns(file), numbers[first : first + _BATCH], shapes)
        found |= batch
        if (solids := solids + sum(len(bar.rods) for bar in batch.values())) > limits.SOLIDS:
            break
    return found


def _batch(columns: Columns, numbers: Ints, shapes: Shapes) -> dict[int, Bar]:
    at, (guids, names, about, places, bodies, sizes, kinds) = columns.match(numbers, (_KIND,), _BAR)
    numbers = numbers[at]
    rods = _rods(columns, Uses(references(places), numbers), Uses(references(bodies), numbers), shapes)
    seen: dict[tuple[bytes, ...], tuple[bytes, ...]] = {}
    others = (seen.setdefault(each, each) for each in zip(about, sizes, kinds, strict=True))
    rows = zip(numbers.tolist(), guids, names, others, rods, strict=True)
    return {number: Bar(_text(guid), _text(name), rest, own) for number, guid, name, rest, own in rows if own}


def _text(written: bytes) -> str:
    return decode(written[1:-1].decode("latin-1"))


def _rods(columns: Columns, places: Uses, bodies: Uses, shapes: Shapes) -> list[tuple[Solid, ...]]:
    """Each bar's rods; none for a bar that has any other item."""
    count = len(bodies.numbers)
    bars, numbers = columns.body_items(bodies)
    if (expanded := columns.unmapped(Uses(numbers, bodies.products[bars]))) is None:
        return [()] * count
    came, numbers, matrices = expanded
    bars = bars[came]
    items, which = Uses(numbers, bodies.products[bars]).distinct()
    disks = read_disks(columns, items)
    known, others = _with_others(columns, items, disks.lines, shapes)
    line_of = np.full(len(items.numbers), -1)
    line_of[known.owners] = np.arange(len(known))
    matrices = columns.placements(places)[bars] @ matrices
    kept = ~flagged(count, bars[(line_of[which] < 0) | ~_is_rigid(matrices)])[bars]
    bars, lines, matrices = bars[kept], line_of[which[kept]], matrices[kept]
    sizes = np.diff(known.starts)[lines]
    shapes.count_points(int(sizes.sum()))
    own, rod = known.points[spread(known.starts[lines], sizes)], np.repeat(np.arange(len(lines)), sizes)
    points = sum((matrices[rod, :3, axis] * own[:, axis, None] for axis in range(3)), matrices[rod, :3, 3])
    mesh, ranges = _Meshes(disks, others, lines, matrices).mesh, pairwise([0, *np.cumsum(sizes).tolist()])
    rods = tuple(
        Rod(points[start:end], radius, mesh, number)
        for number, ((start, end), radius) in enumerate(zip(ranges, known.radii[lines].tolist(), strict=True))
    )
    return [rods[first:last] for first, last in pairwise(np.searchsorted(bars, np.arange(count + 1)).tolist())]


def _with_others(columns: Columns, items: Uses, lines: CentreLines, shapes: Shapes) -> tuple[CentreLines, list[Solid]]:
    """The lines, followed by those of the other items that are one round sweep each; and the solids of those."""

    def sweep(item: Entity) -> Sequence[Solid]:
        return shapes.solids_of(item) if item.kind in _SWEEPS else ()

    found = columns.one_by_one(items, np.flatnonzero(~flagged(len(items.numbers), lines.owners)), sweep)
    rounds = [(own[0], (*line, index)) for index, own in found if len(own) == 1 and (line := centre_line(own[0]))]
    more = CentreLines.of(line for _, line in rounds)
    whole = CentreLines(
        np.concatenate([lines.points, more.points]),
        np.append(lines.starts, more.starts[1:] + len(lines.points)),
        np.append(lines.radii, more.radii),
        np.append(lines.owners, more.owners),
    )
    return whole, [solid for solid, _ in rounds]


def _is_rigid(matrices: Floats) -> Flags:
    """Whether each is sound, and keeps a circle's size."""
    linear = matrices[:, :3, :3]
    is_unit = np.abs(linear @ linear.transpose(0, 2, 1) - np.eye(3)).max(axis=(1, 2)) < 1e-9
    return np.asarray(is_unit & (matrices[:, 3, 3] == 1) & (np.abs(matrices[:, :3, 3]).max(axis=1) < limits.FURTHEST))
