"""Each girder as a beam of its own, under its share of the dead loads and of the lanes of traffic."""

from functools import partial

import numpy as np

from bim_bridge.model import FOOT, Frozen
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.core import Real, cached_method
from ..deck_placement import DeckPlacement
from ..deck_section import SIDES, on_side
from ..effects import PERMANENT, Component, LoadCase, LoadEffects, MovingLoad, PermanentCase, Sense
from .base import Analysis

LIVE_CASES = ("design", "permit", "fatigue")
_WIDE_BAY = 16 * FOOT  # In wider bays a girder's share of traffic may depend on how far it is from the kerbs.


class LineGirderAnalysis(Analysis):
    @cached_method
    def effects(self, name: str) -> LoadEffects:
        beam = self.beam(name)

        def permanent(case: PermanentCase, component: Component, _: Sense) -> Real:
            beam.section.any_edition.require_line_girder(beam.line)
            return getattr(beam.permanent(case), component)

        def live(case: str, component: Component, sense: Sense) -> Real:
            beam.section.any_edition.require_line_girder(beam.line)
            return beam.traffic.cases[case].effect(component, sense)

        cases = {str(case): LoadCase(stage, partial(permanent, case)) for case, stage in PERMANENT.items()}
        cases |= {case: LoadCase("short_term", partial(live, case)) for case in LIVE_CASES}
        return LoadEffects(cases, DeckPlacement(beam))

    def moving(self, name: str, load: MovingLoad) -> LoadCase:
        return self.beam(name).traffic.case_of(load)

    def identical_groups(self) -> list[list[str]]:
        if not self.framing.is_straight:
            return super().identical_groups()
        bridge, lines = self.framing.bridge, [self.section(name).line for name in self.framing.names]
        keys = [_rounded(line.keys.model_copy(update={"girders": ()})) for line in lines]
        mirrored, repeating = keys == keys[::-1] and _is_symmetric(bridge), _interiors_carry_alike(bridge)
        groups: dict[object, list[str]] = {}
        for line, own in zip(lines, keys, strict=True):
            place = min(line.position, len(lines) - 1 - line.position) if mirrored else line.position
            added = [_rounded(load.model_copy(update={"girders": (), "name": None})) for load in line.added_loads]
            kind = (own, None if repeating and not line.exterior else place, line.abutments, *sorted(map(repr, added)))
            groups.setdefault(kind, []).append(line.name)
        return list(groups.values())


def _rounded(value: object) -> object:
    """The same keys, without the noise of measuring them."""
    if isinstance(value, Frozen):
        return tuple((name, _rounded(item)) for name, item in value)
    if isinstance(value, tuple):
        return tuple(map(_rounded, value))
    return float(f"{round(value, 9):.7g}") if isinstance(value, float) else value


def _is_symmetric(bridge: Superstructure) -> bool:
    edges = [
        [_rounded(item.model_copy(update={"side": "both"})) for items in lists for item in items]
        for lists in ((on_side(bridge.barriers, side), on_side(bridge.sidewalks, side)) for side in SIDES)
    ]
    widths = (bridge.spacing or (), bridge.overhang or ())
    if sorted(_rounded_medians(bridge, 1)) != sorted(_rounded_medians(bridge, -1)):
        return False
    return edges[0] == edges[1] and all(_rounded(each) == _rounded(each[::-1]) for each in widths)


def _rounded_medians(bridge: Superstructure, side: int) -> list[str]:
    return [
        repr(_rounded(each.model_copy(update={"offset": side * each.offset + 0.0}))) for each in bridge.medians or ()
    ]


def _interiors_carry_alike(bridge: Superstructure) -> bool:
    bays = bridge.spacing or (0.0,)
    even = bool(np.ptp(bays) < 1e-3) and bays[0] <= _WIDE_BAY
    return even and not (bridge.sidewalks or bridge.medians) and bridge.analysis.barrier_sharing != "outer_two"
