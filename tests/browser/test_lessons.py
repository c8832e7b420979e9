"""The course as a student takes it and as a teacher presents it, in the app and on the site."""

import re
import shutil

import pytest

from benchmarks.harness import running_app
from fisher_core.teaching.lessons.course import lesson_files
from fisher_core.teaching.lessons.parts import Ask, Choice
from tests.browser.actions import PHONE as TOUCH
from tests.browser.actions import (
    card,
    field,
    news,
    player,
    press,
    prices,
    serious_faults,
    swipe,
    tab_to,
    type_in,
)
from tests.lessons.reading import COURSE, LESSONS, exhibits, parts
from tests.markets import DATA

PHONE = {"viewport": {"width": 390, "height": 844}, "reduced_motion": "reduce"}
LIST, LESSON, LECTURE = ".course-list", ".lesson", ".fisher-lecture"
DONE = "You have answered every question"
RELEASED = DATA / "lessons-768b907"


def box(page, question):
    return page.locator(f'[data-question="{question.key}"]')


def questions(name):
    return [part for part in parts(name) if isinstance(part, Ask | Choice)]


def follow(page, name):
    page.get_by_role("link", name=name).click()


def choose(within, k):
    within.get_by_role("radio").nth(k).check()
    press(within, "Check")


def answer_rightly(within, question):
    if isinstance(question, Choice):
        choose(within, [option.right for option in question.options].index(True))
        return
    answer = question.exhibit.question.answer
    if answer.text:
        within.locator(".task [type=text]").fill(answer.text)
    for side in ("goods", "buyers"):
        for index in getattr(answer, side):
            card(within, side, index).click()
    press(within, "Check")


def test_the_whole_course_is_taken_on_a_phone(app, visit, expect):
    page = visit(f"{app}/lessons", LIST, **PHONE)
    follow(page, "Start:")
    for name in LESSONS:
        expect(page.get_by_role("heading", name=COURSE[name].title)).to_be_in_viewport()
        expect(page).to_have_url(re.compile(f"lesson={name}"))
        expect(player(page)).to_have_count(len(exhibits(name)))
        for count, question in enumerate(questions(name)):
            expect(page.get_by_text(f"Questions answered: {count} of")).to_be_attached()
            answer_rightly(box(page, question), question)
        expect(page.get_by_text(DONE)).to_be_attached()
        assert page.locator(".fisher-lessons").evaluate("n => n.scrollWidth <= n.clientWidth"), name
        follow(page, re.compile("Next lesson|Back to the list"))
    expect(page.locator(LIST)).to_contain_text(f"{len(LESSONS)} of {len(LESSONS)} lessons done")


def test_a_question_holds_every_earlier_player_until_it_is_answered(app, visit, expect):
    page = visit(f"{app}/lessons?lesson=flows", LESSON)
    question = questions("flows")[1]
    within, earlier = box(page, question), player(page).first
    held = str(question.exhibit.step + 1)
    expect(player(within)).to_have_attribute("data-steps", held)
    expect(earlier).to_have_attribute("data-steps", held)
    press(within, "Check")
    expect(within).to_contain_text("Choose an answer first")
    right = [option.right for option in question.options].index(True)
    choose(within, right - 1)
    expect(within).to_contain_text("Not so.")
    expect(page.get_by_text("Questions answered: 0 of 2")).to_be_attached()
    within.get_by_role("radio", checked=True).focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("ArrowDown")
    tab_to(page, within.get_by_role("button", name="Check"))
    page.keyboard.press("Enter")
    expect(earlier).to_have_attribute("data-steps", "15")
    expect(player(within)).to_have_attribute("data-steps", "15")
    expect(player(within)).to_have_attribute("data-step", str(question.exhibit.step))
    assert serious_faults(page, ".fisher-lessons") == []


def test_released_progress_and_new_answers_last_until_they_are_forgotten(app, browser, expect):
    with browser.new_context(**PHONE) as context:
        tabs = {name: context.new_page() for name in ("market", "freezing")}
        for name, page in tabs.items():
            page.goto(f"{app}/lessons?lesson={name}")
            page.locator(LESSON).wait_for()
        stored = {"lesson unique": [*COURSE["unique"].questions, "gone"], "lesson search": "abc"}
        page.evaluate("(kept) => localStorage.setItem('fisher kept', JSON.stringify(kept))", stored)
        for name, page in reversed(tabs.items()):
            answer_rightly(box(page, questions(name)[0]), questions(name)[0])
            # On the site, each tab starts a Python of its own.
            expect(page.get_by_text("Questions answered: 1 of 2")).to_be_attached(timeout=120_000)
        page = tabs["freezing"]
        follow(page, "All lessons")
        page.locator(LIST).wait_for()
        page.reload()
        expect(page.get_by_role("link", name="1 of 2 answered")).to_have_count(2)
        expect(page.locator(LIST)).to_contain_text(f"1 of {len(LESSONS)} lessons done")
        assert serious_faults(page, ".fisher-lessons") == []
        press(page, "Forget my answers")
        expect(page.get_by_role("link", name="Start: The market")).to_be_visible()
        page.go_back()
        expect(page.get_by_text("Questions answered: 0 of 2")).to_be_attached()
        page.goto(f"{app}/lessons?lesson=*nothing*")
        expect(page.get_by_text('There is no lesson "*nothing*"')).to_be_visible()


def test_a_term_is_looked_up_without_losing_the_place(app, visit, expect):
    page = visit(f"{app}/lessons?lesson=max-flow", LESSON, **PHONE)
    last = player(page).nth(2)
    press(last, "Next")
    expect(last.locator(".story")).to_contain_text("Spare money reaches Bread")
    press(page, "Glossary")
    expect(page.get_by_role("cell", name="Maximal min-cut", exact=True)).to_be_visible()
    page.keyboard.press("Escape")
    expect(last.locator(".story")).to_be_in_viewport()
    expect(last.locator(".story")).to_contain_text("Spare money reaches Bread")


def test_swipes_go_on_into_the_next_lesson_and_back(app, visit, expect):
    page = visit(f"{app}/lessons?lesson=market&present=1&scene=last", LECTURE, **TOUCH)
    last = page.locator(LECTURE).get_attribute("data-scene")
    swipe(page, (300, 400), (100, 400))
    expect(page).to_have_url(re.compile("(?=.*lesson=bang-per-buck)(?=.*present=1)"))
    expect(page.locator(LECTURE)).to_contain_text("How does a buyer shop?")
    swipe(page, (100, 400), (300, 400))
    expect(page.locator(LECTURE)).to_have_attribute("data-scene", last)
    expect(page.locator(LECTURE)).to_have_attribute("data-beat", "2")
    press(page, "Leave")
    expect(page.locator(".choice").last).to_be_in_viewport()
    expect(page).not_to_have_url(re.compile("present"))


def test_a_teacher_jumps_asks_first_and_edits_and_goes_on_as_prepared(app, visit, expect):
    page = visit(f"{app}/lessons?lesson=lecture&ask=1", LESSON, reduced_motion="reduce")
    lecture = page.locator(LECTURE)
    press(page, "Present")
    page.get_by_title("Jump to a scene").click()
    page.get_by_role("button", name="On to the equilibrium").click()
    page.keyboard.press("PageDown")
    expect(lecture).to_contain_text("What happens next?")
    page.keyboard.press("PageDown")
    page.reload()
    expect(page).to_have_url(re.compile("ask=1"))
    expect(player(page)).to_have_attribute("data-step", "8")
    type_in(page, "Dev, Budget", "-3")
    expect(lecture.locator(".story")).to_contain_text("negative")
    type_in(page, "Dev, Budget", "10")
    expect(lecture).to_contain_text("Juice 12 → 10")
    expect(prices(page)).to_have_text(["8", "4", "10", "10"])
    page.keyboard.press("PageDown")
    expect(player(page)).to_have_attribute("data-step", "9")
    expect(lecture).to_contain_text("Café · Basic (edited)")
    press(page, "↩ Back to the lecture")
    expect(prices(page)).to_have_text(["8", "4", "12", "12"])
    expect(field(page, "Dev, Budget")).to_have_value("12")
    press(page, "How was this found?")
    expect(player(page)).to_have_attribute("data-inner", "0")
    page.keyboard.press("Escape")
    page.keyboard.press("PageDown")
    expect(lecture).to_have_attribute("data-beat", "3")
    assert serious_faults(page, LECTURE) == []


@pytest.mark.app_only
def test_copied_lessons_are_served_changed_and_copied_again(tmp_path, visit, expect):
    folder = shutil.copytree(RELEASED, tmp_path / "lessons")
    files = lesson_files(folder)
    with running_app("--lessons", str(folder)) as (app, _):
        page = visit(f"{app}/lessons?lesson=market", **PHONE)
        for path in list(files.values())[:-1]:
            text = path.read_text(encoding="utf-8")
            expect(page.get_by_role("heading", name=text.splitlines()[0][2:])).to_be_visible()
            expect(player(page)).to_have_count(len(re.findall("(?m)^@(show|ask|choose)", text)))
            follow(page, re.compile("Next lesson|Back to the list"))
        files["market"].write_text("# Mine\n@use picnic basic\n{{price Jam}}\n", encoding="utf-8")
        page.goto(f"{app}/lessons?lesson=market")
        expect(page.get_by_text('1-market.md, line 3: The market has no "Jam"')).to_be_visible()
        with page.expect_download() as download:
            press(page, "Lesson file")
        assert download.value.path().read_bytes() == files["market"].read_bytes()
        page.goto(f"{app}/lessons?lesson=freezing")
        page.locator(".task").last.scroll_into_view_if_needed()
    expect(news(page)).to_contain_text("No connection")
    expect(news(page)).to_be_in_viewport()
    press(page, "Present")
    for key in ("End", "Shift+ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator(LECTURE).get_by_text("No connection")).to_be_in_viewport()
