"""Questions for the room: Practice's predictions and the lessons' multiple choices.

Each is stored with what it was made from, so that any server can grade it.
"""

import hashlib
import json
import re
import threading
import zlib
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from fisher_core.answers.cache import shared
from fisher_core.answers.place import Place, Sheet, read_place
from fisher_core.answers.runs import recording_at
from fisher_core.classroom import limits
from fisher_core.classroom.records import Asked, Card
from fisher_core.classroom.tally import in_words
from fisher_core.errors import MarketError
from fisher_core.formats import read_market, write_market
from fisher_core.market import Market, clean_name
from fisher_core.teaching.practice.questions import Answer, Prediction, Verdict, predictions_at
from fisher_core.teaching.recording import Recording, no_progress, record
from fisher_core.views.spotlight import LARGEST_WHOLE
from fisher_core.views.watching import Watcher

CHOICE = "choice"
"""The kind of a lesson's own question, which is about no step of a run."""

_NUMBER = re.compile("\x02([^\x02\x1f\x03]*)\x1f(-?[0-9]{1,999}(?:/[1-9][0-9]{0,999})?)\x03")
"""A mark of `words.number` that does hold a number."""

UNREADABLE = "The server cannot read that. Reload the page."


class Option(NamedTuple):
    text: str
    right: bool
    why: str


class Choice(NamedTuple):
    options: list[Option]

    def grade(self, answer: Answer) -> Verdict:
        if answer.choice is None:
            return Verdict(None, "Choose an answer first.")
        return Verdict(self.options[answer.choice].right, self.options[answer.choice].why)


class Posed(NamedTuple):
    name: tuple[str, str, int, str]  # as `Asked.name`
    card: Card
    document: bytes


_MOST_HELD = 32
_held: dict[tuple[str, str, int, str], Prediction | Choice] = {}
_holding = threading.Lock()


@lru_cache(maxsize=8)
def fingerprint(market: Market) -> str:
    """The same for equal markets, whatever their titles."""
    parts = (market.buyers, market.goods, market.budgets, market.supplies, market.utilities)
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def packed(market: Market) -> bytes:
    return zlib.compress(write_market(market, "json"))


def unpacked(document: bytes) -> Market:
    return read_market(zlib.decompress(document))


def place_of(run: Mapping[str, Any]) -> Place:
    """`run` has a `sheet`, with its `title` and `cells`, an `algorithm`, and perhaps `long`."""
    match run:
        case {
            "sheet": {"title": str(title), "cells": [[_, _, _, *_] as first, _, _, *_] as cells},
            "algorithm": str(algorithm),
        } if all(
            isinstance(row, list) and len(row) == len(first) and {*map(type, row)} == {str}
            for row in cells
        ):
            address = {"large": "", "algorithm": algorithm, "long": "1" * bool(run.get("long"))}
            place = read_place(address, large=Sheet(title=title, cells=list(cells)))
            if not place.problem:
                return place
    raise MarketError(UNREADABLE)


def pose(question: Mapping[str, Any]) -> Posed:
    """A prediction is a run, as `place_of` reads it, with a `step` and a `kind`.

    A multiple choice has a `title`, a `prompt` and `options`, each with `text`, `right` and `why`.
    """
    match question:
        case {"step": int(step), "kind": str(kind)}:
            return _prediction(recording_at(place_of(question), no_progress), step, kind)
        case {"prompt": str(prompt), "options": list(options)}:
            title = clean_name(str(question.get("title", "")), "The title")
            return _choice(title, _sentence(prompt), [_option(one) for one in options])
    raise MarketError(UNREADABLE)


def posed(asked: Asked, document: Callable[[], bytes]) -> Prediction | Choice:
    """The question itself. After a restart the first answer poses it again, and the rest wait."""
    if question := _held.get(asked.name):
        return question
    if asked.kind == CHOICE:
        _, options = json.loads(document())
        return _hold(asked.name, Choice([Option(*option) for option in options]))
    market, key = document(), ("asked about", asked.market, asked.algorithm)
    recording = shared.get(key, lambda tell: record(unpacked(market), asked.algorithm, tell))
    return _hold(asked.name, _find(recording, asked.step, asked.kind))


def _find(recording: Recording, step: int, kind: str) -> Prediction:
    for question in predictions_at(recording, step, even_ties=True):
        if question.kind == kind:
            return question
    raise MarketError("There is no such question at this step.")


def _prediction(recording: Recording, step: int, kind: str) -> Posed:
    question, document = _find(recording, step, kind), packed(recording.market)
    if len(document) > limits.LARGEST_MARKET:
        raise MarketError(
            "This market is too large to ask the room about: packed, it is over "
            f"{limits.LARGEST_MARKET // 1000} kB."
        )
    names = {"goods": question.sums.names.good, "buyers": question.sums.names.buyer}
    card = Card(
        title=recording.market.title,
        prompt=question.prompt,
        solution=question.solution,
        right=[],
        choices=list(question.choices),
        field=question.field,
        sides={side: names[side] for side in question.pick},
        among=_standing_out(recording, step) if "buyers" in question.pick else [],
    )
    tries = [Answer(choice=k) for k in range(len(card.choices))]
    right = [answer for answer in tries if question.grade(answer).right] or [question.answer]
    name = fingerprint(recording.market), recording.algorithm, step, kind
    _hold(name, question)
    return Posed(name, card._replace(right=[in_words(card, one) for one in right]), document)


def _standing_out(recording: Recording, step: int) -> list[int]:
    """Where the projector draws the buyers in groups, those who have cards of their own."""
    if len(recording.market.buyers) <= LARGEST_WHOLE:
        return []
    return sorted({i for i, _ in Watcher(recording.market, recording.events).at(step).contenders})


def _choice(title: str, prompt: str, options: list[Option]) -> Posed:
    document, texts = json.dumps([prompt, options]).encode(), [option.text for option in options]
    right = [option for option in options if option.right]
    if not (right and 2 <= len(set(texts)) == len(texts) <= limits.MOST_OPTIONS):
        raise MarketError(
            f"A question for the room has 2 to {limits.MOST_OPTIONS} different answers, "
            "and one of them is right."
        )
    if len(document) > limits.LARGEST_CHOICE:
        raise MarketError(f"The question is longer than {limits.LARGEST_CHOICE // 1000} kB.")
    card = Card(title, prompt, right[0].why, [one.text for one in right], texts, "", {})
    return Posed((hashlib.sha256(document).hexdigest(), "", 0, CHOICE), card, document)


def _option(option: object) -> Option:
    match option:
        case {"text": str(text), "right": bool(right), "why": str(why)}:
            return Option(_sentence(text), right, _sentence(why))
    raise MarketError(UNREADABLE)


def _sentence(text: str) -> str:
    """A lesson may be a stranger's. Its numbers keep their marks, and the rest is plain text."""
    pieces = _NUMBER.split(text)
    pieces = ["".join(c if c.isprintable() else " " for c in piece) for piece in pieces]
    return "".join(piece + "\x02\x1f\x03"[k % 3] for k, piece in enumerate(pieces))[:-1]


def _hold(name: tuple[str, str, int, str], question: Prediction | Choice) -> Prediction | Choice:
    """Keep a question at hand, so that grading it needs no second run of the algorithm."""
    with _holding:
        _held[name] = question
        if len(_held) > _MOST_HELD:
            del _held[next(iter(_held))]
    return question
