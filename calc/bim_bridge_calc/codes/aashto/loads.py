"""Loads and their combinations, AASHTO LRFD section 3. The articles are numbered alike in every edition."""

from bim_bridge_calc.core import maximum, minimum, provision, where
from bim_bridge_calc.core.dimensions import Area, Flag, Force, Length, LineLoad, Moment, Pressure, Ratio


def _permanent_factor(adverse: Flag, eta: Ratio, gamma_max: Ratio, gamma_min: Ratio) -> Ratio:
    return where(adverse, eta * gamma_max, minimum(1 / eta, 1) * gamma_min)


@provision("1.3.2.1, Table 3.4.1-2", symbol="gamma_DC")
def dc_factor(*, adverse: Flag, eta: Ratio, gamma_max: Ratio, gamma_min: Ratio) -> Ratio:
    """Factor on the weight of the structure, with the load modifier."""
    return _permanent_factor(adverse, eta, gamma_max, gamma_min)


@provision("1.3.2.1, Table 3.4.1-2", symbol="gamma_DW")
def dw_factor(*, adverse: Flag, eta: Ratio, gamma_max: Ratio, gamma_min: Ratio) -> Ratio:
    """Factor on surfacing and utilities, with the load modifier."""
    return _permanent_factor(adverse, eta, gamma_max, gamma_min)


@provision("1.3.2.1, Table 3.4.1-1", symbol="gamma_LL")
def live_factor(*, eta: Ratio, gamma: Ratio) -> Ratio:
    """Factor on live load, with the load modifier."""
    return eta * gamma


@provision("3.4.1-1", symbol="M_u")
def factored_moment(
    *, gamma_DC: Ratio, M_DC1: Moment, M_DC2: Moment, gamma_DW: Ratio, M_DW: Moment, gamma_LL: Ratio, M_LL: Moment
) -> Moment:
    """Factored moment."""
    return gamma_DC * (M_DC1 + M_DC2) + gamma_DW * M_DW + gamma_LL * M_LL


@provision("3.4.1-1", symbol="V_u")
def factored_shear(
    *, gamma_DC: Ratio, V_DC1: Force, V_DC2: Force, gamma_DW: Ratio, V_DW: Force, gamma_LL: Ratio, V_LL: Force
) -> Force:
    """Factored shear."""
    return gamma_DC * (V_DC1 + V_DC2) + gamma_DW * V_DW + gamma_LL * V_LL


@provision("3.4.1-1", symbol="R_u")
def factored_reaction(
    *, gamma_DC: Ratio, R_DC1: Force, R_DC2: Force, gamma_DW: Ratio, R_DW: Force, gamma_LL: Ratio, R_LL: Force
) -> Force:
    """Factored reaction."""
    return gamma_DC * (R_DC1 + R_DC2) + gamma_DW * R_DW + gamma_LL * R_LL


@provision("", symbol="M_u")
def redistributed_moment(*, M_e: Moment, M_rd: Moment) -> Moment:
    """Factored elastic moment, with the moment that redistribution adds."""
    return M_e + M_rd


@provision("3.4.1-1", symbol="M_D1")
def moment_on_steel(*, gamma_DC: Ratio, M_DC1: Moment) -> Moment:
    """Factored moment applied before the deck has set."""
    return gamma_DC * M_DC1


@provision("3.4.1-1", symbol="M_D2")
def long_term_moment(*, gamma_DC: Ratio, M_DC2: Moment, gamma_DW: Ratio, M_DW: Moment) -> Moment:
    """Factored permanent moment applied after the deck has set."""
    return gamma_DC * M_DC2 + gamma_DW * M_DW


@provision("", symbol="M_D2")
def redistributed_long_term_moment(*, M_D2: Moment, M_rd: Moment) -> Moment:
    """Factored permanent moment on the composite section, with the moment that redistribution adds."""
    return M_D2 + M_rd


@provision("3.4.1-1", symbol="M_L")
def short_term_moment(*, gamma_LL: Ratio, M_LL: Moment) -> Moment:
    """Factored live load moment."""
    return gamma_LL * M_LL


@provision("3.6.1.3.1, 3.6.2.1", symbol="M_lane")
def lane_moment(*, share: Ratio, IM: Ratio, M_axles: Moment, M_uniform: Moment) -> Moment:
    """Moment of one loaded lane: the worst vehicle with its dynamic allowance, and the lane load."""
    return share * ((1 + IM) * M_axles + M_uniform)


@provision("3.6.1.3.1, 3.6.2.1", symbol="V_lane")
def lane_shear(*, share: Ratio, IM: Ratio, V_axles: Force, V_uniform: Force) -> Force:
    """Shear of one loaded lane: the worst vehicle with its dynamic allowance, and the lane load."""
    return share * ((1 + IM) * V_axles + V_uniform)


@provision("3.6.1.3.1, 3.6.2.1", symbol="R_lane")
def lane_reaction(*, share: Ratio, IM: Ratio, R_axles: Force, R_uniform: Force) -> Force:
    """Reaction of one loaded lane: the worst vehicle with its dynamic allowance, and the lane load."""
    return share * ((1 + IM) * R_axles + R_uniform)


@provision("4.6.2.2, 3.6.1.6", symbol="M_LL")
def girder_moment(*, g: Ratio, M_lane: Moment, M_PL: Moment) -> Moment:
    """Live load moment on the girder, with that of pedestrians."""
    return g * M_lane + M_PL


@provision("4.6.2.2, 3.6.1.6", symbol="V_LL")
def girder_shear(*, g: Ratio, V_lane: Force, V_PL: Force) -> Force:
    """Live load shear on the girder, with that of pedestrians."""
    return g * V_lane + V_PL


@provision("4.6.2.2, 3.6.1.6", symbol="R_LL")
def girder_reaction(*, g: Ratio, R_lane: Force, R_PL: Force) -> Force:
    """Live load reaction of the girder, with that of pedestrians."""
    return g * R_lane + R_PL


@provision("C3.4.1", symbol="R_up")
def lifting_reaction(
    *, gamma_DC: Ratio, R_DC: Force, gamma_DW: Ratio, R_DW: Force, gamma_LL: Ratio, R_LL: Force, R_WS: Force
) -> Force:
    """Factored pull of the loads that lift the bearing."""
    return -(minimum(gamma_DC * R_DC, 0) + minimum(gamma_DW * R_DW, 0) + minimum(gamma_LL * R_LL, 0) + R_WS)


@provision("6.10.3.1", symbol="R_up")
def lifting_while_casting(*, gamma_DC: Ratio, R_lift: Force) -> Force:
    """Factored pull of the pours that lift the bearing."""
    return -gamma_DC * R_lift


@provision("C3.4.1", symbol="R_down")
def holding_reaction(*, gamma_DC: Ratio, R_DC: Force, R_tie: Force) -> Force:
    """Factored weight that holds the bearing down, without any surfacing, and the resistance of a tie."""
    return maximum(gamma_DC * R_DC, 0) + R_tie


@provision("3.8.2", symbol="w_WS")
def wind_uplift(*, p_v: Pressure, B: Length, P_z: Pressure, h: Length, N_b: Ratio, x: Length, sum_x2: Area) -> LineLoad:
    """Lift on a girder from wind under the deck, at its windward quarter point, and on the side of the bridge."""
    return p_v * B / N_b + (p_v * B**2 / 4 + P_z * h**2 / 2) * x / sum_x2


@provision("3.8.1.3", symbol="w_WL")
def traffic_wind_uplift(*, WL: LineLoad, h_L: Length, x: Length, sum_x2: Area) -> LineLoad:
    """Lift on a girder from wind on the traffic, h_L above the bearings."""
    return WL * h_L * x / sum_x2


@provision("3.4.1-1", symbol="R_WS")
def wind_reaction(*, eta: Ratio, gamma_WS: Ratio, w_WS: LineLoad, w_WL: LineLoad, L_trib: Length) -> Force:
    """Factored reaction to the lift of the wind, over the length that the bearing carries."""
    return -eta * (gamma_WS * w_WS + w_WL) * L_trib


@provision("3.6.1.3.2", symbol="Delta")
def live_deflection(*, g: Ratio, IM: Ratio, Delta_truck: Length, Delta_lane: Length) -> Length:
    """Live load deflection: the truck alone, or a quarter of it with the lane load."""
    return g * maximum((1 + IM) * Delta_truck, 0.25 * (1 + IM) * Delta_truck + Delta_lane)


@provision("2.5.2.6.2", symbol="Delta_max")
def deflection_limit(*, L: Length, divisor: Ratio) -> Length:
    """Greatest live load deflection allowed."""
    return L / divisor


SYMBOLS = {
    "B": "width of the deck",
    "Delta_lane": "deflection under the lane load",
    "Delta_truck": "deflection under the design truck",
    "L": "span length",
    "L_trib": "length that the bearing carries",
    "M_axles": "moment from the worst vehicle in one lane",
    "M_lane": "moment of one loaded lane",
    "M_uniform": "moment from the lane load",
    "P_z": "design wind pressure",
    "R_DC": "reaction from the structure's weight",
    "R_DC1": "reaction from dead load on the girder alone",
    "R_DC2": "reaction from dead load on the composite section",
    "R_DW": "reaction from surfacing and utilities",
    "R_LL": "live load reaction, with impact",
    "R_PL": "reaction from pedestrians",
    "R_WS": "factored reaction from wind",
    "R_axles": "reaction from the worst vehicle in one lane",
    "R_lane": "reaction of one loaded lane",
    "R_lift": "reaction from the pours that lift",
    "R_tie": "resistance of the hold-down",
    "R_uniform": "reaction from the lane load",
    "V_PL": "shear from pedestrians",
    "V_axles": "shear from the worst vehicle in one lane",
    "V_lane": "shear of one loaded lane",
    "V_uniform": "shear from the lane load",
    "WL": "wind on the traffic, per length",
    "adverse": "the load adds to the effect",
    "divisor": "span over the greatest deflection",
    "g": "distribution factor",
    "gamma_WS": "load factor on wind",
    "gamma_max": "greatest load factor",
    "gamma_min": "least load factor",
    "h": "height exposed to the wind",
    "h_L": "height of the wind on the traffic",
    "p_v": "upward wind pressure",
    "share": "part of the loading that is taken",
    "w_WL": "lift from wind on the traffic",
    "w_WS": "lift from wind on the structure",
    "x": "offset of the girder from the centre",
}
