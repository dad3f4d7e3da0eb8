"""Checks of plates and bolts that every edition makes, once it has said what force they carry."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto import bolts, splices
from bim_bridge_calc.core import Limit, Real, cautioned
from .bolt import Block
from .connections import FLANGE, INNER, OUTER, WEB_PLATES, Flange, Web
from .joint import Ply, Side

_ALONE = "No inner plates are given, so the outer plate acts alone, in single shear; its eccentricity is left out."


@dataclass(frozen=True)
class FlangeForce:
    """The design force of a flange splice, and how its plates share it."""

    total: Real
    shares: Mapping[str, Real]
    """For the outer plate and for the inner plates."""
    side: Side
    """The girder that it comes from."""
    combination: str | None = None

    def in_plates(self, part: str, force: Real = None) -> Real:
        return splices.plate_force(P=self.total if force is None else force, share=self.shares[part])

    @property
    def heavier(self) -> str:
        return max(self.shares, key=lambda part: float(self.shares[part]))

    def row(self, part: str, capacity: Real, article: str, detail: str = "") -> Limit:
        demand = self.in_plates(part) if part in self.shares else self.total
        return Limit(demand, capacity, Dim.FORCE, article, self.combination, part + detail)


def shares_by_area(flange: Flange) -> dict[str, Real]:
    if flange.inner is None:
        return {OUTER: cautioned(1.0, _ALONE)}
    outer, inner = flange.outer.area, flange.inner.area
    return {
        OUTER: splices.share_by_area(A_pl=outer, A_other=inner),
        INNER: splices.share_by_area(A_pl=inner, A_other=outer),
    }


def long_joint_factor(flange: Flange) -> Real:
    rules = flange.bolt.rules
    return rules.long_joint_factor if flange.length > rules.long_joint + 0.01 else 1.0


def bolt_shear(flange: Flange, force: FlangeForce, plane: Real) -> Iterator[Limit]:
    """The shear plane beside the plates that carry more, where ``plane`` is what it resists in one bolt."""
    resistance = bolts.group_resistance(N_b=flange.bolts, R=plane)
    part = f"shear plane beside the {force.heavier}"
    yield Limit(force.in_plates(force.heavier), resistance, Dim.FORCE, "6.13.2.7", force.combination, part)


def plate_yield(flange: Flange, force: FlangeForce) -> Iterator[Limit]:
    for part, ply in flange.plates.items():
        yield force.row(part, bolts.tension_yield(F_y=ply.F_y, A_g=ply.area), "6.13.5.2")


def plate_fracture(flange: Flange, force: FlangeForce) -> Iterator[Limit]:
    for part, ply in flange.plates.items():
        A_n = bolts.plate_net_area(A_n=flange.net_area(ply), A_g=ply.area)
        yield force.row(part, bolts.tension_fracture(F_u=ply.F_u, A_n=A_n, R_p=flange.bolt.R_p), "6.13.5.2")


def bearing(flange: Flange, force: FlangeForce, plane: Real = None) -> Iterator[Limit]:
    """With ``plane``, the shear resistance of one plane of a bolt, no hole counts for more than its bolt."""
    plies = [(FLANGE, ply, flange.girder_end) for ply in flange.flanges]
    for part, ply, end in plies + [(part, ply, flange.end) for part, ply in flange.plates.items()]:
        planes = flange.planes if part == FLANGE else 1
        shear = None if plane is None else bolts.bolt_shear_resistance(R_r=plane, N_s=planes)
        line = flange.bolt.line_bearing(ply, flange.rows, end=end, spacing=flange.pitch, shear=shear)
        yield force.row(part, bolts.group_resistance(N_b=flange.lines, R=line), "6.13.2.9")


def _blocks(flange: Flange, edge: float, *others: Block) -> tuple[Block, ...]:
    to_edges = Block("to the edges", 2, 2 * (flange.band + edge), flange.lines - 1)
    between = (Block("between the lines", 4, 2 * flange.band, flange.lines - 2),) * (flange.lines > 2)
    return (to_edges, *between, *others)


def block_shear(flange: Flange, force: FlangeForce) -> Iterator[Limit]:
    middle = Block("in the middle", 2, flange.outer.b - 2 * flange.edge, flange.lines - 1)
    paths = [(FLANGE, ply, flange.girder_end, _blocks(flange, flange.flange_edge(ply))) for ply in flange.flanges]
    paths.append((OUTER, flange.outer, flange.end, _blocks(flange, flange.edge, middle)))
    if flange.inner:
        inward = Block("to the inner edges", 2, 2 * (flange.band + flange.inner_edge(flange.inner)), flange.lines - 1)
        paths.append((INNER, flange.inner, flange.end, _blocks(flange, flange.edge, inward)))
    for part, ply, end, blocks in paths:
        for block in blocks:
            resistance = flange.bolt.block_shear(ply, block, count=flange.rows, spacing=flange.pitch, end=end)
            yield force.row(part, resistance, "6.13.4", f", {block.name}")


def fatigue(flange: Flange, force: FlangeForce) -> Iterator[Limit]:
    """Both flanges, and the plates under the range of force in the weaker."""

    def at_holes(f_range: Real, ply: Ply) -> Real:
        if not flange.bolt.fatigue_on_net_section:
            return f_range
        return splices.galvanized_stress_range(f_range=f_range, A_g=ply.area, A_n=flange.net_area(ply))

    for side in flange.joint.sides:
        detail = flange.joint.fatigue(side, flange.level(side, 1), flange.bolt.category)
        if detail is None:
            continue
        yield detail.row(at_holes(detail.range, flange.on(side)), FLANGE)
        if side is force.side:
            P = splices.flange_force(f=detail.range, A_g=flange.on(side).area)
            for part, ply in flange.plates.items():
                yield detail.row(
                    at_holes(splices.plate_stress(P_pl=force.in_plates(part, P), A_pl=ply.area), ply), part
                )


def web_shear_yield(web: Web, V: Real, combination: str | None) -> Iterator[Limit]:
    resistance = bolts.shear_yield(F_y=web.plates.F_y, A_vg=web.plates.area)
    yield Limit(V, resistance, Dim.FORCE, "6.13.5.3", combination, WEB_PLATES)


def web_net_area(web: Web) -> Real:
    return bolts.net_area(b=web.plates.b, t=web.plates.t, n=web.rows, d_h=web.bolt.d_h)


def web_shear_fracture(web: Web, V: Real, combination: str | None, A_vn: Real) -> Iterator[Limit]:
    resistance = bolts.shear_fracture(F_u=web.plates.F_u, A_vn=A_vn, R_p=web.bolt.R_p)
    yield Limit(V, resistance, Dim.FORCE, "6.13.5.3", combination, WEB_PLATES)


def web_block_shear(web: Web, V: Real, combination: str | None) -> Iterator[Limit]:
    block = Block("to the end", 1, web.band + web.end, web.columns - 0.5)
    resistance = web.bolt.block_shear(web.plates, block, count=web.rows, spacing=web.pitch, end=web.edge)
    yield Limit(V, resistance, Dim.FORCE, "6.13.4", combination, WEB_PLATES)
