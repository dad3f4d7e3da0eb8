"""One bridge from the measured and the typed, compared girder by girder and stretch by stretch."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from bim_bridge.model import Dim, Frozen, Geometry, Missing, Recognition, as_toml, is_tables, overlay
from bim_bridge.model.girder import CoverPlate, GirderBridge, GirderKeys, Line, LongitudinalStiffener, Segment
from bim_bridge_calc.recognition.superstructure.sheets import section_of
from bim_bridge_calc.superstructure import map_stations
from bim_bridge_calc.systems import Merger, agree, edited, value_at, without
from ..bearings.merging import merged_bearings
from ..consistency import LONGEST_OVERRUN
from ..deck_bars.merging import with_deck_bars
from ..merging import by_side, listed_like
from .frame_merging import bracing_left_open
from .plan_merging import in_own_stations, plan_left_open
from .reliance.details import with_details_weighed
from .soffits import part_of, soffits_of
from .true_sizes import size_questions, with_true_sizes

F = TypeVar("F", bound=Frozen)

_LINE_KEYS = tuple(key for key in GirderKeys.model_fields if key != "spans")
_SAME_PLACE = 50.0  # Two plate changes closer than this are one.
_AT_SUPPORT = 600.0
_IN_DOUBT = "The sizes shown are as measured, and are in doubt: put in the designer's."


def assemble(measured: GirderBridge, typed: GirderBridge, geometry: Geometry, merger: Merger) -> GirderBridge:
    typed = _with_sections(typed, geometry)
    measured = with_true_sizes(measured, typed, merger)
    if typed.spans and merger.found.summary.get("span_basis") == "girder_ends":
        measured = _on_typed_supports(measured, typed.spans, merger.found.tolerance)
    least, counted = (value_at(each, "deck.structural_thickness") for each in (measured, typed))
    if least and counted and counted <= least:  # the model shows no sacrificial surface, so less contradicts nothing
        measured = without(measured, "deck.structural_thickness")
    measured = bracing_left_open(measured, typed.bracing, merger)
    shared = plan_left_open(measured, typed, merger) if merger.found.surveys else measured
    shared = without(shared, *_LINE_KEYS, "lines", "name", "start", "bearings")
    typed = edited(typed, {"bearings": merged_bearings(measured.bearings, typed.bearings, merger)})
    if typed.medians:
        typed = typed.model_copy(update={"medians": tuple(sorted(typed.medians, key=lambda each: -each.offset))})
    bridge = merger.merge(by_side(listed_like(shared, typed)), by_side(typed))
    bridge = with_deck_bars(bridge, geometry, merger)
    if all(getattr(measured, key) is None for key in _LINE_KEYS) and not measured.lines:
        return bridge
    same_spans = typed.spans is None or agree(measured.spans, typed.spans, Dim.DISTANCE, merger.found.tolerance)
    lines = []
    for name in bridge.girder_names or ("",):
        ours, theirs = measured.line(name), without(bridge, "spans").line(name)
        if not same_spans or ours.spans == bridge.spans:
            ours = without(ours, "spans")
        spans = theirs.spans or ours.spans or bridge.spans
        if (measured.is_curved or measured.flares) and bridge.spans and name in measured.girder_names:
            own = in_own_stations(bridge, measured, name)
            theirs = theirs.model_copy(update={key: getattr(own, key) for key in _LINE_KEYS if getattr(ours, key)})
            spans = theirs.spans or ours.spans or own.spans
        lines.append(_merge_line(ours, theirs, spans, name or None, merger))
    if not bridge.girders:
        return bridge.model_copy(update={key: getattr(lines[0], key) for key in _LINE_KEYS})
    strays = tuple(line for line in typed.lines if not set(line.girders) <= set(bridge.girder_names))
    return with_details_weighed(bridge.model_copy(update={"lines": (*strays, *lines)}), merger)


def _on_typed_supports(measured: GirderBridge, spans: tuple[float, ...], slack: float) -> GirderBridge:
    """A model with no supports gives only the girders' length, and stations from their ends.

    Typed spans that add up to that length contradict nothing. Where they add up to a little less, that is a finding,
    and the girders are taken to run equally far past both end bearings.
    """
    if not measured.spans or len(measured.spans) > 1:
        return measured
    length = measured.spans[0]
    if len(spans) > 1 and len(set(measured.skew or ())) > 1:
        measured = without(measured, "skew")
    if agree(length, sum(spans), Dim.DISTANCE, slack):
        return without(measured, "spans")
    overrun = (length - sum(spans)) / 2
    return map_stations(measured, lambda station: station - overrun) if 0 < overrun <= LONGEST_OVERRUN else measured


def _with_sections(bridge: GirderBridge, geometry: Geometry) -> GirderBridge:
    """The bridge with the plates of each segment that names a drawing."""

    def drawn(keys: F, segments: tuple[Segment, ...] | None) -> F:
        if not segments:
            return keys
        read = tuple(
            overlay(Segment(to=item.to, **dict(section_of(geometry.linked[item.section]))), item)
            if item.section
            else item
            for item in segments
        )
        return keys.model_copy(update={"segments": read})

    lines = tuple(drawn(line, line.segments) for line in bridge.lines)
    return drawn(bridge, bridge.segments).model_copy(update={"lines": lines})


def _merge_line(ours: Line, theirs: Line, spans: Sequence[float] | None, name: str | None, merger: Merger) -> Line:
    """Lists are put in one form first, so that the same detail compares equal however it was grouped."""
    supports = [sum(spans[:count]) for count in range(len(spans) + 1)] if spans else []
    before, cantilever = (ours if theirs.cantilevers is None else theirs).cantilever_lengths
    if ours.segments and merger.found.surveys:  # a model that shows none contradicts those that are typed
        shown = {"hinges": ours.hinges or (), "cantilevers": ours.cantilever_lengths}
        typed = {"hinges": tuple(sorted(theirs.hinges or ())), "cantilevers": theirs.cantilever_lengths}
        keys = [key for key in shown if getattr(theirs, key) is not None]
        ours, theirs = (edited(line, {key: new[key] for key in keys}) for line, new in ((ours, shown), (theirs, typed)))
    if ours.segments and supports:
        ours = ours.model_copy(update={"segments": _fitted(ours.segments, supports[-1] + cantilever)})
    if ours.segments and theirs.segments:
        mine, yours = _on_common_stretches(ours.segments, theirs.segments, -before)
        ours, theirs = ours.model_copy(update={"segments": mine}), theirs.model_copy(update={"segments": yours})
    if ours.cross_frames and theirs.cross_frames:
        inner = [_between(line.cross_frames or (), supports) for line in (ours, theirs)]
        if len(inner[0]) == len(inner[1]) and agree(inner[0], inner[1], Dim.DISTANCE, _SAME_PLACE):
            ours = without(ours, "cross_frames")
    if theirs.cover_plates and ours.segments and merger.found.surveys:  # a model that shows none contradicts them
        ours, theirs = (edited(line, {"cover_plates": _in_order(line.cover_plates or ())}) for line in (ours, theirs))
    if theirs.longitudinal_stiffeners and ours.segments and merger.found.surveys:
        key = "longitudinal_stiffeners"
        read, given = (tuple(sorted(getattr(line, key) or (), key=lambda x: x.start)) for line in (ours, theirs))
        ours, theirs = edited(ours, {key: _placed_like(read, given, ours.segments)}), edited(theirs, {key: given})
    both = [
        key for key in ("stiffeners", "bearing_stiffeners", "splices") if getattr(ours, key) and getattr(theirs, key)
    ]
    ours, theirs = (
        line.model_copy(update={key: _one_by_one(key, getattr(line, key), len(supports)) for key in both})
        for line in (ours, theirs)
    )
    return merger.merge(without(ours, "girders"), theirs, element=name)


def _placed_like(
    measured: Sequence[LongitudinalStiffener], typed: Sequence[LongitudinalStiffener], segments: Sequence[Segment]
) -> tuple[LongitudinalStiffener, ...]:
    """Along a web of one depth, a stiffener may be placed from either edge; the measured take that of the typed."""
    placed = list(measured)
    for number, (ours, theirs) in enumerate(zip(measured, typed, strict=False)):
        along = [
            x for x in soffits_of(segments) if x.start + _SAME_PLACE < ours.to and ours.start < x.end - _SAME_PLACE
        ]
        depths = {depth for each in along for depth in (each.first, each.last)}
        if bool(ours.depth) != bool(theirs.depth) and len(depths) == 1:
            other = max(depths) - (ours.depth or ours.height or 0.0)
            placed[number] = ours.model_copy(
                update={"depth": theirs.depth and other, "height": theirs.height and other}
            )
    return tuple(placed)


def _in_order(plates: Sequence[CoverPlate]) -> tuple[CoverPlate, ...]:
    return tuple(sorted(plates, key=lambda plate: (plate.flange, plate.start)))


def _fitted(segments: tuple[Segment, ...], length: float) -> tuple[Segment, ...]:
    """Measured segments, with the last ending at the last station."""
    inside = [segment for segment in segments[:-1] if segment.to < length - _SAME_PLACE]
    return (*inside, segments[len(inside)].model_copy(update={"to": length}))


def _on_common_stretches(
    measured: tuple[Segment, ...], typed: tuple[Segment, ...], tip: float
) -> tuple[tuple[Segment, ...], tuple[Segment, ...]]:
    """Both lists cut at the plate changes of either, where the typed ones leave something to the model."""
    ends = [segment.to for segment in typed]
    if ends != sorted(ends):
        return typed, typed  # the consistency check reports it
    near = [end for end in (s.to for s in measured) if all(abs(end - other) > _SAME_PLACE for other in ends)]
    ends = sorted({*ends, *near})
    pairs = []
    for start, end in zip([min(tip, ends[0] - _SAME_PLACE), *ends], ends, strict=False):
        ours = _part(measured, tip, start, end) or measured[-1].model_copy(update={"to": end})
        theirs = _part(typed, tip, start, end) or Segment(to=end)
        if ours.web and theirs.end_web_depth and not ours.end_web_depth:  # a level web in the model contradicts it
            ours = ours.model_copy(update={"end_web_depth": ours.web.width})
        if ours.end_web_depth and theirs.web and not theirs.end_web_depth:  # and so does the reverse
            theirs = theirs.model_copy(update={"end_web_depth": theirs.web.width})
        pairs.append((ours, theirs))
    return tuple(pair[0] for pair in pairs), tuple(pair[1] for pair in pairs)


def _part(segments: Sequence[Segment], tip: float, start: float, end: float) -> Segment | None:
    """The length between two stations of the segment that lies midway between them."""
    own = zip(segments, soffits_of(segments, tip), strict=True)
    return next((part_of(each, soffit, start, end) for each, soffit in own if each.to >= (start + end) / 2), None)


def _between(stations: Sequence[float], supports: Sequence[float]) -> tuple[float, ...]:
    return tuple(sorted(x for x in stations if all(abs(x - support) > _AT_SUPPORT for support in supports)))


def _one_by_one(key: str, items: tuple[Any, ...], supports: int) -> tuple[Any, ...]:
    if key == "splices":
        return tuple(sorted(items, key=lambda splice: splice.at))
    field = "at" if key == "stiffeners" else "supports"
    single = [
        item.model_copy(update={field: (place,)})
        for item in items
        for place in getattr(item, field) or range(1, supports + 1)
    ]
    return tuple(sorted(single, key=lambda item: getattr(item, field)))


def questions(bridge: GirderBridge, found: Recognition[GirderBridge]) -> Iterator[Missing]:
    """What was measured but is in doubt, as where an exporter rounds, with the measured values as the examples."""
    if "spans" in found.uncertain_keys and bridge.spans is None:
        yield Missing("spans", as_toml(found.structure.spans, Dim.DISTANCE), _IN_DOUBT, typical=False)
    entries, sizes = [], list(size_questions(bridge, found))
    yield from sizes
    asked = {each.key.rpartition(".")[2] if "stiffeners" in each.key else "segments" for each in sizes}
    for name in bridge.girder_names or ("G1",):
        line, measured = bridge.line(name), found.structure.line(name)
        paths = (key.split(".") for key in found.uncertain_keys if key != "spans")
        paths = (path for path in paths if path[0] not in asked)
        keys = dict.fromkeys(path[0] for path in paths if _known(line, path) < _known(measured, path))
        if keys:
            values = ", ".join(f"{key} = {_by_rows(getattr(measured, key))}" for key in keys)
            entries.append(f'  {{ girders = ["{name}"], {values} }},\n')
    if entries:
        yield Missing("lines", f"[\n{''.join(entries)}]", _IN_DOUBT, typical=False)


def _known(value: Any, path: Sequence[str]) -> float:
    """How much of a key is known, from 0 to 1; a list counts by the share of its items."""
    if isinstance(value, tuple):
        return sum(_known(item, path) for item in value) / len(value) if value else 1.0
    if value is None or not path:
        return float(value is not None)
    return _known(getattr(value, path[0], None), path[1:])


def _by_rows(value: Any) -> str:
    return "[\n" + "".join(f"    {as_toml(item)},\n" for item in value) + "  ]" if is_tables(value) else as_toml(value)
