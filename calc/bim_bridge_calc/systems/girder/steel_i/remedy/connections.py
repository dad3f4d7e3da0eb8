"""Remedies for studs and bolted splices."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bim_bridge.model import Check, Dim, Quantity
from bim_bridge.model.girder import GirderBridge, Splice, Studs
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.systems import Change, Words, becomes, down, edited, nearest, up, value_at
from ...aashto.steel_i import splices
from ...aashto.steel_i.splices.joint import AT_THE_JOINT, PLATE_CHANGE, obstacles, plate_changes
from .plates import BOTTOM, TOP, WEB, grown
from .target import GirderCandidates, RemedyTarget, from_to, sized

_BESIDE_A_GAP = 1500.0
_FURTHEST_MOVE = 4000.0
_BY_BOLTS = ("bolt_shear", "slip", "bearing", "block_shear", "rows")
_BY_PLATES = ("plate_yield", "plate_fracture", "plate_bending", "block_shear", "service", "fatigue", "sealing")


def for_studs(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    studs, name, fine = target.keys.studs or Studs(), rows[0].id.partition(".")[2], target.catalogue.fine
    count, height, gauge = studs.per_row or 0, studs.height or 0.0, studs.gauge or 0.0
    if name in ("height", "penetration", "cover"):
        heights = [
            down(height - n * fine, fine) if name == "cover" else up(height + n * fine, fine) for n in range(1, 11)
        ]
        yield [target.candidates("studs.height", "stud height", [each for each in heights if each >= 50])]
    elif name in ("gauge", "edge_distance"):
        gauges = [
            up(gauge + n * fine / 2, fine / 2) if name == "gauge" else down(gauge - n * fine / 2, fine / 2)
            for n in range(1, 17)
        ]
        yield [
            target.candidates(
                "studs.gauge", "stud gauge", [each for each in gauges if each >= 4 * (studs.diameter or 0)]
            )
        ]
        yield [target.candidates("studs.per_row", "studs in a row", range(count - 1, 0, -1), Dim.NONE)]
    else:
        if name != "pitch_min":
            yield [_closer(target, studs, rows)]
            yield [target.candidates("studs.per_row", "studs in a row", range(count + 1, count + 5), Dim.NONE)]
        words = ("a new layout of studs (leave studs.zones out, and one is drawn)",)
        yield [[target.change(words, 0.0, {"studs.zones": None, "studs.first": None})] if studs.zones else []]


def _closer(target: RemedyTarget, studs: Studs, rows: Sequence[Check]) -> GirderCandidates:
    """A smaller pitch in each zone that fails. A zone of one space bridges a splice plate, and stays."""
    zones, fine = studs.zones or (), target.catalogue.fine
    starts = [studs.first or 0.0, *(zone.to for zone in zones)]
    x = target.over(rows)
    reach = _BESIDE_A_GAP if any(row.number_of("splice") for row in rows) else 0.0
    if rows[0].id == "studs.count":
        reach = float(target.girder.spans.max()) / 5
    weak = {
        number: (start, zone.to)
        for number, (start, zone) in enumerate(zip(starts, zones, strict=False))
        if zone.to - start > 1.5 * zone.pitch and ((x > start - reach) & (x < zone.to + reach)).any()
    }
    old, candidates = max((zones[number].pitch for number in weak), default=0.0), []
    for pitch in np.arange(up(old, fine) - fine, 4 * (studs.diameter or 25.0) - 1e-6, -fine).tolist():
        closer = {number: lengths for number, lengths in weak.items() if zones[number].pitch > pitch + 0.01}
        new = tuple(edited(zone, {"pitch": pitch}) if number in closer else zone for number, zone in enumerate(zones))
        words = (*becomes("stud pitch", old, pitch), *from_to(list(closer.values())))
        candidates.append(target.change(words, old / pitch - 1, {"studs.zones": new}))
    return candidates


def for_splice(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    given = sorted(target.keys.splices or (), key=lambda splice: splice.at)
    part, names = rows[0].id.split(".")[1], {row.id.rpartition(".")[2] for row in rows}
    splice = given[(rows[0].number_of("splice") or 1) - 1] if given else None
    if splice and part in (TOP, WEB, BOTTOM) and getattr(splice, part):
        if names <= set(_BY_BOLTS):
            yield [_more_bolts(target, splice, part)]
        if names <= set(_BY_PLATES):
            yield [_thicker_plates(target, splice, part)]
        yield [_new_pattern(target, splice, part, rows[0].location or "")]
    elif splice and part == "holes":
        yield [[_change(target, splice, ("standard holes",), 0.0, {"bolts.hole": None}, {"bolts.hole": None})]]
    elif splice and part == "clearance":
        yield _moved(target, splice, max(row.demand or 0.0 for row in rows))
    if part in (TOP, WEB, BOTTOM):
        yield [grown(target, rows, "thickness", key) for key in ((BOTTOM, TOP) if part == WEB else (part,))]
        yield [grown(target, rows, "thickness", BOTTOM if part == WEB else part, both_sides=True)]
        yield [grown(target, rows, "thickness", TOP, BOTTOM, both_sides=True)]
    if part in (TOP, BOTTOM):
        yield [grown(target, rows, "width", part, both_sides=both) for both in (False, True)]


def _change(
    target: RemedyTarget,
    splice: Splice,
    words: Words,
    cost: float,
    changes: dict[str, Any],
    more: dict[str, Any] | None = None,
) -> Change[GirderBridge]:
    new = tuple(edited(each, changes) if each is splice else each for each in target.keys.splices or ())
    return target.change(
        (*words, " in the splice at ", Quantity(splice.at, Dim.DISTANCE)), cost, {"splices": new, **(more or {})}
    )


def _moved(target: RemedyTarget, splice: Splice, reach: float) -> list[GirderCandidates]:
    """To the nearest clear place on each side, as two ladders. A change of plates goes with its splice."""
    girder, step = target.girder, target.catalogue.station
    own = [n for n, segment in enumerate(girder.segments[:-1]) if abs(segment.to - splice.at) <= AT_THE_JOINT]
    if any(girder.section.soffits[n + side].varies for n in own for side in (0, 1)):  # it would move the soffit
        return []
    taken = [(x, half) for name, x, half in obstacles(girder) if name != PLATE_CHANGE]
    taken += [(x, 0.0) for x in plate_changes(girder) if abs(x - splice.at) > AT_THE_JOINT]
    ends = [0.0, *(segment.to for segment in girder.segments)]
    first, last = (ends[own[0]], ends[own[-1] + 2]) if own else (0.0, girder.length)
    ladders: list[GirderCandidates] = []
    for way in (-1, 1):
        places = nearest(splice.at, step) + way * step * np.arange(1, _FURTHEST_MOVE / step)
        within = (x for x in places.tolist() if first < x < last)
        if x := next((x for x in within if all(abs(x - at) - half >= reach for at, half in taken)), None):
            segments = tuple(edited(each, {"to": x}) if n in own else each for n, each in enumerate(girder.segments))
            joints = tuple(edited(each, {"at": x}) if each is splice else each for each in target.keys.splices or ())
            words = becomes("splice" + ", with its change of plates," * bool(own), splice.at, x, Dim.DISTANCE)
            ladders.append([target.change(words, abs(x - splice.at), {"splices": joints, "segments": segments})])
    return ladders


def _more_bolts(target: RemedyTarget, splice: Splice, part: str) -> GirderCandidates:
    key = "columns" if part == WEB else "rows"
    old, name = value_at(splice, f"{part}.{key}") or 0, f"{key} of {part.replace('_', ' ')} bolts"
    return [
        _change(target, splice, (*becomes(name, old, new, Dim.NONE), " a side"), new - old, {f"{part}.{key}": new})
        for new in range(old + 1, 2 * old + 3)
    ]


def _thicker_plates(target: RemedyTarget, splice: Splice, part: str) -> GirderCandidates:
    """A flange's plates grow together, so that they go on sharing its force."""
    names = ("plates",) if part == WEB else ("outer_plate", "inner_plates")
    old = {name: plate.thickness for name in names if (plate := value_at(splice, f"{part}.{name}"))}
    larger = [[t for t in target.catalogue.thicknesses if t > thickness + 0.3][:8] for thickness in old.values()]
    candidates = []
    for thicknesses in zip(*larger, strict=False):
        new = dict(zip(old, thicknesses, strict=True))
        words = [word for key in old for word in (" and ", *becomes(key.replace("_", " "), old[key], new[key]))]
        changes = {f"{part}.{key}.thickness": value for key, value in new.items()}
        candidates.append(
            _change(
                target,
                splice,
                (f"{part.replace('_', ' ')} ", *words[1:]),
                sum(thicknesses) - sum(old.values()),
                changes,
            )
        )
    return candidates


def _new_pattern(target: RemedyTarget, splice: Splice, part: str, location: str) -> GirderCandidates:
    """The pattern that the checks would propose in its place."""
    blank = _change(target, splice, (), 0.0, {part: None}).structure
    found = splices.check(target.girder.in_bridge(blank), CheckLog(""))
    pattern = next((getattr(each.splice, part) for each in found if each.location == location), None)
    if pattern is None:
        return []
    if part == WEB:
        words: Words = (f"{pattern.rows} x {pattern.columns} bolts a side in web plates of ", *sized(pattern.plates))
    else:
        bolts = f"{pattern.lines} x {pattern.rows} bolts a side in {part.replace('_', ' ')} plates of "
        words = (bolts, *sized(pattern.outer_plate), " and two of ", *sized(pattern.inner_plates))
    return [_change(target, splice, (*words, f", as drawn when its {part} is left out,"), 0.0, {part: pattern})]
