"""What a phone is sent: all that it shows, in words. `browser/classroom/phone.js` draws it.

Nothing in it is another student's, and nothing gives an answer away before the reveal.
"""

import json
import sqlite3
from functools import cached_property
from typing import Any

from fisher_core.classroom.records import (
    SAME_QUESTION,
    Asked,
    Class,
    Member,
    Stage,
    asked,
    claims,
    look_of,
    member_of,
)
from fisher_core.classroom.tally import bare
from fisher_core.market import listing

Screen = dict[str, Any]

_AGAIN = "Vote again, even if you keep your answer."


class Phones:
    """The phones of one class, in one transaction. What they share is read once."""

    def __init__(self, db: sqlite3.Connection, held: Class) -> None:
        self._db, self._held, self._looks = db, held, [look_of(good) for good in held.goods]
        self._question, self._claims = asked(db, held.code, held.asking), claims(db, held.code)

    @cached_property
    def _sides(self) -> dict[str, list[tuple[int, str]]]:
        """The goods and buyers to choose among, each with its place in the market."""
        assert self._question
        card = self._question.card
        sides = {side: list(enumerate(names)) for side, names in card.sides.items()}
        if card.among:
            sides["buyers"] = [sides["buyers"][i] for i in card.among]
        return sides

    def screen(self, token: str) -> Screen | None:
        """None for a browser that is not in the class, nor waiting to be."""
        held, question = self._held, self._question
        if claim := self._claims.get(token):
            text = f"Ask the teacher to let you continue as {claim.nickname}. Your number is"
            return {"screen": "waiting", "code": held.code, "text": text, "number": claim.number}
        query = "SELECT * FROM students WHERE token = ? AND code = ?"
        if not (row := self._db.execute(query, [token, held.code]).fetchone()):
            return None
        me = member_of(row, self._looks)
        basket, standing = (
            None if me.removed else json.loads(row[name] or "null")
            for name in ("basket", "standing")
        )
        changed = held.edited and me.buyer is not None and (basket or standing)
        own = self._own(question, me, row) if question and not me.removed else None
        is_over = own and own["past"] and basket and not standing
        return {
            "screen": "phone",
            "code": held.code,
            "who": f"{me.nickname} · class {held.code}",
            "status": _status(held, me),
            "goods": held.goods if me.buyer is None and not me.removed else [],
            "utilities": me.utilities,
            "note": "The teacher has edited the market. This is the edited one." if changed else "",
            "standing": standing,
            "basket": basket,
            "question": None if is_over else own,
        }

    def _own(self, question: Asked, me: Member, row: sqlite3.Row) -> Screen:
        answer = self._answer(question, me)
        card, is_open = question.card, question.stage == Stage.OPEN
        revealed = question.stage == Stage.REVEALED
        marked = revealed and answer and not answer["late"]
        said = "" if is_open else "This question has closed."
        if answer:
            words = f"{card.field} {bare(answer['typed'])}" if answer["typed"] else answer["said"]
            whose = "Your answer" if answer["question"] == question.id else "Your earlier answer"
            said = f"{whose}: {words.removesuffix('.')}."
            if answer["late"]:
                said += " It came late, and is not counted."
            elif is_open:
                said += " You can change it until the tally."
        missed, right = not (answer and answer["correct"]), listing(card.right).removesuffix(".")
        return {
            "id": question.id,
            "open": is_open,
            "again": _AGAIN if question.vote > 1 and is_open else "",
            "past": revealed and self._has_gone_on(question, row),
            "prompt": card.prompt,
            "choices": card.choices if is_open else [],
            "field": card.field,
            "sides": self._sides if is_open else {},
            "said": said,
            "right": bool(answer["correct"]) if marked else None,
            "why": answer["why"] if revealed and answer and not answer["correct"] else "",
            "solution": card.solution if revealed else "",
            "solved": f"The right answer: {right}." if revealed and missed and card.choices else "",
        }

    def _answer(self, question: Asked, me: Member) -> Any:
        """That of this vote, or once it has closed without one, the latest before it."""
        first = question.id if question.stage == Stage.OPEN else 0
        return self._db.execute(
            "SELECT * FROM answers WHERE student = ? AND question IN "
            f"(SELECT id FROM questions WHERE {SAME_QUESTION} AND id BETWEEN ? AND ?) "
            "ORDER BY question DESC",
            [me.id, self._held.code, *question.name, first, question.id],
        ).fetchone()

    def _has_gone_on(self, question: Asked, row: sqlite3.Row) -> bool:
        """Whether the class's market has moved on from the step that the question was about."""
        if question.market != (self._held.edited or self._held.market):
            return False
        return not row["standing"] or json.loads(row["standing"])["step"] != question.step


def _status(held: Class, me: Member) -> str:
    if me.removed:
        return "The teacher has removed you from this class."
    if not held.goods:
        return "You are in. Keep this page open: what the teacher asks appears here."
    if me.buyer is not None and held.edited:
        return "The teacher has edited the market, and you have no basket in the edited one."
    if me.buyer is not None:
        return "You are a buyer in the market. Its run appears here."
    if me.has_rated and held.market:
        return "Saved. The market was made before that, so ask the teacher to open it again."
    if me.has_rated:
        return "Saved. You can change it until the market opens."
    unrated = [good for good, worth in zip(held.goods, me.utilities, strict=True) if worth is None]
    if not unrated:
        return "The goods have changed. Give at least one more than 0."
    return f"Rate {listing(unrated)} too." if len(unrated) < len(held.goods) else ""
