"""Links, search, zoom and printing of the HTML report, in a real browser."""

import io
import re

import numpy as np
import pytest
from pypdf import PdfReader

import bim_bridge
from bim_bridge.model import Dim, Schedule, format_ratio, shown
from bim_bridge.model.drawing import Drawing, Table
from bim_bridge.model.results import Profile
from bim_bridge.model.working import Apply, Symbol, Working
from tests.support.project_folders import SAMPLES, typed_project
from tests.support.report_results import AWKWARD, box, check, modelled, results_of, sample

pytestmark = pytest.mark.slow

# What each link of the page leads to, beside the table row that holds it. Nothing is laid out, so it is quick.
EVERY_LINK = """async () => {
  const found = [], text = (node) => node?.textContent.replace(/\\s+/g, " ").trim();
  const links = () => all("main a[href^='#']:not([href^='#find:'])");
  for (const { hash } of links()) byId(hash.slice(1)) ?? await summon(hash.slice(1));
  for (const link of links()) {
    const target = byId(link.hash.slice(1)) ?? await summon(link.hash.slice(1));
    if (!target) throw new Error(`${link.hash} leads nowhere`);
    const row = link.closest("tr"), part = (name) => text(target.querySelector(name));
    if (row) found.push({
      table: row.closest(".listing").id, cells: [...row.cells].map(text), diagram: part(":scope > svg > title"),
      name: part("summary b"), place: part(".place"), result: part(".result"), facts: part(".facts"),
      last: part("li:last-child .answer"),
    });
  }
  return found;
}"""


def plain(text):
    return " ".join(text.split())


@pytest.mark.parametrize("name", sorted(path.parent.name for path in SAMPLES.glob("*/project.toml")))
def test_every_row_of_a_sample_opens_its_own_element_station_and_ratio(opened, tmp_path, name):
    results = sample(name)
    with opened(results, "HTMLCanvasElement.prototype.getContext = () => null") as page:
        assert all(file.sha256 in page.text_content("#record") for file in results.files)
        assert page.locator("figure").count() >= len(results.plots) + len(results.drawings) + len(results.understood())
        links, ids = page.evaluate(EVERY_LINK), page.evaluate("all('[id]').map((each) => each.id)")
    assert len(ids) == len(set(ids))
    assert (tmp_path / "report.html").stat().st_size < (8e6 if name == "curved" else 6e6)  # its girders all differ
    workings = [link for link in links if link["place"] and link["cells"][2] == link["name"]]
    for link in workings:
        (elements, _, place), (element, _, worked) = (
            text.partition(" · ") for text in (link["cells"][3], link["place"])
        )
        assert (link["result"], worked) == (link["cells"][0], re.split(r"; fails| \(a(?:nd|lso) ", place)[0])
        assert elements == element or (elements.startswith(element) and f"The same on {elements}" in link["facts"])
        assert link["last"] in (f"={link['result']}", None)
    own = sorted((link["name"], link["place"], link["result"]) for link in workings if link["table"] == "every-check")
    assert own == sorted(
        (
            f"{row.title}{' *' * bool(row.cautions)} {row.id}",
            plain(place_of(results, row)),
            "–" if row.ratio is None else format_ratio(row.ratio),
        )
        for row in results.checks
    )
    for link in (link for link in links if link["diagram"]):
        assert f"({link['cells'][2].split()[-1]}) along" in link["diagram"]


def place_of(results, row):
    member = f"{row.structure * (len(results.structures) > 1 or not row.element)} {row.element or ''}"
    place = ", ".join(filter(None, (row.location, shown(row.station, Dim.DISTANCE, results.units))))
    return " · ".join(filter(None, (member, place)))


def five_girders():
    rows = [
        check("girder.shear", ratio, element=f"G{n}", location=f"span {span}", station=station)
        for n in (1, 2, 3, 4, 5, 21)
        for span, station, ratio in ((1, 2000, 1.2 - (n > 5)), (2, 22000, 0.6), (21, 500000, 0.4))
    ]
    return [*rows, check("girder.wind", 0.7, element="G2", location="span 2"), check("girder.service", None)]


def test_search_knows_members_places_and_ranges(opened):
    with opened(results_of(*five_girders(), check("bracing.tension", 0.3, element="G2-G3"))) as page:

        def found(query, table="every-check"):
            page.fill("#search", query)
            return list(map(plain, page.locator(f"#{table} tbody tr:visible td:nth-child(4)").all_inner_texts()))

        assert page.locator("input[type=search]").count() == 1
        for query in ("shear G2 span 2", "span2 g2 girder.shear", "Web shear, girder 2, span 2"):
            assert found(query) == ["G2 · span 2, 22 m"]
        assert page.inner_text("#found").startswith("1 of 21 checks")
        assert found("shear G2", "failures") == ["G1–G5 · span 1, 2 m"]
        assert found("G21", "failures") == found("G6") == found("(") == []
        assert found("G4-G5 fail") == ["G4 · span 1, 2 m", "G5 · span 1, 2 m"]
        assert found("g2-g3") == ["G2-G3"]
        assert found("not checked") == ["G1"]
        page.click("#summary .failing a >> nth=0")
        assert page.inner_text("summary:focus .place").startswith("G1 ")
        assert found("", "failures") == ["G1–G5 · span 1, 2 m"]


def test_a_link_holds_in_the_next_revision_and_says_so_where_its_row_has_gone(opened):
    rows = five_girders()
    with opened(results_of(*rows)) as page:
        page.keyboard.press("/")
        page.keyboard.type("shear G3 span 2")
        page.click("#every-check tr:visible a")
        page.wait_for_selector("#opened .calculation[open]")
        link = page.evaluate("location.hash")
    revised = check("girder.shear", 0.65, element="G3", location="span 2", station=21000)
    with opened(results_of(check("girder.axial", 1.5), rows[0], revised), link=link) as page:
        heading = page.locator("#opened .calculation[open] summary")
        assert plain(heading.inner_text()).replace("pass", " pass").split() == (
            ["0.650", "pass", "Web", "shear", "girder.shear", "G3", "·", "span", "2,", "21", "m"]
        )
        assert 0 < heading.bounding_box()["y"] < 700
    with opened(results_of(*rows[:2], rows[-1]), link=link) as page:
        assert "has nothing at" in page.inner_text("#found:not(:empty)")
        assert page.locator("#every-check tbody tr:visible").count() == 2


def test_awkward_names_make_links_that_work(opened):
    rows = [check("girder.shear", 0.5 + n / 100, element=name) for n, name in enumerate(AWKWARD)]
    with opened(results_of(*rows)) as page:
        page.click("#every-check summary")
        for link, row in zip(page.locator("#every-check a").all(), reversed(rows), strict=True):
            link.click()
            assert page.inner_text("summary:focus .place") == row.element


def test_a_passing_row_leads_to_its_own_diagram_and_back(opened):
    x = np.arange(5.0)
    rows = [check("girder.shear", n / 100, element=f"G{n}") for n in range(1, 15)]
    lines = [Profile(row.id, "Main", row.element, None, row.dim, x, x * row.demand / 4, x * 0 + 2e6) for row in rows]
    with opened(results_of(*rows, profiles=tuple(lines))) as page:
        page.fill("#search", "G1")
        link = page.locator("#every-check tr:visible a:text-is('diagram')")
        link.scroll_into_view_if_needed()
        before = page.evaluate("scrollY")
        link.click()
        assert page.text_content("#opened figure title") == "Web shear (girder.shear) along G1"
        page.go_back()
        page.wait_for_function(f"() => scrollY === {before}")


def test_a_rating_that_does_not_govern_has_its_own_calculation(opened, tmp_path):
    results = bim_bridge.rate(typed_project(tmp_path, "girder"))
    other = results.ratings[0].model_copy(update={"element": "G9", "factor": 7.0})
    link = f"#rating:Main:G9:{other.vehicle}:{other.level}"
    with opened(results_of(ratings=(results.ratings[0], other)), link=link) as page:
        assert page.inner_text("#opened .result") == "7.00"


def test_a_drawing_zooms_where_it_is_clicked_and_pans(opened):
    drawing = Drawing("bars", "Bars", "Main", tables=(Table("Bars", ("Mark",), (("bar one",),)),))
    with opened(results_of(drawings=(drawing,))) as page:
        word = page.locator("#drawings text", has_text="bar one")

        def place():
            found = word.bounding_box()
            return found["x"] + found["width"] / 2, found["y"] + found["height"] / 2, found["width"]

        word.scroll_into_view_if_needed()
        x, y, width = place()
        page.mouse.click(x, y)
        assert place() == pytest.approx((x, y, 2 * width), abs=3)
        page.mouse.down()
        page.mouse.move(x + 20, y + 10)
        page.mouse.up()
        assert place() == pytest.approx((x + 20, y + 10, 2 * width), abs=3)
        page.keyboard.press("ArrowRight")
        assert place()[0] < x - 50
        page.keyboard.press("+")
        assert place()[2] == pytest.approx(4 * width, abs=4)
        page.keyboard.press("0")
        assert place() == pytest.approx((x, y, width), abs=1)


def test_printing_cuts_no_number_drops_no_column_and_shows_the_model(opened):
    terms = [Symbol(f"a_{n}", 700001.0 + n) for n in range(16)]
    long = Working(Symbol("x", 1.0), Apply("min", tuple(terms)))
    row = check("girder.shear", 1.3, article="6.10.9.1", explain=lambda: (long,))
    numbers = tuple(str(8000001 + n) for n in range(24))
    wide = Schedule("wide", "Wide", "Main", tuple(f"Load{n}" for n in range(24)), (numbers,) * 13)
    bars = tuple(f"bar{n}end" for n in range(300))
    drawing = Drawing(
        "bars", "Bars", "Main", tables=(Table("Bars", ("Mark",), tuple((f"{bar} {'x' * 60}",) for bar in bars)),)
    )
    beam = ("Beam", box((0, 0, 0), (3000, 20, 1500)), [row])
    with opened(modelled([beam], schedules=(wide,), drawings=(drawing,))) as page:
        pages = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
        assert page.locator("#tables details[open]").count() == 0
    text = "".join(each.extract_text() for each in pages)
    assert all(words in text for words in (*numbers, *bars, "6.10.9.1", "2600 / 2000 kN"))
    assert all(text.count(f"{term.value:.0f}") == 2 for term in terms)
    colours = [
        colour for each in pages for picture in each.images for colour in picture.image.convert("RGB").getcolors(10**6)
    ]
    assert sum(count for count, (red, green, _) in colours if red > green + 120) > 5000
