"""The limits on a girder's plates that no load enters, and the exterior girder against the interior ones."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto.flexure import lrfd_1994, section
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.core.provision import Real, minimum, where
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralSection
from bim_bridge_calc.systems.girder.steel_i.girder import Girder

PROPORTIONS = "girder.proportions"
EXTERIOR = "girder.exterior_capacity"


class Proportion(NamedTuple):
    name: str
    article: str
    demand: Real
    capacity: Real
    dim: Dim = Dim.NONE
    applies: Real = True


def of_first_edition(girder: Girder) -> Iterator[Proportion]:
    """Each flange is in compression at some time, so both take the limits."""
    for bending in (FlexuralSection.of(girder, "max"), FlexuralSection.of(girder, "min")):
        share = lrfd_1994.flange_share(I_yc=bending.I_yc, I_y=bending.I_y)
        yield Proportion("flange_ratio", "6.10.1.1", 0.1, share)
        yield Proportion("flange_ratio", "6.10.1.1", share, 0.9)


def of_current_editions(girder: Girder) -> Iterator[Proportion]:
    web, top, bottom = girder.web, girder.top, girder.bottom
    sagging, hogging = FlexuralSection.of(girder, "max"), FlexuralSection.of(girder, "min")
    slenderness = section.web_proportion(D=web.width, t_w=web.thickness)
    yield Proportion("web", "6.10.2.1.1", slenderness, section.MOST_SLENDER_WEB)
    for bending in (sagging, hogging):
        yield Proportion("flange_slenderness", "6.10.2.2", bending.lambda_f, section.MOST_SLENDER_FLANGE)
    width, thickness = minimum(top.width, bottom.width), minimum(top.thickness, bottom.thickness)
    yield Proportion("flange_width", "6.10.2.2", section.minimum_flange_width(D=web.width), width, Dim.LENGTH)
    least = section.minimum_flange_thickness(t_w=web.thickness)
    yield Proportion("flange_thickness", "6.10.2.2", least, thickness, Dim.LENGTH)
    yield Proportion("flange_ratio", "6.10.2.2", section.flange_imbalance(I_yc=sagging.I_yc, I_yt=sagging.I_yt), 10.0)
    thinnest_web = where(girder.fillet > 0, section.THINNEST_ROLLED_WEB, section.THINNEST_PLATE)
    yield Proportion("least_thickness", "6.7.3", thinnest_web, web.thickness, Dim.LENGTH)
    yield Proportion("least_thickness", "6.7.3", section.THINNEST_PLATE, thickness, Dim.LENGTH)
    F_yf = np.maximum(top.F_y, bottom.F_y)
    yield Proportion("hybrid", "6.10.1.3", section.minimum_web_strength(F_yf=F_yf), web.F_y, Dim.STRESS, web.F_y < F_yf)


def enter(girder: Girder, log: CheckLog, proportion: Proportion) -> None:
    name, article, demand, capacity, dim, applies = proportion
    log.check(
        f"{PROPORTIONS}.{name}",
        demand=demand,
        capacity=capacity,
        dim=dim,
        article=article,
        stations=girder.stations,
        location=girder.locations,
        applies=applies,
    )


def _key_sections(girder: Girder) -> Iterator[tuple[str, int]]:
    """The station in the middle of the sagging part of each span, and on the weaker side of each pier."""
    M_p = girder.plastic_steel.M_p
    for span in range(len(girder.spans)):
        here = girder.span == span
        sagging = here & ~girder.hogging
        middle = np.flatnonzero(sagging if sagging.any() else here)
        x = girder.stations[middle]
        yield f"span {span + 1}", int(middle[np.argmin(np.abs(girder.inside[middle] - (x[0] + x[-1]) / 2))])
    for pier in np.flatnonzero(girder.continuous):
        yield f"support {pier + 1}", min(girder.sides(girder.supports[pier]), key=lambda index: M_p[index])


def enter_exterior(girder: Girder, log: CheckLog) -> None:
    """Widening makes an exterior girder an interior one under the same deck, so the two are compared as bare steel."""
    names, construction = girder.bridge.girder_names, girder.bridge.construction
    if not girder.exterior or len(names) < 3 or (construction and not construction.widening):
        return
    with log.attempt(EXTERIOR, article="2.5.2.7.1"):
        lines = {repr(girder.bridge.line(name).segments): name for name in reversed(names[1:-1])}
        for name in lines.values():
            _compare(girder, Girder(girder.bridge, name, girder.context), log)


def _compare(girder: Girder, inner: Girder, log: CheckLog) -> None:
    for (location, ours), (_, theirs) in zip(_key_sections(girder), _key_sections(inner), strict=True):
        demand, capacity = inner.plastic_steel.M_p[theirs], girder.plastic_steel.M_p[ours]
        reason = f"plastic moment of the steel, against that of {inner.name}"
        if np.isclose(demand, capacity, rtol=1e-4):
            demand, reason = 0.0, f"the steel is as strong as that of {inner.name}; the demand is the shortfall"
        elif demand > capacity:
            reason += "; if widening is ruled out, set construction.widening = false"
        log.check(
            EXTERIOR,
            demand=demand,
            capacity=capacity,
            dim=Dim.MOMENT,
            article="2.5.2.7.1",
            stations=girder.stations[ours],
            location=location,
            reason=reason,
        )
