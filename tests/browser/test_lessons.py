"""The course as a student takes it, and lessons as a teacher serves them."""

import re
import shutil

import pytest

from benchmarks.harness import running_app
from fisher_core.teaching.lessons.course import lesson_files
from fisher_core.teaching.lessons.parts import Ask, Choice
from tests.browser.actions import card, player, press, serious_faults, tab_to
from tests.lessons.reading import COURSE, LESSONS, exhibits, parts
from tests.markets import DATA

PHONE = {"viewport": {"width": 390, "height": 844}, "reduced_motion": "reduce"}
LIST, FOOT = ".st-key-course-list", "[data-testid=stDownloadButton]"
DONE = "You have answered every question"
RELEASED = DATA / "lessons-768b907"


def box(page, name, question):
    return page.locator(f".st-key-lesson-box-{name}-{question.key}")


def questions(name):
    return [part for part in parts(name) if isinstance(part, Ask | Choice)]


def choose(within, k):
    within.get_by_role("radiogroup").locator("label").nth(k).click()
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
    press(page, "Start:")
    for name in LESSONS:
        expect(page.get_by_role("heading", name=COURSE[name].title)).to_be_in_viewport()
        expect(page).to_have_url(re.compile(f"lesson={name}"))
        expect(player(page)).to_have_count(len(exhibits(name)))
        for count, question in enumerate(questions(name)):
            expect(page.get_by_text(f"Questions answered: {count} of")).to_be_attached()
            answer_rightly(box(page, name, question), question)
        expect(page.get_by_text(DONE)).to_be_attached()
        expect(page.locator(".katex-error")).to_have_count(0)
        assert page.get_by_test_id("stMain").evaluate("n => n.scrollWidth <= n.clientWidth"), name
        press(page, re.compile("Next lesson|Back to the list"))
    expect(page.locator(LIST)).to_contain_text(f"{len(LESSONS)} of {len(LESSONS)} lessons done")


def test_a_question_holds_its_player_until_it_is_answered_by_keyboard(app, visit, expect):
    page = visit(f"{app}/lessons?lesson=flows", FOOT)
    within = box(page, "flows", questions("flows")[1])
    expect(player(within)).to_have_attribute("data-steps", "2")
    press(within, "Check")
    expect(within).to_contain_text("Choose an answer first")
    choose(within, 0)
    expect(within).to_contain_text("Not so. Those coins belong to buyers with no edge")
    expect(page.get_by_text("Questions answered: 0 of 2")).to_be_attached()
    within.get_by_role("radio").first.focus()
    for key in ("ArrowDown", "ArrowDown"):
        page.keyboard.press(key)
    tab_to(page, within.get_by_role("button", name="Check"))
    page.keyboard.press("Enter")
    expect(player(within)).to_have_attribute("data-steps", "15")
    expect(player(within)).to_have_attribute("data-step", "1")
    assert serious_faults(page, ".st-key-lesson") == []


def test_answers_outlast_a_reload_and_another_tab_until_they_are_forgotten(app, browser, expect):
    with browser.new_context(**PHONE) as context:
        tabs = {name: context.new_page() for name in ("market", "freezing")}
        for name, page in tabs.items():
            page.goto(f"{app}/lessons?lesson={name}")
            page.locator(FOOT).wait_for()
        for name, page in reversed(tabs.items()):
            answer_rightly(box(page, name, questions(name)[0]), questions(name)[0])
            expect(page.get_by_text("Questions answered: 1 of 2")).to_be_attached()
        page = tabs["freezing"]
        press(page, "All lessons")
        page.locator(LIST).wait_for()
        page.reload()
        expect(page.get_by_role("button", name="1 of 2 answered")).to_have_count(2)
        assert serious_faults(page, ".st-key-course") == []
        press(page, "Start again")
        press(page, "Forget my answers")
        expect(page.get_by_role("button", name="Start: The market")).to_be_visible()
        page.go_back()
        expect(page.get_by_text("Questions answered: 0 of 2")).to_be_attached()


def test_a_term_is_looked_up_without_losing_the_place(app, visit, expect):
    page = visit(f"{app}/lessons?lesson=max-flow", FOOT, **PHONE)
    last = player(page).nth(2)
    press(last, "Next")
    expect(last.locator(".story")).to_contain_text("Spare money reaches Bread")
    press(page, "Glossary")
    expect(page.get_by_role("cell", name="Maximal min-cut", exact=True)).to_be_visible()
    page.keyboard.press("Escape")
    expect(last.locator(".story")).to_be_in_viewport()
    expect(last.locator(".story")).to_contain_text("Spare money reaches Bread")


def test_an_unknown_lesson_leads_to_the_list(app, visit, expect):
    page = visit(f"{app}/lessons?lesson=*nothing*", LIST)
    expect(page.get_by_text('There is no lesson "*nothing*"')).to_be_visible()


@pytest.fixture
def teachers(tmp_path, browser):
    """A folder of lessons copied from the first release, and the address at which it is served."""
    folder = shutil.copytree(RELEASED, tmp_path / "lessons")
    with running_app("--lessons", str(folder)) as (address, _):
        yield folder, address


def test_copied_lessons_are_served_changed_and_copied_again(teachers, visit, expect):
    folder, app = teachers
    page, files = visit(f"{app}/lessons?lesson=market"), lesson_files(folder)
    for path in list(files.values())[:-1]:
        text = path.read_text(encoding="utf-8")
        expect(page.get_by_role("heading", name=text.splitlines()[0][2:])).to_be_visible()
        expect(player(page)).to_have_count(len(re.findall("(?m)^@(show|ask|choose)", text)))
        press(page, re.compile("Next lesson|Back to the list"))
    files["market"].write_text("# Mine\n@use picnic basic\n{{price Jam}}\n", encoding="utf-8")
    page.goto(f"{app}/lessons?lesson=market")
    expect(page.get_by_text('1-market.md, line 3: The market has no "Jam"')).to_be_visible()
    with page.expect_download() as download:
        press(page, "Copy this lesson")
    assert download.value.path().read_bytes() == files["market"].read_bytes()
