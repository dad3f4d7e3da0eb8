"""A girder while its deck is placed: pour by pour, and under the crew, the brackets and the finishing machine."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Flags, Floats
from bim_bridge.model.superstructure import Construction
from bim_bridge_calc.core import Real, analysed, cached_method, need
from bim_bridge_calc.mechanics.moving_loads import Vehicle
from .effects import Sense
from .line_beam import Actions, LineBeam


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
    lateral: Floats | float = 0.0
    """As in ``Actions``."""

    @property
    def bare_moment(self) -> Floats:
        """The part of the moment that acts on the girder alone."""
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


class DeckPlacement:
    """All effects are unfactored."""

    def __init__(self, beam: LineBeam) -> None:
        self.beam, self.line, self.section, self.dead = beam, beam.line, beam.section, beam.dead
        self.given = beam.line.bridge.construction or Construction()

    @property
    def needs_pours(self) -> bool:
        """Whether the order of the pours is unknown, so that the stages show only a deck cast all at once."""
        return self.line.bridge.pours is None

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        """The girder as each pour reaches each pier, and after each pour."""
        total, on_composite, stages = self.erected, np.zeros(len(self.line.stations)), []
        for step in self.pour_steps:
            held = step.hardened & self.line.bridge.composite
            for name, wet, added in (*step.fronts, Front(step.name, step.wet, step.added)):
                now, later = total + added, on_composite + added.moment * held
                where = held, wet, name != step.name
                stage = Stage(name, now.moment, now.shear, now.reaction, later, *where, now.lateral)
                stages.append(analysed(stage, f"deck placement, {name}"))
            total, on_composite = now, later
        return tuple(stages)

    @property
    def sequence(self) -> tuple[Stage, ...]:
        """The stages of a deck that is cast in listed pours; none if it is cast in one."""
        return self.stages if self.line.pours else ()

    @cached_property
    def erected(self) -> Actions:
        """The girder and all else of DC1 that is on before the first pour."""
        inertia = self.section.inertia("bare") if self.line.pours else self.beam.relative_stiffness("bare")
        return self.beam.with_added("dc1", self.dead.dc1 - self.dead.concrete, inertia)

    @cached_property
    def pour_steps(self) -> list[PourStep]:
        """A deck without a sequence is one pour."""
        line, steps = self.line, []
        hardened = np.zeros(len(line.stations), dtype=bool)
        if not line.pours:
            fronts = self._fronts("deck cast", ~hardened, hardened, {None}) if line.bridge.pours == () else ()
            return [PourStep("deck cast", ~hardened, hardened, self._poured(~hardened, hardened), fronts)]
        turns = [pour.stage or number for number, pour in enumerate(line.pours, 1)]
        for turn in sorted(set(turns)):
            pours = [pour for pour, its in zip(line.pours, turns, strict=True) if its == turn]
            wet = np.any([line.within(pour.start, pour.to) for pour in pours], axis=0) & ~hardened
            fronts = self._fronts(f"pour {turn}", wet, hardened, {pour.direction for pour in pours})
            steps.append(PourStep(f"pour {turn}", wet, hardened, self._poured(wet, hardened), fronts))
            hardened = hardened | wet
        return steps

    def _poured(self, wet: Flags, hardened: Flags) -> Actions:
        if self.line.pours:
            inertia = np.where(hardened, self.section.inertia("short_term"), self.section.inertia("bare"))
        else:
            inertia = self.beam.relative_stiffness("bare")
        return self.beam.solve(self.dead.concrete * wet, inertia)

    def _fronts(self, name: str, wet: Flags, hardened: Flags, directions: Set[str | None]) -> tuple[Front, ...]:
        """At each pier that the concrete passes. Separate lengths follow each other, unless they are simultaneous."""
        parts, together, length = dict[bytes, tuple[str, Flags]](), self.given.simultaneous, np.cumsum(~wet)
        for pier in np.flatnonzero(~self.line.ends_at).tolist():
            before = self.line.interval < pier
            over = wet & (length == length[before.sum()])
            if together and not ((over & before).any() and (over & ~before).any()):
                continue
            others = wet & ~over & bool(together)
            for direction, words, side in (("forward", "up", before), ("backward", "back", ~before)):
                part = (wet & side) | others
                if directions & {direction, None} and 0 < part.sum() < wet.sum():
                    parts.setdefault(part.tobytes(), (f"{name} {words} to support {pier + 1}", part))
        return tuple(Front(text, part, self._poured(part, hardened)) for text, part in parts.values())

    def reactions(self) -> Iterator[tuple[str, list[Floats], bool]]:
        """At each stage: its name, the reactions of each load so far, and whether a pour is still under way."""
        so_far = [self.erected.reaction]
        yield "steel and forms", so_far, False
        for step in self.pour_steps:
            yield from ((front.name, [*so_far, front.added.reaction], True) for front in step.fronts)
            so_far = [*so_far, step.added.reaction]
            yield step.name, so_far, False

    @cached_property
    def uncertain_reaction(self) -> Floats | float:
        """The part of each DC1 reaction that is gone if the haunch is at its least in the spans that press on it."""
        section = self.section
        if self.dead.given.dc1 is not None or section.deepened is section:
            return 0.0
        surplus = section.slab.unit_weight * section.extent.top_width * (section.greatest_haunch - section.least_haunch)
        return np.asarray(np.maximum([each.reaction for each in self._span_by_span(surplus)], 0).sum(axis=0))

    def _span_by_span(self, load: Real) -> list[Actions]:
        inertia = self.beam.relative_stiffness("bare")
        return [self.beam.solve(load * (self.line.part == n), inertia) for n in range(len(self.line.part_ends) - 1)]

    def deflections(self) -> dict[str, Floats]:
        """The downward deflection under each permanent load, always on the section that carries it."""
        beam, dead, bare, later = self.beam, self.dead, self.section.inertia("bare"), self.section.inertia("long_term")
        parts = {"Steel": beam.solve(dead.girder, bare, "erection")}
        formwork = beam.with_added("dc1", dead.dc1 - dead.concrete - dead.girder, bare)
        if self.line.pours:
            parts["Forms and details"] = formwork
            parts |= {step.name.capitalize(): step.added for step in self.pour_steps}
        else:
            parts["Rest of DC1"] = beam.solve(dead.concrete, bare) + formwork
        parts |= {"DC2": beam.with_added("dc2", dead.dc2, later), "DW": beam.with_added("dw", dead.dw, later)}
        return {name: actions.deflection / self.section.E for name, actions in parts.items()}

    def require_construction_load(self) -> None:
        """For a check that must not be made without the load of the crew."""
        need(self.given.load, "construction.load")

    @cached_method
    def construction_moments(self, *, machine: bool = True) -> dict[Sense, Real]:
        """The moments of the given loads: line loads on the adverse spans, and the machine at its worst place."""
        brackets, point = self._equipment()
        load, point = (self.given.load or 0.0) + brackets, point * machine
        if not (load or point):
            return {"max": 0.0, "min": 0.0}
        by_span = np.array([each.moment for each in self._span_by_span(load)])
        most, least = np.maximum(by_span, 0).sum(axis=0), np.minimum(by_span, 0).sum(axis=0)
        if point:
            model = self.beam.model(self.beam.relative_stiffness("bare"), "casting")
            moving, _ = self.beam.moving("moment", model, [Vehicle((point,), ())])
            most, least = most + moving.max, least + moving.min
        return {"max": analysed(most, "construction loads"), "min": analysed(least, "construction loads")}

    def _equipment(self) -> tuple[float, float]:
        """The girder's share of the line load on the brackets, and of the finishing machine.

        The interior girders share what the exterior ones leave. An unknown share is the worst for each girder.
        """
        given, line, across = self.given, self.line, self.line.cross_section
        if not (given.bracket_load or given.finishing_machine):
            return 0.0, 0.0
        if line.bridge.girders and not line.exterior:
            of_brackets = of_rail = 2 * (1 - (given.bracket_share or 2 / across.count)) / (across.count - 2)
        elif across.count == 1:
            of_brackets, of_rail = float(np.count_nonzero(across.overhangs)), 2.0
        else:
            why = "the worst for an exterior girder"
            share = line.value_or_default(given.bracket_share, "construction.bracket_share", 1.0, Dim.NONE, why)
            of_rail = share if across.count > 2 else 1.0
            of_brackets = of_rail * bool(across.overhangs[min(line.position, 1)])
        return of_brackets * (given.bracket_load or 0.0), of_rail * (given.finishing_machine or 0.0)

    def construction_shear(self) -> Real:
        """Line loads on every span; on an exterior girder the finishing machine too, right beside the station."""
        load, machine = need(self.given.load, "construction.load"), 0.0
        if self.line.exterior:
            load += need(self.given.bracket_load, "construction.bracket_load")
            machine = need(self.given.finishing_machine, "construction.finishing_machine")
        return np.abs(self.beam.solve(load, self.beam.relative_stiffness("bare")).shear) + machine
