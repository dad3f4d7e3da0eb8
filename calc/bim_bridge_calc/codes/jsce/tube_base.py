"""The embedded base of a concrete-filled tube, after Kawanabe and others (Obayashi).

The footing bears uniformly on one side of the tube down to a depth x, and on the other side below it. Model 1 has
nothing more; Model 2 adds friction under the tube; Model 3 also moves the pressure under the tube to its edge.
"""

from bim_bridge.model import Dim
from bim_bridge_calc.core import let, maximum, minimum, pi, provision, sin, sqrt, where
from bim_bridge_calc.core.dimensions import Angle, Force, Length, LineLoad, Moment, Ratio, Stress

SOURCE = "Kawanabe et al."


@provision(SOURCE, symbol="N_y")
def squash_load(*, D: Length, t: Length, f_y: Stress, f_fill: Stress) -> Force:
    """Axial strength of the tube and its fill."""
    return pi * (D - t) * t * f_y + pi * (D - 2 * t) ** 2 / 4 * f_fill


@provision(SOURCE, symbol="N_t")
def tension_load(*, D: Length, t: Length, f_y: Stress) -> Force:
    """Axial strength of the tube in tension."""
    return pi * (D - t) * t * f_y


@provision(SOURCE, symbol="M_p")
def plastic_moment(*, D: Length, t: Length, f_y: Stress, f_fill: Stress, y_n: Length) -> Moment:
    """Full plastic moment of the tube and its fill, with the neutral axis y_n from the centre."""
    outer = let("S_o", 2 / 3 * maximum(D**2 / 4 - y_n**2, 0) ** 1.5, Dim.SECTION_MODULUS)
    inner = let("S_i", 2 / 3 * maximum((D / 2 - t) ** 2 - y_n**2, 0) ** 1.5, Dim.SECTION_MODULUS)
    return 2 * f_y * (outer - inner) + f_fill * inner


@provision(SOURCE, symbol="M_col")
def column_demand(*, Omega: Ratio, M_p: Moment) -> Moment:
    """The moment that the column can put on its base."""
    return Omega * M_p


@provision(SOURCE, symbol="k_c")
def fixed_stiffness(*, D: Length, t: Length, L: Length, E_s: Stress, E_c: Stress) -> LineLoad:
    """Lateral stiffness of the column on a fixed base, in bending and shear; Poisson's ratios are 0.3 and 1/6."""
    bore = let("D_i", D - 2 * t, Dim.LENGTH)
    EI = let("EI", pi / 64 * (E_s * (D**4 - bore**4) + E_c * bore**4), Dim.RIGIDITY)
    GA = let("GA", pi / 4 * (E_s / 2.6 * (D**2 - bore**2) / 2 + 0.9 * 3 / 7 * E_c * bore**2), Dim.FORCE)
    return 1 / (L**3 / (3 * EI) + L / GA)


@provision(f"{SOURCE} Eq. 1", symbol="C_F")
def fixity_index(*, k_c: LineLoad, k: LineLoad) -> Ratio:
    """The sway that the base adds, over that of the column on a fixed base."""
    return k_c / k - 1


@provision(SOURCE, symbol="sigma")
def base_pressure(*, N: Force, D: Length) -> Stress:
    """Mean pressure under the tube and its fill."""
    return N / (pi * D**2 / 4)


@provision(
    "JSCE concrete specification (1986)", symbol="mu", published="si", units={"f_c": "kgf/cm2", "sigma": "kgf/cm2"}
)
def friction_coefficient(*, f_c: Stress, sigma: Stress) -> Ratio:
    """Friction across concrete under a pressure."""
    return minimum(1.1 * sqrt(f_c) / sigma ** (2 / 3), 0.12 * sqrt(f_c))


@provision(f"{SOURCE}, Model 3", symbol="e")
def eccentricity(*, D: Length, phi: Angle) -> Length:
    """Centroid of the segment, of half angle phi, that carries the axial force at the bearing strength."""
    return where(phi > 0, 2 * D * sin(phi) ** 3 / (3 * (2 * phi - sin(2 * phi))), D / 2)


@provision(SOURCE, symbol="P_u")
def shear_at_capacity(*, f_a: Stress, D: Length, d: Length, L: Length, mu: Ratio, N: Force, e: Length) -> Force:
    """The load at a height L that exhausts the base: the root of M_u(P) = P L."""
    x = let("x_u", sqrt(L**2 + L * d + d**2 / 2 + (mu * (L + d) + e) * N / (f_a * D)) - L, Dim.LENGTH)
    return where(x <= d, f_a * D * (2 * x - d) - mu * N, (f_a * D * d**2 / 2 + N * e) / (L + d))


@provision(SOURCE, symbol="F")
def base_friction(*, mu: Ratio, N: Force, f_a: Stress, D: Length, d: Length, P: Force) -> Force:
    """Friction under the tube, but no more than the side bearing can balance."""
    return minimum(mu * N, f_a * D * d - P)


@provision(f"{SOURCE} Eq. 2a", symbol="x")
def reversal_depth(*, P: Force, F: Force, f_a: Stress, D: Length, d: Length) -> Length:
    """Depth at which the bearing changes sides."""
    return (d + (P + F) / (f_a * D)) / 2


@provision(f"{SOURCE} Eq. 2b", symbol="M_u")
def base_moment(*, f_a: Stress, D: Length, d: Length, x: Length, F: Force, N: Force, e: Length) -> Moment:
    """Moment capacity of the base, at the top of the footing."""
    return maximum(f_a * D * (d**2 - 2 * x**2) / 2 + F * d + N * e, 0)


@provision(SOURCE, symbol="P")
def shear_from_moment(*, M: Moment, L: Length) -> Force:
    """The lateral load that gives this moment."""
    return abs(M) / L


@provision(SOURCE, symbol="M")
def moment_from_shear(*, P: Force, L: Length) -> Moment:
    """The moment of this lateral load."""
    return abs(P) * L


SYMBOLS = {
    "D": "outer diameter of the tube",
    "D_i": "bore of the tube",
    "EI": "flexural stiffness",
    "E_c": "modulus of the fill",
    "E_s": "modulus of the tube",
    "F": "friction under the tube",
    "GA": "shear stiffness",
    "L": "height of the lateral load",
    "M": "moment at the top of the footing",
    "M_p": "plastic moment of the column",
    "N": "axial compression",
    "Omega": "overstrength factor",
    "P": "lateral load",
    "S_i": "first moment of the bore beyond the axis",
    "S_o": "first moment of the whole circle beyond the axis",
    "d": "embedded length",
    "e": "eccentricity of the bearing under the tube",
    "f_a": "bearing strength of the footing",
    "f_c": "strength of the footing",
    "f_fill": "strength of the fill",
    "f_y": "yield strength of the tube",
    "k": "measured lateral stiffness",
    "k_c": "lateral stiffness on a fixed base",
    "mu": "coefficient of friction",
    "phi": "half angle of the bearing segment",
    "sigma": "mean pressure under the tube",
    "t": "thickness of the tube",
    "x": "depth at which the bearing changes sides",
    "x_u": "that depth at capacity",
    "y_n": "from the centre to the neutral axis",
}
