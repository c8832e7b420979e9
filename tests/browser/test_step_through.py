"""The first page, served by `fisher-market app`."""

import json
import re
from fractions import Fraction

import pytest

from benchmarks.harness import running_app
from fisher_core import Market, read_market, steps
from fisher_core.formats import encode_link, write_market
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.teaching.recording import ALGORITHM_NAMES
from tests.browser.actions import player, press, serious_faults, type_in, upload
from tests.markets import AWKWARD_NAMES, DATA, real_file, real_prices


def exact_prices(page):
    return page.locator(".fisher-table .exact")


def test_it_opens_on_picnic_all_in_sight_with_the_keys_live(app, visit, expect):
    page = visit(app)
    page.keyboard.press("ArrowRight")
    expect(player(page)).to_have_attribute("data-step", "1")
    expect(page).to_have_url(f"{app}/?example=picnic&algorithm=scaling&step=1")
    expect(exact_prices(page)).to_have_text(["5", "10", "15", "6"])
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    for part in (".graph", ".story", ".timeline", ".controls", "[aria-label='Main menu']"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)


def test_keys_move_one_step_after_the_page_has_been_redrawn(app, visit, expect):
    page = visit(app)
    for algorithm in ("basic", "balanced", "scaling"):
        page.get_by_test_id("stButtonGroup").get_by_text(ALGORITHM_NAMES[algorithm]).click()
        length = len(list(steps(EXAMPLES["picnic"].market, algorithm)))
        expect(player(page)).to_have_attribute("data-steps", str(length))
    page.keyboard.press("ArrowRight")
    expect(player(page)).to_have_attribute("data-step", "1")


def test_the_inner_steps_are_those_of_the_run_on_show(app, visit, expect):
    page = visit(f"{app}/?example=two-by-two&step=1")
    press(page, "How was this found?")
    expect(page.locator(".story h2")).to_have_text("Try x = 10: tight")  # 10 of money, prices 1
    press(page, "Edit market")
    type_in(page, "Ben, Budget", "8")
    expect(exact_prices(page)).to_have_text(["11/2", "11/2"])
    press(page, "How was this found?")
    expect(page.locator(".story h2")).to_have_text("Try x = 11: tight")
    expect(page.locator(".graph")).to_contain_text("5/2")  # what Ben pays for Bread


def test_an_edit_survives_a_reload_a_second_browser_and_a_change_of_page(app, visit, expect):
    page = visit(app)
    press(page, "Edit market")
    type_in(page, "Eli, Budget", "11/2")
    expect(exact_prices(page)).to_have_text(["5", "10", "15", "11/2"])
    expect(page.locator(".moves")).to_contain_text("▼ ≈8.33%, from 6")
    page.keyboard.press("End")  # in a field, a key is for the field
    expect(player(page)).to_have_attribute("data-step", "0")
    press(page, "Close editor")
    page.click("[data-action=phase]")
    press(page, "Network")
    expect(page).to_have_url(re.compile(r"market=1\..*&step=2&view=network$"))
    press(page, "Share")
    link = page.get_by_role("dialog").locator("pre").inner_text()
    expect(page.get_by_alt_text("QR code")).to_be_visible()
    page.reload()
    for browser in (page, visit(link)):
        expect(player(browser)).to_have_attribute("data-step", "2")
        expect(player(browser)).to_have_attribute("data-view", "network")
        expect(exact_prices(browser)).to_have_text(["5", "10", "15", "11/2"])
    page.get_by_role("link", name="Compare").click()
    expect(page.get_by_text("Three algorithms, one market")).to_be_visible()
    page.get_by_role("link", name="Step through").click()
    expect(exact_prices(page)).to_have_text(["5", "10", "15", "11/2"])
    expect(player(page)).to_have_attribute("data-step", "2")


def test_fast_edits_are_all_kept_and_a_bad_cell_loses_nothing(app, visit, expect):
    page = visit(f"{app}/?example=two-by-two")
    press(page, "Edit market")
    for cell, text in [("Ada, Budget", "0.25"), ("Ben, Budget", "3/4"), ("Supply, Bread", "2")]:
        type_in(page, cell, text)
    expect(exact_prices(page)).to_have_text(["1/3", "1/3"])
    type_in(page, "Ben, Cheese", "two")
    expect(page.get_by_text('Utility of Ben for Cheese: "two"')).to_be_visible()
    expect(page.locator("[aria-invalid=true]")).to_have_value("two")
    expect(exact_prices(page)).to_have_text(["1/3", "1/3"])
    press(page, "Undo")
    expect(page.get_by_label("Ben, Cheese")).to_have_value("2")
    press(page, "Add a good")
    press(page, "Add a buyer")
    press(page, "Remove Ada")
    expect(page.get_by_role("button", name="2 buyers, 3 goods")).to_be_visible()


def test_the_gallery_and_a_failing_claim_that_links_to_its_step(app, visit, expect):
    page = visit(app)
    press(page, "Picnic")
    press(page, "Lemma 14 fails")
    expect(page).to_have_url(re.compile("example=lemma-14"))
    page.get_by_role("link", name="fails at step 5").click()
    expect(page.locator(".story h2")).to_have_text("Nothing thaws")
    expect(page.locator(".story h2")).to_be_in_viewport()


@pytest.mark.parametrize("name", ["course_bids.csv", "household_items_150.csv"])
def test_a_real_market_is_uploaded_and_played_to_its_exact_prices(app, visit, expect, name):
    expected, page = real_prices(name), visit(app)
    upload(page, real_file(name))
    expect(page.get_by_text("every buyer gets a budget of 1")).to_be_visible()
    expect(exact_prices(page)).to_have_count(len(expected))
    assert [Fraction(text) for text in exact_prices(page).all_inner_texts()] == [*expected.values()]
    last = int(player(page).get_attribute("data-steps")) - 1
    plot = page.locator(".timeline .plot").first.bounding_box()
    page.mouse.click(plot["x"] + plot["width"] * (1 - 100 / last), plot["y"] + 20)
    for key in [*"+++++", "Space"]:
        page.keyboard.press(key)
    expect(player(page)).to_have_attribute("data-step", str(last))
    expect(page.locator(".controls")).to_be_in_viewport(ratio=1)


def test_a_pasted_table_that_is_the_wrong_way_round_can_be_swapped(app, visit, expect):
    page, text = visit(app), "\tAda\tBen\nbudget\t3\t7\nTea\t4\t2\nJam\t1\t2"
    press(page, "Open")
    page.locator("textarea").fill(text)
    press(page, "Read the table")
    expect(page.get_by_text("other way round")).to_be_visible()
    press(page, "Swap rows and columns")
    expect(exact_prices(page)).to_have_text(["5", "5"])
    press(page, "Open")
    expect(page.locator("textarea")).to_have_value(text)


def test_a_long_run_shows_progress_and_can_be_abandoned(app, visit, expect, tmp_path):
    path = tmp_path / "large.json"
    path.write_bytes(write_market(random_market(300, 100, seed=1), "json"))
    page = visit(f"{app}/?algorithm=balanced")
    upload(page, path)
    expect(page.get_by_role("progressbar").first).to_be_visible()
    press(page, "Stop")
    expect(page.get_by_text("Stopped, so this is the run from before")).to_be_visible()
    expect(exact_prices(page)).to_have_text(["5", "10", "15", "6"])


def test_a_market_too_large_for_a_link_is_stepped_and_offers_its_file(app, visit, expect, tmp_path):
    market, path = random_market(200, 100, seed=1), tmp_path / "large.csv"
    path.write_bytes(write_market(market, "csv"))
    page = visit(app)
    upload(page, path)
    expect(page.locator("[data-side=buyers]")).to_have_count(200, timeout=120_000)
    page.keyboard.press("End")
    expect(page.locator(".story h2")).to_have_text("The market clears")
    press(page, "Share")
    with page.expect_download() as download:
        press(page, "Market as JSON")
    assert read_market(download.value.path()) == market


def test_names_stay_text_all_over_the_page(app, visit, expect):
    names = [*AWKWARD_NAMES, ":smile: www.a.org -> [x](y)"]
    market = Market([1, 0], [[1] * 6] * 2, None, ["Ada", "<i>**b**</i>"], names, "**a** $5 & $6")
    page = visit(f"{app}/?market={encode_link(market)}")
    expect(page.locator(".legendtext").first).to_be_visible()
    assert page.locator(".legendtext").all_text_contents()[:5] == AWKWARD_NAMES
    expect(page.get_by_label("Equilibrium prices").locator("tbody th")).to_have_text(names)
    expect(page.locator(".fisher-line")).to_contain_text("<i>**b**</i> has no money")
    expect(page.get_by_role("button", name="**a** $5 & $6")).to_be_visible()
    press(page, "Edit market")
    for name in names:
        type_in(page, f"Ada, {name}", "x")
        message = page.locator(".st-key-editor").get_by_test_id("stAlert")
        expect(message).to_contain_text(re.compile("\u2060?".join(map(re.escape, name))))
        type_in(page, f"Ada, {name}", "1")


def test_the_export_menu_builds_what_is_asked_for(app, visit):
    page = visit(f"{app}/?example=picnic&step=8")
    press(page, "Export")

    def download(name):
        with page.expect_download() as started:
            press(page, name)
        return started.value.path().read_bytes()

    assert read_market(download("Market as Excel")) == EXAMPLES["picnic"].market
    assert json.loads(download("Result as JSON"))["prices"]["Wine"] == "15"
    page.get_by_text("This step, 8 (SVG)").click()
    press(page, "Make the file")
    assert "New edge: Ada – Cheese" in download("Download picnic-8.svg").decode()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault_in_our_own_parts(app, visit, expect, scheme):
    page = visit(app, color_scheme=scheme)
    press(page, "Edit market")
    expect(page.locator(".fisher-grid")).to_be_visible()
    expect(page.get_by_label("Claims", exact=True)).to_be_attached()
    assert ("dark" in player(page).get_attribute("class")) == (scheme == "dark")
    assert (
        serious_faults(page, "[class*=st-key-main], .st-key-grid, .fisher-table, .st-key-nav") == []
    )


def test_a_fresh_server_opens_its_file_on_any_page_and_listens_on_loopback(visit, expect):
    import psutil

    with running_app(str(DATA / "picnic.csv")) as (address, process):
        page = visit(f"{address}/practice")
        expect(page.get_by_role("button", name=re.compile("picnic · 5 buyers"))).to_be_visible()
        expect(page.get_by_test_id("stSidebar")).to_be_hidden()
        sockets = psutil.Process(process).net_connections()
        assert {one.laddr.ip for one in sockets} == {"127.0.0.1"}


def test_each_random_market_keeps_the_size_and_takes_the_next_seed(app, visit, expect):
    page = visit(app)
    press(page, "Picnic")
    page.get_by_role("dialog").get_by_label("Buyers", exact=True).fill("9")
    press(page, "Random market")
    expect(page.locator("[data-side=buyers]")).to_have_count(9)
    expect(page.get_by_role("dialog")).to_be_hidden()
    press(page, "Random 1")
    press(page, "Random market")
    expect(page.get_by_role("button", name="Random 2 · 9 buyers")).to_be_visible()
