"""The bearings: their reactions, uplift, and punching of the slab above them."""

import math
from typing import Any

import numpy as np

from bim_bridge.model import Dim
from bim_bridge.model.slab import SlabBars
from bim_bridge_calc.codes.jra import allowable, concrete, loads
from bim_bridge_calc.core import Limit, Real, analysed, as_array, maximum, need, take
from ..analyse.deck import Deck
from ..layout import Bearing
from .web_checks import WebChecks


def _enter(checks: WebChecks, bearing: Bearing, id: str, **check: Any) -> None:
    corner, station = checks.deck.layout.corner(bearing), checks.deck.layout.stations_of(bearing.web)[bearing.support]
    check["combination"] += f", {corner} corner" if corner else ""
    limit = Limit(id=id, location=bearing.location, stations=station, **check)
    checks.record(bearing.web, limit, [bearing.location], traffic=True)


def greatest(deck: Deck) -> list[Real]:
    """In service, early or late. At an obtuse corner the greater of the two models' reactions counts."""
    parts = {"R_D": deck.dead.reaction, "R_L": deck.live[1].reaction}
    R = maximum(*(loads.service_reaction(R_S=each.reaction, **parts) for each in deck.secondaries), 0.0)
    plate, grid = deck.plate.bending.reactions, deck.self_weight.effects.reaction
    if deck.added:
        plate, grid = plate + deck.plate_added.bending.reactions, grid + deck.added.effects.reaction
    plate = analysed(plate, "the plate under self weight")
    return [
        concrete.corner_reaction(R=take(R, n), R_plate=plate[n], R_grid=grid[n])
        if deck.layout.corner(bearing) == "obtuse"
        else take(R, n)
        for n, bearing in enumerate(deck.layout.bearings)
    ]


def reactions(checks: WebChecks) -> None:
    R, capacity = greatest(checks.deck), need(checks.deck.bearings.capacity, "bearings.capacity")
    for n, bearing in enumerate(checks.deck.layout.bearings):
        check = {"dim": Dim.FORCE, "article": "I 4.1.2", "combination": "Service"}
        _enter(checks, bearing, "bearing.reaction", demand=R[n], capacity=capacity, **check)


def uplift(checks: WebChecks) -> None:
    deck, tie = checks.deck, checks.deck.bearings.hold_down
    bare = deck.structure.reaction + deck.secondaries[0].reaction
    permanent = deck.dead.reaction + as_array([each.reaction for each in deck.secondaries]).min(axis=0)
    for name, R_D, R_L in (("Twice the live load", permanent, deck.live[-1].reaction), ("Before surfacing", bare, 0.0)):
        lift, hold = loads.uplift(R_D=R_D, R_L=R_L), loads.holding_down(R_D=R_D, R_tie=tie or 0.0)
        for n, bearing in enumerate(deck.layout.bearings):
            if tie is None and lift[n] > hold[n]:
                reason = "it lifts unless it is tied down: needs bearings.hold_down"
                checks.log.for_element(f"W{bearing.web + 1}").not_checked(
                    "slab.bearing.uplift", reason, location=bearing.location
                )
                continue
            check = {"dim": Dim.FORCE, "article": "I 4.1.2", "combination": name}
            _enter(checks, bearing, "bearing.uplift", demand=take(lift, n), capacity=take(hold, n), **check)


def _perimeter(deck: Deck, bearing: Bearing, size: float, d: float) -> Real:
    """The shortest: closed, run out to free edges, or joined to the perimeter of the next bearing."""
    layout, (left, right) = deck.layout, deck.section.core
    web, half, turn = deck.section.webs[bearing.web], size / 2, math.cos(layout.skews[bearing.support])
    row = [each.y - bearing.y for each in layout.bearings if each.support == bearing.support]
    room = [
        min([edge, *(way * y / 2 / turn for y in row if way * y > 0)])
        for way, edge in ((-1, bearing.y - left), (1, right - bearing.y))
    ]
    is_end = bearing.support in (0, layout.last)
    back = layout.overrun(bearing.support) * turn if is_end else math.inf
    solid = layout.solid_length(bearing.support) * turn
    is_open = [each < half + d / 2 or all(way * y <= 0 for y in row) for way, each in zip((-1, 1), room, strict=True)]
    options = []
    for lost_left, lost_right, lost_back in np.ndindex(1 + is_open[0], 1 + is_open[1], 1 + is_end):
        width = sum(max(each, 0.0) if lost else half for each, lost in zip(room, (lost_left, lost_right), strict=True))
        sides, faces = 2 - lost_left - lost_right, 2 - lost_back
        straight = faces * width + sides * (half + (back if lost_back else half))
        outside = (width + sides * (math.pi * d / 4 + max(half - solid, 0.0))) * (solid < half + d / 2)
        shape = {"straight": straight, "corners": sides * faces, "in_voids": outside * (1 if is_end else 2)}
        options.append(concrete.punching_perimeter(d=d, b_w=web.thickness, s=web.core, **shape))
    return min(options)


def _is_under_a_void(deck: Deck, bearing: Bearing, size: float) -> bool:
    """Whether its middle is off the web, where the voids reach over it."""
    is_off = any(abs(bearing.y - hole.at) < hole.width / 2 for hole in deck.section.holes)
    return is_off and deck.layout.solid_length(bearing.support) < size / 2


def punching(checks: WebChecks) -> None:
    deck, R = checks.deck, greatest(checks.deck)
    size, inset = need(deck.bearings.size, "bearings.size"), need((deck.slab.bars or SlabBars()).inset, "bars.inset")
    limit = allowable.PUNCHING.at(deck.strength)
    for n, bearing in enumerate(deck.layout.bearings):
        id = "bearing.obtuse_corner" if deck.layout.corner(bearing) == "obtuse" else "bearing.punching"
        if _is_under_a_void(deck, bearing, size):
            reason = "the bearing stands under a void, and punching of the flange is not covered"
            checks.log.for_element(f"W{bearing.web + 1}").not_checked(f"slab.{id}", reason, location=bearing.location)
            continue
        d = deck.section.webs[bearing.web].depth - inset
        stress = concrete.punching_stress(R=R[n], b_p=_perimeter(deck, bearing, size, d), d=d)
        check = {"dim": Dim.STRESS, "article": "III 4.6", "combination": "Service"}
        _enter(checks, bearing, id, demand=stress, capacity=limit, **check)
