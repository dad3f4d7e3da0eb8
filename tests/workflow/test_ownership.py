"""No command loses a file of the user's, and none leaves a verdict of its own standing beside a newer one."""

import re
import shutil
import zipfile
from pathlib import Path

import ezdxf
import pytest

from bim_bridge.model.errors import InputError
from bim_bridge.workflow import checking, init
from bim_bridge.workflow.ownership import RECORD, OutputFolder, digest
from bim_bridge.workflow.signatures import is_our_output
from tests.support.project_folders import SAMPLES, command

EVERY_FORMAT = ("--write", "json,ifc,dxf,svg,html,bcf,csv,xlsx,junit", "--no-remedies")
BASE = SAMPLES / "cft-base"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def passed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("passed")
    shutil.copytree(BASE, folder / "in")
    assert command("check", folder / "in" / "project.toml", "--out", folder / "out", *EVERY_FORMAT).status == 0
    return folder


@pytest.fixture
def out(passed, tmp_path):
    shutil.copytree(passed, tmp_path, dirs_exist_ok=True)
    return tmp_path / "out"


def check(out, *flags):
    return command("check", out.parent / "in" / "project.toml", "--out", out, "--no-remedies", *flags)


def overload(out):
    project = out.parent / "in" / "project.toml"
    project.write_text(re.sub(r'compression = "[\d.]+', 'compression = "90000', project.read_text("utf-8")), "utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "name"),
    [
        *((["check", BASE / "project.toml", "--out"], name) for name in ("details.dxf", "model.checked.ifc")),
        *((["rate", BASE / "project.toml", "--out"], name) for name in ("report.html", "section.annotated.dxf")),
        (["check", BASE / "project.toml", "--out"], "results.json"),
        (["design", SAMPLES / "briefs" / "girder.toml", "--out"], "model.ifc"),
        (["batch", BASE, "--out"], "summary.html"),
        (["inspect", BASE / "project.toml", "--out"], "c1-base.svg"),
        (["sample", "slab"], "section.dxf"),
        (["ids"], "results-pass.ids"),
        (["schema"], "project.schema.json"),
    ],
)
def test_a_users_file_is_refused_before_any_check_is_run(tmp_path, monkeypatch, words, name):
    monkeypatch.setattr(checking, "run", lambda *_: 1 / 0)
    (tmp_path / name).write_bytes(b"mine")
    ran = command(*words, tmp_path)
    assert (ran.status, name in ran.error, "Move it away" in ran.error) == (2, True, True)
    assert contents(tmp_path) == {name: b"mine"}


@pytest.mark.slow
@pytest.mark.parametrize("words", [["sample", "slab"], ["ids"], ["schema"], ["inspect", BASE / "model.ifc", "--out"]])
def test_a_command_can_be_run_again_into_its_own_folder(tmp_path, words):
    assert command(*words, tmp_path).status == 0
    before = contents(tmp_path)
    assert (command(*words, tmp_path).status, contents(tmp_path)) == (0, before)


@pytest.mark.slow
def test_init_can_be_run_again_until_its_file_is_edited(tmp_path):
    words = ("init", BASE / "model.ifc", "--out", tmp_path / "project.toml")
    assert [command(*words).status, command(*words).status] == [0, 0]
    (tmp_path / "project.toml").write_bytes(mine := (tmp_path / "project.toml").read_bytes().replace(b"\n# ", b"\n"))
    assert (command(*words).status, contents(tmp_path)) == (2, {"project.toml": mine})


def test_a_released_sample_is_replaced_only_by_the_same_sample(tmp_path, monkeypatch):
    monkeypatch.setitem(init._RELEASED, "slab", digest(b"as released")[:12])
    (tmp_path / "project.toml").write_bytes(b"as released")
    assert [command("sample", name, tmp_path).status for name in ("corner", "slab", "corner")] == [2, 0, 2]


@pytest.mark.slow
def test_an_output_that_was_edited_is_neither_replaced_nor_deleted(out):
    (out / "report.html").write_bytes((out / "report.html").read_bytes().replace(b"</h1>", b" (seen)</h1>"))
    overload(out)
    before = contents(out)
    ran = check(out)
    assert (ran.status, "report.html: this file was changed" in ran.error, contents(out)) == (2, True, before)
    assert "do not speak for this run" in ran.error
    ran = check(out, "--write", "json")
    assert (ran.status, contents(out)["report.html"], "report.html" in ran.out) == (1, before["report.html"], True)


def test_a_narrower_run_removes_what_says_otherwise_and_brings_the_findings_up_to_date(out):
    shutil.copy(out / "model.checked.ifc", out / "approved.checked.ifc")
    shutil.copy(next(out.glob("figures/*.svg")), out / "figures" / "mine.svg")
    overload(out)
    ran = check(out, "--write", "json")
    assert (ran.status, "Removed" in ran.out) == (1, True)
    assert contents(out).keys() == {RECORD, "results.json", "findings.bcf", "approved.checked.ifc", "figures/mine.svg"}
    assert any(name.endswith("markup.bcf") for name in zipfile.ZipFile(out / "findings.bcf").namelist())


def test_a_narrower_run_with_the_same_results_changes_nothing(out):
    before = contents(out)
    assert (check(out, "--write", "json").status, contents(out)) == (0, before)


def test_findings_that_come_back_are_merged(out):
    with zipfile.ZipFile(out / "findings.bcf", "a") as returned:
        returned.writestr("photo.jpg", b"cracks")
    overload(out)
    assert check(out, "--write", "json,bcf").status == 1
    assert zipfile.ZipFile(out / "findings.bcf").read("photo.jpg") == b"cracks"


def test_outputs_with_no_record_are_known_by_their_content_even_after_the_model_is_revised(out):
    (out / RECORD).unlink()
    for name in ("model.ifc", "section.dxf"):
        with (out.parent / "in" / name).open("ab") as file:
            file.write(b"\n")
    assert check(out, "--write", "json").status == 0
    assert contents(out).keys() == {RECORD, "results.json", "findings.bcf"}


def test_outputs_with_no_record_are_the_users_once_another_program_has_saved_them(out):
    (out / RECORD).unlink()
    for name in ("details.dxf", "section.annotated.dxf"):
        ezdxf.readfile(out / name).save()
    (out / "model.checked.ifc").write_bytes((out / "model.checked.ifc").read_bytes().replace(b"'Site'", b"'Quay'"))
    ran = check(out)
    assert (ran.status, ran.error.count("would be replaced")) == (2, 3)


RELEASED_PDF = b"%PDF-1.7\n<</Title(2 Scope and cautions)>>\n<</Title(A)/Creator(Typst 0.15.1)>>\n%%EOF"
RELEASED_HISTORY = b"\xef\xbb\xbftime [s],ground acceleration [mm/s2],P1 displacement [mm]\n0,0,0\n0.02,-1.5e-05,3\n"


@pytest.mark.parametrize(
    ("name", "content", "addition"),
    [("report.pdf", RELEASED_PDF, b"\n<</Type/Sig>>\n%%EOF"), ("histories/a.csv", RELEASED_HISTORY, b"peak,,3\n")],
)
def test_a_released_output_is_ours_until_it_is_signed_or_added_to(tmp_path, name, content, addition):
    (tmp_path / "histories").mkdir()
    (tmp_path / name).write_bytes(content)
    assert is_our_output(tmp_path / name)
    (tmp_path / name).write_bytes(content + addition)
    assert not is_our_output(tmp_path / name)


def test_drafts_of_a_killed_run_are_cleared_away_and_a_download_is_not(out):
    for name in (".results.json.4242.0.part", "figures/.a.svg.4242.1.part", "model.ifc.part"):
        (out / name).touch()
    check(out, "--write", "json")
    assert [name for name in contents(out) if name.endswith(".part")] == ["model.ifc.part"]


@pytest.mark.parametrize("stop", [1, 2, 3])
def test_a_run_that_is_stopped_while_it_moves_its_files_in_locks_nobody_out(tmp_path, monkeypatch, stop):
    OutputFolder(tmp_path).write({"a": b"1", "b": b"1"})
    moves, move = iter(range(9)), Path.replace
    with monkeypatch.context() as patched, pytest.raises(ZeroDivisionError):
        patched.setattr(Path, "replace", lambda draft, to: 1 / (next(moves) - stop) and move(draft, to))
        OutputFolder(tmp_path).write({"a": b"2", "b": b"2"})
    assert len(OutputFolder(tmp_path).write({"a": b"3", "b": b"3"}).written) == 2


def test_a_link_or_a_folder_is_never_replaced(tmp_path):
    (tmp_path / "a").symlink_to("nowhere")
    (tmp_path / "b").mkdir()
    with pytest.raises(InputError, match=r"(?s)a: this is a folder or a link.*b: this is"):
        OutputFolder(tmp_path).write({"a": b"", "b": b""})
