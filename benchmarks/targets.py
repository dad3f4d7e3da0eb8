"""The targets for heavy models and whole reports, each beside its peer in one run.

    pip install ".[test]"
    git worktree add ../release 22ccb2b      # release 0.1.0
    python -m benchmarks.targets ../release [ROW...] [--repeats N]

The rows are bars, default, midas, pdf and remedies; without any, all five are measured. MIDAS needs the corpus.
The sides take turns, and the quickest run of each is kept. Times are by the clock, so the machine should be idle.
"""

import argparse
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.whole_runs import PEER, long_and_short, measure
from tests.support.corpus import CORPUS, ROOT

BARS = 150_000
OPEN = "import sys, ifcopenshell; model = ifcopenshell.open(sys.argv[1])"
THIN_FLANGE = {"450 x 35 mm": "450 x 28 mm", 'filler = "5 mm"': 'filler = "12 mm"'}


def check(checkout, out, *arguments):
    """The command of one checkout, whatever is installed."""
    path = ":".join(str(checkout / part) for part in (".", "calc", "adapters"))
    return ["env", f"PYTHONPATH={path}", sys.executable, "-P", "-m", "bim_bridge", "check", *arguments, "--out", out]


def report(name, ours, other, *, time=None, memory=None):
    """``time`` and ``memory`` are the greatest ratios that meet the target."""
    print(name)
    for unit, mine, theirs, target in zip(("s", "MB"), ours, other, (time, memory), strict=True):
        verdict = f"; target {target}×: {'met' if mine <= target * theirs else 'missed'}" if target else ""
        print(f"  {mine:.4g} {unit} against {theirs:.4g} {unit}: {mine / theirs:.2f}×{verdict}", flush=True)


def results_in(out):
    return json.loads((out / "results.json").read_bytes())


def bar_records(first, count):
    """Hooked bars across the deck of the released girder sample, each with its own points and placement."""
    for bar in range(count):
        x, y, z = -200 + 60400 * (bar // 8) / (count / 8), -5200 + 1300 * (bar % 8), 60 + 100 * (bar % 2)
        corners, at = ((x, y, z), (x, y + 1200, z), (x, y + 1200, z + 40)), first + 9 * bar
        yield from ("IFCCARTESIANPOINT(({:.6f},{:.6f},{:.6f}))".format(*corner) for corner in corners)
        yield f"IFCPOLYLINE((#{at},#{at + 1},#{at + 2}))"
        yield f"IFCSWEPTDISKSOLID(#{at + 3},8.,$,$,$)"
        yield f"IFCSHAPEREPRESENTATION(#4,'Body','SweptSolid',(#{at + 4}))"
        yield f"IFCPRODUCTDEFINITIONSHAPE($,$,(#{at + 5}))"
        yield "IFCLOCALPLACEMENT(#16,#2)"
        yield f"IFCREINFORCINGBAR('{bar:022}',$,'Bar {bar}',$,$,#{at + 7},#{at + 6},$,$,16.,$,$,.MAIN.,$)"
    members = ",".join(f"#{first + 9 * bar + 8}" for bar in range(count))
    yield f"IFCRELCONTAINEDINSPATIALSTRUCTURE('{count:022}',$,$,$,({members}),#17)"


def with_records(release, folder, records):
    """The released girder sample with more records, which ``records`` gives from the first free number."""
    shutil.copytree(release / "samples" / "girder", folder)
    head, closing, tail = (folder / "model.ifc").read_text(encoding="ascii").rpartition("ENDSEC;")
    first = max(map(int, re.findall(r"^#(\d+)=", head, re.MULTILINE))) + 1
    with (folder / "model.ifc").open("w", encoding="ascii") as file:
        file.write(head)
        file.writelines(f"#{number}={record};\n" for number, record in enumerate(records(first), first))
        file.write(closing + tail)
    return folder / "project.toml"


def bars(folder, release, repeats=3):
    project = with_records(release, folder / "bars", lambda first: bar_records(first, BARS))
    peer = [sys.executable, "-c", OPEN, project.with_name("model.ifc")]
    other, ours = measure(folder, peer, check(ROOT, folder / "out", project, "--write", "json,ifc"), repeats=repeats)
    assert sum(row["kind"] == "deck bar" for row in results_in(folder / "out")["coverage"]) == BARS
    report(f"{BARS:,} bars, beside ifcopenshell.open", ours, other, time=6, memory=2)


def beside_release(folder, release, repeats, *options):
    project = release / "samples" / "girder" / "project.toml"
    return measure(
        folder, *(check(side, folder / "out", project, *options) for side in (ROOT, release)), repeats=repeats
    )


def default(folder, release, repeats=7):
    report("The released girder sample, beside the release", *beside_release(folder, release, repeats), time=0.7)


def midas(folder, release, repeats=9):
    path = CORPUS / "ifc" / "midas_steel_composite_40m.ifc"
    ours = check(ROOT, folder / "out", path, "--write", "json,ifc", "--assume-typical")
    measured = measure(folder, ours, [sys.executable, "-c", PEER, path, folder / "copy.ifc"], repeats=repeats)
    report("MIDAS, beside IfcOpenShell opening, meshing and writing it", *measured, time=0.8)


def pdf(folder, release, repeats=3):
    report("Its PDF, beside the release's", *beside_release(folder, release, repeats, "--write", "pdf"), memory=0.5)


def remedies(folder, release, repeats=2):
    """Both lengths are the girder sample with a thinner bottom flange. The one sample that fails as it is comes too."""
    models = [files for files, _ in long_and_short(folder, THIN_FLANGE)]
    models.append([ROOT / "samples" / "girder-1994" / "project.toml"])
    outs = [folder / name for name in ("long", "short", "1994")]
    commands = [check(ROOT, out, *files, "--write", "json,ifc") for out, files in zip(outs, models, strict=True)]
    long, short, sample = measure(folder, *commands, repeats=repeats)
    assert all(any(row["remedy"] for row in results_in(out)["checks"]) for out in outs)
    report("20 failing spans with remedies, beside the same bridge on 2", long, short, time=12)
    report("The same, beside the sample girder-1994", long, sample)


ROWS = {row.__name__: row for row in (bars, default, midas, pdf, remedies)}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", type=Path, help="a checkout of release 0.1.0")
    parser.add_argument("rows", nargs="*", metavar="ROW")
    parser.add_argument("--repeats", type=int, help="at least 2, as the first run compiles bytecode")
    given = parser.parse_args()
    if not (given.release / "samples" / "girder").is_dir():
        parser.error(f"{given.release} is not a checkout")
    if unknown := set(given.rows) - ROWS.keys():
        parser.error(f"there is no row {', '.join(sorted(unknown))}")
    for name in given.rows or ROWS:
        with tempfile.TemporaryDirectory() as scratch:
            ROWS[name](Path(scratch), given.release.resolve(), *filter(None, [given.repeats]))


if __name__ == "__main__":
    main()
