"""A difference between model and calculation, in every output."""

import io
import json
import tomllib
from xml.etree import ElementTree

import ifcopenshell.util.element
import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from ifctester import ids

from bim_bridge.cli.changes import print_changes
from bim_bridge.cli.summary import print_results
from bim_bridge.model.fields import TYPED
from bim_bridge.model.parsing import parse_quantity
from bim_bridge.model.results import Finding, Input, Place, Results
from bim_bridge.model.structure import Acceptance
from bim_bridge.model.units import Dim
from bim_bridge.workflow.comparing import compare
from bim_bridge_adapters import remarks
from bim_bridge_adapters.ids.write import checks_pass
from bim_bridge_adapters.ifc.annotate import annotate
from bim_bridge_adapters.junit.write import write_junit
from bim_bridge_adapters.report import differences, listings
from bim_bridge_adapters.tables.workbook import write_workbook
from tests.support.model_differences import SEVERED, damaged, differing, severed, void
from tests.support.project_folders import SAMPLES
from tests.support.review_results import errors, opened, run_of

MODEL = SAMPLES / "girder" / "model.ifc"


@given(
    st.floats(1e-3, 1e12),
    st.floats(-5e3, 1e6),
    st.floats(0, 1e5),
    st.sampled_from([Dim.VOLUME, Dim.FORCE, Dim.LENGTH]),
    st.sampled_from(["si", "us"]),
)
def test_the_line_to_paste_is_read_back_as_holding_the_difference_and_little_more(size, start, length, dim, units):
    place = Place(start=start, end=start + length, size=size, point=(0, 0, 0))
    finding = Finding(key="model.x", structure="M", model=size, project=None, unit=dim.internal, places=(place,))
    (table,) = tomllib.loads(remarks.accepting_line([finding], units))["accept"]
    entry = Acceptance.model_validate(table, context=TYPED)
    assert "element" not in table
    assert size <= parse_quantity(entry.model[0], dim) <= 1.0101 * size
    assert start - 10.1 <= entry.start <= start
    assert place.end <= entry.to <= place.end + 10.1


@pytest.mark.slow
def test_the_terminal_gives_each_open_difference_its_line_and_lists_weights_and_what_is_too_small(capsys):
    print_results(damaged(), (), ())
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert [line for line in lines if line.startswith("accept =")] == [
        f"accept = [{SEVERED}]",
        'accept = [{ key = "model.missing", model = "0.24 m3", from = "40 m", to = "42 m" }]',
    ]
    assert "model.missing (G2): it differs by 0.00352 m³ near 30 m; accepted" in lines
    assert {"span 1 2500 kN 2400 kN", "span 2 2600 kN unknown"} <= set(lines)
    assert "near 20 m" in lines[lines.index("Too small to matter") + 1]


@pytest.fixture(scope="module")
def checked():
    return annotate(MODEL.read_bytes(), MODEL.name, damaged())


@pytest.mark.slow
def test_the_checked_model_has_each_difference_on_its_element_and_stays_valid(checked):
    model, (cut, hole, _) = opened(checked), damaged().findings
    found = ifcopenshell.util.element.get_psets(model.by_guid(cut.guids[0]))["BimBridge_Finding"]
    assert (found["Status"], found["Key"], found["Size"], found["Unit"]) == ("open", "model.missing", 3.5204e6, "mm3")
    assert (found["From"], found["To"], found["Accept"]) == (13000, 13400.4, f"accept = [{SEVERED}]")
    assert [found[axis] for axis in "XYZ"] == pytest.approx(cut.places[0].point)
    assert (
        "0.24 m³"
        in ifcopenshell.util.element.get_psets(model.by_guid(hole.guids[0]))["BimBridge_Finding"]["Description"]
    )
    assert set(MODEL.read_bytes().splitlines()) <= set(checked.splitlines())
    assert errors(checked) == errors(MODEL.read_bytes())
    assert b"BimBridge_Finding" not in annotate(checked, MODEL.name, differing())


def test_an_element_with_several_differences_has_a_set_for_each_and_the_open_first():
    results = differing(severed(12000.0, accepted=True), severed())
    model = opened(annotate(MODEL.read_bytes(), MODEL.name, results))
    sets = ifcopenshell.util.element.get_psets(model.by_guid(results.findings[0].guids[0]))
    assert [sets[name]["Status"] for name in ("BimBridge_Finding", "BimBridge_Finding2")] == ["open", "accepted"]


@pytest.mark.slow
def test_the_ids_of_results_names_an_open_finding(checked, tmp_path):
    (tmp_path / "pass.ids").write_bytes(checks_pass())
    specifications = ids.open(str(tmp_path / "pass.ids"), validate=True)
    specifications.validate(opened(checked))
    assert "No element has an open finding" in [each.name for each in specifications.specifications if not each.status]


def test_junit_has_a_case_of_its_own_for_each_difference():
    cases = list(ElementTree.fromstring(write_junit(damaged())).iter("testcase"))
    found = [each for each in cases if each.get("name").startswith("finding")]
    assert len({(each.get("classname"), each.get("name")) for each in found}) == 3
    assert [each[0].tag for each in found] == ["error", "error", "system-out"]
    assert SEVERED in found[0][0].text


@pytest.mark.slow
def test_the_workbook_has_a_row_for_each_place_and_for_each_weight():
    book = openpyxl.load_workbook(
        io.BytesIO(write_workbook(damaged().model_copy(update={"checks": (), "profiles": ()})))
    )
    header, *rows = book["Differences"].values
    assert [row[header.index("Status")] for row in rows] == ["open", "open", "accepted", "negligible"]
    assert rows[0][4:8] == (pytest.approx(0.0035204), "m³", 13, pytest.approx(13.4004))
    assert list(book["Weights"].values)[1][1:] == ("span 1", 2500, 2400)


def as_saved(*findings):
    return Results.model_validate(json.loads(run_of(findings=findings).model_dump_json()))


def test_diff_lists_a_difference_that_is_new_or_has_grown_and_one_that_is_closed(capsys):
    old = as_saved(severed(), void(), severed(30000.0), severed(45000.0))
    new = as_saved(severed(size=5e6), void(guids=("new",)), severed(30000.0, accepted=True), severed(5000.0))
    changes = compare(old, new)
    assert [(row["model"], row["old_model"]) for row in changes["findings"]] == [(5e6, 3.5204e6), (3.5204e6, None)]
    closed = [(row["places"][0]["start"], row["accepted"]) for row in changes["closed_findings"]]
    assert closed == [(30000, True), (45000, False)]
    print_changes(changes, "si")
    assert "(0.00352 m³ -> 0.005 m³)" in capsys.readouterr().out


def test_diff_tells_two_differences_at_one_station_apart():
    flange = severed()
    web = severed(size=1e6, places=(flange.places[0].model_copy(update={"point": (0.0, 0.0, 500.0)}),))
    changes = compare(as_saved(flange, web), as_saved(web))
    assert (changes["findings"], [row["model"] for row in changes["closed_findings"]]) == ([], [flange.model])


def test_diff_counts_the_loads_weighed_in_the_model_so_that_they_bury_no_other_change(capsys):
    keys = [f"added_loads[{n}].{key}" for n in range(1, 51) for key in ("weight", "to")]
    inputs = [Input(key=key, structure="Main", value=1.0, origin="model") for key in (*keys, "deck.thickness")]
    print_changes(compare(run_of(), run_of(inputs=tuple(inputs))), "si")
    said = capsys.readouterr().out
    assert ("deck.thickness: absent" in said, "Main: 50 loads came" in said, "added_loads" in said) == (
        True,
        True,
        False,
    )


def test_an_added_load_is_one_row_of_the_report():
    values = {"name": ("Noise wall", Dim.NONE), "weight": (19.0, Dim.LINE_LOAD), "from": (2e3, Dim.DISTANCE)}
    values |= {"to": (9e3, Dim.DISTANCE), "case": ("dc2", Dim.NONE), "girders": (("G1", "G2"), Dim.NONE)}
    inputs = [
        Input(key=f"added_loads[1].{key}", structure="Main", value=value, dim=dim, origin="model", source="0abc")
        for key, (value, dim) in values.items()
    ]
    results = run_of(inputs=tuple(inputs))
    assert [[cell.text for cell in row] for row in differences.added_loads(results).rows] == [
        ["Noise wall", "19 kN/m", "from 2 m to 9 m", "G1, G2", "DC2", "weighed in the model: 0abc"]
    ]
    assert not np.any([table.rows for table in listings.inputs(results)])
