"""What each edition of AASHTO LRFD prescribes for materials, loads and analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from bim_bridge.model.girder.bridge import Code
from bim_bridge.model.units import FOOT, GRAVITY, KIP, KSI
from bim_bridge_calc.codes.aashto.cautions import recalled
from bim_bridge_calc.codes.aashto.composite_section import concrete_modulus, concrete_modulus_1994
from bim_bridge_calc.codes.aashto.distribution import DISTRIBUTION, DISTRIBUTION_1994, DistributionRules, Rule
from bim_bridge_calc.codes.aashto.flexure.lrfd_1994 import WIND_PRESSURE
from bim_bridge_calc.codes.aashto.loads import Combination, combinations
from bim_bridge_calc.codes.aashto.vehicles import HL93_SI, HL93_US, DesignLoad
from bim_bridge_calc.core.provenance import cautioned
from bim_bridge_calc.core.provision import Real

_KCF = KIP / FOOT**3
_KG_M3 = GRAVITY * 1e-12


class Overturning(NamedTuple):
    """The winds that lift a bearing."""

    under_deck: float
    on_traffic: float
    traffic_height: float
    on_side: float | None = None
    """Where the edition has one pressure for every site."""


@dataclass(frozen=True, eq=False)
class Edition:
    name: Code
    """As in the project file; the key of every table of rules by edition."""
    E: float
    steel_weight: float
    concrete_weight: float
    """Of normal concrete with its bars."""
    bar_allowance: float
    """The part of that which is the bars'."""
    concrete_modulus: Rule
    tributary_width: bool
    """Whether the effective width is the whole tributary width."""
    design_load: DesignLoad
    distribution: DistributionRules
    overturning: Overturning
    combinations: Mapping[str, Combination]
    examples_only: bool = False
    """Whether it is known only through its design examples."""

    def recalled(self, value: Real, rule: str) -> Real:
        """``value``, with a caution if the edition is known only through examples, none of which has this rule."""
        return cautioned(value, recalled(rule)) if self.examples_only else value


_FIRST = Edition(
    name="aashto-lrfd-1994",
    E=200_000.0,
    steel_weight=7850 * _KG_M3,
    concrete_weight=2400 * _KG_M3,
    bar_allowance=80 * _KG_M3,
    concrete_modulus=concrete_modulus_1994,
    tributary_width=False,
    design_load=HL93_SI,
    distribution=DISTRIBUTION_1994,
    overturning=Overturning(9.6e-4, 1.46, 1800, WIND_PRESSURE),
    combinations=combinations(wind=(1.4, 0.4, 0.3), fatigue={"Fatigue": 0.75}),
    examples_only=True,
)
_NINTH = Edition(
    name="aashto-lrfd-9",
    E=29_000 * KSI,
    steel_weight=0.490 * _KCF,
    concrete_weight=0.150 * _KCF,
    bar_allowance=0.005 * _KCF,
    concrete_modulus=concrete_modulus,
    tributary_width=True,
    design_load=HL93_US,
    distribution=DISTRIBUTION,
    overturning=Overturning(0.020 * KIP / FOOT**2, 0.10 * KIP / FOOT, 6 * FOOT),
    combinations=combinations(wind=(1.0, 1.0, 1.0), fatigue={"Fatigue I": 1.75, "Fatigue II": 0.8}),
)
EDITIONS = {edition.name: edition for edition in (_FIRST, _NINTH, replace(_NINTH, name="aashto-lrfd-10"))}
NEWEST: Code = "aashto-lrfd-10"
