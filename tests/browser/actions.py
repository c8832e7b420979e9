"""What people do on the pages, and ways to read what they then see."""

from fisher_core.teaching.recording import record
from fisher_core.views.page import html_page


def player(page):
    return page.locator(".fisher-player")


def card(page, side, index):
    return page.locator(f'[data-side="{side}"][data-index="{index}"]')


def press(page, name):
    page.get_by_role("button", name=name).click()


def type_in(page, cell, text):
    page.get_by_label(cell, exact=True).fill(text)
    page.keyboard.press("Enter")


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
