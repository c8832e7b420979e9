"""A task beside the picture, as `player/task.js` shows it.

The browser keeps a student's moves, and each answer is made by playing them again from the start.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypedDict

from fisher_core.teaching.practice.questions import Answer, Question
from fisher_core.teaching.practice.quiz import Quiz


class Given(TypedDict):
    choice: int | None
    texts: list[str]
    goods: list[int]
    buyers: list[int]


class Move(Given):
    task: str  # the id of the task that it was made in
    action: str


class Action(NamedTuple):
    name: str
    label: str
    anew: bool = False  # the moves before this one no longer count
    quiet: bool = False  # it is not the way on, even if it stands first


class Missed(NamedTuple):
    step: int
    label: str
    prompt: str
    solution: str


class Task(NamedTuple):
    id: str  # what was typed or picked stays for as long as this does
    place: str
    prompt: str
    actions: Sequence[Action]
    given: Given
    choices: Sequence[str] = ()
    fields: Sequence[str] = ()
    pick: Sequence[str] = ()
    how: str = ""  # to answer
    live: bool = False  # it is handed in while it is typed
    closed: bool = False
    feedback: str = ""
    tone: str = ""
    review: Sequence[Missed] = ()

    def as_json(self) -> dict[str, object]:
        return self._asdict() | {
            "actions": [action._asdict() for action in self.actions],
            "review": [missed._asdict() for missed in self.review],
        }


def given(answer: Answer) -> Given:
    return Given(
        choice=answer.choice,
        texts=[answer.text],
        goods=sorted(answer.goods),
        buyers=sorted(answer.buyers),
    )


def replayed(name: str, questions: Sequence[Question], moves: Sequence[Move]) -> Quiz:
    """A move made in another question, as by a double click, does not count."""
    quiz = Quiz(questions)
    for move in moves:
        if move["task"] == f"{name} {quiz.index}":
            answer = Answer(
                choice=move["choice"],
                text="".join(move["texts"]),
                goods=frozenset(move["goods"]),
                buyers=frozenset(move["buyers"]),
            )
            quiz.act(move["action"], answer)
    return quiz


def asking(name: str, quiz: Quiz, place: str, afterwards: Action) -> Task:
    """The open question of a quiz. `afterwards` is offered once it is settled."""
    question = quiz.questions[quiz.index]
    actions = [Action("check", "Check"), Action("hint", "Hint"), Action("reveal", "Show answer")]
    return Task(
        id=f"{name} {quiz.index}",
        place=place,
        prompt=question.ask,
        actions=[afterwards] if quiz.settled else actions,
        given=given(quiz.given),
        choices=question.choices,
        fields=[question.field] if question.field else [],
        pick=question.pick,
        how=question.how + (" Click or tap in the picture." if question.pick else ""),
        closed=quiz.settled,
        feedback=quiz.feedback,
        tone=quiz.tone,
    )
