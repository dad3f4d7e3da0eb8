"""Real exports, against their ground truth and against IfcOpenShell."""

import re
from collections import Counter
from functools import cache

import numpy as np
import pytest
from pytest import approx

from bim_bridge.model.errors import InputError
from bim_bridge_adapters.ifc.read import read_model
from tests.support.corpus import CORPUS, ground_truth, needs_corpus
from tests.support.step_files import assert_kernel_agrees, is_closed, volume

pytestmark = needs_corpus

TRUTH = {entry["file"].removesuffix(".ifc"): entry for entry in ground_truth("ifc").get("files", [])}
WRONG_UNIT = ("dynamo_flores_proxies", "osdag_beam_splice")


def path(name):
    return CORPUS / "ifc" / f"{name}.ifc"


@cache
def model(name):
    return read_model(path(name), unit="mm" if name in WRONG_UNIT else None)


@pytest.mark.slow
@pytest.mark.parametrize("name", TRUTH)
def test_every_element_is_found_and_read(name):
    read, truth = model(name), TRUTH[name]
    counts = Counter(element.ifc_class.removesuffix("StandardCase") for element in read.elements)
    assert {kind: counts[kind] for kind in truth["counts"]} == truth["counts"]
    assert (read.schema, read.unit) == (truth["schema"], approx(truth["plausible_length_unit_mm"]))
    assert read.rounding == (10 if name.startswith("openbrim") else 0)
    unread = [each.ref.id for each in read.elements if each.unread not in (None, "it has no body in the file")]
    assert unread == ([2299] if name.startswith("cambridge") else [])


@pytest.mark.parametrize("name", WRONG_UNIT)
def test_a_wrong_unit_is_asked_for(name):
    with pytest.raises(InputError, match="--file-unit"):
        read_model(path(name))


@pytest.mark.parametrize(
    "name", [name for name in TRUTH if re.search("pgsuper|xbim|sectioned|feet|deci|curved_full", name)]
)
def test_swept_members_have_their_volume(name):
    elements = {element.ref.id: element for element in model(name).elements}
    for member in TRUTH[name]["members"]:
        solids = elements[member["step_id"]].solids
        expected = member["length_mm"] * member["midspan_area_mm2"]
        # The box's lengths are along its centre line, and its webs lie 2 % of the radius to either side.
        assert volume(*solids) == approx(expected, rel=0.025 if "box" in name else member["tolerance_pct"] / 100)
        assert all(is_closed(solid) and solid.sweep.profiles[0].polygon.is_valid for solid in solids)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        *("midas_steel_composite_40m", "openbrim_steel_2span_skew", "allplan_steel_trough_rail"),
        *("revit_precast_frame_skew", "sketchup_infra_bridge", "cambridge_slab_piers", "parametric_ipe_chs"),
        *("georeferenced_deck", "interchange_feet"),
    ],
)
def test_the_kernel_gives_the_same_shapes(name):
    text = re.sub("'IFC4X(2|3_RC1)'", "'IFC4'", path(name).read_text("latin-1"))
    small = [each for each in model(name).elements if 0 < sum(len(solid.faces) for solid in each.solids) < 4000]
    assert_kernel_agrees(text, small[:: len(small) // 5 + 1], gap=1)


def test_the_old_and_the_new_alignment_give_the_same_girders():
    def sizes(name):
        return np.array([np.ptp(e.solids[0].bounds, axis=0) for e in model(name).elements if e.ifc_class == "IfcBeam"])

    assert sizes("pgsuper_prestressed_4x1") == approx(sizes("pgsuper_prestressed_1span"), abs=0.1)


def test_strengths_are_passed_on_as_stated():
    beam = next(each for each in model("pgsuper_prestressed_3span_strands").elements if each.ifc_class == "IfcBeam")
    assert beam.materials[0].compressive_strength == approx(34.474, abs=1e-3)
    materials = {material for each in model("constructivity_steel_curved_full").elements for material in each.materials}
    assert approx(36 * 0.00689476, rel=1e-4) in [material.yield_strength for material in materials]


def test_constructivitys_deck_lies_over_its_girders_and_the_parts_of_its_types_nowhere():
    elements = model("constructivity_steel_curved_full").elements
    named = {each.name: np.concatenate([solid.vertices for solid in each.solids]) for each in elements if each.solids}
    deck, left, right = (named[name][named[name][:, 0] < 1000, 1] for name in ("Deck-6125", "G4-A", "G1-A"))
    assert deck.max() > left.max()
    assert named["Deck-6125"][:, 1].min() < right.min()
    assert sum(bool(each.solids) for each in elements if each.type_name == "Pier 1 Cap") == 1
