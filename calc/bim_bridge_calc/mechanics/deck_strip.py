"""A strip across the deck: a beam of one section on rigid girders, with an overhang at each end."""

import numpy as np

from bim_bridge.model import Floats


def influence(girders: Floats, sections: Floats, positions: Floats) -> Floats:
    """The sagging moment at each section between the outer girders (row) under a unit load at each position."""
    bays, count = np.diff(girders), len(girders)
    a = np.clip(positions - girders[:-1, None], 0, bays[:, None])
    L, inner = bays[:, None], np.arange(1, count - 1)
    equations, loads = np.eye(count), np.zeros((count, len(positions)))
    equations[inner, inner - 1], equations[inner, inner + 1] = bays[:-1], bays[1:]
    equations[inner, inner] = 2 * (bays[:-1] + bays[1:])
    loads[1:-1] = -(a * (L - a) * (L + a) / L)[:-1] - (a * (L - a) * (2 * L - a) / L)[1:]
    loads[0], loads[-1] = np.minimum(positions - girders[0], 0), np.minimum(girders[-1] - positions, 0)
    over_girders = np.linalg.solve(equations, loads)
    bay = np.clip(np.searchsorted(girders, sections) - 1, 0, count - 2)
    x, L, a = (sections - girders[bay])[:, None], L[bay], a[bay]
    simple = np.minimum(a, x) * (L - np.maximum(a, x)) / L
    return np.asarray(simple + over_girders[bay] * (1 - x / L) + over_girders[bay + 1] * x / L)


def uniform(girders: Floats, sections: Floats, start: float, end: float) -> Floats:
    """The moment at each section under a unit pressure between two positions."""
    low, high = sorted((start, end))
    cuts = np.unique(np.clip([low, *girders, *sections, high], low, high))
    middles, halves = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts) / 2
    gauss = (influence(girders, sections, middles + sign * halves / np.sqrt(3)) @ halves for sign in (-1, 1))
    return np.asarray(sum(gauss))


def trucks(ordinates: Floats, gauge: int, pitch: int, most: int) -> Floats:
    """For one truck, two and so on (row), the greatest sum of the ordinates under their wheels, at each section.

    ``ordinates`` are at equal steps along its last axis. The wheels of a truck are ``gauge`` steps apart, and
    neighbouring trucks at least ``pitch``.
    """
    axles = ordinates[:, :-gauge] + ordinates[:, gauge:]
    best = axles
    sums: list[Floats] = []
    while best.shape[1] and len(sums) < most:
        sums.append(best.max(axis=1))
        axles = axles[:, pitch:]
        best = axles + np.maximum.accumulate(best, axis=1)[:, : axles.shape[1]]
    return np.reshape(sums, (len(sums), len(ordinates)))
