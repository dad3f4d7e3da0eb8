"""Every value in every working of the samples has a meaning and a source, and the source holds that very value."""

import math
from collections import Counter

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model import is_among, unit, unnumbered
from bim_bridge.model.titles import TITLES
from bim_bridge.model.working import UNTRACED, Symbol, spell, symbols_of
from tests.support.haunched_bridge import STIFFENER, checked, haunched, segments
from tests.support.printed_workings import calculate
from tests.support.project_folders import SAMPLES, typed_project
from tests.support.report_results import sample

pytestmark = pytest.mark.slow
NAMES = sorted(path.parent.name for path in SAMPLES.glob("*/project.toml"))
MOST_UNTRACED = 0.01
"""The share of a sample's values that may rest, wholly or in part, on a number whose trail is lost."""


def internal(symbol):
    return symbol.value * unit(symbol.published or "").size


class Tables:
    """What the results hold under each source."""

    def __init__(self, results):
        self.results, self.numbers = results, {}
        for row in results.inputs:
            self.numbers.setdefault(row.key, []).extend(np.ravel(row.value).tolist())
        for row in results.values:
            self.numbers.setdefault((row.id, row.element, row.station), []).append(row.value)
        for row in results.diagrams:
            for station, value in zip(row.stations, row.values, strict=True):
                self.numbers.setdefault((row.id, row.element, station), []).append(value)
        for table in (each for each in results.schedules if each.name.startswith("sections-")):
            self.numbers[table.name] = [cell[0].value for row in table.rows for cell in row[3:] if cell]

    def under(self, source):
        """The numbers that a source may stand for; None if the results do not hold it."""
        if source.kind == "step":
            return [internal(source.step.result)]
        if source.kind == "table":
            return (
                self.numbers.get(source.name) or self.numbers[source.name, source.element, *(source.stations or [None])]
            )
        if source.kind == "input":
            return self.numbers[source.name]
        if source.formula is not None and all(
            len(set(self.under(x.source) or ())) == 1 for x in symbols_of(source.formula)
        ):
            return [calculate(spell(source.formula, lambda term: repr(float(self.under(term.source)[0]))))]
        return None

    def has_key(self, key):
        return any(is_among(key.split(".")[0], unnumbered(row.key).split(".")) for row in self.results.inputs)


def walk(results):
    """Counts the distinct values by the kind of their source."""
    tables, values = Tables(results), {}
    for row in (*(check for check in results.checks if check.ratio is not None), *results.ratings):
        steps = row.explain()
        for number, step in enumerate(steps):
            assert step.result.meaning, step
            for symbol in (each for part in (step.expression, *step.conditions) for each in symbols_of(part)):
                assert symbol.meaning, (step.title, symbol)
                used = symbol.source.parts if symbol.source.is_arithmetic else [symbol.source]
                assert all(part.step in steps[:number] for part in used if part.step), (step.title, symbol)
                values[step, symbol] = symbol
        if hasattr(row, "demand"):
            for name, source in zip(("demand", "capacity"), steps.sources, strict=True):
                values[name, source] = Symbol(name, getattr(row, name), source=source)
    kinds = Counter()
    for symbol in values.values():
        source, value = symbol.source, internal(symbol)
        if (held := tables.under(source)) is not None:
            size = abs if symbol.name == "demand" else float
            assert any(math.isclose(size(each), size(value), rel_tol=2e-5, abs_tol=1e-6) for each in held), (
                symbol,
                held,
            )
            kinds["held against its source"] += 1
        assert all(
            tables.has_key(part.name) for part in source.parts if source.is_arithmetic and part.kind == "input"
        ), symbol
        kinds["untraced" if source.is_arithmetic and UNTRACED in source.parts else source.kind] += 1
        kinds["all"] += 1
    return kinds


@pytest.mark.parametrize("name", NAMES)
def test_every_value_of_a_sample_has_a_meaning_and_a_true_source(name):
    results = sample(name)
    kinds = walk(results)
    print(name, dict(kinds.most_common()))
    assert kinds["untraced"] <= MOST_UNTRACED * kinds["all"]
    assert kinds["held against its source"] > kinds["all"] / 3
    assert {row.id for row in results.checks} <= TITLES.keys()


def test_so_has_every_value_of_a_stiffened_web_of_varying_depth():
    results = checked(haunched(segments=segments("straight", web=14), longitudinal_stiffeners=[STIFFENER]))
    own = [row for row in results.checks if row.element == "G2" and row.id.startswith(("girder", "stiffeners"))]
    kinds = walk(results.model_copy(update={"checks": own}))
    assert kinds["untraced"] <= 2 * MOST_UNTRACED * kinds["all"]
    assert {row.id for row in results.checks} <= TITLES.keys()


def test_so_has_every_value_of_a_rating(tmp_path):
    kinds = walk(bim_bridge.rate(typed_project(tmp_path, "girder")))
    assert kinds["untraced"] <= 2 * MOST_UNTRACED * kinds["all"]
