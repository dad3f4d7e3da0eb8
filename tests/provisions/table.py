"""Reads the table of worked values. Its format is in README.md."""

import ast
import functools
import importlib
import math
import pkgutil
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import bim_bridge_calc
from bim_bridge_calc.core.provisions import PROVISIONS

HERE = Path(__file__).parent
TOLERANCE = 1e-9
_KIP, _KGF = 4448.2216152605, 9.80665
_SIZES = {"inch": 25.4, "ft": 304.8, "m": 1000.0, "kip": _KIP, "kN": 1000.0, "deg": math.pi / 180, "mph": 447.04}
_LOADS = {"ksi": _KIP / 25.4**2, "ksf": _KIP / 304.8**2, "kcf": _KIP / 304.8**3, "klf": _KIP / 304.8}
_MATH = {name: getattr(math, name) for name in ("sqrt", "exp", "log10", "sin", "cos", "tan", "asin", "acos", "atan")}
NAMES = _SIZES | _LOADS | _MATH | {"kgf_cm2": _KGF / 100, "kgf_m3": _KGF / 1e9, "pi": math.pi, "ln": math.log}
"""All that a row may name. The units are defined here again, so that the table owes nothing to the program."""


class Row(NamedTuple):
    place: str
    arguments: dict[str, float]
    expected: float

    def holds(self, computed):
        return math.isclose(computed, self.expected, rel_tol=TOLERANCE)


class Entry(NamedTuple):
    """The rows of one formula, and the branches that no input can reach."""

    rows: list[Row]
    unreachable: set[str]


def _number(text, names):
    """Of arithmetic alone: the author of a row chooses its branch, so there is no min, max or if."""
    tree = ast.parse(text.strip(), mode="eval")
    allowed = (ast.Expression, ast.BinOp, ast.UnaryOp, ast.Constant, ast.Call, ast.Name, ast.Load)
    if not all(isinstance(node, (*allowed, ast.operator, ast.unaryop)) for node in ast.walk(tree)):
        raise ValueError(f"{text} is not plain arithmetic")
    return eval(compile(tree, "row", "eval"), {"__builtins__": {}}, names)


def _row(place, line, before):
    inputs, _, working = line.partition("->")
    arguments = {name: _number(text, NAMES) for name, _, text in (each.partition("=") for each in inputs.split())}
    *steps, last = working.split(";")
    names = dict(NAMES)
    for name, _, text in (step.partition("=") for step in steps):
        names[name.strip()] = _number(text, names)
    return Row(place, before | arguments, _number(last, names))


@functools.cache
def entries():
    """By the names that ``name_of`` gives."""
    found = defaultdict(lambda: Entry([], set()))
    for path in sorted(HERE.rglob("*.txt")):
        file = path.relative_to(HERE)
        for number, whole in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            line, place = whole.partition("#")[0].rstrip(), f"{file.as_posix()}:{number}"
            if line[:1].strip():
                name = ".".join((*file.with_suffix("").parts, line))
                entry, before = found[name], {}
            elif line.strip().startswith("unreachable "):
                entry.unreachable.add(line.strip().removeprefix("unreachable "))
            elif line:
                try:
                    entry.rows.append(_row(place, line, before))
                    before = entry.rows[-1].arguments
                except (SyntaxError, NameError, ValueError) as error:
                    raise ValueError(f"{place}: {error}") from None
    return dict(found)


def name_of(rule):
    """As in ``aashto.studs.pitch``. Provisions that share a body share its rows."""
    return f"{rule.body.__module__.removeprefix('bim_bridge_calc.').removeprefix('codes.')}.{rule.body.__name__}"


@functools.cache
def provisions():
    """Every provision of the program."""
    for module in pkgutil.walk_packages(bim_bridge_calc.__path__, "bim_bridge_calc."):
        importlib.import_module(module.name)
    return [rule for rule in PROVISIONS if rule.body.__module__.startswith("bim_bridge_calc")]


def rows_of(rule):
    return entry.rows if (entry := entries().get(name_of(rule))) else []


def computed(rule, row):
    return float(rule.compute((rule.body.__kwdefaults__ or {}) | row.arguments))


def wrong_rows(rule):
    faults = []
    for row in rows_of(rule):
        names = ((rule.body.__kwdefaults__ or {}) | row.arguments).keys()
        if odd := names ^ (rule.marks.keys() - {"return"}):
            faults.append(f"{row.place}: the row and {name_of(rule)} differ in the inputs {', '.join(sorted(odd))}")
        elif not row.holds(value := computed(rule, row)):
            faults.append(f"{row.place}: {name_of(rule)} gives {value!r}, and the row {row.expected!r}")
    return faults
