"""The embedded length of one girder. Each part raises ``CannotCheckError`` if its own inputs are unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bim_bridge.model import Dim, Plate
from bim_bridge.model.corner import AbutmentConcrete, Casting, Corner, CornerFactors, CornerStuds, EmbeddedGirder
from bim_bridge_calc.codes.jsce import corner as rules
from bim_bridge_calc.codes.jsce import materials, studs
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, cautioned, minimum, need
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.mechanics.elastic_foundation import WinklerResponse, closed_form, on_springs
from bim_bridge_calc.recognition import SAME_SIZE

PLATES = ("top_flange", "web", "bottom_flange")
_TOO_STRONG = f"The bearing strength is over {rules.HIGHEST_BEARING:g} times the concrete's, past any known test."


class Case(NamedTuple):
    """Design forces at the face; None where the case does not say."""

    name: str
    ultimate: bool
    moment: Real
    shear: Real
    axial: Real


class Section(NamedTuple):
    top: Plate
    web: Plate
    bottom: Plate
    fillet: float

    @classmethod
    def of(cls, corner: Corner) -> "Section":
        girder = corner.girder or EmbeddedGirder()
        top, web, bottom = (need(getattr(girder, key), f"girder.{key}") for key in PLATES)
        return cls(top, web, bottom, girder.fillet or 0.0)

    @property
    def depth(self) -> float:
        return self.top.thickness + self.web.width + self.bottom.thickness

    @property
    def levels(self) -> tuple[float, float]:
        """The levels of the underside and the top, from the middle of the web."""
        return -self.web.width / 2 - self.bottom.thickness, self.web.width / 2 + self.top.thickness

    @property
    def inertia(self) -> float:
        sizes = [size for plate in self[:3] for size in (plate.width, plate.thickness)]
        return float(i_section.elastic(i_section.plates(*sizes) + i_section.fillets(self.web.width, self.fillet)).I)


def unlike_plates(one: EmbeddedGirder | None, other: EmbeddedGirder | None) -> dict[str, tuple[Plate, Plate]]:
    """By key, the plates that both know, and that differ."""
    pairs = {key: (getattr(one, key, None), getattr(other, key, None)) for key in PLATES}
    return {
        key: (a, b)
        for key, (a, b) in pairs.items()
        if a and b and max(abs(a.width - b.width), abs(a.thickness - b.thickness)) > SAME_SIZE
    }


def typed_cases(corner: Corner) -> list[Case]:
    return [
        Case(row.name or f"{row.limit_state} {number}", row.limit_state == "ultimate", row.moment, row.shear, row.axial)
        for number, row in enumerate(corner.forces or (), 1)
    ]


def completed(cases: Sequence[Case]) -> list[Case]:
    """An ultimate case that gives only one of moment and shear takes the other from the case where it is greatest."""
    ultimate = [case for case in cases if case.ultimate]
    moment = max((case.moment for case in ultimate if case.moment is not None), key=abs, default=None)
    shear = max((case.shear for case in ultimate if case.shear is not None), key=abs, default=None)

    def whole(case: Case) -> Case:
        if not case.ultimate or (case.moment is None) == (case.shear is None):
            return case
        return case._replace(moment=moment) if case.moment is None else case._replace(shear=shear)

    return list(map(whole, cases))


@dataclass(frozen=True, eq=False)
class Joint:
    """A corner, and the log in which the defaults that it takes are noted."""

    corner: Corner
    log: CheckLog

    def value_or_default(
        self, given: float | None, key: str, usual: float, dim: Dim = Dim.NONE, source: str = ""
    ) -> float:
        if given is None:
            self.log.default(key, usual, dim, source=source or rules.SOURCE)
        return usual if given is None else given

    def factor(self, key: str) -> float:
        usual = rules.STRUCTURE_FACTOR if key == "structure" else rules.MATERIAL_FACTOR
        return self.value_or_default(getattr(self.corner.factors or CornerFactors(), key), f"factors.{key}", usual)

    @cached_property
    def section(self) -> Section:
        return Section.of(self.corner)

    @cached_property
    def d(self) -> float:
        return need(self.corner.embedment, "embedment")

    @cached_property
    def f_ck(self) -> float:
        return need((self.corner.concrete or AbutmentConcrete()).strength, "concrete.strength")

    @cached_property
    def mechanism(self) -> dict[str, float]:
        """The depth of the girder and the friction on it."""
        return {"h": self.section.depth, "mu": self.value_or_default(self.corner.friction, "friction", rules.FRICTION)}

    @cached_property
    def b_e(self) -> Real:
        """Each flange takes one block, so the poorer counts."""
        top, web, bottom, r = self.section
        t_f, b_f = min(top.thickness, bottom.thickness), min(top.width, bottom.width)
        return self.corner.bearing_width or rules.bearing_width(t_w=web.thickness, t_f=t_f, r=r, b_f=b_f)

    @cached_property
    def sigma_m(self) -> Real:
        strength, f_ck = self.corner.bearing_strength, (self.corner.concrete or AbutmentConcrete()).strength
        if strength is None:
            B_c = need(self.corner.tributary_width, "tributary_width")
            strength = rules.bearing_strength(f_ck=self.f_ck, gamma_c=self.factor("concrete"), B_c=B_c, b_e=self.b_e)
        return cautioned(strength, _TOO_STRONG) if f_ck and strength > rules.HIGHEST_BEARING * f_ck else strength

    def block(self, d: float) -> Real:
        return rules.block_capacity(sigma_m=self.sigma_m, b_e=self.b_e, d=d)

    def moment_capacity(self, d: float, h_0: Real) -> Real:
        return rules.moment_capacity(Q_2R=self.block(d), d=d, h_0=h_0, **self.mechanism)

    def moment(self, case: Case) -> Real:
        return rules.design_moment(gamma_i=self.factor("structure"), M_sd=case.moment or 0.0)

    def shear(self, case: Case) -> Real:
        return rules.design_shear(gamma_i=self.factor("structure"), V_sd=case.shear or 0.0)

    def face_block(self, d: float, case: Case) -> Real:
        return rules.face_block(M_d=self.moment(case), V_d=self.shear(case), d=d, **self.mechanism)

    def f_y(self, plate: Plate) -> float:
        own = plate.steel and plate.steel.yield_at(plate.thickness)
        return need(own or (self.corner.girder or EmbeddedGirder()).yield_strength, "girder.yield_strength")

    @cached_property
    def shear_capacity(self) -> Real:
        web = self.section.web
        return rules.web_shear(f_y=self.f_y(web), h_w=web.width, t_w=web.thickness)

    @cached_property
    def plastic_moment(self) -> float:
        """The plastic moment of the three plates."""
        plates = self.section[:3]
        pieces = i_section.plates(*(size for plate in plates for size in (plate.width, plate.thickness)))
        blocks = [i_section.Block(piece, f_y, f_y) for piece, f_y in zip(pieces, map(self.f_y, plates), strict=True)]
        return float(i_section.plastic(blocks)[0])

    @cached_property
    def k(self) -> float:
        given = self.corner.foundation_modulus
        E_c = given or (self.corner.concrete or AbutmentConcrete()).modulus or materials.concrete_modulus(self.f_ck)
        return self.value_or_default(given, "foundation_modulus", E_c, Dim.STRESS, "the concrete's modulus")

    @cached_property
    def EI(self) -> float:
        given = (self.corner.girder or EmbeddedGirder()).modulus
        return self.section.inertia * self.value_or_default(
            given, "girder.modulus", materials.STEEL_MODULUS, Dim.STRESS, "JSCE"
        )

    def bedded(self, case: Case) -> WinklerResponse:
        """The elastic state, with deflections positive downward. The shear is taken to act with the moment."""
        sign = 1.0 if (case.moment or 0.0) <= 0 else -1.0
        loads = sign * abs(case.moment or 0.0), sign * abs(case.shear or 0.0)
        top, bottom = self.section.top.width, self.section.bottom.width
        if top == bottom:
            return closed_form(self.d, self.EI, self.k, *loads)
        per_width = 2 * self.k / (top + bottom)
        return on_springs(self.d, self.EI, (per_width * top, per_width * bottom), *loads)

    @cached_property
    def studs(self) -> CornerStuds:
        return self.corner.studs or CornerStuds()

    @cached_property
    def stud_sides(self) -> tuple[Real, Real]:
        """The strength of one stud when the concrete fails, and when the steel does."""
        d_ss, h_ss = need(self.studs.diameter, "studs.diameter"), need(self.studs.height, "studs.height")
        f_suk = need(self.studs.tensile_strength, "studs.tensile_strength")
        if h_ss <= studs.STOUTEST * d_ss:
            raise CannotCheckError(f"the formula holds only for studs taller than {studs.STOUTEST:g} diameters")
        shared = {"A_ss": studs.shank_area(d_ss=d_ss), "gamma_b": self.factor("stud_member")}
        return (
            studs.concrete_side(h_ss=h_ss, d_ss=d_ss, f_ck=self.f_ck, gamma_c=self.factor("stud_concrete"), **shared),
            studs.steel_side(f_suk=f_suk, gamma_s=self.factor("stud_steel"), **shared),
        )

    @cached_property
    def stud_strength(self) -> Real:
        return minimum(*self.stud_sides)

    def slip_limit(self, casting: Casting) -> Real:
        return studs.slip_limit(alpha=studs.SLIP_LIMITS[casting], V_sud=self.stud_strength)
