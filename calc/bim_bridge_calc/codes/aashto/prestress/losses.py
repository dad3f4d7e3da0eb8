"""Losses and gains of prestress, 5.9.3. Stresses in the concrete at the strands are positive in compression."""

from bim_bridge_calc.core import Area, Force, Inertia, Length, Moment, Ratio, Stress, maximum, provision
from .. import corroborated

RELAXATION_DIVISORS = {"low": 30.0, "stress-relieved": 7.0}
"""K_L of 5.9.3.4.2c."""
APPROXIMATE_RELAXATION_KSI = {"low": 2.4, "stress-relieved": 10.0}


@provision("5.9.3.2.3a", symbol="f_cgp")
def stress_at_strands(*, P: Force, A: Area, I: Inertia, e: Length, e_p: Length, M_g: Moment) -> Stress:
    """Compression at the permanent strands, from the force after elastic shortening and the girder's weight."""
    return P / A + (P * e - M_g) * e_p / I


@provision("5.9.3.2.3a-1", symbol="Δf_pES")
def elastic_shortening(*, E_p: Stress, E_ci: Stress, f_cgp: Stress) -> Stress:
    """Loss by elastic shortening."""
    return E_p / E_ci * f_cgp


@provision("", symbol="f_pt")
def stress_after_transfer(*, f_pi: Stress, Delta_f_pES: Stress) -> Stress:
    """Stress in the strands just after transfer."""
    return f_pi - Delta_f_pES


@provision("5.9.3.3-1", symbol="Δf_pLT", published="us", caution=corroborated("The approximate long-term loss"))
def approximate_loss(*, f_pi: Stress, A_ps: Area, A: Area, H: Ratio, f_ci: Stress, Delta_f_pR: Stress) -> Stress:
    """Approximate long-term loss."""
    return (10 * f_pi * A_ps / A + 12) * (1.7 - 0.01 * H) * 5 / (1 + f_ci) + Delta_f_pR


@provision("5.9.3.4.2a-2", symbol="K")
def section_coefficient(*, E_p: Stress, E_ci: Stress, A_ps: Area, A: Area, I: Inertia, e: Length, psi: Ratio) -> Ratio:
    """Transformed section coefficient."""
    return 1 / (1 + E_p / E_ci * A_ps * (1 / A + e**2 / I) * (1 + 0.7 * psi))


@provision("5.9.3.4.2c-1", symbol="Δf_pR1")
def relaxation(*, f_pt: Stress, f_py: Stress, K_L: Ratio) -> Stress:
    """Relaxation until the deck is cast; as much again follows."""
    return f_pt / K_L * maximum(f_pt / f_py - 0.55, 0)


@provision("5.9.3.4.2", symbol="Δf_pid")
def loss_until_deck(
    *, E_p: Stress, E_ci: Stress, epsilon_bid: Ratio, f_cgp: Stress, psi_d: Ratio, K_id: Ratio, Delta_f_pR1: Stress
) -> Stress:
    """Loss by shrinkage, creep and relaxation until the deck is cast."""
    return (epsilon_bid * E_p + E_p / E_ci * f_cgp * psi_d) * K_id + Delta_f_pR1


@provision("", symbol="Δf_ct")
def stress_from_cutting(*, P_t: Force, A: Area, I: Inertia, e_t: Length, e_p: Length) -> Stress:
    """Compression that cutting the temporary strands adds at the permanent ones."""
    return -P_t * (1 / A + e_t * e_p / I)


@provision("", symbol="Δf_cp")
def stress_from_later_loads(*, M_d: Moment, e_p: Length, I: Inertia, M_s: Moment, e_pc: Length, I_c: Inertia) -> Stress:
    """Compression at the strands from the deck and the permanent loads that follow it."""
    return -M_d * e_p / I - M_s * e_pc / I_c


@provision("5.9.3.4.3b", symbol="Δf_cd")
def stress_change(
    *, Delta_f_pid: Stress, A_ps: Area, A: Area, I: Inertia, e_p: Length, Delta_f_cp: Stress, Delta_f_ct: Stress
) -> Stress:
    """Change of the compression at the strands between transfer and the finished deck."""
    return Delta_f_cp + Delta_f_ct - Delta_f_pid * A_ps * (1 / A + e_p**2 / I)


@provision("5.9.3.4.3d-2", symbol="P_d")
def deck_shrinkage_force(*, share: Ratio, epsilon_ddf: Ratio, A_d: Area, E_cd: Stress, psi_dd: Ratio) -> Force:
    """Compression that the deck's shrinkage puts on the composite section."""
    return share * epsilon_ddf * A_d * E_cd / (1 + 0.7 * psi_dd)


@provision("5.9.3.4.3d-1", symbol="Δf_pSS")
def deck_shrinkage_gain(
    *,
    E_p: Stress,
    E_c: Stress,
    P_d: Force,
    A_c: Area,
    I_c: Inertia,
    e_pc: Length,
    e_d: Length,
    K_df: Ratio,
    psi_fd: Ratio,
) -> Stress:
    """Gain from the deck's shrinkage."""
    return E_p / E_c * P_d * (e_pc * e_d / I_c - 1 / A_c) * K_df * (1 + 0.7 * psi_fd)


@provision("5.9.3.4.3b-1", symbol="Δf_pCD")
def later_creep(
    *,
    E_p: Stress,
    E_ci: Stress,
    E_c: Stress,
    f_cgp: Stress,
    Delta_f_cd: Stress,
    psi_f: Ratio,
    psi_d: Ratio,
    psi_fd: Ratio,
    K_df: Ratio,
) -> Stress:
    """Loss by creep after the deck is cast."""
    return E_p * (f_cgp / E_ci * (psi_f - psi_d) + Delta_f_cd / E_c * psi_fd) * K_df


@provision("5.9.3.4.1-1", symbol="Δf_pLT")
def refined_loss(
    *,
    Delta_f_pid: Stress,
    E_p: Stress,
    epsilon_bif: Ratio,
    epsilon_bid: Ratio,
    K_df: Ratio,
    Delta_f_pCD: Stress,
    Delta_f_pR2: Stress,
    Delta_f_pSS: Stress,
) -> Stress:
    """Refined long-term loss."""
    return Delta_f_pid + (epsilon_bif - epsilon_bid) * E_p * K_df + Delta_f_pCD + Delta_f_pR2 - Delta_f_pSS


@provision("5.9.3.1-1", symbol="f_pe")
def effective_stress(
    *, f_pt: Stress, Delta_f_pLT: Stress, E_p: Stress, E_c: Stress, Delta_f_ct: Stress, Delta_f_cp: Stress
) -> Stress:
    """Stress in the strands after all losses, and after the elastic changes that are counted."""
    return maximum(f_pt - Delta_f_pLT - E_p / E_c * (Delta_f_ct + Delta_f_cp), 0)


@provision("", symbol="f_p")
def stress_under_traffic(
    *, f_pe: Stress, E_p: Stress, E_c: Stress, gamma: Ratio, M_LL: Moment, e_pc: Length, I_c: Inertia
) -> Stress:
    """Stress in the strands with the elastic gain from live load."""
    return f_pe + E_p / E_c * gamma * M_LL * e_pc / I_c


@provision("", symbol="P")
def prestress_force(*, A_ps: Area, f_p: Stress) -> Force:
    """Force in the strands, each counted as far as it has been transferred."""
    return A_ps * f_p


SYMBOLS = {
    "A": "area of the girder",
    "A_c": "area of the composite section",
    "A_d": "area of the deck",
    "Delta_f_cd": "change of compression at the strands up to the finished deck",
    "Delta_f_cp": "compression at the strands from the later loads",
    "Delta_f_ct": "compression from cutting the temporary strands",
    "Delta_f_pCD": "loss by creep after the deck is cast",
    "Delta_f_pES": "loss by elastic shortening",
    "Delta_f_pLT": "long-term loss",
    "Delta_f_pR": "loss by relaxation",
    "Delta_f_pR1": "relaxation until the deck is cast",
    "Delta_f_pR2": "relaxation after the deck is cast",
    "Delta_f_pSS": "gain from the deck's shrinkage",
    "Delta_f_pid": "loss until the deck is cast",
    "E_cd": "modulus of the deck",
    "H": "relative humidity, in per cent",
    "K_L": "relaxation factor of the strand",
    "K_df": "section coefficient after the deck is cast",
    "K_id": "section coefficient until the deck is cast",
    "M_d": "moment from the loads added to the girder alone",
    "M_g": "moment from the girder's weight",
    "M_s": "permanent moment on the composite section",
    "P": "force in the strands",
    "P_d": "force from the deck's shrinkage",
    "P_t": "force in the temporary strands",
    "e": "eccentricity of the strands",
    "e_d": "eccentricity of the deck in the composite section",
    "e_p": "eccentricity of the permanent strands",
    "e_pc": "eccentricity of the strands in the composite section",
    "e_t": "eccentricity of the temporary strands",
    "epsilon_bid": "girder's shrinkage until the deck is cast",
    "epsilon_bif": "girder's final shrinkage",
    "epsilon_ddf": "deck's final shrinkage",
    "f_cgp": "compression at the strands at transfer",
    "f_p": "stress in the strands",
    "f_pe": "strand stress after losses",
    "f_pi": "strand stress before transfer",
    "f_pt": "strand stress just after transfer",
    "f_py": "yield strength of the strand",
    "psi": "creep coefficient",
    "psi_d": "creep coefficient until the deck is cast",
    "psi_dd": "creep coefficient of the deck",
    "psi_f": "final creep coefficient",
    "psi_fd": "creep coefficient from the casting of the deck",
    "share": "part of the deck's shrinkage that is counted",
}
