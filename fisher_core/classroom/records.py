"""A class, its members and an asked question, as they are read from the store."""

import json
import sqlite3
import unicodedata
from enum import IntEnum
from typing import NamedTuple

from fisher_core.classroom.limits import LONGEST_NAME, MOST_STUDENTS
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import clean_name

_BLANKS = frozenset("\u034f\u115f\u1160\u2800\ufe0e\ufe0f")
"""Letters and marks that draw nothing."""


class Class(NamedTuple):
    code: str
    address: str
    goods: list[str]
    market: str
    sale: str
    asking: int | None


class Member(NamedTuple):
    id: int
    nickname: str
    removed: bool
    utilities: list[int] | None
    buyer: int | None


class Stage(IntEnum):
    OPEN = 0
    TALLIED = 1
    REVEALED = 2


class Card(NamedTuple):
    """What can be shown of a question without running the algorithm."""

    title: str
    prompt: str
    solution: str
    right: list[str]  # the right choices, or else one right answer, as the tally words them
    choices: list[str]
    field: str
    sides: dict[str, list[str]]  # the names to choose among, under "goods" and "buyers"


class Asked(NamedTuple):
    id: int
    market: str
    algorithm: str
    step: int
    kind: str
    stage: Stage
    card: Card


def class_of(row: sqlite3.Row) -> Class:
    return Class(
        code=row["code"],
        address=row["address"],
        goods=json.loads(row["goods"]),
        market=row["market"],
        sale=row["sale"],
        asking=row["asking"],
    )


def member_of(row: sqlite3.Row) -> Member:
    return Member(
        id=row["id"],
        nickname=row["nickname"],
        removed=bool(row["removed"]),
        utilities=json.loads(row["utilities"] or "null"),
        buyer=row["buyer"],
    )


def members(db: sqlite3.Connection, code: str) -> list[Member]:
    """In the order in which they joined, the removed ones included."""
    query = (
        "SELECT id, nickname, removed, utilities, buyer FROM students WHERE code = ? ORDER BY id"
    )
    return [member_of(row) for row in db.execute(query, [code])]


def class_size(db: sqlite3.Connection, code: str) -> int:
    query = "SELECT count(*) FROM students WHERE code = ? AND NOT removed"
    return int(db.execute(query, [code]).fetchone()[0])


def check_room(db: sqlite3.Connection, code: str) -> None:
    if class_size(db, code) >= MOST_STUDENTS:
        raise MarketError(f"This class is full: it holds {MOST_STUDENTS} students.")


def asked(db: sqlite3.Connection, code: str, question: int | None) -> Asked | None:
    """A question, if it is this class's."""
    row = db.execute(
        "SELECT id, market, algorithm, step, kind, stage, card FROM questions "
        "WHERE code = ? AND id = ?",
        [code, question],
    ).fetchone()
    if row is None:
        return None
    return Asked(**{**row, "stage": Stage(row["stage"]), "card": Card(**json.loads(row["card"]))})


def short_name(text: str, place: str) -> str:
    """A nickname or the name of a good: one visible line."""
    name = clean_name(text, place) if len(text.strip()) <= 4 * LONGEST_NAME else text
    if len(name) > LONGEST_NAME:
        raise MarketError(f"{place}: {quote(name)} is longer than {LONGEST_NAME} characters.")
    if not look_of(name):
        raise MarketError(f"{place} is blank.")
    return name


def look_of(name: str) -> str:
    """The same for names that differ only in case, spacing or invisible characters."""
    letters = unicodedata.normalize("NFKC", name).casefold()
    return "".join(
        c for c in letters if unicodedata.category(c) not in {"Cf", "Zs"} and c not in _BLANKS
    )
