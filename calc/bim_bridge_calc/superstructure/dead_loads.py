"""The permanent loads on one girder, and what they do as the deck is cast and after."""

from collections.abc import Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from bim_bridge.model.geometry import Floats
from bim_bridge.model.superstructure.loads import Loads
from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto.loads import strip_load, weight
from bim_bridge_calc.core.cache import cached_method
from bim_bridge_calc.core.check_log import CannotCheckError, need
from bim_bridge_calc.core.provision import Real
from bim_bridge_calc.mechanics.beam import Beam, Flags
from bim_bridge_calc.superstructure.framing import SIDES, Edge, on_side
from bim_bridge_calc.superstructure.stations import Stations
from bim_bridge_calc.systems.girder.steel_i.section import Sections, SectionStage

Kind = Literal["moment", "shear", "reaction"]
When = Literal["erection", "casting", "service"]
Case = Literal["dc1", "dc2", "dw"]
CASES: tuple[Case, ...] = ("dc1", "dc2", "dw")


class Placed(NamedTuple):
    line: Floats
    """The line load at each station."""
    points: Floats
    """The point load at each node."""


def placed(girder: Stations, case: Case) -> Placed:
    """The added loads of one case. Whatever lies past an end bearing stands on that bearing."""
    x = girder.nodes
    line, points = np.zeros(len(x) - 1), np.zeros(len(x))
    for load in (load for load in girder.added_loads if load.case == case):
        if load.at is not None:
            points[np.abs(x - load.at).argmin()] += load.force or 0.0
            continue
        start, end = 0.0 if load.start is None else load.start, x[-1] if load.to is None else load.to
        weights = (load.weight or 0.0) * np.diff(np.clip([-np.inf, *x, np.inf], start, end))
        line += weights[1:-1] / np.diff(x)
        points[[0, -1]] += weights[[0, -1]]
    return Placed(line[girder.element], points)


@dataclass(frozen=True, eq=False)
class Actions:
    """What one load does: at each station, and at each bearing."""

    moment: Floats
    shear: Floats
    reaction: Floats
    sag: Floats
    """The downward deflection, times E."""

    def __add__(self, other: "Actions") -> "Actions":
        return Actions(
            self.moment + other.moment, self.shear + other.shear, self.reaction + other.reaction, self.sag + other.sag
        )


@dataclass(frozen=True, eq=False)
class Stage:
    """The girder during a pour or just after it: the unfactored effects of all that it carries by then."""

    name: str
    moment: Floats
    shear: Floats
    reaction: Floats
    composite_moment: Floats
    """The part of the moment that came after the deck at the station had hardened, and acts on the n section."""
    hardened: Flags
    """Where the deck of earlier pours holds the top flange."""
    wet: Flags
    """Where this pour lies."""
    is_front: bool = False
    """Whether the pour has only come as far as a pier."""

    @property
    def steel_moment(self) -> Floats:
        """The part of the moment that acts on the bare steel."""
        return self.moment - self.composite_moment


class Front(NamedTuple):
    """The part of a pour that has been placed when it reaches a pier."""

    name: str
    wet: Flags
    added: Actions


class PourStep(NamedTuple):
    """One stage of the sequence of pours."""

    name: str
    wet: Flags
    hardened: Flags
    added: Actions
    fronts: tuple[Front, ...] = ()


def stiffness(girder: Sections, carrier: SectionStage) -> Floats:
    """The inertia at each station, in the analysis of a load that this section carries."""
    return girder.original_inertia("short_term" if girder.bridge.analysis.stiffness == "composite" else carrier)


def relative_stiffness(girder: Sections, carrier: SectionStage) -> Floats:
    """Any inertia that gives the right forces. Simple spans need none, and a girder of one section needs no deck."""
    try:
        return stiffness(girder, carrier)
    except CannotCheckError:
        if girder.frame or (girder.continuous.any() and np.ptp(girder.segment_sizes, axis=1).any()):
            raise
        return np.ones(len(girder.stations))


def beam_at(girder: Sections, inertia: Floats, when: When) -> Beam:
    """``when`` matters only where corners are cast on the way."""
    beam = girder.beam(inertia)
    if girder.frame and (when == "erection" or (when == "casting" and not girder.frame.carries_the_deck)):
        return Beam(beam.nodes, beam.rigidity, beam.supports)
    return beam


def carry(
    girder: Sections, load: Real, inertia: Floats, when: When = "casting", *, points: Floats | float = 0.0
) -> Actions:
    """The effects of a line load, given at each station, and of point loads, given at each node."""
    beam = beam_at(girder, inertia, when)
    response = beam.solve(np.broadcast_to(load, girder.stations.shape)[girder.after], points)
    shear = np.where(girder.after, response.shear_at_start[girder.element], response.shear_at_end[girder.element])
    return Actions(response.moment[girder.node], shear, response.reactions, response.deflection[girder.node])


@dataclass(frozen=True, eq=False)
class DeadLoads:
    """Line loads, each one number or one for each station."""

    girder: Sections

    @cached_property
    def given(self) -> Loads:
        return self.girder.line.loads or Loads()

    @cached_property
    def steel(self) -> Real:
        girder = self.girder
        gamma = girder.value_or_default(
            None, "steel.unit_weight", girder.edition.steel_weight, Dim.UNIT_WEIGHT, "3.5.1"
        )
        return weight(gamma=gamma, A=girder.original_steel.A)

    @cached_property
    def slab(self) -> Real:
        girder, across = self.girder, self.girder.cross_section
        thickness = need(girder.deck.thickness, "deck.thickness")
        overhangs = across.overhangs[[girder.position == 0, girder.position == across.count - 1]].sum()
        area = thickness * across.tributary(girder.position) + (girder.slab.overhang_thickness - thickness) * overhangs
        return weight(gamma=girder.slab.unit_weight, A=area)

    @cached_property
    def haunch(self) -> Real:
        """The concrete between the top flange and the slab, at its deepest."""
        top, slab = self.girder.top, self.girder.slab
        depth = np.maximum(slab.greatest_haunch - top.original_thickness, 0)
        return weight(gamma=slab.unit_weight, A=top.width * depth)

    @cached_property
    def forms(self) -> Real:
        """Half of those in each bay beside the girder."""
        girder = self.girder
        bays = girder.cross_section.beside(girder.position)
        return strip_load(p=need(self.given.forms, "loads.forms"), b=(bays.sum() - len(bays) * girder.top.width) / 2)

    @cached_property
    def details(self) -> float:
        return need(self.given.details, "loads.details")

    @cached_property
    def dc1(self) -> Real:
        if self.given.dc1 is None:
            return self.steel + self.slab + self.haunch + self.forms + self.details
        return self.given.dc1 + (0.0 if self.given.includes_steel else self.steel)

    @cached_property
    def concrete(self) -> Real:
        """The part of DC1 that comes with the pours: of a typed one, all but the steel."""
        return self.slab + self.haunch if self.given.dc1 is None else np.maximum(self.dc1 - self.steel, 0.0)

    @cached_property
    def dc2(self) -> float:
        return self.barriers + self.sidewalks if self.given.dc2 is None else self.given.dc2

    @cached_property
    def barriers(self) -> float:
        return self._share_of(need(self.girder.bridge.barriers, "barriers"), "barriers.weight")

    @cached_property
    def sidewalks(self) -> float:
        return self._share_of(self.girder.cross_section.sidewalks, "sidewalks.weight")

    def _share_of(self, items: Sequence[Edge], key: str) -> float:
        shares = (need(item.weight, key) * self._share_of_edge(side) for side in SIDES for item in on_side(items, side))
        return sum(shares, 0.0)

    def _share_of_edge(self, side: str) -> float:
        count, position = self.girder.cross_section.count, self.girder.position
        sharing = {"equal": count, "outer_two": min(2, count), "exterior": 1}
        girders = sharing[self.girder.bridge.analysis.barrier_sharing]
        return 1 / girders if (position if side == "left" else count - 1 - position) < girders else 0.0

    @cached_property
    def dw(self) -> Real:
        if self.given.dw is not None:
            return self.given.dw
        pressure, across = need(self.given.wearing_surface, "loads.wearing_surface"), self.girder.cross_section
        return strip_load(p=pressure, b=across.clear_width / across.count) if pressure else 0.0

    @cached_method
    def added(self, case: Case) -> Placed:
        """The point and part-length loads of a case, which the line loads above leave out."""
        return placed(self.girder, case)

    def with_added(self, case: Case, load: Real, inertia: Floats) -> Actions:
        """The effects of a line load and of the added loads of a case. Those of DC1 are on before the deck is cast."""
        line, points = self.added(case)
        return carry(self.girder, load + line, inertia, "erection" if case == "dc1" else "service", points=points)

    @cached_method
    def under_added(self, case: Case) -> Actions:
        return self.with_added(case, 0.0, relative_stiffness(self.girder, "steel" if case == "dc1" else "long_term"))

    @cached_property
    def under_dc1(self) -> Actions:
        girder, inertia = self.girder, relative_stiffness(self.girder, "steel")
        if girder.frame:
            return self.with_added("dc1", self.dc1 - self.concrete, inertia) + carry(girder, self.concrete, inertia)
        return self.with_added("dc1", self.dc1, inertia)

    @cached_property
    def under_dc2(self) -> Actions:
        return self.with_added("dc2", self.dc2, relative_stiffness(self.girder, "long_term"))

    @cached_property
    def under_dw(self) -> Actions:
        return self.with_added("dw", self.dw, relative_stiffness(self.girder, "long_term"))

    @cached_property
    def pour_steps(self) -> list[PourStep]:
        """A deck without a sequence is one pour."""
        girder, steps = self.girder, []
        hardened = np.zeros(len(girder.stations), dtype=bool)
        if not girder.pours:
            inertia = relative_stiffness(girder, "steel")
            fronts = self._fronts("deck cast", ~hardened, inertia, {None}) if girder.bridge.pours == () else ()
            return [PourStep("deck cast", ~hardened, hardened, carry(girder, self.concrete, inertia), fronts)]
        turns = [pour.stage or number for number, pour in enumerate(girder.pours, 1)]
        for turn in sorted(set(turns)):
            pours = [pour for pour, its in zip(girder.pours, turns, strict=True) if its == turn]
            wet = np.any([girder.within(pour.start, pour.to) for pour in pours], axis=0) & ~hardened
            inertia = np.where(hardened, girder.original_inertia("short_term"), girder.original_inertia("steel"))
            fronts = self._fronts(f"pour {turn}", wet, inertia, {pour.direction for pour in pours})
            steps.append(PourStep(f"pour {turn}", wet, hardened, carry(girder, self.concrete * wet, inertia), fronts))
            hardened = hardened | wet
        return steps

    def _fronts(self, name: str, wet: Flags, inertia: Floats, directions: Set[str | None]) -> tuple[Front, ...]:
        """At each pier that the concrete passes. Separate lengths follow each other, unless they are simultaneous."""
        girder, parts = self.girder, dict[bytes, tuple[str, Flags]]()
        together = girder.bridge.construction and girder.bridge.construction.simultaneous
        length = np.cumsum(~wet)
        for pier in np.flatnonzero(~girder.ends_at).tolist():
            before = girder.span < pier
            over = wet & (length == length[before.sum()])
            if together and not ((over & before).any() and (over & ~before).any()):
                continue
            others = wet & ~over & bool(together)
            for direction, words, side in (("forward", "up", before), ("backward", "back", ~before)):
                part = (wet & side) | others
                if directions & {direction, None} and 0 < part.sum() < wet.sum():
                    parts.setdefault(part.tobytes(), (f"{name} {words} to support {pier + 1}", part))
        return tuple(Front(text, part, carry(girder, self.concrete * part, inertia)) for text, part in parts.values())

    @cached_property
    def before_the_pours(self) -> Actions:
        girder = self.girder
        inertia = girder.original_inertia("steel") if girder.pours else relative_stiffness(girder, "steel")
        return self.with_added("dc1", self.dc1 - self.concrete, inertia)

    @cached_property
    def casting(self) -> tuple[Stage, ...]:
        total, on_composite, stages = self.before_the_pours, np.zeros(len(self.girder.stations)), []
        for step in self.pour_steps:
            held = step.hardened & self.girder.composite
            for name, wet, added in (*step.fronts, Front(step.name, step.wet, step.added)):
                now, later = total + added, on_composite + added.moment * held
                stages.append(Stage(name, now.moment, now.shear, now.reaction, later, held, wet, name != step.name))
            total, on_composite = now, later
        return tuple(stages)

    @cached_property
    def unsure_reaction(self) -> Floats | float:
        """The part of each DC1 reaction that is gone if the haunch is at its least in the spans that press on it."""
        girder, slab = self.girder, self.girder.slab
        if girder.line.forces or self.given.dc1 is not None or girder.deepened is girder:
            return 0.0
        surplus = slab.unit_weight * girder.top.width * (slab.greatest_haunch - slab.least_haunch)
        inertia = relative_stiffness(girder, "steel")
        by_span = [carry(girder, surplus * (girder.span == n), inertia).reaction for n in range(len(girder.spans))]
        return np.asarray(np.maximum(by_span, 0).sum(axis=0))
