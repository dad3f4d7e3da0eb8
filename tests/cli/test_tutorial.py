"""Follows docs/tutorial.md to the letter."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support.corpus import ROOT
from tests.support.project_folders import command, edited

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
PROJECT = Path("bridge/mine.toml")


def run(session):
    """Runs each command, and looks in its output for the lines that stand under it."""
    for entry in session.split("$ bim-bridge ")[1:]:
        line, *shown = entry.splitlines()
        ran = command(*shlex.split(line))
        assert not [each for each in shown if each not in ran.out], line
        yield ran.status


@pytest.mark.slow
def test_the_tutorial_leads_from_a_model_to_a_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    statuses = []
    for kind, text in re.findall(r"```(\w+)\n(.*?)```", TUTORIAL, re.S):
        if kind == "console":
            statuses += run(text)
        elif kind == "toml":
            assert PROJECT.exists()
            PROJECT.write_text(text, encoding="utf-8")
        else:
            lines = [line[1:] for line in text.splitlines()]
            changes = dict(zip(lines[::2], lines[1::2], strict=True))
            PROJECT.write_text(edited(PROJECT.read_text(encoding="utf-8"), changes), encoding="utf-8")
    assert statuses == [0, 0, 0, 1, 0, 0]
    named = re.findall(r"`((?:seen|rev-.|bridge)/[\w.-]+)`", TUTORIAL)
    assert named
    assert not [name for name in named if not Path(name).exists()]
