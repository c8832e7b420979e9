"""What holds for every lesson of the course."""

import re

import pytest

from fisher_core.teaching.lessons.course import GLOSSARY
from fisher_core.teaching.lessons.parts import Ask, Choice
from tests.lessons.reading import COURSE, LESSONS, choices, exhibits, parts


def words_of(name):
    """The lesson's text and its own questions, in order, without the headings."""
    text = ""
    for part in parts(name):
        if isinstance(part, Choice):
            text += " ".join([part.prompt, *[f"{one.text} {one.why}" for one in part.options], ""])
        elif isinstance(part, str):
            text += re.sub("(?m)^#.*", "", part)
    return " ".join(text.split())


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_a_player_and_two_questions(name):
    asked = [part.key for part in parts(name) if isinstance(part, Ask | Choice)]
    assert len(asked) >= 2
    assert tuple(asked) == COURSE[name].questions
    assert 1 <= len(exhibits(name)) <= 5
    assert "{{" not in words_of(name)
    for choice in choices(name):
        assert sum(option.right for option in choice.options) == 1
        assert len({option.text for option in choice.options}) == len(choice.options)


def test_neither_its_place_nor_its_length_gives_the_right_answer_away():
    asked = [choice.options for name in LESSONS for choice in choices(name)]
    for guess in [
        *[lambda options, k=k: options[min(k, len(options) - 1)] for k in range(3)],
        lambda options: max(options, key=lambda option: len(option.text)),
        lambda options: min(options, key=lambda option: len(option.text)),
    ]:
        assert sum(guess(options).right for options in asked) < len(asked) / 2


def test_every_term_is_in_the_glossary_and_is_defined_before_it_is_used():
    course = " ".join(map(words_of, LESSONS)).lower()
    rows = COURSE[GLOSSARY].path.read_text(encoding="utf-8").lower().splitlines()
    listed = {term for row in rows if row.startswith("|") for term in row.split("|")[1].split(",")}
    defined = list(re.finditer(r"\*\*([^\d*]+)\*\*", course))
    assert len(defined) > 40
    early = {}
    for definition in defined:
        assert definition[1] in map(str.strip, listed)
        if use := re.search(rf"\b{re.escape(definition[1])}\b", course[: definition.start()]):
            early[definition[1]] = course[max(use.start() - 30, 0) : use.end() + 30]
    early.pop("ε-scaling")  # heads a column that the staircase lesson says is yet to come
    assert early == {}


def test_the_glossary_uses_no_term_before_its_row():
    text = COURSE[GLOSSARY].path.read_text(encoding="utf-8").lower()
    rows = re.findall(r"(?m)^\| (?!term )(.+?) \| (.+) \|$", text)
    assert len(rows) > 50
    early = [
        (term, earlier)
        for k, (terms, _) in enumerate(rows)
        for term in terms.split(", ")
        for earlier, meaning in rows[:k]
        if "$" not in term and re.search(rf"\b{re.escape(term)}\b", meaning)
    ]
    assert early == []
