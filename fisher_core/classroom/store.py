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
from fisher_core.classroom.schema import TABLES, bring_up_to_date
from fisher_core.errors import MarketError

FOLDER_VARIABLE = "FISHER_MARKET_DATA"

_PATIENCE = 3
"""Seconds to wait for another program that is writing. After that the browser tries again."""

_BEFORE_WRITING = """
PRAGMA foreign_keys = ON;
PRAGMA secure_delete = ON;
PRAGMA synchronous = NORMAL;    -- a whole room's answers must not each wait for the disk
SELECT 1 FROM classes LIMIT 0;  -- reads the schema now, and not while other writers wait
"""


class StoreError(MarketError):
    """The file could not be used. The request itself was sound, and may be sent again."""


class Store:
    """Every use is one transaction on a connection of its own, so any thread may make it."""

    def __init__(self, folder: Path, clock: Callable[[], float] = time.time) -> None:
        self.path, self.clock = folder / "classes-1.sqlite", clock
        self._writer = threading.Lock()  # a fairer queue than SQLite's sleeping and retrying
        self._alarm: threading.Timer | None = None
        self._anchor: sqlite3.Connection | None = None
        self._log_has_deleted = False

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

    def touch(self, db: sqlite3.Connection, code: str, news: bool = False) -> None:
        """Note a use of the class. The teacher hears of each, and the phones of `news`."""
        query = "UPDATE classes SET used = ?, changes = changes + 1, news = news + ? WHERE code = ?"
        db.execute(query, [self.clock(), news, code])

    def erase(self, teacher: str = "") -> None:
        """Delete this teacher's class and those that are over."""
        with self.writing() as db:
            query = "DELETE FROM classes WHERE teacher = ? OR used <= ?"
            self._log_has_deleted |= bool(db.execute(query, [teacher, self.cutoff]).rowcount)
        self.sweep()

    def sweep(self) -> None:
        """Leave nothing of the classes that are over, and come back when there may be more."""
        with self.reading() as db:
            (oldest,) = db.execute("SELECT min(used) FROM classes").fetchone()
        if oldest is not None and oldest <= self.cutoff:
            self.erase()
            return
        if self._log_has_deleted:
            self._empty_log()
        if self._alarm:
            self._alarm.cancel()
        if self._log_has_deleted or oldest is not None:
            # A timer stands still while a laptop sleeps, so it is never set far ahead.
            wait = 10 if self._log_has_deleted else min(oldest - self.cutoff, 600)
            self._alarm = threading.Timer(wait, _sweep_quietly, [self])
            self._alarm.daemon = True
            self._alarm.start()

    def _empty_log(self) -> None:
        """This holds up the writers while it waits for the readers, so it hardly waits."""
        with self.writing() as db:
            db.commit()
            db.execute("PRAGMA busy_timeout = 50")
            busy, *_ = db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
            self._log_has_deleted = bool(busy)

    @contextmanager
    def _transaction(self, write: bool, create: bool) -> Iterator[sqlite3.Connection]:
        try:
            with closing(self._connect(write, create)) as db:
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

    def _connect(self, write: bool, create: bool) -> sqlite3.Connection:
        is_new = not (self.path.is_file() and self.path.stat().st_size > 0)
        if is_new and not create:
            empty = sqlite3.connect(":memory:", isolation_level=None)
            empty.executescript(TABLES)
            return empty
        if is_new:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.path.touch(mode=0o600)
        try:
            if is_new or not self._anchor:
                self._set_anchor()
        except sqlite3.OperationalError as error:
            if write or not error.sqlite_errorname.startswith("SQLITE_IOERR_SHM"):
                raise
            # A full disk has no room for the log's shared index, but a sole reader needs none.
            alone = self._open()
            alone.execute("PRAGMA locking_mode = EXCLUSIVE")
            return alone
        return self._open()

    def _open(self) -> sqlite3.Connection:
        return sqlite3.connect(
            self.path, timeout=_PATIENCE, isolation_level=None, check_same_thread=False
        )

    def _set_anchor(self) -> None:
        """With a write-ahead log, readers and a writer do not wait for each other.

        One connection stays open, or else each transaction would end by folding the log away.
        """
        with self._writer:
            db = self._open()
            try:
                bring_up_to_date(db)
                db.executescript(f"PRAGMA journal_mode = WAL; {_BEFORE_WRITING}")
            except sqlite3.Error:
                db.close()
                raise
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
