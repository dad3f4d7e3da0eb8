"""Where a prestressed bridge is at odds with itself."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from bim_bridge.model import Inconsistency
from bim_bridge.model.prestressed import PrestressedBridge, SpanKeys, at_ends
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.superstructure import Framing, girder_names
from ..consistency import layout_problems
from .layout import PrecastUnit, as_analysed, units_of, with_spans
from .shape import shape_of

_UNITS = "Check the numbers and their units."
_STEEL_KEYS = ("forces", "cross_frames", "pours", "construction", "wind")
_SLACK = 50.0
_STRAND_FILL = (0.6, 1.0)  # The area of a strand as a share of the circle round it.


def _section(keys: SpanKeys) -> Iterator[Inconsistency]:
    if keys.outline is None:
        return
    polygon = keys.outline.outline.polygon
    if not polygon.is_valid or polygon.area <= 0:
        yield "outline", "it crosses itself, or a void is not inside it", "List the corners in order round the section."
        return
    shape = shape_of(keys.outline)
    if not (150 <= shape.h <= 6000 and shape.b_v >= 40 and shape.width <= 6000):
        yield "outline", f"a girder {shape.h:.0f} mm deep with {shape.b_v:.0f} mm of web cannot be meant", _UNITS
        return
    for row in keys.strands or ():
        if max(row.height, *(row.end_height or (0.0,))) >= shape.h:
            yield "strands", "a row lies above the top of the girder", "Give heights above the soffit."
        elif row.offsets and not row.end_height:
            sides = shape.stretches(row.height)
            if not all(((sides[:, 0] < -at) & (-at < sides[:, 1])).any() for at in row.offsets):
                yield "strands", "a strand's offset puts it outside the concrete", _UNITS


def _materials(keys: SpanKeys) -> Iterator[Inconsistency]:
    concrete, strand = keys.concrete, keys.strand
    if concrete and (concrete.release_strength or 0) > (concrete.strength or np.inf):
        yield "concrete.release_strength", "it is above concrete.strength", "Swap them, or correct one."
    if strand and (strand.initial_stress or 0) >= (strand.tensile_strength or np.inf):
        yield "strand.initial_stress", "it is not below the strand's tensile strength", _UNITS
    fill = strand.area / (np.pi * strand.diameter**2 / 4) if strand and strand.area and strand.diameter else 1.0
    if not _STRAND_FILL[0] < fill <= _STRAND_FILL[1]:
        yield "strand.area", "it is not the area of one strand of this diameter", "Give the area of a single strand."
    if any(row.offsets and len(row.offsets) != row.count for row in keys.strands or ()):
        yield "strands", "a row has not one offset for each strand", "Give as many offsets as its count, or none."
    permanent = sum(row.count for row in keys.strands or () if not row.temporary)
    if keys.strands and sum(each.count for each in keys.lost_strands or ()) > permanent:
        yield "lost_strands", "more strands are lost than the girder has", "Check the counts."
    if any(after.to <= before.to for before, after in pairwise(keys.stirrups or ())):
        yield "stirrups", "the zones are not in order", "Give each zone's end as its distance from the girder's end."


def _lengths(unit: PrecastUnit) -> Iterator[Inconsistency]:
    keys, span = unit.keys, unit.bearings[1] - unit.bearings[0]
    if span < unit.line.spans[unit.span] / 2:
        yield "pier_bearing_offset", "the bearings lie too far into the span", _UNITS
    elif (keys.bearing_length or 0.0) > span / 4:
        yield "bearing_length", "the bearings take up much of the span", _UNITS
    elif max(unit.overhangs) > span / 4:
        yield "end_distance", "the girder reaches more than a quarter of its span past a bearing", _UNITS
    elif keys.length and abs(keys.length - unit.length) > _SLACK:
        yield "length", "it is not the span with the two end distances", "Correct one of them, or leave length out."
    else:
        for row in keys.strands or ():
            harps = at_ends(row.harp_point or keys.harp_point, 0.0)
            if row.end_height and sum(harps) > unit.length + 25:
                yield "harp_point", "the harp points pass each other", "Give their distances from the girder's ends."
            if sum(at_ends(row.debonded, 0.0)) >= unit.length:
                yield "strands", "a row is debonded over the girder's whole length", _UNITS
        for key in ("lifting", "hauling"):
            if (handled := getattr(keys, key)) and handled.at > unit.length / 4:
                yield (
                    f"{key}.at",
                    "it is more than a quarter of the girder's length",
                    "Give the distance from each end.",
                )


def _overlaps(units: Sequence[PrecastUnit]) -> Iterator[Inconsistency]:
    for before, after in pairwise(units):
        if after.is_joined[0] and before.start + before.length > after.start + _SLACK:
            yield "end_distance", "the girders overlap over a pier", "Check it against pier_bearing_offset."
    line = units[0].line
    if any(unit.shape.width > line.cross_section.beside(line.position).min(initial=np.inf) + _SLACK for unit in units):
        yield "spacing", "the girders are wider than their spacing", "Check it against the outline."


def _bridge(bridge: PrestressedBridge) -> Iterator[Inconsistency]:
    for key in _STEEL_KEYS:
        if any(getattr(owner, key, None) for owner in (bridge, *bridge.lines)):
            yield key, "it is not used for precast girders", "Leave it out."
    if bridge.analysis.redistribution or any(
        owner.loads and owner.loads.includes_steel for owner in (bridge, *bridge.lines)
    ):
        key = "analysis.redistribution" if bridge.analysis.redistribution else "loads.includes_steel"
        yield key, "it is only for steel girders", "Leave it out."
    if bridge.is_curved:
        remedy = "Leave it out, and give the girders' own spans and skews."
        yield "curves" if bridge.curves else "radius", "precast girders are straight", remedy
    if bridge.flares:
        yield "flares", "precast girders that are not parallel are not covered", "Check them with another program."
    if not bridge.composite:
        yield (
            "composite",
            "precast girders without a composite deck are not covered",
            "Check them with another program.",
        )
    if bridge.pier_bearing_offset and not bridge.is_continuous:
        yield (
            "pier_bearing_offset",
            "simple spans run between their bearings",
            'Leave it out, or set continuous_for = "composite loads".',
        )
    keys = bridge.losses
    if keys and keys.long_term is not None and keys.method != "given":
        yield "losses.long_term", "only one method uses it", 'Set losses.method = "given", or leave it out.'
    ages = [age for age in (keys.release_age, keys.deck_age, keys.final_age) if age] if keys else []
    if any(after <= before for before, after in pairwise(ages)):
        yield "losses", "the ages are not in order", "The release comes first, then the deck, then the final age."
    numbers = [n for owner in (bridge, *bridge.lines) for table in owner.by_span or () for n in table.span]
    if bridge.spans and max(numbers, default=0) > len(bridge.spans):
        yield "by_span", f"it names a span past the bridge's {len(bridge.spans)}", "Count the spans from 1."


def problems(bridge: PrestressedBridge) -> list[Inconsistency]:
    """Each stage is looked at only if those before it are sound, as it relies on them."""
    for key in ("hinges", "cantilevers"):
        if any(any(getattr(keys, key) or ()) for keys in (bridge, *bridge.lines)):
            return [(key, "they are not covered in precast girders", "Only steel I girders take this key.")]
    found = list(_bridge(bridge)) or layout_problems(with_spans(bridge))
    if not found:
        units = dict.fromkeys(unit for name in girder_names(bridge) for unit in bridge.line(name).by_span or ())
        found = [problem for unit in units for part in (_section, _materials) for problem in part(unit)]
    for line in () if found else Framing(as_analysed(bridge)).lines:
        with suppress(CannotCheckError):
            if any(not 0 <= each.at <= line.length for each in line.keys.diaphragms or ()):  # type: ignore[attr-defined]
                found.append(("diaphragms", f"one lies off {line.name}", "Give stations from the first bearing."))
            for unit in units_of(line):
                with suppress(CannotCheckError):
                    found += _lengths(unit)
            found += _overlaps(units_of(line))
    return list(dict.fromkeys(found))
