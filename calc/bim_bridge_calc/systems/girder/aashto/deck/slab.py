"""The deck as its checks see it: one slab across all the girders."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import KSI, Dim
from bim_bridge.model.superstructure import BarrierDesign, Bars, Deck
from bim_bridge_calc.codes.aashto import deck as code
from bim_bridge_calc.codes.aashto import unconfirmed
from bim_bridge_calc.codes.aashto.deck_rules import DeckRules
from bim_bridge_calc.core import (
    CannotCheckError,
    CheckLog,
    Real,
    as_float,
    cautioned,
    from_inputs,
    maximum,
    need,
)
from bim_bridge_calc.superstructure import SIDES, Combination, DeckCrossSection, on_side
from ..combinations import factors_on
from ..girder import LrfdGirder

_SPACING = unconfirmed("The widest spacing of bars")
_HEAVIER = "The owner's heavier axles scale the design truck's effect on the deck; their spacing is not considered."


@dataclass(frozen=True)
class Layer:
    """Bars across the bridge."""

    area: float
    """For a unit length of deck."""
    diameter: float
    spacing: float
    cover: float


@dataclass(frozen=True)
class Edge:
    """One side of the deck. Distances are from its edge, inward."""

    overhang: float
    section: float
    """The design section of the overhang, a quarter of the flange's width short of the girder."""
    face: float
    """The face of the barrier."""
    kerb: float
    wheel_limit: float
    """The face of what stops a truck."""
    barrier_weight: float
    barrier_centroid: float | None
    barrier_height: float | None
    sidewalk_weight: float


@dataclass(frozen=True)
class Moments:
    """Unfactored moments in a unit width of slab, positive in the sense that is being checked."""

    dc: Real
    dw: Real
    wheels: Real
    pedestrians: Real = 0.0


def _total(weights: Sequence[float | None], otherwise: float | None, key: str) -> float:
    return sum(need(otherwise, key) if weight is None else weight for weight in weights)


@dataclass(frozen=True, eq=False)
class DeckSlab:
    girders: Sequence[LrfdGirder]
    """From the left. One may stand for identical ones, so its own position need not be that in this list."""
    log: CheckLog

    @property
    def first(self) -> LrfdGirder:
        """For what all girders share."""
        return self.girders[0]

    @cached_property
    def keys(self) -> Deck:
        return self.first.bridge.deck or Deck()

    @property
    def barrier(self) -> BarrierDesign:
        return self.keys.barrier or BarrierDesign()

    @property
    def rules(self) -> DeckRules:
        return self.first.code.deck

    @property
    def across(self) -> DeckCrossSection:
        if self.first.cross_section.count < 2:
            raise CannotCheckError("a deck on one girder is not covered")
        return self.first.cross_section

    @property
    def thickness(self) -> float:
        """With any sacrificial surface."""
        return need(self.keys.thickness, "deck.thickness")

    @property
    def t_s(self) -> float:
        return self.first.slab.thickness

    @property
    def f_y(self) -> float:
        return self.first.slab.F_yr

    @property
    def f_c(self) -> float:
        return self.first.slab.f_c

    def check_materials(self) -> None:
        if self.f_c > 10 * KSI * 1.02 or self.f_y > 75 * KSI * 1.01:
            raise CannotCheckError("concrete over 10 ksi (70 MPa) and bars over 75 ksi (520 MPa) are not covered")

    def widest_spacing(self, by_thickness: float) -> Real:
        return cautioned(min(by_thickness, self.rules.widest_spacing), _SPACING)

    def _layer(self, key: str, cover: str) -> Layer:
        bars: Bars = need(getattr(self.keys, key), f"deck.{key}")
        diameter, spacing = need(bars.bar_diameter, f"deck.{key}.size"), need(bars.spacing, f"deck.{key}.spacing")
        area, diameter = from_inputs((bars.bar_area or 0, diameter), f"deck.{key}")
        return Layer(area / spacing, diameter, spacing, need(getattr(self.keys, cover), f"deck.{cover}"))

    @cached_property
    def top(self) -> Layer:
        return self._layer("top_bars", "top_cover")

    @cached_property
    def bottom(self) -> Layer:
        return self._layer("bottom_bars", "bottom_cover")

    @cached_property
    def overhang_bars(self) -> Layer:
        return self._layer("overhang_bars", "top_cover") if self.keys.overhang_bars else self.top

    @cached_property
    def overhang_depth(self) -> float:
        """The structural thickness of the overhang, at its thinnest."""
        return min(self.keys.overhang_thickness or (self.thickness,)) - (self.thickness - self.t_s)

    @cached_property
    def overhang_weight(self) -> float:
        """The overhang's weight as a pressure: that of the mean thickness, or of the edge if that is thicker."""
        sizes = self.keys.overhang_thickness or (self.thickness,)
        return self.first.slab.unit_weight * max(sum(sizes) / len(sizes), sizes[0])

    @cached_property
    def flange_widths(self) -> list[float]:
        """The narrowest top flange of each girder."""
        return [as_float(girder.section.extent.top_width.min()) for girder in self.girders]

    @cached_property
    def effective_length(self) -> Real:
        """The longest, 9.7.2.3."""
        bays = self.across.bays
        flanges = [
            (n, self.flange_widths[n], girder.section.extent.web_thickness.min())
            for n, girder in enumerate(self.girders)
        ]
        lengths = [code.effective_length(S=bays[max(n - 1, 0) : n + 1].max(), b_f=b, t_w=t) for n, b, t in flanges]
        return maximum(*lengths)

    @cached_property
    def surfacing(self) -> float:
        """The surfacing's weight, as a pressure on the roadway."""
        given = [girder.line.loads for girder in self.girders]
        if pressures := [each.wearing_surface for each in given if each.wearing_surface is not None]:
            return max(pressures)
        pressure = sum(need(each.dw, "loads.wearing_surface") for each in given) / (
            self.across.roadway - sum(each.width for _, each in self.across.medians)
        )
        self.log.default("loads.wearing_surface", pressure, Dim.PRESSURE, source="loads.dw, over the roadway")
        return pressure

    @cached_property
    def forms(self) -> float:
        return max(need(girder.line.loads.forms, "loads.forms") for girder in self.girders)

    def edge(self, number: int) -> Edge:
        """The left edge for 0, the right for 1."""
        across, side, listed = self.across, SIDES[number], self.first.bridge.barriers
        barriers, sidewalks = on_side(listed, side), on_side(across.sidewalks, side)
        kerb, limit = (abs(as_float(at[number] - across.edges[number])) for at in (across.kerbs, across.barrier_faces))
        weights = [barrier.weight for barrier in barriers] if listed is not None else [None]
        overhang = as_float(across.overhangs[number])
        return Edge(
            overhang=overhang,
            section=max(overhang - self.girders[-number].section.deck_support, 0.0),
            face=max(kerb - as_float(across.sidewalk_widths[number]), 0.0),
            kerb=kerb,
            wheel_limit=limit,
            barrier_weight=_total(weights, self.barrier.weight, "barriers.weight or deck.barrier.weight"),
            barrier_centroid=barriers[0].centroid if len(barriers) == 1 else None,
            barrier_height=min((each.height for each in barriers if each.height), default=self.barrier.height),
            sidewalk_weight=_total(
                [each.weight for each in sidewalks],
                self.keys.sidewalk_weight,
                "sidewalks.weight or deck.sidewalk_weight",
            ),
        )

    @property
    def strength(self) -> list[Combination]:
        return [row for row in self.first.strength if row.name in ("Strength I", "Strength II")]

    def _wheel_scale(self, combination: Combination) -> Real:
        owner, permit = self.first.line.owner, combination.live_load == "permit"
        axles = [max(truck.axles) for truck in (owner.permit_vehicles if permit else owner.design_vehicles) or ()]
        usual, heaviest = 0.0 if permit else owner.live_load_scale or 1.0, max(axles, default=0) / 2 / self.rules.wheel
        return cautioned(heaviest, _HEAVIER) if heaviest > usual else usual

    def factored(self, moments: Moments, combination: Combination) -> Real:
        """Zero where the combination bends the slab the other way."""
        live, scale = moments.wheels, self._wheel_scale(combination)
        if scale != 1 or np.any(moments.pedestrians):
            live = code.with_pedestrians(scale=scale, M_wheels=live, M_PL=moments.pedestrians)
        gamma_DC, gamma_DW, gamma_LL = factors_on(combination, moments.dc, moments.dw)
        moment = code.factored_moment(
            gamma_DC=gamma_DC, M_DC=moments.dc, gamma_DW=gamma_DW, M_DW=moments.dw, gamma_LL=gamma_LL, M_LL=live
        )
        return maximum(moment, 0.0)
