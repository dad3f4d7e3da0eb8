"""What a splice is built from can be ordered."""

import pytest

from bim_bridge.model import INCH, ISection
from bim_bridge.model.girder import Splice, WebSplice
from bim_bridge_calc.systems.girder.steel_i.arrangement import Shape
from bim_bridge_calc.systems.girder.steel_i.patterns import Fastener
from bim_bridge_calc.systems.girder.steel_i.splice_parts import connections


@pytest.mark.parametrize(("thicker", "fillers"), [(13, []), (14, [2]), (15, [3]), (16, [2, 2])])
def test_no_web_filler_is_too_thin_to_handle(thicker, fillers):
    flanges = {"top_flange": "400 x 25 mm", "bottom_flange": "400 x 25 mm"}
    shapes = (Shape.of(ISection(web=f"1200 x {t} mm", **flanges)) for t in (12, thicker))
    pattern = {"rows": 9, "columns": 1, "pitch": 125, "end": 40, "first_column": 55}
    (web,) = connections(Splice(at=1, web=WebSplice(plates="1080 x 10 mm", **pattern)), *shapes)
    assert [ply.sizes[0] for ply in web.plies if ply.role == "filler"] == fillers


@pytest.mark.parametrize(("diameter", "grip", "length"), [(7 / 8 * INCH, 2 * INCH, 3.5 * INCH), (22, 48, 85)])
def test_a_bolt_is_the_next_stock_length_that_takes_a_washer_and_a_nut(diameter, grip, length):
    assert Fastener(diameter).length(grip) == pytest.approx(length)
