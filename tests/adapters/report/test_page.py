"""The HTML report, in a real browser."""

import io

import pytest

from bim_bridge_adapters.report.html import write_html
from tests.support.model_differences import difference
from tests.support.report_results import AWKWARD, awkwardly_named, box, check, modelled, sample

pytestmark = pytest.mark.slow


def where(page, test):
    """The middle one of the pixels of the 3D view whose red, green and blue pass a test."""
    image = pytest.importorskip("PIL.Image").open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB")
    grid = ((x, y) for x in range(0, image.width, 3) for y in range(50, image.height - 50, 3))
    found = [point for point in grid if test(*image.getpixel(point))]
    x = found[len(found) // 2][0]
    column = [y for other, y in found if other == x]
    return {"x": x, "y": column[len(column) // 2]}


def test_a_click_in_3d_opens_the_checks_of_that_element(opened):
    weak = [check("beam.shear", 1.3, element="Weak"), check("beam.wind", None, element="Weak", reason="needs wind")]
    parts = [
        ("Sound beam", box((5e8, 0, 0), (3000, 20, 1500)), [check("beam.flexure", 0.8, element="Sound")]),
        ("Weak beam", box((5e8 + 4000, 0, 0), (3000, 20, 1500)), weak),
        ("Wall in front", box((5e8, -700, 0), (7000, 400, 1600)), []),
    ]
    with opened(modelled(parts)) as page:
        red, blue = where(page, lambda r, g, b: r > g + 120), where(page, lambda r, g, b: b > r + 90)
        page.locator("canvas").click(position=blue)
        assert page.inner_text("#picked h4") == "Sound beam"
        assert page.locator("#picked td a").all_inner_texts() == ["beam.flexure"]
        page.locator("canvas").click(position=red)
        assert page.inner_text("#picked h4") == "Weak beam"
        assert page.locator("#picked td:nth-child(1)").all_inner_texts() == ["1.300 fail", "not checked"]
        assert where(page, lambda r, g, b: r > g + 120) == red  # it keeps its colour, and the other fades
        with pytest.raises(IndexError):
            where(page, lambda r, g, b: b > r + 90)
        page.uncheck("#see-through")
        page.locator("canvas").click(position=red)
        assert page.inner_text("#picked h4") == "Wall in front"


def test_the_sample_opens_on_its_verdict_and_leads_from_the_model_to_a_calculation(opened):
    results = sample("girder")
    with opened(results) as page:
        for part in (
            ".verdict",
            "#summary table",
            *(f"#summary h4:text-is('{h}')" for h in ("Not checked", "Assumed")),
        ):
            place = page.locator(part).bounding_box()
            assert place["y"] + place["height"] < 720
        page.locator("canvas").click(position=where(page, lambda r, g, b: b > r + 90))
        picked = page.inner_text("#picked p.note")
        subject = next(each for each in results.subjects if getattr(each.source, "guid", "?") in picked)
        assert sorted(page.locator("#picked small").all_inner_texts()) == sorted(row.id for row in subject.checks)
        link = page.locator("#picked a").first
        link.click()
        assert page.inner_text(".calculation[open] summary b").startswith(link.inner_text())
        assert page.inner_text(".calculation[open] .place").startswith(subject.element)
        labels = {each.inner_text(): each.bounding_box() for each in page.locator(".labels span:visible").all()}
        assert list(labels) == ["G1", "G2", "G3", "G4", "Support 1", "Support 2", "Support 3"]
        assert labels["G1"]["x"] < labels["Support 1"]["x"] < labels["Support 2"]["x"] < labels["Support 3"]["x"]


def test_without_webgl_the_checks_are_still_reached(opened):
    parts = [("Beam", box((0, 0, 0), (3000, 20, 1500)), [check("beam.flexure", 0.8)])]
    with opened(modelled(parts), "HTMLCanvasElement.prototype.getContext = () => null") as page:
        assert "cannot be drawn" in page.inner_text(".stage")
        page.select_option("#members", index=1)
        assert "beam.flexure" in page.inner_text("#picked")


def test_awkward_names_stay_text(opened):
    with opened(awkwardly_named()) as page:
        assert page.inner_text("h1").strip() == " ".join(AWKWARD)
        assert page.locator("#summary td:nth-child(4)").all_inner_texts() == list(AWKWARD)
        assert set(AWKWARD) <= set(page.locator("#diagrams text").all_text_contents())
        for number, name in enumerate(AWKWARD):
            page.select_option("#members", str(number))
            assert page.inner_text("#picked h4") == f"{name} beam"


def test_the_same_results_give_the_same_bytes():
    assert write_html(awkwardly_named()) == write_html(awkwardly_named())


def test_a_difference_inside_concrete_is_marked_at_its_place_and_can_be_chosen(opened):
    results = modelled([("Block", box((5e8, 0, 0), (6000, 2000, 1500)), [check("block.shear", 0.8)])])
    hole = difference("model.missing", results.subjects, 4500.0, 5500.0, 1e8, (5e8 + 5000, 1000, 700), (1000, 400, 250))
    with opened(results.model_copy(update={"findings": (hole,)})) as page:
        page.locator("#see-through").uncheck()
        stage, pin = page.locator("canvas").bounding_box(), page.locator(".pins .pin")
        marked = where(page, lambda r, g, b: r > g + 100 and b > g + 100)
        assert abs(stage["x"] + marked["x"] - pin.bounding_box()["x"]) < 60
        assert pin.bounding_box()["x"] > stage["x"] + 0.6 * stage["width"]
        pin.click()
        assert page.inner_text("#picked h4") == "Finding 1: model.missing, Main"
        assert page.inner_text("#picked code").endswith('model = "0.1 m3", from = "4.5 m", to = "5.5 m" }]')
        page.click("#differences a[data-finding]")
        page.wait_for_function(
            f"() => Math.abs(parseFloat(document.querySelector('.pins .pin').style.left) - {stage['width'] / 2}) < 2"
        )
