"""Each system lists the keys that it lacks apart from the checks that need them. The two must agree."""

import random
import re

import pytest

from bim_bridge.model.fields import TYPED
from bim_bridge.model.project import Project
from bim_bridge_calc.systems.system import Context
from bim_bridge_calc.systems.table import SYSTEMS
from tests.support.key_deletions import changed, keys, name_of, project

pytestmark = pytest.mark.slow

TRIED = {"cft-base": 99, "corner": 99, "slab": 6, "girder": 14, "prestressed": 14}
ASKED_LATE = ("abutment.above",)
"""The checks run without these on a premise that they state, so init leaves them out."""


def without_one_key(name):
    tables = project(name)
    outside_lists = [path for path in keys(tables) if not any(isinstance(part, int) for part in path[2:])]
    for path in random.Random(15).sample(outside_lists, min(TRIED[name], len(outside_lists))):
        try:
            yield name_of(path), getattr(Project.model_validate(changed(tables, path), context=TYPED), path[0])[0]
        except ValueError:
            continue


@pytest.mark.parametrize("name", TRIED)
def test_a_key_that_a_check_needs_is_one_that_init_asks_for(name):
    needed = 0
    for key, structure in without_one_key(name):
        (system,) = (each for each in SYSTEMS if isinstance(structure, each.model))
        reasons = " ".join(row.reason or "" for row in system.check.run(structure, Context()).checks)
        if re.search(rf"needs {re.escape(key)}(?![\w.])", reasons) and key not in ASKED_LATE:
            needed += 1
            assert any(missing.key.startswith(key) for missing in system.check.needs(structure)), key
    assert needed
