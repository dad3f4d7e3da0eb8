import errno
from pathlib import Path

import pytest

from bim_bridge.model.errors import InputError
from bim_bridge.workflow import checking, writing
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from bim_bridge.workflow.saving import save
from tests.support.project_folders import modelled_project


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interrupt_leaves_earlier_outputs_whole(tmp_path, monkeypatch, failure, raised):
    save(tmp_path, {"a": b"old a", "b": b"old b"})
    write = Path.write_bytes

    def half_written(path, content):
        write(path, content[:3])
        if content == b"new b":
            raise failure

    monkeypatch.setattr(Path, "write_bytes", half_written)
    with pytest.raises(raised):
        save(tmp_path, {"a": b"new a", "b": b"new b"})
    assert contents(tmp_path) == {"a": b"old a", "b": b"old b"}


def test_an_input_is_never_overwritten(tmp_path):
    (tmp_path / "details.dxf").write_bytes(b"theirs")
    with pytest.raises(InputError, match="input would be overwritten"):
        save(tmp_path, {"results.json": b"{}", "details.dxf": b"ours"}, spare=[tmp_path / "details.dxf"])
    assert contents(tmp_path) == {"details.dxf": b"theirs"}


@pytest.mark.slow
def test_results_are_not_written_into_a_model_that_was_saved_again_meanwhile(tmp_path):
    inputs = read_inputs([modelled_project(tmp_path, "girder-1994")], Options())
    results = checking.run(inputs, Options(remedies=False))
    with (tmp_path / "model.ifc").open("ab") as file:
        file.write(b"\n")
    with pytest.raises(InputError, match=r"model.ifc: it changed"):
        writing.write(results, inputs, tmp_path / "out", ["json", "ifc"])
    assert not (tmp_path / "out").exists()


def test_a_file_in_place_of_the_folder_is_a_clear_error(tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(InputError, match="cannot be written"):
        save(tmp_path / "out", {"results.json": b"{}"})
