"""The plastic moment of a plate girder, by the cases of Tables D6.1-1 and D6.1-2 (Appendix A6.1 in 1994).

The deck is one force: that of the slab in sagging, or of the bars in hogging. The bare steel has none.
"""

from bim_bridge.model import Dim
from bim_bridge_calc.core import Area, Force, Length, Moment, Stress, let, provision

_ARTICLE = "D6.1 (1994: A6.1)"


@provision(_ARTICLE, symbol="P")
def plate_force(*, F_y: Stress, b: Length, t: Length) -> Force:
    """Plastic force of one plate."""
    return F_y * b * t


@provision(_ARTICLE, symbol="P_s")
def slab_force(*, f_c: Stress, b_s: Length, t_s: Length) -> Force:
    """Plastic force of the slab."""
    return 0.85 * f_c * b_s * t_s


@provision(_ARTICLE, symbol="P_r")
def bar_force(*, f_y: Stress, A_r: Area) -> Force:
    """Plastic force of the deck's bars."""
    return f_y * A_r


@provision(_ARTICLE, symbol="Y")
def axis_in_web(*, D: Length, P_bot: Force, P_w: Force, P_top: Force, P_d: Force) -> Length:
    """The plastic neutral axis lies in the web, this far below its top."""
    return D / 2 * ((P_bot - P_top - P_d) / P_w + 1)


@provision(_ARTICLE, symbol="Y")
def axis_in_flange(*, t_top: Length, P_bot: Force, P_w: Force, P_top: Force, P_d: Force) -> Length:
    """The plastic neutral axis lies in the top flange, this far below its top."""
    return t_top / 2 * ((P_w + P_bot - P_d) / P_top + 1)


@provision(_ARTICLE, symbol="Y")
def axis_in_slab(*, t_s: Length, P_bot: Force, P_w: Force, P_top: Force, P_d: Force) -> Length:
    """The plastic neutral axis lies in the slab, this far below its top."""
    return t_s * (P_top + P_w + P_bot) / P_d


@provision(_ARTICLE, symbol="M_p")
def with_axis_in_web(
    *,
    Y: Length,
    D: Length,
    t_top: Length,
    t_bot: Length,
    e_d: Length,
    P_bot: Force,
    P_w: Force,
    P_top: Force,
    P_d: Force,
) -> Moment:
    """Plastic moment, with the axis in the web: each force times its arm."""
    return (
        P_w / (2 * D) * (Y**2 + (D - Y) ** 2)
        + P_d * (Y + t_top + e_d)
        + P_top * (Y + t_top / 2)
        + P_bot * (D - Y + t_bot / 2)
    )


@provision(_ARTICLE, symbol="M_p")
def with_axis_in_flange(
    *,
    Y: Length,
    D: Length,
    t_top: Length,
    t_bot: Length,
    e_d: Length,
    P_bot: Force,
    P_w: Force,
    P_top: Force,
    P_d: Force,
) -> Moment:
    """Plastic moment, with the axis in the top flange: each force times its arm."""
    a = let("a", t_top - Y, Dim.LENGTH)
    return P_top / (2 * t_top) * (Y**2 + a**2) + P_d * (Y + e_d) + P_w * (a + D / 2) + P_bot * (a + D + t_bot / 2)


@provision(_ARTICLE, symbol="M_p")
def with_axis_in_slab(
    *,
    Y: Length,
    D: Length,
    t_top: Length,
    t_bot: Length,
    e_d: Length,
    t_s: Length,
    P_bot: Force,
    P_w: Force,
    P_top: Force,
    P_d: Force,
) -> Moment:
    """Plastic moment, with the axis in the slab: each force times its arm."""
    a = let("a", e_d + t_s / 2 - Y + t_top, Dim.LENGTH)
    return Y**2 * P_d / (2 * t_s) + P_top * (a - t_top / 2) + P_w * (a + D / 2) + P_bot * (a + D + t_bot / 2)


SYMBOLS = {
    "A_r": "area of the bars in the effective width",
    "P_bot": "plastic force of the bottom flange",
    "P_d": "plastic force of the slab or of its bars",
    "P_top": "plastic force of the top flange",
    "P_w": "plastic force of the web",
    "Y": "depth of the plastic neutral axis in the part that it lies in",
    "a": "from the plastic neutral axis down to the top of the web",
    "b": "width of the flange, or depth of the web",
    "b_s": "effective width of the slab",
    "e_d": "height of the deck's force above the top of the steel",
    "t": "thickness of the plate",
    "t_bot": "thickness of the bottom flange",
    "t_top": "thickness of the top flange",
}
