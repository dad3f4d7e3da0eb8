"""Which side of the web a body is on."""

import pytest

from bim_bridge_calc.recognition.superstructure.plates import Sizes
from bim_bridge_calc.systems.girder.steel_i.recognise.fittings import Fitting

SECTION = Sizes(400, 20, 1200, 12, 400, 30, 0)


@pytest.mark.parametrize("noise", [-1e-9, 0, 1e-9])
@pytest.mark.parametrize(("y", "side"), [((6, 7), 1), ((6, 6.5), 1), ((0, 150), 1), ((-200, 200), 0), ((-2, 3), 0)])
def test_a_mirrored_body_is_on_the_other_side_however_thin(y, side, noise):
    def side_of(near, far):
        return Fitting(None, (0, 100), (near + noise, far + noise), (-900, -100), SECTION).side

    assert (side_of(*y), side_of(-y[1], -y[0])) == (side, -side)
