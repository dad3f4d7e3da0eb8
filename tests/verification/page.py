"""The text of docs/verification.md."""

import importlib
import itertools
from pathlib import Path

import numpy as np

from bim_bridge.model.formatting import format_number
from tests.support.corpus import ROOT
from tests.verification.sources import CASES
from tests.verification.summary import summary
from tests.verification.table import FIGURES, MODULES, NOT_COMPUTED, results

PATH = ROOT / "docs" / "verification.md"
INTRODUCTION = """\
# Verification

This page sets published figures, and those of other programs, beside ours. `python -m tests.verification` writes it,
and a test fails if it is out of date.

{summary}

The examples of straight steel girders, which come first, add up to this:

| Figures and columns | Within tolerance |
|---|--:|
| Compared with print: the current examples | {printed} |
| Compared with a recomputation: the 1994 examples | {recomputed} |

Another {uncounted}, marked †, are inputs, constants or arithmetic on them.
They run no formula of ours, and are not counted.

- **Printed** is the source's figure, misprints included.
- **Expected**, for the 1994 examples, is a separate, model-made recomputation from the examples' inputs with exact
  influence lines. It is the target, because the print takes influence lines as straight between tenth points, which
  lowers pier moments by about 1 % and overstates pier shears. Its tolerance is 0.2 %, or the print's rounding, for
  closed forms; 2 % where the beam analysis enters; and 1.5 % of the largest value for a column of tenth points.
- The current cases come from the handbooks by way of the open-source test suites named under each heading. Their
  tolerance is absolute.
- Of a column, the table shows the place with the largest value; the difference is the largest anywhere in it.
"""
TITLES = {
    "ex1": "AASHTO LRFD 1994, Example 1: stiffeners, from its given forces",
    "ex2": "AASHTO LRFD 1994, Example 2: from the IFC of the `girder-1994` sample",
    "ex2.tables": "AASHTO LRFD 1994, Example 2: tenth points of span 1",
    "ex3": "AASHTO LRFD 1994, Example 3: bolted splice, from its given forces",
}


def _cells(figure, computed):
    columns = [np.array(value, dtype=float).ravel() for value in (figure.printed, figure.expected, computed)]
    at = np.nanargmax(np.abs(columns[1]))
    difference = 100 * figure.error(computed) / (abs(columns[1][at]) or 1)
    printed, expected, ours = (format_number(float(f"{column[at]:.9g}"), 5) for column in columns)
    share = f"{round(difference, 6):.2f} %" + ("" if figure.admits(computed) else " **outside**")
    name = figure.id.removeprefix(f"{figure.group.split('.')[0]}.")
    return [
        f"`{name}`" + " †" * (figure.id in NOT_COMPUTED),
        figure.unit.replace("*", "·"),
        printed,
        *[expected] * (figure.group in TITLES),
        ours,
        share,
    ]


def counts():
    """Of the figures that the program computes, those within tolerance and all, by what they are compared with."""
    computed = {id: value for module in MODULES for id, value in results(module)[0].items()}
    found = {"printed": [], "recomputed": []}
    for id in FIGURES.keys() - NOT_COMPUTED:
        found["printed" if FIGURES[id].group in CASES else "recomputed"].append(FIGURES[id].admits(computed[id]))
    return {kind: f"{sum(within)} of {len(within)}" for kind, within in found.items()}


def page():
    computed, notes = {}, {}
    for module in MODULES:
        computed |= results(module)[0]
        notes |= results(module)[1]
    order = [*TITLES, *CASES]
    lines = []
    for group, figures in itertools.groupby(
        sorted(FIGURES.values(), key=lambda f: order.index(f.group)), lambda f: f.group
    ):
        figures = list(figures)
        header = ["Figure", "Unit", "Printed", *["Expected"] * (group in TITLES), "Ours", "Difference"]
        lines += [
            "",
            f"## {TITLES.get(group, group)}",
            "",
            *([f"{CASES[group]['source']}.", ""] if group in CASES else []),
        ]
        lines += [f"| {' | '.join(header)} |", "|---|---|" + "--:|" * (len(header) - 2)]
        lines += [f"| {' | '.join(_cells(figure, computed[figure.id]))} |" for figure in figures]
        said = [f"- `{start}`: {note}" for start, note in notes.items() if any(f.id.startswith(start) for f in figures)]
        lines += ["", *said] if said else []
    sections = {
        path.stem.removeprefix("section_"): importlib.import_module(f"tests.verification.{path.stem}")
        .markdown()
        .strip()
        for path in sorted(Path(__file__).parent.glob("section_*.py"))
    }
    opening = INTRODUCTION.format(**counts(), uncounted=len(NOT_COMPUTED), summary=summary(computed, TITLES, sections))
    return opening + "\n\n".join(["\n".join(lines), *sections.values()]) + "\n"
