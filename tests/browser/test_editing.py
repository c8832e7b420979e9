"""The market, edited where it stands."""

import re

import pytest

from fisher_core import Market
from fisher_core.formats import encode_link
from tests.browser.actions import card, field, news, paste, player, press, prices, type_in
from tests.markets import AWKWARD_NAMES

AT_THE_END = "/?example=two-by-two&algorithm=basic&step=99"


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


@pytest.mark.parametrize("width", [1366, 1024])
def test_an_edit_says_what_it_moved_with_all_in_sight(app, visit, expect, width):
    page = visit(f"{app}/?example=picnic&step=20", viewport={"width": width, "height": 768})
    field(page, "Eli, Budget").click()
    page.keyboard.type("11/2")
    for part in (".board", ".story", ".timeline", ".controls"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    keys(page, "Enter")
    expect(prices(page)).to_have_text(["5", "10", "15", "5.5"])
    expect(news(page)).to_contain_text("Olives 6 → 5.5 ▼; no other price moved")
    last = int(player(page).get_attribute("data-step"))
    keys(page, "ArrowLeft")  # the edit is over, so this steps
    expect(player(page)).to_have_attribute("data-step", str(last - 1))


def test_arrows_tab_and_enter_move_as_in_a_spreadsheet(app, visit, expect):
    page = visit(f"{app}/?example=picnic")
    field(page, "Ada, Bread").click()
    for key, cell in [
        ("ArrowRight", "Ada, Cheese"),
        ("ArrowDown", "Ben, Cheese"),
        ("ArrowLeft", "Ben, Bread"),
        ("Shift+Tab", "Ben, Budget"),
        ("ArrowUp", "Ada, Budget"),
        ("Tab", "Ada, Bread"),
        ("ArrowUp", "Good 1"),
        ("Enter", "Ada, Bread"),
    ]:
        keys(page, key)
        expect(field(page, cell)).to_be_focused()
    keys(page, "7", "Enter", "8", "Tab", "9", "Escape")
    for cell, text in {"Ada, Bread": "7", "Ben, Bread": "8", "Ben, Cheese": "3"}.items():
        expect(field(page, cell)).to_have_value(text)
    expect(player(page)).to_have_attribute("data-step", "0")


def test_fast_edits_are_all_kept_and_a_bad_cell_loses_nothing(app, visit, expect):
    page = visit(app + AT_THE_END)
    for cell, text in [("Ada, Budget", "0.25"), ("Ben, Budget", "3/4"), ("Supply, Bread", "2")]:
        if cell.startswith("Supply"):
            press(page, "Bang per buck")  # supplies of 1 are drawn in the table alone
        type_in(page, cell, text)
    press(page, "Graph")
    expect(prices(page)).to_have_text(["≈0.3333", "≈0.3333"])
    type_in(page, "Ben, Cheese", "two")
    type_in(page, "Supply, Cheese", "")
    for _ in ("before", "after a reload"):
        expect(news(page)).to_contain_text('Utility of Ben for Cheese: "two"')
        expect(field(page, "Ben, Cheese")).to_have_value("two")
        expect(page.locator("[aria-invalid=true]")).to_have_count(2)
        expect(prices(page)).to_have_text(["–", "–"])  # the last run's would be false now
        expect(page.locator(".story")).not_to_contain_text("clears")
        page.reload()
    for _ in range(2):
        press(page, "Undo")
    expect(prices(page)).to_have_text(["≈0.3333", "≈0.3333"])
    expect(field(page, "Ben, Cheese")).to_have_value("2")
    expect(news(page)).not_to_contain_text("two")


def test_a_presenter_sees_what_an_edit_did_and_esc_leaves_only_the_cell(app, visit, expect):
    page = visit(app + AT_THE_END)
    press(page, "Present")
    type_in(page, "Ada, Budget", "x")
    expect(page.locator(".story")).to_contain_text("Budget of Ada")
    type_in(page, "Ada, Budget", "5")
    expect(page.locator(".news")).to_contain_text("Bread 5 → 6")
    keys(page, "Escape")
    expect(page.get_by_role("button", name="Leave")).to_be_visible()
    page.reload()
    expect(page.get_by_role("button", name="Leave")).to_be_visible()


def test_undo_and_redo_go_through_edits_by_key(app, visit, expect):
    page = visit(app + AT_THE_END)
    type_in(page, "Ada, Budget", "1")
    type_in(page, "Ada, Budget", "2")
    for key, budget in [("Control+z", "1"), ("Control+z", "3"), ("Control+Shift+Z", "1")]:
        keys(page, key)
        expect(field(page, "Ada, Budget")).to_have_value(budget)
    keys(page, "Control+y")
    expect(page.get_by_role("button", name="Redo")).to_be_hidden()
    expect(field(page, "Ada, Budget")).to_have_value("2")


def test_undo_at_the_end_returns_to_the_equilibrium(app, visit, expect):
    page = visit(f"{app}/?example=picnic")
    keys(page, "End")
    type_in(page, "Ben, Budget", "3")
    expect(news(page)).to_contain_text("moved the equilibrium")
    shorter = int(player(page).get_attribute("data-step"))
    assert shorter < 20
    for way, step in [("Undo", 20), ("Redo", shorter), ("Undo", 20)]:
        press(page, way)
        expect(player(page)).to_have_attribute("data-steps", str(step + 1))
        expect(player(page)).to_have_attribute("data-step", str(step))
        assert f"step={step}" in page.url
    expect(prices(page)).to_have_text(["5", "10", "15", "6"])


def test_what_is_typed_or_pasted_into_one_cell_is_what_it_gets(app, visit, expect):
    page = visit(app + AT_THE_END)

    def shown(cell):
        return field(page, cell).locator("xpath=..").locator(".shown")

    for text, value in [("$1,200.50", "1200.5"), ("2,5", "2.5")]:
        paste(page, "Ada, Budget", text)
        expect(shown("Ada, Budget")).to_have_text(value)
        expect(field(page, "Ada, Bread")).to_have_value("4")
    for cell in ("Ada, Bread", "Ada, Budget"):
        type_in(page, cell, "1200.50")
        expect(field(page, cell)).to_have_value("1200.5")
        expect(shown(cell)).to_have_text("1200.5")
    for text, outcome in [("-2", "negative"), ("=2", "is a formula"), ("1,234", "1234 or 1.234")]:
        field(page, "Ada, Budget").click()
        keys(page, "Enter")  # to Ben's budget
        page.keyboard.type(text)
        keys(page, "Enter")
        expect(field(page, "Ben, Budget")).to_have_value(text)
        expect(news(page)).to_contain_text(re.compile(f"Budget of Ben.*{outcome}"))
    expect(news(page)).to_contain_text("type the one that you mean")
    expect(page.locator("[data-action=speed]")).to_have_text("Speed 1×")


def test_buyers_and_goods_are_added_renamed_and_removed_in_place(app, visit, expect):
    page = visit(app + AT_THE_END)
    for adder, name in [("+ good", "Tea"), ("+ buyer", "Zoe")]:
        press(page, adder)
        page.keyboard.type(name)
        keys(page, "Enter")
    expect(field(page, "Zoe, Tea")).to_have_value("1")
    card(page, "buyers", 0).hover()
    press(page, "Remove Ada")
    expect(page.get_by_title("Choose a market")).to_contain_text("2 buyers, 3 goods")
    expect(page.locator(".card .name .shown")).to_have_text(
        ["Bread", "Cheese", "Tea", "Ben", "Zoe"]
    )
    expect(prices(page)).to_have_text(["3.2", "3.2", "1.6"])  # Ben buys all three, at 2 : 2 : 1


def test_a_pasted_block_fills_and_grows_the_market_in_one_undo(app, visit, expect):
    page = visit(app + AT_THE_END)
    paste(page, "Ben, Bread", "1,5\t2\t3\n4\t5\t6\n")
    expect(field(page, "Buyer 3, Good 3")).to_have_value("6")
    expect(field(page, "Ben, Bread")).to_have_value("1.5")
    keys(page, "Control+z")
    expect(prices(page)).to_have_text(["5", "5"])


def test_nodes_keep_the_markets_order_under_every_algorithm(app, visit, expect):
    page = visit(f"{app}/?example=picnic")
    for algorithm, count in [("Basic", "15"), ("ε-scaling", "21")]:
        press(page, algorithm)
        expect(player(page)).to_have_attribute("data-steps", count)
        tops = [card(page, "buyers", i).bounding_box()["y"] for i in range(5)]
        assert tops == sorted(tops)


def test_names_stay_text_all_over_the_page(app, visit, expect):
    names = [*AWKWARD_NAMES, ":smile: www.a.org -> [x](y)"]
    market = Market([1, 0], [[1] * 6] * 2, None, ["Ada", "<i>**b**</i>"], names, "<b>**a** $5 & $6")
    page = visit(f"{app}/?market={encode_link(market)}")
    expect(news(page)).to_contain_text("<i>**b**</i> has no money")
    expect(page.get_by_title("Choose a market")).to_contain_text("<b>**a** $5 & $6")
    for name in names:
        type_in(page, f"Ada, {name}", "x")
        expect(news(page)).to_contain_text(re.compile(re.escape(name)))
        type_in(page, f"Ada, {name}", "1")
