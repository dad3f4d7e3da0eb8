"""Evaluates a working from its printed text, as a checker with a calculator would."""

import math

from bim_bridge.model.working import spell

CALCULATOR = {
    **{name: getattr(math, name) for name in ["sqrt", "exp", "log10", "sin", "cos", "tan", "sinh", "cosh"]},
    **{name: getattr(math, name) for name in ["asin", "acos", "atan", "floor", "ceil"]},
} | {"ln": math.log, "π": math.pi, "min": min, "max": max, "abs": abs}


def calculate(text, *, lenient=False):
    signs = {"×": "*", "−": "-", "^": "**", "≤": "<=", "≥": ">="}
    if lenient:
        signs |= {"<": "<= 1e-4 + 1.0001 *", ">": "* 1.0001 + 1e-4 >="}
        signs |= {"≤": signs["<"], "≥": signs[">"]}
    return eval(text.translate(str.maketrans(signs)), {"__builtins__": {}}, CALCULATOR)


def is_true(working, system, tolerance=1e-3):
    """Whether the printed substitution gives the printed result, and each printed condition holds."""
    printed = float(working.result.number(system))
    conditions = [spell(condition, lambda symbol: symbol.number(system)) for condition in working.conditions]
    return math.isclose(calculate(working.substitution(system)), printed, rel_tol=tolerance, abs_tol=1e-12) and all(
        calculate(condition) or calculate(condition, lenient=True) for condition in conditions
    )
