"""The class's market and its answers, as spreadsheets in which every name stays text.

Making them writes nothing, so that results can be saved from a full disk.
"""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from fisher_core.classroom.baskets import class_market
from fisher_core.classroom.posing import CHOICE, unpacked
from fisher_core.classroom.records import Class, answered, asked, members
from fisher_core.classroom.teacher import Teacher
from fisher_core.errors import MarketError
from fisher_core.exact import decimal, unspell
from fisher_core.formats import csv_bytes, write_market
from fisher_core.market import Market
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.teaching.words import MARKED

FILES = ("market.xlsx", "market.csv", "answers.xlsx", "answers.csv")

_ANSWERS = {
    "Question": 10, "Market": 16, "Algorithm": 15, "Step": 7, "Asked": 60,
    "Nickname": 26, "Answer": 30, "Right": 7, "Late": 7, "Vote": 7,
}  # fmt: skip
_TOTALS = {"Nickname": 26, "Answered": 11, "Right": 8, "Right at the first vote": 22, "Late": 8}
"""The columns of the two sheets, each with its width."""


class Given(NamedTuple):
    """A row of the answers. Right and Late are 1 or 0, so that a spreadsheet can add them up."""

    question: int
    market: str
    algorithm: str
    step: int | str
    prompt: str
    nickname: str
    answer: str
    right: int
    late: int
    vote: int


Row = Sequence[str | int]


class File(NamedTuple):
    name: str
    content: bytes


def download(teacher: Teacher, file: str) -> File:
    if file not in FILES:
        raise MarketError("There is no such download.")
    what, extension = file.split(".")
    with teacher.looking() as (db, held):
        if what == "market":
            return File(f"class-{held.code}-{file}", write_market(_market(db, held), extension))
        given = list(_answers(db, held.code))
        nicknames = [member.nickname for member in members(db, held) if not member.removed]
    if extension == "csv":
        content = csv_bytes([str(cell) for cell in row] for row in [list(_ANSWERS), *given])
    else:
        totals = _totals(nicknames, given)
        content = _workbook({"Answers": (_ANSWERS, given), "Totals": (_TOTALS, totals)})
    return File(f"class-{held.code}-{file}", content)


def _market(db: sqlite3.Connection, held: Class) -> Market:
    """The one that was last opened, or before that, the ratings so far."""
    (document,) = db.execute("SELECT document FROM classes WHERE code = ?", [held.code]).fetchone()
    if document:
        return unpacked(document)
    everyone = members(db, held)
    buyers = [one for one in everyone if one.buyer is not None]  # the first release kept only these
    return class_market(held.goods, buyers or answered(everyone))


def _answers(db: sqlite3.Connection, code: str) -> Iterator[Given]:
    ids = db.execute("SELECT id FROM questions WHERE code = ? ORDER BY id", [code]).fetchall()
    numbers: dict[object, int] = {}
    for question in filter(None, (asked(db, code, k) for (k,) in ids)):
        number = numbers.setdefault(question.name, len(numbers) + 1)
        algorithm = ALGORITHM_NAMES.get(question.algorithm, "")
        step = "" if question.kind == CHOICE else question.step
        about = number, question.card.title, algorithm, step, _exactly(question.card.prompt)
        for nickname, said, typed, right, late in db.execute(
            "SELECT nickname, said, typed, correct, late FROM answers "
            "JOIN students ON students.id = student WHERE question = ? AND NOT removed ORDER BY id",
            [question.id],
        ):
            yield Given(*about, nickname, typed or _exactly(said), right, late, question.vote)


def _totals(nicknames: Sequence[str], given: Sequence[Given]) -> list[Row]:
    """A question counts once, by the student's last answer that came in time."""
    by_student: dict[str, list[Given]] = {nickname: [] for nickname in nicknames}
    for row in given:
        by_student[row.nickname].append(row)
    totals: list[Row] = []
    for nickname, rows in by_student.items():
        last = {row.question: row.right for row in rows if not row.late}
        first = sum(row.right for row in rows if row.vote == 1 and not row.late)
        totals.append([nickname, len(last), sum(last.values()), first, sum(r.late for r in rows)])
    return totals


def _exactly(text: str) -> str:
    """Each number as a decimal if that is exact, and else as a fraction."""

    def spelled(shown: str, exact: str) -> str:
        long = decimal(unspell(exact), 15)
        return ("= " if " " in shown else "") + (exact if "≈" in long else long)

    return MARKED.sub(lambda mark: spelled(mark[1], mark[2]), text)


def _workbook(sheets: Mapping[str, tuple[Mapping[str, int], Sequence[Row]]]) -> bytes:
    import openpyxl  # slow to load

    from fisher_core.formats.notations.saving import saved

    book = openpyxl.Workbook()
    book.properties.creator = None
    book.remove(book.worksheets[0])
    for title, (columns, rows) in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for letter, width in zip(ascii_uppercase, columns.values(), strict=False):
            sheet.column_dimensions[letter].width = width
        for i, row in enumerate([list(columns), *rows], 1):
            for j, value in enumerate(row, 1):
                cell = sheet.cell(i, j, value)
                if isinstance(value, str):  # never a formula, now or after an edit
                    cell.data_type, cell.number_format = "s", "@"
    return saved(book)
