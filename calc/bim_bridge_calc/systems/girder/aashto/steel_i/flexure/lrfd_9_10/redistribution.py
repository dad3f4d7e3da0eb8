"""Shedding pier moment into the spans by the simplified method of Appendix B6."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_bridge.model import Dim, Flags
from bim_bridge_calc.codes.aashto.flexure import appendix_b6, elastic, lateral, section
from bim_bridge_calc.core import Real, cached_method, maximum, minimum, need, where
from bim_bridge_calc.superstructure import SAME_STATION, Combination
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..case import FlexuralCase, nearest_pier
from ..limits import FlexuralLimit
from ..unbraced_lengths import END, START, UnbracedLengths
from . import flange_lateral_bending
from .plastification import Plastification
from .resistance import Flanges

REDISTRIBUTION = "girder.redistribution"
_SHEAR = "the shear needs a tension field"
_SOUND = 0.95
"""A flange with less of its thickness left would draw the yielding into a notch, as a change of plate does."""
_CLEAR_OF_SPLICES = 2.5
"""In web depths from the pier to the joint: two without holes, and half of one for the splice's own length."""


def _closely_stiffened(girder: SteelGirder) -> Flags:
    """Whether a stiffener stands within half the web's depth on each side of a station."""
    offsets = np.array([at for item in girder.keys.stiffeners or () for at in item.at]) - girder.stations[:, None]
    close = (np.abs(offsets) <= girder.web.width[:, None] / 2 + 1e-3) & (np.abs(offsets) > SAME_STATION)
    return np.asarray((close & (offsets < 0)).any(axis=1) & (close & (offsets > 0)).any(axis=1))


@dataclass(frozen=True, eq=False)
class PierSection:
    """The sections in hogging under one combination, with elastic moments. Only those at the piers matter."""

    girder: SteelGirder
    combination: Combination

    @cached_property
    def case(self) -> FlexuralCase:
        return FlexuralCase.of(self.girder, self.combination, "min")

    @cached_property
    def plastic(self) -> Plastification:
        return Plastification(Flanges(self.case))

    @cached_property
    def M_n(self) -> Real:
        """The sections beside a pier are not checked, so one that has lost section stands for the pier's."""
        plastic, flanges = self.plastic, self.plastic.flanges
        compression = elastic.resistance_as_moment(F_n=flanges.F_nc, S_x=plastic.S_xc)
        tension = elastic.resistance_as_moment(F_n=flanges.yielding("top"), S_x=plastic.S_xt)
        M_n = where(plastic.allowed, minimum(plastic.M_nc, plastic.M_nt), minimum(compression, tension))
        lengths = flanges.lengths
        if not lengths.lost.any():
            return M_n
        return where(lengths.throughout(~lengths.lost), M_n, minimum(M_n, lengths.least(M_n, lengths.lost)))

    @cached_property
    def shape(self) -> dict[str, Real]:
        """The arguments that the appendix's empirical formulas share."""
        girder, bottom, steel = self.girder, self.girder.bottom, self.plastic.flanges.steel
        enhanced = _closely_stiffened(girder) | (
            self.case.bending.lambda_wp <= appendix_b6.ultracompact_web_limit(**steel)
        )
        s = appendix_b6.flange_parameter(b_fc=bottom.width, t_fc=bottom.thickness, **steel)
        return {"enhanced": enhanced, "s": s, "D": girder.web.width, "b_fc": bottom.width}

    @cached_property
    def M_pe(self) -> Real:
        return appendix_b6.strength_moment(M_n=self.M_n, **self.shape)

    @cached_property
    def lateral(self) -> Real:
        """The lateral bending term of the worse flange."""
        f_l, plastic = flange_lateral_bending.in_service(self.case, self.combination), self.plastic
        if not f_l:
            return 0.0
        bottom = lateral.lateral_moment_term(f_l=plastic.amplified(f_l["bottom"]), S_x=plastic.S_xc)
        return maximum(bottom, lateral.lateral_moment_term(f_l=f_l.get("top", 0.0), S_x=plastic.S_xt))

    @cached_property
    def M_rd(self) -> Real:
        return appendix_b6.redistribution_moment(M_e=self.case.M_u, M_lat=self.lateral, M_pe=self.M_pe)


@dataclass(frozen=True, eq=False)
class Redistribution:
    elastic: SteelGirder

    @staticmethod
    @cached_method
    def of(girder: SteelGirder) -> "Redistribution":
        return Redistribution(girder)

    @cached_property
    def piers(self) -> list[int]:
        return np.flatnonzero(self.elastic.continuous).tolist()

    @property
    def chosen(self) -> bool:
        return self.elastic.bridge.analysis.redistribution and bool(self.piers)

    @cached_property
    def sections(self) -> list[PierSection]:
        return [PierSection(self.elastic, row) for row in self.elastic.strength if not row.wind]

    @cached_property
    def at_piers(self) -> Flags:
        return np.isin(self.elastic.stations, self.elastic.supports[self.piers])

    def _requirements(self) -> dict[str, Real]:
        """Where each of B6.2 is met, by what is wrong if it is not."""
        from ...web.resistance import web_of  # that package imports this one

        girder, web, lengths = self.elastic, self.elastic.web, UnbracedLengths.of(self.elastic)
        case, flanges = self.sections[0].case, self.sections[0].plastic.flanges
        M = np.max([pier.case.M for pier in self.sections], axis=0)
        ends = lengths.at(M, START), lengths.at(M, END)
        L_b_max = appendix_b6.bracing_limit(
            M_1=np.minimum(*ends), M_2=np.maximum(*ends), r_t=case.bending.r_t, **flanges.steel
        )
        shears = [girder.shear(row, sense) for row in girder.strength for sense in ("max", "min")]
        plates = (girder.top, girder.bottom)
        strongest = np.max([plate.F_y for plate in (girder.top, web, girder.bottom)], axis=0)
        return {
            "the bridge is curved": not girder.bridge.is_curved,
            "the girder has hinges or cantilevers": not girder.line.is_articulated,
            "the skew is over 10°": np.abs(girder.skews).max() <= appendix_b6.GREATEST_SKEW + 1e-9,
            "the cross-frames are staggered": not flange_lateral_bending.is_staggered(girder),
            "the steel is stronger than 70 ksi": strongest <= section.STRONGEST_COMPACT,
            "the web is too slender": (web.width <= section.MOST_SLENDER_WEB * web.thickness)
            & (case.lambda_w <= appendix_b6.web_limit(**flanges.steel)),
            "the web's depth varies": ~girder.section.tapers,
            "the web has a longitudinal stiffener": ~girder.section.is_stiffened,
            "Dcp is over 0.75 D": case.bending.D_cp <= 0.75 * web.width,
            "the bottom flange is not compact": case.bending.lambda_f <= flanges.lambda_pf,
            "the bottom flange is narrower than D / 4.25": 4.25 * girder.bottom.width >= web.width,
            "a plate changes between the braces": lengths.prismatic | lengths.tapered,
            "a flange has lost section": np.all([p.thickness >= _SOUND * p.original_thickness for p in plates], axis=0),
            "the cross-frames are too far apart": lengths.L_b <= L_b_max,
            _SHEAR: np.abs(shears).max(axis=0) <= web_of(girder).V_cr,
        }

    def _faults_in_details(self, pier: int) -> Iterator[str]:
        girder, x = self.elastic, self.elastic.supports[pier]
        stiffeners, D = girder.keys.bearing_stiffeners, girder.web.width[girder.sides(x)[0]]
        if stiffeners is not None and not any(pier + 1 in (item.supports or (pier + 1,)) for item in stiffeners):
            yield "there is no bearing stiffener"
        if any(abs(splice.at - x) < _CLEAR_OF_SPLICES * D for splice in girder.keys.splices or ()):
            yield "a splice is too near"

    @cached_property
    def faults(self) -> str:
        """Why the method may not be used; it needs every pier to qualify."""
        requirements, lengths, found = self._requirements(), UnbracedLengths.of(self.elastic), {}
        for pier in self.piers:
            if self.chosen:
                lengths.require_moments_beside(pier)
            unmet = [fault for fault, met in requirements.items() if not np.all(met | ~lengths.beside(pier))]
            found[pier] = [*unmet, *self._faults_in_details(pier)]
        if self.chosen and {fault for faults in found.values() for fault in faults} == {_SHEAR}:
            need(self.elastic.keys.stiffeners, "stiffeners")
        return "; ".join(f"at support {pier + 1} {', '.join(faults)}" for pier, faults in found.items() if faults)

    @property
    def active(self) -> bool:
        return self.chosen and not self.faults

    @cached_property
    def beside_piers(self) -> Flags:
        """Where flexure at the strength limit state is not checked, B6.4.1.1."""
        return np.asarray(np.any([UnbracedLengths.of(self.elastic).beside(pier) for pier in self.piers], axis=0))

    @cached_property
    def yielded(self) -> Flags:
        """From each pier to the nearer of a change of flange and contraflexure: Service II's flange limits lapse."""
        girder = self.elastic
        marks = [girder.hogging, *(size for p in (girder.top, girder.bottom) for size in (p.width, p.thickness, p.F_y))]
        runs = np.cumsum(np.append(False, np.diff(np.array(marks, dtype=float)).any(axis=0)))
        return np.isin(runs, runs[self.at_piers])

    @cached_property
    def ductile_piers(self) -> Real:
        """Where the span's piers can turn far enough to lift the cap on its resistance."""
        if not self.active:
            return False
        girder, rotation = self.elastic, appendix_b6.rotation_capacity(**self.sections[0].shape)
        stiff = self.at_piers & (rotation <= appendix_b6.AMPLE_ROTATION)
        return ~np.isin(girder.span, girder.span[stiff])

    @cached_property
    def _service(self) -> tuple[FlexuralCase, Real]:
        case = FlexuralCase.of(self.elastic, self.elastic.combinations["Service II"], "min")
        M_pe = appendix_b6.service_moment(M_n=self.sections[0].M_n, **self.sections[0].shape)
        return case, appendix_b6.redistribution_moment(M_e=case.M_u, M_lat=0.0, M_pe=M_pe)

    def _shed(self, moments: list[tuple[FlexuralCase, Real]]) -> SteelGirder:
        """The girder with the greatest of these moments at each pier, as far as it may shed them."""
        girder = self.elastic
        M_rd = np.max([np.minimum(M, appendix_b6.maximum_redistribution(M_e=case.M_u)) for case, M in moments], 0)
        ends = np.zeros(len(girder.supports))
        np.maximum.at(ends, nearest_pier(girder)[self.at_piers], M_rd[self.at_piers])
        return replace(girder, redistribution=np.interp(girder.stations, girder.supports, ends))

    @cached_property
    def at_strength(self) -> SteelGirder:
        return self._shed([(pier.case, pier.M_rd) for pier in self.sections]) if self.active else self.elastic

    @cached_property
    def at_service(self) -> SteelGirder:
        return self._shed([self._service]) if self.active else self.elastic

    def pier_limit(self, id: str, combination: Combination) -> FlexuralLimit:
        """What takes the place of flexure beside the piers. Wind gets no more relief than the other loads need."""
        pier, case = PierSection(self.elastic, combination), FlexuralCase.of(self.at_strength, combination, "min")
        most = appendix_b6.maximum_redistribution(M_e=pier.case.M_u)
        M_rd = self.at_strength.redistribution if combination.wind else most
        demand = appendix_b6.moment_left(M_e=pier.case.M_u, M_lat=pier.lateral, M_rd=M_rd)
        limit = FlexuralLimit(id, "B6.4.2.1", case, demand, pier.M_pe, dim=Dim.MOMENT, holds=self.at_piers)
        return replace(limit, lateral=pier.lateral, rated=pier.M_pe)

    def limits(self) -> Iterator[FlexuralLimit]:
        """On the moment that each pier sheds."""
        if not self.active:
            return
        at_strength = [("B6.4.2.1", pier.case, pier.M_rd) for pier in self.sections]
        for article, case, M_rd in [*at_strength, ("B6.3.3.1", *self._service)]:
            most = appendix_b6.maximum_redistribution(M_e=case.M_u)
            yield FlexuralLimit(REDISTRIBUTION, article, case, M_rd, most, dim=Dim.MOMENT, holds=self.at_piers)

    def reason(self) -> str:
        """What the rows of the piers say."""
        if not self.chosen:
            return ""
        return f"Appendix B6 bars redistribution: {self.faults}" if self.faults else "redistributed by Appendix B6"

    def remedy(self) -> str:
        if self.chosen:
            return ""
        if self.faults:
            return f"moments are elastic, and Appendix B6 bars redistribution: {self.faults}"
        return "moments are elastic; Appendix B6 allows redistribution here: set analysis.redistribution = true"
