import io
import re
from functools import cache
from itertools import filterfalse, pairwise

import numpy as np
import pytest
from pypdf import PdfReader

from bim_bridge.model import Job, Schedule
from bim_bridge.model.drawing import Drawing, Table
from bim_bridge.model.formatting import format_ratio
from bim_bridge.model.results import Profile
from bim_bridge.model.verdict import is_met_limit, severity
from bim_bridge_adapters.report.pdf import write_pdf
from tests.support.report_results import AWKWARD, SYSTEMS, awkwardly_named, check, results_of, sample

pytestmark = pytest.mark.slow


def read(content):
    """A function from a page's number to its words, and the pages."""
    pages = PdfReader(io.BytesIO(content)).pages
    return cache(lambda number: " ".join(pages[number - 1].extract_text().split())), pages


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_first_page_is_for_signing_and_leads_to_the_working_of_the_worst_check(name):
    results = sample(name)
    text, pages = read(write_pdf(results))
    for words in (results.status.upper(), "Prepared by", "Checked by", "language models", f"Page 1 of {len(pages)}"):
        assert words in text(1)
    length = int(re.search(r"Pages 1 to (\d+) are a summary", text(1))[1])
    summary = " ".join(map(text, range(1, length + 1)))
    assert length <= 6
    for words in ("Not checked", "Assumed", "Contents", results.understood()[0].title, results.structures[0].name):
        assert words in summary
    assert all(file.sha256 in summary for file in results.files)
    worst = min(filterfalse(is_met_limit, results.checks), key=severity)
    page = int(re.search(rf"{re.escape(worst.id)} p\. (\d+)", text(1))[1])
    assert worst.id in text(page)
    last = page + 2 + len(worst.explain()) // 8  # a page holds at least eight steps
    working = "".join(map(text, range(page, last + 1))).replace(" ", "")
    for step in worst.explain():
        assert step.result.number(results.units).lstrip("-").partition("e")[0] in working
    assert f"={format_ratio(worst.ratio)}" in working


def test_the_job_is_on_the_first_page_and_a_row_never_has_the_page_of_another():
    rows = [
        check("girder.shear", 1.2 - n / 100, element=f"G{n}", station=500, failing=((0, 900),)) for n in range(1, 14)
    ]
    job = Job(number="24-17", bridge="Mill Creek", revision="B", checked_by="M. Tanaka")
    text, pages = read(write_pdf(results_of(*rows, job=job)))
    assert all(words in text(1) for words in ("Job 24-17", "Mill Creek", "Revision B", "Checked by M. Tanaka"))
    page = re.search(r"Failing: G1 1\.190 p\. \d+ ?;.* G12 1\.080 p\. (\d+) ?; G13 1\.070 The", text(1))[1]
    assert re.search(r"Web shear girder.shear G12 · 0.5 m 1.080 fail .{,40}Fails at 0 m to 0.9 m", text(int(page)))
    assert "Job 24-17 · Revision B" in text(len(pages))


def test_the_summary_of_very_many_failures_is_still_at_most_six_pages():
    rows = [
        check(
            f"kind{n % 15}.rule{n // 2}", 1.1 + n / 999, element=f"G{n}", cautions=(f"Caution {n}. " + "Words. " * 30,)
        )
        for n in range(90)
    ]
    x = np.arange(2.0)
    lines = [Profile(row.id, "Main", row.element, None, row.dim, x, x * row.demand, x + row.capacity) for row in rows]
    text, _ = read(write_pdf(results_of(*rows, profiles=tuple(lines))))
    assert "Failing: G0–G89" in text(1)
    assert int(re.search(r"Pages 1 to (\d+) are a summary", text(1))[1]) <= 6


def test_no_number_of_a_wide_table_runs_into_the_next_or_off_the_page():
    numbers = tuple(str(-8000001 - n) for n in range(22))
    wide = Schedule("wide", "Wide", "Main", tuple(f"Moment of load {n}" for n in range(22)), (numbers,))
    placed = {}

    def note(words, matrix, own, _, size):
        if words.strip().replace("−", "-") in numbers:
            placed[matrix[4] + own[4]] = size * (7 * 0.556 + 0.333)  # the widths of Arial's digits and hyphen

    for page in read(write_pdf(results_of(schedules=(wide,))))[1]:
        page.extract_text(visitor_text=note)
    starts = [*sorted(placed), 210 / 25.4 * 72]
    assert len(placed) == len(numbers)
    assert all(start + placed[start] < following for start, following in pairwise(starts))


def test_awkward_names_stay_text():
    text, _ = read(write_pdf(awkwardly_named()))
    lacking = "no font" in text(1)
    for name in AWKWARD:
        assert text(1).count("[U+4E3B][U+6841]" if lacking and name == "主桁" else name) >= 2


def test_characters_without_a_font_are_named_and_that_is_said():
    text, _ = read(write_pdf(results_of(check("a.b", 0.5, element="主桁 é")), system_fonts=False))
    assert "has no font for some characters" in text(1)
    assert "[U+4E3B][U+6841] é" in text(1)


@pytest.mark.parametrize(("units", "page", "sheet"), [("si", 210, 420), ("us", 215.9, 431.8)])
def test_a_drawing_keeps_its_size_and_all_its_pages(units, page, sheet):
    table = Table("Bars", ("Mark",), tuple((f"bar {n} " + "x" * 60,) for n in range(400)))
    _, pages = read(write_pdf(results_of(drawings=(Drawing("bars", "Bars", "Main", tables=(table,)),), units=units)))
    widths = [round(float(each.mediabox.width) / 72 * 25.4, 1) for each in pages]
    assert widths == [page, *[sheet] * len(widths[1:])]
    assert len(widths) > 2


def test_the_same_results_give_the_same_bytes():
    content = write_pdf(awkwardly_named())
    assert content == write_pdf(awkwardly_named())
    assert PdfReader(io.BytesIO(content)).metadata.creation_date is None
