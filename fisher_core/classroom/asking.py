"""Ask the room: a question goes to the phones, then comes the tally, then the answer."""

import json
import sqlite3

from fisher_core.classroom import limits
from fisher_core.classroom.posing import Posed, fingerprint
from fisher_core.classroom.records import SAME_QUESTION, Class, Stage, asked
from fisher_core.classroom.teacher import Teacher
from fisher_core.errors import MarketError
from fisher_core.teaching.practice.questions import predictions_at
from fisher_core.teaching.recording import Recording


def offers(recording: Recording, step: int) -> list[tuple[str, str]]:
    """The kinds of question at a step, each with its button.

    A button must not tell which event comes while that is a question too.
    """
    kinds = [question.kind for question in predictions_at(recording, step)]
    labels = {"first": "Which event?", "factor": "At what x?", "thawing": "What thaws?"}
    if "first" not in kinds:
        labels |= {"freezing": "Which goods?", "edge": "Which edge?"}
    return [(kind, labels.get(kind, "Which goods or edge?")) for kind in kinds]


def ask(teacher: Teacher, question: Posed) -> int:
    """Send a question to the phones. One that was asked before comes back with its answers."""
    with teacher.steering() as (db, held):
        query = f"SELECT max(id) FROM questions WHERE {SAME_QUESTION}"
        (number,) = db.execute(query, [held.code, *question.name]).fetchone()
        return _put_up(db, held, number or _add(db, held, question, vote=1))


def vote_again(teacher: Teacher, number: int) -> int:
    """Close this vote, and ask its question afresh."""
    with teacher.steering() as (db, held):
        if not (before := asked(db, held.code, number)):
            raise MarketError("This class was not asked that question.")
        _advance(db, held, number, Stage.TALLIED)
        query = f"SELECT max(id) FROM questions WHERE {SAME_QUESTION}"
        (latest,) = db.execute(query, [held.code, *before.name]).fetchone()
        if latest == number:
            latest = _add(db, held, Posed(before.name, before.card, b""), before.vote + 1)
        return _put_up(db, held, latest)


def show(teacher: Teacher, number: int, stage: Stage) -> None:
    """Close a vote and show its tally, or the answer too. Neither can be taken back."""
    with teacher.steering() as (db, held):
        _advance(db, held, number, stage)


def put_away(teacher: Teacher) -> None:
    """Take the question off the projector and the phones."""
    with teacher.steering() as (db, held):
        db.execute("UPDATE classes SET asking = NULL WHERE code = ?", [held.code])


def pass_to(teacher: Teacher, recording: Recording, step: int) -> None:
    """A later step of its run shows a question's answer, so the vote is over."""
    with teacher.looking() as (db, held):
        question = asked(db, held.code, held.asking)
    if not question or question.stage == Stage.REVEALED or step <= question.step:
        return
    if question.name[:2] == (fingerprint(recording.market), recording.algorithm):
        show(teacher, question.id, Stage.REVEALED)


def _advance(db: sqlite3.Connection, held: Class, number: int, stage: Stage) -> None:
    query = "UPDATE questions SET stage = max(stage, ?) WHERE code = ? AND id = ?"
    db.execute(query, [stage, held.code, number])


def _put_up(db: sqlite3.Connection, held: Class, number: int) -> int:
    db.execute("UPDATE classes SET asking = ? WHERE code = ?", [number, held.code])
    return number


def _add(db: sqlite3.Connection, held: Class, question: Posed, vote: int) -> int:
    rows, size, has_document = db.execute(
        "SELECT count(*), total(length(card)) + total(length(document)), max(market = ?) "
        "FROM questions WHERE code = ?",
        [question.name[0], held.code],
    ).fetchone()
    if rows >= limits.MOST_QUESTIONS or size >= limits.MOST_QUESTION_BYTES:
        raise MarketError(
            f"This class has had {rows} votes, and there is no room for more. "
            "Download its answers and start another."
        )
    card, document = json.dumps(question.card._asdict()), question.document
    added = db.execute(
        "INSERT INTO questions (code, market, algorithm, step, kind, vote, card, document) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        [held.code, *question.name, vote, card, None if has_document else document],
    )
    return added.lastrowid or 0
