"""The limits on stress in Part III of the Specifications for Highway Bridges (2012)."""

from bim_bridge_calc.core import CannotCheckError, Real, Stress, cautioned, minimum, provision
from .cautions import unconfirmed
from .materials import Table

_TENDONS = unconfirmed("The allowable stress in tendons (III 3.4)")

# By whether the section is a solid rectangle; a slab with voids or cantilevers takes the row of T and box sections.
TRANSFER_COMPRESSION = {
    is_rectangle: Table("The allowable compression at transfer", "III 3.2", "sigma_ca", values)
    for is_rectangle, values in ((False, (14, 18, 20, 22)), (True, (15, 19, 21, 23)))
}
SERVICE_COMPRESSION = {
    is_rectangle: Table("The allowable compression in service", "III 3.2", "sigma_ca", values)
    for is_rectangle, values in ((False, (11, 14, 16, 18)), (True, (12, 15, 17, 19)))
}
TENSION = Table("The allowable flexural tension", "III 3.2", "sigma_ta", (1.2, 1.5, 1.8, 2.0))
DIAGONAL_TENSION = Table("The allowable diagonal tension", "III 3.2", "sigma_Ia", (0.8, 1.0, 1.2, 1.3))
# By whether traffic acts: under shear alone or torsion alone, and under both.
DIAGONAL_TENSION_ALONE = {
    False: DIAGONAL_TENSION,
    True: Table("The allowable diagonal tension with traffic", "III 3.2", "sigma_Ia", (1.7, 2.0, 2.3, 2.5)),
}
DIAGONAL_TENSION_WITH_TORSION = {
    traffic: Table("The allowable diagonal tension under shear with torsion", "III 3.2", "sigma_Ia", values)
    for traffic, values in ((False, (1.1, 1.3, 1.5, 1.6)), (True, (2.2, 2.5, 2.8, 3.0)))
}
CONCRETE_SHEAR = Table(
    "The shear stress that concrete carries", "III 4.3.4", "tau_c", (0.36, 0.39, 0.42, 0.45, 0.55, 0.65, 0.70)
)
CRUSHING_WITH_TORSION = Table(
    "The crushing stress under shear with torsion", "III 4.4.4", "tau_max", (3.6, 4.0, 4.4, 4.8, 6.1, 6.8, 6.8)
)
PUNCHING = Table("The allowable punching shear", "III 4.6", "tau_pa", (0.85, 0.90, 0.95, 1.0, 1.2, 1.4, 1.5))


def bar_stress(shortest_span: float, yield_strength: float) -> Real:
    """III 3.3. A slab bridge of up to 10 m takes the limit of a deck, which is also that of plain SR235 bars."""
    if yield_strength < 235:
        raise CannotCheckError("the code's table covers bars that yield at 235 MPa or more")
    limit = 140.0 if shortest_span <= 10_000 or yield_strength < 295 else 180.0
    return cautioned(limit, unconfirmed("The allowable stress in bars (III 3.3)"))


def bar_stress_under_dead_load(yield_strength: float) -> Real:
    limit = 80.0 if yield_strength < 295 else 100.0
    return cautioned(limit, unconfirmed("The allowable stress in bars under dead load (III 3.3)"))


@provision("III 3.4", symbol="sigma_pa", caution=_TENDONS)
def tendon_limit_at_jack(*, sigma_pu: Stress, sigma_py: Stress) -> Stress:
    """Allowable stress in a tendon while it is stressed."""
    return minimum(0.8 * sigma_pu, 0.9 * sigma_py)


@provision("III 3.4", symbol="sigma_pa", caution=_TENDONS)
def tendon_limit_at_transfer(*, sigma_pu: Stress, sigma_py: Stress) -> Stress:
    """Allowable stress in a tendon just after transfer."""
    return minimum(0.7 * sigma_pu, 0.85 * sigma_py)


@provision("III 3.4", symbol="sigma_pa", caution=_TENDONS)
def tendon_limit_in_service(*, sigma_pu: Stress, sigma_py: Stress) -> Stress:
    """Allowable stress in a tendon in service."""
    return minimum(0.6 * sigma_pu, 0.75 * sigma_py)
