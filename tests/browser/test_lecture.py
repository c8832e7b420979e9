"""A lecture from start to end: prepared, given to a class, and taken away."""

import re

import pytest

from benchmarks.phones import joined
from fisher_core.teaching.lessons.course import LECTURE as SHIPPED
from fisher_core.teaching.lessons.parts import Ask, Choice
from fisher_core.teaching.lessons.reader import read_lesson
from fisher_core.teaching.lessons.scenes import scenes_of
from tests.browser.actions import field, player, press, prices, type_in, upload

LECTURE = ".fisher-lecture"
OLD_PROJECTOR = {"viewport": {"width": 1024, "height": 768}, "reduced_motion": "reduce"}

FAULTS = """(root) => {
  const [walker, faults] = [document.createTreeWalker(root, NodeFilter.SHOW_TEXT), []];
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const element = node.parentElement;
    if (!node.data.trim() || !element.checkVisibility({ visibilityProperty: true })) continue;
    const set = element.closest("math") ?? element; // a subscript counts as its formula
    const { a, b } = set.getScreenCTM?.() ?? { a: 1, b: 0 };
    const size = parseFloat(getComputedStyle(set).fontSize) * Math.hypot(a, b);
    const read = set.closest(".prose, .question, figcaption, .story :is(h2, .text, .symbols)");
    if (size < (read ? 24 : 18) - 0.05) faults.push(`${size}px: ${node.data}`);
  }
  for (const part of root.querySelectorAll(".body, .story, .seat")) {
    if (part.scrollHeight > part.clientHeight + 1) faults.push(`cut: ${part.innerText}`);
  }
  const board = root.querySelector(".stage");
  const foot = (node) => node.getBoundingClientRect().bottom;
  for (const card of root.querySelectorAll("[data-side]")) {
    if (foot(card) > foot(board) + 1) faults.push(`spills: ${card.innerText}`);
  }
  return faults;
}"""


def place(page):
    return tuple(page.locator(LECTURE).evaluate("({dataset: d}) => [+d.scene, +d.beat]"))


def right_answer(question):
    if isinstance(question, Choice):
        return {"choice": [option.right for option in question.options].index(True)}
    answer = question.exhibit.question.answer
    if answer.goods:
        return {"goods": sorted(answer.goods)}
    return {"text": answer.text} if answer.text else {"choice": answer.choice}


def test_the_shipped_lecture_is_given_with_page_down_alone(app, visit, expect):
    lesson = read_lesson(SHIPPED)
    shown = [None if one.part is None else lesson.parts[one.part] for one in scenes_of(lesson)]
    page = visit(f"{app}/class", "button:text('Start a class')", **OLD_PROJECTOR)
    press(page, "Start a class")
    code = page.locator(".class-code").first.inner_text()
    phones = [joined(app, code, name) for name in ("Ada", "Ben", "Cleo")]
    page.goto(f"{app}/lessons?lesson=lecture&present=1")
    lecture, poll, faults, asked = page.locator(LECTURE), page.locator(".seat .poll"), {}, 0

    def look():
        if found := lecture.evaluate(FAULTS):
            faults[place(page)] = found

    for number, part in enumerate(shown, 1):
        expect(lecture).to_have_attribute("data-scene", str(number))
        if isinstance(part, Ask | Choice):
            asked += 1
            expect(poll).to_have_attribute("data-stage", "0")
            for phone in phones:
                assert phone.answer(**right_answer(part))["question"]["open"]
            if asked == 3:
                page.reload()
            expect(page.locator(".seat .counter")).to_contain_text("3 of 3")
            for stage in "12":
                look()
                page.keyboard.press("PageDown")
                expect(poll).to_have_attribute("data-stage", stage)
            assert phones[0].do()["question"]["right"]
            assert place(page) == (number, 2)
        elif lecture.get_attribute("data-kind") == "chart":
            expect(lecture.locator(".legend")).to_be_visible()
        beats = 0
        while place(page)[0] == number and (number < len(shown) or not beats):
            if hasattr(part, "stops"):
                expect(player(page)).to_have_attribute("data-step", str(part.stops[beats].step))
            look()
            page.keyboard.press("PageDown")
            beats += 1
        assert beats == len(getattr(part, "stops", range(beats)))
    assert (asked, place(page), faults) == (6, (len(shown), 1), {})


def add(page, label):
    press(page, "Share")
    page.get_by_role("dialog").get_by_role("button", name=label, exact=True).click()
    page.get_by_text("✓ Added to").wait_for()


def test_a_lecture_is_built_downloaded_and_opened_in_a_new_browser(app, visit, expect, tmp_path):
    page = visit(f"{app}/?example=two-by-two&step=2&view=network")
    add(page, "Add to lecture")
    page.goto(f"{app}/?example=cafe&algorithm=basic&step=11")
    type_in(page, "Dev, Budget", "10")
    expect(prices(page)).to_have_text(["8", "4", "15", "10"])
    add(page, "Add the run from here on")
    page.goto(f"{app}/?example=picnic&algorithm=basic&tab=duality")
    add(page, "Add to lecture: duality chart")
    press(page, "Arrange the lecture (3 scenes)")
    lines = ["A <b>cut</b> costs $5 or $6", "Dev has less", "The gap closes"]
    for k, line in enumerate(lines, 1):
        field(page, f"Text of scene {k}").fill(line)
    press(page, "Move scene 2 up")
    press(page, "Remove scene 3")
    press(page, "Undo")
    field(page, "Title of the lecture").fill("Week 3")
    files = {}
    for label in ("Lesson file", "Slides", "Offline page"):
        with page.expect_download() as download:
            press(page, label)
        files[label] = tmp_path / download.value.suggested_filename
        download.value.save_as(files[label])
    assert [file.name for file in files.values()] == ["week-3.md", "week-3.pdf", "week-3.html"]
    slides = [
        slide.extract_text()
        for slide in pytest.importorskip("pypdf").PdfReader(files["Slides"]).pages
    ]
    order = [lines[1], lines[1], lines[0], lines[2]]
    assert [line in slide for line, slide in zip(order, slides, strict=True)] == [True] * 4

    fresh = visit(app)
    upload(fresh, files["Lesson file"])
    for other in (fresh, visit(files["Offline page"].as_uri(), ".lesson")):
        expect(other.get_by_role("heading", name="Week 3")).to_be_visible()
        press(other, "Present")
        lecture = other.locator(LECTURE)
        expect(prices(other)).to_have_text(["8", "4", "15", "10"])
        for k, line in enumerate(order):
            expect(lecture.locator("> header h2")).to_have_text(line)
            if k == 2:
                other.reload()
                expect(player(other)).to_have_attribute("data-view", "network")
            other.keyboard.press("PageDown")
        expect(lecture.locator(".legend")).to_contain_text("Ceiling")
    press(fresh, "Leave")
    press(fresh, "Add to my lecture")
    expect(fresh).to_have_url(re.compile("lesson=my%2Flecture"))
    expect(field(fresh, "Text of scene 2")).to_have_value(lines[0])
