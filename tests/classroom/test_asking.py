"""Ask the room: the count, the tally and the answer, and what is kept back until then."""

import base64
import json

import pytest

from fisher_core import Market
from fisher_core.algorithms import ALGORITHMS
from fisher_core.classroom import limits, questions
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.practice.questions import predictions
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain

ALONE = Market([7], [[1]])
"""Its one price starts at 1, so the good goes tight at x = 7."""


@pytest.fixture
def question(teacher):
    return teacher.ask(market=ALONE)


def answer(server, teacher, question, *texts):
    students = [server.student(teacher, f"S{k}") for k in range(len(texts))]
    for student, text in zip(students, texts, strict=True):
        student.do("answer", question=question, answer={"text": text})
    return students


def bars(teacher):
    return [(plain(said), n, right) for said, n, right in teacher.screen()["question"]["bars"]]


def test_the_projector_shows_the_count_then_the_tally_then_the_answer(server, teacher, question):
    right, _, wrong = answer(server, teacher, question, "7", "x = 14/2", "0,5")
    idle = server.student(teacher, "Idle")
    assert teacher.screen()["question"]["count"]["text"] == "3 of 4 have answered"
    assert bars(teacher) == []
    teacher.do("show", question=question, stage=1)
    assert bars(teacher) == [("x = 7", 2, False), ("x = 0.5", 1, False)]
    assert teacher.screen()["question"]["solution"] == ""
    for student in wrong, idle:
        assert "7" not in json.dumps(student.screen()["question"])
    assert right.screen()["question"]["right"] is None
    teacher.do("show", question=question, stage=2)
    teacher.do("show", question=question, stage=1)  # a repeated request
    assert bars(teacher) == [("x = 7", 2, True), ("x = 0.5", 1, False)]
    assert teacher.screen()["question"]["count"]["text"] == "2 of 3 right"
    assert [one.screen()["question"]["right"] for one in (right, wrong, idle)] == [
        True,
        False,
        None,
    ]
    assert "x = 7" in idle.screen()["question"]["solution"]


@pytest.mark.parametrize("rare", [[], ["7"]])
def test_a_long_tally_adds_up_and_shows_the_right_answer(server, teacher, question, rare):
    answer(server, teacher, question, *"2233445", "6", "1", "8", *rare)
    teacher.do("show", question=question, stage=2)
    assert bars(teacher)[-2:] == [("x = 7", len(rare), True), ("Other answers", 3, False)]
    assert sum(n for _, n, _ in bars(teacher)) == 10 + len(rare)


def test_close_answers_look_different_in_the_tally(server, teacher, question):
    answer(server, teacher, question, "4/3", "1.3333")
    teacher.do("show", question=question, stage=1)
    assert {said for said, _, _ in bars(teacher)} == {"x ≈ 1.33333", "x = 1.3333"}


def test_an_answer_changes_until_the_tally_and_a_late_one_is_marked(server, teacher, question):
    (ada,) = answer(server, teacher, question, "2")
    for _ in range(2):
        ada.do("answer", question=question, answer={"text": "3"})
    teacher.do("show", question=question, stage=1)
    ada.do("answer", question=question, answer={"text": "3"})
    assert "earlier answer stands" in ada.refused("answer", question=question, answer={"text": "7"})
    teacher.do("put away")
    server.student(teacher, "Asleep").do("answer", question=question, answer={"text": "7"})
    lines = base64.b64decode(teacher.do("download", file="answers.csv")["content"]).splitlines()
    assert [line.split(b",")[-4:] for line in lines[1:]] == [
        [b"S0", b"x = 3", b"0", b"0"],
        [b"Asleep", b"x = 7", b"1", b"1"],
    ]
    assert teacher.ask(market=ALONE) == question
    assert teacher.screen()["question"]["count"]["answers"] == 2


def test_a_server_that_never_saw_the_question_grades_it(server, teacher, question):
    server.restart()
    questions._held.clear()
    answer(server, teacher, question, "7", "6")
    teacher.do("show", question=question, stage=2)
    assert bars(teacher) == [("x = 6", 1, False), ("x = 7", 1, True)]


@pytest.mark.parametrize(
    "given",
    [{}, {"text": "soon"}, {"text": "1/0"}, {"text": "1" * 61}, {"choice": 0}, {"goods": [5]}],
)
def test_what_is_no_answer_is_refused_and_not_counted(server, teacher, question, given):
    assert server.student(teacher, "Ada").refused("answer", question=question, answer=given)
    assert teacher.screen()["question"]["count"]["answers"] == 0


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_kind_of_practice_question_can_be_put_to_the_room(server, teacher, algorithm):
    market, ada = EXAMPLES["picnic"].market, server.student(teacher, "Ada")
    kinds = {one.kind: one for one in predictions(record(market, algorithm))}
    assert len(kinds) == 5
    for kind, posed in kinds.items():
        number = teacher.ask(posed.step, kind, market, algorithm)
        assert "click" not in ada.screen()["question"]["prompt"].lower()
        choice, text, goods, buyers = posed.answer
        given = {"choice": choice, "text": text, "goods": list(goods), "buyers": list(buyers)}
        ada.do("answer", question=number, answer=given)
        teacher.do("show", question=number, stage=2)
        assert ada.screen()["question"]["right"] is True
        assert [(n, right) for _, n, right in bars(teacher) if n] == [(1, True)]


def test_the_buttons_do_not_tell_which_event_comes_first(teacher):
    teacher.recording, offers = record(EXAMPLES["picnic"].market, "basic"), {}
    for posed in predictions(teacher.recording):
        if posed.kind == "first":
            teacher.step = posed.step
            offers[posed.answer.choice] = [label for _, label in teacher.screen()["offers"]]
    assert offers[0] == offers[1]


def test_questions_and_their_markets_are_limited(teacher, question, monkeypatch):
    monkeypatch.setattr(limits, "MOST_QUESTIONS", 1)
    assert "is the limit" in teacher.refused("ask", step=0, kind="freezing")
    assert "no such question" in teacher.refused("ask", step=99, kind="factor")
    monkeypatch.setattr(limits, "LARGEST_MARKET", 10)
    assert "too large" in teacher.refused("ask", step=0, kind="factor")
