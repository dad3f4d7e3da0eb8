"""The keys that lay out a curved or flared bridge: its spans and skews, curves, flares and superelevation."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.superstructure.plan import Curve, Flare
from .. import Body, Frame
from ..fitting import Spline
from ..unrolling import IN_PLAN, at_level
from .curved import MeasuredPlan
from .deck import Cut, is_varying
from .notes import Notes, metres, snap
from .supports import Spans, Support, line_fit, skew_of, spans_of

_GRID = 250.0
_EDGE_STEP = 1000.0
_NOTCH = 2  # An edge that strays over no more than so many steps has a notch or a bulge, and is no flare.
_PLAIN_EDGE = 5.0  # An edge is followed to within this.
_PAST_END = 500.0  # The edges are cut no nearer than this to the ends of the deck.
_WORTH_SAYING = 10.0
_LEVEL = 0.002  # A deck with less slope is drawn level, and one whose slope varies by less has one slope.
_STEEPEST = 0.15


def true_spans(plan: MeasuredPlan, supports: Sequence[Sequence[Support]], notes: Notes) -> tuple[Spans, float]:
    """On the centre line and from the radial, with the station of the first."""
    spans = spans_of(plan.straightened, supports, notes, plan.frame_at)
    points = np.array(
        [
            [plan.frame_at(line, each.at).world(np.array([0, each.offset, 0])) for each in own]
            for line, own in zip(plan.straightened.lines, supports, strict=True)
            if len(own) == len(spans.skews)
        ]
    )
    stations, skews = [], []
    for row in points.transpose(1, 0, 2):
        station = float(plan.centre.flat(row)[:, 0].mean())
        for _ in range(6):
            origin, way = plan.centre.at(station)
            along, across, _ = Frame(at_level(origin), float(np.angle(way))).local(row).T
            slope = line_fit(across, along)[0]
            station += float(along.mean() - slope * across.mean())
        stations.append(station)
        skews.append(skew_of(slope) if abs(slope) * np.ptp(across) > plan.close else 0.0)
    first = plan.centre.at(stations[0])[0]
    start, lengths = (snap(float(first.real)), snap(float(first.imag))), np.diff(np.round(stations, 1)).round(1)
    return replace(spans, start=start, lengths=tuple(lengths.tolist()), skews=tuple(skews)), stations[0]


def _radius(radius: float) -> float:
    return float(f"{radius:.6g}") if np.isfinite(radius) else 0.0


def layout_keys(
    plan: MeasuredPlan, zero: float, length: float, slab: Sequence[Body], cuts: Sequence[Cut], notes: Notes
) -> dict[str, Any]:
    """``zero`` is the station of the first support. They stand in place of what the cuts of the deck give."""
    keys = _curves(plan, zero, length) | _widths(plan, zero, length, slab, cuts, notes)
    if cuts and np.ptp([np.ptp(cut.section.edges) for cut in cuts]) > IN_PLAN and keys["flares"]:
        keys["roadway"] = None
    return keys | {"superelevation": _superelevation(plan, cuts, notes)}


def _curves(plan: MeasuredPlan, zero: float, length: float) -> dict[str, Any]:
    changes = {round(end - zero) for curve in plan.axis.curves for end in curve[:2]}
    ends = [*sorted(float(end) for end in changes if 0 < end < length - 1), length]
    radii = [_radius(plan.axis.radius(zero + (a + b) / 2)) for a, b in zip([0.0, *ends], ends, strict=False)]
    if len(ends) == 1:
        return {"radius": radii[0] or None}
    return {"curves": tuple(Curve(to=to, radius=radius) for to, radius in zip(ends, radii, strict=True))}


def _widths(
    plan: MeasuredPlan, zero: float, length: float, slab: Sequence[Body], cuts: Sequence[Cut], notes: Notes
) -> dict[str, Any]:
    """The spacing and the flares, and the overhangs too if they vary as flares can."""
    ends = np.array([each[[0, -1], 0] for each in plan.places])
    x = np.linspace(zero, zero + length, int(length / _GRID))
    x = x[(x > ends[:, 0].max()) & (x < ends[:, 1].min())] if np.ptp(ends, axis=0).max() < length / 3 else x
    offsets = plan.offsets(x)
    close = plan.close + abs(offsets[0] + offsets[-1]).max() / 2
    bays = _fit(x, -np.diff(offsets, axis=0).T, 2 * close) if len(offsets) > 1 else None
    edges = _overhangs(plan, x, slab) if cuts and is_varying(cuts).any() else None
    fits = {key: fit for key, fit in (("spacing", bays), ("overhang", edges)) if fit}
    knots = {round(knot - zero) for fit in fits.values() for knot in fit.knots}
    runs_on = any(fit.rates[-1].any() for fit in fits.values())
    options = []
    for end in (length, max(length, ends[:, 1].max() - zero)) if runs_on else (0.0,):  # skewed ends reach further
        marks = [0.0, *sorted({*knots, round(end, 1)})]
        stations = np.array([0.0, *(b for a, b in pairwise(marks) if b - a > _GRID)])
        sizes = {key: np.maximum(fit.at(zero + stations), 0).round(1) for key, fit in fits.items()}
        options.append((_departure(plan, zero, stations, sizes.get("spacing")), stations, sizes))
    departure, stations, sizes = options[-1] if options[-1][0][0] < options[0][0][0] - _WORTH_SAYING else options[0]
    _note_departure(plan, *departure, notes)
    first, *later = ({key: tuple(own[n].tolist()) for key, own in sizes.items()} for n in range(len(stations)))
    return first | {
        "flares": tuple(Flare(at=at, **each) for at, each in zip(stations[1:].tolist(), later, strict=True)) or None
    }


def _fit(stations: Floats, widths: Floats, close: float) -> Spline:
    return Spline(stations, widths, 1).simplest(close)


def _overhangs(plan: MeasuredPlan, stations: Floats, slab: Sequence[Body]) -> Spline | None:
    frame, rows = Frame(np.zeros(3), 0.0), []
    first, last = plan.parallel.common_range() + plan.parallel.lead.path[0, 0]
    for x in np.arange(stations[0] + 1.37 * _PAST_END, stations[-1] - _PAST_END, _EDGE_STEP):
        cuts = [body.cut(frame, x)[:, :, 0].ravel() for body in slab if np.prod(body.box(frame)[:, 0] - x) < 0]
        if first < x < last and len(edges := np.concatenate([[], *cuts])):
            left, right = plan.offsets(x)[[0, -1]]
            rows.append((x, edges.max() - left, right - edges.min()))
    if len(rows) <= 4 * _NOTCH:
        return None
    found = np.array(rows)
    windows = np.lib.stride_tricks.sliding_window_view(found[:, 1:], 2 * _NOTCH + 1, axis=0)
    found = found[_NOTCH:-_NOTCH]
    found = found[abs(found[:, 1:] - np.median(windows, axis=2)).max(axis=1) < IN_PLAN / 2]
    fit = _fit(found[:, 0], found[:, 1:], _PLAIN_EDGE + plan.rounding) if len(found) > 1 else None
    return fit if fit and fit.miss <= IN_PLAN else None


def _departure(plan: MeasuredPlan, zero: float, stations: Floats, bays: Floats | None) -> tuple[float, str, float]:
    """The furthest that a girder lies from the plan that the keys describe, with its name and the station."""
    offsets = np.column_stack([0 * stations, *(() if bays is None else bays.T)]).cumsum(axis=1)
    offsets = offsets[:, -1:] / 2 - offsets
    misses = []
    for number, (x, y) in enumerate(each.T for each in plan.places):
        miss = abs(y - np.interp(x - zero, stations, offsets[:, number]))
        misses.append((float(miss.max()), f"G{number + 1}", float(x[miss.argmax()]) - zero))
    return max(misses)


def _note_departure(plan: MeasuredPlan, miss: float, name: str, station: float, notes: Notes) -> None:
    said = f"{name} lies {miss:.0f} mm from the arcs and flares that fit best, at {metres(station)} on the centre line"
    if miss > IN_PLAN + plan.rounding and station < 0:
        notes.gaps.append(f"{said}, as no flare is described before the first support; it is checked as if on them")
    elif miss > IN_PLAN + plan.rounding:
        notes.not_covered.append(
            f"the girders follow a spiral or another line that is not covered: {said}, and {IN_PLAN:g} mm is allowed"
        )
    elif miss > _WORTH_SAYING + plan.rounding:
        notes.warnings.append(f"{said}; it is checked as if on them.")
    if max(plan.sags) > _WORTH_SAYING + plan.rounding:
        notes.warnings.append(
            f"The girders are drawn as chords, and checked as the arcs through their ends, up to {max(plan.sags):.0f} "
            "mm away. A girder that is built with kinks has forces at them that are not checked."
        )


def _superelevation(plan: MeasuredPlan, cuts: Sequence[Cut], notes: Notes) -> float | None:
    """The one slope that the deck has on all its curves. A deck that is drawn level does not say that it is level."""
    first = plan.parallel.lead.path[0, 0]
    slopes = np.array(
        [
            -np.sign(radius) * (cut.section.tops[0] - cut.section.tops[-1]) / (cut.girders[0][0] - cut.girders[-1][0])
            for cut in cuts
            if np.isfinite(radius := plan.axis.radius(first + cut.station)) and len(cut.girders) > 1
        ]
    )
    if abs(slopes).max(initial=0) < _LEVEL:
        return None
    if np.ptp(slopes) < _LEVEL + plan.rounding / 2000 and 0 < slopes.mean() <= _STEEPEST:
        return round(float(np.median(slopes)), 3)
    low, high = (f"{100 * each:.1f} %" for each in (slopes.min(), slopes.max()))
    notes.warnings.append(
        f"The deck slopes toward the centre of its curves by {low if low == high else f'{low} to {high}'}, "
        "so superelevation is not taken from the model."
    )
    return None
