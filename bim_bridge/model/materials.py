"""Steel, and the grade names that stand for strengths."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

from pydantic import model_validator

from .fields import Frozen, Modulus, SteelStrength
from .units import GRAVITY, KSI

CONCRETE_WEIGHT = 23.56e-6
"""150 lb/ft³: normal concrete with its bars."""
KILOGRAM = GRAVITY / 1e3
STEEL_WEIGHT = 7850e-9 * KILOGRAM


class Grade(NamedTuple):
    """A structural steel: the yield strength for plates up to each thickness, and the tensile strength."""

    name: str
    yields: tuple[tuple[float, float], ...]
    tensile: float

    def yield_strength(self, thickness: float) -> float | None:
        """None for a plate thicker than the grade is made."""
        return next((strength for limit, strength in self.yields if thickness <= limit + 0.05), None)


def _astm(name: str, F_y: float, F_u: float, limit: float = 101.6) -> Grade:  # noqa: N803
    return Grade(name, ((limit, F_y * KSI),), F_u * KSI)


def _stepped(name: str, limits: tuple[float, ...], yields: tuple[float, ...], tensile: float) -> Grade:
    return Grade(name, tuple(zip(limits, yields, strict=True)), tensile)


_EN, _JIS = (16, 40, 63, 80, 100), (16, 40, 75, 100)
_US = r"(?:^(?=\d+_?W)|A709M?|M270M?|A572|GRADE|GR)_?(?:GRADE|GR)?_?"
# ASTM A709 (AASHTO Table 6.4.1-1), EN 10025-2 and -3, JIS G 3106, G 3140 and A 5525. The narrower name is first.
_GRADES = (
    (r"HPS_?(100|690)_?W", _astm("HPS 100W", 100, 110, 63.5)),
    (r"HPS_?(70|485)_?W", _astm("HPS 70W", 70, 85)),
    (r"HPS_?(50|345)_?W", _astm("HPS 50W", 50, 70)),
    (rf"{_US}50_?W(?![A-Z])|A588", _astm("A709 50W", 50, 70)),
    (rf"{_US}345_?W(?![A-Z])", Grade("A709M 345W", ((100, 345),), 485)),
    (rf"{_US}50S?(?![\dA-Z]|_?(MPA|N_))|A992", _astm("A709 50", 50, 65)),
    (rf"{_US}345S?(?![\dA-Z]|_?(MPA|N_))", Grade("A709M 345", ((100, 345),), 450)),
    (rf"{_US}36(?![\dA-Z]|_?(MPA|N_))|(?<![A-Z])A_?36(?!\d)", _astm("A709 36", 36, 58)),
    # Withdrawn steels. "A7" is as often a road or a mark, so it counts only alone, with its year, or after ASTM.
    (r"ASTM_?A_?7(?![\dA-Z])|^(STEEL_)?A_?7(_\d\dT?|_STEEL)?$", _astm("A7", 33, 60)),
    (r"(?<![A-Z])A_?373(?!\d)", _astm("A373", 32, 58)),
    (r"(?<![A-Z])A_?441(?!\d)", _stepped("A441", (19.05, 38.1, 101.6), (50 * KSI, 46 * KSI, 42 * KSI), 63 * KSI)),
    (r"(?<![A-Z])S_?235", _stepped("S235", _EN, (235, 225, 215, 215, 215), 360)),
    (r"(?<![A-Z])S_?275", _stepped("S275", _EN, (275, 265, 255, 245, 235), 370)),
    (r"(?<![A-Z])S_?355", _stepped("S355", _EN, (355, 345, 335, 325, 315), 470)),
    (r"(?<![A-Z])S_?420", _stepped("S420", _EN, (420, 400, 390, 370, 360), 470)),
    (r"(?<![A-Z])S_?460", _stepped("S460", _EN, (460, 440, 430, 410, 400), 500)),
    (r"SMA?_?400|SS_?400", _stepped("SM400", _JIS, (245, 235, 215, 215), 400)),
    (r"SM_?490_?Y|SMA_?490", _stepped("SM490Y", _JIS, (365, 355, 335, 325), 490)),
    (r"SM_?490", _stepped("SM490", _JIS, (325, 315, 295, 295), 490)),
    (r"SM_?520", _stepped("SM520", _JIS, (365, 355, 335, 325), 520)),
    (r"SMA?_?570", _stepped("SM570", _JIS, (460, 450, 430, 420), 570)),
    (r"SKK_?400", Grade("SKK400", ((40, 235),), 400)),
    (r"SKK_?490", Grade("SKK490", ((40, 315),), 490)),
    (r"SBHS_?400", Grade("SBHS400", ((100, 400),), 490)),
    (r"SBHS_?500", Grade("SBHS500", ((100, 500),), 570)),
)
_NOT_STRUCTURAL = re.compile("CONCRETE|BETON|TIMBER|REBAR|REINFORC|A615|A706")
_SECOND_NUMBER = r"[A-Z\d]{0,4}?_?/_?(\d{2,3})W?(?![\d.])"
_OTHER_GRADE = re.compile(
    r"(?<![A-Z\d])(?:Q_?([2-6]\d[05])|S([1-9]\d[05])(?=[JKMNQW])|([2-4]\d0)[AW]T?|(?:GRADE|GR)_?([3-6]\d|[2-4]\d0)"
    r"|(ST_?(?:37|44|52)|FE_?(?:360|430|510)|SN_?4[09]0))(?!\d)"
)
"""Structural steels that are not listed. Their numbers only tell whether a listed one beside them is the same steel."""
_NAMED_BY_TENSILE = {"37": 235, "360": 235, "400": 235, "44": 275, "430": 275, "490": 325, "52": 355, "510": 355}
_AMOUNT = r"(\d+(?:\.\d+)?)_?"
_CONCRETES = (
    (r"C_?(\d\d)_?/_?\d\d", 1.0),
    (f"{_AMOUNT}KSI", KSI),
    (f"{_AMOUNT}PSI", KSI / 1e3),
    (f"{_AMOUNT}(?:MPA|N/MM2)", 1.0),
)


def _words(text: str) -> str:
    return re.sub(r"[^A-Z\d./]+|\.(?!\d)", "_", unicodedata.normalize("NFKC", text).upper()).strip("_")


@lru_cache(maxsize=1024)
def steel_grade(text: str) -> Grade | None:
    """The grade that ``text`` names ("A709_50W", "Stahl S355J2"); None if it names none, or several strengths."""
    words = _words(text)
    if _NOT_STRUCTURAL.search(words):
        return None
    named, has_lesser = _grades_in(words)
    strengths = [grade.yields[0][1] for grade in named]
    return named[0] if named and not has_lesser and max(strengths) < 1.01 * min(strengths) else None


def _grades_in(words: str) -> tuple[list[Grade], bool]:
    """The listed grades, and whether a lesser one is named too: "Q235", or the second of "HPS 70W/50W"."""
    named, has_lesser = [], False
    for pattern, grade in _GRADES:
        for match in re.finditer(pattern, words):
            if second := re.match(_SECOND_NUMBER, words[match.end() :]):
                has_lesser |= 0.4 < int(second[1]) / int(re.findall(r"\d+", match[0])[-1]) < 0.95
        words, found = re.subn(pattern, "_", words)
        named += [grade] * found
    least = min((grade.yields[0][1] for grade in named), default=math.inf)
    for *by_yield, by_tensile in _OTHER_GRADE.findall(words):
        number = int("".join(by_yield) or _NAMED_BY_TENSILE[by_tensile.lstrip("STFEN_")])
        has_lesser |= number * (KSI if number < 100 else 1) < 0.95 * least
    return named, has_lesser


@lru_cache(maxsize=1024)
def is_unclear_grade(text: str) -> bool:
    """Whether ``text`` names a structural steel that gives no one strength: one that is not listed, or several."""
    return not (_NOT_STRUCTURAL.search(words := _words(text)) or steel_grade(text)) and any(_grades_in(words))


def concrete_strength(text: str) -> float | None:
    """The least cylinder strength that ``text`` names ("C30/37", "Fc_4ksi_Deck", "4000 psi", "Concrete 28 MPa")."""
    if re.search(r"(?i)\d(?:_| ?[-–/] ?)\d\d?[ _]?(?:ksi|mpa|n/mm)", re.sub(r"C ?\d\d ?/ ?\d\d", "", text)):
        return None  # "4_5ksi" may mean 4.5, and "30-40 MPa" is no one strength
    words = _words(re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"(?<=\d),(?=\d{3})", "", text)))
    for pattern, size in _CONCRETES:
        if strengths := {each for number in re.findall(pattern, words) if 8 <= (each := float(number) * size) <= 120}:
            return min(strengths)
    return None


class Steel(Frozen):
    """A structural steel. In a project file a grade name alone will do: ``steel = "A709 50W"``."""

    grade: str | None = None
    """Grade name, such as "A709 50W", "HPS 70W", "S355" or "SM490Y"."""
    yield_strength: SteelStrength | None = None
    """Least yield strength, Fy; it overrides the grade's."""
    tensile_strength: SteelStrength | None = None
    """Least tensile strength, Fu; it overrides the grade's."""
    modulus: Modulus | None = None
    """Young's modulus; by default the code's."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, given: Any) -> Any:
        return {"grade": given} if isinstance(given, str) else given

    @model_validator(mode="after")
    def _is_consistent(self) -> "Steel":
        if self.grade and self.yield_strength is None and steel_grade(self.grade) is None:
            known = ", ".join(grade.name for _, grade in _GRADES)
            raise ValueError(f'the grade "{self.grade}" is not known; give yield_strength too, or use one of {known}')
        if self.yield_strength and self.tensile_strength and self.tensile_strength < self.yield_strength:
            raise ValueError("tensile_strength is below yield_strength; swap them or correct one")
        return self

    def yield_at(self, thickness: float) -> float | None:
        """Fy of a plate so thick, as stated or else by the grade; None if unknown."""
        grade = steel_grade(self.grade) if self.grade else None
        return self.yield_strength or (grade.yield_strength(thickness) if grade else None)

    @property
    def tensile(self) -> float | None:
        """Fu, as stated or else by the grade; None if unknown."""
        grade = steel_grade(self.grade) if self.grade else None
        return self.tensile_strength or (grade.tensile if grade else None)
