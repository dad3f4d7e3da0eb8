"""What an analysis gives for one girder, and how load cases are factored.

Sagging moments, tension and upward reactions are positive. Reactions have one entry for each bearing, and all other
effects one for each station.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.core import CannotCheckError, Real, analysed, cached_method, constant, maximum, minimum

if TYPE_CHECKING:
    from .deck_placement import DeckPlacement

Component = Literal[
    "moment", "shear", "reaction", "axial", "deflection",
    "lateral_top", "lateral_bottom", "frame_force", "bars",
    "force_along", "force_across", "movement_along", "movement_across", "rotation", "twist",
]  # fmt: skip
"""Only a refined analysis gives those after the first line: the flanges' lateral moments, the cross-frames' force on
the top flange, the forces in all the frames of the bridge, and six for each bearing."""
Sense = Literal["max", "min"]
"""The upper envelope, toward sagging and positive shear, or the lower."""
SENSES: tuple[Sense, Sense] = ("max", "min")
WORST = {"max": maximum, "min": minimum}
SectionStage = Literal["bare", "long_term", "short_term"]
"""The section that carries a load: the girder alone, or with the deck under lasting or under brief loads."""
PermanentCase = Literal["dc1", "dc2", "dw"]
PERMANENT: dict[PermanentCase, SectionStage] = {"dc1": "bare", "dc2": "long_term", "dw": "long_term"}
"""The permanent load cases that every bridge has, and the stage that carries each."""


class LoadCase(NamedTuple):
    stage: SectionStage
    effect: Callable[[Component, Sense], Real]
    """Gives one side of the unfactored envelope. A live load is distributed, and has its dynamic allowance."""


class MovingLoad(NamedTuple):
    """Traffic other than the design load, such as the truck of a load rating."""

    lane: Callable[[Any, Component, Sense], Real]
    """Gives the effect of one loaded lane, from the code's traffic model."""
    is_alone: bool = False
    """Whether it is the only vehicle on the bridge."""
    is_design_load: bool = False
    """Whether it is the code's design load, without an owner's changes."""
    with_pedestrians: bool = False
    """Whether it comes with the worse of the two uses of the sidewalks."""


@dataclass(frozen=True, eq=False)
class LoadEffects:
    """The load cases of one girder, by name. Each effect is worked out when it is first asked for."""

    cases: Mapping[str, LoadCase]
    placement: "DeckPlacement"
    gap: str | None = None
    """Why the effects may be NaN at some stations; None where the analysis reaches them all."""
    thrust: Callable[[], Floats] = field(default=lambda: np.zeros(2))
    """Gives the axial force that goes with a unit moment at each end of the girder, under loads on the deck."""

    @cached_method
    def of(self, case: str, component: Component, sense: Sense = "max") -> Real:
        return analysed(self.cases[case].effect(component, sense), f"{component} under the load case {case}")

    def with_cases(self, cases: Mapping[str, LoadCase]) -> "LoadEffects":
        """The same effects with further load cases, or with others under the same names."""
        kept = {name: case._replace(effect=partial(self.of, name)) for name, case in self.cases.items()}
        return replace(self, cases={**kept, **cases})


def _read(case: str, sense: Sense = "max") -> cached_property[Real]:
    return cached_property(lambda self: self.live(case, sense))


@dataclass(frozen=True, eq=False)
class ComponentEffects:
    """One component of the load cases that every bridge has, unfactored. DC1 has the deck cast all at once."""

    effects: LoadEffects
    component: Component

    def live(self, case: str, sense: Sense) -> Real:
        return self.effects.of(case, self.component, sense)

    dc1, dc2, dw = _read("dc1"), _read("dc2"), _read("dw")
    live_max, live_min = _read("design"), _read("design", "min")
    fatigue_max, fatigue_min = _read("fatigue"), _read("fatigue", "min")


class LoadFactor(NamedTuple):
    """The factors on a load where it adds to an effect, and where it relieves it."""

    max: float
    min: float = 0.0


@dataclass(frozen=True)
class Combination:
    """Load factors by the code's name for each load, such as "DC" or "LL". A code may add any load."""

    name: str
    factors: Mapping[str, LoadFactor] = field(hash=False)
    live_load: str = "design"
    """The load case that the factor on "LL" multiplies."""
    eta: float = 1.0
    """The load modifier, which multiplies the whole combination."""
    is_strength: bool = False
    """Whether it is of the strength limit state, and not of service or fatigue."""

    def __getitem__(self, load: str) -> LoadFactor:
        if load not in self.factors:
            raise CannotCheckError(f"{self.name} has no factor for the load {load}")
        return constant(self.factors[load])

    def with_factors(self, **factors: LoadFactor) -> "Combination":
        return replace(self, factors={**self.factors, **factors})

    def without_live_load(self) -> "Combination":
        return self.with_factors(LL=LoadFactor(0.0))

    @property
    def live(self) -> float:
        return self["LL"].max

    @property
    def wind(self) -> float:
        """The factor on wind on the structure, whose effects the checks that need them work out."""
        return self["WS"].max
