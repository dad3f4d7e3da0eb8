"""A real browser that asks nothing of the network."""

import shutil
from contextlib import contextmanager

import pytest

QUIET = "gpu quic background-networking component-update sync"


@contextmanager
def chromium(**options):
    program = shutil.which("chromium") or shutil.which("chromium-browser") or pytest.skip("chromium is not on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{feature}" for feature in QUIET.split())]
        yield playwright.chromium.launch(executable_path=program, args=flags, **options)
