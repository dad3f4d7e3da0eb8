import re

import pytest

from bim_bridge.model.formatting import format_ratio
from bim_bridge.model.results import Check
from bim_bridge_calc.systems.cft_base.system import CFT_BASE
from bim_bridge_calc.systems.editing import edited
from bim_bridge_calc.systems.remedies import NO_CURE, NOT_SOUGHT, Change, Search
from bim_bridge_calc.systems.system import Context
from bim_bridge_calc.systems.table import CORNER
from tests.support.corners_and_tube_bases import base, corner

HEAVY_SHEAR = {"limit_state": "ultimate", "moment": "1000 kN*m", "shear": "4000 kN", "axial": "100 kN"}


def row(id, ratio):
    status = "not_checked" if ratio is None else "fail" if ratio > 1 else "pass"
    return Check(id=id, structure="", ratio=ratio, status=status)


def cure(checks, **settings):
    """A structure that is one size, from 10 up to 40."""
    ladder = [Change((f"size {size}",), size, size - 10) for size in range(11, 41)]
    search = Search(checks(10), lambda size, rows: checks(size), checks, **settings)
    return search.cure(checks(10)[:1], lambda rows: [[ladder]])[None, "a", None]


@pytest.mark.parametrize("power", [0.5, 1, 3])
@pytest.mark.parametrize("needed", [11, 17, 40])
def test_the_least_size_is_found(needed, power):
    assert cure(lambda size: [row("a", (needed / size) ** power)]) == ((f"size {needed}",), (" gives 1.000",), 1)


def test_a_check_that_can_no_longer_be_made_is_not_cured():
    assert cure(lambda size: [row("a", 2.0 if size == 10 else None)]) == NO_CURE


def test_harm_is_named_but_not_what_failed_before():
    remedy = cure(
        lambda size: [row("a", 20 / size), row("b", size / 16), row("c", 3), row("d", 0.5 if size == 10 else None)]
    )
    assert remedy.effect[-1] == "; but then b fails (1.250), d is not checked"


def test_a_corner_whose_studs_were_placed_is_told_that_more_need_a_new_layout():
    rows = [{"face": "top", "along": "1 m", "across": "0 m"}]
    placed = corner(studs={"count": None, "groups": rows})
    outcome = CORNER.remedy(placed, Context(), CORNER.check.run(placed, Context()))
    assert "(leave studs.groups out)" in next(each.remedy for each in outcome.checks if each.id == "corner.studs")


def test_it_says_when_it_has_stopped_looking():
    assert cure(lambda size: [row("a", 20 / size)], runs_left=0) == NOT_SOUGHT


@pytest.mark.slow
@pytest.mark.parametrize(
    ("system", "make", "id", "key", "weak", "step"),
    [
        (CORNER, corner, "corner.moment", "embedment", 800.0, 50),
        (CORNER, lambda: corner(forces=[HEAVY_SHEAR]), "corner.shear", "girder.web.thickness", 10.0, 2),
        (CORNER, corner, "corner.studs", "studs.count", 60, 1),
        (CFT_BASE, base, "cft_base.stronger_than_column", "embedment", 350.0, 25),
    ],
)
def test_embedded_connections(system, make, id, key, weak, step):
    def checked(value):
        return system.check.run(edited(make(), {key: value}), Context())

    def worst(outcome):
        return max((each for each in outcome.checks if each.id == id), key=lambda each: each.ratio)

    remedy = worst(system.remedy(edited(make(), {key: weak}), Context(), checked(weak))).remedy
    new = type(weak)(re.search(r"→ (\d+)", remedy)[1])
    assert f"gives {format_ratio(worst(checked(new)).ratio)}" in remedy
    assert worst(checked(new - step)).status == "fail"
