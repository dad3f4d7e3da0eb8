"""Past 20° of skew the studs take a cross-frame's force, which only an estimate gives unless it is typed."""

import pytest

from bim_bridge_calc.systems.girder.aashto import steel_i
from bim_bridge_calc.systems.system import Context
from tests.support.flexure_checks import ONE_SPAN, bridge

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("pitch", "force", "status"),
    [(9, None, "not_checked"), (9, "25 kip", "fail"), (9, "2 kip", "pass"), (24, None, "fail"), (4, None, "pass")],
)
def test_the_estimate_alone_fails_no_studs(pitch, force, status):
    studs = {"diameter": "7/8 in", "per_row": 3, "zones": [{"to": "90 ft", "pitch": f"{pitch} in"}]}
    keys = {"skew": "45 deg", "traffic": {"adtt": 500, "single_lane_fraction": 1.0}}
    given = bridge(ONE_SPAN, **keys, studs=studs | ({"cross_frame_force": force} if force else {}))
    (row,) = (row for row in steel_i.check(given, Context()).checks if (row.id, row.element) == ("studs.pitch", "G2"))
    assert row.status == status
    assert ("studs.cross_frame_force" in (row.reason or "")) == (status == "not_checked")
