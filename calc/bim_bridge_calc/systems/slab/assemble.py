"""One slab from the measured and the typed, either of which may say the same thing in another form."""

import math
from contextlib import suppress

import numpy as np

from bim_bridge.model import Dim, Floats, Geometry
from bim_bridge.model.slab import Bearings, Slab, SlabOutline
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.systems import Merger, agree, fill, without
from . import profiles
from .consistency import problems
from .layout import ON_WEB, Layout
from .section import Section

_PLACES = {"webs": None, "offsets": None, "rows": None}
_SAME_HEIGHT = 10.0


def assemble(measured: Slab, typed: Slab, geometry: Geometry, merger: Merger) -> Slab:
    shown = measured.model_copy(update={"name": None, "start": None})
    shown = _outline_to_fit(_angles_as_typed(shown, typed), typed)
    if typed.void_diameter is not None and shown.voids:
        shown, typed = _voids_as_one(shown, typed, merger)
    if typed.voids is not None and shown.void_diameter is not None:
        if not problems(fill(typed, without(shown, "void_diameter", "webs"))) and not _same_voids(measured, typed):
            merger.contradict("voids", None, f"{len(Section(measured).holes)} voids", "other voids", Dim.NONE)
        shown = without(shown, "void_diameter", "webs")
    seats_typed = typed.bearings and any(getattr(typed.bearings, key) is not None for key in _PLACES)
    if seats_typed and shown.bearings:
        shown = shown.model_copy(update={"bearings": shown.bearings.model_copy(update=_PLACES)})
    slab = merger.merge(without(shown, "tendons") if typed.tendons is not None else shown, typed)
    if not problems(slab) and not problems(measured):
        with suppress(CannotCheckError):
            _compare_bearings(measured, slab, merger)
        with suppress(CannotCheckError):
            _compare_tendons(measured, slab, merger)
    return slab


def _angles_as_typed(shown: Slab, typed: Slab) -> Slab:
    given = typed.support_angle or typed.skew
    if not (shown.skew and given):
        return shown
    skew = shown.skew * len(given) if len(shown.skew) == 1 else shown.skew
    if typed.support_angle is None:
        return shown.model_copy(update={"skew": skew})
    return shown.model_copy(update={"skew": None, "support_angle": tuple(angle + math.pi / 2 for angle in skew)})


def _outline_to_fit(shown: Slab, typed: Slab) -> Slab:
    """A typed width or depth wins, so the measured outline is stretched to it."""
    if not (shown.outline and shown.width and shown.depth):
        return shown
    wide, deep = (typed.width or shown.width) / shown.width, (typed.depth or shown.depth) / shown.depth
    at, soffit, top = np.array([shown.outline.at, shown.outline.soffit, shown.outline.top]) * [[wide], [deep], [deep]]
    return shown.model_copy(update={"outline": SlabOutline(at=at.tolist(), soffit=soffit.tolist(), top=top.tolist())})


def _voids_as_one(shown: Slab, typed: Slab, merger: Merger) -> tuple[Slab, Slab]:
    """A typed diameter that agrees leaves the voids where the model has them."""
    sizes = tuple(sorted({size for void in shown.voids or () for size in (void.width, void.height or void.width)}))
    if not agree(sizes, typed.void_diameter, Dim.LENGTH, merger.found.tolerance):
        merger.contradict("void_diameter", None, sizes, typed.void_diameter, Dim.LENGTH)
    elif typed.webs in (None, shown.webs):
        return shown, without(typed, "void_diameter")
    return without(shown, "voids"), typed


def _same_voids(measured: Slab, typed: Slab) -> bool:
    ours, theirs = (Section(each).holes for each in (measured, measured.model_copy(update={"voids": typed.voids})))
    return len(ours) == len(theirs) and np.allclose(ours, theirs, rtol=0, atol=2.0)


def _compare_bearings(measured: Slab, slab: Slab, merger: Merger) -> None:
    if measured.bearings is None or measured.bearings.model_copy(update={"size": None}) == Bearings():
        return
    ours, theirs = (tuple(round(seat.y) + 0.0 for seat in Layout(each).bearings) for each in (measured, slab))
    if not agree(ours, theirs, Dim.DISTANCE, ON_WEB + merger.found.tolerance):
        merger.contradict("bearings.offsets", None, ours, theirs, Dim.DISTANCE)


def _tendon_levels(slab: Slab, web: int) -> tuple[int, Floats]:
    """How many tendons a web has, and their mean height at the tenth points of the slab."""
    supports, tendons = Layout(slab).stations_of(web), profiles.in_web(slab.tendons or (), web)
    x, count = np.linspace(0, supports[-1], 11), sum(tendon.count for tendon in tendons)
    return count, sum((each.count / count * profiles.heights(each, supports, x) for each in tendons), 0 * x)


def _compare_tendons(measured: Slab, slab: Slab, merger: Merger) -> None:
    if not measured.tendons or slab.tendons == measured.tendons:
        return
    for web in range(min(len(Section(each).webs) for each in (measured, slab))):
        (count, ours), (typed, theirs) = _tendon_levels(measured, web), _tendon_levels(slab, web)
        at = int(np.abs(ours - theirs).argmax())
        if count != typed:
            merger.contradict("tendons.count", f"W{web + 1}", count, typed, Dim.NONE)
        elif abs(ours[at] - theirs[at]) > _SAME_HEIGHT + merger.found.tolerance:
            merger.contradict("tendons.heights", f"W{web + 1}", float(round(ours[at])), float(theirs[at]), Dim.LENGTH)
