"""The editions of AASHTO LRFD. This is the only table by edition: a new one is a new entry here."""

from dataclasses import replace

from bim_bridge.model import FOOT, GRAVITY, KIP, KSI
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.codes.aashto.bearings import PADS_10
from bim_bridge_calc.codes.aashto.composite_section import concrete_modulus, concrete_modulus_1994
from bim_bridge_calc.codes.aashto.deck_rules import DECK, DECK_1994
from bim_bridge_calc.codes.aashto.distribution import DISTRIBUTION, DISTRIBUTION_1994
from bim_bridge_calc.codes.aashto.flexure.lrfd_1994 import WIND_PRESSURE
from bim_bridge_calc.codes.aashto.prestress.details import PRESTRESS_9, PRESTRESS_10
from bim_bridge_calc.codes.aashto.vehicles import HL93_SI, HL93_US
from .combinations import combination_table
from .design_code import Edition, Overturning

_KCF = KIP / FOOT**3
_KG_M3 = GRAVITY * 1e-12
_FIRST = Edition(
    title="1st edition (1994)",
    E=200_000.0,
    steel_weight=7850 * _KG_M3,
    concrete_weight=2400 * _KG_M3,
    bar_allowance=80 * _KG_M3,
    concrete_modulus=concrete_modulus_1994,
    tributary_width=False,
    design_load=HL93_SI,
    distribution=DISTRIBUTION_1994,
    overturning=Overturning(9.6e-4, 1.46, 1800, WIND_PRESSURE),
    combinations=combination_table(wind=(1.4, 0.4, 0.3), fatigue={"Fatigue": 0.75}),
    casting_factor=1.25,
    deck=DECK_1994,
    steel_i="LRFD_1994",
    examples_only=True,
)
_NINTH = Edition(
    title="9th edition",
    E=29_000 * KSI,
    steel_weight=0.490 * _KCF,
    concrete_weight=0.150 * _KCF,
    bar_allowance=0.005 * _KCF,
    concrete_modulus=concrete_modulus,
    tributary_width=True,
    design_load=HL93_US,
    distribution=DISTRIBUTION,
    overturning=Overturning(0.020 * KIP / FOOT**2, 0.10 * KIP / FOOT, 6 * FOOT),
    combinations=combination_table(wind=(1.0, 1.0, 1.0), fatigue={"Fatigue I": 1.75, "Fatigue II": 0.8}),
    casting_factor=1.4,
    deck=DECK,
    steel_i="LRFD_9",
    prestress=PRESTRESS_9,
)
NEWEST = "aashto-lrfd-10"
EDITIONS = {
    "aashto-lrfd-1994": _FIRST,
    "aashto-lrfd-9": _NINTH,
    NEWEST: replace(
        _NINTH, title="10th edition", steel_i="LRFD_10", prestress=PRESTRESS_10, pads=PADS_10, angles_under_deck=0.75
    ),
}


def edition_of(bridge: Superstructure) -> Edition:
    """The edition that a bridge names. Where it names none, the newest says which keys to ask for."""
    return EDITIONS[bridge.code or NEWEST]
