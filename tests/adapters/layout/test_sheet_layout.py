from itertools import combinations

import numpy as np
import pytest

from bim_bridge.model.drawing import Chain, Drawing, Line, Measure, View
from bim_bridge_adapters.layout.contours import contour_lines, round_steps
from bim_bridge_adapters.layout.lettering import spread, wording, wrap
from bim_bridge_adapters.layout.panel import Box, Stroke
from bim_bridge_adapters.layout.sheet import lay_out
from bim_bridge_adapters.layout.views import scale_name
from bim_bridge_calc.systems.girder.steel_i import draw
from tests.support.detailed_bridges import as_checked, crowded, hill, large, small


def assert_tidy(page):
    texts = [(caption.box.moved(x, y), caption.text) for panel, x, y in page.panels for caption in panel.lettering]
    texts += [(caption.box, caption.text) for caption in page.frame.captions]
    assert [(a, b) for (one, a), (other, b) in combinations(texts, 2) if one.meets(other)] == []
    assert not any(a.box.meets(b.box) for a, b in combinations(page.panels, 2))
    for placed in page.panels:
        assert Box.around([*page.frame.box.corners, *placed.box.corners]) == page.frame.box


@pytest.mark.slow
@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("bridge", [small(), large()], ids=["small", "large"])
def test_each_girder_sheet_is_one_tidy_page(bridge, units):
    for drawing in (*draw.details(bridge, as_checked(bridge, proposed=True)), *draw.understood(bridge)):
        (page,) = lay_out(drawing, units, {"Project": "A very long name " * 20})
        assert_tidy(page)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_no_text_overlaps_however_crowded(seed):
    for page in lay_out(crowded(seed), "us" if seed % 2 else "si", {}):
        assert_tidy(page)


def test_the_scale_is_the_largest_standard_one_that_fits():
    view = View("Beam", (Line([(0, 0), (30000, 1000)]), Chain("top", (0, 30000))))
    scales = [lay_out(Drawing("a", "A", "Main", (view,)), units, {})[0].panels[0].panel.scale for units in ("si", "us")]
    assert [scale_name(scales[0], "si"), scale_name(scales[1], "us")] == ["1:100", '1/8" = 1\'-0"']


def test_too_much_for_a_page_runs_on():
    notes = tuple(f"Note {number}" for number in range(600))
    pages = lay_out(Drawing("a", "A", "Main", notes=notes), "si", {})
    assert len(pages) > 1
    assert set(notes) <= {text.text for page in pages for placed in page.panels for text in placed.panel.captions}


def test_every_sheet_is_stamped_not_for_construction():
    (page,) = lay_out(Drawing("a", "A", "Main"), "si", {})
    assert "NOT FOR CONSTRUCTION" in [caption.text for caption in page.frame.captions]


def test_a_pitch_is_not_rounded_to_sixteenths():
    assert [wording((Measure(value),), "us") for value in (200, 469.9)] == ['7.874"', "1'-6 1/2\""]


def test_spread_moves_only_what_is_crowded():
    assert spread([0, 50, 50, 100], [10] * 4, 2) == pytest.approx([0, 44, 56, 100])


def test_wrap_breaks_text_without_spaces():
    assert wrap("主桁" * 5, 13) == ["主桁主桁", "主桁主桁", "主桁"]


def test_a_line_breaks_at_text():
    pieces = Stroke(((0, 0), (10, 0))).broken([Box(4, -1, 6, 1)])
    assert [piece.points for piece in pieces] == [((0, 0), (4, 0)), ((6, 0), (10, 0))]


def test_a_contour_of_a_paraboloid_is_a_circle():
    (line,) = contour_lines(hill(), 1500.0**2)
    assert np.hypot(*line.T) == pytest.approx(1500, rel=2e-3)
    assert (line[0] == line[-1]).all()


def test_round_steps():
    assert round_steps(-13, 47, 6) == [-20, -10, 0, 10, 20, 30, 40, 50]
    assert round_steps(0, 0, 2) == [-1, 0, 1]
