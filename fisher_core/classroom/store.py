"""The SQLite file that holds the classes. Several server processes may share it."""

import hashlib
import os
import re
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from functools import cache
from pathlib import Path

import platformdirs

from fisher_core.classroom.limits import LIFETIME
from fisher_core.errors import MarketError

FOLDER_VARIABLE = "FISHER_MARKET_DATA"

_PATIENCE = 20
"""Seconds to wait for another process that is writing."""

_SCHEMA = """
CREATE TABLE IF NOT EXISTS classes (
    code TEXT PRIMARY KEY,
    teacher TEXT NOT NULL UNIQUE,      -- the hash of the teacher's key
    used REAL NOT NULL,
    address TEXT NOT NULL DEFAULT '',  -- the teacher's choice, if any
    goods TEXT NOT NULL DEFAULT '[]',
    market TEXT NOT NULL DEFAULT '',   -- the fingerprint of the class's market, once it is made
    sale TEXT NOT NULL DEFAULT '',     -- the algorithm whose baskets the phones show
    asking INTEGER                     -- the question on the phones
);
CREATE TABLE IF NOT EXISTS students (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    token TEXT NOT NULL,               -- the hash of the student's key
    nickname TEXT NOT NULL,
    look TEXT NOT NULL,                -- the nickname without case and spacing
    removed INTEGER NOT NULL DEFAULT 0,
    utilities TEXT,
    buyer INTEGER,                     -- the student's row in the class's market
    basket TEXT,
    UNIQUE (token, code),
    UNIQUE (code, look)
);
CREATE TABLE IF NOT EXISTS questions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    market TEXT NOT NULL,
    algorithm TEXT NOT NULL,
    step INTEGER NOT NULL,
    kind TEXT NOT NULL,
    stage INTEGER NOT NULL DEFAULT 0,
    card TEXT NOT NULL,
    document BLOB NOT NULL,
    UNIQUE (code, market, algorithm, step, kind)
);
CREATE TABLE IF NOT EXISTS answers (
    question INTEGER NOT NULL REFERENCES questions ON DELETE CASCADE,
    student INTEGER NOT NULL REFERENCES students ON DELETE CASCADE,
    said TEXT NOT NULL,
    correct INTEGER NOT NULL,
    why TEXT NOT NULL,
    late INTEGER NOT NULL,             -- it arrived after the tally was shown
    PRIMARY KEY (question, student)
);
CREATE INDEX IF NOT EXISTS answers_by_student ON answers (student);
"""

_BEFORE_WRITING = """
PRAGMA foreign_keys = ON;
PRAGMA secure_delete = ON;
SELECT 1 FROM classes LIMIT 0;  -- reads the schema now, and not while other writers wait
"""


class StoreError(MarketError):
    """The file could not be used. The request itself was sound, and may be sent again."""


class Store:
    """Every use is one transaction on a connection of its own, so any thread may make it."""

    def __init__(self, folder: Path, clock: Callable[[], float] = time.time) -> None:
        self.path, self.clock = folder / "classes-1.sqlite", clock  # 1 is the format
        self._writer = threading.Lock()  # a fairer queue than SQLite's sleeping and retrying
        self._alarm: threading.Timer | None = None
        self._anchor: sqlite3.Connection | None = None

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._transaction(write=False, create=False) as db:
            yield db

    @contextmanager
    def writing(self, create: bool = False) -> Iterator[sqlite3.Connection]:
        """Only `create` makes the file. Until then there are just empty tables, in memory."""
        with self._transaction(write=True, create=create) as db:
            yield db

    @property
    def cutoff(self) -> float:
        """A class that was last used before this moment is over."""
        return self.clock() - LIFETIME

    def touch(self, db: sqlite3.Connection, code: str) -> None:
        db.execute("UPDATE classes SET used = ? WHERE code = ?", [self.clock(), code])

    def erase(self, teacher: str = "") -> None:
        """Delete this teacher's class and those that are over, leaving no copy in the log."""
        with self.writing() as db:
            query = "DELETE FROM classes WHERE teacher = ? OR used <= ?"
            if db.execute(query, [teacher, self.cutoff]).rowcount:
                db.commit()
                db.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def sweep(self) -> None:
        """Delete the classes that are over, and come back when the next one will be."""
        with self.reading() as db:
            (oldest,) = db.execute("SELECT min(used) FROM classes").fetchone()
        if self._alarm:
            self._alarm.cancel()
        if oldest is not None and oldest <= self.cutoff:
            self.erase()
            self.sweep()
        elif oldest is not None:
            # A timer stands still while a laptop sleeps, so it is never set far ahead.
            self._alarm = threading.Timer(min(oldest - self.cutoff, 600), _sweep_quietly, [self])
            self._alarm.daemon = True
            self._alarm.start()

    @contextmanager
    def _transaction(self, write: bool, create: bool) -> Iterator[sqlite3.Connection]:
        try:
            with closing(self._connect(create)) as db:
                db.row_factory = sqlite3.Row
                if write:
                    db.executescript(_BEFORE_WRITING)
                with self._writer if write else nullcontext(), db:
                    db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                    yield db
        except (sqlite3.Error, OSError) as error:
            cause = getattr(error, "strerror", None) or error
            raise StoreError(
                f"The server cannot use its file of classes: {cause}. "
                f"Whoever runs it can name another folder in {FOLDER_VARIABLE}."
            ) from error

    def _connect(self, create: bool) -> sqlite3.Connection:
        if create:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.path.touch(mode=0o600)
        elif not (self.path.is_file() and self.path.stat().st_size > 0):
            empty = sqlite3.connect(":memory:", isolation_level=None)
            empty.executescript(_SCHEMA)
            return empty
        if create or not self._anchor:
            self._set_anchor()
        return sqlite3.connect(self.path, timeout=_PATIENCE, isolation_level=None)

    def _set_anchor(self) -> None:
        """With a write-ahead log, the polling phones and a writer do not wait for each other.

        One connection stays open, or else each transaction would end by folding the log away.
        """
        with self._writer:
            db = sqlite3.connect(
                self.path, timeout=_PATIENCE, isolation_level=None, check_same_thread=False
            )
            db.executescript(
                f"BEGIN IMMEDIATE; {_SCHEMA} COMMIT; PRAGMA journal_mode = WAL; {_BEFORE_WRITING}"
            )
            if self._anchor:
                self._anchor.close()
            self._anchor = db


@cache
def shared_store() -> Store:
    """The store in the user's data folder. The first call deletes the classes that are over."""
    folder = os.environ.get(FOLDER_VARIABLE)
    store = Store(Path(folder or platformdirs.user_data_dir("fisher-market", appauthor=False)))
    _sweep_quietly(store)
    return store


def _sweep_quietly(store: Store) -> None:
    with suppress(StoreError):  # the Class page will report it; other pages need no store
        store.sweep()


def hashed(key: str) -> str:
    """A browser's key as it is stored, so that reading the file gives nobody a class."""
    if not re.fullmatch("[0-9a-f]{64}", key):
        raise MarketError("This browser's key is damaged. Clear this site's data and reload.")
    return hashlib.sha256(key.encode()).hexdigest()
