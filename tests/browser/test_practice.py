"""Practice, finished by mouse and by keyboard alone."""

import re

import pytest

from tests.browser.actions import PHONE, card, player, press, serious_faults, tab_to


class Mouse:
    def __init__(self, page):
        self.page = page

    def use(self, target):
        target.click()

    def choose(self, k):
        self.page.locator(".task [type=radio]").nth(k).check()

    def write(self, text):
        self.page.locator(".task [type=text]").fill(text)


class Keyboard(Mouse):
    def use(self, target):
        tab_to(self.page, target)
        self.page.keyboard.press("Enter")

    def choose(self, k):
        tab_to(self.page, self.page.locator(".task [type=radio]").first)
        for key in ["Space", *["ArrowDown"] * k]:
            self.page.keyboard.press(key)

    def write(self, text):
        tab_to(self.page, self.page.locator(".task [type=text]"))
        self.page.keyboard.press("Control+A")
        self.page.keyboard.type(text)


def button(page, name):
    return page.get_by_role("button", name=name)


@pytest.mark.parametrize("hands", [Mouse, Keyboard])
def test_an_exercise_is_finished(app, visit, expect, hands):
    page = visit(f"{app}/practice?example=freeze-and-thaw&algorithm=scaling")
    student, feedback = hands(page), page.locator(".feedback")
    expect(player(page)).to_have_attribute("data-steps", "1")
    student.write("5")
    student.use(button(page, "Check"))
    expect(feedback).to_contain_text("would cost 2.5, against budgets of 2")
    student.use(button(page, "Hint"))
    expect(feedback).to_contain_text("Hint:")
    bread, cheese, ben = ("goods", 0), ("goods", 1), ("buyers", 1)
    answers = ["8/2", [bread], 1, "2", [bread, ben], [bread], "2.0", [bread, cheese]]
    for number, answer in enumerate(answers, 1):
        expect(page.locator(".task .place")).to_have_text(f"Question {number} of 8")
        if isinstance(answer, list):
            for node in answer:
                student.use(card(page, *node))
        else:
            (student.write if isinstance(answer, str) else student.choose)(answer)
        student.use(button(page, "Check"))
        expect(feedback).to_contain_text("Right")
        student.use(button(page, "Continue"))
    expect(page.locator(".prompt")).to_contain_text("7 of 8 right at the first try, and 1 more")
    expect(page.locator(".review li")).to_have_count(1)
    student.use(button(page, "Try those again"))
    expect(page.locator(".task .place")).to_have_text("Question 1 of 1")
    expect(player(page)).to_have_attribute("data-steps", "1")


def test_it_starts_on_basic_unless_the_visitor_chose_otherwise(app, visit, expect):
    page = visit(app)
    page.get_by_role("link", name="Practice").click()
    expect(page.locator(".task")).to_be_visible()
    expect(page.get_by_title("Choose an algorithm")).to_contain_text("Basic")
    page.go_back()
    press(page, "Balanced flows")
    page.get_by_role("link", name="Practice").click()
    expect(page.locator(".task")).to_be_visible()
    expect(page.get_by_title("Choose an algorithm")).to_contain_text("Balanced flows")


def test_on_a_phone_the_utilities_are_one_tap_from_the_question(app, visit, expect):
    page = visit(f"{app}/practice?example=picnic", **PHONE)
    press(page, "Utilities")
    expect(page.locator('.table [data-edge="0,2"] .shown')).to_have_text("6")
    for part in ('.table [data-edge="4,3"]', ".task"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.9)


def test_every_question_is_answered_among_the_utilities_too(app, visit, expect):
    page = visit(f"{app}/practice?example=freeze-and-thaw&algorithm=scaling&present=1")
    student = Mouse(page)
    bread, cheese = (f'.table [data-side=goods][data-index="{j}"]' for j in (0, 1))
    ben_bread, ada_cheese = '.cell[data-edge="1,0"]', '.cell[data-edge="0,1"]'
    answers = ["4", [bread], 1, "2", [ada_cheese, ben_bread], [ben_bread], "2", [bread, cheese]]
    press(page, "Bang per buck")
    for number, answer in enumerate(answers, 1):
        expect(page.locator(".task .place")).to_have_text(f"Question {number} of 8")
        expect(player(page)).not_to_have_class(re.compile("playing"))
        if isinstance(answer, list):
            for part in answer:
                page.locator(part).click()
            expect(page.locator(".table .picked").first).to_be_visible()
        else:
            (student.write if isinstance(answer, str) else student.choose)(answer)
        press(page, "Check")
        expect(page.locator(".feedback")).to_contain_text("Right")
        press(page, "Continue")
    expect(page.locator(".prompt")).to_contain_text("8 of 8")
    press(page, "Leave")
    expect(page).not_to_have_url(re.compile("present"))


def test_on_a_phone_all_buyers_show_and_each_price_has_its_name_above_it(app, visit, expect):
    page = visit(f"{app}/practice?example=picnic&mode=prices", **PHONE)
    expect(card(page, "buyers", 4)).to_be_in_viewport(ratio=1)
    press(page, "Utilities")
    expect(page.locator('.table [data-edge="4,3"]')).to_be_in_viewport(ratio=1)
    assert page.locator(".table").evaluate("table => table.scrollHeight <= table.clientHeight")
    for good in ("Bread", "Cheese", "Wine", "Olives"):
        name = page.locator(".task bdi", has_text=good).bounding_box()
        box = page.locator(".task").get_by_label(good).bounding_box()
        assert (name["x"], name["y"] + name["height"]) == pytest.approx((box["x"], box["y"]), abs=4)


def test_on_a_phone_feedback_and_a_reviews_step_come_into_view(app, visit, expect):
    short = PHONE | {"viewport": {"width": 390, "height": 660}}
    page = visit(f"{app}/practice?example=freeze-and-thaw&algorithm=basic", **short)
    while "Finished" not in (place := page.locator(".task .place").inner_text()):
        press(page, "Show answer")
        for part in (page.locator(".feedback"), button(page, "Continue")):
            expect(part).to_be_in_viewport(ratio=0.95)
        press(page, "Continue")
        expect(page.locator(".task .place")).not_to_have_text(place)
    last = page.locator(".review button").last
    last.click()
    expect(player(page)).to_have_attribute("data-step", last.inner_text().split()[-1])
    for part in (".board", ".story"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.95)


def test_a_student_finds_the_prices(app, visit, expect):
    page = visit(f"{app}/practice?example=two-by-two&mode=prices")
    title = page.locator(".story h2")
    for good, text, verdict in [
        ("Bread", "9", "Not everything sells"),
        ("Bread", "0", "Nothing to show yet"),
        ("Bread", "1", "Money is left over"),
        ("Cheese", "5", "Not everything sells"),
        ("Bread", "10/2", "The market clears"),
        ("Cheese", "1", "Not everything sells"),
        ("Cheese", "5", "The market clears"),
    ]:
        field = page.locator(".task").get_by_label(good)
        field.fill(text)
        expect(title).to_have_text(verdict)
        expect(field).to_be_focused()
    assert serious_faults(page, ".fisher-player, .fisher-bar") == []
    page.locator(".task").get_by_role("button", name="New exercise").click()
    expect(button(page, "Make it")).to_be_visible()


def test_a_new_exercise_has_a_link_that_gives_the_same_one(app, visit, expect):
    page = visit(f"{app}/practice")
    press(page, "New exercise")
    press(page, "Make it")
    expect(page).to_have_url(re.compile(r"market=1\."))
    expect(page.locator("[data-side=buyers]")).to_have_count(4)
    expect(page.get_by_role("dialog")).to_be_hidden()
    expect(visit(page.url).locator(".cells")).to_have_text(page.locator(".cells").text_content())
    assert serious_faults(page, ".fisher-player") == []
    press(page, "Show answer")
    expect(button(page, "Continue")).to_be_visible()
    press(page, "New exercise")
    expect(page.get_by_label("Seed")).to_have_value("2")
    press(page, "Make it")
    expect(button(page, "Exercise 2")).to_be_visible()
