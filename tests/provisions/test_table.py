"""Every provision gives the values that were worked apart from it, in every branch."""

import pytest

from bim_bridge_calc.core.dimensions import Ratio
from bim_bridge_calc.core.functions import maximum, where
from bim_bridge_calc.core.provisions import Provision
from tests.provisions import branches, table
from tests.provisions.mutate import uncaught_results
from tests.provisions.table import Entry, Row, entries, name_of, provisions, wrong_rows


def test_every_row_holds():
    assert not [fault for rule in provisions() for fault in wrong_rows(rule)]


def test_every_branch_of_every_provision_has_a_row():
    assert not [fault for rule in provisions() for fault in branches.lacking(rule)], "see tests/provisions/README.md"


def test_the_table_catches_any_provision_that_is_a_tenth_out():
    assert not uncaught_results()


def test_every_row_belongs_to_a_provision():
    assert not entries().keys() - set(map(name_of, provisions()))


def _example(*, x: Ratio, y: Ratio) -> Ratio:
    return where(x > 1, maximum(x, 5), abs(y))


@pytest.mark.parametrize(
    ("rows", "lacks"),
    [
        ([], ["no row with a value"]),
        ([(9, 0, 9), (2, 0, 5), (0, -3, 3)], []),
        ([(9, 0, 9), (0, -3, 3)], ["maximum 1, term 2"]),  # the second row takes that term, and then discards it
        ([(9, 0, 9), (5, 0, 5), (0, -3, 3)], ["maximum 1, term 2"]),
        ([(9, -3, 9), (2, 0, 5)], ["abs 1, negative", "where 1, false"]),
    ],
)
def test_a_branch_without_a_row_is_found(monkeypatch, rows, lacks):
    rule = Provision(_example, "", "z", None, None, {})
    made = {name_of(rule): Entry([Row("", {"x": x, "y": y}, z) for x, y, z in rows], set())}
    for module in (table, branches):
        monkeypatch.setattr(module, "entries", lambda: made)
    said = branches.lacking(rule)
    assert len(said) == len(lacks)
    assert all(part in whole for part, whole in zip(lacks, said, strict=True))
