"""The class's market and its answers, as spreadsheets in which every name stays text."""

import io
import sqlite3
from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from fisher_core.classroom.baskets import class_market
from fisher_core.classroom.records import asked, members
from fisher_core.classroom.teacher import Teacher, answered
from fisher_core.errors import MarketError
from fisher_core.formats import csv_bytes, write_market
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.teaching.words import MARKED

FILES = ("market.xlsx", "market.csv", "answers.xlsx", "answers.csv")

_COLUMNS = {
    "Question": 10,
    "Market": 16,
    "Algorithm": 15,
    "Step": 7,
    "Asked": 60,
    "Nickname": 26,
    "Answer": 30,
    "Right": 7,
    "Late": 7,
}
"""Each with its width in a workbook."""

Row = Sequence[str | int]


class File(NamedTuple):
    name: str
    content: bytes


def download(teacher: Teacher, file: str) -> File:
    if file not in FILES:
        raise MarketError("There is no such download.")
    what, extension = file.split(".")
    with teacher.steering() as (db, held):
        buyers, rows = answered(members(db, held.code)), [list(_COLUMNS), *_answers(db, held.code)]
    if what == "market":
        content = write_market(class_market(held.goods, buyers), extension)
    elif extension == "csv":
        content = csv_bytes([str(cell) for cell in row] for row in rows)
    else:
        content = _workbook(rows)
    return File(f"class-{held.code}-{file}", content)


def _answers(db: sqlite3.Connection, code: str) -> Iterator[Row]:
    """One row an answer. Right and Late are 1 or 0, so that a spreadsheet can add them up."""
    ids = db.execute("SELECT id FROM questions WHERE code = ? ORDER BY id", [code]).fetchall()
    for number, question in enumerate(filter(None, (asked(db, code, k) for (k,) in ids)), 1):
        card, algorithm = question.card, ALGORITHM_NAMES[question.algorithm]
        about: Row = [number, card.title, algorithm, question.step, _exactly(card.prompt)]
        for nickname, said, right, late in db.execute(
            "SELECT nickname, said, correct, late FROM answers "
            "JOIN students ON students.id = student WHERE question = ? AND NOT removed ORDER BY id",
            [question.id],
        ):
            yield [*about, nickname, _exactly(said), right, late]


def _exactly(text: str) -> str:
    return MARKED.sub(lambda mark: ("= " if " " in mark[1] else "") + mark[2], text)


def _workbook(rows: Sequence[Row]) -> bytes:
    import openpyxl  # slow to load

    book = openpyxl.Workbook()
    book.properties.creator = None
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Answers", "A2"
    for letter, width in zip(ascii_uppercase, _COLUMNS.values(), strict=False):
        sheet.column_dimensions[letter].width = width
    for i, row in enumerate(rows, 1):
        for j, value in enumerate(row, 1):
            cell = sheet.cell(i, j, value)
            if isinstance(value, str):  # never a formula, now or after an edit
                cell.data_type, cell.number_format = "s", "@"
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
