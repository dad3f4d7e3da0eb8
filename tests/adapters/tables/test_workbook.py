import io
import zipfile

import numpy as np
import pytest
from openpyxl import load_workbook

from bim_bridge.model.results import Diagram, Profile, Schedule
from bim_bridge.model.units import FOOT, KIP, Dim, Quantity
from bim_bridge_adapters.tables import workbook
from bim_bridge_adapters.tables.workbook import write_workbook
from tests.support.report_results import AWKWARD, awkwardly_named, check, results_of, sample


def opened(results, **how):
    return load_workbook(io.BytesIO(write_workbook(results)), **how)


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def diagram(id, stations, values):
    stations, values = tuple(FOOT * x for x in stations), tuple(KIP * y for y in values)
    return Diagram(id=id, structure="Main", element="G1", unit="N", dim=Dim.FORCE, stations=stations, values=values)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["corner", "cft-base", "slab", "pier"])
def test_a_sample_has_every_check_at_every_station(name):
    results = sample(name)
    book = opened(results, read_only=True)
    rows = records(book["Checks"])
    assert sorted(row["Ratio"] or 0 for row in rows) == pytest.approx(sorted(row.ratio or 0 for row in results.checks))
    counts = {"Stations": sum(len(each.stations) for each in results.profiles), "Inputs": len(results.inputs)}
    assert all(book[title].max_row == count + 1 for title, count in counts.items() if count)


def test_forces_are_by_load_in_the_readers_units_with_both_sides_of_a_jump():
    diagrams = (diagram("shear.dc", (0, 10, 10), (5, -5, 7)), diagram("shear.dw", (10, 20), (1, 2)))
    header, *rows = opened(results_of(diagrams=diagrams, units="us"))["Forces"].values
    assert header[2:] == ("Station (ft)", "Side", "shear.dc (kip)", "shear.dw (kip)")
    expected = [(0, None, 5, None), (10, "before", -5, 1), (10, "after", 7, 1), (20, None, None, 2)]
    assert [row[2:] for row in rows] == [pytest.approx(row) for row in expected]


def test_a_table_holds_numbers_with_the_unit_in_its_heading():
    rows = (("A", (Quantity(2500.0, Dim.FORCE),)), ("B", "none"))
    book = opened(results_of(schedules=(Schedule("r", "Reactions", "Main", ("Bearing", "DC"), rows),)))
    assert list(book["Tables"].values)[2:] == [("Bearing", "DC (kN)"), ("A", 2.5), ("B", "none")]


def test_what_was_not_checked_has_no_number():
    (row,) = records(opened(results_of(check("a.b", None, reason="needs x")))["Checks"])
    assert (row["Demand"], row["Ratio"], row["Status"], row["Reason"]) == (None, None, "not checked", "needs x")


def test_awkward_names_stay_text():
    book = opened(awkwardly_named())
    assert [row["Element"] for row in records(book["Checks"])] == list(AWKWARD)
    assert [row["Name"] for row in records(book["Coverage"])] == list(AWKWARD)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_rows_beyond_a_sheet_run_on_to_the_next(monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_A_SHEET", 10)
    numbers = np.arange(15.0)
    book = opened(results_of(profiles=(Profile("a.b", "Main", "G1", None, Dim.NONE, numbers, numbers, numbers * 0),)))
    rows = [*records(book["Stations"]), *records(book["Stations 2"])]
    assert [row["Demand"] for row in rows] == list(range(15))
    assert rows[-1]["Ratio"] == "no capacity"


def test_the_same_results_give_the_same_bytes_at_any_time():
    content = write_workbook(awkwardly_named())
    assert content == write_workbook(awkwardly_named())
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
        assert b">2000-01-01T" in archive.read("docProps/core.xml")
