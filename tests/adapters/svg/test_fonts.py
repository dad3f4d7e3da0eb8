"""Every sheet and plot of the samples, in a browser that has no font with the widths of Arial."""

import os
import re
import sys

import pytest

from bim_bridge.model import Job
from bim_bridge_adapters.svg.plot import render_plot
from bim_bridge_adapters.svg.sheet import render_drawing
from tests.support.browsers import chromium
from tests.support.project_folders import SAMPLES
from tests.support.report_results import sample

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="fonts are hidden by fontconfig")]

LIKE_ARIAL = ("Arial", "Helvetica", "Liberation Sans", "Liberation Serif", "Arimo", "Nimbus Sans", "FreeSans")
JOB = Job(number="2031-114", bridge="Mill Creek Road over Route 9", revision="B", prepared_by="A. Author")
OVERLAPS = """svg => {
    document.body.innerHTML = svg;
    const paper = document.querySelector("svg").getBoundingClientRect();
    const boxes = [...document.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    const shared = (a, b) => [Math.min(a.right, b.right) - Math.max(a.left, b.left),
                              Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top)];
    const meet = (a, b) => Math.min(...shared(a, b)) > 2;  // half a millimetre, which is the blank edge of a line
    return boxes.flatMap(([text, box], n) => [
        ...boxes.slice(0, n).filter(([, other]) => meet(box, other)).map(([other]) => [text, other]),
        ...(shared(box, paper)[0] < box.width - 2 ? [[text, "the edge of the paper"]] : []),
    ]);
}"""


@pytest.fixture(scope="module")
def overlaps(tmp_path_factory):
    hidden = "".join(
        f'<pattern><patelt name="family"><string>{name}</string></patelt></pattern>' for name in LIKE_ARIAL
    )
    (fonts := tmp_path_factory.mktemp("fonts") / "fonts.conf").write_text(
        f"<fontconfig><include>/etc/fonts/fonts.conf</include><selectfont><rejectfont>{hidden}"
        "</rejectfont></selectfont></fontconfig>"
    )
    with chromium(env={**os.environ, "FONTCONFIG_FILE": str(fonts)}) as browser:
        page = browser.new_page(offline=True)
        yield lambda svg: page.evaluate(OVERLAPS, svg)


def sheets(results):
    title_block = {"Project": results.title, **JOB.captions(), "Program": "bim-bridge 1.0.0"}
    for drawing in (*results.drawings, *results.understood()):
        yield drawing.name, render_drawing(drawing, units=results.units, title_block=title_block)


@pytest.mark.parametrize(
    "name", sorted({path.parent.name for path in SAMPLES.glob("*/project.toml")} - {"girder-1994"})
)
def test_no_text_meets_another(overlaps, name):
    results = sample(name)
    figures = [*sheets(results), *((plot.name, render_plot(plot, units=results.units)) for plot in results.plots)]
    assert figures
    assert {figure: found for figure, svg in figures if (found := overlaps(svg))} == {}


def test_without_its_stated_widths_text_does_meet_in_that_browser(overlaps):
    assert any(overlaps(re.sub(' textLength="[^"]*"', "", svg)) for _, svg in sheets(sample("girder")))
