"""Differences that a plain comparison of volumes, sums and boxes would miss."""

import math

import pytest

from bim_bridge_adapters.remarks import accepting_line
from tests.damage.editing import Model, box, rod
from tests.damage.trial import findings, held

pytestmark = pytest.mark.slow

LIGHT = "girder-1994"
LEAN = math.tan(math.radians(30))


def along_supports(x, y, z):
    """A block of the slab sample, with its ends along the supports."""
    return [(a - LEAN * b, b) for a, b in ((x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1]))], 2, z


def cutting(pattern, *shapes):
    return lambda model: model.cut(model.pieces(pattern), *shapes)


def adding(ifc_class, shape, material="Concrete"):
    return lambda model: model.add(ifc_class, "Thing", shape, material=material)


def pier_too_short(model):
    (pier,) = model.pieces("P3")
    model.cut(model.pieces("Deck"), box((pier.low[0] - 50, pier.high[0] + 50), (-9e3, 9e3), (-9e3, pier.high[2] + 300)))


def ballast_in_a_pier(model):
    (pier,) = model.pieces("P1")
    x = pier.middle[0] - 700, pier.middle[0] + 700
    model.add(
        "IfcBuildingElementProxy", "Ballast", box(x, (-700, 700), (pier.low[2], pier.low[2] + 9e3)), material="Concrete"
    )


def stiffener_with_half_a_foot(model):
    (plate,) = model.pieces("G2 bearing stiffener 6L")
    model.cut([plate], box((29e3, 31e3), (plate.middle[1] + 10, 2000), (-1400, plate.low[2] + 120)))


def bolts_too_short(model):
    (plate,) = model.pieces("G2 splice 1 bottom flange outer plate 1")
    model.cut(
        model.pieces("G2 splice 1 bottom flange bolt")[:2], box((21e3, 23e3), (1000, 2000), (-2000, plate.high[2]))
    )


def frame_sawn_through(model):
    (frame,) = model.pieces("Cross-frame G1-G2 2")
    model.cut([frame], box((10e3, 12e3), (2500, 2540), (-2000, 100)))


HIDDEN = {
    "earth on the deck": (LIGHT, adding("IfcEarthworksFill", box((5e3, 9e3), (0, 2e3), (215, 900)), "Soil"), None),
    "a sign far out on a bracket": (LIGHT, adding("IfcSign", box((9e3, 10e3), (5e3, 10e3), (215, 700))), None),
    "a pipe in a typed allowance": (LIGHT, adding("IfcDuctSegment", box((0, 54e3), (4600, 5100), (-700, -200))), None),
    "both edge loads on one edge": (
        "slab",
        adding("IfcWall", along_supports((0, 18e3), (3800, 4200), (900, 2100))),
        None,
    ),
    "ballast in a hollow pier": ("pier", ballast_in_a_pier, None),
    "a deck clear of its pier": ("pier", pier_too_short, "a pier and the deck"),
    "a level slot through a slab": (
        "slab",
        cutting("Slab", along_supports((700, 4200), (-4300, 4300), (560, 590))),
        "web",
    ),
    "no slab over half a bearing": (
        "slab",
        cutting("Slab", along_supports((-500, -5), (-4300, -2000), (-50, 1000))),
        "a bearing and the slab",
    ),
    "a broken tendon": ("slab", cutting("Tendon W4", box((8e3, 8050), (0, 1000), (0, 900))), "the pieces of a tendon"),
    "air round a tube": (
        "cft-base",
        cutting("Footing", rod((0, 0), 550, 2, (-400, -100))),
        "concrete against the tube",
    ),
    "a seam along a tube": ("cft-base", cutting("Tube", box((200, 300), (-40, 40), (-450, 1950))), "tube"),
    "air under a flange": (
        "corner",
        cutting("Abutment", box((0, 1700), (-200, 200), (-810, -760))),
        "concrete against a flange",
    ),
    "a stiffener with half a foot": ("girder", stiffener_with_half_a_foot, "bearing stiffener"),
    "bolts that miss a plate": ("girder", bolts_too_short, "bolts and a splice plate"),
    "a frame sawn through": (LIGHT, frame_sawn_through, "the parts of a cross-frame"),
    "no haunch over most of a girder": (
        LIGHT,
        cutting("G2 haunch", box((10e3, 55e3), (1000, 2000), (-100, 10))),
        "a girder and the deck",
    ),
}


@pytest.mark.parametrize("name", HIDDEN)
def test_it_is_a_finding(tmp_path, name):
    """A finding of weight names no part."""
    sample, edit, what = HIDDEN[name]
    edit(model := Model(sample))
    assert what in {finding.what for finding in findings(model, tmp_path)}


@pytest.mark.parametrize(
    ("x", "y", "z", "length"),
    [
        ((-30e3, 25e3), (5300, 5500), (215, 4215), 25_500),
        ((24e3, 34e3), (5540, 5740), (-1500, 2500), 10_000),
        ((8e3, 45e3), (5340, 5540), (215, 4215), 37_000),
    ],
    ids=["from the approach", "hanging beside a pier", "like a barrier on one edge"],
)
def test_a_wall_is_a_load_as_far_as_it_is_on_the_bridge(tmp_path, x, y, z, length):
    adding("IfcWall", box(x, y, z))(model := Model(LIGHT))
    loads = held(model.save(tmp_path)).structure.added_loads
    assert {load.girders for load in loads} == {("G1",)}
    weight = sum(load.force or load.weight * (load.to - load.start) for load in loads)
    assert weight == pytest.approx(24.5e-6 * 200 * 4000 * length, rel=0.002)


def test_the_printed_acceptance_closes_no_deeper_cut_of_the_same_volume(tmp_path):
    def with_opening(length, depth):
        model = Model(LIGHT)
        model.cut(model.pieces("G2"), box((5000, 5000 + length), (1400, 1600), (-900, -900 + depth)))
        return model

    line = accepting_line(findings(with_opening(1500, 200), tmp_path), "si")
    closed = [
        findings(with_opening(*sizes), tmp_path, line)[0].accepted for sizes in ((1500, 200), (500, 100), (400, 700))
    ]
    assert closed == [True, True, False]
