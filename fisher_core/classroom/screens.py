"""What the entrance, the teacher's page and the projector are sent: all that they show, in words.

`browser/classroom` has a script for each value of "screen".
"""

import sqlite3
from collections.abc import Sequence
from functools import lru_cache

import segno

from fisher_core.classroom import tally
from fisher_core.classroom.address import how_to_open
from fisher_core.classroom.limits import AWAY_AFTER
from fisher_core.classroom.phones import Screen
from fisher_core.classroom.records import (
    Asked,
    Class,
    Stage,
    answered,
    asked,
    claims,
    class_size,
    members,
    number_asked,
)
from fisher_core.market import count


def entrance(
    code: str, classes: Sequence[tuple[str, str]], own: Class | None, problem: str = ""
) -> Screen:
    """`classes` are those that the browser is in, and `own` the one that it teaches."""
    return {
        "screen": "entrance",
        "code": code,
        "returns": [[other, f"Return to {other} as {nickname}"] for other, nickname in classes],
        "teaches": f"Return to your class {own.code}" if own else "",
        "problem": problem,
    }


def teachers_page(
    db: sqlite3.Connection, held: Class, addresses: Sequence[str], now: float
) -> Screen:
    everyone, questions = members(db, held), number_asked(db, held.code)
    ready, buyers = answered(everyone), [one for one in everyone if one.buyer is not None]
    made = f"The market was made with {count(len(buyers), 'buyer')}." if held.market else ""
    if held.sale:
        made += " Their phones have their baskets."
    if held.market and ready != buyers:
        made += " Open it again to make it of those who have answered by now."
    return {
        "screen": "teacher",
        **_at_the_door(db, held, addresses),
        "roster": [
            [one.id, one.nickname, one.removed, one.seen < now - AWAY_AFTER] for one in everyone
        ],
        "goods": held.goods,
        "count": _count(len(ready), class_size(db, held.code)),
        "made": made,
        "asked": f"{count(questions, 'question')} so far." if questions else "",
    }


def projector(db: sqlite3.Connection, held: Class, addresses: Sequence[str]) -> Screen:
    question = asked(db, held.code, held.asking)
    return {
        "screen": "room",
        **_at_the_door(db, held, addresses),
        "question": question and _question(db, held, question),
    }


def _at_the_door(db: sqlite3.Connection, held: Class, addresses: Sequence[str]) -> Screen:
    return {
        "code": held.code,
        "invitation": _invitation(held, addresses),
        "closed": held.closed,
        "students": count(class_size(db, held.code), "student"),
        "claims": [
            [
                claim.id,
                f"{claim.nickname} asks to continue on the device that shows {claim.number}.",
            ]
            for claim in claims(db, held.code).values()
        ],
    }


def _invitation(held: Class, addresses: Sequence[str]) -> Screen:
    address = held.address or next(iter(addresses), "")
    link = address and f"{address}/class?join={held.code}"
    return {
        "code": held.code,
        "address": address and f"{address.removeprefix('http://')}/class",
        "link": link,
        "qr": link and _qr_code(link),
        "chosen": held.address,
        "addresses": list(addresses),
        "command": "" if addresses else how_to_open(),
    }


@lru_cache(maxsize=128)
def _qr_code(link: str) -> str:
    return segno.make_qr(link, error="m").png_data_uri(scale=1, border=3)


def _count(answers: int, students: int) -> Screen:
    verb = "has" if answers == 1 else "have"
    return {"answers": answers, "of": students, "text": f"{answers} of {students} {verb} answered"}


def _question(db: sqlite3.Connection, held: Class, question: Asked) -> Screen:
    votes, revealed = tally.tally(db, held.code, question), question.stage == Stage.REVEALED
    counted = _count(votes.answers, class_size(db, held.code))
    if revealed:
        counted["text"] = f"{votes.right} of {votes.answers} right"
    return {
        "id": question.id,
        "run": f"{question.market} {question.algorithm}",
        "step": question.step,
        "stage": question.stage,
        "prompt": question.card.prompt,
        "choices": question.card.choices,
        "count": counted,
        "late": f"{votes.late} late, not counted" if votes.late else "",
        "votes": [f"Vote {question.vote - k}" for k in (1, 0)] if question.vote > 1 else [],
        "bars": tally.bars(votes.votes, question) if question.stage > Stage.OPEN else [],
        "solution": question.card.solution if revealed else "",
    }
