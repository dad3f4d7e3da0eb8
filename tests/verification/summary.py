"""The table that opens docs/verification.md: what each source is, and how many of its figures are met."""

import re

from tests.verification.sources import CASES
from tests.verification.table import FIGURES, NOT_COMPUTED

GIRDER_SOURCES = {
    "ex": "AASHTO LRFD 1994, worked examples",
    "NSBA Steel": "NSBA Steel Bridge Design Handbook",
    "FHWA Steel": "FHWA Steel Bridge Design Handbook",
    "FHWA": "FHWA design and rating examples",
    "AASHTO": "Tables of AASHTO LRFD",
    "": "AISC tables, standard plans and a textbook",
}
"""By the first words of a case's source. The first that matches counts."""
SECTIONS = {
    "bearings": ("FHWA and state design examples", "print"),
    "bracing": ("NSBA and AISC examples", "print"),
    "cft_base": ("Kawanabe and others", "print and six tests", "all but the two stiffness indices"),
    "corner": ("Kyono, Morita, Ohyama and Kurita", "print and one test", "met, with inferred inputs"),
    "damage": ("Our own random edits of the samples", "the edit that was made", "see the section"),
    "hinge_and_cover_plate": ("Statics and the rating equation", "closed forms"),
    "pier": ("Iemura and Kato", "print", "one table; the paper gives too little for more"),
    "prestressed": ("PGSuper and an FHWA example", "another program, and print"),
    "refined": ("Full shell models and closed forms", "OpenSeesPy, and theory"),
    "slab": ("Imamura, Mohri and Kakuta", "print, and plate theory", "the trends, but not the obtuse reaction"),
    "varying_depth": ("Two spans that deepen over their pier", "OpenSeesPy"),
}
"""The source, what is compared, and the outcome where the section does not count its figures."""


def _link(heading):
    return f"[{heading.partition(':')[0]}](#{re.sub(r'[^a-z0-9 -]', '', heading.lower()).replace(' ', '-')})"


def _girder_rows(computed, titles):
    found = {}
    for figure in (each for each in FIGURES.values() if each.id not in NOT_COMPUTED):
        source = CASES[figure.group]["source"] if figure.group in CASES else figure.group
        found.setdefault(next(start for start in GIRDER_SOURCES if source.startswith(start)), []).append(figure)
    for start, source in GIRDER_SOURCES.items():
        figures = found[start]
        within = sum(figure.admits(computed[figure.id]) for figure in figures)
        groups = list(dict.fromkeys(figure.group for figure in figures))
        first = _link(titles.get(groups[0], groups[0])) + f" and {len(groups) - 1} more" * (len(groups) > 1)
        yield source, "a recomputation" if start == "ex" else "print", f"{within} of {len(figures)}", first


def summary(computed, titles, sections):
    """``sections`` holds the text of each section by its name."""
    rows = list(_girder_rows(computed, titles))
    for name, text in sections.items():
        source, against, *outcome = SECTIONS[name]
        outcome = outcome or re.findall(r"(\d+ of \d+) figures", text)
        rows.append((source, against, outcome[0], _link(text.partition("\n")[0].removeprefix("## "))))
    header = "| Source | Compared with | Within tolerance | Section |\n|---|---|---|---|\n"
    return header + "\n".join(f"| {' | '.join(row)} |" for row in rows)
