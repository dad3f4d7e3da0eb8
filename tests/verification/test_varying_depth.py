import pytest

from tests.verification.section_varying_depth import OPENSEES, TOLERANCE, figures, results

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("soffit", OPENSEES)]


def test_the_typed_bridge_and_its_model_agree_with_opensees(soffit):
    for name, _, theirs, typed, read in figures(soffit):
        assert (typed, read) == pytest.approx((theirs, theirs), rel=TOLERANCE), name


def test_the_model_gives_the_ratios_of_the_typed_bridge(soffit):
    typed, read = (
        {(x.id, x.element, x.location): x.ratio for x in each.checks if x.ratio and not x.id.startswith("bracing")}
        for each in results(soffit)
    )
    assert ("stiffeners.longitudinal.inertia", "G2", "span 1") in read
    assert not results(soffit)[1].findings
    assert read == pytest.approx(typed, rel=TOLERANCE)
