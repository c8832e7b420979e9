"""A teacher's class, and who is in it. The key finds the class, so no call can reach another one.

`trading.py` and `asking.py` have the two activities. Each action can be sent twice with no harm,
since a browser repeats what was not confirmed.
"""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from fisher_core.classroom import limits
from fisher_core.classroom.codes import new_code
from fisher_core.classroom.records import Class, class_size, find_class
from fisher_core.classroom.store import Store, hashed
from fisher_core.classroom.turns import Turn, take
from fisher_core.errors import MarketError


class Teacher:
    def __init__(self, store: Store, key: str) -> None:
        self.store, self.token = store, hashed(key)

    def find(self, db: sqlite3.Connection) -> Class | None:
        return find_class(db, "teacher", self.token, self.store.cutoff)

    @contextmanager
    def looking(self) -> Iterator[tuple[sqlite3.Connection, Class]]:
        """A transaction on this teacher's class that only reads."""
        with self.store.reading() as db:
            yield db, self._own(db)

    @contextmanager
    def steering(self, news: bool = True) -> Iterator[tuple[sqlite3.Connection, Class]]:
        """One that counts as a use of the class, and of which the phones hear if it is `news`."""
        with self.store.writing() as db:
            held = self._own(db)
            self.store.touch(db, held.code, news)
            yield db, held

    def check(self) -> None:
        """Before long work, which is done for no one without a class."""
        with self.store.reading() as db:
            self._own(db)

    def start(self, turns: Collection[Turn]) -> None:
        take(Turn("classes"), turns)
        with self.store.writing(create=True) as db:
            db.execute("DELETE FROM classes WHERE used <= ?", [self.store.cutoff])
            while not self.find(db):
                self._make_room(db)
                db.execute(
                    "INSERT OR IGNORE INTO classes (code, teacher, used) VALUES (?, ?, ?)",
                    [new_code(), self.token, self.store.clock()],
                )
        self.store.sweep()  # sets the alarm for this class

    def end(self, if_empty: bool = False) -> None:
        with self.store.reading() as db:
            held = self.find(db)
            if if_empty and held and class_size(db, held.code):
                raise MarketError("A student has joined. End the class under Results instead.")
        self.store.erase(self.token)

    def come_back(self) -> None:
        """Opening the class is a use of it, though leaving it open is not."""
        with self.store.writing() as db:
            if held := self.find(db):
                self.store.touch(db, held.code)

    def choose_address(self, address: str) -> None:
        with self.steering(news=False) as (db, held):
            db.execute("UPDATE classes SET address = ? WHERE code = ?", [address, held.code])

    def set_door(self, closed: bool) -> None:
        with self.steering(news=False) as (db, held):
            db.execute("UPDATE classes SET closed = ? WHERE code = ?", [closed, held.code])

    def set_removed(self, students: Collection[int], removed: bool) -> None:
        """A removed student's answers count nowhere, but stay, so that a slip can be undone."""
        with self.steering() as (db, held):
            query = "UPDATE students SET removed = ? WHERE code = ? AND id = ?"
            db.executemany(query, [(removed, held.code, student) for student in students])
            _check_size(db, held)

    def agree(self, claim: int) -> None:
        """Move a student to the browser that asked. Whoever that browser was before is removed."""
        with self.steering() as (db, held):
            row = db.execute(
                "SELECT student, claims.token FROM claims JOIN students ON students.id = student "
                "WHERE code = ? AND claims.id = ?",
                [held.code, claim],
            ).fetchone()
            if row:
                db.execute(
                    "UPDATE students SET removed = 1, token = id WHERE token = ? AND code = ?",
                    [row["token"], held.code],
                )
                query = "UPDATE students SET removed = 0, token = ? WHERE id = ?"
                db.execute(query, [row["token"], row["student"]])
                db.execute("DELETE FROM claims WHERE student = ?", [row["student"]])
                _check_size(db, held)

    def refuse(self, claims: Collection[int]) -> None:
        with self.steering() as (db, held):
            db.executemany(
                "DELETE FROM claims WHERE id = ? "
                "AND (SELECT code FROM students WHERE students.id = student) = ?",
                [(claim, held.code) for claim in claims],
            )

    def _own(self, db: sqlite3.Connection) -> Class:
        if not (held := self.find(db)):
            raise MarketError("This browser holds no class. It may have been ended.")
        return held

    def _make_room(self, db: sqlite3.Connection) -> None:
        """On a full server, delete the class whose teacher's page was open for the shortest time.

        The newer half are spared, so that a new class has time to be watched, and so is every class
        that is being watched now.
        """
        if db.execute("SELECT count(*) FROM classes").fetchone()[0] < limits.MOST_CLASSES:
            return
        deleted = db.execute(
            "DELETE FROM classes WHERE rowid = (SELECT id FROM "
            "(SELECT rowid AS id, seen, watched FROM classes ORDER BY rowid LIMIT ?) "
            "WHERE seen < ? ORDER BY watched, id LIMIT 1)",
            [limits.MOST_CLASSES // 2, self.store.clock() - limits.AWAY_AFTER],
        )
        if not deleted.rowcount:
            raise MarketError(
                f"This server already holds {limits.MOST_CLASSES} classes, which is its limit. "
                "A place comes free when one is ended, or its teacher leaves."
            )


def _check_size(db: sqlite3.Connection, held: Class) -> None:
    if class_size(db, held.code) > limits.MOST_STUDENTS:
        raise MarketError(f"A class holds {limits.MOST_STUDENTS} students. Remove some first.")
