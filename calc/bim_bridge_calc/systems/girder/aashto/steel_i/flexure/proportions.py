"""The limits on a girder's plates that no load enters, and the exterior girder against the interior ones."""

from collections.abc import Iterator

import numpy as np

from bim_bridge.model import FOOT, Dim, Location
from bim_bridge_calc.codes.aashto import longitudinal_stiffeners, unconfirmed
from bim_bridge_calc.codes.aashto.flexure import lrfd_1994, section
from bim_bridge_calc.core import CheckLog, Limit, Real, cautioned, minimum, where
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from .case import FlexuralSection

PROPORTIONS = "girder.proportions"
EXTERIOR = "girder.exterior_capacity"
_COVER_THICKNESS = unconfirmed("The limit on a cover plate of twice its flange's thickness")


def of_first_edition(girder: SteelGirder) -> Iterator[Limit]:
    """Each flange is in compression at some time, so both take the limits."""
    for bending in (FlexuralSection.of(girder, "max"), FlexuralSection.of(girder, "min")):
        share = lrfd_1994.flange_share(I_yc=bending.I_yc, I_y=bending.I_y)
        yield Limit(0.1, share, Dim.NONE, "6.10.1.1", id="flange_ratio")
        yield Limit(share, 0.9, Dim.NONE, "6.10.1.1", id="flange_ratio")


def of_current_editions(girder: SteelGirder) -> Iterator[Limit]:
    web, top, bottom = girder.web, girder.top, girder.bottom
    sagging, hogging = FlexuralSection.of(girder, "max"), FlexuralSection.of(girder, "min")
    slenderness, is_stiffened = section.web_proportion(D=web.width, t_w=web.thickness), girder.section.is_stiffened
    yield Limit(slenderness, section.MOST_SLENDER_WEB, Dim.NONE, "6.10.2.1.1", id="web", applies=~is_stiffened)
    if is_stiffened.any():
        most = longitudinal_stiffeners.MOST_SLENDER_WEB
        yield Limit(slenderness, most, Dim.NONE, "6.10.2.1.2", id="web", applies=is_stiffened)
    for bending in (sagging, hogging):
        yield Limit(bending.lambda_f, section.MOST_SLENDER_FLANGE, Dim.NONE, "6.10.2.2", id="flange_slenderness")
    width, thickness = minimum(top.width, bottom.width), minimum(top.thickness, bottom.thickness)
    yield Limit(section.minimum_flange_width(D=web.width), width, Dim.LENGTH, "6.10.2.2", id="flange_width")
    least = section.minimum_flange_thickness(t_w=web.thickness)
    yield Limit(least, thickness, Dim.LENGTH, "6.10.2.2", id="flange_thickness")
    yield Limit(
        section.flange_imbalance(I_yc=sagging.I_yc, I_yt=sagging.I_yt), 10.0, Dim.NONE, "6.10.2.2", id="flange_ratio"
    )
    thinnest_web = where(girder.fillet > 0, section.THINNEST_ROLLED_WEB, section.THINNEST_PLATE)
    yield Limit(thinnest_web, web.thickness, Dim.LENGTH, "6.7.3", id="least_thickness")
    yield Limit(section.THINNEST_PLATE, thickness, Dim.LENGTH, "6.7.3", id="least_thickness")
    F_yf = np.maximum(top.F_y, bottom.F_y)
    yield Limit(
        section.minimum_web_strength(F_yf=F_yf), web.F_y, Dim.STRESS, "6.10.1.3", id="hybrid", applies=web.F_y < F_yf
    )


def of_cover_plates(girder: SteelGirder) -> Iterator[Limit]:
    for flange in (girder.top, girder.bottom):
        for each in flange.covers:
            row: dict[str, Real] = {"dim": Dim.LENGTH, "article": "6.10.12.1"}
            row["applies"] = girder.within(each.start, each.to)
            d = girder.top.original_thickness + girder.web.width + girder.bottom.original_thickness
            yield Limit(2 * d + 3 * FOOT, each.to - each.start, id="cover_plate_length", **row)
            most = cautioned(2 * flange.original_thickness, _COVER_THICKNESS)
            yield Limit(each.thickness, most, id="cover_plate_thickness", **row)


def _key_sections(girder: SteelGirder) -> Iterator[tuple[str, int]]:
    """The station in the middle of the sagging part of each span, and on the weaker side of each pier."""
    M_p = girder.plastic_steel.M_p
    for span in range(len(girder.spans)):
        here = girder.span == span
        sagging = here & ~girder.hogging
        middle = np.flatnonzero(sagging if sagging.any() else here)
        x = girder.stations[middle]
        yield Location("span", span + 1), int(middle[np.argmin(np.abs(girder.inside[middle] - (x[0] + x[-1]) / 2))])
    for pier in np.flatnonzero(girder.continuous):
        yield Location("support", int(pier) + 1), min(girder.sides(girder.supports[pier]), key=lambda index: M_p[index])


def enter_exterior(girder: SteelGirder, log: CheckLog) -> None:
    """Widening makes an exterior girder an interior one under the same deck, so the two are compared as bare steel."""
    names, construction = girder.bridge.girder_names, girder.bridge.construction
    if not girder.exterior or len(names) < 3 or (construction and not construction.widening):
        return
    with log.attempt(EXTERIOR, article="2.5.2.7.1"):
        if _is_inside_a_curve(girder):
            log.premise(f"{girder.name} is on the inside of a curve, and need not be as strong as the longer girders")
            return
        inner = {name: girder.bridge.line(name) for name in reversed(names[1:-1])}
        lines = {repr((line.segments, line.cover_plates)): name for name, line in inner.items()}
        for name in lines.values():
            _compare(girder, girder.of(girder.analysis, name), log)


def _is_inside_a_curve(girder: SteelGirder) -> bool:
    """Whether it is so wherever the bridge curves."""
    toward_it = girder.line.curvature * (-1 if girder.position else 1)
    return bool(toward_it.any() and toward_it.min() >= 0)


def _compare(girder: SteelGirder, inner: SteelGirder, log: CheckLog) -> None:
    for (location, ours), (_, theirs) in zip(_key_sections(girder), _key_sections(inner), strict=True):
        demand, capacity = inner.plastic_steel.M_p[theirs], girder.plastic_steel.M_p[ours]
        reason = f"plastic moment of the steel, against that of {inner.name}"
        if np.isclose(demand, capacity, rtol=1e-4):
            demand, reason = 0.0, f"the steel is as strong as that of {inner.name}; the demand is the shortfall"
        elif demand > capacity:
            reason += "; if widening is ruled out, set construction.widening = false"
        at = girder.stations[ours]
        log.check(EXTERIOR, demand, capacity, Dim.MOMENT, "2.5.2.7.1", stations=at, location=location, reason=reason)
