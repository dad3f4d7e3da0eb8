"""The paper's slab against a separate computation of it, and against OpenSeesPy."""

import numpy as np
import pytest

from tests.support import slab_bridges
from tests.verification.section_slab import FIGURES, computed, findings, markdown

OURS = [id for id in FIGURES["values"] if not id.startswith("solid_")]


def test_every_figure_is_within_its_tolerance():
    expected = {id: pytest.approx(FIGURES["values"][id][0], rel=FIGURES["values"][id][1], abs=1e-9) for id in OURS}
    assert {id: computed()[id] for id in OURS} == expected


def test_the_tendon_stress_in_service_has_the_later_loads_too():
    added = 200 / 29.8 * (130e6 + 450e6) * 250 / 5.74258e10
    assert computed()["web_check.ratio.tendon_service_as_checked"] == pytest.approx(
        (2400e3 / 2369 + added) / (0.6 * 1860), 1e-5
    )


def test_the_findings_of_the_paper_that_reproduce():
    ratios = [ratio for _, ratio in findings().values()]
    assert ratios[:2] == pytest.approx([1.2, 1.2], rel=0.08)
    assert ratios[4] == pytest.approx(3, rel=0.15)
    assert ratios[7:10] == pytest.approx([1, 1, 1], rel=0.05)
    assert markdown().startswith("## ")


def test_the_grillage_matches_opensees():
    grillage, theirs = slab_bridges.deck().grid.grillage, FIGURES["opensees"]
    loads = np.zeros((3 * len(grillage.nodes), 1))
    loads[3 * theirs["node"]] = 1e5
    moved = grillage.solve(loads)
    shear, moment, torque = (grillage.to_forces @ moved).reshape(-1, 6)[::12, :3].T
    for name, ours in {"deflections": moved[::24, 0], "shear": shear, "moment": moment, "torque": torque}.items():
        assert ours == pytest.approx(theirs[name], rel=1e-3, abs=1e-6)
