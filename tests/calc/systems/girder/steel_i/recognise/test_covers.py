"""Cover plates in a model, as plates of their own and as one solid with the girder."""

import pytest

import bim_bridge
from bim_bridge_adapters.ifc.author import author
from tests.support.memory_models import (
    along,
    box,
    element,
    elements,
    girders,
    i_shape,
    loft,
    one_mesh,
    only,
    parts,
    slab,
)
from tests.support.rolled_bridge import OVER_A_PIER, project, stringers

STUDS = {"diameter": "0.75 in", "height": "4 in", "per_row": 1, "zones": [{"to": "130 ft", "pitch": "24 in"}]}


def plates_of(found, name="G2"):
    return [(x.flange, x.start, x.to, x.width, x.thickness) for x in found.structure.line(name).cover_plates or ()]


@pytest.mark.slow
@pytest.mark.parametrize("changes", [{}, OVER_A_PIER | {"studs": STUDS}], ids=["simple", "continuous"])
def test_a_model_gives_the_ratios_of_the_typed_bridge(tmp_path, changes):
    table = stringers(**changes)
    (tmp_path / "model.ifc").write_bytes(author(parts(table)))
    rest = {key: value for key, value in table.items() if key not in ("segments", "cover_plates", "studs")}
    read = bim_bridge.check(tmp_path / "model.ifc", project(tmp_path, rest), remedies=False)
    ours, theirs = (
        {(x.id, x.element, x.location): x.ratio for x in results.checks if x.id.startswith("girder.") and x.ratio}
        for results in (read, bim_bridge.check(project(tmp_path, table), remedies=False))
    )
    assert ("girder.fatigue.cover_plate", "G2", "span 1") in ours
    assert ours == pytest.approx(theirs, rel=1e-3)
    assert not read.findings
    assert not any(each.key.startswith("added_loads") for each in read.inputs)


@pytest.mark.slow
def test_a_typed_plate_that_the_model_lacks_is_a_finding(tmp_path):
    (tmp_path / "model.ifc").write_bytes(author(parts(stringers(cover_plates=None))))
    results = bim_bridge.check(tmp_path / "model.ifc", project(tmp_path, stringers()), remedies=False)
    assert {finding.key for finding in results.findings} == {"cover_plates"}


@pytest.mark.parametrize("half", [170, 230])
def test_a_step_in_the_outline_of_a_flange_is_a_cover_plate(half):
    def covered(y):
        shape = i_shape(y)
        return [(y + half, -1050), (y + half, -1030), *shape, (y - half, -1030), (y - half, -1050)]

    offsets = (3000, 0, -3000)
    middle = [element(along(covered(y), 8e3, 12e3)) for y in offsets]
    found = only([*girders(0, 8e3), *middle, *girders(12e3, 20e3), slab()])
    assert plates_of(found) == [("bottom", 8e3, 12e3, 2 * half, 20)]
    assert len(found.structure.line("G2").segments) == 1


def test_a_rolled_flange_that_thickens_has_a_cover_plate():
    plain = {"top_flange": "300 x 24 mm", "web": "860 x 16 mm", "bottom_flange": "300 x 24 mm", "fillet": "19 mm"}
    thick = plain | {"bottom_flange": "300 x 40 mm"}
    found = only(elements(parts(segments=[plain | {"to": "4 m"}, thick | {"to": "15 m"}, plain | {"to": "44 m"}])))
    assert plates_of(found) == [("bottom", 4e3, 15e3, 300, 16)]
    assert [each.bottom_flange.thickness for each in found.structure.line("G2").segments] == [24]


@pytest.mark.parametrize(("waist", "width"), [(170, 340), (120, 240)])
def test_a_plate_is_as_narrow_as_its_waist_and_its_ends_may_taper(waist, width):
    halves = {4000: 40, 4600: 170, 10e3: waist, 15.4e3: 170, 16e3: 40}
    rings = ([(x, -y, -1050), (x, y, -1050), (x, y, -1030), (x, -y, -1030)] for x, y in halves.items())
    (plate,) = plates_of(only([*girders(), element(loft(*rings)), slab()]))
    assert plate == ("bottom", 4e3, 16e3, pytest.approx(width, abs=2), 20)


def test_a_plate_that_is_a_second_solid_of_the_girder_is_read_too():
    both = [
        one_mesh([x, element(box((4e3, 16e3), (y - 200, y + 200), (-1050, -1030)))])
        for x, y in zip(girders(), (3000, 0, -3000), strict=True)
    ]
    assert plates_of(only([*both, slab()])) == [("bottom", 4e3, 16e3, 400, 20)]


@pytest.mark.slow
def test_a_plate_on_a_curve_is_one_plate():
    (plate,) = plates_of(only(elements(parts(stringers(radius="600 ft")))))
    assert plate[3:] == pytest.approx((266.7, 15.875), rel=1e-3)
    assert plate[2] - plate[1] == pytest.approx(38 * 304.8, rel=0.01)


def test_a_welded_flange_that_only_thickens_may_hide_one():
    found = only([*girders(0, 5e3), *girders(5e3, 15e3, bottom=(400, 50)), *girders(15e3, 20e3), slab()])
    assert not plates_of(found)
    assert any("If that is a cover plate" in warning for warning in found.warnings)


def test_a_plate_off_the_middle_of_its_flange_is_not_covered():
    found = only([*girders(), element(box((6e3, 14e3), (-60, 200), (-1050, -1030))), slab()])
    assert found.not_covered == ("the girders have cover plates",)


def test_a_narrow_slit_in_one_solid_counts_too():
    edges = {4000: 170, 9995: 170, 9996: 0, 10004: 0, 10005: 170, 16e3: 170}
    rings = ([(x, -170, -1050), (x, y, -1050), (x, y, -1030), (x, -170, -1030)] for x, y in edges.items())
    (plate,) = plates_of(only([*girders(), element(loft(*rings)), slab()]))
    assert plate == ("bottom", 4e3, 16e3, pytest.approx(170), 20)
