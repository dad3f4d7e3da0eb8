"""A designer's own forces in place of an analysis. An effect is NaN where the designer's table does not reach."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial

import numpy as np

from bim_bridge.model import Floats
from bim_bridge.model.superstructure import Forces, Superstructure
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, cached_method
from ..deck_placement import DeckPlacement, Stage
from ..deck_section import girder_names
from ..effects import PERMANENT, Component, ComponentEffects, LoadCase, LoadEffects, MovingLoad, PermanentCase, Sense
from ..line_beam import Actions, LineBeam
from ..station_map import SAME_STATION, girder_input
from ..stations import Stations
from .line_girder import LIVE_CASES, LineGirderAnalysis

_NO_DEFLECTION = "deflection needs the full bridge geometry, as imported forces do not give it"
WIDEST_GAP = 0.1
"""Values are interpolated between stations that are no further apart than this part of the span."""


def has_imported_forces(bridge: Superstructure, name: str | None = None) -> bool:
    """Whether the project gives forces for a girder; without a name, for any."""
    if not (bridge.forces or any(line.forces for line in bridge.lines)):
        return False
    return any(bridge.line(each).forces for each in ([name] if name else girder_names(bridge)))


class ImportedForces(LineGirderAnalysis):
    """A girder for which no forces are given is analysed as a line girder."""

    @cached_method
    def applies_loads(self, name: str) -> bool:
        return not has_imported_forces(self.framing.bridge, name)

    def wanted_stations(self, name: str) -> Sequence[float]:
        return [row.at for row in girder_input(self.framing.bridge, name).forces or ()]

    @cached_method
    def effects(self, name: str) -> LoadEffects:
        analysed, beam = super().effects(name), self.beam(name)
        if self.applies_loads(name):
            return analysed

        def permanent(case: PermanentCase, component: Component, _: Sense) -> Real:
            return _column(beam.line, component, case) + _added(beam, case, component)

        def live(case: str, component: Component, sense: Sense) -> Real:
            if component != "deflection":
                return _column(beam.line, component, f"{'live' if case == 'design' else case}_{sense}")
            try:
                return analysed.of(case, component, sense)
            except CannotCheckError as error:
                raise CannotCheckError(_NO_DEFLECTION) from error

        cases = {str(case): LoadCase(stage, partial(permanent, case)) for case, stage in PERMANENT.items()}
        cases |= {case: LoadCase("short_term", partial(live, case)) for case in LIVE_CASES}
        return LoadEffects(cases, _ImportedPlacement(beam), gap="needs forces for this stretch")

    def moving(self, name: str, load: MovingLoad) -> LoadCase:
        if self.applies_loads(name):
            return super().moving(name, load)

        def effect(component: Component, sense: Sense) -> Real:
            if not load.is_design_load:
                raise CannotCheckError("a designer's forces give the effects of HL-93 alone")
            return self.effects(name).of("design", component, sense)

        return LoadCase("short_term", effect)

    def check_coverage(self, name: str, log: CheckLog, least_moment: Callable[[], Real]) -> None:
        if self.applies_loads(name):
            return
        line = self.section(name).line
        covered = np.ones(len(line.stations), dtype=bool)
        for each in (ComponentEffects(self.effects(name), "moment"), ComponentEffects(self.effects(name), "shear")):
            try:
                covered &= np.isfinite(each.dc1 + each.dc2 + each.dw + each.live_max + each.live_min)
            except CannotCheckError:
                covered[:] = False
        for location in dict.fromkeys(line.locations[~covered].tolist()):
            reason = "the designer's moments and shears do not cover the whole span at its tenth points"
            log.not_checked("girder.forces", reason, location=location)
        for location in dict.fromkeys(line.locations[~line.in_continuous_span & (least_moment() < 0)].tolist()):
            reason = "the designer's moments hog in a simple span; give the spans of the continuous girder"
            log.not_checked("girder.flexure.hogging", reason, location=location)

    def state_premises(self, names: Sequence[str], log: CheckLog) -> None:
        lines = [self.section(name).line for name in dict.fromkeys(names) if not self.applies_loads(name)]
        if any(line.exterior for line in lines):
            log.premise("The designer's casting moments include the weight of the brackets and the finishing machine")
        if loaded := ", ".join(line.name for line in lines if line.added_loads):
            log.warnings.append(
                f"The effects of added_loads are added to the designer's forces on {loaded} and on any girder like "
                "them. Leave out of added_loads whatever those forces already include."
            )


class _ImportedPlacement(DeckPlacement):
    """The designer's casting forces, which are taken to include the brackets and the finishing machine."""

    needs_pours = False
    sequence = ()
    uncertain_reaction = 0.0

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        """The designer's worst stage, all on the bare girder. With ``pours = []`` and none given, it is DC1."""
        line = self.line

        def column(component: Component, size: int) -> Floats:
            for load in ("casting", "dc1") if line.bridge.pours == () else ("casting",):
                if _rows(line, component, load):
                    return _column(line, component, load) + _added(self.beam, "dc1", component)
            return np.full(size, np.nan)

        count = len(line.stations)
        moment, shear = column("moment", count), column("shear", count)
        reaction = column("reaction", len(line.bearings))
        if np.isnan([*moment, *shear, *reaction]).all():
            raise CannotCheckError("needs forces.moment.casting")
        nowhere = np.zeros(count, dtype=bool)
        return (Stage("deck casting", moment, shear, reaction, np.zeros(count), nowhere, ~nowhere),)

    @cached_property
    def erected(self) -> Actions:
        return self.beam.solve(self.dead.girder, self.section.inertia("bare"), "erection")

    def reactions(self) -> Iterator[tuple[str, list[Floats], bool]]:
        if _rows(self.line, "reaction", "casting"):
            yield from ((stage.name, [stage.reaction], False) for stage in self.stages)

    def require_construction_load(self) -> None:
        return

    def _equipment(self) -> tuple[float, float]:
        return 0.0, 0.0

    def construction_shear(self) -> Real:
        return 0.0


def _added(beam: LineBeam, case: PermanentCase, component: Component) -> Floats | float:
    """The effect of the added loads of a case, which the designer's forces are taken to leave out."""
    if not any(load.case == case for load in beam.line.added_loads):
        return 0.0
    return np.asarray(getattr(beam.with_added(case, 0.0, beam.relative_stiffness(PERMANENT[case])), component))


def _rows(line: Stations, component: Component, load: str) -> list[Forces]:
    return [row for row in line.keys.forces or () if getattr(getattr(row, component), load, None) is not None]


def _column(line: Stations, component: Component, load: str) -> Floats:
    """One column of the designer's table, at each station or bearing."""
    if not (rows := _rows(line, component, load)):
        raise CannotCheckError(f"needs forces.{component}.{load}")
    if component == "reaction":
        return _at_bearings(line, rows, load)
    values = np.full(len(line.stations), np.nan)
    seen = set()
    for row in rows:
        before, after = line.sides(row.at)
        value = getattr(getattr(row, component), load)
        if before in seen:
            values[after] = value
        elif component == "shear" and line.interval[before] != line.interval[after] and not _twice(line, row):
            values[after if _is_after_the_support(row) else before] = value
        else:
            values[before : after + 1] = value
        seen.add(before)
    return _interpolated(line, values)


def _twice(line: Stations, row: Forces) -> bool:
    return sum(abs(other.at - row.at) <= SAME_STATION and bool(other.shear) for other in line.keys.forces or ()) > 1


def _is_after_the_support(row: Forces) -> bool:
    """A shear given once at a pier belongs to the side that its sign shows."""
    return sum(value or 0.0 for _, value in row.shear or ()) > 0


def _at_bearings(line: Stations, rows: list[Forces], load: str) -> Floats:
    values = np.full(len(line.bearings), np.nan)
    for row in rows:
        here = np.flatnonzero(np.abs(line.supports[line.bearings] - row.at) <= SAME_STATION)
        values[here[np.isnan(values[here])][:1]] = getattr(row.reaction, load)
    return values


def _interpolated(line: Stations, values: Floats) -> Floats:
    index, x = np.arange(len(values)), line.stations
    known = np.isfinite(values)
    left = np.maximum.accumulate(np.where(known, index, 0))
    right = np.minimum.accumulate(np.where(known, index, index[-1])[::-1])[::-1]
    gap = x[right] - x[left]
    close = (line.part[left] == line.part[right]) & (gap <= 1.01 * WIDEST_GAP * line.spans[line.span])
    part = np.divide(x - x[left], gap, out=np.zeros(len(x)), where=gap > 0)
    return np.where(close, values[left] + part * (values[right] - values[left]), np.nan)
