"""The static site, on loopback: what it downloads, and how long a student waits."""

import gzip
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

from playwright.sync_api import Browser, sync_playwright

from benchmarks.browser import NEW_RUN, first_paint, wait_after
from benchmarks.harness import PROJECTOR, launch_chromium, running_app
from benchmarks.report import Row
from benchmarks.static_host import Files, hosting
from fisher_core.site.build import build_site
from fisher_core.site.folder import write_folder
from fisher_core.teaching.examples import EXAMPLES

PICTURE = ".fisher-player .card"
VISITS, EDITS = 5, 15


def gzipped(site: dict[str, bytes], paths: list[str]) -> int:
    names = [urlsplit(path).path.split("/", 2)[2] or "index.html" for path in paths]
    return sum(len(gzip.compress(site[name], 6)) for name in names)


def first_picture(browser: Browser, address: str) -> Row:
    with running_app() as (app, _):
        hosts = (f"{address}/", app)
        waits = [[first_paint(browser, one, PICTURE) for one in hosts] for _ in range(1 + VISITS)]
    ours, apps = map(median, zip(*waits[1:], strict=True))
    work, measured = "Site: first visit to first picture", f"{ours:.2f} s against {apps:.2f} s"
    return Row(work, "sooner than the app's", measured, ours < apps)


def visit(browser: Browser, address: str, site: dict[str, bytes], log: list[str]) -> Iterator[Row]:
    """The host's own log counts the files. The copies for use offline are no part of the wait."""
    with browser.new_context(viewport=PROJECTOR, service_workers="block") as context:
        page = context.new_page()
        page.add_init_script("window.Worker = class { postMessage() {} }")
        page.goto(f"{address}/")
        page.locator(PICTURE).first.wait_for()
        size = gzipped(site, log) / 1e3
        yield Row("Site: first picture, gzipped", "≤ 300 kB", f"{size:.0f} kB", size <= 300)
    with browser.new_context(viewport=PROJECTOR, service_workers="block") as context:
        log.clear()
        page = context.new_page()
        page.goto(f"{address}/")
        page.locator("body[data-python=ready]").wait_for(timeout=120_000)
        ready, waits = page.evaluate("performance.now()") / 1000, []
        for budget in range(21, 22 + EDITS):
            page.get_by_label(f"{EXAMPLES['cafe'].market.buyers[0]}, Budget").fill(str(budget))
            enter = partial(page.keyboard.press, "Enter")
            waits.append(wait_after(page, "keydown", NEW_RUN, enter))
            page.wait_for_timeout(500)
    size, later = gzipped(site, log) / 1e6, median(waits[1:])
    measured = f"{size:.2f} MB, ready after {ready:.1f} s; the edit took {waits[0]:.2f} s"
    yield Row("Site: all that the first edit needs, gzipped", "≤ 8 MB", measured, size <= 8)
    work = "Site: a later edit of the Café to its picture"
    yield Row(work, "≤ 0.15 s", f"{later:.3f} s", later <= 0.15)


def rows() -> Iterator[Row]:
    site, log = build_site(), list[str]()
    if site.notice:
        yield Row("The site", "", "npm could not fetch Pyodide", None)
        return

    class Logged(Files):
        def do_GET(self) -> None:
            log.append(self.path)
            super().do_GET()

    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        write_folder(folder := Path(scratch, "course"), site.files)
        with hosting(folder, handler=Logged) as address:
            browser = launch_chromium(playwright)
            yield from visit(browser, address, site.files, log)
            yield first_picture(browser, address)
