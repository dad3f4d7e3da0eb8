"""The sizes and the elastomer of one pad. Each part raises ``CannotCheckError`` if its own keys are unknown."""

import math
from dataclasses import dataclass
from functools import cached_property

from bim_bridge.model.superstructure import Bearing
from bim_bridge_calc.codes.aashto import bearings as code
from bim_bridge_calc.core import CannotCheckError, Real, need
from bim_bridge_calc.core.check_log import need_all


@dataclass(frozen=True, eq=False)
class Pad:
    keys: Bearing

    def given(self, key: str) -> Real:
        return need(getattr(self.keys, key), f"bearings.{key}")

    @property
    def method(self) -> str:
        return self.keys.method or ("B" if self.keys.shear_modulus else "A")

    @property
    def shape(self) -> code.PadShape:
        return code.ROUND if self.keys.diameter else code.RECTANGULAR

    @cached_property
    def plan(self) -> tuple[float, float]:
        """Along the girder and across it."""
        if not self.keys.diameter:
            need_all("bearings", {"length": self.keys.length, "width": self.keys.width})
        if self.keys.area == 0:
            raise CannotCheckError("the holes leave nothing of the pad; check bearings.holes")
        return need(self.keys.plan, "bearings.length")

    @property
    def area(self) -> dict[str, Real]:
        """The number of pads, and the area of one."""
        return {"N": self.keys.pads or 1, "A": self.plan and self.keys.area}

    @cached_property
    def layers(self) -> dict[str, Real]:
        need_all("bearings", {key: getattr(self.keys, key) for key in ("layers", "layer", "cover")})
        return {"n_i": self.keys.layers, "h_ri": self.keys.layer, "h_c": self.keys.cover}

    @cached_property
    def S(self) -> Real:
        if self.keys.holes:
            edge = math.pi * self.plan[0] if self.keys.diameter else 2 * sum(self.plan)
            edges = edge + math.pi * sum(self.keys.holes)
            return code.shape_factor_with_holes(A=self.area["A"], p=edges, h_ri=self.given("layer"))
        return code.shape_factor(L=self.plan[0], W=self.plan[1], h_ri=self.given("layer"))

    @cached_property
    def h_rt(self) -> Real:
        return code.elastomer_thickness(**self.layers)

    @cached_property
    def n(self) -> Real:
        return code.rotating_layers(**self.layers)

    @cached_property
    def height(self) -> Real:
        return code.pad_height(h_rt=self.h_rt, n_i=self.given("layers"), h_s=self.given("shim"))

    @cached_property
    def moduli(self) -> tuple[float, float]:
        """The least gives the strains, and the greatest the forces."""
        moduli = code.shear_moduli(self.keys.shear_modulus, self.keys.hardness)
        return need(moduli, "bearings.shear_modulus or bearings.hardness")

    @property
    def rubber(self) -> dict[str, Real]:
        return {"S": self.S, "G": self.moduli[0]}

    def stress(self, reaction: Real) -> Real:
        return code.compressive_stress(P=reaction, **self.area)

    def strain(self, stress: Real) -> Real:
        return code.compressive_strain(sigma=stress, **self.rubber)

    def force(self, movement: Real) -> Real:
        return code.shear_force(Delta=movement, **self.area, h_rt=self.h_rt, G=self.moduli[1])

    @property
    def stiffness(self) -> float:
        return float(self.force(1.0))
