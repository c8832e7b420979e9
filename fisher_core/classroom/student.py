"""What a student can do, and all that a phone is told.

Each action can be sent twice with no harm, since a browser repeats what was not confirmed.
"""

import json
import sqlite3
from collections.abc import Sequence
from typing import Any, NamedTuple

from fisher_core.classroom import limits, questions
from fisher_core.classroom.baskets import Basket
from fisher_core.classroom.codes import Brake, read_code
from fisher_core.classroom.records import (
    Asked,
    Class,
    Member,
    Stage,
    asked,
    check_room,
    class_of,
    class_size,
    look_of,
    member_of,
    short_name,
)
from fisher_core.classroom.store import Store, hashed
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.teaching.practice.questions import Answer, Verdict


class Phone(NamedTuple):
    """Nothing in it is another student's, and nothing gives an answer away before the reveal."""

    held: Class
    me: Member
    students: int
    basket: Basket | None = None
    question: Asked | None = None
    said: str | None = None
    verdict: Verdict | None = None


class Student:
    def __init__(self, store: Store, brake: Brake, key: str, address: str) -> None:
        self._store, self._brake = store, brake
        self._key, self._address = hashed(key), address

    def classes(self) -> list[tuple[str, str]]:
        """The code and the nickname for each class that this browser is in, the latest first."""
        with self._store.reading() as db:
            rows = db.execute(
                "SELECT code, nickname FROM students JOIN classes USING (code) "
                "WHERE token = ? AND NOT removed AND used > ? ORDER BY id DESC",
                [self._key, self._store.cutoff],
            )
            return [(row["code"], row["nickname"]) for row in rows]

    def phone(self, code: str) -> Phone | None:
        """None if this browser has yet to join."""
        with self._store.reading() as db:
            held, row = self._find(db, code)
            if row is None:
                return None
            me, students = member_of(row), class_size(db, held.code)
            if me.removed:
                return Phone(held, me, students)
            basket = Basket(**json.loads(row["basket"])) if row["basket"] else None
            if not (question := asked(db, held.code, held.asking)):
                return Phone(held, me, students, basket)
            answer = _answer_of(db, question, me)
        if question.stage < Stage.REVEALED:
            unsolved = question._replace(card=question.card._replace(solution="", right=[]))
            return Phone(held, me, students, basket, unsolved, answer and answer["said"])
        verdict = Verdict(bool(answer["correct"]), answer["why"]) if answer else None
        return Phone(held, me, students, basket, question, answer and answer["said"], verdict)

    def join(self, code: str, nickname: str) -> str:
        """Returns the code as the class has it. A browser that is in the class keeps its name."""
        with self._store.writing() as db:
            held, row = self._find(db, code)
            if row is None:
                name = short_name(nickname, "The nickname")
                check_room(db, held.code)
                added = db.execute(
                    "INSERT OR IGNORE INTO students (code, token, nickname, look) "
                    "VALUES (?, ?, ?, ?)",
                    [held.code, self._key, name, look_of(name)],
                )
                if not added.rowcount:
                    raise MarketError(f"The nickname {quote(name)} is taken. Choose another.")
                self._store.touch(db, held.code)
        return held.code

    def value(self, code: str, goods: Sequence[str], utilities: Sequence[int | None]) -> None:
        """Say what a unit of each good is worth. `goods` are those that the phone was showing."""
        with self._store.writing() as db:
            held, me = self._member(db, code)
            if list(goods) != held.goods or len(utilities) != len(goods):
                raise MarketError("The teacher has changed the goods. Please value the new ones.")
            for good, utility in zip(goods, utilities, strict=True):
                if type(utility) is not int or not 0 <= utility <= limits.TOP_UTILITY:
                    raise MarketError(f"{good}: choose a number from 0 to {limits.TOP_UTILITY}.")
            if not any(utilities):
                raise MarketError("Give at least one good more than 0, or you would buy nothing.")
            if me.buyer is not None and list(utilities) != me.utilities:
                raise MarketError("The market had opened, so what you said before stands.")
            query = "UPDATE students SET utilities = ? WHERE id = ?"
            db.execute(query, [json.dumps(list(utilities)), me.id])
            self._store.touch(db, held.code)

    def answer(self, code: str, number: int, answer: Answer) -> None:
        """An answer can be changed until the tally. A first one is kept however late it comes."""
        if len(answer.text) > limits.LONGEST_ANSWER:
            raise MarketError(f"The answer is longer than {limits.LONGEST_ANSWER} characters.")
        with self._store.reading() as db:
            question = _question(db, self._member(db, code)[0], number)
        questions.check_fits(question.card, answer)
        verdict = questions.posed(question, lambda: self._document(number)).grade(answer)
        if verdict.right is None:
            raise MarketError(verdict.text.replace("Click", "Choose").replace(" in the graph", ""))
        said = questions.in_words(question.card, answer)
        with self._store.writing() as db:
            held, me = self._member(db, code)
            late = _question(db, held, number).stage > Stage.OPEN
            if late and (earlier := _answer_of(db, question, me)):
                if earlier["said"] != said:
                    raise MarketError("The question had closed, so your earlier answer stands.")
                return
            db.execute(
                "REPLACE INTO answers VALUES (?, ?, ?, ?, ?, ?)",
                [number, me.id, said, verdict.right, verdict.text, late],
            )
            self._store.touch(db, held.code)

    def _document(self, question: int) -> bytes:
        with self._store.reading() as db:
            row = db.execute("SELECT document FROM questions WHERE id = ?", [question]).fetchone()
        if row is None:
            raise MarketError("This class has ended.")
        return bytes(row["document"])

    def _member(self, db: sqlite3.Connection, code: str) -> tuple[Class, Member]:
        held, row = self._find(db, code)
        if row is None or row["removed"]:
            raise MarketError("You are not in this class.")
        return held, member_of(row)

    def _find(self, db: sqlite3.Connection, typed: str) -> tuple[Class, sqlite3.Row | None]:
        """The class, and this browser's row in it. Others' wrong codes never lock a member out."""
        if not (code := read_code(typed)):
            raise MarketError("Type the code that is on the projector.")
        query = "SELECT * FROM classes WHERE code = ? AND used > ?"
        held = db.execute(query, [code, self._store.cutoff]).fetchone()
        query = "SELECT * FROM students WHERE token = ? AND code = ?"
        row = held and db.execute(query, [self._key, code]).fetchone()
        if row is None:
            self._brake.check(self._key, self._address)
        if held is None:
            self._brake.note(self._key, self._address, code)
            raise MarketError(f"There is no class {code}. It has ended, or the code is wrong.")
        return class_of(held), row


def _question(db: sqlite3.Connection, held: Class, number: int) -> Asked:
    if not (question := asked(db, held.code, number)):
        raise MarketError("This class was not asked that question.")
    return question


def _answer_of(db: sqlite3.Connection, question: Asked, me: Member) -> Any:
    query = "SELECT * FROM answers WHERE question = ? AND student = ?"
    return db.execute(query, [question.id, me.id]).fetchone()
