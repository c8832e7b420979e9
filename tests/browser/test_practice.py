"""Lessons and practice, finished by mouse and by keyboard alone."""

import re

import pytest

from fisher_core.teaching.lessons.reader import lesson_files
from tests.browser.actions import card, player, press, serious_faults, tab_to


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
    page = visit(f"{app}/practice?example=freeze-and-thaw")
    student, feedback = hands(page), page.locator(".feedback")
    expect(player(page)).to_have_attribute("data-steps", "1")
    student.write("5")
    student.use(button(page, "Check"))
    expect(feedback).to_contain_text("Bread would cost 5/2, and its buyers have 2")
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


@pytest.mark.parametrize("hands", [Mouse, Keyboard])
def test_a_lesson_is_finished(app, visit, expect, hands):
    page = visit(f"{app}/lessons?lesson=market")
    student = hands(page)
    student.choose(1)
    student.use(button(page, "Check"))
    expect(page.locator(".feedback")).to_contain_text("Right")
    student.use(button(page, "Next: Bang per buck"))
    expect(page.get_by_role("heading", name="Bang per buck and the")).to_be_in_viewport()
    expect(page).to_have_url(re.compile("lesson=bang-per-buck"))


def test_every_lesson_shows_its_players_and_typeset_maths(app, visit, expect):
    page = visit(f"{app}/lessons")
    for k, path in enumerate(lesson_files().values()):
        text = path.read_text(encoding="utf-8")
        page.get_by_test_id("stButtonGroup").locator("button").nth(k).click()
        expect(page.get_by_role("heading", name=text.splitlines()[0][2:])).to_be_visible()
        expect(player(page)).to_have_count(len(re.findall("(?m)^@(show|ask|choose)", text)))
        expect(page.locator(".katex").first).to_be_visible()
        expect(page.locator(".katex-error")).to_have_count(0)


def test_a_student_finds_the_prices(app, visit, expect):
    page = visit(f"{app}/practice?example=two-by-two&mode=prices")
    title = page.locator(".story h2")
    for good, text, verdict in [
        ("Bread", "9", "Not everything sells"),
        ("Bread", "1", "Money is left over"),
        ("Cheese", "5", "Not everything sells"),
        ("Bread", "10/2", "The market clears"),
    ]:
        field = page.locator(".task").get_by_label(good)
        field.fill(text)
        expect(title).to_have_text(verdict)
        expect(field).to_be_focused()
    assert serious_faults(page, ".st-key-prices") == []


def test_a_new_exercise_has_a_link_that_gives_the_same_one(app, visit, expect):
    page = visit(f"{app}/practice")
    press(page, "New exercise")
    press(page, "Make it")
    expect(page).to_have_url(re.compile(r"market=1\."))
    expect(page.locator("[data-side=buyers]")).to_have_count(4)
    assert visit(page.url).locator(".graph").text_content() == page.locator(".graph").text_content()
    assert serious_faults(page, ".st-key-predict") == []
    press(page, "Show answer")
    expect(button(page, "Continue")).to_be_visible()
    press(page, "New exercise")
    expect(page.get_by_label("Seed")).to_have_value("2")
    press(page, "Make it")
    expect(button(page, "Exercise 2")).to_be_visible()
