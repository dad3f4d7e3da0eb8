"""The rows of studs along a girder, and each space between them against fatigue and the limits on pitch."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Dim, Flags, Floats, Ints, Location
from bim_bridge.model.girder import Studs
from bim_bridge_calc.codes.aashto import studs as rules
from bim_bridge_calc.core import CheckLog, Real, as_array, need, take
from bim_bridge_calc.systems.girder.steel_i.girder import BESIDE_PLATE, LONGEST_GAP, SteelGirder
from bim_bridge_calc.systems.girder.steel_i.patterns import stud_rows, stud_runs
from .fatigue import Pieces, StudFatigue, stud_fatigue
from .plates import SplicePlate

PITCH, GREATEST_PITCH, LEAST_PITCH = "studs.pitch", "studs.pitch_max", "studs.pitch_min"
MAKE_UP_REACH = 2.0
"""The rows that a gap displaces must stand within so many times its length of it."""
_PAST_THE_BEARING = 1000.0  # No girder is taken to reach further beyond an end bearing.
_PAST_CONTRAFLEXURE = 0.05
"""The studs that are left off a pier may stop this part of a span short of dead load contraflexure."""
_MEASURED = 1.0  # Rows are not set out more exactly.
_GAP_CAUTION = (
    "The rows left off the splice plate are made up beside it and the mean pitch is checked; that is practice, not a "
    "rule of the code."
)
_UNKNOWN_PLATE = "The top plate of a splice is unknown, so rows that would stand on it are counted."
_SHORT_SPACE = "A zone is no whole number of spaces and ends in one below the least pitch, which is passed over."


def greatest_pitch(pieces: Pieces) -> Floats:
    limits = pieces.girder.rules.studs
    shallow = pieces.girder.web.width[pieces.station] < limits.shallow_web - 1e-6
    return np.where(shallow, limits.greatest_pitch / 2, limits.greatest_pitch)


@dataclass(frozen=True, eq=False)
class Gap:
    """A space over a splice plate, with the rows beside it that best make up for it."""

    plate: SplicePlate
    space: int
    mean: Real
    allowed: Real
    combination: str


class Spacing:
    """The lengths before the first row and after the last are spaces too, so that no stretch goes unchecked.

    Rows that stand on one of ``plates``, or beyond the girder, are left out.
    """

    def __init__(self, girder: SteelGirder, studs: Studs, plates: Sequence[SplicePlate]) -> None:
        self.girder, self.studs, self.plates = girder, studs, plates
        self.limits = girder.rules.studs
        rows = as_array(stud_rows(studs), dtype=float).reshape(-1, 2)
        self.d = need(studs.diameter, "studs.diameter")
        self.displacing = [plate for plate in plates if plate.covers(rows[:, 0], self.d).any()]
        """The plates that rows would stand on."""
        start, end = girder.ends
        off_the_girder = (rows[:, 0] < start - _PAST_THE_BEARING) | (rows[:, 0] > end + _PAST_THE_BEARING)
        rows = rows[~np.any([off_the_girder, *(plate.covers(rows[:, 0], self.d) for plate in plates)], axis=0)]
        self.stations: Floats = rows[:, 0]
        self.counts: Floats = rows[:, 1]
        self.edges = np.r_[self.stations.min(initial=start), self.stations, self.stations.max(initial=end)]
        self.lengths = np.diff(self.edges)
        beside = np.pad(self.counts, 1, mode="edge") if len(rows) else np.zeros(2)
        self.per_row: Floats = np.minimum(beside[:-1], beside[1:])
        """For each space, the studs in the lesser of its two rows."""

    def space_of(self, x: Real) -> Ints:
        return np.asarray(np.clip(np.searchsorted(self.edges, x) - 1, 0, len(self.lengths) - 1))

    @cached_property
    def pieces(self) -> Pieces:
        return Pieces(self.girder, self.stations)

    @cached_property
    def fatigue(self) -> StudFatigue:
        return stud_fatigue(self.girder, self.studs, self.stations)

    @cached_property
    def allowed(self) -> Real:
        """At both ends of each piece of ``fatigue``."""
        return self.fatigue.pitch(self.per_row[self.space_of(self.fatigue.pieces.middle)])

    @cached_property
    def over_plates(self) -> dict[int, SplicePlate]:
        """The spaces that are left for a splice plate: wider than those beside them, and not much longer than it."""
        spaces = {}
        for plate in self.plates:
            space = int(self.space_of(plate.at))
            longest = plate.length + BESIDE_PLATE if plate.given else max(plate.length + BESIDE_PLATE, LONGEST_GAP)
            if plate in self.displacing:
                longest = max(longest, plate.length + self.d + 2 * self.lengths[max(space - 1, 0)])
            if self._is_gap[space] and self.lengths[space] <= longest + _MEASURED:
                spaces[space] = plate
        return spaces

    @cached_property
    def _is_gap(self) -> Flags:
        beside = np.pad(self.lengths, 1, constant_values=np.inf)
        return np.asarray(self.lengths > np.maximum(beside[:-2], beside[2:]) + _MEASURED)

    @cached_property
    def bare_piers(self) -> dict[int, str]:
        """The spaces that leave the girder without studs just where it hogs, each with its pier."""
        girder, found = self.girder, dict[int, str]()
        for pier in np.flatnonzero(girder.continuous).tolist():
            x, turns, slack = girder.supports[pier], girder.contraflexure, _PAST_CONTRAFLEXURE * girder.spans
            start = turns[turns < x].max(initial=girder.ends[0]) - slack[max(pier - 1, 0)]
            end = turns[turns > x].min(initial=girder.ends[1]) + slack[min(pier, len(slack) - 1)]
            space = int(self.space_of(x))
            inside = start <= self.edges[space] and self.edges[space + 1] <= end
            if inside and self.lengths[space] > LONGEST_GAP and space not in self.over_plates:
                found[space] = Location("support", pier + 1)
        return found

    @cached_property
    def _may_be_over_a_plate(self) -> Flags:
        """While the splices are unknown: a single space of more than twice the next."""
        beside = np.pad(self.lengths, 1, constant_values=np.inf)
        wide = (self.lengths > 2 * np.maximum(beside[:-2], beside[2:])) & (self.lengths <= LONGEST_GAP)
        wide[list(self.over_plates)] = False
        return np.asarray(wide & (self.girder.keys.splices is None))

    def gaps(self) -> Iterator[Gap]:
        fatigue = self.fatigue
        spaces = self.space_of(fatigue.pieces.middle)
        for space, plate in self.over_plates.items():
            n, reach = self.per_row[space], MAKE_UP_REACH * self.lengths[space] + _MEASURED
            allowed = fatigue.pitch(n)
            tightest = np.full(len(self.lengths), np.inf)
            np.minimum.at(tightest, spaces, np.min(allowed, axis=0))
            left = np.flatnonzero(self.edges[: space + 1] >= self.edges[space] - reach)[::-1]
            right = space + np.flatnonzero(self.edges[space + 1 :] <= self.edges[space + 1] + reach)
            left, right = left[left > 0], right[right < len(self.lengths) - 1]
            lengths, studs = (
                np.add.outer(v[left].cumsum(), v[right].cumsum()) - v[space] for v in (self.lengths, self.per_row)
            )
            least = np.minimum.outer(np.minimum.accumulate(tightest[left]), np.minimum.accumulate(tightest[right]))
            best = np.unravel_index(np.argmin(lengths / studs / least), least.shape)
            window = (spaces >= left[best[0]]) & (spaces <= right[best[1]])
            at = np.unravel_index(np.argmin(np.where(window, allowed, np.inf)), allowed.shape)
            mean = rules.mean_pitch(length=lengths[best], studs=studs[best], n=n)
            yield Gap(plate, space, mean, take(allowed, at), str(fatigue.Z_r.combination[at[1]]))

    def check_fatigue(self, log: CheckLog, *, proposed: bool) -> None:
        row: dict[str, Real] = {"dim": Dim.LENGTH, "article": self.limits.pitch_article, "proposed": proposed}
        pieces, names = self.fatigue.pieces, self.fatigue.Z_r.combination
        spaces = self.space_of(pieces.middle)
        ordinary = self._ordinary(log, PITCH, pieces, self.allowed)
        unseen = any(not plate.length and plate not in self.over_plates.values() for plate in self.plates)
        row |= {"cautions": [_UNKNOWN_PLATE] * unseen, **pieces.along}
        for name in np.unique(names).tolist():
            demand, applies = self.lengths[spaces], ordinary & (names == name)
            log.record(*self.girder.limits(PITCH, {name: demand}, self.allowed, applies=applies, **row))
        for gap in self.gaps():
            self._check_gap(log, gap, proposed=proposed)

    def _check_gap(self, log: CheckLog, gap: Gap, *, proposed: bool) -> None:
        """Given rows do not fail for a plate that is only proposed."""
        plate, article, short = gap.plate, self.limits.pitch_article, gap.mean > gap.allowed
        reason = "too few rows beside the splice plate make up for it" if short else None
        if plate in self.displacing:
            reason = "rows stand on the splice plate and are not counted; move them beside it"
        elif proposed and short:
            reason = "no pitch beside the splice plate is close enough to make up for it; put more studs in a row"
        leaning = plate in self.displacing and not plate.given
        if leaning and short:
            reason = "rows stand where a splice plate is proposed, and the others do not make up for them"
            log.not_checked(PITCH, reason, location=plate.location, article=article)
            return
        log.check(
            PITCH,
            gap.mean,
            gap.allowed,
            Dim.LENGTH,
            article,
            gap.combination,
            stations=plate.at,
            location=plate.location,
            cautions=[_GAP_CAUTION],
            proposed=proposed or leaning,
            reason=reason,
        )

    def check_limits(self, log: CheckLog, *, proposed: bool) -> None:
        """The least pitch is that of the zones as given; a space that closes an uneven zone may be shorter."""
        limits, pieces = self.limits, self.pieces
        row: dict[str, Real] = {
            "dim": Dim.LENGTH,
            "article": limits.pitch_article,
            "proposed": proposed,
            **pieces.along,
        }
        greatest, spaces = greatest_pitch(pieces), self.space_of(pieces.middle)
        ordinary = self._ordinary(log, GREATEST_PITCH, pieces, greatest)
        log.check(GREATEST_PITCH, demand=self.lengths[spaces], capacity=greatest, applies=ordinary, **row)
        zones = self.studs.zones or ()
        typed = as_array([np.inf if zone.per_row == 0 else zone.pitch for zone in zones] + [np.inf])
        pitch = typed[np.searchsorted([zone.to for zone in zones], pieces.middle)]
        least, pitches = (
            rules.in_diameters(k=limits.least_pitch, d=self.d),
            [run.pitch for run in stud_runs(self.studs)],
        )
        closes_short = bool(min(pitches, default=np.inf) < min(least, typed.min()) - _MEASURED)
        cautions = [*limits.size_cautions, *[_SHORT_SPACE] * closes_short]
        log.check(LEAST_PITCH, demand=least, capacity=pitch, applies=np.isfinite(pitch), cautions=cautions, **row)

    def _ordinary(self, log: CheckLog, id: str, pieces: Pieces, limit: Real) -> Flags:
        """The pieces that no splice plate or bare pier excuses. Those that an unknown one might are not checked."""
        spaces = self.space_of(pieces.middle)
        doubtful = self._may_be_over_a_plate[spaces] & np.atleast_2d(self.lengths[spaces] > limit).any(axis=0)
        for place in dict.fromkeys(pieces.along["location"][doubtful].tolist()):
            log.not_checked(id, "needs splices", location=place, article=self.limits.pitch_article)
        return np.asarray(~doubtful & ~np.isin(spaces, [*self.over_plates, *self.bare_piers]))
