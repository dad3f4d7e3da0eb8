"""The checks of one pier. Each demand is the mean, over the motions of a type, of its peak in each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import Apply, Dim, Expression, Floats, Symbol, Working
from bim_bridge.model.pier import Springs
from bim_bridge.model.working import Source
from bim_bridge_calc.codes.jra.seismic import demands, hinges
from bim_bridge_calc.codes.jra.seismic.terms import PAPER, TABLE_4, TYPES
from bim_bridge_calc.core import CheckLog, Real, analysed, as_array, cautions_at, maximum, minimum, named, where
from bim_bridge_calc.core.provenance import Positions, has_cautions, resting_on, source_at, with_provenance
from bim_bridge_calc.mechanics.dynamic_frame import GAUSS_POINTS, LinearForm
from ..analyse.column import Column
from ..analyse.plane import FramedColumn, Plane
from ..analyse.section import Point
from ..analyse.strength import shear_strength
from ..analyse.time_history import Run
from ..layout import Direction
from .motions import ARTICLE, Group

ARTICLES = {
    "rotation": TABLE_4,
    "shear": TABLE_4,
    "web_crushing": "JRA III, 4.3.4",
    "residual": TABLE_4,
    "outside_hinges": f"{PAPER}, 6.3 (9) d",
}
_SQUAT = 2.5
_WIDEST_PITCH = 150.0
_MOST_SECOND_ORDER = 0.1


def leave_unchecked(way: Direction, reason: str, log: CheckLog, location: str | None = None) -> None:
    for name, article in ARTICLES.items():
        log.not_checked(way.id(name), reason, article=article, location=location)


def check(pier: FramedColumn, groups: Sequence[Group], plane: Plane, log: CheckLog) -> None:
    column, way = pier.column, plane.way
    if column.is_framed and column.pier.initial_moments is None:
        reason = "needs initial_moments: the other checks start from no moment of dead load, creep or shrinkage"
        log.not_checked(way.id("initial_moments"), reason, article=f"{PAPER}, 6.3 (7)")
    peaks = []
    for group in groups:
        if group.fault:
            leave_unchecked(way, group.fault, log, TYPES[group.kind])
            continue
        case = _Case(pier, group, plane, log)
        case.rotation()
        case.shear()
        case.residual()
        case.outside_hinges()
        case.envelopes()
        peaks.append(case.peak(pier.top))
        log.value(way.id(f"peak_displacement.type{group.kind}"), peaks[-1], Dim.LENGTH, station=column.height)
    if peaks:
        log.value(way.id("peak_displacement"), max(peaks), Dim.LENGTH, station=column.height)


def envelopes_of(pier: FramedColumn, group: Group) -> dict[str, tuple[list[float], Floats, Dim]]:
    """Stations and mean peaks up the pier."""
    ends = [z for member in pier.members for z in (member.bottom, member.top)]
    bendings = [member.bending for member in pier.members]
    return {
        "moment": (ends, mean_peaks(group, [gauge for each in bendings for gauge in each.moments]), Dim.MOMENT),
        "shear": (ends, mean_peaks(group, [each.shear for each in bendings]).repeat(2), Dim.FORCE),
        "displacement": (list(pier.sways), mean_peaks(group, list(pier.sways.values())), Dim.LENGTH),
    }


@dataclass(frozen=True)
class _Case:
    """One pier under one type of motion."""

    pier: FramedColumn
    group: Group
    plane: Plane
    log: CheckLog

    def peak(self, gauge: LinearForm) -> float:
        return float(mean_peaks(self.group, [gauge])[0])

    def enter(self, name: str, demand: Real, capacity: Real, dim: Dim, *cautions: str, **place: Any) -> None:
        """A demand rests on the skeletons of all the piers that were shaken."""
        self.log.check(
            self.plane.way.id(name),
            resting_on(demand, *(each.column.hinges[0].weaker.theta_y for each in self.plane.piers)),
            capacity,
            dim,
            ARTICLES[name],
            TYPES[self.group.kind],
            cautions=(*self.group.cautions, *self._cautions(), *cautions),
            **place,
        )

    def _cautions(self) -> Iterator[str]:
        column = self.pier.column
        strength = sum(hinge.weaker.curve.design.moment for hinge in column.hinges)
        if not self.plane.options.p_delta and column.load * self.peak(self.pier.top) > _MOST_SECOND_ORDER * strength:
            yield "The dead load on the displaced pier takes over a tenth of its strength: set analysis.p_delta."
        if column.way is Direction.ALONG and column.pier.top == "sliding":
            yield "The friction of sliding bearings is left out."
        if column.shear_span < _SQUAT * column.section.outer.depth:
            yield f"The shear span is under {_SQUAT} depths, and shear deformation is left out."

    def rotation(self) -> None:
        for hinge, spring in self.pier.springs.items():
            demand, capacity = self._mean_rotation(spring.deformation), hinge.allowable(self.group.kind)
            place = {"stations": hinge.station, "location": hinge.location}
            self.enter("rotation", demand, capacity, Dim.ROTATION, *_hinge_cautions(self.pier.column), **place)

    def _mean_rotation(self, gauge: LinearForm) -> Real:
        def peak(run: Run) -> Real:
            (most,), (least,) = extremes(run, [gauge])
            return demands.peak_rotation(theta_max=most, theta_min=least)

        return mean_over(self.group, peak, "theta", Dim.ROTATION)

    def shear(self) -> None:
        way, members, column = self.plane.way, self.pier.members, self.pier.column

        def peak(run: Run) -> Real:
            S_max, S_min = extremes(run, [member.bending.shear for member in members])
            return demands.peak_shear(S_max=S_max, S_min=S_min)

        with self.log.attempt(way.id("shear"), way.id("web_crushing")):
            strength = shear_strength(column.section, self.group.kind, column.clear_height)
            demand = mean_over(self.group, peak, "S", Dim.FORCE)
            stations = [(member.bottom + member.top) / 2 for member in members]
            self.enter("shear", demand, strength.S_u, Dim.FORCE, stations=stations)
            self.enter("web_crushing", demand, strength.S_uc, Dim.FORCE, stations=stations)

    def residual(self) -> None:
        """The paper reads it from the history. An ordinary pier is the code's, so must meet the code's estimate too."""
        column, top, group = self.pier.column, self.pier.top, self.group

        def peak(run: Run) -> Real:
            (most,), (least,) = extremes(run, [top])
            return demands.peak_sway(delta_max=most, delta_min=least)

        def at_rest(run: Run) -> Real:
            return demands.sway_at_rest(delta_rest=analysed(run.residual(top), _history(run)))

        delta_max, allowed = mean_over(group, peak, "delta_max", Dim.LENGTH), hinges.allowable_residual(h=column.height)
        estimate = hinges.estimated_residual(delta_max=delta_max, delta_y=_yield_displacement(column))
        id = column.way.id(f"estimated_residual.type{group.kind}")
        self.log.value(id, estimate, Dim.LENGTH, station=column.height)
        demand = mean_over(group, at_rest, "delta_R", Dim.LENGTH)
        cautions = []
        if not column.section.is_composite and column.importance == "B":
            demand = maximum(demand, estimate)
        elif estimate > allowed:
            cautions.append("The code's own estimate of residual displacement, from the peak, is over the limit.")
        self.enter("residual", demand, allowed, Dim.LENGTH, *cautions, stations=column.height)

    def outside_hinges(self) -> None:
        stations, reached, at_yield = curvatures(self.pier, self.group, linear=self.plane.members == "linear")
        self.enter("outside_hinges", reached, at_yield, Dim.CURVATURE, stations=stations)

    def envelopes(self) -> None:
        for name, (stations, peaks, dim) in envelopes_of(self.pier, self.group).items():
            smooth = peaks if name != "moment" else np.array([peaks[np.equal(stations, z)].max() for z in stations])
            self.log.diagram(self.plane.way.id(f"{name}.type{self.group.kind}"), stations, smooth, dim)


def _hinge_cautions(column: Column) -> Iterator[str]:
    section = column.section
    if section.is_composite:
        yield "The ductilities of 6 and 12 presume the detailing of the composite pier's manual, which is not checked."
    elif section.pipes or section.ties.is_strand:
        yield "Without both strand and pipes that are a third of its steel, it is judged as an ordinary pier."
    if section.ties.pitch > _WIDEST_PITCH:
        yield f"The ties are over {_WIDEST_PITCH:.0f} mm apart, so the bars may buckle before the hinge turns this far."
    if section.void:
        yield "The hinge is hollow: the buckling of its walls and inner bars is not checked."


def _yield_displacement(column: Column) -> Real:
    """A deck that bends would add to it, so leaving that out is safe."""
    side, base, h = column.hinges[0].weaker, column.pier.base, column.shear_span
    phi_y, M_y = side.curve.design
    delta_F = 0.0
    if isinstance(base, Springs):
        sway, tilt = (getattr(base, column.way.key(key)) for key in ("horizontal", "rotation"))
        delta_F = hinges.foundation_sway(M_y=M_y, h=h, k_h=sway, k_r=tilt)
    spans = len(column.hinges)
    return hinges.yield_displacement(
        n=spans, theta_y=side.theta_y, phi_y=phi_y, h=h, L_p=column.hinge_length, delta_F=delta_F
    )


class Curvatures(NamedTuple):
    stations: Floats
    reached: Real
    at_yield: Real


def curvatures(pier: FramedColumn, group: Group, *, linear: bool) -> Curvatures:
    """At the Gauss points by their curvature, and at the members' ends by that which their moment needs."""
    places, gauges, is_moment = zip(*_places(pier, linear=linear), strict=True)
    z = analysed(as_array(places), "a section of the frame model")
    sides = [_skeleton(pier.column, side, z) for side in (0, 1)]

    def ductility(peak: Floats, cracking: Point, design: Point) -> Real:
        (phi_cr, M_cr), (phi_y, M_y) = cracking, design
        if linear:
            return demands.linear_ductility(M_max=peak, M_y=M_y)
        needed = demands.curvature_on_skeleton(M_max=peak, M_cr=M_cr, M_y=M_y, phi_cr=phi_cr, phi_y=phi_y)
        return demands.curvature_ductility(phi_max=where(np.array(is_moment), needed, peak), phi_y=phi_y)

    def worse_side(run: Run) -> Real:
        greatest, least = extremes(run, gauges)
        return maximum(ductility(greatest, *sides[0]), ductility(-least, *sides[1]))

    phi_y = minimum(*(design.curvature for _, design in sides))
    mu_phi = mean_over(group, worse_side, "mu_phi", Dim.NONE)
    return Curvatures(z, demands.shaft_curvature(mu_phi=mu_phi, phi_y=phi_y), phi_y)


def _places(pier: FramedColumn, *, linear: bool) -> list[tuple[float, LinearForm, bool]]:
    """Station, gauge, and whether that reads a moment."""
    places: list[tuple[float, LinearForm, bool]] = []
    for bottom, top, bending, _ in (member for member in pier.members if member.in_shaft):
        places += [(z, moment, True) for z, moment in zip((bottom, top), bending.moments, strict=True)]
        inside = zip(GAUSS_POINTS, bending.curvatures, strict=True)
        places += [] if linear else [(bottom + at * (top - bottom), curvature, False) for at, curvature in inside]
    return sorted(places, key=lambda place: place[0])


def _skeleton(column: Column, side: int, z: Floats) -> tuple[Point, Point]:
    """Cracking and yield at each station, between those of the two ends."""
    H = column.clear_height
    base, top = column.curves[0.0][side], column.curves[H][side]

    def point(name: str, at_base: Point, at_top: Point) -> Point:
        phi = demands.curvature_between(phi_base=at_base.curvature, phi_top=at_top.curvature, z=z, H=H)
        M = demands.moment_between(M_base=at_base.moment, M_top=at_top.moment, z=z, H=H)
        return Point(named(phi, f"phi_{name}"), named(M, f"M_{name}"))

    return point("cr", base.cracking, top.cracking), point("y", base.design, top.design)


@dataclass(frozen=True, eq=False)
class _Mean:
    """The mean of any number of terms, which a provision's fixed arguments could not take."""

    terms: dict[str, Real]
    symbol: str
    dim: Dim

    @property
    def is_cautioned(self) -> bool:
        return any(map(has_cautions, self.terms.values()))

    def cautions(self, positions: Positions) -> Iterator[str]:
        for term in self.terms.values():
            yield from cautions_at(term, np.shape(term), positions)

    @property
    def ingredients(self) -> tuple[Real, ...]:
        return tuple(self.terms.values())

    def source(self, position: int) -> Source:
        sources = {name: source_at(term, np.shape(term), position) for name, term in self.terms.items()}
        numbers = {name: float(np.ravel(term)[position]) for name, term in self.terms.items()}
        symbols: list[Expression] = [
            Symbol(name, number, self.dim, None, "the peak under one motion", sources[name])
            for name, number in numbers.items()
        ]
        total = reduce(lambda left, right: Apply("+", (left, right)), symbols)
        title = "Mean over the different motions."
        result = Symbol(self.symbol, sum(numbers.values()) / len(numbers), self.dim, meaning=title)
        mean = Working(result, Apply("/", (total, float(len(numbers)))), ARTICLE, title)
        return Source("step", step=mean, parts=tuple(sources.values()))


def mean_over(group: Group, of: Callable[[Run], Real], symbol: str, dim: Dim) -> Real:
    """``of`` gives the result of a provision. Of the runs of one record, the worst stands for it."""
    terms: dict[str, Real] = {}
    for number, runs in enumerate(group.records, 1):
        name = f"{symbol}_{number}"
        terms[name] = maximum(*(named(of(run), name, f"under motion {run.motion_case.name}") for run in runs))
    return with_provenance(np.mean(list(terms.values()), axis=0), _Mean(terms, symbol, dim))


def extremes(run: Run, gauges: Sequence[LinearForm]) -> tuple[Floats, Floats]:
    """The greatest and the least of each."""
    response = run.response
    most, least = (as_array([side[each] for each in gauges]) for side in (response.greatest, response.least))
    return analysed((most, least), _history(run))


def _history(run: Run) -> str:
    return f"time history under motion {run.motion_case.name}"


def mean_peaks(group: Group, gauges: Sequence[LinearForm]) -> Floats:
    """The same mean without a working, for diagrams."""
    peaks = [np.abs([extremes(run, gauges) for run in runs]).max(axis=(0, 1)) for runs in group.records]
    return np.asarray(np.mean(peaks, axis=0))
