"""The response of a frame to a ground motion."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from bim_bridge.model import Floats
from . import stepping
from .banded import Entries, as_band, room_for
from .dynamic_frame import DynamicFrame, LinearForm
from .hysteresis import FORCE, SLOPE, X, law_of, state_at
from .modes import Rayleigh

ITERATIONS = 12
HALVINGS = 8


class Energy(NamedTuple):
    """At the end, in the ground's frame of reference."""

    put_in: float
    kinetic: float
    damped: float
    elastic: float
    """In the linear parts."""
    springs: float
    """Stored in the nonlinear parts, or spent there."""

    @property
    def error(self) -> float:
        """What is not accounted for, as a part of what was put in."""
        return abs(self.put_in - sum(self[1:])) / abs(self.put_in) if self.put_in else 0.0


@dataclass(frozen=True, eq=False)
class Response:
    least: dict[LinearForm, float]
    greatest: dict[LinearForm, float]
    """The maximum of each gauge, over every step."""
    times: Floats
    traces: dict[LinearForm, Floats]
    energy: Energy
    stopped: float | None
    """The time of a step that would not converge, however divided. Nothing else here may then be relied on."""
    divided: int
    factorisations: int

    def peak(self, gauge: LinearForm) -> float:
        return max(-self.least[gauge], self.greatest[gauge])


class Dynamics:
    """A frame made ready for any number of motions, which may run at once on several threads."""

    def __init__(
        self, frame: DynamicFrame, damping: Rayleigh, watched: Sequence[LinearForm], traced: Sequence[LinearForm] = ()
    ) -> None:
        self._traced = list(dict.fromkeys(traced))
        self._gauges = list(dict.fromkeys((*traced, *watched)))
        coupled = abs(frame.strains(frame.parts))
        pattern = sparse.csr_array(coupled.T @ coupled)
        order = reverse_cuthill_mckee(pattern, symmetric_mode=True)

        def ordered(matrix: Any) -> Any:
            return sparse.csr_array(matrix)[order][:, order]

        mass, strains = np.array(frame.masses)[order], frame.strains(frame.springs)[:, order]
        viscous = ordered(frame.stiffness([part for part in frame.parts if part.viscous]))
        dashpots = damping.a_0 * sparse.diags_array(mass) + damping.a_1 * viscous
        laws = [(part.skeleton, part.initial) for part in frame.springs if part.skeleton]
        gauges = frame.matrix(self._gauges)
        self._room = room_for(ordered(pattern))
        self._stiffness = ordered(frame.stiffness(frame.linear_parts))
        self._springs = np.array([state_at(*law) for law in laws]).reshape(-1, 8)
        self._equations = stepping.Equations(
            mass=mass,
            driven=frame.driven[order],
            damping=Entries.of(dashpots),
            damping_band=as_band(dashpots, self._room).ravel(),
            stiffness_band=as_band(self._stiffness, self._room).ravel(),
            strains=Entries.of(strains),
            pairs=_pairs(sparse.csr_array(strains), self._room.band.shape[1]),
            laws=np.array([law_of(skeleton) for skeleton, _ in laws]).reshape(-1, 9),
            gauges=Entries.of(gauges[:, np.r_[order, len(order) : gauges.shape[1]]]),
        )

    def respond(self, ground: Floats, step: float, *, stride: int = 1, iterations: int = ITERATIONS) -> Response:
        """To accelerations ``step`` apart. Traces keep one sample in ``stride``."""
        equations, size, springs = self._equations, len(self._equations.mass), self._springs
        state = stepping.State(
            readings=np.r_[np.zeros(size), springs[:, FORCE], 1.0],
            velocity=np.zeros(size),
            inertia=-equations.driven * ground[0],
            viscous=np.zeros(size),
            springs=springs.copy(),
            work=np.zeros(3),
        )
        trial = stepping.Trial(
            increment=np.zeros(size),
            residual=np.zeros(size),
            stretch=np.zeros(len(springs)),
            forces=np.zeros(len(springs)),
            predicted=np.zeros(len(springs)),
            tangents=np.zeros(len(springs)),
            slopes=springs[:, SLOPE].copy(),
            spring=np.zeros(8),
            linear=np.zeros(self._room.band.size),
            steps=np.zeros(3),
        )
        times, gauges = np.arange(0, len(ground), stride) * step, len(self._gauges)
        record = stepping.Record(
            *(np.zeros(gauges), np.full(gauges, np.inf), np.full(gauges, -np.inf)),
            traced=np.arange(len(self._traced), dtype=np.uint32),
            traces=np.full((len(times), len(self._traced)), np.nan),
            stride=stride,
        )
        reached, divided = stepping.run(
            equations, state, trial, deepcopy(self._room), record, np.array(ground, float), step, iterations, HALVINGS
        )
        return Response(
            least=dict(zip(self._gauges, record.least.tolist(), strict=True)),
            greatest=dict(zip(self._gauges, record.greatest.tolist(), strict=True)),
            times=times.astype(float),
            traces=dict(zip(self._traced, record.traces.T, strict=True)),
            energy=self._energy(state),
            stopped=None if reached == len(ground) else reached * step,
            divided=divided,
            factorisations=int(trial.steps[2]),
        )

    def _energy(self, state: stepping.State) -> Energy:
        mass, work = self._equations.mass, state.work
        moved = state.readings[: len(mass)]
        against_initial = self._springs[:, FORCE] @ (state.springs[:, X] - self._springs[:, X])
        return Energy(
            put_in=float(work[stepping.INPUT]),
            kinetic=float(mass @ state.velocity**2 / 2),
            damped=float(work[stepping.DAMPED]),
            elastic=float(moved @ (self._stiffness @ moved) / 2),
            springs=float(work[stepping.SPRINGS] - against_initial),
        )


def _pairs(strains: Any, width: int) -> Entries:
    listed = []
    for spring in range(strains.shape[0]):
        own = slice(strains.indptr[spring], strains.indptr[spring + 1])
        terms = list(zip(strains.indices[own].tolist(), strains.data[own].tolist(), strict=True))
        listed += [(j * width + i - j, spring, a * b) for i, a in terms for j, b in terms if i >= j]
    places, springs, values = np.array(listed).reshape(-1, 3).T
    return Entries(places.astype(np.uint32), springs.astype(np.uint32), values.copy())
