import os
from urllib.parse import urlsplit

import pytest

from benchmarks.harness import PROJECTOR, launch_chromium, running_app
from benchmarks.static_host import hosting

ALSO_ON_THE_SITE = {"step_through", "editing", "lessons", "practice", "tabs", "compare"}
"""In test_NAME.py, each test that takes `app` runs again with the static site in its place."""

NO_BROWSER = (
    "the browser tests need Chromium: install it, or set CHROMIUM to its path, "
    "or run `playwright install chromium`"
)


def pytest_generate_tests(metafunc):
    name = metafunc.definition.path.stem.removeprefix("test_")
    is_shared = name in ALSO_ON_THE_SITE and not metafunc.definition.get_closest_marker("app_only")
    if is_shared and "app" in metafunc.fixturenames:
        hosts = ["app", pytest.param("site", marks=pytest.mark.site)]
        metafunc.parametrize("app", hosts, indirect=True, scope="function")


def give_up(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def browser():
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


@pytest.fixture
def patience(request):
    """Milliseconds. On the site, a wait may include the start of Python."""
    return 90_000 if request.node.get_closest_marker("site") else 30_000


@pytest.fixture
def expect(browser, patience):
    from playwright.sync_api import expect

    expect.set_options(timeout=patience)
    return expect


@pytest.fixture(scope="session")
def shared_server(browser):
    with running_app() as (address, _):
        yield address


@pytest.fixture(scope="session")
def site_folder(tmp_path_factory):
    from fisher_core.site.build import build_site
    from fisher_core.site.folder import write_folder

    folder, site = tmp_path_factory.mktemp("host") / "course", build_site()
    if site.notice:
        give_up(f"the site's tests need Pyodide from npm: {site.notice}")
    write_folder(folder, site.files)
    return folder


@pytest.fixture(scope="session")
def site(site_folder):
    """In a subfolder of a host that gives .wasm and .mjs the wrong type."""
    with hosting(site_folder) as address:
        yield address


@pytest.fixture
def app(request):
    on_site = getattr(request, "param", "app") == "site"
    return request.getfixturevalue("site" if on_site else "shared_server")


@pytest.fixture
def visit(browser, patience):
    """Opens an address in a browser of its own. A script error or a call abroad fails the test."""
    pages, faults = [], []

    def note_request(request):
        if urlsplit(request.url).hostname not in {None, "127.0.0.1"}:
            faults.append(request.url)

    def open_page(address, wait_for=".fisher-player", **options):
        page = browser.new_page(**{"viewport": PROJECTOR, **options})
        pages.append(page)
        page.set_default_timeout(patience)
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
