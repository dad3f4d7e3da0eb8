"""CPU seconds to read IFC files, beside IfcOpenShell opening and tessellating them. Imports are counted.

    pip install ".[test]"
    python -m benchmarks.ifc_reading [FILE...]

Without files it reads girders with 5,000 to 40,000 modelled studs, to show that the time grows in proportion.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.step_files import StepWriter

OURS = """
from pathlib import Path
from bim_bridge_adapters.ifc.read import read_model
read_model(Path(sys.argv[1]))
"""
PEER = """
import ifcopenshell.geom
model, settings = ifcopenshell.open(sys.argv[1]), ifcopenshell.geom.settings()
settings.set("use-world-coords", True)
meshes = [(each.geometry.verts, each.geometry.faces) for each in ifcopenshell.geom.iterate(settings, model)]
"""


def seconds(script, path):
    timed = f"import sys, time\n{script}\nprint(time.process_time())"
    run = subprocess.run([sys.executable, "-c", timed, path], capture_output=True, text=True, check=False)
    return "failed" if run.returncode else f"{float(run.stdout.split()[-1]):.2f}"


def studded_girder(folder, count):
    file = StepWriter(folder)
    file.element(file.box(count * 50, 400, 1500))
    shank, head = (file.profile("Circle", None, radius) for radius in (9.5, 16))
    stud = file.source(file.extrusion(shank, 120), file.extrusion(head, 10, file.axes((0, 0, 120))))
    for index in range(count):
        where = file.placed((index // 3 * 150, index % 3 * 100 - 100, 1500))
        file.element(file.mapped(stud), kind="MechanicalFastener", placement=where, more=(None,) * 3)
    path = folder / f"{count}-studs.ifc"
    path.write_text(file.text(), encoding="ascii")
    return path


def main():
    print(f"{'File':44}{'bim-bridge':>12}{'IfcOpenShell':>14}")
    for name in sys.argv[1:]:
        print(f"{Path(name).name:44}{seconds(OURS, name):>12}{seconds(PEER, name):>14}", flush=True)
    for count in () if sys.argv[1:] else (5_000, 20_000, 40_000):
        with tempfile.TemporaryDirectory() as folder:
            path = studded_girder(Path(folder), count)
            print(f"{path.name:44}{seconds(OURS, path):>12}", flush=True)


if __name__ == "__main__":
    main()
