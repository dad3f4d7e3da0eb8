import pytest

from bim_bridge.model import Job
from bim_bridge.model.results import Coverage, InputFile, Unchecked
from tests.support.project_folders import command, modelled_project
from tests.support.review_results import given, rated, row, run_of, sound, weakened, without_remedies

GROUPS = ("newly_failing", "fixed", "no_longer_checked", "still_failing", "moved", "added")


def diff(folder, old, new, *flags):
    for name, results in (("old.json", old), ("new.json", new)):
        (folder / name).write_text(results.model_dump_json(), encoding="utf-8")
    return command("diff", folder / "old.json", folder / "new.json", *flags)


def groups(ran):
    return [name for name in GROUPS for _ in ran.json[name]]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ([row(0.9)], [row(0.9001, guids=("new",))], []),
        ([row(0.9)], [row(0.95)], ["moved"]),
        ([row(1.0)], [row(1.00001)], ["newly_failing"]),
        ([row(None)], [row(1.1)], ["newly_failing"]),
        ([], [row(1.1)], ["newly_failing"]),
        ([], [row(0.5)], ["added"]),
        ([row(1.1)], [row(0.9)], ["fixed"]),
        ([row(1.1)], [row(1.1)], ["still_failing"]),
        ([row(1.1)], [row(1.3)], ["moved"]),
        ([row(1.1)], [], ["no_longer_checked"]),
        ([row(0.9)], [row(None)], ["no_longer_checked"]),
        ([row(1.1)], [row(None, excluded="elsewhere")], ["no_longer_checked"]),
        ([row(1.1)], [row(0.9, status="proposed")], ["no_longer_checked"]),
        ([row(1.1)], [row(0.9), row(None, location="part of span 1")], ["no_longer_checked", "added"]),
        ([row(1.1)], [row(0.9, "G2")], ["no_longer_checked", "added"]),
    ],
)
def test_each_change_of_a_row_has_its_group_and_only_a_new_failure_exits_1(tmp_path, old, new, expected):
    ran = diff(tmp_path, run_of(*old), run_of(*new), "--json")
    assert groups(ran) == expected
    assert ran.status == diff(tmp_path, run_of(*old), run_of(*new)).status == ("newly_failing" in expected)


def test_a_legal_load_that_falls_below_one_newly_fails_whichever_member_governs(tmp_path):
    old, new = run_of(ratings=(rated(1.1),)), run_of(ratings=(rated(1.2), rated(0.9, element="G1")))
    (change,) = diff(tmp_path, old, new, "--json").json["newly_failing"]
    assert (change["location"], change["old_factor"], change["new_factor"]) == ("SU7 legal", 1.1, 0.9)
    assert groups(diff(tmp_path, new, old, "--json")) == ["fixed"]


def test_inputs_change_by_value_or_by_being_assumed(tmp_path):
    old = (given("a", 44.45), given("b", 10.0), given("c", 5.0), given("d", (1.0, 2.0)))
    new = (given("a", 38.1), given("b", 10.000000001, "model"), given("c", 5.0, "assumed"), given("e", "x", unit=""))
    runs = run_of(inputs=old), run_of(inputs=new)
    changes = [(each["key"], each["old"], each["new"]) for each in diff(tmp_path, *runs, "--json").json["inputs"]]
    assert changes == [("a", 44.45, 38.1), ("c", 5, 5), ("d", [1, 2], None), ("e", None, "x")]
    assert 'a: 1 3/4" (project) -> 1 1/2" (project)' in diff(tmp_path, *runs, "--units", "us").out


@pytest.mark.parametrize(
    "content",
    [None, b"", b'{"checks": [', b"[]", b"\xff\xfe\x00", b'{"format": 2, "checks": []}', b'{"checks": [{"id": 1}]}'],
)
def test_what_is_not_results_is_bad_input(tmp_path, content):
    if content is not None:
        (tmp_path / "odd.json").write_bytes(content)
    ran = command("diff", tmp_path / "odd.json", tmp_path / "odd.json")
    assert (ran.status, ran.out) == (2, "")
    assert "odd.json" in ran.error


def test_a_thinner_flange_is_found_in_a_model_with_new_globalids(tmp_path):
    ran = diff(tmp_path, sound(), weakened()[1], "--json")
    assert set(sound().checks[0].guids).isdisjoint(weakened()[1].checks[0].guids)
    assert {(each["key"].partition(".")[2], each["old"], each["new"]) for each in ran.json["inputs"]} == {
        ("bottom_flange.thickness", 35, 30),
        ("bottom_flange.filler", 5, 10),
    }
    assert {(each["id"], each["element"]) for each in ran.json["newly_failing"]} == {
        ("girder.fatigue.stiffener", "G1"),
        ("girder.fatigue.stiffener", "G4"),
    }


def test_files_and_limit_states_that_came_went_or_changed_are_named(tmp_path):
    def files(**hashes):
        return tuple(InputFile(name=name, sha256=sha256) for name, sha256 in hashes.items())

    old = run_of(files=files(a="1", b="2", c="3"))
    new = run_of(files=files(a="1", b="9", d="3"), unchecked=(Unchecked(structure="Main", limit_state="ice"),))
    said = diff(tmp_path, old, new).out
    assert "Files\n  b: changed\n  c: removed\n  d: added\n" in said
    assert "Main: ice: added" in said


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Pile:a Pile:b", "Pile:b Pile:a", []),
        ("P1:a P2:b", "P2:a P7:b", []),
        ("Pile:a Pile:b", "Pile:a Pile:c", [("Pile", "changed")]),
        ("Pile:a Pile:a", "Pile:a Wall:c", [("Wall", "added"), ("Pile", "removed")]),
        ("Pile: Wall:", "Pile:a", [("Wall", "removed")]),
    ],
)
def test_unchecked_parts_are_known_by_shape_and_then_by_name(tmp_path, old, new, expected):
    def run(parts):
        pairs = (part.split(":") for part in parts.split())
        return run_of(coverage=[Coverage(guid=parts, name=a, shape=b or None, status="not_checked") for a, b in pairs])

    found = diff(tmp_path, run(old), run(new), "--json").json["unchecked_parts"]
    assert [(each["name"], each["change"]) for each in found] == expected


@pytest.mark.slow
def test_a_taller_barrier_is_found_in_a_model_exported_again_as_meshes(tmp_path):
    project = modelled_project(
        tmp_path, "girder", model={'height = "900 mm"': 'height = "950 mm"'}, meshes=True, name="Revision B"
    )
    found = diff(tmp_path, sound(), without_remedies(project)[1], "--json").json["unchecked_parts"]
    assert [(each["kind"], each["change"]) for each in found] == [("barrier", "changed")] * 2


def test_the_page_has_every_change_as_text_and_replaces_only_our_own_file(tmp_path):
    old = run_of(*(row(0.5, location=f"span {n}") for n in range(60)), job=Job(revision="A"))
    new = run_of(*(row(1.2, location=f"span {n}") for n in range(60)), job=Job(revision="<b>"))
    page = tmp_path / "changes.html"
    assert [diff(tmp_path, *runs, "--html", page).status for runs in ((new, old), (old, new))] == [0, 1]
    text = page.read_text(encoding="utf-8")
    assert text.count("<li>Main G1: Web shear, girder.shear, span ") == 60
    assert all(words in text for words in ("Before: Revision A", "After: Revision &lt;b&gt;", "is FAIL"))
    page.write_text("mine")
    assert [diff(tmp_path, old, new, "--html", path).status for path in (page, tmp_path / "old.json")] == [2, 2]
    assert page.read_text() == "mine"
