"""The ground motions of a frame, made ready, and its response to each."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.pier import MotionEntry, PierFrame, Site
from bim_bridge_calc.codes.jra.seismic.spectra import standard_spectrum
from bim_bridge_calc.core import need
from bim_bridge_calc.mechanics import spectra
from bim_bridge_calc.mechanics.dynamic_frame import LinearForm
from bim_bridge_calc.mechanics.dynamics import Dynamics, Response
from bim_bridge_calc.systems import Context
from ..records import Record, record_of
from ..site import edition_of, zone_factor
from .plane import Plane

STEP = 0.002
SYNTHETIC_STEP = 0.02
_ENVELOPES = {1: (4.0, 25.0, 45.0), 2: (1.5, 8.0, 25.0)}
"""The seconds at which a synthetic motion has built up, begins to die away, and ends."""
_NEAR = np.geomspace(0.5, 1.5, 15)  # The periods that matter, as multiples of the main one.
_SHORTEST_PERIOD = 0.2  # A shorter one is judged here, as no motion is matched below half of it.
_LEAST_REST = 20.0
_PERIODS_OF_REST = 6
_TRACE_STEP = 0.02


@dataclass(frozen=True, eq=False)
class GroundMotionCase:
    name: str
    kind: int
    record: Record
    synthetic: bool
    source: Record
    """Before it was fitted or scaled."""
    notes: tuple[str, ...]


class Run(NamedTuple):
    motion_case: GroundMotionCase
    response: Response
    rest: float
    """How long the frame swings on after the motion."""

    def residual(self, gauge: LinearForm) -> float:
        """The position that the pier swings about in the second half of the rest."""
        times = self.response.times
        return float(self.response.traces[gauge][times >= times[-1] - self.rest / 2].mean())


def target_of(site: Site | None, kind: int) -> spectra.Target:
    site = site or Site()
    ground, zone = need(site.ground, "site.ground"), zone_factor(site, kind)
    return partial(standard_spectrum, type=kind, ground=ground, zone=zone, edition=edition_of(site))


@lru_cache(maxsize=32)
def generated(site: Site | None, kind: int, number: int) -> Record:
    target = target_of(site, kind)
    return Record(spectra.synthetic(target, SYNTHETIC_STEP, 10 * number + kind, *_ENVELOPES[kind]), SYNTHETIC_STEP)


def level_of(record: Record, target: spectra.Target, period: float) -> float:
    return spectra.level(*record, target, max(period, _SHORTEST_PERIOD) * _NEAR)


def ground_motion_cases(bridge: PierFrame, context: Context, periods: Sequence[float]) -> list[GroundMotionCase]:
    entries = need(bridge.motions or None, "motions")
    return [_shaking(number, entry, bridge, context, periods) for number, entry in enumerate(entries, 1)]


def _shaking(
    number: int, entry: MotionEntry, bridge: PierFrame, context: Context, periods: Sequence[float]
) -> GroundMotionCase:
    notes: tuple[str, ...] = ()
    if entry.file is None:
        name, synthetic = f"synthetic {entry.synthetic}", True
        record = generated(bridge.site, entry.type, entry.synthetic or 1)
    else:
        motion = context.motions[entry.file]
        name, synthetic, record = motion.file, motion.synthetic, record_of(entry, motion)
        notes = tuple(f"{name}: {note}." for note in motion.notes)
    values = record.accelerations
    if entry.fit == "match":
        values = spectra.matched(*record, target_of(bridge.site, entry.type))
    elif entry.fit == "scale":
        values = values / min(level_of(record, target_of(bridge.site, entry.type), period) for period in periods)
    applied = Record(values * (entry.scale or 1), record.step)
    return GroundMotionCase(f"{number}: {name}", entry.type, applied, synthetic, record, notes)


def sampled(record: Record, step: float, rest: float) -> Floats:
    values = record.accelerations
    times = np.arange(round(((len(values) - 1) * record.step + rest) / step) + 1) * step
    return np.asarray(np.interp(times, np.arange(len(values)) * record.step, values, right=0.0))


def dynamics_of(plane: Plane) -> Dynamics:
    watched, traced = (
        [gauge for pier in plane.piers for gauge in getattr(pier, name)] for name in ("gauges", "traced")
    )
    return Dynamics(plane.frame, plane.rayleigh, watched, traced)


def run_time_histories(plane: Plane, motion_cases: Sequence[GroundMotionCase], context: Context) -> list[Run]:
    """Each motion on a thread of its own, as the compiled loop holds no lock."""
    title = f"Motions {plane.way.value} the bridge"
    context.progress(title, 0, len(motion_cases))
    dynamics, rest = dynamics_of(plane), max(_LEAST_REST, _PERIODS_OF_REST * float(plane.modes.periods[0]))

    def run(motion_case: GroundMotionCase) -> Run:
        step = min(plane.options.step or STEP, motion_case.record.step)
        ground = sampled(motion_case.record, step, rest)
        return Run(motion_case, dynamics.respond(ground, step, stride=max(1, round(_TRACE_STEP / step))), rest)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        futures = [pool.submit(run, motion_case) for motion_case in motion_cases]
        for done, _ in enumerate(as_completed(futures), 1):
            context.progress(title, done, len(motion_cases))
    return [future.result() for future in futures]
