"""What each real model of the corpus gets from ``check --assume-typical``, for the table in docs/cad-programs.md.

pip install ".[test]"
python -m benchmarks.corpus
"""

import json
import tempfile
from collections import Counter
from pathlib import Path

from tests.support.corpus import CORPUS, ground_truth
from tests.support.project_folders import command


def describe(path, *options):
    with tempfile.TemporaryDirectory() as out:
        ran = command("check", path, "--assume-typical", "--write", "json", "--out", out, *options)
        print(f"{path.name} {' '.join(options)}: exit status {ran.status} {ran.error.strip()}", flush=True)
        if not Path(out, "results.json").exists():
            return
        results = json.loads(Path(out, "results.json").read_bytes())
    checks = results["checks"]
    print(f"  checks: {dict(Counter(row['status'] for row in checks))}; values: {len(results['values'])}")
    unmade = Counter(row["reason"] for row in checks if row["status"] == "not_checked")
    for reason, count in (unmade or Counter(row["reason"] for row in results["coverage"])).most_common(3):
        print(f"  {count}: {reason}")
    print("  " + next(line for line in ran.out.splitlines() if line.startswith(("PASS", "FAIL", "INCOMPLETE"))))


def main():
    files = ground_truth("ifc")["files"]
    wrong_unit = {each["file"] for each in files if each["length_unit_mm"] != each["plausible_length_unit_mm"]}
    for path in sorted(CORPUS.glob("ifc*/*.ifc")):
        describe(path)
        if path.name in wrong_unit:
            describe(path, "--file-unit", "mm")
        elif path.name == "malme_girder.ifc":
            describe(path, "--file-unit", "m")


if __name__ == "__main__":
    main()
