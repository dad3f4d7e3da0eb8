"""The refined analysis: statics, symmetry, line girders, an exhaustive search, and the published cases."""

import numpy as np
import pytest

from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.mechanics.spatial import influence
from bim_bridge_calc.superstructure import PERMANENT, SENSES, Framing
from bim_bridge_calc.systems.girder.aashto.refined_live_load import Use, deck_traffic
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from tests.support.brute_force import Search, ours_and_row
from tests.support.refined_bridges import analysed, continuous, in_service, shell_case
from tests.support.typed_bridges import typed
from tests.verification import section_refined

ODD = {
    "curved and skewed": continuous(skew=["30 deg", "10 deg", "-15 deg", "0 deg"], bracing={"layout": "square"}),
    "reverse curve": continuous(
        radius=None, curves=[{"to": "20 m", "radius": "150 m"}, {"to": "35 m"}, {"to": "78 m", "radius": "-200 m"}]
    ),
    "flared": continuous(
        radius=None, flares=[{"at": "30 m"}, {"at": "78 m", "spacing": "3.6 m", "overhang": ["1.1 m", "1.5 m"]}]
    ),
    "with a joint": continuous(joints=[3], bearings=None),
    "two girders": continuous(girders=2, spacing="6 m", overhang="2 m", bracing={"type": "inverted_k"}),
    "diaphragms": continuous(
        bracing={
            "type": "diaphragm",
            "diaphragm": {"top_flange": "200 x 14 mm", "web": "700 x 10 mm", "bottom_flange": "200 x 14 mm"},
        }
    ),
}


def _of(analysis, case, component, sense="max"):
    return [analysis.effects(name).of(case, component, sense) for name in analysis.framing.names]


@pytest.mark.parametrize("name", section_refined.NAMES)
def test_the_reference_figures_are_within_tolerance(name):
    assert not [row for row in section_refined.figures(name) if abs(row[4] - row[1]) > row[3]]


def test_a_girder_on_a_curve_has_the_length_of_its_arc_between_straight_support_lines():
    lines = Framing(typed(shell_case("curved-single-span", skew="30 deg"))).lines
    for line, R in zip(lines, (117_250, 120_000, 122_750), strict=True):
        assert line.length == pytest.approx(R * 30 / 120)
        ahead = np.radians(30) - np.arcsin(120_000 / R * np.sin(np.radians(30)))
        assert line.axis.origin[:2] == pytest.approx((-R * np.sin(ahead), 120_000 - R * np.cos(ahead)), abs=1e-3)
        assert line.axis.radius(0) == R


def test_square_frames_take_their_connection_plates_along_and_may_miss_a_girder():
    plates = [{"at": ["4000 mm", "12 m", "15000 mm"], "plate": "190 x 14 mm"}]
    first = Framing(typed(shell_case("skewed-single-span", stiffeners=plates))).lines[0].keys
    behind = 3900 * np.tan(np.radians(60))
    assert first.cross_frames == pytest.approx([0, *(np.array([9500, 15_000, 20_500, 26_000]) - behind), 30_000])
    assert first.stiffeners[0].at == pytest.approx([15_000 - behind, 12_000])


@pytest.mark.slow
@pytest.mark.parametrize("name", ODD)
def test_the_reactions_add_up_to_the_load_and_every_envelope_is_finite(name):
    analysis = analysed(ODD[name])
    for case in PERMANENT:
        as_lines = sum(analysis.beam(each).permanent(case).reaction.sum() for each in analysis.framing.names)
        assert np.sum(_of(analysis, case, "reaction")) == pytest.approx(as_lines, rel=1e-7 if case == "dc1" else 3e-3)
    for component in ("moment", "shear", "reaction", "lateral_bottom", "bars"):
        most, least = (np.concatenate(_of(analysis, "design", component, sense)) for sense in SENSES)
        assert most.min() >= 0 >= least.max()
        assert np.isfinite(most - least).all()


@pytest.mark.slow
def test_a_mirrored_bridge_has_mirrored_results():
    one, other = (
        analysed(
            continuous(
                (24, 30),
                radius=f"{180 * sign} m",
                skew=f"{20 * sign} deg",
                bearings=[
                    {"fixity": "free"},
                    {"girders": [held], "fixity": "guided"},
                    {"supports": [2], "girders": [held], "fixity": "fixed"},
                ],
            )
        )
        for sign, held in ((1, "G2"), (-1, "G3"))
    )
    for case in ("dc1", "dc2", "dw", "design", "fatigue"):
        for component, sign in (("moment", 1), ("shear", 1), ("reaction", 1), ("lateral_bottom", -1)):
            for sense, mirrored in zip(SENSES, SENSES[::sign], strict=True):
                ours, theirs = (
                    np.concatenate(x)
                    for x in (_of(one, case, component, sense), _of(other, case, component, mirrored)[::-1])
                )
                assert sign * theirs == pytest.approx(ours, abs=1e-5 * np.abs(ours).max()), (case, component)


def test_a_straight_square_span_has_the_line_girders_forces():
    loads = {"dc1": "20 kN/m", "dc2": "4 kN/m", "dw": "3 kN/m"}
    added = [{"case": "dc1", "weight": "50 kN", "at": "12.3 m"}]
    analysis = analysed(in_service(radius=None, overhang="1375 mm", loads=loads, added_loads=added))
    for case in PERMANENT:
        for component in ("moment", "shear", "reaction"):
            expected = getattr(analysis.beam("G2").permanent(case), component)
            ours = np.mean(_of(analysis, case, component), axis=0)
            assert ours == pytest.approx(expected, abs=4e-3 * expected.max()), (case, component)


@pytest.mark.slow
def test_two_girders_under_one_lane_in_the_middle_share_the_line_girders_envelopes():
    """The roadway is just as wide as the load, which is symmetric."""
    narrow = {"girders": 2, "spacing": "2 m", "overhang": "924 mm", "radius": None, "bearings": None}
    girder = SteelGirder.of(analysed(continuous((36, 45, 36), **narrow)), "G1")
    for component in ("moment", "shear", "reaction"):
        for sense in SENSES:
            expected = 1.2 / 2 * girder.live.design_lane(component, sense)
            largest = max(np.abs(girder.live.design_lane(component, each)).max() for each in SENSES)
            assert girder.effects.of("design", component, sense) == pytest.approx(expected, abs=0.012 * largest), (
                component
            )


@pytest.mark.slow
def test_the_pours_of_a_straight_bridge_give_the_line_girders_moments():
    pours = [{"from": "0 m", "to": "18 m"}, {"from": "40 m", "to": "60 m"}, {"from": "18 m", "to": "40 m"}]
    table = continuous((30, 30), radius=None, overhang="1375 mm", pours=pours)
    refined, lines = analysed(table), analysed(table | {"analysis": {"method": "line"}})
    ours, expected = (
        np.mean([[stage.moment for stage in each.effects(name).placement.stages] for name in each.framing.names], 0)
        for each in (refined, lines)
    )
    assert ours == pytest.approx(expected, abs=0.015 * np.abs(expected).max())


def test_a_free_bridge_grows_from_its_fixed_bearing_and_a_held_one_pushes():
    straight = continuous((30, 30), radius=None)
    grown = analysed(straight).loads.expansion
    assert grown["movement_along"][:, 0] == pytest.approx([-30_000, 0, 30_000], abs=1)
    assert grown["movement_across"][1] == pytest.approx([2750, 0, -2750, -5500], abs=1)
    pad = {
        "length": "300 mm",
        "width": "400 mm",
        "layers": 5,
        "layer": "12 mm",
        "cover": "0 mm",
        "shear_modulus": "1 MPa",
    }
    floating = analysed(straight | {"bearings": [{"fixity": "free", **pad}]}).loads.expansion
    assert floating["force_along"][0] == pytest.approx(1.15 * 300 * 400 / 60 * 30_000, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["moment", "reaction", "lateral_bottom", "bars", "force_across"])
def test_an_exhaustive_search_finds_the_same_worst_traffic(kind):
    analysis = analysed(continuous((24, 30), skew="15 deg"))
    for sense, sign in zip(SENSES, (1, -1), strict=True):
        ours, row, _ = ours_and_row(analysis, kind, None, sense)
        assert 0.99 < ours / Search(analysis).worst(row, sign).effect < 1.025


@pytest.mark.slow
def test_leaving_vehicles_off_far_spans_changes_nothing(monkeypatch):
    table = continuous((12, 12, 36, 18, 18, 24), girders=2, spacing="3 m", radius="400 m")
    kinds = [(kind, sense) for kind in ("moment", "shear", "reaction", "force_across") for sense in SENSES]

    def envelopes():
        traffic = deck_traffic(analysed(table))
        load = traffic.code.design_load
        return [traffic.lanes(*each, (load.truck,), load.lane, 0.33, Use()) for each in kinds]

    near = envelopes()
    monkeypatch.setattr(influence.Influence, "_reach", lambda self, *_: (0, 5))
    for ours, expected, kind in zip(near, envelopes(), kinds, strict=True):
        assert ours == pytest.approx(expected, abs=2e-3 * expected.max()), kind


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bracing": {"chords": None}}, "needs bracing.chords"),
        ({"bracing": {"depth": "1600 mm"}}, "deeper than G1"),
        ({"lines": [{"girders": ["G1"], "cross_frames": ["0 m", "12 m", "29.3125 m"]}]}, "brace on G1 at 12 m"),
        ({"cross_frames": []}, "mechanism"),
        ({"girders": 1, "spacing": None}, "two girders"),
    ],
)
def test_what_cannot_be_analysed_says_why(changes, words):
    with pytest.raises(CannotCheckError, match=words):
        analysed(shell_case("curved-single-span", **changes)).effects("G1").of("dc1", "moment")
