"""The strength of the column and of its base. Each part raises ``CannotCheckError`` if its own inputs are unknown."""

import math
from dataclasses import astuple, dataclass, replace
from typing import NamedTuple

from bim_bridge.model import Dim
from bim_bridge.model.cft_base import BaseForces, CftBase, Fill, Footing, Hinge, Tube
from bim_bridge_calc.codes.jsce import tube_base as rules
from bim_bridge_calc.core import CannotCheckError, Real, iterated_value, need
from bim_bridge_calc.mechanics.bisection import first_true
from bim_bridge_calc.mechanics.filled_tube import plastic_axis, segment_angle

MODELS = (1, 2, 3)
GOVERNING = 2
_AXIS = "Neutral axis, moved until the plastic stresses of the tube and its fill sum to this case's compression."


def diameter_of(base: CftBase) -> float:
    return need((base.tube or Tube()).diameter, "tube.diameter")


def named_cases(base: CftBase) -> list[tuple[str, BaseForces]]:
    return [(case.name or f"case {number}", case) for number, case in enumerate(base.forces or (), 1)]


@dataclass(frozen=True)
class Column:
    D: float
    t: float
    f_y: float
    f_fill: float

    @classmethod
    def of(cls, base: CftBase) -> "Column":
        tube = base.tube or Tube()
        t, f_y = need(tube.thickness, "tube.thickness"), need(tube.yield_strength, "tube.yield_strength")
        return cls(diameter_of(base), t, f_y, need((base.fill or Fill()).strength, "fill.strength"))

    @classmethod
    def at_hinge(cls, base: CftBase) -> "Column":
        """What the base must be stronger than, so each size and strength is at its greatest."""
        least, hinge = cls.of(base), base.hinge or Hinge()
        sizes = hinge.diameter, hinge.thickness, hinge.yield_strength, hinge.fill_strength
        return cls(*(max(ours, theirs or 0.0) for ours, theirs in zip(astuple(least), sizes, strict=True)))

    @property
    def squash_load(self) -> Real:
        return rules.squash_load(D=self.D, t=self.t, f_y=self.f_y, f_fill=self.f_fill)

    @property
    def tension_load(self) -> Real:
        return rules.tension_load(D=self.D, t=self.t, f_y=self.f_y)

    def moment(self, N: float) -> Real:
        axis = plastic_axis(self.D, self.t, self.f_y, self.f_fill, N)
        y_n = iterated_value(axis, "y_n", Dim.LENGTH, by="bisection", title=_AXIS)
        return rules.plastic_moment(D=self.D, t=self.t, f_y=self.f_y, f_fill=self.f_fill, y_n=y_n)


class Mechanism(NamedTuple):
    """The base at its capacity: the shear, the friction under it, the depth of the reversal and the moment."""

    P: Real
    F: Real
    x: Real
    M_u: Real


@dataclass(frozen=True)
class Socket:
    """The embedded length under one axial force."""

    D: float
    d: float
    f_a: float
    N: float

    @classmethod
    def of(cls, base: CftBase, N: float) -> "Socket":
        f_a = need((base.footing or Footing()).strength, "footing.strength")
        return cls(diameter_of(base), need(base.embedment, "embedment"), f_a, N)

    @property
    def pressure(self) -> Real:
        return rules.base_pressure(N=self.N, D=self.D)

    @property
    def phi(self) -> float:
        return segment_angle(self.D, self.N / self.f_a)

    def underside(self, model: int) -> tuple[Real, Real]:
        """The coefficient of friction under the tube, and the eccentricity of the pressure there."""
        if self.N < 0:
            raise CannotCheckError("the column is in tension, which the models of the base do not cover")
        if self.pressure > self.f_a:
            raise CannotCheckError("the concrete under the tube crushes under the axial force alone")
        if model == 1:
            return 0.0, 0.0
        if model == 2:
            return rules.friction_coefficient(f_c=self.f_a, sigma=self.pressure), 0.0
        return rules.friction_coefficient(f_c=self.f_a, sigma=self.f_a), rules.eccentricity(D=self.D, phi=self.phi)

    def under_shear(self, P: Real, model: int = GOVERNING) -> Mechanism:
        (mu, e), block = self.underside(model), {"f_a": self.f_a, "D": self.D, "d": self.d}
        F = rules.base_friction(mu=mu, N=self.N, P=P, **block)
        x = rules.reversal_depth(P=P, F=F, **block)
        return Mechanism(P, F, x, rules.base_moment(x=x, F=F, N=self.N, e=e, **block))

    def pushed_at(self, L: float, model: int = GOVERNING) -> Mechanism:
        """Under a load at this height that grows until the base fails."""
        mu, e = self.underside(model)
        P = rules.shear_at_capacity(f_a=self.f_a, D=self.D, d=self.d, L=L, mu=mu, N=self.N, e=e)
        return self.under_shear(P, model)

    def embedment_for(self, moment: float, L: float) -> float:
        """The least at which the base carries this moment."""
        enough = 4 * math.sqrt(moment / (self.f_a * self.D)) + 8 * moment / (L * self.f_a * self.D)
        return first_true(lambda d: replace(self, d=d).pushed_at(L).M_u >= moment, 0.0, enough)
