import pytest

from tests.support.corpus import ROOT
from tests.verification.page import PATH, counts, page
from tests.verification.table import FIGURES, MODULES, NOT_COMPUTED, results


@pytest.mark.slow
@pytest.mark.parametrize("module", MODULES)
def test_our_values_match_the_published_ones(module):
    computed, _ = results(module)
    assert computed
    outside = {id: (value, FIGURES[id].expected) for id, value in computed.items() if not FIGURES[id].admits(value)}
    assert not outside


def test_every_published_figure_is_computed():
    assert {id for module in MODULES for id in results(module)[0]} == FIGURES.keys()
    assert FIGURES.keys() >= NOT_COMPUTED


def test_the_readme_counts_print_and_recomputation_apart():
    readme, found = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split()), counts()
    assert f"{found['printed']} are within tolerance of the print" in readme
    assert f"{found['recomputed']} are within tolerance of a separate" in readme


def test_the_page_is_up_to_date():
    assert PATH.read_text(encoding="utf-8") == page(), "run: python -m tests.verification"
