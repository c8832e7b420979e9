"""The exports of quizzes and forms, known by their shape, so that any language will do."""

import re

from fisher_core.formats import looks
from fisher_core.formats.labels import Label
from fisher_core.formats.roles import Roles

_CANVAS_QUESTION = re.compile(r"\d+: .+", re.DOTALL)
_MOODLE_GRADE = re.compile(r"[^\d/]+/\d+[.,]\d+")
_NUMBERED = re.compile(r"(\D+) \d+")
_ABOUT_A_QUESTION = re.compile(r"[^-]+ - (.+)|(.+) \[[^][]+\]", re.DOTALL)
_MARK = re.compile(r"[\d.,-]+ / \d+")


def is_a_form(roles: Roles) -> bool:
    return any(
        label is Label.TIME and any(looks.times([c], expected=True) for c in roles.cells(j)[:5])
        for j, label in enumerate(roles.labels)
    )


def bookkeeping(roles: Roles) -> list[int]:
    """The columns that hold no answers, but for those of words, among which are the names."""
    answers = _canvas(roles.headings) or _moodle(roles) or _form(roles)
    others = [j for j in range(len(roles.headings)) if answers and j not in answers]
    return [j for j in others if not looks.only_words(roles.cells(j))]


def _canvas(headings: list[str]) -> list[int]:
    """Each question is headed by its id and a colon, and followed by a column of its points."""
    found = [j for j, heading in enumerate(headings[:-1]) if _CANVAS_QUESTION.fullmatch(heading)]
    return found if all(re.fullmatch(r"\d+(?:[.,]\d+)?", headings[j + 1]) for j in found) else []


def _moodle(roles: Roles) -> list[int]:
    """After "Grade/3.00" come numbered columns. Of several for each question, responses vary."""
    grade = [j for j, heading in enumerate(roles.headings) if _MOODLE_GRADE.fullmatch(heading)]
    kinds: dict[str, list[int]] = {}
    for j in range(grade[-1] + 1, len(roles.headings)) if grade else ():
        numbered = _NUMBERED.fullmatch(roles.headings[j])
        kinds.setdefault(numbered[1] if numbered else "", []).append(j)
    added = kinds.pop("", [])  # by the teacher, such as budgets

    def variety(columns: list[int]) -> int:
        return sum(len(set(roles.numbers(roles.cells(j))) - {None}) for j in columns)

    return max(kinds.values(), key=variety) + added if kinds else []


def _form(roles: Roles) -> list[int]:
    """Microsoft's quizzes add "Points - Q" to a question Q, and Google's "Q [Score]"."""
    if not is_a_form(roles):
        return []
    places = {heading: j for j, heading in enumerate(roles.headings)}
    found = {j: _ABOUT_A_QUESTION.fullmatch(heading) for heading, j in places.items()}
    about = {j: places[q] for j, m in found.items() if m and (q := m[1] or m[2]) in places}
    if len(about) > 1:
        return [j for j in range(min(about.values()), len(roles.headings)) if j not in about]
    marks = [j for j in places.values() if all(map(_MARK.fullmatch, roles.cells(j)))]
    scores = [j for j in marks if roles.labels[j] is Label.FORM]
    return [j for j in range(len(roles.headings)) if scores and j not in scores]
