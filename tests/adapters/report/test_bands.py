import numpy as np
import pytest

import bim_bridge
from bim_bridge_adapters.report.bands import CELLS, Bands
from tests.support.project_folders import SAMPLES

pytestmark = pytest.mark.slow


def test_a_stretch_that_fails_is_coloured_so_all_along():
    """The exterior girder of Example 2 fails in fatigue from 6.75 to 18.8 m, between stud rows as at its stations."""
    results = bim_bridge.check(SAMPLES / "briefs" / "girder-1994.toml", remedies=False)
    checks, profiles = ([row for row in rows if row.element == "G1"] for rows in (results.checks, results.profiles))
    own = Bands(profiles).of(checks)
    stations = np.linspace(own.start, own.end, CELLS)
    assert own.ratios[(stations > 7000) & (stations < 18500)].min() > 1
