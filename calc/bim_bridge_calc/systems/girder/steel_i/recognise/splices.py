"""Bolted field splices: their plates, fillers and bolts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from bim_bridge.model import Plate, Steel
from bim_bridge.model.girder import Bolts, FlangeSplice, Splice, WebSplice
from bim_bridge_calc.recognition import SAME_SIZE, Range, groups
from bim_bridge_calc.recognition.hints import bolt_grade, is_bearing
from bim_bridge_calc.recognition.superstructure.notes import Notes, metres, snap
from ..soffits import LEAST_BEND
from .fittings import Fastener, Fitting, least_plate, web_fasteners
from .girder import MeasuredGirder

_LONGEST_PLATE = 4500.0  # A longer plate on a flange is a cover plate.
_LONGEST_UNCUT = 2000.0  # So are longer ones on both flanges, where the girder is whole and has no web plates.
_THICKEST_PLY = 110.0  # A splice plate and its filler together are thinner than this.
_LAP = 40.0  # A splice plate reaches at least this far to each side of its joint.
_UNREAD_ON_SLOPE = "its bottom flange could not be read in full; give that part of it in splices."
_PLACES = {1: "top flange", 0: "web", -1: "bottom flange"}
_SAME_MIDDLE = 150  # The plates of one splice have their middles this close.
_ONE_SPLICE = 600  # A plate this near a splice belongs to it.
_END_ZONE = 1000  # A plate this near the end of a girder is a sole plate or a doubler.
_SHORTEST_PLATE = 60  # A shorter plate has no room for a bolt on each side.
_THICKEST_WEB_PLATE = 50  # A web plate is thinner than this,
_THICKEST_WEB_FILLER = 30  # lies this near the web,
_LEAST_WEB_COVER = 0.3  # and covers this share of its depth.
_NARROWEST_PLATE = 40  # A narrower body on a flange is a weld or a bar.
_PAST_FLANGE = 60  # An inner plate may stand out this far past the flange.
_LONGEST_FILLER = 1.5  # A filler is at most so many times as long as its splice plate.
_LOWEST_STUD = 45  # A shorter fastener on top of the flange is the head of a bolt.
_BESIDE_JOINT = 200  # The webs are gauged this far to each side of the joint.
_OFF_MID_DEPTH = 25  # A bolt pattern this near mid-depth is centred.
_WIDEST_GAP = 80  # A wider gap in the web is a joint or a missing piece,
_EXPLAINED = 1300  # and one this near a splice or a support belongs to it.
_IN_LINE = 6.0  # Bolts this nearly in line are one row, as holes are oversize.
_EVEN = 1.0  # Pitches that differ by less than this are equal but for rounding.


class Pattern(NamedTuple):
    """The bolts on one side of a joint. A spacing is None where there is one bolt."""

    along: int
    across: int
    along_spacing: float | None
    across_spacing: float | None
    first: float
    """From the joint to the nearest bolt."""
    last: float
    extent: tuple[float, float]
    """Across."""
    regular: bool

    @property
    def total(self) -> int:
        return self.along * self.across

    def is_like(self, other: "Pattern", slack: float) -> bool:
        spacings = zip(self[2:4], other[2:4], strict=True)
        return self[:2] == other[:2] and all(abs((a or 0.0) - (b or 0.0)) <= slack for a, b in spacings)


def pattern(bolts: Sequence[tuple[float, float]], *, halves: bool, slack: float = 0.0) -> Pattern | None:
    """From each bolt's distance from the joint and its offset across. With ``halves`` a web parts the lines in two.

    An irregular pattern is given the least spacings, and no more bolts in a line than its poorest line has.
    """
    if not bolts:
        return None
    rows, lines = (groups((bolt[axis] for bolt in bolts), _IN_LINE + slack) for axis in (0, 1))
    along, across = ([sum(group) / len(group) for group in each] for each in (rows, lines))
    sides = [[-y for y in reversed(across) if y < 0], [y for y in across if y > 0]] if halves else [across]
    pitches = [b - a for a, b in pairwise(along)]
    gauges = [b - a for side in sides for a, b in pairwise(side)]
    width = len(sides) * min(map(len, sides))
    fewest_in_row = min(map(len, rows)) // len(sides) * len(sides)
    counts = max(
        (min(map(len, lines)), width), (len(rows), min(fewest_in_row, width)), key=lambda each: each[0] * each[1]
    )
    even = all(max(each, default=0) - min(each, default=0) <= _EVEN + 2 * slack for each in (pitches, gauges))
    mirrored = not halves or (width == len(across) and abs(across[0] + across[-1]) <= _IN_LINE + 2 * slack)
    return Pattern(
        *counts,
        snap(min(pitches)) if pitches else None,
        snap(min(gauges)) if gauges else None,
        along[0],
        along[-1],
        (across[0], across[-1]),
        regular=even and mirrored and counts[0] * counts[1] == len(bolts),
    )


@dataclass(frozen=True)
class Joint:
    x: float
    gap: float | None
    plated: bool = True


def find_joints(girder: MeasuredGirder, fittings: list[Fitting]) -> list[Joint]:
    """Where plates lie on the web, or on both flanges alike. A lone plate on a flange is not a splice."""
    plies = _plies(fittings)
    outer = {flange: [each for each in plies[flange] if each.side == 0] for flange in (1, -1)}
    paired = [each for each in outer[1] if any(abs(each.middle - other.middle) < _SAME_MIDDLE for other in outer[-1])]
    backed = [each for flange in outer for each in outer[flange] if any(_backs(other, each) for other in plies[flange])]
    ends = girder.line.locate(girder.line.stem_starts())[0].tolist()
    cuts = [*ends, *(start for start, _ in girder.line.breaks())]
    paired = [x for x in paired if x.length < _LONGEST_UNCUT or any(x.x[0] < at < x.x[1] for at in cuts)]
    joints: list[Joint] = []
    for plate in sorted([*plies[0], *paired, *backed], key=lambda each: -each.length):
        if any(plate.x[0] - _ONE_SPLICE < joint.x < plate.x[1] + _ONE_SPLICE for joint in joints):
            continue
        if not _END_ZONE < plate.middle < girder.line.length - _END_ZONE:
            continue
        breaks = [(a, b) for a, b in girder.line.breaks() if plate.x[0] + _LAP < a and b < plate.x[1] - _LAP]
        breaks = breaks or [(end, end) for end in ends if abs(end - plate.middle) < plate.length / 4]
        start, end = min(breaks, key=lambda each: abs(each[0] - plate.middle), default=(plate.middle, None))
        joints.append(Joint(start, None) if end is None else Joint((start + end) / 2, snap(end - start)))
    return sorted(joints, key=lambda joint: joint.x)


def plies_across(fittings: list[Fitting], start: float, end: float) -> dict[int, list[Fitting]]:
    """The plates that reach past both of two places, on the top flange (1), the web (0) and the bottom flange (-1)."""
    plies = _plies(fittings).items()
    return {place: [each for each in own if each.x[0] + 1 < start and end < each.x[1] - 1] for place, own in plies}


def _backs(inner: Fitting, outer: Fitting) -> bool:
    return inner.side != 0 and abs(inner.middle - outer.middle) < _SAME_MIDDLE


def _plies(fittings: list[Fitting]) -> dict[int, list[Fitting]]:
    """The plates that lie flat on the top flange (1), the web (0) and the bottom flange (-1), or on a filler there."""
    found: dict[int, list[Fitting]] = {1: [], 0: [], -1: []}
    for each in fittings:
        if (
            not _SHORTEST_PLATE < each.length <= _LONGEST_PLATE
            or each.body.material == "concrete"
            or is_bearing(each.body.element)
        ):
            continue
        if (
            each.side
            and each.width <= _THICKEST_WEB_PLATE
            and each.off_web < _THICKEST_WEB_FILLER
            and each.is_within_web
            and each.height > _LEAST_WEB_COVER * each.section.web_depth
        ):
            found[0].append(each)
        for flange in (
            (1, -1) if each.height <= _THICKEST_PLY and each.width > max(each.height, _NARROWEST_PLATE) else ()
        ):
            half = (each.section.top_width if flange > 0 else each.section.bottom_width) / 2
            outside = (
                each.side == 0
                and -_THICKEST_PLY < each.off_flange(flange) < _THICKEST_PLY
                and each.outward(flange)[0] > 0
            )
            inside = (
                each.side != 0
                and abs(each.outward(flange)[1]) < _THICKEST_PLY
                and max(map(abs, each.y)) < half + _PAST_FLANGE
            )
            if outside or inside:
                found[flange].append(each)
    return found


def claim_plates(fittings: list[Fitting], joints: Sequence[Joint], notes: Notes) -> None:
    """Sets the plates aside before the bearings are looked for."""
    for joint in joints:
        for plies in _plies(fittings).values():
            notes.taken.update(each.body.index for each in _at(plies, joint))


def _at(plies: list[Fitting], joint: Joint) -> list[Fitting]:
    """The plates over a joint, and the fillers under them."""
    over = [each for each in plies if _straddles(each, joint)]
    start, end = min((each.x[0] for each in over), default=0.0), max((each.x[1] for each in over), default=0.0)
    return [
        each for each in plies if over and start < each.middle < end and each.length < _LONGEST_FILLER * (end - start)
    ]


def _straddles(plate: Fitting, joint: Joint) -> bool:
    return plate.x[0] + _LAP < joint.x < plate.x[1] - _LAP


class SpliceReader:
    """Reads the splices of one girder."""

    def __init__(
        self,
        girder: MeasuredGirder,
        fittings: list[Fitting],
        upright: dict[int, list[Fastener]],
        steel: Steel | None,
        notes: Notes,
    ) -> None:
        self.girder, self.upright, self.steel, self.notes = girder, upright, steel, notes
        self.plies = _plies(fittings)
        self.location = ""
        self.bolts: list[Fastener] = []
        self.diameters: set[float] = set()

    def read(self, joint: Joint, number: int) -> Splice:
        self.location, self.bolts, self.diameters = f"splice {number}", [], set()
        at = self.girder.station(joint.x)
        if not joint.plated:
            self.notes.warnings.append(
                f"{self.girder.name} is parted at {metres(at)} with no plates; that is taken as a splice."
            )
            return Splice(at=at, gap=joint.gap)
        top, bottom, web = self._flange(joint, 1), self._flange(joint, -1), self._web(joint)
        if abs(self._soffit_slope(joint)) > LEAST_BEND and not (bottom and bottom.rows):
            self.notes.warnings.append(f"{self._name} lies on a sloping soffit, and {_UNREAD_ON_SLOPE}")
        if not self.bolts:
            self.notes.warnings.append(f"{self._name} has no bolts as solids; holes alone give no bolt pattern.")
        grades = {bolt_grade(bolt.bodies[0].element) for bolt in self.bolts}
        if max(self.diameters, default=0) - min(self.diameters, default=0) > SAME_SIZE + self.notes.rounding:
            self.notes.warnings.append(f"{self._name} has bolts of several diameters; all are taken as the thinnest.")
        bolts = Bolts(
            diameter=min(self.diameters, default=None),
            grade=None if None in grades else min(filter(None, grades), default=None),
        )
        return Splice(
            at=at, gap=joint.gap, bolts=bolts if self.bolts else None, top_flange=top, web=web, bottom_flange=bottom
        )

    @property
    def _name(self) -> str:
        return f"{self.girder.name} {self.location}"

    def _plates(self, joint: Joint, place: int) -> tuple[list[Fitting], list[Fitting]]:
        """The splice plates, of which the outermost in each position is one, and the fillers."""
        plies = _at(self.plies[place], joint)
        plates = []
        for side in (0, 1, -1):
            over = [each for each in plies if each.side == side and _straddles(each, joint)]
            plates += sorted(over, key=lambda each: abs(each.off_flange(place)) if place else each.off_web)[-1:]
        fillers = [each for each in plies if each not in plates]
        for role, own in (("splice plate", plates), ("filler", fillers)):
            self.notes.claim((each.body for each in own), role, self.girder.name, ("splice.",), location=self.location)
        return plates, fillers

    def _pair(self, plates: list[Fitting], place: int) -> Plate | None:
        """The lesser sizes of the plates on the two sides of the web."""
        if len(plates) == 1:
            self.notes.gaps.append(
                f"{self._name} has a {_PLACES[place]} plate on one side of the web only; it is left out"
            )
        if len(plates) < 2:
            return None
        sizes = [each.plate(each.width if place else each.height, self.steel, self.notes) for each in plates]
        return least_plate(sizes, self.steel)

    def _flange(self, joint: Joint, flange: int) -> FlangeSplice | None:
        plates, fillers = self._plates(joint, flange)
        if not plates:
            return None
        outer = next((each for each in plates if each.side == 0), None)
        sizes: dict[str, Any] = {
            "outer_plate": outer.plate(outer.width, self.steel, self.notes) if outer else None,
            "inner_plates": self._pair([each for each in plates if each.side], flange),
            "filler": max((snap(each.body.form.thickness) for each in fillers), default=None),
        }
        inner_face = 0.0 if flange > 0 else -self.girder.section(joint.x).web_depth
        through = [
            each
            for each in self.upright[flange]
            if flange < 0 or each.reach[0] < 1 or each.reach[1] - each.reach[0] < _LOWEST_STUD
        ]
        found = self._pattern(joint, plates, through, flange, inner_face + flange)
        if found is None:
            return FlangeSplice(**sizes)
        bolts, end = found
        sides = [y for each in ([outer] if outer else plates) for y in each.y]
        edge = min(bolts.extent[0] - min(sides), max(sides) - bolts.extent[1])
        sizes |= {"pitch": bolts.along_spacing, "gauge": bolts.across_spacing, "first_row": snap(bolts.first)}
        return FlangeSplice(lines=bolts.across, rows=bolts.along, edge=snap(edge), end=end, **sizes)

    def _web(self, joint: Joint) -> WebSplice | None:
        plates, _ = self._plates(joint, 0)
        if not plates:
            return None
        pair = self._pair(plates, 0)
        found = self._pattern(joint, plates, web_fasteners(self.girder, self.notes.taken), 0, 0.0)
        if found is None:
            return WebSplice(plates=pair)
        bolts, end = found
        depth = min(self.girder.section(joint.x + step).web_depth for step in (-_BESIDE_JOINT, _BESIDE_JOINT))
        if abs(sum(bolts.extent) + depth) / 2 > _OFF_MID_DEPTH + self.notes.rounding:
            self.notes.gaps.append(
                f"the web bolts of {self._name} are off the middle of the web, but are checked as if centred"
            )
        spacings = {"pitch": bolts.across_spacing, "gauge": bolts.along_spacing, "first_column": snap(bolts.first)}
        return WebSplice(plates=pair, rows=bolts.across, columns=bolts.along, end=end, **spacings)

    def _soffit_slope(self, joint: Joint) -> float:
        """The growth in the web's depth along the girder."""
        before, after = (self.girder.section(joint.x + step).web_depth for step in (-_BESIDE_JOINT, _BESIDE_JOINT))
        return (after - before) / (2 * _BESIDE_JOINT) if self.girder.chords else 0.0

    def _foot(self, joint: Joint, slope: float, x: Any, z: Any) -> Any:
        """Where a point lies along a sloping soffit, seen at right angles to it."""
        below = -z - self.girder.section(joint.x).web_depth
        return joint.x + (x - joint.x + slope * below) / (1 + slope**2)

    def _along_soffit(self, joint: Joint, slope: float, plate: Fitting) -> Range:
        x, _, z = self.girder.relative(plate.body.points(self.girder.frame)).T
        feet = self._foot(joint, slope, x, z)
        return float(feet.min()), float(feet.max())

    def _pattern(
        self, joint: Joint, plates: list[Fitting], fasteners: list[Fastener], place: int, inside: float
    ) -> tuple[Pattern, float] | None:
        """The weaker side's bolts and the lesser end distance. A shank passes through the point ``inside``."""
        slope = self._soffit_slope(joint) if place < 0 else 0.0
        ends = [self._along_soffit(joint, slope, each) if slope else each.x for each in plates]
        along: Range = max(start for start, _ in ends), min(end for _, end in ends)
        if slope:
            fasteners = [x._replace(x=float(self._foot(joint, slope, x.x, sum(x.shank) / 2))) for x in fasteners]
        extents = [each.y if place else each.z for each in plates]
        across: Range = min(low for low, _ in extents), max(high for _, high in extents)
        bolts = [each for each in fasteners if along[0] < each.x < along[1] and across[0] < each.across < across[1]]
        if not bolts:
            return None
        self.bolts += bolts
        self.diameters |= {each.diameter for each in bolts if each.diameter and each.shank[0] < inside < each.shank[1]}
        bodies = (body for bolt in bolts for body in bolt.bodies)
        self.notes.claim(bodies, "bolt", self.girder.name, ("splice.",), location=self.location, minor=True)
        sides, secant = [], math.hypot(1, self.girder.slope(joint.x) - slope)
        for side, reach in ((-1, joint.x - along[0]), (1, along[1] - joint.x)):
            own = [(secant * abs(each.x - joint.x), each.across) for each in bolts if side * (each.x - joint.x) > 0]
            found = pattern(own, halves=place != 0, slack=self.notes.rounding)
            if found is None or found.total == 0:
                self.notes.not_covered.append(f"the {_PLACES[place]} of {self._name} is not bolted on every side")
                return None
            sides.append((found, snap(secant * reach - found.last)))
        weaker = min((found for found, _ in sides), key=lambda each: (each.total, each.last))
        if not all(found.regular for found, _ in sides):
            self.notes.gaps.append(
                f"the {_PLACES[place]} bolts of {self._name} are not a regular pattern; "
                f"they are checked as {weaker.along} x {weaker.across} at their least spacing"
            )
        elif not sides[0][0].is_like(sides[1][0], 2 * self.notes.rounding):
            self.notes.warnings.append(
                f"The {_PLACES[place]} bolts of {self._name} differ by side; the weaker side is checked."
            )
        return weaker._replace(first=min(found.first for found, _ in sides)), min(end for _, end in sides)


def open_joints(girder: MeasuredGirder, known: Sequence[float]) -> list[Joint]:
    """Narrow gaps in the web, away from the splices and supports that are ``known``."""
    breaks = [
        (a, b)
        for a, b in girder.line.breaks()
        if 2 < b - a <= _WIDEST_GAP and all(abs(a - x) > _EXPLAINED for x in known)
    ]
    return [Joint((a + b) / 2, snap(b - a), plated=False) for a, b in breaks]
