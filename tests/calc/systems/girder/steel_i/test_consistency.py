import pytest

from bim_bridge_calc.systems.girder.steel_i.consistency import problems
from tests.support.plain_bridge import PLATES, plain
from tests.support.typed_bridges import example2, typed


def segments(*ends):
    return [{"to": f"{end} m", **PLATES} for end in ends]


def test_sound_and_partly_known_bridges_have_no_problems():
    fanned = plain(skew=["-10 deg", "0 deg", "30 deg"])
    assert not any(map(problems, (plain(), example2(), fanned, typed({}), plain(spans=None), plain(girders=None))))


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"segments": segments(20, 55)}, "segments", "stop at 55 m"),
        ({"segments": segments(40, 20, 60)}, "segments", "out of order"),
        ({"segments": segments(75)}, "segments", "off the girder"),
        ({"lines": [{"girders": "G2", "segments": segments(50)}]}, "segments", "on G2"),
        ({"spacing": ["2 m", "3 m"]}, "spacing", "2 values"),
        ({"spacing": []}, "spacing", "0 values"),
        ({"overhang": ["1 m"] * 3}, "overhang", "3 values"),
        ({"skew": ["0 deg"] * 2}, "skew", "2 values"),
        ({"skew": "90 deg"}, "skew", "along the bridge"),
        ({"skew": ["80 deg", "-80 deg", "0 deg"]}, "skew", "cross"),
        ({"joints": [3]}, "joints", "not an inner one"),
        ({"lines": [{"girders": "G6"}]}, "lines", 'no girder "G6"'),
        ({"lines": [{"girders": "G1", "spans": "60 m"}]}, "lines", "number of spans"),
        ({"cross_frames": ["70 m"]}, "cross_frames", "off the girder"),
        ({"splices": [{"at": "60 m"}]}, "splices", "off the girder"),
        ({"splices": [{"at": "20 m"}] * 2}, "splices", "same station"),
        ({"bearing_stiffeners": [{"supports": 4}]}, "bearing_stiffeners", "no support 4"),
        ({"roadway": "12.5 m"}, "roadway", "room for 12 m"),
        ({"barriers": [{"width": "800 mm"}]}, "roadway", "room for 10.4 m"),
        ({"load_modifier": 0.8}, "load_modifier", "0.8"),
        ({"deck": {"structural_thickness": "250 mm"}}, "deck.structural_thickness", "more than"),
        ({"deck": {"bars": [{"area": "1 mm2/mm", "depth": "300 mm"}]}}, "deck.bars", "below the slab"),
        ({"pours": [{"from": "0 m", "to": "50 m"}]}, "pours", "from 50 m"),
        ({"pours": [{"from": "0 m", "to": "40 m"}, {"from": "30 m", "to": "60 m"}]}, "pours", "twice"),
        ({"section_loss": [{"plate": "web", "from": "0 m", "to": "1 m", "loss": "14 mm"}]}, "section_loss", "nothing"),
        ({"forces": [{"at": "9 m", "reaction": {"dw": "1 kN"}}]}, "forces", "no support"),
        ({"forces": [{"at": "9 m", "shear": {"dw": "1 kN"}}] * 2}, "forces", "twice"),
        ({"forces": [{"at": "9 m", "shear": {"live_max": "1 kN", "live_min": "9 kN"}}]}, "forces", "below the least"),
        ({"owner": {"load_factors": [{"combination": "Fatigue", "live": 1.0}]}}, "owner.load_factors", "no Fatigue"),
    ],
)
def test_each_inconsistency_is_named_once(changes, key, words):
    ((found, cause, remedy),) = problems(plain(**changes))
    assert found == key
    assert words in cause
    assert remedy.endswith(".")
