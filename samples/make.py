"""Makes sample folders from their briefs: python samples/make.py [NAME...]

A brief is a project file that types a structure whole. What stands below its dividing line goes into the model and the
drawing; what stands above it is the sample's project file.
"""

import re
import sys
import tomllib
from pathlib import Path

from bim_bridge.model.fields import TYPED
from bim_bridge.model.project import Project
from bim_bridge.model.structure import Structure
from bim_bridge_adapters.dxf.sheets import write_outlines
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems.table import SYSTEMS

HERE = Path(__file__).parent
DIVIDER = "\n# The model shows the rest.\n"


def modelled(keys: str, kind: str = "girder_bridge") -> Structure:
    return Project.model_validate(tomllib.loads(f"[[{kind}s]]\n{keys}"), context=TYPED).structures(kind)[0]


def shared_keys(typed: str) -> str:
    """The model is drawn with its closure pours, and with its bars below any sacrificial surface."""
    return "".join(re.findall(r"(?m)^(?:continuous_for|deck.structural_thickness) = .*\n", typed))


def halves(name: str) -> tuple[str, Structure]:
    """The text of a sample's project file, but for its file names, and the structure that its model shows."""
    above, below = (HERE / "briefs" / f"{name}.toml").read_text(encoding="utf-8").split(DIVIDER)
    kind = next(system.model.kind for system in SYSTEMS if f"[[{system.model.kind}s]]" in above)
    return above, modelled(shared_keys(above) + below, kind)


def files(name: str) -> dict[str, bytes]:
    typed, structure = halves(name)
    system = next(system for system in SYSTEMS if isinstance(structure, system.model))
    units = tomllib.loads(typed).get("units", "si")
    named = 'format = 1\nmodels = ["model.ifc"]\ndrawings = ["section.dxf"]\n'
    return {
        "project.toml": typed.replace("format = 1\n", named).encode(),
        "model.ifc": author(system.solids(structure), name=name, unit="ft" if units == "us" else "mm"),
        "section.dxf": write_outlines(system.outlines(structure), units=units),
    }


if __name__ == "__main__":
    for sample in sys.argv[1:] or sorted(brief.stem for brief in (HERE / "briefs").glob("*.toml")):
        (HERE / sample).mkdir(exist_ok=True)
        for file, content in files(sample).items():
            (HERE / sample / file).write_bytes(content)
