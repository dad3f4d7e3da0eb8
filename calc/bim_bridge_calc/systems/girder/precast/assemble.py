"""One bridge from the measured and the typed, compared girder by girder and span by span."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from bim_bridge.model import Dim, Geometry, Input, KeyPath, dotted
from bim_bridge.model.prestressed import PrecastKeys, PrecastLine, PrestressedBridge, SpanKeys, StirrupZone, at_ends
from bim_bridge_calc.superstructure import girder_spans
from bim_bridge_calc.systems import Merger, agree, edited, value_at, without
from ..bearings.merging import merged_bearings
from ..deck_bars.merging import with_deck_bars
from ..merging import by_side, listed_like
from .recognise.sheets import outline_of
from .shape import is_same_section, shape_of

K = TypeVar("K", bound=PrecastKeys)
_LONGEST_OVERHANG = 1500.0  # Typed spans that leave more than this past each bearing are not those of these girders.
_SAME_LENGTH = 25.0
_SAME_HEIGHT = 3.0


def _with_sections(keys: K, geometry: Geometry) -> K:
    """With the outline of each drawing that is named, at every level."""
    changes: dict[str, Any] = {"outline": outline_of(geometry.linked[keys.section])} if keys.section else {}
    for key in ("by_span", "lines"):
        if tables := getattr(keys, key, None):
            changes[key] = tuple(_with_sections(each, geometry) for each in tables)
    return keys.model_copy(update=changes)


def _strand_list(keys: PrecastKeys) -> list[tuple[float, ...]]:
    """One entry for each strand, so that the same strands compare equal however they are grouped in rows."""
    return sorted(
        (
            round(row.height / _SAME_HEIGHT),
            row.temporary,
            row.height,
            *at_ends(row.end_height, row.height),
            *np.divide(at_ends(row.debonded, 0.0), 10),
            *np.divide(at_ends(row.harp_point or keys.harp_point if row.end_height else None, 0.0), 10),
        )
        for row in keys.strands or ()
        for _ in range(row.count)
    )


def _strand_words(keys: PrecastKeys) -> str:
    rows = keys.strands or ()
    counts = Counter[str]()
    for row in rows:
        harped = " harped to " + "/".join(f"{each:.0f}" for each in row.end_height) if row.end_height else ""
        harps = " from " + "/".join(f"{each:.0f}" for each in row.harp_point or keys.harp_point or ()) if harped else ""
        sleeved = " debonded " + "/".join(f"{each:.0f}" for each in row.debonded) if row.debonded else ""
        counts[f"at {row.height:.0f}{harped}{harps}{sleeved}{' temporary' * row.temporary}"] += row.count
    return ", ".join(f"{count} {words}" for words, count in counts.items()) + " (mm)" if rows else "none"


def _has_the_steel(modelled: Sequence[StirrupZone], typed: Sequence[StirrupZone]) -> bool:
    """Whether the model has at least the typed stirrups and ties, no further apart, as far as it reaches."""
    ends = sorted({0.0, *(zone.to for zone in (*modelled, *typed) if zone.to <= modelled[-1].to)})
    for start, end in pairwise(ends):
        ours, theirs = (
            next((zone for zone in zones if zone.to > (start + end) / 2), None) for zones in (modelled, typed)
        )
        if ours and theirs and end - start > _SAME_LENGTH:
            steel = [
                np.array([zone.area, zone.area if zone.ties is None else zone.ties]) / zone.spacing
                for zone in (ours, theirs)
            ]
            if (steel[0] < 0.98 * steel[1]).any() or 0.98 * ours.spacing > theirs.spacing:
                return False
    return True


def _zone_words(zones: Sequence[StirrupZone]) -> str:
    return ", ".join(f"{zone.area:.0f} mm2 at {zone.spacing:.0f} to {zone.to:.0f}" for zone in zones) or "none"


def _merge_unit(ours: SpanKeys, theirs: SpanKeys, path: KeyPath, name: str | None, merger: Merger) -> SpanKeys:
    """Outlines, strands and stirrups are compared by what they come to, and not by how they are listed."""
    if ours.outline:
        shape, key = shape_of(ours.outline), dotted((*path, "outline"))
        if theirs.outline is None:
            source = merger.found.sources.get(name or "") or merger.found.sources.get("outline")
            row = Input(
                key=key, structure=merger.name, element=name, value=shape.words, unit="", origin="model", source=source
            )
            merger.inputs.append(row)
            theirs = theirs.model_copy(update={"outline": ours.outline})
        elif not is_same_section(shape, other := shape_of(theirs.outline)):
            merger.contradict(key, name, shape.words, other.words, Dim.NONE)
    if ours.strands is not None and theirs.strands is not None:
        mine, yours = map(_strand_list, (ours, theirs))
        if (
            len(mine) != len(yours)
            or not np.allclose(mine, yours, atol=_SAME_HEIGHT)
            or any(a[1] != b[1] for a, b in zip(mine, yours, strict=True))
        ):
            merger.contradict(dotted((*path, "strands")), name, _strand_words(ours), _strand_words(theirs), Dim.NONE)
        ours = without(ours, "strands")
    if theirs.harp_point and theirs.strands is None:
        for drawn in {at_ends(row.harp_point) for row in ours.strands or () if row.harp_point}:
            if not np.allclose(drawn, at_ends(theirs.harp_point), atol=_SAME_LENGTH):
                merger.contradict(dotted((*path, "harp_point")), name, drawn, theirs.harp_point, Dim.DISTANCE)
    if ours.stirrups and theirs.stirrups is not None:
        if not _has_the_steel(ours.stirrups, theirs.stirrups):
            merger.contradict(
                dotted((*path, "stirrups")), name, _zone_words(ours.stirrups), _zone_words(theirs.stirrups), Dim.NONE
            )
        ours = without(ours, "stirrups")
    if ours.end_distance and theirs.end_distance:
        ours, theirs = (each.model_copy(update={"end_distance": at_ends(each.end_distance)}) for each in (ours, theirs))
    return merger.merge(without(ours, "outline", "span"), theirs, path, name)


def _on_typed_spans(
    line: PrecastLine, typed: PrestressedBridge, centre: Sequence[float], merger: Merger
) -> PrecastLine:
    """A model without bearings gives only the girders' lengths. Typed spans say how far past them they reach."""
    (name,), units = line.girders, line.by_span or ()
    own = next((each.spans for each in reversed(typed.lines) if name in each.girders and each.spans), None)
    spans = own or typed.spans
    if not spans or not all(unit.length for unit in units):
        return line
    lengths = np.array([unit.length for unit in units])
    if len(spans) != len(units):
        merger.contradict("spans", None, tuple(centre), spans, Dim.DISTANCE)
        return line
    joined = [
        typed.is_continuous and 0 < n < len(units) and n + 1 not in (typed.joints or ()) for n in range(len(units) + 1)
    ]
    between = np.subtract(spans, (typed.pier_bearing_offset or 0.0) * np.add(joined[:-1], joined[1:], dtype=float))
    surplus = np.subtract(lengths if own else centre, between)
    given = [sum(at_ends(unit.end_distance)) for unit in units]
    if ((surplus < -_SAME_LENGTH) | (surplus > 2 * _LONGEST_OVERHANG) | (np.abs(surplus - given) > _SAME_LENGTH)).any():
        implied = np.asarray(spans) + surplus - np.nan_to_num(given)
        merger.contradict("spans", name if own else None, tuple(implied.round(1).tolist()), spans, Dim.DISTANCE)
        return line
    ends = [unit.end_distance or (max(float(each), 0.0) / 2,) for unit, each in zip(units, surplus, strict=True)]
    units = tuple(unit.model_copy(update={"end_distance": end}) for unit, end in zip(units, ends, strict=True))
    spans = own or tuple((spans + lengths - centre).tolist())
    return line.model_copy(update={"by_span": units, "spans": spans})


def _haunch_left_open(measured: PrestressedBridge, typed: PrestressedBridge, merger: Merger) -> PrestressedBridge:
    """The model counts on no haunch, so any typed depth that it has room for contradicts nothing."""
    given = value_at(typed, "deck.haunch")
    if given is None or value_at(measured, "deck.haunch") is None:
        return measured
    room = value_at(measured, "deck.greatest_haunch") or 0.0
    if given > room and not agree(given, room, Dim.LENGTH):
        merger.contradict("deck.haunch", None, room, given, Dim.LENGTH)
    return without(measured, "deck.haunch")


def assemble(
    measured: PrestressedBridge, typed: PrestressedBridge, geometry: Geometry, merger: Merger
) -> PrestressedBridge:
    typed, measured = _with_sections(typed, geometry), _haunch_left_open(measured, typed, merger)
    least, counted = (value_at(each, "deck.structural_thickness") for each in (measured, typed))
    if least and counted and counted <= least:
        measured = without(measured, "deck.structural_thickness")
    shared = without(measured, "lines", "name", "start", "outline", "bearings")
    typed = edited(typed, {"bearings": merged_bearings(measured.bearings, typed.bearings, merger)})
    bridge = merger.merge(by_side(listed_like(shared, typed)), by_side(typed))
    bridge = with_deck_bars(bridge, geometry, merger, is_continuous=bridge.is_continuous)
    if not (measured.lines or measured.outline):
        return bridge
    if not measured.lines and not any(line.outline or line.by_span for line in bridge.lines) and not bridge.by_span:
        unit = _merge_unit(measured.precast("", 1), SpanKeys(span=(1,), outline=bridge.outline), (), None, merger)
        return bridge.model_copy(update={"outline": unit.outline})
    same_spans = typed.spans is None or agree(measured.spans, typed.spans, Dim.DISTANCE, merger.found.tolerance)
    lines = []
    for name in bridge.girder_names or ("G1",):
        ours = measured.line(name)
        count = len(bridge.spans or ()) or max(measured.span_count(name), bridge.span_count(name))
        units = tuple(
            _merge_unit(
                measured.precast(name, n),
                bridge.precast(name, n),
                ("by_span", n - 1) if count > 1 else (),
                name,
                merger,
            )
            for n in range(1, count + 1)
        )
        own = PrecastLine.model_construct(
            spans=ours.spans if same_spans and ours.spans != bridge.spans else None, diaphragms=ours.diaphragms
        )
        given = bridge.line(name)
        own_spans = (
            girder_spans(bridge, name) if any(name in each.girders and each.spans for each in bridge.lines) else None
        )
        theirs = PrecastLine.model_construct(girders=(name,), spans=own_spans, diaphragms=given.diaphragms)
        line = merger.merge(own, theirs, element=name).model_copy(update={"by_span": units})
        if merger.found.summary.get("span_basis") == "girder_ends":
            line = _on_typed_spans(line, typed, merger.found.summary["spans"], merger)  # type: ignore[arg-type]
        lines.append(line)
    merger.findings[:] = dict.fromkeys(merger.findings)
    return bridge.model_copy(update={"lines": (*bridge.lines, *lines)})
