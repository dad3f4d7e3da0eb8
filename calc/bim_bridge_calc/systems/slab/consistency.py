"""Where a slab is at odds with itself."""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

import numpy as np

from bim_bridge.model import Inconsistency
from bim_bridge.model.slab import MOST_WEBS, Bearings, Slab, Tendon
from bim_bridge_calc.core import CannotCheckError
from . import profiles
from .added_loads import WebLoad, on_webs
from .layout import Layout, both_sides, skews_of
from .section import AT_EDGE, Section

_MOST_SKEW = math.radians(70.01)
_THINNEST = 30.0
_PAST_THE_END = 50.0  # A load may pass the end of the slab by this much, as its stations are often rounded.


def problems(slab: Slab) -> list[Inconsistency]:
    """Each stage relies on those before it, and is passed over where its keys are unknown."""
    for stage in (_lists, _outline, _voids, _webs, _plan, _tendons, _added_loads):
        with suppress(CannotCheckError):
            if faults := list(stage(slab)):
                return faults
    return []


def _lists(slab: Slab) -> Iterator[Inconsistency]:
    bearings, skews = slab.bearings or Bearings(), skews_of(slab)
    for one, other, values in (
        ("skew", "support_angle", (slab.skew, slab.support_angle)),
        ("voids", "void_diameter", (slab.voids, slab.void_diameter)),
        ("bearings.offsets", "bearings.webs", (bearings.offsets, bearings.webs)),
    ):
        if None not in values:
            yield one, f"{other} says the same thing", "Give only one of them."
    key = "skew" if slab.skew is not None else "support_angle"
    if skews is not None and len(skews) not in (1, len(slab.spans or skews[1:]) + 1):
        yield key, f"it has {len(skews)} values", "Give one, or one for each support."
    if any(abs(skew) > _MOST_SKEW for skew in skews or ()):
        yield key, "a support is over 70 degrees from square", "A square support has skew 0 and support_angle 90 deg."
    for name in ("edges", "sidewalks"):
        if len(getattr(slab.loads, name, None) or ()) > 2:
            yield f"loads.{name}", "it has more than two values", "Give one for both sides, or the left and the right."
    if slab.roadway and slab.width:
        left = (slab.width - slab.roadway) / 2 if slab.roadway_from is None else slab.roadway_from
        walks = both_sides(getattr(slab.loads, "sidewalks", None) or ())
        if min(left - walks[0], slab.width - left - slab.roadway - walks[1]) < -AT_EDGE:
            yield (
                "roadway",
                "with its sidewalks it passes an edge of the slab",
                "Check it and roadway_from against width.",
            )
    if slab.bars and slab.bars.inset and slab.depth and slab.bars.inset > slab.depth / 3:
        yield "bars.inset", "it is over a third of the depth", "Measure it from the nearer face."
    stresses = (
        ("tensile_strength", "yield_strength"),
        ("tensile_strength", "jacking_stress", "transfer_stress", "effective_stress"),
    )
    for names in stresses:
        given = [(name, value) for name in names if (value := getattr(slab.prestress, name, None))]
        for (higher, limit), (name, value) in pairwise(given):
            if value > limit:
                yield f"prestress.{name}", f"it is above {higher}", "Check both."


def _outline(slab: Slab) -> Iterator[Inconsistency]:
    shape = slab.outline
    if shape is None:
        return
    if not 2 <= len(shape.at) == len(shape.soffit) == len(shape.top) or list(shape.at) != sorted(shape.at):
        yield "outline", "its lists do not match", "Give a soffit and a top for each place, from left to right."
    elif any(top < soffit for top, soffit in zip(shape.top, shape.soffit, strict=True)):
        yield "outline.top", "it is below the soffit", "Measure both upward from one level."
    elif slab.width and slab.depth:
        middle = np.interp(slab.width / 2, shape.at, np.subtract(shape.top, shape.soffit))
        if max(shape.at[0], abs(shape.at[-1] - slab.width), abs(middle - slab.depth)) > AT_EDGE:
            yield "outline", "it does not fit width and depth", "Run it from 0 to the width, with that depth midway."
        elif len(Section(slab).deep_stretches) != 1:
            yield "outline", "it is a deck on ribs, not a slab", "Only cantilevers at the edges may be shallow."


def _voids(slab: Slab) -> Iterator[Inconsistency]:
    section, key = Section(slab), "void_diameter" if slab.voids is None else "voids"
    holes, (left, right) = section.holes, section.core
    for hole in holes:
        depth = float(section.top(hole.at) - section.soffit(hole.at))
        if min(hole.centre, depth - hole.centre) - hole.height / 2 < _THINNEST:
            yield key, "a void leaves no flange above or below it", "Check it against depth."
            return
    inner = section.inner_holes
    gaps = [b.at - a.at - (a.width + b.width) / 2 for a, b in pairwise(holes)]
    gaps += [min(hole.at - left, right - hole.at) - hole.width / 2 for hole in inner]
    if min(gaps, default=math.inf) < _THINNEST or any(hole.at > section.width + AT_EDGE for hole in holes):
        yield key, "the voids leave no web between them or beside them", "Check them against width and webs."
    elif holes and not 1 <= len(inner) < MOST_WEBS:
        yield key, f"the voids make {len(inner) + 1} webs", f"From 2 to {MOST_WEBS} are covered."
    elif holes and slab.webs not in (None, len(inner) + 1):
        yield "webs", f"the voids make {len(inner) + 1} webs", "Leave it out."


def _webs(slab: Slab) -> Iterator[Inconsistency]:
    section, bearings = Section(slab), slab.bearings or Bearings()
    count = len(section.webs)
    if not section.holes and slab.webs is None and (bearings.webs or any(not each.webs for each in slab.tendons or ())):
        yield "webs", "bearings or tendons are given by web, but not how many strips the slab has", "Give webs."
    for key, webs in (("bearings.webs", bearings.webs), *(("tendons", tendon.webs) for tendon in slab.tendons or ())):
        if webs is not None and (not webs or max(webs) > count or len(set(webs)) < len(webs)):
            yield key, f"the webs are 1 to {count}", "Name at least one, and none twice."
    for offsets in (bearings.offsets, *(row.offsets for row in bearings.rows or ())):
        if offsets is None:
            continue
        if not offsets or not section.core[0] < min(offsets) <= max(offsets) < section.core[1]:
            yield "bearings", "a bearing is not under the full depth of the slab", "Measure offsets from the left edge."
        elif np.diff(sorted(offsets)).min(initial=math.inf) < 100:
            yield "bearings", "two bearings are in one place", "Name each once."
    if slab.bars and len(slab.bars.stirrups or ()) not in (0, 1, count):
        yield "bars.stirrups", f"there are {count} webs", "Give one value, or one for each."


def _plan(slab: Slab) -> Iterator[Inconsistency]:
    layout = Layout(slab)
    spans = np.diff(layout.supports_at(np.array([0, layout.section.width])), axis=0)
    if spans.min() < 2 * layout.section.depth:
        yield "spans", "along an edge, a span is under twice the depth", "Check spans, skew and depth."
    if any(max(row.supports, default=0) > layout.last + 1 for row in getattr(slab.bearings, "rows", None) or ()):
        yield "bearings.rows", f"the supports are 1 to {layout.last + 1}", "Count them from the start."
    seats = np.array([(layout.supports_at(each.y)[each.support], each.y) for each in layout.bearings])
    if np.linalg.svd(seats - seats.mean(axis=0), compute_uv=False)[-1] < 100:
        yield "bearings", "they stand in one line, so the slab would tip", "Give a support at least two."
    solid = [layout.solid_length(support) for support in range(layout.last + 1)]
    if 2 * max(solid) > spans.min():
        yield "end_beam", "the beams on the supports fill a span", 'For a solid slab, give void_diameter = "0 mm".'
    if layout.overrun(0) > max(layout.spans[[0, -1]].min() / 10, 1.5 * layout.section.depth):
        yield "overrun", "the slab runs on so far that it is a cantilever span", "That is not covered."


def _tendons(slab: Slab) -> Iterator[Inconsistency]:
    layout = Layout(slab)
    for n, web in enumerate(layout.section.webs):
        for tendon in profiles.in_web(slab.tendons or (), n):
            if fault := _profile(tendon, layout, n):
                yield "tendons", f"in {web.name}, {fault[0]}", fault[1]
                return


def _added_loads(slab: Slab) -> Iterator[Inconsistency]:
    layout = Layout(slab)
    count = len(layout.section.webs)
    for number, load in enumerate(slab.added_loads or (), 1):
        name = f"load {number}" + (f' ("{load.name}")' if load.name else "")
        if load.offset is not None and load.webs is not None:
            yield "added_loads", f"{name} has both webs and an offset", "Give only one of them."
        elif load.offset is not None and load.offset > layout.section.width + AT_EDGE:
            yield "added_loads", f"{name} stands beside the slab", "Measure its offset from the left edge."
        elif load.webs is not None and (
            not load.webs or max(load.webs) > count or len(set(load.webs)) < len(load.webs)
        ):
            yield "added_loads", f"{name} has webs = {list(load.webs)}", f"Name webs from 1 to {count}, none twice."
        elif off := next((each for each in on_webs(load, layout) if _is_off(each, layout)), None):
            length = layout.stations_of(off.web)[-1]
            remedy = f"Stations run from 0 at the web's first support to {length / 1e3:g} m at its last."
            yield "added_loads", f"{name} lies off the slab, on W{off.web + 1}", remedy


def _is_off(load: WebLoad, layout: Layout) -> bool:
    first, last = -layout.overrun(0), layout.stations_of(load.web)[-1] + layout.overrun(layout.last)
    return not first - _PAST_THE_END <= load.start <= load.end <= last + _PAST_THE_END


def _profile(tendon: Tendon, layout: Layout, web: int) -> tuple[str, str] | None:
    supports, count = layout.stations_of(web), len(tendon.heights)
    if tendon.at is None and count not in (1, 2 * layout.last + 1):
        return f"a profile has {count} heights", "Give one for each support and midspan in turn, or give at too."
    if tendon.at is not None and (not 2 <= len(tendon.at) == count or np.diff(tendon.at).min() <= 0):
        return "at does not match heights", "Give a rising station for each height."
    first, last = profiles.extent(tendon, supports)
    if last - first < layout.section.depth:
        return "a tendon has no length within the spans", "Stations run from the web's first support."
    levels = profiles.heights(tendon, supports, np.linspace(first, last, 400))
    if not 0 < levels.min() <= levels.max() < layout.section.webs[web].depth:
        return "a tendon leaves the concrete", "Heights are measured up from the soffit."
    return None
