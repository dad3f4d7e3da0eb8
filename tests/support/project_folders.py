"""Project folders for tests, made from a sample's brief, and the command line to run on them."""

import contextlib
import io
import json
import sys
from dataclasses import dataclass
from unittest import mock

import pytest

from bim_bridge.cli import main
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems.girder.steel_i.solids import solids
from samples.make import DIVIDER, halves, modelled, shared_keys
from tests.support.corpus import ROOT

SAMPLES = ROOT / "samples"


def brief_text(sample):
    return (SAMPLES / "briefs" / f"{sample}.toml").read_text(encoding="utf-8")


def edited(text, edits):
    for old, new in (edits or {}).items():
        assert old in text
        text = text.replace(old, new)
    return text


def typed_project(folder, sample, edits=None):
    """The sample's bridge from a project file alone."""
    (folder / "typed.toml").write_text(edited(brief_text(sample), edits), encoding="utf-8")
    return folder / "typed.toml"


def modelled_project(folder, sample, *, model=None, project=None, plates=False, **placing):
    """The sample's bridge as a new IFC and a project file, with edits to the text of either half of its brief."""
    typed, shown = brief_text(sample).split(DIVIDER)
    bridge = modelled(shared_keys(typed) + edited(shown, model))
    (folder / "model.ifc").write_bytes(author(solids(bridge, plates=plates), **placing))
    text = edited(halves(sample)[0], project).replace("format = 1\n", 'format = 1\nmodels = ["model.ifc"]\n')
    (folder / "project.toml").write_text(text, encoding="utf-8")
    return folder / "project.toml"


def ratios(results):
    return {
        (check.element, check.id, check.location): -1 if check.ratio is None else check.ratio
        for check in results.checks
    }


def failing(results):
    return {check.id for check in results.checks if check.status == "fail"}


@dataclass
class Ran:
    status: int
    out: str
    error: str

    @property
    def json(self):
        return json.loads(self.out)


def command(*arguments):
    out, error = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["bim-bridge", *map(str, arguments)]),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(error),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    return Ran(ended.value.code, out.getvalue(), error.getvalue())
