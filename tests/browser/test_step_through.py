"""The first page, served by `fisher-market app`."""

import re

import pytest

from benchmarks.harness import running_app
from fisher_core import steps
from fisher_core.formats import encode_link
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.paper.staircase import staircase
from fisher_core.teaching.recording import ALGORITHM_NAMES
from tests.browser.actions import (
    PHONE,
    choose,
    field,
    long_named,
    player,
    press,
    prices,
    serious_faults,
)
from tests.markets import DATA, ODD_MARKETS


def test_the_keys_are_live_without_a_click_and_no_equilibrium_shows(app, visit, expect):
    page = visit(app)
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile(r"(?=.*example=cafe)(?=.*step=1)"))
    expect(page.get_by_role("table")).to_have_count(0)


def test_a_tab_in_a_link_comes_after_the_player(app, visit, expect):
    page = visit("about:blank", "html")
    page.add_init_script(
        """new MutationObserver(() => {
          const early = document.querySelector(".fisher-table");
          window.tooEarly ||= Boolean(early && !document.querySelector(".fisher-player"));
        }).observe(document, { childList: true, subtree: true })"""
    )
    page.goto(f"{app}/?example=picnic&tab=outcome")
    expect(page.locator(".fisher-table").first).to_be_visible()
    assert page.evaluate("window.tooEarly") is False


def test_keys_move_one_step_after_the_page_has_been_redrawn(app, visit, expect):
    page = visit(f"{app}/?example=picnic")
    for algorithm in ("basic", "balanced", "scaling"):
        press(page, ALGORITHM_NAMES[algorithm])
        length = len(list(steps(EXAMPLES["picnic"].market, algorithm)))
        expect(player(page)).to_have_attribute("data-steps", str(length))
    page.keyboard.press("ArrowRight")
    expect(player(page)).to_have_attribute("data-step", "1")


@pytest.mark.parametrize(
    "market", [EXAMPLES["picnic"].market, long_named()], ids=["picnic", "long"]
)
def test_a_phone_shows_the_picture_the_whole_narration_and_next(app, visit, expect, market):
    page = visit(f"{app}/?market={encode_link(market)}&step=8", **PHONE)
    for part in (".board", ".story", ".timeline", "[data-action=next]"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert page.locator(".story").evaluate("n => n.scrollHeight <= n.clientHeight + 1")
    assert page.locator("[data-testid=stMain], body > main").evaluate("n => n.scrollWidth") <= 390
    press(page, "Utilities")
    expect(field(page, f"{market.buyers[0]}, {market.goods[0]}")).to_be_in_viewport()


def test_odd_markets_are_drawn_to_their_end(app, visit, expect):
    page = visit(app)
    for market in ODD_MARKETS.values():
        page.goto(f"{app}/?market={encode_link(market)}&step=9999")
        expect(prices(page)).to_have_count(len(market.goods))
        assert "NaN" not in player(page).inner_html()


def test_a_tall_staircase_under_basic_is_refused_with_a_way_on(app, visit, expect):
    page = visit(f"{app}/?market={encode_link(staircase(9))}&algorithm=basic")
    expect(page.locator(".story")).to_contain_text("Try ε-scaling")
    expect(page.get_by_role("button", name="Run it anyway")).to_be_visible()
    press(page, "ε-scaling")
    expect(page.locator(".story h2")).to_have_text("Start with low prices")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault_in_our_own_parts(app, visit, expect, scheme):
    page = visit(f"{app}/?step=8", color_scheme=scheme)
    assert ("dark" in page.locator("body").get_attribute("class")) == (scheme == "dark")
    for name in ("More", "Bang per buck", "Picnic"):
        press(page, name)
        assert serious_faults(page, ".fisher-player, .fisher-bar") == []


def test_a_fresh_server_opens_its_file_on_any_page_and_listens_on_loopback(visit, expect):
    import psutil

    with running_app(str(DATA / "picnic.csv")) as (address, process):
        page = visit(f"{address}/practice")
        expect(page.get_by_title("Choose a market")).to_have_text(re.compile("picnic5 buyers"))
        expect(page.get_by_test_id("stSidebar")).to_be_hidden()
        sockets = psutil.Process(process).net_connections()
        assert {one.laddr.ip for one in sockets} == {"127.0.0.1"}


def test_each_random_market_keeps_the_size_and_takes_the_next_seed(app, visit, expect):
    page = visit(app)
    choose(page, "Random market")
    page.get_by_role("dialog").get_by_label("Buyers", exact=True).fill("9")
    press(page, "Make it")
    expect(page.locator("[data-side=buyers]")).to_have_count(9)
    expect(page.get_by_role("dialog")).to_be_hidden()
    choose(page, "Random market")
    press(page, "Make it")
    expect(page.get_by_title("Choose a market")).to_contain_text("Random 29 buyers")
