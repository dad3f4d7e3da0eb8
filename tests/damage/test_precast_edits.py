"""Local edits of the prestressed sample's model."""

import numpy as np
import pytest

from tests.damage import trial
from tests.damage.editing import Model, box, rod
from tests.damage.edits import about
from tests.damage.precast_edits import SAMPLE

pytestmark = pytest.mark.slow
ROW = "G2 span 1 strand, row 1"


def read(model, folder):
    """The keys of G2 in the first span."""
    return trial.held(model.save(folder)).structure.line("G2").by_span[0]


@pytest.mark.parametrize("seed", range(6))
def test_damage_never_leaves_the_verdict_as_it_was(tmp_path, seed):
    assert trial.run(seed, tmp_path, sample=SAMPLE).outcome in (trial.FOUND, trial.LOADED, trial.OTHERWISE)


@pytest.mark.parametrize("seed", range(2))
def test_a_harmless_edit_leaves_it_alone(tmp_path, seed):
    assert trial.run(seed, tmp_path, harmless=True, sample=SAMPLE).outcome == trial.UNNOTICED


@pytest.mark.parametrize(
    ("ifc_class", "name", "manner", "debonded"),
    [
        ("IfcTendonConduit", "Tube", 0, 8),
        ("IfcPipeSegment", "Tube", 1, 8),
        ("IfcBuildingElementProxy", "Tube", 2, 8),
        ("IfcReinforcingBar", "Debonding sleeve", 0, 8),
        ("IfcReinforcingBar", "Bar", 0, 0),
    ],
)
def test_a_sleeve_of_any_class_debonds_its_strand(tmp_path, ifc_class, name, manner, debonded):
    model = Model(SAMPLE, trial.MANNERS[manner])
    for strand in model.pieces(ROW):
        model.add(ifc_class, name, rod(strand.middle[1:], 19, 0, (strand.low[0], strand.low[0] + 7000)))
    rows = read(model, tmp_path).strands
    assert sum(row.count for row in rows if row.debonded == pytest.approx((7000, 0), abs=2)) == debonded


def test_a_tie_across_the_strands_is_no_sleeve(tmp_path):
    model = Model(SAMPLE)
    x, y, z = np.mean([strand.middle for strand in model.pieces(ROW)], axis=0)
    model.add("IfcBuildingElementProxy", "Tie", rod((z, x - 5000), 12, 1, about(y + 75, 100)))
    assert sum(row.count for row in read(model, tmp_path).strands if row.debonded) == 2


@pytest.mark.parametrize("level", [-1000, -650, -350])
def test_a_stirrup_that_is_cut_at_any_level_does_not_count(tmp_path, level):
    model = Model(SAMPLE)
    stirrup = model.pieces("G2 span 1 stirrup")[28]
    model.cut([stirrup], box(about(stirrup.middle[0], 40), about(stirrup.middle[1], 300), about(level, 60)))
    assert max(zone.spacing for zone in read(model, tmp_path).stirrups) == pytest.approx(2 * 254)
