"""A quick few of the random edits; ``python -m tests.damage`` tries a thousand."""

import pytest

from tests.damage import trial

pytestmark = pytest.mark.slow

QUICK = [seed for seed in range(28) if trial.NAMES[seed % len(trial.NAMES)] in ("corner", "cft-base", "girder-1994")]


@pytest.mark.parametrize("seed", [*QUICK, 0, 8, 20])
def test_damage_never_leaves_the_verdict_as_it_was(tmp_path, seed):
    assert trial.run(seed, tmp_path).outcome in (trial.FOUND, trial.LOADED, trial.OTHERWISE)


@pytest.mark.parametrize("seed", QUICK[:6])
def test_a_harmless_edit_leaves_it_alone(tmp_path, seed):
    assert trial.run(seed, tmp_path, harmless=True).outcome == trial.UNNOTICED


def test_a_bar_that_is_drawn_through_a_drain_still_counts(tmp_path):
    tried = trial.run(56, tmp_path, harmless=True)
    assert (tried.sample, tried.edit, tried.outcome) == ("girder", "scupper", trial.UNNOTICED)
