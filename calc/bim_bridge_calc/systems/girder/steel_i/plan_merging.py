"""The typed curves and flares held against the model's by the lines that they draw, however each is written."""

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import SuperstructureLine
from bim_bridge_calc.superstructure.deck_section import DeckCrossSection
from bim_bridge_calc.superstructure.station_map import girder_input
from bim_bridge_calc.systems import Merger, without

_SAME_LINE = 3.0  # Centre lines agree if they are no further apart than this,
_SHARE_OF_BOW = 0.002  # and this share of their bow.
_UNSEEN_BOW = 25.0  # A model that bows less reads as straight,
_UNSEEN_FLARE = 50.0  # and one whose widths change less as parallel.
_SAME_WIDTH = 10.0
_SAME_SLOPE = 0.002
_POINTS = 2000


def plan_left_open(measured: GirderBridge, typed: GirderBridge, merger: Merger) -> GirderBridge:
    """What the model says of the plan and the project file does not. A model with no curves or flares has none."""
    if not (measured.spans or typed.spans):
        return measured
    x, rounding = np.linspace(0, sum(measured.spans or typed.spans or ()), _POINTS), merger.found.tolerance
    if typed.radius is not None or typed.curves is not None:
        ours, theirs = _bow(measured, x), _bow(typed, x)
        allowed = _SAME_LINE + rounding + _SHARE_OF_BOW * abs(ours).max() + _UNSEEN_BOW * (not measured.is_curved)
        if abs(ours - theirs).max() > allowed:
            key = "radius" if typed.curves is None else "curves"
            merger.contradict(key, None, _radii(measured), _radii(typed), Dim.DISTANCE)
        measured = without(measured, "radius", "curves")
    if typed.flares is not None and measured.girders:
        merged = measured.model_copy(update={"flares": typed.flares})
        allowed = rounding + (_SAME_WIDTH if measured.flares else _UNSEEN_FLARE)
        if _fits(merged) and abs((apart := _widths(measured, x) - _widths(merged, x)).ravel()).max(initial=0) > allowed:
            worst = np.unravel_index(abs(apart).argmax(), apart.shape)
            width = round(float(_widths(measured, x)[worst]), 1)
            merger.contradict("flares", None, width, round(width - float(apart[worst]), 1), Dim.DISTANCE)
        measured = without(measured, "flares")
    slopes = measured.superelevation, typed.superelevation
    if slopes[0] is not None and slopes[1] is not None and abs(slopes[0] - slopes[1]) <= _SAME_SLOPE:
        measured = without(measured, "superelevation")
    return measured


def in_own_stations(bridge: GirderBridge, measured: GirderBridge, name: str) -> SuperstructureLine:
    """What the project file says of a girder, at the stations that the model's plan gives it."""
    plan = {key: getattr(measured, key) for key in ("girders", "spacing", "overhang", "radius", "curves", "flares")}
    skew = bridge.skew if len(bridge.skew or ()) in (1, len(bridge.spans or ()) + 1) else None
    return girder_input(bridge.model_copy(update=plan | {"skew": skew}), name)


def _radii(bridge: GirderBridge) -> float | tuple[float, ...]:
    """The radius, or the end and the radius of each curve in turn; zero is straight."""
    return tuple(size for curve in bridge.curves or () for size in (curve.to, curve.radius)) or bridge.radius or 0.0


def _bow(bridge: GirderBridge, x: Floats) -> Floats:
    """The centre line's offset from its chord, as its curvature gives it."""
    ends, radii = ([getattr(each, key) for each in bridge.curves or ()] for key in ("to", "radius"))
    curvatures = [1 / radius if radius else 0.0 for radius in radii or [bridge.radius]]
    bow = curvatures[0] * x**2 / 2 + np.maximum(x[:, None] - ends[:-1], 0) ** 2 @ np.diff(curvatures) / 2
    return np.asarray(bow - bow[-1] * x / x[-1])


def _fits(bridge: GirderBridge) -> bool:
    """Flares with the wrong number of bays or sides are refused later."""
    bays = (bridge.girders or 0) - 1
    return all(len(f.spacing or (0,)) in (1, bays) and len(f.overhang or ()) <= 2 for f in bridge.flares or ())


def _widths(bridge: GirderBridge, x: Floats) -> Floats:
    """Of each bay and each overhang that the model shows."""
    stations, sections = zip(*DeckCrossSection(bridge).along, strict=True)
    rows = np.array([[*each.bays, *(each.overhangs if bridge.overhang else ())] for each in sections])
    return np.array([np.interp(x, stations, column) for column in rows.T])
