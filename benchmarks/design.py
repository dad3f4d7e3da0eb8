"""Designs seeded random briefs and the two samples, and checks each design from its own files.

    pip install ".[test]"
    python -m benchmarks.design [FIRST LAST]

The time of a sample is the CPU time of the whole process, beside that of checking the sample.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from bim_bridge.model.errors import InputError
from bim_bridge.model.verdict import is_open
from bim_bridge.workflow import designing
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from bim_bridge_calc.systems.girder.steel_i.design.take_off import take_off
from tests.support.corpus import ROOT
from tests.support.design_briefs import random_brief
from tests.support.typed_bridges import brief, typed

TONNE = 9806.65
TIMED = """
import atexit, time
atexit.register(lambda: print(time.process_time()))
from bim_bridge.cli import main
main()
"""


def designed(path):
    return designing.design_bridge(read_inputs([path], Options()), Options())


def seconds(*arguments):
    run = subprocess.run(
        [sys.executable, "-c", TIMED, *map(str, arguments)], capture_output=True, text=True, check=True
    )
    return float(run.stdout.split()[-1])


def samples(folder):
    for name in ("girder", "girder-us"):
        path = ROOT / "samples" / "briefs" / f"{name}.toml"
        ours, theirs = designed(path).steel.weight / TONNE, take_off(typed(brief(name))).weight / TONNE
        check = seconds("check", ROOT / "samples" / name / "project.toml", "--out", folder / f"{name}-checked")
        design = seconds("design", path, "--out", folder / f"{name}-designed")
        print(f"{name}: {ours:.1f} t against {theirs:.1f} t; {design:.1f} s against {check:.1f} s for check")


def one_brief(seed, folder):
    """What became of it, and its line of the table."""
    (folder / "brief.toml").write_text(random_brief(seed), encoding="utf-8")
    try:
        design = designed(folder / "brief.toml")
    except InputError as error:
        return "refused" if "cannot be met" in str(error) else "FAULT", str(error)
    results, bridge = design.results, design.bridge
    spans = "+".join(f"{span / 1e3:.0f}" for span in bridge.spans)
    gaps = {*(check.id for check in results.checks if is_open(check)), *(finding.key for finding in results.findings)}
    return (
        results.status,
        f"{spans} m, {bridge.girders} girders, {design.steel.weight / TONNE:.1f} t {' '.join(sorted(gaps))}",
    )


def main():
    first, last = map(int, sys.argv[1:] or (1, 50))
    tally, times = Counter(), []
    with tempfile.TemporaryDirectory() as name:
        if not sys.argv[1:]:
            samples(Path(name))
        for seed in range(first, last + 1):
            start = time.process_time()
            fate, line = one_brief(seed, Path(name))
            times.append(time.process_time() - start)
            tally[fate] += 1
            print(f"{seed:3} {times[-1]:5.1f} s  {fate:10} {line}", flush=True)
    print(f"{dict(tally)}; median {statistics.median(times):.1f} s, longest {max(times):.1f} s")


if __name__ == "__main__":
    main()
