"""Whole runs of the command, each beside its peer or its smaller self.

    pip install ".[test]"
    python -m benchmarks.whole_runs help models studs reconciling
    python -m benchmarks.whole_runs batch      # a thousand bridges, twice: some five minutes

Times are the least of several runs by the clock, with bytecode compiled. Peak memory needs a POSIX system.
"""

import gc
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bim_bridge.model.keys import toml_entries
from bim_bridge.model.project import Project
from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from bim_bridge.workflow.reconciling import reconciled
from bim_bridge_adapters.ifc.author import author
from bim_bridge_adapters.project.read import read_project
from bim_bridge_calc.superstructure.station_map import map_stations
from bim_bridge_calc.systems.girder.steel_i.solids import solids
from tests.support.corpus import CORPUS
from tests.support.project_folders import SAMPLES, typed_project
from tests.support.typed_bridges import brief, typed

COMMAND = [sys.executable, "-m", "bim_bridge"]
PEER = """
import sys, ifcopenshell.geom
model = ifcopenshell.open(sys.argv[1])
shapes = ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), model)
meshes = [(shape.geometry.verts, shape.geometry.faces) for shape in shapes]
model.write(sys.argv[2])
"""
# A process inherits its parent's peak memory, so each is started from a small one.
STOPWATCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
assert subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL) in (0, 1, 3)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def measure(folder, *commands, repeats=9):
    """For each command, seconds and the peak megabytes of its largest process. They take turns, to share the noise."""
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": str(folder / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}

    def once(arguments):
        shutil.rmtree(folder / "out", ignore_errors=True)
        timed = [sys.executable, "-c", STOPWATCH, *map(str, arguments)]
        return tuple(map(float, subprocess.check_output(timed, env=environment).split()))

    rounds = [[once(arguments) for arguments in commands] for _ in range(repeats)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def report(name, ours, other):
    times = f"{ours[0]:.3f} s against {other[0]:.3f} s: {ours[0] / other[0]:.2f}×"
    print(f"{name:52}{times};  {ours[1]:.0f} MB against {other[1]:.0f} MB: {ours[1] / other[1]:.2f}×", flush=True)


def check(out, *arguments):
    return [*COMMAND, "check", *arguments, "--write", "json,ifc", "--out", out]


def help_(folder):
    report("--help", *measure(folder, [*COMMAND, "--help"], [sys.executable, "-c", "pass"], repeats=20))


def models(folder):
    for name in ("midas_steel_composite_40m.ifc", "openbrim_steel_2span_skew.ifc"):
        path = CORPUS / "ifc" / name
        ours = check(folder / "out", path)
        peer = [sys.executable, "-c", PEER, path, folder / "copy.ifc"]
        plain, assumed, other = measure(folder, ours, [*ours, "--assume-typical"], peer)
        report(name, plain, other)
        report(f"{name} --assume-typical", assumed, other)


def repeated(bridge, times):
    """The bridge so many times over, end to end and continuous."""
    length = sum(bridge.spans)

    def along(items):
        return tuple(item for n in range(times) for item in map_stations(items, lambda x, n=n: x + n * length, "at"))

    changes = {key: along(getattr(bridge, key)) for key in ("segments", "stiffeners", "splices")}
    changes["cross_frames"] = tuple(dict.fromkeys(along(bridge.cross_frames)))
    changes["studs"] = bridge.studs.model_copy(update={"zones": along(bridge.studs.zones)})
    further = (times - 1) * length  # The bars over the pier run on over all of them.
    bars = tuple(layer.model_copy(update={"to": layer.to and layer.to + further}) for layer in bridge.deck.bars)
    changes["deck"] = bridge.deck.model_copy(update={"bars": bars})
    return bridge.model_copy(update={**changes, "spans": bridge.spans * times})


def long_and_short(folder, edits=None):
    """The girder sample on 20 spans and on 2: the files of each, and how many studs and bolts it has."""
    project = read_project(SAMPLES / "girder" / "project.toml", Project).content
    stronger = {"1200 x 12 mm": "1200 x 14 mm", 'pitch = "240 mm"': 'pitch = "200 mm"'}  # so that both lengths pass
    whole = read_project(typed_project(folder, "girder", stronger | (edits or {})), Project).content.girder_bridges[0]
    typed = project.girder_bridges[0]
    typed = typed.model_copy(update={"pours": ()})
    (folder / "long.toml").write_text("\n".join(["[[girder_bridges]]", *toml_entries(typed)]), encoding="utf-8")
    for times in (10, 1):
        parts = solids(repeated(whole, times))
        (folder / f"{times}.ifc").write_bytes(author(parts))
        count = sum(len(part.copies) for part in parts if part.kind in ("stud", "bolt"))
        yield [folder / f"{times}.ifc", folder / "long.toml"], count


def studs(folder):
    files, counts = zip(*long_and_short(folder), strict=True)
    commands = [check(folder / f"{each[0].stem}-times", *each) for each in files]
    report(f"{counts[0]} studs and bolts against {counts[1]}", *measure(folder, *commands, repeats=3))
    assert {json.loads(path.read_bytes())["status"] for path in folder.glob("*-times/results.json")} == {"pass"}


def reconciling(folder):
    """In CPU time: the step alone, beside the whole command and beside itself on ten times the bridge."""

    def alone(files):
        gc.set_threshold(50_000)  # as the command line does
        times = []
        for _ in range(3):
            inputs = read_inputs(files, Options())
            understood = assemble_structures(inputs, Options())
            start = time.process_time()
            reconciled(understood, inputs.geometry, "si")
            times.append(time.process_time() - start)
        return min(times)

    def whole(project):
        before = os.times()
        subprocess.run(
            [*COMMAND, "check", project, "--write", "json", "--out", folder / "out"], capture_output=True, check=True
        )
        return sum(os.times()[2:4]) - sum(before[2:4])

    sample = SAMPLES / "girder" / "project.toml"
    step, command = alone([sample]), min(whole(sample) for _ in range(5))
    print(f"reconciling the girder sample: {step:.2f} s of {command:.2f} s: {step / command:.0%}")
    long, short = (alone(files) for files, _ in list(long_and_short(folder)))
    print(f"20 spans against 2: {long:.2f} s against {short:.2f} s: {long / short:.1f}×")


def simple_span(metres):
    """The sample's section on one span."""
    whole, end = brief("girder"), {"to": f"{metres} m"}
    frames = [f"{metres * share / 4} m" for share in range(5)]
    changes = {"segments": [whole["segments"][0] | end], "cross_frames": frames, "splices": [], "pours": []}
    changes |= {
        "stiffeners": [whole["stiffeners"][0] | {"at": frames[1:-1]}],
        "deck": {"bars": whole["deck"]["bars"][:2]},
    }
    changes |= {"studs": {"zones": [end | {"pitch": "200 mm"}]}}
    return typed(brief("girder", spans=[f"{metres} m"], **changes))


def batch(folder, bridges=1000):
    def run(count, workers):
        inventory = folder / f"{count}-on-{workers}"
        inventory.mkdir()
        for number in range(count):
            text = "\n".join(["[[girder_bridges]]", *toml_entries(simple_span(20 + number % 100 / 10))])
            (inventory / f"{number}.toml").write_text(text, encoding="utf-8")
        arguments = [*COMMAND, "batch", inventory, "--out", inventory / "out", "--workers", workers]
        (ran,) = measure(folder, arguments, repeats=1)
        return ran, (inventory / "out" / "summary.csv").read_bytes()

    few, _ = run(bridges // 10, 2)
    (two, table), (one, same_table) = run(bridges, 2), run(bridges, 1)
    assert table == same_table
    report(f"{bridges} bridges on 1 worker against 2", one, two)
    report(f"{bridges} bridges against {bridges // 10}", two, few)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:]:
            kind, _, size = name.partition("=")
            benchmark = {"help": help_, "models": models, "studs": studs, "reconciling": reconciling, "batch": batch}[
                kind
            ]
            benchmark(Path(scratch), *map(int, filter(None, [size])))
