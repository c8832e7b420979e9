"""The tabs under the player, each reached from a link."""

from urllib.parse import parse_qs, urlsplit

import pytest

from fisher_core import Market
from fisher_core.formats import decode_link, encode_link
from fisher_core.teaching.examples import random_market
from tests.browser.actions import PHONE, press, serious_faults

PICNIC = "/?example=picnic&algorithm=basic"
TAB = '[data-key^="tab "]'

READY = {
    "outcome": ".fisher-table.goods",
    "prices": '[data-key="tab prices"] .chart-mark',
    "duality": '[data-key="tab duality"] .chart-mark',
    "fairness": ".rules",
    "what-if": '[data-key="tab what-if"] .chart-mark',
    "claims": ".claims",
}

CUT_OFF = """tab => {
  const beyond = (part, whole) => {
    const [a, b] = [part, whole].map((node) => node.getBoundingClientRect());
    return a.width && (a.left < b.left - 1 || a.right > b.right + 1);
  };
  return [...tab.querySelectorAll("th, td, .js-plotly-plot text")]
    .filter((part) => beyond(part, part.closest(".fisher-table, .js-plotly-plot")))
    .map((part) => part.textContent);
}"""


def open_tab(page, key):
    page.locator(f'.tabs button[value="{key}"]').click()
    page.locator(READY[key]).first.wait_for()


def spot(page, x):
    """Where a value of the first chart's x-axis is on the screen."""
    area = page.locator(".nsewdrag").first
    area.evaluate("area => area.scrollIntoView({ block: 'center' })")
    low, high = area.evaluate("area => area.closest('.js-plotly-plot').layout.xaxis.range")
    box = area.bounding_box()
    return box["x"] + box["width"] * (x - low) / (high - low), box["y"] + box["height"] / 2


def in_address(page, key):
    return parse_qs(urlsplit(page.url).query)[key][0]


def test_the_charts_and_the_player_lead_each_other(visit, app, expect):
    page = visit(f"{app}{PICNIC}&step=4&tab=duality", READY["duality"])
    player, marks = page.locator(".fisher-player"), page.locator(".chart-mark")
    expect(page.locator(".gap")).to_contain_text("≈4.52")

    page.mouse.click(*spot(page, 7))
    expect(player).to_have_attribute("data-step", "7")
    expect(page.locator(".gap")).to_contain_text("≈3.756")
    expect(marks).to_have_text(["step 7"])
    line = marks.locator("line").bounding_box()
    assert line["x"] + line["width"] / 2 == pytest.approx(spot(page, 7)[0], abs=2)

    open_tab(page, "prices")
    page.keyboard.press("ArrowRight")
    expect(marks).to_have_text(["step 8", "step 8"])
    page.mouse.click(*spot(page, 7))
    expect(player).to_have_attribute("data-step", "7")

    open_tab(page, "claims")
    page.get_by_role("row", name="Lemma 10").get_by_role("button").click()
    expect(player).to_have_attribute("data-step", "13")
    expect(player.locator(".story")).to_be_in_viewport()


def test_a_tap_reads_a_false_report_and_only_a_button_makes_it_true(visit, app, expect):
    page = visit(f"{app}/?example=misreport")
    press(page, "See what false reports bring")
    expect(page.locator(".verdict")).to_be_in_viewport()
    expect(page.locator(".verdict")).to_contain_text("Misreporting pays")
    cell, mark = page.get_by_label("Ada, Cheese", exact=True), page.locator(".chart-mark").first

    page.mouse.click(*spot(page, 6))
    expect(page.locator("p.reading")).to_contain_text("By reporting 6, Ada gets a basket truly")
    assert (cell.input_value(), in_address(page, "example")) == ("1", "misreport")
    assert serious_faults(page, ".fisher-panel") == []
    press(page, "Make 6 the true utility")
    expect(cell).to_have_value("6")
    expect(mark).to_have_text("now 6")
    assert decode_link(in_address(page, "market")).utilities == ((3, 6), (1, 3))
    page.get_by_role("button", name="Undo").click()
    expect(cell).to_have_value("1")
    expect(mark).to_have_text("now 1")

    page.get_by_role("button", name="A supply").click()
    expect(page.locator(".xtitle").first).to_have_text("Supply of Cheese")
    page.wait_for_url("**vary=supply-2*")
    good = page.get_by_role("combobox", name="Good", exact=True)
    good.focus()
    page.keyboard.press("ArrowUp")
    expect(page.locator(".xtitle").first).to_have_text("Supply of Bread")
    expect(good).to_be_focused()


def test_the_tabs_follow_the_fractions_switch(visit, app, expect):
    link = encode_link(Market([1, "1/3"], [[1, 2], [1, 2]]))  # the prices are 4/9 and 8/9
    page = visit(f"{app}/?market={link}&tab=outcome", READY["outcome"])
    expect(page.locator(READY["outcome"])).to_contain_text("≈0.4444")
    press(page, "Fractions")
    expect(page.get_by_role("row", name="Good 1").first.locator("td").first).to_have_text("4/9")
    page.keyboard.press("Escape")
    for tab, text in {"fairness": "9/4", "duality": "4/3"}.items():
        open_tab(page, tab)
        expect(page.locator(TAB)).to_contain_text(text)


def test_on_a_phone_nothing_is_cut_off_and_a_chart_lets_a_swipe_through(visit, app, expect):
    numbers = random_market(12, 12, seed=1)
    buyers = [f"{letter}aximiliana Featherstonehaugh-{letter}" for letter in "ABCDEFGHIJKL"]
    goods = [f"{letter}ntroductory Macroeconomics{letter}" for letter in "ABCDEFGHIJKL"]
    link = encode_link(Market(numbers.budgets, numbers.utilities, buyers=buyers, goods=goods))
    page = visit(f"{app}/?market={link}&step=2", **PHONE)
    for tab in reversed(READY):
        open_tab(page, tab)
        assert page.locator(TAB).evaluate(CUT_OFF) == [], tab

    open_tab(page, "prices")
    x, y = spot(page, 9)
    touch = page.context.new_cdp_session(page)
    for down in range(0, 220, 20):
        kind, points = "touchMove" if down else "touchStart", [{"x": x, "y": y + down}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    page.wait_for_function(
        "y => document.querySelector('.nsewdrag').getBoundingClientRect().top > y", arg=y
    )
    touch.send("Input.dispatchTouchEvent", {"type": "touchCancel", "touchPoints": []})
    assert in_address(page, "step") == "2"
    page.touchscreen.tap(*spot(page, 9))
    expect(page.locator(".fisher-player")).to_have_attribute("data-step", "9")


@pytest.mark.app_only
def test_a_chart_is_exported_as_a_figure_and_as_a_page(visit, app):
    page = visit(f"{app}/?example=cafe&tab=prices", READY["prices"])
    page.get_by_role("button", name="Export this chart").last.click()
    for label in ("Chart as SVG", "Interactive page"):
        with page.expect_download() as download:
            press(page, label)
        assert download.value.suggested_filename.startswith("café-the-surplus")
        assert "Money not spent" in download.value.path().read_text(encoding="utf-8")


def test_a_market_in_which_nothing_is_traded_has_every_tab(visit, app, expect):
    page = visit(f"{app}/?market={encode_link(Market([0], [[1]]))}&tab=fairness&vary=budget-9")
    expect(page.get_by_text("Nothing is traded in this market")).to_be_visible()
    open_tab(page, "outcome")
    expect(page.locator(READY["outcome"])).to_contain_text("unsold")
    open_tab(page, "what-if")
    expect(page.locator(".chart-mark").first).to_have_text("now 0")
