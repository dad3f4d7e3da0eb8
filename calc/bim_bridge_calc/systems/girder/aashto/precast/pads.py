"""What precast girders do to their bearings."""

from functools import cached_property
from typing import ClassVar

import numpy as np

from bim_bridge.model import Floats, Outcome
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_calc.core import analysed, as_array
from bim_bridge_calc.superstructure import representatives
from ..bearings.remedy import remedy
from ..bearings.vertical import GirderActions
from .girder import PrecastGirder, precast_analysis


class PrecastActions(GirderActions):
    shortening: ClassVar[float] = 0.0005
    has_two_in_a_row: ClassVar[bool] = True

    @cached_property
    def shares(self) -> tuple[Floats, Floats]:
        """The two girders on a continuous pier each have a bearing. They share all loads as they share DC1."""
        loads = np.abs(np.asarray(self.girder.shears.dc1))
        ends = np.ravel([[loads[self.girder.span == span].max()] * 2 for span in range(len(self.girder.spans))])
        parts = [ends[sides] / ends[sides].sum() for sides in self.sides]
        return analysed(
            (as_array([each.max() for each in parts]), as_array([each.min() for each in parts])),
            "the two spans' shares of a reaction",
        )

    @cached_property
    def live(self) -> Floats:
        """A truck beside a pier may load the nearer bearing alone, with the whole shear of its span."""
        shears = self.greater_side(self.greatest_from_traffic("shear")[self.end_stations])
        return np.maximum(super().live, np.where(self.shares[0] < 1, shears, 0.0))

    @cached_property
    def rotation(self) -> Floats:
        """The girders bend alone under DC1. Their camber turns them the other way, by up to about twice as much."""
        twist = self.permanent("twist") if self.girder.analysis.is_refined else np.zeros(len(self.sides))
        return np.stack([self.bending_rotation(), np.abs(twist)], axis=-1)


def with_pad_remedies(bridge: PrestressedBridge, outcome: Outcome) -> Outcome:
    def girders(changed: PrestressedBridge) -> list[PrecastGirder]:
        return representatives(PrecastGirder.identical_groups(precast_analysis(changed)))

    return remedy(bridge, outcome, girders, PrecastActions)
