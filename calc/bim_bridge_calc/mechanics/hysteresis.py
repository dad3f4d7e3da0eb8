"""Takeda's degrading trilinear spring (Takeda, Sozen and Nielsen 1970), and the elastic-plastic spring.

A spring is always on one straight line, which holds from LOW to HIGH. On a *loading* line it may only go on in its
DIRECTION; turning back begins a two-way line, and leaving that by either end begins loading that way. For Takeda:

1. Beyond the largest excursion so far on a side, loading follows the skeleton.
2. Unloading aims at the other side's cracking point; after yield its slope falls with the ductility to the power 0.4.
3. Once the force has changed sign, loading aims at the largest excursion on the new side.
4. A reversal on an unloading line retraces it, and then goes on as before.
"""

from collections.abc import Sequence

import numpy as np

from bim_bridge.model import Floats
from .compiling import compiled
from .skeleton import Skeleton

X, FORCE, SLOPE, LOW, HIGH, DIRECTION, REACHED = range(7)
"""A state. REACHED is the largest excursion on the positive side, and the place after it that on the negative."""
X_C, F_C, X_Y, F_Y, BILINEAR = 0, 1, 2, 3, 8
"""A law: four numbers for the positive side, four for the negative, and the rule."""
UNLOADING_POWER = 0.4


def law_of(skeleton: Skeleton) -> Floats:
    return np.array([*skeleton.positive, *skeleton.negative, skeleton.bilinear], dtype=float)


def state_at(skeleton: Skeleton, force: float = 0.0) -> Floats:
    """The state of a new spring that has been loaded to a force below yield."""
    high, low = skeleton.positive.x_c, skeleton.negative.x_c
    if skeleton.bilinear:
        high = low = skeleton.positive.x_y
    state = np.array([0, 0, skeleton.first_stiffness, -low, high, 0, high, low], dtype=float)
    if force:
        move(law_of(skeleton), state, skeleton.deformation(force))
    return state


def forces_along(skeleton: Skeleton, path: Sequence[float] | Floats) -> Floats:
    """The force at each deformation in turn."""
    law, state, forces = law_of(skeleton), state_at(skeleton), np.empty(len(path))
    for position, x in enumerate(path):
        move(law, state, float(x))
        forces[position] = state[FORCE]
    return forces


@compiled
def move(law: Floats, state: Floats, x: float) -> None:
    """Take a spring straight to ``x``, through every change of line on the way."""
    if (x - state[X]) * state[DIRECTION] < 0:
        _turn_back(law, state)
    while x > state[HIGH] or x < state[LOW]:
        direction = 1.0 if x > state[HIGH] else -1.0
        end = state[HIGH] if direction > 0 else state[LOW]
        state[FORCE] += state[SLOPE] * (end - state[X])
        state[X] = end
        _load(law, state, direction)
    state[FORCE] += state[SLOPE] * (x - state[X])
    state[X] = x


@compiled
def _on_skeleton(law: Floats, side: int, x: float) -> float:
    x_c, F_c, x_y, F_y = law[side + X_C], law[side + F_C], law[side + X_Y], law[side + F_Y]
    return float(F_y if x >= x_y else F_c + (F_y - F_c) * (x - x_c) / (x_y - x_c))


@compiled
def _load(law: Floats, state: Floats, direction: float) -> None:
    """Begin a loading line: rule 3, or else rule 1."""
    side = 0 if direction > 0 else 4
    here, reached = direction * state[X], state[REACHED + side // 4]
    end = reached if here < reached else law[side + X_Y]
    if law[BILINEAR] or here >= end:
        state[SLOPE], end = 0.0, np.inf
    else:
        state[SLOPE] = max(0.0, (_on_skeleton(law, side, end) - direction * state[FORCE]) / (end - here))
    state[DIRECTION] = direction
    state[LOW], state[HIGH] = (-np.inf, end) if direction > 0 else (-end, np.inf)


@compiled
def _turn_back(law: Floats, state: Floats) -> None:
    """Begin a two-way line: rule 2."""
    direction = state[DIRECTION]
    side = 0 if direction > 0 else 4
    if law[BILINEAR]:
        state[SLOPE] = law[F_Y] / law[X_Y]
        end = state[X] - 2 * direction * law[X_Y]
    else:
        reached = state[REACHED + side // 4] = max(state[REACHED + side // 4], direction * state[X])
        force, x_y = _on_skeleton(law, side, reached), law[side + X_Y]
        slope = (force + law[4 - side + F_C]) / (min(reached, x_y) + law[4 - side + X_C])
        state[SLOPE] = slope * max(1.0, reached / x_y) ** -UNLOADING_POWER
        end = state[X] - direction * abs(state[FORCE]) / state[SLOPE]
    state[DIRECTION] = 0.0
    state[LOW], state[HIGH] = min(state[X], end), max(state[X], end)
