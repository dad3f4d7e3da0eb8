"""Table A4-1: live load moments in a deck, with impact and multiple presence."""

import numpy as np

from bim_bridge.model import FOOT, INCH, KIP
from bim_bridge_calc.core import Length, MomentPerWidth, Real, constant, provision

_SECTIONS = np.array([0, 3, 6, 9, 12, 18, 24]) * INCH
# The spacing in ft; then in kip-ft/ft the positive moment, and the negative one at each section from the girder.
_ROWS = (
    (4.00, 4.68, 2.68, 2.07, 1.74, 1.60, 1.50, 1.34, 1.25),
    (4.25, 4.66, 2.73, 2.25, 1.95, 1.74, 1.57, 1.33, 1.20),
    (4.50, 4.63, 3.00, 2.58, 2.19, 1.90, 1.65, 1.32, 1.18),
    (4.75, 4.64, 3.38, 2.90, 2.43, 2.07, 1.74, 1.29, 1.20),
    (5.00, 4.65, 3.74, 3.20, 2.66, 2.24, 1.83, 1.26, 1.12),
    (5.25, 4.67, 4.06, 3.47, 2.89, 2.41, 1.95, 1.28, 0.98),
    (5.50, 4.71, 4.36, 3.73, 3.11, 2.58, 2.07, 1.30, 0.99),
    (5.75, 4.77, 4.63, 3.97, 3.31, 2.73, 2.19, 1.32, 1.02),
    (6.00, 4.83, 4.88, 4.19, 3.50, 2.88, 2.31, 1.39, 1.07),
    (6.25, 4.91, 5.10, 4.39, 3.68, 3.02, 2.42, 1.45, 1.13),
    (6.50, 5.00, 5.31, 4.57, 3.84, 3.15, 2.53, 1.50, 1.20),
    (6.75, 5.10, 5.50, 4.74, 3.99, 3.27, 2.64, 1.58, 1.28),
    (7.00, 5.21, 5.98, 5.17, 4.36, 3.56, 2.84, 1.63, 1.37),
    (7.25, 5.32, 6.13, 5.31, 4.49, 3.68, 2.96, 1.65, 1.51),
    (7.50, 5.44, 6.26, 5.43, 4.61, 3.78, 3.15, 1.88, 1.72),
    (7.75, 5.56, 6.38, 5.54, 4.71, 3.88, 3.30, 2.21, 1.94),
    (8.00, 5.69, 6.48, 5.65, 4.81, 3.98, 3.43, 2.49, 2.16),
    (8.25, 5.83, 6.58, 5.74, 4.90, 4.06, 3.53, 2.74, 2.37),
    (8.50, 5.99, 6.66, 5.82, 4.98, 4.14, 3.61, 2.96, 2.58),
    (8.75, 6.14, 6.74, 5.90, 5.06, 4.22, 3.67, 3.15, 2.79),
    (9.00, 6.29, 6.81, 5.97, 5.13, 4.28, 3.71, 3.31, 3.00),
    (9.25, 6.44, 6.87, 6.03, 5.19, 4.40, 3.82, 3.47, 3.20),
    (9.50, 6.59, 7.15, 6.31, 5.46, 4.66, 4.04, 3.68, 3.39),
    (9.75, 6.74, 7.51, 6.65, 5.80, 4.94, 4.21, 3.89, 3.58),
    (10.00, 6.89, 7.85, 6.99, 6.13, 5.26, 4.41, 4.09, 3.77),
    (10.25, 7.03, 8.19, 7.32, 6.45, 5.58, 4.71, 4.29, 3.96),
    (10.50, 7.17, 8.52, 7.64, 6.77, 5.89, 5.02, 4.48, 4.15),
    (10.75, 7.32, 8.83, 7.95, 7.08, 6.20, 5.32, 4.68, 4.34),
    (11.00, 7.46, 9.14, 8.26, 7.38, 6.50, 5.62, 4.86, 4.52),
    (11.25, 7.60, 9.44, 8.55, 7.67, 6.79, 5.91, 5.04, 4.70),
    (11.50, 7.74, 9.72, 8.84, 7.96, 7.07, 6.19, 5.22, 4.87),
    (11.75, 7.88, 10.01, 9.12, 8.24, 7.36, 6.47, 5.40, 5.05),
    (12.00, 8.01, 10.28, 9.40, 8.51, 7.63, 6.74, 5.56, 5.21),
    (12.25, 8.15, 10.55, 9.67, 8.78, 7.90, 7.02, 5.75, 5.38),
    (12.50, 8.28, 10.81, 9.93, 9.04, 8.16, 7.28, 5.97, 5.54),
    (12.75, 8.41, 11.06, 10.18, 9.30, 8.42, 7.54, 6.18, 5.70),
    (13.00, 8.54, 11.31, 10.43, 9.55, 8.67, 7.79, 6.38, 5.86),
    (13.25, 8.66, 11.55, 10.67, 9.80, 8.92, 8.04, 6.59, 6.01),
    (13.50, 8.78, 11.79, 10.91, 10.03, 9.16, 8.28, 6.79, 6.16),
    (13.75, 8.90, 12.02, 11.14, 10.27, 9.40, 8.52, 6.99, 6.30),
    (14.00, 9.02, 12.24, 11.37, 10.50, 9.63, 8.76, 7.18, 6.45),
    (14.25, 9.14, 12.46, 11.59, 10.72, 9.85, 8.99, 7.38, 6.58),
    (14.50, 9.25, 12.67, 11.81, 10.94, 10.08, 9.21, 7.57, 6.72),
    (14.75, 9.36, 12.88, 12.02, 11.16, 10.30, 9.44, 7.76, 6.86),
    (15.00, 9.47, 13.09, 12.23, 11.37, 10.51, 9.65, 7.94, 7.02),
)
_SPACINGS, _MOMENTS = np.array(_ROWS)[:, 0] * FOOT, np.array(_ROWS)[:, 1:] * KIP
_ROUNDING = 0.01


@provision("Table A4-1", symbol="M_LL")
def tabulated_moment(
    *, S: Length, S_1: Length, S_2: Length, M_1: MomentPerWidth, M_2: MomentPerWidth
) -> MomentPerWidth:
    """Live load moment, between two rows of the table."""
    return M_1 + (M_2 - M_1) * (S - S_1) / (S_2 - S_1)


def table_applies(spacings: tuple[float, ...], overhangs: tuple[float, ...]) -> bool:
    """Whether the deck is among those that the table envelops."""
    S = max(spacings)
    longest = min(0.625 * S, 6 * FOOT)
    return (
        len(spacings) >= 2
        and S - min(spacings) <= INCH
        and sum(spacings) >= 14 * FOOT - _ROUNDING
        and _SPACINGS[0] - _ROUNDING <= S <= _SPACINGS[-1] + _ROUNDING
        and all(21 * INCH - _ROUNDING <= overhang <= longest + _ROUNDING for overhang in overhangs)
    )


def _between_rows(S: float, column: Real) -> Real:
    row = int(np.clip(np.searchsorted(_SPACINGS, S), 1, len(_SPACINGS) - 1))
    (S_1, S_2), (M_1, M_2) = (constant(each[row - 1 : row + 1]) for each in (_SPACINGS, column))
    return tabulated_moment(S=S, S_1=S_1, S_2=S_2, M_1=M_1, M_2=M_2)


def sagging_moment(S: float) -> Real:
    return _between_rows(S, _MOMENTS[:, 0])


def hogging_moment(S: float, section: float) -> Real:
    """The magnitude of the negative moment, at ``section`` from the centre of a girder."""
    return _between_rows(S, np.array([np.interp(float(section), _SECTIONS, row[1:]) for row in _MOMENTS]))


SYMBOLS = {
    "M_1": "moment in the row below",
    "M_2": "moment in the row above",
    "S": "spacing of the girders",
    "S_1": "spacing of the row below",
    "S_2": "spacing of the row above",
}
