"""The tables of the file of classes, and the way to them from the first release's."""

import json
import sqlite3

from fisher_core.classroom.records import look_of

VERSION = 2
"""SQLite's `user_version`. The first release left it at 0."""

TABLES = """
CREATE TABLE classes (
    code TEXT PRIMARY KEY,
    teacher TEXT NOT NULL UNIQUE,       -- the hash of the teacher's key
    used REAL NOT NULL,
    seen REAL NOT NULL DEFAULT 0,       -- when the teacher's page was last open
    watched REAL NOT NULL DEFAULT 0,    -- and for how many seconds in all
    changes INTEGER NOT NULL DEFAULT 0, -- grows with whatever the teacher must hear of
    news INTEGER NOT NULL DEFAULT 0,    -- grows with whatever the phones must hear of
    closed INTEGER NOT NULL DEFAULT 0,  -- to newcomers
    address TEXT NOT NULL DEFAULT '',   -- the teacher's choice, if any
    goods TEXT NOT NULL DEFAULT '[]',
    market TEXT NOT NULL DEFAULT '',    -- the fingerprint of the class's market, once it is made
    edited TEXT NOT NULL DEFAULT '',    -- that of an edit of it, while the phones follow one
    sale TEXT NOT NULL DEFAULT '',      -- the algorithm whose baskets the phones have
    asking INTEGER,                     -- the question on the phones
    document BLOB                       -- the market that was last opened
);
CREATE TABLE students (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    token TEXT NOT NULL,                -- the hash of the student's key
    nickname TEXT NOT NULL,
    look TEXT NOT NULL,                 -- the nickname without case and spacing
    removed INTEGER NOT NULL DEFAULT 0,
    seen REAL NOT NULL DEFAULT 0,       -- when the student's page was last open
    ratings TEXT NOT NULL DEFAULT '{}', -- by the look of the good's name
    buyer INTEGER,                      -- the student's row in the class's market
    standing TEXT,                      -- at the step on the projector
    basket TEXT,
    UNIQUE (token, code),
    UNIQUE (code, look)
);
CREATE TABLE claims (                   -- a browser asks to continue as a student
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    student INTEGER NOT NULL REFERENCES students ON DELETE CASCADE,
    token TEXT NOT NULL UNIQUE
);
CREATE INDEX claims_by_student ON claims (student);
CREATE TABLE questions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    market TEXT NOT NULL,               -- the fingerprint of the market, or of a lesson's choice
    algorithm TEXT NOT NULL,
    step INTEGER NOT NULL,
    kind TEXT NOT NULL,
    vote INTEGER NOT NULL DEFAULT 1,    -- each vote on a question has a row
    stage INTEGER NOT NULL DEFAULT 0,
    card TEXT NOT NULL,
    document BLOB,                      -- what has that fingerprint, in the first row about it
    UNIQUE (code, market, algorithm, step, kind, vote)
);
CREATE TABLE answers (
    question INTEGER NOT NULL REFERENCES questions ON DELETE CASCADE,
    student INTEGER NOT NULL REFERENCES students ON DELETE CASCADE,
    said TEXT NOT NULL,                 -- as the tally words it
    typed TEXT NOT NULL DEFAULT '',
    correct INTEGER NOT NULL,
    why TEXT NOT NULL,
    late INTEGER NOT NULL,              -- it arrived after the vote had closed
    PRIMARY KEY (question, student)
);
CREATE INDEX answers_by_student ON answers (student);
"""

_FIRST_TABLES = ("answers", "questions", "students", "classes")

_FROM_FIRST = """
INSERT INTO classes (code, teacher, used, watched, address, goods, market, sale, asking)
    SELECT code, teacher, used, 3600, address, goods, market, sale, asking FROM first_classes;
INSERT INTO students (id, code, token, nickname, look, removed, seen, ratings, buyer, basket)
    SELECT id, code, token, nickname, look, removed, used, rated(goods, utilities), buyer, basket
    FROM first_students JOIN first_classes USING (code);
INSERT INTO questions (id, code, market, algorithm, step, kind, stage, card, document)
    SELECT id, code, market, algorithm, step, kind, stage, card, document FROM first_questions;
INSERT INTO answers (question, student, said, correct, why, late)
    SELECT question, student, said, correct, why, late FROM first_answers;
"""


def bring_up_to_date(db: sqlite3.Connection) -> None:
    """Make the tables, or carry the first release's over, in one transaction. Else only read."""
    if _version(db) == VERSION:
        return
    db.execute("PRAGMA secure_delete = ON")
    with db:
        db.execute("BEGIN IMMEDIATE")
        if _version(db) > VERSION:
            raise sqlite3.DatabaseError("a later version of the app wrote it")
        if _version(db) < VERSION:  # unless another process came first
            is_first = db.execute("SELECT 1 FROM sqlite_master WHERE name = 'classes'").fetchall()
            db.create_function("rated", 2, _rated)
            for statement in (_migration() if is_first else TABLES).split(";"):
                db.execute(statement)
            db.execute(f"PRAGMA user_version = {VERSION}")


def _migration() -> str:
    aside = "".join(f"ALTER TABLE {name} RENAME TO first_{name};" for name in _FIRST_TABLES)
    away = "".join(f"DROP TABLE first_{name};" for name in _FIRST_TABLES)
    return f"DROP INDEX answers_by_student; {aside} {TABLES} {_FROM_FIRST} {away}"


def _rated(goods: str, utilities: str | None) -> str:
    looks = map(look_of, json.loads(goods))
    return json.dumps(dict(zip(looks, json.loads(utilities or "[]"), strict=False)))


def _version(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])
