"""The user's plan or elevation, marked with ratios and clouds."""

import cmath
import itertools

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import bbox

from bim_bridge.model.errors import InputError
from bim_bridge.model.geometry import Sheet
from bim_bridge.model.plans import Plan
from bim_bridge.model.results import Profile
from bim_bridge.model.units import Dim
from bim_bridge_adapters.dxf.annotate import annotate
from tests.support.annotated_dxf import assert_only_added_to, gdal_texts, needs_gdal, notes
from tests.support.project_folders import command, typed_project
from tests.support.review_results import AWKWARD_NAMES, row, run_of, weakened

STATIONS = np.linspace(0, 60e3, 121)
PEAKED = Profile(
    "girder.shear", "Main", "G1", "Strength I", Dim.FORCE, STATIONS, 1.2 - abs(STATIONS - 16e3) / 9e4 * 2, np.ones(121)
)


def drawn(folder, place=lambda x, y: complex(x, y), version="R2018"):
    """A framing plan in a frame. ``place`` takes a station and an offset to the left of G1, in metres."""
    document = ezdxf.new(version)
    lines = [((0, y), (60, y)) for y in (0, -2.9, -5.8, -8.7)]
    for ends in (*lines, *itertools.pairwise([(-20, -40), (80, -40), (80, 30), (-20, 30), (-20, -40)])):
        document.modelspace().add_line(*((place(*end).real, place(*end).imag) for end in ends))
    document.saveas(folder / "plan.dxf")
    return [{"at": (place(x, 0).real, place(x, 0).imag), "station": x * 1000.0} for x in (60, 10)]


def marked(folder, results, points, source="plan.dxf", **keys):
    plan = Plan(file="plan.dxf", points=points, **{"view": "plan", **keys})
    (folder / "marked.dxf").write_bytes(annotate(folder / source, Sheet("plan.dxf", ()), results, [plan]))
    return folder / "marked.dxf"


def clouds(path):
    return np.array([complex(*arc.dxf.center.vec2) for arc in ezdxf.readfile(path).modelspace().query("ARC")])


def said(path):
    return " ".join(text.plain_text() for text in notes(path))


@pytest.mark.slow
@pytest.mark.parametrize(("turn", "scale", "version"), [(0, 1, "R2018"), (2.5, 1000, "R12"), (-1.2, 39.37, "R2000")])
def test_each_girder_of_the_model_is_marked_in_its_place_at_any_angle_and_scale(tmp_path, turn, scale, version):
    step, origin, results = scale * cmath.exp(1j * turn), complex(4e5, -7e5), weakened()[1]
    path = marked(tmp_path, results, drawn(tmp_path, lambda x, y: origin + complex(x, y) * step, version))
    arcs = (clouds(path) - origin) / step
    failing = [check for check in results.checks if check.status == "fail"]
    places = np.array([complex(check.station / 1000, {"G1": 0, "G4": -8.7}[check.element]) for check in failing])
    assert abs(arcs[:, None] - places).min(axis=0).max() < 1.0
    assert not (abs(arcs.imag + 4.35) < 3).any()
    numbers = [text for text in notes(path) if text.dxf.text[:2] in ("0.", "1.") and len(text.dxf.text) == 5]
    assert len(numbers) == 80
    assert all(-90 < text.dxf.rotation <= 90 for text in numbers)
    assert {(float(text.dxf.text) > 1, text.dxf.layer) for text in numbers} == {
        (True, "BIMBRIDGE_FAIL"),
        (False, "BIMBRIDGE_PASS"),
    }
    assert "(1) FAILS: G1, G4 - girder.fatigue.stiffener" in said(path)
    assert not ezdxf.readfile(path).audit().has_errors
    assert_only_added_to(tmp_path / "plan.dxf", path)


def test_ratios_and_the_cloud_follow_the_profile_and_notes_keep_clear(tmp_path):
    rows = row(1.2, station=16e3), row(1.5, "Deck", "deck.flexure", None, station=None), row(None, id="studs.pitch")
    results = run_of(*rows, profiles=(PEAKED,), incomplete=("1 check not made",))
    path = marked(tmp_path, results, drawn(tmp_path), view="elevation")
    along = [text for text in notes(path) if 0 < text.dxf.insert.y < 1]
    expected = [1.2 - max(abs(3 * part + 1.5 - 16) - 1.5, 0) / 45 for part in range(20)]
    assert [float(text.dxf.text) for text in along] == pytest.approx(expected, abs=0.0011)
    assert {text.dxf.layer for text in along} == {"BIMBRIDGE_FAIL", "BIMBRIDGE_INCOMPLETE"}
    assert (clouds(path).real.min(), clouds(path).real.max()) == pytest.approx((6, 27), abs=0.3)
    assert "FAILING, with no place on this drawing: - Main, Deck, deck.flexure: ratio 1.500" in said(path)
    assert "INCOMPLETE: 1 check not made" in said(path)
    boxes = [shapely.box(*(e := bbox.extents([text])).extmin.vec2, *e.extmax.vec2) for text in notes(path)]
    assert not any(one.intersects(other) for one, other in itertools.combinations(boxes, 2))
    assert not shapely.intersects(shapely.box(0, -8.7, 60, -2.9), boxes).any()


def test_marks_of_an_earlier_run_are_replaced(tmp_path):
    points = drawn(tmp_path)
    marked(tmp_path, run_of(row(1.2, station=16e3), profiles=(PEAKED,)), points)
    path = marked(tmp_path, run_of(row(0.8), profiles=(PEAKED,)), points, source="marked.dxf")
    assert not len(clouds(path))
    assert "FAIL" not in said(path)


@pytest.mark.parametrize("version", ["R12", "R2018"])
@pytest.mark.parametrize("name", AWKWARD_NAMES[:5])
def test_peoples_text_stays_text(tmp_path, version, name):
    path = marked(tmp_path, run_of(row(1.2, name)), drawn(tmp_path, version=version))
    assert {name, f"(1) FAILS: {name}"} <= {ezdxf.decode_dxf_unicode(text.plain_text()) for text in notes(path)}


@needs_gdal
def test_a_second_reader_finds_the_marks(tmp_path):
    assert {"1.200", "{\\P}"} <= set(gdal_texts(marked(tmp_path, run_of(row(1.2, "{\\P}")), drawn(tmp_path))))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"element": "G9"}, 'no element "G9"'),
        ({"structure": "Ramp"}, 'no structure "Ramp"'),
        ({"points": [{"at": (0, 0), "station": 0}, {"at": (60000, 0), "station": 60e3}]}, "off the drawing"),
    ],
)
def test_an_entry_that_does_not_fit_is_refused(tmp_path, keys, cause):
    with pytest.raises(InputError, match=cause):
        marked(tmp_path, run_of(row(1.2)), **{"points": drawn(tmp_path), **keys})


@pytest.mark.slow
@pytest.mark.parametrize(("file", "end", "status"), [("plan.dxf", 54, 0), ("plan.dxf", 0, 2), ("absent.dxf", 54, 2)])
def test_the_project_file_names_the_plan(tmp_path, file, end, status):
    drawn(tmp_path)
    points = f'[{{ at = [0, 0], station = "0 m" }}, {{ at = [54, 0], station = "{end} m" }}]'
    entry = f'format = 1\nplans = [{{ file = "{file}", view = "plan", element = "G2", points = {points} }}]\n'
    project = typed_project(tmp_path, "girder", {"format = 1\n": entry})
    assert command("check", project, "--out", tmp_path / "out", "--write", "dxf").status == status
    assert (tmp_path / "out").exists() == (status == 0)
    assert status == 2 or " G2 " in said(tmp_path / "out" / "plan.annotated.dxf")
