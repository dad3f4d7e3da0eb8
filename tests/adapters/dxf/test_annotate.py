import itertools

import ezdxf
import pytest
import shapely
from ezdxf import bbox

from bim_bridge.model.results import Check, ElementResult, Results, StructureRow
from bim_bridge_adapters.dxf.annotate import annotate
from bim_bridge_adapters.dxf.read import read_sheet
from tests.support.annotated_dxf import assert_only_added_to, gdal_texts, needs_gdal, notes
from tests.support.corpus import CORPUS, ground_truth
from tests.support.dxf_drawings import Draft

pytestmark = pytest.mark.slow

READABLE = [
    (CORPUS / folder / name, truth.get("layers") or ())
    for folder in ("dxf", "dxf-awkward")
    for name, truth in ground_truth(folder).items()
    if not truth["refuse"]
]


def results_for(sheet, name="Main", ratio=1.0004, elements=("G1", "G2")):
    status = "fail" if ratio > 1 else "pass"
    checks = (
        Check(id="girder.shear", structure=name, location="span 1", article="6.10.9.1", ratio=ratio, status=status),
        Check(id="girder.service", structure=name, ratio=0.5, status="pass"),
        Check(id="studs.pitch", structure=name, status="not_checked", reason="needs traffic.adtt"),
    )
    verdict = "fail" if ratio > 1 else "incomplete"
    subjects = tuple(
        ElementResult(region.ref, region, name, element, "girder", verdict, checks)
        for region in sheet.regions[:2]
        for element in elements
    )
    structures = (StructureRow(name=name, kind="girder_bridge", code="aashto-lrfd-10"),)
    return Results(status=verdict, structures=structures, subjects=subjects)


def annotated(path, folder, layers=(), **options):
    sheet = read_sheet(path, layers=layers, unit="mm")
    copy = folder / "annotated.dxf"
    copy.write_bytes(annotate(path, sheet, results_for(sheet, **options)))
    return copy


def assert_clear_of_everything(document):
    def boxes(entities):
        extents = (bbox.extents([entity], fast=True) for entity in entities)
        return [shapely.box(*each.extmin.vec2, *each.extmax.vec2) for each in extents if each.has_data]

    ours = boxes(document.modelspace().query('TEXT[layer ? "BIMBRIDGE_.*"]'))
    others = boxes(document.modelspace().query('*[layer !? "BIMBRIDGE_.*|FRAME"]'))
    assert ours
    assert not any(one.intersects(other) for one, other in itertools.combinations(ours, 2))
    assert not shapely.STRtree(ours).query(others, "intersects").size


@pytest.fixture
def draft(tmp_path):
    draft = Draft(tmp_path)
    for x in (0, 700, 1400):
        draft.girder(x)
    draft.text("SECTION A-A", 1800, 1200, 150)
    return draft


def test_notes_give_the_verdict_the_worst_checks_and_what_is_not_checked(draft, tmp_path):
    copy = annotated(draft.save(), tmp_path)
    shown = {text.dxf.text.strip(): text.dxf.layer for text in notes(copy)}
    assert shown == {
        "Main G1 (girder): FAIL, aashto-lrfd-10": "BIMBRIDGE_FAIL",
        "Main G2 (girder): FAIL, aashto-lrfd-10": "BIMBRIDGE_FAIL",
        "1.001 FAIL girder.shear, span 1, 6.10.9.1": "BIMBRIDGE_FAIL",
        "0.500 PASS girder.service": "BIMBRIDGE_PASS",
        "NOT CHECKED studs.pitch: needs traffic.adtt": "BIMBRIDGE_INCOMPLETE",
        "NOT CHECKED: no structure uses this section": "BIMBRIDGE_INCOMPLETE",
    }
    assert_clear_of_everything(ezdxf.readfile(copy))


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_a_second_run_replaces_the_notes(tmp_path, version, form):
    draft = Draft(tmp_path, version)
    draft.girder()
    path = draft.save(fmt=form)
    first = annotated(path, tmp_path).read_bytes()
    assert annotated(path, tmp_path).read_bytes() == first
    assert annotated(tmp_path / "annotated.dxf", tmp_path).read_bytes() == first
    copy = annotated(tmp_path / "annotated.dxf", tmp_path, ratio=0.9)
    assert not [text for text in notes(copy) if "FAIL" in text.dxf.text]
    assert_only_added_to(path, copy)
    assert ezdxf.readfile(copy).dxfversion == draft.document.dxfversion
    auditor = ezdxf.readfile(copy).audit()
    assert (auditor.errors, auditor.fixes) == ([], [])


@pytest.mark.parametrize(("version", "encoding"), [("R12", "cp1252"), ("R2000", "cp932"), ("R2018", "cp1252")])
def test_a_name_stays_that_text(tmp_path, version, encoding):
    draft = Draft(tmp_path, version)
    draft.document.encoding = encoding
    draft.girder()
    name = r"{\P} %%c ^J 主桁 é \U+0041"
    copy = annotated(draft.save(), tmp_path, name=name + "\n0\nEOF")
    assert ezdxf.decode_dxf_unicode(notes(copy)[0].plain_text()).startswith(name + " 0 EOF")


@pytest.fixture(scope="module", params=READABLE, ids=[path.stem for path, _ in READABLE])
def pair(request, tmp_path_factory):
    """A drawing of the corpus, and its annotated copy."""
    path, layers = request.param
    return path, annotated(path, tmp_path_factory.mktemp("copy"), layers)


def test_the_corpus(pair):
    path, copy = pair
    assert_only_added_to(path, copy)
    document = ezdxf.readfile(copy)
    auditor = document.audit()
    assert not auditor.errors
    assert not auditor.fixes or len(auditor.fixes) == len(ezdxf.readfile(path).audit().fixes)
    assert_clear_of_everything(document)


@needs_gdal
def test_gdal_reads_the_corpus(pair):
    assert "Main G1 (girder): FAIL, aashto-lrfd-10" in gdal_texts(pair[1])
