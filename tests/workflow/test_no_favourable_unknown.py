"""Deleting a key from a failing project never gives a pass, unless the run says what it took in its place."""

import random

import pytest

from tests.support import key_deletions
from tests.support.key_deletions import at, changed, checked, keys, leaks, name_of, other_values, project

pytestmark = pytest.mark.slow

TRIED = {"cft-base": 99, "corner": 99, "slab": 3, "girder": 2, "pier": 2, "prestressed": 3}
"""How many keys are drawn from each project: all of those that are quick to check."""
ONCE_SILENT = {"girder": ("deck.overhang_bars", "splices.top_flange.filler")}


@pytest.mark.parametrize("system", TRIED)
def test_no_key_helps_in_silence_by_its_absence(tmp_path, system):
    tables = project(system)
    assert checked(tables, tmp_path).status == "pass"
    every = list(keys(tables))
    drawn = random.Random(14).sample(every, min(TRIED[system], len(every)))
    drawn += [path for path in every if name_of(path) in ONCE_SILENT.get(system, ())]
    assert {name_of(path): found for path in drawn if (found := leaks(tables, path, tmp_path))} == {}


@pytest.mark.parametrize(("system", "overload"), [("cft-base", "tube.thickness"), ("corner", "forces.moment")])
def test_a_project_that_fails_does_not_pass_without_any_one_key(tmp_path, system, overload):
    tables = project(system)
    (path,) = (path for path in keys(tables) if name_of(path) == overload)
    failing = changed(tables, path, other_values(at(tables, path))[-1])
    assert checked(failing, tmp_path).status == "fail"
    runs = {path: checked(changed(failing, path), tmp_path) for path in keys(failing)}
    passed = [path for path, results in runs.items() if results and results.status == "pass"]
    assert [name_of(path) for path in passed if not key_deletions.is_declared(runs[path], path)] == []


def test_the_search_finds_a_key_that_is_not_declared(tmp_path, monkeypatch):
    monkeypatch.setattr(key_deletions, "is_declared", lambda *_: False)
    assert leaks(project("cft-base"), ("cft_bases", 0, "forces", 0, "moment"), tmp_path) == ["210 tf*m"]
