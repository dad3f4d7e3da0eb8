"""A row takes the second run's working only if that run found the same."""

import pytest

from bim_bridge.model import Dim
from bim_bridge.model.slab import Slab
from bim_bridge.model.working import UNTRACED, Source
from bim_bridge.workflow.explaining import Rerun
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.systems import Context


def explained(*demands):
    """The row of a check whose demand is the next of ``demands`` in each run."""
    slab, left = Slab(depth="900 mm"), list(demands)

    def run(structure, _):
        log = CheckLog("Main")
        log.check("slab.depth", left.pop(0), structure.depth, Dim.LENGTH, "1")
        return log.outcome()

    (row,) = Rerun(run, slab, (), Context()).explaining(run(slab, None)).checks
    assert len(left) == len(demands) - 1
    return row


def test_the_second_run_is_made_once_and_only_when_a_working_is_asked_for():
    row = explained(450, 450)
    assert row.explain().sources[1] == row.explain().sources[1] == Source("input", "depth")


@pytest.mark.parametrize("later", [(451,), ()], ids=["differs", "fails"])
def test_a_second_run_that_differs_or_fails_leaves_the_row_and_claims_no_source(later):
    row = explained(450, *later)
    assert (row.ratio, row.explain().sources[1]) == (0.5, UNTRACED)
