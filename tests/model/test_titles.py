"""Ids that are put together as the program runs are held to this by ``tests/workflow/test_sources.py``."""

import re

import pytest

from bim_bridge.model.titles import TITLES
from bim_bridge_calc.systems.dependence import CHECK_GROUPS
from bim_bridge_calc.systems.slab.check import CHECKS
from tests.support.corpus import ROOT

RECORDED = re.compile(r'(?:\.check|\.not_checked|\.attempt|\.limits)\(\s*((?:"[a-z_.]+",?\s*)+)|\bid="([a-z_.]+)"')


@pytest.mark.slow
def test_every_id_that_the_calculation_spells_out_has_a_title():
    texts = (path.read_text(encoding="utf-8") for path in (ROOT / "calc").rglob("*.py"))
    spelled = {
        id for text in texts for found in RECORDED.findall(text) for id in re.findall("[a-z_.]+", " ".join(found))
    }
    families = {name.partition(".")[0] for name in CHECK_GROUPS}
    ids = {id for id in spelled if "." in id and id.partition(".")[0] in families}
    ids |= {f"slab.{id}" for group in CHECKS.values() for id in group}
    assert len(ids) > 60
    assert sorted(ids - TITLES.keys()) == []
