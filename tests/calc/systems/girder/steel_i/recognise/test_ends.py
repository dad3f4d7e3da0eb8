import pytest

from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from tests.support.project_folders import modelled_project


@pytest.mark.slow
def test_the_girder_ends_are_read_from_the_model(tmp_path):
    edits = {"girders = 4": 'girders = 4\noverrun = "450 mm"'}
    project = modelled_project(tmp_path, "girder-1994", model=edits, meshes=True, turn=0.4)
    (item,) = assemble_structures(read_inputs([project], Options()), Options())
    assert (item.structure.overrun, item.findings) == (450, ())
