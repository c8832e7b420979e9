"""Practice and the lessons' questions: from a student's moves to what they see next."""

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from fisher_core.answers.cache import shared
from fisher_core.answers.place import key_of
from fisher_core.answers.tasks import Action, Missed, Move, Task, asking, given, replayed
from fisher_core.equilibrium import equilibrium_of
from fisher_core.errors import MarketError
from fisher_core.exact import spell
from fisher_core.market import Market, participants
from fisher_core.teaching.practice.hints import Prices, hint
from fisher_core.teaching.practice.questions import (
    Answer,
    FirstEvent,
    Prediction,
    Question,
    predictions,
)
from fisher_core.teaching.practice.quiz import Quiz, rounds
from fisher_core.teaching.practice.rounding import FEWEST_DIGITS
from fisher_core.teaching.practice.trial import Trial, try_prices
from fisher_core.teaching.recording import Progress, Recording, no_progress
from fisher_core.views.spotlight import LARGEST_WHOLE, has_many_goods

SHOWN = "+"
"""Ends the id of a task whose answer was shown."""


class Asked(NamedTuple):
    task: Task
    pause: int | None  # the last step that may be shown; None for the whole run


def predict(name: str, recording: Recording, moves: Sequence[Move]) -> Asked:
    """A first move such as "round 2", or "round 2: 9 12" for some of it, says what is asked."""
    if has_many_goods(recording.market):
        return Asked(_too_many_goods(name), 0)
    questions = predictions(recording)
    shares = rounds(len(questions))
    start = re.fullmatch(r"round (\d{1,6})(?::([ \d]+))?", moves[0]["action"] if moves else "")
    number = min(max(int(start[1]), 1), len(shares)) if start else 1
    some = start[2].split() if start and start[2] else None
    chosen = [k for k in shares[number - 1] if some is None or str(k) in some]
    name = f"{name} {number} {some}"
    quiz = replayed(name, [questions[k] for k in chosen], moves)
    lead = f"Round {number} of {len(shares)} · " if len(shares) > 1 else ""
    if quiz.question:
        place = f"{lead}Question {quiz.index + 1} of {len(chosen)}"
        task = asking(name, quiz, place, Action("continue", "Continue"))
        return Asked(task, quiz.question.step)
    more = number < len(shares)
    actions = [Action(f"round {number + 1}", "Next round", anew=True)] if more else []
    if missed := " ".join(str(chosen[k]) for k in quiz.missed):
        actions.append(Action(f"round {number}: {missed}", "Try those again", anew=True))
    if questions:
        actions.append(Action("round 1", "Start again", anew=True))
    pause = questions[shares[number][0]].step if more else None
    return Asked(_review(f"{name} end", quiz, f"{lead}Finished", actions, pause), pause)


def _too_many_goods(name: str) -> Task:
    """The picture would not hold the numbers that an answer needs, nor every good to choose."""
    return Task(
        id=name,
        place="Predict the run",
        prompt=f"This market has more than {LARGEST_WHOLE} goods, so the picture shows too little "
        "of it to predict from. Choose a smaller one.",
        actions=[Action("exercise", "New exercise")],
        given=given(Answer()),
        closed=True,
    )


def _review(
    name: str, quiz: Quiz, place: str, actions: Sequence[Action], pause: int | None
) -> Task:
    missed = [quiz.questions[k] for k in quiz.missed]

    def solution(question: Question) -> str:
        """The next round may ask more about the step `pause`, or about a race's loser."""
        tells = pause is not None and (question.step == pause or isinstance(question, FirstEvent))
        return question.solution if tells else question.working

    return Task(
        id=name,
        place=place,
        prompt=quiz.score + (" To look at again:" if missed else ""),
        actions=actions,
        given=given(Answer()),
        closed=True,
        review=[Missed(q.step, f"Step {q.step}", q.ask, solution(q)) for q in missed],
    )


def in_a_lesson(name: str, question: Prediction, moves: Sequence[Move], answered: bool) -> Asked:
    """One that was `answered` on an earlier visit shows its answer, until it is tried again."""
    quiz = replayed(name, [question], moves)
    if answered and not moves:
        quiz.act("reveal", Answer())
    task = asking(name, quiz, "Your turn", Action("again", "Answer again", anew=True, quiet=True))
    if quiz.settled:  # under another id, so that trying again starts from an empty form
        return Asked(task._replace(id=f"{name} settled"), None)
    return Asked(task, question.step)


def find_prices(
    name: str, market: Market, moves: Sequence[Move], progress: Progress = no_progress
) -> tuple[Task, Trial]:
    """While the typed prices cannot be read, the trial is at prices of 1."""
    goods = participants(market).goods
    exact = shared.get(("prices", key_of(market)), partial(_exact_prices, market), progress)
    typed, action = ["1"] * len(goods), ""
    if moves and len(moves[-1]["texts"]) == len(goods):
        name, typed, action = moves[-1]["task"], moves[-1]["texts"], moves[-1]["action"]
    if action == "reveal":
        name, typed = name + SHOWN, [spell(exact[j]) for j in goods]
    tone, feedback = "freeze", ""
    actions = [Action("hint", "Hint", anew=True), Action("reveal", "Show answer", anew=True)]
    try:
        trial = try_prices(market, typed, exact)
    except MarketError as error:
        trial, tone, feedback = try_prices(market, ["1"] * len(goods), exact), "bad", str(error)
    else:
        if trial.clears:
            actions = [Action("exercise", "New exercise")]
            feedback = "These are the equilibrium prices. Change one, and see what breaks."
            if not name.endswith(SHOWN):
                tone, feedback = "edge", "✓ You have found the equilibrium."
        elif action == "hint":
            feedback = f"Hint: {hint(market, trial.typed, exact)}"
    entered = given(Answer())
    entered["texts"] = typed
    task = Task(
        id=name,
        place="Find the prices",
        prompt="Set prices until the market clears.",
        actions=actions,
        given=entered,
        fields=[market.goods[j] for j in goods],
        how=f"Give them exactly, or to at least {FEWEST_DIGITS} significant digits.",
        live=True,
        feedback=feedback,
        tone=tone,
    )
    return task, trial


def _exact_prices(market: Market, progress: Progress) -> Prices:
    prices = equilibrium_of(market, progress=progress).prices
    return {j: price for j, price in enumerate(prices) if price}
