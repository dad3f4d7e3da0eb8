"""What the checks do not cover is named for what it is, and nothing long is passed over in silence."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.memory_models import along, box, bridges, element, girders, i_shape, loft, moved, only, slab

SPAN = (0, 20e3)


def plates(*extents, pieces=1):
    return [element(box(SPAN, y, z, pieces)) for y, z in extents]


def tubs(top):
    return [
        item
        for y in (-2000, 2000)
        for item in plates(
            *(((y + side - 7, y + side + 7), (-1000, 0)) for side in (-800, 800)),
            ((y - 850, y + 850), (-1025, -1000)),
            *(((y + a, y + b), (0, 20)) for a, b in top),
        )
    ]


def opened():
    """Over a third of the span, which is no local defect."""
    flanges = [
        item for y in (0, 3000) for item in plates(((y - 150, y + 150), (0, 20)), ((y - 200, y + 200), (-1030, -1000)))
    ]
    pieces = [
        ((0, 3000), (-1000, 0)),
        ((3000, 9600), (-1000, -700)),
        ((3000, 9600), (-300, 0)),
        ((9600, 20e3), (-1000, 0)),
    ]
    return flanges + [element(*(box(x, (y - 6, y + 6), z) for x, z in pieces)) for y in (0, 3000)]


def member(x0, z0, x1, z1, y):
    return element(
        loft(
            *(
                [(x, y + a, z + b) for a, b in ((-100, 0), (100, 0), (100, 250), (-100, 250))]
                for x, z in ((x0, z0), (x1, z1))
            )
        )
    )


def warren():
    return [
        member(x, 2500 * (n % 2), x + 2500, 2500 * (1 - n % 2), y)
        for y in (-4200, 4200)
        for n, x in enumerate(range(0, 20_000, 2500))
    ]


def arch():
    xs = np.linspace(0, 20e3, 11)
    zs = 4000 * (1 - (xs / 10e3 - 1) ** 2)
    return [member(xs[n], zs[n], xs[n + 1], zs[n + 1], y) for y in (-4200, 4200) for n in range(10)]


def stepped():
    depths = ((0, 1000), (14e3, 1000), (14_001, 1600), (20e3, 1600))
    return [element(loft(*([(x, *p) for p in i_shape(y, depth)] for x, depth in depths))) for y in (0, 3000)]


CASES = {
    "curved": lambda: moved(
        plates(*(((y - 200, y + 200), (-900, 20)) for y in (-2000, 0, 2000)), pieces=20),
        lambda x, y, z: (x, y + (x - 10e3) ** 2 / 6e5, z),
    ),
    "kinked": lambda: moved(girders(0, 10e3) + girders(10e3, 20e3), lambda x, y, z: (x, y + 0.03 * abs(x - 10e3), z)),
    "box": lambda: tubs([(-900, 900)]),
    "tub": lambda: tubs([(-950, -650), (650, 950)]),
    "precast": lambda: girders(top=(900, 180), web=180, bottom=(650, 220)),
    "solid": lambda: plates(*(((y - 200, y + 200), (-900, 20)) for y in (-2000, 0, 2000))),
    "truss": lambda: girders() + warren(),
    "arch": lambda: girders() + arch(),
    "in a step": stepped,
    "longitudinal stiffener": lambda: girders() + plates(((6, 156), (-300, -200))),
    "cover plate": lambda: girders() + plates(((-170, 170), (-1050, -1030)), ((-150, 150), (-1070, -1050))),
    "opening": opened,
    "no web from 9.00 m to 12.00 m": lambda: (
        girders(offsets=(3000, -3000)) + girders(0, 9e3, (0,)) + girders(12e3, 20e3, (0,))
    ),
    "no top flange": lambda: [
        *girders(offsets=(3000, -3000)),
        *plates(((-6, 6), (-1000, 0)), ((-200, 200), (-1030, -1000))),
    ],
    "not in line": lambda: girders(offsets=(3000, -3000)) + girders(0, 17e3, (0,)),
}


@pytest.mark.parametrize("reason", CASES)
def test_it_is_named_and_never_checked(reason):
    found = only([*CASES[reason](), slab(z=(200, 400) if reason == "precast" else (20, 220))])
    assert any(reason in each for each in found.not_covered), found.not_covered
    assert found.summary["curved"] == (reason in ("curved", "kinked"))
    assert found.claims


def test_a_box_counts_as_one_girder():
    summary = only([*CASES["box"](), slab()]).summary
    assert (summary["girders"], summary["spacing"], summary["spans"]) == (2, [4000], [20e3])


@pytest.mark.parametrize(("items", "form"), [(warren, "truss"), (arch, "arch")])
def test_a_truss_or_an_arch_without_girders(items, form):
    found = only(items())
    assert (found.summary["form"], len(found.claims)) == (form, len(items()))


@pytest.mark.parametrize("pieces", [1, 20])
def test_a_long_stranger_among_the_girders_is_a_gap(pieces):
    marks = np.linspace(0, 20e3, pieces + 1)
    stranger = [element(box(marks[n : n + 2], (1400, 1600), (-500, -300))) for n in range(pieces)]
    assert "is not understood" in only([*girders(), slab(), *stranger]).gaps[0]


def test_a_deck_that_does_not_match_its_girders_is_a_gap():
    assert "no deck over it" in only([*girders(), slab(x=(0, 15e3))]).gaps[0]
    assert "girders may be missing" in only([*girders(), slab(x=(0, 40e3))]).gaps[0]


def test_cross_girders_do_not_turn_the_bridge():
    across = moved(girders(-5990, 5990, range(0, 20_001, 2500), depth=600), lambda x, y, z: (y, x, z))
    found = only([*girders(offsets=(6000, -6000), depth=1800), *across, slab(y=(-7000, 7000))])
    assert (found.structure.girders, found.structure.spacing, found.structure.spans) == (2, (12e3,), (20e3,))


def test_a_lone_girder_stands_for_all():
    bridge = only(girders(offsets=(0,))).structure
    assert (bridge.girders, bridge.lines, bridge.segments[0].to) == (None, (), 20e3)


def test_slabs_piers_and_walls_are_left_alone():
    caps = [element(box((x, x + 1200), (-6000, 6000), (-1200, 20)), ifc_class="IfcBeam") for x in (0, 9400, 18_800)]
    wall = element(along([(4000, 220), (4010, 220), (4010, 3000), (4000, 3000)], *SPAN))
    assert bridges([slab(), *caps, wall]) == ()
    assert bridges([]) == ()


def test_a_deck_in_the_wrong_place_is_pointed_out_and_not_used():
    found = only([*girders(), replace(slab(x=(500e3, 520e3)), ifc_class="IfcSlab")])
    assert found.structure.deck is None
    assert any("lies 500.00 m from the girders" in each for each in found.warnings)
