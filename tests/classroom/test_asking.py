"""Ask the room: the count, the tally and the answer, and what is kept back until then."""

import json
from fractions import Fraction

import pytest

from fisher_core import Market
from fisher_core.algorithms import ALGORITHMS
from fisher_core.classroom import limits, posing
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.teaching.practice.questions import predictions
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import number, plain
from tests.classroom.conftest import run_of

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
    return [(plain(said), *n, right) for said, n, right in teacher.question()["bars"]]


def test_the_projector_shows_the_count_then_the_tally_then_the_answer(server, teacher, question):
    right, _, wrong = answer(server, teacher, question, "7", "x = 14/2", "0,5")
    idle = server.student(teacher, "Idle")
    assert teacher.question()["count"]["text"] == "3 of 4 have answered"
    assert bars(teacher) == []
    teacher.do("show", question=question, stage=1)
    assert bars(teacher) == [("x = 7", 2, False), ("x = 0.5", 1, False)]
    assert teacher.question()["solution"] == ""
    for student in wrong, idle:
        assert "7" not in json.dumps(student.screen()["question"])
    assert right.screen()["question"]["right"] is None
    teacher.do("show", question=question, stage=2)
    teacher.do("show", question=question, stage=1)  # a repeated request
    assert bars(teacher) == [("x = 7", 2, True), ("x = 0.5", 1, False)]
    assert teacher.question()["count"]["text"] == "2 of 3 right"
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


def test_an_answer_changes_until_the_tally(server, teacher, question):
    (ada,) = answer(server, teacher, question, "2")
    for _ in range(2):
        ada.do("answer", question=question, answer={"text": "3"})
    teacher.do("show", question=question, stage=1)
    ada.do("answer", question=question, answer={"text": "3"})
    assert "earlier answer stands" in ada.refused("answer", question=question, answer={"text": "7"})
    teacher.do("put away")
    assert teacher.ask(market=ALONE) == question
    assert bars(teacher) == [("x = 3", 1, False)]


CLOSINGS = {
    "the tally": lambda teacher, number: teacher.do("show", question=number, stage=1),
    "the reveal": lambda teacher, number: teacher.do("show", question=number, stage=2),
    "putting it away": lambda teacher, _: teacher.do("put away"),
    "another question": lambda teacher, _: teacher.ask(kind="freezing", market=ALONE),
    "a later step": lambda teacher, _: teacher.follow(ALONE, 1, "basic"),
}


@pytest.mark.parametrize("closing", CLOSINGS)
def test_an_answer_after_the_vote_is_shown_as_late_and_not_counted(
    server, teacher, question, closing
):
    answer(server, teacher, question, "3")
    CLOSINGS[closing](teacher, question)
    asleep = server.student(teacher, "Asleep")
    asleep.do("answer", question=question, answer={"text": "7"})
    teacher.ask(market=ALONE)
    teacher.do("show", question=question, stage=2)
    assert teacher.question()["count"]["text"] == "0 of 1 right"
    assert teacher.question()["late"] == "1 late, not counted"
    assert bars(teacher) == [("x = 3", 1, False), ("x = 7", 0, True)]
    assert "not counted" in asleep.screen()["question"]["said"]
    assert asleep.screen()["question"]["right"] is None
    assert teacher.answers("Nickname", "Late") == [("S0", "0"), ("Asleep", "1")]
    assert teacher.totals()[2] == ("Asleep", 0, 0, 0, 1)


def test_looking_back_or_at_another_run_leaves_the_vote_open(teacher):
    picnic = EXAMPLES["picnic"].market
    posed = predictions(record(picnic, "basic"))[-1]
    teacher.ask(posed.step, posed.kind)
    teacher.follow(picnic, posed.step, "basic")
    teacher.follow(picnic, 0, "basic")
    teacher.follow(picnic, algorithm="scaling")
    assert teacher.question()["stage"] == 0


def test_a_second_vote_starts_afresh_and_is_tallied_beside_the_first(server, teacher, question):
    students = answer(server, teacher, question, "7", "3", "3")
    teacher.do("show", question=question, stage=1)
    second = teacher.do("vote again", question=question)
    assert teacher.do("vote again", question=question) == second  # a repeated request
    seen = students[0].screen()["question"]
    assert (seen["open"], seen["said"], seen["right"], seen["solution"]) == (True, "", None, "")
    assert (teacher.question()["count"]["answers"], bars(teacher)) == (0, [])
    server.restart()
    posing._held.clear()
    for student in students[1:]:
        student.do("answer", question=second, answer={"text": "7"})
    teacher.do("show", question=second, stage=2)
    seen = students[0].screen()["question"]
    assert (seen["said"], seen["right"]) == ("Your earlier answer: x = 7.", True)
    assert teacher.question()["votes"] == ["Vote 1", "Vote 2"]
    assert bars(teacher) == [("x = 7", 1, 2, True), ("x = 3", 2, 0, False)]
    assert teacher.answers("Question", "Vote") == [("1", "1")] * 3 + [("1", "2")] * 2
    assert teacher.totals() == [
        ("Nickname", "Answered", "Right", "Right at the first vote", "Late"),
        ("S0", 1, 1, 1, 0),
        ("S1", 1, 1, 0, 0),
        ("S2", 1, 1, 0, 0),
    ]


def test_the_download_has_what_was_typed_and_the_tally_what_it_means(server, teacher):
    typed = ["376.48", "376,47", "6400/17", "x = 376.5", "12.3456"]
    question = teacher.ask(market=Market([Fraction(6400, 17)], [[1]]))
    ada, *_ = answer(server, teacher, question, *typed)
    assert "Your answer: x = 376.48." in ada.screen()["question"]["said"]
    server.student(teacher, "Idle")
    teacher.do("show", question=question, stage=2)
    assert [(n, right) for _, n, right in bars(teacher)] == [(4, True), (1, False)]
    assert teacher.answers("Answer") == [(text,) for text in typed]
    assert [row[2] for row in teacher.totals()[1:]] == [1, 1, 1, 1, 0, 0]


def choice(*texts, right=1):
    options = [{"text": t, "right": k == right, "why": f"Why {k}."} for k, t in enumerate(texts)]
    return {"title": "Freezing", "prompt": "Which \x02one\x00?", "options": options}


def test_a_lessons_multiple_choice_goes_to_the_room_and_outlives_a_restart(server, teacher):
    texts = [*"ABCDE", "\x02F\x1f1/0\x03", f"A third, {number(Fraction(1, 3))}"]
    question = teacher.do("ask", question=choice(*texts))
    ada, ben = server.student(teacher, "Ada"), server.student(teacher, "Ben")
    assert ada.screen()["question"]["choices"] == [*"ABCDE", " F 1/0 ", texts[-1]]
    assert ada.screen()["question"]["prompt"] == "Which  one ?"
    server.restart()
    posing._held.clear()
    assert ada.refused("answer", question=question, answer={})
    ada.do("answer", question=question, answer={"choice": 1})
    ben.do("answer", question=question, answer={"choice": 6})
    assert "Why" not in json.dumps([ada.screen(), ben.screen(), teacher.question()])
    teacher.do("show", question=question, stage=2)
    assert [n for _, n, _ in bars(teacher)] == [0, 1, 0, 0, 0, 0, 1]
    assert [said for said, _, right in bars(teacher) if right] == ["B"]
    seen = ben.screen()["question"]
    assert (seen["right"], seen["why"], seen["solution"]) == (False, "Why 6.", "Why 1.")
    assert teacher.do("ask", question=choice(*texts)) == question
    assert teacher.answers("Market", "Answer", "Right") == [
        ("Freezing", "B", "1"),
        ("Freezing", "A third, 1/3", "0"),
    ]


@pytest.mark.parametrize("bad", [choice("A", right=0), choice("A", "A"), choice("A", "B", right=2)])
def test_a_choice_needs_different_answers_and_a_right_one(teacher, bad):
    assert "2 to 12 different answers" in teacher.refused("ask", question=bad)


def test_a_server_that_never_saw_the_question_grades_it(server, teacher, question):
    server.restart()
    posing._held.clear()
    answer(server, teacher, question, "7", "6")
    teacher.do("show", question=question, stage=2)
    assert bars(teacher) == [("x = 6", 1, False), ("x = 7", 1, True)]


@pytest.mark.parametrize(
    "given",
    [{}, {"text": "soon"}, {"text": "1/0"}, {"text": "1" * 61}, {"choice": 0}, {"goods": [5]}],
)
def test_what_is_no_answer_is_refused_and_not_counted(server, teacher, question, given):
    assert server.student(teacher, "Ada").refused("answer", question=question, answer=given)
    assert teacher.question()["count"]["answers"] == 0


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_kind_of_practice_question_can_be_put_to_the_room(server, teacher, algorithm):
    market, ada = EXAMPLES["picnic"].market, server.student(teacher, "Ada")
    kinds = {one.kind: one for one in predictions(record(market, algorithm))}
    assert len(kinds) == 5
    for kind, posed in kinds.items():
        asked = teacher.ask(posed.step, kind, market, algorithm)
        assert "click" not in ada.screen()["question"]["prompt"].lower()
        chosen, text, goods, buyers = posed.answer
        given = {"choice": chosen, "text": text, "goods": list(goods), "buyers": list(buyers)}
        ada.do("answer", question=asked, answer=given)
        teacher.do("show", question=asked, stage=2)
        assert ada.screen()["question"]["right"] is True
        assert [(n, right) for _, n, right in bars(teacher) if n] == [(1, True)]


def test_in_a_large_market_a_phone_offers_a_few_buyers_and_the_right_one_among_them(
    server, teacher
):
    market, ada, places = random_market(40, 4, seed=1), server.student(teacher, "Ada"), set()
    for posed in [one for one in predictions(record(market, "basic")) if one.kind == "edge"][:12]:
        teacher.ask(posed.step, "edge", market)
        offered = ada.screen()["question"]["sides"]["buyers"]
        assert 1 < len(offered) <= 4
        (right,) = posed.answer.buyers
        places.add(offered.index([right, market.buyers[right]]))
    assert len(places) > 1


def test_the_buttons_do_not_tell_which_event_comes_first(teacher):
    market, labels = EXAMPLES["cafe"].market, {}
    for posed in predictions(record(market, "basic")):
        if posed.kind == "first":
            offers = teacher.follow(market, posed.step, "basic")["offers"]
            labels[posed.answer.choice] = [label for _, label in offers]
    assert labels[0] == labels[1]


def test_questions_and_their_markets_are_limited(teacher, question, monkeypatch):
    def refusal(step, kind):
        return teacher.refused(
            "ask", question=run_of(ALONE, "basic") | {"step": step, "kind": kind}
        )

    assert "no such question" in refusal(99, "factor")
    for limit in "MOST_QUESTIONS", "MOST_QUESTION_BYTES":
        with monkeypatch.context() as patch:
            patch.setattr(limits, limit, 1)
            assert "no room for more" in refusal(0, "freezing")
    monkeypatch.setattr(limits, "LARGEST_MARKET", 10)
    assert "too large" in refusal(0, "factor")
