"""All the cross-frames of a bridge as arrays, with what their girders say at each."""

import cmath
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, cast

import numpy as np

from bim_bridge.model import Flags, Floats, Ints, Plate, Steel, steel_of
from bim_bridge.model.superstructure import Bracing, FrameKeys
from bim_bridge_calc.core import CannotCheckError, Real, analysed, as_array, need
from bim_bridge_calc.superstructure.cross_frames import CrossFrame, cross_frames_of
from bim_bridge_calc.superstructure.deck_plan import girder_path
from bim_bridge_calc.superstructure.framing import AT_SUPPORT
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder

if TYPE_CHECKING:
    from bim_bridge_calc.superstructure.analysis.refined import RefinedAnalysis


@dataclass(frozen=True, eq=False)
class Frames:
    """Arrays have one entry for each frame. Where they have two rows, those are for its left and right girder."""

    girders: Sequence[SteelGirder]
    """For each girder from the left, one that is the same in every way."""

    @property
    def first(self) -> SteelGirder:
        return self.girders[0]

    @cached_property
    def given(self) -> Bracing:
        return self.first.bridge.bracing or Bracing()

    @property
    def refined(self) -> "RefinedAnalysis | None":
        return cast("RefinedAnalysis", self.first.analysis) if self.first.analysis.is_refined else None

    @property
    def is_strict(self) -> bool:
        """Whether what is unknown of them leaves the answer incomplete, and is not only named."""
        return bool(self.refined or (self.first.bridge.bracing and self.given.is_typed))

    @cached_property
    def each(self) -> Sequence[CrossFrame]:
        return self.refined.structure.frames if self.refined else cross_frames_of(self.first.line.framing)

    @cached_property
    def bays(self) -> Ints:
        return np.array([frame.bay for frame in self.each])

    @cached_property
    def stations(self) -> Floats:
        return np.array([frame.stations for frame in self.each]).T

    @cached_property
    def kinds(self) -> list["Kind"]:
        alike: dict[FrameKeys, list[int]] = {}
        for number, frame in enumerate(self.each):
            alike.setdefault(frame.keys, []).append(number)
        return [Kind(self, self.each[numbers[0]], np.array(numbers)) for numbers in alike.values()]

    @cached_property
    def first_forces(self) -> Ints:
        """Where each frame's forces begin among those of the analysis."""
        return np.cumsum([0, *(frame.force_count for frame in self.each)])[:-1]

    @cached_property
    def _plan(self) -> tuple[Floats, Floats]:
        paths, runs = [girder_path(line) for line in self.first.line.framing.lines], []
        for frame in self.each:
            (start, heading), (end, _) = (paths[n].at(at) for n, at in enumerate(frame.stations, frame.bay))
            runs.append(cmath.polar((end - start) / (-1j * heading)))
        widths, skews = np.array(runs).T
        return analysed((widths, np.abs(skews)), "the frame in plan")

    @property
    def width(self) -> Floats:
        """From web to web, along the frame."""
        return self._plan[0]

    @property
    def skew(self) -> Floats:
        """From square."""
        return self._plan[1]

    @cached_property
    def indexes(self) -> Ints:
        """(2, 2, frames): for each of its girders, the stations just before and just after it."""
        sides = [[self.girders[n].sides(at) for n, at in enumerate(x.stations, x.bay)] for x in self.each]
        return np.array(sides).transpose(1, 2, 0)

    def beside(self, read: Callable[[SteelGirder], Real]) -> Floats:
        """(2, 2, frames): a value of the girders, at those stations."""
        values = {girder: np.broadcast_to(read(girder), girder.stations.shape) for girder in set(self.girders)}
        starts = np.cumsum([0, *(len(values[girder]) for girder in self.girders)])
        whole = np.concatenate([values[girder] for girder in self.girders])
        return as_array(whole[starts[np.array([self.bays, self.bays + 1])][:, None] + self.indexes])

    def greatest(self, read: Callable[[SteelGirder], Real]) -> Floats:
        return as_array(self.beside(read).max(axis=(0, 1)))

    @cached_property
    def L_b(self) -> Floats:
        """The length of girder that each braces: half the way to the next brace on both sides."""
        lengths = self.beside(lambda girder: girder.unbraced.L_b)
        return as_array(np.where(np.ptp(self.indexes, axis=1), lengths.mean(axis=1), lengths[:, 0] / 2).max(axis=0))

    @cached_property
    def at_support(self) -> Flags:
        return self.greatest(lambda x: np.abs(x.stations[:, None] - x.supports).min(axis=1)) <= AT_SUPPORT

    @cached_property
    def spans(self) -> Ints:
        """The span that each lies in, counted from zero; of one at a support, either."""
        return np.asarray(self.beside(lambda girder: girder.span)[0, 1], dtype=int)


@dataclass(frozen=True, eq=False)
class Kind:
    """The frames that have the same keys."""

    frames: Frames
    frame: CrossFrame
    """The first of them."""
    numbers: Ints

    @property
    def keys(self) -> FrameKeys:
        return self.frame.keys

    @property
    def bays(self) -> Ints:
        return self.frames.bays[self.numbers]

    @property
    def width(self) -> Floats:
        return self.frames.width[self.numbers]

    @cached_property
    def diaphragm(self) -> tuple[Plate, Plate, Plate]:
        if self.keys.concrete:
            raise CannotCheckError("a concrete diaphragm is not covered")
        shape = need(self.keys.diaphragm, "bracing.diaphragm")
        top, web, bottom = (
            need(getattr(shape, key), f"bracing.diaphragm.{key}") for key in ("top_flange", "web", "bottom_flange")
        )
        return top, web, bottom

    @cached_property
    def depth(self) -> float:
        """Between the chords, or over the flanges of a diaphragm."""
        if self.frame.is_diaphragm:
            top, web, bottom = self.diaphragm
            return top.thickness + web.width + bottom.thickness
        return need(self.keys.depth, "bracing.depth")

    @cached_property
    def L_d(self) -> Floats:
        return np.hypot(self.width / (2 if self.keys.type in ("k", "inverted_k") else 1), self.depth)

    def steel(self, thickness: float) -> Steel:
        return steel_of(
            Plate(width=thickness, thickness=thickness, steel=self.keys.steel), self.frames.first.bridge.steel
        )

    def F_y(self, thickness: float) -> float:
        return need(self.steel(thickness).yield_at(thickness), f"{self._steel_key}.yield_strength")

    def F_u(self, thickness: float) -> float:
        return need(self.steel(thickness).tensile, f"{self._steel_key}.tensile_strength")

    @property
    def _steel_key(self) -> str:
        return "bracing.steel" if self.keys.steel else "steel"
