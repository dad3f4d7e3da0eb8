"""The plots of a pier frame."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from bim_bridge.model import Dim, Plot, PlotAxis, Quantity, Series
from bim_bridge_calc.codes.jra.seismic.terms import TYPES
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.mechanics.spectra import MATCHED_PERIODS, response_spectrum
from ..analyse.column import Column
from ..analyse.plane import FramedColumn, Plane
from ..analyse.pushover import Capacity
from ..analyse.time_history import target_of
from ..check.motions import Group
from ..check.responses import envelopes_of
from ..layout import Direction

_MOMENT = PlotAxis("Moment", Dim.MOMENT)
_DISPLACEMENT = PlotAxis("Displacement", Dim.LENGTH)
_HEIGHT = PlotAxis("Height", Dim.DISTANCE)
_MODES_SHOWN = 3
_MOST_POINTS = 2000


def moment_curvature(column: Column, structure: str) -> Plot:
    series = []
    for hinge in column.hinges:
        curve = hinge.weaker.curve
        x_c, F_c, x_y, F_y = curve.trilinear
        label = (f"{hinge.location}, N = ", Quantity(hinge.axial, Dim.FORCE))
        last = max(x_y, curve.fibres.curvature[-1])
        series += [Series(label, *curve.fibres), Series(label, (0, x_c, x_y, last), (0, F_c, F_y, F_y), "dashed")]
        curvatures, moments = zip(curve.first_yield, *curve.ultimate.values(), strict=True)
        series.append(Series("first yield and ultimates", curvatures, moments, "points"))
    way, x = column.way.value, PlotAxis("Curvature", Dim.CURVATURE)
    title = f"{column.name} {way} the bridge: fibre section, and its trilinear form (dashed)"
    return Plot(f"curvature-{way}-{column.name}", title, structure, x, _MOMENT, tuple(series), element=column.name)


def mode_shapes(plane: Plane, structure: str) -> Plot:
    """The modes that move most mass: across the bridge the deck in plan, and otherwise the piers."""
    modes, in_plan = plane.modes, plane.way is Direction.ACROSS and bool(plane.deck)
    lines = [{x: joint.sway for x, joint in plane.deck.items()}] if in_plan else [pier.sways for pier in plane.piers]
    sways = [plane.frame.matrix(list(line.values()))[:, : len(modes.shapes)] @ modes.shapes for line in lines]
    series = []
    for mode in sorted(np.argsort(-modes.mass_ratios)[:_MODES_SHOWN]):
        label = (
            f"mode {mode + 1}, ",
            Quantity(modes.periods[mode], Dim.TIME),
            f", {modes.mass_ratios[mode]:.0%} of the mass",
        )
        largest = max(np.abs(sway[:, mode]).max() for sway in sways) or 1.0
        for line, sway in zip(lines, sways, strict=True):
            shape = sway[:, mode] / largest
            series.append(Series(label, list(line), shape) if in_plan else Series(label, shape, list(line)))
    x, y = (
        (PlotAxis("Station", Dim.DISTANCE), PlotAxis("Sway of the deck"))
        if in_plan
        else (PlotAxis("Sway of each pier"), _HEIGHT)
    )
    return Plot(f"modes-{plane.way.value}", f"Modes {plane.way.value} the bridge", structure, x, y, tuple(series))


def pushover(capacity: Capacity, way: Direction, structure: str) -> Plot:
    x, y, at = capacity.displacements, capacity.coefficients, list(capacity.yields.values())
    series = (Series("frame", x, y), *[Series("a hinge yields", x[at], y[at], "points")] * bool(at))
    marks = tuple((float(x[point]), name) for name, point in list(capacity.yields.items())[:1])
    title = f"Pushover {way.value} the bridge, until a hinge reaches its Type II rotation"
    return Plot(
        f"pushover-{way.value}", title, structure, _DISPLACEMENT, PlotAxis("Acceleration / g"), series, marks=marks
    )


def of_response(plane: Plane, groups: Sequence[Group], structure: str) -> Iterator[Plot]:
    sound = [group for group in groups if not group.fault]
    for group in sound:
        yield _spectra(plane, group, structure)
        yield _displacements(plane, group, structure)
    if sound:
        yield from _envelopes(plane, sound, structure)
        yield from (_loops(pier, sound, structure) for pier in plane.piers)


def _spectra(plane: Plane, group: Group, structure: str) -> Plot:
    periods = MATCHED_PERIODS[max(5.0, 1.5 * plane.period) >= MATCHED_PERIODS]
    series = [
        Series(run.motion_case.name, periods, response_spectrum(*run.motion_case.record, periods)) for run in group.runs
    ]
    with suppress(CannotCheckError):
        series.append(Series("Level 2", periods, target_of(plane.bridge.site, group.kind)(periods), "dashed", "limit"))
    way, axes = plane.way.value, (PlotAxis("Period", Dim.TIME), PlotAxis("Pseudo-acceleration", Dim.ACCELERATION))
    title = f"{TYPES[group.kind]} motions {way} the bridge: spectra at 5 % damping"
    marks = ((plane.period, "main mode"),)
    return Plot(f"spectra-{way}-type{group.kind}", title, structure, *axes, tuple(series), marks=marks)


def _displacements(plane: Plane, group: Group, structure: str) -> Plot:
    pier = max(plane.piers, key=lambda pier: sum(run.response.peak(pier.top) for run in group.runs))
    series = []
    for motion_case, response, _ in group.runs:
        trace = response.traces[pier.top]
        every = len(trace) // _MOST_POINTS + 1
        kept = np.union1d(np.arange(0, len(trace), every), np.flatnonzero(np.diff(np.sign(np.diff(trace)))) + 1)
        series.append(Series(motion_case.name, response.times[kept], trace[kept]))
    way, name = plane.way.value, pier.column.name
    title = f"Top of {name} {way} the bridge, {TYPES[group.kind]}"
    x = PlotAxis("Time", Dim.TIME)
    return Plot(f"history-{way}-type{group.kind}", title, structure, x, _DISPLACEMENT, tuple(series), element=name)


def _envelopes(plane: Plane, groups: Sequence[Group], structure: str) -> Iterator[Plot]:
    way, every = plane.way.value, {pier: [envelopes_of(pier, group) for group in groups] for pier in plane.piers}
    for name, (_, _, dim) in every[plane.piers[0]][0].items():
        series = tuple(
            Series(pier.column.name, np.max([each[name][1] for each in found], axis=0), found[0][name][0])
            for pier, found in every.items()
        )
        title = f"Envelope of {name} {way} the bridge: mean peaks, of the worse type"
        yield Plot(f"{name}-{way}", title, structure, PlotAxis(name.capitalize(), dim), _HEIGHT, series)


def _loops(pier: FramedColumn, groups: Sequence[Group], structure: str) -> Plot:
    """Under the motion that turns a hinge most."""
    springs, runs = pier.springs, [run for group in groups for run in group.runs]
    motion_case, response, _ = max(
        runs, key=lambda run: max(run.response.peak(each.deformation) for each in springs.values())
    )
    series = tuple(
        Series(hinge.location, response.traces[spring.deformation], response.traces[spring.force])
        for hinge, spring in springs.items()
    )
    way, name, x = pier.column.way.value, pier.column.name, PlotAxis("Rotation", Dim.ROTATION)
    title = f"Hinges of {name} {way} the bridge, motion {motion_case.name}"
    return Plot(f"loops-{way}-{name}", title, structure, x, _MOMENT, series, element=name)
