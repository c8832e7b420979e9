"""How long a person waits, timed inside Chromium from the input to the next painted frame."""

import json
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.harness import PROJECTOR, launch_chromium, running_app, running_script
from benchmarks.report import Row, percentile_95, real_file, skipped
from fisher_core.answers.place import source_of
from fisher_core.formats import encode_link, read_market, write_market
from fisher_core.formats.draft import cells_of, market_of
from fisher_core.teaching.examples import random_market

# Waits for the event, then for the node to change, then for a task that follows the paint.
STOPWATCH = """(node, [type, watched]) => {
  window.waited = new Promise((resolve) => {
    let start;
    const note = (event) => { start = event.timeStamp; };
    window.addEventListener(type, note, { once: true, capture: true });
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(node, watched);
  });
}"""

# The same, from the start of the visit until the page holds an element.
FIRST_PAINT = """window.waited = new Promise((resolve) => {
  const observer = new MutationObserver(() => {
    if (!document.querySelector("%s")) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  });
  observer.observe(document, { childList: true, subtree: true });
})"""

NEW_STEP = ".fisher-player", {"attributeFilter": ["data-step"]}
NEW_RUN = ".fisher-player .code", {"childList": True}

VISITS = 5
FIRST_CARD, FIRST_CHART = ".fisher-player .card", ".fisher-chart .scatterlayer .trace"


def wait_after(page: Page, event: str, until: tuple[str, object], act: Callable[[], None]) -> float:
    page.locator(until[0]).evaluate(STOPWATCH, [event, until[1]])
    act()
    return float(page.evaluate("window.waited")) / 1000


def settle(page: Page) -> None:
    page.locator(".fisher-player").wait_for(timeout=120_000)
    page.wait_for_timeout(500)
    page.locator("[data-test-script-state=notRunning]").wait_for()


def first_paint(browser: Browser, address: str, element: str, before: str = "") -> float:
    """`before` is a script that runs ahead of the page's own."""
    with browser.new_context(viewport=PROJECTOR) as empty:
        page = empty.new_page()
        page.add_init_script(f"{before};{FIRST_PAINT % element}")
        page.goto(address, wait_until="commit")
        return float(page.evaluate("window.waited")) / 1000


def first_visits(browser: Browser, address: str, folder: Path) -> Row:
    script = folder / "one_line.py"
    script.write_text("import streamlit; streamlit.write('Hello')\n", encoding="utf-8")
    with running_script(script) as plain:
        pages = [(address, FIRST_CARD), (plain, "[data-testid=stMarkdown] p")]
        waits = [[first_paint(browser, *page) for page in pages] for _ in range(1 + VISITS)]
    ours, theirs = map(median, zip(*waits[1:], strict=True))
    return Row(
        work="First visit to first picture, empty cache, against a one-line Streamlit page",
        target="≤ 1.3 ×",
        measured=f"{ours / theirs:.2f} × ({ours:.2f} s against {theirs:.2f} s)",
        met=ours <= 1.3 * theirs,
    )


def against_small(work: str, limit: float, waits: list[float], small: list[float]) -> Row:
    ours, theirs = median(waits), median(small)
    return Row(
        work=f"{work}, against a small market's first picture",
        target=f"≤ {limit:g} ×",
        measured=f"{ours / theirs:.2f} × ({ours:.2f} s against {theirs:.2f} s)",
        met=ours <= limit * theirs,
    )


def first_chart(browser: Browser) -> Row:
    """Each is the first visit to Compare that its server has had."""
    waits, small = [], []
    for _ in range(3):
        with running_app() as (address, _):
            first_paint(browser, address, FIRST_CARD)
            small.append(first_paint(browser, address, FIRST_CARD))
            waits.append(first_paint(browser, f"{address}/compare", FIRST_CHART))
    return against_small("Compare's first chart", 3, waits, small)


def large_first_picture(browser: Browser, address: str, path: Path) -> Row:
    """It is too large for a link, so the tab holds it. Each title is new to the server."""
    market, waits, small = read_market(path), [], []
    for k in range(3):
        small.append(first_paint(browser, address, FIRST_CARD))
        source = source_of(market_of(cells_of(market), f"Household {k}"))
        held = json.dumps([f"fisher large {source.key}", json.dumps(source.sheet)])
        link = f"{address}/?large={source.key}"
        waits.append(first_paint(browser, link, FIRST_CARD, f"sessionStorage.setItem(...{held})"))
        time.sleep(3)  # for the server to give up the rest of that run
    return against_small(f"First picture of `{path.name}`", 1.5, waits, small)


def bytes_fetched(browser: Browser, address: str) -> Row:
    """Files as they travel, with their headers, and the socket's messages uncompressed."""
    sizes: list[float] = []
    with browser.new_context(viewport=PROJECTOR) as empty:
        page = empty.new_page()
        network = empty.new_cdp_session(page)
        network.send("Network.enable")
        network.on("Network.loadingFinished", lambda file: sizes.append(file["encodedDataLength"]))
        page.on("websocket", lambda line: line.on("framereceived", lambda m: sizes.append(len(m))))
        page.goto(address)
        settle(page)
        page.wait_for_timeout(1500)
    total = sum(sizes) / 1e6
    return Row("Bytes fetched by that visit", "≤ 1.5 MB", f"{total:.2f} MB", total <= 1.5)


def key_presses(page: Page, work: str, limit: int) -> Iterator[Row]:
    """Steps in a hurry are not animated, so they are measured apart from those at leisure."""
    settle(page)
    page.locator(".fisher-player:not([data-steps='1'])").wait_for(timeout=120_000)
    last = int(page.locator(".fisher-player").get_attribute("data-steps") or 0) - 1
    keys = cycle(["ArrowRight"] * last + ["ArrowLeft"] * last)
    for pace, presses, pause in [("without a pause", 100, 0), ("0.4 s apart", 20, 400)]:
        waits = []
        for key in islice(keys, presses):
            waits.append(wait_after(page, "keydown", NEW_STEP, partial(page.keyboard.press, key)))
            page.wait_for_timeout(pause)
        taken = percentile_95(waits) * 1000
        what = f"Key press to painted step, {work}, {pace}, 95th percentile"
        yield Row(what, f"≤ {limit} ms", f"{taken:.0f} ms", taken <= limit)


def edits(page: Page) -> Row:
    waits = []
    for budget in range(11, 21):
        settle(page)
        page.get_by_label("Ada, Budget").fill(str(budget))
        waits.append(wait_after(page, "keydown", NEW_RUN, partial(page.keyboard.press, "Enter")))
    taken = median(waits[1:])
    return Row("Cell edit to new picture, 8 × 6", "≤ 0.15 s", f"{taken:.3f} s", taken <= 0.15)


def upload(page: Page, address: str, work: str, path: Path) -> Row:
    """Only the first time counts, since the server then has the run."""
    page.goto(address)
    page.get_by_title("Choose a market").click()
    page.get_by_role("button", name="Open").click()
    settle(page)
    choose = partial(page.locator("input[type=file]").set_input_files, path)
    taken = wait_after(page, "change", NEW_RUN, choose)
    return Row(work, "≤ 3 s", f"{taken:.2f} s", taken <= 3)


def rows() -> Iterator[Row]:
    with (
        running_app() as (address, _),
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as folder,
    ):
        browser = launch_chromium(playwright)
        yield first_visits(browser, address, Path(folder))
        yield bytes_fetched(browser, address)
        yield first_chart(browser)
        page = browser.new_page(viewport=PROJECTOR)
        page.goto(f"{address}/?market={encode_link(random_market(8, 6, seed=1))}")
        yield edits(page)
        page.goto(f"{address}/?example=picnic")
        yield from key_presses(page, "Picnic", 33)
        path = Path(folder, "random.csv")
        path.write_bytes(write_market(random_market(150, 50, seed=1), "csv"))
        yield upload(page, address, "Upload to first picture, random 150 × 50", path)
        yield from key_presses(page, "random 150 × 50", 50)
        work = "Upload to first picture, `household_items_150.csv`"
        real = real_file("household_items_150.csv")
        if real:
            yield upload(page, address, work, real)
            yield from key_presses(page, f"`{real.name}`", 50)
            page.close()
            yield large_first_picture(browser, address, real)
        else:
            yield skipped(work, "≤ 3 s")
