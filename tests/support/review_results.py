"""What the tests of the review outputs share: small made-up results, and the sample with a thinner flange."""

import collections
import functools
import re
import tempfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.validate

from bim_bridge.model.results import Check, Input, Rating, Results, StructureRow
from bim_bridge.model.units import Dim
from bim_bridge.model.verdict import verdict
from bim_bridge.workflow import checking
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from tests.support.project_folders import SAMPLES, modelled_project

AWKWARD_NAMES = ["<script>", "=1+1", "{\\P}", "#import", "主桁", "]]> & %%c ^J \\U+0041"]
TURN, ORIGIN = 0.5, (5e8, 3e9, 1e5)


def opened(text):
    return ifcopenshell.file.from_string(text.decode("latin-1"))


def errors(text):
    """What IfcOpenShell finds wrong with a model, by kind."""
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(opened(text), log)
    return collections.Counter(re.sub(r"#\d+=.*|[\s^]", "", entry["message"]) for entry in log.statements)


def row(ratio, element="G1", id="girder.shear", location="span 1", **fields):
    status = "not_checked" if ratio is None else "fail" if ratio > 1 else "pass"
    numbers = {} if ratio is None else {"demand": 1e6 * ratio, "capacity": 1e6, "dim": Dim.FORCE, "station": 6000.0}
    known = {"structure": "Main", "status": status, "article": "6.10.9.1", "combination": "Strength I", **numbers}
    return Check(id=id, element=element, location=location, ratio=ratio, **known | fields)


def rated(factor, vehicle="SU7", level="legal", element="G2"):
    place = {"structure": "Main", "element": element, "station": 9000.0}
    return Rating(vehicle=vehicle, level=level, factor=factor, check="girder.shear", limit_state="Strength I", **place)


def given(key, value, origin="project", unit="mm"):
    return Input(key=key, structure="Main", value=value, unit=unit, origin=origin)


def run_of(*checks, name="Main", **fields):
    status = verdict(checks, fields.get("ratings", ()), incomplete=bool(fields.get("incomplete")))
    structures = (StructureRow(name=name, kind="girder_bridge", code="aashto-lrfd-10"),)
    return Results(status=status, checks=checks, structures=structures, **fields)


def without_remedies(project):
    """The inputs and the results. The search for remedies would take most of a test's time."""
    inputs = read_inputs([project], Options())
    return inputs, checking.run(inputs, Options(remedies=False))


@functools.cache
def sound():
    return without_remedies(SAMPLES / "girder" / "project.toml")[1]


@functools.cache
def weakened():
    """The model's text and its results. It has new GlobalIds and lies at map coordinates; G1 and G4 fail in fatigue."""
    with tempfile.TemporaryDirectory() as folder:
        edits = {'"450 x 35 mm"': '"450 x 30 mm"', 'filler = "5 mm"': 'filler = "10 mm"'}
        project = modelled_project(Path(folder), "girder", model=edits, turn=TURN, origin=ORIGIN, name="Revision B")
        return project.with_name("model.ifc").read_bytes(), without_remedies(project)[1]
