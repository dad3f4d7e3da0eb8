from bim_bridge.model.phrases import members
from bim_bridge.model.results import NO_BRACING_TABLE, Coverage, Finding, Input, Rating
from bim_bridge.model.units import KIP, Dim
from bim_bridge_adapters.report.index import Index
from bim_bridge_adapters.report.summary import summary
from tests.support.report_results import check, results_of


def first_screen(*checks, **more):
    return summary(Index(results_of(*checks, **more)))


def texts(table):
    return [[cell.text for cell in row] for row in table.rows]


def limit(id, ratio):
    return check(id, ratio, combination=None, dim=Dim.LENGTH)


def test_limits_that_are_met_do_not_crowd_out_checks_under_load():
    shown = first_screen(*(limit(f"bolts.rule{n}", 1.0) for n in range(20)), check("web.shear", 0.6))
    assert texts(shown.tables[0]) == [["0.600", "pass", "web.shear", "G1", "1200 / 2000 kN"]]
    assert "20 limits" in shown.tables[0].note
    assert "1.000" in shown.tables[0].note


def test_a_limit_that_just_fails_comes_first_and_never_reads_as_one():
    shown = first_screen(check("web.shear", 0.99), limit("bolts.pitch", 1.00001))
    assert texts(shown.tables[0])[0][:3] == ["1.001", "fail", "bolts.pitch"]
    assert (shown.status, shown.headline) == ("fail", "1 check fails.")


def test_failures_that_do_not_fit_are_counted():
    rows = [check(f"web.rule{n}", 1.1) for n in range(15)]
    table = first_screen(*rows, check("web.rule0", 1.05, element="G2")).tables[0]
    assert (len(table.rows), table.note) == (12, "3 more that fail are under Checks.")
    assert texts(table)[0][3] == "G1 (and 1 more)"


def test_every_failing_member_is_named_and_leads_to_its_own_worst_failure():
    rows = [check(f"web.rule{n}", 1.5 - n / 100) for n in range(15)]
    rows += [check("web.last", 1.02, element="G10", remedy="a 14 mm web"), check("web.rule0", 1.01, element="G2")]
    shown = first_screen(*rows, check("web.rule0", 0.9, element="G3"))
    assert [(cell.text, cell.aside, cell.link) for cell in shown.failing] == [
        ("G1", "1.500", "Main:G1:web.rule0"),
        ("G2", "1.010", "Main:G2:web.rule0"),
        ("G10", "1.020", "Main:G10:web.last"),
    ]
    assert ("a 14 mm web" in shown.remedies.items[0], shown.remedies.more.link) == (True, "remedies")
    assert "16 failures without one" in shown.remedies.more.text


def test_very_many_failing_members_are_named_in_ranges():
    shown = first_screen(*(check("web.shear", 1.1 + n / 1000, element=f"G{n}") for n in range(1, 61) if n != 9))
    assert [cell.text for cell in shown.failing] == ["G1–G8, G10–G60"]


def test_a_failure_gives_its_extent():
    shown = first_screen(check("web.shear", 1.2, station=4000, failing=((3000, 4500), (9000, 9000))))
    assert texts(shown.tables[0])[0][3].replace("\u00a0", " ") == "G1 · 4 m; fails at 3 m to 4.5 m, 9 m"


def test_only_rows_that_are_the_same_in_station_and_numbers_share_a_line():
    rows = [check("web.shear", 0.5, element=name, station=x) for name, x in (("W1", 0), ("W8", 18e3), ("W2", 0))]
    index = Index(results_of(*rows))
    assert [index.where(line).replace("\u00a0", " ") for line in index.lines] == ["W1, W2 · 0 m", "W8 · 18 m"]
    assert texts(summary(index).tables[0])[0][3].endswith("m (also W8)")


def test_a_frame_that_nothing_asks_for_keeps_its_reason_and_blames_no_project_file():
    shown = first_screen(check("bracing.members", None, reason="needs bracing.depth", excluded=NO_BRACING_TABLE))
    assert f"bracing.members (G1): needs bracing.depth; {NO_BRACING_TABLE}" in shown.lists[0].items


def test_all_that_is_left_open_is_named():
    shown = first_screen(
        check("web.shear", 0.5),
        check("web.fatigue", None, reason="needs traffic.adtt"),
        check("web.wind", None, reason="needs wind", excluded="see the bracing"),
        check("studs.pitch", 0.9, status="proposed"),
        inputs=(Input(key="deck.strength", structure="Main", value=28, dim=Dim.STRESS, origin="assumed"),),
        findings=(Finding(key="deck.thickness", structure="Main", model=200, project=215, dim=Dim.LENGTH),),
        coverage=(Coverage(guid="a", name="P1", status="not_checked", kind="pile"),),
    )
    assert "not a pass" in shown.headline
    assert [part.items for part in shown.lists] == [
        (
            "Parts of the model: pile (1)",
            "web.fatigue (G1): needs traffic.adtt",
            "web.wind (G1): excluded by the project file: see the bracing",
        ),
        ("studs (G1): proposed by the program, as none were given", "deck.strength = 28 MPa"),
        ("deck.thickness (Main): 200 mm in the model, 215 mm in the project file; open",),
    ]


def test_nothing_checked_is_said():
    assert first_screen().headline == "Nothing was checked."


def test_a_rating_is_rounded_down_and_a_low_legal_load_fails():
    place = {"structure": "Main", "element": "G1", "station": 0, "check": "web.shear", "limit_state": "Strength I"}
    rating = Rating(vehicle="SU7", level="legal", factor=0.999, capacity=77.49 * KIP, **place)
    shown = first_screen(ratings=(rating,), units="us")
    assert shown.headline == "The factor is below 1 for 1 legal load."
    assert texts(shown.tables[0])[0][:4] == ["SU7", "legal", "0.99", "38.7 tons"]


def test_a_range_of_members_has_no_gaps():
    rows = [check("web.shear", 0.5, element=f"G{n}") for n in (1, 2, 3, 5, 6, 9, 10, 11)]
    assert members(results_of(*rows), rows) == "G1–G3, G5, G6, G9–G11"
