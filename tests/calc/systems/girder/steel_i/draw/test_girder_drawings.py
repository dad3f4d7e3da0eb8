import random
import re
from dataclasses import replace

import numpy as np
import pytest

from bim_bridge.model.drawing import Chain, Line, Symbols
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.results import Check, Diagram, Input, Profile
from bim_bridge.model.units import Dim
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_adapters.layout.sheet import lay_out
from bim_bridge_calc.systems.girder.steel_i import draw
from tests.support.detailed_bridges import ZONES, as_checked, large, small


def sheets(bridge, **options):
    return {drawing.name: drawing for drawing in draw.details(bridge, as_checked(bridge, **options))}


def said(drawing, units="si"):
    pages = lay_out(drawing, units, {})
    panels = [panel for page in pages for panel in (page.frame, *(placed.panel for placed in page.panels))]
    return [caption.text for panel in panels for caption in panel.lettering]


def items(drawing, kind):
    return [item for view in drawing.views for item in view.items if isinstance(item, kind)]


def cells(table):
    return [[wording(cell, "si") for cell in row] for row in table.rows]


def test_zones_and_offsets_add_up_to_the_girder():
    drawing = sheets(small(overrun="250 mm"))["studs-G1"]
    zones = [re.fullmatch(r"(\d+) spaces @ (\d+) = (\d+)", text) for text in said(drawing)]
    zones = [tuple(map(int, zone.groups())) for zone in zones if zone]
    assert zones == [(30, 200, 6000), (50, 300, 15000), (55, 250, 13750), (41, 300, 12300), (30, 200, 6000)]
    pieces = {f"Piece 1 = {250 + 35200 - 10 // 2}", f"Piece 2 = {18800 - 10 // 2 + 250}"}  # the splice's gap is 10 mm
    assert {"250", "445", "495", *pieces} <= set(said(drawing))
    assert sum(length for *_, length in zones) + 445 + 10 + 495 == 54000
    assert [row[1] for row in cells(drawing.tables[0])[:3]] == ["35445", "19045", "54490"]


@pytest.mark.parametrize(("given", "nominal"), [({}, True), ({"overrun": "250 mm"}, False)])
def test_a_sheet_says_when_the_girder_ends_are_nominal(given, nominal):
    assert any("nominal" in wording(note, "si") for note in sheets(small(**given))["studs-G1"].notes) == nominal


def test_the_counts_are_those_of_the_studs_drawn():
    drawing = sheets(small())["studs-G1"]
    drawn = [len(each.at) for each in items(drawing, Symbols) if each.name == "stud plan"]
    assert drawn == [3 * 136, 3 * 72]
    assert [row[-1] for row in cells(drawing.tables[0])] == ["408", "216", "624", "2496", "2496"]


def test_a_piece_too_long_for_one_view_is_cut_and_counted_once():
    drawing = sheets(small(splices=[]))["studs-G1"]
    assert sum(text.startswith("Part of piece 1 = ") for text in said(drawing)) == 2
    assert cells(drawing.tables[0])[0][-1] == "624"


def test_studs_on_a_splice_plate_or_a_butt_weld_are_named():
    def clashes(bridge):
        return [text for note in sheets(bridge)["studs-G1"].notes if "fall on" in (text := wording(note, "si"))]

    assert clashes(small()) == []
    on_plate, on_weld = clashes(small(studs={"gauge": "100 mm", "zones": [{"to": "54 m", "pitch": "200 mm"}]}))
    assert on_plate.startswith("Studs at 35 m, 35.2 m, 35.4 m fall on a splice plate")
    assert on_weld.startswith("Studs at 18.8 m fall on a butt weld")


def test_identical_girders_and_splices_share_a_sheet():
    outer = {"girders": ["G1", "G4"], "studs": {"zones": [*ZONES[:-1], {"to": "54 m", "pitch": "150 mm"}]}}
    titles = [drawing.title for drawing in sheets(small(lines=[outer])).values()]
    assert titles == ["Stud layout, G1, G4", "Stud layout, G2, G3", "Field splice FS1, G1 to G4"]


def test_a_shared_sheet_shows_the_least_required_pitch():
    bridge = small()
    checked = as_checked(bridge)
    checked[2] = replace(checked[2], studs=replace(checked[2].studs, required_pitch=np.full(101, 200.0)))
    diagram = draw.details(bridge, checked)[0].views[0]
    provided, required = (
        item for item in diagram.items if isinstance(item, Line) and item.role != "grid" and not item.closed
    )
    assert required.role != provided.role
    assert [y for _, y in required.points] == pytest.approx([provided.points[0][1]] * len(required.points))
    scale = {wording(item.label, "si"): item.at[1] for item in diagram.items if getattr(item, "side", "") == "left"}
    assert scale["0"] == 0
    assert scale["300"] * 200 / 300 == pytest.approx(required.points[0][1])


@pytest.mark.parametrize("proposed", [False, True])
def test_each_detail_names_its_edition_and_says_if_it_is_proposed(proposed):
    for drawing in sheets(small(), proposed=proposed).values():
        text = " ".join(said(drawing))
        assert ("PROPOSED" in text) == proposed
        assert "(1994)" in text


def test_a_detail_that_fails_says_so():
    checks = [
        Check(id="splice.web.slip", structure="Main", element="G2", location="splice 1", status="fail"),
        Check(id="studs.count", structure="Main", element="G3", status="not_checked"),
        Check(id="girder.shear", structure="Main", element="G3", location="span 1", status="fail"),
    ]
    studs, splice = draw.details(small(), as_checked(small()), checks)
    assert (studs.warning, studs.notes[0]) == ("NOT CHECKED (see notes)", "NOT CHECKED: studs.count.")
    assert (splice.warning, splice.notes[0]) == ("FAILS (see notes)", "FAILS: splice.web.slip.")


def test_the_bill_of_material_agrees_with_the_views():
    drawing = sheets(small())["splice-FS1"]
    bill = {row[2]: row for row in cells(drawing.tables[0])}
    assert [len(each.at) for each in items(drawing, Symbols) if each.name == "bolt"] == [32, 32, 48]
    assert bill["Bottom flange bolts"][1:4:2] == ["48", f"22 mm dia. × 100 mm, grip {14 + 35 + 16} mm"]
    assert bill["Bottom flange filler, after joint"][3] == "400 × 13 × 455 mm"
    assert {text.partition(" PL ")[2] for text in said(drawing)} - {""} < {row[3] for row in bill.values()}
    assert float(bill["Web plate"][-1].split()[0]) == pytest.approx(2 * 0.010 * 0.78 * 0.32 * 7850, rel=1e-3)


def test_the_chains_of_a_flange_close_on_its_plate():
    plan = sheets(small())["splice-FS1"].views[3]
    along, whole, across, *_ = (item for item in plan.items if isinstance(item, Chain))
    assert list(np.diff(along.stops)) == [40, 375, 40, 10, 40, 375, 40]
    assert whole.stops == (-460, 460)
    assert list(np.diff(across.stops)) == [45, 70, 170, 70, 45]


def test_a_stiffener_on_a_splice_plate_is_flagged():
    clearances = sheets(small(stiffeners=[{"at": "35.4 m"}]))["splice-FS1"].tables[-1]
    flagged = [row for row, role in zip(cells(clearances), clearances.roles, strict=True) if role == "caution"]
    assert flagged == [["Plate end to stiffener or cross-frame", "-260"]]


def test_us_sheets_speak_feet_and_inches():
    drawings = sheets(large())
    assert "108 spaces @ 1'-0\" = 108'-0\"" in said(drawings["studs-G1-1"], "us")
    assert not [text for text in said(drawings["splice-FS1"], "us") if re.search(r"\d (mm|kN|MPa|kg)", text)]


def test_the_bridge_as_understood():
    inputs = [Input(key="deck.haunch", structure="Main", value=50, origin="assumed")]
    framing, girders = draw.understood(small(), inputs)
    assert {"Span 2 = 27000", "3 @ 3000 = 9000", "Deck 11080", "1040", "Assumed", "deck"} <= set(said(framing))
    assert {"Web 925 × 14 × 16400", "Top 325 × 20 × 18800"} <= set(said(girders))
    tonnes = 4 * (25475 * 37.6 + 35750 * 16.4) * 7.85e-6
    assert float(cells(framing.tables[0])[-1][-1].split()[0]) == pytest.approx(1000 * tonnes, rel=1e-3)


@pytest.mark.slow
def test_whatever_is_unknown_the_bridge_is_drawn():
    def forgetting(model, chance):
        return model.model_copy(update={key: None for key, _ in model if key not in kept and dice.random() < chance})

    dice, kept = random.Random(1), ("lines", "to", "at")
    for _ in range(60):
        bridge = small()
        lists = {key: tuple(forgetting(each, 0.15) for each in getattr(bridge, key)) for key in ("segments", "splices")}
        bridge = forgetting(bridge.model_copy(update={**lists, "deck": forgetting(bridge.deck, 0.3)}), 0.25)
        assert all(said(drawing) for drawing in draw.understood(bridge))
    assert "Unknown, and so not shown: girders" in " ".join(said(draw.understood(GirderBridge())[0]))


def test_typical_outlines():
    areas = {name: sum(o.polygon.area for o in found) for name, found in draw.typical_outlines(small()).items()}
    assert areas == pytest.approx({"DECK": 11080 * 215 + 4 * 325 * 30, "GIRDERS": 4 * 25475, "BARRIERS": 2 * 330 * 860})


def test_girders_with_the_same_results_share_plots_and_a_ratio_breaks_where_it_does_not_apply():
    x, rows, profiles = np.arange(6.0) * 1000, [], []
    for name, peak in (("G1", 5e8), ("G2", 6e8), ("G3", 5e8)):
        moment = {"id": "girder.moment.strength_max", "unit": "N*mm", "stations": x, "values": peak * np.ones(6)}
        rows.append(Diagram(structure="Main", element=name, **moment))
        for id, at in (("girder.shear", x), ("girder.service", x[[0, 1, 4, 5]])):
            profiles.append(Profile(id, "Main", name, "Strength I", Dim.FORCE, at, at * 0 + peak, at * 0 + 1e9))
    plots = {plot.name: plot for plot in draw.plots("Main", rows, profiles)}
    assert [plots[name].title for name in ("moment-G1", "moment-G2")] == ["Moments along G1, G3", "Moments along G2"]
    service = next(series for series in plots["ratios-G2"].series if series.label == "girder.service")
    np.testing.assert_array_equal(service.y, [0.6, 0.6, np.nan, 0.6, 0.6])
