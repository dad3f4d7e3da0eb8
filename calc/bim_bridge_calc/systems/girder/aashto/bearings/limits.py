"""The limits of a steel-reinforced elastomeric pad, by Method A (14.7.6) or Method B (14.7.5)."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from bim_bridge.model import KSI, Dim, format_number
from bim_bridge_calc.codes.aashto import bearings as code
from bim_bridge_calc.core import CannotCheckError, Limit, Real
from .demands import ACROSS, ALONG, Seat

_WAYS = {ALONG: "along the girder", ACROSS: "across the girder"}
_NEARLY_SQUARE = 1.25  # The code does not say how near; this is the ratio of the sides up to which it is taken so.
_FROM_HARDNESS = "Method B asks for a specified shear modulus; the range that the hardness gives is taken instead."
_STRAINED = "Method A does not check rotation. With its rotation, this pad would fail the combined strain of Method B."
_UNKNOWN_ROTATION = "Method A does not check rotation, and too little is known to say whether this pad's matters."
_LEVELLED = "needs bearings.levelled; the pad passes if camber or a bevel leaves it level under the permanent loads"
_SLIPS = "needs bearings.anchorage, as friction alone does not hold the pad"
_LIFTS = "needs bearings.anchorage or bearings.bonded, as the pad's edge lifts and it may walk"


@dataclass(frozen=True, eq=False)
class PadLimits:
    seat: Seat
    rules: code.PadRules = code.PADS

    pad = property(lambda self: self.seat.pad)
    keys = property(lambda self: self.seat.keys)

    def _limit(self, demand: Real, capacity: Real, dim: Dim, article: str, **fields: Any) -> Limit:
        fields = {"combination": "Service I", "stations": self.seat.station, "location": self.seat.location} | fields
        return Limit(demand, capacity, dim, article, **fields)

    @cached_property
    def _stresses(self) -> dict[str, Real]:
        _ = self.pad.S
        return {"sigma_st": self.pad.stress(self.seat.dead), "sigma_cy": self.pad.stress(self.seat.live)}

    @cached_property
    def _sigma_s(self) -> Real:
        return code.total_stress(**self._stresses)

    @property
    def _is_method_a(self) -> bool:
        """Raises if the pad is too squat for it."""
        _ = self.pad.rubber
        if self.pad.method != "A":
            return False
        is_square = max(self.pad.plan) <= _NEARLY_SQUARE * min(self.pad.plan) and self.pad.n >= 3
        most = code.MOST_SQUAT_IF_SQUARE if is_square else code.MOST_SQUAT
        if (squat := float(self.pad.S**2 / self.pad.n)) >= most:
            reason = f"Method A holds while S²/n is under {most:g}, and it is {format_number(squat, 3)}"
            raise CannotCheckError(f'{reason}; use method = "B", or more or thicker layers')
        return True

    def _axial_strain(self, stress: str) -> Real:
        return code.axial_strain(D_a=self.pad.shape.D_a, sigma=self._stresses[stress], **self.pad.rubber)

    @property
    def _of_method_b(self) -> list[str]:
        return [] if self.keys.shear_modulus else [_FROM_HARDNESS]

    def method(self) -> Iterator[Limit]:
        least, most = code.SPECIFIED_MODULI[self.pad.method]
        if self.keys.shear_modulus and not 0.995 * least <= self.keys.shear_modulus <= 1.005 * most:
            moduli = f"{least:.2f} to {most:.2f} MPa ({least / KSI:.3f} to {most / KSI:.3f} ksi)"
            raise CannotCheckError(f"Method {self.pad.method} covers a specified shear modulus of {moduli}")
        if self.pad.method == "A" and (theta := self._whole_rotation or 0.0) > code.METHOD_A_ROTATION:
            reason = f"Method A presumes a small rotation, taken as {code.METHOD_A_ROTATION:g} rad at most"
            camber = ", or give bearings.levelled" * self.seat.may_be_levelled
            raise CannotCheckError(f'{reason}, and it is {format_number(theta, 3)} rad; use method = "B"{camber}')
        yield from ()

    @cached_property
    def _whole_rotation(self) -> float | None:
        """About either axis, with the allowance and with traffic, as far as it is known."""
        parts = np.full((2, 2), np.nan)
        for direction, (number, part) in product(_WAYS, enumerate((self.seat.rotation, self.seat.live_rotation))):
            with suppress(CannotCheckError):
                parts[direction, number] = part(direction)
        return None if np.isnan(parts).all() else float(np.nansum(parts, axis=1).max())

    def _of_method_a(self) -> list[str]:
        """Method B's strains show whether the rotation that Method A leaves out would matter."""
        try:
            return [_STRAINED] * any(limit.fails for limit in self._combined_strains())
        except CannotCheckError:
            return [_UNKNOWN_ROTATION]

    def compression(self) -> Iterator[Limit]:
        if self._is_method_a:
            limit = code.stress_limit(is_fixed=self.keys.fixity == "fixed", **self.pad.rubber)
            yield self._limit(self._sigma_s, limit, Dim.STRESS, "14.7.6.3.2", reason="Method A")
        else:
            fields: dict[str, Any] = {"reason": "Method B: static strain from load", "cautions": self._of_method_b}
            yield self._limit(self._axial_strain("sigma_st"), code.AXIAL_STRAIN, Dim.NONE, "14.7.5.3.3", **fields)

    def shear(self) -> Iterator[Limit]:
        h_rt, article = self.pad.h_rt, "14.7.6.3.4" if self.pad.method == "A" else "14.7.5.3.2"
        yield self._limit(code.least_elastomer(Delta=self.seat.deformation), h_rt, Dim.LENGTH, article)

    def _unless_levelled(self, limits: Callable[["PadLimits"], Iterator[Limit]]) -> Iterator[Limit]:
        """A failure that camber would cure is not one, until the project says whether there is any."""
        found = list(limits(self))
        if self.seat.may_be_levelled and any(limit.fails for limit in found):
            level = replace(self.seat, keys=self.keys.model_copy(update={"levelled": True}))
            if not any(limit.fails for limit in limits(replace(self, seat=level))):
                found = [replace(limit, inconclusive=_LEVELLED) for limit in found]
        return iter(found)

    def _combined_strains(self) -> Iterator[Limit]:
        pad, seat = self.pad, self.seat
        for direction, way in _WAYS.items():
            turning = {"D_r": pad.shape.D_r, "L": pad.plan[direction], "h_ri": pad.given("layer"), "n": pad.n}
            static, cyclic = seat.movements(direction)
            strain = code.combined_strain(
                gamma_a_st=self._axial_strain("sigma_st"),
                gamma_r_st=code.rotation_strain(theta=seat.rotation(direction), **turning),
                gamma_s_st=code.shear_strain(Delta=static, h_rt=pad.h_rt),
                gamma_a_cy=self._axial_strain("sigma_cy"),
                gamma_r_cy=code.rotation_strain(theta=seat.live_rotation(direction), **turning),
                gamma_s_cy=code.shear_strain(Delta=cyclic, h_rt=pad.h_rt),
            )
            fields: dict[str, Any] = {"reason": f"Method B: combined shear strain {way}", "cautions": self._of_method_b}
            yield self._limit(strain, code.TOTAL_STRAIN, Dim.NONE, "14.7.5.3.3", **fields)

    def strain(self) -> Iterator[Limit]:
        if self._is_method_a:
            strain, reason = self.pad.strain(self._sigma_s), "Method A: compressive strain of a layer"
            yield self._limit(
                strain, code.LAYER_STRAIN, Dim.NONE, "14.7.6.3.3", reason=reason, cautions=self._of_method_a()
            )
        else:
            yield from self._unless_levelled(PadLimits._combined_strains)

    def stability(self) -> Iterator[Limit]:
        pad = self.pad
        if self._is_method_a:
            tallest = code.height_limit(L=pad.plan[0], W=pad.plan[1], k=pad.shape.heights)
            yield self._limit(pad.height, tallest, Dim.LENGTH, "14.7.6.3.6", reason="Method A", combination=None)
            return
        for direction, way in _WAYS.items():
            L, W = (pad.shape.side * pad.plan[each] for each in (direction, 1 - direction))
            factors = {"A_s": code.stability_a(h_rt=pad.h_rt, L=L, W=W), "B_s": code.stability_b(S=pad.S, L=L, W=W)}
            limit = code.stability_limit(is_held=self.seat.is_held(direction), **factors, **pad.rubber)
            yield self._limit(self._sigma_s, limit, Dim.STRESS, "14.7.5.3.4", reason=f"Method B: {way}")

    def _edges(self) -> Iterator[Limit]:
        pad, seat = self.pad, self.seat
        epsilon = pad.strain(code.weighted_stress(**self._stresses))
        most = code.lift_off_rotation(epsilon=epsilon, n=pad.n, S=pad.S)
        for direction, way in _WAYS.items():
            theta = code.weighted_rotation(theta_st=seat.rotation(direction), theta_cy=seat.live_rotation(direction))
            if theta > most and self.keys.bonded:
                tension = code.hydrostatic_stress(epsilon=epsilon, theta=theta, n=pad.n, **pad.rubber)
                limit = code.hydrostatic_limit(G=pad.moduli[0])
                yield self._limit(tension, limit, Dim.STRESS, "14.7.5.3.3", reason=f"hydrostatic tension, {way}")
            elif theta <= most or not (self._is_restrained and self.keys.bonded is False):
                is_known = self.keys.bonded is False and self.keys.anchorage == 0
                yield self._limit(
                    theta, most, Dim.ROTATION, "14.7.5.4", reason=way, inconclusive=_LIFTS * (not is_known)
                )

    @property
    def _is_restrained(self) -> bool:
        return bool(self.keys.anchorage) or self.keys.fixity == "fixed"

    def lift_off(self) -> Iterator[Limit]:
        if self.pad.method == "B":
            yield from self._unless_levelled(PadLimits._edges)

    def shims(self) -> Iterator[Limit]:
        h_s, h_ri, F_y = map(self.pad.given, ("shim", "layer", "shim_strength"))
        needed = {
            "yielding": code.shim_for_service(h_ri=h_ri, sigma_s=self._sigma_s, F_y=F_y),
            "fatigue": code.shim_for_fatigue(h_ri=h_ri, sigma_L=self._stresses["sigma_cy"]),
        }
        return (self._limit(least, h_s, Dim.LENGTH, "14.7.5.3.5", reason=why) for why, least in needed.items())

    def shim_size(self) -> Iterator[Limit]:
        yield self._limit(self.rules.least_shim, self.pad.given("shim"), Dim.LENGTH, "14.7.5.3.5", combination=None)

    def cover(self) -> Iterator[Limit]:
        h_c, most = (
            self.pad.given("cover"),
            code.greatest_cover(h_ri=self.pad.given("layer"), h_c=self.rules.free_cover),
        )
        yield self._limit(h_c, most, Dim.LENGTH, "14.7.5.1", reason="greatest thickness", combination=None)
        if least := self.rules.least_cover:
            yield self._limit(least, h_c, Dim.LENGTH, "14.7.5.1", reason="least thickness", combination=None)

    def deflections(self) -> tuple[Real, Real]:
        """Under traffic, and under the permanent loads with creep."""
        creep, h_rt = code.creep_factor(self.keys.shear_modulus, self.keys.hardness), self.pad.h_rt
        dead, live = map(self.pad.strain, self._stresses.values())
        return code.deflection(epsilon=live, h_rt=h_rt), code.deflection(epsilon=dead, h_rt=h_rt, a_cr=creep)

    def deflection(self) -> Iterator[Limit]:
        if self.seat.is_at_a_joint:
            yield self._limit(self.deflections()[0], code.LIVE_DEFLECTION, Dim.LENGTH, "C14.7.5.3.6")

    def slip(self) -> Iterator[Limit]:
        if not self._is_restrained:
            force, held = self.pad.force(self.seat.deformation), code.friction(P_min=self.seat.least_dead)
            unknown = _SLIPS if self.keys.anchorage is None else ""
            yield self._limit(force, held, Dim.FORCE, "14.8.3.1", inconclusive=unknown)

    def anchorage(self) -> Iterator[Limit]:
        """For a bearing of any kind. One that is held must have some."""
        if self.keys.anchorage or (self.keys.anchorage == 0 and self.keys.fixity not in (None, "free")):
            for name, force in self.seat.factored_forces().items():
                yield self._limit(force, self.keys.anchorage, Dim.FORCE, "14.8.3.1", combination=name)


PAD_CHECKS: dict[str, Callable[[PadLimits], Iterator[Limit]]] = {
    f"bearing.{check.__name__}": check
    for check in (
        PadLimits.compression,
        PadLimits.shear,
        PadLimits.strain,
        PadLimits.stability,
        PadLimits.method,
        PadLimits.lift_off,
        PadLimits.shims,
        PadLimits.shim_size,
        PadLimits.cover,
        PadLimits.deflection,
        PadLimits.slip,
    )
}
"""By the id of their rows."""
