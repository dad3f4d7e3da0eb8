"""A web of 2000 x 10 mm with a stiffener 400 mm below its top, against closed forms in N and mm."""

import pytest

from bim_bridge.model import KSI
from bim_bridge_calc.codes.aashto.longitudinal_stiffeners import end_category
from bim_bridge_calc.systems.girder.aashto.steel_i import fatigue, flexure, web
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.case import FlexuralCase
from bim_bridge_calc.systems.girder.aashto.steel_i.flexure.lrfd_9_10.resistance import Flanges
from bim_bridge_calc.systems.girder.aashto.steel_i.rating import rate
from bim_bridge_calc.systems.girder.steel_i.consistency import problems
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.system import Context
from tests.support.detail_checks import Run, uniform
from tests.support.haunched_bridge import haunched
from tests.support.typed_bridges import typed

E, I = 29_000 * KSI, (500 * 2060**3 - 490 * 2000**3) / 12
PLATE = {"plate": "150 x 14 mm", "depth": "400 mm", "from": "0 m", "to": "30 m"}
END, BUCKLING = "girder.fatigue.longitudinal_stiffener", "girder.construction.web"


def panels(length, plate="160 x 14 mm"):
    return [{"at": [f"{length * n} m" for n in range(1, round(30 / length))], "plate": plate, "sides": 2}]


def span(*plates, **changes):
    keys = {
        "spans": ["30 m"],
        "segments": uniform("500 x 30 mm", "2000 x 10 mm", "500 x 30 mm", "30 m"),
        "composite": False,
        "cross_frames": [f"{5 * n} m" for n in range(7)],
        "stiffeners": panels(2.5),
        "longitudinal_stiffeners": [PLATE | each for each in plates or [{}]],
    }
    return typed(haunched(**keys | changes))


def own(run, name):
    return run.row(f"stiffeners.longitudinal.{name}")


def test_its_sizes_and_stress():
    run = Run(span(), web)
    axis = 2100 * 80 / 3900
    I_l = 14 * 150**3 / 12 + 2100 * (80 - axis) ** 2 + 180 * 10**3 / 12 + 1800 * axis**2
    M_u = run.girder.moment(run.girder.strength[0], "max").max()
    expected = {
        "width": (150, 0.48 * 14 * (E / 345) ** 0.5),
        "inertia": (2000 * 10**3 * (2.4 * 1.25**2 - 0.13), I_l),
        "radius": (0.16 * 2500 * (345 / E / 0.4) ** 0.5, (I_l / 3900) ** 0.5),
        "spacing": (2500, 3000),
        "stress": (M_u * 600 / I, 345),
    }
    for name, values in expected.items():
        assert (abs(own(run, name).demand), own(run, name).capacity) == pytest.approx(values), name


def test_it_raises_the_limits_of_the_web():
    stiffened, plain = Run(span(), flexure), Run(span(longitudinal_stiffeners=None), flexure)
    assert [run.row("girder.proportions.web").ratio for run in (stiffened, plain)] == pytest.approx([2 / 3, 4 / 3])
    assert [run.row(BUCKLING).capacity for run in (stiffened, plain)] == pytest.approx([345, 0.9 * E * 36 / 200**2])
    R_b = [Flanges(FlexuralCase.of(x.girder, x.girder.strength[0], "max")).R_b.max() for x in (stiffened, plain)]
    assert R_b[1] < R_b[0] == 1


@pytest.mark.parametrize(("depth", "k"), [("700 mm", 5.17 / 0.35**2), ("100 mm", 11.64 / 0.45**2), ("1600 mm", 36)])
def test_away_from_its_best_place_it_gives_less(depth, k):
    assert Run(span({"depth": depth}), flexure).row(BUCKLING).capacity == pytest.approx(0.9 * E * k / 200**2)


WEAK = {"width": "150 mm", "thickness": "14 mm", "steel": {"yield_strength": "210 MPa"}}


@pytest.mark.parametrize(
    ("name", "plates", "changes"),
    [
        ("width", [{"plate": "180 x 14 mm"}], {}),
        ("inertia", [{"plate": "110 x 12 mm"}], {}),
        ("radius", [{"plate": WEAK}], {}),
        ("spacing", [{"plate": "260 x 24 mm"}], {"stiffeners": panels(5)}),
        ("extent", [{"to": "16 m"}, {"from": "16.1 m"}], {}),
        ("extent", [{"to": "16 m"}, {"from": "16 m", "depth": "600 mm"}], {}),
    ],
)
def test_one_that_falls_short_fails_and_is_not_counted(name, plates, changes):
    run = Run(span(*plates, **changes), web, flexure)
    assert own(run, name).status == "fail"
    assert run.row(BUCKLING).capacity == pytest.approx(0.9 * E * 36 / 200**2)


def test_a_thin_one_and_an_overstressed_one_fail():
    assert own(Run(span({"plate": "70 x 7 mm"}), web), "thickness").status == "fail"
    heavy = span({"plate": WEAK, "depth": "100 mm"}, loads={"dc1": "40 kN/m"})
    assert own(Run(heavy, web), "stress").status == "fail"


def test_plates_that_meet_end_to_end_are_one_stiffener():
    run = Run(span({"to": "16 m"}, {"from": "16 m", "plate": "160 x 16 mm"}), web, flexure)
    assert not run.rows("stiffeners.longitudinal.extent")
    assert run.row(BUCKLING).capacity == 345


def test_a_transverse_stiffener_must_hold_it():
    run = Run(span({"plate": "300 x 30 mm"}, stiffeners=panels(1, "130 x 10 mm")), web)
    row = run.row("stiffeners.transverse.inertia")
    assert row.demand == pytest.approx(130 / 300 * 2000 / 3000 * own(run, "inertia").capacity)
    assert row.status == "fail"


def test_a_panel_longer_than_one_and_a_half_depths_is_unstiffened_and_says_so():
    plates = [panels(2.5)[0] | {"at": [f"{x} m" for x in (1, 2, 5.5, 7.5, *range(10, 30, 2))]}]
    run = Run(span({"plate": "260 x 24 mm"}, stiffeners=plates), web)
    row = run.row("girder.shear")
    assert row.capacity == pytest.approx(1.57 / 200**2 * E * 5 * 0.58 * 20_000)
    assert "longer than 1.5 D" in row.reason
    assert own(run, "spacing").status == "not_checked"


def test_without_the_transverse_stiffeners_a_failure_waits_for_them():
    bridge = span(stiffeners=None, loads={"dc1": "40 kN/m"})
    assert Run(bridge, flexure).row(BUCKLING).reason == "needs stiffeners"


def test_on_a_curve_the_outer_side_needs_more():
    bracing = {"type": "x", "depth": "1500 mm", "chords": {"area": "3 in2"}, "diagonals": {"area": "3 in2"}}
    plates = [{"side": side} for side in ("left", "right")]
    g = steel_girder(span(*plates, {}, radius="300 m", bracing=bracing), "G2")
    R, d_o = 300e3 - 1400, 2500 * (1 - 1400 / 300e3)
    straight, Z = 2000 * 10**3 * (2.4 * (d_o / 2000) ** 2 - 0.13), 0.95 * d_o**2 / (R * 10)
    needed = [each.least_inertia[g.sides(14e3)[0]] for each in web.longitudinal.stiffeners_of(g)]
    assert needed == pytest.approx([straight * (1 + Z / part) for part in (12, 6, 6)], rel=1e-4)


@pytest.mark.parametrize(
    ("thickness", "radius", "category"),
    [(24, None, "E"), (25, None, "E'"), (30, 50, "E"), (30, 50.8, "D"), (30, 152.4, "C"), (30, 609.6, "B")],
)
def test_the_category_of_its_end(thickness, radius, category):
    assert end_category(thickness, radius) == category


@pytest.mark.parametrize(("plate", "changes"), [({"to": "14 m"}, {}), ({}, {"splices": [{"at": "14 m"}]})])
def test_its_weld_ends_where_it_does_and_at_a_field_splice(plate, changes):
    run = Run(span({"depth": "1900 mm"} | plate, **changes, traffic={"adtt": 4000}), fatigue, name="G1")
    row, g = run.row(END), run.girder
    truck = g.moments.fatigue_max[g.sides(14e3)[0]]
    assert (row.station, row.reason, row.status) == (14e3, "category E", "fail")
    assert row.demand == pytest.approx(0.8 * truck * 900 / I)


@pytest.mark.slow
def test_a_rating_gains_only_from_one_that_meets_the_code():
    def bend_buckling(*plates, **changes):
        return next(
            x.factor for x in rate(span(*plates, **changes), Context()).ratings[0].limits if x.check.endswith("web")
        )

    without = bend_buckling(longitudinal_stiffeners=None)
    assert bend_buckling({"plate": "110 x 12 mm"}) == pytest.approx(without, abs=0.03)
    assert without < 1 < bend_buckling()


def test_one_outside_the_web_is_refused():
    assert any("outside the web" in said for _, said, _ in problems(span({"depth": "2100 mm"})))
