"""Each remedy is typed back into the bridge, as a reader would, and the whole check is run on that."""

import re

import pytest

from bim_bridge.model.formatting import format_label, format_ratio
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from bim_bridge_calc.systems.system import Context
from tests.support.typed_bridges import brief, changed, typed

pytestmark = pytest.mark.slow

PLATES = {"top_flange": "400 x 25 mm", "web": "1200 x 14 mm", "bottom_flange": "500 x 40 mm"}
SIMPLE = {
    "spans": ["28 m"],
    "pours": [],
    "segments": [{"to": "28 m", **PLATES}],
    "cross_frames": ["0 m", "7 m", "14 m", "21 m", "28 m"],
    "stiffeners": [{"at": ["7 m", "14 m", "21 m"], "plate": "150 x 14 mm", "sides": 2}],
    "splices": [],
    "studs": {"zones": [{"to": "28 m", "pitch": "200 mm"}]},
    "deck": {"bars": brief("girder")["deck"]["bars"][:2]},
}


def simple(**changes):
    return typed(changed(brief("girder", **SIMPLE), changes))


def plates(**changes):
    return [{"to": "28 m", **PLATES, **changes}]


def checked(bridge):
    return GIRDER_BRIDGE.check.run(bridge, Context())


def failures(bridge):
    outcome = GIRDER_BRIDGE.remedy(bridge, Context(), checked(bridge))
    assert all((row.remedy is not None) == (row.status == "fail") for row in outcome.checks)
    return [row for row in outcome.checks if row.status == "fail"]


def worst(rows, id):
    return max((row for row in rows if row.id == id), key=lambda row: row.ratio)


def same_row(bridge, row):
    place = (row.element, row.id, row.location)
    return next(each for each in checked(bridge).checks if (each.element, each.id, each.location) == place)


def assert_gives(row, bridge):
    assert f"gives {format_ratio(same_row(bridge, row).ratio)}" in row.remedy


def test_the_sound_bridge_needs_none():
    assert not failures(simple())


def test_a_flange_is_thickened_by_the_least_step_and_only_where_it_fails():
    row = worst(failures(simple(segments=plates(bottom_flange="400 x 22 mm"))), "girder.fatigue.stiffener")
    new, start, end = re.match(r"bottom flange 22 → (\d+) mm from ([\d.]+) to ([\d.]+) m gives", row.remedy).groups()

    def thickened(t):
        lengths = ((start, 22), (end, t), (28, 22))
        return simple(segments=[{**PLATES, "to": f"{x} m", "bottom_flange": f"400 x {t} mm"} for x, t in lengths])

    assert 0 < float(start) < 14 < float(end) < 28
    assert_gives(row, thickened(new))
    thinner = max(t for t in (25, 28, 30, 32, 35, 38, 40) if t < int(new))
    assert same_row(thickened(thinner), row).status == "fail"
    assert "'-" in format_label(row.remedy_label, "us")


def test_a_web_gets_stiffeners():
    row = worst(failures(simple(segments=plates(web="1200 x 12 mm"))), "girder.shear")
    plate, stations = re.match(r"\d+ stiffeners (\d+ x \d+ mm) at (.+) m gives", row.remedy).groups()
    added = {"at": [f"{x} m" for x in stations.split(", ")], "plate": plate, "sides": 1}
    assert_gives(row, simple(segments=plates(web="1200 x 12 mm"), stiffeners=[*SIMPLE["stiffeners"], added]))


@pytest.mark.parametrize(
    ("id", "pattern", "keys"),
    [
        ("welds.flange.size", r"flange welds 5 → (\d+) mm", lambda size=5: {"welds": {"flange": f"{size} mm"}}),
        (
            "studs.pitch",
            r"stud pitch 500 → (\d+) mm from 0 to 28 m",
            lambda size=500: {"studs": {"zones": [{"to": "28 m", "pitch": f"{size} mm"}]}},
        ),
        (
            "deck.sagging.flexure",
            r"spacing of the bottom bars 275 → (\d+) mm",
            lambda size=275: {"deck": {"bottom_bars": {"spacing": f"{size} mm"}}},
        ),
        (
            "stiffeners.bearing.width",
            r"bearing stiffeners of 220 x (\d+) mm at supports 1, 2",
            lambda size=14: {"bearing_stiffeners": [{"plate": f"220 x {size} mm"}]},
        ),
    ],
)
def test_a_detail(id, pattern, keys):
    row = worst(failures(simple(**keys())), id)
    assert_gives(row, simple(**keys(re.match(pattern, row.remedy)[1])))


def test_a_splice_gets_bolts():
    first, second = brief("girder")["splices"]

    def with_rows(rows):
        return typed(brief("girder", splices=[changed(first, {"bottom_flange": {"rows": rows}}), second]))

    row = worst(failures(with_rows(3)), "splice.bottom_flange.bolt_shear")
    assert row.remedy.startswith("rows of bottom flange bolts 3 → 5 a side in the splice at 22 m")
    assert_gives(row, with_rows(5))


def test_a_splice_is_moved_clear_of_a_cross_frame():
    given = brief("girder")
    frames = [*given["cross_frames"][:4], "22.2 m", *given["cross_frames"][4:]]
    row = worst(failures(typed(brief("girder", cross_frames=frames))), "splice.clearance")
    (at,) = re.match(r"splice, with its change of plates, 22 → ([\d.]+ m) gives", row.remedy).groups()
    given["splices"][0]["at"] = next(each for each in given["segments"] if each["to"] == "22 m")["to"] = at
    assert_gives(row, typed(given | {"cross_frames": frames}))


@pytest.mark.parametrize(
    ("outer_web", "said"),
    [("1200 x 14 mm", "; it needs the same plates in G1, G4"), ("1200 x 15 mm", "; but then girder.exterior_capacity")],
)
def test_outer_girders_follow_inner_ones_that_were_like_them_and_are_otherwise_said_to_fail(outer_web, said):
    lines = [
        {"girders": ["G2", "G3"], "loads": {"dc1": "52 kN/m"}},
        {"girders": ["G1", "G4"], "segments": plates(web=outer_web)},
    ]
    rows = [row for row in failures(simple(lines=lines)) if row.id == "girder.service"]
    assert {row.element for row in rows} == {"G2", "G3"}
    assert all(said in row.remedy and row.remedy.count(";") == 1 for row in rows)


def test_a_thicker_flange_takes_its_splices_with_it():
    given = brief("girder")
    given["barriers"][0]["width"] = "270 mm"
    row = worst(failures(typed(given)), "girder.fatigue.stiffener")
    assert re.fullmatch(r"bottom flange 35 → 38 mm .*; it needs new bottom flange splices at 22, 38 m", row.remedy)
    given["segments"][0]["bottom_flange"] = given["segments"][2]["bottom_flange"] = "450 x 38 mm"
    assert any(each.id.startswith("splice.") and each.status == "fail" for each in checked(typed(given)).checks)
    for splice in given["splices"]:
        del splice["bottom_flange"]
    assert not failures(typed(given))


def test_more_bars_across_the_deck_need_more_along_it():
    row = worst(failures(typed(brief("girder", deck={"bar_strength": "252 MPa"}))), "deck.sagging.flexure")
    assert re.search(r"gives 0.\d+; it needs \d+ mm²/m more of bottom bars along the deck$", row.remedy)


def test_what_goes_with_a_change_never_undoes_it():
    given = brief("girder", code="aashto-lrfd-1994")
    given["segments"][0]["top_flange"] = "240 x 22 mm"
    rows = failures(typed(given))
    assert all(row.remedy.count("studs in a row") == 1 for row in rows if row.id == "studs.edge_distance")
    assert "bolts a side" in worst(rows, "splice.top_flange.net_section").remedy


def test_a_harmless_change_is_preferred_to_a_more_usual_one():
    row = worst(failures(typed(brief("girder", code="aashto-lrfd-1994", studs={"per_row": 1}))), "studs.count")
    assert re.fullmatch(r"studs in a row 1 → \d gives 0.\d+", row.remedy)


def test_a_little_on_both_flanges_is_preferred_to_much_on_one():
    row = worst(failures(typed(brief("girder", loads={"wearing_surface": "4 kPa"}))), "girder.flexure.hogging")
    assert row.remedy.startswith("top flange 32 → 35 mm and bottom flange 40 → 45 mm")


def test_a_thin_web_gets_stiffeners_as_far_as_it_fails_between_stations_too():
    given = brief("girder-us")
    for segment in given["segments"]:
        segment["web"] = "48 x 3/8 in"
    assert all("stiffeners" in row.remedy for row in failures(typed(given)) if row.id == "girder.shear")


def test_new_stiffeners_keep_clear_of_splices():
    rows = [row for row in failures(typed(brief("girder", spacing="4.93 m"))) if row.id == "girder.shear"]
    assert any("stiffeners" in row.remedy for row in rows)
    assert not any("splice.clearance" in row.remedy for row in rows)


def test_it_says_when_nothing_cures():
    barrier = {"base_moment": "10 kN*m/m", "wall_moment": "5 kN*m"}
    assert worst(failures(simple(deck={"barrier": barrier})), "deck.barrier").remedy.startswith("no single change")
