"""One slab, analysed as far as it is asked to be. What lacks an input raises CannotCheckError."""

from functools import cached_property

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.slab import RIGID, Bearings, Slab, SlabConcrete
from bim_bridge_calc.codes.jra import materials
from bim_bridge_calc.core import analysed, as_array, need
from bim_bridge_calc.systems import Context
from ..added_loads import WebLoad
from ..layout import Layout
from . import permanent, traffic
from .grid import Effects, Grid
from .plate import PlateComparison, second_opinion
from .prestress import Stage, Tendons


class Deck:
    def __init__(self, slab: Slab, context: Context) -> None:
        self.slab, self.context, self.layout = slab, context, Layout(slab)
        self.section, self.concrete = self.layout.section, slab.concrete or SlabConcrete()
        self.unit_weight = self.concrete.unit_weight or materials.UNIT_WEIGHT
        self.modulus = self.concrete.modulus or float(materials.modulus(self.strength))
        self.bearings = slab.bearings or Bearings()
        self.spring = self.bearings.stiffness or RIGID
        """Where the bearings' stiffness is unknown the slab is analysed on rigid bearings, and not checked."""
        self.grid = Grid(self.layout, modulus=self.modulus, poisson=materials.POISSON, spring=self.spring)
        self.stations = self.grid.stations
        self._own = permanent.own_strips(self.layout, self.unit_weight)

    @property
    def strength(self) -> float:
        return need(self.concrete.strength, "concrete.strength")

    def by_station(self, of_webs: Floats | list[float]) -> Floats:
        return as_array(of_webs)[self.stations.web]

    @cached_property
    def self_weight(self) -> permanent.Case:
        """The effects of the typical section, from support to support."""
        return permanent.solved(self.grid, list(permanent.within_spans(self.layout, self._own)))

    @cached_property
    def added(self) -> permanent.Case | None:
        """The effects of the added loads alone, if there are any."""
        return permanent.solved(self.grid, self.grid.added_loads) if self.grid.added_loads else None

    def _with(self, strips: list[permanent.Strip], added: list[WebLoad]) -> Effects:
        along = [*permanent.within_spans(self.layout, strips), *permanent.past_the_ends(self.layout, strips)]
        filled = permanent.filled_voids(self.layout, self.unit_weight)
        return permanent.solved(self.grid, [*along, *filled, *added]).effects

    @cached_property
    def structure(self) -> Effects:
        """The weight of all the concrete, with the beams on the supports and the loads added before stressing."""
        return self._with(self._own, [load for load in self.grid.added_loads if load.is_early])

    @cached_property
    def dead(self) -> Effects:
        return self._with([*self._own, *permanent.surfacing_and_edges(self.layout)], self.grid.added_loads)

    @cached_property
    def live(self) -> dict[int, Effects]:
        """By sign, the magnitudes of the envelope."""
        found = traffic.envelopes(self.grid, self.context.progress)
        return {sign: analysed(effects, "the grillage under traffic") for sign, effects in found.items()}

    @cached_property
    def tendons(self) -> Tendons:
        return Tendons(self.grid, self.modulus)

    @cached_property
    def transfer(self) -> Stage:
        return self.tendons.at_transfer(self.structure)

    @cached_property
    def final(self) -> Stage:
        return self.tendons.after_losses(self.transfer, self.dead)

    @property
    def secondaries(self) -> list[Effects]:
        """The secondary effects of the prestress before and after its long-term losses; a reinforced slab has none."""
        if self.slab.tendons == ():
            return [Effects(*map(np.zeros_like, self.structure))]
        return [self.transfer.secondary, self.final.secondary]

    def _as_plate(self, unit_weight: float, added: list[WebLoad]) -> PlateComparison:
        E, nu = self.modulus, materials.POISSON
        return second_opinion(self.layout, added, modulus=E, poisson=nu, spring=self.spring, unit_weight=unit_weight)

    @cached_property
    def plate(self) -> PlateComparison:
        """Under self weight."""
        return self._as_plate(self.unit_weight, [])

    @cached_property
    def plate_added(self) -> PlateComparison:
        """Under the added loads alone."""
        return self._as_plate(0.0, self.grid.added_loads)
