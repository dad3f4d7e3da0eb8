import pytest

from tests.verification.section_hinge_and_cover_plate import CASES, TOLERANCE, figures


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_the_typed_bridge_and_its_model_give_the_closed_forms(case):
    for name, _, closed, typed, read in figures(case):
        assert (typed, read) == pytest.approx((closed, closed), rel=TOLERANCE), name
