"""Hinges, cantilevers and median barriers in a model."""

from dataclasses import replace

import pytest

import bim_bridge
from bim_bridge_adapters.ifc.author import author
from tests.support.hinged_bridges import MEDIAN, PLATES, gerber, metres, overhanging
from tests.support.memory_models import along, box, bridges, element, girders, i_shape, one_mesh, only, parts, slab
from tests.support.rolled_bridge import project
from tests.support.typed_bridges import changed, typed

OFFSETS = (3000, 0, -3000)
FEW_STUDS = {"per_row": 1, "gauge": None, "zones": [{"to": "78 m", "pitch": "600 mm"}]}
WITHIN_TIPS = FEW_STUDS | {"first": "-3.8 m", "zones": [{"to": "29.8 m", "pitch": "600 mm"}]}
SHOWN = ("spans", "segments", "hinges", "cantilevers", "medians", "girders", "spacing", "barriers")


def bearings(*stations):
    pads = (box((x - 150, x + 150), (y - 200, y + 200), (-1110, -1030)) for x in stations for y in OFFSETS)
    return [element(pad, ifc_class="IfcBearing") for pad in pads]


def broken(gap, *more, hints=()):
    """Two spans of 20 m, cut at 24 m."""
    steel = [*girders(-300, 24e3 - gap / 2), *girders(24e3 + gap / 2, 40.3e3)]
    return only([*steel, *bearings(0, 20e3, 40e3), slab((-300, 40.3e3)), *more], [typed(each) for each in hints])


def web_plates():
    return [element(box((23.9e3, 24.1e3), (y + a, y + a + 20), (-850, -150))) for y in OFFSETS for a in (6, -26)]


def hinges_of(found):
    return found.structure.line("G2").hinges


@pytest.mark.slow
@pytest.mark.parametrize(
    "table",
    [
        gerber(studs=FEW_STUDS, medians=[MEDIAN]),
        overhanging(studs=WITHIN_TIPS, skew="15 deg"),
        overhanging(studs=WITHIN_TIPS),
    ],
    ids=["hinges and a median", "skewed cantilevers", "square cantilevers"],
)
def test_a_model_gives_the_ratios_of_the_typed_bridge(tmp_path, table):
    (tmp_path / "model.ifc").write_bytes(author(parts(table)))
    rest = {key: value for key, value in table.items() if key not in SHOWN}
    read = bim_bridge.check(tmp_path / "model.ifc", project(tmp_path, rest), remedies=False)
    ours, theirs = (
        {
            (x.id, x.element, x.location): x.ratio or 0
            for x in results.checks
            if x.id.startswith(("girder.", "bearing.up"))
        }
        for results in (read, bim_bridge.check(project(tmp_path, table), remedies=False))
    )
    assert ("girder.deflection.cantilever", "G2", "span 2" if "hinges" in table else "span 1") in ours
    assert ours == pytest.approx(theirs, rel=1e-3)
    assert not read.findings
    assert not any(each.key.startswith("added_loads") for each in read.inputs)


def test_plates_on_the_web_across_a_wide_gap_are_hangers():
    found = broken(75, *web_plates())
    assert (hinges_of(found), found.structure.line("G2").splices, found.gaps) == ((24e3,), None, ())
    assert "hinge part" in {claim.role for claim in found.claims}


def test_a_pin_is_known_by_its_name():
    pins = [element(box((23.95e3, 24.05e3), (y - 60, y + 60), (-550, -450)), type_name="Pin") for y in OFFSETS]
    assert hinges_of(broken(20, *pins)) == (24e3,)


@pytest.mark.parametrize("lap", [250, 500])
def test_a_seat_is_known_by_its_steps(lap):
    steel = []
    for y in OFFSETS:
        start, end = 24e3 - lap / 2, 24e3 + lap / 2
        ledge = along([(a, z - 550) for a, z in i_shape(y, 450)], start - 150, end)
        nose = along(i_shape(y, 450), start, end + 150)
        steel += [one_mesh([element(along(i_shape(y), -300, start - 150), ledge)])]
        steel += [one_mesh([element(nose, along(i_shape(y), end + 150, 40.3e3))])]
    found = only([*steel, *bearings(0, 20e3, 40e3), slab((-300, 40.3e3))])
    assert hinges_of(found) == (24e3,)
    assert not (found.not_covered or found.gaps)
    assert [each.web.width for each in found.structure.line("G2").segments] == [1000]


def test_a_span_that_may_rest_on_a_cantilever_is_not_passed_over():
    beside = girders(24.1e3, 44e3, [y + 150 for y in OFFSETS])
    anchor, _ = bridges([*girders(-300, 24e3), *bearings(0, 20e3), *beside])
    assert any("another girder goes on from the tip of G1" in text for text in anchor.gaps)


@pytest.mark.parametrize(("gap", "more"), [(75, []), (200, []), (15, web_plates())])
def test_a_break_that_may_be_either_is_asked_about(gap, more):
    found = broken(gap, *more)
    assert hinges_of(found) is None
    assert any("G2 is broken at 24.00 m" in text and "give hinges" in text for text in found.gaps)
    assert hinges_of(settled := broken(gap, *more, hints=[{"hinges": metres(24)}])) == (24e3,)
    assert not settled.gaps
    assert not any("is broken" in text for text in broken(gap, *more, hints=[{"hinges": []}]).gaps)


def test_a_narrow_gap_is_a_splice_and_the_run_says_so():
    found = broken(10)
    assert [each.at for each in found.structure.line("G2").splices] == [24e3]
    assert any("give hinges" in text for text in found.warnings)


@pytest.mark.parametrize(
    ("tip", "hint", "cantilevers", "spans"),
    [
        (22e3, {}, (0, 2e3), (20e3,)),
        (26e3, {"spans": metres(20)}, (0, 6e3), (20e3,)),
        (26e3, {"cantilevers": metres(0, 6)}, (0, 6e3), (20e3,)),
        (21e3, {}, None, (20e3,)),
        (21e3, {"cantilevers": metres(0, 1)}, (0, 1e3), (20e3,)),
        (26e3, {"spans": metres(20, 6)}, None, (20e3, 6e3)),
        (35e3, {}, None, (20e3, 15e3)),
        (35e3, {"cantilevers": metres(0, 15)}, (0, 15e3), (20e3,)),
    ],
)
def test_a_short_end_with_nothing_under_it_is_a_cantilever(tip, hint, cantilevers, spans):
    found = only([*girders(-300, tip), *bearings(0, 20e3), slab((-300, tip))], [typed(hint)])
    assert (found.structure.line("G2").cantilevers, found.structure.spans) == (cantilevers, spans)
    assert bool(found.gaps) == (len(spans) > 1)


def test_an_end_span_that_may_have_lost_its_bearings_must_be_confirmed_as_a_cantilever():
    found = only([*girders(-300, 26e3), *bearings(0, 20e3), slab((-300, 26e3))])
    assert found.structure.line("G2").cantilevers == (0, 6e3)
    (gap,) = found.gaps
    assert "6.00 m past their last support" in gap


@pytest.mark.slow
def test_the_bars_on_a_cantilever_are_not_taken_from_those_in_the_span(tmp_path):
    table = overhanging(studs={"zones": None})
    short = parts(table, cantilevers=None, segments=[{"to": "24 m", **PLATES}], cross_frames=[])
    (tmp_path / "model.ifc").write_bytes(author((*parts(table), *(each for each in short if each.kind == "bar"))))
    rest = project(tmp_path, changed(table, {"deck": {"bars": None}}))
    results = bim_bridge.check(tmp_path / "model.ifc", rest, remedies=False)
    assert any("cantilevers are not read" in text for text in results.warnings)
    assert any(row.status == "not_checked" and "deck.bars" in row.reason for row in results.checks)


@pytest.mark.slow
def test_a_weight_on_a_cantilever_is_a_load(tmp_path):
    table = overhanging(studs={"zones": None})
    block = parts(table)[-1]
    (prism,) = block.prisms
    short = replace(prism, origin=(-3500.0, prism.origin[1] + 4000, prism.origin[2]), sweep=(2000.0, 0.0, 0.0))
    (tmp_path / "model.ifc").write_bytes(author((*parts(table), replace(block, name="Block", prisms=(short,)))))
    results = bim_bridge.check(tmp_path / "model.ifc", project(tmp_path, table), remedies=False)
    starts = [each.value for each in results.inputs if each.key.startswith("added_loads") and each.key.endswith("from")]
    assert starts
    assert starts == pytest.approx([-3500] * len(starts), abs=5)


def test_a_median_in_pieces_is_read_unless_it_stops_short():
    def wall(*lengths):
        pieces = [element(box(x, (200, 800), (220, 1020))) for x in lengths]
        return only([*girders(), slab(), *pieces])

    found = wall(*((x, x + 1000) for x in range(0, 20000, 1000)))
    (median,) = found.structure.medians
    assert (median.offset, median.width, median.height) == (500, 600, 800)
    assert median.weight == pytest.approx(600 * 800 * 23.56e-6, rel=1e-3)
    assert sum(claim.role == "median barrier" for claim in found.claims) == 20
    assert wall((0, 14e3)).structure.medians is None


@pytest.mark.slow
def test_a_typed_hinge_that_the_model_lacks_is_a_finding(tmp_path):
    table = gerber(studs={"zones": None})
    (tmp_path / "model.ifc").write_bytes(author(parts(table, hinges=None)))
    results = bim_bridge.check(tmp_path / "model.ifc", project(tmp_path, table), remedies=False)
    assert {finding.key for finding in results.findings} == {"hinges"}
