import numpy as np
import pytest

from bim_bridge.model.results import Profile
from bim_bridge.model.units import Dim
from bim_bridge_adapters.report.bands import CELLS, Bands
from bim_bridge_adapters.report.diagrams import capacity_diagrams, envelope, printed
from tests.support.report_results import check, results_of, sample


def profile(id, stations, demand, capacity, element="G1"):
    arrays = np.broadcast_arrays(*(np.array(values, dtype=float) for values in (stations, demand, capacity)))
    return Profile(id, "Main", element, "Strength I", Dim.FORCE, *arrays)


def capacity_plots(results):
    return [each.plot for each in printed(capacity_diagrams(results))]


def test_the_envelope_takes_the_worst_ratio_on_each_side_of_a_jump():
    stations = [0, 5, 5, 10]
    rows = envelope([profile("a", stations, [1, 8, 2, 1], 10), profile("a", stations, [2, 3, 3, 0], [10, 10, 4, 10])])
    assert list(dict.fromkeys(map(tuple, rows[:, :3]))) == [(0, 2, 10), (5, 8, 10), (5, 3, 4), (10, 1, 10)]


def test_twins_share_a_plot_whose_line_breaks_where_the_check_does_not_apply():
    own = [
        profile(id, stations, demand, 10, element)
        for element in ("G1", "G2")
        for id, stations, demand in (("a.all", range(6), 1), ("a.ends", [0, 1, 4, 5], [2, 2, 11, 2]))
    ]
    ends, everywhere = capacity_plots(results_of(profiles=tuple(own)))
    assert (ends.title, everywhere.title) == ("a.ends along G1, G2", "a.all along G1, G2")
    assert np.isnan(ends.series[0].y).sum() == 1
    assert set(next(series for series in ends.series if series.meaning == "fail").x) == {4}


def test_a_check_with_stations_of_its_own_is_one_line():
    own = (profile("ends", range(9), 1, 10), profile("middles", np.arange(8) + 0.5, 2, 10))
    assert not any(np.isnan(plot.series[0].y).any() for plot in capacity_plots(results_of(profiles=own)))


def test_a_band_shows_a_failure_at_its_place_and_nothing_where_no_check_applies():
    profiles = [profile("other", np.arange(0, 1001, 100), 9, 10), profile("web.shear", [0, 100, 200], [2, 3, 4], 10)]
    found = Bands(profiles).of([check("web.shear", 0.4, station=200), check("splice.bolts", 1.2, station=750)])
    at = found.ratios[np.array([100, 500, 750]) * CELLS // 1000]
    np.testing.assert_allclose(at, [0.3, np.nan, 1.2], atol=0.01)


@pytest.mark.slow
def test_no_band_of_the_sample_hides_or_invents_a_ratio():
    results = sample("girder")
    for element in ("G1", "G2"):
        rows = [row for row in results.checks if row.element == element and row.combination]
        found = Bands([each for each in results.profiles if each.element == element]).of(rows)
        assert abs(np.nanmax(found.ratios) - max(row.ratio for row in rows)) < 1e-9
