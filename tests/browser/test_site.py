"""What only the static site has to do. The app's own tests run on it too: see conftest.py."""

import os
import re
import threading
import time
from urllib.parse import urlsplit

import pytest

from benchmarks.harness import free_port
from benchmarks.static_host import Files, hosting
from fisher_core import Market
from fisher_core.formats import write_market
from fisher_core.site import ready, runtime
from fisher_core.site.build import build_site
from fisher_core.site.folder import write_folder
from fisher_core.teaching.examples import EXAMPLES
from tests.browser.actions import choose, field, player, press, prices, shared_link, type_in
from tests.browser.engines import eventually

AT_THE_END = "?example=two-by-two&algorithm=basic&step=99"
LESSON = """# Tea

@use tea.csv basic
{text}

@choose
Who pays?
- [x] Ada | She does.
- [ ] No one | Someone must.

@ask x tight_set_frozen#1
"""


def notice(page):
    return page.locator(".site-notice")


def go_to(page, title):
    page.get_by_role("link", name=title, exact=True).click()


def wait_until_kept(page):
    page.wait_for_function("navigator.serviceWorker.controller", timeout=120_000)


def test_it_shows_before_python_and_an_early_edit_waits_for_it(site_folder, visit, expect):
    released = threading.Event()

    class Slow(Files):
        def do_GET(self):
            if self.path.endswith(".wasm"):
                released.wait(120)
            super().do_GET()

    with hosting(site_folder, handler=Slow) as site:
        page = visit(f"{site}/index.html{AT_THE_END}")
        expect(prices(page)).to_have_text(["5", "5"])
        expect(notice(page)).to_be_hidden()
        expect(page.get_by_role("link")).to_have_text(
            ["Step through", "Lessons", "Practice", "Compare"]
        )
        expect(page.get_by_role("button", name="Export")).to_have_count(0)
        type_in(page, "Ada, Budget", "5")
        expect(notice(page)).to_contain_text("loading")
        page.wait_for_function("document.querySelector('.site-notice progress').value > 0.2")
        expect(field(page, "Ada, Budget")).to_have_value("5")
        released.set()
        expect(prices(page)).to_have_text(["6", "6"])  # 12 coins, and Ben likes both alike
        expect(notice(page)).to_be_hidden()
        link = shared_link(page)
        assert link.startswith(f"{site}/index.html?market=")
        go_to(page, "Practice")
        assert shared_link(page).startswith(f"{site}/index.html?page=practice&market=")


@pytest.mark.site
def test_tables_are_opened_and_a_workbook_is_refused_with_a_way_on(site, visit, expect):
    def give(name, content):
        press(page, "Open")
        page.locator("[type=file]").set_input_files(
            {"name": name, "mimeType": "", "buffer": content}
        )

    page = visit(f"{site}/")
    press(page, "Open")
    page.get_by_role("dialog").get_by_role("textbox").fill("buyer,budget,Tea\nZoe,7,1")
    press(page, "Read the table")
    expect(field(page, "Zoe, Budget")).to_have_value("7")
    give("tea.xlsx", write_market(Market([1], [[1]]), "xlsx"))
    expect(page.get_by_role("dialog")).to_contain_text(re.compile("not opened.*CSV"))
    page.keyboard.press("Escape")
    give("tea.csv", "buyer,budget,Чай,Сыр\nАнна,3,1,2\nБорис,2,2,1".encode("cp1251"))
    expect(page.get_by_role("dialog").or_(player(page)).first).to_contain_text("Борис")


def test_from_disk_it_shows_the_gallery_and_lessons_and_says_what_it_cannot(
    site_folder, visit, expect
):
    page = visit((site_folder / "index.html").as_uri())
    page.keyboard.press("ArrowRight")
    expect(player(page)).to_have_attribute("data-step", "1")
    page.locator(".tabs [value=outcome]").click()
    expect(page.locator("[data-part=blocks] table").first).to_be_visible()
    choose(page, EXAMPLES["two-by-two"].market.title)
    expect(field(page, "Ada, Budget")).to_have_value("3")
    type_in(page, "Ada, Budget", "5")
    expect(notice(page)).to_contain_text("from disk")
    expect(field(page, "Ada, Budget")).to_have_value("5")
    go_to(page, "Lessons")
    page.get_by_role("link", name=re.compile("freez", re.I)).first.click()
    page.reload()
    expect(player(page).first).to_be_visible()
    expect(notice(page)).to_be_hidden()


@pytest.mark.site
def test_a_long_run_is_stopped_without_losing_python(site, visit, expect):
    page = visit(f"{site}/{AT_THE_END}")
    page.wait_for_selector("body[data-python=ready]", timeout=120_000)
    workers = list(page.workers)
    choose(page, "Random market")
    for name, number in {"Buyers": "200", "Goods": "150"}.items():
        page.get_by_role("dialog").get_by_label(name, exact=True).fill(number)
    press(page, "Make it")
    press(page, "Stop")
    expect(page.get_by_role("button", name="Start again")).to_be_visible()
    press(page, "Undo")
    type_in(page, "Ada, Budget", "5")
    page.keyboard.press("End")
    expect(prices(page)).to_have_text(["6", "6"])
    assert page.workers == workers


@pytest.mark.site
def test_a_failed_download_says_so_and_is_tried_again(site_folder, visit, expect):
    class Broken(Files):
        is_mended = False

        def do_GET(self):
            if self.path.endswith(".wasm") and not self.is_mended:
                return self.send_error(404)
            return super().do_GET()

    with hosting(site_folder, handler=Broken) as site:
        page = visit(f"{site}/{AT_THE_END}")
        type_in(page, "Ada, Budget", "5")
        expect(notice(page)).to_contain_text("could not be loaded")
        Broken.is_mended = True
        press(page, "Try again")
        expect(prices(page)).to_have_text(["6", "6"])


@pytest.fixture
def small_gallery(monkeypatch):
    """Only so that a build is quick."""
    monkeypatch.setattr(ready, "EXAMPLES", {"two-by-two": EXAMPLES["two-by-two"]})


@pytest.mark.site
def test_it_works_offline_and_a_rebuild_replaces_it_and_keeps_progress(
    site_folder, small_gallery, visit, expect, tmp_path
):
    def build(text):
        (lessons / "tea.md").write_text(LESSON.format(text=text))
        market = Market([2], [[1]], None, ["Ada"], ["Tea"], text)
        pyodide = site_folder / f"pyodide-{runtime.VERSION}"
        write_folder(folder, build_site(market, lessons, pyodide=pyodide).files)

    def keeps_only_the_new_files():
        script = "async () => (await (await caches.open((await caches.keys())[0])).keys())"
        urls = page.evaluate(f"{script}.map((one) => one.url)")
        return urls and all((folder.parent / urlsplit(url).path[1:]).exists() for url in urls)

    folder, lessons, port = tmp_path / "host" / "course", tmp_path / "lessons", free_port()
    lessons.mkdir()
    (lessons / "tea.csv").write_text("buyer,budget,Tea,Cake\nAda,3,1,0\nBen,1,1,1")
    build("First edition")
    with hosting(folder, port) as site:
        page = visit(f"{site}/")
        wait_until_kept(page)
    page.goto(f"{site}/lessons?lesson=tea")  # and the host is gone
    expect(page.get_by_text("First edition")).to_be_visible()
    page.get_by_label("Ada", exact=True).check()
    page.get_by_role("button", name="Check").first.click()
    expect(page.get_by_text("She does.")).to_be_visible()
    page.goto(f"{site}/?step=99")
    type_in(page, "Ada, Budget", "7")
    expect(prices(page)).to_have_text(["7"])

    build("Second edition")
    with hosting(folder, port):
        page.goto(f"{site}/?page=lessons")
        expect(page.get_by_text("1 of 2")).to_be_visible()
        eventually(keeps_only_the_new_files, lambda: "the old site is still kept")
    page.goto(f"{site}/?page=lessons&lesson=tea")
    expect(page.get_by_text("Second edition")).to_be_visible()


@pytest.mark.site
def test_a_rebuild_shows_even_where_the_browser_keeps_the_page_and_has_no_service_worker(
    small_gallery, visit, expect, tmp_path, monkeypatch
):
    class Lasting(Files):
        def end_headers(self):
            self.send_header("Cache-Control", "max-age=86400")
            super().end_headers()

    def build(title):
        write_folder(folder, build_site(Market([1], [[1]], title=title)).files)

    folder = tmp_path / "course"
    monkeypatch.setattr(runtime, "find_runtime", lambda _: runtime.Runtime({"pyodide.mjs": b""}))
    build("First edition")
    with hosting(folder, handler=Lasting) as site:
        page = visit(f"{site}/", service_workers="block")
        page.goto("about:blank")
        build("Second edition")
        os.utime(folder / "index.html", (time.time() + 5,) * 2)  # a host counts whole seconds
        page.goto(f"{site}/")
        expect(page.get_by_title("Choose a market")).to_contain_text("Second edition")


@pytest.mark.site
def test_with_no_copy_of_pyodide_it_comes_from_the_cdn(
    site_folder, small_gallery, visit, expect, tmp_path, monkeypatch
):
    class Shared(Files):
        def end_headers(self):
            self.send_header("Access-Control-Allow-Origin", "*")
            super().end_headers()

    with hosting(site_folder / f"pyodide-{runtime.VERSION}", handler=Shared) as cdn:
        monkeypatch.setattr(runtime, "CDN", f"{cdn}/")
        monkeypatch.setenv("PATH", "")
        write_folder(folder := tmp_path / "course", build_site().files)
        assert not list(folder.rglob("*.wasm"))
        with hosting(folder) as site:
            page = visit(f"{site}/{AT_THE_END}")
            wait_until_kept(page)
    page.reload()  # and both hosts are gone
    type_in(page, "Ada, Budget", "5")
    expect(prices(page)).to_have_text(["6", "6"])
