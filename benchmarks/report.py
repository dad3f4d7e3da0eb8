"""The report of a sample or of a project file: its size, how long it takes to write and to open, and peak memory.

    pip install ".[test]"                       # and Chromium, on PATH
    python -m benchmarks.report girder curved

Times are the least of three runs by the clock. The page is open when its script has run and the model is drawn.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from benchmarks.whole_runs import COMMAND, measure
from tests.support.project_folders import SAMPLES

REPEATS = 3
OPENED = "() => (!byId('model') || document.querySelector('canvas[data-drawn]')) && performance.now() / 1000"
FOLLOWED = """async () => {
  const start = performance.now();
  await follow(all("#every-check td:nth-child(3) a").findLast((link) => !byId(link.hash.slice(1))).hash.slice(1));
  return (performance.now() - start) / 1000;
}"""


def in_browser(path):
    """Seconds to open the page, by the clock and of its process's CPU; then to follow a link to what is packed."""
    with sync_playwright() as playwright:
        browser, runs = playwright.chromium.launch(executable_path=shutil.which("chromium")), []
        for _ in range(REPEATS):
            with browser.new_page() as page:
                tools = page.context.new_cdp_session(page)
                tools.send("Performance.enable")
                page.goto(path.as_uri())
                opened = page.wait_for_function(OPENED).json_value()
                used = {each["name"]: each["value"] for each in tools.send("Performance.getMetrics")["metrics"]}
                runs.append((opened, used["ProcessTime"], page.evaluate(FOLLOWED)))
    return map(min, zip(*runs, strict=True))


def run(folder, name):
    project, kinds = name if name.endswith(".toml") else SAMPLES / name / "project.toml", ("json", "html", "pdf")
    commands = ([*COMMAND, "check", project, "--write", kind, "--out", folder / kind] for kind in kinds)
    for kind, (seconds, megabytes) in zip(kinds, measure(folder, *commands, repeats=REPEATS), strict=True):
        print(f"{name} --write {kind}: {seconds:.1f} s, {megabytes:.0f} MB at the peak")
    page, paper = folder / "html" / "report.html", folder / "pdf" / "report.pdf"
    opened, used, followed = in_browser(page)
    print(f"report.html: {page.stat().st_size / 1e6:.1f} MB; opens in {opened:.2f} s, with {used:.2f} s of CPU")
    print(f"its first link opens in {followed:.2f} s")
    print(f"report.pdf: {paper.stat().st_size / 1e6:.1f} MB, {len(PdfReader(paper).pages)} pages", flush=True)


if __name__ == "__main__":
    for each in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            run(Path(scratch), each)
