"""The ends of a girder (5.9.4.4), and the joint between two girders that are made continuous (5.12.3.3)."""

from typing import NamedTuple

from bim_bridge.model import INCH, KSI, Dim
from bim_bridge_calc.core import Area, Force, Inertia, Length, Moment, Ratio, Stress, let, provision
from bim_bridge_calc.core.dimensions import SectionModulus
from .. import corroborated, unconfirmed

SPLITTING_STRESS = 20 * KSI
CONFINING_BAR, CONFINING_SPACING, CONFINED_DEPTHS = 3 / 8 * INCH, 6 * INCH, 1.5
WIDEST_TIE_SPACING = 48 * INCH
DEBONDED_ROW_SHARE, DEBONDED_SPAN_SHARE, DEBONDED_SHARE = 0.45, 0.20, 0.25
"""The shares of 5.9.4.3.3: of a row (A), of the span (G), and of all strands beyond which the web's stay bonded (I)."""
AGE_WITHOUT_RESTRAINT = 90
"""In days. Girders that are this old when they are joined put no restraint moment on the joint, 5.12.3.3.4."""


class PrestressRules(NamedTuple):
    """Where the editions differ for pretensioned girders."""

    has_flange_tie: bool = False
    """Whether 5.9.4.4.3 asks for a tie across the bottom flange."""
    pier_bar_stress: float | None = None
    """The limit on the service stress of the deck's bars over a pier."""
    has_pier_steel: bool = False
    """Whether 9.7.1.6 asks for one percent of bars where the deck cracks in service."""


PRESTRESS_9 = PrestressRules()
PRESTRESS_10 = PrestressRules(has_flange_tie=True, pier_bar_stress=36 * KSI, has_pier_steel=True)


@provision("5.9.4.4.1", symbol="P_u", caution=corroborated("The splitting force, from the force before transfer,"))
def splitting_force(*, A_ps: Area, f_pi: Stress) -> Force:
    """The force that splits the end of the girder."""
    return 0.04 * A_ps * f_pi


@provision("5.9.4.4.1-1", symbol="P_r")
def bar_force(*, A_s: Area, f_s: Stress) -> Force:
    """The force that some bars can carry."""
    return A_s * f_s


@provision("5.9.4.4.3", symbol="T_u", caution=corroborated("The tie across the bottom flange"))
def flange_tie_force(
    *, V_u: Force, n_f: Ratio, N_w: Ratio, x_p: Length, y_p: Length, h_b: Length, b_b: Length
) -> Force:
    """Tension across the bottom flange over a bearing, divided by its resistance factor."""
    c_b = let("c_b", b_b / 2 * (1 - n_f / N_w), Dim.LENGTH)
    return n_f / N_w * (x_p / (h_b - y_p) + (x_p - c_b) / y_p) * V_u / 0.9


@provision("5.12.3.3.4", symbol="M_u", caution=unconfirmed("The connection for 1.2 times the cracking moment"))
def connection_moment(*, f_r: Stress, S_c: SectionModulus) -> Moment:
    """The positive moment that the connection over a pier must resist."""
    return 1.2 * f_r * S_c


@provision("", symbol="f_ss")
def cracked_bar_stress(*, M_s: Moment, n: Ratio, y: Length, I_cr: Inertia) -> Stress:
    """Stress in the deck's bars on the cracked section, without the help of the prestress."""
    return n * abs(M_s) * y / I_cr


SYMBOLS = {
    "A_s": "area of the bars",
    "I_cr": "inertia of the cracked section",
    "M_s": "service moment",
    "N_w": "number of bonded strands",
    "S_c": "section modulus of the composite section",
    "b_b": "width of the bearing",
    "c_b": "from the centre to the reaction on one half",
    "f_pi": "strand stress before transfer",
    "f_s": "stress that the bars may carry",
    "h_b": "depth of the bottom bulb",
    "n": "modular ratio",
    "n_f": "bonded strands in one side of the flange",
    "x_p": "from the centre to the centroid of those strands",
    "y": "from the neutral axis to the bars",
    "y_p": "height of the centroid of those strands",
}
