import re
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from bim_bridge.model.drawing import Drawing, Line, View
from bim_bridge.model.plot import Plot, PlotAxis, Series
from bim_bridge.model.units import FOOT, KIP, Dim
from bim_bridge_adapters.svg.plot import render_plot
from bim_bridge_adapters.svg.sheet import render_drawing
from tests.support.detailed_bridges import crowded, hill

WORDS = (r"{\P}", "<script>", "主桁", "a & b\x00")


def found(svg, tag):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def texts(svg):
    return [each.text for each in found(svg, "text")]


def points(path):
    return np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)", path.get("d")), dtype=float)


def test_users_text_stays_text():
    sheet = render_drawing(crowded(1, WORDS), units="si", title_block={"<b>": "</svg>"})
    plot = render_plot(Plot("a", WORDS[0], "Main", series=tuple(Series(w, [0, 1], [0, 1]) for w in WORDS)), units="si")
    for svg in (sheet, plot):
        assert set(WORDS[:3]) <= set(texts(svg))
        assert not re.search(r"<script|href|url\(| id=", svg)


def test_a_sheet_is_true_to_its_scale_and_an_arc_bulges_the_right_way():
    view = View("Arc", (Line([(0, 0, 1), (3000, 0)], "fail"),))
    svg = render_drawing(Drawing("a", "A", "Main", (view,)), units="si", title_block={})
    (arc,) = (path for path in found(svg, "path") if path.get("class") == "S-CHECK-FAIL")
    assert "1:10" in texts(svg)
    assert arc.get("d") == "M0 0a150 150 0 0 0 300 0"


def test_a_plot_is_in_the_readers_units_and_its_points_lie_on_their_ticks():
    series = Series("M", [0, 40 * FOOT, 100 * FOOT], [0, 600 * KIP * FOOT, -200 * KIP * FOOT], meaning="fail")
    svg = render_plot(
        Plot("m", "M", "Main", PlotAxis("x", Dim.DISTANCE), PlotAxis("M", Dim.MOMENT), (series,)), units="us"
    )
    assert {"x (ft)", "M (kip·ft)"} <= set(texts(svg))
    at = {each.text: re.findall(r"[-\d.]+", each.get("transform")) for each in found(svg, "text")}
    line = next(path for path in found(svg, "path") if path.get("stroke") == "#cc0000")
    assert points(line)[1] == pytest.approx([float(at["40"][0]), float(at["600"][1])], abs=0.011)


@pytest.mark.parametrize("values", [[], [0, 0, 0], [5, np.nan, 5], [np.nan] * 3, [1, np.inf, -1e-30]])
def test_odd_series_still_give_a_figure(values):
    svg = render_plot(Plot("a", "Odd", "Main", series=(Series("", range(len(values)), values, "area"),)), units="si")
    assert "Odd" in texts(svg)
    assert not re.search("nan|inf", svg)


def test_a_lone_value_of_a_line_is_seen_as_a_dot():
    series = Series("", [0, 1, np.nan, 2, 2], [0, 1, np.nan, 5, 5], meaning="fail")
    paths = found(render_plot(Plot("a", "A", "Main", series=(series,)), units="si"), "path")
    assert [path.get("stroke-linecap") for path in paths if path.get("stroke") == "#cc0000"] == [None, "round"]


def test_filled_contours_cover_the_right_area():
    svg = render_plot(Plot("a", "Hill", "Main", field=hill()), units="si")
    whole, above_one = [path for path in found(svg, "path") if path.get("fill-rule")][:2]
    rings = [shapely.Polygon(points({"d": ring})).area for ring in above_one.get("d").split("z")[:-1]]
    assert min(rings) / shapely.Polygon(points(whole)).area == pytest.approx(np.pi * 1000**2 / 4000**2, rel=0.01)
