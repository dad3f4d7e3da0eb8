"""The counts of the random edits, as ``python -m tests.damage`` last wrote them."""

import json
from pathlib import Path

COUNTS = Path(__file__).parents[1] / "damage" / "counts.json"
INTRODUCTION = """\
## Random damage

`python -m tests.damage` makes seeded local edits of the samples below, as profiles and as meshes, turned and in feet.
Every damage is above the [stated threshold](reconciliation.md#what-is-too-small-to-matter) by its sizes: holes,
notches, slits, thinner patches, recesses, voids, cut braces and tendons, low bearings, and added weights. The harmless
edits are drains, small holes, name plates, ground and neighbouring buildings. The edits and the program have one
author, so other edits may go unnoticed. A pier frame that has a finding is not run through its earthquakes.

- **Finding**: a finding of reconciliation. **Load**: the added weight became a load, right within 6 %.
- **Otherwise**: the run failed, was incomplete or was refused for a reason that the unedited sample lacks.

| Sample | Damages | Finding | Load | Otherwise | Unnoticed | Crashed | Harmless edits | Verdict changed |
|---|--:|--:|--:|--:|--:|--:|--:|--:|
"""
OUTCOMES = ("finding", "load", "otherwise", "unnoticed", "crashed")


def markdown():
    counts, rows = json.loads(COUNTS.read_text(encoding="utf-8")), {}
    for sample, damage in counts["damage"].items():
        harmless = sum(counts["harmless"][sample].values())
        changed = harmless - counts["harmless"][sample].get("unnoticed", 0)
        rows[f"`{sample}`"] = [sum(damage.values()), *(damage.get(key, 0) for key in OUTCOMES), harmless, changed]
    rows["All"] = [sum(column) for column in zip(*rows.values(), strict=True)]
    return INTRODUCTION + "\n".join(f"| {name} | {' | '.join(map(str, row))} |" for name, row in rows.items())
