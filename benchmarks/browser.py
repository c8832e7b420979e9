"""How long a person waits, timed inside Chromium from the input to the next painted frame."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import PROJECTOR, launch_chromium, running_app
from benchmarks.report import Row, percentile_95, real_file, skipped
from fisher_core.formats import encode_link, write_market
from fisher_core.teaching.examples import random_market

# Waits for the event, then for the player to change, then for a task that follows the paint.
STOPWATCH = """(root, [type, watched]) => {
  window.waited = new Promise((resolve) => {
    let start;
    const note = (event) => { start = event.timeStamp; };
    window.addEventListener(type, note, { once: true, capture: true });
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(root, watched);
  });
}"""

NEW_STEP, NEW_RUN = {"attributeFilter": ["data-step"]}, {"childList": True}


def wait_after(page: Page, event: str, watched: object, act: Callable[[], None]) -> float:
    page.locator(".fisher-player").evaluate(STOPWATCH, [event, watched])
    act()
    return float(page.evaluate("window.waited")) / 1000


def settle(page: Page) -> None:
    page.locator("[data-test-script-state=notRunning]").wait_for()
    page.locator(".js-plotly-plot").first.wait_for()
    page.wait_for_timeout(1500)


def key_presses(page: Page, work: str, limit: int) -> Row:
    settle(page)
    last = int(page.locator(".fisher-player").get_attribute("data-steps") or 0) - 1
    keys = ((["ArrowRight"] * last + ["ArrowLeft"] * last) * 10)[:300]
    waits = [
        wait_after(page, "keydown", NEW_STEP, partial(page.keyboard.press, key)) for key in keys
    ]
    taken = percentile_95(waits) * 1000
    work = f"Key press to painted step, {work}, 95th percentile"
    return Row(work, f"≤ {limit} ms", f"{taken:.0f} ms", taken <= limit)


def edits(page: Page) -> Row:
    page.get_by_role("button", name="Edit market").click()
    waits = []
    for budget in range(11, 22):
        settle(page)
        page.get_by_label("Ada, Budget").fill(str(budget))
        waits.append(wait_after(page, "keydown", NEW_RUN, partial(page.keyboard.press, "Enter")))
    taken = median(waits[1:])
    return Row("Cell edit to new picture, 8 × 6", "≤ 0.5 s", f"{taken:.2f} s", taken <= 0.5)


def uploads(page: Page, address: str, work: str, path: Path) -> Row:
    waits = []
    for _ in range(5):
        page.goto(address)
        page.get_by_role("button", name="Open").click()
        settle(page)
        choose = partial(page.locator("input[type=file]").set_input_files, path)
        waits.append(wait_after(page, "change", NEW_RUN, choose))
    return Row(work, "≤ 3 s", f"{median(waits):.2f} s", median(waits) <= 3)


def rows() -> Iterator[Row]:
    with (
        running_app() as (address, _),
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as folder,
    ):
        page = launch_chromium(playwright).new_page(viewport=PROJECTOR)
        page.goto(address)
        yield key_presses(page, "Picnic", 50)
        page.goto(f"{address}/?market={encode_link(random_market(8, 6, seed=1))}")
        yield edits(page)
        path = Path(folder, "random.csv")
        path.write_bytes(write_market(random_market(150, 50, seed=1), "csv"))
        yield uploads(page, address, "Upload to first picture, random 150 × 50", path)
        yield key_presses(page, "random 150 × 50", 100)
        work = "Upload to first picture, `household_items_150.csv`"
        real = real_file("household_items_150.csv")
        yield uploads(page, address, work, real) if real else skipped(work, "≤ 3 s")
