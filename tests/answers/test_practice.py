"""A student's moves, played again from the start for each answer."""

import json

import pytest

from fisher_core.answers import runs
from fisher_core.answers.practice import find_prices, in_a_lesson, predict
from fisher_core.teaching.examples import EXAMPLES, carousel, random_market
from fisher_core.teaching.practice.questions import predictions
from fisher_core.teaching.practice.quiz import rounds
from fisher_core.teaching.recording import no_progress, record
from tests.markets import ODD_MARKETS

RUN = record(EXAMPLES["picnic"].market, "basic")


def move(task, action, *texts):
    return {
        "task": task.id,
        "action": action,
        "choice": None,
        "texts": list(texts),
        "goods": [],
        "buyers": [],
    }


class Student:
    def __init__(self):
        self.moves = []

    @property
    def task(self):
        return predict("quiz", RUN, self.moves).task

    def press(self, label, *texts):
        action = next(one for one in self.task.actions if one.label == label)
        self.moves = [*([] if action.anew else self.moves), move(self.task, action.name, *texts)]

    def answer(self, question):
        right = question.answer
        given = {"choice": right.choice, "goods": [*right.goods], "buyers": [*right.buyers]}
        self.moves.append(move(self.task, "check", right.text) | given)
        self.press("Continue")


@pytest.mark.parametrize("count", range(60))
def test_rounds_share_out_all_the_questions_about_eight_at_a_time(count):
    shares = rounds(count)
    assert [k for share in shares for k in share] == list(range(count))
    assert all(min(count, 6) <= len(share) <= 11 for share in shares)


def test_a_round_ends_with_those_missed_which_can_be_tried_again():
    student, questions = Student(), predictions(RUN)
    assert student.task.place == "Round 1 of 2 · Question 1 of 7"
    student.press("Check", "eight")  # no answer, so no try is lost
    student.answer(questions[0])
    student.press("Show answer")
    student.press("Continue")
    student.answer(questions[2])
    student.press("Check", "99")
    for question in questions[3:7]:
        student.answer(question)
    assert student.task.prompt.startswith("Score: 5 of 7 right at the first try, and 1 more")
    assert [one.solution for one in student.task.review] == [questions[k].working for k in (1, 3)]
    student.press("Try those again")
    for k in (1, 3):
        assert student.task.prompt == questions[k].ask
        student.answer(questions[k])
    assert (student.task.prompt, student.task.review) == (
        "Score: 2 of 2 right at the first try.",
        [],
    )
    student.press("Next round")
    assert student.task.prompt == questions[7].ask


def test_nothing_is_asked_of_a_market_whose_goods_are_not_all_drawn():
    drawn, more = (predict("q", record(random_market(2, n, 1), "basic"), []) for n in (12, 13))
    assert (drawn.task.closed, more.task.closed) == (False, True)
    assert "more than 12 goods" in more.task.prompt


def test_a_move_that_arrives_twice_counts_once():
    student = Student()
    student.press("Show answer")
    student.press("Continue")
    student.moves += student.moves
    assert student.task.place.endswith("Question 2 of 7")
    assert not student.task.closed


def test_what_the_browser_gets_holds_nothing_of_the_future():
    run = record(EXAMPLES["picnic"].market, "scaling")
    whole, sent = (json.loads(runs.part(run, pause, False, no_progress)) for pause in (None, 4))
    assert "0,0" in whole["frames"][4]["otherBest"]  # Ada – Bread, the next question's answer
    assert (len(sent["frames"]), sent["whole"]) == (5, False)
    assert sent["bands"] == [{"first": 0, "last": 4, "label": "ε = 3.31"}]
    assert not any(f["race"] or f["otherBest"] or "0,0" in f["edges"] for f in sent["frames"])
    assert ["s-side" in json.dumps(run["frames"][4]) for run in (whole, sent)] == [True, False]


def test_a_lessons_question_shows_the_rest_of_the_run_only_once_it_is_settled():
    question = predictions(RUN)[3]
    task, pause = in_a_lesson("q", question, [], answered=False)
    assert pause == question.step
    assert in_a_lesson("q", question, [move(task, "reveal")], answered=False).pause is None
    assert in_a_lesson("q", question, [], answered=True).task.closed
    assert not in_a_lesson("q", question, [move(task, "again")], answered=True).task.closed


def test_prices_that_cannot_be_read_are_named_and_kept():
    market = EXAMPLES["two-by-two"].market
    task, _ = find_prices("p", market, [])
    task, _ = find_prices("p", market, [move(task, "change", "5", "five")])
    assert (task.given["texts"], task.feedback[:15]) == (["5", "five"], "Price of Cheese")
    task, trial = find_prices("p", market, [move(task, "reveal", "5", "five")])
    assert (task.given["texts"], trial.narration.title) == (["5", "5"], "The market clears")


def test_only_a_student_who_found_the_prices_is_told_so():
    market = EXAMPLES["two-by-two"].market
    task, _ = find_prices("p", market, [])
    assert (
        "You have found" in find_prices("p", market, [move(task, "change", "5", "5")])[0].feedback
    )
    shown, trial = find_prices("p", market, [move(task, "reveal", "1", "1")])
    assert shown.feedback.startswith("These are the equilibrium prices.")
    assert "found" not in trial.narration.text


def test_a_hint_comes_on_the_carousel():
    market = carousel(10**40)
    task, _ = find_prices("p", market, [])
    assert find_prices("p", market, [move(task, "hint", "1", "1", "1")])[0].feedback[:5] == "Hint:"


@pytest.mark.parametrize("name", ODD_MARKETS)
def test_odd_markets_can_be_practised(name):
    market = ODD_MARKETS[name]
    assert predict("q", record(market, "basic"), []).task.prompt
    task, _ = find_prices("p", market, [])
    _, trial = find_prices("p", market, [move(task, "reveal", *task.given["texts"])])
    assert trial.narration.title == "The market clears"
