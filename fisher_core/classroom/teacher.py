"""What a teacher can do. The key finds the class, so no call can reach another one.

Each action can be sent twice with no harm, since a browser repeats what was not confirmed.
"""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from fisher_core.classroom import limits, questions
from fisher_core.classroom.baskets import baskets, class_market
from fisher_core.classroom.codes import new_code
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
    members,
    short_name,
)
from fisher_core.classroom.store import Store, hashed
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import Market, count
from fisher_core.teaching.practice.questions import predictions_at
from fisher_core.teaching.recording import Recording


class Desk(NamedTuple):
    """What the teacher's page shows."""

    held: Class
    members: list[Member]
    questions: int


class Poll(NamedTuple):
    """What the projector shows beside the player."""

    held: Class
    students: int
    question: Asked | None
    tally: list[questions.Votes]


class Teacher:
    def __init__(self, store: Store, key: str) -> None:
        self._store, self._key = store, hashed(key)

    def start(self) -> Class:
        self._store.erase()
        with self._store.writing(create=True) as db:
            db.execute("DELETE FROM classes WHERE used <= ?", [self._store.cutoff])  # just now over
            while not (held := self._find(db)):
                if db.execute("SELECT count(*) FROM classes").fetchone()[0] >= limits.MOST_CLASSES:
                    raise MarketError(
                        f"This server already holds {limits.MOST_CLASSES} classes, which is its "
                        "limit. A place comes free when one is ended, or is unused for a day."
                    )
                db.execute(
                    "INSERT OR IGNORE INTO classes (code, teacher, used) VALUES (?, ?, ?)",
                    [new_code(), self._key, self._store.clock()],
                )
        self._store.sweep()  # sets the alarm for this class
        return held

    def end(self) -> None:
        self._store.erase(self._key)
        self._store.sweep()

    def desk(self) -> Desk | None:
        with self._store.reading() as db:
            if not (held := self._find(db)):
                return None
            return Desk(held, members(db, held.code), _number_asked(db, held))

    def poll(self) -> Poll | None:
        with self._store.reading() as db:
            if not (held := self._find(db)):
                return None
            question = asked(db, held.code, held.asking)
            tally = questions.tally(db, question) if question else []
            return Poll(held, class_size(db, held.code), question, tally)

    def come_back(self) -> None:
        """Opening the class is a use of it, though leaving it open is not."""
        with self._store.writing() as db:
            if held := self._find(db):
                self._store.touch(db, held.code)

    def choose_address(self, address: str) -> None:
        with self.steering() as (db, held):
            db.execute("UPDATE classes SET address = ? WHERE code = ?", [address, held.code])

    def remove(self, student: int) -> None:
        """The student's answers count nowhere, but stay, so that a slip can be undone."""
        with self.steering() as (db, held):
            query = "UPDATE students SET removed = 1 WHERE code = ? AND id = ?"
            db.execute(query, [held.code, student])

    def readmit(self, student: int) -> None:
        with self.steering() as (db, held):
            if any(member.id == student and member.removed for member in members(db, held.code)):
                check_room(db, held.code)
                db.execute("UPDATE students SET removed = 0 WHERE id = ?", [student])

    def name_goods(self, names: Sequence[str]) -> None:
        """Ask the phones what these are worth. Other goods than before start the market afresh."""
        goods = _read_goods(names)
        with self.steering() as (db, held):
            db.execute("UPDATE classes SET asking = NULL WHERE code = ?", [held.code])
            if goods != held.goods:
                _unmake_market(db, held)
                db.execute("UPDATE students SET utilities = NULL WHERE code = ?", [held.code])
                query = "UPDATE classes SET goods = ? WHERE code = ?"
                db.execute(query, [json.dumps(goods), held.code])

    def make_market(self) -> Market:
        """The market of the answers so far. It is the one that the baskets will be from."""
        with self.steering() as (db, held):
            buyers = answered(members(db, held.code))
            market = class_market(held.goods, buyers)
            if held.market != questions.fingerprint(market):
                _unmake_market(db, held)
            rows = [(row, buyer.id) for row, buyer in enumerate(buyers)]
            db.executemany("UPDATE students SET buyer = ? WHERE id = ?", rows)
            query = "UPDATE classes SET market = ?, asking = NULL WHERE code = ?"
            db.execute(query, [questions.fingerprint(market), held.code])
        return market

    def hand_out(self, recording: Recording) -> None:
        """Give each phone its basket, if this is a run on the class's market."""
        market, poll = questions.fingerprint(recording.market), self.poll()
        if not poll or poll.held.market != market:
            return
        made = baskets(recording.market, recording.equilibrium)
        with self.steering() as (db, held):
            if held.market == market:
                rows = [(json.dumps(one._asdict()), held.code, i) for i, one in enumerate(made)]
                db.executemany("UPDATE students SET basket = ? WHERE code = ? AND buyer = ?", rows)
                query = "UPDATE classes SET sale = ?, asking = NULL WHERE code = ?"
                db.execute(query, [recording.algorithm, held.code])

    def ask(self, recording: Recording, step: int, kind: str) -> None:
        """Send a question to the phones. One that was asked before comes back with its answers."""
        question = next((q for q in predictions_at(recording, step) if q.kind == kind), None)
        if question is None:
            raise MarketError("There is no such question at this step.")
        document = questions.packed(recording.market)
        if len(document) > limits.LARGEST_MARKET:
            raise MarketError(
                "This market is too large to ask the room about: packed, it is over "
                f"{limits.LARGEST_MARKET // 1000} kB."
            )
        market, card = questions.fingerprint(recording.market), questions.card_of(question)
        with self.steering() as (db, held):
            name = [held.code, market, recording.algorithm, step, kind]
            find = (
                "SELECT id FROM questions "
                "WHERE code = ? AND market = ? AND algorithm = ? AND step = ? AND kind = ?"
            )
            while not (row := db.execute(find, name).fetchone()):
                if _number_asked(db, held) >= limits.MOST_QUESTIONS:
                    raise MarketError(
                        f"This class has had {limits.MOST_QUESTIONS} questions, which is the "
                        "limit. Download its answers and start another."
                    )
                db.execute(
                    "INSERT INTO questions (code, market, algorithm, step, kind, card, document) "
                    "VALUES (?, ?, ?, ?, ?, ?, ?)",
                    [*name, json.dumps(card._asdict()), document],
                )
            db.execute("UPDATE classes SET asking = ? WHERE code = ?", [row["id"], held.code])
        questions.hold(market, recording.algorithm, question)

    def show(self, question: int, stage: Stage) -> None:
        """Close a question and show its tally, or its answer too. Neither can be taken back."""
        with self.steering() as (db, held):
            query = "UPDATE questions SET stage = max(stage, ?) WHERE code = ? AND id = ?"
            db.execute(query, [stage, held.code, question])

    def put_away(self) -> None:
        """Take the question off the projector and the phones."""
        with self.steering() as (db, held):
            db.execute("UPDATE classes SET asking = NULL WHERE code = ?", [held.code])

    @contextmanager
    def steering(self) -> Iterator[tuple[sqlite3.Connection, Class]]:
        """A transaction on this teacher's class, which counts as a use of it."""
        with self._store.writing() as db:
            if not (held := self._find(db)):
                raise MarketError("This browser holds no class. It may have been ended.")
            self._store.touch(db, held.code)
            yield db, held

    def _find(self, db: sqlite3.Connection) -> Class | None:
        query = "SELECT * FROM classes WHERE teacher = ? AND used > ?"
        row = db.execute(query, [self._key, self._store.cutoff]).fetchone()
        return class_of(row) if row else None


def answered(everyone: Sequence[Member]) -> list[Member]:
    """Those in the class who have said what the goods are worth."""
    return [member for member in everyone if member.utilities and not member.removed]


def _read_goods(names: Sequence[str]) -> list[str]:
    given = [name for name in names if name.strip()]
    if not limits.FEWEST_GOODS <= len(given) <= limits.MOST_GOODS:
        raise MarketError(
            f"That is {count(len(given), 'good')}. Name {limits.FEWEST_GOODS} to "
            f"{limits.MOST_GOODS}, with commas between them."
        )
    goods: dict[str, str] = {}
    for k, text in enumerate(given, 1):
        name = short_name(text, f"Good {k}")
        if look_of(name) in goods:
            raise MarketError(f"Good {k}: {quote(name)} is there twice.")
        goods[look_of(name)] = name
    return list(goods.values())


def _unmake_market(db: sqlite3.Connection, held: Class) -> None:
    db.execute("UPDATE students SET buyer = NULL, basket = NULL WHERE code = ?", [held.code])
    db.execute("UPDATE classes SET market = '', sale = '' WHERE code = ?", [held.code])


def _number_asked(db: sqlite3.Connection, held: Class) -> int:
    query = "SELECT count(*) FROM questions WHERE code = ?"
    return int(db.execute(query, [held.code]).fetchone()[0])
