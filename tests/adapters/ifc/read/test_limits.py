"""The user may say how much memory a model may take."""

import runpy

import pytest

from bim_bridge.model import InputError
from bim_bridge_adapters.ifc.read import limits


def test_four_times_the_memory_allows_four_times_the_model(monkeypatch):
    monkeypatch.setenv("BIM_BRIDGE_MEMORY_GB", "32")
    found = runpy.run_path(limits.__file__)
    assert (found["FILE_BYTES"], found["SOLIDS"], found["MAPPED_DEPTH"]) == (600 * 2**20, 1_600_000, 32)


@pytest.mark.parametrize("given", ["0", "-8", "32 GB", "nan"])
def test_a_memory_that_is_no_number_is_refused(monkeypatch, given):
    monkeypatch.setenv("BIM_BRIDGE_MEMORY_GB", given)
    with pytest.raises(InputError, match="BIM_BRIDGE_MEMORY_GB"):
        runpy.run_path(limits.__file__)
