"""A pier bent one way: its hinges, and the skeleton of the shaft between them."""

from dataclasses import dataclass
from functools import cached_property

from bim_bridge.model.pier import Pier, PierFrame
from bim_bridge_calc.codes.jra.materials import UNIT_WEIGHT
from bim_bridge_calc.codes.jra.seismic import hinges
from bim_bridge_calc.core import CannotCheckError, Real, analysed, minimum, need
from bim_bridge_calc.mechanics.skeleton import Skeleton, Trilinear
from ..layout import Direction, deck_weight, piers_of
from .section import Curve, Section, curve_of, section_of


@dataclass(frozen=True, eq=False)
class Side:
    """A hinge turned one way."""

    curve: Curve
    alpha_p: Real
    gamma_p: Real
    theta_cr: Real
    theta_y: Real
    ductility: dict[int, Real]
    """Allowable, by type of motion."""

    @property
    def trilinear(self) -> Trilinear:
        return Trilinear(
            *map(float, (self.theta_cr, self.curve.cracking.moment, self.theta_y, self.curve.design.moment))
        )


@dataclass(frozen=True, eq=False)
class Hinge:
    location: str
    station: float
    axial: Real
    sides: tuple[Side, Side]

    @property
    def skeleton(self) -> Skeleton:
        return Skeleton(self.sides[0].trilinear, self.sides[1].trilinear)

    @property
    def weaker(self) -> Side:
        return min(self.sides, key=lambda side: side.curve.design.moment)

    def allowable(self, kind: int) -> Real:
        """The lesser of its two sides."""
        return minimum(
            *(hinges.allowable_rotation(theta_y=side.theta_y, mu_theta=side.ductility[kind]) for side in self.sides)
        )


@dataclass(frozen=True, eq=False)
class Column:
    pier: Pier
    way: Direction
    section: Section
    height: float
    load: Real
    importance: str

    @property
    def name(self) -> str:
        return self.pier.name or ""

    @property
    def clear_height(self) -> float:
        return self.height - (self.pier.rigid_length or 0.0)

    @property
    def is_framed(self) -> bool:
        """Whether it has a hinge at its top too."""
        return self.way is Direction.ALONG and self.pier.top == "monolithic"

    @cached_property
    def shear_span(self) -> Real:
        if self.is_framed:
            return hinges.framed_shear_span(H=self.height, L_rigid=self.pier.rigid_length or 0.0)
        return self.height

    @cached_property
    def hinge_length(self) -> Real:
        return hinges.hinge_length(h=self.shear_span, D=self.section.outer.depth)

    @property
    def unit_weight(self) -> float:
        return (self.pier.concrete.unit_weight if self.pier.concrete else None) or UNIT_WEIGHT

    @property
    def weight(self) -> float:
        """The weight of a unit of the clear height."""
        return self.section.concrete_area * self.unit_weight

    def axial(self, station: float) -> Real:
        above = max(0.0, self.clear_height - station)
        return hinges.axial_force(
            W=self.load,
            gamma_c=self.unit_weight,
            A_c=analysed(self.section.concrete_area, "section properties"),
            L_above=above,
        )

    @cached_property
    def curves(self) -> dict[float, tuple[Curve, Curve]]:
        """By the stations of its base and its top, for each sense of bending."""
        ahead, behind = self.section, self.section.mirrored()
        return {z: (curve_of(ahead, self.axial(z)), curve_of(behind, self.axial(z))) for z in (0.0, self.clear_height)}

    @cached_property
    def ends(self) -> tuple[Skeleton, Skeleton]:
        """Moment against curvature at the base and at the top."""
        base, top = (Skeleton(a.trilinear, b.trilinear) for a, b in self.curves.values())
        return base, top

    def skeleton_at(self, station: float) -> Skeleton:
        return self.ends[0].towards(self.ends[1], station / self.clear_height)

    @property
    def yield_rigidity(self) -> float:
        return sum(end.yield_stiffness for end in self.ends) / 2

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        places = {"base": 0.0, **({"top": self.clear_height} if self.is_framed else {})}
        return tuple(
            Hinge(name, at, self.axial(at), (self._side(self.curves[at][0]), self._side(self.curves[at][1])))
            for name, at in places.items()
        )

    def _side(self, curve: Curve) -> Side:
        (phi_cr, M_cr), (phi_y, M_y), h, L_p = curve.cracking, curve.design, self.shear_span, self.hinge_length
        L_cr = hinges.cracked_length(M_cr=M_cr, M_y=M_y, h=h)
        if L_p >= min(L_cr, self.clear_height / 2):
            raise CannotCheckError(
                "its hinge is longer than its cracked length: it is too squat or has too little steel"
            )
        alpha_p = hinges.moment_ratio(L_p=L_p, h=h)
        gamma_p = hinges.curvature_ratio(phi_cr=phi_cr, phi_y=phi_y, L_p=L_p, L_cr=L_cr)
        theta_cr = hinges.cracking_rotation(phi_cr=phi_cr, L_p=L_p, alpha_p=alpha_p)
        theta_y = hinges.yield_rotation(phi_y=phi_y, L_p=L_p, alpha_p=alpha_p, gamma_p=gamma_p)
        if M_y / theta_y >= M_cr / theta_cr:
            raise CannotCheckError("its hinge is as stiff at yield as before it cracks: it has too little steel")
        if self.section.is_composite:
            ductility = {
                kind: hinges.composite_ductility(mu_phi=mu_phi, alpha_p=alpha_p, gamma_p=gamma_p)
                for kind, mu_phi in hinges.COMPOSITE_DUCTILITIES.items()
            }
        else:
            shared = {"phi_y": phi_y, "L_p": L_p, "alpha_p": alpha_p, "theta_y": theta_y}
            ductility = {
                kind: hinges.reinforced_ductility(phi_u=curve.ultimate[kind].curvature, alpha=alpha, **shared)
                for kind, alpha in hinges.SAFETY_FACTORS[self.importance].items()
            }
        return Side(curve, alpha_p, gamma_p, theta_cr, theta_y, ductility)


def column_of(frame: PierFrame, position: int, way: Direction) -> Column:
    """Raises CannotCheckError unless its hinges can be found."""
    pier = piers_of(frame)[position]
    load = pier.load
    if load is None:
        L_1, L_2 = need(need(frame.spans, "spans")[position : position + 2] or None, "load")
        load = hinges.deck_load(w=need(deck_weight(frame), weight_key(frame)), L_1=L_1, L_2=L_2)
    need(pier.top, "top")
    column = Column(pier, way, section_of(pier, way), need(pier.height, "height"), load, frame.importance or "B")
    _ = column.hinges, column.ends
    return column


def weight_key(frame: PierFrame) -> str:
    return "deck.superimposed" if frame.deck and frame.deck.self_weight else "deck.weight"
