"""Remedies in the girder's own plates, and in its bracing."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from bim_bridge.model import FOOT, KILOGRAM, STEEL_WEIGHT, Check, Plate, overlay
from bim_bridge.model.girder import GirderBridge, Segment
from bim_bridge.model.rolled import rolled_shape, table
from bim_bridge_calc.systems import Change, Words, becomes, down, edited, nearest, up
from .target import GirderCandidates, Range, RemedyTarget, at_stations, from_to

TOP, WEB, BOTTOM = "top_flange", "web", "bottom_flange"
_GROWTH = {"thickness": 2.6, "width": 1.8}
_WORTH_A_WELD = 3000.0  # A plate is changed within a segment only if that spares such a length of it.
_AT_THE_ENDS = 0.92  # A shortened plate runs on until the ratio has fallen to this.
_CROSS_FRAME = 400 * KILOGRAM


def segments_of(target: RemedyTarget, rows: Sequence[Check], *, both_sides: bool = False) -> list[int]:
    """The segments in which the rows fail. At a change of plate it is the lighter, or both if they are alike."""
    girder, found = target.girder, set[int]()
    if rows[0].id == "girder.deflection":
        return sorted({int(n) for row in rows for n in girder.segment[girder.within(*target.reach(row))]})
    ends = [segment.to for segment in girder.segments[:-1]]
    sizes = np.array(girder.segment_sizes)
    for x in target.over(rows).tolist():
        sizes[2] = [soffit.depth(x) for soffit in girder.section.soffits]
        areas = (sizes[::2] * sizes[1::2]).sum(axis=0)
        sides = np.searchsorted(ends, [x - 0.5, x + 0.5]).tolist()
        found.update(n for n in sides if both_sides or np.isclose(areas[n], areas[sides].min()))
    return sorted(found)


def grown(
    target: RemedyTarget, rows: Sequence[Check], size: str, *keys: str, both_sides: bool = False
) -> GirderCandidates:
    """The width or thickness of some plates, a stock step at a time, wherever the rows fail."""
    segments, candidates = target.girder.segments, []
    ranges = {
        n: (segments[n - 1].to if n else 0.0, min(segments[n].to, target.girder.length))
        for n in segments_of(target, rows, both_sides=both_sides)
    }
    if named := {name for n in ranges if (name := segments[n].shape_name) in table()}:
        return _heavier(target, named) if size == "thickness" and keys in ((BOTTOM,), (WEB,)) else []
    larger = {(n, key): _larger(target, getattr(segments[n], key), size, key) for n in ranges for key in keys}
    for step in range(max(map(len, larger.values()), default=0) if all(larger.values()) else 0):
        sizes = {place: values[min(step, len(values) - 1)] for place, values in larger.items()}
        trimmed = partial(_trimmed, target, rows, size, sizes, ranges)
        candidates.append(replace(_change(target, size, sizes, ranges), trimmed=trimmed))
    return candidates


def _heavier(target: RemedyTarget, names: Iterable[str | None]) -> GirderCandidates:
    """Each of these rolled shapes gives way, along the whole girder, to the next of its series."""
    by_area, olds = sorted(table().values(), key=lambda each: each.area), sorted(map(rolled_shape, filter(None, names)))
    ladders = [[new for new in by_area if new.series == old.series and new.area > old.area] for old in olds]
    candidates = []
    for step in zip(*ladders, strict=False):
        swaps = {old.name: (old, new) for old, new in zip(olds, step, strict=True)}
        segments, volume, start = [], 0.0, 0.0
        for segment in target.girder.segments:
            if swap := swaps.get(segment.shape_name or ""):
                volume += (swap[1].area - swap[0].area) * (segment.to - start)
                segment = overlay(segment, Segment(to=segment.to, shape=swap[1].name))
            segments.append(segment)
            start = segment.to
        words = (" and ".join(f"{new.name} in place of {old.name}" for old, new in swaps.values()),)
        candidates.append(target.change(words, STEEL_WEIGHT * volume, {"segments": tuple(segments)}))
    return candidates


def _larger(target: RemedyTarget, plate: Plate, size: str, key: str) -> list[float]:
    old, inch = getattr(plate, size), target.catalogue.inch
    stock = target.catalogue.thicknesses if size == "thickness" else np.arange(1, 200) * inch * (2 if key == WEB else 1)
    return [float(new) for new in stock if old + 0.3 < new <= _GROWTH[size] * old]


def _change(
    target: RemedyTarget, size: str, sizes: Mapping[tuple[int, str], float], ranges: Mapping[int, Range]
) -> Change[GirderBridge]:
    segments: list[Segment] = []
    said: dict[Words, list[Range]] = {}
    cost = 0.0
    for number, old in enumerate(target.girder.segments):
        new = edited(old, {f"{key}.{size}": value for (n, key), value in sizes.items() if n == number})
        start, end = ranges.get(number, (0.0, old.to))
        if start > (segments[-1].to if segments else 0.0):
            segments.append(edited(old, {"to": start}))
        stops_short = end < min(old.to, target.girder.length)
        segments += [edited(new, {"to": end}), old] if stops_short else [new]
        words: Words = ()
        for key in (key for n, key in sizes if n == number):
            before, after = getattr(old, key), getattr(new, key)
            name = key.replace("_", " ") + ("" if size == "thickness" else " depth" if key == WEB else " width")
            words = (*words, " and ", *becomes(name, getattr(before, size), getattr(after, size)))
            mean = target.girder.section.soffits[number].mean_depth(start, end) / before.width if key == WEB else 1.0
            cost += STEEL_WEIGHT * (after.area - before.area) * mean * (end - start)
        if words:
            said.setdefault(words[1:], []).append((start, end))
    whole = [word for words, lengths in said.items() for word in (", with ", *words, *from_to(lengths))]
    return target.change(tuple(whole[1:]), cost, {"segments": tuple(segments)})


def _trimmed(
    target: RemedyTarget,
    rows: Sequence[Check],
    size: str,
    sizes: Mapping[tuple[int, str], float],
    ranges: Mapping[int, Range],
) -> Change[GirderBridge] | None:
    if size != "thickness" or rows[0].id == "girder.deflection":
        return None
    if any(target.girder.section.soffits[number].varies for number in ranges):  # its plates change as a whole
        return None
    x, nodes, shorter = target.over(rows, _AT_THE_ENDS), target.girder.line.nodes, {}
    step = FOOT if target.catalogue.units == "us" else 500.0
    for number, (start, end) in ranges.items():
        inside = x[(x >= start - 2) & (x <= end + 2)]
        if not inside.size:
            return None
        first = down(float(nodes[nodes < inside[0] - 2].max(initial=0.0)), step)
        last = up(float(nodes[nodes > inside[-1] + 2].min(initial=end)), step)
        shorter[number] = (
            first if first - start >= _WORTH_A_WELD else start,
            last if end - last >= _WORTH_A_WELD else end,
        )
    return None if shorter == ranges else _change(target, size, sizes, shorter)


def lengthened(target: RemedyTarget, rows: Sequence[Check]) -> GirderCandidates:
    """The cover plates that end where the rows fail, each run on both ways, a step at a time."""
    girder, x, covers = target.girder, target.over(rows), target.keys.cover_plates or ()
    near = [each for each in covers if min(abs(x - end).min() for end in (each.start, each.to)) <= each.terminal + 2]
    stops = [*girder.piece_ends.tolist(), *(splice.at for splice in target.keys.splices or ())]
    step, candidates = FOOT if target.catalogue.units == "us" else 250.0, []
    for reach in np.arange(step, girder.spans.max() / 2 if near else 0, step).tolist():
        plates = list(covers)
        for old in near:
            ends = [*stops, *(at for y in plates if y.flange == old.flange and y is not old for at in (y.start, y.to))]
            start = max(old.start - reach, *(at for at in ends if at <= old.start + 1), min(old.start, 0.0))
            to = min(old.to + reach, *(at for at in ends if at >= old.to - 1), max(old.to, girder.length))
            plates[covers.index(old)] = edited(old, {"start": start, "to": to})
        pairs = [(old, new) for old, new in zip(covers, plates, strict=True) if new is not old]
        words = ("cover plates", *from_to([(new.start, new.to) for _, new in pairs]))
        volume = sum(old.area * (new.to - new.start - old.to + old.start) for old, new in pairs)
        candidates.append(target.change(words, STEEL_WEIGHT * volume, {"cover_plates": tuple(plates)}))
    return candidates


def braced(target: RemedyTarget, rows: Sequence[Check]) -> GirderCandidates:
    """More cross-frames, in each bay where the rows fail."""
    if target.keys.cross_frames is None:
        return []
    braces = target.girder.unbraced.braces
    bays = np.unique(np.clip(np.searchsorted(braces, target.over(rows)), 1, len(braces) - 1))
    candidates = []
    for parts in (2, 3):
        places = (x for bay in bays for x in np.linspace(braces[bay - 1], braces[bay], parts + 1)[1:-1].tolist())
        added = [target.clear_of_splices(nearest(x, target.catalogue.station)) for x in places]
        words = ("a cross-frame" if len(added) == 1 else f"{len(added)} cross-frames", *at_stations(added))
        frames = tuple(sorted((*target.keys.cross_frames, *added)))
        candidates.append(target.change(words, _CROSS_FRAME * len(added), {"cross_frames": frames}))
    return candidates


def for_flexure(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    """Bending, fatigue and deflection."""
    ids = " ".join(row.id for row in rows)
    candidates = partial(grown, target, rows)
    if "butt_splice" in ids and len({row.id for row in rows}) == 1:
        yield [[target.change(("butt welds ground flush",), 0.0, {"welds.butt_splices": "ground"})]]
    if all(".web" in row.id and row.id.startswith("girder.") for row in rows):
        yield [candidates("thickness", WEB)]
    if longer := lengthened(target, rows):
        yield [longer]
    at_a_pier = bool(rows[0].number_of("support"))
    by_top = "top_flange" in ids or "fatigue.studs" in ids or ("construction" in ids and not at_a_pier)
    flanges = (TOP, BOTTOM) if by_top else (BOTTOM, TOP)
    first = [candidates("thickness", key) for key in flanges]
    if any(word in ids for word in ("hogging", "construction", "wind", "lateral", "redistribution")):
        first += [candidates("width", flanges[0]), braced(target, rows)]
    yield [*first, candidates("thickness", TOP, BOTTOM)]
    yield [candidates("width", TOP, BOTTOM), candidates("thickness", WEB)]


def for_proportions(target: RemedyTarget, rows: Sequence[Check]) -> Iterator[list[GirderCandidates]]:
    if rows[0].id.endswith("cover_plate_length"):
        yield [lengthened(target, rows)]
        return
    size = "width" if rows[0].id.endswith(("width", "ratio")) else "thickness"
    if rows[0].id.endswith((".web", "least_thickness")):
        yield [grown(target, rows, size, WEB)]
    yield [grown(target, rows, size, key) for key in (TOP, BOTTOM)]
    yield [grown(target, rows, size, TOP, BOTTOM)]
