"""Where the project lies, and the corpus of real files where it is present."""

import json
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CORPUS = Path(os.environ.get("BIM_BRIDGE_CORPUS", ROOT.parent / "shared" / "corpus"))

needs_corpus = pytest.mark.skipif(
    not CORPUS.is_dir(), reason="the corpus of real files is absent; BIM_BRIDGE_CORPUS names its folder"
)


def ground_truth(folder):
    """A corpus folder's expected.json, or nothing where the corpus is absent."""
    path = CORPUS / folder / "expected.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
