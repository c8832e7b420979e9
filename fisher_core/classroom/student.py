"""What a student can do.

Each action can be sent twice with no harm, since a browser repeats what was not confirmed.
"""

import json
import sqlite3
from collections.abc import Collection, Sequence

from fisher_core.classroom import limits, posing, tally
from fisher_core.classroom.codes import Brake, read_code
from fisher_core.classroom.records import (
    Asked,
    Class,
    Stage,
    asked,
    class_size,
    find_class,
    look_of,
    short_name,
)
from fisher_core.classroom.store import Store, hashed
from fisher_core.classroom.turns import Turn, take
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.teaching.practice.questions import Answer, Factor


class NoClass(MarketError):
    """It has ended, or never was."""


class Taken(MarketError):
    """The nickname is another browser's, which may be the same student's."""


class Student:
    def __init__(
        self, store: Store, brake: Brake, key: str, address: str, turns: Collection[Turn]
    ) -> None:
        self._store, self._brake, self._turns = store, brake, turns
        self.token, self._address = hashed(key), address

    def classes(self, db: sqlite3.Connection) -> list[tuple[str, str]]:
        """The code and the nickname for each class that this browser is in, the latest first."""
        rows = db.execute(
            "SELECT code, nickname FROM students JOIN classes USING (code) "
            "WHERE token = ? AND NOT removed AND used > ? ORDER BY id DESC",
            [self.token, self._store.cutoff],
        )
        return [(row["code"], row["nickname"]) for row in rows]

    def find(self, db: sqlite3.Connection, typed: str) -> tuple[Class, sqlite3.Row | None]:
        """The class, and this browser's row in it. Others' wrong codes never hold a member up."""
        if not (code := read_code(typed)):
            raise MarketError("Type the code that is on the projector.")
        held = find_class(db, "code", code, self._store.cutoff)
        query = "SELECT * FROM students WHERE token = ? AND code = ?"
        row = held and db.execute(query, [self.token, code]).fetchone()
        if row is None:
            self._brake.check(self.token, self._address, code, self._turns)
        if held is None:
            self._brake.note(self.token, self._address, code)
            raise NoClass(f"There is no class {code}. It has ended, or the code is wrong.")
        return held, row

    def join(self, code: str, nickname: str) -> str:
        """Returns the code as the class has it. A browser that is in the class keeps its name."""
        with self._store.writing() as db:
            held, row = self.find(db, code)
            if (namesake := _named(db, held, nickname)) and (not row or row["id"] != namesake):
                raise Taken(
                    f"The nickname {quote(nickname.strip())} is taken. Choose another, unless you "
                    "joined under it on another device."
                )
            if row is None:
                name = short_name(nickname, "The nickname")
                _check_door(held)
                self._free_a_seat(db, held)
                db.execute(
                    "INSERT INTO students (code, token, nickname, look) VALUES (?, ?, ?, ?)",
                    [held.code, self.token, name, look_of(name)],
                )
                db.execute("DELETE FROM claims WHERE token = ?", [self.token])
                self._store.touch(db, held.code)
        return held.code

    def claim(self, code: str, nickname: str) -> str:
        """Ask the teacher to let this browser continue as a student who joined in another."""
        with self._store.writing() as db:
            held, row = self.find(db, code)
            if not (student := _named(db, held, nickname)):
                raise MarketError(f"Nobody has joined as {quote(nickname.strip())}.")
            if row and row["id"] == student:
                return held.code
            _check_door(held)
            claim = [student, self.token]
            db.execute("DELETE FROM claims WHERE student != ? AND token = ?", claim)
            db.execute("INSERT OR IGNORE INTO claims (student, token) VALUES (?, ?)", claim)
            dropped = db.execute(
                "DELETE FROM claims WHERE id IN "
                "(SELECT id FROM claims WHERE student = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
                [student, limits.MOST_CLAIMS],
            )
            self._store.touch(db, held.code, news=bool(dropped.rowcount))
        return held.code

    def withdraw(self, code: str) -> None:
        with self._store.writing() as db:
            if db.execute("DELETE FROM claims WHERE token = ?", [self.token]).rowcount:
                self._store.touch(db, self.find(db, code)[0].code)

    def value(self, code: str, goods: Sequence[str], utilities: Sequence[int | None]) -> None:
        """Say what a unit of each good is worth. `goods` are those that the phone was showing."""
        for good, utility in zip(goods, utilities, strict=True):
            if type(utility) is not int or not 0 <= utility <= limits.TOP_UTILITY:
                raise MarketError(f"{good}: choose a number from 0 to {limits.TOP_UTILITY}.")
        if not any(utilities):
            raise MarketError("Give at least one good more than 0, or you would buy nothing.")
        with self._store.writing() as db:
            held, me = self._member(db, code)
            given, before = dict(zip(map(look_of, goods), utilities, strict=True)), me["ratings"]
            now = {look: given[look] for look in map(look_of, held.goods) if look in given}
            if not now:
                raise MarketError("The teacher has changed the goods. Please value the new ones.")
            ratings = json.loads(before)
            if me["buyer"] is not None and not now.items() <= ratings.items():
                raise MarketError("The market had opened, so what you said before stands.")
            older = [(look, worth) for look, worth in ratings.items() if look not in now]
            kept = json.dumps(dict([*older, *now.items()][-limits.MOST_RATINGS :]))
            db.execute("UPDATE students SET ratings = ? WHERE id = ?", [kept, me["id"]])
            self._store.touch(db, held.code)

    def answer(self, code: str, number: int, answer: Answer) -> None:
        """An answer can be changed while the vote is open. A late one is kept, and not counted."""
        if len(answer.text) > limits.LONGEST_ANSWER:
            raise MarketError(f"The answer is longer than {limits.LONGEST_ANSWER} characters.")
        with self._store.reading() as db:
            held = self._member(db, code)[0]
            question = _question(db, held, number)
        tally.check_fits(question.card, answer)
        posed = posing.posed(question, lambda: self._document(held, question))
        if (verdict := posed.grade(answer)).right is None:
            raise MarketError(verdict.text)
        meaning = posed.meaning(answer) if isinstance(posed, Factor) else None
        said = tally.in_words(question.card, answer, meaning)
        typed = "".join(filter(str.isprintable, answer.text)).strip() if question.card.field else ""
        with self._store.writing() as db:
            held, me = self._member(db, code)
            late = _question(db, held, number).stage > Stage.OPEN or held.asking != number
            query = "SELECT said FROM answers WHERE question = ? AND student = ?"
            if late and (earlier := db.execute(query, [number, me["id"]]).fetchone()):
                if earlier["said"] != said:
                    raise MarketError("The question had closed, so your earlier answer stands.")
                return
            db.execute(
                "REPLACE INTO answers (question, student, said, typed, correct, why, late) "
                "VALUES (?, ?, ?, ?, ?, ?, ?)",
                [number, me["id"], said, typed, verdict.right, verdict.text, late],
            )
            self._store.touch(db, held.code)

    def _free_a_seat(self, db: sqlite3.Connection, held: Class) -> None:
        """In a full class, a newcomer takes the seat of the first who never kept its page open."""
        if class_size(db, held.code) < limits.MOST_STUDENTS:
            return
        take(Turn(f"seats in {held.code}"), self._turns)
        freed = db.execute(
            "DELETE FROM students WHERE id = "
            "(SELECT min(id) FROM students WHERE code = ? AND NOT removed AND NOT seen)",
            [held.code],
        )
        if not freed.rowcount:
            raise MarketError(f"This class is full: it holds {limits.MOST_STUDENTS} students.")

    def _document(self, held: Class, question: Asked) -> bytes:
        query = "SELECT document FROM questions WHERE code = ? AND market = ? AND document NOT NULL"
        with self._store.reading() as db:
            row = db.execute(query, [held.code, question.market]).fetchone()
        if row is None:
            raise NoClass("This class has ended.")
        return bytes(row["document"])

    def _member(self, db: sqlite3.Connection, code: str) -> tuple[Class, sqlite3.Row]:
        held, row = self.find(db, code)
        if row is None or row["removed"]:
            raise MarketError("You are not in this class.")
        return held, row


def _named(db: sqlite3.Connection, held: Class, nickname: str) -> int | None:
    if not nickname.strip():
        return None
    look = look_of(short_name(nickname, "The nickname"))
    query = "SELECT id FROM students WHERE code = ? AND look = ?"
    row = db.execute(query, [held.code, look]).fetchone()
    return row["id"] if row else None


def _check_door(held: Class) -> None:
    if held.closed:
        raise MarketError("The teacher has closed the door. Ask them to open it for you.")


def _question(db: sqlite3.Connection, held: Class, number: int) -> Asked:
    if not (question := asked(db, held.code, number)):
        raise MarketError("This class was not asked that question.")
    return question
