"""The memory that a default check needs for each further byte and entity of a model. The reader's limits rest on it.

    pip install ".[test]"
    python -m benchmarks.ifc_memory FILE... [--whole]

Each file is checked alone, and as several copies of itself side by side in one file. They make up 8 MB, and the
memory at the limits is extrapolated. With --whole they are as many as the limits allow, which takes far longer.
"""

import argparse
import re
import tempfile
from pathlib import Path

from benchmarks.whole_runs import COMMAND, measure
from bim_bridge_adapters.ifc.read import limits, read_model

MEGABYTES = 8
UNPLACED = re.compile(r"(IFC\w+\('[^']*',[^,]*,(?:(?:'[^']*'|\$),){3})\$(?=,#)")
APART = 300_000.0  # In mm.


def copies(text, count, unit):
    head, rest = text.split("DATA;", 1)
    data, tail = rest.rsplit("ENDSEC;", 1)
    step, parts = max(map(int, re.findall(r"#(\d+)", data))) + 4, [head, "DATA;", data]
    for copy in range(1, count):
        last = step * (copy + 1) - 1
        own = re.sub(r"#(\d+)", lambda match, copy=copy: f"#{int(match[1]) + step * copy}", data)
        own = re.sub(r"(IFCLOCALPLACEMENT\s*\(\s*)\$", rf"\1#{last}", own).replace("IFCPROJECT(", "IFCGROUP(")
        own = UNPLACED.sub(rf"\1#{last}", own)
        parts += [own, f"#{last - 2}=IFCCARTESIANPOINT((0.,{copy * APART / unit:f},0.));\n"]
        parts += [f"#{last - 1}=IFCAXIS2PLACEMENT3D(#{last - 2},$,$);\n#{last}=IFCLOCALPLACEMENT($,#{last - 1});\n"]
    return "".join([*parts, "ENDSEC;", tail])


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--whole", action="store_true")
    given = parser.parse_args()
    print(f"{'File':44}{'MB a MB':>9}{'B an entity':>13}{'GB at the limits':>18}")
    for path in given.files:
        text = path.read_text(encoding="latin-1")
        model = read_model(path)
        entities, solids = text.count(";"), sum(len(element.solids) for element in model.elements)
        most = min(limits.FILE_BYTES / len(text), limits.ENTITIES / entities, limits.SOLIDS / solids)
        count = int(most) if given.whole else max(round(MEGABYTES * 2**20 / len(text)), 2)
        while len(many_copies := copies(text, count, model.unit)) > limits.FILE_BYTES:  # Its ids have more digits.
            count = int(count * limits.FILE_BYTES / len(many_copies))
        with tempfile.TemporaryDirectory() as scratch:
            larger = Path(scratch) / path.name
            larger.write_text(many_copies, encoding="latin-1")
            runs = ([*COMMAND, "check", each, "--out", Path(scratch) / "out"] for each in (path, larger))
            (_, one), (seconds, many) = measure(Path(scratch), *runs, repeats=1)
        each = (many - one) / (count - 1)
        rates = f"{each * 2**20 / len(text):9.0f}{each * 2**20 / entities:13.0f}"
        print(f"{path.name:44}{rates}{(one + each * (most - 1)) / 1024:18.1f}")
        print(
            f"  {count} copies, {len(many_copies) / 2**20:.0f} MB: {many / 1024:.1f} GB in {seconds:.0f} s", flush=True
        )


if __name__ == "__main__":
    main()
