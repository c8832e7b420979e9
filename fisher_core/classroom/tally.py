"""The room's answers to a question: their words, their count and the projector's bars."""

import re
import sqlite3
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from fisher_core.classroom.records import SAME_QUESTION, Asked, Card, Stage
from fisher_core.errors import MarketError
from fisher_core.exact import Rational
from fisher_core.market import listing
from fisher_core.teaching.practice.questions import Answer
from fisher_core.teaching.practice.rounding import read_typed
from fisher_core.teaching.words import equals, told_apart

MOST_BARS = 5

_LEAD_IN = re.compile(r"(?i)^\s*(x\s*[=≈]|[x×=])")


def check_fits(card: Card, answer: Answer) -> None:
    """Refuse what no phone offers, and an answer that is only begun."""
    fits = answer.choice is None or 0 <= answer.choice < len(card.choices)
    for side, chosen in {"goods": answer.goods, "buyers": answer.buyers}.items():
        fits &= chosen <= set(range(len(card.sides.get(side, ()))))
    if not fits:
        raise MarketError("That is not one of the choices. Reload the page.")
    if len(card.sides) == 2 and not len(answer.goods) == len(answer.buyers) == 1:
        raise MarketError("Choose one good and one buyer.")


def bare(typed: str) -> str:
    """A typed number without the "x =" that some put before it."""
    return _LEAD_IN.sub("", typed).strip()


def in_words(card: Card, answer: Answer, meaning: Rational | None = None) -> str:
    """An answer that could be graded, as the tally shows it. Equal answers read the same.

    `meaning` is the exact number that a rounded one stands for.
    """
    if card.choices:
        return card.choices[answer.choice or 0]
    if card.field:
        with suppress(MarketError):
            return f"x {equals(meaning or read_typed(bare(answer.text)).value)}"
        return "Something else"  # what a student types never reaches the projector as typed
    goods = [card.sides["goods"][j] for j in sorted(answer.goods)]
    buyers = [card.sides["buyers"][i] for i in answer.buyers]
    return " – ".join(buyers + goods) if buyers else listing(goods, len(goods)) or "None"


class Votes(NamedTuple):
    said: str
    students: list[int]  # in the vote before, if there was one, and in this one
    right: bool


class Tally(NamedTuple):
    votes: list[Votes]  # choices in their own order, and other answers by how many gave them
    late: int  # these count nowhere

    @property
    def answers(self) -> int:
        return sum(votes.students[-1] for votes in self.votes)

    @property
    def right(self) -> int:
        return sum(votes.students[-1] for votes in self.votes if votes.right)


def tally(db: sqlite3.Connection, code: str, question: Asked) -> Tally:
    card, first = question.card, max(question.vote - 1, 1)
    columns, late = question.vote - first + 1, 0
    votes = {said: Votes(said, [0] * columns, said in card.right) for said in card.choices}
    for vote, said, is_late, right, students in db.execute(
        "SELECT vote, said, late, min(correct), count(*) FROM answers "
        f"JOIN (SELECT id AS question, vote FROM questions WHERE {SAME_QUESTION}) USING (question) "
        "JOIN students ON students.id = student WHERE vote BETWEEN ? AND ? AND NOT removed "
        "GROUP BY vote, said, late",
        [code, *question.name, first, question.vote],
    ):
        if not is_late:
            votes.setdefault(said, Votes(said, [0] * columns, bool(right)))
            votes[said].students[vote - first] = students
        elif vote == question.vote:
            late += students
    commonest = sorted(votes.values(), key=lambda one: (-sum(one.students), one.said))
    return Tally(list(votes.values()) if card.choices else commonest, late)


def bars(votes: Sequence[Votes], question: Asked) -> list[Votes]:
    """The commonest answers. With the reveal they are marked, and a right one is among them."""
    revealed, nobody = question.stage == Stage.REVEALED, [0] * min(question.vote, 2)
    fits = question.card.choices or len(votes) <= MOST_BARS
    shown = list(votes if fits else votes[: MOST_BARS - 1])
    if revealed and not any(one.right for one in shown):
        unsaid = Votes(question.card.right[0], nobody, True)
        shown.append(next((one for one in votes if one.right), unsaid))
    words = told_apart(*[one.said for one in shown])
    made = [
        Votes(said, one.students, one.right and revealed)
        for said, one in zip(words, shown, strict=True)
    ]
    for label, right in ("Other right answers", True), ("Other answers", False):
        rest = [v.students for v in votes if v not in shown and (v.right and revealed) == right]
        if rest:
            made.append(Votes(label, [sum(column) for column in zip(*rest, strict=True)], right))
    return made
