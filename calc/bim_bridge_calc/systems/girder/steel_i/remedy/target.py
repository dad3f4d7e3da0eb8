"""The girders that a remedy is sought for, and how a change to them is made."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bim_bridge.model import Check, Dim, Floats, Outcome, Plate, Profile, Quantity
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge_calc.superstructure import girder_names
from bim_bridge_calc.systems import Candidates, Catalogue, Change, Words, becomes, down, edited, up, value_at
from ..girder import SteelGirder
from ..section import steel_input

GirderCandidates = Candidates[GirderBridge]
Range = tuple[float, float]
MOST_LISTED = 8


@dataclass(frozen=True, eq=False)
class RemedyTarget:
    """Girders that are alike. The first stands for them all, and stations are its own."""

    girders: Sequence[SteelGirder]
    catalogue: Catalogue
    outcome: Outcome

    @property
    def girder(self) -> SteelGirder:
        return self.girders[0]

    @property
    def keys(self) -> Line:
        return self.girder.keys

    def change(self, words: Words, cost: float, changes: dict[str, Any]) -> Change[GirderBridge]:
        changed = edited(self.keys, changes)
        keys = {key: getattr(changed, key) for key in (key.partition(".")[0] for key in changes)}
        return Change(words, with_keys(self.girder.bridge, [girder.name for girder in self.girders], keys), cost)

    def candidates(self, key: str, name: str, values: Iterable[float], dim: Dim = Dim.LENGTH) -> GirderCandidates:
        """Each of ``values`` for one key of the girder; empty where the key is unknown."""
        old = value_at(self.keys, key)
        return [self.change(becomes(name, old, new, dim), abs(new / old - 1), {key: new}) for new in values if old]

    def reach(self, row: Check) -> Range:
        """The length of girder that a row speaks for."""
        x = self.girder.supports
        if span := row.number_of("span"):
            return float(x[span - 1]), float(x[span])
        if support := row.number_of("support"):
            at = support - 1
            return float(x[max(at - 1, 0)] + x[at]) / 2, float(x[at] + x[min(at + 1, len(x) - 1)]) / 2
        return (0.0, self.girder.length) if row.station is None else (row.station, row.station)

    def clear_of_splices(self, x: float) -> float:
        """The nearest station to this one that no splice plate covers."""
        step = self.catalogue.station
        for row in self.outcome.checks:
            if (row.id, row.element) == ("splice.clearance", self.girder.name) and row.station and row.demand:
                first, last = down(row.station - row.demand - step, step), up(row.station + row.demand + step, step)
                if first < x < last:
                    return first if x < row.station else last
        return x

    def over(self, rows: Sequence[Check], ratio: float = 1.0) -> Floats:
        """The stations at which these checks pass a ratio. One at a jump is moved a little to its own side."""
        found: list[float] = []
        for row in rows:
            start, end = self.reach(row)
            ours = [each for each in self.outcome.profiles if each.id == row.id and each.element == row.element]
            x = np.concatenate([np.zeros(0), *(_sided(each)[each.demand > ratio * each.capacity] for each in ours)])
            x = x[(x >= start - 2) & (x <= end + 2)]
            found += x.tolist() if x.size else [(start + end) / 2 if row.station is None else row.station]
        return np.unique(found)


def with_keys(bridge: GirderBridge, names: Sequence[str], keys: Mapping[str, Any]) -> GirderBridge:
    """These girders get these keys. The keys are then given girder by girder, so that one can become unknown too."""
    blank = dict.fromkeys(keys)
    lines = [edited(line, blank) for line in bridge.lines]
    for name in girder_names(bridge):
        own = keys if name in names else {key: getattr(steel_input(bridge, name), key) for key in keys}
        lines.append(Line.model_construct(girders=(name,), **own))
    return edited(bridge, {**blank, "lines": tuple(lines)})


def _sided(profile: Profile) -> Floats:
    repeated = np.diff(profile.stations) == 0
    return np.asarray(profile.stations - np.append(repeated, False) + np.append(False, repeated))


def station(x: float, *, bare: bool = False) -> Quantity:
    return Quantity(round(x), Dim.DISTANCE, bare)


def from_to(ranges: Sequence[Range]) -> Words:
    """Ranges that meet are given as one."""
    joined: list[Range] = []
    for start, end in sorted(ranges):
        joined.append((joined.pop()[0], end) if joined and start <= joined[-1][1] + 1 else (start, end))
    words = [word for a, b in joined for word in (" and ", station(a, bare=True), " to ", station(b))]
    return " from ", *words[1:]


def at_stations(stations: Sequence[float]) -> Words:
    if len(stations) > MOST_LISTED:
        return " between ", station(min(stations), bare=True), " and ", station(max(stations))
    words = [word for x in stations for word in (", ", station(x, bare=x != stations[-1]))]
    return " at ", *words[1:]


def sized(plate: Plate) -> Words:
    return Quantity(plate.width, Dim.LENGTH, bare=True), " x ", Quantity(plate.thickness, Dim.LENGTH)
