"""Present, as the back row sees it on a small projector."""

import re

from fisher_core.teaching.recording import ALGORITHM_NAMES
from tests.browser.actions import player, press
from tests.browser.measures import too_small, words

SMALL_PROJECTOR = {"width": 1024, "height": 768}


def test_narration_has_24_pixels_and_nothing_has_less_than_18(app, visit, expect):
    page = visit("about:blank", "html", viewport=SMALL_PROJECTOR, reduced_motion="reduce")
    for example, algorithm in [("cafe", "scaling"), *[("picnic", one) for one in ALGORITHM_NAMES]]:
        page.goto(f"{app}/?example={example}&algorithm={algorithm}&present=1")
        expect(page.locator(".subject")).to_contain_text(ALGORITHM_NAMES[algorithm])
        page.evaluate("document.fonts.ready")
        assert too_small(page, 18, 24) == [], (example, algorithm)
    said = words(page, ".fisher-player")
    assert "Picnic" in said
    assert not {"supply", "click", "change", "Share"} & set(said)
    assert page.locator(".add:visible").count() == 0
    page.locator(".timeline").press("Home")
    page.keyboard.press("Shift+ArrowRight")
    press(page, "How was this found?")
    expect(player(page)).to_have_attribute("data-inner", "0")
    assert too_small(page, 18, 24) == []


def test_the_address_keeps_presenter_mode_and_ask_first(app, visit, expect):
    page = visit(f"{app}/?example=picnic&algorithm=basic&step=2")
    expect(page.locator(".lanes b")).to_have_count(2)
    press(page, "Present")
    press(page, "Ask first")
    expect(page).to_have_url(re.compile(r"(?=.*present=1)(?=.*ask=1)"))
    bookmarked = visit(page.url)
    expect(bookmarked.get_by_role("button", name="Leave")).to_be_visible()
    expect(bookmarked.locator(".lanes b")).to_have_count(1)  # the loser would give the next away
    bookmarked.keyboard.press("PageDown")
    expect(bookmarked.locator(".story h2")).to_have_text("What happens next?")
    press(bookmarked, "Ask first")
    press(bookmarked, "Leave")
    expect(bookmarked).not_to_have_url(re.compile("present|ask"))


def test_a_tab_of_the_earlier_release_keeps_its_manner(app, visit, expect):
    page = visit(f"{app}/?example=picnic")
    page.evaluate(
        """sessionStorage["fisher manner"] = JSON.stringify(
          { speed: 4, askFirst: true, code: true, presentingAt: history.state.fisher })"""
    )
    page.reload()
    expect(page).to_have_url(re.compile(r"(?=.*present=1)(?=.*ask=1)"))
    expect(page.locator(".code")).to_be_visible()
    expect(page.locator("[data-action=speed]")).to_have_text("Speed 4×")
