"""The values, tables and histories that go with the checks."""

import math
from collections.abc import Sequence

import numpy as np

from bim_bridge.model import Dim, Floats, History, Quantity, Schedule
from bim_bridge_calc.codes.jra.seismic.terms import TYPES
from bim_bridge_calc.core import CheckLog
from ..analyse.column import Column
from ..analyse.plane import Plane
from ..analyse.pushover import Capacity
from ..analyse.time_history import Run
from ..layout import Direction


def enter_hinges(column: Column, log: CheckLog) -> None:
    """Records the hinges of the weaker side, where the two differ."""
    for hinge in column.hinges:
        side = hinge.weaker
        values = {
            "axial_force": (hinge.axial, Dim.FORCE),
            "cracking_moment": (side.curve.cracking.moment, Dim.MOMENT),
            "moment_capacity": (side.curve.design.moment, Dim.MOMENT),
            "yield_curvature": (side.curve.design.curvature, Dim.CURVATURE),
            "hinge_length": (column.hinge_length, Dim.LENGTH),
            "yield_rotation": (side.theta_y, Dim.ROTATION),
            **{f"allowable_ductility.type{kind}": (side.ductility[kind], Dim.NONE) for kind in TYPES},
            **{f"allowable_rotation.type{kind}": (hinge.allowable(kind), Dim.ROTATION) for kind in TYPES},
        }
        for name, (value, dim) in values.items():
            log.value(column.way.id(name), value, dim, station=hinge.station, location=hinge.location)


def enter_modes(plane: Plane, log: CheckLog) -> None:
    way, modes = plane.way, plane.modes
    log.value(way.id("period"), modes.periods[0], Dim.TIME)
    log.value(way.id("main_mode.period"), plane.period, Dim.TIME)
    log.value(way.id("main_mode.mass_ratio"), modes.mass_ratios[modes.main], Dim.NONE)
    log.value(way.id("main_mode.damping"), modes.damping[modes.main], Dim.NONE)
    rows = tuple(
        (str(number), (Quantity(period, Dim.TIME),), f"{mass:.1%}", f"{damping:.1%}")
        for number, (period, mass, damping) in enumerate(
            zip(modes.periods, modes.mass_ratios, modes.damping, strict=True), 1
        )
    )
    header, title = (
        ("Mode", "Period", "Effective mass", "Damping"),
        f"Modes {way.value} the bridge, with the shafts at yield stiffness",
    )
    log.schedules.append(Schedule(f"modes-{way.value}", title, log.structure, header, rows))


def enter_capacity(capacity: Capacity, way: Direction, log: CheckLog) -> None:
    points = {"first_yield": next(iter(capacity.yields.values()), None), "end": len(capacity.coefficients) - 1}
    for name, at in points.items():
        if at is not None:
            log.value(way.id(f"pushover.{name}.coefficient"), capacity.coefficients[at], Dim.NONE)
            log.value(way.id(f"pushover.{name}.displacement"), capacity.displacements[at], Dim.LENGTH)


def enter_runs(plane: Plane, runs: Sequence[Run], log: CheckLog) -> None:
    rows = tuple(
        (
            motion_case.name + " (synthetic)" * (motion_case.synthetic and "synthetic" not in motion_case.name),
            TYPES[motion_case.kind],
            (Quantity(float(np.abs(motion_case.record.accelerations).max()), Dim.ACCELERATION),),
            (Quantity(max(response.peak(pier.top) for pier in plane.piers), Dim.LENGTH),)
            if response.stopped is None
            else f"stopped at {response.stopped:.3f} s",
            str(response.divided),
            f"{response.energy.error:.3%}",
        )
        for motion_case, response, _ in runs
    )
    header = ("Motion", "Type", "Peak acceleration", "Peak displacement", "Steps divided", "Energy error")
    way = plane.way.value
    log.schedules.append(Schedule(f"motions-{way}", f"Motions {way} the bridge", log.structure, header, rows))


def history(plane: Plane, run: Run, structure: str) -> History:
    (values, step), times, traces = run.motion_case.record, run.response.times, run.response.traces
    ground = np.interp(times, np.arange(len(values)) * step, values, right=0.0)
    columns = [("time", Dim.TIME, times), ("ground acceleration", Dim.ACCELERATION, ground)]
    for pier in plane.piers:
        name = pier.column.name
        columns.append((f"{name} displacement", Dim.LENGTH, traces[pier.top]))
        columns.append((f"{name} base shear", Dim.FORCE, traces[pier.members[0].bending.shear]))
        for hinge, spring in pier.springs.items():
            columns.append((f"{name} {hinge.location} rotation", Dim.ROTATION, traces[spring.deformation]))
            columns.append((f"{name} {hinge.location} moment", Dim.MOMENT, traces[spring.force]))
    short = [(title, dim, _rounded(values)) for title, dim, values in columns[1:]]
    return History(f"{plane.way.value} {run.motion_case.name}", structure, (columns[0], *short))


def _rounded(values: Floats) -> Floats:
    """To four figures of the peak, as further digits only swell the file."""
    peak = float(np.abs(values).max())
    return np.round(values, 3 - math.floor(math.log10(peak))) + 0.0 if 0 < peak < math.inf else values
