"""Camber, and the girder as it is lifted and hauled."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge_calc.codes.aashto.deck import modulus_of_rupture
from bim_bridge_calc.codes.aashto.prestress import handling as code
from bim_bridge_calc.codes.aashto.prestress import stresses
from bim_bridge_calc.core import CheckLog, Limit, Real, analysed, as_array, as_float, maximum, minimum
from ...precast.layout import PrecastUnit
from .girder import PrecastGirder
from .prestress import Release
from .stresses import compression, early_compression, early_tension, release_fields

_PCI_MULTIPLIERS = (1.80, 1.85)  # On the lift from prestress and on the sag from the girder's weight, at erection.
_CAMBER_ALLOWANCE = 1.02  # On the height of the centre of mass above the roll centre of the truck.
_STEEPEST_TILT = 0.4


def _at_middle(release: Release, unit: PrecastUnit, moment: Real) -> float:
    """The deflection of the middle of a girder under a sagging moment, by virtual work."""
    at = release.places
    own = at.span == unit.span
    x, curvature = at.x[own], as_array(moment / (release.E_ci * at.I))[own]
    middles, bent = (x[:-1] + x[1:]) / 2, (curvature[:-1] + curvature[1:]) / 2
    arm, middle_arm = (np.minimum(each, unit.length - each) / 2 for each in (x, middles))
    ends = curvature * arm
    return as_float(np.diff(x) @ (ends[:-1] + 4 * bent * middle_arm + ends[1:]) / 6)


def camber_at_release(girder: PrecastGirder, unit: PrecastUnit) -> float:
    release = girder.prestress.whole_release
    return _at_middle(release, unit, release.P * release.e - release.moment())


def camber_before_deck(girder: PrecastGirder, unit: PrecastUnit) -> float:
    """With the temporary strands cut: by the creep and the loss of the refined method, or else by PCI's multipliers."""
    prestress, release = girder.prestress, girder.prestress.whole_release
    lift, sag = (_at_middle(release, unit, M) for M in (release.forces[0] * release.permanent[1], release.moment()))
    if prestress.keys.method != "refined":
        return _PCI_MULTIPLIERS[0] * lift - _PCI_MULTIPLIERS[1] * sag
    middle = girder.sides(sum(unit.bearings) / 2)[0]
    left = 1 - prestress.until_deck[middle] / prestress.release.f_pt[middle]
    return float((lift * left - sag) * (1 + prestress.ageing.psi_d[middle]))


class _Handled:
    """The girders on supports near their ends. The force after elastic shortening is taken throughout."""

    def __init__(self, girder: PrecastGirder, key: str) -> None:
        self.release, section = girder.prestress.whole_release, girder.section
        self.at = at = self.release.places
        self.keys = {unit: getattr(unit.keys, key) for unit in girder.units}
        self.id, self.stage = f"prestressed.{key}", key.capitalize()
        self.applies = at.per(lambda unit: self.keys[unit] is not None) > 0
        self.a = self.given("at")
        is_early = key == "lifting"
        self.f_c, E = (
            at.per(section.f_ci if is_early else section.f_c),
            at.per(section.E_ci if is_early else section.E_c),
        )
        self.I_y, self.b_top, self.b_bottom = analysed(
            at.per(lambda unit: (unit.shape.I_y, *unit.shape.flange_widths)), "section properties"
        ).T
        self.M_g = self.release.moment(self.a)
        self.z_0 = code.lateral_deflection(w=self.release.w, E=E, I_y=self.I_y, L=at.length, a=self.a)
        self.offset_factor = np.abs((1 - 2 * self.a / at.length) ** 2 - 1 / 3)
        f_r = modulus_of_rupture(f_c=self.f_c, lambda_c=at.per(section.lambda_c))
        M_g = np.where(np.abs(self.M_g) < 1, 1.0, self.M_g)
        tilts = (
            code.cracking_tilt(f_r=f_r, f_top=self.release.stress(height, self.M_g), I_y=self.I_y, b=b, M_g=M_g)
            for height, b in ((at.h, self.b_top), (0.0, self.b_bottom))
        )
        self.theta_max = minimum(*tilts, _STEEPEST_TILT)

    def given(self, name: str) -> Floats:
        """A key of each girder. One that is not handled so borrows another's, and its limits do not apply."""
        any_keys = next(filter(None, self.keys.values()))
        return self.at.per(lambda unit: getattr(self.keys[unit] or any_keys, name))

    def plumb(self, impact: float) -> Iterator[Limit]:
        for factor in dict.fromkeys((1 - impact, 1 + impact)):
            for limits, name in ((early_compression, "compression"), (early_tension, "tension")):
                yield from limits(self.release, f"{self.id}.{name}", self.stage, factor * self.M_g, self.f_c)

    def safety(self, least: float, factor: Real, reason: str) -> Limit:
        fields = release_fields(self.release)
        return Limit(least, factor, Dim.NONE, "5.5.4.3", self.stage, reason, id=f"{self.id}.stability", **fields)

    def tilted(self, theta: Floats) -> Iterator[Limit]:
        limit = stresses.compression_limit(k=stresses.TILTED, phi_w=1.0, f_c=self.f_c)
        for face, height, b in (("top", self.at.h, self.b_top), ("bottom", 0.0, self.b_bottom)):
            f = code.tip_stress(f=self.release.stress(height, self.M_g), M_g=self.M_g, theta=theta, b=b, I_y=self.I_y)
            reason, fields = f"tip of the {face} flange, tilted", release_fields(self.release)
            yield Limit(
                compression(f),
                limit,
                Dim.STRESS,
                "5.9.2.3.1a",
                self.stage,
                reason,
                id=f"{self.id}.compression",
                **fields,
            )


def _tilt(moment_arm: Real, restoring_arm: Real) -> Floats:
    """The tilt at equilibrium. A girder that has none fails its check of stability."""
    return np.asarray(np.minimum(moment_arm / np.maximum(restoring_arm, 1e-6), _STEEPEST_TILT))


def _lifting(girder: PrecastGirder, held: _Handled) -> Iterator[Limit]:
    at, camber = held.at, held.at.per(lambda unit: max(camber_at_release(girder, unit), 0.0))
    y_r = np.maximum(at.h - at.y_b + held.given("loop_height") - camber * held.offset_factor, 0)
    arms = {"y_r": y_r, "z_0": held.z_0, "e_i": code.LIFTING_SWEEP * at.length * held.offset_factor + code.LOOP_OFFSET}
    against_cracking = code.hanging_safety(theta_max=held.theta_max, **arms)
    least = np.array([np.min(against_cracking[at.span == unit.span]) for unit in girder.units])[at.span]
    yield held.safety(code.AGAINST_CRACKING, against_cracking, "against cracking")
    yield held.safety(code.AGAINST_FAILURE, maximum(code.hanging_safety_at_failure(**arms), least), "against failure")
    yield from (*held.plumb(0.0), *held.tilted(_tilt(arms["e_i"], y_r - held.z_0)))


def _hauling(girder: PrecastGirder, held: _Handled) -> Iterator[Limit]:
    at, h_r, alpha = held.at, held.given("roll_centre_height"), held.given("superelevation")
    r = held.given("roll_stiffness") / (held.release.w * at.length)
    y = _CAMBER_ALLOWANCE * (held.given("soffit_height") + at.y_b - h_r)
    e_i = code.HAULING_SWEEP * at.length * held.offset_factor + code.BUNK_OFFSET
    arms = {"r": r, "y": y, "z_0": held.z_0, "e_i": e_i, "alpha": alpha}
    yield held.safety(code.AGAINST_CRACKING, code.hauling_safety(theta_max=held.theta_max, **arms), "against cracking")
    rollover = code.rollover_safety(z_max=held.given("wheel_spacing") / 2, h_r=h_r, **arms)
    yield held.safety(code.AGAINST_FAILURE, rollover, "against rolling over")
    yield from (*held.plumb(code.HAULING_IMPACT), *held.tilted(_tilt(alpha * r + e_i, r - y - held.z_0)))


def check(girder: PrecastGirder, log: CheckLog) -> None:
    """A stage whose supports are not given is named as left out."""
    for key, limits in (("lifting", _lifting), ("hauling", _hauling)):
        given = [getattr(keys, key) is not None for keys in girder.bridge.line(girder.name).by_span or ()]
        if not all(given):
            log.leave_out(f"{key} of the girders")
        if any(given):
            with log.attempt(f"prestressed.{key}", article="5.5.4.3"):
                held = _Handled(girder, key)
                log.record(*(replace(limit, applies=held.applies) for limit in limits(girder, held)))
