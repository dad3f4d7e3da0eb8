"""Bearings as models show them, and as they are merged with the project file."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import bim_bridge
from bim_bridge.model import Geometry, Material, Solid
from bim_bridge.model.keys import stated
from bim_bridge_adapters.ifc.annotate import annotate
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.superstructure.bearings import bearing_at
from bim_bridge_calc.systems import Merger
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from tests.support import precast_bridges
from tests.support.bearings import PAD
from tests.support.memory_models import PLAIN, box, element, elements, only, parts, turned
from tests.support.typed_bridges import changed, typed

SIZES = {"length": 300, "width": 450, "layers": 5, "layer": 12, "cover": 6.5, "shim": 3, "kind": "elastomeric"}
BRIDGE = parts()
FIRST = next(part for part in BRIDGE if part.kind == "bearing")
(X, Y, _), TOP = (
    (FIRST.prisms[0].origin[0] + 150, *FIRST.prisms[0].origin[1:]),
    FIRST.prisms[0].outline.outer[:, 1].max(),
)


def slab(top, thickness, length=300, width=450):
    return box((X - length / 2, X + length / 2), (Y - width / 2, Y + width / 2), (TOP - top - thickness, TOP - top))


def recognised(*bearing):
    """With these elements for the first bearing of G1."""
    return only([*elements(part for part in BRIDGE if part is not FIRST), *bearing])


def assembled(found, entries=None):
    merger = Merger("Main", found, (), assume=False)
    bridge = GIRDER_BRIDGE.assemble(
        found.structure, typed({"bearings": entries} if entries else {}), Geometry(), merger
    )
    return bridge, merger.findings


def first(found, entries=None):
    return stated(bearing_at(assembled(found, entries)[0].bearings or (), "G1", 1))


def findings(found, entries):
    return {(each.key, each.element, each.model) for each in assembled(found, entries)[1]}


def named(*solids, name="Bearing", **fields):
    return element(*solids, ifc_class="IfcBearing", name=name, **fields)


def sheets():
    """Covers, shims and layers one on another, from the top down."""
    thicknesses = [6.5, *[3, 12] * 5, 3, 6.5]
    return [slab(sum(thicknesses[:n]), each) for n, each in enumerate(thicknesses)]


def test_the_blocks_of_an_earlier_sample_say_nothing():
    found = only(elements(BRIDGE))
    assert assembled(found)[0].bearings is None
    assert not findings(found, [PAD | {"length": "500 mm"}])
    checked = [replace(each, properties={"BimBridge_Result.Status": "not_checked"}) for each in elements(BRIDGE)]
    assert assembled(only(checked))[0].bearings is None


@pytest.mark.parametrize("angle", [0.0, 1.1])
def test_a_pad_is_measured_by_its_shape_alone(angle):
    assert first(only(turned(elements(parts(PLAIN, bearings=[PAD])), angle))) == approx(SIZES)


def test_sheets_one_on_another():
    assert first(recognised(named(*sheets()))) == approx(SIZES)


def test_shims_as_elements_of_their_own_give_their_steel():
    rubber, steel = Material("Neoprene"), Material("Steel", yield_strength=250.0)
    each = [named(solid, materials=(steel if n % 2 else rubber,)) for n, solid in enumerate(sheets())]
    assert first(recognised(*each)) == approx(SIZES | {"shim_strength": 250})


def test_dowels_in_a_block_are_no_shims():
    dowels = [box((X + x, X + x + 100), (Y, Y + 100), (TOP - 70, TOP - 10)) for x in (-120, 20)]
    found = recognised(named(slab(0, 80), *dowels))
    assert not (first(found) or found.gaps)


def pierced(top, thickness, length=300, width=450):
    """With a square hole of 100 mm, whose edge is as long as that of a round one of 127.3 mm."""
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    outer, inner, low = corners * (length / 2, width / 2), corners * 50, top + thickness
    rings = [(outer, top), (outer, low), (inner, low), (inner, top)]
    points = np.array([(X + x, Y + y, TOP - z) for ring, z in rings for x, y in ring])
    at = np.arange(16).reshape(4, 4)
    a, b, c, d = at, np.roll(at, -1, 1), np.roll(at, (-1, -1), (0, 1)), np.roll(at, -1, 0)
    return Solid(points, np.concatenate([np.stack(each, -1).reshape(-1, 3) for each in ((a, b, c), (a, c, d))]))


def shims(length=294, width=444, make=slab):
    return [make(6.5 + 15 * n, 3, length, width) for n in range(6)]


@pytest.mark.parametrize(
    "solids",
    [
        [pierced(0, 91), *shims(make=pierced)],
        [slab(0, 91), *shims(make=pierced)],
        [slab(0, 91), *shims(), slab(0, 91, 100, 100)],
        [pierced(0, 91)],
    ],
    ids=["through", "in the shims", "a dowel", "a block"],
)
def test_a_hole_in_a_pad_is_read(solids):
    found = recognised(named(*solids))
    assert first(found, [PAD])["holes"] == (128,)
    assert findings(found, [PAD | {"holes": []}]) == {("bearings.holes", "G1", 128)}


@pytest.mark.parametrize(("length", "width"), [(250, 380), (100, 150), (294, 300)])
@pytest.mark.parametrize("count", [1, 6])
def test_a_pad_is_no_larger_than_its_shims_make_it(length, width, count):
    found = recognised(named(slab(0, 91), *shims(length, width)[:count], *shims()[count:]))
    assert first(found) == approx(SIZES | {"length": min(length + 6.35, 300), "width": width + 6.35})
    assert "bare" in found.gaps[0]
    assert ("bearings.width", "G1", width + 6.35) in findings(found, [PAD])


def test_a_side_cover_of_half_an_inch_is_part_of_the_pad():
    found = recognised(
        named(
            slab(0, 91),
            *shims(300 - 25.4, 450 - 25.4),
        )
    )
    assert (first(found)["width"], found.gaps) == (450, ())


def test_a_pad_that_lacks_a_shim_is_not_read():
    found = recognised(named(slab(0, 91), *shims()[:2], *shims()[3:]))
    assert "layers" not in first(found)
    assert "unequal" in found.gaps[0]


@pytest.mark.parametrize(
    ("fields", "kind", "fixity"),
    [
        ({"type_name": "Pot Bearing Longitunally Guided"}, "pot", "guided"),
        ({"type_name": "Pot Bearing Transversly Guided"}, "pot", "guided_across"),
        ({"type_name": "Pot Bearing Non-Guided", "materials": (Material("Elastomer"),)}, "pot", "free"),
        (
            {"predefined_type": "DISK", "properties": {"P.DisplacementAccomodated": "False, False, True"}},
            "disc",
            "fixed",
        ),
        ({"properties": {"P.kind": "elastomeric", "P.fixity": "expansion"}}, "elastomeric", "free"),
        (
            {"properties": {"P.Bearing Support Condition": "Fixed", "P.Directional Movement": "Longitudinal"}},
            None,
            None,
        ),
    ],
)
def test_kind_and_fixity_come_from_words(fields, kind, fixity):
    keys = first(recognised(named(slab(0, 80), **fields)))
    assert (keys.get("kind"), keys.get("fixity")) == (kind, fixity)


def test_a_modulus_in_the_wrong_unit_is_not_used():
    found = recognised(named(*sheets(), properties={"P.ShearModulus": 1e6, "P.Hardness": "60"}))
    assert (first(found).get("shear_modulus"), first(found)["hardness"]) == (None, 60)
    assert any("cannot be meant" in each for each in found.warnings)


def test_a_typed_pad_wins_but_a_contradiction_is_a_finding():
    found, larger = recognised(named(*sheets())), [PAD | {"width": "500 mm", "layers": 6}]
    assert findings(found, larger) == {("bearings.width", "G1", 450), ("bearings.layers", "G1", 5)}
    assert first(found, larger)["width"] == 500
    assert not findings(found, [PAD])
    assert findings(found, [{"kind": "pot"}]) == {("bearings.kind", "G1", "elastomeric")}


def test_a_typed_pad_must_fit_in_a_plain_block():
    assert not findings(recognised(named(slab(0, 120, 350, 500))), [PAD])
    assert findings(recognised(named(slab(0, 60, 250, 500))), [PAD]) == {
        ("bearings.length", "G1", 250),
        ("bearings.height", "G1", 60),
    }


@pytest.mark.slow
@pytest.mark.parametrize("meshes", [False, True])
def test_every_key_that_is_authored_reads_back(tmp_path, meshes):
    entries = [
        PAD | {"fixity": "guided", "anchorage": "150 kN"},
        {"supports": [1], "diameter": "380 mm", "hardness": 60, "fixity": "guided_across"},
        {"girders": ["G2"], "kind": "sliding", "fixity": "free", "supports": [2]},
    ]
    given = typed(changed(PLAIN, {"bearings": entries}))
    (tmp_path / "m.ifc").write_bytes(author(GIRDER_BRIDGE.solids(given), meshes=meshes, unit="ft", turn=0.3))
    rows = [
        row for row in bim_bridge.check(tmp_path / "m.ifc", remedies=False).inputs if row.key.startswith("bearings")
    ]
    read = {
        (row.key.partition(".")[2], round(row.value, 1) if isinstance(row.value, float) else row.value) for row in rows
    }
    assert read >= {*SIZES.items(), ("diameter", 380), ("hardness", 60), ("anchorage", 150e3), ("shear_modulus", 1)}
    assert read >= {("kind", "sliding"), ("shim_strength", 250), ("fixity", "guided_across"), ("fixity", "guided")}


@pytest.mark.slow
def test_one_smaller_pad_of_two_on_a_pier_fails_and_is_the_element_named(tmp_path):
    small = {"girders": ["G2"], "supports": [2], "spans": [1], "length": "6 in", "width": "12 in"}
    modelled = precast_bridges.MODELLED | {"bearings": [*precast_bridges.MODELLED["bearings"], small]}
    results = precast_bridges.from_model(tmp_path, modelled=modelled)
    failed = [row for row in results.checks if row.status == "fail" and row.id.startswith("bearing.")]
    assert {(row.element, row.location) for row in failed} == {("G2", "support 2")}
    pads = {row.guid: row.status for row in results.coverage if row.kind == "bearing"}
    assert {guid for guid, status in pads.items() if status == "fail"} == set(failed[0].guids)
    assert len(pads) == 16


@pytest.mark.slow
def test_without_a_table_an_unknown_keeps_the_verdict_and_is_named(tmp_path):
    def bare(given):
        return [replace(part, properties={}) if part.kind == "bearing" else part for part in given]

    results = precast_bridges.from_model(tmp_path, bare)
    assert results.status == "pass"
    assert any("bearings.fixity" in each.limit_state for each in results.unchecked)
    assert all("Not every check" in row.cautions[-1] for row in results.checks if row.id == "bearing.compression")


@pytest.mark.slow
def test_a_bearing_that_is_not_checked_carries_its_loads_into_the_model(tmp_path):
    import ifcopenshell
    from ifcopenshell.util.element import get_psets

    modelled = precast_bridges.MODELLED | {"bearings": [{"kind": "pot", "fixity": "guided"}]}
    results = precast_bridges.from_model(tmp_path, modelled=modelled)
    model = ifcopenshell.file.from_string(
        annotate((tmp_path / "model.ifc").read_bytes(), "model.ifc", results).decode()
    )
    sets = list(map(get_psets, model.by_type("IfcBearing")))
    assert [each["BimBridge_Result"]["Status"] for each in sets] == ["not_checked"] * 16
    reactions = {row.value for row in results.values if row.id == "bearing.reaction.dc1"}
    written = {each["BimBridge_BearingActions"]["reaction.dc1 (N)"] for each in sets}
    assert sorted(written) == approx(sorted(reactions))
