"""Remedies for shear, stiffeners and welds."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from bim_bridge.model import INCH, KILOGRAM, STEEL_WEIGHT, Check, Dim, Floats, Plate, Quantity
from bim_bridge.model.girder import BearingStiffener, Stiffener
from bim_bridge_calc.systems import Words, becomes, down, edited, nearest, value_at
from .plates import BOTTOM, WEB, grown
from .target import MOST_LISTED, GirderCandidates, RemedyTarget, at_stations, sized

_ASPECTS = (3.0, 2.5, 2.0, 1.5, 1.25, 1.0, 0.75, 0.5)
_END_RADII = {"si": (60.0, 160.0, 610.0), "us": (2 * INCH, 6 * INCH, 24 * INCH)}  # For categories D, C and B.
_FITTING = 50 * KILOGRAM  # The work of fitting a stiffener, as a weight of steel.


def for_shear(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    yield [_more_stiffeners(target, rows), grown(target, rows, "thickness", WEB)]


def _more_stiffeners(target: RemedyTarget, rows: Sequence[Check]) -> GirderCandidates:
    girder, given = target.girder, target.keys.stiffeners or ()
    D, failing = float(girder.web.width.min()), target.over(rows).tolist()
    edges = np.unique([*girder.supports, *(x for each in given for x in each.at)]).tolist()
    widest = max(girder.top.width.max(), girder.bottom.width.max())
    plate, candidates, seen = target.catalogue.stiffener(max(51 + D / 25, widest / 4, D / 11), 11), [], set()
    for aspect in _ASPECTS:
        length = down(aspect * D, target.catalogue.station)
        places = (
            x for a, b in pairwise(edges) for x in _divided(a, b, _widened(failing, girder.line.nodes, a, b), length)
        )
        added = tuple(sorted({target.clear_of_splices(nearest(x, target.catalogue.station / 2)) for x in places}))
        if added and added not in seen:
            seen.add(added)
            words: Words = (
                f"{len(added)} stiffeners " if len(added) > 1 else "a stiffener ",
                *sized(plate),
                *at_stations(added),
            )
            words += (", where the web fails, about ", Quantity(length, Dim.LENGTH), " apart") * (
                len(added) > MOST_LISTED
            )
            cost = len(added) * (STEEL_WEIGHT * plate.area * D + _FITTING)
            candidates.append(
                target.change(words, cost, {"stiffeners": (*given, Stiffener(at=added, plate=plate, sides=1))})
            )
    return sorted(candidates, key=lambda rung: rung.cost)


def _widened(failing: list[float], nodes: Floats, start: float, end: float) -> list[float]:
    """A panel's stations and those beside them, as the web may fail anywhere short of one that passes."""
    own = np.array([x for x in failing if start <= x <= end])
    beside = np.clip(np.r_[np.searchsorted(nodes, own - 2) - 1, np.searchsorted(nodes, own + 2)], 0, len(nodes) - 1)
    return [*own.tolist(), *(x for x in nodes[beside].tolist() if start < x < end)]


def _divided(start: float, end: float, failing: list[float], length: float) -> list[float]:
    """A short panel into equal parts. A long one is stiffened from each end, as far as it fails there."""
    middle = (start + end) / 2
    ahead = max((math.floor((x - start) / length) + 1 for x in failing if x <= middle), default=0)
    behind = max((math.floor((end - x) / length) + 1 for x in failing if x > middle), default=0)
    parts = math.ceil((end - start) / length)
    if failing and ahead + behind >= parts - 1:
        return [start + (end - start) * part / parts for part in range(1, parts)]
    return [start + length * (n + 1) for n in range(ahead)] + [end - length * (n + 1) for n in range(behind)]


def _plates(target: RemedyTarget, old: Plate, widest: float) -> list[list[Plate]]:
    """Ever thicker; and ever wider, as thick as that needs."""
    catalogue = target.catalogue
    thicker = [
        edited(old, {"thickness": t}) for t in catalogue.thicknesses if old.thickness + 0.3 < t <= 3 * old.thickness
    ]
    widths = np.arange(down(old.width, catalogue.fine) + catalogue.fine, widest + 1e-6, catalogue.fine).tolist()
    slenderness = min(old.width / old.thickness, 16.0)
    wider = [
        edited(old, {"width": b, "thickness": max(old.thickness, catalogue.thickness(b / max(slenderness, 11)))})
        for b in widths
    ]
    return [thicker, wider]


def for_stiffeners(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    given, failing = target.keys.stiffeners or (), target.over(rows)
    weak = [each for each in given if each.plate and np.abs(np.subtract.outer(each.at, failing)).min() < 10]
    if not weak:
        return
    old = max((each.plate for each in weak if each.plate), key=lambda plate: plate.area)
    stations = sorted(x for each in weak for x in each.at)
    yield [
        [
            target.change(
                ("stiffeners of ", *sized(plate), *at_stations(stations)),
                plate.area - old.area,
                {"stiffeners": tuple(edited(each, {"plate": plate}) if each in weak else each for each in given)},
            )
            for plate in plates
        ]
        for plates in _plates(target, old, max(2.5 * old.width, 250.0))
    ]


def for_bearings(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    """An entry that names its supports wins over those before it."""
    girder, given = target.girder, target.keys.bearing_stiffeners or ()
    numbers = tuple(sorted({row.number_of("support") or 1 for row in rows}))
    at = [girder.sides(girder.supports[number - 1])[0] for number in numbers]
    widest = down(float((girder.bottom.width - girder.web.thickness)[at].min()) / 2, target.catalogue.fine)
    named = [each for each in given if numbers[0] in (each.supports or ())] or [
        each for each in given if not each.supports
    ]
    entry = edited(named[-1] if named else BearingStiffener(), {"supports": numbers})
    usual = target.catalogue.stiffener(widest, 11)
    options = _plates(target, entry.plate, widest) if entry.plate else [[usual, *_plates(target, usual, widest)[0]]]
    where = f" at support{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"
    yield [
        [
            target.change(
                ("bearing stiffeners of ", *sized(plate), where),
                plate.area - (entry.plate.area if entry.plate else 0.0),
                {"bearing_stiffeners": (*given, edited(entry, {"plate": plate}))},
            )
            for plate in plates
        ]
        for plates in options
    ]
    yield [grown(target, rows, "thickness", WEB), grown(target, rows, "width", BOTTOM)]


def for_welds(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    part, entries = rows[0].id.split(".")[1], target.keys.bearing_stiffeners or ()
    own = [each.weld for each in entries if each.weld and part == "stiffener"]
    old = min(own) if own else value_at(target.keys, f"welds.{part}") or 0.0
    candidates = []
    for leg in (leg for leg in target.catalogue.welds if leg > old + 0.01):
        changes: dict[str, object] = {f"welds.{part}": leg}
        if own:
            changes["bearing_stiffeners"] = tuple(edited(each, {"weld": max(leg, each.weld or 0)}) for each in entries)
        candidates.append(target.change(becomes(f"{part} welds", old, leg), leg - old, changes))
    yield [candidates]
    yield from for_bearings(target, rows) if part == "stiffener" else [[grown(target, rows, "thickness", WEB)]]


def for_longitudinal(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    """A larger plate for each stiffener that runs where the rows fail, or shorter panels, or a thicker web."""
    given, x = target.keys.longitudinal_stiffeners or (), target.over(rows)
    failing = [each for each in given if ((x >= each.start - 2) & (x <= each.to + 2)).any()]
    ladders = []
    for plates in _plates(target, failing[0].plate, 2.5 * failing[0].plate.width) if failing else ():
        ladder = []
        for plate in plates:
            new = tuple(edited(each, {"plate": plate}) if each in failing else each for each in given)
            cost = STEEL_WEIGHT * sum((plate.area - each.plate.area) * (each.to - each.start) for each in failing)
            words = ("longitudinal stiffeners ", *sized(plate))
            ladder.append(target.change(words, cost, {"longitudinal_stiffeners": new}))
        ladders.append(ladder)
    yield [*ladders, _more_stiffeners(target, rows)]
    yield [grown(target, rows, "thickness", WEB)]


def for_stiffener_ends(target: RemedyTarget, _: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    given, ladder = target.keys.longitudinal_stiffeners or (), []
    for radius in _END_RADII[target.catalogue.units]:
        new = tuple(edited(each, {"end_radius": max(radius, each.end_radius or 0.0)}) for each in given)
        words = ("the ends of the longitudinal stiffeners ground to a radius of ", Quantity(radius, Dim.LENGTH))
        ladder.append(target.change(words, radius, {"longitudinal_stiffeners": new}))
    yield [ladder]


def for_bends(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    girder, places = target.girder, tuple(sorted({row.station or 0.0 for row in rows}))
    width = down(float(girder.bottom.width.min()) / 2 - 20, target.catalogue.fine)
    plate = target.catalogue.stiffener(width, 11)
    pair = Stiffener(at=places, plate=plate, sides=2)
    words = ("a pair of stiffeners ", *sized(plate), *at_stations(places))
    change = target.change(words, _FITTING * 2 * len(places), {"stiffeners": (*(target.keys.stiffeners or ()), pair)})
    yield [[change], grown(target, rows, "thickness", WEB, both_sides=True)]
