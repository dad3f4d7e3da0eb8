"""The compiled loop of a time history: Newmark's average acceleration (β = 1/4), with Newton's iteration.

All but the springs is linear, so after each solution the only unbalanced forces are those by which a spring has left
its tangent. The matrix is factorised again only when a tangent, or the step, has changed.
"""

from typing import NamedTuple

from bim_bridge.model import Floats
from .banded import Entries, Factors, Places, factorise, multiply, solve
from .compiling import compiled
from .hysteresis import DIRECTION, F_Y, FORCE, HIGH, LOW, SLOPE, X, move

TOLERANCE = 1e-9
"""The unbalanced force of a spring, as a part of its yield force."""
INPUT, DAMPED, SPRINGS = range(3)
"""The places of the work done by the ground, on the dampers and on the springs."""


class Equations(NamedTuple):
    """M ü + C u̇ + K u + Bᵀ F(B u) = −M r a(t)."""

    mass: Floats
    driven: Floats
    """M r."""
    damping: Entries
    damping_band: Floats
    stiffness_band: Floats
    strains: Entries
    """B."""
    pairs: Entries
    """What a unit tangent of each spring adds to the band, read as one long row."""
    laws: Floats
    gauges: Entries
    """What is watched, from the displacements, the springs' forces and a one, end to end."""


class State(NamedTuple):
    """The structure at the end of the last step."""

    readings: Floats
    """The displacements, the springs' forces and a one."""
    velocity: Floats
    inertia: Floats
    viscous: Floats
    springs: Floats
    work: Floats


class Trial(NamedTuple):
    """Room for the step being tried."""

    increment: Floats
    residual: Floats
    stretch: Floats
    forces: Floats
    predicted: Floats
    tangents: Floats
    """The tangents that the factors were made with."""
    slopes: Floats
    spring: Floats
    linear: Floats
    """The band without the springs."""
    steps: Floats
    """The steps that ``linear`` and the factors were made for; then a count of factorisations."""


class Record(NamedTuple):
    now: Floats
    least: Floats
    greatest: Floats
    traced: Places
    traces: Floats
    stride: int


@compiled
def run(
    equations: Equations,
    state: State,
    trial: Trial,
    factors: Factors,
    record: Record,
    ground: Floats,
    step: float,
    iterations: int,
    halvings: int,
) -> tuple[int, int]:
    """Gives how many samples of ``ground`` were reached, and how many steps had to be divided."""
    divided = 0
    for sample in range(len(ground)):
        done, part = (0.0 if sample else 1.0), 1.0
        while done < 1:
            change = (ground[sample] - ground[sample - 1]) * part
            if _balance(equations, state, trial, factors, change, step * part, iterations):
                mean = ground[sample - 1] + change * (done / part + 0.5)
                _commit(equations, state, trial, mean, step * part)
                done += part
            elif part > 0.5**halvings:
                divided += part == 1
                part /= 2
            else:
                return sample, divided
        _watch(equations.gauges, state.readings, record, sample)
    return len(ground), divided


@compiled
def _balance(
    equations: Equations, state: State, trial: Trial, factors: Factors, change: float, h: float, iterations: int
) -> bool:
    """Find the increment of one step. Every iteration starts the springs from their committed state."""
    mass, driven, springs, laws = equations.mass, equations.driven, state.springs, equations.laws
    increment, residual, stretch, forces, predicted, tangents, slopes, spring, _, steps = trial
    velocity, inertia, viscous, rate = state.velocity, state.inertia, state.viscous, 4 / h
    for i in range(len(mass)):
        increment[i] = 0.0
        residual[i] = rate * mass[i] * velocity[i] + 2 * (inertia[i] + viscous[i]) - driven[i] * change
    stale = steps[1] != h
    for s in range(len(laws)):
        predicted[s] = springs[s, FORCE]
        stale |= slopes[s] != tangents[s]
    for _ in range(iterations):
        if stale and not _refactorise(equations, trial, factors, h):
            break
        solve(factors, residual)
        for i in range(len(mass)):
            increment[i] += residual[i]
        multiply(equations.strains, increment, stretch)
        stale, balanced = False, True
        for s in range(len(laws)):
            x = springs[s, X] + stretch[s]
            if springs[s, LOW] <= x <= springs[s, HIGH] and stretch[s] * springs[s, DIRECTION] >= 0:
                forces[s], slopes[s] = springs[s, FORCE] + springs[s, SLOPE] * stretch[s], springs[s, SLOPE]
            else:
                for place in range(len(spring)):
                    spring[place] = springs[s, place]
                move(laws[s], spring, x)
                forces[s], slopes[s] = spring[FORCE], spring[SLOPE]
            predicted[s] += tangents[s] * stretch[s] - forces[s]
            balanced &= abs(predicted[s]) <= TOLERANCE * laws[s, F_Y]
            stale |= slopes[s] != tangents[s]
        if balanced:
            return True
        rows, columns, values = equations.strains
        multiply(Entries(columns, rows, values), predicted, residual)
        for s in range(len(laws)):
            predicted[s] = forces[s] - slopes[s] * stretch[s]
    for s in range(len(laws)):
        slopes[s] = springs[s, SLOPE]
    return False


@compiled
def _refactorise(equations: Equations, trial: Trial, factors: Factors, h: float) -> bool:
    linear, band = trial.linear, factors.band.reshape(-1)
    if trial.steps[0] != h:
        trial.steps[0] = h
        for place in range(len(linear)):
            linear[place] = equations.stiffness_band[place] + 2 / h * equations.damping_band[place]
        for i in range(len(equations.mass)):
            linear[i * factors.band.shape[1]] += 4 / h**2 * equations.mass[i]
    for place in range(len(linear)):
        band[place] = linear[place]
    for s in range(len(trial.slopes)):
        trial.tangents[s] = trial.slopes[s]
    places, springs, values = equations.pairs
    for p in range(len(values)):
        band[places[p]] += values[p] * trial.tangents[springs[p]]
    sound = factorise(factors)
    trial.steps[1] = h if sound else 0.0
    trial.steps[2] += 1
    return sound


@compiled
def _commit(equations: Equations, state: State, trial: Trial, ground: float, h: float) -> None:
    readings, velocity, inertia, viscous, springs, work = state
    mass, driven, increment, stretch, rate = equations.mass, equations.driven, trial.increment, trial.stretch, 2 / h
    for i in range(len(mass)):
        gain = rate * increment[i] - 2 * velocity[i]
        inertia[i] = rate * mass[i] * gain - inertia[i]
        velocity[i] += gain
        readings[i] += increment[i]
    multiply(equations.damping, velocity, trial.residual)
    shifted = damped = 0.0
    for i in range(len(mass)):
        shifted += driven[i] * increment[i]
        damped += (viscous[i] + trial.residual[i]) * increment[i]
        viscous[i] = trial.residual[i]
    work[INPUT] -= ground * shifted
    work[DAMPED] += damped / 2
    for s in range(len(springs)):
        work[SPRINGS] += (springs[s, FORCE] + trial.forces[s]) / 2 * stretch[s]
        x = springs[s, X] + stretch[s]
        if springs[s, LOW] <= x <= springs[s, HIGH] and stretch[s] * springs[s, DIRECTION] >= 0:
            springs[s, X], springs[s, FORCE] = x, trial.forces[s]
        else:
            move(equations.laws[s], springs[s], x)
        readings[len(mass) + s] = springs[s, FORCE]


@compiled
def _watch(gauges: Entries, readings: Floats, record: Record, sample: int) -> None:
    now, least, greatest, traced, traces, stride = record
    multiply(gauges, readings, now)
    for g in range(len(now)):
        least[g], greatest[g] = min(least[g], now[g]), max(greatest[g], now[g])
    if sample % stride == 0:
        for place in range(len(traced)):
            traces[sample // stride, place] = now[traced[place]]
