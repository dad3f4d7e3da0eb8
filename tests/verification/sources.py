"""The published figures, and the bridge that the 1994 ones belong to."""

import functools
import json
from pathlib import Path

from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from tests.support.corpus import ROOT


def _figures(name):
    return json.loads((Path(__file__).parent / "figures" / name).read_text(encoding="utf-8"))


FIGURES_1994 = _figures("aashto_1994.json")
INPUTS_1994 = FIGURES_1994["inputs"]
CASES = {case["id"]: case for case in _figures("aashto_current.json")}


@functools.cache
def sample_1994():
    """Example 2 as the program understands it from the sample's IFC and project file."""
    inputs = read_inputs([ROOT / "samples" / "girder-1994" / "project.toml"], Options())
    (understood,) = assemble_structures(inputs, Options())
    return understood.structure
