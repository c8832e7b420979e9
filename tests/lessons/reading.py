"""The built-in lessons, as the tests look at them."""

from functools import cache

from fisher_core.teaching.lessons.course import GLOSSARY, contents
from fisher_core.teaching.lessons.parts import Choice, Exhibit
from fisher_core.teaching.lessons.reader import read_lesson

COURSE = contents()
LESSONS = [name for name in COURSE if name != GLOSSARY]


@cache
def parts(name):
    return read_lesson(COURSE[name].path, fractions=True).parts


def prose(name):
    return " ".join("".join(part for part in parts(name) if isinstance(part, str)).split())


def choices(name):
    return [part for part in parts(name) if isinstance(part, Choice)]


def right_answers(name):
    return [option.text for choice in choices(name) for option in choice.options if option.right]


def exhibits(name):
    """Every player, with those that stand in a question."""
    shown = [getattr(part, "exhibit", part) for part in parts(name)]
    return [part for part in shown if isinstance(part, Exhibit)]
