"""What people do on the pages, and ways to read what they then see."""

import re

from fisher_core import Market
from fisher_core.exports.page import html_page
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.recording import record

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def player(page):
    return page.locator(".fisher-player")


def card(page, side, index):
    return page.locator(f'[data-side="{side}"][data-index="{index}"]')


def prices(page):
    return page.locator("[data-side=goods] .amount b")


def news(page):
    return page.locator(".fisher-line")


def field(page, name):
    return page.get_by_label(name, exact=True)


def press(page, name):
    """Press a button, or choose an entry of one of our menus, which takes two clicks."""
    shown = page.get_by_role("button", name=name)
    starts = re.compile(rf"^{re.escape(name)}")
    entry = page.locator(".menu button:not(section > *, [hidden])", has_text=starts)
    shown.or_(entry).first.wait_for(state="attached")
    if direct := shown.and_(page.locator(":not(:has(+ .menu))")).all():
        direct[0].click()
    elif entry.count():
        entry.first.locator("xpath=ancestor::*[@popover]/preceding-sibling::button[1]").click()
        entry.first.click()
    else:
        shown.first.click()


def choose(page, title):
    page.get_by_title("Choose a market").click()
    page.locator(".gallery").get_by_role("button", name=re.compile(f"^{title}")).first.click()


def type_in(page, cell, text):
    field(page, cell).fill(text)
    page.keyboard.press("Enter")


def paste(page, cell, text):
    field(page, cell).click()
    script = """(text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      const about = { clipboardData, bubbles: true, cancelable: true };
      document.activeElement.dispatchEvent(new ClipboardEvent("paste", about));
    }"""
    page.evaluate(script, text)


def swipe(page, start, end):
    device = page.context.new_cdp_session(page)
    for kind, points in [("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])]:
        touches = [{"x": x, "y": y} for x, y in points]
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})


def shared_link(page):
    press(page, "Share")
    link = page.get_by_role("dialog").locator("pre").first.inner_text()
    page.keyboard.press("Escape")
    page.get_by_role("dialog").wait_for(state="hidden")
    return link


def upload(page, path):
    press(page, "Open")
    page.locator("input[type=file]").set_input_files(path)


def tab_to(page, target):
    """Reach an element with the Tab key alone."""
    target.wait_for()
    for _ in range(120):
        if target.evaluate("node => node.matches(':focus')"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}")


def long_named():
    market = random_market(12, 12, seed=3)
    buyers = [f"{name} Featherstonehaugh-Cholmondeley {name}son" for name in market.buyers]
    goods = [f"{name}, organic and hand-made, from {name} Valley" for name in market.goods]
    return Market(market.budgets, market.utilities, None, buyers, goods)


def exported(folder, market, algorithm="scaling"):
    path = folder / "run.html"
    path.write_text(html_page(record(market, algorithm)), encoding="utf-8")
    return path.as_uri()


def serious_faults(page, part):
    """What axe-core finds in a part of the page."""
    from axe_playwright_python.sync_playwright import Axe

    violations = Axe().run(page, context=part).response["violations"]
    return [
        (fault["id"], [node["html"][:120] for node in fault["nodes"]][:3])
        for fault in violations
        if fault["impact"] in {"serious", "critical"}
    ]
