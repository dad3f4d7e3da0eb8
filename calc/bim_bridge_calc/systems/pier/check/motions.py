"""Whether the motions are enough to judge by: three different ones of each type, as strong as the code's spectrum."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge_calc.codes.jra.seismic import spectra
from bim_bridge_calc.codes.jra.seismic.terms import TYPES
from bim_bridge_calc.core import CannotCheckError, CheckLog
from ..analyse.plane import Plane
from ..analyse.time_history import Run, level_of, sampled, target_of
from ..records import Record
from ..site import open_factors

ARTICLE = "JRA V, 6.3"
LEAST_LEVEL = 0.9
"""The least level of each motion's spectrum near each period that matters, as a part of the code's."""
WORST_ENERGY_ERROR = 0.01
_ALIKE = 0.95
_SYNTHETIC = "Synthetic motions stand in for the code's standard waves."


class Group(NamedTuple):
    """The runs of one type of motion, whose peaks are averaged."""

    kind: int
    runs: tuple[Run, ...]
    fault: str | None
    """Why they give no answer."""
    cautions: tuple[str, ...]
    records: tuple[tuple[Run, ...], ...]
    """The same runs, with those of one record together."""


def check(plane: Plane, runs: Sequence[Run], log: CheckLog) -> list[Group]:
    groups, id = [], plane.way.id("motions")
    for kind, name in TYPES.items():
        own = tuple(run for run in runs if run.motion_case.kind == kind)
        records = _by_record(own)
        if (count := len(records)) < spectra.MOTIONS_OF_A_TYPE:
            reason = f"the code judges the mean of three different {name} motions, and motions has {count}"
            log.not_checked(id, reason, location=name, article=ARTICLE)
        if not own:
            continue
        with log.attempt(id, location=name, article=ARTICLE):
            _require_strength(plane, kind, own, log)
        cautions = [spectra.MEAN_CAUTION] + [_SYNTHETIC] * any(run.motion_case.synthetic for run in own)
        cautions += [spectra.CAUTION] * (plane.bridge.site is not None)
        groups.append(Group(kind, own, "; ".join(filter(None, map(_fault, own))) or None, tuple(cautions), records))
    log.warnings += [note for run in runs for note in run.motion_case.notes]
    if not all(run.motion_case.synthetic for run in runs):
        log.warnings.append("The motions are used as given: whether they are the code's standard waves is not known.")
    return groups


def _by_record(runs: Sequence[Run]) -> tuple[tuple[Run, ...], ...]:
    """One record counts once, however it is named, scaled, fitted, cut, delayed or sampled."""
    records: list[list[Run]] = []
    for run in runs:
        same = next((each for each in records if _are_alike(each[0].motion_case.source, run.motion_case.source)), None)
        if same is None:
            records.append([run])
        else:
            same.append(run)
    return tuple(map(tuple, records))


def _are_alike(one: Record, other: Record) -> bool:
    """Whether, at some delay, the shorter follows the part of the longer that it lies on."""
    step = max(one.step, other.step)
    short, long = sorted((sampled(record, step, 0.0) for record in (one, other)), key=len)
    size = 1 << (len(short) + len(long)).bit_length()

    def overlaps(a: Floats, b: Floats) -> Floats:
        return np.fft.irfft(np.fft.rfft(a, size) * np.fft.rfft(b, size).conj(), size)

    beneath = np.maximum(overlaps(long**2, np.ones(len(short))), 1e-9 * (long @ long))
    return bool((overlaps(long, short) ** 2 > _ALIKE**2 * beneath * (short @ short)).any())


def _require_strength(plane: Plane, kind: int, runs: Sequence[Run], log: CheckLog) -> None:
    """Each must be strong enough by itself, or two weak motions would thin out the peaks of a third."""
    target, weak = target_of(plane.bridge.site, kind), []
    for motion_case, _, _ in runs:
        level, period = min((level_of(motion_case.record, target, period), period) for period in plane.periods)
        log.value(plane.way.id("motion_level"), level, Dim.NONE, location=f"motion {motion_case.name}")
        if level < LEAST_LEVEL:
            weak.append(f"motion {motion_case.name} reaches {level:.0%} of the Level 2 spectrum near {period:.2f} s")
    if weak:
        zone = ", or give site.zone" if kind == 1 and open_factors(plane.bridge.site) else ""
        raise CannotCheckError(f'{", ".join(weak)}: add fit = "match"{zone}')


def _fault(run: Run) -> str | None:
    response, name = run.response, run.motion_case.name
    if response.stopped is not None:
        return f"under motion {name} the step at {response.stopped:.3f} s did not converge, however divided"
    if not response.energy.error <= WORST_ENERGY_ERROR:
        return f"under motion {name} the energy does not balance, as when the frame collapses"
    return None
