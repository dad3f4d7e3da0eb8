import numpy as np

from bim_bridge.model.results import ratio_of, ratios_of

CASES = [(1.0, 4.0, 0.25), (0.1 + 0.2, 0.3, 1.0), (5.0, 0.0, 999.0), (0.0, 0.0, 0.0), (1.0, 1e-9, 999.0)]


def test_a_row_and_its_profile_have_one_rule():
    demand, capacity, expected = np.array(CASES).T
    assert ratios_of(demand, capacity).tolist() == list(map(ratio_of, demand, capacity)) == expected.tolist()
