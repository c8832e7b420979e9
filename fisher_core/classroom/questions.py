"""Practice's questions, stored so that any server can grade them, and the room's answers."""

import hashlib
import re
import sqlite3
import threading
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from fisher_core.classroom.records import Asked, Card
from fisher_core.errors import MarketError
from fisher_core.formats import read_market, write_market
from fisher_core.market import Market, listing
from fisher_core.teaching.practice.questions import Answer, Prediction, predictions_at
from fisher_core.teaching.practice.rounding import read_typed
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import equals

_LEAD_IN = re.compile(r"(?i)^\s*(x\s*[=≈]|[x×=])")

_MOST_HELD = 32
_held: dict[tuple[str, str, int, str], Prediction] = {}
_posing = threading.RLock()


@lru_cache(maxsize=8)
def fingerprint(market: Market) -> str:
    """The same for equal markets, whatever their titles."""
    parts = (market.buyers, market.goods, market.budgets, market.supplies, market.utilities)
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def packed(market: Market) -> bytes:
    return zlib.compress(write_market(market, "json"))


def card_of(question: Prediction) -> Card:
    names = {"goods": question.sums.names.good, "buyers": question.sums.names.buyer}
    card = Card(
        title=question.sums.market.title,
        prompt=question.prompt.replace(" Click ", " Choose "),  # a phone shows no graph
        solution=question.solution,
        right=[],
        choices=list(question.choices),
        field=question.field,
        sides={side: names[side] for side in question.pick},
    )
    tries = [Answer(choice=k) for k in range(len(card.choices))]
    right = [answer for answer in tries if question.grade(answer).right] or [question.answer]
    return card._replace(right=[in_words(card, answer) for answer in right])


def hold(market: str, algorithm: str, question: Prediction) -> None:
    """Keep a question at hand, so that grading it needs no second run of the algorithm."""
    with _posing:
        _held[market, algorithm, question.step, question.kind] = question
        if len(_held) > _MOST_HELD:
            del _held[next(iter(_held))]


def posed(asked: Asked, document: Callable[[], bytes]) -> Prediction:
    """The question itself. After a restart the first answer poses it again, and the rest wait."""
    key = asked.market, asked.algorithm, asked.step, asked.kind
    if question := _held.get(key):
        return question
    with _posing:
        if key not in _held:
            market = read_market(zlib.decompress(document()))
            for question in predictions_at(record(market, asked.algorithm), asked.step):
                hold(asked.market, asked.algorithm, question)
        if key not in _held:
            raise MarketError("This question was asked by another version of the app.")
        return _held[key]


def check_fits(card: Card, answer: Answer) -> None:
    """Refuse what no phone offers, and an answer that is only begun."""
    fits = answer.choice is None or 0 <= answer.choice < len(card.choices)
    for side, chosen in {"goods": answer.goods, "buyers": answer.buyers}.items():
        fits &= chosen <= set(range(len(card.sides.get(side, ()))))
    if not fits:
        raise MarketError("That is not one of the choices. Reload the page.")
    if len(card.sides) == 2 and not len(answer.goods) == len(answer.buyers) == 1:
        raise MarketError("Choose one good and one buyer.")


def in_words(card: Card, answer: Answer) -> str:
    """An answer that could be graded, as the tally shows it. Equal answers read the same."""
    if card.choices:
        return card.choices[answer.choice or 0]
    if card.field:
        with suppress(MarketError):
            return f"x {equals(read_typed(_LEAD_IN.sub('', answer.text)).value)}"
        return "Something else"  # what a student types never reaches the projector as typed
    goods = [card.sides["goods"][j] for j in sorted(answer.goods)]
    buyers = [card.sides["buyers"][i] for i in answer.buyers]
    return " – ".join(buyers + goods) if buyers else listing(goods, len(goods)) or "None"


class Votes(NamedTuple):
    said: str
    students: int
    right: bool


def tally(db: sqlite3.Connection, question: Asked) -> list[Votes]:
    """Choices stand in their own order, and other answers by how many gave them."""
    rows = db.execute(
        "SELECT said, count(*), min(correct) FROM answers JOIN students ON students.id = student "
        "WHERE question = ? AND NOT removed GROUP BY said ORDER BY count(*) DESC, said",
        [question.id],
    )
    votes = {said: Votes(said, students, bool(right)) for said, students, right in rows}
    card = question.card
    choices = [votes.get(said, Votes(said, 0, said in card.right)) for said in card.choices]
    return choices or list(votes.values())
