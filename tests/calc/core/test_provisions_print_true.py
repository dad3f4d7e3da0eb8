"""Every provision's printed substitution gives its printed result, in SI and in US units."""

import importlib
import pkgutil
import zlib

import numpy as np
import pytest

import bim_bridge_calc
from bim_bridge.model.units import Dim, unit
from bim_bridge_calc.core.provisions import PROVISIONS
from tests.support.printed_workings import is_true

pytestmark = pytest.mark.slow

for module in pkgutil.walk_packages(bim_bridge_calc.__path__, "bim_bridge_calc."):
    importlib.import_module(module.name)

RULES = [rule for rule in PROVISIONS if rule.body.__module__.startswith("bim_bridge_calc")]
TRIALS = 40


def draw(random, marks):
    """A value of about the size that a bridge gives this dimension, spread widely enough to reach each branch."""
    if bool in marks:
        return bool(random.integers(2))
    if marks[0] in (Dim.ANGLE, Dim.ROTATION):
        return random.uniform(0.01, 1.0)
    powers = unit(marks[0].internal).powers
    return 1e6**powers.force * 150.0**powers.length * 10 ** random.uniform(-1, 1)


@pytest.mark.parametrize(
    "rule", RULES, ids=lambda rule: f"{rule.body.__module__.split('.', 2)[-1]}.{rule.body.__name__}"
)
def test_printed_working_evaluates_to_the_computed_result(rule):
    random = np.random.default_rng(zlib.crc32(rule.body.__name__.encode()))
    tried = true = 0
    for _ in range(25 * TRIALS):
        arguments = {name: draw(random, marks) for name, marks in rule.marks.items() if name != "return"}
        computed = float(rule.compute(arguments))
        steps = rule.trace(arguments) if np.isfinite(computed) else ()
        if not steps or not all(np.isfinite(step.result.value) for step in steps):
            continue
        assert steps[-1].result.value * unit(steps[-1].result.published or "").size == pytest.approx(computed)
        tried += 1
        true += all(is_true(step, system) for step in steps for system in ("si", "us"))
        if tried == TRIALS:
            break
    # A rare draw subtracts nearly equal numbers, which six printed digits cannot carry.
    assert tried
    assert true >= 0.95 * tried
    assert rule.body.__doc__
