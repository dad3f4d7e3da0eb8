"""The welded details of a girder and its plain steel, each against its fatigue category."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from bim_bridge.model import KSI, Dim, Flags, steel_grade, steel_of
from bim_bridge_calc.codes.aashto import longitudinal_stiffeners, unconfirmed
from bim_bridge_calc.codes.aashto.fatigue import Category
from bim_bridge_calc.core import CheckLog, Real
from bim_bridge_calc.superstructure import SAME_STATION
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.steel_i.section import Plates
from ..lateral_moments import is_bent_sideways
from ..longitudinal import stiffeners_of
from ..web.welds import welds_of
from .ranges import Fibre
from .resistance import resistance

ARTICLE = "6.6.1.2.2"
BASE_METAL, FLANGE_WELD, STIFFENER, STUDS, BUTT_SPLICE = (
    f"girder.fatigue.{name}" for name in ("base_metal", "flange_weld", "stiffener", "studs", "butt_splice")
)
COVER_PLATE, COVER_WELD, LISTED = (f"girder.fatigue.{name}" for name in ("cover_plate", "cover_plate_weld", "detail"))
LONGITUDINAL_END, LONGITUDINAL_WELD = (f"girder.fatigue.longitudinal_{name}" for name in ("stiffener", "weld"))
_NO_CATEGORY = "a cover plate that is wider than a thick flange has a category only with cover_plates.end_weld = true"
_PLATES_FIXED = "; connection plates are taken as fixed to both flanges (6.6.1.3.1)"
_STRONGEST_FOR_B = 90 * KSI  # A butt splice in a stronger steel is of category B' at best.
_OBLIQUE_CAUTION = unconfirmed("The category of the connection plate at a pier, taken as turned with the skew,")


class Details:
    def __init__(self, girder: SteelGirder, log: CheckLog) -> None:
        self.girder, self.log = girder, log

    @cached_property
    def outer(self) -> tuple[Fibre, Fibre]:
        """The outer faces of the top and the bottom flange; the second at its tip, if it is bent sideways."""
        girder, half = self.girder, self.girder.web.width / 2
        tip = girder.bottom.width / 2 if is_bent_sideways(girder) else None
        top, bottom = girder.top.covered_thickness, girder.bottom.covered_thickness
        return Fibre(girder, half + top), Fibre(girder, -half - bottom, tip)

    @cached_property
    def toes(self) -> tuple[Fibre, Fibre]:
        """The inner faces, at the outer end of a plate's weld. A plate of unknown size may reach the flange's tip."""
        girder, (top, bottom) = self.girder, self.inner
        if not is_bent_sideways(girder):
            return top, bottom
        reach = np.array(girder.bottom.width / 2)
        plates = [(item.at, item.plate.width) for item in girder.keys.stiffeners or () if item.plate]
        for stations, width in sorted(plates, key=lambda each: each[1]):
            reach = np.where(
                self._at(stations), np.minimum(width + girder.web.thickness / 2, girder.bottom.width / 2), reach
            )
        return top, Fibre(girder, bottom.height, reach)

    @cached_property
    def inner(self) -> tuple[Fibre, Fibre]:
        return Fibre(self.girder, self.girder.web.width / 2), Fibre(self.girder, -self.girder.web.width / 2)

    def check(self) -> None:
        parts = {
            BASE_METAL: self._base_metal,
            FLANGE_WELD: self._flange_welds,
            STIFFENER: self._stiffeners,
            STUDS: self._studs,
            BUTT_SPLICE: self._butt_splices,
        }
        if self.girder.keys.cover_plates:
            parts[COVER_PLATE] = self._cover_plates
        if self.girder.keys.fatigue_details:
            parts[LISTED] = self._listed
        if self.girder.keys.longitudinal_stiffeners:
            parts[LONGITUDINAL_END] = self._longitudinal_stiffeners
        for id, part in parts.items():
            with self.log.attempt(id, article=ARTICLE):
                part()

    def _enter(
        self, id: str, category: Category, fibres: Iterable[Fibre], places: Real, said: str = "", **row: Real
    ) -> None:
        if not np.any(places):
            return
        limit, girder = resistance(self.girder, category), self.girder
        for fibre in fibres:
            for name in np.unique(limit.combination).tolist():
                self.log.record(
                    *girder.limits(
                        id,
                        {name: fibre.range(limit.factor)},
                        limit.range,
                        Dim.STRESS,
                        ARTICLE,
                        applies=places & ~fibre.exempt & (limit.combination == name),
                        reason=f"category {category}{_PLATES_FIXED if id == STIFFENER else said}",
                        **row,
                    )
                )

    def _at(self, stations: Sequence[float]) -> Flags:
        return np.asarray((np.abs(self.girder.stations[:, None] - np.array(stations)) <= SAME_STATION).any(axis=1))

    def _base_metal(self) -> None:
        """Steel that is not known to be of a painted grade is taken as bare weathering steel."""
        girder = self.girder
        plates = [plate for item in girder.segments for plate in (item.top_flange, item.bottom_flange) if plate]
        plates += girder.keys.cover_plates or ()
        grades = [steel_grade(steel_of(plate, girder.bridge.steel).grade or "") for plate in plates]
        painted = all(grade and grade.name.startswith("A709") and not grade.name.endswith("W") for grade in grades)
        self._enter(BASE_METAL, "A" if painted else "B", self.outer, True)

    def _flange_welds(self) -> None:
        self._enter(FLANGE_WELD, "B", self.inner, self.girder.fillet == 0)

    def _studs(self) -> None:
        self._enter(STUDS, "C", self.outer[:1], self.girder.composite)

    def _cover_plates(self) -> None:
        """A plate adds nothing within its terminal lengths, so the range at its end is that of the flange alone."""
        girder = self.girder
        for flange, face in zip((girder.top, girder.bottom), self.outer, strict=True):
            is_thick = flange.original_thickness > girder.rules.fatigue.thick_flange * (1 + 1e-6)
            for plate in flange.covers:
                self._enter(COVER_WELD, "B", [face], girder.within(plate.start, plate.to))
                ends = self._at(np.clip([plate.start, plate.to], *girder.ends).tolist())
                is_loose = (plate.width > flange.width * (1 + 1e-6)) & (not plate.end_weld)
                self._enter(COVER_PLATE, "E", [face], ends & ~is_thick & ~is_loose)
                self._enter(COVER_PLATE, "E'", [face], ends & (is_thick | is_loose))
                for location in dict.fromkeys(girder.locations[ends & is_thick & is_loose & ~face.exempt].tolist()):
                    self.log.not_checked(COVER_PLATE, _NO_CATEGORY, location=location)

    def _longitudinal_stiffeners(self) -> None:
        girder = self.girder
        for each in stiffeners_of(girder):
            keys, fibres = each.keys, [Fibre(girder, each.height)]
            self._enter(LONGITUDINAL_WELD, "B", fibres, girder.within(keys.start, keys.to))
            category = longitudinal_stiffeners.end_category(keys.plate.thickness, keys.end_radius)
            ends = self._at(each.weld_ends)
            self._enter(LONGITUDINAL_END, category, fibres, ends, cautions=[longitudinal_stiffeners.END_CAUTION])

    def _listed(self) -> None:
        girder = self.girder
        for each in girder.keys.fatigue_details or ():
            fibres = {"top_flange": self.outer[:1], "web": self.inner, "bottom_flange": self.outer[1:]}[each.plate]
            if each.depth is not None:
                fibres = (Fibre(girder, girder.web.width / 2 - each.depth),)
            places = self._at(np.clip(each.at, *girder.ends).tolist())
            if each.to is not None:
                places = places | girder.within(min(each.at), each.to)
            self._enter(LISTED, each.category, fibres, places, f"; {each.name or each.plate.replace('_', ' ')}")

    def _stiffeners(self) -> None:
        """Every pier and cross-frame has a plate. While the others are unknown, one may stand anywhere."""
        girder, line = self.girder, self.girder.keys
        piers = girder.supports[girder.continuous]
        known = self._at([*piers, *(line.cross_frames or ()), *(x for item in line.stiffeners or () for x in item.at)])
        self._enter(STIFFENER, "C'", self.toes, known)
        if line.cross_frames is None or line.stiffeners is None:
            self._enter(
                STIFFENER, "C'", self.toes, ~known, unknown="stiffeners" if line.stiffeners is None else "cross_frames"
            )
        if girder.rules.oblique_plates:
            for support in np.flatnonzero(girder.continuous):
                skew = round(abs(math.degrees(girder.skews[support])), 6)
                if category := next((name for least, name in girder.rules.oblique_plates if skew > least), None):
                    pier = self._at([girder.supports[support]])
                    self._enter(STIFFENER, category, self.toes, pier, cautions=[_OBLIQUE_CAUTION])

    def _butt_splices(self) -> None:
        girder, finish = self.girder, welds_of(self.girder).butt_splices
        for plate, fibres in ((girder.top, self.outer[:1]), (girder.bottom, self.outer[1:]), (girder.web, self.inner)):
            places = self._welded_changes(plate)
            if not places.any():
                continue
            ground: Category = "B'" if plate.F_y.max() > _STRONGEST_FOR_B else "B"
            if finish:
                self._enter(BUTT_SPLICE, ground if finish == "ground" else "C", fibres, places)
            else:
                best, worst = resistance(girder, ground), resistance(girder, "C")
                at_best = best.range * worst.factor / best.factor
                self._enter(BUTT_SPLICE, "C", fibres, places, unknown="welds.butt_splices", at_best=at_best)

    def _welded_changes(self, plate: Plates) -> Flags:
        """Both sides of each place where a plate changes with no field splice or joint."""
        girder = self.girder
        changes = np.diff([plate.original_thickness, plate.own_F_y]).any(axis=0) | (plate.steps != 0)
        bolted = [*(splice.at for splice in girder.keys.splices or ()), *girder.piece_ends]
        return self._at(girder.stations[1:][changes].tolist()) & ~self._at(bolted)
