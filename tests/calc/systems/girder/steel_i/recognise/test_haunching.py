"""Webs of varying depth and longitudinal stiffeners in a model, sound and damaged."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from bim_bridge.model import Outline
from tests.support.haunched_bridge import STIFFENER, checked, haunched, segments
from tests.support.memory_models import SPLICE, box, element, elements, girders, i_shape, loft, moved, only, parts, slab

TWO = {"girders": 2, "stiffeners": None, "roadway": "3.9 m"}
PARABOLA = [(x, 1000 + 600 * max(x / 10e3 - 1, 0) ** 2) for x in np.linspace(0, 20e3, 21)]


def lofted(depths):
    return [*(element(loft(*([(x, *p) for p in i_shape(y, D)] for x, D in depths))) for y in (3000, 0, -3000)), slab()]


def depths_of(found):
    return [(x.to, x.web.width, x.end_web_depth, x.soffit) for x in found.structure.line("G2").segments]


@pytest.mark.parametrize(
    ("depths", "soffit"), [([(0, 1000), (10e3, 1000), (20e3, 1600)], "straight"), (PARABOLA, "parabolic")]
)
@pytest.mark.parametrize("grade", [0, 0.04])
def test_a_girder_that_is_one_mesh(depths, soffit, grade):
    found = only(moved(lofted(depths), lambda x, y, z: (x, y, z + grade * x)))
    assert depths_of(found) == [(10e3, 1000, None, None), (20e3, 1000, 1600, soffit)]
    assert not found.not_covered


def test_a_flat_plate_along_the_web_is_a_longitudinal_stiffener():
    found = only([*girders(), element(box((2e3, 18e3), (6, 156), (-212, -200))), slab()])
    (each,) = found.structure.line("G2").longitudinal_stiffeners
    assert (each.plate.width, each.plate.thickness, each.depth, each.start, each.to) == (150, 12, 206, 2e3, 18e3)


def test_a_stiffener_is_as_thin_as_its_thinnest_part():
    lows = {2e3: -220, 5e3: -220, 8e3: -220, 8001: -210, 9e3: -210, 9001: -220, 13e3: -220, 18e3: -220}
    rings = ([(x, 6, z), (x, 156, z), (x, 156, -200), (x, 6, -200)] for x, z in lows.items())
    (each,) = only([*girders(), element(loft(*rings)), slab()]).structure.line("G2").longitudinal_stiffeners
    assert each.plate.thickness == pytest.approx(10, abs=0.01)


def spliced(deep):
    splice = SPLICE | {face: SPLICE[face] | {"filler": "0 mm"} for face in ("top_flange", "bottom_flange")}
    keys = {"splices": [splice | {"at": "33 m"}], "bolts": {"diameter": "22 mm", "grade": "A325"}}
    return haunched(segments=segments("straight", deep), longitudinal_stiffeners=[STIFFENER], **keys, **TWO)


@pytest.mark.slow
def test_a_splice_on_a_slope_and_a_stiffener_across_it_are_read_as_typed():
    table = spliced(2400)
    assert not checked(table, parts(table), shown=()).findings


@pytest.mark.slow
def test_a_splice_on_too_steep_a_slope_is_named():
    assert any("lies on a sloping soffit" in each for each in only(elements(parts(spliced(3200)))).warnings)


@pytest.mark.slow
def test_a_typed_soffit_and_stiffener_that_the_model_lacks_are_findings():
    table = haunched(segments=segments("straight"), longitudinal_stiffeners=[STIFFENER], **TWO)
    findings = checked(table, parts(haunched(**TWO)), shown=()).findings
    assert {each.key for each in findings} == {"segments[2].soffit", "segments[3].soffit", "longitudinal_stiffeners"}


def lowered(model, words, stations, drop):
    """A short length of some sloping plates of G2 is moved down. Their outlines are levels and distances."""

    def pieces(prism):
        cut = shapely.box(-1e4, stations[0] - prism.origin[0], 1e4, stations[1] - prism.origin[0])
        whole, below = prism.outline.polygon, (*prism.origin[:2], prism.origin[2] - drop)
        for shape, origin in ((whole - cut, prism.origin), (whole & cut, below)):
            polygons = (each for each in shapely.get_parts(shape) if each.area)
            yield from (replace(prism, outline=Outline.of(each), origin=origin) for each in polygons)

    def is_moved(part):
        return part.name.startswith("G2") and part.name.endswith(words)

    return [replace(x, prisms=tuple(p for each in x.prisms for p in pieces(each))) if is_moved(x) else x for x in model]


@pytest.mark.slow
def test_a_length_of_flange_that_has_come_away_is_a_finding():
    table = haunched(**TWO)
    (finding,) = checked(table, lowered(parts(table), "bottom flange 2", (36_400, 36_650), 100)).findings
    assert "missing from the bottom flange (G2, from 36.4 m to 36.65 m)" in finding.description


def test_a_short_step_in_the_soffit_is_a_defect():
    depths = [(0, 1000), (7000, 1000), (7001, 1080), (7250, 1080), (7251, 1000), (14e3, 1000), (20e3, 1600)]
    assert any("a short step in its bottom flange from 7.00 m" in each for each in only(lofted(depths)).warnings)
