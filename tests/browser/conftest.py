import os
from urllib.parse import urlsplit

import pytest

from benchmarks.harness import PROJECTOR, launch_chromium, running_app

NO_BROWSER = (
    "the browser tests need Chromium: install it, or set CHROMIUM to its path, "
    "or run `playwright install chromium`"
)


@pytest.fixture(scope="session")
def browser():
    give_up = pytest.fail if os.environ.get("CI") else pytest.skip
    try:
        from playwright.sync_api import Error, expect, sync_playwright
    except ImportError:
        give_up("the browser tests need Playwright: pip install -r requirements-dev.txt")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error:
            give_up(NO_BROWSER)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def expect(browser):
    from playwright.sync_api import expect

    return expect


@pytest.fixture(scope="session")
def app(browser):
    with running_app() as (address, _):
        yield address


@pytest.fixture
def visit(browser):
    """Opens an address in a browser of its own. A script error or a call abroad fails the test."""
    pages, faults = [], []

    def note_request(request):
        if urlsplit(request.url).hostname not in {None, "127.0.0.1"}:
            faults.append(request.url)

    def open_page(address, wait_for=".fisher-player", **options):
        page = browser.new_page(**{"viewport": PROJECTOR, **options})
        pages.append(page)
        page.on("pageerror", lambda error: faults.append(error.stack or error))
        page.on("request", note_request)
        page.goto(address)
        page.locator(wait_for).first.wait_for()
        return page

    yield open_page
    tracebacks = sum(page.get_by_test_id("stException").count() for page in pages)
    for page in pages:
        page.close()
    assert (faults, tracebacks) == ([], 0)
