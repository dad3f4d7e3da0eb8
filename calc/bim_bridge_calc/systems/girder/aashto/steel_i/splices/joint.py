"""The two girder ends that a splice joins, and the loads on them. Heights are above mid-depth of the web."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from bim_bridge.model import INCH, Dim, ISection, Plate, Steel, steel_of
from bim_bridge.model.girder import Splice
from bim_bridge_calc.codes.aashto import splices as code
from bim_bridge_calc.codes.aashto.bolts import BoltRules
from bim_bridge_calc.codes.aashto.fatigue import Category
from bim_bridge_calc.codes.aashto.shear import WIDEST_PANEL
from bim_bridge_calc.core import CannotCheckError, Limit, Real, as_float, cached_method, cautioned, minimum, need, take
from bim_bridge_calc.mechanics.i_section import Elastic
from bim_bridge_calc.superstructure import SAME_STATION
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.steel_i.soffits import bends
from ..fatigue.ranges import Fibre
from ..fatigue.resistance import resistance
from ..web.panels import panels_of
from .actions import Actions, Envelope

AT_THE_JOINT = 60.0
"""A plate that changes this near a splice changes at it."""
USUAL_WELD = 5 / 16 * INCH
"""The least fillet weld to a thick flange, where the girder's own is not given."""
_SAME_DEPTH = INCH / 4
_FEWER_STIFFENERS = "Designed for the shear resistance of a web with only the stiffeners that are known; more raise it."
_UNLISTED_PLATES = (
    "A cross-frame or bearing beside the splice has no plate among the stiffeners; one would raise the shear "
    "resistance that the splice must develop."
)


@dataclass(frozen=True)
class Ply:
    """A plate of the girder or of the splice."""

    b: float
    t: float
    yield_strength: float | None
    tensile_strength: float | None

    @classmethod
    def of(cls, plate: Plate, usual: Steel | None, *, widths: int = 1, thicknesses: int = 1) -> "Ply":
        steel = steel_of(plate, usual)
        F_y, F_u = steel.yield_at(plate.thickness), steel.tensile
        if F_u is None and usual and usual.yield_at(plate.thickness) == F_y:
            F_u = usual.tensile
        return cls(widths * plate.width, thicknesses * plate.thickness, F_y, F_u)

    @property
    def area(self) -> float:
        return self.b * self.t

    @property
    def F_y(self) -> float:
        return need(self.yield_strength, "steel.yield_strength")

    @property
    def F_u(self) -> float:
        return need(self.tensile_strength, "steel.tensile_strength")


@dataclass(frozen=True, eq=False)
class Side:
    """The girder on one side of the joint."""

    index: int
    """The index of the side's station."""
    section: ISection
    top: Ply
    web: Ply
    bottom: Ply
    I: float
    y_na: float
    """The neutral axis of the bare steel."""


@cached_method
def _fibre(girder: SteelGirder, y: float) -> Fibre:
    return Fibre(girder, y)


@cached_method
def _modulus(section: Elastic, y: float, index: int) -> Real:
    return take(section.S_at(y), index)


def _finite(value: Real) -> Real:
    if not np.isfinite(value):
        raise CannotCheckError("the given forces do not reach this splice, or the panel of web that it lies in")
    return value


@dataclass(frozen=True, eq=False)
class Case:
    """One load case at the joint."""

    girder: SteelGirder
    envelope: Envelope
    M: Real
    V: Real

    @property
    def name(self) -> str:
        return self.envelope.name

    @property
    def on_deck(self) -> bool:
        return self.envelope.on_deck

    @cached_method
    def stress(self, side: Side, y: float) -> Real:
        girder = self.girder
        sections = (girder.steel, *girder.rules.splice_loading.carriers(girder, self.envelope.staged, side.index))
        S_NC, S_LT, S_ST = (_modulus(section, y, side.index) for section in sections)
        return code.staged_stress(**self._moments(side.index), S_NC=S_NC, S_LT=S_LT, S_ST=S_ST)

    @cached_method
    def _moments(self, index: int) -> dict[str, Real]:
        return {name: take(moment, index) for name, moment in self.envelope.staged._asdict().items()}


@dataclass(frozen=True)
class Fatigue:
    """A detail at one level of the joint, with factored ranges."""

    range: Real
    shear_range: float
    resistance: Real
    combination: str

    def row(self, stress_range: Real, part: str) -> Limit:
        return Limit(stress_range, self.resistance, Dim.STRESS, "6.6.1.2.2", self.combination, part)


@dataclass(frozen=True)
class SlabAbove:
    haunch: float
    t_s: float
    crushing: float


@dataclass(frozen=True, eq=False)
class Joint:
    actions: Actions
    at: float
    proposing_web: bool = False

    @property
    def girder(self) -> SteelGirder:
        return self.actions.girder

    @property
    def bolt_rules(self) -> BoltRules:
        return self.girder.rules.bolts

    def _side(self, index: int) -> Side:
        girder, section = self.girder, self.girder.section.plates_at(index)
        plates = (need(plate, "segments") for plate in (section.top_flange, section.web, section.bottom_flange))
        top, web, bottom = (Ply.of(plate, girder.bridge.steel) for plate in plates)
        return Side(
            index, section, top, web, bottom, as_float(girder.steel.I[index]), as_float(girder.steel.y_na[index])
        )

    @cached_property
    def sides(self) -> tuple[Side, Side]:
        """Before the joint and after it."""
        girder = self.girder
        if not girder.ends[0] < self.at < girder.ends[1]:
            raise CannotCheckError("the splice does not lie between the end bearings")
        near = [self.at, *(each.to for each in girder.segments if abs(each.to - self.at) <= AT_THE_JOINT)]
        if any(abs(x - self.at) <= AT_THE_JOINT for x in bends(girder.section.soffits)):
            raise CannotCheckError("a splice at a bend in the bottom flange is not covered")
        before, after = self._side(girder.sides(min(near))[0]), self._side(girder.sides(max(near))[1])
        if abs(before.web.b - after.web.b) > _SAME_DEPTH:
            raise CannotCheckError("a splice between webs of different depths is not covered")
        return before, after

    @cached_property
    def slope(self) -> float:
        """That of the bottom flange, without its sign. It leaves less web at the shallow edge of the splice."""
        return max(abs(float(self.girder.section.slope[side.index])) for side in self.sides)

    def plate_steel(self, splice: Splice) -> Steel | None:
        """For a splice plate that names no steel: the splice's, or the bridge's, or that of the weaker web."""
        usual = self.girder.bridge.steel
        if splice.steel is None and (usual is None or usual.yield_at(0) is None):
            web = min(self.sides, key=lambda side: side.web.F_y).section.web
            return web.steel if web else None
        return steel_of(Plate(width=1, thickness=1, steel=splice.steel), usual)

    @cached_property
    def weld(self) -> float:
        """How far the root fillet or the weld between web and flange reaches."""
        welds = self.girder.keys.welds
        leg = welds.flange if welds and welds.flange else USUAL_WELD
        return max(side.section.fillet or leg for side in self.sides)

    @property
    def web_and_weld(self) -> float:
        """From the centre of the web to the toe of that."""
        return max(side.web.t for side in self.sides) / 2 + self.weld

    def _cases(self, envelopes: Iterable[Envelope]) -> tuple[Case, ...]:
        index = self.sides[0].index
        section = self.girder.section
        moments = ((each, each.M / section.cosine if section.varies_in_depth else each.M) for each in envelopes)
        return tuple(Case(self.girder, x, _finite(take(M, index)), _finite(take(x.V, index))) for x, M in moments)

    @cached_property
    def strength(self) -> tuple[Case, ...]:
        return self._cases(self.actions.strength)

    @cached_property
    def service(self) -> tuple[Case, ...]:
        return self._cases(self.actions.service)

    @cached_property
    def casting(self) -> tuple[Case, ...]:
        return self._cases(self.actions.casting)

    def with_casting(self, cases: Iterable[Case]) -> Iterator[Case]:
        """The stages of casting come last, so that the others are checked even where those are unknown."""
        yield from cases
        yield from self.casting
        girder = self.girder
        if girder.continuous.any() and girder.placement.needs_pours:
            raise CannotCheckError("needs pours")

    def slip_cases(self) -> Iterator[Case]:
        return self.with_casting(self.service)

    @cached_property
    def V_r(self) -> Real:
        """The weaker web's resistance. The splice must develop it, so an unknown stiffener could hurt."""
        V_r, line = minimum(*(_finite(take(self.actions.V_r, side.index)) for side in self.sides)), self.girder.keys
        if self.proposing_web and None in (line.stiffeners, line.cross_frames):
            return cautioned(V_r, _FEWER_STIFFENERS)
        need(line.stiffeners, "stiffeners")
        need(line.cross_frames, "cross_frames")
        return cautioned(V_r, _UNLISTED_PLATES) if self._panel_could_be_shorter else V_r

    @property
    def _panel_could_be_shorter(self) -> bool:
        """Whether a plate at every cross-frame and support would stiffen the web here, or shorten its panel."""
        girder, line, index = self.girder, self.girder.keys, self.sides[0].index
        plates = [*girder.supports, *(line.cross_frames or ()), *(x for item in line.stiffeners or () for x in item.at)]
        d_o = min(x for x in plates if x > self.at) - max(x for x in plates if x <= self.at)
        panels = panels_of(girder)
        counted = panels.stiffened[index] and panels.d_o[index] <= d_o + 2 * SAME_STATION
        return bool(d_o <= WIDEST_PANEL * girder.web.width[index] and not counted)

    @cached_property
    def slab(self) -> SlabAbove:
        slab, both = self.girder.slab, [side.index for side in self.sides]
        crushing = 0.85 * slab.f_c * float(slab.width[both].min()) * slab.thickness
        return SlabAbove(as_float(slab.haunch[both].min()), slab.thickness, crushing)

    @cached_method
    def fatigue(self, side: Side, y: float, category: Category) -> Fatigue | None:
        """None where the level stays in compression."""
        girder, index = self.girder, side.index
        fibre, limit = _fibre(girder, y), resistance(girder, category)
        shear = limit.factor * (np.maximum(girder.shears.fatigue_max, 0) - np.minimum(girder.shears.fatigue_min, 0))
        stress_range = _finite(take(fibre.range(limit.factor), index))
        detail = Fatigue(stress_range, as_float(shear[index]), take(limit.range, index), str(limit.combination[index]))
        return None if fibre.exempt[index] else detail

    @cached_property
    def obstacles(self) -> list[tuple[str, float]]:
        """What must not land on the plates, each with its clear distance from the joint."""
        found = [(name, max(abs(x - self.at) - half, 0.0)) for name, x, half in obstacles(self.girder)]
        others = sorted(abs(splice.at - self.at) / 2 for splice in self.girder.keys.splices or ())[1:]
        found += [("splice, half way", clear) for clear in others]
        return [(name, clear) for name, clear in found if name != PLATE_CHANGE or clear > AT_THE_JOINT]


PLATE_CHANGE = "plate change"


def obstacles(girder: SteelGirder) -> Iterator[tuple[str, float, float]]:
    """Each with its station and half its thickness."""
    yield from (("bearing", float(x), 0.0) for x in girder.supports)
    yield from (("hinge", x, 0.0) for x in girder.line.hinges)
    yield from (("cross-frame", x, 0.0) for x in girder.keys.cross_frames or ())
    for stiffener in girder.keys.stiffeners or ():
        yield from (("stiffener", x, stiffener.plate.thickness / 2 if stiffener.plate else 0.0) for x in stiffener.at)
    yield from (("bend in the bottom flange", x, 0.0) for x in bends(girder.section.soffits))
    yield from ((PLATE_CHANGE, x, 0.0) for x in plate_changes(girder))


def plate_changes(girder: SteelGirder) -> list[float]:
    steps = np.diff(np.asarray(girder.segment_sizes))
    steps[2] = [after.first - before.last for before, after in pairwise(girder.section.soffits)]
    return [girder.segments[number].to for number in np.flatnonzero(steps.any(axis=0))]
