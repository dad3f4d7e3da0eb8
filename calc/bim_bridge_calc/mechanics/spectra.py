"""Response spectra, and motions that are fitted to a spectrum or generated from one."""

from collections.abc import Callable

import numpy as np

from bim_bridge.model import Floats
from .compiling import compiled

Target = Callable[[Floats], Floats]
"""Pseudo-acceleration at 5 % damping, from period."""

MATCHED_PERIODS = np.geomspace(0.1, 8.0, 90)
_ROUNDS = 25
_DRIFT = (0.04, 0.08)  # Frequencies below the first are taken out of a matched motion, and those above the second kept.


def response_spectrum(ground: Floats, step: float, periods: Floats, damping: float = 0.05) -> Floats:
    """Pseudo-accelerations, exact for a motion that is straight between samples, with peaks taken at the samples."""
    omega = 2 * np.pi / np.asarray(periods, dtype=float)
    damped = omega * np.sqrt(1 - damping**2)
    pole = (-damping * omega + 1j * damped) * step
    late = step * (np.expm1(pole) - pole) / pole**2
    early = step * np.expm1(pole) / pole - late
    rest = np.zeros(int(np.max(periods) / step) + 1)
    peaks = np.zeros(len(omega))
    _swing(np.r_[ground, rest], np.exp(pole), early, late, peaks)
    return np.asarray(peaks * omega**2 / damped)


@compiled
def _swing(ground: Floats, decay: Floats, early: Floats, late: Floats, peaks: Floats) -> None:
    """Each oscillator is one complex number, whose imaginary part is its displacement times its frequency."""
    for n in range(len(peaks)):
        z = 0j
        for i in range(1, len(ground)):
            z = decay[n] * z + early[n] * ground[i - 1] + late[n] * ground[i]
            peaks[n] = max(peaks[n], abs(z.imag))


def level(ground: Floats, step: float, target: Target, periods: Floats) -> float:
    """The geometric mean over ``periods`` of the motion's spectrum, as a part of the target."""
    return float(np.exp(np.mean(np.log(response_spectrum(ground, step, periods) / target(periods)))))


def matched(ground: Floats, step: float, target: Target) -> Floats:
    """The motion with its Fourier amplitudes adjusted, and its phases kept, until its spectrum is near the target."""
    count, wanted = len(ground), target(MATCHED_PERIODS)
    size = 1 << (2 * count).bit_length()
    frequencies = np.maximum(np.fft.rfftfreq(size, step), 1e-9)
    kept = np.interp(frequencies, _DRIFT, (0, 1))
    best, least = ground, np.inf
    for _ in range(_ROUNDS):
        ratios = wanted / response_spectrum(ground, step, MATCHED_PERIODS)
        if (misfit := float(np.mean(np.log(ratios) ** 2))) < least:
            best, least = ground, misfit
        gains = np.interp(-np.log(frequencies), np.log(MATCHED_PERIODS), ratios) * kept
        ground = _coming_to_rest(np.fft.irfft(np.fft.rfft(ground, size) * gains, size)[:count])
    return best


def _coming_to_rest(ground: Floats) -> Floats:
    """With its ends tapered, and two slow waves taken off so that it ends with no velocity and no displacement."""
    time = np.linspace(0, 1, len(ground))
    ground = ground * np.minimum(1, 100 * np.minimum(time, 1 - time))
    waves, sums = np.sin(np.pi * np.outer((1, 2), time)), np.array([np.ones_like(time), 1 - time])
    return np.asarray(ground - np.linalg.solve(sums @ waves.T, sums @ ground) @ waves)


def synthetic(target: Target, step: float, seed: int, rise: float, strong: float, duration: float) -> Floats:
    """Noise that builds up until ``rise``, holds until ``strong`` and dies away, matched to the target."""
    time = np.arange(round(duration / step) + 1) * step
    envelope = np.minimum((time / rise) ** 2, 0.05 ** np.maximum(0, (time - strong) / (duration - strong)))
    # RandomState's stream is frozen, so a seed gives the same motion with every version of numpy.
    return matched(np.random.RandomState(seed).standard_normal(len(time)) * envelope, step, target)
