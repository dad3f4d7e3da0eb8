"""What a model states of its strands and stirrups counts, or is a finding."""

import ifcopenshell
import ifcopenshell.api.pset
import pytest

from bim_bridge.model.prestressed import StirrupZone
from bim_bridge_calc.systems.girder.precast.assemble import _has_the_steel
from bim_bridge_calc.systems.girder.precast.consistency import problems
from bim_bridge_calc.systems.girder.precast.recognise.stirrups import weaker
from tests.damage import trial
from tests.damage.editing import Model
from tests.support.precast_bridges import SAMPLE, checked, typed
from tests.support.typed_bridges import changed

STRANDS, STIRRUPS = "G2 span 1 strand", "G2 span 1 stirrup"


def held(folder, prefix, properties=None, edit=None, **attributes):
    """The keys of G2 in the first span and the keys of the findings, once the elements of a name are changed."""
    project = Model("prestressed").save(folder)
    file = ifcopenshell.open(folder / "model.ifc")
    elements = [each for each in file.by_type("IfcElement") if each.Name.startswith(prefix)]
    for element in elements:
        for name, value in attributes.items():
            setattr(element, name, value)
        if properties:
            lengths = {name: file.createIfcLengthMeasure(value) for name, value in properties.items()}
            ifcopenshell.api.pset.edit_pset(
                file, ifcopenshell.api.pset.add_pset(file, element, "Strand"), properties=lengths
            )
    if edit:
        edit(file, elements)
    file.write(folder / "model.ifc")
    item = trial.held(project)
    return item.structure.line("G2").by_span[0], {finding.key for finding in item.findings}


@pytest.mark.slow
def test_a_force_alone_gives_the_stress(tmp_path):
    keys, _ = held(tmp_path, STRANDS, TensionForce=100e3)
    assert keys.strand.initial_stress == pytest.approx(100e3 / 140, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("attributes", "key"),
    [
        ({"TensionForce": 100e3, "PreStress": 1396.0}, "strand.initial_stress"),
        ({"TensionForce": 50e3}, "strand.initial_stress"),
        ({"PreStress": 450.0}, "strand.initial_stress"),
        ({"CrossSectionArea": 98.7e-6}, "strand.area"),
        ({"Name": "Debonded strand"}, "strands"),
        ({"TensionForce": 195.4e3, "PreStress": 1396.0}, None),
    ],
)
def test_what_cannot_be_true_of_a_strand_is_a_finding(tmp_path, attributes, key):
    assert held(tmp_path, STRANDS, **attributes)[1] == ({key} if key else set())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("properties", "lengths"),
    [
        ({"DebondLengthEachEnd": 4500.0}, (4500,)),
        ({"Shielded length": 4500.0}, (4500,)),
        ({"DebondStart": 0.0, "DebondEnd": 4500.0}, (0, 4500)),
    ],
)
def test_a_debonded_length_is_of_both_ends_unless_it_names_one(tmp_path, properties, lengths):
    keys, _ = held(tmp_path, f"{STRANDS}, row 3", properties)
    assert sum(row.count for row in keys.strands if row.debonded == lengths) == 6


@pytest.mark.slow
def test_a_girder_that_states_longer_sleeves_than_its_strands_have_is_a_finding(tmp_path):
    def state(file, elements):
        (girder,) = (each for each in elements if each.is_a("IfcBeam"))
        pset = ifcopenshell.api.pset.add_pset(file, girder, "Strand")
        ifcopenshell.api.pset.edit_pset(file, pset, properties={"DebondedLength": file.createIfcLengthMeasure(7000.0)})

    assert held(tmp_path, "G2 span 1", edit=state)[1] == {"strands.debonded"}


@pytest.mark.slow
def test_a_stirrup_has_the_smaller_area_that_it_states(tmp_path):
    keys, _ = held(tmp_path, STIRRUPS, CrossSectionArea=129e-6)
    assert [zone.area for zone in keys.stirrups] == pytest.approx([258] * len(keys.stirrups))


@pytest.mark.slow
def test_one_stirrup_without_a_material_does_not_hide_the_grade(tmp_path):
    def strip(file, elements):
        for relation in file.by_type("IfcRelAssociatesMaterial"):
            relation.RelatedObjects = [each for each in relation.RelatedObjects if each != elements[0]]

    assert held(tmp_path, STIRRUPS, edit=strip)[0].bar_strength == pytest.approx(413.7, abs=0.1)


def test_heavy_stirrups_far_apart_keep_their_spacing():
    close, wide = (StirrupZone(to=3000.0, area=area, spacing=s) for area, s in ((400.0, 250.0), (1600.0, 750.0)))
    assert [(zone.area, zone.spacing) for zone in weaker([close], [wide])] == [(1200, 750)]
    assert _has_the_steel([close], [close]) and not _has_the_steel([wide], [close])


def test_a_loss_that_the_method_would_ignore_is_refused():
    (problem,) = problems(typed(changed(SAMPLE, {"losses": {"long_term": "70 ksi"}})))
    assert problem[0] == "losses.long_term"


def test_a_deck_without_ties_is_named():
    outcome = checked(changed(SAMPLE, {"stirrups": [zone | {"ties": "0 in2"} for zone in SAMPLE["stirrups"]]}))
    assert "cohesion alone" in str(outcome.premises)
