"""The bars across a deck, as they cross lines that run along it where each layer is needed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Flags, Floats
from bim_bridge_calc.recognition.superstructure.deck_bars import Pieces, bundled
from bim_bridge_calc.recognition.superstructure.deck_site import DeckSite
from .stretches import HOLE, Stretch, merged

_BLOCK = 12  # So many spaces hold a whole number of any pattern that repeats every two, three or four bars.
_LASTING = 3  # A layout is the deck's if it holds over so many blocks; a shorter change is a local one.
_WINDOWS = (6, 12, 24)  # A local lack is sought over so many spaces.
_OUT_OF_PLACE = 0.42  # One bar that is this share of a space out of place is no lack.
_LEAST_SLACK = 0.025  # Nor is a spacing that was stretched a little to fit a length.
_END_ZONE = 0.8  # In spacings of the girders: an end zone is at least this long.
_COUNTED_IN_FULL = np.radians(25.5)  # The main bars may follow a skew of up to 25°, 9.7.1.3.
_AT_A_JOINT = 600.0
_FULLEST_BUNDLE = 4
_BARRIER_FACE = 450.0
_INSIDE_THE_GIRDER = 150.0


class Probe(NamedTuple):
    """A line along the deck."""

    offset: float
    name: str
    share: float = 1.0
    """How much of the layer must cross it. Half the bars may be cut off or bent where the moment is small."""


class Layout(NamedTuple):
    """Bars at even spaces. A bundle is one bar."""

    diameter: float
    area: float
    spacing: float
    cover: float
    """Clear, from the face of the concrete."""
    cosine: float
    """Of the bars' angle from square."""

    @property
    def steel(self) -> float:
        return self.area / self.spacing


def probes(site: DeckSite, key: str, *, everywhere: bool) -> list[Probe]:
    """With ``everywhere``, as for an empirical deck, all of a layer is needed across the whole of each bay."""
    lines, rest, count = site.lines.tolist(), 1.0 if everywhere else 0.5, len(site.lines)

    def in_bay(bay: int, part: float, share: float = 1.0) -> Probe:
        return Probe(lines[bay] + part * (lines[bay + 1] - lines[bay]), f"between G{bay + 1} and G{bay + 2}", share)

    bays = range(count - 1)
    if key == "bottom_bars":
        shares = {0.2: rest, 0.35: 1.0, 0.5: 1.0, 0.65: 1.0, 0.8: rest}
        return [in_bay(bay, part, share) for bay in bays for part, share in shares.items()]
    if key == "top_bars":
        over = [
            Probe(probe.offset, f"over G{n + 1}")
            for n in range(1, count - 1)
            for probe in (in_bay(n - 1, 0.9), in_bay(n, 0.0), in_bay(n, 0.1))
        ]
        middles = [in_bay(bay, 0.5) for bay in bays if everywhere or not over]
        return [*over, *middles, *(in_bay(bay, part, rest) for bay in bays for part in (0.2, 0.8))]
    return [
        Probe(line + outward * reach, f"in the {side} overhang")
        for line, outward, overhang, side in zip(
            (lines[0], lines[-1]), (1, -1), site.overhangs.tolist(), ("left", "right"), strict=True
        )
        for reach in {-_INSIDE_THE_GIRDER, 0.0, max(overhang - _BARRIER_FACE, 0.0)}
    ]


@dataclass(frozen=True, eq=False)
class Row:
    """The bundles that cross one probe between the end supports, in order. Stations are the centre line's."""

    probe: Probe
    ends: Sequence[float]
    stations: Floats
    spaces: Floats
    areas: Floats
    diameters: Floats
    covers: Floats
    cosines: Floats

    @cached_property
    def is_reinforced(self) -> Flags:
        """For each space, whether it is no hole."""
        return self.spaces < HOLE

    @cached_property
    def at_joint(self) -> Flags:
        """For each space, whether the deck is parted in it or beside it."""
        near, far = self.stations[:-1, None] - _AT_A_JOINT / 2, self.stations[1:, None] + _AT_A_JOINT / 2
        return np.asarray(((near < self.ends[1:-1]) & (far > self.ends[1:-1])).any(axis=1))

    @property
    def shown(self) -> float:
        """The share of the probe's length that has bars."""
        return float(np.diff(self.stations)[self.is_reinforced].sum()) / self.ends[-1]

    def _layouts(self, first: Floats, count: int) -> Floats:
        """Rows of ``Layout`` for ``count`` spaces from each of some bars."""
        at = first.astype(np.intp)[:, None] + np.arange(count)
        areas, spaces = self.areas[at], self.spaces[at]
        cover = (self.covers[at] * areas).sum(axis=1) / areas.sum(axis=1)
        widest = spaces.max(axis=1)
        steel = areas.sum(axis=1) / spaces.sum(axis=1)
        return np.column_stack([self.diameters[at].max(axis=1), steel * widest, widest, cover, self.cosines[at[:, 0]]])

    def lasting(self) -> Iterator[Floats]:
        """For each unbroken length, (blocks, ``_LASTING``, 5): the layouts of blocks that follow each other."""
        edges = np.flatnonzero(np.diff(np.r_[False, self.is_reinforced & ~self.at_joint, False]))
        for first, last in edges.reshape(-1, 2).tolist():
            count = min(_BLOCK, last - first)
            blocks = self._layouts(np.arange(first, last - count + 1, count, dtype=float), count)
            lasting = min(_LASTING, len(blocks))
            yield np.lib.stride_tricks.sliding_window_view(blocks, lasting, axis=0).transpose(0, 2, 1)

    def holes(self) -> Iterator[Stretch]:
        marks = np.r_[0.0, self.stations, self.ends[-1]]
        is_hole = np.diff(marks) > HOLE
        is_hole[1:-1] &= ~self.is_reinforced & ~(self.at_joint & (self.spaces < 2 * _AT_A_JOINT))
        yield from (Stretch(marks[n], marks[n + 1], 0.0, self.probe.name) for n in np.flatnonzero(is_hole).tolist())

    def windows(self, spaces: int = _WINDOWS[0]) -> tuple[Floats, Floats]:
        """The first and last station of every few spaces that have no hole, and their layouts."""
        count = min(spaces, len(self.spaces))
        if not count:
            return np.zeros((0, 2)), np.zeros((0, 5))
        is_plain = np.lib.stride_tricks.sliding_window_view(self.is_reinforced & ~self.at_joint, count).all(axis=1)
        first = np.flatnonzero(is_plain)
        return self.stations[first[:, None] + np.array([0, count])], self._layouts(first.astype(float), count)

    def stretches(self, ranges: Floats, chosen: Flags, values: Floats) -> Iterator[Stretch]:
        rows = zip(ranges[chosen].tolist(), values[chosen].tolist(), strict=True)
        return (Stretch(start, end, value, self.probe.name) for (start, end), value in rows)


def _row(pieces: Pieces, probe: Probe, site: DeckSite, ends: Sequence[float], is_top: bool) -> Row:
    own, shares = pieces.crossing(probe.offset)
    points = own.ends[:, 0] + shares[:, None] * (own.ends[:, 1] - own.ends[:, 0])
    places = site.place(points)
    stations = site.stations(places)
    inside = np.flatnonzero((stations > -HOLE / 2) & (stations < ends[-1] + HOLE / 2))
    own, points, stations = own.where(inside), points[inside], stations[inside]
    if not len(own):
        return Row(probe, ends, *np.zeros((6, 0)))
    order, first = bundled(places[inside, 0], own)
    own, points, counts = own.where(order), points[order], np.diff(np.r_[first, len(order)])
    top, soffit = site.levels(points)
    covers = (top - points[:, 2] if is_top else points[:, 2] - soffit) - own.diameter / 2
    covers = np.where(np.isnan(covers), own.cover, covers)
    across, ahead = np.diff(own.u)[:, 0], site.axis.tangent(places[inside[order], 0])
    cosines = across / np.hypot(across, ((own.ends[:, 1] - own.ends[:, 0]) * ahead).sum(axis=1))
    areas = own.area * np.where(cosines < np.cos(_COUNTED_IN_FULL), cosines**2, 1.0)
    centres = np.add.reduceat(np.column_stack([points[:, :2], stations[order]]), first) / counts[:, None]
    spaces = np.hypot(*np.diff(centres[:, :2], axis=0).T)
    is_built = counts <= _FULLEST_BUNDLE
    total = np.add.reduceat(areas, first)
    return Row(
        probe,
        ends,
        centres[:, 2],
        np.where(is_built[:-1] & is_built[1:], spaces, np.inf),
        total,
        np.maximum.reduceat(own.diameter, first),
        np.add.reduceat(covers * areas, first) / total,
        cosines[first],
    )


class BarsAcross:
    """What the model shows of one key: ``top_bars``, ``bottom_bars`` or ``overhang_bars``."""

    def __init__(self, key: str, pieces: Pieces, site: DeckSite, ends: Sequence[float], *, everywhere: bool) -> None:
        self.key = key
        lines = sorted(probes(site, key, everywhere=everywhere), key=lambda probe: -probe.offset)
        self.rows = [_row(pieces, probe, site, ends, key != "bottom_bars") for probe in lines]
        self.main = [row for row in self.rows if row.probe.share == 1]
        self.shown = float(np.mean([row.shown for row in self.main]))
        """The share of the deck over which the model has these bars."""

    @cached_property
    def layout(self) -> Layout | None:
        """The least steel and the greatest cover that last for several metres; where none lasts, the least shown."""
        found = [each for row in self.main for each in row.lasting()]
        if not found:
            return None
        longest = max(each.shape[1] for each in found)
        groups = np.concatenate([each for each in found if each.shape[1] == longest])
        steel = (groups[..., 1] / groups[..., 2] - 1e-9 * groups[..., 2]).round(9)
        best = groups[np.arange(len(groups)), steel.argmax(axis=1)]
        least = Layout(*best[steel.max(axis=1).argmin()].tolist())
        return least._replace(cover=float(groups[..., 3].min(axis=1).max()))

    @property
    def thickest(self) -> float:
        return max(float(row.diameters.max(initial=0)) for row in self.main)

    def holes(self) -> list[Stretch]:
        return merged(each for row in self.rows for each in row.holes())

    def lacking(self, steel: float) -> list[Stretch]:
        """Where there are bars, but less than this area for each unit of length. The values are shares of it."""
        found: list[Stretch] = []
        for count in _WINDOWS:
            for row in self.rows:
                ranges, layouts = row.windows(count)
                shares, slack = layouts[:, 1] / layouts[:, 2] / steel, max(_OUT_OF_PLACE / count, _LEAST_SLACK)
                found += row.stretches(ranges, shares < (1 - slack) * row.probe.share, shares)
            if found:
                break
        return merged(found)

    def wider_than(self, spacing: float) -> list[Stretch]:
        """The values are single spaces, square to the bars."""
        found: list[Stretch] = []
        for row in self.main:
            ranges, layouts = row.windows(1)
            spaces = layouts[:, 2] * layouts[:, 4]
            found += row.stretches(ranges, spaces > spacing, spaces)
        return merged(found, lambda space: -space)

    def end_zone_steel(self, bay: float) -> float:
        """The most that each end of the deck has, on the line where that is least."""
        found = []
        for row in self.main:
            ranges, layouts = row.windows()
            for zone in (ranges[:, 1] < _END_ZONE * bay, ranges[:, 0] > row.ends[-1] - _END_ZONE * bay):
                found += [float((layouts[zone, 1] / layouts[zone, 2]).max())] if zone.any() else []
        return min(found, default=np.inf)

    def covers_outside(self, least: float, greatest: float, steel: float, arm: float) -> list[Stretch]:
        """The values are covers, and the worst is the furthest from the range.

        ``steel`` and ``arm`` are what is counted. A greater cover is no fault where added bars make up for it, as
        those of a diaphragm do.
        """
        found: list[Stretch] = []
        for row in self.main:
            ranges, layouts = row.windows()
            covers = layouts[:, 3]
            is_weaker = layouts[:, 1] / layouts[:, 2] * (arm - (covers - greatest)) < steel * arm
            found += row.stretches(ranges, (covers < least) | (covers > greatest) & is_weaker, covers)
        return merged(found, lambda cover: -abs(cover - (least + greatest) / 2))
