"""The first screen is calm, and still leads everywhere."""

import re

from fisher_core.teaching.examples import CORNER_CASES, EXAMPLES, FIRST_EXAMPLES
from fisher_core.teaching.recording import ALGORITHM_NAMES
from tests.browser.actions import PHONE, field, news, player, press, type_in
from tests.browser.measures import controls, words

QUESTION = "Which prices sell every good and spend every budget?"


def test_it_has_few_controls_and_few_words_and_nothing_before_it_means_something(
    app, visit, expect
):
    page = visit(app)
    expect(page.get_by_title("Choose a market")).to_contain_text("Café")
    expect(news(page)).to_have_text(QUESTION)
    for part in (".board", ".story", ".timeline", ".controls", "[aria-label='Main menu']"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    found, read = controls(page), words(page)
    assert {"Lessons", "Main menu", "Next", "+ good", "the market's cells"} <= set(found)
    assert len(found) <= 22, found
    assert {"Toast", "Cleo", "surplus", "Share", "change"} <= set(read)
    assert len(read) <= 130, read
    assert "Undo" not in found
    assert page.locator(".timeline .area").bounding_box()["height"] >= 110
    for step in range(10):
        expect(player(page)).to_have_attribute("data-step", str(step))
        said = " ".join(words(page, ".fisher-player"))
        assert bool(re.search("ε|epoch", said, re.IGNORECASE)) == (step == 9), said
        page.keyboard.press("ArrowRight")
    expect(page.locator(".timeline .sign", has_text="ε")).to_have_count(1)
    type_in(page, "Ada, Budget", "11")
    expect(page.get_by_role("button", name="Undo")).to_be_in_viewport()


def test_every_feature_is_within_two_clicks(app, visit, expect):
    page = visit(app)
    reached = set(controls(page))
    for name in ("Café", "ε-scaling", "Graph", "More"):
        page.get_by_role("button", name=name).first.click()
        expect(page.locator(".menu:popover-open")).to_be_in_viewport(ratio=1)
        reached |= set(controls(page))
        if name == "Café":
            expect(page.locator(".gallery h2")).to_have_text([FIRST_EXAMPLES, CORNER_CASES])
        page.keyboard.press("Escape")
    press(page, "The outcome")
    expect(page.locator(".tabs")).to_be_in_viewport(ratio=1)
    expect(page).to_have_url(re.compile("tab=outcome"))
    reached |= set(controls(page))
    features = [
        *[example.market.title for example in EXAMPLES.values()], *ALGORITHM_NAMES.values(),
        "Open", "Random market", "Share", "Export", "Present", "How was this found?", "Network",
        "Bang per buck", "Pseudocode", "Fractions", "Ask first", "Speed", "Next phase",
        "First step", "Last step", "Who gets what", "Prices", "Primal and dual", "Fairness",
        "What if", "The paper's claims", "Lessons", "Practice", "Compare", "Class",
    ]  # fmt: skip
    assert [name for name in features if not any(r.startswith(name) for r in reached)] == []


def test_the_pseudocode_comes_on_request_and_is_remembered(app, visit, expect):
    page = visit(f"{app}/?example=cafe&step=4")
    expect(page.locator(".code")).to_be_hidden()
    press(page, "Pseudocode")
    expect(page.locator(".code")).to_be_in_viewport(ratio=1)
    page.evaluate("sessionStorage.clear()")  # as on another day
    page.goto(f"{app}/?example=picnic")
    expect(page.locator(".code")).to_be_in_viewport(ratio=1)


def test_a_phone_shows_the_question_and_the_chart_and_its_menu_covers_nothing(app, visit, expect):
    page = visit(app, **PHONE)
    expect(news(page)).to_have_text(QUESTION)
    menu = page.get_by_label("Main menu")
    for part in (".fisher-line", ".board", ".story", ".timeline", "[data-action=next]"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert menu.bounding_box()["x"] >= page.get_by_role("link", name="Class").evaluate(
        "link => link.getBoundingClientRect().right"
    )
    press(page, "Who gets what")
    expect(page.locator("nav")).not_to_be_in_viewport()
    expect(menu).to_be_hidden()
    page.locator("nav").scroll_into_view_if_needed()
    expect(menu).to_be_in_viewport()
    press(page, "Utilities")
    expect(field(page, "Dev, Juice")).to_be_in_viewport(ratio=1)


def test_a_lost_connection_is_in_view_far_down_a_lesson(app, visit, expect):
    page, lines, is_down = visit("about:blank", "html", **PHONE), [], False

    def relay(line):
        lines.append(line)
        line.close() if is_down else line.connect_to_server()

    page.route_web_socket(re.compile("stream"), relay)
    page.goto(f"{app}/lessons?lesson=thawing")
    player(page).last.scroll_into_view_if_needed()
    expect(page.locator("nav").first).not_to_be_in_viewport()
    is_down = True
    lines[0].close()
    expect(news(page)).to_contain_text("No connection")
    expect(news(page)).to_be_in_viewport(ratio=1)
