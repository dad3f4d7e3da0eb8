"""The checks of longitudinal stiffeners, 6.10.11.3, and of the transverse ones that hold them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import longitudinal_stiffeners as rules
from bim_bridge_calc.codes.aashto.flexure.section import MOST_SLENDER_WEB
from bim_bridge_calc.codes.aashto.stiffeners import minimum_thickness
from bim_bridge_calc.core import CheckLog, Limit, Real, cautioned, where
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..flexure.case import FlexuralCase, senses
from ..flexure.lrfd_9_10 import casting
from ..longitudinal import Longitudinal, stiffeners_of
from .panels import unknown_stiffeners

STRESS, WIDTH, THICKNESS, INERTIA, RADIUS, SPACING, EXTENT = (
    f"stiffeners.longitudinal.{name}"
    for name in ("stress", "width", "thickness", "inertia", "radius", "spacing", "extent")
)
_LONG_PANEL = (
    "panels are held to 1.5 D, though an edition may allow 2 D; add transverse stiffeners, or show that yours does"
)


def check(girder: SteelGirder, log: CheckLog) -> None:
    for each in stiffeners_of(girder):
        with log.attempt(WIDTH, INERTIA, RADIUS, STRESS, article="6.10.11.3"):
            _ = girder.rules  # an edition that does not cover them says so here
            log.record(*_sizes(each), *_in_panels(each))
            with log.attempt(STRESS, article="6.10.11.3.1"):
                cases = [FlexuralCase.of(girder, row, sense) for row in girder.strength for sense in senses(girder)]
                log.record(*_stresses(each, cases))
            with log.attempt(STRESS, article="6.10.11.3.1"):
                log.record(*_stresses(each, [case for case, *_ in casting.cases(girder)]))


def _limit(each: Longitudinal, id: str, demand: Real, capacity: Real, dim: Dim, part: str, **row: Real) -> list[Limit]:
    everywhere = demand if np.ndim(demand) else np.full(len(each.along), demand)
    row.setdefault("applies", each.along)
    return each.girder.limits(id, {None: everywhere}, capacity, dim, part, **row)


def _sizes(each: Longitudinal) -> Iterator[Limit]:
    plate = each.keys.plate
    yield from _limit(each, WIDTH, plate.width, each.greatest_width, Dim.LENGTH, "6.10.11.3.2")
    yield from _limit(each, THICKNESS, minimum_thickness(plate.thickness), plate.thickness, Dim.LENGTH, "6.7.3")


def _in_panels(each: Longitudinal) -> Iterator[Limit]:
    """Where the web is stocky enough without it, a stiffener in a long panel or in part of one is only not counted."""
    girder, panels, unknown = each.girder, each.panels, unknown_stiffeners(each.girder)
    is_needed = each.along & (girder.web.width > MOST_SLENDER_WEB * girder.web.thickness * (1 + 1e-12))
    row = {"applies": each.along & (is_needed | each.spans_its_panel), "unknown": unknown}
    yield from _limit(each, INERTIA, each.least_inertia, each.I_l, Dim.INERTIA, "6.10.11.3.3", **row)
    yield from _limit(each, RADIUS, each.least_radius, each.r, Dim.LENGTH, "6.10.11.3.3", **row)
    most = cautioned(rules.WIDEST_PANEL * panels.least_depth, rules.PANEL_CAUTION)
    for limit in _limit(each, SPACING, panels.d_o, most, Dim.LENGTH, "6.10.11.1.1", **row):
        at_best = rules.WIDEST_PANEL_AT_BEST * panels.least_depth
        yield limit if unknown else replace(limit, stand_in=_LONG_PANEL, at_best=at_best)
    lengths = np.diff(girder.line.nodes)[girder.line.element] * girder.after
    bare = np.min([np.bincount(panels.number, lengths * ~x.run) for x in stiffeners_of(girder)], axis=0)[panels.number]
    reason = "a slender web needs one unbroken stiffener from one transverse stiffener to the next"
    short = {"applies": is_needed & (bare > 0), "unknown": unknown, "reason": reason}
    yield from _limit(each, EXTENT, panels.d_o, panels.d_o - bare, Dim.LENGTH, "6.10.11.3.1", **short)


def _stresses(each: Longitudinal, cases: list[FlexuralCase]) -> Iterator[Limit]:
    girder, limit = each.girder, rules.stress_limit(R_h=each.R_h, F_ys=each.F_ys)
    for case in cases:
        sections = (girder.steel, girder.long_term, girder.short_term) if case.bending.composite else [girder.steel] * 3
        S_NC, S_LT, S_ST = (section.S_at(each.height) for section in sections)
        if case.bending.composite and case.cracks.any():
            S_LT, S_ST = (where(case.cracks, girder.cracked.S_at(each.height), S) for S in (S_LT, S_ST))
        f_s = rules.stiffener_stress(S_NC=S_NC, S_LT=S_LT, S_ST=S_ST, **case.staged._asdict())
        yield from girder.limits(STRESS, {case.name: f_s}, limit, Dim.STRESS, "6.10.11.3.1", applies=each.along)
