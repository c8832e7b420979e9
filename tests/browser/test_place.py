"""The browser owns the place: no link, reload, restart or Back loses it or disagrees with it."""

import json
import re
from contextlib import ExitStack
from urllib.parse import parse_qs, urlsplit

import pytest

from benchmarks.harness import running_app
from fisher_core import read_market
from fisher_core.browser import source
from fisher_core.formats import encode_link
from fisher_core.teaching.paper.staircase import staircase
from tests.browser.actions import (
    choose,
    field,
    news,
    paste,
    player,
    press,
    prices,
    shared_link,
    type_in,
)

AT_THE_END = "/?example=two-by-two&algorithm=basic&step=99"


def query_of(link):
    return {key: value for key, (value,) in parse_qs(urlsplit(link).query).items()}


def test_share_and_export_follow_the_step(app, visit, expect):
    page = visit(f"{app}/?example=picnic&step=2")
    entries = page.evaluate("history.length")
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    for name in ("Network", "More", "Fractions"):
        press(page, name)
    link = shared_link(page)
    shown = {"example": "picnic", "step": "7", "view": "network", "numbers": "fractions"}
    assert (query_of(page.url), query_of(link)) == (shown, shown | {"algorithm": "scaling"})
    assert page.evaluate("history.length") == entries
    expect(visit(link).locator(".story")).to_have_text(page.locator(".story").text_content())
    press(page, "Export")
    with page.expect_download() as download:
        press(page, "Picture as SVG")
    assert "step 7 of 20" in download.value.path().read_text(encoding="utf-8")


def market(page):
    return page.get_by_title("Choose a market")


def test_a_bare_address_stays_the_cafe_and_a_released_one_picnic(app, visit, expect):
    page = visit(app)
    expect(market(page)).to_contain_text("Café")
    page.keyboard.press("ArrowRight")
    assert query_of(page.url) == {"example": "cafe", "step": "1"}

    page.goto(app)
    type_in(page, "Ada, Budget", "11")
    expect(market(page)).to_contain_text("Café (edited)")
    press(page, "Undo")
    expect(field(page, "Ada, Budget")).to_have_value("10")
    assert query_of(page.url)["example"] == "cafe"

    page.goto(f"{app}/?step=1")
    expect(market(page)).to_contain_text("Picnic")
    page.keyboard.press("ArrowLeft")
    assert query_of(page.url) == {"example": "picnic"}


def test_what_a_released_version_left_in_the_tab_still_opens(app, visit, expect):
    """An edit of the market that it opened with, a dialog's values, and Ask first."""
    edited = encode_link(staircase(1))
    unnamed = {"keys": {"example": None, "market": None, "large": None}, "run": "a run"}
    stored = {"undo": [unnamed], "kept": {"random": [7, 3, 12]}, "manner": {"askFirst": True}}
    page = visit(f"{app}/?market={edited}&algorithm=scaling")
    for name, value in stored.items():
        page.evaluate(
            "([k, v]) => sessionStorage.setItem(k, v)", [f"fisher {name}", json.dumps(value)]
        )
    page.reload()
    press(page, "Undo")
    expect(market(page)).to_contain_text("Picnic")
    assert query_of(page.url)["ask"] == "1"
    press(page, "Random market")
    expect(field(page, "Seed")).to_have_value("12")
    press(page, "Make it")
    expect(market(page)).to_contain_text("Random 12")
    expect(page.get_by_role("dialog")).to_be_hidden()


def test_after_back_undo_undoes_the_edit_that_was_made_there(app, visit, expect):
    page = visit(app + AT_THE_END)
    type_in(page, "Ada, Budget", "5")
    expect(prices(page)).to_have_text(["6", "6"])
    choose(page, "Picnic")
    expect(prices(page)).to_have_count(4)
    type_in(page, "Ada, Budget", "11")
    expect(market(page)).to_contain_text("Picnic (edited)")
    page.go_back()
    expect(prices(page)).to_have_text(["6", "6"])
    press(page, "Undo")
    expect(prices(page)).to_have_text(["5", "5"])
    page.go_forward()
    expect(field(page, "Ada, Budget")).to_have_value("11")
    press(page, "Undo")
    expect(field(page, "Ada, Budget")).to_have_value("10")


def test_the_app_works_with_the_wifi_off(app, visit, expect):
    page = visit(app + AT_THE_END)
    page.evaluate(
        """Object.defineProperty(navigator, "onLine", { value: false });
        window.dispatchEvent(new Event("offline"))"""
    )
    type_in(page, "Ada, Budget", "5")
    expect(prices(page)).to_have_text(["6", "6"])


@pytest.mark.app_only
def test_streamlit_still_has_what_the_host_looks_for(app, visit):
    """streamlit.js fails soft, so this names whatever a new version of Streamlit has changed."""
    lookups = source("desk/streamlit.js").partition("const SEEN = {")[2].partition("};")[0]
    page = visit(app)
    press(page, "Export")
    page.get_by_role("dialog").wait_for()
    wanted = re.findall(r"(\w+): '(.*?)(?::not\(.*)?',", lookups)
    assert len(wanted) == 5
    assert [name for name, selector in wanted if not page.locator(selector).count()] == []


def test_a_link_opens_inside_a_max_flow(app, visit, expect):
    page = visit(f"{app}/?example=two-by-two&step=1")
    press(page, "How was this found?")
    expect(page.locator(".story h2")).to_have_text("Try x = 10: tight")  # 10 of money, prices 1
    press(page, "Path by path")
    page.keyboard.press("ArrowRight")
    expect(visit(page.url).locator(".story h2")).to_contain_text("Path 1")
    press(page, "Back to the run")
    type_in(page, "Ben, Budget", "8")
    expect(news(page)).to_contain_text("5.5")
    press(page, "How was this found?")
    expect(page.locator(".story h2")).to_have_text("Try x = 11: tight")


def test_sharing_find_the_prices_sends_that(app, visit, expect):
    page = visit(f"{app}/practice?example=two-by-two&mode=predict")
    press(page, "Find the prices")
    expect(visit(shared_link(page)).locator(".task .place")).to_have_text("Find the prices")


def test_edits_outlast_a_restart_and_the_time_without_a_server(visit, expect):
    with ExitStack() as first:
        address, _ = first.enter_context(running_app())
        page = visit(address + AT_THE_END)
        type_in(page, "Ada, Budget", "5")
        expect(prices(page)).to_have_text(["6", "6"])
    expect(news(page)).to_contain_text("No connection")
    type_in(page, "Ben, Budget", "9")
    expect(prices(page)).to_have_text(["–", "–"])
    with running_app(port=urlsplit(address).port):  # which knows nothing of the old session
        expect(prices(page)).to_have_text(["7", "7"], timeout=90_000)
        type_in(page, "Ada, Budget", "7")
        expect(prices(page)).to_have_text(["8", "8"])
        expect(page.get_by_role("dialog")).to_be_hidden()


def test_an_edit_typed_during_a_short_drop_reaches_the_prices(app, visit, expect):
    page, lines, is_down = visit("about:blank", "body:empty, html"), [], False

    def relay(line):
        lines.append(line)
        server = line.connect_to_server()
        line.on_message(lambda message: is_down or server.send(message))

    page.route_web_socket(re.compile("stream"), relay)
    page.goto(app + AT_THE_END)
    expect(prices(page)).to_have_text(["5", "5"])
    is_down = True  # the browser does not know yet, and sends into the void
    type_in(page, "Ada, Budget", "5")
    page.wait_for_timeout(200)
    lines[0].close()
    is_down = False
    expect(prices(page)).to_have_text(["6", "6"])


@pytest.mark.parametrize("link", [AT_THE_END, "/"])
def test_a_half_typed_cell_survives_a_reload(app, visit, expect, link):
    page = visit(app + link)
    field(page, "Ada, Budget").fill("5")
    page.reload()
    expect(news(page)).to_contain_text("Your edit moved")
    expect(field(page, "Ada, Budget")).to_have_value("5")


def test_a_market_too_large_for_a_link_survives_a_reload_and_offers_its_file(app, visit, expect):
    page = visit(app + AT_THE_END)
    rows = [[10**12 + u * 7919 * (i + 1) ** 3 for u in range(1, 41)] for i in range(60)]
    utilities = [
        [u * (i % 40 == j) + u % 999983 for j, u in enumerate(r)] for i, r in enumerate(rows)
    ]
    paste(page, "Ada, Bread", "\n".join("\t".join(map(str, row)) for row in utilities))
    expect(page).to_have_url(re.compile("large="))
    expect(page.locator(".overview")).to_be_visible()
    page.reload()
    expect(page.get_by_title("Choose a market")).to_contain_text("60 buyers, 40 goods")
    expect(page.locator(".story h2")).to_have_text("The market clears")
    press(page, "Share")
    with page.expect_download() as download:
        press(page, "Market as JSON")
    assert [list(row) for row in read_market(download.value.path()).utilities] == utilities
    expect(news(visit(page.url))).to_contain_text("too large for a link")


def test_a_quiz_survives_a_reload(app, visit, expect):
    page = visit(f"{app}/practice?example=picnic")
    for name in ("Show answer", "Continue", "Hint"):
        press(page, name)
    expect(page.locator(".feedback")).to_contain_text("Hint:")
    page.reload()
    expect(page.locator(".task .place")).to_contain_text("Question 2 of")
    expect(page.locator(".feedback")).to_contain_text("Hint:")


def test_back_returns_to_the_edited_market_and_undo_does_too(app, visit, expect):
    page = visit(app + AT_THE_END)
    type_in(page, "Ada, Budget", "5")
    expect(prices(page)).to_have_text(["6", "6"])
    choose(page, "Picnic")
    expect(prices(page)).to_have_count(4)
    page.keyboard.press("ArrowRight")
    page.go_back()
    expect(prices(page)).to_have_text(["6", "6"])
    page.go_forward()
    expect(prices(page)).to_have_count(4)
    expect(player(page)).to_have_attribute("data-step", "1")
    press(page, "Undo")
    expect(prices(page)).to_have_text(["6", "6"])


def test_another_page_has_the_same_market_and_the_way_back_the_same_step(app, visit, expect):
    page = visit(f"{app}/?example=two-by-two&step=1")
    type_in(page, "Ada, Budget", "5")
    page.get_by_role("link", name="Practice").click()
    expect(page.locator(".task")).to_be_visible()
    expect(page.get_by_title("Choose a market")).to_contain_text("Two by two (edited)")
    page.get_by_role("link", name="Step through").click()
    expect(field(page, "Ada, Budget")).to_have_value("5")
    expect(player(page)).to_have_attribute("data-step", "1")
    page.go_back()
    expect(page.locator(".task")).to_be_visible()


def test_a_long_run_shows_progress_and_is_stopped_and_started_again(app, visit, expect):
    link = encode_link(staircase(11))
    page = visit(f"{app}/?market={link}&algorithm=basic&long=1", wait_for="[data-stop]")
    press(page, "Stop")
    expect(page.locator(".story h2")).to_have_text("Stopped")
    press(page, "Start again")
    expect(page.get_by_role("progressbar")).to_be_visible()
    choose(page, "Two by two")
    expect(prices(page)).to_have_count(2)
    expect(page.get_by_role("progressbar")).to_be_hidden()


@pytest.mark.parametrize("path", ["/", "/practice"])
def test_a_broken_link_says_so_and_stays_in_the_address_to_be_mended(app, visit, expect, path):
    page = visit(f"{app}{path}?market=1.abc")
    expect(news(page)).to_contain_text("cut off or damaged")
    assert page.url.endswith("?market=1.abc")


def test_a_change_of_page_straight_after_a_step_is_not_undone(app, visit, expect):
    page = visit(f"{app}/?example=picnic&tab=claims")
    page.evaluate(
        """document.querySelector("[data-action=next]").click();
        document.querySelector("[data-page=practice]").click()"""
    )
    expect(page.locator(".task")).to_be_visible()
    page.wait_for_timeout(500)
    expect(page.locator("nav [aria-current]")).to_have_text("Practice")
