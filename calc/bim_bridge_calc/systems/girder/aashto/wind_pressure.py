"""The pressure of the site's wind, for the flanges and the bearings alike."""

from bim_bridge.model.superstructure import Wind
from bim_bridge_calc.codes.aashto.wind import EXPOSURES, SERVICE_I_SPEED, STRENGTH_V_SPEED, exposure_factor, pressure
from bim_bridge_calc.core import Real, need
from bim_bridge_calc.superstructure import Combination


def gust_pressure(wind: Wind, speed: float | None, key: str) -> Real:
    """``key`` names the speed, should it be unknown."""
    V, terrain = need(speed, key), EXPOSURES[need(wind.exposure, "wind.exposure")]
    return pressure(V=V, K_z=exposure_factor(Z=need(wind.height, "wind.height"), **terrain))


def design_pressure(wind: Wind, combination: Combination) -> Real:
    """On the finished bridge: two combinations have speeds of their own, and any other takes the site's."""
    if speed := {"Strength V": STRENGTH_V_SPEED, "Service I": SERVICE_I_SPEED}.get(combination.name):
        return pressure(V=speed, K_z=1.0)
    return gust_pressure(wind, wind.speed, "wind.speed") if wind.pressure is None else wind.pressure
