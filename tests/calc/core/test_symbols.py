"""Every symbol that a provision can print has a meaning, in any branch."""

import importlib
import inspect
import pkgutil
import re

import bim_bridge_calc
from bim_bridge_calc.core.provisions import PROVISIONS


def test_every_argument_and_every_named_local_has_a_meaning():
    for module in pkgutil.walk_packages(bim_bridge_calc.__path__, "bim_bridge_calc."):
        importlib.import_module(module.name)
    rules = [rule for rule in PROVISIONS if rule.body.__module__.startswith("bim_bridge_calc")]
    lacking = {
        f"{rule.body.__module__.split('.', 2)[-1]}: {symbol}"
        for rule in rules
        for symbol in (*rule.marks, *re.findall(r'\blet\(\s*"([^"]+)"', inspect.getsource(rule.body)))
        if symbol != "return" and not rule.meaning(symbol.rstrip("_"))
    }
    assert len(rules) > 600
    assert not lacking, f"add these to SYMBOLS in their modules: {sorted(lacking)}"
