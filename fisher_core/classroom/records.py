"""A class, its members and an asked question, as they are read from the store."""

import json
import sqlite3
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from fisher_core.classroom.limits import LONGEST_NAME
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import clean_name

_BLANKS = frozenset("\u034f\u115f\u1160\u2800\ufe0e\ufe0f")
"""Letters and marks that draw nothing."""


class Class(NamedTuple):
    code: str
    closed: bool
    address: str
    goods: list[str]
    market: str
    edited: str
    sale: str
    asking: int | None


class Member(NamedTuple):
    id: int
    nickname: str
    removed: bool
    seen: float
    utilities: list[int | None]  # for the class's goods; None for one that is not rated yet
    buyer: int | None

    @property
    def has_rated(self) -> bool:
        return None not in self.utilities and any(self.utilities)


class Claim(NamedTuple):
    """A browser's wish to continue as a student who joined in another."""

    id: int
    nickname: str

    @property
    def number(self) -> int:
        """Shown to both, so that the teacher agrees to the right browser."""
        return 10 + self.id % 90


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
    among: Sequence[int] = ()  # if not all buyers are offered, those who are


class Asked(NamedTuple):
    id: int
    market: str
    algorithm: str
    step: int
    kind: str
    vote: int
    stage: Stage
    card: Card

    @property
    def name(self) -> tuple[str, str, int, str]:
        """The same for all votes on one question."""
        return self.market, self.algorithm, self.step, self.kind


SAME_QUESTION = "code = ? AND market = ? AND algorithm = ? AND step = ? AND kind = ?"
"""Takes a class's code and a question's name."""


def find_class(db: sqlite3.Connection, by: str, value: str, cutoff: float) -> Class | None:
    """`by` is "code" or "teacher". A class that was last used before `cutoff` is over."""
    query = f"SELECT {', '.join(Class._fields)} FROM classes WHERE {by} = ? AND used > ?"
    if not (row := db.execute(query, [value, cutoff]).fetchone()):
        return None
    return Class(**{**row, "closed": bool(row["closed"]), "goods": json.loads(row["goods"])})


def member_of(row: sqlite3.Row, looks: Sequence[str]) -> Member:
    """`looks` are those of the class's goods."""
    ratings = json.loads(row["ratings"])
    return Member(
        id=row["id"],
        nickname=row["nickname"],
        removed=bool(row["removed"]),
        seen=row["seen"],
        utilities=[ratings.get(look) for look in looks],
        buyer=row["buyer"],
    )


def members(db: sqlite3.Connection, held: Class) -> list[Member]:
    """In the order in which they joined, the removed ones included."""
    query = "SELECT id, nickname, removed, seen, ratings, buyer FROM students WHERE code = ?"
    looks = [look_of(good) for good in held.goods]
    return [member_of(row, looks) for row in db.execute(f"{query} ORDER BY id", [held.code])]


def answered(everyone: Sequence[Member]) -> list[Member]:
    """Those in the class who have said what all the goods are worth."""
    return [member for member in everyone if member.has_rated and not member.removed]


def class_size(db: sqlite3.Connection, code: str) -> int:
    query = "SELECT count(*) FROM students WHERE code = ? AND NOT removed"
    return int(db.execute(query, [code]).fetchone()[0])


def claims(db: sqlite3.Connection, code: str) -> dict[str, Claim]:
    """By the browser that waits, the earliest first."""
    rows = db.execute(
        "SELECT claims.token, claims.id, nickname FROM claims "
        "JOIN students ON students.id = student WHERE code = ? ORDER BY claims.id",
        [code],
    )
    return {token: Claim(number, nickname) for token, number, nickname in rows}


def asked(db: sqlite3.Connection, code: str, question: int | None) -> Asked | None:
    """A question, if it is this class's."""
    query = f"SELECT {', '.join(Asked._fields)} FROM questions WHERE code = ? AND id = ?"
    if not (row := db.execute(query, [code, question]).fetchone()):
        return None
    return Asked(**{**row, "stage": Stage(row["stage"]), "card": Card(**json.loads(row["card"]))})


def number_asked(db: sqlite3.Connection, code: str) -> int:
    query = "SELECT count(*) FROM questions WHERE code = ? AND vote = 1"
    return int(db.execute(query, [code]).fetchone()[0])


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
