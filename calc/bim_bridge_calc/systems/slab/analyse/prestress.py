"""Post-tensioning: the losses, and the secondary effects of its equivalent loads on the grillage."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats, Ints
from bim_bridge.model.slab import Prestress, Tendon
from bim_bridge_calc.codes.jra import concrete
from bim_bridge_calc.codes.jra.materials import STEEL_MODULUS
from bim_bridge_calc.core import (
    CannotCheckError,
    Real,
    analysed,
    as_array,
    iterated_value,
    maximum,
    minimum,
    named,
    need,
    where,
)
from bim_bridge_calc.mechanics.bisection import first_true
from .. import profiles
from .grid import Effects, Grid, together

_PIECES = 180  # The number of pieces of a tendon in each span.
_REVERSE_CURVE = 0.1  # The share of a span in which a tendon levels out towards an inner support.
_SET = "Loss by anchor set: friction is reversed from the jack until the shortening equals prestress.anchor_set."
_MEAN = "Mean stress in the web's unlike tendons, after friction and anchor set are worked out along each."


class Bundle(NamedTuple):
    """All the tendons of a web, as locked off, at some stations."""

    area: Floats
    force: Floats
    moment: Floats
    """Primary: about the slab's axis, and hogging for a tendon below it."""
    shear: Floats
    """What their slope carries of a positive shear."""
    first_moment: Floats
    """The first moment of the tendons' area, about the soffit."""
    profiles: Floats
    """How many different ones pass there."""
    turned: Floats
    run: Floats
    set_loss: Floats
    """Where just one does: its turn and its length from the jack, and the stress that anchor set takes."""
    peak: Floats
    """The highest stress in any."""


def lock_off(stress: Floats, x: Floats, draw_in: float) -> Floats:
    """The stress after the wedges at the jack draw in. Friction reverses, so its line is mirrored."""

    def shortening(level: float) -> float:
        return float(np.trapezoid(2 * np.maximum(stress - level, 0.0), x)) / STEEL_MODULUS

    mirror = first_true(lambda level: shortening(level) <= draw_in, 0.0, float(stress.max()))
    return np.asarray(np.minimum(stress, 2 * mirror - stress))


def _after_friction(turned: Floats, run: Floats, given: Prestress) -> Real:
    return concrete.stress_after_friction(
        sigma_pj=need(given.jacking_stress, "prestress.jacking_stress"),
        mu=concrete.FRICTION if given.friction is None else given.friction,
        alpha=turned,
        lambda_=concrete.WOBBLE if given.wobble is None else given.wobble,
        x=run,
    )


class Stressed(NamedTuple):
    """Along one tendon: its turn and length from its jack, its loss by anchor set, and the stress that is left."""

    turned: Floats
    run: Floats
    set_loss: Floats
    stress: Floats


def stress_along(x: Floats, slopes: Floats, given: Prestress) -> Stressed:
    if given.transfer_stress:
        return Stressed(0 * x, 0 * x, 0 * x, np.full(len(x), given.transfer_stress))
    from_start = np.array([np.r_[0, np.cumsum(np.abs(np.diff(np.arctan(slopes))))], x - x[0]])
    from_end = from_start[:, -1:] - from_start
    forward, backward = (np.asarray(_after_friction(turn, run, given)) for turn, run in (from_start, from_end))
    draw_in, ends = need(given.anchor_set, "prestress.anchor_set"), need(given.stressed_from, "prestress.stressed_from")
    if ends == "start":
        meet, stress = len(x), lock_off(forward, x, draw_in)
    elif ends == "end":
        meet, stress = 0, lock_off(backward, x, draw_in)
    else:
        rubs = forward[-1] < forward[0]
        meet = int(np.clip(np.abs(forward - backward).argmin(), 1, len(x) - 2)) if rubs else len(x) // 2
        first, second = (
            lock_off(forward[: meet + 1], x[: meet + 1], draw_in),
            lock_off(backward[meet:], x[meet:], draw_in),
        )
        stress = np.concatenate([first[:-1], [(first[-1] + second[0]) / 2], second[1:]])
    is_near_start = np.arange(len(x)) < meet
    turned, run = np.where(is_near_start, from_start, from_end)
    return Stressed(turned, run, np.where(is_near_start, forward, backward) - stress, stress)


def _levelled(fall: Floats, at: Floats, supports: Floats, span: Ints) -> Floats:
    """The slope that counts in shear. A profile may have a cusp on an inner support, but a tendon is level there."""
    behind, ahead = at - supports[span], supports[span + 1] - at
    is_inner = np.where(fall > 0, span > 0, span < len(supports) - 2)
    reach = np.where(fall > 0, behind, ahead) / (_REVERSE_CURVE * (behind + ahead))
    return np.asarray(fall * np.where(is_inner, np.minimum(reach, 1), 1))


def _bundle(grid: Grid, web: int, tendons: list[Tendon], given: Prestress, at: Floats, span: Ints) -> Bundle:
    """``span`` says on which side of an inner support each station is, as the slope may turn there."""
    supports = grid.layout.stations_of(web)
    sums = np.zeros((len(Bundle._fields), len(at)))
    inside = np.clip(at, supports[span] + 1, supports[span + 1] - 1)
    for tendon in tendons:
        area = tendon.count * need(tendon.area or given.area, "prestress.area")
        first, last = profiles.extent(tendon, supports)
        edges = np.linspace(first, last, _PIECES * grid.layout.last + 1)
        slopes = np.gradient(profiles.heights(tendon, supports, edges), edges, edge_order=2)
        here = (at >= first - profiles.ANCHOR) & (at <= last + profiles.ANCHOR)
        *losses, stress = (here * np.interp(at, edges, each) for each in stress_along(edges, slopes, given))
        level, ahead, behind = (profiles.heights(tendon, supports, x) for x in (at, inside + 0.5, inside - 0.5))
        force, fall = area * stress, _levelled(np.sin(np.arctan(behind - ahead)), at, supports, span)
        moment = force * (level - grid.section.axis)
        sums[:-1] += [area * here, force, moment, force * fall, area * here * level, here, *losses]
        sums[-1] = np.maximum(sums[-1], stress)
    return Bundle(*sums)


@dataclass(frozen=True, eq=False)
class Stage:
    """The prestress at one time, at the stations."""

    stress: Real
    """The mean of a web's tendons."""
    peak: Real
    force: Real
    eccentricity: Floats
    """The eccentricity of the force, above the slab's axis."""
    slope: Floats
    """The angle at which it falls along the stations, as far as that counts in shear."""
    least_axial: Real
    most_axial: Real
    """The web's share of the thrust on the whole slab. Near the ends it may still be its own tendons' force."""
    secondary: Effects

    def moment(self, sign: int = 1) -> Real:
        """Primary, and positive in the sense of ``sign``."""
        return concrete.primary_moment(P_p=self.force, e=sign * self.eccentricity)

    def shear(self, sign: int = 1) -> Real:
        """What the slope of the tendons carries of a shear of this sign."""
        return concrete.tendon_shear(P_p=self.force, theta=sign * self.slope)


class Tendons:
    def __init__(self, grid: Grid, modulus: float) -> None:
        slab, stations = grid.layout.slab, grid.stations
        tendons = need(slab.tendons, "tendons")
        if not tendons:
            raise CannotCheckError("the slab has no tendons, and the webs of a reinforced slab are not covered")
        self.grid, self.given = grid, slab.prestress or Prestress()
        self.n = concrete.modular_ratio(E_p=STEEL_MODULUS, E_c=modulus)
        self._of_web = [stations.web == web for web in range(len(grid.along))]
        self._loads, bundles = [], []
        for web, ours in enumerate(self._of_web):
            points, lengths = grid.grillage.quadrature(grid.along[web])
            nodes = grid.nodes_of(web)[1]
            at = np.repeat(nodes[:-1] - nodes[0], 4) + 4 * lengths * points.share
            spans = np.r_[stations.span[ours], np.searchsorted(grid.layout.stations_of(web), at) - 1]
            both = _bundle(grid, web, profiles.in_web(tendons, web), self.given, np.r_[stations.at[ours], at], spans)
            bundles.append(np.array(both)[:, : -len(at)])
            self._loads.append((points, at, both.moment[-len(at) :] * lengths))
        self.locked = Bundle(*analysed(np.concatenate(bundles, axis=1), "the tendons along their profiles"))
        self.area, self.present = self.locked.area, self.locked.area > 0
        self._area = np.where(self.present, self.area, 1.0)
        self.level = np.where(self.present, self.locked.first_moment / self._area, grid.section.axis)
        """The level of the tendons' centroid, above the soffit."""
        self._initial = np.where(self.present, self.locked.force / self._area, 1e3)
        """The tendons' mean stress as locked off; where there are none, any number that may be divided by."""

    def _locked_stress(self) -> Real:
        """The stress as locked off, with its working."""
        if self.given.transfer_stress:
            return self._initial
        locked = self.locked
        set_loss = iterated_value(locked.set_loss, "Delta_sigma_set", Dim.STRESS, by="bisection", title=_SET)
        sigma_px = _after_friction(locked.turned, locked.run, self.given)
        mean = iterated_value(self._initial, "sigma_pi", Dim.STRESS, by="averaging", title=_MEAN)
        return where(locked.profiles == 1, concrete.stress_after_set(sigma_px=sigma_px, Delta_sigma_set=set_loss), mean)

    def _stage(self, stress: Real) -> Stage:
        grid, at = self.grid, self.grid.stations.at
        if not np.all(np.asarray(stress)[self.present] > 0):
            raise CannotCheckError("the losses leave no stress in a tendon")
        kept = np.where(self.present, stress / self._initial, 1.0)
        moments = [
            primary * np.interp(x, at[ours], kept[ours])
            for (_, x, primary), ours in zip(self._loads, self._of_web, strict=True)
        ]
        loads = grid.grillage.prestress_loads(together([each[0] for each in self._loads]), np.concatenate(moments))
        secondary = grid.effects(grid.readings.restrained(loads[:, None])[:, 0])
        locked = self.locked
        force = where(self.present, concrete.tendon_force(A_p=self.area, sigma_p=stress), 0.0)
        highest = concrete.highest_stress(sigma_p=stress, sigma_pi_max=locked.peak, sigma_pi=self._initial)
        eccentricity, sine = as_array([locked.moment, locked.shear]) / (self._initial * self._area)
        peak = where(locked.profiles == 1, stress, highest)
        return Stage(stress, peak, force, eccentricity, np.arcsin(sine), *self._axial(force), secondary)

    def _axial(self, force: Real) -> tuple[Real, Real]:
        section, stations = self.grid.section, self.grid.stations
        length = (self.grid.supports[-1] - self.grid.supports[0])[stations.web]
        share = stations.at / length
        forces = analysed(
            as_array([np.interp(share, share[ours], force[ours]) for ours in self._of_web]),
            "the force in the tendons of each web",
        )
        centroids = as_array([web.centroid[0] for web in section.webs])
        centre = np.average(centroids, weights=section.areas)
        y = centroids - centre
        shared = concrete.shared_thrust(
            A=section.areas[stations.web],
            P_all=forces.sum(axis=0),
            A_all=section.areas.sum(),
            M_plan=(section.lines - centre) @ forces,
            y=y[stations.web],
            I_plan=section.areas @ y**2,
        )
        own = where(np.minimum(stations.at, length - stations.at) < section.width / 2, force, shared)
        return minimum(shared, own), maximum(shared, own)

    def _concrete_at_tendons(self, stage: Stage, M_D: Floats | float, symbol: str, remark: str) -> Real:
        """The stage's forces enter as plain numbers, or every check would repeat their working for each stage."""
        section, web = self.grid.section, self.grid.stations.web
        stress = concrete.concrete_at_tendons(
            P=as_array(stage.most_axial),
            A=section.areas[web],
            M_P=as_array(stage.moment()),
            M_S=stage.secondary.moment,
            M_D=M_D,
            e=section.axis - self.level,
            I=section.inertias[web],
        )
        return named(stress, symbol, remark)

    def at_transfer(self, own_weight: Effects) -> Stage:
        locked = self._stage(self._locked_stress())
        if self.given.transfer_stress:
            return locked
        sigma_cpg = self._concrete_at_tendons(locked, own_weight.moment, "sigma_cpg", "as locked off, with own weight")
        return self._stage(concrete.stress_at_transfer(sigma_pi=locked.stress, n=self.n, sigma_cpg=sigma_cpg))

    def after_losses(self, transfer: Stage, dead: Effects) -> Stage:
        if self.given.effective_stress:
            if np.any(self.given.effective_stress > np.asarray(transfer.stress)[self.present] * (1 + 1e-9)):
                raise CannotCheckError("prestress.effective_stress is more than a tendon has just after transfer")
            return self._stage(np.full(len(self.area), self.given.effective_stress))
        stress = concrete.effective_stress(
            sigma_pt=transfer.stress,
            sigma_cp=self._concrete_at_tendons(transfer, dead.moment, "sigma_cp", "after transfer, with all dead load"),
            sigma_cpt=self._concrete_at_tendons(transfer, 0.0, "sigma_cpt", "after transfer, from prestress alone"),
            E_p=STEEL_MODULUS,
            n=self.n,
            phi=need(self.given.creep, "prestress.creep"),
            epsilon_s=need(self.given.shrinkage, "prestress.shrinkage"),
            gamma=need(self.given.relaxation, "prestress.relaxation"),
        )
        return self._stage(stress)
