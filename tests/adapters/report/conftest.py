from contextlib import contextmanager

import pytest

from bim_bridge_adapters.report.html import write_html
from tests.support.browsers import chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a report, and afterwards holds that it raised no error and asked for nothing."""

    @contextmanager
    def open_report(results, first="", link=""):
        path, errors, requests = tmp_path / "report.html", [], []
        path.write_bytes(write_html(results))
        with browser.new_context(viewport={"width": 1280, "height": 720}, offline=True) as context:
            page = context.new_page()
            page.add_init_script(first)
            page.on("pageerror", lambda error: errors.append(error))
            page.on("console", lambda message: errors.extend([message.text] * (message.type == "error")))
            page.on("request", lambda request: requests.append(request.url))
            page.goto(path.as_uri() + link)
            if results.elements:
                page.wait_for_selector("canvas[data-drawn], .stage > p", timeout=120_000)
            yield page
        assert (errors, requests) == ([], [path.as_uri()])

    return open_report
