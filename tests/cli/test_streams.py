"""A reader that has gone, or a Ctrl-C, is no crash and no verdict."""

import os
import subprocess
import sys

import pytest

from tests.support.review_results import row, run_of

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name != "posix", reason="pipes are closed in the manner of Unix")]


@pytest.mark.parametrize(("flags", "closed"), [([], True), (["--json"], True), (["--json"], False)])
def test_output_that_nobody_reads_leaves_the_status_alone(tmp_path, flags, closed):
    (path := tmp_path / "results.json").write_text(run_of(row(0.5)).model_dump_json(), encoding="utf-8")
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-m", "bim_bridge", "diff", path, path, *flags]
    ran = subprocess.run(["sh", "-c", '"$@"' + " >&-" * closed, "sh", *words], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (0, b"")


def test_ctrl_c_while_the_program_loads():
    program = """
import runpy, sys
def interrupt(event, arguments):
    if event == "import" and arguments[0] == "typer":
        raise KeyboardInterrupt
sys.addaudithook(interrupt)
runpy.run_module("bim_bridge", run_name="__main__")
"""
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True)
    assert (ran.returncode, ran.stderr) == (130, b"")


def test_ctrl_c_that_a_library_turns_into_an_error_is_no_internal_error():
    program = """
import runpy, signal, bim_bridge.cli
def library(**options):
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        pass
    raise RuntimeError("Error building a serializer")
signal.signal(signal.SIGINT, signal.default_int_handler)
bim_bridge.cli.app = library
runpy.run_module("bim_bridge", run_name="__main__")
"""
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True)
    assert (ran.returncode, ran.stderr) == (130, b"")
