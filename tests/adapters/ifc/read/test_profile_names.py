"""The names of a member's profiles are among its properties."""

from tests.support.step_files import StepWriter, enum


def test_a_profile_name_is_found_through_mapped_items(tmp_path):
    step = StepWriter(tmp_path)
    named = step.RectangleProfileDef(enum("AREA"), "PL20x400", None, 400, 20)
    step.element(step.mapped(step.source(step.extrusion(named))))
    step.element(step.box())
    assert [dict(each.properties) for each in step.read().elements] == [{"Profile.Name": "PL20x400"}, {}]
