"""The bolts of one splice, with what the edition's tables say of them."""

from dataclasses import dataclass
from functools import cached_property

from bim_bridge.model import INCH
from bim_bridge.model.girder import Bolts
from bim_bridge_calc.codes.aashto import bolts as code
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.codes.aashto.fatigue import Category
from bim_bridge_calc.core import CannotCheckError, Real, cached_method, cautioned, constant, minimum, need
from .joint import Ply

HOLE_TOLERANCE = INCH / 32
"""A hole this much over the standard size is still a standard hole."""
_CAPPED = unconfirmed("That no hole counts for more than the shear resistance of its bolt")
_OVER_TENSIONED = "The pretension given is more than the code's for this bolt."


@dataclass(frozen=True, eq=False)
class Bolt:
    given: Bolts
    rules: code.BoltRules

    @property
    def d(self) -> float:
        return need(self.given.diameter, "bolts.diameter")

    @cached_property
    def size(self) -> code.BoltSize:
        if size := code.bolt_size(self.d):
            return constant(size)
        raise CannotCheckError("the code's tables have no bolt of this diameter: 5/8 to 1 1/4 in, or M16 to M36")

    @property
    def standard_hole(self) -> float:
        return self.rules.standard_hole(self.size)

    @cached_property
    def hole(self) -> float:
        hole = self.given.hole or self.standard_hole
        if hole <= self.d:
            raise CannotCheckError("bolts.hole is no larger than bolts.diameter")
        return hole

    @property
    def d_h(self) -> float:
        """The hole that calculations deduct."""
        return self.hole + self.rules.hole_allowance

    @property
    def R_p(self) -> Real:
        return self.rules.punched_factor if self.given.punched else 1.0

    @cached_property
    def least_edge(self) -> Real:
        return self.rules.least_edge(self.size)

    @cached_property
    def pretension(self) -> Real:
        given, grade = self.given.pretension, self.given.grade
        if given and not grade:
            return given
        tabulated = self.rules.pretension(need(grade, "bolts.grade"), self.size)
        return cautioned(given, _OVER_TENSIONED) if given and given > 1.01 * tabulated else given or tabulated

    @property
    def galvanized(self) -> bool:
        return bool(self.given.galvanized) or self.given.surface_class == "C"

    @property
    def category(self) -> Category:
        """The fatigue category of the plates around the holes."""
        return "D" if self.given.punched or self.fatigue_on_net_section else "B"

    @property
    def fatigue_on_net_section(self) -> bool:
        return self.galvanized and self.rules.galvanizing_lowers_fatigue

    def _shear_plane(self, threads: str) -> Real:
        F_ub = constant(self.rules.tensile_strength(need(self.given.grade, "bolts.grade"), self.size))
        return code.shear_plane_resistance(c=self.rules.shear_coefficient[threads], d=self.d, F_ub=F_ub)

    @cached_property
    def flange_plane(self) -> Real:
        """The shear resistance of one plane in a flange."""
        return self._shear_plane(need(self.given.threads, "bolts.threads"))

    @property
    def web_threads(self) -> str:
        return self.given.web_threads or "included"

    @cached_property
    def web_plane(self) -> Real:
        return self._shear_plane(self.web_threads)

    @cached_method
    def slip(self, planes: int) -> Real:
        surface = need(self.given.surface_class, "bolts.surface_class")
        if surface not in self.rules.surface:
            raise CannotCheckError(f"this edition has no surface class {surface}")
        K_h = 1.0 if self.hole <= self.standard_hole + HOLE_TOLERANCE else 0.85
        R_n = code.slip_resistance(K_h=K_h, K_s=self.rules.surface[surface], N_s=planes, P_t=self.pretension)
        K_c = self.rules.galvanized_factor if self.galvanized else 1.0
        return R_n if K_c == 1 else code.slip_after_creep(R_n=R_n, K_c=K_c)

    def hole_bearing(self, ply: Ply, L_c: Real) -> Real:
        return code.hole_bearing(L_c=L_c, d=self.d, t=ply.t, F_u=ply.F_u)

    @cached_method
    def _line_holes(self, ply: Ply, end: float | None, spacing: float) -> tuple[Real, Real]:
        """The bearing resistance of the first hole of a line, and of each other."""
        inner = self.hole_bearing(ply, code.clear_spacing(s=spacing, d_h=self.d_h))
        return inner if end is None else self.hole_bearing(ply, code.clear_end_distance(L_e=end, d_h=self.d_h)), inner

    def line_bearing(self, ply: Ply, count: int, *, end: float | None, spacing: float, shear: Real = None) -> Real:
        """Bearing of a line of holes along the force, with an ``end`` distance if the plate ends ahead of it.

        Given the ``shear`` resistance of a bolt, and where a hole is weaker than that, no hole counts for more.
        """
        first, inner = self._line_holes(ply, end, spacing)
        if shear is not None and min(first, inner) < shear:
            first, inner = cautioned(minimum(first, shear), _CAPPED), minimum(inner, shear)
        return code.line_bearing(R_end=first, R_inner=inner, n=count)

    def block_shear(self, ply: Ply, block: "Block", *, count: int, spacing: float, end: float) -> Real:
        """The resistance of a block whose shear planes run along ``count`` holes to the end of the plate."""
        A_vg = code.block_gross_shear_area(planes=block.planes, n=count, s=spacing, L_e=end, t=ply.t)
        A_vn = code.block_net_shear_area(A_vg=A_vg, planes=block.planes, n=count, d_h=self.d_h, t=ply.t)
        A_tn = code.block_net_tension_area(b_t=block.width, n=block.holes, d_h=self.d_h, t=ply.t)
        return self.rules.block_shear(
            A_vg=A_vg, A_vn=A_vn, A_tg=block.width * ply.t, A_tn=A_tn, F_y=ply.F_y, F_u=ply.F_u, R_p=self.R_p
        )


@dataclass(frozen=True)
class Block:
    """A way for bolts to tear out together."""

    name: str
    planes: int
    """Planes in shear."""
    width: float
    """The width of all the planes in tension."""
    holes: float
    """The holes that those cross."""
