"""Corners and tube bases for tests: typed, modelled and drawn."""

import json
import tomllib
from dataclasses import replace

import numpy as np

from bim_bridge.model.cft_base import CftBase
from bim_bridge.model.corner import Corner
from bim_bridge.model.fields import TYPED
from bim_bridge.model.formatting import format_number
from bim_bridge.model.geometry import Material, Part, Prism
from bim_bridge.model.outline import Outline, rectangle
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems.cft_base.check import check as check_base
from bim_bridge_calc.systems.system import Context
from bim_bridge_calc.systems.table import CORNER
from samples.make import DIVIDER, halves, modelled
from tests.support.corpus import ROOT
from tests.support.project_folders import brief_text, edited
from tests.support.typed_bridges import changed

CORNER_TEXT = """
name = "A1"
embedment = "1660 mm"
tributary_width = "4055 mm"
notional_cantilever = "11.4 m"
friction = 0.6
girder = { top_flange = "400 x 32 mm", web = "1463 x 19 mm", bottom_flange = "400 x 32 mm", fillet = "0 mm", \
yield_strength = "355 MPa" }
concrete = { strength = "30 MPa" }
forces = [
  { limit_state = "ultimate", moment = "-5700 kN*m", shear = "1900 kN", axial = "-4286.1 kN" },
  { limit_state = "service", axial = "-3900 kN" },
]
studs = { diameter = "19 mm", height = "150 mm", tensile_strength = "500 MPa", casting = "B", count = 85 }
factors = { structure = 1.1, stud_concrete = 1.0, stud_steel = 1.0 }
"""
BASE_TEXT = """
name = "C1"
tube = { diameter = "50 cm", thickness = "6 mm", yield_strength = "3970 kgf/cm2" }
fill = { strength = "367 kgf/cm2" }
footing = { strength = "242 kgf/cm2" }
embedment = "50 cm"
height = "2 m"
forces = [{ compression = "211.2 tf" }]
"""
CONCRETE = Material("Concrete", compressive_strength=30.0)
PLACINGS = [
    {},
    {"meshes": True, "unit": "m", "turn": 0.7, "origin": (4.2e8, 5.1e9, 3e5)},
    {"unit": "ft", "turn": -2.4, "origin": (-9e4, 1e3, -5e3)},
]


def corner(**changes):
    return Corner.model_validate(changed(tomllib.loads(CORNER_TEXT), changes), context=TYPED)


def base(**changes):
    return CftBase.model_validate(changed(tomllib.loads(BASE_TEXT), changes), context=TYPED)


def checked(structure):
    return (CORNER.check.run if isinstance(structure, Corner) else check_base)(structure, Context())


def rows(outcome, id):
    return [check for check in outcome.checks if check.id == id]


def row(outcome, id):
    (only,) = rows(outcome, id)
    return only


def values(outcome):
    return {value.id.partition(".")[2]: value.value for value in outcome.values}


def shown(sample, edits=None):
    """What a sample's model shows, with edits to that half of its brief."""
    return modelled(edited(brief_text(sample).split(DIVIDER)[1], edits), sample.replace("-", "_"))


def project(folder, sample, parts, edits=None, **placing):
    """A sample's project file with these parts as its model, and no drawing."""
    (folder / "model.ifc").write_bytes(author(parts, **placing))
    text = edited(halves(sample)[0], edits).replace("format = 1\n", 'format = 1\nmodels = ["model.ifc"]\n')
    (folder / "project.toml").write_text(text, encoding="utf-8")
    return folder / "project.toml"


def block(x, y, z, name="Block", kind="wall", material=CONCRETE):
    plan = Outline(rectangle(x[0], y[0], x[1], y[1]))
    return Part(name, kind, (Prism(plan, (0, 0, z[0]), (1, 0, 0), (0, 1, 0), (0, 0, z[1] - z[0])),), material)


def shifted(parts, *shifts):
    return [replace(part, copies=tuple(tuple(np.add(a, b)) for a in part.copies for b in shifts)) for part in parts]


def published(name):
    return json.loads((ROOT / "tests" / "verification" / "figures" / f"{name}.json").read_text(encoding="utf-8"))


def number(value, digits=5):
    return "" if value is None else format_number(float(f"{value:.9g}"), digits)


def figure_table(figures, computed):
    """Lines of Markdown."""
    yield "Recomputed is a separate, model-made calculation from the paper's inputs. The difference is from the print,"
    yield "or from the recomputation where the paper has no figure."
    yield ""
    yield "| Figure | Unit | Printed | Recomputed | Ours | Difference |"
    yield "|---|---|--:|--:|--:|--:|"
    for figure in figures:
        ours, target = computed[figure["id"]], figure["printed"] or figure["recomputed"]
        share = round(100 * (ours / target - 1), 2) + 0.0
        outside = "" if abs(ours / target - 1) <= (figure["tolerance"] or 0) + 1e-9 else " **outside**"
        unit = "" if figure["unit"] in ("-", "count") else figure["unit"].replace(".", "·")
        cells = number(figure["printed"]), number(figure["recomputed"]), number(ours), f"{share:.2f} %{outside}"
        yield f"| `{figure['id']}` | {unit} | {' | '.join(cells)} |"
