"""The members that a plan or an elevation shows: where each lies on it, and its ratios along its length."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Axis, Check, Floats, InputError, Problem, Profile, Results, is_under_load
from bim_bridge.model.plans import Plan
from bim_bridge_adapters.remarks import in_order

_GAP = 0.1  # Failing stations further apart than this share of a member are not one stretch.
_STRAIGHT = Axis((0.0, 0.0, 0.0), (1.0, 0.0, 0.0))  # The axis of an elevation, and of a member that no model shows.
_CHORDS = 24


class Trace(NamedTuple):
    """One check's ratios, at rising stations."""

    id: str
    stations: Floats
    ratios: Floats
    loaded: bool


class Stretch(NamedTuple):
    start: float
    end: float
    id: str
    ratio: float


@dataclass(frozen=True, eq=False)
class Member:
    """One line on the drawing, whose points are complex numbers. In an elevation it may stand for several elements."""

    name: str
    view: Plan | None
    """The member's elevation, which has notes of its own; None on the plan."""
    checks: Sequence[Check]
    profiles: Sequence[Profile]
    axis: Axis
    origin: complex
    step: complex
    """The drawing's point for a point p of the axis in plan is ``origin + step * p``."""

    def along(self, station: float) -> complex:
        """The unit direction of the stations on the drawing."""
        heading = self.step * complex(*self.axis.tangent(station)[:2])
        return heading / abs(heading)

    def at(self, station: float) -> complex:
        return self.origin + self.step * complex(*self.axis.point(station)[:2])

    def stations(self, start: float, end: float) -> list[float]:
        """Enough stations between two for straight lines to follow the axis."""
        return list(np.linspace(start, end, _CHORDS + 1 if self.axis.curves else 2).tolist())

    @cached_property
    def traces(self) -> list[Trace]:
        """No profile is shown as worse than its rows, which have the last word."""
        rows = [(check, check.ratio) for check in self.checks if check.ratio is not None]
        worst = {(check.element, check.id): ratio for check, ratio in sorted(rows, key=lambda row: row[1])}
        loaded = {check.id for check, _ in rows if is_under_load(check)}
        traces = [
            Trace(check.id, np.array([check.station]), np.array([ratio]), is_under_load(check))
            for check, ratio in rows
            if check.station is not None
        ]
        for profile in (each for each in self.profiles if (each.element, each.id) in worst):
            order = np.argsort(profile.stations, kind="stable")
            capped = np.minimum(profile.ratios, worst[profile.element, profile.id])[order]
            traces.append(Trace(profile.id, profile.stations[order], capped, profile.id in loaded))
        return traces

    @cached_property
    def extent(self) -> tuple[float, float]:
        stations = np.concatenate([trace.stations for trace in self.traces])
        return float(stations.min()), float(stations.max())

    def worst_in(self, start: float, end: float) -> float | None:
        """The worst of the checks under load, and of any other that fails."""
        found = [
            trace.ratios[(trace.stations >= start) & (trace.stations <= end) & ((trace.ratios > 1) | trace.loaded)]
            for trace in self.traces
        ]
        ratios = np.concatenate(found)
        return float(ratios.max()) if ratios.size else None

    def failing(self) -> Iterator[Stretch]:
        gap = _GAP * (self.extent[1] - self.extent[0])
        for id, stations, ratios, _ in self.traces:
            bad = np.flatnonzero(ratios > 1)
            breaks = np.flatnonzero((np.diff(bad) > 1) | (np.diff(stations[bad]) > gap)) + 1
            for run in np.split(bad, breaks) if bad.size else ():
                yield Stretch(float(stations[run[0]]), float(stations[run[-1]]), id, float(ratios[run].max()))


def members_of(plans: Sequence[Plan], results: Results) -> list[Member]:
    """A member that an entry of its own locates is not placed from another's."""
    entries = [(plan, _structure(plan, results)) for plan in plans]
    located = {(structure, plan.element) for plan, structure in entries if plan.view == "plan"}
    members = []
    for plan, structure in entries:
        (first, second), names = plan.points, _names(plan, structure, results)
        lead = plan.element or next(iter(names), None)
        axes = _axes(results, structure) if plan.view == "plan" and names else {}
        axes = axes if lead in axes else {lead: _STRAIGHT}
        start, end = (complex(*axes[lead].point(point.station)[:2]) for point in plan.points)
        step = (complex(*second.at) - complex(*first.at)) / (end - start)
        placing = complex(*first.at) - start * step, step
        if plan.view == "elevation" or not names:
            members.append(
                _member(results, structure, [plan.element] if plan.element else names, axes[lead], placing, plan)
            )
            continue
        members.append(_member(results, structure, [lead], axes[lead], placing))
        for name, axis in axes.items():
            if name != lead and (structure, name) not in located:
                located.add((structure, name))
                members.append(_member(results, structure, [name], axis, placing))
    return [member for member in members if member.traces]


def _structure(plan: Plan, results: Results) -> str:
    names = [row.name for row in results.structures]
    if plan.structure in names or (plan.structure is None and len(names) <= 1):
        return plan.structure or "".join(names)
    cause = (
        f'there is no structure "{plan.structure}"' if plan.structure else "it is not clear which structure it shows"
    )
    raise InputError(Problem(plan.file, cause, f"In its entry in plans, set structure to one of {', '.join(names)}."))


def _names(plan: Plan, structure: str, results: Results) -> list[str | None]:
    """The elements that have stations: those with profiles first, as a deck has but a few."""
    rows = [check for check in results.checks if check.structure == structure]
    known = {row.element for row in rows} | {row.element for row in results.ratings if row.structure == structure}
    if plan.element not in (None, *known) and any(check.station is not None for check in rows):
        remedy = f"In its entry in plans, set element to one of {', '.join(sorted(filter(None, known), key=in_order))}."
        raise InputError(Problem(plan.file, f'{structure} has no element "{plan.element}"', remedy))
    along = [row.element for row in results.profiles if row.structure == structure]
    names = {check.element for check in rows if check.station is not None}
    return sorted(names, key=lambda name: (name not in along, in_order(name)))


def _axes(results: Results, structure: str) -> dict[str | None, Axis]:
    """The axis of each element of the model that lies more level than upright."""
    ours = (each for each in results.subjects if each.structure == structure and each.element)
    return {each.element: each.axis for each in ours if each.axis and abs(each.axis.direction[2]) < 0.5}


def _member(
    results: Results,
    structure: str,
    names: Sequence[str | None],
    axis: Axis,
    placing: tuple[complex, complex],
    view: Plan | None = None,
) -> Member:
    return Member(
        name=(names[0] or structure) if len(names) == 1 else f"{structure}, worst",
        view=view,
        checks=[row for row in results.checks if row.structure == structure and row.element in names],
        profiles=[row for row in results.profiles if row.structure == structure and row.element in names],
        axis=axis,
        origin=placing[0],
        step=placing[1],
    )
