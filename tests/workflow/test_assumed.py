"""The project file's list of the values that are not confirmed."""

import pytest

from bim_bridge.model.errors import InputError
from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from tests.support.project_folders import SAMPLES, command, typed_project


def base(folder, keys):
    """The filled-tube base, which otherwise passes, with its model."""
    text = (SAMPLES / "cft-base" / "project.toml").read_text(encoding="utf-8")
    text = text.replace("[[cft_bases]]\n", f"[[cft_bases]]\nassumed = {keys}\n")
    for name in ("model.ifc", "section.dxf"):
        (folder / name).write_bytes((SAMPLES / "cft-base" / name).read_bytes())
    (folder / "project.toml").write_text(text, encoding="utf-8")
    return folder / "project.toml"


def run(project):
    return command("check", project, "--out", project.parent / "out", "--write", "json")


@pytest.mark.slow
@pytest.mark.parametrize(("keys", "status"), [("[]", 0), ('["height"]', 3), ('["forces.shear"]', 3)])
def test_any_key_in_the_list_keeps_a_structure_from_passing_even_one_with_no_value(tmp_path, keys, status):
    ran = run(base(tmp_path, keys))
    assert (ran.status, "out of the project file's list assumed" in " ".join(ran.out.split())) == (status, status == 3)


def test_typed_and_modelled_values_are_marked_alike(tmp_path):
    (item,) = assemble_structures(read_inputs([base(tmp_path, '["forces", "tube.thickness"]')], Options()), Options())
    forces = {f"forces[1].{key}" for key in ("name", "compression", "shear", "moment")}
    assert {row.key for row in item.inputs if row.origin == "assumed"} == {*forces, "tube.thickness"}


def test_a_code_on_the_command_line_is_not_assumed(tmp_path):
    project = typed_project(tmp_path, "girder", {'name = "Main"\n': 'assumed = "code"\n'})
    for code, origin in ((None, "assumed"), ("aashto-lrfd-9", "project")):
        (item,) = assemble_structures(read_inputs([project], Options()), Options(code))
        assert [row.origin for row in item.inputs if row.key == "code"] == [origin]
        assert bool(item.found.gaps) == (origin == "assumed")


@pytest.mark.parametrize(
    ("keys", "said"), [('["tube.thicknes"]', 'use "tube.thickness"'), ('["accept"]', 'no key "accept" to assume')]
)
def test_an_unknown_key_is_refused(tmp_path, keys, said):
    with pytest.raises(InputError, match=rf"project.toml, line \d+, cft_bases\[1\].assumed: .*{said}"):
        read_inputs([base(tmp_path, keys)], Options())
