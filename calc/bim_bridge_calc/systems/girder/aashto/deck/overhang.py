"""The overhangs: under a wheel in every edition, and under a collision with the barrier (A13.4)."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import barriers
from bim_bridge_calc.codes.aashto import deck as code
from bim_bridge_calc.codes.aashto.distribution import multiple_presence
from bim_bridge_calc.codes.aashto.vehicles import IMPACT
from bim_bridge_calc.core import CannotCheckError, Real, need
from bim_bridge_calc.superstructure import SIDES, on_side
from .section import Section, check_section
from .slab import DeckSlab, Edge, Moments

_ANCHORED = "The top bars are taken as fully anchored at the barrier and beyond the outer girder; that is not checked."
_DEAD_LOAD = "Dead load is factored as in Strength I with the collision; some sources take 1.0."
_SAME_AT_THE_END = "The barrier is taken to have the same bars at a joint as within a segment."
_END_KEYS = "give deck.barrier.end_resistance and end_length"
_MEAN_MOMENT = (
    "The barrier's Mc is taken as that at its base all the way up; give deck.barrier.cantilever_moment if it tapers."
)
_EXTREME = "Extreme Event II"


def _beyond(section: float, start: float, end: float) -> float:
    """The moment about ``section`` of a unit pressure between two distances from the edge."""
    return (max(section - start, 0) ** 2 - max(section - end, 0) ** 2) / 2


def dead_moments(slab: DeckSlab, edge: Edge, section: float) -> tuple[Real, Real]:
    """The moments of DC and DW at a distance from the edge. A barrier of unknown centroid is put at the edge."""
    width = edge.kerb - edge.face
    M_DC = code.overhang_dead_moment(
        q_slab=slab.overhang_weight,
        L=section,
        P_barrier=edge.barrier_weight,
        x_barrier=max(section - (edge.barrier_centroid or 0.0), 0),
        M_sidewalk=edge.sidewalk_weight / width * _beyond(section, edge.face, edge.kerb) if width else 0.0,
    )
    return M_DC, code.overhang_surfacing_moment(q_DW=slab.surfacing, L=max(section - edge.kerb, 0))


def _wheels(slab: DeckSlab, edge: Edge) -> Real:
    rules, m = slab.rules, multiple_presence(1)
    X = max(edge.section - edge.wheel_limit - rules.foot, 0)
    if 6 * rules.foot < X:
        raise CannotCheckError("an overhang so long that it carries both wheels of a truck is not covered")
    if rules.rail_line_load and slab.barrier.continuous and edge.overhang - edge.wheel_limit <= 6 * rules.foot + 0.01:
        return code.line_load_moment(w=rules.rail_line_load, X=X, m=m, IM=IMPACT)
    return code.wheel_moment(P=rules.wheel, X=X, E=rules.overhang_strip(X=X), m=m, IM=IMPACT)


def wheel_moments(slab: DeckSlab, number: int) -> Moments:
    edge = slab.edge(number)
    if edge.barrier_weight and edge.barrier_centroid is None:
        slab.log.default("barriers.centroid", 0.0, Dim.LENGTH, source="the worst place for the overhang")
    pedestrians = slab.first.code.design_load.pedestrians * _beyond(edge.section, edge.face, edge.kerb)
    return Moments(*dead_moments(slab, edge, edge.section), _wheels(slab, edge), pedestrians)


class BarrierResistance(NamedTuple):
    """How the barrier fails."""

    name: str
    R_w: Real
    L_c: Real
    ends: int
    """The ends of the pattern from which its forces spread."""
    is_inferred: bool = False
    """Whether it was worked back from the resistance and length that are given for vehicle impact within a segment."""


def _rail_forces(slab: DeckSlab) -> barriers.RailForces:
    return barriers.RAIL_FORCES[need(slab.barrier.test_level, "deck.barrier.test_level")]


def _height(edge: Edge) -> float:
    return need(edge.barrier_height, "barriers.height or deck.barrier.height")


def barrier_resistances(slab: DeckSlab, edge: Edge) -> Iterator[BarrierResistance]:
    """Within a segment and at its end: as given, or by the yield lines."""
    given = slab.barrier
    patterns = (
        ("within a segment", 8, 2, given.resistance, given.length),
        ("at a joint", 1, 1, given.end_resistance, given.end_length),
    )
    for name, k, ends, R_w, L_c in patterns:
        if R_w and L_c:
            yield BarrierResistance(name, R_w, L_c, ends)
            continue
        wall: dict[str, Real] = {}
        if inferred := bool(given.resistance and given.length and not given.wall_moment):
            wall = _wall_from_its_resistance(slab, edge)
        else:
            wall["M_w"] = need(given.wall_moment, "deck.barrier.wall_moment, or its resistance and length")
            wall["M_c"] = given.cantilever_moment or need(given.base_moment, "deck.barrier.base_moment")
        wall |= {"L_t": _rail_forces(slab).L_t, "H": _height(edge), "k": k}
        length = barriers.critical_length(**wall)
        yield BarrierResistance(name, barriers.wall_resistance(L_c=length, **wall), length, ends, inferred)


def _wall_from_its_resistance(slab: DeckSlab, edge: Edge) -> dict[str, Real]:
    """The two moments for which the yield lines of A13.3.1 give the Rw and Lc within a segment."""
    R_w, L_c, H = slab.barrier.resistance or 0.0, slab.barrier.length or 0.0, _height(edge)
    M_c = R_w * H / (2 * L_c)
    return {"M_c": M_c, "M_w": max(L_c - _rail_forces(slab).L_t, 0.0) * L_c * M_c / (8 * H)}


def _doubts(resistance: BarrierResistance, *cautions: str) -> dict[str, Real]:
    """A barrier mostly has more bars at a joint, so a failure of one that is inferred there settles nothing."""
    if resistance.is_inferred:
        return {"cautions": (*cautions, _SAME_AT_THE_END), "stand_in": _END_KEYS}
    return {"cautions": cautions}


def _with_dead_load(slab: DeckSlab, edge: Edge, section: float, M_CT: Real) -> Real:
    (M_DC, M_DW), factors = dead_moments(slab, edge, section), slab.first.combinations["Strength I"]
    return barriers.collision_total(
        gamma_DC=factors["DC"].max, M_DC=M_DC, gamma_DW=factors["DW"].max, M_DW=M_DW, M_CT=M_CT
    )


def transverse_collision(
    slab: DeckSlab, edge: Edge, resistance: BarrierResistance
) -> Iterator[tuple[str, Real, Real, Real]]:
    """At each section: its name, the tension, the moment and the resistance."""
    M_c = need(slab.barrier.base_moment, "deck.barrier.base_moment")
    inside = max(2 * edge.overhang - edge.section, edge.face)
    places = [("inside the girder", inside, slab.t_s)]
    if edge.face <= edge.section:
        h = slab.overhang_depth
        places = [("at the barrier's face", edge.face, h), ("outside the girder", edge.section, h), *places]
    for name, at, h in places:
        L_s = barriers.spread(x=at - edge.face, ends=resistance.ends)
        T = barriers.deck_tension(R_w=resistance.R_w, L_c=resistance.L_c, H=_height(edge), L_s=L_s)
        M_CT = barriers.collision_moment(M_c=M_c, L_c=resistance.L_c, L_s=L_s)
        M_u = _with_dead_load(slab, edge, min(at, edge.overhang), M_CT)
        yield name, T, M_u, Section(slab, slab.overhang_bars, h).resistance_in_tension(T)


def _struck(slab: DeckSlab, number: int) -> Edge:
    if not slab.rules.has_collision:
        raise CannotCheckError("the 1994 rules for a collision with the barrier (A13.4) are not implemented")
    edge = slab.edge(number)
    if edge.wheel_limit > edge.face + 0.01:
        raise CannotCheckError("a collision with a barrier on the kerb of a sidewalk is not covered")
    return edge


def _check_collision(slab: DeckSlab, number: int, location: str) -> None:
    enter = functools.partial(slab.log.check, combination=_EXTREME, location=location)
    with slab.log.attempt("deck.overhang.collision", location=location, article="A13.4"):
        edge = _struck(slab, number)
        for resistance in barrier_resistances(slab, edge):
            for name, _, M_u, M_r in transverse_collision(slab, edge, resistance):
                enter(
                    "deck.overhang.collision",
                    demand=M_u,
                    capacity=M_r,
                    dim=Dim.MOMENT_PER_WIDTH,
                    article="A13.4.1",
                    reason=f"{name}, under vehicle impact {resistance.name}",
                    **_doubts(resistance, _ANCHORED, _DEAD_LOAD),
                )
    if not slab.rules.has_collision:
        return
    with slab.log.attempt("deck.overhang.vertical_collision", location=location, article="A13.4.1"):
        edge, forces = _struck(slab, number), _rail_forces(slab)
        M_CT = barriers.vertical_collision_moment(
            F_v=slab.barrier.vertical_force or forces.F_v, L_v=forces.L_v, x=edge.section
        )
        M_u, M_n = _with_dead_load(slab, edge, edge.section, M_CT), _section(slab).M_n
        enter("deck.overhang.vertical_collision", demand=M_u, capacity=M_n, dim=Dim.MOMENT_PER_WIDTH, article="A13.4.1")
    with slab.log.attempt("deck.barrier", location=location, article="A13.3.1"):
        found = list(barrier_resistances(slab, _struck(slab, number)))
        F_t = slab.barrier.transverse_force or _rail_forces(slab).F_t
        for resistance in found:
            enter(
                "deck.barrier",
                demand=F_t,
                capacity=resistance.R_w,
                dim=Dim.FORCE,
                article="A13.3.1",
                reason=resistance.name,
                **_doubts(
                    resistance, *[_MEAN_MOMENT] * bool(slab.barrier.wall_moment and not slab.barrier.cantilever_moment)
                ),
            )
    with slab.log.attempt("deck.barrier.height", location=location, article="Table A13.2-1"):
        height = _height(slab.edge(number))
        least = barriers.minimum_height(need(slab.barrier.test_level, "deck.barrier.test_level"), height)
        slab.log.check("deck.barrier.height", least, height, Dim.LENGTH, "Table A13.2-1", location=location)


def _section(slab: DeckSlab) -> Section:
    return Section(slab, slab.overhang_bars, slab.overhang_depth)


def check(slab: DeckSlab) -> None:
    listed = slab.first.bridge.barriers
    for number, side in enumerate(SIDES):
        location = f"{side} overhang"
        moments = functools.cache(functools.partial(wheel_moments, slab, number))
        check_section(slab, "deck.overhang", location, functools.partial(_section, slab), moments)
        if listed is None or on_side(listed, side):
            _check_collision(slab, number, location)
